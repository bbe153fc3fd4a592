//! Makes text from a file fit to stand in a message.

/// How many characters of a text a message shows.
const LONGEST: usize = 80;

/// [`printable`], in double quotes.
pub fn quoted(text: &str) -> String {
    ["\"", &printable(text), "\""].concat()
}

/// `text` cut short, and with its control characters escaped so that no terminal obeys them.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len().min(LONGEST));
    for (index, character) in text.chars().enumerate() {
        if index == LONGEST {
            shown.push('…');
            break;
        }
        if character.is_control() {
            shown.extend(character.escape_debug());
        } else {
            shown.push(character);
        }
    }
    shown
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_escaped_and_long_texts_cut() {
        assert_eq!(quoted("a\tb\u{1B}"), r#""a\tb\u{1b}""#);
        let longest = "é".repeat(LONGEST);
        assert_eq!(printable(&longest), longest);
        assert_eq!(printable(&format!("{longest}x")), format!("{longest}…"));
    }
}
