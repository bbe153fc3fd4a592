//! What holds for any edit.

use fragment_studio::Version;
use fragment_studio::internal::{Edit, Gesture, Json, Kind, Node, Span, Workspace, apply};
use proptest::prelude::*;
use proptest::sample::Index;
use serde_json::{Value, json};

use crate::slips::mistyped;
use crate::support::seeded;

fn value_of(node: Node<'_>) -> Value {
    match node.kind() {
        Kind::List => node.children().map(value_of).collect(),
        Kind::Object => node
            .members()
            .map(|member| (member.key(), value_of(member)))
            .collect(),
        Kind::String => node.as_str().into(),
        Kind::Number => node.as_f64().into(),
        _ => node.as_bool().into(),
    }
}

/// The JSON pointer to a node.
fn pointer(node: Node<'_>) -> String {
    let Some(parent) = node.parent() else {
        return String::new();
    };
    let index = || {
        parent
            .children()
            .position(|child| child == node)
            .unwrap()
            .to_string()
    };
    let step = if parent.is(Kind::List) {
        index()
    } else {
        node.key().replace('~', "~0").replace('/', "~1")
    };
    format!("{}/{step}", pointer(parent))
}

fn comments(json: &Json) -> Vec<&str> {
    let mut comments: Vec<_> = json
        .comments_in(json.root().unwrap().span())
        .iter()
        .map(|&span| json.slice(span))
        .collect();
    comments.sort_unstable();
    comments
}

/// Texts that Terminal accepts, in many layouts, with no key twice.
fn sound() -> impl Strategy<Value = String> {
    mistyped(2).prop_filter("sound", |text| {
        let json = Json::read(text.as_str());
        json.faults().is_empty()
            && json.root().unwrap().is(Kind::Object)
            && json
                .nodes()
                .all(|node| node.overridden_members().is_empty())
    })
}

fn any_value() -> impl Strategy<Value = Value> {
    let leaf = prop_oneof![
        any::<bool>().prop_map(Value::from),
        Just(json!(0.5)),
        any::<String>().prop_map(Value::from)
    ];
    leaf.prop_recursive(2, 6, 3, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..3).prop_map(Value::from),
            prop::collection::vec(("[a-c\"]", inner), 0..3).prop_map(Value::from_iter),
        ]
    })
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_value_reads_back_as_set_and_the_text_around_it_stays(text in sound(), place: Index, key in "name|size|[a-z\"\\\\]", value in any_value()) {
        let json = Json::read(text.as_str());
        let objects: Vec<_> = json.nodes().filter(|node| node.is(Kind::Object)).collect();
        let object = *place.get(&objects);
        let edited = Json::read(apply(&text, &object.set(&[&key], &value)));

        let mut expected = value_of(json.root().unwrap());
        expected.pointer_mut(&pointer(object)).unwrap()[&key] = value;
        prop_assert_eq!(edited.faults(), []);
        prop_assert_eq!(value_of(edited.root().unwrap()), expected);
        let touched = object.get(&key).unwrap_or(object).span();
        prop_assert!(edited.text().starts_with(&text[..touched.start()]) && edited.text().ends_with(&text[touched.end()..]));
        if object.get(&key).is_none() {
            prop_assert_eq!(comments(&edited), comments(&json));
        }
    }

    #[test]
    fn removing_anything_leaves_the_rest_and_its_comments(text in sound(), place: Index) {
        let json = Json::read(text.as_str());
        let nodes: Vec<_> = json.nodes().collect();
        let node = *place.get(&nodes);
        let Some(parent) = node.parent() else { return Ok(()) };
        let edited = Json::read(apply(&text, &node.remove()));

        let mut expected = value_of(json.root().unwrap());
        match expected.pointer_mut(&pointer(parent)).unwrap() {
            Value::Array(items) => _ = items.remove(parent.children().position(|child| child == node).unwrap()),
            object => _ = object.as_object_mut().unwrap().remove(&*node.key()),
        }
        prop_assert_eq!(edited.faults(), [], "{}", edited.text());
        prop_assert_eq!(value_of(edited.root().unwrap()), expected);
        prop_assert_eq!(comments(&edited).len(), comments(&json).len() - json.comments_in(node.whole()).len());
    }

    #[test]
    fn undo_restores_the_bytes_and_redo_the_edits(text in mistyped(2), edits in prop::collection::vec((any::<Index>(), 0..9_usize, ".{0,3}", 0..3_u64), 1..8)) {
        let mut workspace = Workspace::new("Acme", &text, Version::default());
        let current = |workspace: &Workspace| workspace.fragment(0).json.text().to_owned();
        for (place, length, new, gesture) in edits {
            let now = current(&workspace);
            let start = now.floor_char_boundary(place.index(now.len() + 1));
            let edit = Edit::replace(Span::new(start, now.ceil_char_boundary(start + length)), new);
            workspace.edit(0, &[edit], (gesture > 0).then_some(Gesture(gesture)));
        }
        workspace.fix_all();
        let edited = current(&workspace);
        while workspace.can_undo() {
            workspace.undo();
        }
        prop_assert_eq!(current(&workspace), text);
        while workspace.can_redo() {
            workspace.redo();
        }
        prop_assert_eq!(current(&workspace), edited);
    }
}
