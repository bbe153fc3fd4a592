//! The files beside the fragment: what they are, who uses them, and what each version of Terminal does.

use egui::{Id, Sense, Stroke, Ui, Vec2, vec2};
use egui_material_icons::icons;

use crate::lint::Severity;
use crate::terminal::load::List;
use crate::terminal::{Focus, LocalPath, MediaKind, MediaPath, ValueType, Version, catalog};
use crate::ui::job::Latest;
use crate::ui::pictures::Detail;
use crate::ui::request::{Chosen, MediaTarget, Purpose, Question, Request};
use crate::ui::theme::Palette;
use crate::ui::view::View;
use crate::ui::widgets::field::TextField;
use crate::ui::widgets::{self, Dropdown, icon};
use crate::words::{counted, file_size, sentence};
use crate::workspace::{Gesture, Item, MediaEntry, MediaSource, Workspace};

/// Enough for any fragment. A loose file's folder can hold a whole site's images.
const MOST_LISTED: usize = 200;
const MOST_USERS: usize = 6;

#[derive(Default)]
pub struct MediaPane {
    in_folder: Latest<(u64, u64), Vec<LocalPath>>,
    /// The entries, for this revision and this many files in the folder.
    entries: Option<((u64, usize), Vec<MediaEntry>)>,
    /// The file that is being given a web address, and that address so far.
    portable: Option<(String, String)>,
}

impl MediaPane {
    /// `profile` is the one that added files are for.
    pub fn ui(&mut self, ui: &mut Ui, view: View<'_>, profile: Option<Item>) {
        let (workspace, folder) = (
            view.workspace,
            view.workspace
                .home()
                .folder()
                .map(std::path::Path::to_owned),
        );
        let (in_folder, _) = self.in_folder.get(
            ui.ctx(),
            (workspace.revision(), workspace.folder_epoch),
            || {
                move || {
                    folder
                        .as_deref()
                        .map(Workspace::list_media)
                        .unwrap_or_default()
                }
            },
        );
        let (in_folder, profile) = (
            in_folder.map_or(&[][..], Vec::as_slice),
            profile.or_else(|| workspace.items(List::Profiles).next()),
        );
        let key = (workspace.revision(), in_folder.len());
        let (key, entries) = self
            .entries
            .take()
            .filter(|(built, _)| *built == key)
            .unwrap_or_else(|| (key, workspace.media_entries(in_folder)));

        widgets::split(
            ui,
            Dropdown::natural_width(ui, "Add a file"),
            |ui| widgets::heading(ui, "Media"),
            |ui| {
                ui.add_enabled_ui(profile.is_some(), |ui| {
                    Dropdown::button("Add a file").show(ui, 280.0, |ui| {
                        profile.map(|profile| add_menu(ui, view, profile))
                    })
                });
            },
        );
        widgets::weak(
            ui,
            "Files are copied beside the JSON when you save, and are installed with it.",
        );
        widgets::rule(ui);
        if entries.is_empty() {
            widgets::weak(
                ui,
                if profile.is_some() {
                    "There are no files yet. Add one, or drop one on the window."
                } else {
                    "There are no files. They belong to a profile, so add one first."
                },
            );
        }
        for entry in entries.iter().take(MOST_LISTED) {
            ui.push_id(&entry.name, |ui| self.entry(ui, view, entry));
        }
        if entries.len() > MOST_LISTED {
            widgets::weak(ui, format!("And {} more.", entries.len() - MOST_LISTED));
        }
        self.entries = Some((key, entries));
    }

