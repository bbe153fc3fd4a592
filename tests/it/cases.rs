//! Situations with their right answers. Each folder in `tests/cases` holds roots, settings and an `expect.json`.

use std::path::Path;

use fragment_studio::{Options, Severity, check, merge};
use serde_json::{Value, json};

#[test]
fn every_case_gets_its_answer() {
    let cases: Vec<_> = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/cases")
        .read_dir()
        .unwrap()
        .collect();
    assert!(cases.len() > 50);
    for case in cases.into_iter().map(|entry| entry.unwrap().path()) {
        let expected: Value =
            serde_json::from_slice(&std::fs::read(case.join("expect.json")).unwrap()).unwrap();
        let if_there = |name| Some(case.join(name)).filter(|path| path.exists());
        let roots: Vec<_> = ["Fragments", "MachineFragments"]
            .into_iter()
            .filter_map(if_there)
            .collect();
        let mut options = Options::default();
        (options.settings, options.state) = (if_there("settings.json"), if_there("state.json"));
        options.terminal = expected["terminal"]
            .as_str()
            .map(|version| version.parse().unwrap())
            .unwrap_or_default();

        assert_merge(&json!(merge(&roots, &options).unwrap()), &expected, &case);
        let mut problems = check(&roots, &options).unwrap();
        problems.retain(|problem| problem.severity != Severity::Hint);
        match expected.get("problem") {
            None => {}
            Some(Value::Null) => assert_eq!(problems, [], "{}", case.display()),
            Some(wanted) => {
                let is_it = |problem: &&fragment_studio::Problem| {
                    problem.message.to_lowercase().contains(
                        &wanted["mentions"]
                            .as_str()
                            .unwrap_or_default()
                            .to_lowercase(),
                    ) && wanted.get("line").is_none_or(|line| *line == problem.line)
                };
                let worst = problems.iter().map(|problem| problem.severity).min();
                assert_eq!(
                    json!(worst),
                    wanted["severity"],
                    "{}: {problems:#?}",
                    case.display()
                );
                assert_eq!(
                    problems.iter().find(is_it).map(|problem| problem.severity),
                    worst,
                    "{}: {problems:#?}",
                    case.display()
                );
            }
        }
    }
}

fn assert_merge(merged: &Value, expected: &Value, case: &Path) {
    for section in ["profiles", "schemes", "actions"] {
        for (name, wanted) in expected[section].as_object().into_iter().flatten() {
            let found: Vec<_> = merged[section]
                .as_array()
                .unwrap()
                .iter()
                .filter(|item| item["name"] == *name || item["guid"] == *name)
                .collect();
            assert_eq!(
                found.len(),
                usize::from(!wanted.is_null()),
                "{}: {name}",
                case.display()
            );
            for (key, value) in wanted.as_object().into_iter().flatten() {
                let setting = || {
                    found[0]["settings"]
                        .get(key)
                        .map(|cell| json!([cell["value"], cell["layer"]]))
                };
                let got = found[0]
                    .get(key)
                    .or(found[0]["colors"].get(key))
                    .cloned()
                    .or_else(setting);
                assert_eq!(
                    &got.unwrap_or_default(),
                    value,
                    "{}: {name}, {key}",
                    case.display()
                );
            }
        }
    }
}
