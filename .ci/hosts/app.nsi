; /ALLUSERS and /WITHOUT choose as a user would. The folder comes from the variable APP_DIR, since
; Wine would put quotes around /D=.
Unicode true
!include FileFunc.nsh
!include "out/fragment.nsh"
!ifdef BIN
  !define TERMINAL_FRAGMENT_APP_DIR "$INSTDIR\bin"
!endif

!macro IfOption NAME ACTION
  ClearErrors
  ${GetOptions} $CMDLINE ${NAME} $0
  IfErrors +2
  ${ACTION}
!macroend

Section
  WriteUninstaller "C:\remove.exe"
SectionEnd

Section "Windows Terminal profile" Terminal
  !insertmacro InstallTerminalFragment
SectionEnd

; For an upgrade that leaves the profile out.
Section
  SectionGetFlags ${Terminal} $0
  StrCmp $0 0 0 chosen
  !insertmacro UninstallTerminalFragment
  chosen:
SectionEnd

Section "Uninstall"
  !insertmacro UninstallTerminalFragment
SectionEnd

Function .onInit
  ReadEnvStr $INSTDIR APP_DIR
  !insertmacro IfOption /ALLUSERS "SetShellVarContext all"
  !insertmacro IfOption /WITHOUT "SectionSetFlags ${Terminal} 0"
FunctionEnd

Function un.onInit
  !insertmacro IfOption /ALLUSERS "SetShellVarContext all"
FunctionEnd
