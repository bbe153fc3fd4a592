//! The forms in which `check` speaks to other programs.

use std::path::{Component, Path};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::output::harmless;
use crate::api::Problem;
use crate::lint::{self, Severity};

/// `file:line:column: severity[code]: message`, which editors can follow.
pub fn short(problem: &Problem) -> String {
    let Problem {
        line,
        column,
        severity,
        code,
        message,
        ..
    } = problem;
    let file = problem.file.display();
    harmless(&format!(
        "{file}:{line}:{column}: {severity}[{code}]: {message}"
    ))
}

/// A workflow command, which GitHub shows as an annotation on the line.
pub fn github(problem: &Problem) -> String {
    let command = match problem.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Hint => "notice",
    };
    let escaped = |text: &str| {
        let text = text.replace('%', "%25");
        harmless(&text.replace('\r', "%0D").replace('\n', "%0A"))
    };
    let file = escaped(&portable(&problem.file));
    let file = file.replace(':', "%3A").replace(',', "%2C");
    let message = escaped(&problem.message);
    let Problem {
        line, column, code, ..
    } = problem;
    format!("::{command} file={file},line={line},col={column},title={code}::{message}")
}

/// A SARIF 2.1.0 log.
pub fn sarif(problems: &[Problem]) -> Value {
    let mut codes: Vec<_> = problems.iter().map(|problem| problem.code).collect();
    codes.sort_unstable();
    codes.dedup();
    let rule =
        |code: &&str| json!({"id": code, "shortDescription": {"text": lint::summary_of(code)}});
    let result = |problem: &Problem| {
        json!({
            "ruleId": problem.code,
            "ruleIndex": codes.partition_point(|code| *code < problem.code),
            "level": match problem.severity {
                Severity::Error => "error",
                Severity::Warning => "warning",
                Severity::Hint => "note",
            },
            "message": {"text": problem.message},
            "locations": [{"physicalLocation": {
                "artifactLocation": {"uri": uri(&problem.file)},
                "region": {"startLine": problem.line, "startColumn": problem.column},
            }}],
        })
    };
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {
                "name": "fragment-cli",
                "version": env!("CARGO_PKG_VERSION"),
                "rules": codes.iter().map(rule).collect::<Value>(),
            }},
            "columnKind": "unicodeCodePoints",
            "results": problems.iter().map(result).collect::<Value>(),
        }],
    })
}

/// The path as a repository names it: from the working folder if it lies there, and with `/`.
fn portable(path: &Path) -> String {
    let here = std::env::current_dir().unwrap_or_default();
    let parts = path.strip_prefix(here).unwrap_or(path).components();
    let path: std::path::PathBuf = parts.filter(|part| *part != Component::CurDir).collect();
    path.to_string_lossy()
        .replace(std::path::MAIN_SEPARATOR, "/")
}

fn uri(path: &Path) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
        .remove(b'/')
        .remove(b'.')
        .remove(b'-')
        .remove(b'_');
    let path = portable(path);
    if !Path::new(&path).is_absolute() {
        return utf8_percent_encode(&path, ESCAPED).to_string();
    }
    // The colon of a drive stays.
    const ESCAPED_IN_ABSOLUTE: &AsciiSet = &ESCAPED.remove(b':');
    let slashes = if path.starts_with('/') { "//" } else { "///" };
    format!(
        "file:{slashes}{}",
        utf8_percent_encode(&path, ESCAPED_IN_ABSOLUTE)
    )
}
