//! VS Code: `workbench.colorCustomizations` in settings, or `colors` in a theme.
//!
//! Beside the common colors, settings may have sections such as `"[Dusk][Dawn]": { … }` that apply
//! only to those themes. Each section with terminal colors is a scheme of its own.

use std::borrow::Cow;
use std::collections::HashMap;

use serde_json::{Map, Value, json};

use super::common::{
    ANSI_NAMES, Defaults, Descriptor, FormatWriter, ImportError, NameRule, Neighbors, SchemeDraft,
    Source, one_line,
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
        file_names: NameRule::Any,
        lacks: &[],
        install: "Copy its setting into your `settings.json`.",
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
/// How many includes are followed in a row. The limit ends a cycle.
const MAX_INCLUDES: usize = 8;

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
    read_theme(source, Tone::Dark)
}

/// `usual_tone` counts where the file declares none.
pub fn read_theme(source: &Source<'_>, usual_tone: Tone) -> Result<Vec<SchemeDraft>, ImportError> {
    let Some(root) = source.json() else {
        return Ok(Vec::new());
    };
    let colors = root.get(CUSTOMIZATIONS).or_else(|| root.get("colors"));
    let declared_tone = match root.get_str("type").as_deref() {
        Some("light") => Tone::Light,
        Some("dark") => Tone::Dark,
        _ => usual_tone,
    };
    let included = Included::by(root, source.neighbors);
    let theme = EditorTheme {
        // People also paste the colors alone.
        common: colors.unwrap_or(root),
        section: None,
        included: &included.colors,
        declared_tone,
    };

    let mut drafts = vec![theme.read(root.get_str("name").as_deref())];
    if let Some(path) = &included.missing {
        let own = &mut drafts[0];
        if !own.has_whole_table() || own.lacks(Slot::BACKGROUND) {
            return Err(ImportError::MissingInclude(path.clone()));
        }
        own.notes
            .push(format!("the included {path:?} could not be read"));
    }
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

/// What a theme takes from the chain of themes that its `include` starts.
#[derive(Default)]
struct Included {
    colors: HashMap<String, String>,
    /// The path at which the chain broke.
    missing: Option<String>,
}

impl Included {
    fn by(root: Node<'_>, neighbors: Neighbors<'_>) -> Self {
        let mut included = Self::default();
        let mut next = root.get_str("include").map(|path| path_beside("", &path));
        for _ in 0..MAX_INCLUDES {
            let Some(path) = next.take() else { break };
            let bytes = neighbors(&path).unwrap_or_default();
            let source = Source::new(&bytes, neighbors);
            let Some(theme) = source.json() else {
                included.missing = Some(path);
                break;
            };
            included.add_below(theme);
            next = theme.get_str("include").map(|to| path_beside(&path, &to));
        }
        included
    }

    fn add_below(&mut self, theme: Node<'_>) {
        let colors = theme.get("colors").map(Node::distinct_members);
        for member in colors.unwrap_or_default() {
            if let Some(color) = member.as_str() {
                let entry = self.colors.entry(member.key().into());
                entry.or_insert_with(|| color.into());
            }
        }
    }
}

/// The path that `relative` means in the file at `path`. As in VS Code, none is absolute.
pub fn path_beside(path: &str, relative: &str) -> String {
    let mut parts: Vec<_> = path.split('/').collect();
    parts.pop();
    for part in relative.split(['/', '\\']) {
        match part {
            "" | "." => {}
            ".." if parts.last().is_some_and(|last| *last != "..") => _ = parts.pop(),
            _ => parts.push(part),
        }
    }
    parts.join("/")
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
    /// The common colors win over these.
    included: &'a HashMap<String, String>,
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
        let text = text.or_else(|| Some(self.included.get(key)?.into()));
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
    use crate::color::formats::{import, import_beside};

    #[test]
    fn includes_are_followed_from_each_files_folder_and_the_nearest_color_wins() {
        let theme = br##"{"include": "./base/a.json", "colors": {"terminal.ansiRed": "#C00"}}"##;
        let neighbors = |path: &str| {
            let text = match path {
                "base/a.json" => {
                    r##"{"include": "b.json", "colors": {"terminal.ansiBlue": "#00C"}}"##
                }
                "base/b.json" => {
                    r##"{"include": "a.json", "colors": {"editor.background": "#FFF",
                        "terminal.ansiRed": "#111", "terminal.ansiBlue": "#111"}}"##
                }
                _ => return None,
            };
            Some(text.into())
        };
        let imported = import_beside(theme, "x", &neighbors).unwrap().remove(0);
        assert_eq!(imported.hex("red"), "#CC0000");
        assert_eq!(imported.hex("blue"), "#0000CC");
        assert_eq!(imported.hex("background"), "#FFFFFF");

        let alone = import(theme, "x").unwrap_err();
        assert!(alone.to_string().contains("base/a.json"), "{alone}");
    }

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
