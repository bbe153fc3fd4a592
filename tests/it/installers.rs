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
