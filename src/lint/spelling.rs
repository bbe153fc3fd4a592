//! What a wrong word was meant to be.

use super::problem::Certainty;
use crate::json::Node;

/// No key or choice is longer, and comparing takes quadratic time.
const LONGEST: usize = 64;

/// The candidate that `word` is a slip for. It is certain if they differ only in letter case.
pub fn meant<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<(&'a str, Certainty)> {
    if word.len() > LONGEST {
        return None;
    }
    let word = word.to_lowercase();
    let allowed = (word.chars().count() / 4).min(3);
    let near = candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(word.len()) <= allowed + 1);
    let mut scored: Vec<_> = near
        .map(|candidate| {
            (
                strsim::osa_distance(&word, &candidate.to_lowercase()),
                candidate,
            )
        })
        .collect();
    scored.sort_unstable();
    scored.dedup();
    match *scored {
        [(0, only)] | [(0, only), (1.., _), ..] => Some((only, Certainty::Certain)),
        [(distance, nearest), ..] if distance <= allowed => Some((nearest, Certainty::Guess)),
        _ => None,
    }
}

/// The member of `object` whose key is a slip for `key`, which it lacks.
pub fn slip_for<'a>(
    object: Node<'a>,
    key: &str,
    is_known: impl Fn(&str) -> bool,
) -> Option<(Node<'a>, Certainty)> {
    let unknown = object
        .members()
        .take(LONGEST * 2)
        .filter(|member| !is_known(&member.key()));
    let slips = unknown.filter_map(|member| Some((member, meant(&member.key(), [key])?.1)));
    slips
        .max_by_key(|&(_, certainty)| certainty)
        .filter(|_| object.get(key).is_none())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_is_certain_a_typo_is_a_guess_and_another_word_is_neither() {
        let keys = ["commandline", "icon", "name"];
        assert_eq!(
            meant("commandLine", keys),
            Some(("commandline", Certainty::Certain))
        );
        assert_eq!(
            meant("comand_line", keys),
            Some(("commandline", Certainty::Guess))
        );
        assert_eq!(meant("nmae", keys), Some(("name", Certainty::Guess)));
        assert_eq!(meant("size", keys), None);
        assert_eq!(
            meant("NIGHT", ["Night", "night"]),
            Some(("Night", Certainty::Guess))
        );
    }
}
