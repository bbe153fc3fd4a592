//! What the editor can be asked to do, and the keys for it. They are those of VS Code.

use egui::{Context, Event, Key, KeyboardShortcut, Modifiers};

const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);
const ALT: Modifiers = Modifiers::ALT;
const ALT_SHIFT: Modifiers = Modifiers::ALT.plus(Modifiers::SHIFT);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EditorCommand {
    Complete,
    Find,
    Replace,
    FindNext,
    FindPrevious,
    GoToLine,
    Format,
    ToggleComment,
    Indent,
    Outdent,
    MoveLinesUp,
    MoveLinesDown,
    CopyLinesUp,
    CopyLinesDown,
    DeleteLines,
    OpenLineAbove,
    OpenLineBelow,
    SelectLine,
    SelectWord,
}

/// A command's first row has the shortcut that menus show.
const SHORTCUTS: &[(EditorCommand, Modifiers, Key)] = &[
    (EditorCommand::Complete, CTRL, Key::Space),
    (EditorCommand::Find, CTRL, Key::F),
    (EditorCommand::Replace, CTRL, Key::H),
    (EditorCommand::FindNext, Modifiers::NONE, Key::F3),
    (EditorCommand::FindPrevious, Modifiers::SHIFT, Key::F3),
    (EditorCommand::GoToLine, CTRL, Key::G),
    (EditorCommand::Format, ALT_SHIFT, Key::F),
    (EditorCommand::ToggleComment, CTRL, Key::Slash),
    // On many keyboards, typing / takes Shift.
    (EditorCommand::ToggleComment, CTRL_SHIFT, Key::Slash),
    (EditorCommand::Indent, CTRL, Key::CloseBracket),
    (EditorCommand::Outdent, CTRL, Key::OpenBracket),
    (EditorCommand::MoveLinesUp, ALT, Key::ArrowUp),
    (EditorCommand::MoveLinesDown, ALT, Key::ArrowDown),
    (EditorCommand::CopyLinesUp, ALT_SHIFT, Key::ArrowUp),
    (EditorCommand::CopyLinesDown, ALT_SHIFT, Key::ArrowDown),
    (EditorCommand::DeleteLines, CTRL_SHIFT, Key::K),
    (EditorCommand::OpenLineAbove, CTRL_SHIFT, Key::Enter),
    (EditorCommand::OpenLineBelow, CTRL, Key::Enter),
    (EditorCommand::SelectLine, CTRL, Key::L),
    (EditorCommand::SelectWord, CTRL, Key::D),
];

impl EditorCommand {
    #[cfg(test)]
    pub fn all() -> impl Iterator<Item = Self> {
        SHORTCUTS.iter().map(|row| row.0)
    }

    pub fn triggered_by(event: &Event) -> Option<Self> {
        let Event::Key {
            key,
            modifiers,
            pressed: true,
            ..
        } = *event
        else {
            return None;
        };
        let mut rows = SHORTCUTS.iter();
        let row = rows.find(|row| row.2 == key && modifiers.matches_exact(row.1))?;
        Some(row.0)
    }

    pub fn shortcut_text(self, ctx: &Context) -> String {
        let Some(&(_, modifiers, key)) = SHORTCUTS.iter().find(|row| row.0 == self) else {
            return String::new();
        };
        // egui spells out the name of this key.
        ctx.format_shortcut(&KeyboardShortcut::new(modifiers, key))
            .replace("Slash", "/")
    }

    /// Whether it is about the bar above the text, and so works from that bar's fields too.
    pub(super) fn is_for_bar(self) -> bool {
        matches!(
            self,
            Self::Find | Self::Replace | Self::FindNext | Self::FindPrevious | Self::GoToLine
        )
    }
}
