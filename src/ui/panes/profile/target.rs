//! The control for the profile that an update applies to.

use std::collections::HashSet;

use egui::{Id, Ui};
use serde_json::json;

use crate::terminal::inbox::{self, KnownProfile};
use crate::terminal::{Guid, Value, catalog};
use crate::ui::panes::guids::OLDER_WSL_NOTE;
use crate::ui::parts::value::{Control, Entered};
use crate::ui::view::View;
use crate::ui::widgets::field::TextField;
use crate::ui::widgets::{self, Dropdown, ListFilter};
use crate::words::sentence;

const OLDER_WSL: &str = "WSL, older installs only";
const MENU_WIDTH: f32 = 340.0;
const BELOW_FILTER: f32 = 3.0;
/// How many of a long list of profiles the picker shows before its filter is needed.
const MOST_LISTED: usize = 30;

/// Picks the profile to update by its name, although the JSON holds only a GUID. It keeps what is
/// typed into the open menu.
#[derive(Default)]
pub struct TargetPicker {
    /// Filters the list, and is the name of a profile that is not in it.
    name: String,
    /// The app that adds that profile.
    app: String,
    /// Opens the menu in the next frame.
    pub wants_open: bool,
}

/// A profile that could be updated.
#[derive(Clone, Copy)]
struct Candidate<'a> {
    name: &'a str,
    /// Where it comes from.
    origin: &'a str,
    guid: Guid,
}

impl TargetPicker {
    pub fn ui(&mut self, ui: &mut Ui, view: View<'_>, control: &Control<'_>) -> Option<Entered> {
        let current = control.value.as_ref().and_then(Value::as_guid);
        let owner = current.and_then(|guid| view.owner_of(guid));
        let mut text = match &owner {
            Some(owner) => owner.name.clone(),
            None => control.written(),
        };
        if text.is_empty() {
            text = "Choose a profile".into();
        }

        let mut chosen = None;
        let dropdown = Dropdown::new(control.name, &text)
            .width(ui.available_width())
            .open(std::mem::take(&mut self.wants_open));
        dropdown.show(ui, MENU_WIDTH, |ui| {
            chosen = self.menu(ui, view, control.id, current);
        });
        if let Some(guid) = current
            && let Some(owner) = owner
        {
            widgets::weak_note(ui, format!("{} {guid}", sentence(owner.origin)));
            // A problem under the field says the same.
            if inbox::is_older_wsl(guid) && control.mark.is_none() {
                widgets::weak_note(ui, OLDER_WSL_NOTE);
            }
        }

        let guid = chosen?;
        *self = Self::default();
        Some(Some(json!(guid)))
    }

    fn menu(&mut self, ui: &mut Ui, view: View<'_>, id: Id, current: Option<Guid>) -> Option<Guid> {
        let field = TextField::new("Profile or distribution name", id.with("name"))
            .hint("Find, or type a WSL distribution or another app's profile");
        let list = ListFilter::show(ui, field, &mut self.name);
        ui.add_space(BELOW_FILTER);
        let typed = self.name.trim();

        let mut chosen = None;
        let mut row_count = 0;
        let mut offer = |ui: &mut Ui, name: &str, origin: &str, guid: Guid| {
            let row = widgets::menu_row(ui, name, origin, current == Some(guid));
            if list.is_chosen(ui, row_count, &row) {
                // A name cannot be read back from its GUID, so the form must be told it.
                view.shared.remember_name(guid, name.into());
                chosen = Some(guid);
            }
            row_count += 1;
        };
        let matches = matching_candidates(view, typed);
        for candidate in &matches {
            offer(ui, candidate.name, candidate.origin, candidate.guid);
        }
        if typed.is_empty() {
            list.end(ui, row_count);
            return chosen;
        }

        // The profile need not be known here. The text can be its GUID, the name of a WSL
        // distribution, or the name that another app's fragment gives it.
        let generated = Guid::for_generated(typed);
        if let Some(guid) = Guid::parse_loosely(typed) {
            offer(ui, &guid.to_string(), "", guid);
        } else if matches.iter().all(|candidate| candidate.guid != generated) {
            offer(ui, typed, OLDER_WSL, generated);
        }
        widgets::menu_rule(ui);
        TextField::new("The other app's name", id.with("app"))
            .hint("Or the folder name of the app that adds it")
            .edit(ui, &mut self.app);
        let app = self.app.trim();
        if !app.is_empty() {
            let name = format!("{typed}, from {app}");
            offer(ui, &name, "derived GUID", Guid::for_fragment(app, typed));
        }
        list.end(ui, row_count);
        chosen
    }
}

/// The first profiles whose names contain `typed`, each once.
fn matching_candidates<'a>(view: View<'a>, typed: &str) -> Vec<Candidate<'a>> {
    let wanted = typed.to_lowercase();
    let known = inbox::KNOWN.iter().map(known_candidate);
    let candidates = known
        .chain(installed_candidates(view))
        .chain(user_candidates(view))
        .chain(own_candidates(view));

    let mut seen = HashSet::new();
    let mut matches = Vec::new();
    for candidate in candidates {
        if matches.len() == MOST_LISTED {
            break;
        }
        if candidate.name.to_lowercase().contains(&wanted) && seen.insert(candidate.guid) {
            matches.push(candidate);
        }
    }
    matches
}

fn known_candidate(known: &KnownProfile) -> Candidate<'_> {
    // Its plain name is easily mistaken for Windows PowerShell.
    let name = match known.name {
        "PowerShell" => "PowerShell 7",
        name => name,
    };
    let origin = match known.source {
        None => "built in",
        Some(inbox::WSL) => OLDER_WSL,
        Some(_) => "generated",
    };
    Candidate {
        name,
        origin,
        guid: known.guid,
    }
}

fn installed_candidates(view: View<'_>) -> impl Iterator<Item = Candidate<'_>> {
    let profiles = view.shared.this_pc.profiles.iter();
    profiles.map(|profile| Candidate {
        name: &profile.name,
        origin: &profile.app,
        guid: profile.guid,
    })
}

/// The profiles in the user's settings.json, but for Terminal's own.
fn user_candidates(view: View<'_>) -> impl Iterator<Item = Candidate<'_>> {
    let entries = &view.analysis.target().pc.user.entries;
    entries.iter().filter_map(|entry| {
        if inbox::known(entry.guid).is_some() {
            return None;
        }
        Some(Candidate {
            name: entry.layer.text(&catalog::NAME)?,
            origin: entry.source.as_deref().unwrap_or("the user's own"),
            guid: entry.guid,
        })
    })
}

fn own_candidates(view: View<'_>) -> impl Iterator<Item = Candidate<'_>> {
    let new_profiles = view.document.stubs().filter(|stub| !stub.is_update());
    new_profiles.filter_map(|stub| {
        Some(Candidate {
            name: stub.name()?,
            origin: "this fragment",
            guid: stub.guid?,
        })
    })
}
