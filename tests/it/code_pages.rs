//! No command and no save converts a file on a guess at its code page.

use fragment_studio::Version;
use fragment_studio::internal::{Change, Edit, SaveKind, Workspace};

use crate::support::Sandbox;

/// A profile named База, in windows-1251.
const RUSSIAN: &[u8] = b"{\"profiles\": [{\"name\": \"\xC1\xE0\xE7\xE0\"}]}";
const READING: &str = "\"База\" in windows-1251";

/// On Windows the system's own code page is certain, and that could be this one.
fn is_in_doubt(sandbox: &Sandbox) -> bool {
    !cfg!(windows) || sandbox.cli("check A").stdout.contains("--encoding")
}

#[test]
fn the_commands_show_the_readings_and_wait_for_a_label() {
    let sandbox = Sandbox::new();
    sandbox.write("A/a.json", RUSSIAN);
    sandbox.write("s.conf", b"## name: \xC1\xE0\xE7\xE0\ncolor1 #f00");
    sandbox.write("plain.conf", "color1 #f00");
    if is_in_doubt(&sandbox) {
        sandbox.cli("fix A").exits(0).notes(READING);
        for command in [
            "install A --root Fragments",
            "export nsis A --out out",
            "import plain.conf --into A/a.json",
        ] {
            sandbox.cli(command).exits(1).notes(READING);
        }
        sandbox.cli("import s.conf").exits(1).notes("--encoding");
        assert_eq!(sandbox.read("A/a.json"), RUSSIAN);
    }

    sandbox.cli("fix A --encoding klingon").exits(2);
    sandbox
        .cli("import s.conf --encoding cp1251")
        .exits(0)
        .prints("\"База\"");
    sandbox
        .cli("install A --root Fragments --encoding cp1251")
        .exits(0)
        .notes("for the app \"A\"");
    sandbox
        .cli("fix A --encoding cp1251")
        .exits(0)
        .notes("--app");
    assert!(sandbox.text("A/a.json").contains("База"));
    assert_eq!(sandbox.text("Fragments/A/a.json"), sandbox.text("A/a.json"));
}

#[test]
fn a_label_that_does_not_fit_the_bytes_changes_nothing() {
    let sandbox = Sandbox::new();
    let western = b"{\"profiles\": [{\"name\": \"Caf\xE9\"}]}";
    sandbox.write("A/a.json", western);
    sandbox
        .cli("fix A --encoding gbk")
        .exits(1)
        .notes("mean nothing in GBK");
    assert_eq!(sandbox.read("A/a.json"), western);
}

#[test]
fn a_save_waits_until_the_author_has_picked() {
    let sandbox = Sandbox::new();
    sandbox.write("A/a.json", RUSSIAN);
    if !is_in_doubt(&sandbox) {
        return;
    }
    let mut workspace = Workspace::open(&sandbox.path("A"), None, Version::default()).unwrap();
    let file = &workspace.document().files()[0];
    let comment = Change::edit(file, vec![Edit::insert(0, "// 🚀\n")]);
    workspace.apply(comment).unwrap();
    assert!(workspace.save_request(SaveKind::InPlace).plan().is_err());

    let analysis = workspace.analysis();
    let problems = analysis.findings().problems();
    let problem = problems
        .iter()
        .find(|problem| problem.code == "legacy-encoding")
        .unwrap();
    let fix = problem
        .fixes
        .iter()
        .find(|fix| fix.title.ends_with(READING));
    workspace
        .apply(analysis.fix(problem, fix.unwrap()))
        .unwrap();
    workspace.save().unwrap();
    let saved = sandbox.text("A/a.json");
    assert!(saved.starts_with("// 🚀\n") && saved.contains("База"));
}
