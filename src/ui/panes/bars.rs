//! The bar at the top of the window and the one at its bottom.

use egui::{Align, Button, Color32, FontId, Id, Key, Layout, Modifiers, Popup, Ui, Vec2, vec2};

use super::versions;
use crate::document::{Change, File};
use crate::lint::Severity;
use crate::terminal::AppName;
use crate::ui::command::{Command, MENUS};
use crate::ui::request::Request;
use crate::ui::theme::{BODY, CONTROL, GAP, Palette, SMALL, WIDE};
use crate::ui::view::{Shared, View, gesture};
use crate::ui::widgets;
use crate::ui::widgets::Dropdown;
use crate::ui::widgets::field::TextField;
use crate::words::{path_tail, sentence};
use crate::workspace::Workspace;

const MENU_WIDTH: f32 = 330.0;
const USUAL_NAME_WIDTH: f32 = 170.0;
/// With less room for the app's name than this, the bar takes a second line.
const LEAST_NAME_WIDTH: f32 = 110.0;
const NAME_LABEL: &str = "App name";
const VERSION_LABEL: &str = "Terminal";
/// About what the facts at the right of the status bar take.
const FACTS_WIDTH: f32 = 380.0;
const STATUS_GAP: f32 = 2.0 * GAP;
/// How many characters of the file's path the status bar shows: the first of these that fits.
const PATH_LENGTHS: [usize; 4] = [100, 60, 40, 20];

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
        let shown = widgets::menu(button, MENU_WIDTH, |ui| {
            menu_rows(ui, shared, groups, &state);
        });
        // After a command the work goes on where it was, and not in the menu bar.
        if shown.is_some() && !Popup::is_any_open(ui.ctx()) {
            button.surrender_focus();
        }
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
    let least_width = LEAST_NAME_WIDTH + version_width(ui, view) + GAP + buttons_width;
    if ui.available_size_before_wrap().x < least_width {
        ui.end_row();
    }
    widgets::split(
        ui,
        buttons_width,
        |ui| name_and_version(ui, view),
        |ui| main_buttons(ui, view),
    );
}

/// With the gap before it.
fn version_width(ui: &Ui, view: View<'_>) -> f32 {
    GAP + Dropdown::natural_width(ui, &view.document.version().label())
}

/// The two stand as near the middle of the window as they can. Their labels give way first.
fn name_and_version(ui: &mut Ui, view: View<'_>) {
    let room = ui.available_width();
    let labels = [NAME_LABEL, VERSION_LABEL].map(|label| widgets::text_width(ui, label, BODY));
    let labels_width = labels[0] + labels[1] + 3.0 * GAP;
    let mut beside_name = version_width(ui, view);
    let has_labels = USUAL_NAME_WIDTH + beside_name + labels_width + WIDE <= room;
    if has_labels {
        beside_name += labels_width;
    }
    let wanted_width = widgets::text_width(ui, view.document.app(), BODY) + 2.0 * WIDE;
    let name_width = wanted_width.max(USUAL_NAME_WIDTH).min(room - beside_name);
    let width = name_width + beside_name;
    let centered = ui.ctx().content_rect().center().x - width / 2.0 - ui.cursor().left();
    ui.add_space(centered.max(WIDE).min(room - width));

    if has_labels {
        ui.weak(NAME_LABEL);
    }
    app_name(ui, view, name_width);
    if has_labels {
        ui.add_space(GAP);
        ui.weak(VERSION_LABEL);
    }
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
    let notice_width = widgets::text_width(ui, notice, SMALL);
    // The path gives way to the notice first, and then the facts.
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        ui.spacing_mut().item_spacing.x = STATUS_GAP;
        let mut place = None;
        if let Some((workspace, file)) = document {
            if notice_width + FACTS_WIDTH <= ui.available_width() {
                file_facts(ui, workspace, file);
            }
            let room = ui.available_width() - notice_width - STATUS_GAP;
            let mut places = PATH_LENGTHS
                .map(|length| place_of(workspace, file, length))
                .into_iter();
            place = places.find(|place| widgets::text_width(ui, place, SMALL) <= room);
        }
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            if let Some(place) = place {
                status_label(ui, &place, palette.weak);
            }
            status_label(ui, notice, palette.text);
        });
    });
}

fn place_of(workspace: &Workspace, file: &File, most_characters: usize) -> String {
    match workspace.storage().home().path() {
        Some(_) => path_tail(file.path(), most_characters),
        None => "Not saved yet".into(),
    }
}

fn file_facts(ui: &mut Ui, workspace: &Workspace, file: &File) {
    let palette = Palette::of(ui);
    let fragment = file.fragment();

    let line_ends = if fragment.json.newline() == "\n" {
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
    widgets::line_label(ui, text, FontId::proportional(SMALL), color);
}
