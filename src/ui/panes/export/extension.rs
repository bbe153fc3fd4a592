//! The form for a VS Code extension's manifest.

use std::path::{Path, PathBuf};

use egui::{Color32, FontId, Id, Rect, Role, Sense, TextureHandle, Ui, Vec2, WidgetInfo, vec2};
use egui_material_icons::icons;
use serde_json::{Value, json};

use crate::color::Rgb;
use crate::lint::Severity;
use crate::picture;
use crate::ship::shipment;
use crate::ship::vscode;
use crate::ship::vscode::complaints::Complaint;
use crate::ship::vscode::fields::{CATEGORIES, FIELDS, Field, Input, MAIN_FIELDS};
use crate::ship::vscode::manifest::Manifest;
use crate::terminal::ValueType;
use crate::ui::job::Latest;
use crate::ui::pictures::texture;
use crate::ui::theme::{self, SMALL, color32};
use crate::ui::view::View;
use crate::ui::widgets::field::TextField;
use crate::ui::widgets::form::{self, Row};
use crate::ui::widgets::value::Control;
use crate::ui::widgets::{self, icon, paint_line};

type KeyPath = &'static [&'static str];

#[derive(Default)]
pub struct ExtensionForm {
    /// What the author set here. It lies over an earlier export's manifest, or over the defaults.
    changes: Vec<(KeyPath, Option<Value>)>,
    base: Latest<(Option<PathBuf>, u64), (Manifest, Option<TextureHandle>)>,
    complaints: Latest<(Option<PathBuf>, Manifest), Vec<Complaint>>,
    shows_all: bool,
}

impl ExtensionForm {
    /// Returns the manifest unless it has errors.
    pub fn ui(&mut self, ui: &mut Ui, view: View<'_>, folder: Option<&Path>) -> Option<Manifest> {
        let (workspace, folder, ctx) =
            (view.workspace, folder.map(Path::to_owned), ui.ctx().clone());
        let (base, _) = self
            .base
            .get(ui.ctx(), (folder.clone(), workspace.revision()), || {
                let (app, files, bundle, folder) = (
                    workspace.app().to_owned(),
                    workspace.files().to_vec(),
                    workspace.bundler(),
                    folder.clone(),
                );
                move || {
                    let schemes = vscode::schemes_of(&files);
                    let manifest = folder
                        .as_deref()
                        .and_then(|folder| shipment::existing_manifest(folder).ok()?)
                        .unwrap_or_else(|| Manifest::suggested(&app, &schemes));
                    let existing = folder.and_then(|folder| {
                        picture::decode(&shipment::reader(&folder)(manifest.text(&["icon"]))?, 256)
                            .ok()
                    });
                    let pixels = existing
                        .map(|it| it.pixels)
                        .or_else(|| Some(vscode::icon(&files, &bundle().ok()?, schemes.first()?)));
                    (manifest, pixels.map(|pixels| texture(&ctx, &pixels)))
                }
            });
        let (mut manifest, icon) = base?.clone();
        self.changes
            .iter()
            .for_each(|(path, value)| manifest.set(path, value.clone()));
        let (complaints, _) =
            self.complaints
                .get(ui.ctx(), (folder.clone(), manifest.clone()), || {
                    let manifest = manifest.clone();
                    move || manifest.complaints(|name| shipment::reader(folder.as_deref()?)(name))
                });
        let complaints = complaints.cloned().unwrap_or_default();

        ui.add_space(4.0);
        header(ui, &manifest, icon.as_ref());
        ui.add_space(4.0);
        let (main, more) = FIELDS.split_at(MAIN_FIELDS);
        main.iter()
            .for_each(|field| self.row(ui, view, &manifest, field, &complaints));
        let is_open = self.shows_all
            || complaints
                .iter()
                .any(|complaint| more.iter().any(|field| field.path == complaint.path));
        self.shows_all = is_open != form::section_header(ui, "More fields", is_open, "");
        more.iter()
            .filter(|_| is_open)
            .for_each(|field| self.row(ui, view, &manifest, field, &complaints));
        complaints
            .iter()
            .all(|complaint| !complaint.is_error)
            .then_some(manifest)
    }

    fn row(
        &mut self,
        ui: &mut Ui,
        view: View<'_>,
        manifest: &Manifest,
        field: &Field,
        complaints: &[Complaint],
    ) {
        let complaint = complaints
            .iter()
            .find(|complaint| complaint.path == field.path)
            .map(|it| {
                (
                    if it.is_error {
                        Severity::Error
                    } else {
                        Severity::Warning
                    },
                    &it.message,
                )
            });
        Row {
            is_inherited: manifest.get(field.path).is_none(),
            ..Row::new(field.label, field.help)
        }
        .show(ui, |ui| {
            if let Some(value) = control(
                ui,
                view,
                manifest,
                field,
                complaint.map(|(severity, _)| severity),
            ) {
                self.changes.retain(|(path, _)| *path != field.path);
                self.changes.push((field.path, value));
                ui.ctx().request_repaint();
            }
            complaint
                .inspect(|&(severity, message)| widgets::message(ui, severity, message, |_| {}));
        });
    }
}

