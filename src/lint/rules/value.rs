//! Values of the wrong form, and what they were meant to be.

use serde_json::Value;

use crate::color::Rgb;
use crate::json::{self, Kind, Node};
use crate::lint::problem::Certainty::{self, Certain, Guess};
use crate::lint::problem::{Rule, Severity, printable, quoted};
use crate::lint::spelling::meant;
use crate::terminal::load::Cause;
use crate::terminal::{Guid, ValueType, Version, WEIGHTS};

pub static INVALID_VALUE: Rule = Rule {
    code: "invalid-value",
    severity: Severity::Error,
    summary: "A value has the wrong form, which drops its profile or scheme. In a top-level action it drops the file.",
    check: |check| {
        for (loss, node) in check.losses() {
            let Cause::WrongType(value_type) = loss.cause else {
                continue;
            };
            let version = check.fragment.version;
            let message = format!(
                "{}: {} is {}. It must be {}.",
                check.consequence(loss),
                name_of(node),
                shown(node),
                value_type.described(version)
            );
            let problem = check.report(node.span(), message);
            if let Some((value, certainty)) = correction(value_type, node, version) {
                problem.offer_value(
                    certainty,
                    format!("Write {}", printable(&value.to_string())),
                    node,
                    value,
                );
            }
        }
    },
};

pub static VALUE_TOO_NEW: Rule = Rule {
    code: "value-too-new",
    severity: Severity::Error,
    summary: "The chosen version of Terminal does not know this value or action yet, and drops what holds it.",
    check: |check| {
        for (loss, node) in check.losses() {
            let Cause::TooNew(needs) = loss.cause else {
                continue;
            };
            let message = format!(
                "{}: {} is {}, which needs Terminal {needs} and not {}. Choose another value, or require that version.",
                check.consequence(loss),
                name_of(node),
                shown(node),
                check.fragment.version,
            );
            check.report(node.span(), message);
        }
    },
};

/// The key that a value stands under, after `font` or another object that is only a part of its item.
fn name_of(node: Node<'_>) -> String {
    let keys: Vec<_> = node
        .ancestors()
        .take(2)
        .map(Node::key)
        .filter(|key| !key.is_empty() && key != "command")
        .collect();
    quoted(&keys.into_iter().rev().collect::<Vec<_>>().join("."))
}

fn shown(node: Node<'_>) -> String {
    match node.kind() {
        Kind::Object => "an object".into(),
        Kind::List if node.source().len() > 40 => "a list".into(),
        _ => printable(node.source()),
    }
}

/// The value of `value_type` that `node` most likely stands for.
pub(super) fn correction(
    value_type: ValueType,
    node: Node<'_>,
    version: Version,
) -> Option<(Value, Certainty)> {
    let text = node.as_str();
    let text = text.as_deref().map(str::trim);
    let as_bool = || {
        text?
            .to_lowercase()
            .parse::<bool>()
            .ok()
            .map(|on| (on.into(), Certain))
    };
    let one_of = |names: &[&str]| {
        meant(text?, names.iter().copied()).map(|(name, certainty)| (name.into(), certainty))
    };
    match value_type {
        ValueType::Bool => {
            as_bool().or_else(
                || match text.unwrap_or(node.source()).to_lowercase().as_str() {
                    "1" | "yes" | "on" => Some((true.into(), Guess)),
                    "0" | "no" | "off" => Some((false.into(), Guess)),
                    _ => None,
                },
            )
        }
        ValueType::Int
        | ValueType::Uint
        | ValueType::Number
        | ValueType::Fraction
        | ValueType::Percent => number(value_type, node),
        ValueType::Weight => {
            one_of(&WEIGHTS.map(|(name, _)| name)).or_else(|| number(value_type, node))
        }
        ValueType::Color => {
            let written = text.unwrap_or(node.source());
            match Rgb::from_hex(&format!("#{}", written.trim_start_matches('#'))) {
                Some(_) => Some((
                    format!("#{}", written.trim_start_matches('#')).into(),
                    Certainty::when(text.is_some()),
                )),
                None => Some((Rgb::parse(written)?.into(), Guess)),
            }
        }
        ValueType::Guid => {
            let braced = format!("{{{}}}", text?);
            Some((
                if braced.parse::<Guid>().is_ok() {
                    braced
                } else {
                    Guid::parse_loosely(text?)?.to_string()
                }
                .into(),
                Certain,
            ))
        }
        ValueType::Choice(choices) | ValueType::Flags(choices) => {
            one_of(choices.in_version(version)).or_else(|| choices.bools.and(as_bool()))
        }
        ValueType::Padding if node.is(Kind::List) => Some((
            node.children()
                .map(Node::source)
                .collect::<Vec<_>>()
                .join(", ")
                .into(),
            Guess,
        )),
        ValueType::Text if matches!(node.kind(), Kind::Number | Kind::Bool) => {
            Some((node.source().into(), Guess))
        }
        _ => None,
    }
}

