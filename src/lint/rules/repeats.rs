//! One setting under two keys, or under its former one.

use super::keys::{Why, move_into_font, unread};
use crate::json::{Edit, Kind, Node};
use crate::lint::problem::{Certainty, Rule, Severity, quoted};
use crate::terminal::{Field, Layer, Setting, catalog};

pub static SHADOWED_KEY: Rule = Rule {
    code: "shadowed-key",
    severity: Severity::Warning,
    summary: "An older key has no effect beside its successor. Any `font` silences `fontFace`, `fontSize` and `fontWeight`.",
    check: |check| {
        for (member, _, why) in unread(check) {
            let Why::Silenced(setting) = why else {
                continue;
            };
            let (key, inner) = (member.key(), setting.place().1);
            let problem = check.report(
                member.head(),
                format!("Terminal ignores \"{key}\" once there is a \"font\". Set \"{inner}\" inside \"font\"."),
            );
            if member
                .parent()
                .and_then(|profile| profile.get_path(&[Setting::FONT, inner]))
                .is_none()
            {
                problem.offer(
                    Certainty::Guess,
                    "Move it into \"font\"",
                    member,
                    |member| move_into_font(member, setting),
                );
            }
            problem.offer_removal(member);
        }
        for field in older_fields(check.fragment.stubs.iter().map(|stub| &*stub.layer), true) {
            let member = check.node(field.node);
            let message = format!(
                "Terminal ignores \"{}\": \"{}\" is set too, and wins. Remove one.",
                member.key(),
                field.setting.key
            );
            check.report(member.head(), message).offer_removal(member);
        }
    },
};

pub static DUPLICATE_KEY: Rule = Rule {
    code: "duplicate-key",
    severity: Severity::Warning,
    summary: "An object has a key twice. Only the last counts.",
    check: |check| {
        let json = check.json;
        for (earlier, later) in json
            .nodes()
            .filter(|node| node.is(Kind::Object))
            .flat_map(|object| object.overridden_members())
        {
            let line = json.line(later.head().start());
            let message = format!(
                "Terminal ignores this {}: the key comes again on line {line}, and the last one wins. Keep one.",
                quoted(&earlier.key())
            );
            check.report(earlier.head(), message).offer_removal(earlier);
        }
    },
};

pub static OLDER_KEY: Rule = Rule {
    code: "older-key",
    severity: Severity::Hint,
    summary: "The key still works but has a newer name.",
    check: |check| {
        let fields = older_fields(check.fragment.stubs.iter().map(|stub| &*stub.layer), false);
        for field in fields
            .filter(|field| field.setting.since <= check.fragment.version)
            .collect::<Vec<_>>()
        {
            let (member, setting) = (check.node(field.node), field.setting);
            let problem = check.report(
                member.head(),
                format!(
                    "\"{}\" still works, but is an older key for \"{}\".",
                    member.key(),
                    setting.key
                ),
            );
            let Some(value) = field.value.as_ref().map(|value| value.to_json()) else {
                continue;
            };
            problem.offer(
                Certainty::Guess,
                "Use the current key",
                member,
                move |member| match setting.place().0 {
                    Some(_) => gather_font(member),
                    None => vec![member.rename(setting.key), member.replace(&value)],
                },
            );
        }
    },
};

fn older_fields<'a>(
    layers: impl Iterator<Item = &'a Layer>,
    shadowed: bool,
) -> impl Iterator<Item = &'a Field> {
    layers.flat_map(move |layer| {
        let is_shadowed = |field: &Field| {
            layer
                .field(field.setting, field.focus)
                .is_some_and(|winner| !winner.is_older)
        };
        layer
            .fields
            .iter()
            .filter(move |field| field.is_older && is_shadowed(field) == shadowed)
    })
}

/// Moves all the older font keys at once, since a `font` object would silence those left behind.
fn gather_font(member: Node<'_>) -> Vec<Edit> {
    let (mut font, mut edits) = (serde_json::Map::new(), Vec::new());
    for sibling in member
        .parent()
        .into_iter()
        .flat_map(|profile| profile.members())
    {
        let key = catalog::find(None, &sibling.key())
            .filter(|key| key.setting.place().0 == Some(Setting::FONT));
        if let (Some(key), Ok(value)) = (key, serde_json::from_str(sibling.source())) {
            font.insert(key.setting.place().1.into(), value);
            edits.extend(if sibling == member {
                Vec::new()
            } else {
                sibling.remove()
            });
        }
    }
    edits.extend([member.rename(Setting::FONT), member.replace(&font.into())]);
    edits
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::Case;

    #[test]
    fn older_keys_beside_their_successors() {
        Case::profile(r#""font": {"face": "Consolas"}, "fontSize": 9"#)
            .fires(&SHADOWED_KEY, "fontSize")
            .guesses(r#""font": {"face": "Consolas", "size": 9}"#);
        Case::profile(r#""acrylicOpacity": 0.5, "opacity": 80"#)
            .fires(&SHADOWED_KEY, "acrylicOpacity")
            .guesses(r#""opacity": 80"#);
        Case::profile(r#""fontSize": 9, "acrylicOpacity": 0.5"#).is_fine_by(&SHADOWED_KEY);
    }

    #[test]
    fn the_earlier_of_two_equal_keys_is_marked() {
        Case::profile("\n\"hidden\": 1,\n\"hidden\": true")
            .fires(&DUPLICATE_KEY, "line 3")
            .guesses("\n\"hidden\": true");
        Case::list("profiles", r#"{"name": "A"}, {"name": "B"}"#).is_fine_by(&DUPLICATE_KEY);
    }

    #[test]
    fn older_keys_are_brought_up_to_date() {
        Case::profile(r#""acrylicOpacity": 0.5"#)
            .fires(&OLDER_KEY, "opacity")
            .guesses(r#""opacity": 50"#);
        Case::profile(r#""fontSize": 9"#)
            .fires(&OLDER_KEY, "font.size")
            .guesses(r#""font": { "size": 9 }"#);
        Case::profile(r#""experimental.rightClickContextMenu": true"#)
            .version("1.22")
            .is_fine_by(&OLDER_KEY);
    }
}
