//! Turns a frame's pointer and keyboard events into a new cursor and an edit.

use std::borrow::Cow;

use egui::{Event, EventFilter, ImeEvent, Response, Ui};

use super::editing::{Buffer, Cursor};
use super::viewport::Viewport;
use crate::json::Edit;

/// What earlier input has left behind.
#[derive(Default)]
pub struct Input {
    pub cursor: Cursor,
    /// What an input method is composing. It joins the text only when it is committed.
    pub preedit: String,
}

impl Input {
    /// Plays this frame's events. Afterward the cursor refers to the edited text.
    pub fn take(&mut self, ui: &Ui, response: &Response, viewport: &Viewport<'_>) -> Option<Edit> {
        let json = viewport.json;
        let layout = json.layout();
        let mut buffer = Buffer {
            text: json.text().into(),
            cursor: self.cursor,
            newline: layout.newline,
            indent: layout.unit,
            // One row stays in view, for the eye to hold on to.
            page_lines: viewport.rows_per_page().saturating_sub(1),
        };

        if let Some(pointer) = response.interact_pointer_pos() {
            response.request_focus();
            let offset = viewport.offset_at(ui, pointer);
            buffer.cursor = pointed_cursor(ui, response, &buffer, offset);
        }
        if response.has_focus() {
            keep_arrow_keys(ui, response);
            for event in ui.input(|input| input.events.clone()) {
                self.handle(ui, event, &mut buffer);
            }
        }

        self.cursor = buffer.cursor;
        match &buffer.text {
            Cow::Borrowed(_) => None,
            Cow::Owned(changed) => Some(Edit::between(json.text(), changed)),
        }
    }

    fn handle(&mut self, ui: &Ui, event: Event, buffer: &mut Buffer<'_>) {
        match event {
            Event::Text(text) | Event::Paste(text) => buffer.insert(&text),
            Event::Ime(ImeEvent::Preedit { text, .. }) => self.preedit = text,
            Event::Ime(ImeEvent::Commit(text)) => {
                self.preedit.clear();
                buffer.insert(&text);
            }
            Event::Copy if !buffer.selected().is_empty() => {
                ui.ctx().copy_text(buffer.selected().into());
            }
            Event::Cut if !buffer.selected().is_empty() => {
                ui.ctx().copy_text(buffer.selected().into());
                buffer.insert("");
            }
            // While an input method is composing, the keys belong to it.
            Event::Key {
                key,
                modifiers,
                pressed: true,
                ..
            } if self.preedit.is_empty() => {
                buffer.press(key, modifiers);
            }
            _ => {}
        }
    }
}

/// The cursor after a click at `offset`, or a drag to there.
fn pointed_cursor(ui: &Ui, response: &Response, buffer: &Buffer<'_>, offset: usize) -> Cursor {
    if response.triple_clicked() {
        return Cursor::selecting(buffer.line_at(offset));
    }
    if response.double_clicked() {
        return Cursor::selecting(buffer.word_at(offset));
    }
    let starts_anew = ui.input(|input| input.pointer.any_pressed() && !input.modifiers.shift);
    if starts_anew {
        return Cursor::at(offset);
    }
    // A drag, or a click with Shift, extends the selection.
    Cursor::new(buffer.cursor.anchor, offset)
}

/// Keeps the arrows from moving the focus. Tab still does, so the keyboard is never trapped here.
fn keep_arrow_keys(ui: &Ui, response: &Response) {
    let filter = EventFilter {
        horizontal_arrows: true,
        vertical_arrows: true,
        ..EventFilter::default()
    };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
}
