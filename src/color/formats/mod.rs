//! Other terminals' scheme files. Each format has a file; [`import`] tells them apart by content.

mod alacritty;
mod base16;
mod conhost;
mod draft;
mod ghostty;
mod iterm2;
mod kitty;
mod mintty;
mod putty;
mod source;
mod terminal;
mod vscode;
mod wezterm;
mod xresources;

pub use vscode::terminal_colors as vscode_colors;

use self::draft::Draft;
use self::source::Source;
use super::scheme::Scheme;

/// A reader returns no drafts for a file of another format, and an error only for a faulty file of its own.
type Reader = fn(&Source<'_>) -> Result<Vec<Draft>, String>;

const READERS: [(&str, Reader); 12] = [
    ("Windows Terminal", terminal::read),
    ("VS Code", vscode::read),
    ("iTerm2", iterm2::read),
    ("Alacritty", alacritty::read),
    ("WezTerm", wezterm::read),
    ("base16", base16::read),
    ("PuTTY", putty::read),
    ("conhost", conhost::read),
    ("Kitty", kitty::read),
    ("Ghostty", ghostty::read),
    ("Xresources", xresources::read),
    ("mintty", mintty::read),
];

#[derive(Clone, Debug, PartialEq)]
pub struct Imported {
    pub scheme: Scheme,
    pub format: &'static str,
    /// Whatever was derived, converted or left out.
    pub notes: Vec<String>,
}

/// Why a file holds no scheme.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ImportError(String);

/// Reads every scheme in a file. One with no name inside is called `fallback_name`.
pub fn import(bytes: &[u8], fallback_name: &str) -> Result<Vec<Imported>, ImportError> {
    let source = Source::new(bytes);
    let mut complaint = None;
    let mut best: Option<(usize, &str, Vec<Draft>)> = None;
    for (format, read) in READERS {
        match read(&source) {
            Ok(mut drafts) => {
                drafts.retain(Draft::is_scheme);
                // `background` and `foreground` read alike in several formats, so the fullest reading wins.
                let count = drafts.iter().map(Draft::count).sum();
                if count > best.as_ref().map_or(0, |best| best.0) {
                    best = Some((count, format, drafts));
                }
            }
            Err(cause) => complaint = complaint.or(Some(cause)),
        }
    }
    let Some((_, format, drafts)) = best else {
        let cause = complaint.or_else(|| source.syntax_error());
        return Err(ImportError(cause.unwrap_or_else(|| {
            "it holds no color scheme in a known format".into()
        })));
    };
    let (mut imported, mut faults) = (Vec::new(), Vec::new());
    for mut draft in drafts {
        draft.notes.extend(
            draft
                .name
                .as_deref()
                .and_then(|name| source.doubt_about(name)),
        );
        match draft.finish(format, fallback_name) {
            Ok(scheme) => imported.push(scheme),
            Err(fault) => faults.push(fault),
        }
    }
    let Some(first) = imported.first_mut() else {
        return Err(ImportError(faults.join("; ")));
    };
    first.notes.extend(
        faults
            .iter()
            .map(|fault| format!("another scheme in the file was left out: {fault}")),
    );
    Ok(imported)
}

/// A format that a scheme can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Iterm2,
    Alacritty,
    Kitty,
    Ghostty,
    Wezterm,
    Xresources,
    Vscode,
}

impl Format {
    pub const ALL: [Self; 7] = [
        Self::Iterm2,
        Self::Alacritty,
        Self::Kitty,
        Self::Ghostty,
        Self::Wezterm,
        Self::Xresources,
        Self::Vscode,
    ];

