//! Which program a command line names, and what keeps Windows from starting it.

use super::folder::WslFolder;
use super::variables::{has_shell_variable, may_hold_a_space, starts_with_name, variables_in};
use crate::terminal::media::{LocalPath, MediaKey};
use crate::terminal::placeholder::Placeholder;

const SEPARATORS: [char; 2] = ['\\', '/'];
const PROGRAM_EXTENSIONS: [&str; 4] = [".exe", ".cmd", ".bat", ".com"];
/// The program's path has ended by the first option or quote.
const ARGUMENT_STARTS: [&str; 4] = [" -", " /", "\"", "'"];

/// Files that only another program can run, each with the start of a line that does.
const SCRIPTS: [(&str, &str); 5] = [
    (".ps1", "powershell.exe -NoExit -File"),
    (".py", "py.exe"),
    (".js", "node.exe"),
    (".vbs", "cscript.exe"),
    (".sh", "bash.exe"),
];
/// What cmd.exe does itself. `chcp` is a `.com` file, and Windows tries only `.exe`.
const CMD_WORDS: [&str; 15] = [
    "call", "cd", "chcp", "chdir", "cls", "color", "dir", "echo", "for", "prompt", "if", "pushd",
    "set", "start", "title",
];
/// How PowerShell's commands commonly start.
const POWERSHELL_VERBS: [&str; 6] = ["Enter-", "Import-", "Invoke-", "New-", "Set-", "Start-"];
/// Programs that open a window of their own, each with what to start instead.
const LAUNCHERS: [(&str, &str); 8] = [
    ("git-bash", r"Git's bin\bash.exe"),
    ("mintty", "the shell itself, such as bash.exe"),
    ("powershell_ise", "powershell.exe"),
    ("msys2", "msys2_shell.cmd -defterm -here -no-start -msys"),
    (
        "mingw32",
        "msys2_shell.cmd -defterm -here -no-start -mingw32",
    ),
    (
        "mingw64",
        "msys2_shell.cmd -defterm -here -no-start -mingw64",
    ),
    ("ucrt64", "msys2_shell.cmd -defterm -here -no-start -ucrt64"),
    (
        "clang64",
        "msys2_shell.cmd -defterm -here -no-start -clang64",
    ),
];

