//! An editor for JSON that lays out only the lines in view.

use std::borrow::Cow;
use std::sync::Arc;

use egui::text::{CCursor, LayoutJob};
use egui::{
    Align, Align2, Color32, CursorIcon, Event, EventFilter, FontId, Galley, Id, ImeEvent, Key,
    Pos2, Rect, Response, Role, ScrollArea, Sense, Stroke, StrokeKind, TextFormat, TextStyle, Ui,
    WidgetInfo, pos2, vec2,
};

use super::editing::{Buffer, Cursor};
use super::rows::Rows;
use crate::json::{Edit, Json, Kind, Span, Token};
use crate::lint::Problem;
use crate::ui::theme::Palette;

const ROW_HEIGHT: f32 = 19.0;

pub struct Document<'a> {
    pub name: &'a str,
    pub json: &'a Json,
    /// Differs whenever the text does.
    pub revision: (u64, usize),
    /// The selected item, and the chosen place in it.
    pub current: [Option<Span>; 2],
    /// In the order of the text.
    pub problems: &'a [Problem],
}

#[derive(Default)]
pub struct Outcome {
    pub edit: Option<Edit>,
    /// The user moved the caret here.
    pub moved_to: Option<usize>,
}

#[derive(Default)]
pub struct CodeEditor {
    cursor: Cursor,
    rows: Rows,
    revision: Option<(u64, usize)>,
    scroll_to: Option<Span>,
    follows_caret: bool,
    wants_focus: bool,
    /// What an input method is composing.
    preedit: String,
}

/// Where the rows lie on screen.
struct Geometry {
    origin: Pos2,
    gutter: f32,
    font: FontId,
}

impl Geometry {
    fn row_start(&self, index: usize) -> Pos2 {
        self.origin + vec2(self.gutter, index as f32 * ROW_HEIGHT)
    }
}

impl CodeEditor {
    /// Scrolls to `span` and puts the caret at its start.
    pub fn reveal(&mut self, span: Span) {
        (self.scroll_to, self.cursor) = (Some(span), Cursor::new(span.start(), span.start()));
    }

    pub fn focus(&mut self) {
        self.wants_focus = true;
    }