    fn entry(&mut self, ui: &mut Ui, view: View<'_>, entry: &MediaEntry) {
        let (palette, is_missing) = (
            Palette::of(ui),
            entry.local.is_some() && entry.source.is_none(),
        );
        widgets::card(ui)
            .stroke(Stroke::new(
                1.0,
                if is_missing {
                    palette.warning
                } else {
                    palette.line
                },
            ))
            .show(ui, |ui| {
                ui.horizontal_top(|ui| {
                    let (thumbnail, _) = ui.allocate_exact_size(Vec2::splat(56.0), Sense::hover());
                    ui.painter().rect_filled(thumbnail, 6, palette.button);
                    let is_picture = matches!(entry.kind, MediaKind::Icon | MediaKind::Image);
                    let source = entry
                        .source
                        .as_ref()
                        .filter(|_| is_picture && ui.is_rect_visible(thumbnail));
                    let picture = source.and_then(|source| {
                        view.shared.pictures.get(ui.ctx(), source, Detail::Icon)
                    });
                    match (&picture, entry.kind) {
                        (Some(Ok(shown)), _) => {
                            icon::paint_fitted(ui, thumbnail.shrink(4.0), &shown.texture)
                        }
                        (_, MediaKind::Sound) => widgets::paint_icon(
                            ui,
                            thumbnail.center(),
                            icons::ICON_MUSIC_NOTE,
                            26.0,
                            palette.weak,
                        ),
                        (_, MediaKind::Shader) => widgets::paint_icon(
                            ui,
                            thumbnail.center(),
                            icons::ICON_CODE,
                            26.0,
                            palette.weak,
                        ),
                        _ => widgets::paint_icon(
                            ui,
                            thumbnail.center(),
                            if is_missing || picture.is_some() {
                                icons::ICON_BROKEN_IMAGE
                            } else {
                                icons::ICON_IMAGE
                            },
                            26.0,
                            palette.weak,
                        ),
                    }
                    ui.add_space(4.0);
                    ui.vertical(|ui| {
                        ui.spacing_mut().item_spacing.y = 3.0;
                        let size = picture
                            .as_ref()
                            .and_then(|it| it.as_ref().ok())
                            .map(|shown| format!("{} × {}, ", shown.size[0], shown.size[1]))
                            .unwrap_or_default();
                        title(
                            ui,
                            view,
                            entry,
                            &entry
                                .source
                                .as_ref()
                                .map(|source| size + &file_size(source.size()))
                                .unwrap_or_default(),
                        );
                        if let Some(Err(cause)) = &picture {
                            widgets::message(ui, Severity::Error, &sentence(cause), |_| {});
                        }
                        uses(ui, view, entry);
                        self.offers(ui, view, entry);
                    });
                });
            });
    }

    fn offers(&mut self, ui: &mut Ui, view: View<'_>, entry: &MediaEntry) {
        let Some(local) = entry.local.as_ref().filter(|local| local.is_inside()) else {
            return;
        };
        if entry.source.is_none() && widgets::small_link(ui, "Supply the file…").clicked() {
            view.send(Request::Pick(Purpose::Media(
                entry.kind,
                MediaTarget::Missing(local.clone()),
            )));
        }
        let is_relative = entry.source.is_some()
            && local.parts().count() == 1
            && entry
                .uses
                .iter()
                .any(|(.., path)| matches!(path, MediaPath::Relative(_)));
        let Some((_, address)) = self
            .portable
            .as_mut()
            .filter(|(name, _)| *name == entry.name && is_relative)
        else {
            if is_relative && widgets::small_link(ui, "Make it work before 1.24 too…").clicked() {
                self.portable = Some((entry.name.clone(), "https://".into()));
            }
            return;
        };
        widgets::weak_note(
            ui,
            format!(
                "Publish {local} on the web, and give the folder's address. Older versions download it, and newer ones use your copy."
            ),
        );
        let url = local.published_at(address);
        let field = |ui: &mut Ui| {
            _ = TextField::new("Web address", Id::unique("portable address"))
                .code(true)
                .edit(ui, address)
        };
        widgets::split(ui, widgets::button_width(ui, "Use it"), field, |ui| {
            if widgets::primary_button(ui, "Use it", url.is_some()).clicked()
                && let Some(url) = url
            {
                let uses = entry.uses.clone();
                view.change(move |workspace| {
                    let step = Some(Gesture(workspace.revision()));
                    uses.iter().for_each(|&(file, node, _)| {
                        workspace.edit(
                            file,
                            &[workspace
                                .fragment(file)
                                .json
                                .node(node)
                                .replace(&url.as_str().into())],
                            step,
                        )
                    });
                });
            }
        });
    }
}

