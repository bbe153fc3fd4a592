//! Sees to it that some control has the keyboard.

use std::collections::HashMap;

use egui::output::IMEOutput;
use egui::{Context, Event, Id, LayerId, Popup, Rect, Response, Ui, WidgetRect, WidgetRects};

use super::focus::{give_focus_quietly, hide_focus_ring};

/// A control that is farther than this from one that has gone does not stand in for it.
const NEAR: f32 = 120.0;

/// The control that last had the focus in the window, or in one dialog.
#[derive(Clone, Copy)]
struct Holder {
    id: Id,
    rect: Rect,
    /// Only a control that takes text has one.
    caret: Option<Rect>,
}

/// Gives the focus back when egui has dropped it.
///
/// egui drops it on Escape, on a click on any button, when a menu or a dialog closes, and when its
/// control goes away. Typing is then lost, and Tab starts over at the File menu. A pane that knows
/// where the focus belongs sends it there itself. Otherwise it goes to the first of these:
///
/// 1. the control that was clicked, unless that would take it out of a text in view,
/// 2. the control that had it last,
/// 3. the one that stands where that stood, or just above,
/// 4. the first that made an [`offer_focus`].
///
/// Only a click on the background leaves the window without a focus.
#[derive(Default)]
pub struct FocusKeeper {
    holders: HashMap<LayerId, Holder>,
    /// It gets the focus when the next frame begins.
    heir: Option<Id>,
    /// The last frame ended without a focus too.
    was_vacant: bool,
    is_released: bool,
}

/// Names a control that the focus can go to when it has no better place.
pub fn offer_focus(control: &Response) {
    let pass = control.ctx.cumulative_pass_nr();
    let offer = (pass, control.id);
    control.ctx.data_mut(|data| {
        let first = data.get_temp_mut_or(offers_in(control.layer_id), offer);
        if first.0 != pass {
            *first = offer;
        }
    });
}

fn offers_in(layer: LayerId) -> Id {
    layer.id.with("offered focus")
}

/// Names the control that stands for a whole group, such as the chosen one of several chips.
pub(super) fn prefer_in_group(ctx: &Context, group: &[Id], preferred: Id) {
    let pass = ctx.cumulative_pass_nr();
    for &member in group {
        ctx.data_mut(|data| data.insert_temp(preference_of(member), (pass, preferred)));
    }
}

fn preference_of(member: Id) -> Id {
    member.with("preferred in its group")
}

/// The control that stands for this one's group in this frame, or else this one.
fn preferred_for(ctx: &Context, control: Id) -> Id {
    match ctx.data(|data| data.get_temp::<(u64, Id)>(preference_of(control))) {
        Some((pass, preferred)) if pass == ctx.cumulative_pass_nr() => preferred,
        _ => control,
    }
}

impl FocusKeeper {
    /// Starts afresh, as for another document.
    pub fn forget(&mut self) {
        *self = Self::default();
    }

    /// Where the keyboard last was behind the dialogs: at a caret, or else on a control.
    pub fn place_in_window(&self) -> Option<Rect> {
        let holder = self.holders.get(&LayerId::background())?;
        Some(holder.caret.unwrap_or(holder.rect))
    }

    /// Call it before any control is drawn, so that the heir gets this frame's keys.
    pub fn begin_frame(&mut self, ctx: &Context) {
        if let Some(heir) = self.heir.take()
            && ctx.memory(|memory| memory.focused().is_none())
        {
            give_focus_quietly(ctx, heir);
        }
        let is_key = |event: &Event| matches!(event, Event::Key { pressed: true, .. });
        if ctx.input(|input| input.events.iter().any(is_key)) {
            hide_focus_ring(ctx, None);
        }
    }

