//! VS Code: `workbench.colorCustomizations` in settings, or `colors` in a theme.
//!
//! Beside the common colors, settings may have sections such as `"[Dusk][Dawn]": { … }` that apply
//! only to those themes. Each section with terminal colors is a scheme of its own.

use std::borrow::Cow;

use serde_json::{Map, Value, json};

use super::common::{
    ANSI_NAMES, Defaults, Descriptor, FormatWriter, ImportError, SchemeDraft, Source, one_line,
};
use crate::color::{Colors, Rgb, Scheme, Slot, Tone, built_in};
use crate::json::{Layout, Node};

pub static DESCRIPTOR: Descriptor = Descriptor {
    label: "VS Code",
    endings: &["json", "jsonc"],
    precedence: 110,
    read,
    writer: Some(FormatWriter {
        label: "VS Code settings",
        keyword: "vscode",
        ending: ".json",
        write,
    }),
};

const CUSTOMIZATIONS: &str = "workbench.colorCustomizations";
/// The keys of [`Slot::BASE`].
const BASE_KEYS: [&str; 4] = [
    "terminal.background",
    "terminal.foreground",
    "terminalCursor.foreground",
    "terminal.selectionBackground",
];
/// Each section looks through all the common colors, so a limit on sections keeps the work linear.
const MAX_SECTIONS: usize = 200;

/// VS Code's key for a slot, such as `terminal.ansiBrightRed`.
fn key(slot: Slot) -> String {
    let Some(index) = slot.normal().ansi() else {
        return BASE_KEYS[slot.index()].into();
    };
    let bright = if slot.is_bright() { "Bright" } else { "" };
    let (initial, rest) = ANSI_NAMES[index].split_at(1);
    format!("terminal.ansi{bright}{}{rest}", initial.to_uppercase())
}

/// The workbench colors that VS Code tries in turn when a theme leaves the terminal's out.
fn fallback_keys(slot: Slot) -> &'static [&'static str] {
    match slot {
        Slot::BACKGROUND => &["panel.background", "editor.background"],
        Slot::FOREGROUND => &["editor.foreground", "foreground"],
        Slot::SELECTION => &["editor.selectionBackground"],
        _ => &[],
    }
}

fn read(source: &Source<'_>) -> Result<Vec<SchemeDraft>, ImportError> {
    let Some(root) = source.json() else {
        return Ok(Vec::new());
    };
    let colors = root.get(CUSTOMIZATIONS).or_else(|| root.get("colors"));
    let declared_tone = match root.get_str("type").as_deref() {
        Some("light") => Tone::Light,
        _ => Tone::Dark,
    };
    let theme = EditorTheme {
        // People also paste the colors alone.
        common: colors.unwrap_or(root),
        section: None,
        declared_tone,
    };

    let mut drafts = vec![theme.read(root.get_str("name").as_deref())];
    let sections = theme.common.members().filter_map(terminal_section);
    for (name, section) in sections.take(MAX_SECTIONS) {
        let customized = EditorTheme {
            section: Some(section),
            ..theme
        };
        drafts.push(customized.read(Some(&name)));
    }
    Ok(drafts)
}

/// A section with terminal colors, and its themes as a name: "Dusk, Dawn".
fn terminal_section(section: Node<'_>) -> Option<(String, Node<'_>)> {
    let key = section.key();
    let themes = key.strip_prefix('[')?.strip_suffix(']')?;
    let is_for_terminal = |member: Node<'_>| member.key().starts_with("terminal");
    if !section.members().any(is_for_terminal) {
        return None;
    }
    Some((themes.replace("][", ", "), section))
}

/// The workbench colors that make up one scheme.
#[derive(Clone, Copy)]
struct EditorTheme<'a> {
    common: Node<'a>,
    /// Its colors win over the common ones.
    section: Option<Node<'a>>,
    /// What the file's `type` says. It counts only where no background is given.
    declared_tone: Tone,
}

