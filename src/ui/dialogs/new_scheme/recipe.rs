//! The choices for a generated scheme, each with a preview, and the locks on its colors.

use egui::{Id, Rect, Role, Sense, StrokeKind, Ui, WidgetInfo, vec2};
use egui_material_icons::icons;

use crate::color::generate::{Amount, Locks, Recipe};
use crate::color::{Colors, Rgb, Slot, Tone};
use crate::ui::theme::{HAIR, Palette, TIGHT, color32, thin_line};
use crate::ui::widgets::{self, scheme_card};

const CHOICE_HEIGHT: f32 = 28.0;
const STRIP_ROOM: f32 = 50.0;
const LOCK_HEIGHT: f32 = 18.0;
const LOCK_ICON: f32 = 12.0;
/// A row has two of the base colors and eight of the sixteen.
const LOCK_COLUMNS: usize = 10;

/// One of a recipe's three choices.
struct Choice {
    /// For each of [`Amount::ALL`].
    labels: [&'static str; 3],
    field: fn(&mut Recipe) -> &mut Amount,
}

const CHOICES: [Choice; 3] = [
    Choice {
        labels: ["Muted", "Balanced", "Vivid"],
        field: |recipe| &mut recipe.vividness,
    },
    Choice {
        labels: ["Less contrast", "Usual contrast", "More contrast"],
        field: |recipe| &mut recipe.contrast,
    },
    Choice {
        labels: ["Pure hues", "Slight lean", "Strong lean"],
        field: |recipe| &mut recipe.lean,
    },
];

#[derive(Default)]
pub struct RecipeForm {
    recipe: Recipe,
    dark_locks: Locks,
    light_locks: Locks,
}

impl RecipeForm {
    pub fn colors(&self, brand: Rgb, tone: Tone) -> Colors {
        self.recipe.scheme(brand, tone, self.locks_of(tone))
    }

    fn locks_of(&self, tone: Tone) -> &Locks {
        tone.pick(&self.dark_locks, &self.light_locks)
    }

    /// Beside each choice, a strip shows the scheme of this tone that it would give.
    pub fn choices(&mut self, ui: &mut Ui, brand: Rgb, tone: Tone) {
        let current = self.recipe;
        ui.columns(Amount::ALL.len(), |columns| {
            for Choice { labels, field } in CHOICES {
                for ((ui, amount), label) in columns.iter_mut().zip(Amount::ALL).zip(labels) {
                    let mut recipe = current;
                    *field(&mut recipe) = amount;
                    let colors = recipe.scheme(brand, tone, self.locks_of(tone));
                    if option(ui, label, &colors, recipe == current) {
                        self.recipe = recipe;
                    }
                }
            }
        });
    }

    /// The twenty colors of one tone. A click locks one as it is now, or frees it.
    pub fn locks(&mut self, ui: &mut Ui, width: f32, tone: Tone, colors: &Colors) {
        let locks = tone.pick(&mut self.dark_locks, &mut self.light_locks);
        let (area, _) = ui.allocate_exact_size(vec2(width, 2.0 * LOCK_HEIGHT), Sense::hover());
        let size = vec2(width / LOCK_COLUMNS as f32, LOCK_HEIGHT);
        for slot in Slot::all() {
            let (column, row) = match slot.ansi() {
                Some(index) => (2 + index % 8, index / 8),
                None => (slot.index() % 2, slot.index() / 2),
            };
            let corner = area.min + size * vec2(column as f32, row as f32);
            let rect = Rect::from_min_size(corner, size).shrink(HAIR / 2.0);
            let name = format!("Lock {} in the {} scheme", slot.label(), tone.key());
            let is_locked = locks.contains_key(&slot);
            if lock(ui, rect, &name, colors[slot], is_locked) && locks.remove(&slot).is_none() {
                locks.insert(slot, colors[slot]);
            }
        }
    }
}

/// Returns whether it was clicked.
fn option(ui: &mut Ui, label: &str, colors: &Colors, is_chosen: bool) -> bool {
    let row = ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = TIGHT;
        let (strip, _) = ui.allocate_exact_size(vec2(STRIP_ROOM, CHOICE_HEIGHT), Sense::hover());
        scheme_card::paint_strip(ui, strip.right_center(), colors);
        widgets::chip(ui, label, is_chosen).clicked()
    });
    row.inner
}

/// Returns whether it was clicked.
fn lock(ui: &mut Ui, rect: Rect, name: &str, color: Rgb, is_locked: bool) -> bool {
    let palette = Palette::of(ui);
    let response = ui.interact(rect, Id::unique(name), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::CheckBox, true, is_locked, name));
    let is_pointed_at = response.hovered() || response.has_focus();
    let outline = thin_line(if is_pointed_at {
        palette.link
    } else {
        palette.border
    });
    ui.painter()
        .rect(rect, HAIR, color32(color), outline, StrokeKind::Inside);
    if is_locked || is_pointed_at {
        let icon = if is_locked {
            icons::ICON_LOCK
        } else {
            icons::ICON_LOCK_OPEN
        };
        widgets::paint_icon(
            ui,
            rect.center(),
            icon,
            LOCK_ICON,
            color32(color.tab_title()),
        );
    }
    response.on_hover_text(name).clicked()
}
