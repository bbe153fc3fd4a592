//! The flags of the installers' exports. `.ci/installers` builds and runs what they write.

use crate::support::Sandbox;

const TEMPLATE: &str = r#"{"profiles": [{"name": "A", "commandline": "\"${app.dir}\\a.exe\""}]}"#;

fn with_template() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("Acme/a.json", TEMPLATE);
    sandbox
}

#[test]
fn each_scope_chooses_its_root_and_only_the_default_gets_a_note() {
    let sandbox = with_template();
    let cases = [
        ("", "{localappdata}"),
        (" --scope user", "{localappdata}"),
        (" --scope machine", "{commonappdata}"),
        (" --all-users", "{commonappdata}"),
        (" --scope auto", "{code:TerminalFragmentData}"),
    ];
    for (flags, root) in cases {
        let run = sandbox
            .cli(&format!("export inno Acme --out out{flags}"))
            .exits(0);
        assert_eq!(run.stderr.contains("--scope auto"), flags.is_empty());
        let script = sandbox.text("out/fragment.iss");
        assert!(script.contains(&format!("DestDir: \"{root}")), "{script}");
    }
    sandbox
        .cli("export inno Acme --out out --scope everyone")
        .exits(2);
    sandbox
        .cli("export inno Acme --out out --scope user --all-users")
        .exits(2);
}

#[test]
fn wix_is_version_3_unless_4_is_asked_for() {
    let sandbox = with_template();
    sandbox.cli("export wix Acme --out out").exits(0);
    assert!(sandbox.text("out/fragment.wxs").contains("/wix/2006/wi"));
    sandbox
        .cli("export wix Acme --out out --wix-version 4")
        .exits(0);
    assert!(sandbox.text("out/fragment.wxs").contains("/schemas/v4/wxs"));
    assert!(sandbox.text("out/fragment.js").contains("a.exe"));
}

#[test]
fn a_powershell_script_lies_beside_the_unfilled_fragment() {
    let sandbox = with_template();
    sandbox.cli("export powershell Acme --out out").exits(0);
    assert!(sandbox.text("out/fragment.ps1").contains("$app = 'Acme'"));
    assert_eq!(sandbox.text("out/fragment/a.json"), TEMPLATE);
}

#[test]
fn an_installer_that_would_empty_wsls_folder_is_refused() {
    let sandbox = with_template();
    for format in ["inno", "nsis", "powershell"] {
        let export = format!("export {format} Acme --app microsoft.wsl --out out --force");
        sandbox.cli(&export).exits(1).notes("a name of its own");
    }
    assert!(!sandbox.path("out").exists());
}

#[test]
fn a_source_that_its_own_installer_would_remove_gets_a_note() {
    let sandbox = Sandbox::new();
    for (folder, is_noted) in [("Fragments/Acme", true), ("Acme", false)] {
        sandbox.write(&format!("{folder}/a.json"), TEMPLATE);
        let run = sandbox.cli(&format!("export nsis {folder} --out out"));
        assert_eq!(run.exits(0).stderr.contains("source elsewhere"), is_noted);
    }
}

#[cfg(unix)]
#[test]
fn a_file_name_that_windows_forbids_reaches_no_script() {
    for name in ["a\"b.json", "a*.json", "a\nb.json", "nul.json"] {
        let sandbox = Sandbox::new();
        sandbox.write(&format!("Acme/{name}"), TEMPLATE);
        let export = sandbox.cli("export nsis Acme --out out --force");
        export.exits(1).notes("Windows");
        assert!(!sandbox.path("out").exists());
    }
}

fn naming(file: &str) -> String {
    TEMPLATE.replace(r"${app.dir}\\a.exe", &format!("${{fragment.dir}}/{file}"))
}

#[test]
fn the_authors_script_is_neither_overwritten_nor_taken_for_an_exported_one() {
    let sandbox = Sandbox::new();
    sandbox.write("Acme/a.json", naming("fragment.ps1"));
    sandbox.write("Acme/fragment.ps1", "mine");
    sandbox.cli("export powershell Acme --out Acme").exits(1);
    assert_eq!(sandbox.text("Acme/fragment.ps1"), "mine");

    let export = "export inno out/fragment --app Acme --out out";
    sandbox.write("out/fragment/a.json", naming("init.cmd"));
    sandbox.write("out/fragment/init.cmd", "mine");
    sandbox.cli(export).exits(0);
    sandbox.write("out/fragment/a.json", TEMPLATE);
    sandbox.cli(export).exits(0);
    assert_eq!(sandbox.text("out/fragment/init.cmd"), "mine");
}

#[test]
fn a_named_json_file_that_cannot_ship_gets_a_note() {
    let sandbox = Sandbox::new();
    sandbox.write("Acme/a.json", naming("prompt.json"));
    sandbox.write("Acme/prompt.json", r#"{"blocks": []}"#);
    let export = sandbox.cli("export inno Acme --out out");
    export.exits(0).notes("Move it to a subfolder");
    assert_eq!(sandbox.list("out/fragment"), ["a.json"]);
}
