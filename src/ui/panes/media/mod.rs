//! The files beside the fragment: what they are, who uses them, and what each version of Terminal
//! does with them.

mod card;

use std::path::Path;

use egui::{Id, Ui};

use crate::document::{Change, Item, MediaEntry};
use crate::storage::{MediaSource, list_media};
use crate::terminal::load::List;
use crate::terminal::placeholder::Placeholder;
use crate::terminal::{Focus, LocalPath, MediaKind, MediaPath, catalog};
use crate::ui::job::Latest;
use crate::ui::request::{MediaTarget, Purpose, Request};
use crate::ui::view::View;
use crate::ui::widgets::field::TextField;
use crate::ui::widgets::{self, Dropdown};
use crate::workspace::Workspace;

/// Enough for any fragment. A loose file's folder can hold a whole site's images.
const MOST_LISTED: usize = 200;
const ADD_MENU_WIDTH: f32 = 280.0;

/// Keeps the list of files, which is too slow to make in every frame.
#[derive(Default)]
pub struct MediaPane {
    /// The media files in the fragment's folder, which a job lists.
    in_folder: Latest<FolderState, Vec<LocalPath>>,
    listing: Option<Listing>,
    publishing: Option<Publishing>,
}

/// The folder is listed again when either of these changes.
#[derive(Clone, PartialEq)]
struct FolderState {
    revision: u64,
    looks: u64,
}

/// The files that are in the folder or named by the fragment, and what they were worked out from.
struct Listing {
    revision: u64,
    count_in_folder: usize,
    media: Vec<ListedMedia>,
}

struct ListedMedia {
    entry: MediaEntry,
    /// Where its bytes are, if it is a file of the fragment's and is there.
    source: Option<MediaSource>,
}

/// A file that is being given a web address.
struct Publishing {
    name: String,
    /// What has been typed so far.
    address: String,
}

impl MediaPane {
    /// `profile` is the one that added files are for.
    pub fn ui(&mut self, ui: &mut Ui, view: View<'_>, profile: Option<Item<'_>>) {
        let profile = profile.or_else(|| view.document.items(List::Profiles).next());
        let listing = self.take_listing(ui, view.workspace);
        let listed = &listing.media;

        let button_width = Dropdown::natural_width(ui, "Add a file");
        widgets::split(
            ui,
            button_width,
            |ui| widgets::heading(ui, "Media"),
            |ui| add_button(ui, view, profile),
        );
        widgets::weak(
            ui,
            "Files are copied beside the JSON when you save, and are installed with it.",
        );
        widgets::rule(ui);

        if listed.is_empty() {
            let advice = match profile {
                Some(_) => "There are no files yet. Add one, or drop one on the window.",
                None => "There are no files. They belong to a profile, so add one first.",
            };
            widgets::weak(ui, advice);
        }
        for media in listed.iter().take(MOST_LISTED) {
            ui.push_id(&media.entry.name, |ui| {
                card::ui(ui, view, media, |ui| self.offers(ui, view, media));
            });
        }
        if listed.len() > MOST_LISTED {
            widgets::weak(ui, format!("And {} more.", listed.len() - MOST_LISTED));
        }
        self.listing = Some(listing);
    }

    /// The kept listing if it is still good, or else a new one.
    fn take_listing(&mut self, ui: &Ui, workspace: &Workspace) -> Listing {
        let revision = workspace.revision();
        let state = FolderState {
            revision,
            looks: workspace.storage().looks(),
        };
        let (in_folder, _) = self.in_folder.get(ui.ctx(), state, || {
            let folder = workspace.storage().home().folder().map(Path::to_owned);
            move || match folder {
                Some(folder) => list_media(&folder),
                None => Vec::new(),
            }
        });
        let in_folder = in_folder.map(Vec::as_slice).unwrap_or_default();

        if let Some(listing) = self.listing.take()
            && listing.revision == revision
            && listing.count_in_folder == in_folder.len()
        {
            return listing;
        }
        let mut media = Vec::new();
        for entry in workspace.document().media_entries(in_folder) {
            let source = entry
                .local
                .as_ref()
                .and_then(|path| workspace.find_media(path));
            // A file that nothing names is listed once it has been found.
            if source.is_some() || !entry.references.is_empty() {
                media.push(ListedMedia { entry, source });
            }
        }
        Listing {
            revision,
            count_in_folder: in_folder.len(),
            media,
        }
    }

