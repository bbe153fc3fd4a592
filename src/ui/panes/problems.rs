//! The list of problems, below the form.

use std::sync::Arc;

use egui::{
    Align, FontId, Galley, Id, Label, Layout, Popup, Rect, Response, RichText, ScrollArea, Sense,
    Ui, pos2, vec2,
};
use egui_material_icons::icons;

use crate::document::{Change, ProjectChange};
use crate::lint::{Findings, Problem, Severity};
use crate::ui::command::Command;
use crate::ui::parts::form::{PICK_CODE_PAGE, fix_rows, offers_code_pages};
use crate::ui::request::Chosen;
use crate::ui::theme::{self, BODY, GAP, HAIR, ICON_BUTTON, Palette, SMALL, TIGHT, WIDE};
use crate::ui::view::View;
use crate::ui::widgets::{self, SMALL_BUTTON_HEIGHT, paint_icon, paint_line};
use crate::words::counted;

const ROW: f32 = 26.0;
const ICON: f32 = 15.0;
/// Where a message starts, after its icon.
const MESSAGE_LEFT: f32 = 18.0;
const MESSAGE_TEXT: f32 = 13.0;
const MOST_PLACE_WIDTH: f32 = 200.0;
/// Keeps rounding from cutting a place that just fits.
const PLACE_SLACK: f32 = 1.0;
const MENU_WIDTH: f32 = 320.0;
/// A fix whose title would take more of its row than this goes into a menu.
const MOST_FIX_SHARE: f32 = 0.35;
const FIX_ALL: &str = "Fix all";
const CHOOSE_FIX: &str = "Fix…";
/// The rows of a longer list keep to one line, so that only those in view have to be laid out.
const MOST_WRAPPED: usize = 100;

/// Draws only the line with the counts.
pub fn folded(ui: &mut Ui, view: View<'_>) {
    title_row(ui, view, false);
}

fn title_row(ui: &mut Ui, view: View<'_>, is_open: bool) {
    let spacing = ui.spacing_mut();
    spacing.interact_size.y = SMALL_BUTTON_HEIGHT;
    spacing.item_spacing.y = HAIR;
    ui.horizontal(|ui| title(ui, view, is_open));
}

/// Returns how far down the list each of its first `measured` rows ends.
pub fn ui(ui: &mut Ui, view: View<'_>, measured: usize) -> Vec<f32> {
    title_row(ui, view, true);
    let fold_id = Id::unique("hints about the PC");
    let is_unfolded = ui.data(|data| data.get_temp(fold_id)).unwrap_or(false);
    let findings = view.analysis.shown_findings();
    let count = line_count(findings, is_unfolded);
    let wraps = count <= MOST_WRAPPED;
    let show_line = |ui: &mut Ui, index: usize| match line_at(findings, index) {
        Line::Problem(problem) => row(ui, Id::unique(("problem", index)), view, problem, wraps),
        Line::Fold(hints) => {
            if fold_row(ui, hints, is_unfolded).clicked() {
                ui.data_mut(|data| data.insert_temp(fold_id, !is_unfolded));
            }
        }
    };
    let scroll_area = ScrollArea::vertical()
        .auto_shrink(false)
        .min_scrolled_height(ROW);
    if !wraps {
        scroll_area.show_rows(ui, ROW, count, |ui, in_view| {
            for index in in_view {
                show_line(ui, index);
            }
        });
        let ends = (1..=measured).map(|rows| rows as f32 * (ROW + HAIR) - HAIR);
        return ends.collect();
    }

    let mut ends = Vec::new();
    scroll_area.show(ui, |ui| {
        for index in 0..count {
            show_line(ui, index);
            if index < measured {
                ends.push(ui.min_rect().height());
            }
        }
    });
    ends
}

#[derive(Clone, Copy)]
enum Line<'a> {
    Problem(&'a Problem),
    /// It stands for this many hints that no edit clears.
    Fold(usize),
}

fn line_count(findings: &Findings, is_unfolded: bool) -> usize {
    let overview = findings.overview();
    let mut count = overview.by_severity.len();
    if !overview.up_to_the_pc.is_empty() {
        count += 1;
    }
    if is_unfolded {
        count += overview.up_to_the_pc.len();
    }
    count
}

