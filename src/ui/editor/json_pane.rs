//! The JSON pane: the code editor, joined to the document.

use std::path::Path;

use egui::{Id, Ui};
use egui_material_icons::icons;

use crate::analysis::{Analysis, Completions, Hover};
use crate::document::{Change, File, FileId, Item};
use crate::json::Span;
use crate::storage::list_media;
use crate::terminal::LocalPath;
use crate::ui::command::Command;
use crate::ui::job::Latest;
use crate::ui::request::{Chosen, Request};
use crate::ui::theme::{HAIR, ICON_BUTTON};
use crate::ui::view::{View, gesture};
use crate::ui::widgets;
use crate::ui::widgets::code_editor::{Assistant, CodeEditor, EditorContent};

pub const JSON_EDITOR: &str = "json editor";

#[derive(Default)]
pub struct JsonPane {
    pub editor: CodeEditor,
    /// It stands in place of the outline and the form.
    pub fills_window: bool,
    /// The media files beside the fragment, as of a count of looks at the disk.
    in_folder: Latest<u64, Vec<LocalPath>>,
}

struct FileAssistant<'a> {
    analysis: &'a Analysis,
    file: FileId,
    in_folder: &'a [LocalPath],
}

impl Assistant for FileAssistant<'_> {
    fn complete(&self, caret: usize) -> Option<Completions> {
        self.analysis.complete(self.file, caret, self.in_folder)
    }

    fn hover(&self, offset: usize) -> Option<Hover> {
        self.analysis.hover(self.file, offset)
    }
}

impl JsonPane {
    pub fn ui(&mut self, ui: &mut Ui, view: View<'_>, file: &File, place: Option<Span>) {
        let id = Id::unique(JSON_EDITOR);
        let mut in_folder = None;
        if CodeEditor::has_focus(ui.ctx(), id) {
            let storage = view.workspace.storage();
            let list = || {
                let folder = storage.home().folder().map(Path::to_owned);
                move || folder.as_deref().map(list_media).unwrap_or_default()
            };
            (in_folder, _) = self.in_folder.get(ui.ctx(), storage.looks(), list);
        }
        let assistant = FileAssistant {
            analysis: view.analysis,
            file: file.id(),
            in_folder: in_folder.map(Vec::as_slice).unwrap_or_default(),
        };
        let item = view
            .selected_item()
            .filter(|item| item.id.file == file.id());
        let text = EditorContent {
            name: "JSON text",
            json: file.json(),
            revision: Id::unique((view.workspace.revision(), file.id())),
            current: [
                item.map(Item::span),
                place.map(|place| Span::at(place.start())),
            ],
            problems: view.analysis.problems_in(file.id()),
            assistant: Some(&assistant),
        };

        let outcome = self.editor.show(ui, id, &text);
        if let Some(edit) = outcome.edit {
            let step = if outcome.is_own_step {
                None
            } else {
                // Typing and deleting are steps of their own, as in other editors.
                let is_deletion = edit.text.is_empty();
                gesture(id.with(is_deletion))
            };
            view.apply(Change::edit(file, vec![edit]).during(step));
        } else if outcome.moved_to.is_some() {
            view.send(Request::EndGesture);
        }
        if let Some(offset) = outcome.moved_to {
            view.point(file.id(), Span::at(offset), Chosen::InJson);
        }
        if let Some(refusal) = outcome.refusal {
            view.send(Request::Say(refusal.into()));
        }
    }

    /// The caret's place and the pane's buttons, at the right end of the row of tabs.
    pub fn tools(&self, ui: &mut Ui, view: View<'_>, file: &File) {
        let mut buttons = vec![
            (icons::ICON_FIND_REPLACE, Command::ReplaceInJson),
            (icons::ICON_FORMAT_INDENT_INCREASE, Command::FormatJson),
        ];
        if self.fills_window {
            buttons.push((icons::ICON_TERMINAL, Command::TerminalBesideJson));
            buttons.push((icons::ICON_CLOSE_FULLSCREEN, Command::ExpandJson));
        } else {
            buttons.push((icons::ICON_OPEN_IN_FULL, Command::ExpandJson));
        }
        let position = self.editor.position(file.json());
        let buttons_width = buttons.len() as f32 * (ICON_BUTTON + HAIR);
        let width = widgets::small_link_width(ui, &position) + buttons_width + HAIR;

        ui.spacing_mut().item_spacing.x = HAIR;
        if ui.available_size_before_wrap().x < width {
            ui.end_row();
        }
        ui.add_space((ui.available_size_before_wrap().x - width).max(0.0));
        ui.horizontal(|ui| {
            let link = widgets::small_link(ui, &position);
            if link.on_hover_text(Command::GoToLine.label()).clicked() {
                view.run(Command::GoToLine);
            }
            for (icon, command) in buttons {
                if widgets::icon_button(ui, icon, command.label()).clicked() {
                    view.run(command);
                }
            }
        });
    }
}