/// Why a command line does not bring up its program in a tab.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// The rest of the line counts as the path.
    UnclosedQuote,
    SingleQuotes,
    /// PowerShell's `&`.
    CallOperator,
    /// `~`, `$HOME` or `$env:NAME`.
    ShellVariable,
    /// With the start of a line that runs such a file.
    Script(&'static str),
    /// With the shell that knows the word, and its options for running a line.
    ShellWord(&'static str),
    /// It is looked for from Terminal's working folder.
    RelativePath,
    /// With what to start instead.
    OwnWindow(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Quotes {
    None,
    Double,
    Unclosed,
    Single,
}

/// A command line, cut where its author means the program's path to end.
#[derive(Clone, Copy, Debug)]
pub struct CommandLine<'a> {
    /// Without its quotes.
    pub program: &'a str,
    /// With the space before them.
    pub arguments: &'a str,
    quotes: Quotes,
}

impl<'a> CommandLine<'a> {
    pub fn parse(text: &'a str) -> Self {
        let text = text.trim();
        let (quotes, (program, arguments)) = if let Some(rest) = text.strip_prefix('"') {
            match rest.split_once('"') {
                Some(parts) => (Quotes::Double, parts),
                None => (Quotes::Unclosed, split_unquoted(rest)),
            }
        } else if let Some(rest) = text.strip_prefix('\'') {
            (Quotes::Single, rest.split_once('\'').unwrap_or((rest, "")))
        } else {
            (Quotes::None, split_unquoted(text))
        };
        Self {
            program,
            arguments,
            quotes,
        }
    }

    pub fn file_name(&self) -> &'a str {
        self.program.rsplit(SEPARATORS).next().unwrap_or_default()
    }

    /// Whether the program is `name`, with or without `.exe`.
    pub fn starts(&self, name: &str) -> bool {
        let file = self.file_name();
        let stem = strip_extension(file, ".exe").unwrap_or(file);
        stem.eq_ignore_ascii_case(name)
    }

    /// The same arguments for another program, whose path is put in quotes.
    pub fn with_program(&self, program: &str) -> String {
        format!("\"{program}\"{}", self.arguments)
    }

    pub fn obstacle(&self) -> Option<Obstacle> {
        let program = self.program;
        if self.quotes == Quotes::Single {
            return Some(Obstacle::SingleQuotes);
        }
        if self.quotes == Quotes::Unclosed {
            return Some(Obstacle::UnclosedQuote);
        }
        if program.starts_with('&') {
            return Some(Obstacle::CallOperator);
        }
        if program.starts_with('~') || has_shell_variable(program) {
            return Some(Obstacle::ShellVariable);
        }
        for (extension, runner) in SCRIPTS {
            if strip_extension(program, extension).is_some() {
                return Some(Obstacle::Script(runner));
            }
        }
        if let Some(shell) = shell_that_knows(program) {
            return Some(Obstacle::ShellWord(shell));
        }
        if self.is_relative() {
            return Some(Obstacle::RelativePath);
        }
        let (_, instead) = LAUNCHERS.into_iter().find(|(name, _)| self.starts(name))?;
        Some(Obstacle::OwnWindow(instead))
    }

    fn is_relative(&self) -> bool {
        let Some((first, _)) = self.program.split_once(SEPARATORS) else {
            return false;
        };
        // `cmd/k` is a program and its option.
        let is_path = first.starts_with('.') || self.file_name().contains('.');
        let is_rooted = first.contains([':', '%']);
        is_path && !is_rooted && starts_with_name(first) && !self.is_glued_to_option()
    }

    fn is_glued_to_option(&self) -> bool {
        self.program.to_ascii_lowercase().contains(".exe/")
    }

    /// Whether the program's path has a space and no quotes. Windows then tries each word in turn.
    pub fn has_unquoted_space(&self) -> bool {
        self.quotes == Quotes::None && self.program.contains(' ')
    }

    /// The variable that gives the unquoted path a space on some PCs.
    pub fn unquoted_variable(&self) -> Option<&'a str> {
        if self.quotes != Quotes::None {
            return None;
        }
        variables_in(self.program).find(|name| may_hold_a_space(name))
    }

    /// Whether cmd.exe reads the arguments, and so expands their variables a second time.
    pub fn goes_through_cmd(&self) -> bool {
        let line = [self.program, self.arguments].concat().to_ascii_lowercase();
        ["cmd", ".bat", "%comspec%"]
            .iter()
            .any(|sign| line.contains(sign))
    }

    /// What becomes of a starting folder if the program is WSL's own.
    ///
    /// This follows `Utils::MangleStartingDirectoryForWSL` in src/types/utils.cpp, which minds the
    /// letter case of the name.
    pub fn wsl_folder(&self) -> Option<WslFolder> {
        let name = self.file_name();
        let folder = self.program[..self.program.len() - name.len()].to_ascii_lowercase();
        let is_in_system = folder.trim_end_matches(SEPARATORS).ends_with("system32");
        if !matches!(name, "wsl" | "wsl.exe") || !(folder.is_empty() || is_in_system) {
            return None;
        }
        let after_tilde = self.arguments.split_once('~').map(|(_, after)| after);
        let has_lone_tilde =
            after_tilde.is_some_and(|after| after.is_empty() || after.starts_with(' '));
        if self.arguments.contains("--cd") || has_lone_tilde {
            Some(WslFolder::FromCommandLine)
        } else {
            Some(WslFolder::FromSetting)
        }
    }

    /// Where the program's file may be found before it is installed.
    ///
    /// A file of the program's name that lies with the fragment is taken for the program.
    pub fn program_file(&self) -> Option<MediaKey> {
        strip_extension(self.program, ".exe")?;
        if let Some((_, below)) = Placeholder::strip_from(self.program) {
            let path = LocalPath::new(below);
            return path.is_inside().then_some(MediaKey::Local(path));
        }
        if self.program.contains(SEPARATORS) {
            return Some(MediaKey::OnThisPc(self.program.into()));
        }
        let path = LocalPath::new(self.program);
        path.is_inside().then_some(MediaKey::Local(path))
    }
}

