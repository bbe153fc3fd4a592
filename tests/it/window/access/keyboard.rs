//! Where the keyboard goes, and what its keys do there.

use egui::accesskit::Role;
use egui::{Key, Modifiers};
use egui_kittest::kittest::NodeT;
use fragment_studio::ui::Command;
use serde_json::{Value, json};

use crate::support::Sandbox;
use crate::window::driver::{ROOT, Window};

const CTRL: Modifiers = Modifiers::COMMAND;

fn with_profile(sandbox: &Sandbox, profile: Value) -> Window {
    let fragment = json!({ "profiles": [profile] });
    sandbox.write("Acme/a.json", format!("{fragment:#}"));
    Window::open(sandbox, "Acme")
}

#[test]
fn a_first_profile_is_made_and_installed_by_keys_alone() {
    let sandbox = Sandbox::new();
    let mut window = Window::new(&sandbox);
    window.key(Key::Enter).write("Quill");
    window.key(Key::Tab).write("quill.exe");
    assert_eq!(window.keys(CTRL, Key::I).focused(), "Install");
    assert_eq!(window.key(Key::Enter).focused(), "Command line");
    assert_eq!(sandbox.list(&format!("{ROOT}/Quill")).len(), 1);
}

#[test]
fn typing_goes_on_after_escape_a_menu_a_dialog_and_a_button() {
    let sandbox = Sandbox::with_example();
    let mut window = Window::open(&sandbox, "Acme");
    window.fill("Name", "a").key(Key::Escape).write("b");
    window
        .keys(Modifiers::ALT, Key::V)
        .key(Key::Escape)
        .write("c");
    window
        .press("View")
        .click(Role::ListBoxOption, "Light theme")
        .write("d");
    window.run(Command::About).key(Key::Enter).write("e");
    window.press("Save").write("f");
    assert_eq!(window.json()["profiles"][0]["name"], "abcdef");
}

#[test]
fn the_palette_hands_the_focus_to_where_its_command_leads() {
    let sandbox = Sandbox::with_example();
    let mut window = Window::open(&sandbox, "Acme");
    for (command, control) in [
        (Command::FocusJson, "JSON text"),
        (Command::FocusForm, "Name"),
        (Command::GoToLine, "Line, or line:column"),
        (Command::FocusOutline, "Acme Shell"),
    ] {
        window.keys(CTRL, Key::P).paste(command.label());
        assert_eq!(window.key(Key::Enter).focused(), control);
    }
}

#[test]
fn enter_leaves_the_focus_in_a_number_box_and_in_a_dialog_that_cannot_go_on() {
    let sandbox = Sandbox::new();
    let mut window = with_profile(&sandbox, json!({ "name": "A" }));
    window.click(Role::SpinButton, "Font size").write("14");
    window.key(Key::Enter).write("15");
    assert_eq!(window.json()["profiles"][0]["font"]["size"], 15);
    assert_eq!(
        window.run(Command::OpenPath).key(Key::Enter).focused(),
        "Path"
    );
}

#[test]
fn tab_passes_the_links_between_a_profiles_fields() {
    let sandbox = Sandbox::new();
    let profile = json!({
        "name": "A",
        "commandline": r"C:\Apps\Acme\a.exe",
        "startingDirectory": "${app.dir}",
        "colorScheme": "Vintag",
    });
    let mut window = with_profile(&sandbox, profile);
    window.run(Command::FocusForm);
    for _ in 0..15 {
        let focused = window.key(Key::Tab).nodes().rfind(|node| node.is_focused());
        let role = focused.unwrap().accesskit_node().role();
        assert_ne!(role, Role::Link, "{}", window.focused());
    }
}

#[test]
fn the_key_for_fixes_lists_those_of_the_carets_line_first() {
    let sandbox = Sandbox::new();
    let profile = json!({ "name": "A", "hidden": "true", "colorScheme": "Vintag" });
    let mut window = with_profile(&sandbox, profile);
    window.run(Command::GoToLine).write("6").key(Key::Enter);
    let editor = window.focused_node().unwrap().rect();
    assert!(window.keys(CTRL, Key::Period).focused().contains("Vintage"));
    let fix = window.focused_node().unwrap().rect();
    assert!(editor.intersects(fix), "{fix} is far from {editor}");
    assert_eq!(window.key(Key::Enter).focused(), "JSON text");
    let profile = &window.json()["profiles"][0];
    assert_eq!(profile["colorScheme"], "Vintage");
    assert_eq!(profile["hidden"], "true");

    assert_eq!(window.keys(CTRL, Key::Period).focused(), "Fix all");
    assert_ne!(window.key(Key::ArrowDown).focused(), "Fix all");
    window.key(Key::ArrowUp).key(Key::Enter);
    assert_eq!(window.json()["profiles"][0]["hidden"], true);
}

