//! Files that are dropped on the window, and text that is pasted outside any field.

use std::path::{Path, PathBuf};

use egui::{Align2, Color32, Event, Id, LayerId, Order};

use super::App;
use super::tasks::Activity;
use crate::color::Rgb;
use crate::document::{Change, Item};
use crate::picture;
use crate::storage::disk::{self, MAX_MEDIA_BYTES};
use crate::storage::{import, scan};
use crate::terminal::load::List;
use crate::terminal::{Focus, FragmentFile, MediaKind, Setting, Version, catalog};
use crate::ui::dialogs::Dialog;
use crate::ui::dialogs::import::{ImportDialog, ImportSource};
use crate::ui::dialogs::new_scheme::NewSchemeDialog;
use crate::ui::editor::Editor;
use crate::ui::request::{MediaTarget, Next, Purpose, Question, Request, Selection};
use crate::ui::theme;

/// A larger image may as well be meant for the background.
const LARGEST_PLAIN_ICON: u32 = 512;
/// Only an image's size is wanted, so it is scaled down to almost nothing.
const PROBE_SIDE: u32 = 16;
/// If none of a folder's first files is a scheme, it is no folder of schemes.
const MOST_PROBED: usize = 20;
/// Dims the window in both themes while files hover over it.
const VEIL: Color32 = Color32::from_black_alpha(190);

/// What a dropped path turns out to be.
enum DroppedThing {
    Fragment,
    Schemes,
    Program,
    Media { kind: MediaKind, is_large: bool },
}

impl App {
    /// A pasted color goes to the chosen swatch, and a pasted scheme is imported.
    pub(super) fn take_paste(&mut self) {
        if self.ctx.text_edit_focused() || Editor::has_code_focus(&self.ctx) {
            return;
        }
        let Some(text) = self.ctx.input_mut(|input| take_pasted(&mut input.events)) else {
            return;
        };
        if let Some(editor) = &self.editor
            && let Some(scheme) = editor.selected_item()
            && scheme.list() == List::Schemes
            && let Some(color) = Rgb::parse(&text)
        {
            self.apply(Change::SetColors {
                scheme: scheme.id,
                colors: vec![(editor.panes.scheme.slot, color)],
            });
        } else if text.contains(['\n', '{']) {
            if self.editor.is_none() {
                self.go_to(Next::Import(Vec::new()));
                self.dialogs.clear();
            }
            self.open_dialog(ImportDialog::new(Some(ImportSource::Text(text))));
        }
    }

    pub(super) fn take_drop(&mut self) {
        let paths: Vec<_> = self.ctx.input(|input| {
            let files = input.raw.dropped_files.iter();
            files.map(|file| file.path().to_owned()).collect()
        });
        let Some(first) = paths.first().cloned() else {
            return;
        };
        if let Some(dialog) = self.dialogs.last_mut() {
            return dialog.take_paths(paths);
        }
        let selection = self.editor.as_ref().map(Editor::selection);
        let is_settings = |path: &PathBuf| disk::name_of(path).contains("settings");
        if selection == Some(Selection::Merge) && paths.iter().all(is_settings) {
            return self.use_picked(Purpose::UserSettings, paths);
        }
        let has_document = self.editor.is_some();
        let work = move || classify(&first, has_document);
        self.start_for_document(Activity::Reading, work, |app, thing| match thing {
            DroppedThing::Fragment => app.use_picked(Purpose::OpenFile, paths),
            DroppedThing::Program => app.use_picked(Purpose::NewProgram, paths),
            DroppedThing::Schemes if app.editor.is_none() => app.go_to(Next::Import(paths)),
            DroppedThing::Schemes => {
                app.open_dialog(ImportDialog::new(Some(ImportSource::Paths(paths))));
            }
            DroppedThing::Media { kind, is_large } => app.take_media(kind, is_large, paths),
        });
    }

    pub(super) fn hint_at_drop(&self) {
        let is_hovering = self.ctx.input(|input| !input.raw.hovered_files.is_empty());
        if !is_hovering || !self.dialogs.is_empty() {
            return;
        }
        let layer = LayerId::new(Order::Foreground, Id::unique("drop hint"));
        let painter = self.ctx.layer_painter(layer);
        let screen = self.ctx.content_rect();
        painter.rect_filled(screen, 0, VEIL);
        painter.text(
            screen.center(),
            Align2::CENTER_CENTER,
            "Drop a fragment, an app folder, a program, an icon or color schemes",
            theme::bold(theme::HEADING),
            Color32::WHITE,
        );
    }

