//! What a new author meets in the first minute.

use egui::Key;
use fragment_studio::Guid;
use fragment_studio::ui::Command;
use serde_json::json;

use super::driver::{ROOT, Window};
use crate::support::Sandbox;

const PROGRAM: &[u8] = include_bytes!("../../quill.exe");

#[test]
fn the_app_is_named_after_the_first_profile_until_it_is_installed() {
    let sandbox = Sandbox::new();
    let mut window = Window::new(&sandbox);
    window.press("New profile").write("Quill: DB");
    window.press("Install…").press("Install");
    assert_eq!(sandbox.list(&format!("{ROOT}/Quill_ DB")).len(), 1);
    let profile = &window.fill("Name", "Other").json()["profiles"][0];
    let guid = Guid::for_fragment("Quill_ DB", "Quill: DB");
    assert_eq!(profile["guid"], json!(guid));
    assert_eq!(profile["startingDirectory"], "%USERPROFILE%");
    assert_eq!(window.document().app(), "Quill_ DB");
}

#[test]
fn no_new_document_starts_with_an_error() {
    for card in [
        "New profile",
        "New scheme",
        "WSL template",
        "Import schemes",
    ] {
        let sandbox = Sandbox::new();
        let mut window = Window::new(&sandbox);
        let findings = window.press(card).workspace().analysis().findings();
        assert!(findings.summary().starts_with("0 errors"), "{card}");
    }
}

#[test]
fn renaming_an_installed_app_moves_all_of_its_folder_but_never_into_another() {
    let sandbox = Sandbox::new();
    sandbox.write(
        &format!("{ROOT}/Old/a.json"),
        r#"{"profiles": [{"name": "A"}]}"#,
    );
    sandbox.write(&format!("{ROOT}/Old/notes/todo.txt"), "mine");
    sandbox.write(&format!("{ROOT}/Taken/b.json"), "{}");
    let mut window = Window::open(&sandbox, &format!("{ROOT}/Old"));
    window.fill("Name", "Edited").run(Command::RenameApp);
    window.shows("keep the old name").write("Taken");
    window.shows("name is taken").fill("New app name", "New");
    window.press("Rename and save");

    assert!(!sandbox.path(&format!("{ROOT}/Old")).exists());
    assert!(
        sandbox
            .text(&format!("{ROOT}/New/a.json"))
            .contains("Edited")
    );
    assert_eq!(sandbox.text(&format!("{ROOT}/New/notes/todo.txt")), "mine");
    assert_eq!(window.document().app(), "New");
    assert!(!window.document().is_dirty());
}

#[test]
fn an_app_name_that_was_typed_stays() {
    let sandbox = Sandbox::new();
    let mut window = Window::new(&sandbox);
    window.press("New profile").fill("App name", "Quill");
    window.fill("Name", "Quill Shell");
    assert_eq!(window.document().app(), "Quill");
}

#[test]
fn saving_and_installing_ask_for_a_name_in_place_of_the_placeholder() {
    for (command, then) in [
        (Command::Save, "Save as"),
        (Command::Install, "Install the"),
    ] {
        let sandbox = Sandbox::new();
        let mut window = Window::new(&sandbox);
        window.press("New profile").run(command);
        window.shows("What is your app called?").write("Quill");
        assert_eq!(window.key(Key::Enter).shows(then).document().app(), "Quill");
    }
}

#[test]
fn a_dropped_program_gets_a_profile_with_its_name_and_icon() {
    let sandbox = Sandbox::new();
    let program = sandbox.write("My Apps/Quill/quill.exe", PROGRAM);
    let mut window = Window::new(&sandbox);
    let profiles = &window.drop_file(program.clone()).json()["profiles"];
    assert_eq!(profiles.as_array().unwrap().len(), 1);
    assert_eq!(profiles[0]["name"], "Quill Shell");
    let commandline = profiles[0]["commandline"].as_str().unwrap();
    assert_eq!(commandline.replace('/', "\\"), r#""${app.dir}\quill.exe""#);

    window.press("Install…").press("Install");
    let installed = sandbox.list(&format!("{ROOT}/Quill Shell"));
    assert_eq!(installed, ["quill-shell.json", "quill.png"]);

    let before = window.text().to_owned();
    window.run(Command::AddProgram).pick(&program);
    assert_eq!(window.json()["profiles"][1]["name"], "Quill Shell 2");
    assert_eq!(window.run(Command::Undo).text(), before);
}

#[test]
fn a_file_that_only_has_a_programs_name_is_refused() {
    let sandbox = Sandbox::new();
    Window::new(&sandbox)
        .drop_file(sandbox.write("a.exe", "text"))
        .shows("not a Windows program");
}