    /// What can be done about a file: supply a missing one, or give it a web address.
    fn offers(&mut self, ui: &mut Ui, view: View<'_>, media: &ListedMedia) {
        let entry = &media.entry;
        let Some(local) = &entry.local else { return };
        if !local.is_inside() {
            return;
        }
        if media.source.is_none() {
            if widgets::small_link(ui, "Supply the file…").clicked() {
                let target = MediaTarget::Missing(local.clone());
                view.send(Request::Pick(Purpose::Media(entry.kind, target)));
            }
            return;
        }

        // For a web address, Terminal looks for a copy only right beside the JSON.
        let is_beside_json = local.parts().count() == 1;
        let has_relative_use = entry
            .references
            .iter()
            .any(|reference| matches!(reference.path, MediaPath::Relative(_)));
        // Nothing fills a folder into a file that is in its place.
        if has_relative_use && !view.document.is_named_by_place() {
            placeholder_link(ui, view, entry, local);
        }
        if !is_beside_json || !has_relative_use {
            return;
        }
        if let Some(publishing) = &mut self.publishing
            && publishing.name == entry.name
        {
            address_form(ui, view, entry, local, &mut publishing.address);
        } else if widgets::small_link(ui, "Make it work before 1.24 too…").clicked() {
            self.publishing = Some(Publishing {
                name: entry.name.clone(),
                address: "https://".into(),
            });
        }
    }
}

fn placeholder_link(ui: &mut Ui, view: View<'_>, entry: &MediaEntry, local: &LocalPath) {
    let absolute = Placeholder::FragmentDir.join(local);
    let help = "Installing makes the path absolute, which versions before 1.24 need.";
    let link = widgets::small_link(ui, &format!("Use {absolute}"));
    if link.on_hover_text(help).clicked() {
        replace_uses(view, entry, absolute);
    }
}

fn address_form(
    ui: &mut Ui,
    view: View<'_>,
    entry: &MediaEntry,
    local: &LocalPath,
    address: &mut String,
) {
    if !local.fits_an_address() {
        let advice = "A web address leads Terminal only to a file right beside the JSON, whose name \
                      has no space or other character that needs an escape. Rename the file first.";
        widgets::weak_note(ui, advice);
        return;
    }
    let advice = format!(
        "Publish {local} on the web, and give the folder's address. Older versions download it, \
         and newer ones use your copy."
    );
    widgets::weak_note(ui, advice);
    let url = local.published_at(address);
    let field = |ui: &mut Ui| {
        TextField::new("Web address", Id::unique("portable address"))
            .code(true)
            .edit(ui, address);
    };
    widgets::split(ui, widgets::button_width(ui, "Use it"), field, |ui| {
        if widgets::primary_button(ui, "Use it", url.is_some()).clicked()
            && let Some(url) = url
        {
            replace_uses(view, entry, url);
        }
    });
}

/// Writes `path` wherever the file is named, as one step to undo.
fn replace_uses(view: View<'_>, entry: &MediaEntry, path: String) {
    let path = path.into();
    let mut changes = Vec::new();
    for file in view.document.files() {
        let in_file = entry
            .references
            .iter()
            .filter(|reference| reference.file == file.id());
        let edits = in_file.map(|reference| file.json().node(reference.node).replace(&path));
        changes.push(Change::edit(file, edits.collect()));
    }
    view.apply(changes);
}

fn add_button(ui: &mut Ui, view: View<'_>, profile: Option<Item<'_>>) {
    ui.add_enabled_ui(profile.is_some(), |ui| {
        Dropdown::button("Add a file").show(ui, ADD_MENU_WIDTH, |ui| {
            if let Some(profile) = profile {
                add_menu(ui, view, profile);
            }
        });
    });
}

fn add_menu(ui: &mut Ui, view: View<'_>, profile: Item<'_>) {
    let detail = format!("for {}", view.title_of(profile));
    let mut row = |label, kind, setting| {
        if widgets::menu_row(ui, label, &detail, false).clicked() {
            let target = MediaTarget::Setting(profile.id, setting, Focus::Focused);
            view.send(Request::Pick(Purpose::Media(kind, target)));
        }
    };
    row("Icon…", MediaKind::Icon, &catalog::ICON);
    row("Background image…", MediaKind::Image, &catalog::IMAGE);
    row("Bell sound…", MediaKind::Sound, &catalog::BELL_SOUND);
    row("Pixel shader…", MediaKind::Shader, &catalog::SHADER);
}
