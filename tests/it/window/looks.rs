//! Nothing is cut, and nothing jumps.

use std::collections::{BTreeMap, HashSet};

use egui::accesskit::Role;
use egui::epaint::TextShape;
use egui::{Key, Rect, Vec2, vec2};
use egui_kittest::kittest::NodeT;
use egui_material_icons::icons;
use fragment_studio::ui::Command;
use serde_json::json;

use super::cuts::{cuts, texts};
use super::driver::{ROOT, Window, label_of};
use super::walk::scenes;
use crate::support::Sandbox;

const SMALLEST: Vec2 = vec2(1000.0, 640.0);
/// In a window this high no page scrolls, so all of its labels are painted.
const TALL: f32 = 12000.0;

fn rects(window: &Window, role: Role) -> Vec<Rect> {
    let nodes = window.nodes();
    let wanted = nodes.filter(|node| node.accesskit_node().role() == role);
    wanted.map(|node| node.rect()).collect()
}

fn faults(window: &Window) -> Vec<String> {
    let mut faults = cuts(&window.harness);
    // egui paints such a text on two controls that share an id, and so share their clicks.
    for (text, _) in texts(&window.harness.output().shapes) {
        if text.galley.text().starts_with('🔥') {
            faults.push(text.galley.text().into());
        }
    }
    let ctx = &window.harness.ctx;
    let is_covered =
        egui::Popup::is_any_open(ctx) || ctx.memory(|it| it.top_modal_layer().is_some());
    let bars = rects(window, Role::ScrollBar);
    for splitter in rects(window, Role::Splitter) {
        let is_upright = splitter.height() > splitter.width();
        if is_upright && !is_covered && bars.iter().any(|bar| bar.intersects(splitter)) {
            faults.push("a scroll bar shares pixels with a splitter".into());
        }
    }
    faults
}

/// The dropdowns that can be opened now.
fn dropdowns(window: &Window) -> Vec<String> {
    let nodes = window.nodes().filter(|node| {
        let node = node.accesskit_node();
        node.role() == Role::ComboBox && !node.is_disabled()
    });
    nodes.map(|node| label_of(&node)).collect()
}

/// Looks at every scene, at all that it scrolls to, and at each dropdown's menu.
#[track_caller]
fn assert_nothing_is_cut(size: Vec2, zoom: f32) {
    let mut found = BTreeMap::new();
    let mut opened = HashSet::new();
    for scene in scenes() {
        let sandbox = Sandbox::new();
        let mut window = scene.open(&sandbox, size, zoom);
        let mut look = |window: &Window| {
            for fault in faults(window) {
                found.entry(fault).or_insert(scene.name.clone());
            }
        };
        look(&window);
        look(window.resize(vec2(size.x, TALL), zoom));
        window.resize(size, zoom);
        if egui::Popup::is_any_open(&window.harness.ctx) {
            continue;
        }
        for dropdown in dropdowns(&window) {
            if opened.insert(dropdown.clone()) {
                look(window.click(Role::ComboBox, &dropdown));
                egui::Popup::close_all(&window.harness.ctx);
                window.harness.step();
            }
        }
    }
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn nothing_is_cut_in_the_smallest_window() {
    assert_nothing_is_cut(SMALLEST, 1.0);
}

#[test]
fn nothing_is_cut_in_the_smallest_window_at_150_percent() {
    assert_nothing_is_cut(SMALLEST, 1.5);
}

fn with_profile(sandbox: &Sandbox, profile: serde_json::Value) -> Window {
    sandbox.write("Acme/a.json", json!({ "profiles": [profile] }).to_string());
    Window::open(sandbox, "Acme")
}

/// The texts that the last frame painted and that read `words`.
fn painted<'a>(window: &'a Window, words: &str) -> Vec<&'a TextShape> {
    let all = texts(&window.harness.output().shapes).into_iter();
    let all = all.map(|(text, _)| text);
    all.filter(|text| text.galley.text() == words).collect()
}

#[test]
fn the_smallest_window_shows_a_long_command_line_whole() {
    let line = r#""C:\Program Files\Acme\acme.exe" --login"#;
    let sandbox = Sandbox::new();
    let mut window = with_profile(&sandbox, json!({ "name": "A", "commandline": line }));
    window.resize(SMALLEST, 1.0);
    let field = window.find(Role::TextInput, "Command line").rect();
    assert!(field.contains_rect(painted(&window, line)[0].visual_bounding_rect()));
}

