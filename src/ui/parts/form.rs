//! A form's rows and sections, and the problems under them.

use egui::{
    Align, FontId, Id, Layout, Rect, Response, Role, Sense, Ui, UiBuilder, Vec2, WidgetInfo, vec2,
};
use egui_material_icons::icons;

use crate::document::Item;
use crate::json::Span;
use crate::lint::{Problem, Severity};
use crate::ui::request::{Chosen, Request, Selection};
use crate::ui::theme::{self, BODY, CONTROL, GAP, HAIR, ICON, ICON_BUTTON, Palette, SNUG, TIGHT};
use crate::ui::view::View;
use crate::ui::widgets::{
    as_icon_button, focus_ring, gained_focus, interact_skipped_by_tab, menu, menu_row, message,
    paint_badge, paint_galley, paint_icon, paint_line, rule, skipped_by_tab, small_link, steady,
    wrapped,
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
        let (rect, end_clicked) = steady(ui, id, |ui| self.contents(ui, control));
        RowResponse {
            id,
            rect,
            end_clicked,
            is_entered: is_entered(ui, rect),
        }
    }

    /// Returns the room that the row took, and whether the button at its end was clicked.
    ///
    /// The three parts are placed by hand, since a `Ui` costs as much as the widgets in it.
    fn contents(&self, ui: &mut Ui, control: impl FnOnce(&mut Ui)) -> (Rect, bool) {
        // Two rows can have one label.
        let id = ui.next_auto_id();
        let room = ui.available_rect_before_wrap();
        let mut taken = Rect::from_min_size(room.min, Vec2::ZERO);
        let is_stacked = room.width() < NARROW_FORM && !self.is_compact;
        let mut control_corner = room.min;
        if !is_stacked {
            let width = LABEL_WIDTH.min(room.width() * MOST_LABEL_SHARE);
            taken |= self.label(ui, id, Rect::from_min_size(room.min, vec2(width, CONTROL)));
            control_corner.x = taken.right() + GAP;
        } else if !self.label.is_empty() {
            let corner = room.min + vec2(0.0, HAIR);
            taken |= self.label(ui, id, Rect::from_min_size(corner, vec2(room.width(), 0.0)));
            control_corner.y = taken.bottom() + TIGHT;
        }

        let mut width = room.right() - control_corner.x;
        if self.end != End::Absent {
            width -= TIGHT + ICON_BUTTON;
        }
        let size = vec2(width.max(LEAST_CONTROL_WIDTH), CONTROL);
        let column = self.control(ui, Rect::from_min_size(control_corner, size), control);
        taken |= column;

        let end_corner = column.right_top() + vec2(TIGHT, 0.0);
        let end = Rect::from_min_size(end_corner, vec2(ICON_BUTTON, CONTROL));
        let end_clicked = self.end_button(ui, id, end);
        if matches!(self.end, End::Set | End::Clear) {
            taken |= end;
        }
        ui.advance_cursor_after_rect(taken);
        (taken, end_clicked)
    }

    /// It wraps at the width of `rect`. Returns that, made as high as the text needs.
    fn label(&self, ui: &Ui, row: Id, mut rect: Rect) -> Rect {
        let color = Palette::of(ui).for_value(self.is_inherited);
        let galley = wrapped(ui, self.label, FontId::proportional(BODY), rect.width());
        rect.set_height(rect.height().max(galley.size().y));
        paint_galley(ui, rect, galley, color);
        let response = ui.interact(rect, row.with("label"), Sense::hover());
        if response.hovered() {
            let Self {
                label, help, key, ..
            } = self;
            response.on_hover_text(format!("{label}\n{help}\n\n{key}").trim_end());
        }
        rect
    }

    /// Returns the room that the control and the notes under it took.
    fn control(&self, ui: &mut Ui, first_line: Rect, control: impl FnOnce(&mut Ui)) -> Rect {
        let column = UiBuilder::new()
            .id_salt(self.label)
            .max_rect(first_line)
            .layout(Layout::top_down(Align::Min));
        let mut ui = ui.new_child(column);
        ui.set_width(first_line.width());
        control(&mut ui);
        ui.min_rect()
    }

    /// Returns whether it was clicked.
    fn end_button(&self, ui: &Ui, row: Id, rect: Rect) -> bool {
        let (icon, verb) = match self.end {
            End::Absent | End::Blank => return false,
            End::Set => (icons::ICON_ADD, "Set"),
            End::Clear => (icons::ICON_RESTART_ALT, "Clear"),
        };
        let response = interact_skipped_by_tab(ui, rect, row.with("end"));
        as_icon_button(ui, response, icon, &[verb, self.label].join(" ")).clicked()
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
pub fn code_page_menu(button: &Response, view: View<'_>, problem: &Problem) {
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
    let response = ui.allocate_response(vec2(ui.available_width(), HEADER_HEIGHT), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::DisclosureTriangle, true, is_open, title));
    if ui.is_rect_visible(response.rect) {
        paint_section_header(ui, &response, title, is_open, badge);
    }
    focus_ring(ui, &response);
    if !is_open {
        ui.add_space(-SNUG);
    }
    response.clicked()
}

fn paint_section_header(ui: &Ui, header: &Response, title: &str, is_open: bool, badge: &str) {
    let palette = Palette::of(ui);
    let rect = header.rect;
    let arrow = if is_open {
        icons::ICON_EXPAND_MORE
    } else {
        icons::ICON_CHEVRON_RIGHT
    };
    let arrow_color = if header.hovered() {
        palette.text
    } else {
        palette.weak
    };
    let arrow_center = rect.left_center() + vec2(SNUG, 0.0);
    paint_icon(ui, arrow_center, arrow, ICON, arrow_color);

    let title_rect = rect.with_min_x(rect.left() + ICON + HAIR);
    paint_line(ui, title_rect, title, theme::bold(BODY), palette.text);
    if !is_open && !badge.is_empty() {
        paint_badge(ui, rect.right_center(), badge);
    }
}
