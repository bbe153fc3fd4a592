use fragment_studio::ui::Command;

use super::driver::{ROOT, Window};
use crate::support::Sandbox;

#[test]
fn the_window_exports_what_the_command_line_does() {
    let sandbox = Sandbox::with_example();
    let mut window = Window::open(&sandbox, "Acme");
    window.select("Export");
    for (way, target) in [
        ("MSIX", "msix"),
        ("WiX", "wix"),
        ("NSIS", "nsis"),
        ("Inno Setup", "inno"),
    ] {
        window
            .press(way)
            .fill_path("Export folder", &sandbox.path(&format!("window/{target}")));
        if target != "msix" {
            window.press("The current user");
        }
        window.shows("acme.png: new").press("Export the files");
        sandbox
            .cli(&format!("export {target} Acme --out cli/{target}"))
            .exits(0);
    }
    let files = |folder| {
        sandbox
            .list(folder)
            .into_iter()
            .map(|name| (sandbox.read(&format!("{folder}/{name}")), name))
            .collect::<Vec<_>>()
    };
    assert_eq!(files("window"), files("cli"));
}

#[test]
fn the_project_remembers_an_exports_folder_and_scope() {
    let sandbox = Sandbox::with_example();
    Window::open(&sandbox, "Acme")
        .select("Export")
        .press("Inno Setup")
        .fill_path("Export folder", &sandbox.path("installer"))
        .press("All users")
        .press("Export the files")
        .run(Command::Save)
        .shows("fragment.toml: new")
        .press("Save the files");
    let expected = "[export.inno]\nout = \"../installer\"\nscope = \"machine\"\n";
    assert_eq!(sandbox.text("Acme/fragment.toml"), expected);

    let mut window = Window::open(&sandbox, "Acme");
    window
        .select("Export")
        .press("Inno Setup")
        .shows("fragment.iss: unchanged");
}

#[test]
fn the_extensions_form_validates_as_it_is_typed() {
    let sandbox = Sandbox::with_example();
    let mut window = Window::open(&sandbox, "Acme");
    window
        .select("Export")
        .press("VS Code")
        .fill_path("Export folder", &sandbox.path("out"));
    window
        .fill("Publisher", "acme")
        .fill("Version", "1.0")
        .shows("Mend the marked fields")
        .write(".2");
    window
        .fill("Display name", "R&D")
        .shows("Marketplace header: R&D")
        .press("Export the files");
    let manifest: serde_json::Value =
        serde_json::from_str(&sandbox.text("out/package.json")).unwrap();
    assert_eq!(
        [
            &manifest["publisher"],
            &manifest["version"],
            &manifest["displayName"]
        ],
        ["acme", "1.0.2", "R&D"]
    );
}

#[test]
fn reinstalling_asks_before_it_replaces_and_uninstalling_lists_first() {
    let sandbox = Sandbox::with_example();
    sandbox.write(&format!("{ROOT}/Acme/acme.json"), "{}");
    sandbox.write(&format!("{ROOT}/Other/o.json"), "{}");
    let mut window = Window::open(&sandbox, "Acme");
    window
        .press("Install…")
        .press("Replace 1 file and install")
        .shows("Installed. Restart");
    window
        .run(Command::Uninstall)
        .shows("acme.png: delete")
        .press("Uninstall");
    assert_eq!(sandbox.list(ROOT), ["Other/o.json"]);
}

#[test]
fn errors_are_installed_only_when_forced() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "Acme/a.json",
        r#"{"profiles": [{"name": "A", "hidden": 3}]}"#,
    );
    let mut window = Window::open(&sandbox, "Acme");
    window.press("Install…").press("Install");
    assert!(sandbox.list(ROOT).is_empty());
    window
        .click(egui::accesskit::Role::CheckBox, "Install anyway")
        .press("Install");
    assert_eq!(sandbox.list(ROOT), ["Acme/a.json"]);
}

#[test]
fn the_command_that_is_shown_writes_what_the_pane_shows() {
    let sandbox = Sandbox::with_example();
    let mut window = Window::open(&sandbox, "Acme");
    window
        .select("Export")
        .press("WiX")
        .press("WiX 4 and later");
    window.fill_path("Export folder", &sandbox.path("out"));
    window.shows("<ComponentGroupRef").shows("<?xml");

    let mut labels = window.labels().into_iter();
    let command = labels
        .find(|label| label.starts_with("fragment-cli "))
        .unwrap();
    assert!(
        command.ends_with("--scope auto --wix-version 4"),
        "{command}"
    );
    // A temporary folder with a space would need a shell.
    if !command.contains('"') {
        sandbox.cli(&command["fragment-cli ".len()..]).exits(0);
        window
            .press("NSIS")
            .fill_path("Export folder", &sandbox.path("other"));
        window.press("WiX").shows("fragment.wxs: unchanged");
    }

    let json = std::path::Path::new("fragment").join("acme.json");
    window.choose("File to show", json.to_str().unwrap());
    window.shows(r#""name": "Acme Shell""#);
}
