//! The bar at the top of the window and the one at its bottom.

use egui::{Align, Id, Label, Layout, RichText, Ui, vec2};

use crate::lint::Severity;
use crate::terminal::{AppName, Version};
use crate::ui::command::{Command, MENUS};
use crate::ui::request::Request;
use crate::ui::theme::{BODY, CONTROL, GAP, Palette};
use crate::ui::view::{Shared, View, gesture};
use crate::ui::widgets::field::TextField;
use crate::ui::widgets::{self, Dropdown};
use crate::words::{path_tail, sentence};
use crate::workspace::Workspace;

/// `state` tells whether a command can be run, and whether it is a choice that is on.
pub fn menus(ui: &mut Ui, shared: &Shared, state: impl Fn(Command) -> (bool, bool)) {
    ui.spacing_mut().item_spacing.x = 0.0;
    let mut buttons = Vec::new();
    for (title, groups) in MENUS {
        let button = ui.add(egui::Button::new(title).frame_when_inactive(false));
        let mnemonic = title
            .get(..1)
            .and_then(egui::Key::from_name)
            .is_some_and(|key| ui.input_mut(|input| input.consume_key(egui::Modifiers::ALT, key)));
        buttons.push((button, groups, mnemonic));
    }
    let is_any_open = buttons.iter().any(|(button, ..)| {
        egui::Popup::is_id_open(ui.ctx(), egui::Popup::default_response_id(button))
    });
    for (button, groups, mnemonic) in buttons {
        let slid_over = is_any_open
            && button.hovered()
            && ui.input(|input| input.pointer.delta() != egui::Vec2::ZERO);
        if mnemonic || slid_over {
            egui::Popup::open_id(ui.ctx(), egui::Popup::default_response_id(&button));
        }
        if mnemonic {
            button.request_focus();
        }
        widgets::menu(&button, 330.0, |ui| {
            for (index, group) in groups.iter().enumerate() {
                if index > 0 {
                    widgets::menu_rule(ui);
                }
                for &command in *group {
                    let (is_enabled, is_on) = state(command);
                    let row = ui
                        .add_enabled_ui(is_enabled, |ui| {
                            widgets::menu_row(
                                ui,
                                command.label(),
                                &command.shortcut_text(ui.ctx()),
                                is_on,
                            )
                        })
                        .inner;
                    if row.clicked() {
                        shared.send(Request::Run(command));
                    }
                }
            }
        });
    }
    ui.spacing_mut().item_spacing.x = GAP;
}

/// The app's name, Terminal's version, and the two main buttons.
pub fn document(ui: &mut Ui, view: View<'_>) {
    let (workspace, id) = (view.workspace, Id::unique("app name"));
    let buttons = widgets::button_width(ui, "Save") + widgets::button_width(ui, "Install…") + GAP;
    let middle = |ui: &mut Ui| {
        let width = (widgets::text_width(ui, workspace.app(), BODY) + 24.0)
            .min(ui.available_width() - 250.0)
            .max(170.0);
        ui.add_space(
            (ui.ctx().content_rect().center().x - 115.0 - width / 2.0 - ui.cursor().left())
                .max(GAP),
        );
        ui.weak("App name");
        let fault = workspace.app().parse::<AppName>().err();
        let field = TextField::new("App name", id).mark(fault.as_ref().map(|_| Severity::Error));
        let typed = ui
            .allocate_ui(vec2(width, CONTROL), |ui| {
                ui.add_enabled_ui(!workspace.is_named_by_place(), |ui| {
                    field.show(ui, workspace.app())
                })
                .inner
            })
            .inner;
        if let Some(app) = typed.changed().map(String::from) {
            view.change(move |workspace| workspace.set_app(&app, gesture(id)));
        }
        match fault {
            // A dialog is open.
            _ if !ui.is_enabled() => {}
            Some(fault) => typed.response.show_tooltip_text(sentence(fault)),
            None => _ = typed
                .response
                .on_disabled_hover_text(
                    "Terminal takes the name from the folder that this fragment is in.",
                )
                .on_hover_text(
                    "The name of the app's folder under Fragments. Keep it once you have shipped.",
                ),
        }
        ui.add_space(GAP);
        ui.weak("Terminal");
        Dropdown::new("Terminal version", &workspace.version().to_string()).show(ui, 120.0, |ui| {
            for version in Version::ALL.into_iter().rev() {
                if widgets::menu_row(ui, &version.to_string(), "", version == workspace.version())
                    .clicked()
                {
                    view.change(move |workspace| workspace.set_version(version));
                }
            }
        });
    };
    widgets::split(ui, buttons, middle, |ui| {
        if widgets::button(ui, "Save").clicked() {
            view.run(Command::Save);
        }
        if widgets::primary_button(ui, "Install…", true).clicked() {
            view.run(Command::Install);
        }
    });
}

/// `file` is the one that the JSON pane shows. `notice` is what just happened, or is happening.
pub fn status(ui: &mut Ui, document: Option<(&Workspace, usize)>, notice: &str) {
    let palette = Palette::of(ui);
    let small = |text: &str, color| Label::new(RichText::new(text).small().color(color)).truncate();
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        ui.spacing_mut().item_spacing.x = 16.0;
        let mut place = String::new();
        if let Some((workspace, file)) = document {
            let fragment = workspace.fragment(file);
            ui.add(small(
                if fragment.json.layout().newline == "\n" {
                    "LF"
                } else {
                    "CRLF"
                },
                palette.weak,
            ));
            ui.add(small(
                &fragment.encoding.to_string(),
                if fragment.encoding.is_utf8() {
                    palette.weak
                } else {
                    palette.warning
                },
            ));
            ui.add(small(
                if workspace.is_dirty() {
                    "Unsaved changes"
                } else {
                    "Saved"
                },
                palette.weak,
            ));
            place = workspace.home().path().map_or("Not saved yet".into(), |_| {
                path_tail(
                    &workspace.files()[file].path,
                    if notice.is_empty() { 100 } else { 40 },
                )
            });
        }
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.add(small(&place, palette.weak));
            ui.add(small(notice, palette.text));
        });
    });
}
