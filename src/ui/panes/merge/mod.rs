//! The fragment over one user's settings.

mod table;

use egui::{Label, Sense, Ui, Vec2, vec2};

use crate::color::built_in;
use crate::lint::Severity;
use crate::terminal::impact::Effect;
use crate::terminal::load::List;
use crate::terminal::{Guid, Profile};
use crate::ui::request::{Purpose, Request};
use crate::ui::theme::{self, BODY, GAP, HAIR, Palette};
use crate::ui::view::View;
use crate::ui::widgets::{self, Dropdown, form, paint_line};
use crate::words::{path_tail, sentence};
use crate::workspace::{Audience, Moment, Sample, Workspace};

const MOST_USER_BUTTON_WIDTH: f32 = 260.0;
const USER_MENU_WIDTH: f32 = 280.0;
/// The room for the sign before a line of the summary.
const SIGN_SIZE: Vec2 = vec2(9.0, 17.0);
const MOST_LINES: usize = 40;
/// How many characters of the earlier release's path are shown.
const PATH_LENGTH: usize = 50;

/// Keeps what the author chose to look at. The live terminal and the new-tab menu follow it.
#[derive(Default)]
pub struct MergePane {
    pub moment: Moment,
    /// The profile that was chosen in the new-tab menu.
    pub guid: Option<Guid>,
}

impl MergePane {
    /// The chosen profile, or else the fragment's first, or else the user's default.
    pub fn profile<'a>(&self, view: View<'a>) -> Option<&'a Profile> {
        let workspace = view.workspace;
        let merged = &workspace.preview(self.moment).merged;
        if let Some(chosen) = self.guid.and_then(|guid| merged.profile(guid)) {
            return Some(chosen);
        }
        for item in workspace.items(List::Profiles) {
            let stub = &workspace.fragment(item.file).stubs[item.index];
            if let Some(own) = stub.target().and_then(|guid| merged.profile(guid)) {
                return Some(own);
            }
        }
        merged.profile(merged.default_profile?)
    }

    pub fn ui(&mut self, ui: &mut Ui, view: View<'_>) {
        title(ui, view);
        settings_notes(ui, view.workspace);
        ui.add_space(HAIR);
        let moments = [
            (Moment::Installed, "Installed"),
            (Moment::Upgraded, "Upgraded"),
            (Moment::Uninstalled, "After uninstall"),
        ];
        widgets::chips(ui, &mut self.moment, moments);
        if self.moment == Moment::Upgraded {
            upgrade(ui, view);
        }
        widgets::rule(ui);
        self.summary(ui, view);
        if let Some(profile) = self.profile(view) {
            widgets::rule(ui);
            table::ui(ui, view.workspace.preview(self.moment), profile);
        }
    }

    fn summary(&self, ui: &mut Ui, view: View<'_>) {
        let lines = &view.workspace.impact(self.moment).lines;
        widgets::subheading(ui, "What changes for this user");
        if lines.is_empty() {
            widgets::weak(ui, "Nothing.");
        }
        for (effect, text) in lines.iter().take(MOST_LINES) {
            ui.horizontal_top(|ui| summary_line(ui, *effect, text));
        }
        if lines.len() > MOST_LINES {
            widgets::weak(ui, format!("And {} more.", lines.len() - MOST_LINES));
        }
    }
}

fn title(ui: &mut Ui, view: View<'_>) {
    let label = &view.workspace.audience().label;
    let width = Dropdown::natural_width(ui, label).min(MOST_USER_BUTTON_WIDTH);
    let dropdown = |ui: &mut Ui| {
        Dropdown::new("User settings", label).show(ui, USER_MENU_WIDTH, |ui| user_menu(ui, view));
    };
    widgets::split(
        ui,
        width,
        |ui| widgets::heading(ui, "Merge preview"),
        dropdown,
    );
}

/// What is wrong with the user's own settings.
fn settings_notes(ui: &mut Ui, workspace: &Workspace) {
    let audience = workspace.audience();
    if let Some(error) = audience.syntax_error() {
        let text =
            format!("Terminal would refuse these settings, {error}. What can be read is shown.");
        widgets::message(ui, Severity::Error, &text, |_| {});
    }
    for note in audience.notes() {
        widgets::message(ui, Severity::Warning, &sentence(note), |_| {});
    }
}

fn summary_line(ui: &mut Ui, effect: Effect, text: &str) {
    let palette = Palette::of(ui);
    let (sign, color) = match effect {
        Effect::Added => ("+", palette.good),
        Effect::Changed => ("~", palette.warning),
        Effect::Removed => ("−", palette.error),
        Effect::Unseen => ("×", palette.error),
    };
    let (rect, _) = ui.allocate_exact_size(SIGN_SIZE, Sense::hover());
    // A wide sign may reach into the gap, rather than be cut.
    let room = rect.with_max_x(rect.right() + GAP);
    paint_line(ui, room, sign, theme::bold(BODY), color);
    ui.add(Label::new(text).wrap());
}

/// The sample users, the users of this PC, and any other settings.json.
fn user_menu(ui: &mut Ui, view: View<'_>) {
    let current = &view.workspace.audience().label;
    for sample in Sample::ALL {
        if widgets::menu_row(ui, sample.label(), "", sample.label() == current).clicked() {
            view.change(move |workspace| use_sample(workspace, sample));
        }
    }
    widgets::menu_rule(ui);
    for installation in &view.shared.this_pc.installations {
        let label = format!("This PC: {}", installation.name);
        if widgets::menu_row(ui, &label, "", label == *current).clicked() {
            let paths = vec![installation.settings.clone()];
            view.send(Request::Picked(Purpose::UserSettings, paths));
        }
    }
    if widgets::menu_row(ui, "A settings.json…", "", false).clicked() {
        view.send(Request::Pick(Purpose::UserSettings));
    }
}

/// A sample user can have a scheme that is named like the fragment's first, to show the clash.
fn use_sample(workspace: &mut Workspace, sample: Sample) {
    let first_scheme = workspace.schemes().next();
    let scheme_name = first_scheme.map_or(built_in::FALLBACK, |scheme| &scheme.name);
    let audience = Audience::sample(sample, scheme_name, workspace.version());
    workspace.set_audience(audience);
}

/// The release that the user upgrades from, and what goes wrong on the way.
fn upgrade(ui: &mut Ui, view: View<'_>) {
    let workspace = view.workspace;
    widgets::paragraph(ui, |ui| {
        widgets::weak_note(ui, describe_earlier_release(workspace));
        if widgets::small_link(ui, "Choose an earlier release…").clicked() {
            view.send(Request::Pick(Purpose::PreviousRelease));
        }
        if workspace.previous_path().is_some()
            && widgets::small_link(ui, "Use the saved version").clicked()
        {
            view.change(|workspace| workspace.set_previous(None));
        }
    });
    // They go one at a time, because `form::problems` shows only the first few of a list.
    for problem in workspace.upgrade_problems().iter().take(MOST_LINES) {
        form::problems(ui, view, [problem]);
    }
}

fn describe_earlier_release(workspace: &Workspace) -> String {
    if let Some(path) = workspace.previous_path() {
        format!("From the release in {}.", path_tail(path, PATH_LENGTH))
    } else if workspace.home().path().is_some() {
        "From the saved version.".into()
    } else {
        "There is no saved version yet, so this is the same as a first install.".into()
    }
}
