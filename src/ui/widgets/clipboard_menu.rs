//! The menu that a right click in a text field opens.

use egui::containers::menu::{MenuState, is_in_menu};
use egui::{Popup, Pos2, Response, Style, Ui, ViewportCommand};

use super::{context_menu, menu_row};
use crate::ui::theme::{ITEM_MENU_WIDTH, THIN_LINE};

/// Returns whether a row was chosen. The field must then take the focus for the next frame.
pub fn clipboard_menu(ui: &Ui, field: &Response) -> bool {
    let id = Popup::default_response_id(field);
    if !is_in_menu(ui) {
        return context_menu(field, id).is_some_and(show);
    }
    // egui remembers one open menu, which is the field's own. So this one is kept as its submenu.
    let is_submenu = MenuState::from_ui(ui, |menu, _| menu.open_item) == Some(id);
    let mut place: Option<Pos2> = ui.data_mut(|data| data.remove_temp(id));
    if field.secondary_clicked() {
        place = field.interact_pointer_pos();
    } else if !is_submenu {
        return false;
    }
    let Some(place) = place else {
        MenuState::from_ui(ui, |menu, _| menu.open_item = None);
        return false;
    };
    let mut is_open = true;
    let popup = Popup::menu(field).at_position(place);
    let is_chosen = show(popup.open_bool(&mut is_open));
    // It counts as open until this frame ends, or its last click would close the outer menu too.
    MenuState::from_ui(ui, |menu, _| menu.open_item = Some(id));
    if is_open {
        ui.data_mut(|data| data.insert_temp(id, place));
    }
    is_chosen
}

fn show(popup: Popup<'_>) -> bool {
    let window_style = popup.ctx().global_style();
    let popup = popup
        .style(move |style: &mut Style| *style = (*window_style).clone())
        .width(ITEM_MENU_WIDTH);
    let mut is_chosen = false;
    popup.show(|ui| {
        ui.set_width(ITEM_MENU_WIDTH);
        ui.spacing_mut().item_spacing.y = THIN_LINE;
        for (label, shortcut, command) in [
            ("Cut", "Ctrl+X", ViewportCommand::RequestCut),
            ("Copy", "Ctrl+C", ViewportCommand::RequestCopy),
            ("Paste", "Ctrl+V", ViewportCommand::RequestPaste),
        ] {
            if menu_row(ui, label, shortcut, false).clicked() {
                is_chosen = true;
                ui.ctx().send_viewport_cmd(command);
            }
        }
    });
    is_chosen
}
