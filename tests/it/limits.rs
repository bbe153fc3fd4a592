//! Inputs at and past the documented limits. How long they take is a benchmark's business.

use fragment_studio::internal::Json;
use fragment_studio::{Options, check};

use crate::support::{Sandbox, load, unsaved};

#[test]
fn a_file_past_32_mb_is_refused_unread() {
    let sandbox = Sandbox::new();
    std::fs::File::create(sandbox.path("a.json"))
        .unwrap()
        .set_len((32 << 20) + 1)
        .unwrap();
    sandbox.cli("check a.json").exits(2).notes("limit of 32 MB");
    sandbox
        .cli("import a.json")
        .exits(1)
        .notes("limit of 32 MB");
}

#[test]
fn a_file_past_a_million_values_is_refused_unless_it_merely_lies_beside_a_fragment() {
    let sandbox = Sandbox::new();
    let with_values = |count: usize| format!(r#"{{"data": [{}]}}"#, "1,".repeat(count - 2));
    sandbox.write("A/data.json", with_values(1_000_001));
    for command in ["check A/data.json", "check A", "merge A", "fix A"] {
        sandbox.cli(command).exits(2).notes("1000000 values");
    }

    sandbox.write("A/a.json", r#"{"profiles": [{"name": "A"}]}"#);
    sandbox.cli("check A").exits(0).notes("1000000 values");
    let as_settings = sandbox.cli("check A --settings A/data.json");
    as_settings.exits(2).notes("1000000 values");

    sandbox.write("A/data.json", with_values(1_000_000));
    sandbox.cli("check A").exits(0).notes("not a fragment");
}

#[test]
fn a_file_past_a_hundred_thousand_objects_is_refused() {
    let sandbox = Sandbox::new();
    let with_objects = |count: usize| format!(r#"{{"x": [{}]}}"#, "{},".repeat(count - 1));
    sandbox.write("Fragments/A/a.json", with_objects(100_001));
    let refused = sandbox.cli("check Fragments");
    refused.exits(2).notes("limit of 100000 objects");

    sandbox.write("Fragments/A/a.json", with_objects(100_000));
    sandbox.cli("check Fragments").exits(1);
}

#[test]
fn the_deepest_nesting_fits_windows_stack_and_one_more_is_an_error() {
    let nested = |open: &str, inner: &str, close: &str, depth| {
        format!(
            r#"{{"actions": [{}{inner}{}]}}"#,
            open.repeat(depth),
            close.repeat(depth)
        )
    };
    let errors = move |text: String| {
        let work = move || {
            let mut workspace = unsaved(&text);
            workspace.fix_all().unwrap();
            workspace
                .analysis()
                .findings()
                .problems()
                .iter()
                .map(|problem| problem.code)
                .collect::<Vec<_>>()
        };
        std::thread::Builder::new()
            .stack_size(1 << 20)
            .spawn(work)
            .unwrap()
            .join()
            .unwrap()
    };
    let groups = |depth| {
        nested(
            r#"{"name": "G", "commands": ["#,
            r#"{"command": "find"}"#,
            "]}",
            depth,
        )
    };
    assert_eq!(errors(groups(498)), [""; 0]);
    assert_eq!(errors(groups(499)), ["syntax"]);
    let steps = nested(
        r#"{"action": "multipleActions", "actions": ["#,
        "\"find\"",
        "]}",
        497,
    )
    .replacen('[', r#"[{"id": "x", "name": "X", "command": "#, 1);
    assert_eq!(
        errors(format!("{}}}]}}", steps.strip_suffix("]}").unwrap())),
        [""; 0]
    );
}

#[test]
fn deeply_nested_scheme_files_are_refused() {
    let sandbox = Sandbox::new();
    for [start, opener, closer] in [
        ["", "[", "]"],
        ["a = ", "[", "]"],
        ["a = ", "{b=", "}"],
        ["a:\n", "- ", ""],
        ["<plist>", "<array>", "</array>"],
    ] {
        let path = sandbox.write(
            "deep",
            [start, &opener.repeat(100_000), &closer.repeat(100_000)].concat(),
        );
        let import = move || fragment_studio::import_schemes(path).is_err();
        assert!(
            std::thread::Builder::new()
                .stack_size(1 << 20)
                .spawn(import)
                .unwrap()
                .join()
                .unwrap()
        );
    }
}

#[test]
fn a_flood_of_faults_gives_a_bounded_report() {
    let sandbox = Sandbox::new();
    let path = sandbox.write(
        "A/a.json",
        format!(
            r#"{{"profiles": [{{"name": "A", "x": [{}]}}]}}"#,
            "'a' ".repeat(30_000)
        ),
    );
    assert_eq!(
        check(&[path], &Options::default())
            .unwrap()
            .iter()
            .filter(|problem| problem.code == "syntax")
            .count(),
        100
    );
}

#[test]
fn faults_past_a_hundred_thousand_are_not_kept_but_one_that_derails_is() {
    let json = Json::read(format!("[{}", "'a',".repeat(100_500)));
    assert!(json.faults().len() == 100_001 && json.is_derailed());
}

#[test]
fn names_are_suggested_only_for_the_first_hundred_unknown_schemes_of_a_root() {
    let sandbox = Sandbox::new();
    for number in 0..120 {
        sandbox.write(
            &format!("Fragments/{number}/a.json"),
            r#"{"profiles": [{"name": "A", "colorScheme": "cga"}]}"#,
        );
    }
    let mut problems = check(&[sandbox.path("Fragments")], &Options::default()).unwrap();
    problems.retain(|problem| problem.code == "unknown-scheme");
    assert_eq!(
        (
            problems.len(),
            problems
                .iter()
                .filter(|problem| problem.message.contains("\"CGA\""))
                .count()
        ),
        (120, 100)
    );
}

#[test]
fn a_file_with_more_than_a_hundred_thousand_schemes_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.json",
        format!("[{}]", r#"{"red": "red"},"#.repeat(100_001)),
    );
    sandbox
        .cli("import a.json")
        .exits(1)
        .notes("limit of 100000 schemes");
}

#[test]
fn a_flood_of_dropped_items_is_bounded_and_hides_nothing_that_terminal_does() {
    let sandbox = Sandbox::new();
    let profiles = format!(
        r#""profiles": [{}{{"name": "Last"}}]"#,
        "1,".repeat(100_500)
    );
    let fragment = load(format!("{{{profiles}}}").as_bytes());
    assert_eq!(
        (fragment.stubs.len(), fragment.losses.len()),
        (100_001, 100_000)
    );
    assert_eq!(fragment.stubs[100_000].name(), Some("Last"));

    sandbox.write(
        "A/a.json",
        format!(r#"{{{profiles}, "actions": [{{"id": 1, "command": "find"}}]}}"#),
    );
    assert!(
        !sandbox
            .cli("merge A")
            .notes("Terminal drops A")
            .stdout
            .contains("Last")
    );
}

#[test]
fn ten_thousand_files_in_a_root_are_all_read_and_judged() {
    let sandbox = Sandbox::new();
    for number in 0..10_000 {
        let text = format!(
            r#"{{"profiles": [{{"name": "{number}", "commandline": "a", "icon": "{number}.png"}}]}}"#
        );
        sandbox.write(&format!("Fragments/{}/{number}.json", number % 2), text);
    }
    let problems = check(&[sandbox.path("Fragments")], &Options::default()).unwrap();
    assert_eq!(
        problems
            .iter()
            .filter(|problem| problem.code == "missing-media")
            .count(),
        10_000
    );
}
