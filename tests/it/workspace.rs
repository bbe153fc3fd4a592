//! The document, without the window.

use fragment_studio::internal::{
    Destination, Edit, Gesture, Item, List, NewMedia, Outside, Workspace,
};
use fragment_studio::{Guid, Version};
use serde_json::json;

use crate::support::{EXAMPLE, ICON, Sandbox};

fn open(sandbox: &Sandbox, path: &str) -> Workspace {
    Workspace::open(&sandbox.path(path), None, Version::default()).unwrap()
}

/// Returns what the user is told first.
fn save(workspace: &mut Workspace, destination: Option<Destination>) -> Vec<String> {
    let save = workspace.saver(destination)().unwrap();
    save.plan.carry_out().unwrap();
    let notes = save.plan.notes.clone();
    assert!(notes.is_empty() || !save.is_routine);
    workspace.note_saved(save);
    notes
}

fn set(workspace: &mut Workspace, item: Item, key: &str, value: &str) {
    let edits = workspace.node(item).unwrap().set(&[key], &json!(value));
    workspace.edit(item.file, &edits, Some(Gesture(1)));
}

fn item(list: List, index: usize) -> Item {
    Item {
        list,
        file: 0,
        index,
    }
}

fn guid(workspace: &Workspace, item: Item) -> Option<Guid> {
    workspace.fragment(0).stubs[item.index].written_guid()
}

#[test]
fn a_new_guid_follows_the_name_and_the_app_until_it_is_saved() {
    let sandbox = Sandbox::with_example();
    let mut workspace = open(&sandbox, "Acme/acme.json");
    let new = workspace.add_profile(0).unwrap();
    set(&mut workspace, new, "name", "Acme Shell");
    assert_eq!(
        guid(&workspace, new),
        Some(Guid::for_fragment("Acme", "New profile")),
        "that name's GUID is taken"
    );
    set(&mut workspace, new, "name", "Acme Shell 2");
    workspace.set_app("Other", None);
    assert_eq!(
        guid(&workspace, new),
        Some(Guid::for_fragment("Other", "Acme Shell 2"))
    );
    assert_eq!(
        guid(&workspace, item(List::Profiles, 0)),
        Some(Guid::for_fragment("Acme", "Acme Shell"))
    );

    save(&mut workspace, None);
    set(&mut workspace, new, "name", "Renamed");
    assert_eq!(
        guid(&workspace, new),
        Some(Guid::for_fragment("Other", "Acme Shell 2"))
    );
}

#[test]
fn renaming_a_scheme_takes_its_users_along_in_every_file_and_is_one_step() {
    let sandbox = Sandbox::with_example();
    sandbox.write(
        "Acme/more.json",
        r#"{"actions": [{"id": "x", "command": {"action": "setColorScheme", "colorScheme": "Harbor Night"}}]}"#,
    );
    let mut workspace = open(&sandbox, "Acme");
    workspace.rename_scheme(item(List::Schemes, 0), "Dusk", None);
    assert_eq!(
        workspace.fragment(0).json.text(),
        EXAMPLE.replace("Harbor Night", "Dusk")
    );
    assert!(workspace.fragment(1).json.text().contains("Dusk"));
    workspace.undo();
    assert!(!workspace.is_dirty());
}

#[test]
fn copies_have_their_own_identity_and_items_move_with_their_comments() {
    let mut workspace = Workspace::new(
        "Acme",
        &EXAMPLE.replace("acme.png", "🚀"),
        Version::default(),
    );
    for list in List::ALL {
        assert_eq!(workspace.duplicate(item(list, 0)), Some(item(list, 1)));
    }
    assert_eq!(workspace.findings().total(), 0);
    assert_eq!(
        workspace.shift(item(List::Profiles, 1), true, None),
        Some(item(List::Profiles, 2))
    );
    let names: Vec<_> = workspace
        .fragment(0)
        .stubs
        .iter()
        .map(|stub| stub.name().unwrap())
        .collect();
    assert_eq!(names, ["Acme Shell", "Acme Admin", "Acme Shell copy"]);
    assert_eq!(
        workspace
            .fragment(0)
            .json
            .text()
            .matches("// The everyday shell")
            .count(),
        2
    );
}

#[test]
fn added_media_gets_a_free_name_and_is_written_only_if_used() {
    let sandbox = Sandbox::with_example();
    let mut workspace = open(&sandbox, "Acme");
    let mut add = |name: &str, bytes: &[u8]| {
        workspace
            .add_media(NewMedia {
                name: name.into(),
                bytes: bytes.into(),
            })
            .to_string()
    };
    assert_eq!(
        [
            add("acme.png", ICON),
            add("ACME.png", b"other"),
            add("unused.png", b"x")
        ],
        ["acme.png", "ACME-2.png", "unused.png"]
    );
    set(
        &mut workspace,
        item(List::Profiles, 0),
        "icon",
        "ACME-2.png",
    );
    save(&mut workspace, None);
    assert_eq!(
        sandbox.list("Acme"),
        ["ACME-2.png", "acme.json", "acme.png"]
    );

    save(
        &mut workspace,
        Some(Destination {
            folder: sandbox.path("copy"),
            file_name: Some("b.json".into()),
        }),
    );
    assert_eq!(sandbox.list("copy"), ["ACME-2.png", "acme.png", "b.json"]);
    assert!(!workspace.is_dirty() && workspace.app() == "Acme");
}

#[test]
fn a_conversion_and_an_outside_change_are_said_before_they_are_saved() {
    let sandbox = Sandbox::new();
    sandbox.write("A/a.json", b"{\"profiles\": [{\"name\": \"Caf\xE9\"}]}");
    let mut workspace = open(&sandbox, "A");
    assert_eq!(
        save(&mut workspace, None),
        ["a.json is converted from windows-1252 to UTF-8."]
    );
    assert!(sandbox.text("A/a.json").contains("Café") && !workspace.is_dirty());
    assert!(workspace.inspector()().is_none());

    sandbox.write("A/a.json", "{} // theirs");
    assert!(matches!(workspace.inspector()(), Some(Outside::Changed(_))));
    assert!(save(&mut workspace, None)[0].contains("not made here"));

    sandbox.write("B/b.json", ["{\"é\": \"é".as_bytes(), b"\xFF\"}"].concat());
    assert!(save(&mut open(&sandbox, "B"), None)[0].contains("mean nothing"));
}

#[test]
fn a_deleted_folder_is_survived() {
    let sandbox = Sandbox::with_example();
    let mut workspace = open(&sandbox, "Acme");
    workspace.edit(0, &[Edit::insert(0, "// mine\n")], None);
    std::fs::rename(sandbox.path("Acme"), sandbox.path("Moved")).unwrap();
    assert!(matches!(workspace.inspector()(), Some(Outside::Gone)));
    workspace.note_gone();
    save(&mut workspace, None);
    assert_eq!(
        sandbox.text("Acme/acme.json"),
        format!("// mine\n{EXAMPLE}")
    );
}
