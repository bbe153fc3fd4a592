//! Changing the values in a profile or a scheme.

use serde_json::{Value, json};

use super::editing::{Gesture, edit_file};
use super::items::Item;
use super::open::Workspace;
use crate::color::{Colors, Rgb, Slot};
use crate::json::{self, Edit, Node};
use crate::terminal::load::{List, Stub};
use crate::terminal::{Focus, Setting, ValueType, Version, catalog};

/// The keys that lead from a profile to `key` in one of its two looks.
pub fn path_in(focus: Focus, keys: &[&'static str]) -> Vec<&'static str> {
    (focus == Focus::Unfocused)
        .then_some(Setting::UNFOCUSED)
        .into_iter()
        .chain(keys.iter().copied())
        .collect()
}

/// Whether a setting is written under its older key: because it stands there, because this version has no other, or
/// because a new `font` object would silence the older font keys beside it.
fn uses_older_key(stub: &Stub, setting: &Setting, focus: Focus, version: Version) -> bool {
    let is_font = |setting: &Setting| setting.place().0 == Some(Setting::FONT);
    let has_older_font = || {
        is_font(setting)
            && stub
                .layer
                .fields
                .iter()
                .any(|field| field.is_older && is_font(field.setting))
    };
    stub.layer.field(setting, focus).map_or_else(
        || version < setting.since || has_older_font(),
        |field| field.is_older,
    )
}

impl Workspace {
    pub fn edit_item(
        &mut self,
        item: Item,
        gesture: Option<Gesture>,
        edits: impl FnOnce(Node<'_>) -> Vec<Edit>,
    ) {
        if let Some(edits) = self.node(item).map(edits) {
            self.edit(item.file, &edits, gesture);
        }
    }

    /// Sets the value at `path` in an item, or with `None` removes it.
    pub fn set_value(
        &mut self,
        item: Item,
        path: &[&str],
        value: Option<&Value>,
        gesture: Option<Gesture>,
    ) {
        self.edit_item(item, gesture, |node| {
            value.map_or_else(|| node.unset(path), |value| node.set(path, value))
        });
    }

    /// Sets a profile's setting, or with `None` lets it inherit.
    pub fn set_setting(
        &mut self,
        item: Item,
        setting: &Setting,
        focus: Focus,
        value: Option<Value>,
        gesture: Option<Gesture>,
    ) {
        let Some(stub) = self
            .files()
            .get(item.file)
            .and_then(|file| file.fragment.stubs.get(item.index))
        else {
            return;
        };
        let (holder, key) = setting.place();
        let is_older = uses_older_key(stub, setting, focus, self.version);
        let path = match setting.older_key.filter(|_| is_older) {
            Some(older_key) => path_in(focus, &[older_key]),
            None => path_in(
                focus,
                &[holder, Some(key)]
                    .into_iter()
                    .flatten()
                    .collect::<Vec<_>>(),
            ),
        };
        let percent = value
            .as_ref()
            .and_then(Value::as_f64)
            .filter(|_| is_older && setting.value_type == ValueType::Percent);
        let value = percent
            .map(|percent| json::number(percent / 100.0))
            .or(value);
        if is_older && setting.older_key.is_none() && value.is_some() {
            return self.set_beside_older_font_keys(item, &path, value, gesture);
        }
        self.set_value(item, &path, value.as_ref(), gesture);
    }

    /// A font setting that has no older key needs a `font` object, so the older keys move into it.
    fn set_beside_older_font_keys(
        &mut self,
        item: Item,
        path: &[&str],
        value: Option<Value>,
        gesture: Option<Gesture>,
    ) {
        let gesture = gesture.or(Some(Gesture(self.revision)));
        for setting in [
            &catalog::FONT_FACE,
            &catalog::FONT_SIZE,
            &catalog::FONT_WEIGHT,
        ] {
            let Some((older_key, node)) = setting.older_key.zip(self.node(item)) else {
                continue;
            };
            if let Some(moved) = node.get(older_key).map(|member| {
                serde_json::from_str(member.source()).unwrap_or_else(|_| json!(member.as_str()))
            }) {
                self.set_value(item, &[older_key], None, gesture);
                self.set_value(
                    item,
                    &[Setting::FONT, setting.place().1],
                    Some(&moved),
                    gesture,
                );
            }
        }
        self.set_value(item, path, value.as_ref(), gesture);
    }

    pub fn colors_of(&self, item: Item) -> Option<Colors> {
        Some(
            self.files()
                .get(item.file)?
                .fragment
                .schemes
                .get(item.index)
                .filter(|_| item.list == List::Schemes)?
                .scheme
                .colors,
        )
    }

    /// Writes colors into a scheme. Those that it has already stay as they are written.
    pub fn set_colors(&mut self, item: Item, colors: &[(Slot, Rgb)], gesture: Option<Gesture>) {
        self.edit_item(item, gesture, |scheme| {
            let (present, absent): (Vec<_>, Vec<_>) = colors
                .iter()
                .map(|&(slot, color)| (member_for(scheme, slot), slot, color))
                .partition(|(member, ..)| member.is_some());
            let changed = present.into_iter().filter_map(|(member, _, color)| {
                member
                    .filter(|member| {
                        member.as_str().and_then(|hex| Rgb::from_hex(&hex)) != Some(color)
                    })
                    .map(|member| member.replace(&color.into()))
            });
            let added: Vec<_> = absent
                .into_iter()
                .map(|(_, slot, color)| (Some(slot.key()), color.into()))
                .collect();
            if scheme.is(json::Kind::Object) {
                changed.chain(scheme.append(&added)).collect()
            } else {
                Vec::new()
            }
        });
    }

    /// The profiles that name this scheme.
    pub fn users_of(&self, scheme_name: &str) -> Vec<Item> {
        let names_it = |item: &Item| {
            let fields = &self.fragment(item.file).stubs[item.index].layer.fields;
            fields.iter().any(|field| {
                field.setting.value_type == ValueType::SchemeName
                    && field.value.as_ref().and_then(|value| value.as_text()) == Some(scheme_name)
            })
        };
        self.items(List::Profiles).filter(names_it).collect()
    }

    /// Renames a scheme, and with it every use of it in the document.
    pub fn rename_scheme(&mut self, item: Item, name: &str, gesture: Option<Gesture>) {
        let Some(node) = self.node(item) else { return };
        let old = node
            .get_str("name")
            .map(String::from)
            .filter(|old| self.schemes().filter(|it| it.name == *old).count() == 1);
        let mut own = node.set_first("name", &name.into());
        self.change(gesture, |state| {
            for (index, file) in state.files.iter_mut().enumerate() {
                let uses = file
                    .fragment
                    .scheme_references()
                    .into_iter()
                    .filter(|node| node.as_str().as_deref() == old.as_deref());
                let mut edits: Vec<_> = uses.map(|node| node.replace(&name.into())).collect();
                if index == item.file {
                    edits.append(&mut own);
                }
                edit_file(file, &edits);
            }
        });
    }
}

/// The member of a scheme that holds a color.
pub fn member_for(scheme: Node<'_>, slot: Slot) -> Option<Node<'_>> {
    scheme.get(slot.key()).or_else(|| scheme.get(slot.alias()?))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(members: &str, setting: &Setting, value: Value, version: Version) -> String {
        let mut workspace = Workspace::new(
            "Acme",
            &format!(r#"{{"profiles": [{{{members}}}]}}"#),
            version,
        );
        let item = Item {
            list: List::Profiles,
            file: 0,
            index: 0,
        };
        workspace.set_setting(item, setting, Focus::Focused, Some(value), None);
        workspace.node(item).unwrap().source().into()
    }

    #[test]
    fn a_setting_is_written_where_terminal_will_read_it_without_silencing_another() {
        let newest = Version::default();
        assert_eq!(
            after(
                r#""acrylicOpacity": 1"#,
                &catalog::OPACITY,
                json!(40),
                newest
            ),
            r#"{"acrylicOpacity": 0.4}"#
        );
        assert_eq!(
            after(r#""fontFace": "F""#, &catalog::FONT_SIZE, json!(9), newest),
            r#"{"fontFace": "F", "fontSize": 9}"#
        );
        assert_eq!(
            after(
                r#""name": "A", "fontSize": 9"#,
                &catalog::COLOR_GLYPHS,
                json!(false),
                newest
            ),
            r#"{"name": "A", "font": { "size": 9, "colorGlyphs": false }}"#
        );
        assert_eq!(
            after(
                r#""name": "A""#,
                &catalog::RIGHT_CLICK_MENU,
                json!(true),
                Version::V1_22
            ),
            r#"{"name": "A", "experimental.rightClickContextMenu": true}"#
        );
    }
}