#[test]
fn at_any_zoom_install_the_json_and_the_outline_can_be_reached() {
    for zoom in [1.5, 2.0, 3.0] {
        let sandbox = Sandbox::with_example();
        let mut window = Window::open(&sandbox, "Acme");
        window.resize(SMALLEST, zoom);
        let assert_in_view = |window: &Window, role, label| {
            let rect = window.find(role, label).rect();
            let screen = window.harness.ctx.content_rect();
            assert!(screen.contains_rect(rect), "{label} at {zoom}: {rect:?}");
        };
        assert_in_view(&window, Role::Button, "Install…");
        if zoom > 1.5 {
            window.press("Go to the JSON");
        }
        assert_in_view(&window, Role::MultilineTextInput, "JSON text");
        window
            .run(Command::ToggleOutline)
            .run(Command::FocusOutline);
        assert_in_view(&window, Role::TextInput, "Filter");
        assert_in_view(window.press("Install…"), Role::Button, "Install");
    }
}

#[test]
fn a_folded_side_bar_comes_back_by_its_button_and_with_the_room() {
    let sandbox = Sandbox::with_example();
    let mut window = Window::open(&sandbox, "Acme");
    assert!(!window.resize(SMALLEST, 1.5).has("Add to profiles"));
    assert!(!window.press("Go to the outline").has("JSON text"));
    window.select("Acme Admin").press("Go to the JSON");
    window.click(Role::Tab, "Terminal").shows("Tab: Acme Admin");
    window.resize(SMALLEST, 1.0);
    window.shows("Add to profiles").shows("JSON text");
}

fn top_of(window: &Window, field: &str) -> f32 {
    window.find(Role::TextInput, field).rect().top()
}

#[test]
fn a_hint_that_comes_or_goes_moves_nothing() {
    let sandbox = Sandbox::new();
    let guid = "{11111111-1111-4111-8111-111111111111}";
    let profile =
        json!({ "name": "A", "guid": guid, "commandline": "a", "startingDirectory": "." });
    let mut window = with_profile(&sandbox, profile);
    let places = |window: &Window| ["Name", "Icon", "Font"].map(|field| top_of(window, field));
    let before = places(&window);
    assert!(!window.has("Hint: "));
    window.fill("Font", "Rare Sans").shows("Hint: ");
    assert_eq!(places(&window), before);
    let below = window.find(Role::ComboBox, "Font weight").rect();
    assert!(!window.press("Clear Font").has("Hint: "));
    assert_eq!(window.find(Role::ComboBox, "Font weight").rect(), below);
    window.press("Clear Starting folder").shows("Hint: ");
    assert_eq!(places(&window), before);
}

#[test]
fn a_warning_keeps_its_room_until_the_field_is_left() {
    let sandbox = Sandbox::new();
    let profile = json!({ "name": "A", "commandline": r"C:\Program Files\a.exe" });
    let mut window = with_profile(&sandbox, profile);
    let before = top_of(&window, "Icon");
    assert!(!window.fill("Command line", "a.exe").has("no quotes"));
    assert_eq!(top_of(&window, "Icon"), before);
    assert!(top_of(window.key(Key::Tab), "Icon") < before);
}

#[test]
fn an_empty_list_of_problems_takes_one_line() {
    let sandbox = Sandbox::with_example();
    let window = Window::open(&sandbox, "Acme");
    let title = window.find(Role::Label, "Problems").rect();
    let status = window.find(Role::Label, "UTF-8").rect();
    assert!(status.top() - title.bottom() < title.height() * 1.5);
}

#[test]
fn problems_that_wrap_show_whole_in_a_low_window() {
    let sandbox = Sandbox::new();
    let profile = json!({
        "name": "A",
        "cursorShape": "blok",
        "font": { "weight": "heavyy" },
        "hidden": "no",
    });
    let mut window = with_profile(&sandbox, profile);
    window.resize(vec2(1000.0, 640.0), 1.0);
    let status = window.find(Role::Label, "UTF-8").rect();
    let rows = window
        .nodes()
        .filter(|node| label_of(node).starts_with("error: "));
    let rows: Vec<_> = rows.map(|row| row.rect()).collect();
    assert!(rows[..2].iter().any(|row| row.height() > 30.0), "{rows:?}");
    assert!(rows[1].bottom() < status.top() - 6.0, "{rows:?} {status:?}");
}

