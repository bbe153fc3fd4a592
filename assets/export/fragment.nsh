; Installs a Windows Terminal fragment for @@WHO@@.
; It needs NSIS 3 with `Unicode true`. Keep this file beside the `fragment` folder. In your script:
;
;   !include "fragment.nsh"
;   Section
;     !insertmacro InstallTerminalFragment
;   SectionEnd
;   Section "Uninstall"
;     !insertmacro UninstallTerminalFragment
;   SectionEnd
;
; The app's folder is $INSTDIR, unless you name another before you insert the macro:
;
;   !define TERMINAL_FRAGMENT_APP_DIR "$INSTDIR\bin"

!include LogicLib.nsh

!define TERMINAL_FRAGMENT_SOURCE "${__FILEDIR__}\fragment"

; Puts the fragment's folder into $0.
!macro FindTerminalFragmentFolder
@@if auto@@
  ; After `SetShellVarContext all` this is ProgramData. Set it in your uninstaller too.
  StrCpy $0 $LOCALAPPDATA
@@else@@
  ; The variable is read so that your SetShellVarContext does not matter.
  ReadEnvStr $0 "@@VARIABLE@@"
@@end@@
  StrCpy $0 "$0\@@ROOT@@\@@APP@@"
!macroend

; Removes the folder $0. Unlike `RMDir /r`, it does not follow a link to empty another folder.
!macro _TerminalFragmentRemove
  ; The stack holds what is still to do. A star marks a folder that has been emptied.
  Push "|"
  Push $0
  ${Do}
    Pop $1
    StrCpy $2 $1 1
    ${If} $2 == "|"
      ${Break}
    ${ElseIf} $2 == "*"
      StrCpy $1 $1 "" 1
      RMDir $1
      ${Continue}
    ${EndIf}

    Push "*$1"
    System::Call "kernel32::GetFileAttributes(t r1) i .r2"
    IntOp $2 $2 & 0x410 ; FILE_ATTRIBUTE_REPARSE_POINT and FILE_ATTRIBUTE_DIRECTORY
    ${If} $2 = 0x10
      Delete "$1\*"
      ClearErrors
      FindFirst $2 $3 "$1\*"
      ${DoUntil} ${Errors}
        ${If} $3 != "."
        ${AndIf} $3 != ".."
          Push "$1\$3"
        ${EndIf}
        FindNext $2 $3
      ${Loop}
      FindClose $2
    ${EndIf}
  ${Loop}
!macroend
@@if auto@@

; An earlier version may have put the fragment into this account's profile, where it would win over
; the one for all users. An install that was meant for this user alone leaves a mark.
!macro _TerminalFragmentRemoveStrayCopy
  ReadEnvStr $0 "ProgramData"
  ${If} $0 == $LOCALAPPDATA
    ReadRegDWORD $0 HKCU "@@KEY@@" "@@APP@@"
    ${If} $0 == ""
      ReadEnvStr $0 "LOCALAPPDATA"
      StrCpy $0 "$0\@@ROOT@@\@@APP@@"
      !insertmacro _TerminalFragmentRemove
    ${EndIf}
  ${Else}
    WriteRegDWORD HKCU "@@KEY@@" "@@APP@@" 1
  ${EndIf}
!macroend
@@end@@
@@if template@@

; Writes the folder $3 to the file $2 as it stands in a JSON string. It is in ASCII, which no code
; page can garble, and goes letter by letter, as the whole may be too long for a variable.
!macro _TerminalFragmentWriteFolder
  StrCpy $4 $3 1 -1
  ${If} $4 == "\"
    StrCpy $3 $3 -1
  ${EndIf}
  ${Do}
    System::Call "*(&w2 r3) p .r5"
    System::Call "*$5(&i2 .r4)"
    System::Free $5
    IntOp $4 $4 & 0xFFFF
    ${If} $4 = 0
      ${Break}
    ${ElseIf} $4 = 0x5C
      FileWrite $2 "\\"
    ${ElseIf} $4 < 0x20
    ${OrIf} $4 > 0x7E
    ${OrIf} $4 = 0x22
      IntFmt $4 "\u%04x" $4
      FileWrite $2 $4
    ${Else}
      FileWriteByte $2 $4
    ${EndIf}
    StrCpy $3 $3 "" 1
  ${Loop}
