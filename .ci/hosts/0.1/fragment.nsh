; Installs a Windows Terminal fragment for the user who runs the installer. It needs NSIS 3 with `Unicode true`.
; Keep this file beside the `fragment` folder. In your script:
;
;   !include "fragment.nsh"
;   Section
;     !insertmacro InstallTerminalFragment
;   SectionEnd
;   Section "Uninstall"
;     !insertmacro UninstallTerminalFragment
;   SectionEnd

!define TERMINAL_FRAGMENT_SOURCE "${__FILEDIR__}\fragment"

; Puts the app's folder into $0. The variable is read so that your SetShellVarContext does not matter.
!macro FindTerminalFragmentFolder
  ReadEnvStr $0 "LOCALAPPDATA"
  StrCpy $0 "$0\Microsoft\Windows Terminal\Fragments\Acme"
!macroend

!macro InstallTerminalFragment
  Push $0
  Push $OUTDIR
  !insertmacro FindTerminalFragmentFolder
  SetOutPath "$0\art"
  File "/oname=old.png" "${TERMINAL_FRAGMENT_SOURCE}\art\old.png"
  SetOutPath "$0"
  File "/oname=old.json" "${TERMINAL_FRAGMENT_SOURCE}\old.json"
  Pop $0
  SetOutPath $0
  Pop $0
!macroend

!macro UninstallTerminalFragment
  Push $0
  !insertmacro FindTerminalFragmentFolder
  Delete "$0\art\old.png"
  Delete "$0\old.json"
  RMDir "$0\art"
  RMDir "$0"
  Pop $0
!macroend
