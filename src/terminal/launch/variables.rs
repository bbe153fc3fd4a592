//! `%VARIABLES%`, and how shells write them instead.

use crate::terminal::placeholder::Lookalike;

/// Their values hold `Program Files` or the user's name, and either may have a space.
const MAY_HOLD_A_SPACE: [&str; 14] = [
    "ProgramFiles",
    "ProgramFiles(x86)",
    "ProgramFiles(Arm)",
    "ProgramW6432",
    "CommonProgramFiles",
    "CommonProgramFiles(x86)",
    "USERPROFILE",
    "USERNAME",
    "HOMEPATH",
    "LOCALAPPDATA",
    "APPDATA",
    "OneDrive",
    "TEMP",
    "TMP",
];
const OTHERS_OF_WINDOWS: [&str; 10] = [
    "SystemRoot",
    "windir",
    "SystemDrive",
    "HOMEDRIVE",
    "ComSpec",
    "ProgramData",
    "ALLUSERSPROFILE",
    "PUBLIC",
    "PATH",
    "COMPUTERNAME",
];

/// The names between percent signs.
pub fn variables_in(text: &str) -> impl Iterator<Item = &str> {
    let closed = text.rfind('%').map_or("", |last| &text[..last]);
    let names = closed.split('%').skip(1).step_by(2);
    names.filter(|name| !name.is_empty())
}

pub fn mentions_variable(text: &str, name: &str) -> bool {
    variables_in(text).any(|found| found.eq_ignore_ascii_case(name))
}

pub(super) fn may_hold_a_space(name: &str) -> bool {
    let mut names = MAY_HOLD_A_SPACE.iter();
    names.any(|known| known.eq_ignore_ascii_case(name))
}

/// Whether every PC has the variable.
pub fn is_set_by_windows(name: &str) -> bool {
    let mut others = OTHERS_OF_WINDOWS.iter();
    may_hold_a_space(name) || others.any(|known| known.eq_ignore_ascii_case(name))
}

/// Whether `path` has a variable as PowerShell or a Unix shell writes it.
///
/// Inside a path only the usual ones count, since `$Recycle.Bin` and `wsl$` are plain names.
pub(super) fn has_shell_variable(path: &str) -> bool {
    // An installer's variable is a problem of its own.
    if !path.contains('$') || Lookalike::at_start_of(path).is_some() {
        return false;
    }
    let is_usual = |rest: &str| {
        let name = rest.split(|c: char| !c.is_alphanumeric()).next();
        let is_named = matches!(name, Some("HOME" | "USER" | "USERNAME" | "USERPROFILE"));
        is_named || strip_env(rest).is_some()
    };
    if path.split('$').skip(1).any(is_usual) {
        return true;
    }
    let Some(rest) = path.strip_prefix('$') else {
        return false;
    };
    match rest.strip_prefix('{') {
        // Any other name in braces is somebody's placeholder.
        Some(name) => strip_env(name).is_some() || name.starts_with("HOME}"),
        None => rest.starts_with(char::is_alphabetic),
    }
}

/// Whether `path` starts with a file's or a folder's name, and not with a sign that Terminal, an
/// installer or a build may replace.
pub(super) fn starts_with_name(path: &str) -> bool {
    path.starts_with(|first: char| first.is_alphanumeric() || matches!(first, '.' | '_'))
}

fn strip_env(text: &str) -> Option<&str> {
    let (prefix, rest) = text.split_at_checked("env:".len())?;
    prefix.eq_ignore_ascii_case("env:").then_some(rest)
}

/// `path` with the `~`, `$HOME` or `$env:NAME` at its start written as Terminal expands it.
pub fn with_windows_variables(path: &str) -> Option<String> {
    let end = path.find(['\\', '/']).unwrap_or(path.len());
    let (first, rest) = path.split_at(end);
    let name = match first.strip_prefix('$') {
        Some(variable) => variable.trim_matches(['{', '}']),
        None if first == "~" => "HOME",
        None => return None,
    };
    let name = match strip_env(name) {
        Some(name) => name,
        None if name.eq_ignore_ascii_case("HOME") => "USERPROFILE",
        None if is_set_by_windows(name) => name,
        None => return None,
    };
    Some(format!("%{name}%{}", rest.replace('/', "\\")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_name_between_two_percent_signs_is_a_variable() {
        let names = |text| variables_in(text).collect::<Vec<_>>();
        assert_eq!(names(r"%A%\x\%B% 50%"), ["A", "B"]);
        assert!(names("100% sure").is_empty());
    }

    #[test]
    fn inside_a_path_only_a_whole_name_is_a_shells_variable() {
        assert!(has_shell_variable("/home/$USER/src"));
        assert!(has_shell_variable(r"C:\Users\$Env:UserName"));
        assert!(!has_shell_variable(r"D:\$USERS\a"));
        assert!(!has_shell_variable(r"C:\$HOMEWORK"));
    }

    #[test]
    fn a_shells_variable_is_translated_only_if_windows_has_its_like() {
        for (path, expected) in [
            ("~/src/app", Some(r"%USERPROFILE%\src\app")),
            (r"$HOME\a", Some(r"%USERPROFILE%\a")),
            (r"$Env:APPDATA\a", Some(r"%APPDATA%\a")),
            (
                r"${env:ProgramFiles(x86)}\a",
                Some(r"%ProgramFiles(x86)%\a"),
            ),
            (r"$PSScriptRoot\a", None),
            ("~jo/a", None),
        ] {
            assert_eq!(with_windows_variables(path).as_deref(), expected);
        }
    }
}