fn shell_that_knows(word: &str) -> Option<&'static str> {
    if CMD_WORDS.iter().any(|own| own.eq_ignore_ascii_case(word)) {
        return Some("cmd.exe /k");
    }
    let has_verb = POWERSHELL_VERBS.iter().any(|verb| word.starts_with(verb));
    (has_verb && !word.contains(['.', '\\', '/'])).then_some("powershell.exe -NoExit -Command")
}

fn strip_extension<'a>(path: &'a str, extension: &str) -> Option<&'a str> {
    let (stem, ending) = path.split_at_checked(path.len().checked_sub(extension.len())?)?;
    ending.eq_ignore_ascii_case(extension).then_some(stem)
}

fn split_unquoted(text: &str) -> (&str, &str) {
    let Some(space) = text.find(' ') else {
        return (text, "");
    };
    // Only a path can hold a space.
    if text[..space].contains(SEPARATORS)
        && let Some(end) = end_of_path(text)
        && end > space
        // A drive, a variable or a host starts an argument, as in `C:\py\python C:\a.exe`.
        && !text[space..end].contains([':', '%', '@', '$'])
    {
        return text.split_at(end);
    }
    text.split_at(space)
}

/// Where the program's path ends in a command line that does not quote it.
///
/// That is after the first word with a program's extension, as in `C:\My App\a.exe b.exe`. Without
/// one, only `Program Files` or a PowerShell script makes a path sure, and it ends with the word
/// that holds the last separator, as in `C:\Program Files\nu\nu login`.
fn end_of_path(text: &str) -> Option<usize> {
    let lower = text.to_ascii_lowercase();
    let argument_starts = ARGUMENT_STARTS.iter().filter_map(|start| lower.find(start));
    let head = &lower[..argument_starts.min().unwrap_or(lower.len())];
    let spaces = head.match_indices(' ').map(|(space, _)| space);
    let mut word_ends = spaces.chain([head.len()]);
    for end in word_ends.clone() {
        let mut extensions = PROGRAM_EXTENSIONS.iter();
        if extensions.any(|extension| head[..end].ends_with(extension)) {
            return Some(end);
        }
    }
    let (first_word, _) = head.split_once(' ')?;
    let runs_scripts = first_word.ends_with("pwsh") || first_word.ends_with("powershell");
    let is_script = head.contains(".ps1") && !runs_scripts;
    if !is_script && !head.contains("program files") {
        return None;
    }
    let last_separator = head.rfind(SEPARATORS)?;
    word_ends.find(|&end| end > last_separator)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_program_ends_where_its_author_means_it_to() {
        for (text, program) in [
            (r#" "C:\My App\a.exe" -i"#, r"C:\My App\a.exe"),
            (r"C:\My App\a.exe b.exe", r"C:\My App\a.exe"),
            (r"C:\py\python C:\a.exe", r"C:\py\python"),
            (r#""C:\Acme\a.exe -i"#, r"C:\Acme\a.exe"),
            (r"C:\My App\go.ps1 fast", r"C:\My App\go.ps1"),
            (r"C:\7\pwsh bin\go.ps1", r"C:\7\pwsh"),
            ("wsl run.exe", "wsl"),
            ("", ""),
        ] {
            assert_eq!(CommandLine::parse(text).program, program);
        }
    }

    #[test]
    fn only_the_systems_wsl_takes_a_linux_folder() {
        for (text, expected) in [
            ("wsl -d Debian ~/run.sh", Some(WslFolder::FromSetting)),
            (
                r"%SystemRoot%\System32\wsl.exe",
                Some(WslFolder::FromSetting),
            ),
            ("wsl.exe ~ -d Debian", Some(WslFolder::FromCommandLine)),
            ("wsl.exe --cd /srv", Some(WslFolder::FromCommandLine)),
            (r#""C:\Program Files\WSL\wsl.exe""#, None),
            ("ubuntu.exe", None),
        ] {
            assert_eq!(CommandLine::parse(text).wsl_folder(), expected, "{text}");
        }
    }
}
