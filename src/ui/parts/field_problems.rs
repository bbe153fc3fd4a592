//! A field's problems. Errors and warnings stand under it, and hints in the page's margin.
//!
//! Hints come and go with every other keystroke, and in the margin they move nothing.

use egui::{Frame, Rect, Role, Sense, Ui, UiBuilder, Vec2, WidgetInfo, pos2};

use super::form;
use crate::lint::{Problem, Severity};
use crate::ui::theme::{CONTROL, GAP, Palette};
use crate::ui::view::View;
use crate::ui::widgets;

const MARK: f32 = 13.0;
/// From the page's left edge to the middle of the mark, which clears the splitter there.
const MARK_INSET: f32 = 9.5;
const MENU_WIDTH: f32 = 340.0;

/// The mark for the hints stands beside the first line that `ui` holds.
pub fn show<'a>(ui: &mut Ui, view: View<'_>, problems: impl IntoIterator<Item = &'a Problem>) {
    let (hints, faults): (Vec<_>, Vec<_>) = problems
        .into_iter()
        .partition(|problem| problem.severity == Severity::Hint);
    form::problems(ui, view, faults);

    if hints.is_empty() {
        // The controls after the margin keep their ids while it comes and goes.
        ui.skip_ahead_auto_ids(1);
        return;
    }
    let left = ui.clip_rect().left() + MARK_INSET;
    let center = pos2(left, ui.min_rect().top() + CONTROL / 2.0);
    let rect = Rect::from_center_size(center, Vec2::splat(MARK));
    let mut margin = ui.new_child(UiBuilder::new().max_rect(rect));
    widgets::skipped_by_tab(&mut margin, |ui| mark(ui, view, &hints));
}

/// It tells the first hint on hover, and a click opens them all with their fixes.
fn mark(ui: &mut Ui, view: View<'_>, hints: &[&Problem]) {
    let message = &hints[0].message;
    let (rect, response) = ui.allocate_exact_size(Vec2::splat(MARK), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Hint: {message}")));
    let palette = Palette::of(ui);
    let color = if response.hovered() {
        palette.text
    } else {
        palette.link
    };
    let icon = widgets::severity_icon(Severity::Hint);
    widgets::paint_icon(ui, rect.center(), icon, MARK, color);
    widgets::focus_ring(ui, &response);

    widgets::menu(&response.on_hover_text(message), MENU_WIDTH, |ui| {
        // A menu would stretch the text to both of its edges.
        Frame::new().inner_margin(GAP).show(ui, |ui| {
            ui.vertical(|ui| {
                ui.spacing_mut().item_spacing.y = GAP;
                for &hint in hints {
                    hint_with_fixes(ui, view, hint);
                }
            });
        });
    });
}

fn hint_with_fixes(ui: &mut Ui, view: View<'_>, hint: &Problem) {
    widgets::message(ui, hint.severity, &hint.message, |ui| {
        for fix in &hint.fixes {
            if widgets::small_link(ui, &fix.title).clicked() {
                view.apply(view.analysis.fix(hint, fix));
                ui.close();
            }
        }
    });
}
