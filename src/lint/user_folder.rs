//! Finds paths that lie in one person's user folder, and writes them for any user.

use std::ops::Range;

const VARIABLE: &str = "%USERPROFILE%";
const SEPARATORS: [char; 2] = ['\\', '/'];
/// Windows allows none of these in an account's name.
const NOT_IN_NAME: &str = "\\/\"[]:;|=,+*?<>";
/// A shell ends a word at these, as it does at a blank.
const OPERATORS: &str = "\"&|;<>)";
/// Every PC has these under `C:\Users`.
const SHARED_FOLDERS: [&str; 3] = ["public", "default", "all users"];

/// What a text is, which decides whether a space ends a path in it.
#[derive(Clone, Copy, PartialEq)]
pub enum PathUse {
    Value,
    Command,
}

/// Where the path `text` names one person's user folder: `C:\Users\Jo` in `C:\Users\Jo\a.png`.
pub fn find_user_folder(text: &str) -> Option<Range<usize>> {
    user_folders(text, PathUse::Value)
        .next()
        .map(|found| found.folder)
}

/// A user folder in a text.
pub struct UserFolder {
    pub folder: Range<usize>,
    /// The quote that is open at its start, and the offset after that quote.
    quote: Option<(char, usize)>,
}

/// The user folders that `text` names, in order.
pub fn user_folders(text: &str, usage: PathUse) -> impl Iterator<Item = UserFolder> {
    let mut double = None;
    let mut single = None;
    text.match_indices([':', '"', '\''])
        .filter_map(move |(at, mark)| {
            // The apostrophe of O'Neil opens nothing.
            let is_in_word = text[..at].ends_with(char::is_alphanumeric);
            match mark {
                "\"" => double = double.xor(Some(('"', at + 1))),
                "'" if single.is_some() || !is_in_word => single = single.xor(Some(('\'', at + 1))),
                ":" => return user_folder_at(text, at, single.or(double), usage),
                _ => {}
            }
            None
        })
}

/// The user folder whose drive letter stands before the colon at `colon`.
fn user_folder_at(
    text: &str,
    colon: usize,
    quote: Option<(char, usize)>,
    usage: PathUse,
) -> Option<UserFolder> {
    let drive = colon.checked_sub(1)?;
    if !text.as_bytes()[drive].is_ascii_alphabetic() {
        return None;
    }
    let from_root = text[colon + 1..].strip_prefix(SEPARATORS)?;
    let (folder, rest) = from_root.split_at_checked("users".len())?;
    if !folder.eq_ignore_ascii_case("users") {
        return None;
    }
    let from_name = rest.strip_prefix(SEPARATORS)?;
    let mut name = longest_name(from_name, quote.map(|(mark, _)| mark));
    let is_quoted_alone = quote.is_some_and(|(_, start)| start == drive);
    if usage == PathUse::Command && !is_quoted_alone {
        name = name_among_words(name, &from_name[name.len()..]);
    }
    let name_start = text.len() - from_name.len();
    is_one_persons(name).then(|| UserFolder {
        folder: drive..name_start + name.len(),
        quote,
    })
}

/// As much of the start of `text` as can be an account's name.
fn longest_name(text: &str, quote: Option<char>) -> &str {
    let is_end = |c: char| c.is_control() || NOT_IN_NAME.contains(c) || Some(c) == quote;
    let mut name = &text[..text.find(is_end).unwrap_or(text.len())];
    for end in [" -", " &", "&&"] {
        name = &name[..name.find(end).unwrap_or(name.len())];
    }
    name.trim_end()
}

/// In a command a space ends the name, unless the path plainly goes on, as in `Jo Ann\bin`.
fn name_among_words<'a>(longest: &'a str, after: &str) -> &'a str {
    let mut later_words = longest.split(' ').skip(1);
    if after.starts_with(SEPARATORS) && later_words.all(|word| word.starts_with(char::is_uppercase))
    {
        return longest;
    }
    &longest[..word_length(longest)]
}

fn word_length(text: &str) -> usize {
    let is_end = |c: char| c.is_whitespace() || OPERATORS.contains(c);
    text.find(is_end).unwrap_or(text.len())
}

