//! The menu that a right click in the text opens.

use egui::{Event, Popup, Response, Style, Ui, ViewportCommand};

use super::editing::Buffer;
use super::input::Input;
use super::keys::EditorCommand;
use crate::ui::theme::{ITEM_MENU_WIDTH, THIN_LINE};
use crate::ui::widgets::{menu_row, menu_rule};

const COMMANDS: [(&str, EditorCommand); 5] = [
    ("Find", EditorCommand::Find),
    ("Replace", EditorCommand::Replace),
    ("Go to line", EditorCommand::GoToLine),
    ("Toggle comment", EditorCommand::ToggleComment),
    ("Format", EditorCommand::Format),
];

pub fn show(text: &Response, input: &mut Input, buffer: &mut Buffer<'_>) {
    let window_style = text.ctx.global_style();
    let popup = Popup::context_menu(text)
        .style(move |style: &mut Style| *style = (*window_style).clone())
        .width(ITEM_MENU_WIDTH);
    let shown = popup.show(|ui| rows(ui, input, buffer));
    // The click on a row took the focus, and what is pasted must find it here.
    if shown.is_some_and(|shown| shown.response.should_close()) {
        text.request_focus();
    }
}

fn rows(ui: &mut Ui, input: &mut Input, buffer: &mut Buffer<'_>) {
    ui.set_width(ITEM_MENU_WIDTH);
    ui.spacing_mut().item_spacing.y = THIN_LINE;
    if menu_row(ui, "Cut", "Ctrl+X", false).clicked() {
        input.handle(ui, Event::Cut, buffer);
    }
    if menu_row(ui, "Copy", "Ctrl+C", false).clicked() {
        input.handle(ui, Event::Copy, buffer);
    }
    if menu_row(ui, "Paste", "Ctrl+V", false).clicked() {
        ui.ctx().send_viewport_cmd(ViewportCommand::RequestPaste);
    }
    menu_rule(ui);
    for (label, command) in COMMANDS {
        if menu_row(ui, label, &command.shortcut_text(ui.ctx()), false).clicked() {
            input.run(command, buffer);
        }
    }
}
