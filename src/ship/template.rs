/// Replaces each `@@KEY@@` in one pass, so that a value is never taken for a key.
pub fn fill(template: &str, values: &[(&str, &str)]) -> String {
    let value_of = |key: &str| {
        values
            .iter()
            .find(|(known, _)| *known == key)
            .map_or("", |&(_, value)| value)
    };
    template
        .split("@@")
        .enumerate()
        .map(|(index, part)| if index % 2 == 0 { part } else { value_of(part) })
        .collect()
}
