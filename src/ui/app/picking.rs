//! Paths and text that come from outside: chosen, dropped or pasted.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::{Align2, Id, LayerId, Order};
use serde_json::json;

use super::App;
use crate::color::Rgb;
use crate::json::decode;
use crate::picture;
use crate::terminal::load::List;
use crate::terminal::{Focus, MediaKind, ValueType, Version, catalog};
use crate::ui::dialogs::Dialog;
use crate::ui::dialogs::import::{ImportDialog, Origin};
use crate::ui::dialogs::new_scheme::NewSchemeDialog;
use crate::ui::dialogs::path::PathDialog;
use crate::ui::request::{MediaTarget, Next, Purpose, Question, Request, Selection};
use crate::ui::screen::Screen;
use crate::ui::theme;
use crate::ui::widgets::field::{deliver_path, drop_drafts};
use crate::workspace::disk::{self, MAX_MEDIA_BYTES, MAX_TEXT_BYTES};
use crate::workspace::{Audience, Error, Item, NewMedia, Workspace, import, scan};

/// Nobody cancels a dialog this fast: the system had none to show.
const TOO_QUICK: Duration = Duration::from_millis(350);
const CHOOSING: &str = "Waiting for your choice…";
/// A larger image may as well be meant for the background.
const LARGEST_PLAIN_ICON: u32 = 512;

/// What a dropped path turns out to be.
enum Dropped {
    Fragment,
    Schemes,
    Media { kind: MediaKind, is_large: bool },
}

impl App {
    pub(super) fn pick(&mut self, purpose: Purpose) {
        let Some(dialog) = self.file_dialog.clone() else {
            return self.open_dialog(PathDialog::new(purpose));
        };
        if self.tasks.iter().any(|task| task.label == CHOOSING) {
            return;
        }
        let (dialog, wanted) = (
            dialog
                .set_title(purpose.title())
                .set_directory(self.usual_folder()),
            purpose.clone(),
        );
        let ask = move || {
            let filtered = |name, endings: &[&str]| {
                dialog
                    .clone()
                    .add_filter(name, endings)
                    .add_filter("All files", &["*"])
                    .pick_file()
            };
            let started = Instant::now();
            let path = match wanted {
                Purpose::OpenFolder | Purpose::PreviousRelease | Purpose::FolderField(_) => {
                    dialog.pick_folder()
                }
                Purpose::OpenFile | Purpose::UserSettings => filtered("JSON", &["json"]),
                Purpose::Media(kind, _) => filtered("Supported files", kind.extensions()),
                Purpose::Program(_) | Purpose::Capture | Purpose::FileField(_) => {
                    dialog.pick_file()
                }
            };
            (path, started.elapsed() < TOO_QUICK)
        };
        self.start_for_document(CHOOSING, ask, |app, outcome| match outcome {
            (Some(path), _) => app.picked(purpose, vec![path]),
            (None, true) => app.open_dialog(PathDialog::new(purpose)),
            (None, false) => {}
        });
    }

    pub(super) fn picked(&mut self, purpose: Purpose, paths: Vec<PathBuf>) {
        let Some(path) = paths.into_iter().next() else {
            return;
        };
        let version = self
            .workspace()
            .map_or_else(Version::default, Workspace::version);
        match purpose {
            Purpose::OpenFile | Purpose::OpenFolder => self.leave(Next::Open(path)),
            Purpose::FolderField(id) | Purpose::FileField(id) => deliver_path(&self.ctx, id, path),
            Purpose::Program(item) => {
                let text = path.to_string_lossy();
                let commandline = json!(if text.contains(' ') {
                    format!("\"{text}\"")
                } else {
                    text.into()
                });
                self.shared.send(Request::change(move |workspace| {
                    workspace.set_setting(
                        item,
                        &catalog::COMMANDLINE,
                        Focus::Focused,
                        Some(commandline),
                        None,
                    )
                }));
            }
            Purpose::Media(kind, target) => self.load(
                "The file was not added",
                move || NewMedia::read(&path, kind),
                |app, media| {
                    app.change(Box::new(|workspace| use_media(workspace, media, target)));
                    drop_drafts(&app.ctx);
                },
            ),
            Purpose::UserSettings => {
                let (places, installation) = (
                    self.shared.this_pc.places.clone(),
                    self.shared
                        .this_pc
                        .installations
                        .iter()
                        .find(|it| it.settings == path)
                        .cloned(),
                );
                let read = move || {
                    installation.map_or_else(
                        || Audience::from_settings(&path, version),
                        |it| Audience::on_this_pc(&it, &places, version),
                    )
                };
                self.load("The settings were not opened", read, |app, audience| {
                    app.with_editor(|editor| editor.workspace.set_audience(audience))
                });
            }
            Purpose::PreviousRelease => {
                // Outside a root, a folder's name says nothing about the app's.
                let app = self.workspace().map(|workspace| workspace.app().to_owned());
                let read = move || {
                    let found = scan::scan(&path, None, version)?;
                    Ok((
                        path.clone(),
                        if found.is_named_by_place {
                            found
                        } else {
                            scan::scan(&path, app.as_deref(), version)?
                        }
                        .files,
                    ))
                };
                self.load("The release was not opened", read, |app, previous| {
                    app.with_editor(|editor| editor.workspace.set_previous(Some(previous)))
                });
            }
            Purpose::Capture => {
                let read = move || {
                    Ok(Arc::new(Screen::of_capture(
                        &decode(&disk::read(&path, MAX_TEXT_BYTES)?).text,
                    )))
                };
                self.load("The output was not loaded", read, |app, screen| {
                    app.with_editor(|editor| editor.panes.preview.show_capture(screen))
                });
            }
        }
    }

