//! When each command can run, and what it does.

use serde_json::json;

use super::App;
use crate::terminal::inbox;
use crate::terminal::load::List;
use crate::ui::command::Command::{self, *};
use crate::ui::dialogs::import::ImportDialog;
use crate::ui::dialogs::install::InstallDialog;
use crate::ui::dialogs::new_scheme::NewSchemeDialog;
use crate::ui::dialogs::palette::CommandPalette;
use crate::ui::dialogs::path::PathDialog;
use crate::ui::dialogs::root::RootChoice;
use crate::ui::dialogs::uninstall::UninstallDialog;
use crate::ui::editor::Editor;
use crate::ui::panes::action::new_action;
use crate::ui::request::{Chosen, Next, Purpose, Question, Selection};
use crate::ui::widgets::field::drop_drafts;
use crate::words::counted;
use crate::workspace::{Home, Item, Theme, Workspace};

const ZOOMS: std::ops::RangeInclusive<f32> = 0.5..=3.0;

impl App {
    pub(super) fn can_run(&self, command: Command) -> bool {
        let Some(editor) = &self.editor else {
            return matches!(
                command,
                NewWithProfile
                    | NewWithScheme
                    | OpenFile
                    | OpenFolder
                    | OpenPath
                    | ImportSchemes
                    | Quit
                    | Palette
                    | SystemTheme
                    | DarkTheme
                    | LightTheme
                    | ZoomIn
                    | ZoomOut
                    | ZoomReset
                    | About
            );
        };
        let (workspace, item) = (&editor.workspace, editor.selection().item());
        match command {
            Undo => workspace.can_undo(),
            Redo => workspace.can_redo(),
            AddFile => !matches!(workspace.home(), Home::File(_)),
            Duplicate | Delete => item.is_some(),
            MoveUp | MoveDown => {
                item.is_some_and(|item| workspace.neighbor(item, command == MoveDown).is_some())
            }
            FixAll => workspace.findings().fixable() > 0,
            NextProblem => !workspace.findings().problems.is_empty(),
            _ => true,
        }
    }

    pub(super) fn is_on(&self, command: Command) -> bool {
        let (panels, theme) = (self.preferences.panels, self.preferences.theme);
        match command {
            ToggleOutline => panels.show_outline,
            TogglePreview => panels.show_preview,
            ToggleProblems => panels.show_problems,
            SystemTheme => theme == Theme::System,
            DarkTheme => theme == Theme::Dark,
            LightTheme => theme == Theme::Light,
            _ => false,
        }
    }

    pub(super) fn run(&mut self, command: Command) {
        if !self.can_run(command) {
            return;
        }
        let (panels, places, root) = (
            &mut self.preferences.panels,
            &self.shared.this_pc.places,
            self.preferences.install_root.as_deref(),
        );
        let zoom = |step: f32| {
            ((self.ctx.zoom_factor() + step) * 10.0)
                .round()
                .clamp(ZOOMS.start() * 10.0, ZOOMS.end() * 10.0)
                / 10.0
        };
        match command {
            NewWithProfile => self.leave(Next::NewWithProfile),
            NewWithScheme => self.leave(Next::NewWithScheme),
            OpenFile => self.pick(Purpose::OpenFile),
            OpenFolder => self.pick(Purpose::OpenFolder),
            OpenPath => self.open_dialog(PathDialog::new(Purpose::OpenFile)),
            Save => self.save(None),
            SaveAs => self.save_as(None),
            Install => self.open_dialog(InstallDialog::new(RootChoice::new(places, root))),
            Uninstall => self.open_dialog(UninstallDialog::new(RootChoice::new(places, root))),
            ImportSchemes if self.editor.is_none() => self.go_to(Next::Import(Vec::new())),
            ImportSchemes => self.open_dialog(ImportDialog::new(None)),
            Close => self.leave(Next::StartPage),
            Quit => self.leave(Next::Quit),
            AddProfile | AddUpdate | AddAction | AddGroup => self.add(command),
            AddScheme => self.open_dialog(NewSchemeDialog::new(None)),
            FixAll => {
                let count = self
                    .editor
                    .as_mut()
                    .map_or(0, |editor| editor.workspace.fix_all());
                self.notice = format!("Fixed {}.", counted(count, "problem"));
                self.with_editor(|editor| {
                    if let Selection::File(file) = editor.selection() {
                        editor.select_first_in(file);
                    }
                });
            }
            Palette => {
                let commands = Command::ALL
                    .iter()
                    .copied()
                    .filter(|&other| other != Palette && self.can_run(other));
                let palette = CommandPalette::new(
                    &self.ctx,
                    commands,
                    self.editor.as_ref().map(|editor| editor.view(&self.shared)),
                );
                self.open_dialog(palette);
            }
            ToggleOutline => panels.show_outline ^= true,
            TogglePreview => panels.show_preview ^= true,
            ToggleProblems => panels.show_problems ^= true,
            SystemTheme => self.set_theme(Theme::System),
            DarkTheme => self.set_theme(Theme::Dark),
            LightTheme => self.set_theme(Theme::Light),
            ZoomIn => self.ctx.set_zoom_factor(zoom(0.1)),
            ZoomOut => self.ctx.set_zoom_factor(zoom(-0.1)),
            ZoomReset => self.ctx.set_zoom_factor(1.0),
            About => self.open_dialog(about()),
            _ => self.run_in_editor(command),
        }
        if matches!(
            command,
            Undo | Redo | FixAll | Duplicate | MoveUp | MoveDown | Delete
        ) {
            drop_drafts(&self.ctx);
        }
    }

