; Installs a Windows Terminal fragment for @@WHO@@. Uninstalling removes it.
; Keep this file beside the `fragment` folder. At the end of your script:
;
;   #include "fragment.iss"

#define TerminalFragmentSource AddBackslash(ExtractFileDir(__PATHFILENAME__)) + "fragment"

[Files]
@@FILES@@

[UninstallDelete]
@@FOLDERS@@