impl<'a> EditorTheme<'a> {
    fn read(self, name: Option<&str>) -> SchemeDraft {
        let mut draft = SchemeDraft::named(name);
        let workbench_background = self.workbench_background();
        for slot in Slot::all() {
            // The background is read first. It lies on the workbench, and all others lie on it.
            let backdrop = draft.get(Slot::BACKGROUND).unwrap_or(workbench_background);
            if let Some(text) = self.get(&key(slot)) {
                draft.read_over(slot, &text, backdrop);
            } else if let Some((key, text)) = self.fallback(slot) {
                let note = format!("{} was taken from {key}", slot.label());
                draft.notes.push(note);
                draft.read_over(slot, &text, backdrop);
            }
        }
        if !draft.has_whole_table() {
            let background = draft.get(Slot::BACKGROUND);
            draft.defaults = defaults(background.map_or(self.declared_tone, Tone::of));
        }
        draft
    }

    /// The text under a key. An empty one counts as none, and still hides the common color.
    fn get(self, key: &str) -> Option<Cow<'a, str>> {
        let in_section = self.section.and_then(|section| section.get_str(key));
        let text = in_section.or_else(|| self.common.get_str(key));
        text.filter(|text| !text.is_empty())
    }

    /// The first of a slot's fallback keys that is set, with its text.
    fn fallback(self, slot: Slot) -> Option<(&'static str, Cow<'a, str>)> {
        let mut keys = fallback_keys(slot).iter();
        keys.find_map(|&key| Some((key, self.get(key)?)))
    }

    /// The opaque color that shows through a translucent terminal.
    fn workbench_background(self) -> Rgb {
        let mut keys = fallback_keys(Slot::BACKGROUND).iter();
        let given = keys.find_map(|key| Rgb::from_hex(&self.get(key)?));
        given.unwrap_or(self.declared_tone.pick(Rgb::BLACK, Rgb::WHITE))
    }
}

/// VS Code's own terminal colors, which Terminal has as built-in schemes.
fn defaults(tone: Tone) -> Option<Defaults> {
    let colors = built_in::colors(&format!("VSCode {} Modern", tone.title()))?;
    Some(Defaults {
        program: "VS Code",
        colors,
    })
}

/// The twenty colors under VS Code's keys.
pub fn terminal_colors(colors: &Colors) -> Map<String, Value> {
    Slot::all()
        .map(|slot| (key(slot), colors[slot].into()))
        .collect()
}

fn write(Scheme { name, colors }: &Scheme) -> String {
    let settings = json!({ CUSTOMIZATIONS: terminal_colors(colors) });
    let text = Layout::default().document(&settings);
    format!("// {}\n{text}", one_line(name))
}

#[cfg(test)]
mod tests {
    use crate::color::formats::common::testing::import_one;

    #[test]
    fn a_partial_theme_with_alpha_is_completed_and_says_so() {
        let imported = import_one(
            r##"{
                "name": "Dusk", // a theme
                "colors": {
                    "editor.background": "#000000",
                    "terminal.ansiRed": "#FF0000",
                    "terminal.selectionBackground": "#FFFFFF80",
                }
            }"##,
        );
        assert_eq!(imported.scheme.name, "Dusk");
        assert_eq!(imported.hex("red"), "#FF0000");
        assert_eq!(imported.hex("green"), "#0DBC79");
        assert_eq!(imported.hex("selectionBackground"), "#808080");
        assert_eq!(imported.notes.len(), 3, "{:?}", imported.notes);
    }

    #[test]
    fn a_pasted_section_lies_over_the_common_colors_and_a_clear_background_over_the_editors() {
        let imported = import_one(
            r##""workbench.colorCustomizations": {
                "editor.background": "#FAFAFA",
                "[A][B]": {
                    "terminal.background": "#00000000",
                    "terminal.ansiRed": "#C00",
                    "terminal.ansiBlue": ""
                }
            },"##,
        );
        assert_eq!(imported.scheme.name, "A, B");
        assert_eq!(imported.hex("background"), "#FAFAFA");
        assert_eq!(imported.hex("red"), "#CC0000");
    }
}