#[test]
fn a_menu_checks_the_toggles_that_are_on() {
    let sandbox = Sandbox::with_example();
    let mut window = Window::open(&sandbox, "Acme");
    window.run(Command::ToggleProblems).press("View");
    let is_checked = |command: Command| {
        let row = window.find(Role::ListBoxOption, command.label()).rect();
        let marks = painted(&window, icons::ICON_CHECK.codepoint);
        marks
            .iter()
            .any(|mark| row.contains(mark.visual_bounding_rect().center()))
    };
    assert!(is_checked(Command::ToggleOutline) && is_checked(Command::SystemTheme));
    assert!(!is_checked(Command::ToggleProblems) && !is_checked(Command::DarkTheme));
}

#[test]
fn links_neither_break_nor_touch() {
    let sandbox = Sandbox::with_example();
    let mut window = Window::open(&sandbox, "Acme");
    window.run(Command::ShowMedia);
    for width in (1000..1300).step_by(20) {
        window.resize(vec2(width as f32, 640.0), 1.0);
        let links = ["Acme Shell (icon)", "Acme Admin (icon)"].map(|link| {
            assert_eq!(painted(&window, link)[0].galley.rows.len(), 1);
            window.find(Role::Link, link).rect()
        });
        assert!(!links[0].expand2(vec2(10.0, -1.0)).intersects(links[1]));
    }
}

#[test]
fn a_plan_lists_its_removals_first_and_in_the_color_of_an_error() {
    let sandbox = Sandbox::with_example();
    sandbox.write("Acme/old.json", r#"{"profiles": [{"name": "Old"}]}"#);
    Window::open(&sandbox, "Acme")
        .press("Install…")
        .press("Install");
    assert!(sandbox.list(ROOT).contains(&"Acme/old.json".into()));
    let mut window = Window::open(&sandbox, &format!("{ROOT}/Acme"));
    window.run(Command::RenameApp).write("Apex");
    let error = window.harness.ctx.global_style().visuals.error_fg_color;
    let removal = painted(&window, "deleted")[0];
    assert_eq!(removal.fallback_color, error);
    assert!(
        painted(&window, "new")
            .iter()
            .all(|new| new.pos.y > removal.pos.y)
    );
}

#[test]
fn the_merge_table_has_no_empty_column() {
    let sandbox = Sandbox::new();
    let mut window = with_profile(
        &sandbox,
        json!({ "updates": "{0caa0dad-35be-5f56-a8ff-afceeeaa6101}" }),
    );
    window.run(Command::ShowMerge);
    assert!(painted(&window, "This update").is_empty());
    window
        .run(Command::PreviousItem)
        .fill("Starting folder", ".");
    assert_eq!(
        painted(window.run(Command::ShowMerge), "This update").len(),
        1
    );
}

#[test]
fn a_folded_section_counts_its_settings_and_their_problems() {
    let sandbox = Sandbox::new();
    let profile = json!({ "name": "A", "commandline": "a.exe", "hidden": "no" });
    let mut window = with_profile(&sandbox, profile);
    assert!(painted(&window, "3 set, 1 problem").is_empty());
    window.click(Role::DisclosureTriangle, "General");
    assert_eq!(painted(&window, "3 set, 1 problem").len(), 1);
}

#[test]
fn a_section_folds_during_a_search_too() {
    let sandbox = Sandbox::with_example();
    let mut window = Window::open(&sandbox, "Acme");
    window
        .fill("Find a setting", "command line")
        .shows("Browse for the program");
    window.click(Role::DisclosureTriangle, "General");
    assert!(!window.has("Browse for the program"));
}

#[test]
fn a_percentage_is_not_explained_as_a_fraction() {
    let sandbox = Sandbox::with_example();
    let mut window = Window::open(&sandbox, "Acme");
    window.fill("Find a setting", "opacity");
    assert!(!window.shows("How solid the image is").has("0 to 1"));
}

#[test]
fn without_a_selected_profile_the_terminal_shows_the_first_scheme() {
    let mut fragment: serde_json::Value =
        serde_json::from_str(include_str!("../../../assets/examples/Harbor/harbor.json")).unwrap();
    let background = fragment["schemes"][0]["background"].as_str().unwrap();
    let terminal = format!("Live terminal on {background}");
    for profiles in [json!([]), json!([{ "name": "Plain" }])] {
        fragment["profiles"] = profiles;
        let sandbox = Sandbox::new();
        sandbox.write("Acme/a.json", fragment.to_string());
        let mut window = Window::open(&sandbox, "Acme");
        for row in ["a.json", "Export"] {
            window.select(row).shows(&terminal);
        }
        if window.has("Plain") {
            window.select("Plain").shows("Live terminal on #0C0C0C");
        }
    }
}