/// The problems by severity come first, then the fold, and then the hints in it.
fn line_at(findings: &Findings, line: usize) -> Line<'_> {
    let overview = findings.overview();
    let index = match line.checked_sub(overview.by_severity.len()) {
        None => overview.by_severity[line],
        Some(0) => return Line::Fold(overview.up_to_the_pc.len()),
        Some(past_fold) => overview.up_to_the_pc[past_fold - 1],
    };
    Line::Problem(&findings.problems()[index])
}

fn fold_row(ui: &mut Ui, count: usize, is_unfolded: bool) -> Response {
    let color = Palette::of(ui).weak;
    let text = format!(
        "{} about what only a user's PC decides",
        counted(count, "hint")
    );
    let (_, line) = ui.allocate_space(vec2(ui.available_width(), ROW));
    let response = ui.interact(line, Id::unique("fold of hints"), Sense::click());
    let rect = widgets::as_list_row(ui, &response, &text, false);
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
    let findings = view.analysis.shown_findings();
    if findings.problems().is_empty() {
        return empty_title(ui, view);
    }
    let fold_button = if is_open {
        widgets::icon_button(ui, icons::ICON_EXPAND_MORE, "Fold the problems")
    } else {
        widgets::icon_button(ui, icons::ICON_CHEVRON_RIGHT, "Unfold the problems")
    };
    if fold_button.clicked() {
        view.run(Command::ToggleProblems);
    }
    title_word(ui);
    ui.weak(findings.summary());
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        if findings.fixable() > 0 {
            fix_all_button(ui, view);
        }
        if findings.total() == findings.count(Severity::Hint) {
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                all_clear(ui, view);
            });
        }
    });
}

fn fix_all_button(ui: &mut Ui, view: View<'_>) {
    let help = "Applies every fix that has one right answer, as one step.";
    let button = ui.allocate_response(widgets::small_button_size(ui, FIX_ALL), Sense::click());
    widgets::as_small_button(ui, &button, FIX_ALL);
    if button.on_hover_text(help).clicked() {
        view.run(Command::FixAll);
    }
}

/// With nothing to list or to fold, the title says all.
fn empty_title(ui: &mut Ui, view: View<'_>) {
    let (rect, _) = ui.allocate_exact_size(vec2(ICON_BUTTON, SMALL_BUTTON_HEIGHT), Sense::hover());
    let good = Palette::of(ui).good;
    paint_icon(ui, rect.center(), icons::ICON_CHECK_CIRCLE, ICON, good);
    title_word(ui);
    let of_upgrade = view.analysis.shown_upgrade_problems().len();
    if of_upgrade == 0 {
        ui.weak(format!("None. {}", all_clear_text(view)));
    } else {
        ui.weak(format!(
            "None for new users, and {of_upgrade} for those who upgrade."
        ));
    }
}

fn title_word(ui: &mut Ui) {
    // The icon before it belongs to it, so it stands closer than the usual gap.
    ui.add_space(HAIR - GAP);
    ui.label(RichText::new("Problems").font(theme::bold(BODY)));
}

fn all_clear_text(view: View<'_>) -> String {
    format!("Terminal {} loads all of this.", view.document.version())
}

/// Stands in the title, so that the hints have all the rows.
fn all_clear(ui: &mut Ui, view: View<'_>) {
    let (rect, _) = ui.allocate_exact_size(vec2(ICON, SMALL_BUTTON_HEIGHT), Sense::hover());
    let good = Palette::of(ui).good;
    paint_icon(ui, rect.center(), icons::ICON_CHECK_CIRCLE, ICON, good);
    ui.add(Label::new(RichText::new(all_clear_text(view)).weak()).truncate());
}

