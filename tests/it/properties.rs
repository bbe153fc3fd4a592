//! What holds for any edit.

use fragment_studio::internal::{
    Change, Edit, Gesture, Json, Kind, List, Node, Span, Workspace, apply,
};
use proptest::prelude::*;
use proptest::sample::Index;
use serde_json::{Value, json};

use crate::slips::mistyped;
use crate::support::{first_text, seeded, unsaved};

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

fn assert_value_reads_back(text: &str, place: Index, key: &str, value: Value) {
    let json = Json::read(text);
    let objects: Vec<_> = json.nodes().filter(|node| node.is(Kind::Object)).collect();
    let object = *place.get(&objects);
    let edited = Json::read(apply(text, &object.set(&[key], &value)));

    let mut expected = value_of(json.root().unwrap());
    expected.pointer_mut(&pointer(object)).unwrap()[key] = value;
    assert_eq!(edited.faults(), []);
    assert_eq!(value_of(edited.root().unwrap()), expected);
    let touched = object.get(key).unwrap_or(object).span();
    assert!(edited.text().starts_with(&text[..touched.start()]));
    assert!(edited.text().ends_with(&text[touched.end()..]));
    if object.get(key).is_none() {
        assert_eq!(comments(&edited), comments(&json));
    }
}

fn assert_removal_leaves_the_rest(text: &str, place: Index) {
    let json = Json::read(text);
    let nodes: Vec<_> = json.nodes().collect();
    let node = *place.get(&nodes);
    let Some(parent) = node.parent() else { return };
    let edited = Json::read(apply(text, &node.remove()));

    let mut expected = value_of(json.root().unwrap());
    let holder = expected.pointer_mut(&pointer(parent)).unwrap();
    if let Value::Array(items) = holder {
        items.remove(parent.children().position(|child| child == node).unwrap());
    } else {
        holder.as_object_mut().unwrap().remove(&*node.key());
    }
    assert_eq!(edited.faults(), [], "{}", edited.text());
    assert_eq!(value_of(edited.root().unwrap()), expected);
    let removed_comments = json.comments_in(node.whole()).len();
    assert_eq!(
        comments(&edited).len(),
        comments(&json).len() - removed_comments
    );
}

/// Replaces a few bytes anywhere in a text.
#[derive(Clone, Debug)]
struct Keystroke {
    place: Index,
    length: usize,
    text: String,
    gesture: Option<u64>,
}

fn keystrokes() -> impl Strategy<Value = Vec<Keystroke>> {
    let parts = (
        any::<Index>(),
        0..9_usize,
        ".{0,3}",
        prop::option::of(0..2_u64),
    );
    let keystroke = parts.prop_map(|(place, length, text, gesture)| Keystroke {
        place,
        length,
        text,
        gesture,
    });
    prop::collection::vec(keystroke, 1..8)
}

fn press(workspace: &mut Workspace, keystroke: Keystroke) {
    let file = &workspace.document().files()[0];
    let text = file.text();
    let start = text.floor_char_boundary(keystroke.place.index(text.len() + 1));
    let end = text.ceil_char_boundary(start + keystroke.length);
    let change = Change::edit(
        file,
        vec![Edit::replace(Span::new(start, end), keystroke.text)],
    );
    workspace
        .apply(change.during(keystroke.gesture.map(Gesture)))
        .unwrap();
}

fn assert_undo_and_redo_restore(text: &str, keystrokes: Vec<Keystroke>) {
    let mut workspace = unsaved(text);
    let state = |workspace: &Workspace| {
        let items = List::ALL
            .into_iter()
            .flat_map(|list| workspace.document().items(list));
        let ids: Vec<_> = items.map(|item| item.id).collect();
        (first_text(workspace).to_owned(), ids)
    };
    let opened = state(&workspace);
    for keystroke in keystrokes {
        press(&mut workspace, keystroke);
    }
    workspace.fix_all().unwrap();
    let edited = state(&workspace);
    while workspace.document().can_undo() {
        workspace.undo();
    }
    assert_eq!(state(&workspace), opened);
    while workspace.document().can_redo() {
        workspace.redo();
    }
    assert_eq!(state(&workspace), edited);
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_value_reads_back_as_set_and_the_text_around_it_stays(
        text in sound(),
        place: Index,
        key in "name|size|[a-z\"\\\\]",
        value in any_value(),
    ) {
        assert_value_reads_back(&text, place, &key, value);
    }

    #[test]
    fn removing_anything_leaves_the_rest_and_its_comments(text in sound(), place: Index) {
        assert_removal_leaves_the_rest(&text, place);
    }

    #[test]
    fn undo_and_redo_restore_the_bytes_and_the_ids(text in mistyped(2), typed in keystrokes()) {
        assert_undo_and_redo_restore(&text, typed);
    }
}