    fn take_media(&mut self, kind: MediaKind, is_large: bool, paths: Vec<PathBuf>) {
        if self.editor.is_none() {
            self.go_to(Next::NewWithProfile);
        }
        let Some(editor) = &self.editor else { return };
        let selected = editor.selected_item();
        let profile = editor.current_profile();

        if kind == MediaKind::Image {
            if let Some(action) = selected
                && action.list() == List::Actions
            {
                let purpose = Purpose::Media(MediaKind::Icon, MediaTarget::ActionIcon(action.id));
                return self.use_picked(purpose, paths);
            }
            // With no profile in view to show it, it is a source of colors.
            if profile.is_none() || selected.map(Item::list) == Some(List::Schemes) {
                let mut dialog = NewSchemeDialog::new(None);
                dialog.take_paths(paths);
                return self.open_dialog(dialog);
            }
        }
        let Some(profile) = profile else {
            return self.fail(
                "The file was not added",
                "it belongs to a profile, so add one first",
            );
        };

        let use_as = |kind, setting: &'static Setting| {
            let target = MediaTarget::Setting(profile.id, setting, Focus::Focused);
            Request::Picked(Purpose::Media(kind, target), paths.clone())
        };
        let as_icon = use_as(MediaKind::Icon, &catalog::ICON);
        self.shared.send(match kind {
            MediaKind::Sound => use_as(kind, &catalog::BELL_SOUND),
            MediaKind::Shader => use_as(kind, &catalog::SHADER),
            MediaKind::Image if is_large => {
                let name = editor.view(&self.shared).title_of(profile);
                let title = format!("How should {name} use this image?");
                let question = Question::new(title, disk::name_of(&paths[0]))
                    .answer("As its background", use_as(kind, &catalog::IMAGE))
                    .answer("As its icon", as_icon);
                Request::Ask(question)
            }
            MediaKind::Image | MediaKind::Icon => as_icon,
        });
    }
}

/// Takes this frame's paste out of its events, so that no widget sees it too.
fn take_pasted(events: &mut Vec<Event>) -> Option<String> {
    let mut pasted = None;
    for event in events.extract_if(.., |event| matches!(event, Event::Paste(_))) {
        if let Event::Paste(text) = event {
            pasted = Some(text);
        }
    }
    pasted
}

/// It only routes the path. Whatever is wrong with it is said where it arrives.
fn classify(path: &Path, has_document: bool) -> DroppedThing {
    if path.is_file() && disk::name_of(path).to_lowercase().ends_with(".exe") {
        return DroppedThing::Program;
    }
    if path.is_file()
        && let Some(kind) = MediaKind::of_file(&disk::name_of(path))
    {
        let is_large = kind == MediaKind::Image && is_large_image(path);
        return DroppedThing::Media { kind, is_large };
    }
    let is_fragment = |file: &FragmentFile| {
        if !path.is_file() {
            return !file.fragment.is_empty() && file.misplacement.is_none();
        }
        // On the start page a bare scheme is a fragment that does nothing, and opening it says why.
        !file.fragment.is_empty() || !has_document && scan::is_bare_scheme(&file.fragment)
    };
    let found = scan::scan(path, None, Version::default());
    if found.is_ok_and(|found| found.files.iter().any(is_fragment)) {
        return DroppedThing::Fragment;
    }
    let files = import::files_at(path);
    if files
        .iter()
        .take(MOST_PROBED)
        .any(|file| import::from_file(file).is_ok())
    {
        DroppedThing::Schemes
    } else {
        DroppedThing::Fragment
    }
}

fn is_large_image(path: &Path) -> bool {
    let Ok(bytes) = disk::read(path, MAX_MEDIA_BYTES) else {
        return false;
    };
    let Ok(picture) = picture::decode(&bytes, PROBE_SIDE) else {
        return false;
    };
    picture
        .size
        .into_iter()
        .any(|side| side > LARGEST_PLAIN_ICON)
}
