//! No work is lost.

use std::fs;

use egui::accesskit::Role;
use egui::{Key, Modifiers};
use fragment_studio::ui::Command;

use super::driver::{ROOT, Window};
use crate::support::{EXAMPLE, ICON, Sandbox};

#[test]
fn closing_with_unsaved_changes_asks() {
    let sandbox = Sandbox::with_example();
    let mut window = Window::open(&sandbox, "Acme");
    window.fill("Command line", "new.exe");
    let viewport = window
        .harness
        .input_mut()
        .viewports
        .entry(egui::ViewportId::ROOT)
        .or_default();
    viewport.events.push(egui::ViewportEvent::Close);
    window
        .settle()
        .shows("Save the changes to Acme?")
        .press("Cancel");
    window
        .run(Command::Close)
        .press("Save and go on")
        .shows("New profile");
    assert!(sandbox.text("Acme/acme.json").contains("new.exe"));
}

#[test]
fn a_failed_save_keeps_the_edits_and_says_why() {
    let sandbox = Sandbox::new();
    let mut window = Window::new(&sandbox);
    window.press("New profile").write("Mine").press("Save");
    window
        .fill_path("Folder", &sandbox.write("taken", "a file").join("Acme"))
        .press("Save the files")
        .shows("taken");
    assert!(window.press("Cancel").text().contains("Mine") && window.document().is_dirty());
}

#[test]
fn an_outside_change_reloads_without_edits_and_asks_with_them() {
    let sandbox = Sandbox::with_example();
    let mut window = Window::open(&sandbox, "Acme");
    sandbox.write("Acme/acme.json", EXAMPLE.replace("Acme Admin", "Theirs"));
    window
        .wait_for(|window| window.has("Theirs"))
        .fill("Name", "Mine");
    sandbox.write("Acme/acme.json", EXAMPLE);
    window
        .wait_for(|window| window.has("changed on disk"))
        .settle()
        .press("Keep my edits")
        .press("Save");
    assert_eq!(sandbox.text("Acme/acme.json"), EXAMPLE);
    window.press("Replace and save");
    assert!(sandbox.text("Acme/acme.json").contains("Mine"));
}

#[test]
fn a_conflict_shows_the_difference_and_can_keep_both_sides() {
    let sandbox = Sandbox::with_example();
    let mut window = Window::open(&sandbox, "Acme");
    window.fill("Name", "Mine");
    sandbox.write("Acme/acme.json", EXAMPLE.replace("Acme Admin", "Theirs"));
    window
        .wait_for(|window| window.has("changed on disk"))
        .settle();
    let labels = window.labels();
    for (side, name) in [("Yours line", "\"Mine\""), ("On disk line", "\"Theirs\"")] {
        let is_shown = |label: &String| label.starts_with(side) && label.contains(name);
        assert!(labels.iter().any(is_shown), "{labels:#?}");
    }

    // A stray Enter decides nothing, and the file's page offers the choice again.
    window
        .key(Key::Enter)
        .select("acme.json")
        .click(Role::Link, "Compare…");
    window.press("Keep both").press("Save");
    let saved = sandbox.text("Acme/acme.json");
    assert!(
        saved.contains("\"Mine\"") && saved.contains("\"Theirs\""),
        "{saved}"
    );
}

#[test]
fn an_outside_change_to_another_file_asks_nothing() {
    let sandbox = Sandbox::with_example();
    sandbox.write("Acme/b.json", r#"{"profiles": [{"name": "B"}]}"#);
    let mut window = Window::open(&sandbox, "Acme");
    window.fill("Name", "Mine");
    let theirs = r#"{"profiles": [{"name": "Theirs"}]}"#;
    sandbox.write("Acme/b.json", theirs);
    window
        .wait_for(|window| window.has("Reloaded b.json"))
        .press("Save");
    assert!(sandbox.text("Acme/acme.json").contains("\"Mine\""));
    assert_eq!(sandbox.text("Acme/b.json"), theirs);
}

#[test]
fn typing_stays_with_its_profile_when_another_is_inserted_before_it_on_disk() {
    let before = r#"{"profiles": [{"name": "Mine"}]}"#;
    let inserted = r#"{"profiles": [{"name": "Minted"}, {"name": "Mine"}]}"#;
    let in_form: fn(&mut Window) = |window| {
        window.click(Role::TextInput, "Name").key(Key::End);
    };
    let in_json: fn(&mut Window) = |window| {
        window
            .run(Command::FocusJson)
            .keys(Modifiers::COMMAND, Key::End);
        for _ in r#""}]}"#.chars() {
            window.key(Key::ArrowLeft);
        }
    };
    for put_caret_after_name in [in_form, in_json] {
        let sandbox = Sandbox::new();
        sandbox.write("Acme/a.json", before);
        let mut window = Window::open(&sandbox, "Acme");
        put_caret_after_name(&mut window);
        sandbox.write("Acme/a.json", inserted);
        window
            .wait_for(|window| window.text() == inserted)
            .settle()
            .write("!");
        assert_eq!(window.text(), inserted.replace("Mine", "Mine!"));
    }
}