    fn load<T: Send + 'static>(
        &mut self,
        failure: &'static str,
        read: impl FnOnce() -> Result<T, Error> + Send + 'static,
        sequel: impl FnOnce(&mut Self, T) + Send + 'static,
    ) {
        self.start_for_document("Reading…", read, move |app, result| match result {
            Ok(value) => sequel(app, value),
            Err(error) => app.shared.send(Request::failure(failure, error)),
        });
    }

    /// Outside a text field, a pasted color goes to the chosen swatch, and a pasted scheme is imported.
    pub(super) fn take_paste(&mut self) {
        let pasted = self.ctx.input(|input| {
            input.events.iter().find_map(|event| {
                if let egui::Event::Paste(text) = event {
                    Some(text.clone())
                } else {
                    None
                }
            })
        });
        let is_typing = self.ctx.text_edit_focused()
            || self
                .editor
                .as_ref()
                .is_some_and(|editor| editor.has_code_focus(&self.ctx));
        let Some(text) = pasted.filter(|_| !is_typing) else {
            return;
        };
        self.ctx.input_mut(|input| {
            input
                .events
                .retain(|event| !matches!(event, egui::Event::Paste(_)))
        });
        match (
            self.editor
                .as_ref()
                .map(|editor| (editor.selection(), editor.panes.scheme.slot)),
            Rgb::parse(&text),
        ) {
            (
                Some((
                    Selection::Item(
                        item @ Item {
                            list: List::Schemes,
                            ..
                        },
                    ),
                    slot,
                )),
                Some(color),
            ) => {
                self.shared.send(Request::change(move |workspace| {
                    workspace.set_colors(item, &[(slot, color)], None)
                }));
            }
            (editor, _) if text.contains(['\n', '{']) => {
                if editor.is_none() {
                    self.go_to(Next::Import(Vec::new()));
                    self.dialogs.clear();
                }
                self.open_dialog(ImportDialog::new(Some(Origin::Text(text))));
            }
            _ => {}
        }
    }

    pub(super) fn take_drop(&mut self, paths: Vec<PathBuf>) {
        if let Some(dialog) = self.dialogs.last_mut() {
            return dialog.take_paths(paths);
        }
        let selection = self.editor.as_ref().map(|editor| editor.selection());
        if selection == Some(Selection::Merge)
            && paths
                .iter()
                .all(|path| disk::name_of(path).contains("settings"))
        {
            return self.picked(Purpose::UserSettings, paths);
        }
        let (first, has_document) = (paths[0].clone(), selection.is_some());
        self.start_for_document(
            "Reading…",
            move || classify(&first, has_document),
            |app, dropped| match dropped {
                Dropped::Fragment => app.picked(Purpose::OpenFile, paths),
                Dropped::Schemes if app.editor.is_some() => {
                    app.open_dialog(ImportDialog::new(Some(Origin::Paths(paths))))
                }
                Dropped::Schemes => app.go_to(Next::Import(paths)),
                Dropped::Media { kind, is_large } => app.take_media(kind, is_large, paths),
            },
        );
    }

    fn take_media(&mut self, kind: MediaKind, is_large: bool, paths: Vec<PathBuf>) {
        if self.editor.is_none() {
            self.go_to(Next::NewWithProfile);
        }
        let Some(editor) = &self.editor else { return };
        let request = |kind, target| Request::Picked(Purpose::Media(kind, target), paths.clone());
        let setting = |item, setting| MediaTarget::Setting(item, setting, Focus::Focused);
        let request = match (kind, editor.selection(), editor.current_profile()) {
            (
                MediaKind::Image,
                Selection::Item(
                    item @ Item {
                        list: List::Actions,
                        ..
                    },
                ),
                _,
            ) => request(MediaKind::Icon, MediaTarget::ActionIcon(item)),
            (
                MediaKind::Image,
                Selection::Item(Item {
                    list: List::Schemes,
                    ..
                }),
                _,
            )
            | (MediaKind::Image, _, None) => {
                let mut dialog = NewSchemeDialog::new(None);
                dialog.take_paths(paths);
                return self.open_dialog(dialog);
            }
            (_, _, None) => Request::failure(
                "The file was not added",
                "it belongs to a profile, so add one first",
            ),
            (MediaKind::Sound, _, Some(item)) => request(kind, setting(item, &catalog::BELL_SOUND)),
            (MediaKind::Shader, _, Some(item)) => request(kind, setting(item, &catalog::SHADER)),
            (_, _, Some(item)) if is_large => {
                let question = Question::new(
                    format!(
                        "How should {} use this image?",
                        editor.view(&self.shared).title_of(item)
                    ),
                    disk::name_of(&paths[0]),
                );
                Request::Ask(
                    question
                        .answer(
                            "As its background",
                            request(kind, setting(item, &catalog::IMAGE)),
                        )
                        .answer(
                            "As its icon",
                            request(MediaKind::Icon, setting(item, &catalog::ICON)),
                        ),
                )
            }
            (_, _, Some(item)) => request(MediaKind::Icon, setting(item, &catalog::ICON)),
        };
        self.shared.send(request);
    }

    pub(super) fn hint_at_drop(&self) {
        if self.dialogs.is_empty() && self.ctx.input(|input| !input.raw.hovered_files.is_empty()) {
            let (painter, screen) = (
                self.ctx
                    .layer_painter(LayerId::new(Order::Foreground, Id::unique("drop hint"))),
                self.ctx.content_rect(),
            );
            painter.rect_filled(screen, 0, egui::Color32::from_black_alpha(190));
            painter.text(
                screen.center(),
                Align2::CENTER_CENTER,
                "Drop a fragment, an app folder, an icon or color schemes",
                theme::bold(20.0),
                egui::Color32::WHITE,
            );
        }
    }
}