    /// Call it with the window's own `ui`, after all is drawn.
    pub fn end_frame(&mut self, ui: &Ui) {
        let ctx = ui.ctx();
        let dialog = ctx.memory(|memory| memory.top_modal_layer());
        let layer = dialog.unwrap_or(ui.layer_id());
        let is_drawn = |layer| with_widgets(ctx, |all| all.get_layer(layer).next().is_some());
        self.holders.retain(|&layer, _| is_drawn(layer));
        if !is_drawn(layer) {
            // egui lets the keyboard past a dialog one frame after that has closed.
            ctx.request_repaint();
            return;
        }
        if Popup::is_any_open(ctx) || ctx.input(|input| input.pointer.any_down()) {
            return;
        }

        let focused = ctx.memory(|memory| memory.focused());
        if let Some(control) = focused.and_then(|id| control_in(ctx, layer, id)) {
            let ime = ctx.output(|output| output.ime);
            self.remember(control, ime.map(caret_in_view));
            return;
        }
        if dialog.is_none() && ctx.input(|input| input.pointer.any_click()) {
            self.follow_click(ctx, layer);
        }
        if self.is_released && dialog.is_none() {
            return;
        }

        let holder = self.holders.get(&layer).copied();
        self.heir = holder.and_then(|holder| Some(control_in(ctx, layer, holder.id)?.id));
        // A pane may be about to take the focus, and a stand-in would get its first keys.
        let has_waited = std::mem::replace(&mut self.was_vacant, true);
        if self.heir.is_none() && has_waited {
            let neighbor = holder.and_then(|holder| neighbor_of(ctx, layer, holder.rect));
            self.heir = neighbor.or_else(|| home_in(ctx, layer));
        }
        if self.heir.is_some() || !has_waited {
            ctx.request_repaint();
        }
    }

    fn remember(&mut self, control: WidgetRect, caret: Option<Rect>) {
        let holder = Holder {
            id: control.id,
            rect: control.rect,
            caret,
        };
        self.holders.insert(control.layer_id, holder);
        self.was_vacant = false;
        self.is_released = false;
    }

    /// A dialog has none of this: there the focus stays where Enter presses the main button.
    fn follow_click(&mut self, ctx: &Context, layer: LayerId) {
        let clicked = ctx.interaction_snapshot(|snapshot| snapshot.clicked);
        self.is_released = clicked.is_none();
        let Some(clicked) = clicked.and_then(|id| control_in(ctx, layer, id)) else {
            return;
        };
        let text = self
            .holders
            .get(&layer)
            .filter(|holder| holder.caret.is_some());
        let text = text.and_then(|holder| control_in(ctx, layer, holder.id));
        if !text.is_some_and(|text| is_in_view(&text)) {
            self.remember(clicked, None);
            hide_focus_ring(ctx, Some(clicked.id));
        }
    }
}

/// A caret that is scrolled away counts as being at the nearest edge of its text's view.
fn caret_in_view(ime: IMEOutput) -> Rect {
    let caret = ime.cursor_rect;
    let center = ime.rect.clamp(caret.center());
    Rect::from_center_size(center, caret.size())
}

fn with_widgets<R>(ctx: &Context, read: impl FnOnce(&WidgetRects) -> R) -> R {
    ctx.viewport(|viewport| read(&viewport.this_pass.widgets))
}

fn can_take_focus(widget: &WidgetRect) -> bool {
    widget.enabled && widget.sense.is_focusable()
}

fn is_in_view(widget: &WidgetRect) -> bool {
    widget.interact_rect.is_positive()
}

/// The control with this id, if it was drawn in this frame and can take the focus.
fn control_in(ctx: &Context, layer: LayerId, id: Id) -> Option<WidgetRect> {
    let widget = with_widgets(ctx, |all| all.get(id).copied())?;
    (widget.layer_id == layer && can_take_focus(&widget)).then_some(widget)
}

/// The nearest control that starts no lower than `place`. A fix, say, stands under its field.
fn neighbor_of(ctx: &Context, layer: LayerId, place: Rect) -> Option<Id> {
    let distance = |widget: &WidgetRect| widget.rect.distance_to_pos(place.center());
    let neighbor = with_widgets(ctx, |all| {
        let candidates = all.get_layer(layer).filter(|widget| {
            can_take_focus(widget) && is_in_view(widget) && widget.rect.top() <= place.top()
        });
        let nearest = candidates.min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        (distance(nearest) <= NEAR).then_some(nearest.id)
    })?;
    Some(preferred_for(ctx, neighbor))
}

fn home_in(ctx: &Context, layer: LayerId) -> Option<Id> {
    let offer: Option<(u64, Id)> = ctx.data(|data| data.get_temp(offers_in(layer)));
    if let Some(offered) = offer.and_then(|(_, id)| control_in(ctx, layer, id)) {
        return Some(offered.id);
    }
    with_widgets(ctx, |all| {
        let mut widgets = all.get_layer(layer);
        Some(widgets.find(|widget| can_take_focus(widget))?.id)
    })
}