#[test]
fn a_save_that_fails_after_an_install_is_told() {
    let sandbox = Sandbox::new();
    sandbox.write(
        &format!("{ROOT}/Acme/acme.json"),
        r#"{"profiles": [{"name": "A"}]}"#,
    );
    // An install leaves this file out, so only the save finds that it cannot be written.
    let stray = sandbox.write(
        &format!("{ROOT}/Acme/old/b.json"),
        r#"{"profiles": [{"name": "B"}]}"#,
    );
    let mut permissions = stray.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&stray, permissions).unwrap();

    let mut window = Window::open(&sandbox, &format!("{ROOT}/Acme"));
    window.select("B").fill("Name", "Edited").press("Install…");
    window
        .click(Role::CheckBox, "Install anyway")
        .press("Install");
    window.shows("Nothing was saved").shows("read-only");
    assert!(window.document().is_dirty());
}

#[test]
fn an_install_into_the_documents_own_folder_shows_what_it_overwrites() {
    let sandbox = Sandbox::new();
    let path = format!("{ROOT}/Acme/a.json");
    sandbox.write(&path, r#"{"profiles": [{"name": "A"}]}"#);
    let mut window = Window::open(&sandbox, &path);
    window.fill("Name", "Mine");
    sandbox.write(&path, r#"{"profiles": [{"name": "Theirs"}]}"#);
    window
        .wait_for(|window| window.has("A file changed on disk"))
        .settle();
    window.press("Keep my edits").press("Install…");
    window.shows("not made here").shows("On disk line 1");
}

#[test]
fn preferences_that_cannot_be_read_are_told_of() {
    let sandbox = Sandbox::new();
    fs::create_dir_all(sandbox.path("Studio/preferences.json")).unwrap();
    Window::new(&sandbox)
        .shows("Your preferences were not loaded")
        .shows("preferences.json");
}

#[test]
fn an_app_that_cannot_be_read_hides_no_other_on_this_pc() {
    let sandbox = Sandbox::with_example();
    sandbox.write("Local/Microsoft/Windows Terminal/settings.json", "{}");
    sandbox.write(
        &format!("{ROOT}/Other/o.json"),
        r#"{"profiles": [{"name": "Neighbor"}]}"#,
    );
    // Even root cannot read a file that is past the limit.
    let huge = fs::File::create(sandbox.write(&format!("{ROOT}/Huge/h.json"), "")).unwrap();
    huge.set_len(64 << 20).unwrap();

    let mut window = Window::open(&sandbox, "Acme");
    window
        .select("Merge preview")
        .choose("User settings", "This PC: Terminal, unpackaged");
    window
        .shows("Neighbor")
        .shows("h.json: it is larger than the limit");
}

#[test]
fn a_renamed_folder_is_survived() {
    let sandbox = Sandbox::with_example();
    let mut window = Window::open(&sandbox, "Acme");
    std::fs::rename(sandbox.path("Acme"), sandbox.path("Moved")).unwrap();
    window.harness.event(egui::Event::WindowFocused(true));
    window
        .wait_for(|window| window.has("deleted or moved"))
        .run(Command::Close)
        .shows("Save the changes");
}

#[test]
fn unsaved_edits_and_media_are_offered_after_a_crash_but_not_to_a_second_window() {
    let sandbox = Sandbox::new();
    let mut first = Window::new(&sandbox);
    first
        .press("New profile")
        .write("Survivor")
        .drop_file(sandbox.write("logo.png", ICON));
    let text = first.text().to_owned();
    assert!(!Window::new(&sandbox).has("recovered"));
    drop(first);

    let mut next = Window::new(&sandbox);
    assert_eq!(
        next.shows("Unsaved work on Survivor was recovered")
            .press("Restore")
            .text(),
        text
    );
    next.press("Save")
        .fill_path("Folder", &sandbox.path("out"))
        .press("Save the files");
    assert_eq!(sandbox.read("out/logo.png"), ICON);
    drop(next);
    assert!(!Window::new(&sandbox).has("recovered"));
}

#[test]
fn theme_zoom_panels_and_recent_files_are_remembered() {
    let sandbox = Sandbox::with_example();
    Window::open(&sandbox, "Acme")
        .run(Command::LightTheme)
        .run(Command::ZoomOut)
        .run(Command::ToggleOutline);
    let mut window = Window::new(&sandbox);
    assert_eq!(
        (window.harness.ctx.theme(), window.harness.ctx.zoom_factor()),
        (egui::Theme::Light, 0.9)
    );
    window.find(Role::ListBoxOption, "Acme").click_accesskit();
    assert!(window.settle().has("Tab: Acme Shell") && !window.has("Add to profiles"));
}

#[test]
fn a_dragged_panel_keeps_its_width_and_the_others_follow_the_window() {
    let sandbox = Sandbox::with_example();
    let edges = |window: &Window| {
        (
            window.find(Role::TextInput, "Filter").rect().right(),
            window
                .find(Role::MultilineTextInput, "JSON text")
                .rect()
                .width(),
        )
    };
    let mut window = Window::open(&sandbox, "Acme");
    let (outline, json) = edges(&window);
    let edge = egui::pos2(outline + 9.0, 700.0);
    window.harness.hover_at(edge);
    window.harness.drag_at(edge);
    window.harness.hover_at(edge + egui::vec2(40.0, 0.0));
    window.harness.drop_at(edge + egui::vec2(40.0, 0.0));
    let (dragged, _) = edges(window.settle());
    assert!(dragged > outline + 30.0);
    drop(window);

    let mut window = Window::open(&sandbox, "Acme");
    window.harness.set_size(egui::vec2(1200.0, 800.0));
    let (kept, narrower) = edges(window.settle());
    assert!(
        kept == dragged && narrower < json,
        "{kept} {dragged} {narrower} {json}"
    );
}
