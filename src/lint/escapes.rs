//! What the author of a string meant by its backslashes.
//!
//! A single backslash either starts no escape and loses the file (`C:\Program Files`), or starts
//! one by accident and garbles the path (`C:\tools`). The same string can also hold escapes that
//! are meant, as `cd C:\Acme\r` does. So each backslash is judged by the text around it, and the
//! repair is certain only if every one of them is.

use super::problem::Certainty;
use super::role::Role;
use crate::json::string::{self, Backslash};
use crate::json::{Edit, Node, Span};

/// Windows' `MAX_PATH`: how far from a backslash its path is looked for.
const LONGEST_PATH: usize = 260;
/// How other languages write the Esc character.
pub const FOREIGN_ESC: [&str; 5] = [r"\x1b", r"\x1B", r"\033", r"\e[", r"\e]"];
/// A quote, an option or a shell's operator ends a path.
const PATH_ENDS: [&str; 7] = ["\"", " '", " -", " /", ";", "&", "|"];
/// A path can start after each of these.
const WORD_BREAKS: [char; 9] = [' ', '"', '\'', '=', ';', '&', '|', '(', ','];

/// After `\n`, these are more likely a script's next command than the rest of a folder's name.
const COMMANDS: [&str; 16] = [
    "call", "cd", "clear", "cls", "dir", "echo", "exit", "git", "ls", "node", "npm", "pause",
    "pwd", "python", "set", "start",
];

/// A string as it is typed.
pub struct Literal<'a> {
    /// What stands between the quotes.
    raw: &'a str,
    /// Where `raw` starts in the file.
    offset: usize,
    role: Role,
    /// Some backslash starts no escape, so the author was not escaping them all.
    has_bad_escape: bool,
    /// Some backslash is doubled, so the author knew what a single one does.
    has_doubled: bool,
}

/// What one backslash most likely stands for.
#[derive(Clone, Copy)]
struct Verdict {
    /// It stands for itself, and not for the escape that it starts.
    is_literal: bool,
    is_sure: bool,
}

impl Verdict {
    fn literal(is_sure: bool) -> Self {
        Self {
            is_literal: true,
            is_sure,
        }
    }

    fn escape(is_sure: bool) -> Self {
        Self {
            is_literal: false,
            is_sure,
        }
    }
}

impl<'a> Literal<'a> {
    /// `span` is that of `node`'s key or value, with its quotes.
    pub fn at(node: Node<'a>, span: Span) -> Self {
        let source = node.json().slice(span);
        let raw = source
            .get(1..source.len().saturating_sub(1))
            .unwrap_or_default();
        let mut literal = Self {
            raw,
            offset: span.start() + 1,
            role: Role::of(node),
            has_bad_escape: string::backslashes(raw).any(|backslash| backslash.means.is_none()),
            has_doubled: false,
        };
        literal.has_doubled = string::backslashes(raw).any(|backslash| {
            // A last `\\` may be there only to save the closing quote.
            backslash.means == Some('\\')
                && !literal.opens_network_path(backslash)
                && !literal.after(backslash).is_empty()
        });
        literal
    }

    /// The first escape that a separator and a name make by accident, as `\t` in `C:\tools`.
    pub fn first_accident(&self) -> Option<(&'a str, char)> {
        let accident = string::backslashes(self.raw).find(|&backslash| {
            backslash.means != Some('\\') && self.verdict(backslash).is_literal
        })?;
        Some((&self.raw[accident.at..][..accident.length], accident.means?))
    }

    /// Whether [`Self::double_backslashes`] surely gives what was meant.
    pub fn certainty(&self) -> Certainty {
        let mut quotes = 0;
        let mut shows_path = self.has_bad_escape || self.role == Role::Path;
        for backslash in string::backslashes(self.raw) {
            if !self.verdict(backslash).is_sure {
                return Certainty::Guess;
            }
            quotes += usize::from(backslash.means == Some('"'));
            shows_path |= backslash.is_control_letter() && self.shows_path(backslash);
        }
        // A lone `\"` may be the end of a folder's path, or the string may lack its last quote.
        Certainty::certain_if(shows_path && quotes % 2 == 0)
    }

