//! The bar above the text, which finds, replaces or goes to a line.

use egui::text::{CCursor, CCursorRange};
use egui::{FocusDirection, Id, Key, Modifiers, Response, TextEdit, Ui};
use egui_material_icons::icons;

use super::EditorContent;
use super::editing::{Buffer, Cursor, Heading};
use super::keys::EditorCommand;
use super::search::{self, Query};
use crate::json::{Json, Span};
use crate::lint::Severity;
use crate::ui::theme::{HAIR, ICON_BUTTON, SMALL};
use crate::ui::widgets;
use crate::ui::widgets::field::TextField;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Find,
    Replace,
    GoToLine,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Field {
    Query,
    Replacement,
    Line,
}

/// What the editor must do for the bar.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BarOutcome {
    Nothing,
    /// The text gets the keyboard back.
    Closed,
}

#[derive(Default)]
pub struct Bar {
    /// `None` while it is closed.
    mode: Option<Mode>,
    field_to_focus: Option<Field>,
    query: Query,
    replacement: String,
    line: String,
    matches: Vec<Span>,
    /// The revision and the query that `matches` are for.
    searched: Option<(Id, Query)>,
}

impl Bar {
    /// Whether `focused` is a field of the bar of the editor with this id.
    pub fn has_field(editor: Id, focused: Id) -> bool {
        let fields = [Field::Query, Field::Replacement, Field::Line];
        fields.iter().any(|field| editor.with(field) == focused)
    }

    pub fn is_open(&self) -> bool {
        self.mode.is_some()
    }

    pub fn is_taking_focus(&self) -> bool {
        self.field_to_focus.is_some()
    }

    pub fn close(&mut self) {
        self.mode = None;
        self.field_to_focus = None;
        self.matches = Vec::new();
        self.searched = None;
    }

    /// What is found in this frame's text.
    pub fn matches(&self) -> &[Span] {
        &self.matches
    }

    pub fn run(&mut self, command: EditorCommand, buffer: &mut Buffer<'_>) {
        match command {
            EditorCommand::FindNext => self.step(buffer, Heading::Forward),
            EditorCommand::FindPrevious => self.step(buffer, Heading::Backward),
            EditorCommand::GoToLine => {
                self.close();
                self.mode = Some(Mode::GoToLine);
                self.field_to_focus = Some(Field::Line);
                self.line.clear();
            }
            EditorCommand::Replace => self.open_search(Mode::Replace, buffer.selected()),
            _ => self.open_search(Mode::Find, buffer.selected()),
        }
    }

    fn open_search(&mut self, mode: Mode, selected: &str) {
        if !selected.is_empty() && !selected.contains(['\n', '\r']) {
            self.query.text = selected.into();
        }
        self.mode = Some(mode);
        self.field_to_focus = Some(Field::Query);
    }

    fn step(&self, buffer: &mut Buffer<'_>, heading: Heading) {
        buffer.select_match(&self.query.matches_in(&buffer.text), heading);
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        id: Id,
        content: &EditorContent<'_>,
        buffer: &mut Buffer<'_>,
    ) -> BarOutcome {
        let Some(mode) = self.mode else {
            return BarOutcome::Nothing;
        };
        // The buttons lie between the two fields, but Tab goes straight to the second.
        let is_in_query = ui.memory(|memory| memory.has_focus(id.with(Field::Query)));
        if mode == Mode::Replace
            && is_in_query
            && widgets::is_pressed_exactly(ui, Modifiers::NONE, Key::Tab)
        {
            ui.memory_mut(|memory| memory.move_focus(FocusDirection::None));
            self.field_to_focus = Some(Field::Replacement);
        }
        // First of all, since the keys that followed the shortcut may come in this very frame.
        if let Some(field) = self.field_to_focus.take() {
            ui.memory_mut(|memory| memory.request_focus(id.with(field)));
            select_all(ui, id.with(field), self.text_of(field));
        }
        if mode == Mode::GoToLine {
            self.line_row(ui, id, content.json, buffer);
        } else {
            self.find_row(ui, id, content, buffer);
        }
        if mode == Mode::Replace {
            self.replace_row(ui, id, buffer);
        }
        if self.is_open() {
            BarOutcome::Nothing
        } else {
            self.close();
            BarOutcome::Closed
        }
    }

