//! A form's rows and sections.

use egui::{Align, FontId, Layout, Role, Sense, Ui, WidgetInfo, vec2};
use egui_material_icons::icons;

use super::{
    focus_ring, icon_button, message, paint_badge, paint_icon, paint_line, rule, small_link,
};
use crate::json::Span;
use crate::lint::{Problem, Severity};
use crate::ui::request::{Chosen, Request, Selection};
use crate::ui::theme::{self, BODY, CONTROL, GAP, Palette};
use crate::ui::view::View;

/// More problems than this under one field would bury the form. The list has them all.
const MOST_PROBLEMS: usize = 4;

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

pub struct Row<'a> {
    pub label: &'a str,
    pub help: &'a str,
    pub is_inherited: bool,
    pub end: End,
}

pub struct RowResponse {
    id: egui::Id,
    pub rect: egui::Rect,
    pub end_clicked: bool,
    /// A control in it was just clicked or got the focus.
    pub is_entered: bool,
}

impl<'a> Row<'a> {
    pub fn new(label: &'a str, help: &'a str) -> Self {
        Self {
            label,
            help,
            is_inherited: false,
            end: End::Absent,
        }
    }

    pub fn show(self, ui: &mut Ui, control: impl FnOnce(&mut Ui)) -> RowResponse {
        let (palette, width) = (Palette::of(ui), ui.available_width());
        let (label_width, label_size) = if width < 520.0 {
            (112.0, BODY - 1.0)
        } else {
            (142.0, BODY)
        };
        let mut end_clicked = false;
        let rect = ui.push_id(self.label, |ui| {
            ui.horizontal_top(|ui| {
                let (rect, label) =
                    ui.allocate_exact_size(vec2(label_width, CONTROL), Sense::hover());
                let color = if self.is_inherited {
                    palette.weak
                } else {
                    palette.text
                };
                paint_line(
                    ui,
                    rect,
                    self.label,
                    FontId::proportional(label_size),
                    color,
                );
                label.on_hover_text(format!("{}\n{}", self.label, self.help).trim_end());
                let end_width = if self.end == End::Absent { 0.0 } else { 28.0 };
                let control_width = (width - label_width - GAP - end_width).max(60.0);
                ui.allocate_ui_with_layout(
                    vec2(control_width, CONTROL),
                    Layout::top_down(Align::Min),
                    |ui| {
                        ui.set_width(control_width);
                        ui.spacing_mut().item_spacing.y = 5.0;
                        control(ui);
                    },
                );
                let (icon, verb) = match self.end {
                    End::Absent | End::Blank => return,
                    End::Set => (icons::ICON_ADD, "Set"),
                    End::Clear => (icons::ICON_RESTART_ALT, "Clear"),
                };
                ui.add_space(4.0 - GAP);
                end_clicked = icon_button(ui, icon, &format!("{verb} {}", self.label)).clicked();
            })
        });
        let (id, rect) = (ui.scope_id().with(self.label), rect.response.rect);
        let focused = ui
            .memory(|memory| memory.focused())
            .and_then(|id| ui.ctx().read_response(id));
        let has_new_focus = focused.is_some_and(|it| {
            super::gained_focus(&it)
                && it.layer_id == ui.layer_id()
                && rect.contains(it.rect.center())
        });
        RowResponse {
            id,
            rect,
            end_clicked,
            is_entered: has_new_focus
                || ui.rect_contains_pointer(rect)
                    && ui.input(|input| input.pointer.primary_clicked()),
        }
    }
}

impl RowResponse {
    /// Keeps the row and its place in the text in step.
    pub fn link_to(&self, ui: &Ui, view: View<'_>, file: usize, span: Option<Span>) {
        // A row that was entered while it was unset gets its place with the first keystroke.
        let waiting = egui::Id::unique("entered row");
        if self.is_entered && !self.end_clicked {
            ui.data_mut(|data| data.insert_temp(waiting, (self.id, view.selection)));
        }
        let Some(span) = span else { return };
        if ui.data(|data| data.get_temp(waiting)) == Some((self.id, view.selection)) {
            ui.data_mut(|data| data.remove::<(egui::Id, Selection)>(waiting));
            view.point(file, span, Chosen::InForm);
        }
        if view
            .reveal
            .is_some_and(|reveal| span.covers(Span::at(reveal.start())))
        {
            ui.scroll_to_rect(self.rect.expand2(vec2(0.0, 40.0)), None);
        }
    }
}

pub fn worst(problems: &[Problem]) -> Option<Severity> {
    problems.iter().map(|problem| problem.severity).min()
}

/// Each problem with its fixes.
pub fn problems<'a>(ui: &mut Ui, view: View<'_>, problems: impl IntoIterator<Item = &'a Problem>) {
    for problem in problems.into_iter().take(MOST_PROBLEMS) {
        message(ui, problem.severity, &problem.message, |ui| {
            for index in 0..problem.fixes.len() {
                if small_link(ui, &problem.fixes[index].title).clicked() {
                    view.send(fix_request(view, problem, index));
                }
            }
        });
    }
}

/// A fix belongs to the revision that it was found in.
pub fn fix_request(view: View<'_>, problem: &Problem, index: usize) -> Request {
    let (file, fix, revision) = (
        problem.file,
        problem.fixes[index].clone(),
        view.workspace.revision(),
    );
    Request::change(move |workspace| {
        if workspace.revision() == revision {
            workspace.apply_fix(file, &fix);
        }
    })
}

/// A title that folds what is under it. Returns whether it was clicked.
pub fn section_header(ui: &mut Ui, title: &str, is_open: bool, badge: &str) -> bool {
    ui.add_space(-2.0);
    rule(ui);
    ui.add_space(-8.0);
    let palette = Palette::of(ui);
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 24.0), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::DisclosureTriangle, true, is_open, title));
    let arrow = if is_open {
        icons::ICON_EXPAND_MORE
    } else {
        icons::ICON_CHEVRON_RIGHT
    };
    paint_icon(
        ui,
        rect.left_center() + vec2(6.0, 0.0),
        arrow,
        16.0,
        if response.hovered() {
            palette.text
        } else {
            palette.weak
        },
    );
    paint_line(
        ui,
        rect.with_min_x(rect.left() + 18.0),
        title,
        theme::bold(BODY),
        palette.text,
    );
    if !badge.is_empty() && !is_open {
        paint_badge(ui, rect.right_center(), badge);
    }
    focus_ring(ui, &response);
    if !is_open {
        ui.add_space(-6.0);
    }
    response.clicked()
}