    /// Doubles the backslashes that stand for themselves.
    pub fn double_backslashes(&self) -> Vec<Edit> {
        let mut edits = Vec::new();
        for backslash in string::backslashes(self.raw) {
            if self.verdict(backslash).is_literal {
                // The `\\` of `\\server` looks like one escaped backslash, but stands for two.
                let is_pair = backslash.means == Some('\\');
                let added = if is_pair { r"\\" } else { r"\" };
                edits.push(Edit::insert(self.offset + backslash.at, added));
            }
        }
        edits
    }

    fn verdict(&self, backslash: Backslash) -> Verdict {
        match backslash.means {
            None => Verdict::literal(self.is_surely_no_escape(backslash)),
            Some('"') if backslash.length == 2 => Verdict::escape(true),
            Some('/') if backslash.length == 2 => Verdict::escape(false),
            Some('\\') if backslash.length == 2 => self.pair(backslash),
            Some(_) if backslash.is_control_letter() => self.control_letter(backslash),
            Some(meaning) => self.unicode_escape(backslash, meaning),
        }
    }

    /// JSON has no such escape, but the author may think of one from another language.
    fn is_surely_no_escape(&self, backslash: Backslash) -> bool {
        let from_here = &self.raw[backslash.at..];
        let mut foreign = FOREIGN_ESC.iter().chain(&[r"\'"]);
        if foreign.any(|escape| from_here.starts_with(escape)) {
            return false;
        }
        match self.role {
            Role::Path => true,
            _ if self.is_in_rooted_path(backslash) => true,
            Role::Commandline => self.is_in_program(backslash) || self.names_file(backslash),
            Role::Input | Role::Other => false,
        }
    }

    fn pair(&self, backslash: Backslash) -> Verdict {
        if self.opens_network_path(backslash) {
            return Verdict::literal(!self.has_doubled);
        }
        // `C:\\half\done` was escaped in part, but `C:\a.exe s/\\/x/` may have been pasted whole.
        let path = last_argument(self.before(backslash));
        let first = path.find('\\').map_or("", |first| &path[first..]);
        let is_first = first.len() == 1;
        let is_escaped_path =
            self.is_in_rooted_path(backslash) && (is_first || first.starts_with(r"\\"));
        Verdict::escape(is_escaped_path || self.after(backslash).is_empty())
    }

    /// Judges `\b`, `\f`, `\n`, `\r` and `\t`.
    ///
    /// | role         | literal                             | an escape              |
    /// |--------------|-------------------------------------|------------------------|
    /// | path         | `img\new.png`                       |                        |
    /// | command line | `bin\nu.exe`, `sh C:\tmp`           | `sh -c "printf 'a\n'"` |
    /// | input        | the `\t` of `cd C:\tmp\r`           | its `\r`               |
    /// | other        | `%HOME%\tmp`, `\\server\share\temp` | `Steps:\none`          |
    fn control_letter(&self, backslash: Backslash) -> Verdict {
        let after = self.after(backslash);
        let is_break = matches!(backslash.means, Some('\r' | '\n'));
        // In `\nGet-Date` a new word starts, and in `acme.exe\nls` the path has ended.
        let name_goes_on = self.name_goes_on(backslash);
        let is_rooted = self.is_in_rooted_path(backslash);
        let is_plain = name_goes_on && !self.has_doubled;
        match self.role {
            Role::Path => Verdict::literal(name_goes_on && !(is_break && self.has_doubled)),
            Role::Input if is_break && after.is_empty() => Verdict::escape(true),
            Role::Input if is_break && !is_plain => Verdict::escape(false),
            Role::Input if is_rooted => {
                Verdict::literal(is_plain && !is_break && self.has_bad_escape)
            }
            Role::Commandline if self.names_file(backslash) => Verdict::literal(is_plain),
            Role::Commandline if is_break && self.has_doubled && !name_goes_on => {
                Verdict::escape(false)
            }
            // A prompt such as `\\w\n$` is no network path.
            Role::Other if self.raw.starts_with(r"\\") && !self.has_bad_escape => {
                Verdict::escape(false)
            }
            Role::Commandline | Role::Other if is_rooted => Verdict::literal(is_plain),
            Role::Commandline if self.is_in_program(backslash) => Verdict::literal(false),
            Role::Commandline if self.has_bad_escape && !self.has_doubled => {
                Verdict::literal(false)
            }
            Role::Commandline | Role::Input | Role::Other => Verdict::escape(false),
        }
    }

    /// Whether the letter of this escape starts a name, to judge by what stands around it.
    fn name_goes_on(&self, backslash: Backslash) -> bool {
        let after = self.after(backslash);
        let near = &after[..after.floor_char_boundary(LONGEST_PATH)];
        let next_word = near.split(WORD_BREAKS).next().unwrap_or_default();
        // In `acme.exe\nls` the path has ended.
        if self.role != Role::Path && has_extension(self.word_before(backslash)) {
            return false;
        }
        match backslash.means {
            // In `\nGet-Date` a new word starts.
            Some('\r' | '\n') => {
                let is_name = |c: char| c.is_lowercase() || c.is_ascii_digit() || c == '_';
                let is_command = self.role != Role::Path && COMMANDS.contains(&next_word);
                after.starts_with(is_name) && !is_command
            }
            Some('\t') => !next_word.is_empty(),
            // Nobody means a backspace or a form feed.
            _ => true,
        }
    }

    /// `\u123456` is an account's name, where `\u00e9` and `\u2019` were written by a program.
    fn unicode_escape(&self, backslash: Backslash, meaning: char) -> Verdict {
        let digits = &self.raw[backslash.at + 2..backslash.at + backslash.length];
        let is_usual = matches!(meaning, '\0'..='\u{24F}' | '\u{2000}'..='\u{27FF}');
        let after = self.after(backslash);
        let has_more_digits = after.starts_with(|c: char| c.is_ascii_digit());
        let is_in_run = after.starts_with(r"\u") || self.word_before(backslash).contains(r"\u");
        let is_name = !is_usual
            && digits.bytes().all(|digit| digit.is_ascii_digit())
            && (has_more_digits || !is_in_run);
        let follows_drive = is_drive(self.word_before(backslash));
        let is_in_path = self.role == Role::Path || self.is_in_rooted_path(backslash);
        let is_pasted = self.has_bad_escape && !self.has_doubled;
        if follows_drive || (is_name && is_in_path && (is_pasted || has_more_digits)) {
            return Verdict::literal(is_name && !self.has_doubled);
        }
        Verdict::escape(self.has_doubled && !is_name)
    }

    /// Whether a string that is valid JSON can only have been meant as a path here.
    fn shows_path(&self, backslash: Backslash) -> bool {
        let word = self.word_before(backslash);
        if is_drive(word) {
            return true;
        }
        let is_rooted = (is_root(word) || starts_at_root(word)) && !word.contains('/');
        if self.names_file(backslash) {
            return is_rooted || self.is_in_program(backslash);
        }
        // `cd ..\nls` may be two commands.
        is_rooted && !matches!(backslash.means, Some('\r' | '\n'))
    }

    /// Whether this is the `\\` of `\\server\share`, and not half of `\\\\server\\share`.
    fn opens_network_path(&self, backslash: Backslash) -> bool {
        let before = &self.raw[..backslash.at];
        let after = self.after(backslash);
        let host = &after[..after.find(['\\', ' ']).unwrap_or(after.len())];
        let is_host = host.starts_with(char::is_alphanumeric) && host.len() > 1;
        (before.is_empty() || before.ends_with(WORD_BREAKS) || before.ends_with("::"))
            && (is_host || matches!(host, "?" | "."))
    }

    /// Whether a drive, a variable, a host, or the current or the home folder leads up to here.
    fn is_in_rooted_path(&self, backslash: Backslash) -> bool {
        let argument = last_argument(self.before(backslash));
        // A path can hold spaces, but it ends with a file's name or at the next path.
        for (index, word) in argument.rsplit(' ').enumerate() {
            if index > 0 && has_extension(word) {
                return false;
            }
            if word.split(WORD_BREAKS).any(starts_at_root) {
                return !word.contains("://");
            }
        }
        false
    }

    fn is_in_program(&self, backslash: Backslash) -> bool {
        backslash.at < LONGEST_PATH && !self.before(backslash).contains(' ')
    }

    /// Whether the backslash lies within a word such as `bin\run.cmd`.
    fn names_file(&self, backslash: Backslash) -> bool {
        let rest = &self.raw[backslash.at..];
        let rest = &rest[..rest.floor_char_boundary(LONGEST_PATH)];
        let word = rest.split(WORD_BREAKS).next().unwrap_or_default();
        !self.word_before(backslash).is_empty() && has_extension(word.trim_end_matches('\\'))
    }

    /// The text up to and with the backslash, as far back as a path can reach.
    fn before(&self, backslash: Backslash) -> &'a str {
        let earliest = backslash.at.saturating_sub(LONGEST_PATH);
        &self.raw[self.raw.ceil_char_boundary(earliest)..=backslash.at]
    }