    fn run_in_editor(&mut self, command: Command) {
        let (Some(editor), panels) = (&mut self.editor, &mut self.preferences.panels) else {
            return;
        };
        let (item, workspace) = (editor.selection().item(), &mut editor.workspace);
        match (command, item) {
            (Undo | Redo, _) => {
                let changed = if command == Undo {
                    workspace.undo()
                } else {
                    workspace.redo()
                };
                editor.repair_selection();
                // The tools stay in view, since they show the effect too.
                let chosen =
                    if matches!(editor.selection(), Selection::Item(_) | Selection::File(_)) {
                        Chosen::Elsewhere
                    } else {
                        Chosen::InForm
                    };
                if let Some((file, span)) = changed
                    .filter(|&(file, _)| chosen == Chosen::Elsewhere || file == editor.file())
                {
                    let is_in_item = editor.workspace.item_at(file, span.start()).is_some();
                    editor.point(
                        file,
                        span,
                        if is_in_item || file != editor.file() {
                            chosen
                        } else {
                            Chosen::InForm
                        },
                    );
                }
            }
            (AddFile, _) => {
                _ = workspace
                    .add_file("more")
                    .inspect(|&file| editor.select(Selection::File(file)))
            }
            (Duplicate, Some(item)) => {
                _ = workspace
                    .duplicate(item)
                    .inspect(|&copy| editor.select(Selection::Item(copy)))
            }
            (MoveUp | MoveDown, Some(item)) => {
                _ = workspace
                    .shift(item, command == MoveDown, None)
                    .inspect(|&moved| editor.select(Selection::Item(moved)))
            }
            (Delete, Some(item)) => {
                self.notice = format!(
                    "Deleted {}. {} brings it back.",
                    editor.view(&self.shared).title_of(item),
                    Undo.shortcut_text(&self.ctx)
                );
                editor.workspace.remove(item);
            }
            (
                Find,
                Some(Item {
                    list: List::Profiles,
                    ..
                }),
            ) => editor.panes.profile.wants_search = true,
            (Find, _) => (panels.show_outline, editor.panes.outline.wants_filter) = (true, true),
            (NextProblem, _) => next_problem(editor),
            (NextItem | PreviousItem, _) => {
                editor.select_neighbor(&self.shared, command == NextItem)
            }
            (FocusOutline, _) => {
                (panels.show_outline, editor.panes.outline.wants_focus) = (true, true)
            }
            (FocusForm, _) => editor.focus_form(),
            (FocusJson, _) => {
                panels.show_preview = true;
                editor.focus_json();
            }
            (ShowMerge, _) => editor.select(Selection::Merge),
            (ShowGuids, _) => editor.select(Selection::Guids),
            (ShowMedia, _) => editor.select(Selection::Media),
            (ShowExport, _) => editor.select(Selection::Export),
            _ => {}
        }
        editor.repair_selection();
    }

    fn add(&mut self, command: Command) {
        let Some(editor) = &mut self.editor else {
            return;
        };
        let (file, workspace) = (editor.file(), &mut editor.workspace);
        let action = new_action();
        let added = match command {
            AddProfile => workspace.add_profile(file),
            AddUpdate => workspace.append(
                List::Profiles,
                file,
                vec![json!({ "updates": free_target(workspace) })],
                None,
            ),
            AddGroup => workspace.append(
                List::Actions,
                file,
                vec![json!({ "name": "New group", "commands": [action] })],
                None,
            ),
            _ => {
                let action = json!({ "id": workspace.free_action_id("Action"), "name": action["name"], "command": action["command"] });
                workspace.append(List::Actions, file, vec![action], None)
            }
        };
        let Some(item) = added else {
            return self.refuse_to_add();
        };
        editor.select(Selection::Item(item));
        editor.focus_form();
    }
}

/// The first of Terminal's profiles that the document does not update yet.
fn free_target(workspace: &Workspace) -> crate::Guid {
    let is_updated = |guid| workspace.stubs().any(|stub| stub.updates == Some(guid));
    inbox::KNOWN
        .iter()
        .map(|known| known.guid)
        .find(|&guid| !is_updated(guid))
        .unwrap_or(inbox::KNOWN[0].guid)
}

fn next_problem(editor: &mut Editor) {
    let (problems, here) = (
        &editor.workspace.findings().problems,
        editor.place().map(|place| (editor.file(), place.start())),
    );
    let next = problems
        .iter()
        .find(|problem| Some((problem.file, problem.span.start())) > here)
        .or(problems.first());
    if let Some((file, span)) = next.map(|problem| (problem.file, problem.span)) {
        editor.point(file, span, Chosen::Elsewhere);
    }
}

fn about() -> Question {
    let text = "An editor for Windows Terminal JSON fragments, under the MIT license.\n\nIt follows the loader of Terminal 1.21 to 1.25. \
                It never runs a command line, fetches an address, or writes your settings.json.\n\nCtrl+Shift+P finds any command or setting.";
    Question {
        dismiss: "OK",
        ..Question::new(
            format!("Fragment Studio {}", env!("CARGO_PKG_VERSION")),
            text,
        )
    }
}
