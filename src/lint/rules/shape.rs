//! The file's outline: an object with lists of objects.
//!
//! Terminal finds nothing in any other shape, and does not complain
//! (`SettingsLoader::_parseJson` and `_getJSONValue` in `CascadiaSettingsSerialization.cpp`).

use serde_json::json;

use crate::color::Slot;
use crate::json::{Edit, Kind, Node};
use crate::lint::check::Check;
use crate::lint::problem::{Certainty, Severity};
use crate::lint::quote::quoted;
use crate::lint::rule::{Needs, Rule, Topic};
use crate::lint::suggest::{Misspelling, known_keys, meant};
use crate::lint::unread::yields_nothing;
use crate::terminal::load::{Dropped, List, Loss};
use crate::terminal::{Fragment, Setting};

/// Hardly any JSON but a profile has these keys. It is otherwise with `name`.
const PROFILE_KEYS: [&str; 3] = ["guid", "updates", "commandline"];
/// How many of the ignored keys the message about an empty file names.
const MOST_KEYS_NAMED: usize = 8;

pub static MISSING_LIST: Rule = Rule {
    code: "missing-list",
    severity: Severity::Error,
    topic: Topic::Shape,
    needs: Needs::Tree,
    summary: "A scheme, profile or action stands alone, without the `schemes`, `profiles` or \
              `actions` list around it.",
    search: Some(bare_root),
};

/// The whole file is one item, or a list of them, as when it was copied out of `settings.json`.
fn bare_root(check: &mut Check<'_>) {
    let Some(list) = list_for_root(check.fragment) else {
        return;
    };
    let Some(root) = check.json.root() else {
        return;
    };
    let key = list.key();
    let article = if list == List::Actions { "an" } else { "a" };
    let message = format!(
        "Terminal finds nothing in this file: {article} {} must stand in a list, \
         as {{ \"{key}\": [ … ] }}.",
        list.noun()
    );
    // A lone `name` is also what package.json has.
    let may_be_other_json =
        list == List::Profiles && !root.is(Kind::List) && !has_any_key(root, &PROFILE_KEYS);
    // What follows the root may be further items, which would stay outside the list.
    let may_have_more_items = check.json.after_root().is_some();
    let certainty = Certainty::certain_if(!may_be_other_json && !may_have_more_items);
    let problem = check.report(&MISSING_LIST, root.head(), message);
    problem.offer(
        certainty,
        format!("Put it in \"{key}\""),
        root,
        move |root| put_under_key(root, key),
    );
}

fn put_under_key(root: Node<'_>, key: &str) -> Vec<Edit> {
    if root.is(Kind::List) {
        return vec![
            Edit::insert(root.span().start(), format!("{{ \"{key}\": ")),
            Edit::insert(root.span().end(), " }"),
        ];
    }
    vec![root.wrap(&format!("{{\n\t\"{key}\": ["), "\t]\n}", 2)]
}

pub fn not_a_list(check: &mut Check<'_>, loss: &Loss) {
    let node = check.node(loss.node);
    let effect = match loss.dropped {
        Dropped::Item(list) => format!("Terminal finds no {} here", list.key()),
        Dropped::File => check.consequence(loss),
    };
    let message = format!("{effect}: {} must be a list, in [ ].", quoted(&node.key()));
    let problem = check.report(&MISSING_LIST, node.head(), message);
    if node.is(Kind::Object) {
        let belongs_here = list_for(node).map(Dropped::Item) == Some(loss.dropped);
        let certainty = Certainty::certain_if(belongs_here);
        problem.offer(certainty, "Put it in a list", node, |node| {
            vec![node.wrap("[", "]", 1)]
        });
    }
}

/// The list that the root, or all of the root's items, belong in.
fn list_for_root(fragment: &Fragment) -> Option<List> {
    if !yields_nothing(fragment) {
        return None;
    }
    let root = fragment.json.root()?;
    if !root.is(Kind::List) {
        return list_for(root);
    }
    let mut items = root.children();
    let list = list_for(items.next()?)?;
    items
        .all(|item| list_for(item) == Some(list))
        .then_some(list)
}

/// Tells from an object's keys what kind of item it is.
///
/// Profiles come last, because schemes and actions have a `name` too.
fn list_for(object: Node<'_>) -> Option<List> {
    if has_any_key(object, &List::ALL.map(List::key)) {
        // It is a fragment itself, with a list's key in the wrong letter case.
        None
    } else if Slot::table().any(|slot| has_any_key(object, &[slot.key()])) {
        Some(List::Schemes)
    } else if has_any_key(object, &["command", "commands"]) {
        Some(List::Actions)
    } else if has_any_key(object, &["name"]) || has_any_key(object, &PROFILE_KEYS) {
        Some(List::Profiles)
    } else {
        None
    }
}

/// Letter case does not matter here: it is mended once the item is in its list.
fn has_any_key(object: Node<'_>, keys: &[&str]) -> bool {
    object.members().any(|member| {
        let own = member.key();
        keys.iter().any(|key| own.eq_ignore_ascii_case(key))
    })
}

pub static EMPTY_FRAGMENT: Rule = Rule {
    code: "empty-fragment",
    severity: Severity::Error,
    topic: Topic::Shape,
    needs: Needs::Text,
    summary: "Terminal finds no profile, scheme or action in the file.",
    search: Some(empty_fragment),
};

