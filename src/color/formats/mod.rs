//! Other terminals' scheme files.
//!
//! Each format is one module with one [`Descriptor`]. To add a format, write its module and list
//! its descriptor in [`FORMATS`]. Importing, the export menus and the command line all
//! follow from that list.

mod alacritty;
mod base16;
mod colortool;
mod common;
mod conhost;
mod foot;
mod ghostty;
mod gogh;
mod iterm2;
mod kitty;
mod konsole;
mod mintty;
mod putty;
mod rio;
mod terminal;
mod tilix;
mod vscode;
mod vsix;
mod warp;
mod wezterm;
mod xfce;
mod xresources;

use std::cmp::Reverse;
use std::fmt;

pub use vscode::terminal_colors as vscode_colors;

use self::common::{
    Descriptor, FormatWriter, NameRule, SchemeDraft, Source, unknown_format, unread_colors,
};
pub use self::common::{ImportError, Neighbors};
use super::scheme::{Scheme, Slot};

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
    &colortool::DESCRIPTOR,
    &warp::DESCRIPTOR,
    &rio::DESCRIPTOR,
    &konsole::DESCRIPTOR,
    &foot::DESCRIPTOR,
    &xfce::DESCRIPTOR,
    &tilix::DESCRIPTOR,
    &gogh::DESCRIPTOR,
    &vsix::DESCRIPTOR,
];

/// The endings that people give to a scheme file of any format.
const GENERIC_ENDINGS: [&str; 2] = ["theme", "txt"];

/// The names of the formats that can be imported.
pub fn labels() -> impl Iterator<Item = &'static str> {
    FORMATS.iter().map(|format| format.label)
}

/// Whether scheme files have this ending. It is given without the dot, in any letter case.
pub fn is_known_ending(ending: &str) -> bool {
    FORMATS
        .iter()
        .flat_map(|format| format.endings)
        .chain(&GENERIC_ENDINGS)
        .any(|known| known.eq_ignore_ascii_case(ending))
}

/// A complete scheme from a file, with an account of all that did not come in exactly.
#[derive(Clone, Debug, PartialEq)]
pub struct Imported {
    pub scheme: Scheme,
    /// The label of the format that the file was read as.
    pub format: &'static str,
    /// Whatever was derived, converted or left out.
    pub notes: Vec<String>,
}

/// Reads every scheme in a file, whose format is found from its content.
///
/// A scheme with no name inside is called `fallback_name`. There is at least one in the result.
pub fn import(bytes: &[u8], fallback_name: &str) -> Result<Vec<Imported>, ImportError> {
    import_beside(bytes, fallback_name, &|_| None)
}

/// As [`import`], for a file that may take colors from its `neighbors`.
pub fn import_beside(
    bytes: &[u8],
    fallback_name: &str,
    neighbors: Neighbors<'_>,
) -> Result<Vec<Imported>, ImportError> {
    import_among(FORMATS, &Source::new(bytes, neighbors), fallback_name)
}

fn import_among(
    formats: &[&Descriptor],
    source: &Source<'_>,
    fallback_name: &str,
) -> Result<Vec<Imported>, ImportError> {
    let reading = fullest_reading(formats, source)?;
    if let Some(unread) = unread_colors(source, &reading.drafts) {
        return Err(source.syntax_error().unwrap_or(unread));
    }
    reading.finish(source, fallback_name)
}

/// Lets every format read the source, and keeps the reading with the most colors.
///
/// If none finds a scheme, the error is the most exact one at hand: that of a reader which knew the
/// file for its own, or else a syntax error, or else that the format is unknown.
fn fullest_reading(formats: &[&Descriptor], source: &Source<'_>) -> Result<Reading, ImportError> {
    let mut formats = formats.to_vec();
    formats.sort_by_key(|format| Reverse(format.precedence));

    let mut fullest = None;
    let mut most_colors = 0;
    let mut first_error = None;
    for format in formats {
        match Reading::new(format, source) {
            Ok(reading) => {
                let colors = reading.color_count();
                if colors > most_colors {
                    most_colors = colors;
                    fullest = Some(reading);
                }
            }
            Err(error) => {
                first_error.get_or_insert(error);
            }
        }
    }

    if let Some(reading) = fullest {
        return Ok(reading);
    }
    let error = first_error.or_else(|| source.syntax_error());
    Err(error.unwrap_or_else(|| unknown_format(source)))
}

/// The schemes that one format finds in a file.
struct Reading {
    label: &'static str,
    drafts: Vec<SchemeDraft>,
}

impl Reading {
    fn new(format: &Descriptor, source: &Source<'_>) -> Result<Self, ImportError> {
        let mut drafts = (format.read)(source)?;
        drafts.retain(SchemeDraft::is_scheme);
        Ok(Self {
            label: format.label,
            drafts,
        })
    }

    fn color_count(&self) -> usize {
        self.drafts.iter().map(SchemeDraft::color_count).sum()
    }

