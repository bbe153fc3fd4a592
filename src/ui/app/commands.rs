//! What each command does.

use super::App;
use super::editing::{add_action, add_group, add_update, ask_for_target};
use crate::document::{Change, Direction, Item, ProjectChange};
use crate::json::Span;
use crate::lint::Problem;
use crate::storage::{Preferences, Theme, disk};
use crate::terminal::Version;
use crate::terminal::load::{FragmentKind, List};
use crate::ui::command::Command;
use crate::ui::dialogs::app_name::AppNameDialog;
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
use crate::ui::request::{Chosen, Next, Purpose, Question, Request, Selection};
use crate::ui::widgets::code_editor::EditorCommand;
use crate::workspace::Workspace;

/// Zoom moves in tenths.
const ZOOM_STEPS: f32 = 10.0;

impl App {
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

    pub(super) fn shows(&self, bar: SideBar) -> bool {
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

    pub(super) fn is_json_expanded(&self) -> bool {
        self.editor.as_ref().is_some_and(Editor::is_json_expanded)
    }

    fn run_in_json(&mut self, command: EditorCommand) {
        self.preferences.panels.show_preview |= !self.is_json_expanded();
        self.with_editor(|editor| editor.run_in_json(command));
    }

    pub(super) fn is_wsl_template(&self) -> bool {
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
}

/// Goes to the first problem after the chosen place, and from the last back to the first.
fn next_problem(editor: &mut Editor) {
    let analysis = editor.workspace().analysis();
    let problems = analysis.findings().problems();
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
