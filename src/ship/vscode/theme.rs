//! A scheme as a VS Code color theme.
//!
//! Choosing a theme replaces VS Code's whole look, not only its terminal. So the workbench and the
//! syntax colors are derived from the scheme too.

use serde_json::{Value, json};

use crate::color::{Colors, READABLE, Rgb, Scheme, Slot, formats};

/// One line for each workbench color: its key, a tab, and its [role](role_color).
const WORKBENCH_ROLES: &str = include_str!("../../../assets/export/theme-colors.tsv");

/// The TextMate scopes that each of the scheme's colors highlights.
const SYNTAX: [(Slot, &[&str]); 7] = [
    (Slot::PURPLE, &["keyword", "storage", "markup.italic"]),
    (
        Slot::GREEN,
        &["string", "markup.inserted", "markup.inline.raw"],
    ),
    (
        Slot::YELLOW,
        &["constant", "markup.bold", "entity.other.attribute-name"],
    ),
    (
        Slot::BLUE,
        &[
            "entity.name.function",
            "support.function",
            "markup.heading",
            "support.type.property-name",
        ],
    ),
    (
        Slot::CYAN,
        &[
            "entity.name.type",
            "entity.name.class",
            "support.type",
            "support.class",
            "string.regexp",
        ],
    ),
    (
        Slot::RED,
        &[
            "entity.name.tag",
            "variable.language",
            "markup.deleted",
            "invalid",
        ],
    ),
    (Slot::FOREGROUND, &["keyword.operator", "variable"]),
];
const COMMENT_SCOPES: &[&str] = &["comment", "punctuation.definition.comment"];

// The derived colors are the foreground, black or the selection laid over the background, at
// these opacities.
const MUTED_OPACITY: f64 = 0.5;
const RAISED_OPACITY: f64 = 0.06;
const BORDER_OPACITY: f64 = 0.14;
const SUNKEN_OPACITY_IN_DARK: f64 = 0.2;
const SUNKEN_OPACITY_IN_LIGHT: f64 = 0.04;
const HIGHLIGHT_OPACITY: f64 = 0.25;

/// The least contrast between the foreground and a selection color that is used as it is.
const MIN_HIGHLIGHT_CONTRAST: f64 = 3.0;

/// The content of a `*-color-theme.json` file.
pub fn of(scheme: &Scheme) -> Value {
    let colors = &scheme.colors;

    let mut workbench = formats::vscode_colors(colors);
    let selected_text = colors[Slot::SELECTION].selected_text();
    workbench.insert("terminal.selectionForeground".into(), selected_text.into());
    for line in WORKBENCH_ROLES.lines() {
        if let Some((key, role)) = line.split_once('\t') {
            workbench.insert(key.to_owned(), role_color(colors, role).into());
        }
    }

    let mut token_colors = Vec::new();
    for (slot, scopes) in SYNTAX {
        token_colors.push(token_rule(scopes, slot_color(colors, slot)));
    }
    token_colors.push(token_rule(COMMENT_SCOPES, muted(colors)));

    json!({
        "name": scheme.name,
        "type": colors.tone().key(),
        "semanticHighlighting": true,
        "colors": workbench,
        "tokenColors": token_colors,
    })
}

fn token_rule(scopes: &[&str], color: Rgb) -> Value {
    json!({ "scope": scopes, "settings": { "foreground": Value::from(color) } })
}

/// The color for a role, which is the key of one of the scheme's colors or names a derived one.
fn role_color(colors: &Colors, role: &str) -> Rgb {
    if let Some(slot) = Slot::from_key(role) {
        return slot_color(colors, slot);
    }
    let background = colors[Slot::BACKGROUND];
    let foreground = colors[Slot::FOREGROUND];
    match role {
        "sunken" => {
            let opacity = colors
                .tone()
                .pick(SUNKEN_OPACITY_IN_DARK, SUNKEN_OPACITY_IN_LIGHT);
            Rgb::BLACK.over(background, opacity)
        }
        "raised" => foreground.over(background, RAISED_OPACITY),
        "border" => foreground.over(background, BORDER_OPACITY),
        "highlight" => highlight(colors),
        // The only other role is "muted".
        _ => muted(colors),
    }
}

/// One of the scheme's colors. The sixteen ANSI ones color text, so they are made readable.
fn slot_color(colors: &Colors, slot: Slot) -> Rgb {
    if slot.ansi().is_some() {
        readable(colors, colors[slot])
    } else {
        colors[slot]
    }
}

/// The color of comments and other secondary text.
fn muted(colors: &Colors) -> Rgb {
    let faded = colors[Slot::FOREGROUND].over(colors[Slot::BACKGROUND], MUTED_OPACITY);
    readable(colors, faded)
}

/// The color behind selected text in the editor.
///
/// Terminal recolors selected text and the editor does not. So a selection color that would hide
/// the foreground is faded toward the background.
fn highlight(colors: &Colors) -> Rgb {
    let selection = colors[Slot::SELECTION];
    if selection.contrast(colors[Slot::FOREGROUND]) >= MIN_HIGHLIGHT_CONTRAST {
        selection
    } else {
        selection.over(colors[Slot::BACKGROUND], HIGHLIGHT_OPACITY)
    }
}

fn readable(colors: &Colors, color: Rgb) -> Rgb {
    let background = colors[Slot::BACKGROUND];
    color.lch().with_contrast_at_least(background, READABLE)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::color::built_in;

    #[test]
    fn a_theme_imports_back_as_its_scheme() {
        let scheme = &built_in::ALL[0].scheme;
        let text = of(scheme).to_string();
        let imported = formats::import(text.as_bytes(), "").unwrap();
        assert_eq!(&imported[0].scheme, scheme);
    }

    #[test]
    fn a_theme_covers_the_workbench() {
        let theme = of(&built_in::ALL[0].scheme);
        for key in [
            "editor.background",
            "sideBar.background",
            "tab.activeBackground",
            "statusBar.background",
        ] {
            let color = theme["colors"][key].as_str().and_then(Rgb::from_hex);
            assert!(color.is_some(), "{key}");
        }
    }
}
