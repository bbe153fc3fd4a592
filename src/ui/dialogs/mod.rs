//! Modal dialogs. Each shows itself and tells when it is done.

pub mod app_name;
pub mod conflict;
pub mod early_keys;
pub mod export_scheme;
pub mod file_name;
pub mod fixes;
pub mod import;
pub mod install;
pub mod manual;
pub mod new_scheme;
pub mod palette;
pub mod path;
mod placement;
pub mod question;
pub mod root;
pub mod save;
pub mod uninstall;

use std::any::Any;
use std::path::PathBuf;
use std::sync::Arc;

use egui::{
    Align, Color32, Context, Frame, Id, Key, Label, Layout, Modal, Modifiers, Popup, Rect,
    RichText, ScrollArea, Ui, UiBuilder, pos2, vec2,
};

use self::placement::Placement;
use super::parts::writing::{Write, Writing};
use super::theme::{self, CONTROL, DIALOG_TITLE, GAP, SNUG, WIDE};
use super::view::{Shared, View};
use super::widgets;

const USUAL_WIDTH: f32 = 560.0;
const CORNER_RADIUS: u8 = 10;
const PADDING: f32 = 19.0;
/// Inside the scroll area, which would clip the focus rings without it.
const RING_ROOM: f32 = 3.0;
/// What the window keeps free beside a dialog.
const FREE_WIDTH: f32 = 70.0;
/// What a dialog's title and margins take of its room.
const TITLE_HEIGHT: f32 = 80.0;
/// The row of buttons, with the space above it.
const FOOTER_HEIGHT: f32 = SNUG + CONTROL;

/// Whether a dialog goes on after this frame.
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
    /// One without a title is like a menu: a click beside it closes it.
    fn title(&self) -> String;

    fn width(&self) -> f32 {
        USUAL_WIDTH
    }

    /// What it opens next to. Without that, it opens in the middle and dims the window.
    fn anchor(&self) -> Option<Rect> {
        None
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

/// `depth` is how many dialogs lie below this one.
pub fn show(
    ctx: &Context,
    depth: usize,
    dialog: &mut dyn Dialog,
    shared: &Shared,
    view: Option<View<'_>>,
) -> Flow {
    let title = dialog.title();
    let is_like_menu = title.is_empty();
    let screen = ctx.content_rect();
    let id = Id::unique(("dialog", depth, &title));
    let frame = Frame::popup(&ctx.global_style())
        .corner_radius(CORNER_RADIUS)
        .inner_margin(if is_like_menu { SNUG } else { PADDING });
    let width = dialog.width().min(screen.width() - FREE_WIDTH);
    let mut modal = Modal::new(id).frame(frame);
    let mut placement = Placement::centered(screen);
    if let Some(anchor) = dialog.anchor()
        && screen.intersects(anchor)
    {
        placement = Placement::next_to(anchor, width + frame.total_margin().sum().x, screen);
        modal = modal.backdrop_color(Color32::TRANSPARENT);
    }
    let area = Modal::default_area(id).anchor(placement.align, placement.offset);

    let response = modal.area(area).show(ctx, |ui| {
        ui.set_width(width);
        ui.spacing_mut().item_spacing.y = GAP;
        let inset = Frame::new().inner_margin(RING_ROOM);
        if !is_like_menu {
            let heading = RichText::new(&title).font(theme::bold(DIALOG_TITLE));
            inset.show(ui, |ui| ui.add(Label::new(heading).wrap()));
        }
        let mut height = placement.height;
        if is_like_menu {
            height -= frame.total_margin().sum().y;
        } else {
            height -= TITLE_HEIGHT + FOOTER_HEIGHT;
        }
        let scroll_area = ScrollArea::vertical()
            .max_height(height)
            .min_scrolled_height(height);
        // The scroll bar stands in the padding, and not over the ends of the fields.
        let usual_bar = ui.spacing().scroll;
        if !is_like_menu {
            ui.spacing_mut().scroll.bar_outer_margin = -WIDE;
        }
        let contents = |ui: &mut Ui| {
            ui.spacing_mut().scroll = usual_bar;
            inset.show(ui, |ui| dialog.ui(ui, shared, view)).inner
        };
        let flow = scroll_area.show(ui, contents).inner;
        if !is_like_menu {
            ui.allocate_space(vec2(0.0, FOOTER_HEIGHT));
        }
        flow
    });

    let is_escaped = response.is_top_modal
        && !response.any_popup_open
        && ctx.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape));
    let is_clicked_away = is_like_menu && response.backdrop_response.clicked();
    if (is_escaped || is_clicked_away) && !dialog.is_busy() {
        return Flow::Done;
    }
    response.inner
}

