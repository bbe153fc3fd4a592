//! Values that load, but do not do what they say.

use crate::color::Rgb;
use crate::json::{self, Kind, Node};
use crate::lint::check::Check;
use crate::lint::problem::{Certainty, Severity};
use crate::lint::quote::{printable, quoted};
use crate::lint::rule::{Needs, Rule, Topic};
use crate::terminal::{CellLength, Field, Padding, Setting, Value, ValueType, catalog};

/// Terminal keeps the number of lines in 16 bits.
const MOST_HISTORY: f64 = 32767.0;
/// A cell of more times the font's size than this is surely a slip.
const LARGEST_CELL: f32 = 5.0;

pub static ODD_VALUE: Rule = Rule {
    code: "odd-value",
    severity: Severity::Warning,
    topic: Topic::Values,
    needs: Needs::Tree,
    summary: "A value loads but does not do what it says: an opacity out of range, a padding that \
              is not one, two or four numbers, a clamped weight or history, a cell size without \
              its unit, an empty name or command line, a `null` for a scheme, a color that is not \
              all hex digits.",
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
        if let Some((meant, certainty)) = oddity.meant {
            problem.offer_value(certainty, format!("Write {meant}"), node, meant);
        } else if node.is(Kind::Null) {
            problem.offer_removal(node);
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
    /// The value that was probably meant.
    meant: Option<(serde_json::Value, Certainty)>,
}

impl Oddity {
    fn new(effect: &'static str) -> Self {
        Self {
            effect,
            meant: None,
        }
    }

    fn meaning(mut self, number: f64, certainty: Certainty) -> Self {
        self.meant = Some((json::number(number), certainty));
        self
    }

    fn perhaps_meaning(mut self, text: String) -> Self {
        self.meant = Some((text.into(), Certainty::Guess));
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
        Value::Text(_) if value_type == ValueType::SchemeName && node.is(Kind::Null) => {
            Some(Oddity::new(
                "Terminal looks for a scheme without a name, and warns the user at start-up. \
                 Remove the key to inherit one",
            ))
        }
        Value::Text(text)
            if [&catalog::CELL_WIDTH, &catalog::CELL_HEIGHT].contains(&field.setting) =>
        {
            odd_cell_length(text)
        }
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
        _ if setting == &catalog::HISTORY_SIZE && !(0.0..=MOST_HISTORY).contains(&written) => {
            // A negative number is how other terminals ask for no limit.
            Oddity::new("Terminal keeps it within 0 to 32767")
                .meaning(MOST_HISTORY, Certainty::Guess)
        }
        _ if setting == &catalog::FONT_SIZE && written <= 0.0 => {
            Oddity::new("Terminal cannot draw that. Give a size in points")
        }
        _ => return None,
    };
    Some(oddity)
}

fn odd_cell_length(text: &str) -> Option<Oddity> {
    let Some(length) = CellLength::read(text) else {
        if text.is_empty() {
            return None;
        }
        let oddity = Oddity::new("Terminal ignores it. Give a bare factor, or %, px, pt or ch");
        let mended = text.to_lowercase().replace(' ', "");
        let mended = mended.trim_end_matches("rem").trim_end_matches("em");
        return Some(match CellLength::read(mended) {
            Some(_) => oddity.perhaps_meaning(mended.into()),
            None => oddity,
        });
    };
    let CellLength::OfFontSize(factor) = length else {
        return None;
    };
    if factor <= LARGEST_CELL || text.ends_with('%') {
        return None;
    }
    let unit = if factor < 50.0 { "px" } else { "%" };
    let effect = "Terminal makes a cell that many times the font's size. Add a unit";
    Some(Oddity::new(effect).perhaps_meaning(format!("{text}{unit}")))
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
    let effect = if is_padding && !Padding::read(text).is_as_written {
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
        Case::profile(r#""padding": «"8 16"»"#).fires(&ODD_VALUE, "does not pad");
        Case::profile(r#""padding": " 8px , 4.5""#).is_fine_by(&ODD_VALUE);
        Case::list("profiles", r#"{"name": «" "»}"#).fires(&ODD_VALUE, "a blank entry");
        Case::profile(r#""commandline": «null»"#).fires(&ODD_VALUE, "nothing to start");
        Case::profile("\"commandline\": «\"a.exe\n -l\"»").fires(&ODD_VALUE, "line break");
    }

    #[test]
    fn a_history_has_an_end() {
        for size in ["100000", "-1"] {
            Case::profile(&format!(r#""historySize": «{size}»"#))
                .fires(&ODD_VALUE, "0 to 32767")
                .guesses(r#""historySize": 32767"#);
        }
    }

    #[test]
    fn a_cell_needs_a_unit_that_terminal_knows() {
        let height = |text| format!(r#""font": {{"cellHeight": «"{text}"»}}"#);
        for (before, mention, after) in [
            ("20", "Add a unit", "20px"),
            ("120", "Add a unit", "120%"),
            ("1.2em", "ignores it", "1.2"),
        ] {
            Case::profile(&height(before))
                .fires(&ODD_VALUE, mention)
                .guesses(&height(after));
            Case::profile(&height(after)).is_fine_by(&ODD_VALUE);
        }
    }

    #[test]
    fn null_names_no_scheme() {
        Case::profile(r#""colorScheme": {"light": "CGA", "dark": «null»}"#)
            .fires(&ODD_VALUE, "at start-up")
            .guesses(r#""colorScheme": {"light": "CGA"}"#);
    }
}
