//! Small pieces of English that messages share.

/// Such as "1 error" or "2 errors".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Such as "4.4:1". It rounds down, so that a ratio just short of a threshold never reads as meeting it.
pub fn ratio(contrast: f64) -> String {
    let tenths = (contrast * 10.0 + 1e-6) as u32;
    format!("{}.{}:1", tenths / 10, tenths % 10)
}

/// `name`, or else the first of "name 2", "name 3" and so on that is free.
pub fn free_name(name: &str, separator: &str, is_taken: impl Fn(&str) -> bool) -> String {
    (1..)
        .map(|number| numbered(name, separator, number))
        .find(|name| !is_taken(name))
        .unwrap_or_default()
}

/// `name` for the first, "name 2" for the second.
pub fn numbered(name: &str, separator: &str, number: usize) -> String {
    if number == 1 {
        name.into()
    } else {
        format!("{name}{separator}{number}")
    }
}

/// Such as "a, b and c". Past a handful, the rest are only counted.
pub fn listed(items: &[impl AsRef<str>]) -> String {
    const MOST: usize = 5;
    let mut shown: Vec<_> = items
        .iter()
        .take(MOST)
        .map(|item| item.as_ref().to_owned())
        .collect();
    shown.extend((items.len() > MOST).then(|| format!("{} more", items.len() - MOST)));
    match shown.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => shown.concat(),
    }
}

/// `text` as a sentence: with a capital and a full stop.
pub fn sentence(text: impl ToString) -> String {
    let text = text.to_string();
    let mut chars = text.chars();
    let capitalized: String = chars
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(chars)
        .collect();
    if capitalized.ends_with(['.', '?']) {
        capitalized
    } else {
        capitalized + "."
    }
}

pub fn file_size(bytes: u64) -> String {
    match bytes {
        0..1000 => counted(bytes as usize, "byte"),
        1000..1_000_000 => format!("{:.0} kB", bytes as f64 / 1e3),
        _ => format!("{:.1} MB", bytes as f64 / 1e6),
    }
}

/// "Top left" for `topLeft`.
pub fn from_camel_case(name: &str) -> String {
    let spaced = name
        .chars()
        .flat_map(|c| {
            [
                c.is_uppercase().then_some(' '),
                Some(if c == '-' {
                    ' '
                } else {
                    c.to_ascii_lowercase()
                }),
            ]
        })
        .flatten();
    spaced
        .enumerate()
        .map(|(index, c)| {
            if index == 0 {
                c.to_ascii_uppercase()
            } else {
                c
            }
        })
        .collect()
}

/// The end of a path, in about `most` characters.
pub fn path_tail(path: &std::path::Path, most: usize) -> String {
    let text = path.to_string_lossy();
    text.char_indices()
        .rev()
        .nth(most)
        .map_or(text.to_string(), |(at, _)| {
            format!("…{}", &text[text.ceil_char_boundary(at + 1)..])
        })
}

pub fn duration(duration: std::time::Duration) -> String {
    match duration.as_secs() as usize / 60 {
        minutes @ 0..120 => counted(minutes.max(1), "minute"),
        minutes @ 120..2880 => counted(minutes / 60, "hour"),
        minutes => counted(minutes / 1440, "day"),
    }
}
