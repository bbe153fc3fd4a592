//! The field for the keys that `sendInput` sends. Control characters cannot be seen or typed, so
//! it spells them out, such as «Enter».

use egui::Ui;
use serde_json::json;

use crate::ui::parts::value::{Control, Entered};
use crate::ui::view::View;
use crate::ui::widgets;
use crate::ui::widgets::field::drop_drafts;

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
    let typed = control.field().code(true).show(ui, &show_keys(&text));
    let mut entered = typed.changed().map(read_keys);
    ui.horizontal_wrapped(|ui| {
        for key in OFFERED_KEYS {
            let name = key_name(key);
            let button = widgets::button(ui, &format!("+ {name}"));
            if button.accessible_name(format!("Append {name}")).clicked() {
                // The field would otherwise go on showing what was typed before.
                drop_drafts(ui.ctx());
                entered = Some(format!("{text}{key}"));
            }
        }
    });
    entered.map(|text| Some(json!(text)))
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
