//! What can be done to a scheme as a whole.

use std::ops::RangeInclusive;

use egui::{Frame, Id, Slider, Ui};
use serde_json::json;

use super::SchemeForm;
use crate::color::design::{self, Adjustment};
use crate::color::formats::Format;
use crate::color::{Colors, Scheme, Slot};
use crate::document::Change;
use crate::json::Layout;
use crate::terminal::Setting;
use crate::terminal::load::List;
use crate::ui::request::{Question, Request, SchemeOutput};
use crate::ui::theme::{GAP, SNUG};
use crate::ui::view::gesture;
use crate::ui::widgets::{self, Dropdown};
use crate::words::listed;

const ADJUST_MENU_WIDTH: f32 = 330.0;
const EXPORT_MENU_WIDTH: f32 = 240.0;
const SLIDER_WIDTH: f32 = 160.0;
const SLIDER_NUMBER_WIDTH: f32 = 56.0;

const LIGHTNESS_SHIFTS: RangeInclusive<f64> = -0.3..=0.3;
const LIGHTNESS_STEP: f64 = 0.005;
const CHROMA_FACTORS: RangeInclusive<f64> = 0.0..=2.0;
const CHROMA_STEP: f64 = 0.02;
const HUE_TURNS: RangeInclusive<f64> = -180.0..=180.0;
const HUE_STEP: f64 = 1.0;

/// The words that end the names of a dark scheme and of its light twin.
const TONE_WORDS: [(&str, &str); 2] = [("Dark", "Light"), ("Night", "Day")];

/// The row of buttons below a scheme's name. It keeps the state of the "Adjust all" menu.
#[derive(Default)]
pub struct SchemeTools {
    /// There while the menu is open.
    adjusting: Option<Adjusting>,
    /// Leaves the background, the foreground, the cursor and the selection as they are.
    adjusts_table_only: bool,
}

/// Every change starts again from the colors that the menu opened with, so nothing drifts.
struct Adjusting {
    start: Colors,
    adjustment: Adjustment,
}

impl SchemeTools {
    pub(super) fn ui(&mut self, ui: &mut Ui, scheme: SchemeForm<'_>) {
        let menu = Dropdown::button("Adjust all")
            .show(ui, ADJUST_MENU_WIDTH, |ui| self.adjust_menu(ui, scheme));
        if menu.is_none() {
            self.adjusting = None;
        }

        let twin_tone = scheme.colors.tone().opposite();
        if widgets::button(ui, &format!("Make {} twin", twin_tone.key())).clicked() {
            make_twin(scheme);
        }

        let help = "Makes a new scheme from one color, or from the app's icon.";
        if widgets::button(ui, "Generate…")
            .on_hover_text(help)
            .clicked()
        {
            let brand = scheme.colors[Slot::CURSOR];
            scheme.view.send(Request::GenerateScheme(brand));
        }

        let export = Dropdown::new("Export scheme", "Export");
        export.show(ui, EXPORT_MENU_WIDTH, |ui| export_menu(ui, scheme));
    }

    fn adjust_menu(&mut self, ui: &mut Ui, scheme: SchemeForm<'_>) {
        let Adjusting { start, adjustment } = self.adjusting.get_or_insert(Adjusting {
            start: scheme.colors,
            adjustment: Adjustment::default(),
        });
        let old_adjustment = *adjustment;
        let was_table_only = self.adjusts_table_only;
        Frame::new().inner_margin(GAP).show(ui, |ui| {
            sliders(ui, adjustment);
            widgets::checkbox(ui, &mut self.adjusts_table_only, "Only the sixteen colors");
        });
        if *adjustment != old_adjustment || self.adjusts_table_only != was_table_only {
            let adjusted = Colors::from_fn(|slot| {
                let is_spared = self.adjusts_table_only && slot.ansi().is_none();
                if is_spared {
                    start[slot]
                } else {
                    adjustment.of(start[slot])
                }
            });
            scheme.write_changed(&adjusted, gesture(Id::unique("adjust all")));
        }

        widgets::menu_rule(ui);
        if widgets::menu_row(ui, "Derive the brights from the normals", "", false).clicked() {
            scheme.write_changed(&design::with_derived_brights(&scheme.colors), None);
        }
    }
}

