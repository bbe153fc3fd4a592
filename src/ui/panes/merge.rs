//! The fragment over one user's settings.

use egui::text::LayoutJob;
use egui::{FontId, Rect, Role, Sense, Stroke, TextFormat, Ui, WidgetInfo, vec2};

use crate::lint::Severity;
use crate::terminal::impact::Effect;
use crate::terminal::load::List;
use crate::terminal::{Focus, Guid, Origin, Placed, Profile, Setting, Status, catalog, inbox};
use crate::ui::request::{Purpose, Request};
use crate::ui::theme::{self, BODY, GAP, Palette, SMALL};
use crate::ui::view::View;
use crate::ui::widgets::{self, Dropdown, form, paint_line};
use crate::words::{path_tail, sentence};
use crate::workspace::{Audience, Moment, Preview, Sample, disk};

const TABLE_ROW: f32 = 30.0;
const MOST_LINES: usize = 40;

#[derive(Default)]
pub struct MergePane {
    pub moment: Moment,
    pub guid: Option<Guid>,
}

impl MergePane {
    /// The chosen profile, or else the fragment's first, or else the user's default.
    pub fn profile<'a>(&self, view: View<'a>) -> Option<&'a Profile> {
        let merged = &view.workspace.preview(self.moment).merged;
        let own = view
            .workspace
            .items(List::Profiles)
            .filter_map(|item| view.workspace.fragment(item.file).stubs[item.index].target());
        self.guid
            .into_iter()
            .chain(own)
            .chain(merged.default_profile)
            .find_map(|guid| merged.profile(guid))
    }

    pub fn ui(&mut self, ui: &mut Ui, view: View<'_>) {
        let audience = view.workspace.audience();
        let width = Dropdown::natural_width(ui, &audience.label).min(260.0);
        widgets::split(
            ui,
            width,
            |ui| widgets::heading(ui, "Merge preview"),
            |ui| {
                Dropdown::new("User settings", &audience.label)
                    .show(ui, 280.0, |ui| audiences(ui, view));
            },
        );
        if let Some(error) = audience.syntax_error() {
            widgets::message(
                ui,
                Severity::Error,
                &format!(
                    "Terminal would refuse these settings, {error}. What can be read is shown."
                ),
                |_| {},
            );
        }
        audience
            .notes()
            .iter()
            .for_each(|note| widgets::message(ui, Severity::Warning, &sentence(note), |_| {}));
        ui.add_space(2.0);
        widgets::chips(
            ui,
            &mut self.moment,
            [
                (Moment::Installed, "Installed"),
                (Moment::Upgraded, "Upgraded"),
                (Moment::Uninstalled, "After uninstall"),
            ],
        );
        if self.moment == Moment::Upgraded {
            upgrade(ui, view);
        }
        widgets::rule(ui);
        self.summary(ui, view);
        if let Some(profile) = self.profile(view) {
            widgets::rule(ui);
            table(ui, view.workspace.preview(self.moment), profile);
        }
    }

    fn summary(&self, ui: &mut Ui, view: View<'_>) {
        let (palette, lines) = (Palette::of(ui), &view.workspace.impact(self.moment).lines);
        widgets::subheading(ui, "What changes for this user");
        if lines.is_empty() {
            widgets::weak(ui, "Nothing.");
        }
        for (effect, text) in lines.iter().take(MOST_LINES) {
            let (sign, color) = match effect {
                Effect::Added => ("+", palette.good),
                Effect::Changed => ("~", palette.warning),
                Effect::Removed => ("−", palette.error),
                Effect::Unseen => ("×", palette.error),
            };
            ui.horizontal_top(|ui| {
                let (rect, _) = ui.allocate_exact_size(vec2(9.0, 17.0), Sense::hover());
                paint_line(
                    ui,
                    rect.with_max_x(rect.right() + GAP),
                    sign,
                    theme::bold(BODY),
                    color,
                );
                ui.add(egui::Label::new(text).wrap());
            });
        }
        if lines.len() > MOST_LINES {
            widgets::weak(ui, format!("And {} more.", lines.len() - MOST_LINES));
        }
    }
}

