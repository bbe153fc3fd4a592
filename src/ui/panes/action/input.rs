//! The field for the keys that `sendInput` sends. Control characters cannot be seen or typed, so
//! it spells them out, such as «Enter».

use std::ops::Range;

use egui::text::{CCursor, CCursorRange};
use egui::{Id, Key, Ui};
use serde_json::json;

use crate::ui::parts::value::{Control, Entered};
use crate::ui::view::View;
use crate::ui::widgets;
use crate::ui::widgets::field::{Caret, drop_drafts, focus_soon, select, selection};

const ESCAPE: char = '\x1B';
const DELETE: char = '\x7F';
const CTRL_C: char = '\x03';
/// The bit in which a control character differs from the letter that is pressed with Ctrl.
const CTRL_BIT: u8 = 0x40;
/// The keys that have a button of their own.
const OFFERED_KEYS: [char; 4] = ['\r', '\t', ESCAPE, CTRL_C];

pub fn ui(ui: &mut Ui, view: View<'_>, control: &Control<'_>) -> Option<Entered> {
    if control.is_faulty {
        return control.show(ui, view);
    }
    let text = control.written();
    let shown = show_keys(&text);
    let before = selection(ui.ctx(), control.id);
    if let Some(before) = before {
        select_key_to_erase(ui, control.id, &shown, before);
    }
    let typed = control.field().code(true).show(ui, &shown);
    if let Some(before) = before
        && typed.response.has_focus()
    {
        keep_caret_out_of_keys(ui, control.id, &typed.text, before);
    }
    let mut entered = typed.changed().map(read_keys);
    ui.horizontal_wrapped(|ui| {
        for key in OFFERED_KEYS {
            let name = key_name(key);
            let button = widgets::button(ui, &format!("+ {name}"));
            if button.accessible_name(format!("Append {name}")).clicked() {
                // The field would otherwise go on showing what was typed before.
                drop_drafts(ui.ctx());
                focus_soon(ui.ctx(), control.id, Caret::AtEnd);
                entered = Some(format!("{text}{key}"));
            }
        }
    });
    entered.map(|text| Some(json!(text)))
}

/// Makes Backspace and Delete take a spelled-out key whole.
fn select_key_to_erase(ui: &Ui, field: Id, shown: &str, selected: CCursorRange) {
    if !selected.is_empty() || !ui.memory(|memory| memory.has_focus(field)) {
        return;
    }
    let caret = selected.primary.index.0;
    let is_pressed = |key| ui.input(|input| input.key_pressed(key));
    for key in key_ranges(shown) {
        if key.end == caret && is_pressed(Key::Backspace)
            || key.start == caret && is_pressed(Key::Delete)
        {
            let whole = CCursorRange::two(CCursor::new(key.start), CCursor::new(key.end));
            select(ui.ctx(), field, whole);
        }
    }
}

/// Moves an end of the selection that has entered a spelled-out key on to its far side.
fn keep_caret_out_of_keys(ui: &Ui, field: Id, shown: &str, before: CCursorRange) {
    let Some(mut selected) = selection(ui.ctx(), field) else {
        return;
    };
    let keys = key_ranges(shown);
    for end in [&mut selected.primary, &mut selected.secondary] {
        let index = end.index.0;
        if let Some(key) = keys.iter().find(|key| key.start < index && index < key.end) {
            let is_going_left = index < before.primary.index.0;
            *end = CCursor::new(if is_going_left { key.start } else { key.end });
        }
    }
    select(ui.ctx(), field, selected);
}

/// Where the spelled-out keys are, counted in characters.
fn key_ranges(shown: &str) -> Vec<Range<usize>> {
    let mut ranges = Vec::new();
    let mut start = 0;
    for character in read_keys(shown).chars() {
        if character.is_ascii_control() {
            let end = start + spelled_out(character).chars().count();
            ranges.push(start..end);
            start = end;
        } else {
            start += 1;
        }
    }
    ranges
}

/// `key` is an ASCII control character.
fn key_name(key: char) -> String {
    match key {
        '\r' => "Enter".into(),
        '\t' => "Tab".into(),
        '\n' => "Line feed".into(),
        ESCAPE => "Esc".into(),
        DELETE => "Delete".into(),
        _ => format!("Ctrl+{}", char::from(key as u8 ^ CTRL_BIT)),
    }
}

fn spelled_out(key: char) -> String {
    format!("«{}»", key_name(key))
}

/// Writes each control character as its key, such as «Enter».
pub fn show_keys(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_ascii_control() {
            shown.push_str(&spelled_out(character));
        } else {
            shown.push(character);
        }
    }
    shown
}

/// Undoes [`show_keys`]. Text between guillemets that names no key stays as it is.
fn read_keys(shown: &str) -> String {
    let mut text = shown.to_owned();
    for key in ('\0'..=DELETE).filter(char::is_ascii_control) {
        text = text.replace(&spelled_out(key), &key.to_string());
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_shown_by_name_and_read_back() {
        let input = "\x03cd C:\\new «x»\t\r\x7F";
        assert_eq!(
            show_keys(input),
            "«Ctrl+C»cd C:\\new «x»«Tab»«Enter»«Delete»"
        );
        assert_eq!(read_keys(&show_keys(input)), input);
    }
}