fn number(value_type: ValueType, node: Node<'_>) -> Option<(Value, Certainty)> {
    let text = node.as_str().unwrap_or(node.source().into());
    let digits = text
        .trim()
        .trim_end_matches(|c: char| c.is_alphabetic() || c == '%' || c == ' ');
    let unit = text.trim()[digits.len()..].trim();
    let written = node
        .as_bool()
        .map(f64::from)
        .or(digits.parse().ok())
        .filter(|number| number.is_finite())?;
    let meant = match (value_type, unit) {
        (ValueType::Percent, "") if written <= 1.0 && digits.contains('.') => {
            (written * 100.0).round()
        }
        (ValueType::Fraction, "%") => written / 100.0,
        _ => written,
    };
    let valid = match value_type {
        ValueType::Percent => meant.round().clamp(0.0, 100.0),
        ValueType::Int => meant.round().clamp(i32::MIN.into(), i32::MAX.into()),
        ValueType::Uint | ValueType::Weight => meant.round().clamp(0.0, u32::MAX.into()),
        _ => meant,
    };
    let has_plain_unit = unit.is_empty()
        || unit == "%" && matches!(value_type, ValueType::Percent | ValueType::Fraction);
    Some((
        json::number(valid),
        Certainty::when(valid == meant && has_plain_unit),
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::{Case, guid_of_a, scheme};

    #[test]
    fn values_with_one_right_answer_are_fixed() {
        for (key, before, after) in [
            ("hidden", "\"False\"", "false"),
            ("historySize", "\"500\"", "500"),
            ("opacity", "0.85", "85"),
            ("opacity", "\"80%\"", "80"),
            ("opacity", "\"1.0\"", "100"),
            ("antialiasingMode", "\"ClearType\"", "\"cleartype\""),
            ("closeOnExit", "\"true\"", "true"),
            ("bellStyle", "[\"Audible\"]", "[\"audible\"]"),
            ("tabColor", "\"1e90ff\"", "\"#1e90ff\""),
            ("font", "{\"weight\": \"Bold\"}", "{\"weight\": \"bold\"}"),
            (
                "guid",
                &format!("\"{}\"", &guid_of_a().to_string()[1..37]),
                &format!("\"{}\"", guid_of_a()),
            ),
        ] {
            Case::profile(&format!("\"{key}\": {before}"))
                .fires(&INVALID_VALUE, key)
                .fixes_to(&format!("\"{key}\": {after}"));
            Case::profile(&format!("\"{key}\": {after}")).is_fine_by(&INVALID_VALUE);
        }
    }

    #[test]
    fn other_values_get_a_guess() {
        for (key, before, after) in [
            ("background", "\"#10203080\"", "\"#102030\""),
            ("background", "\"navy\"", "\"#000080\""),
            ("cursorShape", "\"filledbx\"", "\"filledBox\""),
            ("opacity", "150", "100"),
            ("padding", "[8, 4]", "\"8, 4\""),
        ] {
            Case::profile(&format!("\"{key}\": {before}"))
                .fires(&INVALID_VALUE, key)
                .guesses(&format!("\"{key}\": {after}"));
        }
    }

    #[test]
    fn the_message_names_what_is_lost() {
        Case::profile(r#""font": {"size": []}"#).fires(
            &INVALID_VALUE,
            r#"drops the profile "A": "font.size" is []"#,
        );
        Case::list(
            "schemes",
            &scheme("Night").replace("\"#282C34\",\"foreground", "null,\"foreground"),
        )
        .fires(&INVALID_VALUE, "the scheme \"Night\"");
        Case::list(
            "actions",
            r#"{"id": "x", "command": {"action": "closeTab", "index": "1"}}"#,
        )
        .fires(&INVALID_VALUE, "whole file");
    }

    #[test]
    fn a_newer_value_names_its_version() {
        let case = Case::profile(r#""adjustIndistinguishableColors": "automatic""#);
        case.clone().version("1.23").fires(&VALUE_TOO_NEW, "1.24");
        case.version("1.24").is_fine_by(&VALUE_TOO_NEW);
    }
}