    pub fn show(&mut self, ui: &mut Ui, id: Id, document: &Document<'_>) -> Outcome {
        self.follow(document);
        let (palette, frame, font) = (
            Palette::of(ui),
            ui.available_rect_before_wrap(),
            TextStyle::Monospace.resolve(ui.style()),
        );
        let digit = ui.fonts_mut(|fonts| fonts.glyph_width(&font, '0'));
        let gutter = digit * (document.json.lines().count().ilog10().max(1) + 1) as f32 + 22.0;
        ui.painter().rect_filled(frame, 8, palette.field);
        let area = ScrollArea::both()
            .id_salt(id)
            .auto_shrink(false)
            .animated(false)
            .scroll_source(egui::scroll_area::ScrollSource {
                drag: egui::scroll_area::DragScroll::Never,
                ..Default::default()
            });
        let mut inner =
            ui.new_child(egui::UiBuilder::new().max_rect(frame.shrink2(vec2(2.0, 6.0))));
        let (response, outcome) = area
            .show_viewport(&mut inner, |ui, viewport| {
                ui.set_min_size(vec2(
                    gutter + digit * (self.rows.widest + 3) as f32,
                    self.rows.count as f32 * ROW_HEIGHT + 4.0,
                ));
                let geometry = Geometry {
                    origin: ui.max_rect().min,
                    gutter,
                    font,
                };
                let visible = viewport.translate(geometry.origin.to_vec2());
                let response = ui
                    .interact(visible, id, Sense::click_and_drag())
                    .on_hover_cursor(CursorIcon::Text);
                self.scroll(ui, &geometry, visible, document.json);
                self.paint(ui, &geometry, visible, document, response.has_focus());
                let outcome = self.take_input(ui, &response, &geometry, document.json);
                (response, outcome)
            })
            .inner;
        ui.advance_cursor_after_rect(frame);
        ui.painter().rect_stroke(
            frame,
            8,
            Stroke::new(
                1.0,
                if response.has_focus() {
                    palette.link
                } else {
                    palette.line
                },
            ),
            StrokeKind::Inside,
        );
        let json = document.json;
        let line = || {
            json.slice(
                self.rows
                    .get(json, self.rows.index_at(json, self.cursor.caret))
                    .span,
            )
            .to_owned()
        };
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(line()),
            ..WidgetInfo::labeled(Role::MultilineTextInput, true, document.name)
        });
        outcome
    }

    fn follow(&mut self, Document { json, revision, .. }: &Document<'_>) {
        let text = json.text();
        [self.cursor.anchor, self.cursor.caret] =
            [self.cursor.anchor, self.cursor.caret].map(|offset| text.floor_char_boundary(offset));
        if self.revision.replace(*revision) != Some(*revision) {
            self.rows = Rows::of(json);
        }
    }

    fn scroll(&mut self, ui: &Ui, geometry: &Geometry, visible: Rect, json: &Json) {
        if let Some(span) = self.scroll_to.take() {
            let [top, bottom] = [span.start(), span.end()]
                .map(|offset| geometry.row_start(self.rows.index_at(json, offset)).y);
            let wanted = Rect::from_x_y_ranges(
                geometry.origin.x..=geometry.origin.x + 1.0,
                top - ROW_HEIGHT
                    ..=(bottom + 2.0 * ROW_HEIGHT).min(top + visible.height() - ROW_HEIGHT),
            );
            if !visible.y_range().contains(top)
                || !visible.y_range().contains(wanted.bottom() - ROW_HEIGHT)
            {
                ui.scroll_to_rect(
                    wanted,
                    (wanted.height() > 4.0 * ROW_HEIGHT).then_some(Align::Min),
                );
            }
        }
        if std::mem::take(&mut self.follows_caret) {
            let caret = self.caret_rect(ui, geometry, json);
            ui.scroll_to_rect(
                Rect::from_min_max(
                    caret.min - vec2(geometry.gutter + 20.0, 0.0),
                    caret.max + vec2(20.0, 0.0),
                ),
                None,
            );
        }
    }

    fn galley(&self, ui: &Ui, font: &FontId, json: &Json, span: Span) -> Arc<Galley> {
        let (palette, mut job, mut done) = (Palette::of(ui), LayoutJob::default(), span.start());
        let mut append = |span: Span, color: Color32| {
            job.append(
                json.slice(span),
                0.0,
                TextFormat::simple(font.clone(), color),
            )
        };
        for (token_span, token) in json.tokens(span) {
            append(Span::new(done, token_span.start()), palette.text);
            done = token_span.end();
            append(
                token_span,
                match token {
                    Token::Key => palette.link,
                    Token::Comment => palette.weak,
                    Token::Value(Kind::String) => palette.good,
                    Token::Value(Kind::Number) => palette.warning,
                    Token::Value(Kind::Unreadable) => palette.error,
                    Token::Value(_) => palette.literal,
                },
            );
        }
        append(Span::new(done, span.end()), palette.text);
        ui.painter().layout_job(job)
    }

    fn caret_rect(&self, ui: &Ui, geometry: &Geometry, json: &Json) -> Rect {
        let index = self.rows.index_at(json, self.cursor.caret);
        let span = self.rows.get(json, index).span;
        let x = x_of(
            &self.galley(ui, &geometry.font, json, span),
            json,
            span,
            self.cursor.caret,
        );
        Rect::from_min_size(
            geometry.row_start(index) + vec2(x, 1.0),
            vec2(1.5, ROW_HEIGHT - 2.0),
        )
    }

    fn paint(
        &self,
        ui: &Ui,
        geometry: &Geometry,
        visible: Rect,
        document: &Document<'_>,
        has_focus: bool,
    ) {
        let (palette, painter, json) = (Palette::of(ui), ui.painter(), document.json);
        let first = ((visible.top() - geometry.origin.y) / ROW_HEIGHT) as usize;
        for index in (first..self.rows.count).take((visible.height() / ROW_HEIGHT) as usize + 2) {
            let row = self.rows.get(json, index);
            let (start, galley) = (
                geometry.row_start(index),
                self.galley(ui, &geometry.font, json, row.span),
            );
            let whole = Rect::from_x_y_ranges(visible.x_range(), start.y..=start.y + ROW_HEIGHT);
            let touches =
                |span: Span| span.start() <= row.span.end() && row.span.start() <= span.end();
            let stretch = |from: usize, to: usize| {
                whole
                    .with_min_x(start.x + x_of(&galley, json, row.span, from))
                    .with_max_x(start.x + x_of(&galley, json, row.span, to))
            };
            let [is_current, is_chosen] = document.current.map(|span| span.is_some_and(touches));
            let fill = if is_chosen && !has_focus {
                palette.selected
            } else if is_current {
                palette.current
            } else {
                palette.field
            };
            if fill != palette.field {
                painter.rect_filled(whole, 0, fill);
            }
            let selection = Span::new(self.cursor.range().start, self.cursor.range().end);
            if !selection.is_empty() && touches(selection) {
                let line_break = if selection.end() > row.span.end() {
                    5.0
                } else {
                    0.0
                };
                let rect = stretch(selection.start(), selection.end());
                painter.rect_filled(
                    rect.with_max_x(rect.right() + line_break),
                    2,
                    palette.selected,
                );
            }
            let problems = &document.problems[document
                .problems
                .partition_point(|problem| problem.span.start() < row.span.start())..];
            for problem in problems
                .iter()
                .take_while(|problem| problem.span.start() <= row.span.end())
                .take(20)
            {
                let rect = stretch(problem.span.start(), problem.span.end());
                let rect = rect.with_max_x(rect.right().max(rect.left() + 7.0));
                paint_squiggle(ui, rect, palette.for_severity(problem.severity));
                ui.interact(
                    rect,
                    ui.scope_id().with((problem.span, problem.code)),
                    Sense::hover(),
                )
                .on_hover_text(&problem.message);
            }
            painter.galley(
                start + vec2(0.0, (ROW_HEIGHT - galley.size().y) / 2.0),
                galley,
                palette.text,
            );
            let gutter = whole.with_max_x(visible.left() + geometry.gutter - 6.0);
            painter.rect_filled(gutter, 0, fill);
            if let Some(number) = row.number {
                painter.text(
                    gutter.right_center() - vec2(8.0, 0.0),
                    Align2::RIGHT_CENTER,
                    number,
                    geometry.font.clone(),
                    palette.weak,
                );
            }
        }
        if has_focus {
            let caret = self.caret_rect(ui, geometry, json);
            painter.rect_filled(caret, 0, palette.text);
            let composed =
                painter.layout_no_wrap(self.preedit.clone(), geometry.font.clone(), palette.text);
            painter.rect_filled(
                Rect::from_min_size(caret.right_top(), composed.size()),
                0,
                palette.selected,
            );
            painter.galley(caret.right_top(), composed, palette.text);
            let ime = egui::output::IMEOutput {
                purpose: egui::IMEPurpose::Normal,
                rect: visible,
                cursor_rect: caret,
                should_interrupt_composition: false,
            };
            ui.output_mut(|output| output.ime = Some(ime));
        }
    }

    fn take_input(
        &mut self,
        ui: &Ui,
        response: &Response,
        geometry: &Geometry,
        json: &Json,
    ) -> Outcome {
        let layout = json.layout();
        let page = (response.rect.height() / ROW_HEIGHT) as isize - 1;
        let mut buffer = Buffer {
            text: json.text().into(),
            cursor: self.cursor,
            newline: layout.newline,
            indent: layout.unit,
            page,
        };
        if let Some(pointer) = response.interact_pointer_pos() {
            self.point(
                ui,
                response,
                &mut buffer,
                self.offset_at(ui, geometry, json, pointer),
            );
        }
        if std::mem::take(&mut self.wants_focus) {
            response.request_focus();
        }
        if response.has_focus() {
            // Tab moves on, as everywhere else, so that the keyboard is never trapped here.
            ui.memory_mut(|memory| {
                memory.set_focus_lock_filter(
                    response.id,
                    EventFilter {
                        horizontal_arrows: true,
                        vertical_arrows: true,
                        ..Default::default()
                    },
                )
            });
            ui.input(|input| input.events.clone())
                .into_iter()
                .for_each(|event| self.handle(ui, event, &mut buffer));
        }
        let is_moved = std::mem::replace(&mut self.cursor, buffer.cursor) != buffer.cursor;
        let edit = if let Cow::Owned(text) = &buffer.text {
            Some(Edit::between(json.text(), text))
        } else {
            None
        };
        if is_moved || edit.is_some() {
            self.follows_caret = true;
            ui.ctx().request_repaint();
        }
        Outcome {
            edit,
            moved_to: (is_moved || response.clicked()).then_some(self.cursor.caret),
        }
    }

    fn offset_at(&self, ui: &Ui, geometry: &Geometry, json: &Json, pointer: Pos2) -> usize {
        let index =
            (((pointer.y - geometry.origin.y) / ROW_HEIGHT) as usize).min(self.rows.count - 1);
        let (span, x) = (
            self.rows.get(json, index).span,
            pointer.x - geometry.row_start(index).x,
        );
        let galley = self.galley(ui, &geometry.font, json, span);
        let column = galley
            .cursor_from_pos(vec2(x, galley.size().y / 2.0))
            .index
            .0;
        json.slice(span)
            .char_indices()
            .nth(column)
            .map_or(span.end(), |(at, _)| span.start() + at)
    }

    fn point(&self, ui: &Ui, response: &Response, buffer: &mut Buffer<'_>, offset: usize) {
        response.request_focus();
        let is_fresh = ui.input(|input| input.pointer.any_pressed() && !input.modifiers.shift);
        let range = match () {
            () if response.triple_clicked() => buffer.line_at(offset),
            () if response.double_clicked() => buffer.word_at(offset),
            () => {
                (if is_fresh {
                    offset
                } else {
                    buffer.cursor.anchor
                })..offset
            }
        };
        buffer.cursor = Cursor::new(range.start, range.end);
    }

    fn handle(&mut self, ui: &Ui, event: Event, buffer: &mut Buffer<'_>) {
        match event {
            Event::Text(text) | Event::Paste(text) => buffer.insert(&text),
            Event::Ime(ImeEvent::Preedit { text, .. }) => self.preedit = text,
            Event::Ime(ImeEvent::Commit(text)) => {
                self.preedit.clear();
                buffer.insert(&text);
            }
            Event::Copy | Event::Cut if !buffer.selected().is_empty() => {
                ui.ctx().copy_text(buffer.selected().into());
                if event == Event::Cut {
                    buffer.insert("");
                }
            }
            Event::Key {
                key,
                modifiers,
                pressed: true,
                ..
            } if self.preedit.is_empty() && key != Key::Tab => buffer.press(key, modifiers),
            _ => {}
        }
    }
}

/// How far into a row's galley `offset` lies. An offset outside the row gives one of its ends.
fn x_of(galley: &Galley, json: &Json, row: Span, offset: usize) -> f32 {
    let before = &json.text()[row.start()
        ..json
            .text()
            .floor_char_boundary(offset.clamp(row.start(), row.end()))];
    galley
        .pos_from_cursor(CCursor::new(before.chars().count()))
        .left()
}

fn paint_squiggle(ui: &Ui, rect: Rect, color: Color32) {
    let points = (0..=(rect.width() / 2.5) as usize).map(|step| {
        pos2(
            rect.left() + step as f32 * 2.5,
            rect.bottom() - 1.0 - (step % 2) as f32 * 2.0,
        )
    });
    ui.painter().line(points.collect(), Stroke::new(1.0, color));
}
