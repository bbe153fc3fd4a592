use serde_json::Value;

use crate::support::{EXAMPLE, Sandbox};

const MANIFEST: &str = r#"<?xml version="1.0" encoding="utf-8"?>
<Package xmlns="http://schemas.microsoft.com/appx/manifest/foundation/windows10">
  <Identity Name="Acme.Tools" Publisher="CN=Microsoft Corporation, O=Microsoft Corporation, L=Redmond, S=Washington, C=US" />
  <Applications>
    <Application Id="App" />
  </Applications>
</Package>
"#;

#[test]
fn every_export_refuses_errors_unless_forced() {
    let sandbox = Sandbox::with_example();
    sandbox.write(
        "Acme/acme.json",
        EXAMPLE.replace("\"elevate\": true", "\"elevate\": 1"),
    );
    for format in ["msix", "wix", "nsis", "inno", "vscode-extension", "iterm2"] {
        sandbox
            .cli(&format!(
                "export {format} Acme --out {format} --publisher acme"
            ))
            .exits(1)
            .notes("elevate");
        sandbox
            .cli(&format!(
                "export {format} Acme --out {format} --publisher acme --force --dry-run"
            ))
            .exits(0)
            .prints("new");
        assert!(!sandbox.path(format).exists());
        sandbox
            .cli(&format!(
                "export {format} Acme --out {format} --publisher acme --force"
            ))
            .exits(0);
        assert!(sandbox.list(format).len() >= 2);
    }
    assert_eq!(
        sandbox.list("nsis"),
        [
            ".fragment-export",
            "fragment.nsh",
            "fragment/acme.json",
            "fragment/acme.png"
        ]
    );
}

#[test]
fn a_package_is_declared_once_and_then_checks_under_its_family_name() {
    let sandbox = Sandbox::new();
    sandbox.write("Acme/a.json", r#"{"profiles": [{"name": "A"}]}"#);
    sandbox
        .cli("export msix Acme --out package --public-folder Shared")
        .exits(0);
    roxmltree::Document::parse(&sandbox.text("package/AppExtension.xml")).unwrap();
    sandbox.write("package/AppxManifest.xml", MANIFEST);
    assert_eq!(
        sandbox.cli("check package --json").exits(1).codes(),
        ["misplaced-file"]
    );

    sandbox
        .cli("export msix Acme --out package --public-folder Shared --id Tools")
        .exits(0)
        .notes("family name");
    let run = sandbox.cli("export msix Acme --out package").exits(0);
    assert!(
        run.stdout.lines().all(|line| line.starts_with("unchanged")),
        "{}",
        run.stdout
    );
    let guid = fragment_studio::Guid::for_fragment("Acme.Tools_8wekyb3d8bbwe", "A").to_string();
    for path in [
        "package",
        "package/Shared/Fragments",
        "package/Shared/Fragments/a.json",
    ] {
        sandbox
            .cli(&format!("check {path} --deny-warnings"))
            .exits(0);
        sandbox.cli(&format!("merge {path}")).prints(&guid);
    }
}

#[test]
fn an_extension_has_all_its_files_and_keeps_the_authors_changes() {
    let sandbox = Sandbox::with_example();
    sandbox
        .cli("export vscode-extension Acme --out theme")
        .exits(2)
        .notes("--publisher");
    sandbox
        .cli("export vscode-extension Acme --out theme --publisher a.b")
        .exits(2)
        .notes("publisher");
    sandbox
        .cli("export vscode-extension Acme --out theme --publisher acme")
        .exits(0);
    let themes = [
        "themes/harbor-day-color-theme.json",
        "themes/harbor-night-color-theme.json",
    ];
    assert_eq!(
        sandbox.list("theme"),
        [
            [
                ".vscodeignore",
                "LICENSE.txt",
                "README.md",
                "icon.png",
                "package.json"
            ]
            .as_slice(),
            &themes
        ]
        .concat()
    );
    assert_eq!(
        sandbox.read("theme/icon.png")[16..24],
        [0, 0, 1, 0, 0, 0, 1, 0],
        "256 × 256"
    );

    let edited = sandbox.text("theme/package.json").replace("0.1.0", "3.0.0");
    sandbox.write("theme/package.json", &edited);
    sandbox.write("theme/README.md", "mine");
    sandbox
        .cli("export vscode-extension Acme --out theme")
        .exits(0);
    assert_eq!(
        [
            sandbox.text("theme/package.json"),
            sandbox.text("theme/README.md")
        ],
        [edited.as_str(), "mine"]
    );
    assert_eq!(
        serde_json::from_str::<Value>(&edited).unwrap()["contributes"]["themes"][1]["uiTheme"],
        "vs"
    );

    sandbox.write("theme/package.json", "{ broken");
    sandbox
        .cli("export vscode-extension Acme --out theme --publisher acme")
        .exits(1)
        .notes("package.json");
}

#[test]
fn a_package_export_checks_before_it_has_a_manifest() {
    let sandbox = Sandbox::with_example();
    sandbox.cli("export msix Acme --out package").exits(0);
    sandbox.cli("check package --deny-warnings").exits(0);
}
