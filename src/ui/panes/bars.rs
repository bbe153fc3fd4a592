//! The bar at the top of the window and the one at its bottom.

use egui::{
    Align, Button, Color32, Id, Key, Label, Layout, Modifiers, Popup, RichText, Ui, Vec2, vec2,
};

use super::versions;
use crate::document::{Change, File};
use crate::lint::Severity;
use crate::terminal::AppName;
use crate::ui::command::{Command, MENUS};
use crate::ui::request::Request;
use crate::ui::theme::{BODY, CONTROL, GAP, Palette, WIDE};
use crate::ui::view::{Shared, View, gesture};
use crate::ui::widgets;
use crate::ui::widgets::field::TextField;
use crate::words::{path_tail, sentence};
use crate::workspace::Workspace;

const MENU_WIDTH: f32 = 330.0;
const LEAST_NAME_WIDTH: f32 = 170.0;
/// What the two labels and the version take beside the app's name.
const BESIDE_NAME_WIDTH: f32 = 230.0;
/// What a long name must leave free, so that the labels and the version still fit.
const RESERVED_WIDTH: f32 = 250.0;
const STATUS_GAP: f32 = 2.0 * GAP;
/// How many characters of the file's path the status bar shows.
const LONG_PATH: usize = 100;
/// The same, while a notice needs the room.
const SHORT_PATH: usize = 40;

/// How a menu shows a command.
pub struct CommandState {
    pub is_enabled: bool,
    /// It is a choice, and the one that is made.
    pub is_on: bool,
}

pub fn menus(ui: &mut Ui, shared: &Shared, state: impl Fn(Command) -> CommandState) {
    ui.spacing_mut().item_spacing.x = 0.0;
    // All the buttons come first, because each must know whether another's menu is open.
    let mut buttons = Vec::new();
    for (title, _) in MENUS {
        buttons.push(ui.add(Button::new(title).frame_when_inactive(false)));
    }
    let is_any_open = buttons
        .iter()
        .any(|button| Popup::is_id_open(ui.ctx(), Popup::default_response_id(button)));
    // A pointer at rest must not take the menu away from the keyboard.
    let has_pointer_moved = ui.input(|input| input.pointer.delta() != Vec2::ZERO);

    for (button, (title, groups)) in buttons.iter().zip(MENUS) {
        let is_called_by_key = take_mnemonic(ui, title);
        let is_slid_over = is_any_open && has_pointer_moved && button.hovered();
        if is_called_by_key || is_slid_over {
            Popup::open_id(ui.ctx(), Popup::default_response_id(button));
        }
        if is_called_by_key {
            button.request_focus();
        }
        widgets::menu(button, MENU_WIDTH, |ui| {
            menu_rows(ui, shared, groups, &state);
        });
    }
    ui.spacing_mut().item_spacing.x = GAP;
}

/// Whether Alt and the title's first letter were pressed.
fn take_mnemonic(ui: &Ui, title: &str) -> bool {
    let Some(key) = title.get(..1).and_then(Key::from_name) else {
        return false;
    };
    // `consume_key` ignores Shift, and Shift+Alt+F formats the JSON.
    widgets::is_pressed_exactly(ui, Modifiers::ALT, key)
        && ui.input_mut(|input| input.consume_key(Modifiers::ALT, key))
}

fn menu_rows(
    ui: &mut Ui,
    shared: &Shared,
    groups: &[&[Command]],
    state: impl Fn(Command) -> CommandState,
) {
    for (index, &group) in groups.iter().enumerate() {
        if index > 0 {
            widgets::menu_rule(ui);
        }
        for &command in group {
            let CommandState { is_enabled, is_on } = state(command);
            let shortcut = command.shortcut_text(ui.ctx());
            let row = ui.add_enabled_ui(is_enabled, |ui| {
                widgets::menu_row(ui, command.label(), &shortcut, is_on)
            });
            if row.inner.clicked() {
                shared.send(Request::Run(command));
            }
        }
    }
}

/// The app's name, Terminal's version, and the two main buttons.
pub fn document(ui: &mut Ui, view: View<'_>) {
    let buttons_width =
        widgets::button_width(ui, "Save") + widgets::button_width(ui, "Install…") + GAP;
    widgets::split(
        ui,
        buttons_width,
        |ui| name_and_version(ui, view),
        |ui| main_buttons(ui, view),
    );
}

