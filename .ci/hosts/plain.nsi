Target amd64-unicode
!include "out/fragment.nsh"
Section
  !insertmacro InstallTerminalFragment
  WriteUninstaller "C:\remove.exe"
SectionEnd
Section "Uninstall"
  !insertmacro UninstallTerminalFragment
SectionEnd