!macroend

; If the file $1 goes on with TEXT, reads past that and puts FOLDER into $3.
!macro _TerminalFragmentMatch TEXT FOLDER
  FileSeek $1 0 CUR $5
  StrLen $4 "${TEXT}"
  FileRead $1 $4 $4
  ${If} $4 S== "${TEXT}"
    StrCpy $3 "${FOLDER}"
  ${Else}
    FileSeek $1 $5
  ${EndIf}
!macroend

; Copies the template that was just unpacked to the file $2, with the folders filled in.
!macro _TerminalFragmentFill
  !define /ifndef TERMINAL_FRAGMENT_APP_DIR "$INSTDIR"
  DetailPrint "Write: $2"
  FileOpen $1 "$PLUGINSDIR\terminal-fragment.json" r
  FileOpen $2 $2 w
  ${If} $2 == ""
    DetailPrint "The file could not be written."
    SetErrors
  ${Else}
    FileSeek $1 0 END $6
    FileSeek $1 0 SET $5
    ${DoWhile} $5 < $6
      FileReadByte $1 $4
      ${If} $4 = 0x24
        StrCpy $3 "|"
        !insertmacro _TerminalFragmentMatch "{app.dir}" "${TERMINAL_FRAGMENT_APP_DIR}"
        ${If} $3 == "|"
          !insertmacro _TerminalFragmentMatch "{fragment.dir}" $0
        ${EndIf}
        ${If} $3 == "|"
          FileWriteByte $2 0x24
        ${Else}
          !insertmacro _TerminalFragmentWriteFolder
        ${EndIf}
      ${Else}
        FileWriteByte $2 $4
      ${EndIf}
      FileSeek $1 0 CUR $5
    ${Loop}
    FileClose $2
  ${EndIf}
  FileClose $1
  Delete "$PLUGINSDIR\terminal-fragment.json"
!macroend
@@end@@

; Saves your variables, and puts your error flag into $6.
!macro _TerminalFragmentEnter
  Push $0
  Push $1
  Push $2
  Push $3
  Push $4
  Push $5
  Push $6
  StrCpy $6 0
  ${IfThen} ${Errors} ${|} StrCpy $6 1 ${|}
!macroend

!macro _TerminalFragmentLeave
  Pop $6
  Pop $5
  Pop $4
  Pop $3
  Pop $2
  Pop $1
  Pop $0
!macroend

; That there was nothing to remove is no error.
!macro _TerminalFragmentResetErrors
  ClearErrors
  ${IfThen} $6 = 1 ${|} SetErrors ${|}
!macroend

!macro InstallTerminalFragment
  Push $OUTDIR
  !insertmacro _TerminalFragmentEnter
@@if auto@@
  !insertmacro _TerminalFragmentRemoveStrayCopy
@@end@@
  !insertmacro FindTerminalFragmentFolder
  ; If the app itself is installed there, what you have just written must stay.
  StrLen $1 "$0\"
  StrCpy $1 "$INSTDIR\" $1
  ${If} $1 == "$0\"
    Delete "$0\*.json"
  ${Else}
    !insertmacro _TerminalFragmentRemove
  ${EndIf}
  !insertmacro _TerminalFragmentResetErrors
  @@INSTALL@@
  !insertmacro _TerminalFragmentLeave
  Exch $0
  SetOutPath $0
  Pop $0
!macroend

!macro UninstallTerminalFragment
  !insertmacro _TerminalFragmentEnter
  !insertmacro FindTerminalFragmentFolder
  !insertmacro _TerminalFragmentRemove
@@if auto@@
  ReadEnvStr $0 "ProgramData"
  ${If} $0 != $LOCALAPPDATA
    DeleteRegValue HKCU "@@KEY@@" "@@APP@@"
  ${EndIf}
@@end@@
  !insertmacro _TerminalFragmentResetErrors
  !insertmacro _TerminalFragmentLeave
!macroend
