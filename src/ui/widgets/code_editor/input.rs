//! Plays a frame's pointer and keyboard events on the buffer.

use egui::{Event, EventFilter, FocusDirection, Id, ImeEvent, Key, Modifiers, Response, Ui, Vec2};

use super::bar::Bar;
use super::editing::{Buffer, Cursor, Heading};
use super::keys::EditorCommand;
use super::suggestions::Suggestions;
use super::viewport::Viewport;

/// What earlier input has left behind.
#[derive(Default)]
pub struct Input {
    /// What an input method is composing. It joins the text only when it is committed.
    pub preedit: String,
    pub suggestions: Suggestions,
    pub bar: Bar,
    /// The pointer has not moved since the last key, so no help is shown under it.
    pub is_typing: bool,
    /// In this frame. Cut and paste count as commands.
    pub has_run_command: bool,
    /// Why a command did nothing.
    pub refusal: Option<&'static str>,
    /// Events that wait for the next frame, because they are for what only that will show.
    deferred: Vec<Event>,
    /// Escape was the last key, so Tab moves the focus.
    has_escaped: bool,
    /// This frame's Tab is the editor's. It is not so for the Tab that led here.
    holds_tab: bool,
    /// The line that was last cut or copied without a selection. It is pasted as a line too.
    copied_line: Option<String>,
}

impl Input {
    /// Puts the events that the last frame deferred before this frame's own.
    pub fn resume(&mut self, ui: &Ui) {
        ui.input_mut(|input| _ = input.events.splice(..0, self.deferred.drain(..)));
    }

    /// Keeps the focus in the frames before egui has taken the filter of [`Self::lock_focus`].
    pub fn hold_focus(&mut self, ui: &Ui, editor: Id) {
        self.holds_tab = ui.memory(|memory| memory.has_focus(editor)) && !self.has_escaped;
        if self.holds_tab {
            ui.memory_mut(|memory| memory.move_focus(FocusDirection::None));
        }
    }

    /// Afterward the cursor refers to the edited text.
    pub fn take(
        &mut self,
        ui: &Ui,
        response: &Response,
        viewport: &Viewport<'_>,
        buffer: &mut Buffer<'_>,
    ) {
        self.is_typing &= ui.input(|input| input.pointer.delta() == Vec2::ZERO);
        if let Some(pointer) = response.interact_pointer_pos() {
            response.request_focus();
            let offset = viewport.offset_at(ui, pointer);
            buffer.cursor = pointed_cursor(ui, response, buffer, offset);
            buffer.closers.clear();
            self.is_typing = false;
            self.suggestions.close();
            self.has_escaped = false;
        }
        if response.has_focus() {
            self.play_events(ui, buffer);
        } else {
            self.suggestions.close();
            self.has_escaped = false;
        }
        self.lock_focus(ui, response);
    }

    /// The keys for the bar work from its own fields too.
    pub fn take_keys_for_bar(&mut self, ui: &Ui, buffer: &mut Buffer<'_>) {
        for event in ui.input(|input| input.events.clone()) {
            if let Some(command) = EditorCommand::triggered_by(&event)
                && command.is_for_bar()
            {
                self.bar.run(command, buffer);
            }
        }
    }

    fn play_events(&mut self, ui: &Ui, buffer: &mut Buffer<'_>) {
        let mut events = ui
            .input(|input| input.events.clone())
            .into_iter()
            .peekable();
        while let Some(event) = events.next_if(|event| !self.must_wait(event)) {
            let Some(command) = EditorCommand::triggered_by(&event) else {
                self.handle(ui, event, buffer);
                continue;
            };
            // With Alt, a letter's key sends the letter too.
            if matches!(event, Event::Key { modifiers, .. } if modifiers.alt) {
                events.next_if(|next| matches!(next, Event::Text(_)));
            }
            self.run(command, buffer);
            if self.bar.is_taking_focus() {
                break;
            }
        }
        self.deferred.extend(events);
    }

    fn must_wait(&self, event: &Event) -> bool {
        self.suggestions.is_pending()
            && matches!(event, Event::Key { key, pressed: true, .. } if Suggestions::takes(*key))
    }

