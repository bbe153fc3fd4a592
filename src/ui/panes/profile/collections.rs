//! Settings that hold several values: a map of names, or a list of sounds.

use egui::{Ui, vec2};
use egui_material_icons::icons;
use serde_json::json;

use crate::json::{Edit, Kind, Node};
use crate::terminal::{MediaKind, Setting, ValueType, catalog};
use crate::ui::request::{MediaTarget, Purpose, Request};
use crate::ui::theme::{CONTROL, GAP};
use crate::ui::view::{View, gesture};
use crate::ui::widgets;
use crate::ui::widgets::field::TextField;
use crate::ui::widgets::value::{Control, Entered};
use crate::words::free_name;
use crate::workspace::{Gesture, Item};

/// A longer collection is edited in the JSON.
const MOST_SHOWN: usize = 100;

pub fn map(
    ui: &mut Ui,
    view: View<'_>,
    item: Item,
    setting: &Setting,
    control: &Control<'_>,
) -> Option<Entered> {
    if control
        .node
        .is_some_and(|node| !matches!(node.kind(), Kind::Object | Kind::Null))
    {
        return control.as_written(ui);
    }
    let members: Vec<_> = control.node.into_iter().flat_map(Node::members).collect();
    let mut is_emptied = false;
    for (index, &member) in members.iter().enumerate().take(MOST_SHOWN) {
        let (id, label) = (
            control.id.with(index),
            format!("{} {}", control.name, index + 1),
        );
        let fields = |ui: &mut Ui| {
            let (name, width) = (format!("{label} name"), ui.available_width() * 0.4);
            let key = ui
                .allocate_ui(vec2(width, CONTROL), |ui| {
                    TextField::new(&name, id.with("key"))
                        .code(true)
                        .show(ui, &member.key())
                })
                .inner;
            if let Some(key) = key.changed() {
                edit(
                    view,
                    item,
                    vec![member.rename(key)],
                    gesture(id.with("key")),
                );
            }
            if let Some(value) = Control::of(
                view,
                &format!("{label} value"),
                id,
                control.value_type.of_entries(),
                Some(member),
            )
            .show(ui, view)
            {
                edit(
                    view,
                    item,
                    vec![member.replace(&value.unwrap_or(json!("")))],
                    gesture(id),
                );
            }
        };
        widgets::split(ui, 24.0 - GAP / 2.0, fields, |ui| {
            ui.add_space(-GAP / 2.0);
            match (
                widgets::icon_button(ui, icons::ICON_CLOSE, &format!("Remove {label}")).clicked(),
                members.len(),
            ) {
                (true, 1) => is_emptied = true,
                (true, _) => edit(view, item, member.remove(), None),
                (false, _) => {}
            }
        });
    }
    if widgets::button(ui, "Add")
        .accessible_name(format!("Add to {}", control.name))
        .clicked()
    {
        let is_taken = |key: &str| members.iter().any(|member| member.key() == key);
        let tags = if setting == &catalog::FONT_AXES {
            ["wdth", "slnt", "opsz", "ital"]
        } else {
            ["liga", "calt", "ss01", "zero"]
        };
        let (key, value) = match tags.into_iter().find(|tag| !is_taken(tag)) {
            _ if control.value_type == ValueType::TextMap => {
                (free_name("NAME", "", is_taken), json!(""))
            }
            tag => (
                tag.map_or_else(|| free_name("tag", "", is_taken), String::from),
                json!(0),
            ),
        };
        match control.node {
            Some(node) => edit(view, item, node.set(&[&key], &value), None),
            None => return Some(Some(json!({ key: value }))),
        }
    }
    is_emptied.then_some(None)
}

/// Edits that were worked out for this revision are dropped if another change gets in before them.
fn edit(view: View<'_>, item: Item, edits: Vec<Edit>, gesture: Option<Gesture>) {
    let revision = view.workspace.revision();
    view.change(move |workspace| {
        if workspace.revision() == revision {
            workspace.edit(item.file, &edits, gesture);
        }
    });
}

pub fn sounds(
    ui: &mut Ui,
    view: View<'_>,
    control: &Control<'_>,
    target: MediaTarget,
) -> Option<Entered> {
    if control.is_faulty {
        return control.as_written(ui);
    }
    let before = control
        .value
        .as_ref()
        .map_or(&[][..], |value| value.items());
    let mut paths: Vec<Option<String>> = before.iter().cloned().map(Some).collect();
    for (index, path) in paths.iter_mut().enumerate().take(MOST_SHOWN) {
        let (label, mut is_removed) = (format!("{} {}", control.name, index + 1), false);
        let field = |ui: &mut Ui| {
            if let Some(text) = TextField::new(&label, control.id.with(index))
                .show(ui, &before[index])
                .changed()
            {
                *path = Some(text.into());
            }
        };
        widgets::split(ui, 24.0, field, |ui| {
            is_removed =
                widgets::icon_button(ui, icons::ICON_CLOSE, &format!("Remove {label}")).clicked()
        });
        path.take_if(|_| is_removed);
    }
    if widgets::button(ui, "Add a sound…").clicked() {
        view.send(Request::Pick(Purpose::Media(MediaKind::Sound, target)));
    }
    let paths: Vec<_> = paths.into_iter().flatten().collect();
    (paths != before).then(|| (!paths.is_empty()).then(|| json!(paths)))
}