fn control(
    ui: &mut Ui,
    view: View<'_>,
    manifest: &Manifest,
    field: &Field,
    mark: Option<Severity>,
) -> Option<Option<Value>> {
    let (id, text, value) = (
        Id::unique(("manifest", field.path)),
        manifest.text(field.path),
        manifest.get(field.path),
    );
    let typed = |ui: &mut Ui, shown: &str| {
        TextField::new(field.label, id)
            .mark(mark)
            .hint(field.help)
            .show(ui, shown)
            .changed()
            .map(|text| Some(text.trim().to_owned()).filter(|text| !text.is_empty()))
    };
    match field.input {
        Input::Text => Some(typed(ui, text)?.map(Value::from)),
        Input::Link => Some(typed(ui, text)?.map(|url| {
            match value.and_then(Value::as_object) {
                Some(object) => object
                    .clone()
                    .into_iter()
                    .chain([("url".into(), url.into())])
                    .collect(),
                None => url.into(),
            }
        })),
        Input::Words => Some(
            typed(ui, &manifest.words(field.path).join(", "))?.map(|text| {
                text.split(',')
                    .map(str::trim)
                    .filter(|word| !word.is_empty())
                    .collect()
            }),
        ),
        Input::Questions => Some(
            typed(
                ui,
                if value == Some(&false.into()) {
                    "false"
                } else {
                    text
                },
            )?
            .map(|text| {
                if text == "false" {
                    false.into()
                } else {
                    text.into()
                }
            }),
        ),
        Input::Bool => {
            let is_on = value == Some(&true.into());
            widgets::switch(ui, field.label, is_on, value.is_none())
                .clicked()
                .then(|| (!is_on).then_some(true.into()))
        }
        Input::Color => {
            let json = crate::json::Json::read(value.map(Value::to_string).unwrap_or_default());
            Control {
                mark,
                ..Control::of(view, field.label, id, ValueType::Color, json.root())
            }
            .show(ui, view)
        }
        Input::Choice(choices) => {
            let mut chosen = text;
            widgets::chips(
                ui,
                &mut chosen,
                choices.iter().map(|&choice| (choice, choice)),
            )
            .then(|| Some(chosen.into()))
        }
        Input::Categories => {
            let mut words = manifest.words(field.path);
            let clicked = ui
                .horizontal_wrapped(|ui| {
                    CATEGORIES.map(|name| {
                        widgets::chip(ui, name, words.contains(&name))
                            .clicked()
                            .then_some(name)
                    })
                })
                .inner;
            let name = clicked.into_iter().flatten().next()?;
            if words.contains(&name) {
                words.retain(|word| *word != name)
            } else {
                words.push(name)
            }
            Some(Some(words.into()))
        }
        Input::Badges => badges(ui, id, manifest),
    }
}

fn badges(ui: &mut Ui, id: Id, manifest: &Manifest) -> Option<Option<Value>> {
    let before: Vec<_> = manifest
        .badges()
        .map(|badge| badge.map(String::from))
        .collect();
    let mut badges: Vec<_> = before.iter().cloned().map(Some).collect();
    for (index, slot) in badges.iter_mut().enumerate() {
        let mut is_removed = false;
        let fields = |ui: &mut Ui| {
            ui.vertical(|ui| {
                for (text, hint) in
                    slot.iter_mut()
                        .flatten()
                        .zip(["Image address", "Link", "Description"])
                {
                    TextField::new(
                        &format!("Badge {} {}", index + 1, hint.to_lowercase()),
                        id.with((index, hint)),
                    )
                    .hint(hint)
                    .edit(ui, text);
                }
            });
        };
        widgets::split(ui, 24.0, fields, |ui| {
            is_removed = widgets::icon_button(
                ui,
                icons::ICON_CLOSE,
                &format!("Remove badge {}", index + 1),
            )
            .clicked()
        });
        slot.take_if(|_| is_removed);
    }
    badges.extend(
        widgets::button(ui, "Add a badge")
            .clicked()
            .then(|| Some(Default::default())),
    );
    let after: Vec<[String; 3]> = badges.into_iter().flatten().collect();
    let to_json = |badge: &[String; 3]| {
        Manifest::BADGE_KEYS
            .into_iter()
            .zip(badge)
            .map(|(key, text)| (key, json!(text)))
            .collect::<Value>()
    };
    (after != before).then(|| (!after.is_empty()).then(|| after.iter().map(to_json).collect()))
}

/// The top of the extension's page in the Marketplace.
fn header(ui: &mut Ui, manifest: &Manifest, icon: Option<&TextureHandle>) {
    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), 104.0), Sense::hover());
    response.widget_info(|| {
        WidgetInfo::labeled(
            Role::Image,
            true,
            format!("Marketplace header: {}", manifest.title()),
        )
    });
    let banner = Rgb::from_hex(manifest.text(&["galleryBanner", "color"]))
        .unwrap_or(Rgb([0xEF, 0xF1, 0xF3]));
    let color = if manifest.text(&["galleryBanner", "theme"]) == "dark" {
        Color32::WHITE
    } else {
        Color32::BLACK
    };
    ui.painter().rect(
        rect,
        8,
        color32(banner),
        egui::Stroke::new(1.0, theme::Palette::of(ui).border),
        egui::StrokeKind::Inside,
    );
    icon.inspect(|texture| {
        icon::paint_fitted(
            ui,
            Rect::from_min_size(rect.min + Vec2::splat(16.0), Vec2::splat(72.0)),
            texture,
        )
    });
    let line = |top: f32| {
        Rect::from_min_size(
            rect.min + vec2(104.0, top),
            vec2(rect.width() - 120.0, 20.0),
        )
    };
    let preview = if manifest.get(&["preview"]) == Some(&true.into()) {
        "  |  Preview"
    } else {
        ""
    };
    let publisher = Some(manifest.text(&["publisher"]))
        .filter(|name| !name.is_empty())
        .unwrap_or("your publisher id");
    paint_line(ui, line(18.0), manifest.title(), theme::bold(19.0), color);
    paint_line(
        ui,
        line(44.0),
        &format!(
            "{publisher}  |  {}  |  Free{preview}",
            manifest.text(&["version"])
        ),
        FontId::proportional(SMALL),
        color,
    );
    paint_line(
        ui,
        line(66.0),
        manifest.text(&["description"]),
        FontId::proportional(13.0),
        color,
    );
}
