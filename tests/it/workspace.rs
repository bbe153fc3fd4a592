//! The document and its storage, without the window.

use std::fs;
use std::sync::Arc;

use fragment_studio::internal::{
    Change, Created, Destination, Direction, Edit, File, Gesture, ItemId, List, LocalPath,
    NewMedia, OutsideChange, SaveKind, SyncState, Workspace, merge_both,
};
use fragment_studio::{Guid, Version};
use serde_json::json;

use crate::support::{EXAMPLE, ICON, Sandbox, first_text, sync, unsaved};

fn open(sandbox: &Sandbox, path: &str) -> Workspace {
    Workspace::open(&sandbox.path(path), None, Version::default()).unwrap()
}

/// Saves whatever that takes, and returns what the user is told first.
fn save_with(workspace: &mut Workspace, kind: SaveKind) -> Vec<String> {
    let save = workspace.save_request(kind).plan().unwrap();
    let notes = save.plan.notes.clone();
    workspace.note_saved(Arc::new(save).carry_out().unwrap());
    notes
}

fn save(workspace: &mut Workspace) -> Vec<String> {
    save_with(workspace, SaveKind::InPlace)
}

fn save_as(workspace: &mut Workspace, sandbox: &Sandbox, folder: &str) {
    let destination = Destination {
        folder: sandbox.path(folder),
        file_name: None,
    };
    save_with(workspace, SaveKind::As(destination));
}

/// Returns whether the save could happen without a question.
fn save_unasked(workspace: &mut Workspace) -> bool {
    let request = workspace.save_request(SaveKind::InPlace);
    let Some(saved) = request.carry_out_if_routine().unwrap() else {
        return false;
    };
    workspace.note_saved(saved);
    true
}

fn set(workspace: &mut Workspace, item: ItemId, key: &'static str, value: &str) {
    let change = Change::SetValue {
        item,
        path: vec![key],
        value: Some(json!(value)),
    };
    workspace.apply(change.during(Some(Gesture(1)))).unwrap();
}

fn create(workspace: &mut Workspace, change: Change) -> ItemId {
    match workspace.apply(change).unwrap()[..] {
        [Created::Item(item)] => item,
        ref created => panic!("{created:?} is not one item"),
    }
}

fn first(workspace: &Workspace, list: List) -> ItemId {
    workspace.document().items(list).next().unwrap().id
}

fn file(workspace: &Workspace, index: usize) -> &File {
    &workspace.document().files()[index]
}

fn guid(workspace: &Workspace, item: ItemId) -> Option<Guid> {
    workspace.document().item(item)?.as_stub()?.written_guid()
}