fn classify(path: &Path, has_document: bool) -> Dropped {
    if let Some(kind) = MediaKind::of_file(&disk::name_of(path)).filter(|_| path.is_file()) {
        let bytes = disk::read(path, MAX_MEDIA_BYTES).unwrap_or_default();
        let is_large = kind == MediaKind::Image
            && picture::decode(&bytes, 16)
                .is_ok_and(|it| it.size.into_iter().any(|side| side > LARGEST_PLAIN_ICON));
        return Dropped::Media { kind, is_large };
    }
    let files = scan::scan(path, None, Version::default())
        .map(|found| found.files)
        .unwrap_or_default();
    // On the start page a bare scheme is a fragment that does nothing, and opening it tells why.
    let is_bare_scheme = || {
        !has_document
            && path.is_file()
            && files.iter().any(|file| {
                file.fragment
                    .json
                    .root()
                    .is_some_and(|root| root.get("brightBlack").is_some())
            })
    };
    let is_fragment = files
        .iter()
        .any(|file| !file.fragment.is_empty() && (file.misplacement.is_none() || path.is_file()))
        || is_bare_scheme();
    if !is_fragment
        && import::files_at(path)
            .iter()
            .take(20)
            .any(|file| import::from_file(file).is_ok())
    {
        Dropped::Schemes
    } else {
        Dropped::Fragment
    }
}

fn use_media(workspace: &mut Workspace, media: NewMedia, target: MediaTarget) -> Option<Selection> {
    match target {
        MediaTarget::Missing(path) => workspace.supply_media(path, media.bytes),
        MediaTarget::ActionIcon(item) => {
            let path = json!(workspace.add_media(media).as_str());
            workspace.set_value(item, &["icon"], Some(&path), None);
        }
        MediaTarget::Setting(item, setting, focus) => {
            let path = workspace.add_media(media).to_string();
            let stub = workspace
                .files()
                .get(item.file)?
                .fragment
                .stubs
                .get(item.index)?;
            let earlier = stub
                .layer
                .value_in(setting, focus)
                .filter(|_| setting.value_type == ValueType::Sounds)
                .map(|sounds| sounds.items().to_vec());
            workspace.set_setting(
                item,
                setting,
                focus,
                Some(earlier.map_or(json!(path), |earlier| {
                    json!([earlier, vec![path.clone()]].concat())
                })),
                None,
            );
        }
    }
    None
}
