//! Lists, and the menus that are made of them.

use egui::containers::menu::is_in_menu;
use egui::{
    FontId, Id, Popup, PopupCloseBehavior, Rect, Response, Role, ScrollArea, Sense, Separator,
    StrokeKind, Style, Ui, WidgetInfo, vec2,
};
use egui_material_icons::icons;

use super::buttons::button_width;
use super::focus::{focus_next_control, focus_ring};
use super::scheme_card::paint_strip;
use super::text::{line, paint_icon, paint_name, text_width};
use crate::color::Colors;
use crate::ui::theme::{
    BODY, CONTROL, GAP, ICON, Palette, RADIUS, SMALL, SNUG, TEXT_INSET, TIGHT, thin_line,
};

const MENU_ROW_HEIGHT: f32 = 26.0;
const MENU_ROW_SPACING: f32 = 1.0;
/// The height of a rule in a menu, with the space around it.
const MENU_RULE_HEIGHT: f32 = 7.0;
/// How much of a row its detail may take from a long text.
const DETAIL_SHARE: f32 = 0.45;
/// The room for a check mark, which every row of a menu keeps so that their texts line up.
pub const CHECK_WIDTH: f32 = 20.0;
/// A menu widens to fit its rows, but no further than this.
const MAX_MENU_WIDTH: f32 = 620.0;
/// Between a button and its menu.
const MENU_OFFSET: f32 = 3.0;
/// What a menu's margin and outline add to the width of its rows.
const MENU_FRAME_WIDTH: f32 = 12.0;
/// A taller menu scrolls.
const MAX_MENU_HEIGHT: f32 = 520.0;
/// How much of a low window's height a menu leaves free.
const MENU_CLEARANCE: f32 = 90.0;

/// A dropdown that is sized by its text grows no wider than this.
const MAX_DROPDOWN_WIDTH: f32 = 260.0;
const ARROW_SIZE: f32 = 18.0;
/// From a dropdown's right edge to the middle of its arrow.
const ARROW_INSET: f32 = 13.0;
/// How much wider a dropdown is than a button with the same text.
const ARROW_EXTRA_WIDTH: f32 = 14.0;

/// A line of a list or a menu. The caller paints into the rectangle that it returns.
pub fn list_row(
    ui: &mut Ui,
    name: &str,
    is_selected: bool,
    height: f32,
    sense: Sense,
) -> (Rect, Response) {
    let response = ui.allocate_response(vec2(ui.available_width(), height), sense);
    (as_list_row(ui, &response, name, is_selected), response)
}

/// Makes a [`list_row`] of a place that the caller has chosen.
pub fn as_list_row(ui: &Ui, response: &Response, name: &str, is_selected: bool) -> Rect {
    let palette = Palette::of(ui);
    let rect = response.rect;
    response.widget_info(|| {
        WidgetInfo::selected(Role::ListBoxOption, ui.is_enabled(), is_selected, name)
    });

    if is_selected {
        ui.painter().rect_filled(rect, RADIUS, palette.selected);
    } else if response.hovered() {
        ui.painter().rect_filled(rect, RADIUS, palette.hover);
    }
    focus_ring(ui, response);
    rect.shrink2(vec2(GAP, 0.0))
}