#[test]
fn the_list_at_a_problem_without_a_fix_offers_its_rule_and_no_fix_elsewhere() {
    let sandbox = Sandbox::new();
    let profile = json!({ "name": "A", "hidden": "true", "opacity": [] });
    let mut window = with_profile(&sandbox, profile);
    window.run(Command::GoToLine).write("6").key(Key::Enter);
    assert_eq!(window.keys(CTRL, Key::Period).focused(), "Show the rule");
}

#[test]
fn the_outlines_filter_takes_arrows_and_enter() {
    let sandbox = Sandbox::with_example();
    let mut window = Window::open(&sandbox, "Acme");
    window.fill("Filter", "harbor");
    window.key(Key::ArrowDown).key(Key::ArrowDown);
    assert_eq!(window.key(Key::Enter).focused(), "Scheme name");
    assert_eq!(window.write("X").json()["schemes"][1]["name"], "X");
}

#[test]
fn the_gallerys_filter_chooses_with_enter_and_adds_with_another() {
    let sandbox = Sandbox::new();
    let example: Value = Window::open(&Sandbox::with_example(), "Acme").json();
    let schemes = ["Ash", "Bay", "Birch", "Elm", "Fir"].map(|name| {
        let mut scheme = example["schemes"][0].clone();
        scheme["name"] = name.into();
        scheme
    });
    let mut window = with_profile(&sandbox, json!({ "name": "A" }));
    window.run(Command::ImportSchemes);
    window.paste(&json!({ "schemes": schemes }).to_string());
    window.write("b").key(Key::ArrowDown).key(Key::Enter);
    window.shows("Add 1 scheme").key(Key::Enter);
    assert_eq!(window.json()["schemes"][0]["name"], "Birch");
    assert_eq!(window.focused(), "Scheme name");
}

#[test]
fn a_field_in_a_menu_has_the_clipboard_menu_and_its_own_stays_open() {
    let sandbox = Sandbox::new();
    let mut window = with_profile(&sandbox, json!({ "name": "A" }));
    window.click(Role::ComboBox, "Color scheme");
    window
        .find(Role::TextInput, "Filter schemes")
        .click_secondary();
    window.settle().click(Role::ListBoxOption, "Paste");
    assert!(!window.has("Paste"));
    window.paste("vint").key(Key::Enter);
    assert_eq!(window.json()["profiles"][0]["colorScheme"], "Vintage");
}

#[test]
fn the_users_settings_have_completion_and_an_undo_of_their_own() {
    let sandbox = Sandbox::with_example();
    let mut window = Window::open(&sandbox, "Acme");
    let settings = |window: &Window| {
        let pc = &window.workspace().analysis().target().pc;
        pc.settings.text().to_owned()
    };
    window.fill("Name", "Mine").run(Command::ShowMerge);
    window.click(Role::Tab, "What if");
    window.click(Role::MultilineTextInput, "User settings text");
    window.keys(CTRL, Key::A).key(Key::Delete);
    window.write("{disab").key(Key::Enter).key(Key::Enter);
    let completed = settings(&window);
    let expected = json!({ "disabledProfileSources": ["Acme"] });
    assert_eq!(completed.parse::<Value>().unwrap(), expected);
    assert_ne!(settings(window.keys(CTRL, Key::Z)), completed);
    assert_eq!(settings(window.keys(CTRL, Key::Y)), completed);
    assert_eq!(window.json()["profiles"][0]["name"], "Mine");
}

#[test]
fn another_document_opens_at_its_top() {
    let sandbox = Sandbox::new();
    let other = sandbox.path("Other");
    sandbox.write("Other/b.json", r#"{"profiles": [{"name": "B"}]}"#);
    let mut window = with_profile(&sandbox, json!({ "name": "A" }));
    window.resize(egui::vec2(1440.0, 640.0), 1.0);
    let top = window.find(Role::TextInput, "Name").rect().top();
    window
        .find(Role::DisclosureTriangle, "Own colors")
        .scroll_to_me();
    assert!(window.settle().find(Role::TextInput, "Name").rect().top() < top);
    window.run(Command::OpenPath).pick(&other);
    assert_eq!(window.json()["profiles"][0]["name"], "B");
    assert_eq!(window.find(Role::TextInput, "Name").rect().top(), top);
}