    fn find_row(
        &mut self,
        ui: &mut Ui,
        id: Id,
        content: &EditorContent<'_>,
        buffer: &mut Buffer<'_>,
    ) {
        let mut heading = take_enter(ui, id.with(Field::Query)).map(|modifiers| {
            if modifiers.shift {
                Heading::Backward
            } else {
                Heading::Forward
            }
        });
        let query_before = self.query.clone();
        let count = match search::index_of(&self.matches, buffer.cursor.range()) {
            Some(index) => format!("{} of {}", index + 1, self.matches.len()),
            None => format!("{} found", self.matches.len()),
        };
        let count_width = widgets::text_width(ui, &count, SMALL);
        let buttons_width = widgets::button_width(ui, "Aa") + 3.0 * ICON_BUTTON + 6.0 * HAIR;
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = HAIR;
            self.field(ui, id, Field::Query, count_width + buttons_width);
            ui.small(count);
            let case = widgets::chip(ui, "Aa", self.query.matches_case);
            if case
                .accessible_name("Match case")
                .on_hover_text("Match case")
                .clicked()
            {
                self.query.matches_case = !self.query.matches_case;
            }
            if widgets::icon_button(ui, icons::ICON_ARROW_UPWARD, "Previous match").clicked() {
                heading = Some(Heading::Backward);
            }
            if widgets::icon_button(ui, icons::ICON_ARROW_DOWNWARD, "Next match").clicked() {
                heading = Some(Heading::Forward);
            }
            self.close_button(ui);
        });

        let wanted = Some((content.revision, self.query.clone()));
        if self.searched != wanted {
            self.matches = self.query.matches_in(content.json.text());
            self.searched = wanted;
            ui.ctx().request_repaint();
        }
        // As the query grows, the match that is selected stays so for as long as it fits.
        if self.query != query_before {
            buffer.cursor = Cursor::at(buffer.cursor.range().start);
            heading = Some(Heading::Forward);
        }
        if let Some(heading) = heading {
            buffer.select_match(&self.matches, heading);
        }
    }

    fn replace_row(&mut self, ui: &mut Ui, id: Id, buffer: &mut Buffer<'_>) {
        let enter = take_enter(ui, id.with(Field::Replacement));
        let mut replaces_all = enter.is_some_and(|modifiers| modifiers.command);
        let mut replaces_one = enter.is_some();
        let buttons_width = widgets::button_width(ui, "Replace") + widgets::button_width(ui, "All");
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = HAIR;
            self.field(ui, id, Field::Replacement, buttons_width + 2.0 * HAIR);
            replaces_one |= widgets::button(ui, "Replace").clicked();
            let all = widgets::button(ui, "All").accessible_name("Replace all");
            replaces_all |= all.on_hover_text("Replace all (Ctrl+Enter)").clicked();
        });
        if replaces_all {
            buffer.replace_all(&self.query, &self.replacement);
        } else if replaces_one {
            buffer.replace_match(&self.query, &self.replacement);
        }
    }

    fn line_row(&mut self, ui: &mut Ui, id: Id, json: &Json, buffer: &mut Buffer<'_>) {
        let is_entered = take_enter(ui, id.with(Field::Line)).is_some();
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = HAIR;
            self.field(ui, id, Field::Line, ICON_BUTTON + HAIR);
            self.close_button(ui);
        });
        if is_entered && let Some(offset) = offset_of(json, &self.line) {
            buffer.cursor = Cursor::at(offset);
            self.mode = None;
        }
    }

    /// Leaves `spare_width` of the row free.
    fn field(&mut self, ui: &mut Ui, editor: Id, field: Field, spare_width: f32) {
        let id = editor.with(field);
        let is_faulty = match field {
            Field::Query => !self.query.text.is_empty() && self.matches.is_empty(),
            Field::Replacement => false,
            Field::Line => !self.line.is_empty() && line_and_column(&self.line).is_none(),
        };
        let name = match field {
            Field::Query => "Find",
            Field::Replacement => "Replace with",
            Field::Line => "Line, or line:column",
        };
        let text = self.text_of(field);
        let text_field = TextField::new(name, id)
            .hint(name)
            .code(true)
            .mark(is_faulty.then_some(Severity::Warning));
        let size = egui::vec2(ui.available_width() - spare_width, ui.available_height());
        let response = ui.allocate_ui(size, |ui| text_field.edit(ui, text)).inner;
        if was_escaped(ui, &response) {
            self.mode = None;
        }
    }

    fn text_of(&mut self, field: Field) -> &mut String {
        match field {
            Field::Query => &mut self.query.text,
            Field::Replacement => &mut self.replacement,
            Field::Line => &mut self.line,
        }
    }

    fn close_button(&mut self, ui: &mut Ui) {
        if widgets::icon_button(ui, icons::ICON_CLOSE, "Close the bar").clicked() {
            self.mode = None;
        }
    }
}

fn select_all(ui: &Ui, field: Id, text: &str) {
    let mut state = TextEdit::load_state(ui.ctx(), field).unwrap_or_default();
    let all = CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()));
    state.cursor.set_char_range(Some(all));
    state.store(ui.ctx(), field);
}

/// Takes an Enter that is meant for this field, which would else give up the focus.
fn take_enter(ui: &Ui, field: Id) -> Option<Modifiers> {
    if !ui.memory(|memory| memory.has_focus(field)) {
        return None;
    }
    let all = [Modifiers::COMMAND, Modifiers::SHIFT, Modifiers::NONE];
    ui.input_mut(|input| {
        all.into_iter()
            .find(|&held| input.consume_key(held, Key::Enter))
    })
}

fn was_escaped(ui: &Ui, field: &Response) -> bool {
    field.lost_focus() && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape))
}

fn line_and_column(typed: &str) -> Option<(usize, usize)> {
    let (line, column) = typed.split_once([':', ',']).unwrap_or((typed, ""));
    let column = match column.trim() {
        "" => 1,
        column => column.parse().ok()?,
    };
    Some((line.trim().parse().ok()?, column))
}

/// A line or a column beyond the last is the last.
fn offset_of(json: &Json, typed: &str) -> Option<usize> {
    let (line, column) = line_and_column(typed)?;
    let lines = json.lines();
    let span = lines.span(json.text(), line.clamp(1, lines.count()) - 1);
    let character = json
        .slice(span)
        .char_indices()
        .nth(column.saturating_sub(1));
    Some(character.map_or(span.end(), |(at, _)| span.start() + at))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_and_a_column_are_kept_within_the_text() {
        let json = Json::read("[\r\n\"é\"\n]");
        let offsets = ["2", " 2:3", "2,99", "0", "99", "two"].map(|typed| offset_of(&json, typed));
        assert_eq!(offsets, [Some(3), Some(6), Some(7), Some(0), Some(8), None]);
    }
}
