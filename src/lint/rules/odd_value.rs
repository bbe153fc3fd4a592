use crate::json::{self, Node};
use crate::lint::problem::{Certainty, Rule, Severity, printable, quoted};
use crate::terminal::{Field, Value, ValueType, catalog, parse_padding};

pub static ODD_VALUE: Rule = Rule {
    code: "odd-value",
    severity: Severity::Warning,
    summary: "A value loads but does not do what it says: an opacity out of range, a padding that is not one, two or \
              four numbers, a clamped weight, an empty name or command line.",
    check: |check| {
        for field in check
            .fragment
            .stubs
            .iter()
            .flat_map(|stub| &stub.layer.fields)
        {
            let node = check.node(field.node);
            let Some((effect, meant)) = field
                .value
                .as_ref()
                .and_then(|value| oddity(field, value, node))
            else {
                continue;
            };
            let problem = check.report(
                node.span(),
                format!(
                    "{} is {}: {effect}.",
                    quoted(&node.key()),
                    printable(node.source())
                ),
            );
            if let Some((number, certainty)) = meant {
                problem.offer_value(
                    certainty,
                    format!("Write {number}"),
                    node,
                    json::number(number),
                );
            }
        }
    },
};

/// What happens and what to change, and the number that was probably meant.
fn oddity(
    field: &Field,
    value: &Value,
    node: Node<'_>,
) -> Option<(&'static str, Option<(f64, Certainty)>)> {
    let is = |setting| field.setting == setting;
    let value_type = if field.is_older {
        field.setting.older_type()
    } else {
        field.setting.value_type
    };
    let guess = |number: f64| Some((number, Certainty::Guess));
    Some(match (value_type, value, node.as_f64()) {
        (ValueType::Percent, _, Some(1.0)) => (
            "Terminal takes it as 1 percent, which is nearly invisible. Write 100 for opaque",
            Some((100.0, Certainty::when(node.source().contains('.')))),
        ),
        (ValueType::Fraction, _, Some(number)) if !(0.0..=1.0).contains(&number) => (
            "Terminal counts this opacity from 0 to 1. Write a fraction",
            guess((number / 100.0).clamp(0.0, 1.0)),
        ),
        (ValueType::Weight, &Value::Number(used), Some(number)) if used != number => {
            ("Terminal keeps weights within 100 to 990", guess(used))
        }
        (ValueType::Padding, Value::Text(text), _)
            if !text.is_empty() && parse_padding(text).is_none() =>
        {
            (
                "Terminal does not pad as written. Give one, two or four numbers with commas between",
                None,
            )
        }
        (ValueType::NumberMap, Value::Map(entries), _)
            if entries.iter().any(|(tag, _)| tag.len() != 4) =>
        {
            (
                "Terminal ignores a tag that does not have four letters. Use tags such as \"liga\"",
                None,
            )
        }
        (_, _, Some(size)) if is(&catalog::FONT_SIZE) && size <= 0.0 => {
            ("Terminal cannot draw that. Give a size in points", None)
        }
        (_, Value::Text(text), _) if is(&catalog::NAME) && text.trim().is_empty() => {
            ("the menu shows a blank entry. Give a name", None)
        }
        (_, Value::Text(text), _) if is(&catalog::COMMANDLINE) && text.trim().is_empty() => (
            "Terminal has nothing to start. Give a program, or remove the key to inherit one",
            None,
        ),
        (ValueType::Text | ValueType::Media(_), ..)
            if !is(&catalog::ANSWERBACK) && node.source().contains(['\n', '\t']) =>
        {
            (
                "Terminal keeps the tab or line break that is typed inside the quotes. Put the text on one line",
                None,
            )
        }
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::Case;

    #[test]
    fn opacities_on_the_wrong_scale() {
        Case::profile(r#""opacity": 1.0"#)
            .fires(&ODD_VALUE, "1 percent")
            .fixes_to(r#""opacity": 100"#);
        Case::profile(r#""backgroundImageOpacity": 40"#)
            .fires(&ODD_VALUE, "0 to 1")
            .guesses(r#""backgroundImageOpacity": 0.4"#);
        Case::profile(r#""opacity": 0, "unfocusedAppearance": {"acrylicOpacity": 1}"#)
            .is_fine_by(&ODD_VALUE);
    }

    #[test]
    fn other_values_that_load_but_mislead() {
        Case::profile(r#""padding": "8px""#).fires(&ODD_VALUE, "padding");
        Case::profile(r#""font": {"weight": 1200}"#)
            .fires(&ODD_VALUE, "990")
            .guesses(r#""font": {"weight": 990}"#);
        Case::profile(r#""commandline": null"#).fires(&ODD_VALUE, "nothing to start");
        Case::profile("\"commandline\": \"a.exe\n -l\"").fires(&ODD_VALUE, "line break");
        Case::profile(r#""padding": " 8 , 4.5", "font": {"features": {"ss01": 1}}"#)
            .is_fine_by(&ODD_VALUE);
    }
}
