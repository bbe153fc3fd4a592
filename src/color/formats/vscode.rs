//! VS Code: `workbench.colorCustomizations` in settings, or `colors` in a theme.

use serde_json::{Map, Value, json};

use super::common::draft::{ANSI_NAMES, Draft, one_line};
use super::common::{Descriptor, Source, Writer};
use crate::color::{Colors, Rgb, Scheme, Slot, Tone, built_in};
use crate::json::{Layout, Node};

pub static DESCRIPTOR: Descriptor = Descriptor {
    label: "VS Code",
    endings: &["json", "jsonc"],
    precedence: 110,
    read,
    writer: Some(Writer {
        label: "VS Code settings",
        keyword: "vscode",
        ending: ".json",
        write,
    }),
};

const CUSTOMIZATIONS: &str = "workbench.colorCustomizations";
/// Each section looks through all the common colors, so their number is bounded.
const MOST_SECTIONS: usize = 200;

fn key(slot: Slot) -> String {
    let Some(index) = slot.ansi() else {
        let keys = [
            "terminal.background",
            "terminal.foreground",
            "terminalCursor.foreground",
            "terminal.selectionBackground",
        ];
        return keys[slot.index()].into();
    };
    let (initial, rest) = ANSI_NAMES[index % 8].split_at(1);
    format!(
        "terminal.ansi{}{}{rest}",
        if slot.is_bright() { "Bright" } else { "" },
        initial.to_uppercase()
    )
}

/// The workbench colors that VS Code uses when a theme leaves the terminal's out.
fn stand_ins(slot: Slot) -> &'static [&'static str] {
    match slot {
        Slot::BACKGROUND => &["panel.background", "editor.background"],
        Slot::FOREGROUND => &["editor.foreground", "foreground"],
        Slot::SELECTION => &["editor.selectionBackground"],
        _ => &[],
    }
}

fn read(source: &Source<'_>) -> Result<Vec<Draft>, String> {
    let Some(root) = source.json() else {
        return Ok(Vec::new());
    };
    let colors = root
        .get(CUSTOMIZATIONS)
        .or_else(|| root.get("colors"))
        .unwrap_or(root);
    let is_light = root.get_str("type").is_some_and(|kind| kind == "light");
    let for_some_themes = colors.members().filter_map(|section| {
        let themes = section
            .key()
            .strip_prefix('[')?
            .strip_suffix(']')?
            .replace("][", ", ");
        let has_terminal_colors = section
            .members()
            .any(|member| member.key().starts_with("terminal"));
        has_terminal_colors.then(|| draft(Draft::named(Some(themes)), &[section, colors], is_light))
    });
    Ok(std::iter::once(draft(
        Draft::named(root.get_str("name")),
        &[colors],
        is_light,
    ))
    .chain(for_some_themes.take(MOST_SECTIONS))
    .collect())
}

/// The first of `layers` that has a color gives it.
fn draft(mut draft: Draft, layers: &[Node<'_>], is_light: bool) -> Draft {
    let get = |key: &str| {
        layers
            .iter()
            .find_map(|colors| colors.get_str(key))
            .filter(|text| !text.is_empty())
    };
    let behind_terminal = stand_ins(Slot::BACKGROUND)
        .iter()
        .find_map(|key| Rgb::from_hex(&get(key)?));
    for slot in Slot::all() {
        let stand_in = || {
            let (key, text) = stand_ins(slot)
                .iter()
                .find_map(|key| Some((key, get(key)?)))?;
            draft
                .notes
                .push(format!("{} was taken from {key}", slot.label()));
            Some(text)
        };
        if let Some(text) = get(&key(slot)).or_else(stand_in) {
            let backdrop = draft.get(Slot::BACKGROUND).or(behind_terminal);
            draft.read_over(
                slot,
                &text,
                backdrop.unwrap_or(if is_light { Rgb::WHITE } else { Rgb::BLACK }),
            );
        }
    }
    if Slot::table().any(|slot| draft.get(slot).is_none()) {
        let tone = draft
            .get(Slot::BACKGROUND)
            .map_or(if is_light { Tone::Light } else { Tone::Dark }, Tone::of);
        let defaults = built_in::colors(&format!("VSCode {} Modern", tone.title()));
        draft.defaults = defaults.map(|colors| ("VS Code", colors));
    }
    draft
}

/// The twenty colors under VS Code's keys.
pub fn terminal_colors(colors: &Colors) -> Map<String, Value> {
    Slot::all()
        .map(|slot| (key(slot), colors[slot].into()))
        .collect()
}

fn write(scheme: &Scheme) -> String {
    let settings =
        Layout::default().document(&json!({ CUSTOMIZATIONS: terminal_colors(&scheme.colors) }));
    format!("// {}\n{settings}", one_line(&scheme.name))
}

#[cfg(test)]
mod tests {
    use super::super::import_one;

    #[test]
    fn a_partial_theme_with_alpha_is_completed_and_says_so() {
        let imported = import_one(
            r##"{ "name": "Dusk", // a theme
                "colors": { "editor.background": "#000000", "terminal.ansiRed": "#FF0000",
                            "terminal.selectionBackground": "#FFFFFF80", } }"##,
        );
        assert_eq!(imported.scheme.name, "Dusk");
        assert_eq!(
            [imported.hex("red"), imported.hex("green")],
            ["#FF0000", "#0DBC79"]
        );
        assert_eq!(imported.hex("selectionBackground"), "#808080");
        assert_eq!(imported.notes.len(), 3, "{:?}", imported.notes);
    }

    #[test]
    fn a_pasted_section_lies_over_the_common_colors_and_a_clear_background_over_the_editors() {
        let imported = import_one(
            r##""workbench.colorCustomizations": { "editor.background": "#FAFAFA", "[A][B]": {
                "terminal.background": "#00000000", "terminal.ansiRed": "#C00", "terminal.ansiBlue": "" } },"##,
        );
        assert_eq!(
            [
                imported.hex("background"),
                imported.hex("red"),
                imported.scheme.name
            ],
            ["#FAFAFA", "#CC0000", "A, B"]
        );
    }
}