/// The two stand in the middle of the window, unless the menus reach that far.
fn name_and_version(ui: &mut Ui, view: View<'_>) {
    let wanted_width = widgets::text_width(ui, view.document.app(), BODY) + 2.0 * WIDE;
    let room = ui.available_width() - RESERVED_WIDTH;
    let name_width = wanted_width.min(room).max(LEAST_NAME_WIDTH);
    let left = ui.ctx().content_rect().center().x - (name_width + BESIDE_NAME_WIDTH) / 2.0;
    ui.add_space((left - ui.cursor().left()).max(GAP));

    ui.weak("App name");
    app_name(ui, view, name_width);
    ui.add_space(GAP);
    ui.weak("Terminal");
    versions::dropdown(ui, view);
}

fn app_name(ui: &mut Ui, view: View<'_>, width: f32) {
    let id = Id::unique("app name");
    let fault = view.document.app().parse::<AppName>().err();
    let mut field = TextField::new("App name", id);
    if fault.is_some() {
        field = field.mark(Some(Severity::Error));
    }
    let can_rename = !view.document.is_named_by_place();
    let sized = ui.allocate_ui(vec2(width, CONTROL), |ui| {
        ui.add_enabled_ui(can_rename, |ui| field.show(ui, view.document.app()))
            .inner
    });
    let typed = sized.inner;
    if let Some(app) = typed.changed().map(String::from) {
        view.apply(Change::SetApp(app).during(gesture(id)));
    }

    // The bar is disabled while a dialog is open, and a tooltip would lie over the dialog.
    if !ui.is_enabled() {
        return;
    }
    if let Some(fault) = fault {
        typed.response.show_tooltip_text(sentence(fault));
        return;
    }
    let help = "The name of the app's folder under Fragments. Keep it once you have shipped.";
    let why_disabled = "Terminal takes the name from the folder that this fragment is in. \
                        The File menu can rename an installed app.";
    typed
        .response
        .on_disabled_hover_text(why_disabled)
        .on_hover_text(help);
}

fn main_buttons(ui: &mut Ui, view: View<'_>) {
    if widgets::button(ui, "Save").clicked() {
        view.run(Command::Save);
    }
    if widgets::primary_button(ui, "Install…", true).clicked() {
        view.run(Command::Install);
    }
}

/// `document` comes with the file that the JSON pane shows. `notice` is what just happened, or is
/// happening.
pub fn status(ui: &mut Ui, document: Option<(&Workspace, &File)>, notice: &str) {
    let palette = Palette::of(ui);
    // The right end is laid out first, so that a long path or notice is what gets cut.
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        ui.spacing_mut().item_spacing.x = STATUS_GAP;
        let mut place = String::new();
        if let Some((workspace, file)) = document {
            file_facts(ui, workspace, file);
            let length = if notice.is_empty() {
                LONG_PATH
            } else {
                SHORT_PATH
            };
            place = match workspace.storage().home().path() {
                Some(_) => path_tail(file.path(), length),
                None => "Not saved yet".into(),
            };
        }
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            status_label(ui, &place, palette.weak);
            status_label(ui, notice, palette.text);
        });
    });
}

fn file_facts(ui: &mut Ui, workspace: &Workspace, file: &File) {
    let palette = Palette::of(ui);
    let fragment = file.fragment();

    let line_ends = if fragment.json.layout().newline == "\n" {
        "LF"
    } else {
        "CRLF"
    };
    status_label(ui, line_ends, palette.weak);

    let color = if fragment.encoding.is_utf8() {
        palette.weak
    } else {
        palette.warning
    };
    status_label(ui, &fragment.encoding.to_string(), color);

    let saved = if workspace.storage().theirs(file.id()).is_some() {
        "Changed on disk"
    } else if workspace.document().is_dirty() {
        "Unsaved changes"
    } else {
        "Saved"
    };
    status_label(ui, saved, palette.weak);

    let chosen = workspace.document().version();
    versions::status(ui, workspace.analysis().oldest_version(), chosen);
}

fn status_label(ui: &mut Ui, text: &str, color: Color32) {
    ui.add(Label::new(RichText::new(text).small().color(color)).truncate());
}