    /// Completes the schemes. A faulty one is left out, with a note on the first that is sound.
    fn finish(
        self,
        source: &Source<'_>,
        fallback_name: &str,
    ) -> Result<Vec<Imported>, ImportError> {
        let mut schemes = Vec::new();
        let mut faults = Vec::new();
        for mut draft in self.drafts {
            if let Some(name) = &draft.name {
                draft.notes.extend(source.encoding_note(name));
            }
            match draft.finish(self.label, fallback_name) {
                Ok(scheme) => schemes.push(scheme),
                Err(fault) => faults.push(fault),
            }
        }

        let Some(first) = schemes.first_mut() else {
            return Err(ImportError::InvalidColors(faults));
        };
        for fault in faults {
            let note = format!("another scheme in the file was left out: {fault}");
            first.notes.push(note);
        }
        Ok(schemes)
    }
}

/// A format that a scheme can be written in: a handle on the [`FormatWriter`] of one of
/// [`FORMATS`].
#[derive(Clone, Copy)]
pub struct Format(&'static FormatWriter);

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

    /// `name`, without what the format's tool cannot take in a file's name.
    pub fn file_stem(self, name: &str) -> String {
        if self.0.file_names == NameRule::Any {
            return name.into();
        }
        let words = name.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '.');
        let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
        words.join("-")
    }

    /// What stands between a file's stem and the number that tells it from another.
    pub fn number_separator(self) -> &'static str {
        match self.0.file_names {
            NameRule::Any => " ",
            NameRule::ShellWord => "-",
        }
    }

    /// The colors that the format has no place for.
    pub fn lacks(self) -> &'static [Slot] {
        self.0.lacks
    }

    /// What a user does with the file, in Markdown.
    pub fn install_steps(self) -> &'static str {
        self.0.install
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
mod tests {
    use std::collections::HashSet;

    use proptest::prelude::*;

    use super::common::testing::import_one;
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
                import_among(&reversed, &Source::new(bytes, &|_| None), "x"),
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
            let file = [b"## name: ", name, b"\ncolor1 #f00"].concat();
            import(&file, "").unwrap()[0].notes.concat()
        };
        assert!(notes(b"\xC3\xA9\xC3\xA9\xFF").contains("bytes that mean nothing in UTF-8"));
        assert!(notes(b"Caf\xE9").contains("\"Café\" was read as windows-1252"));
        assert!(!notes("Café".as_bytes()).contains("the name"));
    }

    /// Names with line breaks, quotes, comment marks and whole lines of other formats in them.
    const AWKWARD_NAMES: &str =
        r#"(\PC|[\n\r"'\\#]|/\*|\ncolor1 #123456\n|\npalette = 1=#123456\n){0,12}"#;

    proptest! {
        #![proptest_config(crate::testing::seeded(100))]

        #[test]
        fn every_export_reads_back_whatever_the_name(
            channels: [[u8; 3]; 20],
            name in AWKWARD_NAMES,
        ) {
            let colors = Colors::from_fn(|slot| Rgb(channels[slot.index()]));
            let scheme = Scheme { name, colors };
            for format in Format::ALL {
                let imported = import_one(&format.write(&scheme));
                for slot in Slot::all().filter(|slot| !format.lacks().contains(slot)) {
                    prop_assert_eq!(imported.scheme.colors[slot], colors[slot], "{:?}", format);
                }
                prop_assert!(format.label().starts_with(imported.format), "{:?}", imported);
                let notes = usize::from(!format.lacks().is_empty());
                prop_assert_eq!(imported.notes.len(), notes, "{:?}", imported);
            }
        }
    }

    #[test]
    fn a_derived_foreground_is_not_the_background() {
        let imported = import_one("color0 #FAFAFA\ncolor7 #383A42");
        assert_eq!(imported.hex("background"), "#FAFAFA");
        assert_eq!(imported.hex("foreground"), "#383A42");
    }

    #[track_caller]
    fn error_of(text: &str) -> String {
        import(text.as_bytes(), "x").unwrap_err().to_string()
    }

    #[test]
    fn toml_reads_as_it_was_pasted_and_is_never_taken_for_another_format() {
        let lines = [
            "```toml",
            "[colors.primary]",
            "background\u{A0}= '#111'",
            "foreground = '#EEE'",
            "[colors.selection]",
            "background = '#222'",
            "```",
        ];
        let pasted = lines.join("\r");
        assert_eq!(import_one(&pasted).hex("background"), "#111111");

        let broken = pasted.replace("toml", "\r?");
        assert!(error_of(&broken).contains("TOML"));
    }

    #[test]
    fn a_file_without_a_scheme_says_why() {
        let with_font = "font=\"Mono\"\n[colors]\nalpha=half # it's dim";
        for text in ["hello", "[window]\nwidth=80", with_font] {
            assert_eq!(error_of(text), "it holds no color scheme in a known format");
        }
        assert!(error_of("{\n\"red\": \"#F00\",\n\"green\": [").contains("line 3"));
        assert!(error_of("[colors.normal]\nred = '#F00\n").contains("line 2"));

        let error = error_of("color0 #000\ncolor1 #12345\ncolor2 #0F0");
        assert!(error.contains(r##"red is "#12345", which is not a color"##));
    }
}
