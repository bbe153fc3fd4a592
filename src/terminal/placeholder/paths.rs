//! The paths that placeholders start, where they stand among other words.

use std::ops::Range;

use super::{Placeholder, is_used};
use crate::json::Json;
use crate::terminal::media::LocalPath;

/// A path in a string's value that starts with a placeholder.
struct PathUse {
    placeholder: Placeholder,
    range: Range<usize>,
    is_quoted: bool,
}

/// A quoted path ends at its quote, and any other at a blank or at a shell's punctuation.
fn paths_in(value: &str) -> Vec<PathUse> {
    let mut paths = Vec::new();
    let mut is_in_quotes = false;
    let mut end = 0;
    for (at, character) in value.char_indices() {
        if character == '"' {
            is_in_quotes = !is_in_quotes;
        }
        if at < end {
            continue;
        }
        let Some((placeholder, _)) = Placeholder::strip_from(&value[at..]) else {
            continue;
        };
        // `cmd /k ""a b" c"` nests its quotes, so the one just before counts whatever their number.
        let ends: &[char] = match value[..at].chars().next_back() {
            Some('\'') => &['\'', '"'],
            Some('"') => &['"'],
            _ => &[' ', '\t', '"', ';', '&', '|'],
        };
        end = value[at..].find(ends).map_or(value.len(), |end| at + end);
        paths.push(PathUse {
            placeholder,
            range: at..end,
            is_quoted: is_in_quotes || !ends.contains(&' '),
        });
    }
    paths
}

/// A command line's first placeholder without quotes, and the line with quotes around all such.
pub fn with_quotes(commandline: &str) -> Option<(Placeholder, String)> {
    let mut unquoted = paths_in(commandline);
    unquoted.retain(|path| !path.is_quoted);
    let first = unquoted.first()?.placeholder;
    let mut mended = String::new();
    let mut copied = 0;
    for PathUse { range, .. } in unquoted {
        // A backslash before the closing quote would escape it.
        let path = commandline[range.clone()].trim_end_matches('\\');
        mended.extend([&commandline[copied..range.start], "\"", path, "\""]);
        copied = range.start + path.len();
    }
    Some((first, mended + &commandline[copied..]))
}

/// All that a fragment may be naming in its own folder, such as a script in a command line.
pub fn paths_in_fragment_dir(json: &Json) -> Vec<LocalPath> {
    let mut found = Vec::new();
    if !is_used(json, Placeholder::FragmentDir) {
        return found;
    }
    for node in json.nodes() {
        let value = node.as_str().unwrap_or_default();
        for path in paths_in(&value) {
            found.extend(below_fragment_dir(&value[path.range]));
        }
        // A value that is one path needs no quotes for its spaces.
        found.extend(below_fragment_dir(&value));
    }
    found.retain(LocalPath::is_inside);
    found
}

/// `art/a.png` for `${fragment.dir}\art\a.png`.
pub fn below_fragment_dir(path: &str) -> Option<LocalPath> {
    let rest = path.strip_prefix(Placeholder::FragmentDir.as_str())?;
    Some(LocalPath::new(rest.strip_prefix(['\\', '/'])?))
}

/// `value` with `${app.dir}` wherever it names `folder`. `None` if it does so nowhere.
pub fn with_app_dir(value: &str, folder: &str) -> Option<String> {
    // Neither step changes a length, so offsets carry over.
    let fold = |path: &str| path.to_ascii_lowercase().replace('/', "\\");
    let folded_folder = fold(folder.trim_end_matches(['\\', '/']));
    if folded_folder.is_empty() {
        return None;
    }
    let folded = fold(value);
    let mut portable = String::new();
    let mut copied = 0;
    for (start, _) in folded.match_indices(&folded_folder) {
        let end = start + folded_folder.len();
        let starts_path = start == 0 || folded[..start].ends_with(['"', '\'', ' ', '=']);
        let ends_folder = end == folded.len() || folded[end..].starts_with(['\\', '"', '\'']);
        if starts_path && ends_folder {
            portable.extend([&value[copied..start], Placeholder::AppDir.as_str()]);
            copied = end;
        }
    }
    if copied == 0 {
        return None;
    }
    Some(portable + &value[copied..])
}

/// The folder of the app that a command line starts by its full path. Windows' own have none.
pub fn app_dir_of(commandline: &str) -> Option<&str> {
    let program = match commandline.strip_prefix('"') {
        Some(quoted) => quoted.split('"').next()?,
        None => commandline.split(' ').next()?,
    };
    let (folder, _) = program.rsplit_once(['\\', '/'])?;
    let lower = folder.to_ascii_lowercase().replace('/', "\\");
    let below_drive = lower.split_once(':').map_or(&*lower, |(_, below)| below);
    let top = below_drive.strip_prefix('\\')?.split('\\').next()?;
    if top == "windows" {
        return None;
    }
    if lower.ends_with("\\bin") && top != "bin" {
        return Some(&folder[..folder.len() - "\\bin".len()]);
    }
    Some(folder)
}

impl Placeholder {
    /// The path of a file in this folder, as Windows writes it.
    pub fn join(self, below: &LocalPath) -> String {
        format!("{self}\\{}", below.as_str().replace('/', "\\"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_unquoted_path_gets_its_quotes() {
        let (first, mended) = with_quotes(r"a.exe --in=${fragment.dir}\x ${app.dir}\ -i").unwrap();
        assert_eq!(first, Placeholder::FragmentDir);
        assert_eq!(mended, r#"a.exe --in="${fragment.dir}\x" "${app.dir}"\ -i"#);
        for sound in [
            &mended,
            r#"cmd /k ""${app.dir}\a b.bat" c""#,
            r"pwsh -c . '${app.dir}\a.ps1'",
            r#"a.exe "--in=${app.dir}""#,
        ] {
            assert_eq!(with_quotes(sound), None, "{sound}");
        }
    }

    #[test]
    fn a_program_on_this_pc_has_a_form_for_every_pc() {
        let line = r#""C:\Program Files\Zoë\bin\z.exe" c:/program files/zoë/rc"#;
        let folder = app_dir_of(line).unwrap();
        assert_eq!(folder, r"C:\Program Files\Zoë");
        assert_eq!(
            with_app_dir(line, folder).unwrap(),
            r#""${app.dir}\bin\z.exe" ${app.dir}/rc"#
        );
        assert_eq!(with_app_dir(r"C:\Acme2\a.exe", r"C:\Acme\"), None);
        for line in [
            "a.exe",
            r"C:\Windows\System32\cmd.exe",
            r"%X%\a.exe",
            r"C:\a.exe",
        ] {
            assert_eq!(app_dir_of(line), None, "{line}");
        }
    }

    #[test]
    fn a_script_beside_the_fragment_is_found_in_a_command_line() {
        let line = r#"["pwsh \"${fragment.dir}\\a b.ps1\" ${fragment.dir}/../c ${app.dir}\\d"]"#;
        let paths = paths_in_fragment_dir(&Json::read(line));
        assert_eq!(paths, [LocalPath::new("a b.ps1")]);
    }
}
