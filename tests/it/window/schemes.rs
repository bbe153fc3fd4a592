use egui::accesskit::Role;
use egui::{Key, Modifiers, vec2};
use fragment_studio::ui::Command;
use serde_json::json;

use super::driver::Window;
use crate::support::{EXAMPLE, Sandbox};

fn night(sandbox: &Sandbox) -> Window {
    let mut window = Window::open(sandbox, "Acme");
    window.select("Harbor Night");
    window
}

#[test]
fn a_color_is_typed_pasted_and_moved_to_a_contrast() {
    let sandbox = Sandbox::with_example();
    let mut window = night(&sandbox);
    window
        .click(Role::ColorWell, "red")
        .fill("Hex", "rgb(128, 0, 0)")
        .click(Role::ColorWell, "green")
        .paste("teal");
    assert_eq!(
        window.text(),
        EXAMPLE
            .replace("#E5707A", "#800000")
            .replace("#8CC58A", "#008080")
    );
    window
        .choose("Set contrast", "7.0:1")
        .shows("7.0:1 on the background");
}

#[test]
fn a_drag_is_one_undo_step() {
    let sandbox = Sandbox::with_example();
    let mut window = night(&sandbox);
    let start = window.find(Role::Slider, "Hue").rect().center();
    window.harness.hover_at(start);
    window.harness.drag_at(start);
    for step in 1..6 {
        window
            .harness
            .hover_at(start - vec2(step as f32 * 9.0, 0.0));
    }
    window.harness.drop_at(start - vec2(45.0, 0.0));
    assert_ne!(window.settle().text(), EXAMPLE);
    assert_eq!(window.keys(Modifiers::COMMAND, Key::Z).text(), EXAMPLE);
}

#[test]
fn renaming_a_scheme_updates_its_profiles_even_by_way_of_another_name() {
    let sandbox = Sandbox::with_example();
    let mut window = night(&sandbox);
    window.fill("Scheme name", "Harbor Day 2");
    assert_eq!(
        window.text(),
        EXAMPLE.replace("Harbor Night", "Harbor Day 2")
    );
}

#[test]
fn a_generated_scheme_gets_a_twin_and_the_two_become_a_pair() {
    let sandbox = Sandbox::new();
    let mut window = Window::new(&sandbox);
    window
        .press("New profile")
        .run(Command::AddScheme)
        .fill("Brand color", "#C2185B")
        .press("Add the scheme");
    window
        .press("Make light twin")
        .press("Use the pair")
        .shows("0 errors, 0 warnings");
    let json = window.json();
    assert_eq!(
        json["profiles"][0]["colorScheme"],
        json!({ "dark": "My App Dark", "light": "My App Light" })
    );
    assert!(
        json["schemes"][1]["background"].as_str() > Some("#E")
            && json["schemes"][0]["background"].as_str() < Some("#3")
    );
}

#[test]
fn a_folder_is_imported_through_the_gallery_past_a_bad_file() {
    let sandbox = Sandbox::with_example();
    sandbox.cli("export kitty Acme --out themes").exits(0);
    sandbox.write(
        "themes/broken.itermcolors",
        "<?xml version=\"1.0\"?><plist><dict>",
    );
    let mut window = Window::new(&sandbox);
    window
        .drop_file(sandbox.path("themes"))
        .shows("broken.itermcolors")
        .press("Choose none");
    window
        .fill("Search schemes", "day")
        .press("Choose all")
        .press("Add 1 scheme");
    assert_eq!(
        window.json()["schemes"],
        json!([Window::open(&sandbox, "Acme").json()["schemes"][1]])
    );
}

#[test]
fn a_pasted_scheme_says_what_was_derived() {
    let sandbox = Sandbox::new();
    let colors: String = (0..8)
        .map(|index| format!("*.color{index}: #{index}0{index}080\n"))
        .collect();
    let mut window = Window::new(&sandbox);
    window
        .paste(&colors)
        .shows("from Xresources")
        .shows("bright")
        .press("Add 1 scheme");
    assert_eq!(window.json()["schemes"][0]["red"], "#101080");
}

#[test]
fn a_scheme_is_exported_as_a_picture() {
    let sandbox = Sandbox::with_example();
    let mut window = night(&sandbox);
    window
        .choose("Export scheme", "Preview for a README")
        .fill_path("Folder", &sandbox.path("out"))
        .press("Export");
    let picture = image::open(sandbox.path("out/Harbor Night.png"))
        .unwrap()
        .into_rgba8();
    for color in [
        [0x12, 0x19, 0x23, 255],
        [0xE5, 0x70, 0x7A, 255],
        [0xD5, 0xDC, 0xE6, 255],
    ] {
        assert!(picture.pixels().any(|pixel| pixel.0 == color), "{color:?}");
    }
}

