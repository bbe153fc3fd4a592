//! Notices colors that a file holds and no reader understood.

use super::{ANSI_NAMES, ImportError, SchemeDraft, Source};
use crate::color::Slot;

/// So many colors besides those that were read are a palette, and not a few extras such as a tab's.
const PALETTE_SIZE: usize = 6;
const COMMENT_MARKS: [&str; 5] = ["#", "!", ";", "//", "--"];
const BRIGHT_WORDS: [&str; 6] = ["bright", "light", "intense", "bold", "br_", "br-"];
const BACKGROUND_KEYS: [&str; 4] = ["background", "backgroundcolor", "backgroundcolour", "bg"];

/// The reason to refuse `drafts`, if to complete them would invent what the file seems to hold.
pub fn unread_colors(source: &Source<'_>, drafts: &[SchemeDraft]) -> Option<ImportError> {
    let fullest = drafts.iter().max_by_key(|draft| draft.color_count())?;
    // A program's own defaults are what the author saw.
    if fullest.defaults.is_some() {
        return None;
    }
    let lines = || source.lines().filter(|line| !is_comment(line));
    let seen = colors_seen(source);
    let read: usize = drafts.iter().map(SchemeDraft::color_count).sum();
    let missing = Slot::table().filter(|&slot| fullest.lacks(slot)).count();

    let hides_table = if missing < PALETTE_SIZE {
        false
    } else if missing > ANSI_NAMES.len() {
        seen >= read + PALETTE_SIZE
    } else {
        // Beside eight colors, more may as well be dim ones or those of a search bar.
        seen >= read + missing && lines().any(names_brights)
    };
    let hides_background = fullest.lacks(Slot::BACKGROUND) && lines().any(sets_background);
    if !hides_table && !hides_background {
        return None;
    }
    let read = Slot::all().filter(|&slot| fullest.get(slot).is_some());
    Some(ImportError::UnreadColors {
        seen,
        read: read.map(Slot::label).collect(),
    })
}

/// The reason to refuse a file in which no reader found a scheme.
pub fn unknown_format(source: &Source<'_>) -> ImportError {
    let seen = colors_seen(source);
    if seen < PALETTE_SIZE {
        return ImportError::UnknownFormat;
    }
    ImportError::UnreadPalette { seen }
}

fn colors_seen(source: &Source<'_>) -> usize {
    let lines = source.lines().filter(|line| !is_comment(line));
    lines.map(count_colors).sum()
}

fn is_comment(line: &str) -> bool {
    let has_mark = COMMENT_MARKS.iter().any(|mark| line.starts_with(mark));
    // A macro, a variable of CSS and a bare color start as comments do.
    let is_variable = line.starts_with("--") && line.ends_with(';');
    has_mark && !line.starts_with("#define") && !is_variable && !is_hex_color(line)
}

fn names_brights(line: &str) -> bool {
    let line = line.to_ascii_lowercase().replace("highlight", "");
    let is_switch = line.contains("true") || line.contains("false");
    !is_switch && BRIGHT_WORDS.iter().any(|word| line.contains(word))
}

fn sets_background(line: &str) -> bool {
    let Some((key, value)) = line.split_once([':', '=', ' ', '\t']) else {
        return false;
    };
    let key = key.replace(['"', '\'', '-', '_'], "").to_ascii_lowercase();
    BACKGROUND_KEYS.contains(&key.as_str()) && count_colors(value) > 0
}

/// How many colors a line spells out, in hex or as three numbers.
fn count_colors(line: &str) -> usize {
    let words = line.split(|c: char| !c.is_ascii_alphanumeric() && c != '#');
    let hex = words.filter(|word| is_hex_color(word)).count();
    let lists = line.split(|c: char| !c.is_ascii_digit() && !", .%".contains(c));
    let triples = lists.filter(|list| is_triple(list)).count();
    hex + triples + line.matches("rgb:").count()
}

fn is_hex_color(word: &str) -> bool {
    let (digits, lengths): (_, &[usize]) = match word.strip_prefix('#') {
        Some(digits) => (digits, &[3, 6, 8, 12]),
        None => match word.strip_prefix("0x") {
            Some(digits) => (digits, &[6, 8]),
            None => (word, &[6]),
        },
    };
    lengths.contains(&digits.len()) && digits.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// A fourth number may be an opacity.
fn is_triple(list: &str) -> bool {
    let numbers = list.split([',', ' ', '%']);
    let count = numbers.filter(|part| part.parse::<f32>().is_ok()).count();
    (3..=4).contains(&count)
}

#[cfg(test)]
mod tests {
    use crate::color::formats::common::testing::import_one;
    use crate::color::formats::import;

    const ENDS: &str = "background = #101010\nforeground = #EEEEEE\n";

    #[test]
    fn a_palette_in_an_unknown_form_is_refused_with_what_was_seen() {
        for color in ["'#A0B0C0'", "a0b0c0", "0xA0B0C0", "[1, 2, 3]", "rgb:1/2/3"] {
            let text = ENDS.to_owned() + &format!("shade = {color}\n").repeat(8);
            assert_eq!(
                import(text.as_bytes(), "x").unwrap_err().to_string(),
                "its format is not known: it seems to hold 10 colors, and only background and \
                 foreground could be read"
            );
        }
    }

    #[test]
    fn a_second_row_is_missed_only_if_it_is_the_bright_one() {
        let with_row = |prefix: &str| {
            let pair = |name| format!("{name} = '#A00000'\n{prefix}{name} = '#B00000'\n");
            let text = format!("[colors]\n{}", super::ANSI_NAMES.map(pair).concat());
            import(text.as_bytes(), "x")
        };
        assert!(with_row("bright_").is_err());
        assert!(with_row("dim-").is_ok());
    }

    #[test]
    fn an_unread_background_is_not_replaced() {
        assert!(import(b"color1 #C00\nbg #FFFFFF", "x").is_err());
    }

    #[test]
    fn comments_and_a_few_extras_hide_nothing() {
        let text = ENDS.to_owned() + &"# palette = 1=#A0B0C0\n".repeat(16) + "split = #333333";
        assert_eq!(import_one(&text).hex("background"), "#101010");
    }

    #[test]
    fn a_palette_of_which_nothing_was_read_is_counted() {
        let text = format!("shades = \"{}\"", "#A0B0C0:".repeat(16));
        assert_eq!(
            import(text.as_bytes(), "x").unwrap_err().to_string(),
            "its format is not known: it seems to hold 16 colors, and none could be read"
        );
    }
}
