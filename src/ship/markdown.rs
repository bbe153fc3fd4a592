//! Text for the READMEs that exports write.

/// `text` as one line of Markdown that shows just that text.
pub fn escape(text: &str) -> String {
    const MARKUP: &str = r"\`*_[]<>#!|&$~";

    let mut escaped = String::new();
    for c in text.chars() {
        if MARKUP.contains(c) {
            escaped.push('\\');
        }
        escaped.push(if c.is_control() { ' ' } else { c });
    }
    escaped
}
