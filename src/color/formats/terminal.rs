//! Terminal's own JSON: one scheme, a list of them, a fragment or a settings.json.

use super::common::draft::{Draft, gather};
use super::common::{Descriptor, Source};
use crate::color::{Colors, Slot};
use crate::json::{Kind, Node};

pub static DESCRIPTOR: Descriptor = Descriptor {
    label: "Windows Terminal",
    endings: &["json", "jsonc"],
    precedence: 120,
    read,
    writer: None,
};

fn read(source: &Source<'_>) -> Result<Vec<Draft>, String> {
    let Some(root) = source.json() else {
        return Ok(Vec::new());
    };
    let holder = root.get("schemes").unwrap_or(root);
    let is_list = holder.is(Kind::List);
    let items = holder
        .children()
        .take_while(|_| is_list)
        .chain((!is_list).then_some(holder));
    // A profile has a foreground and a background too.
    gather(
        items
            .filter(|item| item.members().next().is_some())
            .map(draft)
            .filter(Draft::has_table_color),
    )
}

fn draft(scheme: Node<'_>) -> Draft {
    let mut draft = Draft::named(scheme.get_str("name"));
    for slot in Slot::all() {
        // Settings from 2019 hold the sixteen in one list.
        let listed = || {
            scheme
                .get("colors")
                .filter(|list| list.is(Kind::List))?
                .children()
                .nth(slot.ansi()?)
        };
        if let Some(value) = scheme
            .get(slot.key())
            .or_else(|| scheme.get(slot.alias()?))
            .or_else(listed)
        {
            draft.read(slot, &value.as_str().unwrap_or(value.source().into()));
        }
    }
    if Slot::table().all(|slot| draft.get(slot).is_some()) {
        draft.defaults = Some(("Terminal", Colors::default()));
    }
    draft
}

#[cfg(test)]
mod tests {
    use super::super::{import, import_one};
    use crate::color::built_in;

    #[test]
    fn a_scheme_reads_alone_in_a_list_and_in_a_settings_file() {
        let scheme = &built_in::ALL[0].scheme;
        let json = scheme
            .to_json()
            .to_string()
            .replace("urple", "agenta")
            .replace("pagenta", "magenta")
            .replace("Pagenta", "Magenta");
        for text in [
            json.clone(),
            format!("[{json}]"),
            format!("// mine\n{{\"schemes\": [{json},]}}"),
        ] {
            assert_eq!(&import_one(&text).scheme, scheme);
        }
    }

    #[test]
    fn items_pasted_without_their_list_are_all_read() {
        assert_eq!(
            import(
                br##"{"name": "A", "red": "#F00"}, {"name": "B", "red": "#E00"},"##,
                "x"
            )
            .unwrap()
            .len(),
            2
        );
    }

    #[test]
    fn one_faulty_scheme_does_not_cost_the_others() {
        let all = import(
            br##"[{"name": "A", "red": "#F00"}, {"name": "B", "red": "#F00", "blue": 5}]"##,
            "x",
        )
        .unwrap();
        assert_eq!(all.len(), 1);
        assert!(
            all[0].notes[1].contains(r#"in "B", blue is "5""#),
            "{:?}",
            all[0].notes
        );
    }
}
