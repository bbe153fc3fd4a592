//! One list of commands feeds the menus, the shortcuts and the palette.

use egui::{Key, KeyboardShortcut, Modifiers};

const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);
const ALT: Modifiers = Modifiers::ALT;
const PLAIN: Modifiers = Modifiers::NONE;

macro_rules! commands {
    ($($name:ident $label:literal $(, $modifiers:ident $key:ident)*;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Command {
            $($name),*
        }

        impl Command {
            pub const ALL: &[Self] = &[$(Self::$name),*];

            pub fn label(self) -> &'static str {
                match self {
                    $(Self::$name => $label),*
                }
            }

            /// The first is the one that menus show.
            pub fn shortcuts(self) -> &'static [KeyboardShortcut] {
                match self {
                    $(Self::$name => const { &[$(KeyboardShortcut::new($modifiers, Key::$key)),*] }),*
                }
            }
        }
    };
}

commands! {
    NewWithProfile "New fragment with a profile", CTRL N;
    NewWithScheme "New fragment with a scheme", CTRL_SHIFT N;
    OpenFile "Open file…", CTRL O;
    OpenFolder "Open app folder…", CTRL_SHIFT O;
    OpenPath "Open by path…", CTRL L;
    Save "Save", CTRL S;
    SaveAs "Save as…", CTRL_SHIFT S;
    Install "Install…", CTRL I;
    Uninstall "Uninstall…";
    ImportSchemes "Import schemes…", CTRL_SHIFT I;
    Close "Close", CTRL W;
    Quit "Exit", CTRL Q;

    Undo "Undo", CTRL Z;
    Redo "Redo", CTRL Y, CTRL_SHIFT Z;
    AddProfile "Add a profile";
    AddUpdate "Add an update of an existing profile";
    AddScheme "Add a scheme…";
    AddAction "Add an action";
    AddGroup "Add a group of actions";
    AddFile "Add a file";
    Duplicate "Duplicate", CTRL D;
    MoveUp "Move up", ALT ArrowUp;
    MoveDown "Move down", ALT ArrowDown;
    Delete "Delete", CTRL_SHIFT K;
    FixAll "Fix all", CTRL Period;

    Palette "Command palette…", CTRL_SHIFT P, CTRL P;
    Find "Find a setting or an item", CTRL F;
    NextProblem "Next problem", PLAIN F8;
    NextItem "Next item", CTRL PageDown;
    PreviousItem "Previous item", CTRL PageUp;
    FocusOutline "Go to the outline", CTRL Num1;
    FocusForm "Go to the form", CTRL Num2;
    FocusJson "Go to the JSON", CTRL Num3;
    ShowMerge "Merge preview", CTRL M;
    ShowGuids "GUIDs", CTRL G;
    ShowMedia "Media";
    ShowExport "Export", CTRL E;
    ToggleOutline "Show the outline", CTRL B;
    TogglePreview "Show the preview", CTRL_SHIFT B;
    ToggleProblems "Show the problems", CTRL_SHIFT M;
    SystemTheme "System theme";
    DarkTheme "Dark theme";
    LightTheme "Light theme";
    ZoomIn "Zoom in", CTRL Plus, CTRL Equals;
    ZoomOut "Zoom out", CTRL Minus;
    ZoomReset "Actual size", CTRL Num0;

    About "About Fragment Studio", PLAIN F1;
}

/// Each menu's title, and its groups of commands.
pub const MENUS: [(&str, &[&[Command]]); 4] = {
    use Command::*;
    [
        (
            "File",
            &[
                &[NewWithProfile, NewWithScheme],
                &[OpenFile, OpenFolder, OpenPath, ImportSchemes],
                &[Save, SaveAs],
                &[Install, Uninstall],
                &[Close, Quit],
            ],
        ),
        (
            "Edit",
            &[
                &[Undo, Redo],
                &[
                    AddProfile, AddUpdate, AddScheme, AddAction, AddGroup, AddFile,
                ],
                &[Duplicate, MoveUp, MoveDown, Delete],
                &[Find, NextProblem, FixAll],
            ],
        ),
        (
            "View",
            &[
                &[ShowMerge, ShowGuids, ShowMedia, ShowExport],
                &[ToggleOutline, TogglePreview, ToggleProblems],
                &[SystemTheme, DarkTheme, LightTheme],
                &[ZoomIn, ZoomOut, ZoomReset],
            ],
        ),
        (
            "Help",
            &[
                &[Palette],
                &[FocusOutline, FocusForm, FocusJson, NextItem, PreviousItem],
                &[About],
            ],
        ),
    ]
};

impl Command {
    /// Takes this frame's shortcuts out of the input, in the order in which they were pressed.
    pub fn take_pressed(ctx: &egui::Context) -> Vec<Self> {
        let mut pressed = Vec::new();
        ctx.input_mut(|input| {
            input.events.retain(|event| {
                let egui::Event::Key {
                    key,
                    modifiers,
                    pressed: true,
                    ..
                } = *event
                else {
                    return true;
                };
                // On many keyboards, typing + takes Shift.
                let modifiers = Modifiers {
                    shift: modifiers.shift && key != Key::Plus,
                    ..modifiers
                };
                let matches = |shortcut: &KeyboardShortcut| {
                    shortcut.logical_key == key && modifiers.matches_exact(shortcut.modifiers)
                };
                Self::ALL
                    .iter()
                    .find(|command| command.shortcuts().iter().any(matches))
                    .map(|&command| pressed.push(command))
                    .is_none()
            });
        });
        pressed
    }

    pub fn shortcut_text(self, ctx: &egui::Context) -> String {
        self.shortcuts()
            .first()
            .map(|shortcut| ctx.format_shortcut(shortcut).replace("Period", "."))
            .unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn no_shortcut_is_taken_twice() {
        let mut taken = HashSet::new();
        for shortcut in Command::ALL.iter().flat_map(|command| command.shortcuts()) {
            assert!(taken.insert(shortcut), "{shortcut:?}");
        }
    }

    #[test]
    fn every_command_is_in_one_menu() {
        let listed: Vec<_> = MENUS
            .iter()
            .flat_map(|(_, groups)| groups.concat())
            .collect();
        assert!(
            listed.len() == Command::ALL.len()
                && Command::ALL.iter().all(|command| listed.contains(command))
        );
    }
}