    /// The part of its word that precedes the backslash.
    fn word_before(&self, backslash: Backslash) -> &'a str {
        let word = self.before(backslash).rsplit(WORD_BREAKS).next();
        word.and_then(|word| word.strip_suffix('\\'))
            .unwrap_or_default()
    }

    fn after(&self, backslash: Backslash) -> &'a str {
        &self.raw[backslash.at + backslash.length..]
    }
}

/// `text` from the last thing on that ends a path.
fn last_argument(text: &str) -> &str {
    // The dash of `OneDrive - Acme` starts no option.
    let ends = PATH_ENDS.iter().filter_map(|end| {
        let mut starts = text.rmatch_indices(end).map(|(start, _)| start);
        starts.find(|&start| !text[start..].starts_with(" - "))
    });
    &text[ends.max().unwrap_or_default()..]
}

/// `C:`, also after an option, as in `/D:C:`. In prose, `Steps:` is none.
fn is_drive(word: &str) -> bool {
    matches!(
        word.as_bytes(),
        [letter, b':'] | [.., b':', letter, b':'] if letter.is_ascii_alphabetic()
    )
}

/// Whether a path can start with `word`, and hardly anything else.
fn is_root(word: &str) -> bool {
    let is_variable = (word.len() > 2 && word.starts_with('%') && word.ends_with('%'))
        || word.starts_with("$env:")
        || (word.starts_with("${") && word.ends_with('}'));
    let is_share = word.starts_with(r"\\");
    is_drive(word) || is_variable || is_share || matches!(word, "." | ".." | "~")
}

fn starts_at_root(word: &str) -> bool {
    let root = word.split_once(['\\', '/']);
    word.starts_with(r"\\") || root.is_some_and(|(root, _)| is_root(root))
}

/// Whether `word` ends as a file's name does. `v1.2` and `.cargo` are folders.
fn has_extension(word: &str) -> bool {
    let Some((stem, extension)) = word.rsplit_once('.') else {
        return false;
    };
    !stem.ends_with(['\\', '/'])
        && (2..=4).contains(&extension.len())
        && extension.starts_with(|c: char| c.is_ascii_alphabetic())
        && extension.bytes().all(|byte| byte.is_ascii_alphanumeric())
}
