; Installs a Windows Terminal fragment for the user who runs the installer. Uninstalling removes it.
; Keep this file beside the `fragment` folder. At the end of your script:
;
;   #include "fragment.iss"

#define TerminalFragmentSource AddBackslash(ExtractFileDir(__PATHFILENAME__)) + "fragment"

[Files]
Source: "{#TerminalFragmentSource}\art\old.png"; DestDir: "{localappdata}\Microsoft\Windows Terminal\Fragments\Acme\art"; DestName: "old.png"; Flags: ignoreversion
Source: "{#TerminalFragmentSource}\old.json"; DestDir: "{localappdata}\Microsoft\Windows Terminal\Fragments\Acme"; DestName: "old.json"; Flags: ignoreversion

[UninstallDelete]
Type: dirifempty; Name: "{localappdata}\Microsoft\Windows Terminal\Fragments\Acme\art"
Type: dirifempty; Name: "{localappdata}\Microsoft\Windows Terminal\Fragments\Acme"
