//! Carries out what panes and dialogs ask for.

use super::App;
use crate::analysis::{Sample, UserPc};
use crate::color::{Scheme, Slot, built_in};
use crate::document::{Change, Created, Item, Refusal, Transaction, member_for};
use crate::terminal::load::{List, Stub};
use crate::terminal::{Setting, catalog};
use crate::ui::dialogs::app_name::AppNameDialog;
use crate::ui::dialogs::conflict::ConflictDialog;
use crate::ui::dialogs::export_scheme::ExportSchemeDialog;
use crate::ui::dialogs::manual::ManualDialog;
use crate::ui::dialogs::new_scheme::NewSchemeDialog;
use crate::ui::editor::Editor;
use crate::ui::request::{Chosen, Request, Selection};
use crate::words::{counted, sentence};
use crate::workspace::Workspace;

impl App {
    /// Goes on until none is left, since handling one can send another.
    pub(super) fn handle_requests(&mut self) {
        loop {
            let requests = self.shared.take_requests();
            if requests.is_empty() {
                return;
            }
            for request in requests {
                self.handle(request);
            }
            // Panes that were drawn before the change show it in the next frame.
            self.ctx.request_repaint();
        }
    }

    fn handle(&mut self, request: Request) {
        match request {
            Request::Run(command) => self.run(command),
            Request::Apply(transaction) => _ = self.apply(transaction),
            Request::EndGesture => self.update_workspace(Workspace::end_gesture),
            Request::AddSchemes(schemes) => self.add_schemes(schemes),

            Request::Select(selection) => self.with_editor(|editor| editor.select(selection)),
            Request::Point { file, span, chosen } => {
                self.with_editor(|editor| editor.point(file, span, chosen));
            }
            Request::SelectColor(slot) => {
                // A color that is pasted next is for this slot, and not for a text field.
                self.focus_keeper.forget();
                self.with_editor(|editor| select_color(editor, slot));
            }
            Request::FindSetting(setting) => {
                self.with_editor(|editor| find_setting(editor, setting));
            }
            Request::ShowExport(choice) => self.with_editor(|editor| {
                editor.select(Selection::Export);
                editor.panes.export.choose(choice);
            }),
            Request::ShowRule(code) => self.open_dialog(ManualDialog::rule(code)),

            Request::SetVersion(version) => {
                self.update_workspace(|workspace| workspace.choose_version(version));
            }
            Request::UseSample(sample) => {
                self.update_workspace(|workspace| use_sample(workspace, sample));
            }
            Request::UseState(is_used) => self.update_workspace(|workspace| {
                let pc = &workspace.analysis().target().pc;
                workspace.set_user_pc(pc.using_state(is_used, workspace.document().version()));
            }),
            Request::SetUserSettings(text) => {
                self.update_workspace(|workspace| set_user_settings(workspace, text));
            }
            Request::ForgetRelease => {
                self.update_workspace(|workspace| workspace.set_previous(None));
            }

            Request::Say(text) => self.notice = text,
            Request::Ask(question) => self.open_dialog(question),
            Request::AskAppName => self.open_dialog(AppNameDialog::default()),
            Request::Pick(purpose) => self.pick(purpose),
            Request::Picked(purpose, paths) => self.use_picked(purpose, paths),
            Request::GenerateScheme(brand) => self.open_dialog(NewSchemeDialog::new(Some(brand))),
            Request::ExportScheme(scheme, output) => {
                self.open_dialog(ExportSchemeDialog::new(scheme, output, self.usual_folder()));
            }

            Request::Leave(next) => self.leave(next),
            Request::SaveAndLeave(next) => self.save(Some(next)),
            Request::DiscardAndLeave(next) => self.go_to(next),
            Request::DiscardRecovered(index) => self.discard_recovered(index),

            Request::ShowConflict(file) => self.open_dialog(ConflictDialog::new(vec![file])),
            Request::TakeTheirs(file) => self.take_theirs(file),
            Request::KeepBoth(file, merge) => self.keep_both(file, merge),

            Request::Saved(saved, next) => self.note_saved(saved, next),
            Request::FileRenamed(renamed) => {
                self.update_workspace(|workspace| workspace.record_rename(renamed.name_change()));
                self.note_file_renamed(renamed);
            }
            Request::Installed {
                folder,
                chosen_root,
            } => self.note_installed(folder, chosen_root),
            Request::Uninstalled(folder) => self.note_uninstalled(&folder),
            Request::SetAppDir(folder) => self.set_app_dir(folder),
            Request::Exported(folder) => {
                self.update_workspace(Workspace::pin_guids);
                self.notice = format!("Exported to {}.", folder.display());
            }
        }
    }

