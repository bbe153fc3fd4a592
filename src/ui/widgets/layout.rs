//! How a page is divided.

use egui::style::ScrollAnimation;
use egui::{Align, Frame, Id, Layout, Margin, Response, ScrollArea, Ui, vec2};

use crate::ui::theme::{CARD_RADIUS, CONTROL, GAP, Palette, TEXT_INSET, TIGHT, thin_line};

/// The height of a rule, with the space around it.
const RULE_HEIGHT: f32 = 18.0;
/// The left part of a split row keeps this width, however little room there is.
const MIN_LEFT_WIDTH: f32 = 24.0;

/// Longer lines are hard to read.
const MAX_PAGE_WIDTH: f32 = 900.0;
const PAGE_MARGIN: Margin = Margin::symmetric(24, 18);
/// A page below this width gives up some of its margin.
const NARROW_PAGE_WIDTH: f32 = 560.0;
/// The left one holds the marks of hints, and the right one only the scroll bar.
const NARROW_PAGE_MARGIN: Margin = Margin {
    left: 20,
    right: 14,
    ..PAGE_MARGIN
};

/// A line between two parts of a page.
pub fn rule(ui: &mut Ui) {
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), RULE_HEIGHT));
    let line = thin_line(Palette::of(ui).line);
    ui.painter().hline(rect.x_range(), rect.center().y, line);
}

/// A row in which `right` takes `right_width`, and `left` the rest.
///
/// Unlike a right-to-left layout, this keeps Tab in reading order.
pub fn split(
    ui: &mut Ui,
    right_width: f32,
    left: impl FnOnce(&mut Ui),
    right: impl FnOnce(&mut Ui),
) {
    ui.horizontal(|ui| {
        let left_width = (ui.available_width() - right_width - GAP).max(MIN_LEFT_WIDTH);
        let left_size = vec2(left_width, CONTROL);
        ui.allocate_ui_with_layout(left_size, Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_size(left_size);
            left(ui);
        });
        right(ui);
    });
}

/// As [`split`], but `right` goes on a line of its own if `left` would get less than `left_width`.
pub fn split_or_stack(
    ui: &mut Ui,
    [left_width, right_width]: [f32; 2],
    left: impl FnOnce(&mut Ui),
    right: impl FnOnce(&mut Ui),
) {
    if left_width + GAP + right_width <= ui.available_width() {
        split(ui, right_width, left, right);
    } else {
        ui.horizontal(left);
        ui.horizontal_wrapped(right);
    }
}

/// What a [`steady`] part of a page was like in the last pass.
#[derive(Clone, Copy)]
struct KeptRoom {
    pass: u64,
    width: f32,
    height: f32,
    typed_field: Option<Id>,
}

/// Adds a part of a page in which messages come and go, without moving what is being worked on.
///
/// During a click, and while one field in it or below it is typed into, it does not shrink. If it
/// grows above that field, the page scrolls by as much.
pub fn steady<R>(ui: &mut Ui, id: Id, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let top = ui.cursor().top();
    let field = typed_field_ahead(ui);
    let mut room = KeptRoom {
        pass: ui.ctx().cumulative_pass_nr(),
        width: ui.available_width(),
        height: 0.0,
        typed_field: field.as_ref().map(|field| field.id),
    };
    let inner = contents(ui);
    room.height = ui.cursor().top() - top;

    if let Some(before) = ui.data(|data| data.get_temp::<KeptRoom>(id))
        && before.pass + 1 == room.pass
        && before.width == room.width
    {
        let growth = room.height - before.height;
        let is_typing = field.is_some() && before.typed_field == room.typed_field;
        let is_below = field.is_some_and(|field| field.rect.center().y > top + before.height);
        if growth < 0.0 && (is_typing || ui.input(|input| input.pointer.any_down())) {
            ui.add_space(-growth);
            room.height = before.height;
        } else if growth >= 1.0 && is_typing && is_below {
            ui.scroll_with_delta_animation(vec2(0.0, -growth), ScrollAnimation::none());
            ui.ctx()
                .request_discard("the page scrolls to keep a field in place");
        }
    }
    ui.data_mut(|data| data.insert_temp(id, room));
    inner
}

/// The text field that has the focus, if it is in the part of the page that is still to be drawn.
fn typed_field_ahead(ui: &Ui) -> Option<Response> {
    let ctx = ui.ctx();
    let field = ctx.read_response(ctx.memory(|memory| memory.focused())?)?;
    let center = field.rect.center();
    let is_ahead = field.layer_id == ui.layer_id()
        && ui.max_rect().x_range().contains(center.x)
        && center.y > ui.cursor().top();
    (is_ahead && ctx.text_edit_focused()).then_some(field)
}

/// A frame that sets its contents off from the page.
pub fn card(ui: &Ui) -> Frame {
    let palette = Palette::of(ui);
    Frame::new()
        .fill(palette.field)
        .stroke(thin_line(palette.line))
        .corner_radius(CARD_RADIUS)
        .inner_margin(TEXT_INSET)
}

/// A page that scrolls, with margins, and no wider than reads well.
pub fn page(ui: &mut Ui, id: impl egui::AsIdSalt, contents: impl FnOnce(&mut Ui)) {
    // The splitters around the page reach a little way into it, and the scroll bar keeps clear.
    let usual_bar = ui.spacing().scroll;
    ui.spacing_mut().scroll.bar_outer_margin = TIGHT;
    let area = ScrollArea::vertical()
        .id_salt(id)
        .auto_shrink(false)
        .scroll_bar_rect(ui.available_rect_before_wrap().shrink(TIGHT));
    area.show(ui, |ui| {
        ui.spacing_mut().scroll = usual_bar;
        let margin = if ui.available_width() < NARROW_PAGE_WIDTH {
            NARROW_PAGE_MARGIN
        } else {
            PAGE_MARGIN
        };
        Frame::new().inner_margin(margin).show(ui, |ui| {
            ui.set_width(ui.available_width().min(MAX_PAGE_WIDTH));
            contents(ui);
        });
    });
}

#[cfg(test)]
mod tests {
    use egui::accesskit::Role;
    use egui_kittest::Harness;
    use egui_kittest::kittest::Queryable;

    use super::*;

    #[test]
    fn a_field_stays_in_place_while_a_message_above_it_comes_and_goes() {
        let form = |ui: &mut Ui, message_height: &mut f32| {
            page(ui, "form", |ui| {
                steady(ui, Id::unique("message"), |ui| {
                    ui.add_space(*message_height);
                });
                ui.text_edit_singleline(&mut String::new())
                    .accessible_name("Name");
                ui.allocate_space(vec2(1.0, 2000.0));
            });
        };
        let mut harness = Harness::new_ui_state(form, 0.0);
        harness.get_by_role(Role::TextInput).focus();
        harness.run_steps(3);
        let place = harness.get_by_role(Role::TextInput).rect();
        for message_height in [40.0, 0.0] {
            *harness.state_mut() = message_height;
            harness.run_steps(3);
            assert_eq!(harness.get_by_role(Role::TextInput).rect(), place);
        }
    }
}
