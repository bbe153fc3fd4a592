//! A profile's GUID, and the target of an update.

use egui::Ui;
use serde_json::json;

use crate::terminal::load::Stub;
use crate::terminal::{Guid, Value, catalog, inbox};
use crate::ui::request::Request;
use crate::ui::theme::GAP;
use crate::ui::view::View;
use crate::ui::widgets::field::TextField;
use crate::ui::widgets::value::{Control, Entered};
use crate::ui::widgets::{self, Dropdown};

/// How many of a long list of profiles the picker shows before its filter is needed.
const MOST_LISTED: usize = 30;

pub fn guid(ui: &mut Ui, view: View<'_>, stub: &Stub, control: &Control<'_>) -> Option<Entered> {
    let derived = stub
        .name()
        .map(|name| Guid::for_fragment(view.workspace.app(), name));
    let hint = derived.map(|guid| Value::Text(guid.to_string()));
    let control = Control {
        inherited: hint.as_ref(),
        value: control.value.clone(),
        ..*control
    };
    let (mut typed, mut chosen) = (None, None);
    let buttons = |ui: &mut Ui| {
        if ui
            .add_enabled_ui(stub.guid.is_some(), |ui| widgets::button(ui, "Copy"))
            .inner
            .accessible_name("Copy the GUID")
            .clicked()
        {
            ui.ctx()
                .copy_text(stub.guid.map(|guid| guid.to_string()).unwrap_or_default());
            view.send(Request::Say("The GUID was copied.".into()));
        }
        Dropdown::new("New GUID", "New").show(ui, 250.0, |ui| {
            let from_name = ui
                .add_enabled_ui(derived.is_some(), |ui| {
                    widgets::menu_row(ui, "From the app and the name", "", false)
                })
                .inner;
            let random = widgets::menu_row(ui, "Random", "", false);
            chosen = derived
                .filter(|_| from_name.clicked())
                .or(random.clicked().then(Guid::random));
        });
    };
    // A GUID that cannot be seen whole is of little use, so in a narrow form the buttons go below it.
    let width = widgets::button_width(ui, "Copy") + Dropdown::natural_width(ui, "New") + GAP;
    if ui.available_width() - width > 300.0 {
        widgets::split(ui, width, |ui| typed = control.show(ui, view), buttons);
    } else {
        typed = control.show(ui, view);
        ui.horizontal(buttons);
    }
    if stub
        .written_guid()
        .is_some_and(|guid| view.workspace.is_draft(guid))
    {
        widgets::weak_note(
            ui,
            "Follows the name until you save, and is fixed from then on.",
        );
    }
    typed.or(chosen.map(|guid| Some(json!(guid))))
}

/// Picks the profile to update by its name.
#[derive(Default)]
pub struct TargetPicker {
    name: String,
    app: String,
}

impl TargetPicker {
    pub fn ui(&mut self, ui: &mut Ui, view: View<'_>, control: &Control<'_>) -> Option<Entered> {
        let current = control.value.as_ref().and_then(Value::as_guid);
        let owner = current.and_then(|guid| view.owner_of(guid));
        let text = owner
            .as_ref()
            .map_or_else(|| control.written(), |(name, _)| name.clone());
        let dropdown = Dropdown::new(
            control.name,
            if text.is_empty() {
                "Choose a profile"
            } else {
                &text
            },
        )
        .width(ui.available_width());
        let chosen = dropdown
            .show(ui, 340.0, |ui| self.list(ui, view, control, current))
            .flatten();
        if let Some(((_, origin), guid)) = owner.zip(current) {
            widgets::weak_note(ui, format!("{} {guid}", crate::words::sentence(origin)));
        }
        let (name, guid) = chosen?;
        view.shared.remember_name(guid, name);
        (self.name, self.app) = Default::default();
        Some(Some(json!(guid)))
    }

    fn list(
        &mut self,
        ui: &mut Ui,
        view: View<'_>,
        control: &Control<'_>,
        current: Option<Guid>,
    ) -> Option<(String, Guid)> {
        TextField::new("Profile or distribution name", control.id.with("name"))
            .hint("Find, or type a WSL distribution or another app's profile")
            .edit(ui, &mut self.name);
        ui.add_space(3.0);
        let (typed, wanted) = (self.name.trim().to_owned(), self.name.trim().to_lowercase());
        let known = inbox::KNOWN
            .iter()
            .map(|known| match (known.name, known.source) {
                ("PowerShell", _) => ("PowerShell 7", "generated", known.guid),
                (name, None) => (name, "built in", known.guid),
                (name, Some(source)) => (
                    name,
                    if source == inbox::WSL {
                        "WSL"
                    } else {
                        "generated"
                    },
                    known.guid,
                ),
            });
        let installed = view
            .shared
            .this_pc
            .profiles
            .iter()
            .map(|(app, name, guid)| (name.as_str(), app.as_str(), *guid));
        let entries = view
            .workspace
            .audience()
            .user
            .entries
            .iter()
            .filter(|entry| inbox::known(entry.guid).is_none());
        let listed = entries.filter_map(|entry| {
            Some((
                entry.layer.text(&catalog::NAME)?,
                entry.source.as_deref().unwrap_or("the user's own"),
                entry.guid,
            ))
        });
        let stubs = view.workspace.stubs().filter(|stub| !stub.is_update());
        let own = stubs.filter_map(|stub| Some((stub.name()?, "this fragment", stub.guid?)));
        let mut seen = std::collections::HashSet::new();
        let matching = known
            .chain(installed)
            .chain(listed)
            .chain(own)
            .filter(|(name, _, guid)| name.to_lowercase().contains(&wanted) && seen.insert(*guid));
        let mut rows: Vec<(String, &str, Guid)> = matching
            .take(MOST_LISTED)
            .map(|(name, detail, guid)| (name.into(), detail, guid))
            .collect();
        let mut chosen = None;
        let mut show = |ui: &mut Ui, (name, detail, guid): (String, &str, Guid)| {
            chosen = chosen
                .take()
                .or(widgets::menu_row(ui, &name, detail, current == Some(guid))
                    .clicked()
                    .then_some((name, guid)));
        };
        match Guid::parse_loosely(&typed) {
            Some(guid) => rows.push((guid.to_string(), "", guid)),
            None if !typed.is_empty() && !seen.contains(&Guid::for_generated(&typed)) => {
                rows.push((
                    typed.clone(),
                    "WSL distribution",
                    Guid::for_generated(&typed),
                ))
            }
            None => {}
        }
        rows.into_iter().for_each(|row| show(ui, row));
        if !typed.is_empty() {
            widgets::menu_rule(ui);
            TextField::new("The other app's name", control.id.with("app"))
                .hint("Or the folder name of the app that adds it")
                .edit(ui, &mut self.app);
            let app = self.app.trim();
            if !app.is_empty() {
                show(
                    ui,
                    (
                        format!("{typed}, from {app}"),
                        "derived GUID",
                        Guid::for_fragment(app, &typed),
                    ),
                );
            }
        }
        chosen
    }
}
