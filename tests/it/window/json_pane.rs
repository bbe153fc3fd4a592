//! The JSON pane as an editor.

use egui::accesskit::Role;
use egui::{Event, Key, Modifiers};
use fragment_studio::ui::Command;
use serde_json::json;

use super::driver::Window;
use crate::support::Sandbox;

const CTRL: Modifiers = Modifiers::COMMAND;
const TWO_PROFILES: &str = "{\"profiles\": [\n{\"name\": \"A\"},\n{\"name\": \"B\"}\n]}";

fn in_json(sandbox: &Sandbox, text: &str) -> Window {
    sandbox.write("Acme/a.json", text);
    let mut window = Window::open(sandbox, "Acme");
    window.run(Command::FocusJson).keys(CTRL, Key::Home);
    window
}

#[test]
fn a_fragment_is_written_with_completion_alone() {
    let sandbox = Sandbox::new();
    sandbox.write("Acme/logo.png", "");
    let mut window = in_json(&sandbox, "{\"profiles\": [{\"name\": \"A\"}]}");
    window.keys(CTRL, Key::A).key(Key::Delete);
    window
        .write("{")
        .key(Key::Enter)
        .write("pro")
        .key(Key::Enter);
    window.key(Key::Enter).write("Mine").key(Key::ArrowDown);
    window.key(Key::End).write(",").key(Key::Enter);
    window
        .write("\"cursorsh")
        .key(Key::Tab)
        .write("vi")
        .key(Key::Enter);
    // The comma before it is added.
    window.key(Key::Enter).write("icon").key(Key::Enter);
    window.click(Role::ListBoxOption, "logo.png");
    let profile = json!({
        "name": "Mine",
        "startingDirectory": "%USERPROFILE%",
        "cursorShape": "vintage",
        "icon": "logo.png",
    });
    assert_eq!(window.json(), json!({ "profiles": [profile] }));
    assert_eq!(window.focused(), "JSON text");
}

#[test]
fn the_editors_keys_win_until_escape_and_tab_leave_it() {
    let sandbox = Sandbox::new();
    let mut window = in_json(&sandbox, TWO_PROFILES);
    window
        .keys(CTRL, Key::G)
        .write("3")
        .key(Key::Enter)
        .shows("Ln 3, Col 1");
    window.key(Key::Tab).keys(Modifiers::ALT, Key::ArrowUp);
    assert_eq!(
        window.text(),
        "{\"profiles\": [\n  {\"name\": \"B\"}\n{\"name\": \"A\"},\n]}"
    );
    window.keys(CTRL | Modifiers::SHIFT, Key::K);
    window.keys(Modifiers::ALT | Modifiers::SHIFT, Key::F);
    let formatted = "{\n  \"profiles\": [\n    { \"name\": \"A\" },\n  ]\n}\n";
    assert_eq!(window.text(), formatted);
    assert_ne!(window.key(Key::Escape).key(Key::Tab).focused(), "JSON text");
    assert_eq!(window.text(), formatted);
}

#[test]
fn all_matches_are_replaced_as_one_step() {
    let sandbox = Sandbox::new();
    let mut window = in_json(&sandbox, TWO_PROFILES);
    window.keys(CTRL, Key::H).write("NAME").shows("1 of 2");
    window.key(Key::Enter).shows("2 of 2");
    window
        .key(Key::Tab)
        .write("tabTitle")
        .keys(CTRL, Key::Enter);
    assert_eq!(window.text(), TWO_PROFILES.replace("name", "tabTitle"));
    assert_eq!(window.key(Key::Escape).focused(), "JSON text");
    assert_eq!(window.run(Command::Undo).text(), TWO_PROFILES);
}

#[test]
fn one_key_fills_the_window_and_gives_it_back() {
    let sandbox = Sandbox::new();
    let mut window = in_json(&sandbox, TWO_PROFILES);
    let width = |window: &Window| {
        window
            .find(Role::MultilineTextInput, "JSON text")
            .rect()
            .width()
    };
    let usual = width(&window);
    let beside_terminal = width(window.key(Key::F11).shows("Tab: A"));
    let alone = width(window.run(Command::TerminalBesideJson));
    assert!(usual < beside_terminal && beside_terminal < alone);
    assert_eq!(width(window.key(Key::F11)), usual);
    assert_eq!(window.focused(), "JSON text");
}

#[test]
fn a_right_click_cuts_the_selection_and_keeps_the_keyboard_in_the_text() {
    let sandbox = Sandbox::new();
    let mut window = in_json(&sandbox, TWO_PROFILES);
    window.keys(CTRL, Key::A);
    window
        .find(Role::MultilineTextInput, "JSON text")
        .click_secondary();
    window.settle().click(Role::ListBoxOption, "Cut");
    assert_eq!(window.text(), "");
    assert_eq!(window.paste(TWO_PROFILES).text(), TWO_PROFILES);
}

#[test]
fn keys_that_come_in_one_frame_reach_what_the_first_of_them_opens() {
    let sandbox = Sandbox::new();
    let mut window = in_json(&sandbox, TWO_PROFILES);
    let press = |modifiers, key| Event::Key {
        key,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers,
    };
    let enter = press(Modifiers::NONE, Key::Enter);
    let events = [press(CTRL, Key::G), Event::Text("3:2".into()), enter];
    window.harness.input_mut().events.extend(events);
    window.harness.step();
    window.harness.step();
    let tab = press(Modifiers::NONE, Key::Tab);
    window.harness.input_mut().events.push(tab);
    assert_eq!(window.settle().shows("Ln 3, Col 4").focused(), "JSON text");
}

#[test]
fn the_problems_of_a_large_file_catch_up_with_its_text() {
    let sandbox = Sandbox::new();
    let padding = "\n".repeat(300_000);
    let mut window = in_json(&sandbox, &format!("{TWO_PROFILES}{padding}"));
    window.key(Key::ArrowRight).write("?");
    window.wait_for(|window| window.has("1 error"));
    window.key(Key::Backspace);
    window.wait_for(|window| window.has("0 errors"));
}

#[test]
fn typing_deleting_and_pasting_are_undone_one_by_one() {
    let sandbox = Sandbox::new();
    let mut window = in_json(&sandbox, TWO_PROFILES);
    window.write("12").key(Key::Delete).key(Key::Backspace);
    window.write("34").paste("56").write("78");
    for start in ["1345678\"", "13456\"", "134\"", "1\"", "12{\""] {
        assert!(window.text().starts_with(start), "{}", window.text());
        window.run(Command::Undo);
    }
    assert_eq!(window.text(), TWO_PROFILES);
}
