//! Values that load, but do not do what they say.

use crate::color::Rgb;
use crate::json::{self, Node};
use crate::lint::check::Check;
use crate::lint::problem::{Certainty, Severity};
use crate::lint::quote::{printable, quoted};
use crate::lint::rule::{Needs, Rule, Topic};
use crate::terminal::{Field, Setting, Value, ValueType, catalog, parse_padding};

pub static ODD_VALUE: Rule = Rule {
    code: "odd-value",
    severity: Severity::Warning,
    topic: Topic::Values,
    needs: Needs::Tree,
    summary: "A value loads but does not do what it says: an opacity out of range, a padding that \
              is not one, two or four numbers, a clamped weight, an empty name or command line, \
              a color that is not all hex digits.",
    search: Some(odd_value),
};

fn odd_value(check: &mut Check<'_>) {
    for &color in &check.fragment.misread_colors {
        misread_color(check, check.node(color));
    }
    let stubs = check.fragment.stubs.iter();
    for field in stubs.flat_map(|stub| &stub.layer.fields) {
        let node = check.node(field.node);
        let Some(oddity) = oddity(field, node) else {
            continue;
        };
        let message = format!(
            "{} is {}: {}.",
            quoted(&node.key()),
            printable(node.source()),
            oddity.effect
        );
        let problem = check.report(&ODD_VALUE, node.span(), message);
        if let Some((number, certainty)) = oddity.meant {
            let title = format!("Write {number}");
            problem.offer_value(certainty, title, node, json::number(number));
        }
    }
}

fn misread_color(check: &mut Check<'_>, node: Node<'_>) {
    let Ok(Some(used)) = ValueType::Color.read(node, check.fragment.version) else {
        return;
    };
    let message = format!(
        "{} is {}: Terminal reads it as {used}, because it is not all hex digits. \
         Use only 0 to 9 and A to F.",
        quoted(&node.key()),
        printable(node.source())
    );
    let problem = check.report(&ODD_VALUE, node.span(), message);
    let written = node.as_str().unwrap_or_default();
    let with_digits = written.replace(['O', 'o'], "0").replace(['I', 'l'], "1");
    if Rgb::from_hex(&with_digits).is_some() {
        let title = format!("Write {}", quoted(&with_digits));
        problem.offer_value(Certainty::Guess, title, node, with_digits.into());
    }
}

struct Oddity {
    /// What happens, and what to change.
    effect: &'static str,
    /// The number that was probably meant.
    meant: Option<(f64, Certainty)>,
}

impl Oddity {
    fn new(effect: &'static str) -> Self {
        Self {
            effect,
            meant: None,
        }
    }

    fn meaning(mut self, number: f64, certainty: Certainty) -> Self {
        self.meant = Some((number, certainty));
        self
    }
}

fn oddity(field: &Field, node: Node<'_>) -> Option<Oddity> {
    let value_type = if field.is_older {
        field.setting.older_type()
    } else {
        field.setting.value_type
    };
    match field.value.as_ref()? {
        Value::Number(used) => odd_number(field.setting, value_type, *used, node),
        Value::Text(text) => odd_text(field.setting, value_type, text, node),
        Value::Map(entries) if value_type == ValueType::NumberMap => {
            if entries.iter().all(|(tag, _)| tag.len() == 4) {
                return None;
            }
            Some(Oddity::new(
                "Terminal ignores a tag that does not have four letters. Use tags such as \"liga\"",
            ))
        }
        _ => None,
    }
}

/// `used` is what Terminal makes of the number at `node`.
fn odd_number(
    setting: &Setting,
    value_type: ValueType,
    used: f64,
    node: Node<'_>,
) -> Option<Oddity> {
    let written = node.as_f64()?;
    let oddity = match value_type {
        // `1.0` counts as a whole number, and so as a percentage
        // (`IntAsFloatPercentConversionTrait` in `TerminalSettingsSerializationHelpers.h`).
        ValueType::Percent if written == 1.0 => {
            let effect =
                "Terminal takes it as 1 percent, which is nearly invisible. Write 100 for opaque";
            let is_written_as_fraction = node.source().contains('.');
            Oddity::new(effect).meaning(100.0, Certainty::certain_if(is_written_as_fraction))
        }
        ValueType::Fraction if !(0.0..=1.0).contains(&written) => {
            let fraction = (written / 100.0).clamp(0.0, 1.0);
            Oddity::new("Terminal counts this opacity from 0 to 1. Write a fraction")
                .meaning(fraction, Certainty::Guess)
        }
        ValueType::Weight if used != written => {
            Oddity::new("Terminal keeps weights within 100 to 990").meaning(used, Certainty::Guess)
        }
        _ if setting == &catalog::FONT_SIZE && written <= 0.0 => {
            Oddity::new("Terminal cannot draw that. Give a size in points")
        }
        _ => return None,
    };
    Some(oddity)
}