#[test]
fn color_vision_names_the_pairs_that_are_hard_to_tell_apart() {
    let sandbox = Sandbox::with_example();
    let mut window = night(&sandbox);
    window
        .click(Role::ColorWell, "red")
        .paste("#C07040")
        .click(Role::ColorWell, "green")
        .paste("#7C9040");
    window
        .choose("Preview options", "Deuteranopia")
        .shows("Hard to tell apart: red and green");
}

#[test]
fn a_click_on_captured_output_selects_its_color() {
    let sandbox = Sandbox::with_example();
    let mut window = Window::open(&sandbox, "Acme");
    window
        .choose("Preview options", "Load captured output…")
        .pick(&sandbox.write("out.txt", "\x1b[96mhello\n"));
    let first_letters = window
        .find(Role::Image, "Live terminal on #121923")
        .rect()
        .min
        + vec2(12.0, 8.0);
    window.harness.hover_at(first_letters);
    window.harness.drag_at(first_letters);
    window.harness.drop_at(first_letters);
    let hex = window.settle().find(Role::TextInput, "Hex").value();
    assert_eq!(json!(hex), window.json()["schemes"][0]["brightCyan"]);
}

#[test]
fn an_edit_is_shown_beside_the_saved_colors() {
    let sandbox = Sandbox::with_example();
    let mut window = night(&sandbox);
    window
        .click(Role::ColorWell, "background")
        .paste("navy")
        .choose("Preview options", "Beside the saved colors");
    window
        .shows("Live terminal on #000080")
        .shows("Tab: As saved")
        .shows("Live terminal on #121923");
}

#[test]
fn what_a_light_scheme_hides_in_powershell_is_named_and_mended() {
    let sandbox = Sandbox::new();
    let mut window = Window::new(&sandbox);
    window
        .paste(
            "background #FAFAFA\nforeground #303030\ncolor7 #C8C8C8\ncolor8 #606060\n\
             color15 #FFFFFF",
        )
        .press("Add 1 scheme")
        .select("Pasted scheme");
    window
        .shows("In PowerShell, numbers that you type: 1.0:1")
        .shows("In PowerShell, arguments that you type: 1.6:1")
        .click(Role::Link, "Raise bright white to 3.0:1")
        .shows("APCA 56 · 3.0:1 on the background");
    assert_eq!(window.json()["schemes"][0]["brightWhite"], "#919191");
    assert_eq!(window.json()["schemes"][0]["white"], "#C8C8C8");
    window.press("Mend 1 color");
    assert_eq!(window.json()["schemes"][0]["white"], "#919191");
}

#[test]
fn a_locked_color_stays_while_the_choices_change_the_rest() {
    let generated = |choose: fn(&mut Window)| {
        let sandbox = Sandbox::new();
        let mut window = Window::new(&sandbox);
        window.press("New profile").run(Command::AddScheme);
        choose(&mut window);
        window.press("Add the scheme");
        window.json()["schemes"][0].clone()
    };
    let usual = generated(|_| {});
    let muted = generated(|window| {
        window
            .click(Role::CheckBox, "Lock red in the dark scheme")
            .press("Muted");
    });
    assert_eq!(muted["red"], usual["red"]);
    assert_ne!(muted["green"], usual["green"]);
}

#[test]
fn a_theme_pack_is_exported_from_the_window_and_keeps_the_authors_readme() {
    let sandbox = Sandbox::with_example();
    let mut window = Window::open(&sandbox, "Acme");
    window
        .select("Export")
        .press("Theme pack")
        .fill_path("Export folder", &sandbox.path("pack"))
        .press("Export the files");
    for file in ["fragment.ps1", "fragment/acme.json", "foot/Harbor Day.ini"] {
        assert!(sandbox.path("pack").join(file).is_file(), "{file}");
    }

    let readme = sandbox.text("pack/README.md") + "My thanks.\n";
    assert!(readme.contains("(previews/Harbor-Day.svg)"));
    sandbox.write("pack/README.md", readme);
    sandbox.write("Acme/acme.json", EXAMPLE.replace("Harbor Day", "Dawn"));
    sandbox.cli("export theme-pack Acme --out pack").exits(0);
    let readme = sandbox.text("pack/README.md");
    assert!(readme.ends_with("My thanks.\n") && readme.contains("(previews/Dawn.svg)"));
    assert!(!sandbox.path("pack/foot/Harbor Day.ini").exists());
}