    pub(super) fn with_editor(&mut self, work: impl FnOnce(&mut Editor)) {
        if let Some(editor) = &mut self.editor {
            work(editor);
        }
    }

    pub(super) fn update_workspace(&mut self, change: impl FnOnce(&mut Workspace)) {
        self.with_editor(|editor| editor.update(change));
    }

    /// Changes the document, and selects the first thing that this adds.
    ///
    /// Returns all that it adds. If it is refused, the user is told why and the result is `None`.
    pub(super) fn apply(&mut self, transaction: impl Into<Transaction>) -> Option<Vec<Created>> {
        let editor = self.editor.as_mut()?;
        let revision = editor.workspace().revision();
        match editor.update(|workspace| workspace.apply(transaction)) {
            Ok(created) => {
                if let Some(&first) = created.first() {
                    editor.select_created(first);
                }
                if editor.workspace().revision() != revision {
                    self.notice.clear();
                }
                return Some(created);
            }
            Err(refusal @ Refusal::NoPlace) => self.fail("Nothing was changed", refusal),
            // These come of a race with another change, which the user can see for themselves.
            Err(refusal @ (Refusal::Gone | Refusal::Outdated)) => {
                self.notice = sentence(format!("nothing was changed: {refusal}"));
            }
        }
        None
    }

    fn add_schemes(&mut self, schemes: Vec<Scheme>) {
        let Some(editor) = &self.editor else { return };
        let file = editor.file().id();
        let offered = schemes.len();
        let Some(added) = self.apply(Change::AddSchemes { file, schemes }) else {
            return;
        };
        self.with_editor(Editor::focus_form);
        self.notice = format!("Added {}.", counted(added.len(), "scheme"));
        if added.len() < offered {
            self.notice += &format!(" The fragment had {} already.", offered - added.len());
        }
    }
}

fn select_color(editor: &mut Editor, slot: Slot) {
    editor.panes.scheme.slot = slot;
    if let Some(scheme) = editor.selected_item()
        && let Some(member) = member_for(scheme.node(), slot)
    {
        editor.point(scheme.id.file, member.whole(), Chosen::InForm);
    }
}

fn find_setting(editor: &mut Editor, setting: &'static Setting) {
    let can_have_it = |item: &Item<'_>| {
        setting != &catalog::UPDATES || item.as_stub().is_some_and(Stub::is_update)
    };
    let current = editor.current_profile().into_iter();
    let mut profiles = current.chain(editor.document().items(List::Profiles));
    let found = profiles.find(can_have_it).map(|profile| profile.id);
    drop(profiles);
    if let Some(profile) = found {
        editor.select(Selection::Item(profile));
    }
    editor.panes.profile.wanted_setting = Some(setting);
}

/// A sample user can have a scheme that is named like the fragment's first, to show the clash.
fn use_sample(workspace: &mut Workspace, sample: Sample) {
    let document = workspace.document();
    let first_scheme = document.schemes().next();
    let scheme_name = first_scheme.map_or(built_in::FALLBACK, |scheme| &scheme.name);
    workspace.set_user_pc(UserPc::sample(sample, scheme_name, document.version()));
}

fn set_user_settings(workspace: &mut Workspace, text: String) {
    let pc = &workspace.analysis().target().pc;
    workspace.set_user_pc(pc.with_settings(text, workspace.document().version()));
}
