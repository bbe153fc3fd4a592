//! The control for a profile's own GUID.

use egui::Ui;
use serde_json::json;

use crate::terminal::load::Stub;
use crate::terminal::{Guid, Value};
use crate::ui::panes::guids;
use crate::ui::parts::value::{Control, Entered};
use crate::ui::theme::GAP;
use crate::ui::view::View;
use crate::ui::widgets::{self, Dropdown};

/// The room in which a GUID can be seen whole.
const GUID_WIDTH: f32 = 300.0;
const NEW_MENU_WIDTH: f32 = 250.0;

pub fn ui(ui: &mut Ui, view: View<'_>, stub: &Stub, control: &Control<'_>) -> Option<Entered> {
    let app = view.document.app();
    let derived = stub.name().map(|name| Guid::for_fragment(app, name));
    // An empty field shows the GUID that Terminal would derive.
    let hint = derived.map(|guid| Value::Text(guid.to_string()));
    let control = Control {
        inherited: hint.as_ref(),
        value: control.value.clone(),
        ..*control
    };

    let mut typed = None;
    let mut chosen = None;
    let mut field = |ui: &mut Ui| typed = control.show(ui, view);
    let buttons = |ui: &mut Ui| {
        widgets::skipped_by_tab(ui, |ui| {
            copy_button(ui, view, stub.guid);
            let dropdown = Dropdown::new("New GUID", "New");
            dropdown.show(ui, NEW_MENU_WIDTH, |ui| chosen = new_menu(ui, derived));
        });
    };
    // A GUID that is cut is of little use, so in a narrow form the buttons go below it.
    let buttons_width =
        widgets::button_width(ui, "Copy") + Dropdown::natural_width(ui, "New") + GAP;
    if ui.available_width() - buttons_width > GUID_WIDTH {
        widgets::split(ui, buttons_width, field, buttons);
    } else {
        field(ui);
        ui.horizontal(buttons);
    }

    if let Some(guid) = stub.written_guid()
        && view.document.is_draft(guid)
    {
        let note = "Follows the name until you save, and is fixed from then on.";
        widgets::weak_note(ui, note);
    }
    match chosen {
        Some(guid) => Some(Some(json!(guid))),
        None => typed,
    }
}

fn copy_button(ui: &mut Ui, view: View<'_>, guid: Option<Guid>) {
    let button = ui.add_enabled_ui(guid.is_some(), |ui| widgets::button(ui, "Copy"));
    if button.inner.accessible_name("Copy the GUID").clicked()
        && let Some(guid) = guid
    {
        guids::copy(ui, view, guid);
    }
}

fn new_menu(ui: &mut Ui, derived: Option<Guid>) -> Option<Guid> {
    let from_name = ui.add_enabled_ui(derived.is_some(), |ui| {
        widgets::menu_row(ui, "From the app and the name", "", false)
    });
    let random = widgets::menu_row(ui, "Random", "", false);
    if from_name.inner.clicked() {
        derived
    } else if random.clicked() {
        Some(Guid::random())
    } else {
        None
    }
}