/// A menu's line with a weak `detail` at its right. A click closes the menu.
///
/// In a menu a selected row has a check mark. In any other list it is lit.
pub fn menu_row(ui: &mut Ui, text: &str, detail: &str, is_selected: bool) -> Response {
    let palette = Palette::of(ui);
    let is_menu = is_in_menu(ui);
    let is_lit = is_selected && !is_menu;
    let (mut rect, response) = list_row(ui, text, is_lit, MENU_ROW_HEIGHT, Sense::click());
    let name_width = text_width(ui, text, BODY) + GAP;
    if is_menu {
        response.widget_info(|| {
            WidgetInfo::selected(Role::ListBoxOption, ui.is_enabled(), is_selected, text)
        });
        if is_selected {
            let center = rect.left_center() + vec2(SNUG, 0.0);
            paint_icon(ui, center, icons::ICON_CHECK, ICON, palette.link);
        }
        rect.min.x += CHECK_WIDTH;
        let margins = response.rect.width() - rect.width();
        ask_for_width(
            ui,
            margins + name_width + text_width(ui, detail, SMALL) + GAP,
        );
    }

    let detail_font = FontId::proportional(SMALL);
    let detail_width = (rect.width() - name_width).max(rect.width() * DETAIL_SHARE);
    let detail = line(ui, detail, detail_font, detail_width);
    let detail_start = rect.right_center() - vec2(detail.size().x, detail.size().y / 2.0);
    ui.painter().galley(detail_start, detail, palette.weak);

    let text_rect = rect.with_max_x(detail_start.x - GAP);
    let font = FontId::proportional(BODY);
    paint_name(ui, text_rect, text, font, palette.text);

    if response.clicked() && is_menu {
        ui.close();
    }
    response
}

/// Under this, a menu keeps the width of the widest row that it has shown since it opened.
fn widest_row_id(ui: &Ui) -> Id {
    ui.layer_id().id.with("widest row")
}

fn widest_row(ui: &Ui) -> f32 {
    let widest = ui.data(|data| data.get_temp(widest_row_id(ui)));
    widest.unwrap_or_default()
}

fn ask_for_width(ui: &Ui, width: f32) {
    if width > widest_row(ui) {
        ui.data_mut(|data| data.insert_temp(widest_row_id(ui), width));
        ui.ctx().request_repaint();
    }
}

/// Makes a menu as wide as its rows need, and at least `least_width`.
pub fn fit_menu(ui: &mut Ui, least_width: f32) {
    if ui.is_sizing_pass() {
        ui.data_mut(|data| data.remove::<f32>(widest_row_id(ui)));
    }
    let window_width = ui.ctx().content_rect().width() - MENU_FRAME_WIDTH;
    let width = widest_row(ui).min(MAX_MENU_WIDTH).max(least_width);
    ui.set_width(width.min(window_width));
}

/// Shows `contents` under `button` while its menu is open.
///
/// The menu closes on a chosen row, on Escape and on a click outside.
pub fn menu<R>(button: &Response, width: f32, contents: impl FnOnce(&mut Ui) -> R) -> Option<R> {
    if !button.clicked() && !Popup::is_id_open(&button.ctx, Popup::default_response_id(button)) {
        return None;
    }
    // egui's style for menus would take the frames off the controls inside.
    let window_style = button.ctx.global_style();
    let popup = Popup::menu(button)
        .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
        .style(move |style: &mut Style| *style = (*window_style).clone())
        .width(width)
        .gap(MENU_OFFSET);
    let shown = popup.show(|ui| {
        fit_menu(ui, width);
        ui.spacing_mut().item_spacing.y = MENU_ROW_SPACING;
        hand_focus_to_menu(ui, button);
        let height = (ui.ctx().content_rect().height() - MENU_CLEARANCE).min(MAX_MENU_HEIGHT);
        ScrollArea::vertical()
            .max_height(height)
            .min_scrolled_height(height)
            .show(ui, contents)
            .inner
    })?;

    // A click outside is for whatever it hits.
    if shown.response.should_close() && !shown.response.clicked_elsewhere() {
        button.request_focus();
    }
    Some(shown.inner)
}

/// The menu that a right click on `target` opens, unless it is closed and stays so.
///
/// A frame has dozens of closed menus, and egui would set each of them up.
pub fn context_menu(target: &Response, id: Id) -> Option<Popup<'_>> {
    let is_open = target.secondary_clicked() || Popup::is_id_open(&target.ctx, id);
    is_open.then(|| Popup::context_menu(target).id(id))
}

/// A menu that was opened from the keyboard starts on its first row.
fn hand_focus_to_menu(ui: &Ui, button: &Response) {
    if button.has_focus() && !ui.is_sizing_pass() && ui.is_visible() {
        focus_next_control(ui);
    }
}

