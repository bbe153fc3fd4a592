//! A form's rows and sections, and the problems under them.

use egui::{
    Align, FontId, Id, InnerResponse, Layout, Rect, Role, Sense, Ui, UiBuilder, Vec2, WidgetInfo,
    vec2,
};
use egui_material_icons::icons;

use crate::document::Item;
use crate::json::Span;
use crate::lint::{Problem, Severity};
use crate::ui::request::{Chosen, Request, Selection};
use crate::ui::theme::{self, BODY, CONTROL, GAP, HAIR, ICON, Palette, SNUG, TIGHT};
use crate::ui::view::View;
use crate::ui::widgets::{
    focus_ring, gained_focus, icon_button, menu, menu_row, message, paint_badge, paint_galley,
    paint_icon, paint_line, rule, skipped_by_tab, small_link, steady, wrapped,
};

/// More problems than this under one field would bury the form. The list has them all.
const MOST_PROBLEMS: usize = 4;
pub const PICK_CODE_PAGE: &str = "Pick the code page…";
pub const CODE_PAGES_WIDTH: f32 = 380.0;
/// In less width than this, a label stands above a control that wants the whole line.
const NARROW_FORM: f32 = 520.0;
const LABEL_WIDTH: f32 = 142.0;
/// A label beside its control wraps rather than take more of the row than this.
const MOST_LABEL_SHARE: f32 = 0.36;
const LEAST_CONTROL_WIDTH: f32 = 60.0;
/// Between a control and the notes under it.
const NOTE_GAP: f32 = 5.0;
/// How much of its neighbors is scrolled into view with a row.
const SCROLL_MARGIN: f32 = 40.0;
const HEADER_HEIGHT: f32 = 24.0;

/// The button at a row's end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    /// The control takes the whole width.
    Absent,
    /// The room stays free, so that the row lines up with its neighbors.
    Blank,
    /// Writes the inherited value out.
    Set,
    Clear,
}

/// A label, a control beside it, and perhaps a button.
pub struct Row<'a> {
    pub label: &'a str,
    pub help: &'a str,
    /// What the JSON calls it, for the end of the help.
    pub key: &'a str,
    pub is_inherited: bool,
    /// The control needs little room, so it stays beside its label in a narrow form too.
    pub is_compact: bool,
    pub end: End,
}

pub struct RowResponse {
    id: Id,
    pub rect: Rect,
    pub end_clicked: bool,
    /// A control in it was just clicked or got the focus.
    pub is_entered: bool,
}

impl<'a> Row<'a> {
    pub fn new(label: &'a str, help: &'a str) -> Self {
        Self {
            label,
            help,
            key: "",
            is_inherited: false,
            is_compact: false,
            end: End::Absent,
        }
    }

    pub fn show(self, ui: &mut Ui, control: impl FnOnce(&mut Ui)) -> RowResponse {
        let id = ui.scope_id().with(self.label);
        let top = ui.cursor().top();
        let line = steady(ui, id, |ui| self.contents(ui, control));
        let rect = line.response.rect.with_min_y(top);
        RowResponse {
            id,
            rect,
            end_clicked: line.inner,
            is_entered: is_entered(ui, rect),
        }
    }

    /// Returns the control's line, and whether the button at its end was clicked.
    fn contents(&self, ui: &mut Ui, control: impl FnOnce(&mut Ui)) -> InnerResponse<bool> {
        let width = ui.available_width();
        let is_stacked = width < NARROW_FORM && !self.is_compact;
        if is_stacked && !self.label.is_empty() {
            ui.add_space(HAIR);
            self.label(ui, vec2(width, 0.0));
            ui.add_space(TIGHT - ui.spacing().item_spacing.y);
        }
        let line = UiBuilder::new()
            .id_salt(self.label)
            .layout(Layout::left_to_right(Align::Min));
        ui.scope_builder(line, |ui| {
            if !is_stacked {
                let label_width = LABEL_WIDTH.min(width * MOST_LABEL_SHARE);
                self.label(ui, vec2(label_width, CONTROL));
            }
            self.control(ui, ui.available_width(), control);
            self.end_button(ui)
        })
    }

    /// It wraps at the width of `least_size`.
    fn label(&self, ui: &mut Ui, least_size: Vec2) {
        let color = Palette::of(ui).for_value(self.is_inherited);
        let font = FontId::proportional(BODY);
        let galley = wrapped(ui, self.label, font, least_size.x);
        let size = vec2(least_size.x, least_size.y.max(galley.size().y));
        let (rect, response) = ui.allocate_exact_size(size, Sense::hover());
        paint_galley(ui, rect, galley, color);
        if response.hovered() {
            let Self {
                label, help, key, ..
            } = self;
            response.on_hover_text(format!("{label}\n{help}\n\n{key}").trim_end());
        }
    }

    fn control(&self, ui: &mut Ui, room: f32, control: impl FnOnce(&mut Ui)) {
        let end_width = if self.end == End::Absent {
            0.0
        } else {
            CONTROL
        };
        let width = (room - end_width).max(LEAST_CONTROL_WIDTH);
        ui.allocate_ui_with_layout(vec2(width, CONTROL), Layout::top_down(Align::Min), |ui| {
            ui.set_width(width);
            ui.spacing_mut().item_spacing.y = NOTE_GAP;
            control(ui);
        });
    }