fn empty_fragment(check: &mut Check<'_>) {
    if !yields_nothing(check.fragment) || list_for_root(check.fragment).is_some() {
        return;
    }
    let misspellings = misspelled_lists(check.fragment);
    if misspellings.is_empty() {
        let message = format!(
            "Terminal finds nothing in this file: {}. \
             It must be an object with a \"profiles\", \"schemes\" or \"actions\" list.",
            why_empty(check.fragment)
        );
        check.report(&EMPTY_FRAGMENT, check.file_head(), message);
    }
    for misspelling in misspellings {
        let member = misspelling.member;
        let message = format!(
            "Terminal finds nothing in this file: it reads \"{}\", not {}.",
            misspelling.key,
            quoted(&member.key())
        );
        let problem = check.report(&EMPTY_FRAGMENT, member.head(), message);
        problem.offer_rename(misspelling.certainty, member, misspelling.key);
    }
}

/// Keys such as `Profiles`, and no more of them than there are lists.
fn misspelled_lists(fragment: &Fragment) -> Vec<Misspelling<'_>> {
    let misspellings = fragment.unread.iter().filter_map(|unread| {
        let member = fragment.json.node(unread.node);
        let (key, certainty) = meant(&member.key(), known_keys(unread.parent))?;
        if member.parent()?.get(key).is_some() {
            return None;
        }
        Some(Misspelling {
            member,
            key,
            certainty,
        })
    });
    misspellings.take(List::ALL.len()).collect()
}

fn why_empty(fragment: &Fragment) -> String {
    let Some(root) = fragment.json.root() else {
        return "it is empty".into();
    };
    if !root.is(Kind::Object) {
        return format!("its root is {}", root.kind().described());
    }
    if fragment.unread.is_empty() {
        return "it holds no profile, scheme or action".into();
    }
    let named = fragment.unread.iter().take(MOST_KEYS_NAMED);
    let keys: Vec<_> = named
        .map(|unread| quoted(&fragment.json.node(unread.node).key()))
        .collect();
    format!("it ignores {}", keys.join(", "))
}

pub static NOT_AN_OBJECT: Rule = Rule {
    code: "not-an-object",
    severity: Severity::Error,
    topic: Topic::Shape,
    needs: Needs::Tree,
    summary: "An item of a list, `font` or `unfocusedAppearance` is something other than an \
              object.",
    search: None,
};

pub fn not_an_object(check: &mut Check<'_>, loss: &Loss) {
    let node = check.node(loss.node);
    let key = node.key();
    let subject = if key.is_empty() {
        "it".into()
    } else {
        quoted(&key)
    };
    let face = if key == Setting::FONT {
        node.as_str()
    } else {
        None
    };
    let example = if face.is_some() {
        ", as { \"face\": … }"
    } else {
        ""
    };
    let message = format!(
        "{}: {subject} is {}. It must be an object{example}.",
        check.consequence(loss),
        node.kind().described()
    );
    let problem = check.report(&NOT_AN_OBJECT, node.span(), message);
    if let Some(face) = face {
        let font = json!({ "face": face });
        problem.offer_value(Certainty::Certain, "Make it the font's face", node, font);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::{Case, head_marked, scheme};

    #[test]
    fn a_bare_root_gets_its_list() {
        let scheme = scheme("Night");
        Case::file(&head_marked(&scheme))
            .fires(&MISSING_LIST, "a scheme must stand in a list")
            .fixes_to(&format!("{{\n  \"schemes\": [\n    {scheme}\n  ]\n}}"));
        Case::file(r#"«[»{"name": "A"}]"#)
            .fires(&MISSING_LIST, "a profile must stand in a list")
            .fixes_to(r#"{ "profiles": [{"name": "A"}] }"#);
        Case::file(r#"«{»"command": "find"}"#).fires(&MISSING_LIST, "an action must stand");
    }

    #[test]
    fn a_single_item_under_a_lists_key_gets_its_brackets() {
        Case::file(r#"{«"profiles"»: {"name": "A"}}"#)
            .fires(&MISSING_LIST, "no profiles here")
            .fixes_to("{\"profiles\": [\n  {\"name\": \"A\"}\n]}");
        Case::file(&format!(r#"{{«"schemes"»: {}}}"#, scheme("Night")))
            .fires(&MISSING_LIST, "no schemes here");
        Case::file(r#"{"profiles": {"list": [{"name": "A"}]}}"#).is_fine_by(&MISSING_LIST);
    }

    #[test]
    fn a_file_with_nothing_in_it_gets_one_error() {
        for (text, mention) in [
            ("«»", "it is empty"),
            ("«»// x", "it is empty"),
            ("«5»", "its root is a number"),
            (r#"«{»"profiles": []}"#, "it holds no profile"),
            (r#"«{»"themes": []}"#, r#"it ignores "themes""#),
        ] {
            Case::file(text).fires(&EMPTY_FRAGMENT, mention);
        }
        Case::list("schemes", &scheme("Night")).is_fine_by(&EMPTY_FRAGMENT);
    }

    #[test]
    fn a_misspelled_list_is_corrected() {
        Case::file(r#"{«"Profiles"»: [{}]}"#)
            .fires(&EMPTY_FRAGMENT, r#"it reads "profiles""#)
            .fixes_to(r#"{"profiles": [{}]}"#);
    }

    #[test]
    fn a_font_given_as_a_string_becomes_its_face() {
        Case::profile(r#""font": «"Consolas"»"#)
            .fires(&NOT_AN_OBJECT, r#""font" is a string"#)
            .fixes_to(r#""font": { "face": "Consolas" }"#);
        Case::profile(r#""font": null"#).is_fine_by(&NOT_AN_OBJECT);
    }

    #[test]
    fn an_item_must_be_an_object() {
        Case::list("profiles", r#"«"A"»"#).fires(&NOT_AN_OBJECT, "it is a string");
    }
}
