//! Picking, renaming and moving, the palette and the manual.

use egui::accesskit::Role;
use egui::{Event, Key, Modifiers, PointerButton, Pos2};
use fragment_studio::ui::Command;
use serde_json::{Value, json};

use super::driver::{ROOT, Window};
use crate::support::Sandbox;

const TWO_PROFILES: &str = r#"{"profiles": [
    {"name": "Shell", "commandline": "a.exe"},
    {"name": "Admin", "commandline": "b.exe"}
]}"#;

fn open_in(profile: &str) -> Value {
    json!({ "action": "newTab", "profile": profile })
}

fn with_file(text: impl ToString) -> (Sandbox, Window) {
    let sandbox = Sandbox::new();
    sandbox.write("Acme/a.json", text.to_string());
    let window = Window::open(&sandbox, "Acme");
    (sandbox, window)
}

fn names(list: &Value) -> Vec<&str> {
    let items = list.as_array().unwrap().iter();
    items.map(|item| item["name"].as_str().unwrap()).collect()
}

fn last_text(window: &Window) -> String {
    window.document().files().last().unwrap().text().into()
}

/// Drops a row of the outline on another, at this share of its height.
fn drag(window: &mut Window, row: &str, onto: &str, share: f32) {
    let start = window.find(Role::TreeItem, row).rect().center();
    let target = window.find(Role::TreeItem, onto).rect();
    let end = Pos2::new(target.center().x, target.top() + share * target.height());
    let button = |pos, pressed| Event::PointerButton {
        pos,
        button: PointerButton::Primary,
        pressed,
        modifiers: Modifiers::NONE,
    };
    for event in [
        Event::PointerMoved(start),
        button(start, true),
        Event::PointerMoved(start.lerp(end, 0.5)),
        Event::PointerMoved(end),
        button(end, false),
    ] {
        window.harness.event(event);
        window.harness.step();
    }
    window.settle();
}

fn ask_palette(window: &mut Window, query: &str) {
    window
        .run(Command::ShowPalette)
        .write(query)
        .key(Key::Enter);
}

#[test]
fn a_picked_font_keeps_the_fallbacks() {
    let profile = json!({ "name": "A", "font": { "face": "Mine, Symbols" } });
    let (_sandbox, mut window) = with_file(json!({ "profiles": [profile] }));
    window.click(Role::ComboBox, "List of fonts");
    window.write("code").key(Key::Enter);
    let font = &window.json()["profiles"][0]["font"];
    assert_eq!(font["face"], "Cascadia Code, Symbols");
    assert_eq!(window.focused(), "Font");
}