    /// Returns whether it was clicked.
    fn end_button(&self, ui: &mut Ui) -> bool {
        let (icon, verb) = match self.end {
            End::Absent | End::Blank => return false,
            End::Set => (icons::ICON_ADD, "Set"),
            End::Clear => (icons::ICON_RESTART_ALT, "Clear"),
        };
        ui.add_space(TIGHT - GAP);
        let name = format!("{verb} {}", self.label);
        skipped_by_tab(ui, |ui| icon_button(ui, icon, &name)).clicked()
    }
}

fn is_entered(ui: &Ui, row: Rect) -> bool {
    if ui.rect_contains_pointer(row) && ui.input(|input| input.pointer.primary_clicked()) {
        return true;
    }
    let focused = ui.memory(|memory| memory.focused());
    let Some(focused) = focused.and_then(|id| ui.ctx().read_response(id)) else {
        return false;
    };
    gained_focus(&focused)
        && focused.layer_id == ui.layer_id()
        && row.contains(focused.rect.center())
}

impl RowResponse {
    /// Keeps the row and its place in the text in step. `span` is `None` while it is not set.
    pub fn link_to(&self, ui: &Ui, view: View<'_>, item: Item<'_>, span: Option<Span>) {
        // A row that was entered while it was unset gets its place with the first keystroke.
        let waiting = Id::unique("entered row");
        let this_row = (self.id, view.selection);
        let is_entered = self.is_entered && !self.end_clicked;
        if is_entered {
            ui.data_mut(|data| data.insert_temp(waiting, this_row));
        }
        let file = item.id.file;
        let Some(span) = span else {
            // Until then the item stands in, so that the last row's place is not taken for its own.
            if is_entered {
                view.point(file, item.node().head(), Chosen::InForm);
            }
            return;
        };
        if ui.data(|data| data.get_temp(waiting)) == Some(this_row) {
            ui.data_mut(|data| data.remove::<(Id, Selection)>(waiting));
            view.point(file, span, Chosen::InForm);
        }
        if view
            .reveal
            .is_some_and(|reveal| span.covers(Span::at(reveal.start())))
        {
            ui.scroll_to_rect(self.rect.expand2(vec2(0.0, SCROLL_MARGIN)), None);
        }
    }
}

pub fn worst(problems: &[Problem]) -> Option<Severity> {
    problems.iter().map(|problem| problem.severity).min()
}

/// The first few problems, each with its fixes.
pub fn problems<'a>(ui: &mut Ui, view: View<'_>, problems: impl IntoIterator<Item = &'a Problem>) {
    for problem in problems.into_iter().take(MOST_PROBLEMS) {
        let fixes = |ui: &mut Ui| {
            if offers_code_pages(problem) {
                code_page_menu(&small_link(ui, PICK_CODE_PAGE), view, problem);
                return;
            }
            for fix in &problem.fixes {
                if small_link(ui, &fix.title).clicked() {
                    view.apply(view.analysis.fix(problem, fix));
                }
            }
            let code = small_link(ui, problem.code);
            if code
                .on_hover_text("Shows this rule in the manual.")
                .clicked()
            {
                view.send(Request::ShowRule(problem.code));
            }
        };
        skipped_by_tab(ui, |ui| {
            message(ui, problem.severity, &problem.message, fixes);
        });
    }
}

/// Only the author can tell which reading of a file is the right one.
pub fn offers_code_pages(problem: &Problem) -> bool {
    problem.fixes.len() > 1 && problem.fixes[0].converts
}

/// Lists the readings of a file under `button`.
pub fn code_page_menu(button: &egui::Response, view: View<'_>, problem: &Problem) {
    menu(button, CODE_PAGES_WIDTH, |ui| fix_rows(ui, view, problem));
}

/// A menu's row for each of the problem's fixes, and one for its rule.
pub fn fix_rows(ui: &mut Ui, view: View<'_>, problem: &Problem) {
    for fix in &problem.fixes {
        if menu_row(ui, &fix.title, "", false).clicked() {
            view.apply(view.analysis.fix(problem, fix));
        }
    }
    if menu_row(ui, "Show the rule", problem.code, false).clicked() {
        view.send(Request::ShowRule(problem.code));
    }
}

/// A title that folds what is under it. Returns whether it was clicked.
pub fn section_header(ui: &mut Ui, title: &str, is_open: bool, badge: &str) -> bool {
    // The header has room of its own around its text, so the rule stands closer than usual.
    ui.add_space(-HAIR);
    rule(ui);
    ui.add_space(-GAP);
    let palette = Palette::of(ui);
    let size = vec2(ui.available_width(), HEADER_HEIGHT);
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::DisclosureTriangle, true, is_open, title));

    let arrow = if is_open {
        icons::ICON_EXPAND_MORE
    } else {
        icons::ICON_CHEVRON_RIGHT
    };
    let arrow_color = if response.hovered() {
        palette.text
    } else {
        palette.weak
    };
    paint_icon(
        ui,
        rect.left_center() + vec2(SNUG, 0.0),
        arrow,
        ICON,
        arrow_color,
    );
    let title_rect = rect.with_min_x(rect.left() + ICON + HAIR);
    paint_line(ui, title_rect, title, theme::bold(BODY), palette.text);
    focus_ring(ui, &response);
    if !is_open {
        if !badge.is_empty() {
            paint_badge(ui, rect.right_center(), badge);
        }
        ui.add_space(-SNUG);
    }
    response.clicked()
}
