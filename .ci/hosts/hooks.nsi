; Stands in for Tauri's and electron-builder's scripts, which include a file and call two macros of it.
Target amd64-unicode
Name Acme
RequestExecutionLevel user
SilentInstall silent
SilentUnInstall silent

!ifdef TAURI
  !include "src-tauri\hooks.nsh"
  !define INSTALL NSIS_HOOK_POSTINSTALL
  !define UNINSTALL NSIS_HOOK_PREUNINSTALL
!else
  !define BUILD_RESOURCES_DIR "build"
  !include "build\installer.nsh"
  !define INSTALL customInstall
  !define UNINSTALL customUnInstall
!endif

Section
  ReadEnvStr $INSTDIR APP_DIR
  WriteUninstaller C:\remove.exe
  !insertmacro ${INSTALL}
SectionEnd

Section Uninstall
  !insertmacro ${UNINSTALL}
SectionEnd
