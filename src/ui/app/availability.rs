//! When each command can run, and whether it is on.

use super::App;
use crate::document::{Direction, Item};
use crate::storage::{Home, Preferences, Theme, disk};
use crate::ui::command::Command;
use crate::ui::editor::folds::SideBar;
use crate::ui::panes::bars::CommandState;

impl App {
    pub(super) fn state_of(&self, command: Command) -> CommandState {
        CommandState {
            is_enabled: self.can_run(command),
            is_on: self.is_on(command),
        }
    }

    pub(super) fn can_run(&self, command: Command) -> bool {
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
            Command::ShowFixes => findings().problems().iter().any(|it| !it.fixes.is_empty()),
            Command::FixAll => findings().fixable() > 0,
            Command::NextProblem => !findings().problems().is_empty(),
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