    pub fn run(&mut self, command: EditorCommand, buffer: &mut Buffer<'_>) {
        self.suggestions.close();
        self.has_escaped = false;
        self.has_run_command = true;
        match command {
            EditorCommand::Complete => self.suggestions.open(),
            EditorCommand::Find
            | EditorCommand::Replace
            | EditorCommand::FindNext
            | EditorCommand::FindPrevious
            | EditorCommand::GoToLine => self.bar.run(command, buffer),
            EditorCommand::Format => {
                if buffer.format().is_err() {
                    self.refusal = Some("Nothing was formatted. Mend the JSON at the caret first.");
                }
            }
            EditorCommand::ToggleComment => buffer.toggle_comment(),
            EditorCommand::Indent => buffer.indent_lines(),
            EditorCommand::Outdent => buffer.outdent_lines(),
            EditorCommand::MoveLinesUp => buffer.move_lines(Heading::Backward),
            EditorCommand::MoveLinesDown => buffer.move_lines(Heading::Forward),
            EditorCommand::CopyLinesUp => buffer.copy_lines(Heading::Backward),
            EditorCommand::CopyLinesDown => buffer.copy_lines(Heading::Forward),
            EditorCommand::DeleteLines => buffer.delete_lines(),
            EditorCommand::OpenLineAbove => buffer.open_line(Heading::Backward),
            EditorCommand::OpenLineBelow => buffer.open_line(Heading::Forward),
            EditorCommand::SelectLine => buffer.select_line(),
            EditorCommand::SelectWord => buffer.select_word(),
        }
    }

    pub fn handle(&mut self, ui: &Ui, event: Event, buffer: &mut Buffer<'_>) {
        match event {
            Event::Text(text) => self.type_text(&text, buffer),
            Event::Ime(ImeEvent::Preedit { text, .. }) => self.preedit = text,
            Event::Ime(ImeEvent::Commit(text)) => {
                self.preedit.clear();
                self.type_text(&text, buffer);
            }
            Event::Paste(text) => self.paste(&text, buffer),
            Event::Copy => self.copy(ui, buffer),
            Event::Cut => {
                self.has_run_command = true;
                self.copy(ui, buffer);
                self.suggestions.close();
                if buffer.selected().is_empty() {
                    buffer.delete_lines();
                } else {
                    buffer.insert("");
                }
            }
            // While an input method is composing, the keys belong to it.
            Event::Key {
                key,
                modifiers,
                pressed: true,
                ..
            } if self.preedit.is_empty() => self.press(key, modifiers, buffer),
            _ => {}
        }
    }

    fn type_text(&mut self, text: &str, buffer: &mut Buffer<'_>) {
        buffer.type_text(text);
        let starts_token = match text.chars().last() {
            Some('"') => !buffer.is_in_code(),
            Some(' ') => self.suggestions.is_wanted(),
            Some(last) => last.is_alphanumeric() || ":$.-".contains(last) || !buffer.is_in_code(),
            None => return,
        };
        if starts_token {
            self.suggestions.open();
        } else {
            self.suggestions.close();
        }
    }

    fn press(&mut self, key: Key, modifiers: Modifiers, buffer: &mut Buffer<'_>) {
        // Shift on its way to Shift+Tab does not undo an Escape.
        if matches!(key, Key::ShiftLeft | Key::ShiftRight) {
            return;
        }
        self.is_typing = true;
        let has_escaped = std::mem::replace(&mut self.has_escaped, key == Key::Escape);
        match key {
            Key::Escape if self.suggestions.is_shown() => self.suggestions.close(),
            Key::Escape => {
                self.suggestions.close();
                self.bar.close();
                buffer.cursor = Cursor::at(buffer.cursor.caret);
            }
            Key::Tab if has_escaped || !self.holds_tab || modifiers.command || modifiers.alt => {}
            _ if self.suggestions.is_shown() && Suggestions::takes(key) && modifiers.is_none() => {
                self.suggestions.press(key, buffer);
            }
            _ => self.press_in_text(key, modifiers, buffer),
        }
    }

