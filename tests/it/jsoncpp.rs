//! Our reader against the one that Terminal uses.

use std::io::Write;
use std::process::Command;

use fragment_studio::internal::{Json, Kind, Node};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use serde_json::Value;

use crate::slips::{jumble, mistyped};
use crate::support::{Sandbox, seeded};

/// Terminal turns each ill-formed run of UTF-8 into one replacement, here or there.
fn tidy(text: &str) -> String {
    let mut chars: Vec<_> = text.chars().collect();
    chars.dedup_by(|a, b| a == b && *a == char::REPLACEMENT_CHARACTER);
    chars.into_iter().collect()
}

fn ours(node: Node<'_>) -> Value {
    match node.kind() {
        Kind::Null => Value::Null,
        Kind::Bool => node.as_bool().into(),
        Kind::Number => node.as_f64().into(),
        Kind::String => tidy(&node.as_str().unwrap()).into(),
        Kind::List => node.children().map(ours).collect(),
        Kind::Object => node
            .distinct_members()
            .into_iter()
            .map(|member| (tidy(&member.key()), ours(member)))
            .collect(),
        Kind::Unreadable => panic!("an unreadable value without a fault"),
    }
}

fn theirs(value: Value) -> Value {
    let text = |hex: &str| {
        let bytes: Vec<_> = (0..hex.len())
            .step_by(2)
            .map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap())
            .collect();
        tidy(&String::from_utf8_lossy(&bytes))
    };
    match value {
        Value::String(hex) => text(&hex).into(),
        Value::Array(items) => items.into_iter().map(theirs).collect(),
        Value::Object(members) => members
            .into_iter()
            .map(|(key, member)| (text(&key), theirs(member)))
            .collect(),
        other => other,
    }
}

#[test]
#[ignore = "needs JSONCPP, the path of .ci/jsoncpp.cpp built against libjsoncpp-dev"]
fn typing_slips_get_jsoncpps_verdict_and_values() {
    let config = seeded(40_000);
    let strategy = prop_oneof![
        6 => mistyped(3),
        1 => jumble(),
        2 => jumble().prop_map(|rest| format!("{{\"a\":1{rest}}}")),
        1 => jumble().prop_map(|items| format!("[{items}]")),
    ];
    let mut runner = TestRunner::new(config.clone());
    let mut texts: Vec<_> = (0..config.cases)
        .map(|_| strategy.new_tree(&mut runner).unwrap().current())
        .collect();
    for depth in [999, 1000] {
        texts.push(format!("{}1{}", "[".repeat(depth), "]".repeat(depth)));
        texts.push(format!(
            r#"{}{{"a": "b",}}{}"#,
            "[".repeat(depth - 1),
            "]".repeat(depth - 1)
        ));
    }

    let sandbox = Sandbox::new();
    let mut input = Vec::new();
    for text in &texts {
        write!(input, "{}\n{text}", text.len()).unwrap();
    }
    let input = std::fs::File::open(sandbox.write("input", input)).unwrap();
    let output = String::from_utf8(
        Command::new(std::env::var("JSONCPP").unwrap())
            .stdin(input)
            .output()
            .unwrap()
            .stdout,
    )
    .unwrap();
    assert_eq!(output.lines().count(), texts.len());

    let mut accepted = 0;
    for (text, answer) in texts.iter().zip(output.lines()) {
        let json = Json::read(text.as_str());
        assert_eq!(
            json.faults().is_empty(),
            answer != "refused",
            "{text:?}: {:?}",
            json.faults()
        );
        if answer != "refused" && !answer.starts_with(&"[".repeat(100)) {
            assert_eq!(
                ours(json.root().unwrap()),
                theirs(serde_json::from_str(answer).unwrap()),
                "{text:?}"
            );
            accepted += 1;
        }
    }
    println!(
        "{} texts, of which jsoncpp accepted {accepted}",
        texts.len()
    );
    assert!((texts.len() / 5..texts.len() * 4 / 5).contains(&accepted));
}
