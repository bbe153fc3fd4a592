//! Makes text from a file fit to stand in a message.

/// How many characters of a text a message shows.
const LONGEST: usize = 80;

/// [`printable`], in double quotes.
pub fn quoted(text: &str) -> String {
    if is_plain(text) {
        return ["\"", text, "\""].concat();
    }
    ["\"", &printable(text), "\""].concat()
}

/// Whether [`printable`] would change nothing, as with nearly every name.
fn is_plain(text: &str) -> bool {
    text.len() <= LONGEST && is_printable_ascii(text)
}

pub fn is_printable_ascii(text: &str) -> bool {
    // Without an early exit, the compiler tests many bytes at once.
    let mut is_printable = true;
    for byte in text.bytes() {
        is_printable &= matches!(byte, b' '..=b'~');
    }
    is_printable
}

/// `text` cut short, with its control characters escaped so that no terminal obeys them, and with
/// the code of each character that would look like another or like none.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len().min(LONGEST));
    for (index, (at, character)) in text.char_indices().enumerate() {
        if index == LONGEST {
            shown.push('…');
            break;
        }
        if character.is_control() {
            shown.extend(character.escape_debug());
        } else if is_invisible(text, at) || passes_for_hyphen(text, at, character) {
            shown.push_str(&format!("<U+{:04X}>", u32::from(character)));
        } else {
            shown.push(character);
        }
    }
    shown
}

/// Whether the character at `at` shows as nothing, or as a plain space.
pub fn is_invisible(text: &str, at: usize) -> bool {
    match text[at..].chars().next() {
        // Emoji and some scripts are spelled with the joiners.
        Some('\u{200C}' | '\u{200D}') => {
            text[..at].chars().next_back().is_none_or(|c| c.is_ascii())
        }
        // The soft hyphen, marks of direction, spaces without width, and the BOM.
        Some(
            '\u{AD}'
            | '\u{61C}'
            | '\u{200B}'..='\u{200F}'
            | '\u{202A}'..='\u{202E}'
            | '\u{2060}'..='\u{2069}'
            | '\u{FEFF}',
        ) => true,
        // The ideographic space is plainly wider, and usual in Japanese names.
        Some('\u{3000}') | None => false,
        Some(other) => other.is_whitespace() && !other.is_ascii() && !other.is_control(),
    }
}

/// Whether a word processor or a web page puts `character` for `-`.
pub fn is_odd_dash(character: char) -> bool {
    matches!(
        character,
        '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{FE63}' | '\u{FF0D}'
    )
}

/// A dash before a space is punctuation.
fn passes_for_hyphen(text: &str, at: usize, character: char) -> bool {
    is_odd_dash(character) && !text[at + character.len_utf8()..].starts_with(' ')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_only_looks_right_gets_its_code() {
        assert_eq!(printable("na\u{200B}me"), "na<U+200B>me");
        assert_eq!(printable("semi–bold – A"), "semi<U+2013>bold – A");
    }

    #[test]
    fn control_characters_are_escaped_and_long_texts_cut() {
        assert_eq!(quoted("a\tb\u{1B}"), r#""a\tb\u{1b}""#);
        let longest = "é".repeat(LONGEST);
        assert_eq!(printable(&longest), longest);
        assert_eq!(printable(&format!("{longest}x")), format!("{longest}…"));
    }
}
