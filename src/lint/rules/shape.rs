//! The file's outline: an object with lists of objects.

use serde_json::json;

use super::keys::known_keys;
use crate::color::Slot;
use crate::json::{Edit, FaultKind, Kind, Node};
use crate::lint::check::Check;
use crate::lint::problem::{Certainty, Rule, Severity, quoted};
use crate::lint::spelling::meant;
use crate::terminal::Fragment;
use crate::terminal::load::{Cause, Dropped, List};

pub static MISSING_LIST: Rule = Rule {
    code: "missing-list",
    severity: Severity::Error,
    summary: "A scheme, profile or action stands alone, without the `schemes`, `profiles` or `actions` list around it.",
    check: |check| {
        if let Some((root, list)) = check.root().zip(bare_items(check.fragment)) {
            report_bare_root(check, root, list);
        }
        for (loss, node) in check
            .losses()
            .filter(|(loss, _)| loss.cause == Cause::NotAList)
        {
            let Dropped::Item(list) = loss.dropped else {
                continue;
            };
            let message = format!(
                "Terminal finds no {} here: {} must be a list, in [ ].",
                list.key(),
                quoted(&node.key())
            );
            let problem = check.report(node.head(), message);
            if node.is(Kind::Object) {
                problem.offer(
                    Certainty::when(list_for(node) == Some(list)),
                    "Put it in a list",
                    node,
                    |node| vec![node.wrap("[", "]", 1)],
                );
            }
        }
    },
};

pub static EMPTY_FRAGMENT: Rule = Rule {
    code: "empty-fragment",
    severity: Severity::Error,
    summary: "Terminal finds no profile, scheme or action in the file.",
    check: |check| {
        if !finds_nothing(check.fragment) || bare_items(check.fragment).is_some() {
            return;
        }
        let unread: Vec<_> = check
            .fragment
            .unread
            .iter()
            .map(|unread| (check.node(unread.node), unread.parent))
            .collect();
        let slips = unread
            .iter()
            .filter_map(|&(node, parent)| Some((node, meant(&node.key(), known_keys(parent))?)));
        let slips: Vec<_> = slips
            .filter(|(node, (key, _))| node.parent().is_some_and(|it| it.get(key).is_none()))
            .take(3)
            .collect();
        for &(node, (key, certainty)) in &slips {
            let message = format!(
                "Terminal finds nothing in this file: it reads \"{key}\", not {}.",
                quoted(&node.key())
            );
            check
                .report(node.head(), message)
                .offer_rename(certainty, node, key);
        }
        let ignored: Vec<_> = unread
            .iter()
            .take(8)
            .map(|(node, _)| quoted(&node.key()))
            .collect();
        let cause = match check.root().map(Node::kind) {
            _ if !slips.is_empty() => return,
            None => "it is empty".into(),
            Some(Kind::Object) if ignored.is_empty() => {
                "it holds no profile, scheme or action".into()
            }
            Some(Kind::Object) => format!("it ignores {}", ignored.join(", ")),
            Some(other) => format!("its root is {}", other.described()),
        };
        let message = format!(
            "Terminal finds nothing in this file: {cause}. It must be an object with a \"profiles\", \"schemes\" or \"actions\" list."
        );
        check.report(check.file_head(), message);
    },
};

pub static NOT_AN_OBJECT: Rule = Rule {
    code: "not-an-object",
    severity: Severity::Error,
    summary: "An item of a list, `font` or `unfocusedAppearance` is something other than an object.",
    check: |check| {
        for (loss, node) in check
            .losses()
            .filter(|(loss, _)| loss.cause == Cause::NotAnObject)
        {
            let subject = if node.key().is_empty() {
                "it".into()
            } else {
                quoted(&node.key())
            };
            let face = node.as_str().filter(|_| node.key() == "font");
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
            let problem = check.report(node.span(), message);
            if let Some(face) = face {
                problem.offer_value(
                    Certainty::Certain,
                    "Make it the font's face",
                    node,
                    json!({ "face": face }),
                );
            }
        }
    },
};

/// Whether the file has no item and no loss to account for that. Its keys then need no warnings of their own.
pub(super) fn finds_nothing(fragment: &Fragment) -> bool {
    let is_garbage = fragment
        .json
        .faults()
        .iter()
        .any(|fault| fault.kind.derails() && fault.kind != FaultKind::NoValue);
    fragment.is_empty() && fragment.losses.is_empty() && !is_garbage
}

