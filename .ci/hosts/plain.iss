[Setup]
AppName=App
AppVersion=1.0
DefaultDirName=C:\App
PrivilegesRequiredOverridesAllowed=commandline
Compression=none
UsedUserAreasWarning=no

#include "out\fragment.iss"