/// A line between two groups of a menu's rows.
pub fn menu_rule(ui: &mut Ui) {
    ui.add(Separator::default().spacing(MENU_RULE_HEIGHT));
}

/// A button with an arrow that opens a menu.
pub struct Dropdown<'a> {
    /// What a screen reader calls it.
    name: &'a str,
    text: &'a str,
    appearance: Appearance,
    is_inherited: bool,
    opens: bool,
    colors: Option<Colors>,
}

#[derive(Clone, Copy)]
enum Appearance {
    /// As wide as its text.
    Button,
    Field {
        width: f32,
    },
}

impl<'a> Dropdown<'a> {
    pub fn new(name: &'a str, text: &'a str) -> Self {
        Self {
            name,
            text,
            appearance: Appearance::Button,
            is_inherited: false,
            opens: false,
            colors: None,
        }
    }

    /// A dropdown that offers actions, so that its text is also its name.
    pub fn button(text: &'a str) -> Self {
        Self::new(text, text)
    }

    /// Makes it look like a field of this width.
    pub fn width(mut self, width: f32) -> Self {
        self.appearance = Appearance::Field { width };
        self
    }

    /// Dims the text.
    pub fn inherited(mut self, is_inherited: bool) -> Self {
        self.is_inherited = is_inherited;
        self
    }

    /// Opens the menu in this frame.
    pub fn open(mut self, opens: bool) -> Self {
        self.opens = opens;
        self
    }

    /// Shows a strip of a scheme's colors after the text.
    pub fn colors(mut self, colors: Option<Colors>) -> Self {
        self.colors = colors;
        self
    }

    /// The width at which all of `text` shows.
    pub fn natural_width(ui: &Ui, text: &str) -> f32 {
        button_width(ui, text) + ARROW_EXTRA_WIDTH
    }

    /// Returns what `contents` does, while the menu is open.
    pub fn show<R>(
        self,
        ui: &mut Ui,
        menu_width: f32,
        contents: impl FnOnce(&mut Ui) -> R,
    ) -> Option<R> {
        let width = match self.appearance {
            Appearance::Button => Self::natural_width(ui, self.text).min(MAX_DROPDOWN_WIDTH),
            Appearance::Field { width } => width,
        };
        let (_, response) = ui.allocate_exact_size(vec2(width, CONTROL), Sense::click());
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(self.text.into()),
            ..WidgetInfo::labeled(Role::ComboBox, ui.is_enabled(), self.name)
        });
        self.paint(ui, &response);
        focus_ring(ui, &response);
        if self.opens {
            Popup::open_id(ui.ctx(), Popup::default_response_id(&response));
        }
        // A menu is never narrower than what opened it.
        let menu_width = menu_width.max(width - MENU_FRAME_WIDTH);
        menu(&response, menu_width, contents)
    }

    fn paint(&self, ui: &Ui, response: &Response) {
        let palette = Palette::of(ui);
        let rect = response.rect;
        let resting_fill = match self.appearance {
            Appearance::Button => palette.button,
            Appearance::Field { .. } => palette.field,
        };
        let fill = if response.hovered() {
            palette.hover
        } else {
            resting_fill
        };
        let outline = thin_line(palette.border);
        ui.painter()
            .rect(rect, RADIUS, fill, outline, StrokeKind::Inside);

        let arrow_center = rect.right_center() - vec2(ARROW_INSET, 0.0);
        let arrow = icons::ICON_ARROW_DROP_DOWN;
        paint_icon(ui, arrow_center, arrow, ARROW_SIZE, palette.weak);

        let mut text_rect = rect;
        text_rect.min.x += TEXT_INSET;
        text_rect.max.x = arrow_center.x - ARROW_SIZE / 2.0;
        if let Some(colors) = &self.colors {
            let strip_end = text_rect.right_center() - vec2(SNUG, 0.0);
            text_rect.max.x = paint_strip(ui, strip_end, colors) - TIGHT;
        }
        let color = palette.for_value(self.is_inherited);
        paint_name(ui, text_rect, self.text, FontId::proportional(BODY), color);
    }
}