fn add_menu(ui: &mut Ui, view: View<'_>, profile: Item) {
    for (setting, label) in [
        (&catalog::ICON, "Icon…"),
        (&catalog::IMAGE, "Background image…"),
        (&catalog::BELL_SOUND, "Bell sound…"),
        (&catalog::SHADER, "Pixel shader…"),
    ] {
        if widgets::menu_row(ui, label, &format!("for {}", view.title_of(profile)), false).clicked()
        {
            let kind = if let ValueType::Media(kind) = setting.value_type {
                kind
            } else {
                MediaKind::Sound
            };
            view.send(Request::Pick(Purpose::Media(
                kind,
                MediaTarget::Setting(profile, setting, Focus::Focused),
            )));
        }
    }
}

fn title(ui: &mut Ui, view: View<'_>, entry: &MediaEntry, facts: &str) {
    let state = match (&entry.source, &entry.local) {
        (None, Some(_)) => "missing",
        (None, None) => "on the user's PC",
        (Some(_), _) if entry.uses.is_empty() => "unused",
        (Some(MediaSource::Pending(_)), _) => "not saved yet",
        (Some(_), _) => "",
    };
    let name = |ui: &mut Ui| {
        let room = (ui.available_width()
            - widgets::text_width(ui, facts, 12.0)
            - widgets::text_width(ui, state, 11.0)
            - 34.0)
            .max(60.0);
        ui.allocate_ui(vec2(room, 20.0), |ui| {
            ui.add(
                egui::Label::new(
                    egui::RichText::new(&entry.name).font(crate::ui::theme::bold(13.5)),
                )
                .truncate(),
            )
        });
        ui.add(
            egui::Label::new(
                egui::RichText::new(facts)
                    .small()
                    .color(Palette::of(ui).weak),
            )
            .truncate(),
        );
        if !state.is_empty() {
            widgets::badge(ui, state);
        }
    };
    widgets::split(ui, 24.0, name, |ui| {
        if widgets::icon_button(ui, icons::ICON_DELETE, &format!("Remove {}", entry.name)).clicked()
        {
            let is_deleted = matches!(entry.source, Some(MediaSource::Disk { .. }))
                && entry.local.as_ref().is_some_and(LocalPath::is_inside);
            let effects = [
                (!entry.uses.is_empty()).then(|| {
                    format!(
                        "It is cleared from {}.",
                        counted(entry.uses.len(), "setting")
                    )
                }),
                is_deleted.then(|| "The file is deleted when you save.".to_owned()),
            ];
            let (name, local) = (entry.name.clone(), entry.local.clone());
            let remove = Request::change(move |workspace| {
                let entries = workspace.media_entries(local.as_slice());
                entries
                    .iter()
                    .filter(|entry| entry.name == name)
                    .for_each(|entry| workspace.remove_media(entry));
            });
            view.send(Request::Ask(
                Question::new(
                    format!("Remove {}?", entry.name),
                    effects.into_iter().flatten().collect::<Vec<_>>().join(" "),
                )
                .answer("Remove", remove),
            ));
        }
    });
}

fn uses(ui: &mut Ui, view: View<'_>, entry: &MediaEntry) {
    let Some((.., path)) = entry.uses.first() else {
        widgets::weak_note(ui, "Nothing names it, so it is not installed.");
        return;
    };
    widgets::paragraph(ui, |ui| {
        widgets::weak_note(ui, "Used by");
        for &(file, node, _) in entry.uses.iter().take(MOST_USERS) {
            let node = view.workspace.fragment(file).json.node(node);
            let key = node
                .ancestors()
                .map(|node| node.key())
                .find(|key| !key.is_empty())
                .unwrap_or_default();
            let owner = view
                .workspace
                .item_at(file, node.span().start())
                .map(|item| view.title_of(item))
                .unwrap_or_default();
            if widgets::small_link(ui, &format!("{owner} ({key})")).clicked() {
                view.point(file, node.whole(), Chosen::Elsewhere);
            }
        }
        if entry.uses.len() > MOST_USERS {
            widgets::weak_note(ui, format!("and {} more", entry.uses.len() - MOST_USERS));
        }
    });
    let from = if entry.local.is_some() && entry.source.is_none() {
        "not found in the fragment's folder"
    } else {
        path.treatment(MediaPath::LOCAL_SINCE)
    };
    widgets::weak_note(
        ui,
        format!(
            "Before 1.24: {}. From 1.24: {from}.",
            path.treatment(Version::V1_23)
        ),
    );
}
