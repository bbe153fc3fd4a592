//! The command line's contract: `check`, `merge`, `fix`, `guid`, `import` and `schema`.

use std::process::Stdio;

use serde_json::json;

use crate::support::{EXAMPLE, Run, Sandbox, load, utf16};

#[test]
fn check_prints_excerpts_and_a_count_and_sets_the_status() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "A/a.json",
        "{\n  \"profiles\": [{ \"name\": \"é\", \"commandLine\": \"a.exe\" }]\n}",
    );
    let run = sandbox
        .cli("check A")
        .exits(0)
        .prints("warning[unknown-key]")
        .prints("a.json:2:31")
        .prints("^^^^^^^^^^^^^");
    assert!(
        run.stdout
            .ends_with("0 errors, 1 warning, 1 hint in 1 file\n")
            && !run.stdout.contains('\x1b')
    );
    sandbox.cli("check A --deny-warnings").exits(1);

    let problem = &sandbox.cli("check A/a.json --json").json()["problems"][1];
    assert_eq!(
        [
            &problem["line"],
            &problem["column"],
            &problem["code"],
            &problem["severity"]
        ],
        [
            &json!(2),
            &json!(31),
            &json!("unknown-key"),
            &json!("warning")
        ]
    );
    sandbox
        .cli("check missing")
        .exits(2)
        .notes("it does not exist");
    sandbox
        .cli("check A --terminal 1.9")
        .exits(2)
        .notes("versions of Terminal are 1.21 to 1.");
}

#[test]
fn check_lists_a_hundred_of_a_kind_and_counts_the_rest() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "A/a.json",
        format!(r#"{{"profiles": [{}]}}"#, "5,".repeat(150)),
    );
    let run = sandbox.cli("check A --json").exits(1);
    assert_eq!(
        (run.codes().len(), &run.json()["omitted"]),
        (100, &json!(50))
    );
    sandbox
        .cli("check A")
        .prints("150 errors, 0 warnings, 0 hints in 1 file (50 not shown");

    let text = sandbox.cli("check A").stdout;
    assert_eq!(text.matches("--> ").count(), 10, "{text}");
    assert_eq!(text.matches(": error[not-an-object]: ").count(), 90);
}

#[test]
fn faint_schemes_past_the_list_are_counted_unless_they_are_allowed() {
    let sandbox = Sandbox::new();
    let example = load(EXAMPLE.as_bytes());
    let mut scheme = example.schemes[0].scheme.to_json();
    scheme["foreground"] = scheme["background"].clone();
    scheme["cyan"] = scheme["background"].clone();
    for file in ["a", "b"] {
        let mut schemes = Vec::new();
        for number in 0..130 {
            scheme["name"] = json!(format!("{file}{number}"));
            schemes.push(scheme.clone());
        }
        sandbox.write(
            &format!("A/{file}.json"),
            json!({ "schemes": schemes }).to_string(),
        );
    }
    sandbox
        .cli("check A")
        .prints("260 warnings, 260 hints in 2 files (120 not shown");
    sandbox
        .cli("check A --allow low-contrast")
        .prints(" 0 warnings, 260 hints in 2 files (60 not shown");
}

#[test]
fn check_against_an_earlier_release() {
    let sandbox = Sandbox::with_example();
    sandbox.write(
        "new/Acme/a.json",
        EXAMPLE
            .replace("Acme Admin", "Acme Root")
            .replace("acme.png", "🚀"),
    );
    assert_eq!(
        sandbox
            .cli("check new/Acme --against Acme --json")
            .exits(0)
            .codes(),
        ["unseen-change"]
    );
    assert!(
        sandbox
            .cli("check Acme --against Acme --json")
            .codes()
            .is_empty()
    );
}

#[test]
fn the_app_name_comes_from_the_folder_however_it_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("Git/a.json", r#"{"profiles": [{"name": "Git Bash"}]}"#);
    let guid = Run::of(&mut sandbox.command(["guid", "Git Bash", "--app", "Git"])).stdout;
    assert_eq!(guid, "{2ece5bfe-50ed-5f3a-ab87-5cd4baafed2b}\n");
    for path in [".", "a.json", "../Git/"] {
        Run::of(
            sandbox
                .command(["merge", path])
                .current_dir(sandbox.path("Git")),
        )
        .exits(0)
        .prints(guid.trim());
    }
    assert!(
        !sandbox
            .cli("merge Git --app Other")
            .stdout
            .contains(guid.trim())
    );
    sandbox
        .cli("guid Ubuntu --generated")
        .prints("{2c4de342-38b7-51cf-b940-2309a097f518}");
    sandbox.cli("guid Ubuntu").exits(2);
}

