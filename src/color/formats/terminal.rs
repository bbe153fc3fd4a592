//! Terminal's own JSON: one scheme, a list of them, a fragment or a settings.json.
//!
//! This reader is more lenient than Terminal. It takes partial schemes and any color notation.

use super::common::{Defaults, Descriptor, ImportError, SchemeDraft, Source, collect_schemes};
use crate::color::{Colors, Slot};
use crate::json::{Kind, Node};

pub static DESCRIPTOR: Descriptor = Descriptor {
    label: "Windows Terminal",
    endings: &["json", "jsonc"],
    precedence: 120,
    read,
    writer: None,
};

fn read(source: &Source<'_>) -> Result<Vec<SchemeDraft>, ImportError> {
    let Some(root) = source.json() else {
        return Ok(Vec::new());
    };
    // Collections such as Gogh's older one list the same objects as `themes`.
    let themes = || root.get("themes").filter(|list| list.is(Kind::List));
    let schemes = root.get("schemes").or_else(themes).unwrap_or(root);
    if schemes.is(Kind::List) {
        collect_schemes(schemes.children().filter_map(read_scheme))
    } else {
        collect_schemes(read_scheme(schemes))
    }
}

fn read_scheme(scheme: Node<'_>) -> Option<SchemeDraft> {
    // A long list of anything else should not cost twenty lookups an item.
    let has_members = scheme.members().next().is_some();
    if !has_members {
        return None;
    }
    let mut draft = SchemeDraft::named(scheme.get_str("name").as_deref());
    for slot in Slot::all() {
        let Some(value) = value_of(scheme, slot) else {
            continue;
        };
        match value.as_str() {
            Some(text) => draft.read(slot, &text),
            None => draft.read(slot, value.source()),
        }
    }

    // A foreground and a background are not enough here, since a profile has them too.
    if !draft.has_table_color() {
        return None;
    }
    // Terminal loads a scheme that has all sixteen, so its author saw Terminal's defaults for the
    // rest. See `ColorScheme::_layerJson` in `ColorScheme.cpp`.
    if draft.has_whole_table() {
        draft.defaults = Some(Defaults {
            program: "Terminal",
            colors: Colors::default(),
        });
    }
    Some(draft)
}

fn value_of(scheme: Node<'_>, slot: Slot) -> Option<Node<'_>> {
    if let Some(value) = scheme.get(slot.key()) {
        return Some(value);
    }
    if let Some(value) = slot.alias().and_then(|alias| scheme.get(alias)) {
        return Some(value);
    }
    // Settings from 2019 hold the sixteen in one list, which `ColorScheme::FromJson` in
    // `ColorScheme.cpp` read at the time.
    let list = scheme.get("colors")?;
    if !list.is(Kind::List) {
        return None;
    }
    list.children().nth(slot.ansi()?)
}

#[cfg(test)]
mod tests {
    use crate::color::built_in;
    use crate::color::formats::common::testing::import_one;
    use crate::color::formats::import;

    #[test]
    fn a_scheme_reads_alone_in_a_list_and_in_a_settings_file() {
        let scheme = &built_in::ALL[0].scheme;
        let json = scheme.to_json().to_string();
        let alone = json
            .replace("purple", "magenta")
            .replace("Purple", "Magenta");
        let list = format!("[{alone}]");
        let settings = format!("// mine\n{{\"schemes\": [{alone},]}}");
        let remarked = format!("// Mine\n# Dusk\n[Dusk] goes into \"schemes\":\n\n{alone}\nEnjoy.");

        for text in [alone, list, settings, remarked] {
            assert_eq!(&import_one(&text).scheme, scheme);
        }
    }

    #[test]
    fn items_pasted_without_their_list_are_all_read() {
        let items = br##"{"name": "A", "red": "#F00"}, {"name": "B", "red": "#E00"},"##;
        assert_eq!(import(items, "x").unwrap().len(), 2);
    }

    #[test]
    fn one_faulty_scheme_does_not_cost_the_others() {
        let list = r##"[{"name": "A", "red": "#F00"}, {"name": "B", "red": "#F00", "blue": 5}]"##;
        let notes = import_one(list).notes;
        assert!(notes[1].contains(r#"in "B", blue is "5""#), "{notes:?}");
    }
}
