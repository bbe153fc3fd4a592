//! One setting under two keys, or under its former one.

use crate::json::{Edit, Kind, Node};
use crate::lint::check::Check;
use crate::lint::edits::{is_font_setting, move_into_font};
use crate::lint::problem::{Certainty, Severity};
use crate::lint::quote::quoted;
use crate::lint::rule::{Needs, Rule, Topic};
use crate::lint::unread::{Reason, is_note};
use crate::terminal::{Field, Layer, Setting, Value, catalog};

pub static SHADOWED_KEY: Rule = Rule {
    code: "shadowed-key",
    severity: Severity::Warning,
    topic: Topic::RepeatedKeys,
    needs: Needs::Tree,
    summary: "An older key has no effect beside its successor. Any `font` silences `fontFace`, \
              `fontSize` and `fontWeight`.",
    search: Some(shadowed_key),
};

fn shadowed_key(check: &mut Check<'_>) {
    for unread in check.unread_keys().iter() {
        if let Reason::Silenced(setting) = unread.reason {
            report_silenced(check, unread.member, setting);
        }
    }
    for stub in &check.fragment.stubs {
        for field in &stub.layer.fields {
            if field.is_older && has_successor(&stub.layer, field) {
                report_shadowed(check, field);
            }
        }
    }
}

/// Terminal reads the older font keys only in a profile without `font`
/// (`FontConfig::LayerJson` in `FontConfig.cpp`).
fn report_silenced(check: &mut Check<'_>, member: Node<'_>, setting: &'static Setting) {
    let (_, inner_key) = setting.place();
    let message = format!(
        "Terminal ignores \"{}\" once there is a \"font\". Set \"{inner_key}\" inside \"font\".",
        member.key()
    );
    let problem = check.report(&SHADOWED_KEY, member.head(), message);
    let profile = member.parent().unwrap_or(member);
    if profile.get_path(&[Setting::FONT, inner_key]).is_none() {
        problem.offer(
            Certainty::Guess,
            "Move it into \"font\"",
            member,
            |member| move_into_font(member, setting),
        );
    }
    problem.offer_removal(member);
}

fn report_shadowed(check: &mut Check<'_>, field: &Field) {
    let member = check.node(field.node);
    let message = format!(
        "Terminal ignores \"{}\": \"{}\" is set too, and wins. Remove one.",
        member.key(),
        field.setting.key
    );
    let problem = check.report(&SHADOWED_KEY, member.head(), message);
    problem.offer_removal(member);
}

/// Whether the layer also has the field's setting under its current key.
fn has_successor(layer: &Layer, field: &Field) -> bool {
    let counting = layer.field(field.setting, field.focus);
    counting.is_some_and(|counting| !counting.is_older)
}

pub static DUPLICATE_KEY: Rule = Rule {
    code: "duplicate-key",
    severity: Severity::Warning,
    topic: Topic::RepeatedKeys,
    needs: Needs::Tree,
    summary: "An object has a key twice. Only the last counts.",
    search: Some(duplicate_key),
};

fn duplicate_key(check: &mut Check<'_>) {
    for object in check.json.nodes().filter(|node| node.is(Kind::Object)) {
        for (earlier, later) in object.overridden_members() {
            if is_note(&earlier.key()) {
                continue;
            }
            let message = format!(
                "Terminal ignores this {}: the key comes again on line {}, and the last one wins. \
                 Keep one.",
                quoted(&earlier.key()),
                check.json.line(later.head().start())
            );
            let problem = check.report(&DUPLICATE_KEY, earlier.head(), message);
            problem.offer_removal(earlier);
        }
    }
}

pub static OLDER_KEY: Rule = Rule {
    code: "older-key",
    severity: Severity::Hint,
    topic: Topic::RepeatedKeys,
    needs: Needs::Tree,
    summary: "The key still works but has a newer name.",
    search: Some(older_key),
};

fn older_key(check: &mut Check<'_>) {
    for stub in &check.fragment.stubs {
        for field in stub.layer.fields.iter().filter(|field| field.is_older) {
            let knows_current_key = field.setting.since <= check.fragment.version;
            if knows_current_key && !has_successor(&stub.layer, field) {
                report_older(check, field);
            }
        }
    }
}

