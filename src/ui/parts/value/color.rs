//! The controls for a color and for the name of a scheme.

use egui::{Frame, Id, Response, Role, ScrollArea, Sense, StrokeKind, Ui, WidgetInfo, vec2};
use egui_material_icons::icons;
use serde_json::json;

use super::{Control, Entered, as_typed};
use crate::color::Rgb;
use crate::terminal::Value;
use crate::ui::theme::{CONTROL, GAP, ICON, Palette, RADIUS, TIGHT, color32, thin_line};
use crate::ui::view::View;
use crate::ui::widgets::color_editor::ColorEditor;
use crate::ui::widgets::field::TextField;
use crate::ui::widgets::scheme_card::paint_strip;
use crate::ui::widgets::{Dropdown, ListFilter, focus_ring, menu, menu_row, paint_icon};

const WELL_WIDTH: f32 = 40.0;
const PICKER_WIDTH: f32 = 310.0;
const PICKER_SQUARE_HEIGHT: f32 = 120.0;
/// Where the picker starts if there is no color yet.
const FIRST_COLOR: Rgb = Rgb([0x6F, 0xA8, 0xE8]);

const SCHEME_MENU_WIDTH: f32 = 260.0;
const SCHEME_LIST_HEIGHT: f32 = 300.0;
const SCHEME_ROW: f32 = 26.0;
/// Stands as a row's detail, to keep the name off the strip of colors.
const STRIP_ROOM: &str = "              ";

impl Control<'_> {
    pub(super) fn color(&self, ui: &mut Ui) -> Option<Entered> {
        let color = self.shown().and_then(Value::as_color);
        let hint = match color {
            _ if self.value == Some(Value::Color(None)) => "no color".into(),
            Some(color) => color.to_string(),
            None => "#RRGGBB".into(),
        };
        let row = ui.horizontal(|ui| {
            let well = self.well(ui, color);
            let picker = |ui: &mut Ui| pick_color(ui, self.id, color.unwrap_or(FIRST_COLOR));
            let picked = menu(&well, PICKER_WIDTH, picker).flatten();
            let typed = color_text(ui, self.field().hint(&hint), &self.written());
            match picked {
                Some(color) => Some(Some(color.into())),
                None => typed,
            }
        });
        row.inner
    }

    pub(super) fn scheme(&self, ui: &mut Ui, view: View<'_>) -> Option<Entered> {
        let current = self.shown().and_then(Value::as_text).unwrap_or_default();
        let held = view.analysis.design().scheme(current);
        let dropdown = Dropdown::new(self.name, current)
            .width(ui.available_width())
            .inherited(self.is_inherited())
            .colors(held.map(|held| held.scheme.colors));
        let list = |ui: &mut Ui| scheme_list(ui, view, self.id, current);
        let chosen = dropdown.show(ui, SCHEME_MENU_WIDTH, list).flatten()?;
        Some(Some(json!(chosen)))
    }

    /// The button that shows the color and opens the picker.
    fn well(&self, ui: &mut Ui, color: Option<Rgb>) -> Response {
        let palette = Palette::of(ui);
        let (rect, response) = ui.allocate_exact_size(vec2(WELL_WIDTH, CONTROL), Sense::click());
        let name = format!("Pick {}", self.name);
        response.widget_info(|| WidgetInfo::labeled(Role::ColorWell, true, &name));
        let fill = color.map_or(palette.field, color32);
        let outline = thin_line(palette.border);
        ui.painter()
            .rect(rect, RADIUS, fill, outline, StrokeKind::Inside);
        if color.is_none() {
            paint_icon(ui, rect.center(), icons::ICON_PALETTE, ICON, palette.weak);
        }
        focus_ring(ui, &response);
        response
    }
}

/// A field that takes any notation of a color. Anything else is kept as typed once it is left.
pub fn color_text(ui: &mut Ui, field: TextField<'_>, written: &str) -> Option<Entered> {
    let typed = field.code(true).show(ui, written);
    match Rgb::parse(&typed.text) {
        Some(color) if typed.response.changed() => Some(Some(color.into())),
        None if typed.is_finished => Some(as_typed(&typed.text)),
        _ => None,
    }
}

/// A color editor for a menu. Returns the color that was picked in this frame.
fn pick_color(ui: &mut Ui, id: Id, color: Rgb) -> Option<Rgb> {
    let mut editor: ColorEditor = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let picked = Frame::new().inner_margin(GAP).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = GAP;
        let in_square = editor.square(ui, color, vec2(ui.available_width(), PICKER_SQUARE_HEIGHT));
        ui.horizontal(|ui| editor.spaces(ui));
        let on_slider = editor.sliders(ui, in_square.unwrap_or(color));
        on_slider.or(in_square)
    });
    ui.data_mut(|data| data.insert_temp(id, editor));
    picked.inner
}

/// The fragment's schemes and Terminal's, with a filter. Returns the name that was chosen.
pub fn scheme_list(ui: &mut Ui, view: View<'_>, id: Id, current: &str) -> Option<String> {
    let id = id.with("filter");
    let mut filter: String = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let field = TextField::new("Filter schemes", id).hint("Filter");
    let list = ListFilter::show(ui, field, &mut filter);
    ui.add_space(TIGHT);

    let wanted = filter.to_lowercase();
    let mut schemes = Vec::new();
    for held in &view.analysis.design().schemes {
        if wanted.is_empty() || held.scheme.name.to_lowercase().contains(&wanted) {
            schemes.push(&held.scheme);
        }
    }
    let mut chosen = None;
    let scroll_area = ScrollArea::vertical()
        .max_height(SCHEME_LIST_HEIGHT)
        .min_scrolled_height(SCHEME_LIST_HEIGHT);
    scroll_area.show_rows(ui, SCHEME_ROW, schemes.len(), |ui, in_view| {
        for (index, scheme) in in_view.clone().zip(&schemes[in_view]) {
            let row = menu_row(ui, &scheme.name, STRIP_ROOM, scheme.name == current);
            paint_strip(ui, row.rect.right_center() - vec2(GAP, 0.0), &scheme.colors);
            if list.is_chosen(ui, index, &row) {
                chosen = Some(scheme.name.clone());
            }
        }
    });
    list.end(ui, schemes.len());
    if chosen.is_some() {
        filter.clear();
    }
    ui.data_mut(|data| data.insert_temp(id, filter));
    chosen
}