fn odd_text(
    setting: &Setting,
    value_type: ValueType,
    text: &str,
    node: Node<'_>,
) -> Option<Oddity> {
    let is_blank = text.trim().is_empty();
    // An answerback message is sent to a program, which may well expect a line break.
    let is_one_line = matches!(value_type, ValueType::Text | ValueType::Media(_))
        && setting != &catalog::ANSWERBACK;
    let is_padding = value_type == ValueType::Padding && !text.is_empty();
    let effect = if is_padding && parse_padding(text).is_none() {
        "Terminal does not pad as written. Give one, two or four numbers with commas between"
    } else if is_blank && setting == &catalog::NAME {
        "the menu shows a blank entry. Give a name"
    } else if is_blank && setting == &catalog::COMMANDLINE {
        "Terminal has nothing to start. Give a program, or remove the key to inherit one"
    } else if is_one_line && node.source().contains(['\n', '\t']) {
        "Terminal keeps the tab or line break that is typed inside the quotes. \
         Put the text on one line"
    } else {
        return None;
    };
    Some(Oddity::new(effect))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::testing::{Case, scheme};

    #[test]
    fn a_color_that_is_not_all_hex_loads_as_another() {
        Case::profile(r##""background": «"#1e1e2O"»"##)
            .fires(&ODD_VALUE, "reads it as #1E1E02")
            .guesses(r##""background": "#1e1e20""##);
        let mistyped = scheme("Night").replacen(r##""#282C34""##, r##"«"#282C3 "»"##, 1);
        Case::list("schemes", &mistyped).fires(&ODD_VALUE, "#282C03");
        Case::command(r##"{"action": "addMark", "color": «"#-1-2-3"»}"##)
            .fires(&ODD_VALUE, "#FFFEFD");
    }

    #[test]
    fn opacities_on_the_wrong_scale() {
        Case::profile(r#""opacity": «1.0»"#)
            .fires(&ODD_VALUE, "1 percent")
            .fixes_to(r#""opacity": 100"#);
        Case::profile(r#""backgroundImageOpacity": «40»"#)
            .fires(&ODD_VALUE, "from 0 to 1")
            .guesses(r#""backgroundImageOpacity": 0.4"#);
        Case::profile(r#""opacity": 0, "unfocusedAppearance": {"acrylicOpacity": 1}"#)
            .is_fine_by(&ODD_VALUE);
    }

    #[test]
    fn fonts_that_cannot_be_drawn_as_written() {
        Case::profile(r#""font": {"weight": «1200»}"#)
            .fires(&ODD_VALUE, "100 to 990")
            .guesses(r#""font": {"weight": 990}"#);
        Case::profile(r#""font": {"size": «0»}"#).fires(&ODD_VALUE, "a size in points");
        Case::profile(r#""font": {"features": «{"ligatures": 1}»}"#)
            .fires(&ODD_VALUE, "four letters");
        Case::profile(r#""font": {"features": {"ss01": 1}}"#).is_fine_by(&ODD_VALUE);
    }

    #[test]
    fn texts_that_load_but_mislead() {
        Case::profile(r#""padding": «"8px"»"#).fires(&ODD_VALUE, "does not pad");
        Case::profile(r#""padding": " 8 , 4.5""#).is_fine_by(&ODD_VALUE);
        Case::list("profiles", r#"{"name": «" "»}"#).fires(&ODD_VALUE, "a blank entry");
        Case::profile(r#""commandline": «null»"#).fires(&ODD_VALUE, "nothing to start");
        Case::profile("\"commandline\": «\"a.exe\n -l\"»").fires(&ODD_VALUE, "line break");
    }
}
