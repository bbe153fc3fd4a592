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

/// Keeps the lines of `template` whose conditions hold, given the `facts` that are true.
///
/// A block is `@@if fact@@` or `@@if !fact@@`, perhaps `@@else@@`, and `@@end@@`, each on a line
/// of its own. Blocks nest.
pub fn select(template: &str, facts: &[&str]) -> String {
    let mut selected = String::new();
    // For each open block, whether its condition holds.
    let mut open: Vec<bool> = Vec::new();
    for line in template.lines() {
        if let Some(condition) = line.strip_prefix("@@if ") {
            let condition = condition.trim_end_matches('@');
            open.push(match condition.strip_prefix('!') {
                Some(fact) => !facts.contains(&fact),
                None => facts.contains(&condition),
            });
        } else if line == "@@else@@"
            && let Some(holds) = open.last_mut()
        {
            *holds = !*holds;
        } else if line == "@@end@@" {
            open.pop();
        } else if !open.contains(&false) {
            selected.push_str(line);
            selected.push('\n');
        }
    }
    selected
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_nest() {
        let template = "a\n@@if x@@\nb\n@@if !y@@\nc\n@@end@@\n@@else@@\nd\n@@end@@\ne\n";
        assert_eq!(select(template, &["x"]), "a\nb\nc\ne\n");
        assert_eq!(select(template, &["x", "y"]), "a\nb\ne\n");
        assert_eq!(select(template, &[]), "a\nd\ne\n");
    }
}
