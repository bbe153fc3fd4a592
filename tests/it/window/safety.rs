//! No work is lost.

use egui::accesskit::Role;
use fragment_studio::ui::Command;

use super::driver::Window;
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
    assert!(window.press("Cancel").text().contains("Mine") && window.workspace().is_dirty());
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
        next.shows("Unsaved work on My App was recovered")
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