#[test]
fn settings_open_in_any_encoding_and_a_broken_one_gets_its_line() {
    let sandbox = Sandbox::with_example();
    sandbox.write(
        "wide.json",
        utf16(r#"{"profiles": {"defaults": {"fontSize": 14}}}"#),
    );
    let run = sandbox
        .cli("merge Acme --settings wide.json --json")
        .exits(0)
        .notes("UTF-16");
    assert_eq!(
        run.json()["profiles"][2]["settings"]["font.size"],
        json!({"value": 14, "layer": "userDefaults", "source": null})
    );
    sandbox.write("broken.json", "{\n\"profiles\": [{\n\"name\": \"A\"\n]}");
    sandbox
        .cli("merge Acme --settings broken.json")
        .exits(2)
        .notes("line 4");
}

#[test]
fn fix_repairs_in_place_and_a_dry_run_only_shows_it() {
    let sandbox = Sandbox::new();
    let broken = utf16(
        "{\r\n  // mine\r\n  'profiles': [{ \"name\": \"A\", \"hidden\": \"true\", \"colourScheme\": \"CGA\" }]\r\n}",
    );
    sandbox.write("A/a.json", &broken);
    sandbox
        .cli("fix A --dry-run")
        .exits(0)
        .prints("-  'profiles'")
        .prints("+  \"profiles\"");
    assert_eq!(sandbox.read("A/a.json"), broken);

    sandbox
        .cli("fix A")
        .exits(0)
        .prints("fixed 3 problems")
        .notes("1 warning");
    assert_eq!(
        sandbox.text("A/a.json"),
        "{\r\n  // mine\r\n  \"profiles\": [{ \"name\": \"A\", \"hidden\": true, \"colourScheme\": \"CGA\" }]\r\n}"
    );
    sandbox.cli("fix A").notes("nothing to fix");
}

#[test]
fn import_goes_on_past_a_bad_file_and_adds_to_a_fragment() {
    let sandbox = Sandbox::with_example();
    sandbox.cli("export kitty Acme --out themes").exits(0);
    sandbox.write("themes/deep/Solar 2.0", "palette = 1=#ff0000");
    sandbox.write("themes/notes.txt", "hello");
    let run = sandbox
        .cli("import themes")
        .exits(1)
        .notes("notes.txt")
        .notes("derived");
    let names: Vec<_> = run.json()["schemes"]
        .as_array()
        .unwrap()
        .iter()
        .map(|scheme| scheme["name"].clone())
        .collect();
    assert_eq!(names, ["Solar 2.0", "Harbor Day", "Harbor Night"]);

    sandbox
        .cli("import themes --into Acme/acme.json")
        .prints("added 1 scheme")
        .notes("there already");
    assert!(
        sandbox
            .text("Acme/acme.json")
            .contains("// The everyday shell")
    );
    sandbox
        .cli("import themes/deep --into New/new.json")
        .exits(0);
    sandbox.cli("check Acme New --deny-warnings").exits(0);
    sandbox.write("broken.json", "{\"schemes\": [");
    sandbox
        .cli("import themes/deep --into broken.json")
        .exits(1)
        .notes("nothing was added");
}

#[test]
fn imports_that_run_at_once_all_land() {
    let sandbox = Sandbox::with_example();
    let names = ["a", "b", "c", "d", "e", "f"];
    for name in names {
        sandbox.write(&format!("themes/{name}"), "palette = 1=#ff0000");
    }
    for target in ["Acme/acme.json", "New/new.json"] {
        let start = |name| {
            let mut command =
                sandbox.command(["import", &format!("themes/{name}"), "--into", target]);
            command.stdout(Stdio::null()).stderr(Stdio::null());
            command.spawn().unwrap()
        };
        for mut import in names.map(start) {
            assert!(import.wait().unwrap().success());
        }
        let text = sandbox.text(target);
        for name in names {
            assert!(
                text.contains(&format!(r#""name": "{name}""#)),
                "{name} is not in {text}"
            );
        }
    }
    assert_eq!(sandbox.list("New"), ["new.json"]);
}

#[test]
fn a_closed_pipe_is_not_a_crash() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let run = Run::of(
        Sandbox::new()
            .command(["schema"])
            .stdout(Stdio::from(writer)),
    );
    assert_eq!((run.status, run.stderr.as_str()), (0, ""));
}

#[test]
fn help_version_and_completions() {
    let sandbox = Sandbox::new();
    sandbox.cli("--version").prints(env!("CARGO_PKG_VERSION"));
    sandbox.cli("export --help").prints("Examples:");
    sandbox
        .cli("completions powershell")
        .prints("Register-ArgumentCompleter");
}

#[test]
fn a_conversion_is_said_and_undecodable_bytes_are_never_written_over() {
    let sandbox = Sandbox::with_example();
    sandbox.write("wide.json", utf16(r#"{"profiles": [{"name": "A"}]}"#));
    sandbox
        .cli("fix wide.json --dry-run")
        .notes("UTF-16 LE becomes UTF-8");
    sandbox
        .cli("import Acme/acme.json --into wide.json")
        .exits(0)
        .notes("converted from UTF-16 LE");

    let damaged = [
        r#"{"profiles": [{"name": "éé"#.as_bytes(),
        b"\xFF\", \"hidden\": \"true\"}]}",
    ]
    .concat();
    sandbox.write("damaged.json", &damaged);
    sandbox.cli("fix damaged.json").notes("nothing to fix");
    sandbox
        .cli("import Acme/acme.json --into damaged.json")
        .exits(1)
        .notes("nothing was added");
    assert_eq!(sandbox.read("damaged.json"), damaged);
    sandbox
        .cli("merge Acme --settings damaged.json")
        .exits(0)
        .notes("bytes that mean nothing");

    let export = || sandbox.cli("export vscode-extension Acme --out out --publisher acme");
    export().exits(0);
    sandbox.write("out/package.json", utf16(&sandbox.text("out/package.json")));
    export()
        .exits(0)
        .notes("package.json is converted from UTF-16 LE");
    sandbox.write("out/package.json", &damaged);
    export().exits(1).notes("bytes that mean nothing");
}
