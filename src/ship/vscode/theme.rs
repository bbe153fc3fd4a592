//! Choosing a theme replaces VS Code's whole look, so all of it is derived from the scheme.

use serde_json::{Value, json};

use crate::color::{READABLE, Rgb, Scheme, Slot, formats};

const TOKENS: [(&str, Slot); 7] = [
    ("keyword, storage, markup.italic", Slot::PURPLE),
    ("string, markup.inserted, markup.inline.raw", Slot::GREEN),
    (
        "constant, markup.bold, entity.other.attribute-name",
        Slot::YELLOW,
    ),
    (
        "entity.name.function, support.function, markup.heading, support.type.property-name",
        Slot::BLUE,
    ),
    (
        "entity.name.type, entity.name.class, support.type, support.class, string.regexp",
        Slot::CYAN,
    ),
    (
        "entity.name.tag, variable.language, markup.deleted, invalid",
        Slot::RED,
    ),
    ("keyword.operator, variable", Slot::FOREGROUND),
];

pub fn of(Scheme { name, colors }: &Scheme) -> Value {
    let (background, foreground) = (colors[Slot::BACKGROUND], colors[Slot::FOREGROUND]);
    let readable = |color: Rgb| color.lch().with_contrast_at_least(background, READABLE);
    let muted = readable(foreground.over(background, 0.5));
    let role = |name: &str| match (name, Slot::from_key(name)) {
        (_, Some(slot)) if slot.ansi().is_some() => readable(colors[slot]),
        (_, Some(slot)) => colors[slot],
        ("sunken", _) => Rgb::BLACK.over(background, colors.tone().pick(0.2, 0.04)),
        ("raised", _) => foreground.over(background, 0.06),
        ("border", _) => foreground.over(background, 0.14),
        // Terminal recolors selected text and the editor does not, so its selection must stay near the background.
        ("highlight", _) if colors[Slot::SELECTION].contrast(foreground) >= 3.0 => {
            colors[Slot::SELECTION]
        }
        ("highlight", _) => colors[Slot::SELECTION].over(background, 0.25),
        _ => muted,
    };
    let mut workbench = formats::vscode_colors(colors);
    workbench.insert(
        "terminal.selectionForeground".into(),
        colors[Slot::SELECTION].selected_text().into(),
    );
    let rows = include_str!("../../../assets/export/theme-colors.tsv")
        .lines()
        .filter_map(|line| line.split_once('\t'));
    workbench.extend(rows.map(|(key, name)| (key.to_owned(), role(name).into())));
    let tokens = TOKENS
        .iter()
        .map(|&(scopes, slot)| (scopes, role(slot.key())))
        .chain([("comment, punctuation.definition.comment", muted)]);
    let tokens: Value = tokens.map(|(scopes, color)| json!({ "scope": scopes.split(", ").collect::<Value>(), "settings": { "foreground": Value::from(color) } })).collect();
    json!({ "name": name, "type": colors.tone().key(), "semanticHighlighting": true, "colors": workbench, "tokenColors": tokens })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_theme_imports_back_as_its_scheme_and_covers_the_workbench() {
        let scheme = &crate::color::built_in::ALL[0].scheme;
        let theme = of(scheme);
        assert_eq!(
            &formats::import(theme.to_string().as_bytes(), "").unwrap()[0].scheme,
            scheme
        );
        for key in [
            "editor.background",
            "sideBar.background",
            "tab.activeBackground",
            "statusBar.background",
        ] {
            assert!(
                theme["colors"][key]
                    .as_str()
                    .and_then(Rgb::from_hex)
                    .is_some(),
                "{key}"
            );
        }
    }
}
