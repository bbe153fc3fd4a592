; Installs a Windows Terminal fragment for @@WHO@@. It needs NSIS 3 with `Unicode true`.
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
  ReadEnvStr $0 "@@VARIABLE@@"
  StrCpy $0 "$0\Microsoft\Windows Terminal\Fragments\@@APP@@"
!macroend

!macro InstallTerminalFragment
  Push $0
  Push $OUTDIR
  !insertmacro FindTerminalFragmentFolder
@@INSTALL@@
  Pop $0
  SetOutPath $0
  Pop $0
!macroend

!macro UninstallTerminalFragment
  Push $0
  !insertmacro FindTerminalFragmentFolder
@@UNINSTALL@@
  RMDir "$0"
  Pop $0
!macroend
