//! Typing arrives where it was meant to, and moves nothing else.

use egui::accesskit::Role;
use egui::{Event, Key, Modifiers};
use fragment_studio::ui::Command;

use super::driver::{ROOT, Window};
use crate::support::Sandbox;

fn with_profile(sandbox: &Sandbox) -> Window {
    let mut window = Window::new(sandbox);
    window.press("New profile").write("Quill");
    window
}

fn key_event(modifiers: Modifiers, key: Key) -> Event {
    Event::Key {
        key,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers,
    }
}

#[test]
fn the_palette_takes_a_command_however_its_keys_fall_into_frames() {
    let events = [
        key_event(Modifiers::COMMAND | Modifiers::SHIFT, Key::P),
        Event::Text("save".into()),
        Event::Text(" as".into()),
        key_event(Modifiers::NONE, Key::Enter),
    ];
    for per_frame in 1..=events.len() {
        let sandbox = Sandbox::new();
        let mut window = with_profile(&sandbox);
        for frame in events.chunks(per_frame) {
            window.harness.input_mut().events.extend_from_slice(frame);
            window.harness.step();
        }
        window.settle().shows("Save the files");
        assert_eq!(window.json()["profiles"][0]["name"], "Quill");
    }
}

#[test]
fn a_dialog_keeps_what_is_typed_in_its_first_frames() {
    let sandbox = Sandbox::new();
    let mut window = with_profile(&sandbox);
    // The second time, egui knows the dialog's size and shows it a frame sooner.
    for _ in 0..2 {
        window.app().send(Command::SaveAs);
        for letter in "abcdef".chars() {
            let typed = Event::Text(letter.into());
            window.harness.input_mut().events.push(typed);
            window.harness.step();
        }
        let folder = window.settle().find(Role::TextInput, "Folder").value();
        assert_eq!(folder.as_deref(), Some("abcdef"));
        window.key(Key::Escape);
    }
}

#[test]
fn an_enter_ahead_of_the_plan_saves_only_if_nothing_is_replaced() {
    for is_taken in [false, true] {
        let sandbox = Sandbox::new();
        let file = sandbox.path("out/quill.json");
        if is_taken {
            std::fs::create_dir(sandbox.path("out")).unwrap();
            std::fs::write(&file, "theirs").unwrap();
        }
        let mut window = with_profile(&sandbox);
        window
            .run(Command::SaveAs)
            .fill_path("Folder", &sandbox.path("out"));
        window.fill("File name", "quil");
        let events = [
            Event::Text("l".into()),
            key_event(Modifiers::NONE, Key::Enter),
        ];
        window.harness.input_mut().events.extend(events);
        window.harness.step();
        assert_eq!(window.settle().has("Replace and save"), is_taken);
        assert_eq!(
            std::fs::read_to_string(&file).unwrap() == "theirs",
            is_taken
        );
    }
}

#[test]
fn an_enter_soon_after_the_install_dialog_opens_installs_a_new_fragment() {
    for frames in 1..=5 {
        let sandbox = Sandbox::new();
        let mut window = with_profile(&sandbox);
        window.app().send(Command::Install);
        window.harness.run_steps(frames);
        window.key(Key::Enter);
        assert!(sandbox.path(ROOT).join("Quill").exists(), "after {frames}");
    }
}

#[test]
fn typing_goes_on_at_the_end_of_a_field_that_a_fix_made_longer() {
    let sandbox = Sandbox::new();
    let mut window = with_profile(&sandbox);
    window.key(Key::Tab).write(r"C:\Program Files\a.exe");
    window.keys(Modifiers::COMMAND, Key::Period).key(Key::Enter);
    let profile = &window.write(" -i").json()["profiles"][0];
    assert_eq!(profile["commandline"], r#""C:\Program Files\a.exe" -i"#);
}

#[test]
fn a_new_actions_id_follows_its_name_until_it_is_typed_or_installed() {
    let sandbox = Sandbox::new();
    let mut window = with_profile(&sandbox);
    let id = |window: &Window, index: usize| window.json()["actions"][index]["id"].clone();
    window.run(Command::AddAction).write("Say hi");
    assert_eq!(id(&window, 0), "Quill.SayHi");
    window
        .press("Install…")
        .press("Install")
        .fill("Name", "Greet");
    assert_eq!(id(&window, 0), "Quill.SayHi");

    window.run(Command::AddAction).write("Say hi!");
    assert_eq!(id(&window, 1), "Quill.SayHi2");
    window.fill("ID", "Mine").fill("Name", "Other");
    assert_eq!(id(&window, 1), "Mine");
}

#[test]
fn a_half_typed_key_does_not_rename_a_new_app() {
    let sandbox = Sandbox::new();
    let mut window = with_profile(&sandbox);
    window
        .run(Command::FocusJson)
        .keys(Modifiers::COMMAND, Key::Home);
    window.key(Key::End).key(Key::Enter).write("\"sch");
    assert_eq!(window.document().app(), "Quill");
}

#[test]
fn a_right_click_pastes_over_a_number() {
    let sandbox = Sandbox::new();
    let mut window = with_profile(&sandbox);
    window.find(Role::SpinButton, "Font size").click_secondary();
    window.settle().click(Role::ListBoxOption, "Paste");
    window.paste("15").key(Key::Enter);
    assert_eq!(window.json()["profiles"][0]["font"]["size"], 15);
}

#[test]
fn enter_in_an_exports_folder_leads_to_its_button() {
    let sandbox = Sandbox::new();
    let mut window = with_profile(&sandbox);
    window.select("Export").press("NSIS");
    window.fill_path("Export folder", &sandbox.path("out"));
    assert_eq!(window.key(Key::Enter).focused(), "Export the files");
    assert!(!sandbox.path("out").exists());
    window.key(Key::Enter);
    assert!(sandbox.path("out").exists());
}

#[test]
fn the_merge_preview_takes_the_focus_on_its_chosen_moment() {
    let sandbox = Sandbox::new();
    let mut window = with_profile(&sandbox);
    window.keys(Modifiers::COMMAND, Key::M);
    assert_eq!(window.focused(), "Installed");
}

#[test]
fn a_note_on_what_is_not_drawn_leaves_the_json_in_place() {
    let sandbox = Sandbox::new();
    let mut window = with_profile(&sandbox);
    let place = |window: &Window| {
        window
            .find(Role::MultilineTextInput, "JSON text")
            .rect()
            .min
    };
    let before = place(&window);
    window
        .fill("Font", "No Such Face")
        .shows("Not drawn: the font No Such Face");
    assert_eq!(place(&window), before);
}

#[test]
fn an_unset_field_does_not_take_the_last_fields_problems_for_its_own() {
    let sandbox = Sandbox::new();
    let mut window = with_profile(&sandbox);
    window.key(Key::Tab).write(r"C:\Program Files\a.exe");
    window.keys(Modifiers::COMMAND, Key::Period);
    assert!(!window.has("Nothing to fix here"));
    window.key(Key::Escape).click(Role::TextInput, "Font");
    window.keys(Modifiers::COMMAND, Key::Period);
    window.shows("Nothing to fix here");
}
