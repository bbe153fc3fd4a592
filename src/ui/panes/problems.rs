//! The list of problems, below the form.

use egui::{FontId, Layout, RichText, ScrollArea, Sense, Ui, vec2};
use egui_material_icons::icons;

use crate::lint::Problem;
use crate::ui::command::Command;
use crate::ui::request::Chosen;
use crate::ui::theme::{self, BODY, GAP, Palette, SMALL};
use crate::ui::view::View;
use crate::ui::widgets::{self, form, paint_icon, paint_line};
use crate::workspace::disk;

pub const ROW: f32 = 26.0;

pub fn ui(ui: &mut Ui, view: View<'_>, is_open: bool) {
    let (findings, palette) = (view.workspace.findings(), Palette::of(ui));
    (
        ui.spacing_mut().interact_size.y,
        ui.spacing_mut().button_padding.y,
        ui.spacing_mut().item_spacing.y,
    ) = (22.0, 1.0, 2.0);
    ui.horizontal(|ui| {
        let (arrow, name) = if is_open {
            (icons::ICON_EXPAND_MORE, "Fold the problems")
        } else {
            (icons::ICON_CHEVRON_RIGHT, "Unfold the problems")
        };
        if widgets::icon_button(ui, arrow, name).clicked() {
            view.run(Command::ToggleProblems);
        }
        ui.add_space(-GAP + 2.0);
        ui.label(RichText::new("Problems").font(theme::bold(BODY)));
        ui.weak(findings.summary());
        ui.with_layout(Layout::right_to_left(egui::Align::Center), |ui| {
            if findings.fixable() > 0
                && widgets::small_button(ui, "Fix all")
                    .on_hover_text("Applies every fix that has one right answer, as one step.")
                    .clicked()
            {
                view.run(Command::FixAll);
            }
        });
    });
    if !is_open {
        return;
    }
    if findings.problems.is_empty() {
        let text = format!("Terminal {} loads all of this.", view.workspace.version());
        let (rect, response) =
            ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::hover());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, &text));
        paint_icon(
            ui,
            rect.left_center() + vec2(12.0, 0.0),
            icons::ICON_CHECK_CIRCLE,
            15.0,
            palette.good,
        );
        paint_line(
            ui,
            rect.with_min_x(rect.left() + 26.0),
            &text,
            FontId::proportional(BODY),
            palette.weak,
        );
    }
    // The worst come first, and within a severity the order of the text stays.
    let mut sorted: Vec<_> = findings.problems.iter().collect();
    sorted.sort_by_key(|problem| problem.severity);
    ScrollArea::vertical()
        .auto_shrink(false)
        .min_scrolled_height(ROW)
        .show_rows(ui, ROW, sorted.len(), |ui, rows| {
            for index in rows {
                ui.push_id(index, |ui| ui.horizontal(|ui| row(ui, view, sorted[index])));
            }
        });
}

fn row(ui: &mut Ui, view: View<'_>, problem: &Problem) {
    let (palette, file) = (Palette::of(ui), &view.workspace.files()[problem.file]);
    let fix = problem
        .fixes
        .first()
        .map(|fix| fix.title.chars().take(44).collect::<String>());
    let fix_width = fix.as_ref().map_or(0.0, |title| {
        widgets::text_width(ui, title, SMALL) + 22.0 + GAP
    });
    let name = format!("{}: {}", problem.severity, problem.message);
    let (rect, response) = ui
        .allocate_ui(vec2(ui.available_width() - fix_width - 2.0, ROW), |ui| {
            widgets::list_row(ui, &name, false, ROW, Sense::click())
        })
        .inner;
    paint_icon(
        ui,
        rect.left_center() + vec2(4.0, 0.0),
        widgets::severity_icon(problem.severity),
        15.0,
        palette.for_severity(problem.severity),
    );
    let line = file.fragment.json.line(problem.span.start());
    let place = match view.workspace.files().len() {
        1 => format!("line {line}"),
        _ => format!("{}:{line}", disk::name_of(&file.path)),
    };
    let room = rect
        .with_min_x(rect.left() + 18.0)
        .with_max_x(rect.right() - widgets::text_width(ui, &place, SMALL).min(200.0) - GAP);
    let end = paint_line(
        ui,
        room,
        &problem.message,
        FontId::proportional(BODY - 0.5),
        palette.text,
    );
    widgets::paint_name(
        ui,
        rect.with_min_x(end + GAP).expand2(vec2(1.0, 0.0)),
        &place,
        FontId::proportional(SMALL),
        palette.weak,
    );
    if response
        .on_hover_text(format!(
            "{}\n\n{} {}",
            problem.message, problem.severity, problem.code
        ))
        .clicked()
    {
        view.point(problem.file, problem.span, Chosen::Elsewhere);
    }
    if fix.is_some_and(|title| widgets::small_button(ui, &title).clicked()) {
        view.send(form::fix_request(view, problem, 0));
    }
}