fn is_one_persons(name: &str) -> bool {
    let is_variable = name.starts_with(['%', '$']);
    let mut shared_folders = SHARED_FOLDERS.iter();
    let is_shared = shared_folders.any(|shared| name.eq_ignore_ascii_case(shared));
    !name.is_empty() && !is_variable && !is_shared
}

/// `text` with `%USERPROFILE%` for each user folder.
///
/// Another user's folder may have a space in its name, so in a command the path gets quotes.
pub fn for_any_user(text: &str, usage: PathUse) -> String {
    let script_start = powershell_script_start(text);
    let mut portable = String::new();
    let mut copied = 0;
    for UserFolder { folder, quote } in user_folders(text, usage) {
        if folder.start < copied {
            continue;
        }
        portable.push_str(&text[copied..folder.start]);
        copied = folder.end;
        let after = &text[folder.end..];
        let script = script_start.and_then(|start| text.get(start..folder.start));
        let is_quoted = match quote {
            // These quotes hold a whole command, which its shell splits into words again.
            Some(('"', start)) => !text[start..folder.start].contains(' '),
            Some(_) => true,
            None => false,
        };
        if usage == PathUse::Value || is_quoted {
            portable.push_str(VARIABLE);
            continue;
        }
        // A backslash before the closing quote would escape it.
        let rest = after[..word_length(after)].trim_end_matches('\\');
        copied += rest.len();
        portable.push_str(&in_quotes(&format!("{VARIABLE}{rest}"), script));
    }
    portable + &text[copied..]
}

/// `script` is the PowerShell code before the path, if the path is in such code.
fn in_quotes(path: &str, script: Option<&str>) -> String {
    let Some(script) = script else {
        return format!("\"{path}\"");
    };
    // PowerShell's own command line takes double quotes away, and a string runs only after `&`.
    let before = script.trim_end_matches([' ', '"']);
    let is_program = before.is_empty() || before.ends_with([';', '{', '|']);
    let call = if is_program { "& " } else { "" };
    format!("{call}'{}'", path.replace('\'', "''"))
}

/// Where the code starts in a command line such as `pwsh -Command …`.
fn powershell_script_start(commandline: &str) -> Option<usize> {
    let lower = commandline.to_ascii_lowercase();
    [" -c ", " -command "].into_iter().find_map(|option| {
        let (program, _) = lower.split_once(option)?;
        let is_powershell = program.contains("pwsh") || program.contains("powershell");
        is_powershell.then_some(program.len() + option.len())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_command_keeps_its_other_words_and_the_path_gets_quotes() {
        for (before, after) in [
            (
                r"cmd /k cd C:\Users\x && npm start",
                r#"cmd /k cd "%USERPROFILE%" && npm start"#,
            ),
            (
                r#"cmd /k "cd C:\Users\x&&bin\run""#,
                r#"cmd /k "cd "%USERPROFILE%"&&bin\run""#,
            ),
            (
                r"C:\Users\Jo Ann\a.exe C:\Users\O'Neil\ src\b",
                r#""%USERPROFILE%\a.exe" "%USERPROFILE%"\ src\b"#,
            ),
            (r"a C:\Users\x src\b", r#"a "%USERPROFILE%" src\b"#),
            (r"a C:\Users\x /s", r#"a "%USERPROFILE%" /s"#),
            (r"a C:\Users\x D:\b", r#"a "%USERPROFILE%" D:\b"#),
            (r#"a "C:\Users\jo ann" b"#, r#"a "%USERPROFILE%" b"#),
            (r"a --in=C:\Users\x\y b", r#"a --in="%USERPROFILE%\y" b"#),
            (
                r#"pwsh -c "cd C:\Users\x; C:\Users\x\a.ps1 'C:\Users\x'""#,
                r#"pwsh -c "cd '%USERPROFILE%'; & '%USERPROFILE%\a.ps1' '%USERPROFILE%'""#,
            ),
        ] {
            assert_eq!(for_any_user(before, PathUse::Command), after);
        }
    }

    #[test]
    fn a_path_alone_gets_no_quotes() {
        let portable = for_any_user(r"C:\Users\jo o'neil", PathUse::Value);
        assert_eq!(portable, VARIABLE);
    }
}
