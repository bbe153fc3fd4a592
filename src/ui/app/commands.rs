//! When each command can run, and what it does.

use serde_json::{Value, json};

use super::App;
use crate::document::{Change, Direction, Document, FileId, Item, ItemId, ProjectChange};
use crate::json::Span;
use crate::lint::Problem;
use crate::storage::{Home, Preferences, Theme, disk};
use crate::terminal::load::{FragmentKind, List, Stub};
use crate::terminal::{Guid, Version, inbox};
use crate::ui::command::Command;
use crate::ui::dialogs::app_name::AppNameDialog;
use crate::ui::dialogs::fixes::FixList;
use crate::ui::dialogs::import::ImportDialog;
use crate::ui::dialogs::install::InstallDialog;
use crate::ui::dialogs::manual::ManualDialog;
use crate::ui::dialogs::new_scheme::NewSchemeDialog;
use crate::ui::dialogs::palette::CommandPalette;
use crate::ui::dialogs::path::PathDialog;
use crate::ui::dialogs::root::RootChoice;
use crate::ui::dialogs::save::SaveDialog;
use crate::ui::dialogs::uninstall::UninstallDialog;
use crate::ui::editor::Editor;
use crate::ui::editor::folds::SideBar;
use crate::ui::panes::bars::CommandState;
use crate::ui::request::{Chosen, Next, Purpose, Question, Request, Selection};
use crate::ui::widgets::code_editor::EditorCommand;
use crate::ui::widgets::field::drop_drafts;
use crate::words::counted;
use crate::workspace::Workspace;

/// Zoom moves in tenths.
const ZOOM_STEPS: f32 = 10.0;

impl App {
    pub(super) fn state_of(&self, command: Command) -> CommandState {
        CommandState {
            is_enabled: self.can_run(command),
            is_on: self.is_on(command),
        }
    }

    fn can_run(&self, command: Command) -> bool {
        let Some(editor) = &self.editor else {
            return works_without_document(command);
        };
        let findings = || editor.workspace().analysis().shown_findings();
        let can_move = |direction| {
            let item = editor.selected_item();
            item.is_some_and(|item| item.neighbor(direction).is_some())
        };
        match command {
            Command::Undo => editor.document().can_undo(),
            Command::Redo => editor.document().can_redo(),
            // A loose file has no folder of its own that another file could go into.
            Command::AddFile => !matches!(editor.workspace().storage().home(), Home::File(_)),
            Command::Duplicate | Command::Delete => editor.selected_item().is_some(),
            Command::MoveUp => can_move(Direction::Up),
            Command::MoveDown => can_move(Direction::Down),
            Command::Rename => Self::can_rename(editor),
            Command::MoveIntoGroup => editor
                .selected_item()
                .and_then(Item::landing_in_group)
                .is_some(),
            Command::MoveOutOfGroup => editor
                .selected_item()
                .and_then(Item::landing_out_of_group)
                .is_some(),
            Command::WslTemplate => editor.document().keeps_settings(),
            // A package's name comes from its manifest, and not from its folder.
            Command::RenameApp => {
                let document = editor.document();
                let folder = editor.workspace().storage().home().folder();
                document.is_named_by_place()
                    && folder.is_some_and(|folder| disk::name_of(folder) == document.app())
            }
            Command::KeepInStep => self.installed_copy().is_some(),
            Command::OpenInTerminal => self.profile_to_open().is_some(),
            Command::TerminalBesideJson => editor.is_json_expanded(),
            Command::ShowFixes => findings().problems.iter().any(|it| !it.fixes.is_empty()),
            Command::FixAll => findings().fixable() > 0,
            Command::NextProblem => !findings().problems.is_empty(),
            _ => true,
        }
    }

    /// Whether a command that switches something has it on.
    fn is_on(&self, command: Command) -> bool {
        let Preferences { panels, theme, .. } = self.preferences;
        match command {
            Command::ToggleOutline => self.shows(SideBar::Outline),
            Command::TogglePreview => self.shows(SideBar::Preview),
            Command::ToggleProblems => panels.show_problems,
            Command::ExpandJson => self.is_json_expanded(),
            Command::TerminalBesideJson => !panels.hide_terminal_beside_json,
            Command::KeepInStep => self.keeps_in_step(),
            Command::WslTemplate => self.is_wsl_template(),
            Command::SystemTheme => theme == Theme::System,
            Command::DarkTheme => theme == Theme::Dark,
            Command::LightTheme => theme == Theme::Light,
            _ => false,
        }
    }

