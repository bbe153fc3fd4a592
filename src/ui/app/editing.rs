//! The commands that change the document.

use serde_json::{Value, json};

use super::App;
use crate::document::{Change, Document, Effect, FileId, Item, ItemId};
use crate::terminal::load::{List, Stub};
use crate::terminal::{Guid, inbox};
use crate::ui::command::Command;
use crate::ui::dialogs::fixes::FixList;
use crate::ui::editor::Editor;
use crate::ui::request::{Chosen, Selection};
use crate::ui::widgets::field::drop_drafts;
use crate::words::counted;
use crate::workspace::Workspace;

impl App {
    /// Undoes or redoes a step, and shows where.
    pub(super) fn travel(&mut self, step: fn(&mut Workspace) -> Option<Effect>) {
        drop_drafts(&self.ctx);
        let Some(editor) = &mut self.editor else {
            return;
        };
        let (id, span) = match editor.update(step) {
            Some(Effect::Edited(id, span)) => (id, span),
            Some(Effect::ToRename(rename)) => return self.queued_renames.push_back(rename),
            None => return,
        };
        // What the status bar told of may just have been undone.
        self.notice.clear();
        let is_in_view = id == editor.file().id();
        let file = editor.document().file(id);
        let is_in_item = file.is_some_and(|file| file.item_at(span.start()).is_some());
        // A tool stays selected, since it shows the effect too.
        let is_tool = !matches!(editor.selection(), Selection::Item(_) | Selection::File(_));
        if !is_tool && (is_in_item || !is_in_view) {
            editor.point(id, span, Chosen::Elsewhere);
        } else if is_in_view {
            editor.point(id, span, Chosen::InForm);
        }
    }

    /// Adds an item to the file in the JSON pane, and goes to its name.
    pub(super) fn add(&mut self, change: fn(&Document, FileId) -> Change) {
        let Some(editor) = &self.editor else { return };
        if self
            .apply(change(editor.document(), editor.file().id()))
            .is_some()
        {
            self.with_editor(Editor::focus_form);
        }
    }

    pub(super) fn add_file(&mut self) {
        let home = self
            .workspace()
            .and_then(|workspace| workspace.storage().home().folder());
        let folder = home.map(Into::into).unwrap_or_default();
        self.apply(Change::AddFile { folder });
    }

    pub(super) fn change_selected(&mut self, change: fn(ItemId) -> Change) {
        let Some(item) = self
            .editor
            .as_ref()
            .and_then(|editor| editor.selection().item())
        else {
            return;
        };
        self.apply(change(item));
        // Selecting again scrolls the JSON to where the item is now.
        self.with_editor(|editor| editor.select(editor.selection()));
        drop_drafts(&self.ctx);
    }

    pub(super) fn delete(&mut self) {
        let Some(editor) = &self.editor else { return };
        let Some(item) = editor.selected_item() else {
            return;
        };
        let title = editor.view(&self.shared).title_of(item);
        self.change_selected(Change::Remove);
        let undo = Command::Undo.shortcut_text(&self.ctx);
        self.notice = format!("Deleted {title}. {undo} brings it back.");
    }

    pub(super) fn show_fixes(&mut self) {
        let Some(editor) = &self.editor else { return };
        let place = editor.place().or(editor.selected_item().map(Item::span));
        let mut anchor = self.focus_keeper.place_in_window();
        // The JSON's caret follows such a choice, and the focus in any other pane does not.
        if editor.is_place_chosen_elsewhere() && !Editor::has_code_focus(&self.ctx) {
            anchor = None;
        }
        self.open_dialog(FixList::new(editor.file().id(), place, anchor));
    }

    pub(super) fn fix_all(&mut self) {
        drop_drafts(&self.ctx);
        let Some(editor) = &mut self.editor else {
            return;
        };
        match editor.update(Workspace::fix_all) {
            Ok(counts) => {
                let total = counts.iter().map(|(_, count)| count).sum();
                self.notice = format!("Fixed {}.", counted(total, "problem"));
                // A file that was too broken to show any item may have some now.
                if let Selection::File(file) = editor.selection() {
                    editor.select_first_in(file);
                }
            }
            Err(refusal) => self.fail("Nothing was fixed", refusal),
        }
    }
}

/// If an update is selected, opens the list of the profiles that it could update.
pub(super) fn ask_for_target(editor: &mut Editor) {
    let stub = editor.selected_item().and_then(Item::as_stub);
    if stub.is_some_and(Stub::is_update) {
        editor.panes.profile.ask_for_target();
    }
}

fn add_item(file: FileId, list: List, value: Value) -> Change {
    Change::Add { file, list, value }
}

pub(super) fn add_update(document: &Document, file: FileId) -> Change {
    add_item(
        file,
        List::Profiles,
        json!({ "updates": free_target(document) }),
    )
}

pub(super) fn add_action(document: &Document, file: FileId) -> Change {
    add_item(file, List::Actions, document.new_action())
}

pub(super) fn add_group(document: &Document, file: FileId) -> Change {
    add_item(file, List::Actions, document.new_group())
}

/// The first of Terminal's profiles that the document does not update yet.
fn free_target(document: &Document) -> Guid {
    let is_updated = |guid| document.stubs().any(|stub| stub.updates == Some(guid));
    let free = inbox::KNOWN.iter().find(|known| !is_updated(known.guid));
    free.unwrap_or(&inbox::KNOWN[0]).guid
}