/// The list that the root, or the root's items, belong in.
fn bare_items(fragment: &Fragment) -> Option<List> {
    let root = fragment.json.root().filter(|_| finds_nothing(fragment))?;
    if root.is(Kind::List) {
        let list = list_for(root.children().next()?)?;
        root.children()
            .all(|item| list_for(item) == Some(list))
            .then_some(list)
    } else {
        list_for(root)
    }
}

fn list_for(item: Node<'_>) -> Option<List> {
    let has = |key: &str| {
        item.members()
            .any(|member| member.key().eq_ignore_ascii_case(key))
    };
    match () {
        () if List::ALL.iter().any(|list| has(list.key())) => None,
        () if Slot::table().any(|slot| has(slot.key())) => Some(List::Schemes),
        () if has("command") || has("commands") => Some(List::Actions),
        () => ["name", "guid", "updates", "commandline"]
            .into_iter()
            .any(has)
            .then_some(List::Profiles),
    }
}

fn report_bare_root(check: &mut Check<'_>, root: Node<'_>, list: List) {
    let key = list.key();
    let message = format!(
        "Terminal finds nothing in this file: a {} must stand in a list, as {{ \"{key}\": [ … ] }}.",
        list.noun()
    );
    // A lone `name` is also what package.json has, and what follows the root may be further items.
    let is_plainly_one = list != List::Profiles
        || root.is(Kind::List)
        || root.members().any(|member| {
            ["guid", "updates", "commandline"]
                .iter()
                .any(|key| member.key().eq_ignore_ascii_case(key))
        });
    let certainty = Certainty::when(is_plainly_one && check.json.after_root().is_none());
    check
        .report(root.head(), message.replace("a action", "an action"))
        .offer(
            certainty,
            format!("Put it in \"{key}\""),
            root,
            move |root| {
                let (opening, closing) = (format!("{{\n\t\"{key}\": ["), "\t]\n}");
                match root.kind() {
                    Kind::List => vec![
                        Edit::insert(root.span().start(), format!("{{ \"{key}\": ")),
                        Edit::insert(root.span().end(), " }"),
                    ],
                    _ => vec![root.wrap(&opening, closing, 2)],
                }
            },
        );
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::{Case, scheme};

    #[test]
    fn bare_items_get_their_list() {
        let scheme = scheme("Night");
        Case::file(&scheme)
            .fires(&MISSING_LIST, "schemes")
            .fixes_to(&format!("{{\n  \"schemes\": [\n    {scheme}\n  ]\n}}"));
        Case::file(r#"[{"name": "A"}]"#)
            .fires(&MISSING_LIST, "profiles")
            .fixes_to(r#"{ "profiles": [{"name": "A"}] }"#);
        Case::file(r#"{"profiles": {"name": "A"}}"#)
            .fires(&MISSING_LIST, "list")
            .fixes_to("{\"profiles\": [\n  {\"name\": \"A\"}\n]}");
        Case::file(&format!(r#"{{"schemes": {scheme}}}"#)).fires(&MISSING_LIST, "list");
        Case::file(r#"{"profiles": {"list": [{"name": "A"}]}}"#).is_fine_by(&MISSING_LIST);
    }

    #[test]
    fn a_file_with_nothing_in_it_gets_one_error() {
        for (text, mention) in [
            ("", "empty"),
            ("// x", "empty"),
            ("5", "a number"),
            (r#"{"profiles": []}"#, "no profile"),
            (r#"{"themes": []}"#, "themes"),
        ] {
            Case::file(text).fires(&EMPTY_FRAGMENT, mention);
        }
        Case::file(r#"{"Profiles": [{}]}"#)
            .fires(&EMPTY_FRAGMENT, "profiles")
            .fixes_to(r#"{"profiles": [{}]}"#);
        Case::list("schemes", &scheme("Night")).is_fine_by(&EMPTY_FRAGMENT);
    }

    #[test]
    fn a_font_given_as_a_string_becomes_its_face() {
        Case::profile(r#""font": "Consolas""#)
            .fires(&NOT_AN_OBJECT, "font")
            .fixes_to(r#""font": { "face": "Consolas" }"#);
        Case::list("profiles", "\"A\"").fires(&NOT_AN_OBJECT, "a string");
        Case::profile(r#""font": null"#).is_fine_by(&NOT_AN_OBJECT);
    }
}