fn report_older(check: &mut Check<'_>, field: &Field) {
    const TITLE: &str = "Use the current key";
    let member = check.node(field.node);
    let setting = field.setting;
    let message = format!(
        "\"{}\" still works, but is an older key for \"{}\".",
        member.key(),
        setting.key
    );
    let problem = check.report(&OLDER_KEY, member.head(), message);
    // This is on the current key's scale: an `acrylicOpacity` of 0.5 is an `opacity` of 50.
    let Some(value) = field.value.as_ref().map(Value::to_json) else {
        return;
    };
    if is_font_setting(setting) {
        problem.offer(Certainty::Guess, TITLE, member, gather_font);
    } else {
        problem.offer(Certainty::Guess, TITLE, member, move |member| {
            vec![member.rename(setting.key), member.replace(&value)]
        });
    }
}

/// Turns `member` into a `font` object with all the older font keys of its profile.
///
/// They have to move at once, since the object would silence those left behind.
fn gather_font(member: Node<'_>) -> Vec<Edit> {
    let Some(profile) = member.parent() else {
        return Vec::new();
    };
    let mut font = serde_json::Map::new();
    let mut edits = Vec::new();
    for sibling in profile.members() {
        if let Some(known) = catalog::find(None, &sibling.key())
            && is_font_setting(known.setting)
            && let Ok(value) = serde_json::from_str(sibling.source())
        {
            let (_, inner_key) = known.setting.place();
            font.insert(inner_key.into(), value);
            if sibling != member {
                edits.extend(sibling.remove());
            }
        }
    }
    edits.push(member.rename(Setting::FONT));
    edits.push(member.replace(&font.into()));
    edits
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::Case;

    #[test]
    fn older_keys_beside_their_successors() {
        Case::profile(r#""font": {"face": "Consolas"}, «"fontSize"»: 9"#)
            .fires(&SHADOWED_KEY, r#"Set "size" inside "font""#)
            .guesses(r#""font": {"face": "Consolas", "size": 9}"#);
        Case::profile(r#"«"acrylicOpacity"»: 0.5, "opacity": 80"#)
            .fires(&SHADOWED_KEY, r#""opacity" is set too"#)
            .guesses(r#""opacity": 80"#);
        Case::profile(r#""fontSize": 9, "acrylicOpacity": 0.5"#).is_fine_by(&SHADOWED_KEY);
    }

    #[test]
    fn the_earlier_of_two_equal_keys_is_marked() {
        Case::profile("\n«\"hidden\"»: 1,\n\"hidden\": true")
            .fires(&DUPLICATE_KEY, "line 3")
            .guesses("\n\"hidden\": true");
        Case::list("profiles", r#"{"name": "A"}, {"name": "B"}"#).is_fine_by(&DUPLICATE_KEY);
    }

    #[test]
    fn older_keys_are_brought_up_to_date() {
        Case::profile(r#"«"acrylicOpacity"»: 0.5"#)
            .fires(&OLDER_KEY, r#"for "opacity""#)
            .guesses(r#""opacity": 50"#);
        Case::profile(r#"«"fontSize"»: 9"#)
            .fires(&OLDER_KEY, r#"for "font.size""#)
            .guesses(r#""font": { "size": 9 }"#);
    }

    #[test]
    fn a_key_is_not_older_in_a_version_that_knows_no_other() {
        Case::profile(r#""experimental.rightClickContextMenu": true"#)
            .version("1.22")
            .is_fine_by(&OLDER_KEY);
    }

    #[test]
    fn notes_and_wsls_keys_are_no_problem_however_often_they_come() {
        let text = r##"{"$comment": "", "profiles": [{
            "//": "one", "//": "two", "_comment": "", "#icon": "", "Comment2": "",
            "name": "A", "wsl.distribution-type": "modern", "font": {"// why": ""}
        }]}"##;
        for problem in Case::file(text).problems() {
            assert_eq!(problem.severity, Severity::Hint, "{}", problem.message);
        }
    }
}
