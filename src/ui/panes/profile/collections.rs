//! Settings that hold several values: a map of names, or a list of sounds.

use egui::{Id, Ui, vec2};
use egui_material_icons::icons;
use serde_json::{Value, json};

use crate::document::{Change, Gesture, Item};
use crate::json::{Edit, Kind, Node};
use crate::terminal::{MediaKind, Setting, ValueType, catalog};
use crate::ui::parts::value::{Control, Entered};
use crate::ui::request::{MediaTarget, Purpose, Request};
use crate::ui::theme::{CONTROL, ICON_BUTTON, TIGHT};
use crate::ui::view::{View, gesture};
use crate::ui::widgets;
use crate::ui::widgets::field::{Caret, TextField, focus_soon};
use crate::words::free_name;

/// A longer collection is edited in the JSON.
const MOST_SHOWN: usize = 100;
/// How much of a row a member's key takes. Its value has the rest.
const KEY_SHARE: f32 = 0.4;
/// The OpenType tags that a new member is given, the first free one first.
const COMMON_AXES: [&str; 4] = ["wdth", "slnt", "opsz", "ital"];
const COMMON_FEATURES: [&str; 4] = ["liga", "calt", "ss01", "zero"];

/// A change to one member is an edit in place, so that the others keep their comments. A value is
/// returned only when the map as a whole comes or goes.
pub fn map(
    ui: &mut Ui,
    view: View<'_>,
    item: Item<'_>,
    setting: &Setting,
    control: &Control<'_>,
) -> Option<Entered> {
    if let Some(node) = control.node
        && !matches!(node.kind(), Kind::Object | Kind::Null)
    {
        return control.as_written(ui);
    }
    let members: Vec<_> = control.node.into_iter().flat_map(Node::members).collect();
    let mut entered = None;
    for (index, &member) in members.iter().enumerate().take(MOST_SHOWN) {
        let row = MemberRow {
            view,
            item,
            member,
            id: control.id.with(index),
            label: format!("{} {}", control.name, index + 1),
            value_type: control.value_type.of_entries(),
        };
        let is_removed = row.show(ui);
        if is_removed && members.len() == 1 {
            entered = Some(None);
        } else if is_removed {
            send_edits(view, item, member.remove(), None);
        }
    }

    // A variable has no likely name, so its row stays blank and unwritten until one is typed.
    let blank_row = control.id.with("has a blank row");
    let next_key = key_id(control.id.with(members.len()));
    let mut added = None;
    if ui.data(|data| data.get_temp::<bool>(blank_row)).is_some() {
        let label = format!("{} {}", control.name, members.len() + 1);
        let mut is_removed = false;
        let field = |ui: &mut Ui| added = new_variable(ui, next_key, &label, &members);
        widgets::split(ui, ICON_BUTTON, field, |ui| {
            is_removed = remove_button(ui, &label);
        });
        if is_removed || added.is_some() {
            ui.data_mut(|data| data.remove::<bool>(blank_row));
        }
    }

    let add = widgets::button(ui, "Add").accessible_name(format!("Add to {}", control.name));
    if add.clicked() {
        focus_soon(ui.ctx(), next_key, Caret::AroundAll);
        if setting.value_type == ValueType::TextMap {
            ui.data_mut(|data| data.insert_temp(blank_row, true));
        } else {
            added = Some((free_tag(setting, &members), json!(0)));
        }
    }
    if let Some((key, value)) = added {
        match control.node {
            Some(node) => send_edits(view, item, node.set(&[&key], &value), None),
            None => entered = Some(Some(json!({ key: value }))),
        }
    }
    entered
}

/// One key of a map, with its value.
struct MemberRow<'a> {
    view: View<'a>,
    item: Item<'a>,
    member: Node<'a>,
    id: Id,
    label: String,
    value_type: ValueType,
}

