//! Where the editor's rows lie on screen: from offsets to positions, and back.

use std::ops::Range;
use std::sync::Arc;

use egui::text::{CCursor, LayoutJob};
use egui::{Align, Color32, FontId, Galley, Pos2, Rect, TextFormat, TextStyle, Ui, pos2, vec2};

use super::rows::{Rows, TextRow};
use crate::color::Rgb;
use crate::json::{Json, Kind, Span, Token};
use crate::ui::theme::{CARET, Palette, THIN_LINE, TIGHT};

pub const ROW_HEIGHT: f32 = 19.0;
/// What the gutter's width has beyond its digits.
const GUTTER_PADDING: f32 = 22.0;
/// The gutter has room for this many digits at least, so that a short file does not shift it.
const MIN_GUTTER_DIGITS: u32 = 2;
/// How far the view can scroll past the end of the longest row, in characters.
const SPARE_COLUMNS: usize = 5;
/// How much of the text on each side of the caret is kept in view.
const CARET_MARGIN: f32 = 20.0;
/// The caret is shorter than its row by this much at each end.
const CARET_INSET: f32 = 1.0;
/// What needs more than this height is scrolled to the top, and not merely into view.
const TALL_SPAN: f32 = 4.0 * ROW_HEIGHT;

/// The room before a color, for its swatch.
pub const SWATCH_ROOM: f32 = 15.0;

/// The rows of a text in a scroll area, for one frame. Positions are on the screen.
pub struct Viewport<'a> {
    pub json: &'a Json,
    rows: &'a Rows,
    pub font: FontId,
    /// The top left of the whole text's gutter, which may be scrolled far out of sight.
    origin: Pos2,
    /// From `origin` to where the text starts.
    pub gutter_width: f32,
    pub visible: Rect,
}

/// A row that has been laid out.
pub struct PlacedRow<'a> {
    pub row: TextRow,
    text: &'a str,
    pub galley: Arc<Galley>,
    /// The top left of the row's text.
    pub start: Pos2,
    /// Where each color's string starts in the whole text.
    pub swatches: Vec<(usize, Rgb)>,
}

impl<'a> Viewport<'a> {
    /// Claims room for all the rows. `in_view` is the part of it that the scroll area shows.
    pub fn allocate(ui: &mut Ui, json: &'a Json, rows: &'a Rows, in_view: Rect) -> Self {
        let font = TextStyle::Monospace.resolve(ui.style());
        let character_width = ui.fonts_mut(|fonts| fonts.glyph_width(&font, '0'));
        let digits = (json.lines().count().ilog10() + 1).max(MIN_GUTTER_DIGITS);
        let gutter_width = character_width * digits as f32 + GUTTER_PADDING;

        let text_width = character_width * (rows.longest + SPARE_COLUMNS) as f32;
        let height = rows.count as f32 * ROW_HEIGHT + TIGHT;
        ui.set_min_size(vec2(gutter_width + text_width, height));

        let origin = ui.max_rect().min;
        Self {
            json,
            rows,
            font,
            origin,
            gutter_width,
            visible: in_view.translate(origin.to_vec2()),
        }
    }

    pub fn is_scrolled_sideways(&self) -> bool {
        self.visible.left() > self.origin.x
    }

    /// How many whole rows fit into the view.
    pub fn rows_per_page(&self) -> usize {
        (self.visible.height() / ROW_HEIGHT) as usize
    }

    pub fn visible_rows(&self) -> Range<usize> {
        let first = self.index_at_y(self.visible.top());
        // A part of one more row may show at the top, and another at the bottom.
        let end = first + self.rows_per_page() + 2;
        first..end.min(self.rows.count)
    }

