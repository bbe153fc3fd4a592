//! The controls for a choice of one name, or of several.

use egui::Ui;
use serde_json::json;

use super::{Control, Entered};
use crate::terminal::{Value, ValueType, Version, WEIGHTS};
use crate::ui::theme::{CONTROL, GAP};
use crate::ui::widgets::field::drop_drafts;
use crate::ui::widgets::{Dropdown, Pressed, button_width, chip, menu_row, skipped_by_tab, split};
use crate::words::label_for_key;

const MENU_WIDTH: f32 = 170.0;
/// The room that the menu's button needs beside the chips.
const MENU_BUTTON_ROOM: f32 = 130.0;
const MOST_CHIPS_BESIDE_MENU: usize = 3;

// The names that stand for no flag, or for several at once.
const NO_FLAGS: &str = "none";
const ALL_FLAGS: &str = "all";
const VISUAL_FLAGS: &str = "visual";

#[derive(Clone, Default)]
struct JustMended;

impl Control<'_> {
    /// As many chips as fit, and the rest in a menu.
    pub(super) fn choice(&self, ui: &mut Ui, names: &[&'static str]) -> Option<Entered> {
        let current = self.shown().and_then(Value::as_text).unwrap_or_default();
        let (on_chips, in_menu) = names.split_at(count_chips(ui, names));
        let mut chosen = None;
        ui.horizontal(|ui| {
            for &name in on_chips {
                if self.chip(ui, name, name == current) {
                    chosen = Some(name);
                }
            }
            if in_menu.is_empty() {
                return;
            }
            let has_current = in_menu.contains(&current);
            let text = if has_current {
                label_of(current)
            } else {
                "More".into()
            };
            let dropdown =
                Dropdown::new(self.name, &text).inherited(has_current && self.is_inherited());
            dropdown.show(ui, MENU_WIDTH, |ui| {
                for &name in in_menu {
                    if menu_row(ui, &label_of(name), "", name == current).clicked() {
                        chosen = Some(name);
                    }
                }
            });
        });
        Some(Some(json!(chosen?)))
    }

    /// One chip for each single flag.
    pub(super) fn flags(&self, ui: &mut Ui, names: &[&'static str]) -> Option<Entered> {
        let written = self.shown().map(Value::items).unwrap_or_default();
        let mut on = Vec::new();
        let mut is_changed = false;
        ui.horizontal_wrapped(|ui| {
            for &name in names {
                if [NO_FLAGS, ALL_FLAGS, VISUAL_FLAGS].contains(&name) {
                    continue;
                }
                let was_on = written.iter().any(|written| includes(written, name));
                let is_clicked = self.chip(ui, name, was_on);
                is_changed |= is_clicked;
                if was_on != is_clicked {
                    on.push(name);
                }
            }
        });
        if !is_changed {
            return None;
        }
        Some(Some(match on.as_slice() {
            [] => json!(NO_FLAGS),
            [only] => json!(only),
            several => json!(several),
        }))
    }

    pub(super) fn weight(&self, ui: &mut Ui) -> Option<Entered> {
        let current = self.shown().and_then(Value::as_number).unwrap_or_default();
        let is_current = |weight| f64::from(weight) == current;
        let text = match WEIGHTS.into_iter().find(|&(_, weight)| is_current(weight)) {
            Some((name, _)) => label_for_key(name),
            None => current.to_string(),
        };
        let mut chosen = None;
        let dropdown = Dropdown::new(self.name, &text).inherited(self.is_inherited());
        dropdown.show(ui, MENU_WIDTH, |ui| {
            for (name, weight) in WEIGHTS {
                let label = label_for_key(name);
                if menu_row(ui, &label, &weight.to_string(), is_current(weight)).clicked() {
                    chosen = Some(name);
                }
            }
        });
        Some(Some(json!(chosen?)))
    }

    /// The value as it is written. If Terminal takes only a few, they are in a list beside it.
    pub(super) fn faulty(&self, ui: &mut Ui, version: Version) -> Option<Entered> {
        let offers = sound_values(self.value_type, version);
        if offers.is_empty() {
            return self.as_written(ui);
        }
        let mut typed = None;
        let mut chosen = None;
        let rows = |ui: &mut Ui| {
            for (label, value) in offers {
                if menu_row(ui, &label, &value.to_string(), false).clicked() {
                    chosen = Some(value);
                }
            }
        };
        let name = format!("Choices for {}", self.name);
        let dropdown = Dropdown::new(&name, "").width(CONTROL);
        let list = |ui: &mut Ui| _ = skipped_by_tab(ui, |ui| dropdown.show(ui, MENU_WIDTH, rows));
        split(ui, CONTROL, |ui| typed = self.as_written(ui), list);

        if chosen.is_none() {
            return typed;
        }
        drop_drafts(ui.ctx());
        ui.data_mut(|data| data.insert_temp(self.id, JustMended));
        Some(chosen)
    }

    /// Whether a value was chosen from the list of [`Self::faulty`] in the last frame.
    pub(super) fn take_just_mended(&self, ui: &Ui) -> bool {
        let mark: Option<JustMended> = ui.data_mut(|data| data.remove_temp(self.id));
        mark.is_some()
    }

    /// Returns whether it was clicked.
    fn chip(&self, ui: &mut Ui, name: &str, is_on: bool) -> bool {
        let pressed = if is_on && self.is_inherited() {
            Pressed::Inherited
        } else {
            is_on.into()
        };
        let label = label_of(name);
        let response = chip(ui, &label, pressed);
        if is_on && self.takes_focus {
            response.request_focus();
        }
        response
            .accessible_name(format!("{}: {label}", self.name))
            .clicked()
    }
}

/// The named values of a type, each with its label.
fn sound_values(value_type: ValueType, version: Version) -> Vec<(String, serde_json::Value)> {
    let labeled = |name: &str| (label_of(name), json!(name));
    match value_type {
        ValueType::Bool => vec![("On".into(), json!(true)), ("Off".into(), json!(false))],
        ValueType::Weight => WEIGHTS.map(|(name, _)| labeled(name)).into(),
        ValueType::Choice(choices) | ValueType::Flags(choices) => {
            let names = choices.in_version(version);
            names.iter().map(|name| labeled(name)).collect()
        }
        _ => Vec::new(),
    }
}

/// Whether a name that is written turns a single flag on.
fn includes(written: &str, flag: &str) -> bool {
    match written {
        ALL_FLAGS => true,
        VISUAL_FLAGS => matches!(flag, "window" | "taskbar"),
        _ => written == flag,
    }
}

/// All of `names` if they fit, or else as many as leave room for a menu.
fn count_chips(ui: &Ui, names: &[&str]) -> usize {
    let room = ui.available_width();
    let mut used = 0.0;
    let mut beside_menu = 0;
    for (index, name) in names.iter().enumerate() {
        if used + MENU_BUTTON_ROOM <= room {
            beside_menu = index;
        }
        used += button_width(ui, &label_of(name)) + GAP;
    }
    if used - GAP <= room {
        names.len()
    } else {
        beside_menu.min(MOST_CHIPS_BESIDE_MENU)
    }
}

fn label_of(name: &str) -> String {
    match name {
        "filledBox" => "Block".into(),
        "cleartype" => "ClearType".into(),
        "wsl" | "msys2" => name.to_uppercase(),
        "mingw" => "MinGW".into(),
        _ => label_for_key(name),
    }
}