fn profile_named(name: &str) -> String {
    format!(r#"{{"profiles": [{{"name": "{name}"}}]}}"#)
}

/// `a.json` and `b.json` in `App/`, with the profiles A and B.
fn two_files() -> (Sandbox, Workspace) {
    let sandbox = Sandbox::new();
    sandbox.write("App/a.json", profile_named("A"));
    sandbox.write("App/b.json", profile_named("B"));
    let workspace = open(&sandbox, "App");
    (sandbox, workspace)
}

fn rename_first_profile(workspace: &mut Workspace, name: &str) {
    set(workspace, first(workspace, List::Profiles), "name", name);
}

fn remove_media(workspace: &mut Workspace, name: &str) {
    let change = Change::RemoveMedia {
        name: name.into(),
        file: Some(LocalPath::new(name)),
    };
    workspace.apply(change).unwrap();
}

#[test]
fn a_new_guid_follows_the_name_and_the_app_until_it_is_saved() {
    let sandbox = Sandbox::with_example();
    let mut workspace = open(&sandbox, "Acme/acme.json");
    let add = Change::AddProfile(file(&workspace, 0).id());
    let new = create(&mut workspace, add);
    let derived = |app, name| Some(Guid::for_fragment(app, name));

    set(&mut workspace, new, "name", "Acme Shell");
    assert_eq!(
        guid(&workspace, new),
        derived("Acme", "New profile"),
        "that name's GUID is taken"
    );
    set(&mut workspace, new, "name", "Acme Shell 2");
    workspace.apply(Change::SetApp("Other".into())).unwrap();
    assert_eq!(guid(&workspace, new), derived("Other", "Acme Shell 2"));
    let old = first(&workspace, List::Profiles);
    assert_eq!(guid(&workspace, old), derived("Acme", "Acme Shell"));

    save(&mut workspace);
    set(&mut workspace, new, "name", "Renamed");
    assert_eq!(guid(&workspace, new), derived("Other", "Acme Shell 2"));
}

#[test]
fn renaming_a_scheme_takes_its_users_along_in_every_file_and_is_one_step() {
    let sandbox = Sandbox::with_example();
    let command = json!({ "action": "setColorScheme", "colorScheme": "Harbor Night" });
    let more = json!({ "actions": [{ "id": "x", "command": command }] });
    sandbox.write("Acme/more.json", more.to_string());
    let mut workspace = open(&sandbox, "Acme");
    let rename = Change::RenameScheme {
        scheme: first(&workspace, List::Schemes),
        name: "Dusk".into(),
    };
    workspace.apply(rename).unwrap();
    assert_eq!(
        first_text(&workspace),
        EXAMPLE.replace("Harbor Night", "Dusk")
    );
    assert!(file(&workspace, 1).text().contains("Dusk"));
    workspace.undo();
    assert!(!workspace.document().is_dirty());
}

#[test]
fn copies_have_their_own_identity_and_items_move_with_their_comments() {
    let mut workspace = unsaved(&EXAMPLE.replace("acme.png", "🚀"));
    let mut duplicate = |list| {
        let change = Change::Duplicate(first(&workspace, list));
        let copy = create(&mut workspace, change);
        assert_eq!(workspace.document().item(copy).unwrap().index(), 1);
        copy
    };
    duplicate(List::Schemes);
    duplicate(List::Actions);
    let copy = duplicate(List::Profiles);
    assert_eq!(workspace.analysis().findings().total(), 0);

    workspace
        .apply(Change::Move(copy, Direction::Down))
        .unwrap();
    let document = workspace.document();
    assert_eq!(document.item(copy).unwrap().index(), 2);
    let names: Vec<_> = document.stubs().filter_map(|stub| stub.name()).collect();
    assert_eq!(names, ["Acme Shell", "Acme Admin", "Acme Shell copy"]);
    assert_eq!(
        first_text(&workspace)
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
        let media = NewMedia {
            name: name.into(),
            bytes: bytes.into(),
        };
        let (path, change) = media.place(workspace.document(), Some(&sandbox.path("Acme")));
        workspace.apply(Vec::from_iter(change)).unwrap();
        path.to_string()
    };
    assert_eq!(add("acme.png", ICON), "acme.png");
    assert_eq!(add("ACME.png", b"other"), "ACME-2.png");
    assert_eq!(add("unused.png", b"x"), "unused.png");
    let profile = first(&workspace, List::Profiles);
    set(&mut workspace, profile, "icon", "ACME-2.png");
    save(&mut workspace);
    assert_eq!(
        sandbox.list("Acme"),
        ["ACME-2.png", "acme.json", "acme.png"]
    );
    assert_eq!(workspace.analysis().findings().total(), 0);

    let destination = Destination {
        folder: sandbox.path("copy"),
        file_name: Some("b.json".into()),
    };
    save_with(&mut workspace, SaveKind::As(destination));
    assert_eq!(
        sandbox.list("copy"),
        ["ACME-2.png", "acme.png", "b.json", "fragment.toml"]
    );
    assert!(!workspace.document().is_dirty());
    assert_eq!(workspace.document().app(), "Acme");
}

#[test]
fn save_as_takes_along_what_is_named_in_the_fragments_folder() {
    let sandbox = Sandbox::new();
    let line = r"sh ${fragment.dir}/bin/a.sh ${fragment.dir}/a.json ${fragment.dir}/log.txt";
    let fragment = json!({"profiles": [{"name": "A", "commandline": line}]});
    sandbox.write("Acme/a.json", fragment.to_string());
    sandbox.write("Acme/bin/a.sh", "hello");
    sandbox.write("Acme/bin/other.sh", "");
    let mut workspace = open(&sandbox, "Acme");
    save_as(&mut workspace, &sandbox, "copy/Acme");
    assert_eq!(sandbox.list("copy/Acme"), ["a.json", "bin/a.sh"]);
    assert_eq!(sandbox.text("copy/Acme/bin/a.sh"), "hello");
}

#[test]
fn undo_brings_back_a_media_file_whose_removal_was_saved() {
    let sandbox = Sandbox::with_example();
    sandbox.write("Acme/unused.png", "unused");
    let mut workspace = open(&sandbox, "Acme");
    remove_media(&mut workspace, "unused.png");
    remove_media(&mut workspace, "acme.png");
    assert!(!save_unasked(&mut workspace), "a deletion is shown first");
    save(&mut workspace);
    assert_eq!(sandbox.list("Acme"), ["acme.json"]);

    workspace.undo();
    assert_eq!(first_text(&workspace), EXAMPLE);
    assert_eq!(
        workspace.analysis().findings().total(),
        0,
        "the icon is not missing"
    );
    workspace.undo();
    save(&mut workspace);
    assert_eq!(sandbox.read("Acme/acme.png"), ICON);
    assert_eq!(sandbox.text("Acme/unused.png"), "unused");
    assert!(!workspace.document().is_dirty());

    workspace.redo();
    save(&mut workspace);
    assert_eq!(sandbox.list("Acme"), ["acme.json", "acme.png"]);
}

#[test]
fn undo_brings_back_a_media_file_whose_name_was_used_again() {
    let sandbox = Sandbox::with_example();
    let mut workspace = open(&sandbox, "Acme");
    remove_media(&mut workspace, "acme.png");
    save(&mut workspace);
    let add_another = Change::AddMedia {
        path: LocalPath::new("acme.png"),
        bytes: b"another"[..].into(),
    };
    let name_it = Change::SetValue {
        item: first(&workspace, List::Profiles),
        path: vec!["icon"],
        value: Some(json!("acme.png")),
    };
    workspace.apply(vec![add_another, name_it]).unwrap();
    save(&mut workspace);
    assert_eq!(sandbox.text("Acme/acme.png"), "another");

    workspace.undo();
    workspace.undo();
    assert_eq!(save(&mut workspace), [""; 0]);
    assert_eq!(sandbox.read("Acme/acme.png"), ICON);
    assert!(!workspace.document().is_dirty());
}

#[test]
fn media_that_another_program_put_there_is_not_replaced_without_a_word() {
    let sandbox = Sandbox::with_example();
    let mut workspace = open(&sandbox, "Acme");
    remove_media(&mut workspace, "acme.png");
    save(&mut workspace);
    sandbox.write("Acme/acme.png", "theirs");
    workspace.undo();
    assert!(save(&mut workspace)[0].starts_with("acme.png on disk holds changes"));
}

#[test]
fn an_unedited_file_that_goes_and_comes_back_changed_is_no_conflict() {
    let sandbox = Sandbox::new();
    let path = sandbox.write("App/a.json", profile_named("A"));
    let mut workspace = open(&sandbox, "App");
    let a = file(&workspace, 0).id();
    fs::remove_file(path).unwrap();
    assert_eq!(sync(&mut workspace), [OutsideChange::Orphaned(a)]);
    assert_eq!(sync(&mut workspace), []);
    sandbox.write("App/a.json", profile_named("Other branch"));
    assert_eq!(sync(&mut workspace), [OutsideChange::Reloaded(a)]);
    assert!(!workspace.document().is_dirty());
}

#[test]
fn a_file_that_cannot_be_read_is_told_of_and_the_others_stay_in_step() {
    let (sandbox, mut workspace) = two_files();
    sandbox.write("App/a.json", profile_named("Theirs"));
    // Even root cannot read a file that is past the limit.
    let huge = fs::File::create(sandbox.path("App/b.json")).unwrap();
    huge.set_len(64 << 20).unwrap();
    let changes = sync(&mut workspace);
    assert!(matches!(&changes[1], OutsideChange::Unreadable(cause) if cause.contains("b.json")));
    assert_eq!(first_text(&workspace), profile_named("Theirs"));
    assert_eq!(file(&workspace, 1).text(), profile_named("B"));
}

#[test]
fn undo_brings_removed_media_along_to_the_folder_of_a_save_as() {
    let sandbox = Sandbox::with_example();
    let mut workspace = open(&sandbox, "Acme");
    remove_media(&mut workspace, "acme.png");
    save_as(&mut workspace, &sandbox, "copy");
    assert_eq!(sandbox.list("copy"), ["acme.json", "fragment.toml"]);
    assert_eq!(sandbox.read("Acme/acme.png"), ICON);

    workspace.undo();
    save(&mut workspace);
    assert_eq!(sandbox.read("copy/acme.png"), ICON);
}

#[test]
fn save_as_keeps_files_of_one_name_apart_and_keeps_undo() {
    let sandbox = Sandbox::new();
    sandbox.write("Acme/acme.json", profile_named("A"));
    sandbox.write("Acme/backup/acme.json", profile_named("Old"));
    let mut workspace = open(&sandbox, "Acme");
    rename_first_profile(&mut workspace, "Edited");
    save_as(&mut workspace, &sandbox, "Copy");
    assert_eq!(sandbox.text("Copy/acme.json"), profile_named("Edited"));
    assert_eq!(sandbox.text("Copy/backup/acme.json"), profile_named("Old"));

    assert_eq!(sync(&mut workspace), []);
    workspace.undo();
    assert_eq!(first_text(&workspace), profile_named("A"));
}

#[test]
fn an_edit_to_one_file_and_an_outside_change_to_another_are_both_kept_unasked() {
    for is_noticed_first in [true, false] {
        let (sandbox, mut workspace) = two_files();
        rename_first_profile(&mut workspace, "Mine");
        sandbox.write("App/b.json", profile_named("Theirs"));
        if is_noticed_first {
            let b = file(&workspace, 1).id();
            assert_eq!(sync(&mut workspace), [OutsideChange::Reloaded(b)]);
        }
        assert!(save_unasked(&mut workspace));
        assert_eq!(sandbox.text("App/a.json"), profile_named("Mine"));
        assert_eq!(sandbox.text("App/b.json"), profile_named("Theirs"));

        // Undo takes back the author's edit, not the other program's.
        sync(&mut workspace);
        workspace.undo();
        assert_eq!(first_text(&workspace), profile_named("A"));
        assert_eq!(file(&workspace, 1).text(), profile_named("Theirs"));
    }
}

#[test]
fn files_that_come_go_or_are_renamed_leave_the_edits_and_undo_alone() {
    let (sandbox, mut workspace) = two_files();
    let profile = first(&workspace, List::Profiles);
    rename_first_profile(&mut workspace, "Mine");
    fs::rename(sandbox.path("App/a.json"), sandbox.path("App/z.json")).unwrap();
    fs::remove_file(sandbox.path("App/b.json")).unwrap();
    sandbox.write("App/c.json", profile_named("C"));
    let expected = [
        OutsideChange::Renamed(profile.file),
        OutsideChange::Deleted(sandbox.path("App/b.json")),
        OutsideChange::Added(sandbox.path("App/c.json")),
    ];
    assert_eq!(sync(&mut workspace), expected);

    assert!(save_unasked(&mut workspace));
    assert_eq!(sandbox.list("App"), ["c.json", "z.json"]);
    assert_eq!(sandbox.text("App/z.json"), profile_named("Mine"));
    workspace.undo();
    assert_eq!(file(&workspace, 1).text(), profile_named("A"));
}

#[test]
fn only_a_file_that_both_changed_differently_is_a_conflict_and_it_is_told_once() {
    let (sandbox, mut workspace) = two_files();
    let state = |workspace: &Workspace| workspace.storage().sync_state(file(workspace, 0));
    let a = file(&workspace, 0).id();
    rename_first_profile(&mut workspace, "Same");
    assert_eq!(state(&workspace), SyncState::Mine);
    sandbox.write("App/a.json", profile_named("Same"));
    assert_eq!(sync(&mut workspace), []);
    assert_eq!(state(&workspace), SyncState::Clean);

    workspace.end_gesture();
    rename_first_profile(&mut workspace, "Mine");
    sandbox.write("App/a.json", profile_named("Theirs"));
    assert_eq!(sync(&mut workspace), [OutsideChange::Conflict(a)]);
    assert_eq!(sync(&mut workspace), []);
    assert_eq!(state(&workspace), SyncState::Both);
    assert!(!save_unasked(&mut workspace));
    workspace.undo();
    assert_eq!(
        sync(&mut workspace),
        [],
        "a reload would leave nothing to redo"
    );
    assert_eq!(state(&workspace), SyncState::Theirs);
    workspace.redo();

    workspace.take_theirs(a);
    assert_eq!(first_text(&workspace), profile_named("Theirs"));
    assert_eq!(state(&workspace), SyncState::Clean);
    workspace.undo();
    assert_eq!(first_text(&workspace), profile_named("Mine"));
    assert!(
        !save_unasked(&mut workspace),
        "the disk still has their change"
    );
}

#[test]
fn changes_to_different_lines_of_a_file_can_both_be_kept() {
    let sandbox = Sandbox::with_example();
    let mut workspace = open(&sandbox, "Acme");
    rename_first_profile(&mut workspace, "Mine");
    let merged_with = |workspace: &mut Workspace, theirs: &str| {
        sandbox.write("Acme/acme.json", theirs);
        sync(workspace);
        let mine = file(workspace, 0);
        let merged = merge_both(mine, workspace.storage().theirs(mine.id()).unwrap())?;
        Some((mine.id(), Change::replace(mine, Arc::new(merged))))
    };
    let same_line = EXAMPLE.replacen(r#""Acme Shell""#, r#""Theirs""#, 1);
    assert!(merged_with(&mut workspace, &same_line).is_none());

    let other_line = EXAMPLE.replace("Acme Admin", "Theirs");
    let (id, merge) = merged_with(&mut workspace, &other_line).unwrap();
    workspace.keep_both(id, merge).unwrap();
    assert!(save_unasked(&mut workspace));
    let both = other_line.replacen(r#""Acme Shell""#, r#""Mine""#, 1);
    assert_eq!(sandbox.text("Acme/acme.json"), both);
}

#[test]
fn a_look_at_the_disk_from_before_a_save_is_not_believed() {
    let (_sandbox, mut workspace) = two_files();
    let inspection = workspace.storage().inspection(workspace.document());
    let outdated = inspection.unwrap().run();
    rename_first_profile(&mut workspace, "Mine");
    save(&mut workspace);
    assert_eq!(workspace.sync(outdated), []);
    assert_eq!(first_text(&workspace), profile_named("Mine"));
}

#[test]
fn an_edit_that_is_made_during_a_save_stays_unsaved() {
    let (sandbox, mut workspace) = two_files();
    rename_first_profile(&mut workspace, "Early");
    let request = workspace.save_request(SaveKind::InPlace);
    rename_first_profile(&mut workspace, "Late");
    workspace.note_saved(request.carry_out_if_routine().unwrap().unwrap());
    assert_eq!(sandbox.text("App/a.json"), profile_named("Early"));
    assert_eq!(first_text(&workspace), profile_named("Late"));
    assert!(workspace.has_work_to_lose());
}

#[test]
fn a_conversion_and_an_outside_change_are_said_before_they_are_saved() {
    let sandbox = Sandbox::new();
    sandbox.write("A/a.json", b"{\"profiles\": [{\"name\": \"Caf\xE9\"}]}");
    let mut workspace = open(&sandbox, "A");
    assert!(!save_unasked(&mut workspace));
    let notes = save(&mut workspace).concat();
    assert!(notes.starts_with("a.json is converted from windows-1252 to UTF-8."));
    assert!(notes.contains("for the app \"A\""));
    assert!(sandbox.text("A/a.json").contains("Café"));
    assert!(!workspace.document().is_dirty());
    assert_eq!(sync(&mut workspace), []);

    rename_first_profile(&mut workspace, "Mine");
    sandbox.write("A/a.json", "{} // theirs");
    assert!(save(&mut workspace)[0].contains("not made here"));

    sandbox.write("B/b.json", ["{\"$é\": \"é".as_bytes(), b"\xFF\"}"].concat());
    assert!(save(&mut open(&sandbox, "B"))[0].contains("mean nothing"));
}

#[test]
fn a_deleted_folder_is_survived() {
    let sandbox = Sandbox::with_example();
    let mut workspace = open(&sandbox, "Acme");
    let id = file(&workspace, 0).id();
    let comment = Change::edit(file(&workspace, 0), vec![Edit::insert(0, "// mine\n")]);
    workspace.apply(comment).unwrap();
    fs::rename(sandbox.path("Acme"), sandbox.path("Moved")).unwrap();
    assert_eq!(sync(&mut workspace), [OutsideChange::Orphaned(id)]);
    save(&mut workspace);
    assert_eq!(
        sandbox.text("Acme/acme.json"),
        format!("// mine\n{EXAMPLE}")
    );
}