fn row(ui: &mut Ui, id: Id, view: View<'_>, problem: &Problem, wraps: bool) {
    let fix_title = fix_title(ui, problem);
    let fix = fix_title.map(|title| (title, widgets::small_button_size(ui, title)));
    let mut width = ui.available_width() - WIDE;
    if let Some((_, size)) = fix {
        width -= size.x + GAP;
    }
    let place = place_of(view, problem);
    let place_width = widgets::text_width(ui, &place, SMALL).min(MOST_PLACE_WIDTH);
    let room = width - MESSAGE_LEFT - place_width - 3.0 * GAP;
    let font = FontId::proportional(MESSAGE_TEXT);
    let lay_out = if wraps {
        widgets::wrapped
    } else {
        widgets::line
    };
    let message = lay_out(ui, &problem.message, font, room);
    let height = ROW.max(message.size().y + GAP);

    let (_, line) = ui.allocate_space(vec2(width, height));
    let response = ui.interact(line, id, Sense::click());
    let name = format!("{}: {}", problem.severity, problem.message);
    let rect = widgets::as_list_row(ui, &response, &name, false);
    if let Some((title, size)) = fix {
        let corner = pos2(line.right() + GAP, line.center().y - size.y / 2.0);
        let button = ui.interact(
            Rect::from_min_size(corner, size),
            id.with("fix"),
            Sense::click(),
        );
        fix_button(ui, view, &button, problem, title);
    }
    if response.clicked() {
        let file = view.analysis.file_of(problem);
        view.point(file.id(), problem.span, Chosen::Elsewhere);
    }
    // Out of view, a row and its button are there only for the keyboard and for a screen reader.
    if ui.is_rect_visible(rect) {
        paint_problem(ui, rect, problem.severity, message, &place);
        context_menu(view, &response, problem);
    }
    if response.hovered() {
        response.on_hover_ui(|ui| tooltip(ui, problem));
    }
}

fn tooltip(ui: &mut Ui, problem: &Problem) {
    ui.set_max_width(ui.spacing().tooltip_width);
    ui.label(&problem.message);
    ui.weak(format!("{} {}", problem.severity, problem.code));
}

/// A row has room for one fix. The form shows the others.
fn fix_title<'a>(ui: &Ui, problem: &'a Problem) -> Option<&'a str> {
    if offers_code_pages(problem) {
        return Some(PICK_CODE_PAGE);
    }
    let title = &problem.fixes.first()?.title;
    let fits = widgets::text_width(ui, title, SMALL) <= ui.available_width() * MOST_FIX_SHARE;
    Some(if fits { title } else { CHOOSE_FIX })
}

/// A button that does not name the fix opens a list of them.
fn fix_button(ui: &Ui, view: View<'_>, button: &Response, problem: &Problem, title: &str) {
    widgets::as_small_button(ui, button, title);
    let fix = &problem.fixes[0];
    if title != fix.title {
        widgets::menu(button, MENU_WIDTH, |ui| fix_rows(ui, view, problem));
    } else if button.clicked() {
        view.apply(view.analysis.fix(problem, fix));
    }
}

/// All of a problem's fixes, its rule, and the way to hear no more of its kind.
fn context_menu(view: View<'_>, row: &Response, problem: &Problem) {
    let Some(popup) = widgets::context_menu(row, Popup::default_response_id(row)) else {
        return;
    };
    let can_allow = problem.severity != Severity::Error && view.document.keeps_settings();
    popup.width(MENU_WIDTH).show(|ui| {
        widgets::fit_menu(ui, MENU_WIDTH);
        fix_rows(ui, view, problem);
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

fn paint_problem(ui: &Ui, rect: Rect, severity: Severity, message: Arc<Galley>, place: &str) {
    let palette = Palette::of(ui);
    let center = rect.left_center() + vec2(TIGHT, 0.0);
    let icon = widgets::severity_icon(severity);
    paint_icon(ui, center, icon, ICON, palette.for_severity(severity));

    let room = rect.with_min_x(rect.left() + MESSAGE_LEFT);
    let message_end = widgets::paint_galley(ui, room, message, palette.text);
    let room = rect
        .with_min_x(message_end + GAP)
        .expand2(vec2(PLACE_SLACK, 0.0));
    widgets::paint_name(ui, room, place, FontId::proportional(SMALL), palette.weak);
}
