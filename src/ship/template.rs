//! Fills in the templates in `assets/export`.

/// Replaces each `@@KEY@@` with its value, or with nothing if it has none.
///
/// It makes one pass, so a value that looks like a key stays as it is.
pub fn fill(template: &str, values: &[(&str, &str)]) -> String {
    let mut filled = String::new();
    // Between the markers, text and keys take turns.
    let mut parts = template.split("@@");
    while let Some(text) = parts.next() {
        filled.push_str(text);
        if let Some(key) = parts.next()
            && let Some((_, value)) = values.iter().find(|(known, _)| *known == key)
        {
            filled.push_str(value);
        }
    }
    filled
}
