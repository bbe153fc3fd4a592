<#
.SYNOPSIS
Installs a Windows Terminal fragment, or removes it. Keep this file beside the `fragment` folder.
.PARAMETER AppDir
The folder that the app is installed in, for a fragment that has ${app.dir}.
.PARAMETER AllUsers
For all users instead of this one. It needs administrator rights.
.PARAMETER Uninstall
Removes the fragment.
#>
[CmdletBinding()]
param(
    [string] $AppDir,
@@if machine@@
    [switch] $AllUsers = $true,
@@else@@
    [switch] $AllUsers,
@@end@@
    [switch] $Uninstall
)
$ErrorActionPreference = 'Stop'

$app = @@APP@@
$files = @(@@FILES@@)
$templates = @(@@TEMPLATES@@)

# The folder as it stands in a JSON string, with no dollar sign that could start a placeholder.
function ConvertTo-JsonText([string] $Path) {
    $escape = { param($match) '\u{0:x4}' -f [int] $match.Value[0] }
    [regex]::Replace($Path.TrimEnd('\').Replace('\', '\\'), '[^ !#%-~]', $escape)
}

$data = [Environment]::GetFolderPath('LocalApplicationData')
if ($AllUsers) {
    $data = [Environment]::GetFolderPath('CommonApplicationData')
}
$folder = [IO.Path]::Combine($data, '@@ROOT@@', $app)

# The folder is emptied below, which would take a theme's repository that was put there.
$here = $PSScriptRoot + '\'
if ($here.StartsWith($folder + '\', [StringComparison]::OrdinalIgnoreCase)) {
    throw "This script empties $folder, and lies in it. Move its folder out of there first."
}

# All is read before anything is removed. Set-Content and Out-File are avoided, because their
# encodings differ between PowerShell 5.1 and 7.
$contents = [ordered] @{}
if (-not $Uninstall) {
@@if app_dir@@
    if (-not $AppDir) {
        throw 'Give -AppDir, the folder that the app is installed in.'
    }
    $AppDir = $PSCmdlet.GetUnresolvedProviderPathFromPSPath($AppDir)
@@end@@
    foreach ($file in $files) {
        $bytes = [IO.File]::ReadAllBytes([IO.Path]::Combine($PSScriptRoot, 'fragment', $file))
        if ($templates -ccontains $file) {
            $json = [Text.Encoding]::UTF8.GetString($bytes)
            $json = $json.Replace('${app.dir}', (ConvertTo-JsonText $AppDir))
            $json = $json.Replace('${fragment.dir}', (ConvertTo-JsonText $folder))
            $bytes = [Text.Encoding]::UTF8.GetBytes($json)
        }
        $contents[$file] = $bytes
    }
}

# This takes an earlier version's files too. Unlike Remove-Item in 5.1, it follows no link.
if ([IO.Directory]::Exists($folder)) {
    [IO.Directory]::Delete($folder, $true)
}
foreach ($entry in $contents.GetEnumerator()) {
    $path = [IO.Path]::Combine($folder, $entry.Key)
    $null = [IO.Directory]::CreateDirectory([IO.Path]::GetDirectoryName($path))
    [IO.File]::WriteAllBytes($path, $entry.Value)
}
