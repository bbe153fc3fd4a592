//! A document's settings, and the `fragment.toml` that remembers them.

use std::sync::Arc;

use fragment_studio::Version;
use fragment_studio::internal::{
    Change, Destination, Journal, OutsideChange, ProjectChange, Recoverable, SaveKind, Workspace,
};

use crate::support::{Sandbox, sync, unsaved};

const TEXT: &str = r#"{"profiles": [{"name": "Quill", "commandline": "q.exe", "myKey": 1}]}"#;

fn open(sandbox: &Sandbox, name: &str) -> Workspace {
    Workspace::open(&sandbox.path(name), None, Version::default()).unwrap()
}

fn with_settings(settings: &str) -> (Sandbox, Workspace) {
    let sandbox = Sandbox::new();
    sandbox.write("terminal/a.json", TEXT);
    sandbox.write("terminal/fragment.toml", settings);
    let workspace = open(&sandbox, "terminal");
    (sandbox, workspace)
}

fn save_as(workspace: &mut Workspace, sandbox: &Sandbox, folder: &str) {
    let kind = SaveKind::As(Destination {
        folder: sandbox.path(folder),
        file_name: Some("a.json".into()),
    });
    let save = workspace.save_request(kind).plan().unwrap();
    workspace.note_saved(Arc::new(save).carry_out().unwrap());
}

fn allow(workspace: &mut Workspace, code: &'static str) {
    let change = Change::Project(ProjectChange::Allow(code));
    workspace.apply(change).unwrap();
}

fn reports(workspace: &Workspace, code: &str) -> bool {
    let mut problems = workspace.analysis().findings().problems().iter();
    problems.any(|problem| problem.code == code)
}

#[test]
fn the_name_is_written_only_where_the_folder_cannot_say_it() {
    let sandbox = Sandbox::new();
    let mut workspace = unsaved(TEXT);
    workspace.apply(Change::SetApp("Quill DB".into())).unwrap();
    for folder in ["Quill DB", "terminal", "Fragments/Other"] {
        save_as(&mut workspace, &sandbox, folder);
        assert!(!workspace.document().is_dirty());
    }
    let files = [
        "Fragments/Other/a.json",
        "Quill DB/a.json",
        "terminal/a.json",
        "terminal/fragment.toml",
    ];
    assert_eq!(sandbox.list(""), files);
    assert_eq!(open(&sandbox, "terminal").document().app(), "Quill DB");
}

#[test]
fn a_setting_is_an_undo_step_and_a_line_in_the_plan() {
    let (sandbox, mut workspace) = with_settings("# Ours\napp = 'Quill DB' # really\n");
    allow(&mut workspace, "unknown-key");
    workspace.choose_version("1.22".parse().unwrap());
    workspace.undo();
    assert_eq!(workspace.document().version(), Version::default());
    assert!(workspace.has_work_to_lose() && !reports(&workspace, "unknown-key"));

    let request = workspace.save_request(SaveKind::InPlace);
    assert!(request.carry_out_if_routine().unwrap().is_none());
    workspace.save().unwrap();
    let expected = "# Ours\napp = 'Quill DB' # really\nallow = [\"unknown-key\"]\n";
    assert_eq!(sandbox.text("terminal/fragment.toml"), expected);
    assert!(!workspace.has_work_to_lose() && sync(&mut workspace).is_empty());
    workspace.undo();
    assert!(workspace.has_work_to_lose() && reports(&workspace, "unknown-key"));
}

#[test]
fn another_programs_settings_are_followed_and_outlive_undo() {
    let (sandbox, mut workspace) = with_settings("");
    allow(&mut workspace, "unknown-key");
    sandbox.write(
        "terminal/fragment.toml",
        "app = 'Quill'\nallow = ['no-guid']",
    );
    assert_eq!(sync(&mut workspace), [OutsideChange::Project]);
    assert_eq!(workspace.document().app(), "Quill");
    assert!(!reports(&workspace, "unknown-key") && !reports(&workspace, "no-guid"));
    workspace.undo();
    assert!(!workspace.document().is_dirty() && !reports(&workspace, "no-guid"));

    workspace.redo();
    sandbox.write("terminal/fragment.toml", "app = ");
    assert!(matches!(
        sync(&mut workspace)[..],
        [OutsideChange::FaultyProject(_)]
    ));
    workspace.save().unwrap();
    assert_eq!(sandbox.text("terminal/fragment.toml"), "app = ");
    assert!(workspace.has_work_to_lose());
}

#[test]
fn an_export_folder_stays_the_same_when_the_project_moves() {
    let (sandbox, mut workspace) = with_settings("[export.inno]\nout = '../installer'");
    save_as(&mut workspace, &sandbox, "deep/terminal");
    let expected = "[export.inno]\nout = \"../../installer\"\n";
    assert_eq!(sandbox.text("deep/terminal/fragment.toml"), expected);
}

#[test]
fn unsaved_settings_are_recovered() {
    let (sandbox, mut workspace) = with_settings("allow = ['no-guid']\n");
    allow(&mut workspace, "unknown-key");
    workspace.apply(Change::SetApp("Quill".into())).unwrap();
    let journal = Journal::start(&sandbox.path("own"));
    journal.keep(workspace.document(), workspace.storage().home());
    drop(journal);

    let work = Recoverable::find(&sandbox.path("own")).0.remove(0);
    Workspace::recovered(work.document, work.home)
        .save()
        .unwrap();
    let expected = "allow = ['no-guid', \"unknown-key\"]\napp = \"Quill\"\n";
    assert_eq!(sandbox.text("terminal/fragment.toml"), expected);
}
