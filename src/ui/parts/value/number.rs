//! The controls for numbers and percentages.

use egui::{DragValue, Rect, Sense, Ui, WidgetInfo, vec2};

use super::{Control, Entered};
use crate::json;
use crate::terminal::{Value, ValueType};
use crate::ui::theme::{CONTROL, GAP, NUMBER_BOX, PATCH_RADIUS, Palette};
use crate::ui::widgets::color_editor::steer;
use crate::ui::widgets::{focus_ring, number_box};

/// How much a fractional number changes for each point that it is dragged.
const DRAG_SPEED: f64 = 0.05;
const TRACK_HEIGHT: f32 = 4.0;
const HANDLE_RADIUS: f32 = 6.5;
const HANDLE_LINE: f32 = 2.0;

impl Control<'_> {
    pub(super) fn number(&self, ui: &mut Ui) -> Option<Entered> {
        let mut number = self.shown().and_then(Value::as_number).unwrap_or_default();
        let drag = DragValue::new(&mut number);
        let mut drag = match self.value_type {
            ValueType::Int => drag.range(i32::MIN..=i32::MAX).max_decimals(0),
            ValueType::Uint => drag.range(0..=u32::MAX).max_decimals(0),
            _ => drag
                .speed(DRAG_SPEED)
                .custom_formatter(|number, _| to_hundredths(number).to_string()),
        };
        if self.shown().is_none() {
            drag = drag.custom_formatter(|_, _| "–".into());
        }
        let is_changed = ui.horizontal(|ui| self.drag(ui, drag, self.name)).inner;
        if !is_changed || !number.is_finite() {
            return None;
        }
        Some(Some(json::number(match self.value_type {
            ValueType::Number => to_hundredths(number),
            _ => number.round(),
        })))
    }

    /// `scale` turns the value into a percentage.
    pub(super) fn slider(&self, ui: &mut Ui, scale: f64) -> Option<Entered> {
        let value = self.shown().and_then(Value::as_number).unwrap_or_default();
        let before = (value * scale).round();
        let mut percent = before;
        ui.horizontal(|ui| {
            if let Some(dragged) = self.track(ui, before) {
                percent = dragged;
            }
            let drag = DragValue::new(&mut percent).range(0..=100).max_decimals(0);
            self.drag(ui, drag.suffix(" %"), &format!("{} value", self.name));
        });
        if percent == before {
            return None;
        }
        Some(Some(json::number(percent.round() / scale)))
    }

    /// Returns the percentage that the handle was moved to.
    fn track(&self, ui: &mut Ui, percent: f64) -> Option<f64> {
        let palette = Palette::of(ui);
        let size = vec2(ui.available_width() - NUMBER_BOX - GAP, CONTROL);
        let (rect, response) = ui.allocate_exact_size(size, Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::slider(true, percent, self.name));
        let track_size = vec2(rect.width() - 2.0 * GAP, TRACK_HEIGHT);
        let track = Rect::from_center_size(rect.center(), track_size);
        let position = vec2((percent / 100.0).clamp(0.0, 1.0) as f32, 0.5);
        let moved_to = steer(ui, &response.clone().with_new_rect(track), position, false);

        let handle = track.lerp_inside(position);
        let fill = if self.is_inherited() {
            palette.border
        } else {
            palette.accent
        };
        let outline = palette.for_value(self.is_inherited());
        let painter = ui.painter();
        painter.rect_filled(track, PATCH_RADIUS, palette.hover);
        painter.rect_filled(track.with_max_x(handle.x), PATCH_RADIUS, fill);
        painter.circle_filled(handle, HANDLE_RADIUS + HANDLE_LINE, outline);
        painter.circle_filled(handle, HANDLE_RADIUS, palette.page);
        focus_ring(ui, &response);
        moved_to.map(|position| f64::from(position.x * 100.0).round())
    }

    /// Returns whether the number changed. It comes last in `ui`, whose text color it sets.
    fn drag(&self, ui: &mut Ui, number: DragValue<'_>, name: &str) -> bool {
        let color = Palette::of(ui).for_value(self.is_inherited());
        ui.visuals_mut().override_text_color = Some(color);
        number_box(ui, number, name)
    }
}

fn to_hundredths(number: f64) -> f64 {
    (number * 100.0).round() / 100.0
}
