//! Starts a scheme from one color, from an icon, or from a built-in one.

use std::path::PathBuf;

use egui::{Id, Ui, vec2};

use super::{Dialog, Flow, buttons};
use crate::color::generate::scheme_from;
use crate::color::{Rgb, Scheme, Tone};
use crate::lint::Severity;
use crate::terminal::{MediaKind, ValueType, catalog, inbox};
use crate::ui::pictures::Detail;
use crate::ui::request::{Purpose, Request};
use crate::ui::theme::GAP;
use crate::ui::view::{Shared, View};
use crate::ui::widgets::field::{TextField, take_delivered_path};
use crate::ui::widgets::form::Row;
use crate::ui::widgets::value::Control;
use crate::ui::widgets::{self, icon, scheme_card};
use crate::workspace::MediaSource;

const USUAL_BRAND: Rgb = Rgb([0x3B, 0x82, 0xD8]);

pub struct NewSchemeDialog {
    is_generated: bool,
    name: String,
    brand: Rgb,
    /// An image whose color is wanted, until it is decoded.
    image: Option<MediaSource>,
    failure: Option<String>,
    tones: [bool; 2],
    built_in: usize,
}

impl NewSchemeDialog {
    pub fn new(brand: Option<Rgb>) -> Self {
        let brand = brand
            .filter(|color| color.lch().chroma > 0.03)
            .unwrap_or(USUAL_BRAND);
        Self {
            is_generated: true,
            name: String::new(),
            brand,
            image: None,
            failure: None,
            tones: [true, false],
            built_in: 0,
        }
    }

    fn brand_row(&mut self, ui: &mut Ui, view: View<'_>) {
        let id = Id::unique("brand color");
        if let Some(path) = take_delivered_path(ui.ctx(), id) {
            self.take_paths(vec![path]);
        }
        if let Some(decoded) = self
            .image
            .as_ref()
            .and_then(|image| view.shared.pictures.get(ui.ctx(), image, Detail::Icon))
        {
            let color = decoded.and_then(|shown| {
                shown
                    .brand_color
                    .ok_or("the image is fully transparent".into())
            });
            (self.brand, self.failure, self.image) =
                (*color.as_ref().unwrap_or(&self.brand), color.err(), None);
        }
        Row::new(
            "Brand color",
            "The neutrals take its tint, and the hues lean toward it.",
        )
        .show(ui, |ui| {
            let json = crate::json::Json::read(format!("\"{}\"", self.brand));
            let entered =
                Control::of(view, "Brand color", id, ValueType::Color, json.root()).show(ui, view);
            self.brand = entered
                .flatten()
                .and_then(|value| Rgb::from_hex(value.as_str()?))
                .unwrap_or(self.brand);
            let stubs = view.workspace.stubs();
            let icon = stubs
                .filter_map(|stub| stub.layer.text(&catalog::ICON))
                .take(8)
                .find_map(|text| {
                    icon::picture(ui, view, text, MediaKind::Icon, Detail::Icon)
                        .ok()?
                        .brand_color
                });
            ui.horizontal(|ui| {
                if let Some(color) =
                    icon.filter(|_| widgets::button(ui, "From the app's icon").clicked())
                {
                    self.brand = color;
                }
                if widgets::button(ui, "From an image…").clicked() {
                    view.send(Request::Pick(Purpose::FileField(id)));
                }
            });
            self.failure.as_ref().inspect(|cause| {
                widgets::message(ui, Severity::Error, &crate::words::sentence(cause), |_| {})
            });
        });
    }

    fn generated(&mut self, ui: &mut Ui, view: View<'_>, name: &str) -> Vec<Scheme> {
        self.brand_row(ui, view);
        let schemes = Tone::BOTH.map(|tone| Scheme {
            name: format!("{name} {}", tone.title()),
            colors: scheme_from(self.brand, tone),
        });
        let size = vec2((ui.available_width() - GAP) / 2.0, 104.0);
        ui.horizontal(|ui| {
            schemes
                .iter()
                .zip(&mut self.tones)
                .for_each(|(scheme, is_chosen)| {
                    *is_chosen ^= scheme_card::card(ui, size, scheme, *is_chosen).clicked()
                })
        });
        widgets::weak_note(
            ui,
            "Choose one or both. Red stays red and green stays green, and all text colors reach 4.5:1.",
        );
        schemes
            .into_iter()
            .zip(self.tones)
            .filter_map(|(scheme, is_chosen)| is_chosen.then_some(scheme))
            .collect()
    }

    fn copied(&mut self, ui: &mut Ui, view: View<'_>, name: &str) -> Vec<Scheme> {
        let schemes: Vec<_> = inbox::schemes(view.workspace.version()).collect();
        scheme_card::gallery(ui, schemes.len(), 280.0, |ui, index, size| {
            if scheme_card::card(ui, size, schemes[index], index == self.built_in).clicked() {
                self.built_in = index;
            }
        });
        schemes
            .get(self.built_in)
            .map(|scheme| Scheme {
                name: name.into(),
                colors: scheme.colors,
            })
            .into_iter()
            .collect()
    }
}

impl Dialog for NewSchemeDialog {
    fn title(&self) -> String {
        "New color scheme".into()
    }

    fn width(&self) -> f32 {
        620.0
    }

    fn ui(&mut self, ui: &mut Ui, shared: &Shared, view: Option<View<'_>>) -> Flow {
        let Some(view) = view else { return Flow::Done };
        widgets::chips(
            ui,
            &mut self.is_generated,
            [
                (true, "Generate from a color"),
                (false, "Start from a built-in one"),
            ],
        );
        Row::new("Name", "").show(ui, |ui| {
            _ = TextField::new("New scheme's name", Id::unique("new scheme name"))
                .hint(view.workspace.app())
                .edit(ui, &mut self.name)
        });
        let name = Some(self.name.trim())
            .filter(|name| !name.is_empty())
            .unwrap_or(view.workspace.app())
            .to_owned();
        let mut schemes = if self.is_generated {
            self.generated(ui, view, &name)
        } else {
            self.copied(ui, view, &name)
        };
        let pressed = buttons(
            ui,
            &[
                if schemes.len() > 1 {
                    "Add both"
                } else {
                    "Add the scheme"
                },
                "Cancel",
            ],
            !schemes.is_empty(),
        );
        if pressed == Some(0) {
            // A name that was typed for one scheme is used as it is.
            if let ([only], false) = (schemes.as_mut_slice(), self.name.trim().is_empty()) {
                only.name = name;
            }
            schemes
                .iter_mut()
                .for_each(|scheme| scheme.name = view.workspace.free_scheme_name(&scheme.name));
            shared.send(Request::AddSchemes(schemes));
        }
        Flow::done_if(pressed.is_some())
    }

    fn take_paths(&mut self, paths: Vec<PathBuf>) {
        self.image = paths.into_iter().next().and_then(MediaSource::at);
        (self.is_generated, self.failure) = (
            true,
            self.image.is_none().then(|| "there is no such file".into()),
        );
    }
}
