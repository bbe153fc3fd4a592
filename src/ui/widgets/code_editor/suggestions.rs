//! The list of completions at the caret.

use egui::{FontId, Id, Key, Popup, Rect, RectAlign, ScrollArea, Sense, Ui};

use super::Assistant;
use super::editing::Buffer;
use crate::analysis::Completions;
use crate::ui::theme::{CODE, GAP, HAIR, Palette, SMALL};
use crate::ui::widgets;

const WIDTH: f32 = 330.0;
const ROW_HEIGHT: f32 = 22.0;
const ROWS_IN_VIEW: usize = 8;

#[derive(Default)]
pub struct Suggestions {
    /// It stays so while nothing fits, so that the list is back once a slip is deleted.
    is_wanted: bool,
    offered: Option<Completions>,
    /// The revision and the caret that `offered` is for.
    made_for: Option<(Id, usize)>,
    chosen: usize,
    scrolls_to_chosen: bool,
}

impl Suggestions {
    /// The list shows from the next frame on, which has the new text.
    pub fn open(&mut self) {
        self.close();
        self.is_wanted = true;
    }

    pub fn close(&mut self) {
        *self = Self::default();
    }

    pub fn is_wanted(&self) -> bool {
        self.is_wanted
    }

    pub fn is_shown(&self) -> bool {
        self.offered.is_some()
    }

    /// Whether it waits for the next frame to be filled.
    pub fn is_pending(&self) -> bool {
        self.is_wanted && self.made_for.is_none()
    }

    pub fn update(&mut self, assistant: Option<&dyn Assistant>, revision: Id, caret: usize) {
        if self.is_wanted && self.made_for != Some((revision, caret)) {
            self.made_for = Some((revision, caret));
            self.offered = assistant.and_then(|assistant| assistant.complete(caret));
            self.chosen = 0;
            self.scrolls_to_chosen = true;
        }
    }

    /// Whether the list takes `key` while it is shown.
    pub fn takes(key: Key) -> bool {
        use Key::{ArrowDown, ArrowUp, Enter, PageDown, PageUp, Tab};
        matches!(key, ArrowUp | ArrowDown | PageUp | PageDown | Enter | Tab)
    }

    pub fn press(&mut self, key: Key, buffer: &mut Buffer<'_>) {
        let Some(offered) = &self.offered else { return };
        let count = offered.items.len();
        self.scrolls_to_chosen = true;
        match key {
            Key::ArrowDown => self.chosen = (self.chosen + 1) % count,
            Key::ArrowUp => self.chosen = (self.chosen + count - 1) % count,
            Key::PageDown => self.chosen = (self.chosen + ROWS_IN_VIEW).min(count - 1),
            Key::PageUp => self.chosen = self.chosen.saturating_sub(ROWS_IN_VIEW),
            _ => self.accept(self.chosen, buffer),
        }
    }

    /// A completion that leaves something to be filled in leads on to the list for that.
    pub fn accept(&mut self, index: usize, buffer: &mut Buffer<'_>) {
        let offered = self.offered.take();
        self.close();
        if let Some(offered) = offered
            && let Some(chosen) = offered.items.get(index)
        {
            buffer.complete(&offered, chosen);
            let (before, after) = chosen.text.split_at(chosen.selection.end);
            self.is_wanted = before.ends_with(' ') || !matches!(after, "" | ",");
        }
    }

    /// Where the token that is completed starts.
    pub fn start(&self) -> Option<usize> {
        Some(self.offered.as_ref()?.span.start())
    }

    /// Shows the list under `anchor`, or else above it. Returns the row that was clicked.
    pub fn show(&mut self, ui: &Ui, id: Id, anchor: Rect) -> Option<usize> {
        let items = &self.offered.as_ref()?.items;
        let scrolls_to_chosen = std::mem::take(&mut self.scrolls_to_chosen);
        let height = items.len().min(ROWS_IN_VIEW) as f32 * ROW_HEIGHT;
        let popup = Popup::new(id, ui.ctx().clone(), anchor, ui.layer_id())
            .align(RectAlign::BOTTOM_START)
            .align_alternatives(&[
                RectAlign::BOTTOM_END,
                RectAlign::TOP_START,
                RectAlign::TOP_END,
            ])
            // The keyboard stays in the text.
            .sense(Sense::CLICK)
            .gap(HAIR)
            .width(WIDTH);
        let mut clicked = None;
        popup.show(|ui| {
            ui.set_width(WIDTH);
            ui.spacing_mut().item_spacing.y = 0.0;
            let list = ScrollArea::vertical()
                .animated(false)
                .max_height(height)
                .min_scrolled_height(height);
            list.show(ui, |ui| {
                for (index, item) in items.iter().enumerate() {
                    let is_chosen = index == self.chosen;
                    let (rect, response) =
                        widgets::list_row(ui, &item.label, is_chosen, ROW_HEIGHT, Sense::CLICK);
                    if is_chosen && scrolls_to_chosen {
                        response.scroll_to_me(None);
                    }
                    if response.clicked() {
                        clicked = Some(index);
                    }
                    if ui.is_rect_visible(rect) {
                        paint_row(ui, rect, &item.label, &item.detail);
                    }
                }
            });
            let help = &items[self.chosen].help;
            if !help.is_empty() {
                widgets::menu_rule(ui);
                widgets::weak_note(ui, help);
            }
        });
        clicked
    }
}

/// The detail gets the room that the label leaves.
fn paint_row(ui: &Ui, rect: Rect, label: &str, detail: &str) {
    let palette = Palette::of(ui);
    let font = FontId::monospace(CODE);
    let label = widgets::line(ui, label, font, rect.width());
    let room = rect.width() - label.size().x - GAP;
    let top = rect.center().y - label.size().y / 2.0;
    ui.painter()
        .galley(egui::pos2(rect.left(), top), label, palette.text);

    let detail = widgets::whole_line(ui, detail, FontId::proportional(SMALL));
    if detail.size().x <= room {
        let start = rect.right_center() - egui::vec2(detail.size().x, detail.size().y / 2.0);
        ui.painter().galley(start, detail, palette.weak);
    }
}
