//! The list of problems, below the form.

use egui::{
    Align, FontId, Id, Layout, Popup, Rect, Response, RichText, Role, ScrollArea, Sense, Ui,
    WidgetInfo, vec2,
};
use egui_material_icons::icons;

use crate::document::{Change, ProjectChange};
use crate::lint::{Findings, Problem, Severity};
use crate::ui::command::Command;
use crate::ui::parts::form::{PICK_CODE_PAGE, code_page_menu, offers_code_pages};
use crate::ui::request::Chosen;
use crate::ui::theme::{self, BODY, GAP, HAIR, Palette, SMALL, TIGHT};
use crate::ui::view::View;
use crate::ui::widgets::{self, paint_icon, paint_line};
use crate::words::counted;

pub const ROW: f32 = 26.0;
/// The buttons here are lower than elsewhere, so that they fit into a row.
const BUTTON_HEIGHT: f32 = 22.0;
const BUTTON_PADDING: f32 = 1.0;
/// What a fix's button takes beside its text.
const FIX_PADDING: f32 = 22.0;
const ICON: f32 = 15.0;
/// Where a message starts, after its icon.
const MESSAGE_LEFT: f32 = 18.0;
const MESSAGE_TEXT: f32 = 13.0;
const MOST_PLACE_WIDTH: f32 = 200.0;
/// Keeps rounding from cutting a place that just fits.
const PLACE_SLACK: f32 = 1.0;
const MENU_WIDTH: f32 = 320.0;
const MOST_FIX_CHARACTERS: usize = 44;

/// Unless `is_open`, only the line with the counts is drawn.
pub fn ui(ui: &mut Ui, view: View<'_>, is_open: bool) {
    let spacing = ui.spacing_mut();
    spacing.interact_size.y = BUTTON_HEIGHT;
    spacing.button_padding.y = BUTTON_PADDING;
    spacing.item_spacing.y = HAIR;
    ui.horizontal(|ui| title(ui, view, is_open));
    if !is_open {
        return;
    }

    let fold_id = Id::unique("hints about the PC");
    let is_unfolded = ui.data(|data| data.get_temp(fold_id)).unwrap_or(false);
    let lines = lines(view.analysis.findings(), is_unfolded);
    let scroll_area = ScrollArea::vertical()
        .auto_shrink(false)
        .min_scrolled_height(ROW);
    scroll_area.show_rows(ui, ROW, lines.len(), |ui, visible| {
        for index in visible {
            ui.push_id(index, |ui| match lines[index] {
                Line::AllClear => all_clear(ui, view),
                Line::Problem(problem) => {
                    ui.horizontal(|ui| row(ui, view, problem));
                }
                Line::Fold(count) => {
                    if fold_row(ui, count, is_unfolded).clicked() {
                        ui.data_mut(|data| data.insert_temp(fold_id, !is_unfolded));
                    }
                }
            });
        }
    });
}

#[derive(Clone, Copy)]
enum Line<'a> {
    /// There is no error and no warning.
    AllClear,
    Problem(&'a Problem),
    /// It stands for this many hints that no edit clears.
    Fold(usize),
}

fn lines(findings: &Findings, is_unfolded: bool) -> Vec<Line<'_>> {
    let (folded, mut open): (Vec<_>, Vec<_>) = findings
        .problems
        .iter()
        .partition(|it| it.is_up_to_the_pc());
    // The worst come first, and within a severity the order of the text stays.
    open.sort_by_key(|problem| problem.severity);

    let mut lines = Vec::new();
    if findings.total() == findings.count(Severity::Hint) {
        lines.push(Line::AllClear);
    }
    lines.extend(open.into_iter().map(Line::Problem));
    if !folded.is_empty() {
        lines.push(Line::Fold(folded.len()));
    }
    if is_unfolded {
        lines.extend(folded.into_iter().map(Line::Problem));
    }
    lines
}

fn fold_row(ui: &mut Ui, count: usize, is_unfolded: bool) -> Response {
    let color = Palette::of(ui).weak;
    let text = format!(
        "{} about what only a user's PC decides",
        counted(count, "hint")
    );
    let (rect, response) = widgets::list_row(ui, &text, false, ROW, Sense::click());
    let arrow = if is_unfolded {
        icons::ICON_EXPAND_MORE
    } else {
        icons::ICON_CHEVRON_RIGHT
    };
    paint_icon(
        ui,
        rect.left_center() + vec2(TIGHT, 0.0),
        arrow,
        ICON,
        color,
    );
    let room = rect.with_min_x(rect.left() + MESSAGE_LEFT);
    paint_line(ui, room, &text, FontId::proportional(MESSAGE_TEXT), color);
    response
}