    pub(super) fn run(&mut self, command: Command) {
        if !self.can_run(command) {
            return;
        }
        let panels = &mut self.preferences.panels;
        match command {
            Command::NewWithProfile => self.leave(Next::NewWithProfile),
            Command::NewWithScheme => self.leave(Next::NewWithScheme),
            Command::NewWslTemplate => self.leave(Next::NewWslTemplate),
            Command::OpenFile => self.pick(Purpose::OpenFile),
            Command::OpenFolder => self.pick(Purpose::OpenFolder),
            Command::OpenPath => self.open_dialog(PathDialog::new(Purpose::OpenFile)),
            Command::Save => self.save(None),
            Command::SaveAs => self.save_as(None),
            Command::RenameApp => self.open_dialog(SaveDialog::renaming()),
            Command::Install => self.install(),
            Command::Uninstall => self.open_dialog(UninstallDialog::new(self.root_choice())),
            Command::ReloadTerminal => self.reload_terminal(),
            Command::OpenInTerminal => self.open_in_terminal(),
            Command::KeepInStep => self.toggle_keeping_in_step(),
            Command::ImportSchemes if self.editor.is_none() => self.go_to(Next::Import(Vec::new())),
            Command::ImportSchemes => self.open_dialog(ImportDialog::new(None)),
            Command::Close => self.leave(Next::StartPage),
            Command::Quit => self.leave(Next::Quit),

            Command::Undo => self.travel(Workspace::undo),
            Command::Redo => self.travel(Workspace::redo),
            Command::AddProfile => self.add(|_, file| Change::AddProfile(file)),
            Command::AddProgram => self.pick(Purpose::NewProgram),
            Command::AddUpdate => {
                self.add(add_update);
                self.with_editor(ask_for_target);
            }
            Command::AddAction => self.add(add_action),
            Command::AddGroup => self.add(add_group),
            Command::AddScheme => self.open_dialog(NewSchemeDialog::new(None)),
            Command::AddFile => self.add_file(),
            Command::Duplicate => {
                self.change_selected(Change::Duplicate);
                self.with_editor(Editor::focus_form);
                self.with_editor(ask_for_target);
            }
            Command::MoveUp => self.change_selected(|item| Change::Move(item, Direction::Up)),
            Command::MoveDown => self.change_selected(|item| Change::Move(item, Direction::Down)),
            Command::MoveIntoGroup => self.move_selected(|item| item.landing_in_group()),
            Command::MoveOutOfGroup => self.move_selected(|item| item.landing_out_of_group()),
            Command::Rename => self.rename(),
            Command::Delete => self.delete(),
            Command::ShowFixes => self.show_fixes(),
            Command::FixAll => self.fix_all(),
            Command::ReplaceInJson => self.run_in_json(EditorCommand::Replace),
            Command::GoToLine => self.run_in_json(EditorCommand::GoToLine),
            Command::FormatJson => self.run_in_json(EditorCommand::Format),
            Command::WslTemplate => self.toggle_kind(),

            Command::ShowPalette => self.open_palette(),
            Command::Find => self.find(),
            Command::NextProblem => self.with_editor(next_problem),
            Command::NextItem => self.select_neighbor(Direction::Down),
            Command::PreviousItem => self.select_neighbor(Direction::Up),
            Command::FocusOutline => {
                panels.show_outline = true;
                self.with_editor(|editor| editor.panes.outline.wants_focus = true);
            }
            Command::FocusForm => self.with_editor(Editor::focus_form),
            Command::FocusJson => {
                panels.show_preview = true;
                self.with_editor(Editor::focus_json);
            }
            Command::ShowMerge => self.with_editor(|editor| editor.select(Selection::Merge)),
            Command::ShowGuids => self.with_editor(|editor| editor.select(Selection::Guids)),
            Command::ShowMedia => self.with_editor(|editor| editor.select(Selection::Media)),
            Command::ShowExport => self.with_editor(|editor| editor.select(Selection::Export)),

            Command::ToggleOutline => self.toggle(SideBar::Outline),
            Command::TogglePreview => self.toggle(SideBar::Preview),
            Command::ToggleProblems => panels.show_problems = !panels.show_problems,
            Command::ExpandJson => self.with_editor(Editor::toggle_json_expanded),
            Command::TerminalBesideJson => {
                panels.hide_terminal_beside_json = !panels.hide_terminal_beside_json;
            }
            Command::SystemTheme => self.set_theme(Theme::System),
            Command::DarkTheme => self.set_theme(Theme::Dark),
            Command::LightTheme => self.set_theme(Theme::Light),
            Command::ZoomIn => self.zoom_by(1.0),
            Command::ZoomOut => self.zoom_by(-1.0),
            Command::ZoomReset => self.ctx.set_zoom_factor(1.0),
            Command::Manual => self.open_dialog(ManualDialog::guide()),
            Command::About => self.open_dialog(about()),
        }
    }

