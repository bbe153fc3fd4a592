[Setup]
AppName=App
AppVersion=1.0
DefaultDirName=C:\App
PrivilegesRequiredOverridesAllowed=commandline
Compression=none

[Tasks]
Name: terminal; Description: "Add a Windows Terminal profile"

[Code]
// The include must work after a section of code too.

#define TerminalFragmentTasks "terminal"
#ifdef BIN
  #define TerminalFragmentAppDir "{app}\bin"
#endif
#include "out\fragment.iss"