#[test]
fn a_faulty_choice_is_shown_as_written_with_the_sound_ones_in_a_list() {
    let profile = json!({
        "name": "A",
        "cursorShape": "blok",
        "font": { "weight": "heavyy" },
        "hidden": "no",
    });
    let (_sandbox, mut window) = with_file(json!({ "profiles": [profile] }));
    let written = window.find(Role::TextInput, "Cursor").value();
    assert_eq!(written.as_deref(), Some(r#""blok""#));

    window.choose("Choices for Cursor", "Block");
    assert_eq!(window.focused(), "Cursor: Block");
    window.choose("Choices for Font weight", "Bold");
    window.choose("Choices for Hidden", "Off");
    let mended = json!({
        "name": "A",
        "cursorShape": "filledBox",
        "font": { "weight": "bold" },
        "hidden": false,
    });
    assert_eq!(window.json()["profiles"][0], mended);
}

#[test]
fn an_actions_profile_is_picked_by_name_or_by_a_guid_that_is_explained() {
    let (_sandbox, mut window) = with_file(TWO_PROFILES);
    window.run(Command::AddAction).choose("Action", "New tab");
    window.choose("List of profiles", "Admin");
    assert_eq!(window.json()["actions"][0]["command"], open_in("Admin"));
    window.choose("List of profiles", "Command Prompt");
    let cmd = open_in("{0caa0dad-35be-5f56-a8ff-afceeeaa6101}");
    assert_eq!(window.json()["actions"][0]["command"], cmd);
    window.shows("Command Prompt, built into Terminal");
}

#[test]
fn a_profiles_new_name_reaches_steps_and_groups_in_other_files_as_one_undo_step() {
    let actions = |name| {
        let steps =
            json!({ "action": "multipleActions", "actions": [open_in(name), open_in("Admin")] });
        let group = json!({ "name": "G", "commands": [{ "name": "M", "command": open_in(name) }] });
        json!({ "actions": [{ "id": "Acme.Both", "command": steps }, group] }).to_string()
    };
    let sandbox = Sandbox::new();
    sandbox.write("Acme/a.json", TWO_PROFILES);
    sandbox.write("Acme/b.json", actions("Shell"));
    let mut window = Window::open(&sandbox, "Acme");
    window.key(Key::F2).key(Key::Backspace).write("Admin tools");
    assert_eq!(last_text(&window), actions("Admin tools"));
    window.run(Command::Undo);
    assert_eq!(last_text(&window), actions("Shell"));
    assert_eq!(window.text(), TWO_PROFILES);
}

#[test]
fn a_schemes_name_on_its_way_takes_no_other_schemes_actions() {
    let actions = |name| {
        let set = |name| json!({ "action": "setColorScheme", "colorScheme": name });
        let steps = json!({ "action": "multipleActions", "actions": [set(name), set("Campbell")] });
        json!([{ "id": "Acme.Both", "command": steps }])
    };
    let mut scheme = Window::open(&Sandbox::with_example(), "Acme").json()["schemes"][0].take();
    scheme["name"] = json!("Night");
    let fragment = json!({ "schemes": [scheme], "actions": actions("Night") });
    let (_sandbox, mut window) = with_file(fragment);
    window.key(Key::F2).key(Key::Backspace).write("Campbell 2");
    assert_eq!(window.json()["actions"], actions("Campbell 2"));
    window.shows(r#"The scheme "Night" was removed or renamed"#);
}

#[test]
fn clearing_an_argument_leaves_the_actions_own_key_of_that_name() {
    let command = json!({ "action": "renameWindow", "name": "Window" });
    let action = json!({ "id": "Acme.Rename", "name": "Title", "command": command });
    let (_sandbox, mut window) = with_file(json!({ "actions": [action] }));
    let action = &window.press("Clear Name").json()["actions"][0];
    assert_eq!(action["command"], json!({ "action": "renameWindow" }));
    assert_eq!(action["name"], "Title");
}

#[test]
fn new_actions_have_distinct_names_and_ids() {
    let (_sandbox, mut window) = with_file(TWO_PROFILES);
    window.run(Command::AddAction).run(Command::AddAction);
    window.run(Command::AddGroup).run(Command::AddGroup);
    let actions = &window.press("Add an action to the group").json()["actions"];
    let expected = ["New action", "New action 2", "New group", "New group 2"];
    assert_eq!(names(actions), expected);
    assert_eq!(
        names(&actions[3]["commands"]),
        ["New action 4", "New action 5"]
    );
    assert_ne!(actions[0]["id"], actions[1]["id"]);
}

#[test]
fn a_profile_is_dragged_within_its_file_and_to_another() {
    let sandbox = Sandbox::new();
    sandbox.write("Acme/a.json", TWO_PROFILES);
    sandbox.write("Acme/b.json", r#"{"profiles": [{"name": "Far"}]}"#);
    let mut window = Window::open(&sandbox, "Acme");
    drag(&mut window, "Admin", "Shell", 0.2);
    assert_eq!(names(&window.json()["profiles"]), ["Admin", "Shell"]);
    drag(&mut window, "Admin", "Far", 0.8);
    assert_eq!(names(&window.json()["profiles"]), ["Shell"]);
    assert!(last_text(&window).contains(r#""Far"}, {"name": "Admin""#));
    window.run(Command::Undo).run(Command::Undo);
    assert!(!window.document().is_dirty());
}

#[test]
fn an_action_goes_into_a_group_and_out_by_the_mouse_and_by_keys() {
    let (_sandbox, mut window) = with_file(TWO_PROFILES);
    window.run(Command::AddAction).run(Command::AddGroup);
    drag(&mut window, "New action", "New group", 0.6);
    let members = ["New action 2", "New action"];
    assert_eq!(names(&window.json()["actions"][0]["commands"]), members);

    window
        .select("New action 2")
        .keys(Modifiers::ALT, Key::ArrowLeft);
    assert_eq!(window.json()["actions"][1]["id"], "Acme.NewAction2");
    assert_eq!(window.focused(), "New action 2");
    window.keys(Modifiers::ALT, Key::ArrowRight);
    assert_eq!(names(&window.json()["actions"]), ["New group"]);
}

#[test]
fn a_file_is_renamed_on_the_disk_and_its_edits_stay_unsaved() {
    let (sandbox, mut window) = with_file(TWO_PROFILES);
    sandbox.write("Acme/notes.json", "[]");
    window
        .fill("Command line", "c.exe")
        .select("a.json")
        .key(Key::F2);
    window.write("a/b").shows("allows no");
    window.fill("New file name", "Notes").press("Rename");
    window
        .shows("name is taken")
        .fill("New file name", "A.json");
    window.key(Key::Enter).shows("Renamed to A.json");
    assert_eq!(sandbox.list("Acme"), ["A.json", "notes.json"]);
    assert_eq!(sandbox.text("Acme/A.json"), TWO_PROFILES);
    window.run(Command::Save);
    assert!(sandbox.text("Acme/A.json").contains("c.exe"));
}

fn rename_file(window: &mut Window, from: &str, to: &str) {
    window.select(from).key(Key::F2).write(to).key(Key::Enter);
}

#[test]
fn undo_and_redo_rename_a_file_in_turn_with_its_edits() {
    let (sandbox, mut window) = with_file(TWO_PROFILES);
    window.fill("Command line", "c.exe");
    rename_file(&mut window, "a.json", "b");
    rename_file(&mut window, "b.json", "c");

    // Both are asked for before the first is on the disk.
    window.app().send(Command::Undo);
    window.run(Command::Undo).shows("Renamed to a.json");
    assert_eq!(sandbox.list("Acme"), ["a.json"]);
    assert!(window.text().contains("c.exe"));
    assert_eq!(window.run(Command::Undo).text(), TWO_PROFILES);

    window.run(Command::Redo).run(Command::Redo);
    assert_eq!(sandbox.list("Acme"), ["b.json"]);
    assert_eq!(sandbox.text("Acme/b.json"), TWO_PROFILES);
    assert!(window.text().contains("c.exe"));
}

#[test]
fn undo_does_not_rename_a_file_over_another_and_goes_on_past_that() {
    let (sandbox, mut window) = with_file(TWO_PROFILES);
    window.fill("Command line", "c.exe");
    rename_file(&mut window, "a.json", "b");
    sandbox.write("Acme/a.json", "[]");
    window.run(Command::Undo).shows("The file was not renamed");
    assert_eq!(sandbox.text("Acme/a.json"), "[]");

    window.key(Key::Escape).run(Command::Undo);
    assert!(!window.document().is_dirty());
    window.run(Command::Redo).run(Command::Redo);
    window.shows("b.json keeps its name");
}

#[test]
fn a_loose_file_and_one_that_was_never_saved_are_renamed_too() {
    let sandbox = Sandbox::new();
    sandbox.write("Acme/a.json", TWO_PROFILES);
    let mut window = Window::open(&sandbox, "Acme/a.json");
    window
        .select("a.json")
        .key(Key::F2)
        .write("b")
        .key(Key::Enter);
    let home = window.workspace().storage().home();
    assert_eq!(home.path(), Some(&*sandbox.path("Acme/b.json")));

    window.run(Command::NewWithProfile).select("my-app.json");
    window.key(Key::F2).write("mine").key(Key::Enter);
    window.fill("App name", "Quill");
    assert_eq!(window.document().files()[0].name(), "mine.json");
}

#[test]
fn an_installed_app_gets_another_letter_case() {
    let sandbox = Sandbox::new();
    sandbox.write(&format!("{ROOT}/acme/a.json"), TWO_PROFILES);
    sandbox.write(
        &format!("{ROOT}/acme/b.json"),
        r#"{"profiles": [{"name": "B"}]}"#,
    );
    let mut window = Window::open(&sandbox, &format!("{ROOT}/acme"));
    window.fill("Command line", "c.exe").run(Command::RenameApp);
    window.write("Acme").press("Rename and save");
    assert_eq!(sandbox.list(ROOT), ["Acme/a.json", "Acme/b.json"]);
    assert!(
        sandbox
            .text(&format!("{ROOT}/Acme/a.json"))
            .contains("c.exe")
    );
    assert_eq!(window.document().app(), "Acme");
    assert!(!window.document().is_dirty());
    assert!(window.document().files()[1].path().ends_with("Acme/b.json"));
}

#[test]
fn neither_a_save_nor_an_install_hides_what_an_upgrade_breaks() {
    let (_sandbox, mut window) = with_file(TWO_PROFILES);
    let warning = r#"The GUID of "Shell" changed"#;
    window.fill("Name", "Other").shows(warning);
    window.run(Command::Save).shows(warning);
    window.press("Install…").press("Install").shows(warning);
    assert!(!window.select("Admin").has(warning));
}

#[test]
fn the_title_of_an_empty_list_of_problems_counts_those_of_an_upgrade() {
    let sandbox = Sandbox::with_example();
    let mut window = Window::open(&sandbox, "Acme");
    window.shows("None. Terminal").fill("Name", "Other");
    window.shows("None for new users, and 1 for those who upgrade.");
}

#[test]
fn an_upgrade_is_from_the_installed_copy_if_there_is_one() {
    let sandbox = Sandbox::new();
    sandbox.write(&format!("{ROOT}/Acme/a.json"), TWO_PROFILES);
    sandbox.write("Acme/a.json", TWO_PROFILES.replace("Shell", "Other"));
    let mut window = Window::open(&sandbox, "Acme");
    window.click(Role::Link, "Pin the old GUID");
    window.shows(r#"Terminal wrote "Shell" into their settings"#);
}

#[test]
fn the_palette_leads_to_a_settings_control_and_to_an_export() {
    let (_sandbox, mut window) = with_file(TWO_PROFILES);
    ask_palette(&mut window, "tabTitle");
    assert_eq!(window.write("Hi").json()["profiles"][0]["tabTitle"], "Hi");
    ask_palette(&mut window, "snapOnInput");
    assert_eq!(
        window.key(Key::Space).json()["profiles"][0]["snapOnInput"],
        false
    );

    ask_palette(&mut window, "inno");
    assert_eq!(
        window.shows("your own Inno Setup script").focused(),
        "Export folder"
    );
    ask_palette(&mut window, "export kitty");
    let format = window.find(Role::ComboBox, "Format").value();
    assert_eq!(format.unwrap().to_lowercase(), "kitty");
}

#[test]
fn the_manual_opens_on_f1_and_at_a_problems_rule() {
    let sandbox = Sandbox::new();
    let mut window = Window::new(&sandbox);
    window.key(Key::F1).shows("Give an app a profile");
    window
        .click(Role::Link, "21 formats")
        .shows("Scheme formats");

    let (_sandbox, mut window) = with_file(TWO_PROFILES);
    window
        .fill("Name", "Other")
        .click(Role::Link, "changed-guid");
    let rule = window.find(Role::Label, "changed-guid").rect();
    assert!(
        window.harness.ctx.content_rect().contains_rect(rule),
        "{rule:?}"
    );
}

#[test]
fn an_export_and_a_wsl_template_ask_for_a_name_in_place_of_the_placeholder() {
    let sandbox = Sandbox::new();
    let mut window = Window::new(&sandbox);
    window.press("WSL template").run(Command::Save);
    window.shows("name of the distribution").key(Key::Escape);

    window
        .run(Command::NewWithProfile)
        .select("Export")
        .press("NSIS");
    window.fill_path("Export folder", &sandbox.path("out"));
    assert!(!window.has("Export the files"));
    window.press("Name the app…").write("Quill").key(Key::Enter);
    window.press("Export the files").shows("Exported to");
}

#[test]
fn a_programs_icon_shows_where_terminal_shows_it() {
    let sandbox = Sandbox::new();
    let program = sandbox.write("Acme/quill.exe", include_bytes!("../../quill.exe"));
    let program = program.to_str().unwrap();
    for (version, icon, is_shown) in [
        ("1.25", json!("none"), true),
        ("1.25", json!("gone.png"), true),
        ("1.25", json!("quill.exe"), true),
        ("1.25", json!("x"), false),
        ("1.23", json!("none"), false),
        ("1.23", json!(null), true),
        ("1.23", json!(format!("{program},0")), true),
        ("1.23", json!(format!("{program},2")), false),
    ] {
        let profile = json!({ "name": "A", "commandline": program, "icon": icon });
        sandbox.write("Acme/a.json", json!({ "profiles": [profile] }).to_string());
        sandbox.write("Acme/fragment.toml", format!("terminal = \"{version}\""));
        let window = Window::open(&sandbox, "Acme");
        let shapes = window.harness.output().shapes.iter();
        let pictures = shapes.filter(|it| it.shape.texture_id() != egui::TextureId::default());
        // The outline, the form's title and the tab have one each.
        assert_eq!(pictures.count() >= 3, is_shown, "{icon} in {version}");
    }
}
