//! Derives GUIDs, and tells whose one is.

use egui::{Id, Label, RichText, Ui};

use crate::lint::Severity;
use crate::terminal::{Guid, GuidError, inbox};
use crate::ui::parts::form::Row;
use crate::ui::request::Request;
use crate::ui::theme::Palette;
use crate::ui::view::View;
use crate::ui::widgets;
use crate::ui::widgets::field::TextField;
use crate::words::sentence;

/// Why the GUID that is derived from a distribution's name is seldom the one to update.
pub(super) const OLDER_WSL_NOTE: &str = "A distribution's name gives the GUID of older installs \
    only. One that is installed today has a GUID that differs on every PC, and takes its look \
    from a WSL profile template.";

/// A calculator. It keeps what was typed into it, and none of that goes into the document.
pub struct GuidPane {
    app: String,
    profile_name: String,
    seed: String,
    /// Kept, so that it does not change in every frame.
    random: Guid,
    pasted: String,
}

impl Default for GuidPane {
    fn default() -> Self {
        Self {
            app: String::new(),
            profile_name: String::new(),
            seed: String::new(),
            random: Guid::random(),
            pasted: String::new(),
        }
    }
}

impl GuidPane {
    pub fn ui(&mut self, ui: &mut Ui, view: View<'_>) {
        widgets::heading(ui, "GUIDs");
        self.fragment_section(ui, view);
        self.generated_section(ui, view);
        self.random_section(ui, view);
        self.check_section(ui, view);
    }

    fn fragment_section(&mut self, ui: &mut Ui, view: View<'_>) {
        let about = "What Terminal derives when a profile has no guid. A packaged app's name is \
                     its package family name.";
        section_title(ui, "A fragment's profile", about);
        let first_name = view.document.stubs().find_map(|stub| stub.name());
        let usual_name = first_name.unwrap_or("My profile");
        let app = input_row(ui, "App", &mut self.app, view.document.app());
        let name = input_row(ui, "Profile name", &mut self.profile_name, usual_name);
        result_row(ui, view, "fragment", Guid::for_fragment(app, name));
    }

    fn generated_section(&mut self, ui: &mut Ui, view: View<'_>) {
        let about = "The seed is a WSL distribution's name, or PowerShell Core for PowerShell 7.";
        section_title(ui, "A generated profile", about);
        let seed = input_row(ui, "Seed", &mut self.seed, "Ubuntu");
        result_row(ui, view, "generated", Guid::for_generated(seed));
        widgets::weak_note(ui, OLDER_WSL_NOTE);
    }

    fn random_section(&mut self, ui: &mut Ui, view: View<'_>) {
        let about = "It depends on no name, so it fits any new profile.";
        section_title(ui, "A random one", about);
        result_row(ui, view, "random", self.random);
        Row::new("", "").show(ui, |ui| {
            if widgets::button(ui, "Another").clicked() {
                self.random = Guid::random();
            }
        });
    }

    fn check_section(&mut self, ui: &mut Ui, view: View<'_>) {
        let about = "Tells whether Terminal accepts a GUID as it is written, and which profile \
                     has it.";
        section_title(ui, "Whose is it?", about);
        Row::new("GUID to check", "").show(ui, |ui| {
            TextField::new("GUID to check", Id::unique("pasted guid"))
                .code(true)
                .hint("Paste a GUID")
                .edit(ui, &mut self.pasted);
            if self.pasted.is_empty() {
                return;
            }
            // The owner is told even of a GUID that Terminal would refuse as it is written.
            let meant = Guid::parse_loosely(&self.pasted);
            self.verdict(ui, meant);
            if let Some(guid) = meant {
                ui.add(Label::new(sentence(describe_owner(view, guid))).wrap());
                if inbox::is_older_wsl(guid) {
                    widgets::weak_note(ui, OLDER_WSL_NOTE);
                }
            }
        });
    }

    fn verdict(&mut self, ui: &mut Ui, meant: Option<Guid>) {
        let Err(fault) = self.pasted.parse::<Guid>() else {
            widgets::note(ui, "Well formed.", Palette::of(ui).good);
            return;
        };
        let text = format!("Terminal would drop the profile: {fault}.");
        widgets::message(ui, Severity::Error, &text, |ui| {
            if fault == GuidError::Punctuation && widgets::small_link(ui, "Mend it").clicked() {
                self.pasted = meant.map(|guid| guid.to_string()).unwrap_or_default();
            }
        });
    }
}

/// Puts the GUID on the clipboard, and says so in the status bar.
pub(super) fn copy(ui: &Ui, view: View<'_>, guid: Guid) {
    ui.ctx().copy_text(guid.to_string());
    view.send(Request::Say("The GUID was copied.".into()));
}

fn describe_owner(view: View<'_>, guid: Guid) -> String {
    if let Some(owner) = view.owner_of(guid) {
        format!("It is {}, {}", owner.name, owner.origin)
    } else if guid.is_derived() {
        "It was derived from a name, but not that of a profile known here".into()
    } else {
        "No profile known here has it".into()
    }
}

fn section_title(ui: &mut Ui, title: &str, about: &str) {
    widgets::rule(ui);
    widgets::subheading(ui, title);
    widgets::weak_note(ui, about);
}

/// Returns what was typed, or else `usual`.
fn input_row<'a>(ui: &mut Ui, label: &str, text: &'a mut String, usual: &'a str) -> &'a str {
    let field = TextField::new(label, Id::unique(("guid pane", label))).hint(usual);
    Row::new(label, "").show(ui, |ui| {
        field.edit(ui, text);
    });
    if text.is_empty() { usual } else { text }
}

/// `kind` tells the rows apart, which all have the same label.
fn result_row(ui: &mut Ui, view: View<'_>, kind: &str, guid: Guid) {
    let value = |ui: &mut Ui| {
        let text = RichText::new(guid.to_string()).monospace();
        ui.add(Label::new(text).selectable(true).wrap());
    };
    let copy_button = |ui: &mut Ui| {
        let name = format!("Copy the {kind} GUID");
        if widgets::button(ui, "Copy").accessible_name(name).clicked() {
            copy(ui, view, guid);
        }
    };
    let button_width = widgets::button_width(ui, "Copy");
    ui.push_id(kind, |ui| {
        Row::new("GUID", "").show(ui, |ui| {
            widgets::split(ui, button_width, value, copy_button);
        });
    });
}