fn audiences(ui: &mut Ui, view: View<'_>) {
    let current = &view.workspace.audience().label;
    for sample in Sample::ALL {
        if widgets::menu_row(ui, sample.label(), "", sample.label() == current).clicked() {
            view.change(move |workspace| {
                let scheme = workspace
                    .schemes()
                    .next()
                    .map_or(crate::color::built_in::FALLBACK, |scheme| &scheme.name);
                workspace.set_audience(Audience::sample(sample, scheme, workspace.version()));
            });
        }
    }
    widgets::menu_rule(ui);
    for installation in &view.shared.this_pc.installations {
        let label = format!("This PC: {}", installation.name);
        if widgets::menu_row(ui, &label, "", label == *current).clicked() {
            view.send(Request::Picked(
                Purpose::UserSettings,
                vec![installation.settings.clone()],
            ));
        }
    }
    if widgets::menu_row(ui, "A settings.json…", "", false).clicked() {
        view.send(Request::Pick(Purpose::UserSettings));
    }
}

fn upgrade(ui: &mut Ui, view: View<'_>) {
    let workspace = view.workspace;
    widgets::paragraph(ui, |ui| {
        widgets::weak_note(
            ui,
            match workspace.previous_path() {
                Some(path) => format!("From the release in {}.", path_tail(path, 50)),
                None if workspace.home().path().is_some() => "From the saved version.".into(),
                None => {
                    "There is no saved version yet, so this is the same as a first install.".into()
                }
            },
        );
        if widgets::small_link(ui, "Choose an earlier release…").clicked() {
            view.send(Request::Pick(Purpose::PreviousRelease));
        }
        if workspace.previous_path().is_some()
            && widgets::small_link(ui, "Use the saved version").clicked()
        {
            view.change(|workspace| workspace.set_previous(None));
        }
    });
    workspace
        .upgrade_problems()
        .chunks(1)
        .take(MOST_LINES)
        .for_each(|problem| form::problems(ui, view, problem));
}

fn layer_title(preview: &Preview, placed: &Placed) -> String {
    match placed.origin {
        Origin::User => "User".into(),
        Origin::UserDefaults => "User defaults".into(),
        Origin::BuiltIn => "Built in".into(),
        Origin::Generated => "Generated".into(),
        Origin::Update(item) if preview.own.contains(&item.file) => "This update".into(),
        Origin::Fragment(item) if preview.own.contains(&item.file) => "This fragment".into(),
        Origin::Update(item) | Origin::Fragment(item) => placed.source.as_deref().map_or_else(
            || disk::name_of(&preview.files[item.file].path),
            String::from,
        ),
    }
}

