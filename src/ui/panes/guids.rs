//! Derives GUIDs, and tells whose one is.

use egui::{Id, RichText, Ui};

use crate::lint::Severity;
use crate::terminal::{Guid, GuidError};
use crate::ui::request::Request;
use crate::ui::theme::Palette;
use crate::ui::view::View;
use crate::ui::widgets;
use crate::ui::widgets::field::TextField;
use crate::ui::widgets::form::Row;
use crate::words::sentence;

pub struct GuidPane {
    app: String,
    name: String,
    seed: String,
    random: Guid,
    pasted: String,
}

impl Default for GuidPane {
    fn default() -> Self {
        Self {
            app: String::new(),
            name: String::new(),
            seed: String::new(),
            random: Guid::random(),
            pasted: String::new(),
        }
    }
}

impl GuidPane {
    pub fn ui(&mut self, ui: &mut Ui, view: View<'_>) {
        let first_name = view
            .workspace
            .stubs()
            .find_map(|stub| stub.name())
            .unwrap_or("My profile");
        widgets::heading(ui, "GUIDs");
        part(
            ui,
            "A fragment's profile",
            "What Terminal derives when a profile has no guid. A packaged app's name is its package family name.",
        );
        let (app, name) = (
            input(ui, "App", &mut self.app, view.workspace.app()),
            input(ui, "Profile name", &mut self.name, first_name),
        );
        result(ui, view, "fragment", Guid::for_fragment(app, name));

        part(
            ui,
            "A generated profile",
            "The seed is a WSL distribution's name, or PowerShell Core for PowerShell 7.",
        );
        let seed = input(ui, "Seed", &mut self.seed, "Ubuntu");
        result(ui, view, "generated", Guid::for_generated(seed));

        part(
            ui,
            "A random one",
            "It depends on no name, so it fits any new profile.",
        );
        result(ui, view, "random", self.random);
        Row::new("", "").show(ui, |ui| {
            if widgets::button(ui, "Another").clicked() {
                self.random = Guid::random();
            }
        });

        part(
            ui,
            "Whose is it?",
            "Tells whether Terminal accepts a GUID as it is written, and which profile has it.",
        );
        Row::new("GUID to check", "").show(ui, |ui| {
            TextField::new("GUID to check", Id::unique("pasted guid"))
                .code(true)
                .hint("Paste a GUID")
                .edit(ui, &mut self.pasted);
            if !self.pasted.is_empty() {
                self.verdict(ui, view);
            }
        });
    }

    fn verdict(&mut self, ui: &mut Ui, view: View<'_>) {
        let meant = Guid::parse_loosely(&self.pasted);
        match self.pasted.parse::<Guid>() {
            Ok(_) => _ = widgets::note(ui, "Well formed.", Palette::of(ui).good),
            Err(fault) => widgets::message(
                ui,
                Severity::Error,
                &format!("Terminal would drop the profile: {fault}."),
                |ui| {
                    if fault == GuidError::Punctuation
                        && widgets::small_link(ui, "Mend it").clicked()
                    {
                        self.pasted = meant.map(|guid| guid.to_string()).unwrap_or_default();
                    }
                },
            ),
        }
        let Some(guid) = meant else { return };
        let unknown = if guid.is_derived() {
            "It was derived from a name, but not that of a profile known here"
        } else {
            "No profile known here has it"
        };
        ui.add(
            egui::Label::new(sentence(
                view.owner_of(guid)
                    .map_or(unknown.into(), |(name, origin)| {
                        format!("It is {name}, {origin}")
                    }),
            ))
            .wrap(),
        );
    }
}

fn part(ui: &mut Ui, title: &str, about: &str) {
    widgets::rule(ui);
    widgets::subheading(ui, title);
    widgets::weak_note(ui, about);
}

/// What was typed, or else `usual`.
fn input<'a>(ui: &mut Ui, label: &str, text: &'a mut String, usual: &'a str) -> &'a str {
    Row::new(label, "").show(ui, |ui| {
        _ = TextField::new(label, Id::unique(("guid pane", label)))
            .hint(usual)
            .edit(ui, text)
    });
    if text.is_empty() { usual } else { text }
}

fn result(ui: &mut Ui, view: View<'_>, kind: &str, guid: Guid) {
    ui.push_id(kind, |ui| {
        Row::new("GUID", "").show(ui, |ui| {
            let label = egui::Label::new(RichText::new(guid.to_string()).monospace())
                .selectable(true)
                .wrap();
            widgets::split(
                ui,
                widgets::button_width(ui, "Copy"),
                |ui| _ = ui.add(label),
                |ui| {
                    if widgets::button(ui, "Copy")
                        .accessible_name(format!("Copy the {kind} GUID"))
                        .clicked()
                    {
                        ui.ctx().copy_text(guid.to_string());
                        view.send(Request::Say("The GUID was copied.".into()));
                    }
                },
            );
        })
    });
}
