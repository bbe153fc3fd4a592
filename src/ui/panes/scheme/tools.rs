//! What can be done to a scheme as a whole.

use std::sync::Arc;

use egui::{Id, Slider, Ui};
use serde_json::json;

use super::Subject;
use crate::color::design::{self, Adjustment};
use crate::color::formats::Format;
use crate::color::{Colors, Scheme, Slot, Tone};
use crate::ship::scheme_files;
use crate::terminal::load::List;
use crate::terminal::{Look, OutFile, Setting, file_name_from};
use crate::ui::fonts;
use crate::ui::request::{Question, Request, Selection};
use crate::ui::screen::SAMPLES;
use crate::ui::view::gesture;
use crate::ui::widgets::{self, Dropdown};
use crate::words::listed;
use crate::workspace::{Error, Gesture, Plan};

#[derive(Default)]
pub struct Tools {
    /// While the menu is open, every change starts again from the colors that it opened with, so nothing drifts.
    adjusting: Option<(Colors, Adjustment)>,
    spares_base: bool,
}

impl Tools {
    pub(super) fn ui(&mut self, ui: &mut Ui, subject: Subject<'_>) {
        if Dropdown::button("Adjust all")
            .show(ui, 330.0, |ui| self.adjust(ui, subject))
            .is_none()
        {
            self.adjusting = None;
        }
        if widgets::button(
            ui,
            &format!("Make {} twin", subject.colors.tone().opposite().key()),
        )
        .clicked()
        {
            make_twin(subject);
        }
        if widgets::button(ui, "Generate…")
            .on_hover_text("Makes a new scheme from one color, or from the app's icon.")
            .clicked()
        {
            subject
                .view
                .send(Request::GenerateScheme(subject.colors[Slot::CURSOR]));
        }
        Dropdown::new("Export scheme", "Export").show(ui, 240.0, |ui| export(ui, subject));
    }

    fn adjust(&mut self, ui: &mut Ui, subject: Subject<'_>) {
        let (start, adjustment) = self
            .adjusting
            .get_or_insert((subject.colors, Adjustment::default()));
        let before = (*adjustment, self.spares_base);
        egui::Frame::new().inner_margin(8).show(ui, |ui| {
            (
                ui.spacing_mut().slider_width,
                ui.spacing_mut().item_spacing.y,
                ui.spacing_mut().interact_size.x,
            ) = (160.0, 6.0, 56.0);
            ui.add(
                Slider::new(&mut adjustment.lightness, -0.3..=0.3)
                    .fixed_decimals(2)
                    .step_by(0.005)
                    .text("Lightness"),
            );
            ui.add(
                Slider::new(&mut adjustment.chroma, 0.0..=2.0)
                    .fixed_decimals(2)
                    .step_by(0.02)
                    .prefix("× ")
                    .text("Chroma"),
            );
            ui.add(
                Slider::new(&mut adjustment.hue, -180.0..=180.0)
                    .fixed_decimals(0)
                    .step_by(1.0)
                    .suffix("°")
                    .text("Hue"),
            );
            widgets::checkbox(ui, &mut self.spares_base, "Only the sixteen colors");
        });
        if before != (*adjustment, self.spares_base) {
            let adjusted = Colors::from_fn(|slot| {
                if self.spares_base && slot.ansi().is_none() {
                    start[slot]
                } else {
                    adjustment.of(start[slot])
                }
            });
            subject.write_all(&adjusted, gesture(Id::unique("adjust all")));
        }
        widgets::menu_rule(ui);
        if widgets::menu_row(ui, "Derive the brights from the normals", "", false).clicked() {
            subject.write_all(&design::with_derived_brights(&subject.colors), None);
        }
    }
}

fn make_twin(
    Subject {
        view,
        item,
        name,
        colors,
        ..
    }: Subject<'_>,
) {
    let (workspace, tone) = (view.workspace, colors.tone());
    let word_pairs = [["Dark", "Light"], ["Night", "Day"]];
    let renamed = word_pairs.iter().find_map(|&[dark, light]| {
        Some(format!(
            "{} {}",
            name.strip_suffix(tone.pick(dark, light))?.trim_end(),
            tone.pick(light, dark)
        ))
    });
    let twin = Scheme {
        name: workspace.free_scheme_name(
            renamed
                .unwrap_or_else(|| format!("{name} {}", tone.opposite().title()))
                .trim_start(),
        ),
        colors: design::twin(&colors),
    };
    let pair = json!({ Tone::Dark.key(): tone.pick(name, &twin.name), Tone::Light.key(): tone.pick(twin.name.as_str(), name) });
    let users = Some(workspace.users_of(name))
        .filter(|users| !users.is_empty())
        .unwrap_or_else(|| workspace.items(List::Profiles).take(1).collect());
    let titles: Vec<_> = users.iter().map(|&user| view.title_of(user)).collect();
    let text = format!(
        "{} then follows Terminal's theme: {name} while it is {}, and {} otherwise.",
        listed(&titles),
        tone.key(),
        twin.name
    );
    view.send(Request::Change(Box::new(move |workspace| {
        workspace
            .append(List::Schemes, item.file, vec![twin.to_json()], None)
            .map(Selection::Item)
    })));
    if !users.is_empty() {
        let use_pair = Request::change(move |workspace| {
            let step = Some(Gesture(workspace.revision()));
            users
                .iter()
                .for_each(|&user| workspace.set_value(user, &[Setting::SCHEME], Some(&pair), step));
        });
        view.send(Request::Ask(Question {
            dismiss: "Not now",
            ..Question::new("Use the two as a pair?", text).answer("Use the pair", use_pair)
        }));
    }
}

fn export(
    ui: &mut Ui,
    Subject {
        view, name, colors, ..
    }: Subject<'_>,
) {
    let scheme = || Scheme {
        name: name.into(),
        colors,
    };
    for format in Format::ALL {
        if widgets::menu_row(ui, format.label(), format.ending(), false).clicked() {
            let files = scheme_files(format, [&scheme()]);
            view.send(Request::Write {
                title: format!("Export for {}", format.label()),
                planner: Arc::new(move |folder| Plan::writing(folder, &files)),
            });
        }
    }
    widgets::menu_rule(ui);
    if widgets::menu_row(ui, "Preview for a README", ".png", false).clicked() {
        let (file_name, look) = (format!("{}.png", file_name_from(name)), Look::of(colors));
        let planner = move |folder: &std::path::Path| {
            let png = SAMPLES[0]
                .1
                .to_png(&look, fonts::portable_monospace())
                .map_err(|cause| Error::unusable(file_name.as_ref(), cause))?;
            Plan::writing(folder, &[OutFile::new(&file_name, png)])
        };
        view.send(Request::Write {
            title: "Export a preview".into(),
            planner: Arc::new(planner),
        });
    }
    if widgets::menu_row(ui, "Copy as Terminal's JSON", "", false).clicked() {
        ui.ctx()
            .copy_text(crate::json::Layout::default().document(&scheme().to_json()));
        view.send(Request::Say("The scheme was copied.".into()));
    }
}
