// Installs a Windows Terminal fragment for @@WHO@@.
// Uninstalling removes it. Keep this file beside the `fragment` folder. In your script:
//
//   #include "fragment.iss"
//
// Before that line you may define:
//
//   #define TerminalFragmentAppDir "{app}\bin"    what ${app.dir} stands for, instead of {app}
//   #define TerminalFragmentTasks "terminal"      installs it only with this task; likewise
//                                                 TerminalFragmentComponents and TerminalFragmentCheck

#define TerminalFragmentSource AddBackslash(ExtractFileDir(__PATHFILENAME__)) + "fragment"
#ifndef TerminalFragmentAppDir
  #define TerminalFragmentAppDir "{app}"
#endif

#define TerminalFragmentWhen ""
#ifdef TerminalFragmentTasks
  #define TerminalFragmentWhen TerminalFragmentWhen + "; Tasks: " + TerminalFragmentTasks
#endif
#ifdef TerminalFragmentComponents
  #define TerminalFragmentWhen TerminalFragmentWhen + "; Components: " + TerminalFragmentComponents
#endif
#ifdef TerminalFragmentCheck
  #define TerminalFragmentWhen TerminalFragmentWhen + "; Check: " + TerminalFragmentCheck
#endif
@@if auto@@

[Code]
function TerminalFragmentUserData(Unused: String): String;
begin
  Result := ExpandConstant('{localappdata}');
end;

// Setup's own {autoappdata} is the roaming folder, where Terminal does not look.
function TerminalFragmentData(Unused: String): String;
begin
  if IsAdminInstallMode then
    Result := ExpandConstant('{commonappdata}')
  else
    Result := TerminalFragmentUserData('');
end;

// An earlier version may have put the fragment into this account's profile, where it would win.
// An install that was meant for this user alone has left a mark.
function TerminalFragmentHasStrayCopy: Boolean;
begin
  Result := IsAdminInstallMode and not RegValueExists(HKCU, '@@KEY@@', '@@APP_IN_CODE@@');
end;

[Registry]
Root: HKA; Subkey: "@@KEY@@"; ValueName: "@@APP@@"; ValueType: dword; ValueData: 1; Flags: uninsdeletevalue uninsdeletekeyifempty; Check: not IsAdminInstallMode
@@end@@
@@if template@@

[Code]
// The folder as it stands in a JSON string. It is in ASCII, which no code page can garble, and has
// no dollar sign that could start a placeholder.
function TerminalFragmentEscape(Folder: String): AnsiString;
var
  Escaped: String;
  Index, Code: Integer;
begin
  Folder := RemoveBackslash(Folder);
  for Index := 1 to Length(Folder) do
  begin
    Code := Ord(Folder[Index]);
    if Folder[Index] = '\' then
      Escaped := Escaped + '\\'
    else if (Code < 32) or (Code > 126) or (Folder[Index] = '"') or (Folder[Index] = '$') then
      Escaped := Escaped + Format('\u%.4x', [Code])
    else
      Escaped := Escaped + Folder[Index];
  end;
  Result := Escaped;
end;

// It works on bytes, since StringChangeEx would read the file's UTF-8 in the ANSI code page.
procedure TerminalFragmentReplace(var Json: AnsiString; Placeholder: AnsiString; Folder: String);
var
  Escaped: AnsiString;
  Found: Integer;
begin
  Escaped := TerminalFragmentEscape(Folder);
  Found := Pos(Placeholder, Json);
  while Found > 0 do
  begin
    Delete(Json, Found, Length(Placeholder));
    Insert(Escaped, Json, Found);
    Found := Pos(Placeholder, Json);
  end;
end;

procedure TerminalFragmentFill;
var
  Path: String;
  Json: AnsiString;
begin
  Path := ExpandConstant(CurrentFileName);
  if not LoadStringFromFile(Path, Json) then
    RaiseException('Could not read ' + Path);
  TerminalFragmentReplace(Json, '${app.dir}', ExpandConstant('{#StringChange(TerminalFragmentAppDir, "'", "''")}'));
  TerminalFragmentReplace(Json, '${fragment.dir}', ExtractFileDir(Path));
  if not SaveStringToFile(Path, Json, False) then
    RaiseException('Could not write ' + Path);
end;
@@end@@

[InstallDelete]
; An earlier version's files go, also when this one's are not chosen.
Type: filesandordirs; Name: "@@FOLDER@@"
@@if auto@@
Type: filesandordirs; Name: "{code:TerminalFragmentUserData}\@@ROOT@@\@@APP@@"; Check: TerminalFragmentHasStrayCopy
@@end@@

[Files]
@@FILES@@

[UninstallDelete]
Type: filesandordirs; Name: "@@FOLDER@@"