impl MemberRow<'_> {
    /// Returns whether the button that removes it was clicked.
    fn show(&self, ui: &mut Ui) -> bool {
        let mut is_removed = false;
        let fields = |ui: &mut Ui| {
            self.key_field(ui);
            self.value_field(ui);
        };
        // Two fields are short of room, so the button moves closer to them.
        widgets::split(ui, ICON_BUTTON - TIGHT, fields, |ui| {
            ui.add_space(-TIGHT);
            is_removed = remove_button(ui, &self.label);
        });
        is_removed
    }

    fn key_field(&self, ui: &mut Ui) {
        let id = key_id(self.id);
        let name = format!("{} name", self.label);
        let field = TextField::new(&name, id).code(true);
        let size = vec2(ui.available_width() * KEY_SHARE, CONTROL);
        let typed = ui.allocate_ui(size, |ui| field.show(ui, &self.member.key()));
        if let Some(key) = typed.inner.changed() {
            let edit = self.member.rename(key);
            send_edits(self.view, self.item, vec![edit], gesture(id));
        }
    }

    fn value_field(&self, ui: &mut Ui) {
        let Self {
            view, member, id, ..
        } = *self;
        let name = format!("{} value", self.label);
        let control = Control::of(view, &name, id, self.value_type, Some(member));
        if let Some(value) = control.show(ui, view) {
            // A value that is cleared keeps its key, since only the button removes a member.
            let edit = member.replace(&value.unwrap_or(json!("")));
            send_edits(view, self.item, vec![edit], gesture(id));
        }
    }
}

fn key_id(row: Id) -> Id {
    row.with("key")
}

/// The field for a new variable's name. Returns the variable once the name is one of its own.
fn new_variable(ui: &mut Ui, id: Id, label: &str, members: &[Node<'_>]) -> Option<(String, Value)> {
    let name = format!("{label} name");
    let field = TextField::new(&name, id).code(true).hint("Name");
    let typed = field.show(ui, "");
    let key = typed.changed()?;
    if key.is_empty() || members.iter().any(|member| member.key() == key) {
        return None;
    }
    Some((key.into(), json!("")))
}

/// An OpenType tag that none of `members` has.
fn free_tag(setting: &Setting, members: &[Node<'_>]) -> String {
    let is_taken = |key: &str| members.iter().any(|member| member.key() == key);
    let tags = if setting == &catalog::FONT_AXES {
        COMMON_AXES
    } else {
        COMMON_FEATURES
    };
    match tags.into_iter().find(|tag| !is_taken(tag)) {
        Some(tag) => tag.into(),
        None => free_name("tag", "", is_taken),
    }
}

fn send_edits(view: View<'_>, item: Item<'_>, edits: Vec<Edit>, gesture: Option<Gesture>) {
    view.apply(Change::edit(item.file, edits).during(gesture));
}

/// Returns the whole list if any part of it changed.
pub fn sounds(
    ui: &mut Ui,
    view: View<'_>,
    control: &Control<'_>,
    target: MediaTarget,
) -> Option<Entered> {
    if control.is_faulty {
        return control.as_written(ui);
    }
    let before = match &control.value {
        Some(value) => value.items(),
        None => &[],
    };
    let mut after = Vec::new();
    for (index, path) in before.iter().enumerate() {
        if index >= MOST_SHOWN {
            after.push(path.clone());
        } else if let Some(path) = sound_row(ui, control, index, path) {
            after.push(path);
        }
    }
    if widgets::button(ui, "Add a sound…").clicked() {
        view.send(Request::Pick(Purpose::Media(MediaKind::Sound, target)));
    }

    if after == before {
        return None;
    }
    if after.is_empty() {
        return Some(None);
    }
    Some(Some(json!(after)))
}

/// Returns the path as it is now, unless it was removed.
fn sound_row(ui: &mut Ui, control: &Control<'_>, index: usize, path: &str) -> Option<String> {
    let label = format!("{} {}", control.name, index + 1);
    let mut new_path = path.to_owned();
    let mut is_removed = false;
    let field = |ui: &mut Ui| {
        let typed = TextField::new(&label, control.id.with(index)).show(ui, path);
        if let Some(text) = typed.changed() {
            new_path = text.into();
        }
    };
    widgets::split(ui, ICON_BUTTON, field, |ui| {
        is_removed = remove_button(ui, &label);
    });
    if is_removed { None } else { Some(new_path) }
}

fn remove_button(ui: &mut Ui, label: &str) -> bool {
    let name = format!("Remove {label}");
    widgets::skipped_by_tab(ui, |ui| widgets::icon_button(ui, icons::ICON_CLOSE, &name)).clicked()
}
