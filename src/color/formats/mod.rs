//! Other terminals' scheme files.
//!
//! Each format is one module with one [`Descriptor`]. To add a format, write its module and list
//! its descriptor in [`FORMATS`]. Importing, the export menus and the command line follow from that.

mod alacritty;
mod base16;
mod common;
mod conhost;
mod ghostty;
mod iterm2;
mod kitty;
mod mintty;
mod putty;
mod terminal;
mod vscode;
mod wezterm;
mod xresources;

use std::cmp::Reverse;
use std::fmt;

pub use vscode::terminal_colors as vscode_colors;

use self::common::{Descriptor, Draft, Source, Writer};
use super::scheme::Scheme;

/// Every format, in the order in which menus offer them. Importing does not depend on the order.
const FORMATS: &[&Descriptor] = &[
    &iterm2::DESCRIPTOR,
    &alacritty::DESCRIPTOR,
    &kitty::DESCRIPTOR,
    &ghostty::DESCRIPTOR,
    &wezterm::DESCRIPTOR,
    &xresources::DESCRIPTOR,
    &vscode::DESCRIPTOR,
    &terminal::DESCRIPTOR,
    &base16::DESCRIPTOR,
    &putty::DESCRIPTOR,
    &conhost::DESCRIPTOR,
    &mintty::DESCRIPTOR,
];

/// The endings that people give to a scheme file of any format.
const GENERIC_ENDINGS: [&str; 2] = ["theme", "txt"];

/// Whether scheme files have this ending. It is given without the dot, in any letter case.
pub fn is_known_ending(ending: &str) -> bool {
    FORMATS
        .iter()
        .flat_map(|format| format.endings)
        .chain(&GENERIC_ENDINGS)
        .any(|known| known.eq_ignore_ascii_case(ending))
}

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
    import_among(FORMATS, bytes, fallback_name)
}

fn import_among(
    formats: &[&Descriptor],
    bytes: &[u8],
    fallback_name: &str,
) -> Result<Vec<Imported>, ImportError> {
    let mut formats = formats.to_vec();
    formats.sort_by_key(|format| Reverse(format.precedence));
    let source = Source::new(bytes);
    let mut complaint = None;
    let mut best: Option<(usize, &str, Vec<Draft>)> = None;
    for format in formats {
        match (format.read)(&source) {
            Ok(mut drafts) => {
                drafts.retain(Draft::is_scheme);
                // `background` and `foreground` read alike in several formats, so the fullest reading wins.
                let count = drafts.iter().map(Draft::count).sum();
                if count > best.as_ref().map_or(0, |best| best.0) {
                    best = Some((count, format.label, drafts));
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

/// A format that a scheme can be written in: a handle on the [`Writer`] of one of [`FORMATS`].
#[derive(Clone, Copy)]
pub struct Format(&'static Writer);

impl Format {
    /// The formats that have a writer, in the order in which menus offer them.
    pub const ALL: [Self; Format::COUNT] = {
        let mut all = [Self::nth(0).unwrap(); Self::COUNT];
        let mut index = 0;
        while let Some(format) = Self::nth(index) {
            all[index] = format;
            index += 1;
        }
        all
    };

    const COUNT: usize = {
        let mut count = 0;
        while Self::nth(count).is_some() {
            count += 1;
        }
        count
    };

    /// The format at `index` among those that have a writer. Constants cannot use iterators.
    const fn nth(mut index: usize) -> Option<Self> {
        let mut remaining = FORMATS;
        while let [descriptor, rest @ ..] = remaining {
            if let Some(writer) = &descriptor.writer {
                if index == 0 {
                    return Some(Self(writer));
                }
                index -= 1;
            }
            remaining = rest;
        }
        None
    }

    /// The format that has this name on the command line.
    pub fn from_keyword(keyword: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|format| format.keyword() == keyword)
    }

    /// The name in menus.
    pub fn label(self) -> &'static str {
        self.0.label
    }

    /// The name on the command line.
    pub fn keyword(self) -> &'static str {
        self.0.keyword
    }

    /// What follows the scheme's name in the file's name, with the dot. It may be empty.
    pub fn ending(self) -> &'static str {
        self.0.ending
    }

    /// The text of a file that holds `scheme`.
    pub fn write(self, scheme: &Scheme) -> String {
        (self.0.write)(scheme)
    }
}

impl PartialEq for Format {
    fn eq(&self, other: &Self) -> bool {
        self.keyword() == other.keyword()
    }
}

impl Eq for Format {}

impl fmt::Debug for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.keyword())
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
    use std::collections::HashSet;

    use proptest::prelude::*;

    use super::*;
    use crate::color::{Colors, Rgb, built_in};

    #[test]
    fn no_two_formats_share_a_precedence_or_a_keyword() {
        let precedences: HashSet<_> = FORMATS.iter().map(|format| format.precedence).collect();
        assert_eq!(precedences.len(), FORMATS.len());
        let keywords = HashSet::from(Format::ALL.map(Format::keyword));
        assert_eq!(keywords.len(), Format::ALL.len());
    }

    #[test]
    fn the_order_of_the_list_does_not_change_an_import() {
        // Four readers find one color each in this text.
        let tie = "Red=#400\n*color1: #300\npalette = 1=#200\ncolor1 #100";
        assert_eq!(import_one(tie).format, "Kitty");

        let mut texts = vec![tie.to_owned(), "<plist><dict>".to_owned()];
        texts.extend(Format::ALL.map(|format| format.write(&built_in::ALL[0].scheme)));
        let mut reversed = FORMATS.to_vec();
        reversed.reverse();
        for text in texts {
            let bytes = text.as_bytes();
            assert_eq!(
                import_among(&reversed, bytes, "x"),
                import(bytes, "x"),
                "{text}"
            );
        }
    }

    #[test]
    fn endings_are_known_in_any_letter_case() {
        for ending in ["json", "itermcolors", "Xresources", "YML", "txt"] {
            assert!(is_known_ending(ending), "{ending}");
        }
        for ending in ["", "0", ".json", "png"] {
            assert!(!is_known_ending(ending), "{ending}");
        }
    }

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