    pub fn place_row(&self, ui: &Ui, index: usize) -> PlacedRow<'a> {
        let row = self.rows.get(self.json, index);
        let (galley, swatches) = self.highlight(ui, row.span);
        PlacedRow {
            row,
            text: self.json.slice(row.span),
            galley,
            swatches,
            start: pos2(self.origin.x + self.gutter_width, self.row_top(index)),
        }
    }

    pub fn caret_rect(&self, ui: &Ui, caret: usize) -> Rect {
        let row = self.place_row(ui, self.rows.index_at(self.json, caret));
        let top_left = pos2(row.x_of(caret), row.start.y + CARET_INSET);
        Rect::from_min_size(top_left, vec2(CARET, ROW_HEIGHT - 2.0 * CARET_INSET))
    }

    /// The place in the text that is nearest to `pointer`.
    pub fn offset_at(&self, ui: &Ui, pointer: Pos2) -> usize {
        let index = self.index_at_y(pointer.y).min(self.rows.count - 1);
        self.place_row(ui, index).offset_at(pointer.x)
    }

    /// Where the part of `span` lies that is in its first row.
    pub fn rect_of(&self, ui: &Ui, span: Span) -> Rect {
        let index = self.rows.index_at(self.json, span.start());
        self.place_row(ui, index).rect_of(span)
    }

    /// Shows `span` from the start of its lines, with a row of context above and below.
    ///
    /// Of a span that is taller than the view, the start is shown. If the span is in view already,
    /// nothing moves.
    pub fn scroll_to_span(&self, ui: &Ui, span: Span) {
        let first_row_top = self.row_top(self.rows.index_at(self.json, span.start()));
        let last_row_top = self.row_top(self.rows.index_at(self.json, span.end()));
        let top = first_row_top - ROW_HEIGHT;
        let bottom = (last_row_top + 2.0 * ROW_HEIGHT).min(top + self.visible.height());

        let in_view = self.visible.y_range();
        if in_view.contains(first_row_top) && in_view.contains(bottom - ROW_HEIGHT) {
            return;
        }
        let left_edge = self.origin.x..=self.origin.x + THIN_LINE;
        let wanted = Rect::from_x_y_ranges(left_edge, top..=bottom);
        let align = if wanted.height() > TALL_SPAN {
            Some(Align::Min)
        } else {
            None
        };
        ui.scroll_to_rect(wanted, align);
    }

    /// Keeps `context_rows` in view above and below it.
    pub fn scroll_to_caret(&self, ui: &Ui, caret: usize, context_rows: u8) {
        let margin = vec2(CARET_MARGIN, f32::from(context_rows) * ROW_HEIGHT);
        let mut wanted = self.caret_rect(ui, caret).expand2(margin);
        // The gutter stays in place, and covers the text that scrolls under it.
        wanted.min.x -= self.gutter_width;
        ui.scroll_to_rect(wanted, None);
    }

    fn row_top(&self, index: usize) -> f32 {
        self.origin.y + index as f32 * ROW_HEIGHT
    }

    /// Above the first row this is 0. Below the last, it is an index that no row has.
    fn index_at_y(&self, y: f32) -> usize {
        ((y - self.origin.y) / ROW_HEIGHT) as usize
    }

    /// Lays out a row with a color for each token, and room for its swatches.
    fn highlight(&self, ui: &Ui, row: Span) -> (Arc<Galley>, Vec<(usize, Rgb)>) {
        let palette = Palette::of(ui);
        let mut job = LayoutJob::default();
        let mut append = |span: Span, room: f32, color: Color32| {
            let format = TextFormat::simple(self.font.clone(), color);
            job.append(self.json.slice(span), room, format);
        };
        let mut swatches = Vec::new();
        // What lies between the tokens is punctuation and space.
        let mut plain_start = row.start();
        for (span, token) in self.json.tokens(row) {
            let mut room = 0.0;
            if token == Token::Value(Kind::String)
                && let Some(color) = Rgb::from_hex(self.json.slice(span).trim_matches('"'))
            {
                swatches.push((span.start(), color));
                room = SWATCH_ROOM;
            }
            // Each piece is shaped by itself, which is slow. Blanks can go with any color.
            let plain = Span::new(plain_start, span.start());
            if room == 0.0 && self.json.slice(plain).trim_ascii().is_empty() {
                append(
                    Span::new(plain_start, span.end()),
                    0.0,
                    token_color(token, palette),
                );
            } else {
                append(plain, 0.0, palette.text);
                append(span, room, token_color(token, palette));
            }
            plain_start = span.end();
        }
        append(Span::new(plain_start, row.end()), 0.0, palette.text);
        (ui.painter().layout_job(job), swatches)
    }
}

fn token_color(token: Token, palette: &Palette) -> Color32 {
    match token {
        Token::Key => palette.link,
        Token::Comment => palette.weak,
        Token::Value(Kind::String) => palette.good,
        Token::Value(Kind::Number) => palette.warning,
        Token::Value(Kind::Unreadable) => palette.error,
        Token::Value(_) => palette.literal,
    }
}

impl PlacedRow<'_> {
    /// Where an offset of the whole text lies. An offset outside the row gives one of its ends.
    pub fn x_of(&self, offset: usize) -> f32 {
        let in_row = offset.saturating_sub(self.row.span.start());
        let before = &self.text[..self.text.floor_char_boundary(in_row)];
        let cursor = CCursor::new(before.chars().count());
        self.start.x + self.galley.pos_from_cursor(cursor).left()
    }

    fn offset_at(&self, x: f32) -> usize {
        let in_galley = vec2(x - self.start.x, self.galley.size().y / 2.0);
        let column = self.galley.cursor_from_pos(in_galley).index.0;
        match self.text.char_indices().nth(column) {
            Some((in_row, _)) => self.row.span.start() + in_row,
            None => self.row.span.end(),
        }
    }

    /// Whether `span` overlaps the row, or meets one of its ends.
    pub fn touches(&self, span: Span) -> bool {
        span.start() <= self.row.span.end() && self.row.span.start() <= span.end()
    }

    /// The part of the row that `span` covers, at the row's full height.
    pub fn rect_of(&self, span: Span) -> Rect {
        let x_range = self.x_of(span.start())..=self.x_of(span.end());
        Rect::from_x_y_ranges(x_range, self.start.y..=self.start.y + ROW_HEIGHT)
    }
}