    fn shows(&self, bar: SideBar) -> bool {
        let editor = self.editor.as_ref();
        editor.is_some_and(|editor| editor.panes.folds.shows(bar, &self.preferences.panels))
    }

    /// A side bar that is folded for lack of room counts as off.
    fn toggle(&mut self, bar: SideBar) {
        let is_wanted = !self.shows(bar);
        match bar {
            SideBar::Outline => self.preferences.panels.show_outline = is_wanted,
            SideBar::Preview => self.preferences.panels.show_preview = is_wanted,
        }
        if is_wanted {
            self.with_editor(|editor| editor.unfold(bar));
        }
    }

    fn is_json_expanded(&self) -> bool {
        self.editor.as_ref().is_some_and(Editor::is_json_expanded)
    }

    fn run_in_json(&mut self, command: EditorCommand) {
        self.preferences.panels.show_preview |= !self.is_json_expanded();
        self.with_editor(|editor| editor.run_in_json(command));
    }

    fn is_wsl_template(&self) -> bool {
        let document = self.editor.as_ref().map(Editor::document);
        document.is_some_and(|document| document.kind() == FragmentKind::Wsl)
    }

    fn toggle_kind(&mut self) {
        let kind = if self.is_wsl_template() {
            FragmentKind::Fragment
        } else {
            FragmentKind::Wsl
        };
        self.apply(Change::Project(ProjectChange::SetKind(kind)));
    }

    fn install(&mut self) {
        if self.lacks_app_name() {
            self.open_dialog(AppNameDialog::before(Request::Run(Command::Install)));
        } else {
            self.open_dialog(InstallDialog::new(self.root_choice()));
        }
    }

    fn root_choice(&self) -> RootChoice {
        let places = &self.shared.this_pc.places;
        let mut choice = RootChoice::new(places, self.preferences.install_root.as_deref());
        if let Some(folder) = self.installed_copy() {
            choice.select(places, disk::folder_of(folder));
        }
        choice
    }

    fn zoom_by(&self, steps: f32) {
        let zoom = (self.ctx.zoom_factor() * ZOOM_STEPS + steps).round() / ZOOM_STEPS;
        self.ctx
            .set_zoom_factor(zoom.clamp(Preferences::MIN_ZOOM, Preferences::MAX_ZOOM));
    }

    fn open_palette(&mut self) {
        let is_offered =
            |&command: &Command| command != Command::ShowPalette && self.can_run(command);
        let commands = Command::ALL.iter().copied().filter(is_offered);
        let view = self.editor.as_ref().map(|editor| editor.view(&self.shared));
        self.open_dialog(CommandPalette::new(&self.ctx, commands, view));
    }

    /// In a profile it finds a setting, and anywhere else an item.
    fn find(&mut self) {
        let Some(editor) = &mut self.editor else {
            return;
        };
        if editor.selected_item().map(Item::list) == Some(List::Profiles) {
            editor.panes.profile.wants_search = true;
        } else {
            self.preferences.panels.show_outline = true;
            editor.panes.outline.wants_filter = true;
        }
    }

    fn select_neighbor(&mut self, direction: Direction) {
        if let Some(editor) = &mut self.editor {
            editor.select_neighbor(&self.shared, direction);
        }
    }

