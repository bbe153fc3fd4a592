use egui::accesskit::Role;
use fragment_studio::Guid;
use serde_json::json;

use super::driver::{ROOT, Window};
use crate::support::{ICON, Sandbox};

#[test]
fn an_upgrade_that_renames_a_profile_offers_to_pin_its_guid() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "Acme/a.json",
        r#"{"profiles": [{"name": "Old", "commandline": "a.exe"}]}"#,
    );
    let mut window = Window::open(&sandbox, "Acme");
    window
        .fill("Name", "New")
        .select("Merge preview")
        .press("Upgraded")
        .click(Role::Link, "Pin the old GUID");
    assert_eq!(
        window.json()["profiles"][0]["guid"],
        json!(Guid::for_fragment("Acme", "Old"))
    );
    window
        .shows("name: Old")
        .press("After uninstall")
        .shows("orphaned");
}

#[test]
fn a_user_default_that_hides_the_font_is_said_in_the_merge_and_under_the_field() {
    let sandbox = Sandbox::with_example();
    let mut window = Window::open(&sandbox, "Acme");
    window.fill("Font", "Consolas");
    assert!(!window.has("never shows"));
    window
        .select("Merge preview")
        .shows("font.face: Consolas")
        .choose("User settings", "Sample: power user");
    assert!(window.has("never shows") && !window.has("font.face: Consolas"));
    window
        .select("Acme Shell")
        .shows("never shows for the sample user");
}

#[test]
fn this_pcs_settings_and_fragments_are_merged_and_never_written() {
    let sandbox = Sandbox::with_example();
    let settings = r#"{"profiles": {"defaults": {"font": {"size": 20}}}}"#;
    sandbox.write("Local/Microsoft/Windows Terminal/settings.json", settings);
    sandbox.write(
        &format!("{ROOT}/Other/o.json"),
        r#"{"profiles": [{"name": "Their Shell"}]}"#,
    );
    let mut window = Window::open(&sandbox, "Acme");
    window
        .select("Merge preview")
        .choose("User settings", "This PC: Terminal, unpackaged");
    window
        .shows("font.size: 20")
        .shows("Their Shell")
        .click(Role::Tab, "What if");
    window
        .click(Role::MultilineTextInput, "User settings text")
        .keys(egui::Modifiers::COMMAND, egui::Key::A);
    window
        .paste(&settings.replace("20", "9"))
        .shows("font.size: 9")
        .press("Save");
    assert_eq!(
        sandbox.text("Local/Microsoft/Windows Terminal/settings.json"),
        settings
    );
}

#[test]
fn a_background_image_goes_from_choosing_to_installing_under_a_free_name() {
    let sandbox = Sandbox::with_example();
    let wallpaper = sandbox.write("elsewhere/acme.png", "");
    image::RgbImage::from_pixel(64, 48, image::Rgb([9, 80, 120]))
        .save(&wallpaper)
        .unwrap();
    let mut window = Window::open(&sandbox, "Acme");
    window
        .select("Media")
        .choose("Add a file", "Background image…")
        .pick(&wallpaper);
    window.shows("64 × 48").shows("not saved yet");
    assert_eq!(
        window.json()["profiles"][0]["backgroundImage"],
        "acme-2.png"
    );
    window.press("Install…").press("All users").press("Install");
    let installed = |name| {
        sandbox.read(&format!(
            "ProgramData/Microsoft/Windows Terminal/Fragments/Acme/{name}"
        ))
    };
    assert_eq!(
        (installed("acme.png"), installed("acme-2.png")),
        (ICON.into(), sandbox.read("elsewhere/acme.png"))
    );
}

#[test]
fn media_is_marked_and_removed_only_after_asking() {
    let sandbox = Sandbox::with_example();
    sandbox.write("Acme/spare.png", &ICON[..60]);
    let mut window = Window::open(&sandbox, "Acme");
    window
        .select("Media")
        .shows("unused")
        .shows("damaged")
        .press("Remove acme.png")
        .press("Cancel");
    assert!(!window.document().is_dirty());
    window
        .press("Remove acme.png")
        .shows("2 settings")
        .press("Remove")
        .press("Save")
        .press("Save the files");
    assert_eq!(sandbox.list("Acme"), ["acme.json", "spare.png"]);
    assert!(!sandbox.text("Acme/acme.json").contains("acme.png"));
}

fn with_program(commandline: &str, more: &str) -> String {
    format!(
        r#"{{"profiles": [{{
            "guid": "{{5d1c9a60-7b2e-4c3a-9f41-0a6b8c7d2e13}}", "name": "A",
            "commandline": "{commandline}", "startingDirectory": "~", {more}
        }}]}}"#
    )
}

#[test]
fn a_sound_fragment_shows_green_and_folds_what_no_edit_clears() {
    let sandbox = Sandbox::new();
    let font = r#""font": {"face": "Fira Code"}"#;
    sandbox.write("Acme/a.json", with_program("a.exe", font));
    Window::open(&sandbox, "Acme")
        .shows("loads all of this")
        .click(
            Role::ListBoxOption,
            "1 hint about what only a user's PC decides",
        )
        .shows("hint: Users without the font");
}

#[test]
fn a_windowed_program_is_told_by_its_header() {
    let mut program = vec![0; 256];
    program[..2].copy_from_slice(b"MZ");
    program[0x3C] = 0x80;
    program[0x80..0x82].copy_from_slice(b"PE");
    program[0xDC] = 2;
    let sandbox = Sandbox::new();
    sandbox.write("Acme/gui.exe", program);
    sandbox.write("Acme/a.json", with_program("gui.exe", ""));
    Window::open(&sandbox, "Acme").shows("is not a console program");
}
