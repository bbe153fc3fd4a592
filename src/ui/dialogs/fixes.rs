//! Lists the fixes for the place where the author is.

use egui::{FocusDirection, Key, Modifiers, Rect, Ui};

use super::{Dialog, Flow};
use crate::document::{File, FileId};
use crate::json::Span;
use crate::lint::{Certainty, Problem};
use crate::ui::command::Command;
use crate::ui::request::Request;
use crate::ui::theme::{HAIR, THIN_LINE, TIGHT};
use crate::ui::view::{Shared, View};
use crate::ui::widgets;
use crate::words::counted;

const MOST_PROBLEMS: usize = 6;
const WIDTH: f32 = 440.0;

/// Keeps the place only. The problems are those of the frame's own revision.
pub struct FixList {
    file: FileId,
    place: Option<Span>,
    /// Where that place is on the screen.
    anchor: Option<Rect>,
    /// The row that Enter takes.
    marked: usize,
}

/// Draws the rows one by one, and tells which is chosen.
struct Rows {
    count: usize,
    marked: usize,
    has_moved: bool,
    is_entered: bool,
}

impl Rows {
    fn is_chosen(&mut self, ui: &mut Ui, title: &str, detail: &str) -> bool {
        let is_marked = self.count == self.marked;
        self.count += 1;
        let row = widgets::menu_row(ui, title, detail, is_marked);
        if is_marked && !row.has_focus() {
            row.request_focus();
        }
        if is_marked && self.has_moved {
            row.scroll_to_me(None);
        }
        row.clicked() || is_marked && self.is_entered
    }

    /// Returns whether it was chosen.
    fn fix_all(&mut self, ui: &mut Ui, view: View<'_>) -> bool {
        let count = view.analysis.findings().fixable();
        let label = Command::FixAll.label();
        let is_chosen = count > 0 && self.is_chosen(ui, label, &counted(count, "problem"));
        if is_chosen {
            view.run(Command::FixAll);
        }
        is_chosen
    }

    /// Returns whether one of the problem's fixes was chosen, or for want of any its rule.
    fn fixes(&mut self, ui: &mut Ui, view: View<'_>, problem: &Problem) -> bool {
        ui.add_space(TIGHT);
        widgets::message(ui, problem.severity, &problem.message, |_| {});
        ui.add_space(HAIR);
        if problem.fixes.is_empty() && self.is_chosen(ui, "Show the rule", problem.code) {
            view.send(Request::ShowRule(problem.code));
            return true;
        }
        for fix in &problem.fixes {
            let detail = match fix.certainty {
                Certainty::Certain => "",
                Certainty::Guess => "your choice",
            };
            if self.is_chosen(ui, &fix.title, detail) {
                view.apply(view.analysis.fix(problem, fix));
                return true;
            }
        }
        false
    }
}

impl FixList {
    pub fn new(file: FileId, place: Option<Span>, anchor: Option<Rect>) -> Self {
        Self {
            file,
            place,
            anchor,
            marked: 0,
        }
    }

    /// The problems that touch the place's line: those with a fix first, and of those the nearest.
    fn problems_here<'a>(&self, view: View<'a>) -> Vec<&'a Problem> {
        let (Some(file), Some(place)) = (view.document.file(self.file), self.place) else {
            return Vec::new();
        };
        let line = line_at(file, place.start());
        let mut here = Vec::new();
        for problem in view.analysis.problems_in(self.file) {
            if touches(problem.span, place) || touches(problem.span, line) {
                here.push(problem);
            }
        }
        // Of two around the place, the inner one starts later.
        here.sort_by_key(|problem| {
            let distance = problem.span.start().abs_diff(place.start());
            (
                problem.fixes.is_empty(),
                !touches(problem.span, place),
                distance,
            )
        });
        here
    }

    /// Returns whether a row was chosen.
    fn list(&self, ui: &mut Ui, view: View<'_>, rows: &mut Rows) -> bool {
        let mut problems = self.problems_here(view);
        let is_any_here = !problems.is_empty();
        if !is_any_here {
            let all = view.analysis.findings().problems().iter();
            problems.extend(all.filter(|problem| !problem.fixes.is_empty()));
            problems.sort_by_key(|problem| problem.severity);
            if !problems.is_empty() {
                widgets::weak_note(ui, "Nothing to fix here. These are elsewhere:");
            }
            if rows.fix_all(ui, view) {
                return true;
            }
        }
        for problem in problems.into_iter().take(MOST_PROBLEMS) {
            if rows.fixes(ui, view, problem) {
                return true;
            }
        }
        if is_any_here && view.analysis.findings().fixable() > 0 {
            widgets::menu_rule(ui);
            return rows.fix_all(ui, view);
        }
        false
    }
}

impl Dialog for FixList {
    fn title(&self) -> String {
        String::new()
    }

    fn width(&self) -> f32 {
        WIDTH
    }

    fn anchor(&self) -> Option<Rect> {
        self.anchor
    }

    fn ui(&mut self, ui: &mut Ui, _: &Shared, view: Option<View<'_>>) -> Flow {
        let Some(view) = view else { return Flow::Done };
        let take = |held, key| ui.input_mut(|input| input.count_and_consume_key(held, key));
        let ups = take(Modifiers::SHIFT, Key::Tab) + take(Modifiers::NONE, Key::ArrowUp);
        let downs = take(Modifiers::NONE, Key::Tab) + take(Modifiers::NONE, Key::ArrowDown);
        ui.memory_mut(|memory| memory.move_focus(FocusDirection::None));
        let mut rows = Rows {
            count: 0,
            marked: (self.marked + downs).saturating_sub(ups),
            has_moved: downs != ups,
            is_entered: take(Modifiers::NONE, Key::Enter) > 0,
        };
        ui.spacing_mut().item_spacing.y = THIN_LINE;
        let is_chosen = self.list(ui, view, &mut rows);
        self.marked = rows.marked.min(rows.count.saturating_sub(1));
        if rows.count == 0 {
            view.send(Request::Say("There is nothing to fix.".into()));
        }
        Flow::done_if(is_chosen || rows.count == 0)
    }
}

fn line_at(file: &File, offset: usize) -> Span {
    let lines = file.json().lines();
    lines.span(file.text(), lines.index_at(offset.min(file.text().len())))
}

fn touches(a: Span, b: Span) -> bool {
    a.start() <= b.end() && b.start() <= a.end()
}