fn sliders(ui: &mut Ui, adjustment: &mut Adjustment) {
    let spacing = ui.spacing_mut();
    spacing.slider_width = SLIDER_WIDTH;
    spacing.item_spacing.y = SNUG;
    spacing.interact_size.x = SLIDER_NUMBER_WIDTH;

    let lightness = Slider::new(&mut adjustment.lightness, LIGHTNESS_SHIFTS)
        .fixed_decimals(2)
        .step_by(LIGHTNESS_STEP);
    ui.add(lightness.text("Lightness"));
    let chroma = Slider::new(&mut adjustment.chroma, CHROMA_FACTORS)
        .fixed_decimals(2)
        .step_by(CHROMA_STEP);
    ui.add(chroma.prefix("× ").text("Chroma"));
    let hue = Slider::new(&mut adjustment.hue, HUE_TURNS)
        .fixed_decimals(0)
        .step_by(HUE_STEP);
    ui.add(hue.suffix("°").text("Hue"));
}

/// Adds a scheme of the opposite tone, and offers to use the two as a pair.
fn make_twin(scheme: SchemeForm<'_>) {
    let SchemeForm { view, item, .. } = scheme;
    let twin = Scheme {
        name: view
            .document
            .free_scheme_name(twin_name(scheme).trim_start()),
        colors: design::twin(&scheme.colors),
    };
    view.apply(Change::Add {
        file: item.id.file,
        list: List::Schemes,
        value: twin.to_json(),
    });
    offer_pair(scheme, &twin.name);
}

/// "Acme Night" gives "Acme Day". A name without such a word gets the twin's tone added.
fn twin_name(scheme: SchemeForm<'_>) -> String {
    let tone = scheme.colors.tone();
    let twin_tone = tone.opposite();
    for (dark, light) in TONE_WORDS {
        if let Some(stem) = scheme.name.strip_suffix(tone.pick(dark, light)) {
            return format!("{} {}", stem.trim_end(), twin_tone.pick(dark, light));
        }
    }
    format!("{} {}", scheme.name, twin_tone.title())
}

/// The pair is for the profiles that use the scheme, or else for the first one.
fn offer_pair(scheme: SchemeForm<'_>, twin_name: &str) {
    let SchemeForm { view, name, .. } = scheme;
    let mut profiles = view.document.users_of(name);
    if profiles.is_empty() {
        let Some(first) = view.document.items(List::Profiles).next() else {
            return;
        };
        profiles.push(first);
    }

    let tone = scheme.colors.tone();
    let titles: Vec<_> = profiles.iter().map(|&item| view.title_of(item)).collect();
    let text = format!(
        "{} then follows Terminal's theme: {name} while it is {}, and {twin_name} otherwise.",
        listed(&titles),
        tone.key(),
    );
    let dark = tone.pick(name, twin_name);
    let light = tone.pick(twin_name, name);
    let pair = json!({ "dark": dark, "light": light });
    let mut changes = Vec::new();
    for profile in profiles {
        changes.push(Change::SetValue {
            item: profile.id,
            path: vec![Setting::SCHEME],
            value: Some(pair.clone()),
        });
    }
    let question = Question::new("Use the two as a pair?", text)
        .answer("Use the pair", Request::Apply(changes.into()))
        .dismiss("Not now");
    view.send(Request::Ask(question));
}

fn export_menu(ui: &mut Ui, form: SchemeForm<'_>) {
    let view = form.view;
    let scheme = Scheme {
        name: form.name.into(),
        colors: form.colors,
    };
    for format in Format::ALL {
        if widgets::menu_row(ui, format.label(), format.ending(), false).clicked() {
            view.send(Request::ExportScheme(
                scheme.clone(),
                SchemeOutput::File(format),
            ));
        }
    }
    widgets::menu_rule(ui);
    if widgets::menu_row(ui, "Preview for a README", ".png", false).clicked() {
        view.send(Request::ExportScheme(scheme.clone(), SchemeOutput::Preview));
    }
    if widgets::menu_row(ui, "Copy as Terminal's JSON", "", false).clicked() {
        let text = Layout::default().document(&scheme.to_json());
        ui.ctx().copy_text(text);
        view.send(Request::Say("The scheme was copied.".into()));
    }
}
