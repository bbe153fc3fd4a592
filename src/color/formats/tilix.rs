//! Tilix's schemes, which Black Box reads too: JSON, with the sixteen in the list `palette`.

use serde_json::json;

use super::common::{Descriptor, FormatWriter, ImportError, NameRule, SchemeDraft, Source};
use crate::color::{Scheme, Slot};
use crate::json::{Kind, Layout, Node};

pub static DESCRIPTOR: Descriptor = Descriptor {
    label: "Tilix",
    endings: &["json"],
    precedence: 105,
    read,
    writer: Some(FormatWriter {
        label: "Tilix",
        keyword: "tilix",
        ending: ".json",
        file_names: NameRule::Any,
        lacks: &[],
        install: "Copy it to `~/.config/tilix/schemes`, restart Tilix, and choose it under the \
                  profile's Color.",
        write,
    }),
};

/// The key of each of [`Slot::BASE`], and the switch without which Tilix ignores it.
const BASE_KEYS: [(&str, Option<&str>); 4] = [
    ("background-color", None),
    ("foreground-color", None),
    ("cursor-background-color", Some("use-cursor-color")),
    ("highlight-background-color", Some("use-highlight-color")),
];

fn read(source: &Source<'_>) -> Result<Vec<SchemeDraft>, ImportError> {
    Ok(Vec::from_iter(source.json().and_then(read_scheme)))
}

fn read_scheme(root: Node<'_>) -> Option<SchemeDraft> {
    let palette = root.get("palette").filter(|list| list.is(Kind::List))?;
    let mut draft = SchemeDraft::named(root.get_str("name").as_deref());
    for (slot, color) in Slot::table().zip(palette.children()) {
        draft.read_x11(slot, &color.as_str()?);
    }
    for (slot, (key, switch)) in Slot::BASE.into_iter().zip(BASE_KEYS) {
        let is_off = switch.and_then(|switch| root.get(switch)?.as_bool()) == Some(false);
        if !is_off && let Some(color) = root.get_str(key).filter(|color| !color.is_empty()) {
            draft.read_x11(slot, &color);
        }
    }
    // Any list of colors may be called a palette.
    let is_tilix = root.get("use-theme-colors").is_some() || !draft.lacks(Slot::BACKGROUND);
    is_tilix.then_some(draft)
}

fn write(Scheme { name, colors }: &Scheme) -> String {
    let hex = |slot: Slot| colors[slot].to_string();
    let mut scheme = json!({ "name": name, "comment": "", "use-theme-colors": false });
    for (slot, (key, switch)) in Slot::BASE.into_iter().zip(BASE_KEYS) {
        scheme[key] = colors[slot].into();
        if let Some(switch) = switch {
            scheme[switch] = true.into();
        }
    }
    scheme["cursor-foreground-color"] = colors[Slot::BACKGROUND].into();
    scheme["highlight-foreground-color"] = colors[Slot::SELECTION].selected_text().into();
    scheme["palette"] = Slot::table().map(hex).collect();
    Layout::default().document(&scheme)
}

#[cfg(test)]
mod tests {
    use crate::color::formats::common::testing::import_one;

    #[test]
    fn a_color_that_is_switched_off_is_not_read() {
        let imported = import_one(
            r##"{"background-color": "#FFF", "foreground-color": "#222", "use-cursor-color": false,
                "cursor-background-color": "#123456", "palette": ["#000", "#CCCC00000000"]}"##,
        );
        assert_eq!(imported.hex("red"), "#CC0000");
        assert_eq!(imported.hex("cursorColor"), "#222222");
    }
}