    /// Undoes or redoes a step, and shows where.
    fn travel(&mut self, step: fn(&mut Workspace) -> Option<(FileId, Span)>) {
        drop_drafts(&self.ctx);
        let Some(editor) = &mut self.editor else {
            return;
        };
        let Some((id, span)) = editor.update(step) else {
            return;
        };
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
    fn add(&mut self, change: fn(&Document, FileId) -> Change) {
        let Some(editor) = &self.editor else { return };
        if self
            .apply(change(editor.document(), editor.file().id()))
            .is_some()
        {
            self.with_editor(Editor::focus_form);
        }
    }

    fn add_file(&mut self) {
        let home = self
            .workspace()
            .and_then(|workspace| workspace.storage().home().folder());
        let folder = home.map(Into::into).unwrap_or_default();
        self.apply(Change::AddFile { folder });
    }

    fn change_selected(&mut self, change: fn(ItemId) -> Change) {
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

    fn delete(&mut self) {
        let Some(editor) = &self.editor else { return };
        let Some(item) = editor.selected_item() else {
            return;
        };
        let title = editor.view(&self.shared).title_of(item);
        self.change_selected(Change::Remove);
        let undo = Command::Undo.shortcut_text(&self.ctx);
        self.notice = format!("Deleted {title}. {undo} brings it back.");
    }

    fn show_fixes(&mut self) {
        let Some(editor) = &self.editor else { return };
        let place = editor.place().or(editor.selected_item().map(Item::span));
        let anchor = self.focus_keeper.place_in_window();
        self.open_dialog(FixList::new(editor.file().id(), place, anchor));
    }

    fn fix_all(&mut self) {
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

fn works_without_document(command: Command) -> bool {
    matches!(
        command,
        Command::NewWithProfile
            | Command::NewWithScheme
            | Command::NewWslTemplate
            | Command::AddProgram
            | Command::OpenFile
            | Command::OpenFolder
            | Command::OpenPath
            | Command::ImportSchemes
            | Command::ReloadTerminal
            | Command::Quit
            | Command::ShowPalette
            | Command::SystemTheme
            | Command::DarkTheme
            | Command::LightTheme
            | Command::ZoomIn
            | Command::ZoomOut
            | Command::ZoomReset
            | Command::Manual
            | Command::About
    )
}

/// If an update is selected, opens the list of the profiles that it could update.
fn ask_for_target(editor: &mut Editor) {
    let stub = editor.selected_item().and_then(Item::as_stub);
    if stub.is_some_and(Stub::is_update) {
        editor.panes.profile.ask_for_target();
    }
}

fn add_item(file: FileId, list: List, value: Value) -> Change {
    Change::Add { file, list, value }
}

fn add_update(document: &Document, file: FileId) -> Change {
    add_item(
        file,
        List::Profiles,
        json!({ "updates": free_target(document) }),
    )
}

fn add_action(document: &Document, file: FileId) -> Change {
    add_item(file, List::Actions, document.new_action())
}

fn add_group(document: &Document, file: FileId) -> Change {
    add_item(file, List::Actions, document.new_group())
}

/// The first of Terminal's profiles that the document does not update yet.
fn free_target(document: &Document) -> Guid {
    let is_updated = |guid| document.stubs().any(|stub| stub.updates == Some(guid));
    let free = inbox::KNOWN.iter().find(|known| !is_updated(known.guid));
    free.unwrap_or(&inbox::KNOWN[0]).guid
}

/// Goes to the first problem after the chosen place, and from the last back to the first.
fn next_problem(editor: &mut Editor) {
    let analysis = editor.workspace().analysis();
    let problems = &analysis.findings().problems;
    let file = editor.document().index_of(editor.file().id());
    let here = file.zip(editor.place().map(Span::start));
    let is_later = |problem: &&Problem| Some((problem.file, problem.span.start())) > here;
    if let Some(problem) = problems.iter().find(is_later).or(problems.first()) {
        editor.point(
            analysis.file_of(problem).id(),
            problem.span,
            Chosen::Elsewhere,
        );
    }
}

fn about() -> Question {
    let title = format!("Fragment Studio {}", env!("CARGO_PKG_VERSION"));
    let text = format!(
        "An editor for Windows Terminal JSON fragments, under the MIT license.\n\n\
         It follows the loader of Terminal {} to {}. It never fetches an address or changes a \
         byte of your settings.json, and starts Terminal only when you say so.\n\n\
         Ctrl+Shift+P finds any command or setting.",
        Version::ALL[0],
        Version::default(),
    );
    Question::new(title, text).dismiss("OK")
}
