use crate::support::{EXAMPLE, ICON, Run, Sandbox, utf16};

#[test]
fn install_copies_the_json_and_its_media_and_uninstall_only_that_folder() {
    let sandbox = Sandbox::with_example();
    sandbox.write("Acme/notes.txt", "not the fragment's");
    sandbox.write("root/Other/other.json", "{}");
    sandbox.write("root/Acme/older.json", "{}");
    sandbox
        .cli("install Acme --root root")
        .exits(0)
        .notes("Restart")
        .notes("older.json");
    assert_eq!(
        (
            sandbox.text("root/Acme/acme.json").as_str(),
            sandbox.read("root/Acme/acme.png").as_slice()
        ),
        (EXAMPLE, ICON)
    );
    sandbox.cli("install Acme --root root").prints("unchanged");

    sandbox
        .cli("uninstall ACME --root root")
        .exits(0)
        .prints("acme.png");
    assert_eq!(sandbox.list("root"), ["Other/other.json"]);
    sandbox
        .cli("uninstall Acme --root root")
        .exits(0)
        .notes("not installed");
}

#[test]
fn errors_are_refused_unless_forced_and_then_written_as_utf8() {
    let sandbox = Sandbox::new();
    let text = r#"{"profiles": [{"name": "한빛"}]}"#;
    sandbox.write("a.json", utf16(text));
    sandbox
        .cli("install a.json --app 한빛 --root root")
        .exits(1)
        .notes("UTF-16");
    assert!(!sandbox.path("root").exists());
    sandbox
        .cli("install a.json --app 한빛 --root root --force")
        .exits(0)
        .notes("converted");
    assert_eq!(sandbox.text("root/한빛/a.json"), text);
}

#[test]
fn nothing_is_written_or_removed_outside_the_apps_folder() {
    let sandbox = Sandbox::new();
    sandbox.write("src/secret.png", ICON);
    sandbox.write("src/A/Art/x.png", ICON);
    sandbox.write(
        "src/A/a.json",
        r#"{"profiles": [{"name": "A", "icon": "..\\secret.png", "backgroundImage": ".\\art/X.png"}]}"#,
    );
    sandbox
        .cli("install src/A --root root")
        .exits(0)
        .notes("outside");
    assert_eq!(sandbox.list("root"), ["A/a.json", "A/art/X.png"]);
    for name in ["..", ".", "A/art", "A.", "nul", ""] {
        Run::of(&mut sandbox.command(["install", "src/A", "--root", "root", "--app", name]))
            .exits(2);
        Run::of(&mut sandbox.command(["uninstall", name, "--root", "root"])).exits(2);
    }
    assert_eq!(sandbox.list("root").len(), 2);
}

#[cfg(unix)]
#[test]
fn uninstall_follows_no_link() {
    let sandbox = Sandbox::with_example();
    sandbox.write("root/Inner/a.json", "{}");
    std::os::unix::fs::symlink(sandbox.path("Acme"), sandbox.path("root/Inner/link")).unwrap();
    std::os::unix::fs::symlink(sandbox.path("Acme"), sandbox.path("root/Linked")).unwrap();
    sandbox.cli("uninstall Inner --root root").exits(0);
    sandbox.cli("uninstall Linked --root root").exits(0);
    assert_eq!(
        (sandbox.list("root").len(), sandbox.list("Acme").len()),
        (0, 2)
    );
}

#[cfg(unix)]
#[test]
fn names_that_differ_only_in_case_are_refused() {
    let sandbox = Sandbox::with_example();
    sandbox.write("Acme/ACME.json", r#"{"profiles": [{"name": "Other"}]}"#);
    if sandbox.list("Acme").len() == 3 {
        sandbox
            .cli("install Acme --root root")
            .exits(1)
            .notes("letter case");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn under_wsl_the_windows_users_root_is_used() {
    let sandbox = Sandbox::with_example();
    sandbox.write(
        "answer",
        &utf16("LOCALAPPDATA=C:\\Users\\한빛\\AppData\\Local\r\n")[2..],
    );
    // Written by a child, because a script that this process holds open cannot be run by its other threads.
    let scripts = r#"mkdir bin; printf '#!/bin/sh\ncat answer\n' >bin/cmd.exe
        printf '#!/bin/sh\nprintf %%s "$2" | tr "\\\\\\\\:" "/_"\n' >bin/wslpath; chmod +x bin/*"#;
    assert!(
        std::process::Command::new("sh")
            .args(["-c", scripts])
            .current_dir(sandbox.path(""))
            .status()
            .unwrap()
            .success()
    );
    let path = format!("{}:/usr/bin:/bin", sandbox.path("bin").display());
    Run::of(
        sandbox
            .command(["install", "Acme"])
            .env("WSL_DISTRO_NAME", "Ubuntu")
            .env("PATH", path),
    )
    .exits(0);
    assert_eq!(
        sandbox.list("C_/Users/한빛/AppData/Local/Microsoft/Windows Terminal/Fragments"),
        ["Acme/acme.json", "Acme/acme.png"]
    );
}