    /// Its name, its name on the command line, and the ending of its files.
    fn facts(self) -> [&'static str; 3] {
        match self {
            Self::Iterm2 => ["iTerm2", "iterm2", ".itermcolors"],
            Self::Alacritty => ["Alacritty", "alacritty", ".toml"],
            Self::Kitty => ["Kitty", "kitty", ".conf"],
            Self::Ghostty => ["Ghostty", "ghostty", ""],
            Self::Wezterm => ["WezTerm", "wezterm", ".toml"],
            Self::Xresources => ["Xresources", "xresources", ".Xresources"],
            Self::Vscode => ["VS Code settings", "vscode", ".json"],
        }
    }

    pub fn label(self) -> &'static str {
        self.facts()[0]
    }

    pub fn keyword(self) -> &'static str {
        self.facts()[1]
    }

    pub fn ending(self) -> &'static str {
        self.facts()[2]
    }

    pub fn write(self, scheme: &Scheme) -> String {
        match self {
            Self::Iterm2 => iterm2::write(scheme),
            Self::Alacritty => alacritty::write(scheme),
            Self::Kitty => kitty::write(scheme),
            Self::Ghostty => ghostty::write(scheme),
            Self::Wezterm => wezterm::write(scheme),
            Self::Xresources => xresources::write(scheme),
            Self::Vscode => vscode::write(scheme),
        }
    }
}

#[cfg(test)]
fn import_one(text: &str) -> Imported {
    let mut all = import(text.as_bytes(), "From the file name").unwrap();
    assert_eq!(all.len(), 1);
    all.remove(0)
}

#[cfg(test)]
impl Imported {
    fn hex(&self, key: &str) -> String {
        self.scheme.colors[super::Slot::from_key(key).unwrap()].to_string()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::color::{Colors, Rgb};

    #[test]
    fn a_name_that_could_not_be_decoded_for_certain_gets_a_note() {
        let notes = |name: &[u8]| {
            import(&[b"## name: ", name, b"\ncolor1 #f00"].concat(), "").unwrap()[0]
                .notes
                .concat()
        };
        assert!(notes(b"\xC3\xA9\xC3\xA9\xFF").contains("bytes that mean nothing in UTF-8"));
        assert!(notes(b"Caf\xE9").contains("\"Café\" was read as windows-1252"));
        assert!(!notes("Café".as_bytes()).contains("the name"));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(100))]

        #[test]
        fn every_export_reads_back_whatever_the_name(
            colors: [[u8; 3]; 20],
            name in r#"(\PC|[\n\r"'\\#]|/\*|\ncolor1 #123456\n|\npalette = 1=#123456\n){0,12}"#,
        ) {
            let scheme = Scheme { name, colors: Colors::from_fn(|slot| Rgb(colors[slot.index()])) };
            for format in Format::ALL {
                let back = import_one(&format.write(&scheme));
                prop_assert_eq!(back.scheme.colors, scheme.colors, "{:?}", format);
                prop_assert!(format.label().starts_with(back.format) && back.notes.is_empty(), "{:?}", back);
            }
        }
    }

    #[test]
    fn toml_reads_as_it_was_pasted_and_is_never_taken_for_another_format() {
        let text = "```toml\r[colors.primary]\rbackground\u{A0}= '#111'\rforeground = '#EEE'\r[colors.selection]\rbackground = '#222'\r```";
        assert_eq!(import_one(text).hex("background"), "#111111");
        assert!(
            import(text.replace("toml", "\r?").as_bytes(), "x")
                .unwrap_err()
                .to_string()
                .contains("TOML")
        );
    }

    #[test]
    fn a_file_without_a_scheme_says_why() {
        let why = |text: &str| import(text.as_bytes(), "x").unwrap_err().to_string();
        assert_eq!(why("hello"), "it holds no color scheme in a known format");
        assert!(why("{\n\"red\": \"#F00\",\n\"green\": [").contains("line 3"));
        assert!(why("[colors.normal]\nred = '#F00\n").contains("line 2"));
        assert!(
            why("color0 #000\ncolor1 #12345\ncolor2 #0F0")
                .contains(r##"red is "#12345", which is not a color"##)
        );
    }
}