    fn press_in_text(&mut self, key: Key, modifiers: Modifiers, buffer: &mut Buffer<'_>) {
        let before = (buffer.cursor, buffer.text.len());
        buffer.press(key, modifiers);
        // The key of a letter does nothing here, and must not close the list before its text comes.
        if before == (buffer.cursor, buffer.text.len()) {
            return;
        }
        if key == Key::Backspace && self.suggestions.is_wanted() && !buffer.is_after_blank() {
            self.suggestions.open();
        } else {
            self.suggestions.close();
        }
    }

    fn copy(&mut self, ui: &Ui, buffer: &Buffer<'_>) {
        self.copied_line = None;
        let mut text = buffer.selected().to_owned();
        if text.is_empty() {
            text = [&buffer.text[buffer.line_at(buffer.cursor.caret)], "\n"].concat();
            self.copied_line = Some(text.clone());
        }
        ui.ctx().copy_text(text);
    }

    fn paste(&mut self, text: &str, buffer: &mut Buffer<'_>) {
        self.has_run_command = true;
        self.suggestions.close();
        if !buffer.selected().is_empty() || self.copied_line.as_deref() != Some(text) {
            buffer.insert(text);
            return;
        }
        let from_end = buffer.text.len() - buffer.cursor.caret;
        buffer.cursor = Cursor::at(buffer.line_at(buffer.cursor.caret).start);
        buffer.insert(text);
        buffer.cursor = Cursor::at(buffer.text.len() - from_end);
    }

    /// Keeps the editor's keys from moving the focus. Tab does after Escape, so it is no trap.
    fn lock_focus(&mut self, ui: &Ui, response: &Response) {
        let filter = EventFilter {
            horizontal_arrows: true,
            vertical_arrows: true,
            escape: true,
            tab: !self.has_escaped,
        };
        // egui takes the filter only from the second frame with the focus.
        let had_focus = ui.memory(|memory| memory.had_focus_last_frame(response.id));
        if response.has_focus() && !had_focus || self.suggestions.is_pending() {
            ui.ctx().request_repaint();
        }
        ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
    }
}

/// The cursor after a click at `offset`, or a drag to there.
fn pointed_cursor(ui: &Ui, response: &Response, buffer: &Buffer<'_>, offset: usize) -> Cursor {
    // The menu is for the selection, if it is asked for there.
    if response.secondary_clicked() || ui.input(|input| input.pointer.secondary_down()) {
        let selection = buffer.cursor.range();
        if (selection.start..=selection.end).contains(&offset) {
            return buffer.cursor;
        }
        return Cursor::at(offset);
    }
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

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::select;

    use super::super::editing::tests::edited;
    use super::*;
    use crate::testing::seeded;

    #[derive(Clone, Debug)]
    enum Step {
        Run(EditorCommand),
        Type(&'static str),
        Press(Key, Modifiers),
    }

    fn step() -> impl Strategy<Value = Step> {
        let texts = vec!["{", "}", "[", "]", "\"", "\\", ",", "é", "👩‍💻", " ", "//"];
        let keys = vec![
            Key::Enter,
            Key::Tab,
            Key::Backspace,
            Key::Delete,
            Key::Home,
            Key::End,
            Key::ArrowUp,
            Key::ArrowDown,
            Key::ArrowLeft,
            Key::ArrowRight,
        ];
        let held = vec![Modifiers::NONE, Modifiers::SHIFT, Modifiers::COMMAND];
        prop_oneof![
            select(Vec::from_iter(EditorCommand::all())).prop_map(Step::Run),
            select(texts).prop_map(Step::Type),
            (select(keys), select(held)).prop_map(|(key, held)| Step::Press(key, held)),
        ]
    }

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn any_keys_leave_the_cursor_between_characters(
            steps in prop::collection::vec(step(), 1..40),
        ) {
            edited("{\r\n\t\"한\": [|1],\n\r  \"b\": \"\"}", |buffer| {
                let mut input = Input::default();
                for step in steps {
                    match step {
                        Step::Run(command) => input.run(command, buffer),
                        Step::Type(text) => input.type_text(text, buffer),
                        Step::Press(key, held) => input.press_in_text(key, held, buffer),
                    }
                    assert!(buffer.text.get(buffer.cursor.range()).is_some());
                }
            });
        }
    }
}