/// A row of buttons at the right, the first one the default. Returns the one that was pressed.
///
/// Enter presses the default, unless another button has the focus.
fn buttons(ui: &mut Ui, labels: &[&str], is_default_enabled: bool) -> Option<usize> {
    let ui = &mut footer(ui);
    let widths = labels
        .iter()
        .map(|label| widgets::button_width(ui, label) + GAP);
    let width = widths.sum::<f32>() - GAP;
    let mut pressed = None;
    let row = vec2(ui.available_width(), CONTROL);
    ui.allocate_ui_with_layout(row, Layout::left_to_right(Align::Center), |ui| {
        ui.add_space((ui.available_width() - width).max(0.0));
        for (index, label) in labels.iter().enumerate() {
            let button = if index == 0 {
                let button = widgets::primary_button(ui, label, is_default_enabled);
                let key = default_button_key(ui);
                ui.data_mut(|data| data.insert_temp(key, button.id));
                button
            } else {
                // The focus must never pass to another answer that comes to stand in this place.
                let own = UiBuilder::new().scope_id(ui.scope_id().with(label));
                ui.scope_builder(own, |ui| widgets::button(ui, label)).inner
            };
            widgets::offer_focus(&button);
            if button.clicked() {
                pressed = Some(index);
            }
        }
    });

    if pressed.is_none()
        && is_default_enabled
        && is_enter_free(ui)
        && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter))
    {
        return Some(0);
    }
    pressed
}

fn default_button_key(ui: &Ui) -> Id {
    ui.layer_id().id.with("default button")
}

/// The default button can have the focus even while it is disabled.
fn has_default_button_focus(ui: &Ui) -> bool {
    let key = default_button_key(ui);
    let button = ui.data(|data| data.get_temp::<Id>(key));
    button.is_some_and(|id| ui.memory(|memory| memory.has_focus(id)))
}

/// Whether no control has a use for Enter, which then presses this dialog's default button.
fn is_enter_free(ui: &Ui) -> bool {
    let is_on_top = ui.memory(|memory| memory.top_modal_layer()) == Some(ui.layer_id());
    let is_focus_free = ui.memory(|memory| memory.focused().is_none());
    is_on_top && (is_focus_free || ui.ctx().text_edit_focused()) && !Popup::is_any_open(ui.ctx())
}

/// The room right below a dialog's contents, which stays in view however far those scroll.
fn footer(contents: &mut Ui) -> Ui {
    let below_view = contents.clip_rect().bottom() + GAP - RING_ROOM;
    let top = contents.cursor().top().min(below_view) + SNUG;
    let corner = pos2(contents.max_rect().left(), top);
    let rect = Rect::from_min_size(corner, vec2(contents.available_width(), CONTROL));
    // With an id of its own, a button keeps the focus while a plan or a message comes above it.
    let id = contents.layer_id().id.with("footer");
    let mut footer = contents.new_child(UiBuilder::new().max_rect(rect).scope_id(id));
    footer.set_clip_rect(rect.expand(SNUG));
    footer
}

/// The buttons of a dialog that writes. The first carries out `plan`, and needs one.
fn write_or_cancel<K: PartialEq, P: Write>(
    ui: &mut Ui,
    verb: &str,
    writing: &mut Writing<K, P>,
    plan: Option<Arc<P>>,
) -> Flow {
    match (buttons(ui, &[verb, "Cancel"], plan.is_some()), plan) {
        (Some(0), Some(plan)) => writing.start(ui, plan),
        (Some(1), _) if !writing.is_running() => return Flow::Done,
        _ => {}
    }
    Flow::Open
}

/// True once: in the first pass in which a dialog is really on screen, and so can take the focus.
fn is_first_showing(ui: &Ui, is_new: &mut bool) -> bool {
    !ui.is_sizing_pass() && ui.is_visible() && std::mem::take(is_new)
}

#[cfg(test)]
mod tests {
    use egui::accesskit::Role;
    use egui_kittest::Harness;
    use egui_kittest::kittest::Queryable;

    use super::*;

    #[test]
    fn a_button_keeps_the_focus_when_another_takes_its_place() {
        let dialog = |ui: &mut Ui, labels: &mut Vec<&str>| _ = buttons(ui, labels, true);
        let mut harness = Harness::new_ui_state(dialog, vec!["Keep mine", "Load theirs"]);
        harness.get_by_label("Load theirs").focus();
        harness.run_steps(2);
        harness.state_mut().insert(1, "Keep both");
        harness.step();
        assert!(harness.get_by_label("Load theirs").is_focused());
    }

    #[test]
    fn a_button_keeps_the_focus_while_the_contents_above_it_change() {
        let dialog = |ui: &mut Ui, lines: &mut usize| {
            for _ in 0..*lines {
                ui.label("A file");
            }
            buttons(ui, &["Install", "Cancel"], true);
        };
        for label in ["Install", "Cancel"] {
            let mut harness = Harness::new_ui_state(dialog, 1);
            harness.get_by_role_and_label(Role::Button, label).focus();
            harness.run_steps(2);
            *harness.state_mut() = 3;
            harness.step();
            assert!(
                harness
                    .get_by_role_and_label(Role::Button, label)
                    .is_focused()
            );
        }
    }
}
