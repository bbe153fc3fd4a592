//! Modal dialogs. Each shows itself and tells when it is done.

pub mod import;
pub mod install;
pub mod new_scheme;
pub mod palette;
pub mod path;
pub mod question;
pub mod root;
pub mod save;
pub mod uninstall;
pub mod write;

use std::any::Any;
use std::path::PathBuf;
use std::sync::Arc;

use egui::{Align, Context, Frame, Id, Layout, Modal, ScrollArea, Ui};

use super::theme;
use super::view::{Shared, View};
use super::widgets;
use super::widgets::writing::Writing;
use crate::workspace::Error;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    Open,
    Done,
}

impl Flow {
    pub fn done_if(is_done: bool) -> Self {
        if is_done { Self::Done } else { Self::Open }
    }
}

pub trait Dialog: Any {
    fn title(&self) -> String;

    fn width(&self) -> f32 {
        560.0
    }

    /// `view` is there if a document is open.
    fn ui(&mut self, ui: &mut Ui, shared: &Shared, view: Option<View<'_>>) -> Flow;

    /// While it is writing, Escape must not take away the only place where the outcome is told.
    fn is_busy(&self) -> bool {
        false
    }

    /// Takes paths that were dropped on the window.
    fn take_paths(&mut self, _paths: Vec<PathBuf>) {}
}

pub fn show(
    ctx: &Context,
    depth: usize,
    dialog: &mut dyn Dialog,
    shared: &Shared,
    view: Option<View<'_>>,
) -> Flow {
    let (title, screen) = (dialog.title(), ctx.content_rect());
    let id = Id::unique(("dialog", depth, &title));
    let frame = Frame::popup(&ctx.global_style())
        .corner_radius(10)
        .inner_margin(if title.is_empty() { 6 } else { 19 });
    // From a fixed top, a dialog grows downward and its fields stay where they are.
    let area = Modal::default_area(id).anchor(
        egui::Align2::CENTER_TOP,
        [0.0, ((screen.height() - 600.0) * 0.4).max(16.0)],
    );
    // The scroll area would clip the focus rings without it.
    let margin = Frame::new().inner_margin(3);
    let response = Modal::new(id).area(area).frame(frame).show(ctx, |ui| {
        ui.set_width(dialog.width().min(screen.width() - 70.0));
        ui.spacing_mut().item_spacing.y = 8.0;
        if !title.is_empty() {
            margin.show(ui, |ui| {
                ui.add(egui::Label::new(egui::RichText::new(&title).font(theme::bold(17.0))).wrap())
            });
        }
        let height = screen.height() - 110.0;
        ScrollArea::vertical()
            .max_height(height)
            .min_scrolled_height(height)
            .show(ui, |ui| {
                margin.show(ui, |ui| dialog.ui(ui, shared, view)).inner
            })
            .inner
    });
    let is_escaped = response.is_top_modal
        && !response.any_popup_open
        && ctx.input_mut(|input| input.consume_key(egui::Modifiers::NONE, egui::Key::Escape));
    let is_clicked_away = title.is_empty() && response.backdrop_response.clicked();
    Flow::done_if(
        response.inner == Flow::Done || (is_escaped || is_clicked_away) && !dialog.is_busy(),
    )
}

/// A row of buttons at the right, the first one the default. Returns the one that was pressed.
///
/// Enter presses the default unless another button has the focus.
fn buttons(ui: &mut Ui, labels: &[&str], is_default_enabled: bool) -> Option<usize> {
    ui.add_space(6.0);
    let width: f32 = labels
        .iter()
        .map(|label| widgets::button_width(ui, label) + theme::GAP)
        .sum();
    let mut pressed = None;
    ui.allocate_ui_with_layout(
        egui::vec2(ui.available_width(), theme::CONTROL),
        Layout::left_to_right(Align::Center),
        |ui| {
            ui.add_space((ui.available_width() - width + theme::GAP).max(0.0));
            for (index, label) in labels.iter().enumerate() {
                let button = if index == 0 {
                    widgets::primary_button(ui, label, is_default_enabled)
                } else {
                    widgets::button(ui, label)
                };
                pressed = pressed.or(button.clicked().then_some(index));
            }
        },
    );
    let is_free = ui.memory(|memory| {
        memory.focused().is_none() && memory.top_modal_layer() == Some(ui.layer_id())
    });
    pressed.or_else(|| {
        (is_free
            && is_default_enabled
            && ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, egui::Key::Enter)))
        .then_some(0)
    })
}

/// The buttons of a dialog that writes. The first carries out `plan`, and needs one.
fn write_or_cancel<K: PartialEq, P: Send + Sync + 'static>(
    ui: &mut Ui,
    verb: &str,
    writing: &mut Writing<K, P>,
    plan: Option<Arc<P>>,
    carry_out: fn(&P) -> Result<(), Error>,
) -> Flow {
    let pressed = buttons(ui, &[verb, "Cancel"], plan.is_some());
    if let Some(plan) = plan.filter(|_| pressed == Some(0)) {
        writing.start(ui, plan, carry_out);
    }
    Flow::done_if(pressed == Some(1) && !writing.is_running())
}

/// True once: in the first pass in which a dialog is really on screen, and so can take the focus.
fn is_first_showing(ui: &Ui, is_new: &mut bool) -> bool {
    !ui.is_sizing_pass() && ui.is_visible() && std::mem::take(is_new)
}
