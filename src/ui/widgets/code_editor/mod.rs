//! An editor for JSON that lays out only the lines in view.

mod editing;
mod input;
mod paint;
mod rows;
mod viewport;

use egui::scroll_area::{DragScroll, ScrollSource};
use egui::{
    CursorIcon, Id, Rect, Response, Role, ScrollArea, Sense, StrokeKind, Ui, UiBuilder, Vec2,
    WidgetInfo, vec2,
};

use self::editing::Cursor;
use self::input::Input;
use self::rows::Rows;
use self::viewport::Viewport;
use crate::json::{Edit, Json, Span};
use crate::lint::Problem;
use crate::ui::theme::{CARD_RADIUS, HAIR, Palette, SNUG, thin_line};

/// Between the editor's outline and the area that scrolls.
const PADDING: Vec2 = vec2(HAIR, SNUG);

/// What the editor shows in one frame.
pub struct Content<'a> {
    /// What a screen reader calls the editor.
    pub name: &'a str,
    pub json: &'a Json,
    /// Differs whenever the text does.
    pub revision: Id,
    /// The selected item, and the chosen place in it.
    pub current: [Option<Span>; 2],
    /// In the order of the text.
    pub problems: &'a [Problem],
}

/// What the user did in one frame.
#[derive(Default)]
pub struct EditorResponse {
    /// Everything that was typed, as one edit of the document's text.
    pub edit: Option<Edit>,
    /// The user moved the caret here.
    pub moved_to: Option<usize>,
}

/// An editor that holds a cursor, but no text.
///
/// Each frame lends it a [`Content`]. It paints that, plays the frame's keys on a copy of the
/// text, and returns the difference as an [`Edit`]. The caller applies the edit, and the next frame
/// shows it. So typing here is an edit like any form's, and undo is the caller's.
///
/// egui's `TextEdit` lays out its whole text after each change, which is too slow for a large file.
/// Here all rows have one height, so the scroll position alone tells which of them to lay out.
///
/// There is one cursor, and lines do not wrap at the editor's width. When the text changes
/// elsewhere, the cursor keeps its offsets unless the caller carries it along.
#[derive(Default)]
pub struct CodeEditor {
    input: Input,
    rows: Rows,
    /// The revision that `rows` was made from.
    revision: Option<Id>,
    /// What to scroll to in the next frame.
    span_to_reveal: Option<Span>,
    /// The user moved or typed, so the next frame scrolls to the caret.
    follows_caret: bool,
    wants_focus: bool,
}

impl CodeEditor {
    /// Scrolls to `span` and puts the caret at its start.
    pub fn reveal(&mut self, span: Span) {
        self.span_to_reveal = Some(span);
        self.input.cursor = Cursor::at(span.start());
    }

    /// Moves both ends of the cursor to where `carry` says that their text has gone.
    pub fn carry_cursor(&mut self, carry: impl Fn(usize) -> usize) {
        let cursor = self.input.cursor;
        self.input.cursor = Cursor::new(carry(cursor.anchor), carry(cursor.caret));
    }

    /// Takes the focus when it is next shown.
    pub fn focus(&mut self) {
        self.wants_focus = true;
    }

    /// Fills the rest of `ui`.
    pub fn show(&mut self, ui: &mut Ui, id: Id, content: &Content<'_>) -> EditorResponse {
        self.follow(content);
        let palette = Palette::of(ui);
        let rect = ui.available_rect_before_wrap();
        ui.painter().rect_filled(rect, CARD_RADIUS, palette.field);

        let mut inner = ui.new_child(UiBuilder::new().max_rect(rect.shrink2(PADDING)));
        let shown = scroll_area(id).show_viewport(&mut inner, |ui, in_view| {
            self.show_rows(ui, id, content, in_view)
        });
        let (response, outcome) = shown.inner;
        ui.advance_cursor_after_rect(rect);

        let outline = if response.has_focus() {
            palette.link
        } else {
            palette.line
        };
        ui.painter()
            .rect_stroke(rect, CARD_RADIUS, thin_line(outline), StrokeKind::Inside);
        // A screen reader gets the caret's row only, since the whole text may be megabytes.
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(self.caret_row(content.json).to_owned()),
            ..WidgetInfo::labeled(Role::MultilineTextInput, true, content.name)
        });
        outcome
    }

    /// Catches up with a text that may have changed since the last frame.
    fn follow(&mut self, content: &Content<'_>) {
        let text = content.json.text();
        let cursor = &mut self.input.cursor;
        cursor.anchor = text.floor_char_boundary(cursor.anchor);
        cursor.caret = text.floor_char_boundary(cursor.caret);

        if self.revision != Some(content.revision) {
            self.revision = Some(content.revision);
            self.rows = Rows::of(content.json);
        }
    }

    fn show_rows(
        &mut self,
        ui: &mut Ui,
        id: Id,
        content: &Content<'_>,
        in_view: Rect,
    ) -> (Response, EditorResponse) {
        let viewport = Viewport::allocate(ui, content.json, &self.rows, in_view);
        let response = ui
            .interact(viewport.visible, id, Sense::click_and_drag())
            .on_hover_cursor(CursorIcon::Text);

        if let Some(span) = self.span_to_reveal.take() {
            viewport.scroll_to_span(ui, span);
        }
        if std::mem::take(&mut self.follows_caret) {
            viewport.scroll_to_caret(ui, self.input.cursor.caret);
        }

        // Painting comes first, because input moves the cursor into a text that is not here yet.
        let cursor_before = self.input.cursor;
        paint::rows(ui, &viewport, content, cursor_before, response.has_focus());
        if response.has_focus() {
            paint::caret(ui, &viewport, cursor_before.caret, &self.input.preedit);
        }

        if std::mem::take(&mut self.wants_focus) {
            response.request_focus();
        }
        let edit = self.input.take(ui, &response, &viewport);
        let has_moved = self.input.cursor != cursor_before;
        if has_moved || edit.is_some() {
            self.follows_caret = true;
            ui.ctx().request_repaint();
        }

        let mut outcome = EditorResponse {
            edit,
            moved_to: None,
        };
        if has_moved || response.clicked() {
            outcome.moved_to = Some(self.input.cursor.caret);
        }
        (response, outcome)
    }

    fn caret_row<'a>(&self, json: &'a Json) -> &'a str {
        let index = self.rows.index_at(json, self.input.cursor.caret);
        json.slice(self.rows.get(json, index).span)
    }
}

fn scroll_area(id: Id) -> ScrollArea {
    // A drag selects text, so it must not scroll as well.
    let source = ScrollSource {
        drag: DragScroll::Never,
        ..ScrollSource::default()
    };
    ScrollArea::both()
        .id_salt(id)
        .auto_shrink(false)
        .animated(false)
        .scroll_source(source)
}