/// Every layer's value for each setting, the winner lit and the losers struck out.
fn table(ui: &mut Ui, preview: &Preview, profile: &Profile) {
    widgets::subheading(
        ui,
        &format!("{}: where each value comes from", profile.name()),
    );
    if profile.status != Status::Visible {
        widgets::weak_note(
            ui,
            format!(
                "It is {}, so the menu leaves it out.",
                profile.status.keyword()
            ),
        );
    }
    // Where room is short, layers that set nothing give way, and so does the result, which the lit cell repeats.
    let is_wide = ui.available_width() > 560.0;
    let layers: Vec<_> = profile
        .layers
        .iter()
        .filter(|placed| is_wide || !placed.layer.fields.is_empty())
        .collect();
    let titles = ["Setting".into()]
        .into_iter()
        .chain(is_wide.then(|| "Result".into()))
        .chain(layers.iter().map(|placed| layer_title(preview, placed)))
        .chain(["Default".into()]);
    ui.spacing_mut().item_spacing.y = 0.0;
    table_row(
        ui,
        &titles.map(|title| (title, Cell::Title)).collect::<Vec<_>>(),
    );
    let settings = catalog::ALL
        .iter()
        .copied()
        .filter(|&setting| setting != &catalog::GUID && setting != &catalog::UPDATES);
    for (setting, focus) in [Focus::Focused, Focus::Unfocused]
        .into_iter()
        .flat_map(|focus| settings.clone().map(move |setting| (setting, focus)))
    {
        let values = |setting| {
            layers
                .iter()
                .map(move |placed| placed.layer.value_in(setting, focus))
        };
        let is_one_scheme = values(&catalog::DARK_SCHEME).eq(values(&catalog::LIGHT_SCHEME));
        if values(setting).all(|value| value.is_none())
            || is_one_scheme && setting == &catalog::LIGHT_SCHEME
        {
            continue;
        }
        let (winner, key) = (
            profile.winner(setting, focus).map(|(_, placed)| placed),
            focus.key_of(setting),
        );
        let text = |value: Option<&crate::terminal::Value>| {
            value
                .map(|value| value.to_string().replace('\u{E756}', "Terminal's"))
                .unwrap_or_default()
        };
        let mut cells = vec![(
            if is_one_scheme {
                key.replace(".dark", "")
            } else {
                key
            }
            .replace(Setting::UNFOCUSED, "unfocused"),
            Cell::Key,
        )];
        cells.extend(is_wide.then(|| (text(profile.value(setting, focus)), Cell::Result)));
        cells.extend(layers.iter().zip(values(setting)).map(|(&placed, value)| {
            (
                text(value),
                if winner.is_some_and(|it| std::ptr::eq(it, placed)) {
                    Cell::Winner
                } else {
                    Cell::Loser
                },
            )
        }));
        cells.push((
            text(inbox::default_of(setting, profile.version)),
            Cell::Loser,
        ));
        table_row(ui, &cells);
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Cell {
    Title,
    Key,
    Result,
    Winner,
    Loser,
}

fn table_row(ui: &mut Ui, cells: &[(String, Cell)]) {
    let (palette, (rect, row)) = (
        Palette::of(ui),
        ui.allocate_exact_size(vec2(ui.available_width(), TABLE_ROW), Sense::hover()),
    );
    let won = cells.iter().find(|(_, cell)| *cell == Cell::Winner);
    row.widget_info(|| {
        WidgetInfo::labeled(
            Role::Row,
            true,
            won.map_or(cells[0].0.clone(), |(value, _)| {
                format!("{}: {value}", cells[0].0)
            }),
        )
    });
    let unit = rect.width() / (cells.len() as f32 + 0.35);
    for (index, (text, cell)) in cells
        .iter()
        .enumerate()
        .filter(|_| ui.is_rect_visible(rect))
    {
        let left = if index == 0 {
            0.0
        } else {
            (index as f32 + 0.35) * unit
        };
        let area = Rect::from_x_y_ranges(
            rect.left() + left..=rect.left() + (index as f32 + 1.35) * unit,
            rect.y_range(),
        );
        let format = match cell {
            Cell::Title => TextFormat::simple(FontId::proportional(SMALL), palette.weak),
            Cell::Key => TextFormat::simple(FontId::monospace(11.5), palette.text),
            Cell::Result => TextFormat::simple(theme::bold(12.5), palette.text),
            Cell::Winner => TextFormat::simple(FontId::proportional(12.5), palette.text),
            Cell::Loser => TextFormat {
                strikethrough: Stroke::new(1.0, palette.weak),
                ..TextFormat::simple(FontId::proportional(12.5), palette.weak)
            },
        };
        if *cell == Cell::Winner {
            ui.painter().rect_filled(area, 0, palette.winner);
        }
        let mut job = LayoutJob::single_section(text.chars().take(200).collect(), format);
        job.wrap = egui::text::TextWrapping::truncate_at_width(area.width() - 10.0);
        let galley = ui.painter().layout_job(job);
        if galley.elided {
            ui.interact(area, row.id.with(index), Sense::hover())
                .on_hover_text(galley.text());
        }
        ui.painter().galley(
            area.left_center() + vec2(6.0, -galley.size().y / 2.0),
            galley,
            palette.text,
        );
    }
    ui.painter().hline(
        rect.x_range(),
        rect.bottom(),
        Stroke::new(1.0, palette.line),
    );
}