fn title(ui: &mut Ui, view: View<'_>, is_open: bool) {
    let findings = view.analysis.findings();
    let fold_button = if is_open {
        widgets::icon_button(ui, icons::ICON_EXPAND_MORE, "Fold the problems")
    } else {
        widgets::icon_button(ui, icons::ICON_CHEVRON_RIGHT, "Unfold the problems")
    };
    if fold_button.clicked() {
        view.run(Command::ToggleProblems);
    }
    // The arrow belongs to the title, so it stands closer than the usual gap.
    ui.add_space(HAIR - GAP);
    ui.label(RichText::new("Problems").font(theme::bold(BODY)));
    ui.weak(findings.summary());
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        if findings.fixable() == 0 {
            return;
        }
        let help = "Applies every fix that has one right answer, as one step.";
        if widgets::small_button(ui, "Fix all")
            .on_hover_text(help)
            .clicked()
        {
            view.run(Command::FixAll);
        }
    });
}

fn all_clear(ui: &mut Ui, view: View<'_>) {
    let palette = Palette::of(ui);
    let text = format!("Terminal {} loads all of this.", view.document.version());
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, &text));

    // It is indented like the contents of a problem's row.
    let rect = rect.with_min_x(rect.left() + GAP);
    let center = rect.left_center() + vec2(TIGHT, 0.0);
    paint_icon(ui, center, icons::ICON_CHECK_CIRCLE, ICON, palette.good);
    let room = rect.with_min_x(rect.left() + MESSAGE_LEFT);
    paint_line(ui, room, &text, FontId::proportional(BODY), palette.weak);
}

fn row(ui: &mut Ui, view: View<'_>, problem: &Problem) {
    let fix_title = first_fix_title(problem);
    let mut width = ui.available_width() - HAIR;
    if let Some(title) = &fix_title {
        width -= widgets::text_width(ui, title, SMALL) + FIX_PADDING + GAP;
    }
    let Problem {
        severity,
        message,
        code,
        ..
    } = problem;
    let name = format!("{severity}: {message}");
    let sized = ui.allocate_ui(vec2(width, ROW), |ui| {
        widgets::list_row(ui, &name, false, ROW, Sense::click())
    });
    let (rect, response) = sized.inner;
    paint_problem(ui, rect, problem, &place_of(view, problem));

    context_menu(view, &response, problem);
    let tooltip = format!("{message}\n\n{severity} {code}");
    if response.on_hover_text(tooltip).clicked() {
        let file = view.analysis.file_of(problem);
        view.point(file.id(), problem.span, Chosen::Elsewhere);
    }
    let Some(title) = fix_title else {
        return;
    };
    let button = widgets::small_button(ui, &title);
    if offers_code_pages(problem) {
        code_page_menu(&button, view, problem);
    } else if button.clicked() {
        view.apply(view.analysis.fix(problem, &problem.fixes[0]));
    }
}

/// A row has room for one fix. The form shows the others.
fn first_fix_title(problem: &Problem) -> Option<String> {
    if offers_code_pages(problem) {
        return Some(PICK_CODE_PAGE.into());
    }
    let fix = problem.fixes.first()?;
    Some(fix.title.chars().take(MOST_FIX_CHARACTERS).collect())
}

/// All of a problem's fixes, and the way to hear no more of its kind.
fn context_menu(view: View<'_>, row: &Response, problem: &Problem) {
    let can_allow = problem.severity != Severity::Error && view.document.keeps_settings();
    if problem.fixes.is_empty() && !can_allow {
        return;
    }
    Popup::context_menu(row).width(MENU_WIDTH).show(|ui| {
        ui.set_width(MENU_WIDTH);
        for fix in &problem.fixes {
            if widgets::menu_row(ui, &fix.title, "", false).clicked() {
                view.apply(view.analysis.fix(problem, fix));
            }
        }
        if can_allow
            && widgets::menu_row(ui, "Allow in this project", problem.code, false).clicked()
        {
            view.apply(Change::Project(ProjectChange::Allow(problem.code)));
        }
    });
}

/// The line, and the file's name if there are several.
fn place_of(view: View<'_>, problem: &Problem) -> String {
    let file = view.analysis.file_of(problem);
    let line = file.json().line(problem.span.start());
    if view.document.files().len() == 1 {
        format!("line {line}")
    } else {
        format!("{}:{line}", file.name())
    }
}

/// A long message is cut, so that the place stays in view.
fn paint_problem(ui: &Ui, rect: Rect, problem: &Problem, place: &str) {
    let palette = Palette::of(ui);
    let center = rect.left_center() + vec2(TIGHT, 0.0);
    let icon = widgets::severity_icon(problem.severity);
    paint_icon(
        ui,
        center,
        icon,
        ICON,
        palette.for_severity(problem.severity),
    );

    let place_width = widgets::text_width(ui, place, SMALL).min(MOST_PLACE_WIDTH);
    let room = rect
        .with_min_x(rect.left() + MESSAGE_LEFT)
        .with_max_x(rect.right() - place_width - GAP);
    let font = FontId::proportional(MESSAGE_TEXT);
    let message_end = paint_line(ui, room, &problem.message, font, palette.text);

    let room = rect
        .with_min_x(message_end + GAP)
        .expand2(vec2(PLACE_SLACK, 0.0));
    widgets::paint_name(ui, room, place, FontId::proportional(SMALL), palette.weak);
}
