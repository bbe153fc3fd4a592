//! Every action that Terminal knows, with its arguments.

use super::value::ValueType::{
    self, Bool, Choice, Color, Flags, Int, Number, SchemeName, Text, Uint, Unchecked,
};
use super::value::choices;
use super::version::Version;
use crate::json::Node;

#[derive(Debug, PartialEq)]
pub struct ActionKind {
    pub name: &'static str,
    own_arguments: &'static [Argument],
    /// Whether it also takes the arguments that describe a new terminal.
    opens_terminal: bool,
    /// At least one of these arguments must be given and not be empty.
    pub requires: &'static [&'static str],
    pub since: Version,
}

/// A key and its form.
pub type Argument = (&'static str, ValueType);

impl ActionKind {
    /// Whether `command` has the argument that this action cannot do without.
    pub fn is_satisfied_by(&self, command: Node<'_>) -> bool {
        let is_given = |key: &&str| {
            command
                .get(key)
                .is_some_and(|node| !matches!(node.source(), "null" | "\"\"" | "[]"))
        };
        self.requires.is_empty() || self.requires.iter().any(is_given)
    }

    pub fn arguments(&self) -> impl Iterator<Item = Argument> + use<> {
        self.own_arguments
            .iter()
            .chain(if self.opens_terminal {
                NEW_TERMINAL
            } else {
                &[]
            })
            .copied()
    }

    const fn requiring(self, requires: &'static [&'static str]) -> Self {
        Self { requires, ..self }
    }

    const fn opening_terminal(self) -> Self {
        Self {
            opens_terminal: true,
            ..self
        }
    }

    const fn since(self, since: Version) -> Self {
        Self { since, ..self }
    }
}

pub fn find(name: &str) -> Option<&'static ActionKind> {
    ALL.iter().find(|kind| kind.name == name)
}

const fn with(name: &'static str, own_arguments: &'static [Argument]) -> ActionKind {
    ActionKind {
        name,
        own_arguments,
        opens_terminal: false,
        requires: &[],
        since: Version::OLDEST,
    }
}

const fn plain(name: &'static str) -> ActionKind {
    with(name, &[])
}

pub const ITERATE_ON: ValueType = Choice(choices!["profiles", "schemes"]);

const NEW_TERMINAL: &[Argument] = &[
    ("profile", Text),
    ("commandline", Text),
    ("startingDirectory", Text),
    ("tabTitle", Text),
    ("tabColor", Color),
    ("colorScheme", SchemeName),
    ("elevate", Bool),
    ("suppressApplicationTitle", Bool),
    ("reloadEnvironmentVariables", Bool),
    ("index", Int),
    ("type", Text),
    ("sessionId", Unchecked),
    ("appendCommandLine", Bool),
];
const INDEX: &[Argument] = &[("index", Uint)];
const ROWS: &[Argument] = &[("rowsToScroll", Uint)];
const PREV_OR_NEXT: &[Argument] = &[("direction", Choice(choices!["prev", "next"]))];
const SWITCHER: &[Argument] = &[(
    "tabSwitcherMode",
    Choice(choices!["mru", "inOrder", "disabled"].or_bool("mru", "disabled")),
)];
const TO_PANE: &[Argument] = &[(
    "direction",
    Choice(choices![
        "left",
        "right",
        "up",
        "down",
        "previous",
        "previousInOrder",
        "nextInOrder",
        "first",
        "parent",
        "child",
    ]),
)];
const DIRECTION: &[&str] = &["direction"];

pub static ALL: &[ActionKind] = &[
    with("sendInput", &[("input", Text)]).requiring(&["input"]),
    plain("newTab").opening_terminal(),
    with(
        "splitPane",
        &[
            (
                "split",
                Choice(choices![
                    "auto",
                    "up",
                    "right",
                    "down",
                    "left",
                    "vertical",
                    "horizontal",
                ]),
            ),
            ("splitMode", Choice(choices!["manual", "duplicate"])),
            ("size", Number),
        ],
    )
    .opening_terminal(),
    with("setColorScheme", &[("colorScheme", SchemeName)]).requiring(&["colorScheme"]),
    with("addMark", &[("color", Color)]),
    with("adjustFontSize", &[("delta", Number)]),
    with("adjustOpacity", &[("opacity", Int), ("relative", Bool)]),
    plain("breakIntoDebugger"),
    plain("clearAllMarks"),
    with(
        "clearBuffer",
        &[("clear", Choice(choices!["all", "screen", "scrollback"]))],
    ),
    plain("clearMark"),
    plain("closeOtherPanes"),
    with("closeOtherTabs", INDEX),
    plain("closePane"),
    with("closeTab", INDEX),
    with("closeTabsAfter", INDEX),
    plain("closeWindow"),
    with(
        "commandPalette",
        &[("launchMode", Choice(choices!["action", "commandLine"]))],
    ),
    with(
        "copy",
        &[
            ("singleLine", Bool),
            ("dismissSelection", Bool),
            ("withControlSequences", Bool),
            (
                "copyFormatting",
                Flags(choices!["none", "html", "rtf", "all"].or_bool("all", "none")),
            ),
        ],
    ),
    plain("debugTerminalCwd"),
    plain("disableReadOnlyMode"),
    plain("duplicateTab"),
    plain("enableReadOnlyMode"),
    plain("expandSelectionToWord"),
    with(
        "experimental.colorSelection",
        &[
            ("foreground", Text),
            ("background", Text),
            ("matchMode", Choice(choices!["none", "all"])),
        ],
    ),
    plain("experimental.openScratchpad"),
    with("exportBuffer", &[("path", Text)]),
    plain("find"),
    with("findMatch", PREV_OR_NEXT).requiring(DIRECTION),
    with("focusPane", &[("id", Uint)]),
    with(
        "globalSummon",
        &[
            ("name", Text),
            ("desktop", Choice(choices!["any", "toCurrent", "onCurrent"])),
            ("monitor", Choice(choices!["any", "toCurrent", "toMouse"])),
            ("toggleVisibility", Bool),
            ("dropdownDuration", Uint),
        ],
    ),
    plain("identifyWindow"),
    plain("identifyWindows"),
    plain("markMode"),
    with("moveFocus", TO_PANE).requiring(DIRECTION),
    with("movePane", &[("index", Uint), ("window", Text)]),
    with(
        "moveTab",
        &[
            ("direction", Choice(choices!["forward", "backward"])),
            ("window", Text),
        ],
    )
    .requiring(&["direction", "window"]),
    with("multipleActions", &[("actions", Unchecked)]).requiring(&["actions"]),
    plain("newWindow").opening_terminal(),
    with("nextTab", SWITCHER),
    plain("openAbout"),
    plain("openCWD").since(Version::V1_23),
    plain("openNewTabDropdown"),
    with(
        "openSettings",
        &[(
            "target",
            Choice(choices![
                "settingsFile",
                "defaultsFile",
                "allFiles",
                "settingsUI",
                "directory",
            ]),
        )],
    ),
    plain("openSystemMenu"),
    plain("openTabColorPicker"),
    plain("openTabRenamer"),
    plain("openWindowRenamer"),
    plain("paste"),
    with("prevTab", SWITCHER),
    plain("quakeMode"),
    plain("quickFix").since(Version::V1_22),
    plain("quit"),
    with("renameTab", &[("title", Text)]),
    with("renameWindow", &[("name", Text)]),
    plain("resetFontSize"),
    with(
        "resizePane",
        &[("direction", Choice(choices!["left", "right", "up", "down"]))],
    )
    .requiring(DIRECTION),
    plain("restartConnection"),
    plain("restoreLastClosed"),
    with("scrollDown", ROWS),
    plain("scrollDownPage"),
    plain("scrollToBottom"),
    with(
        "scrollToMark",
        &[(
            "direction",
            Choice(choices!["previous", "next", "first", "last"]),
        )],
    ),
    plain("scrollToTop"),
    with("scrollUp", ROWS),
    plain("scrollUpPage"),
    with("searchWeb", &[("queryUrl", Text)]),
    plain("selectAll"),
    with("selectCommand", PREV_OR_NEXT),
    with("selectOutput", PREV_OR_NEXT),
    with("setFocusMode", &[("isFocusMode", Bool)]),
    with("setFullScreen", &[("isFullScreen", Bool)]),
    with("setMaximized", &[("isMaximized", Bool)]),
    with("setTabColor", &[("color", Color)]),
    plain("showContextMenu"),
    with(
        "showSuggestions",
        &[
            (
                "source",
                Flags(choices![
                    "none",
                    "tasks",
                    "snippets",
                    "commandHistory",
                    "directoryHistory",
                    "quickFix",
                    "all",
                ]),
            ),
            ("useCommandline", Bool),
        ],
    ),
    with("swapPane", TO_PANE).requiring(DIRECTION),
    plain("switchSelectionEndpoint"),
    with("switchToTab", INDEX),
    plain("tabSearch"),
    plain("toggleAlwaysOnTop"),
    plain("toggleBlockSelection"),
    plain("toggleBroadcastInput"),
    plain("toggleFocusMode"),
    plain("toggleFullscreen"),
    plain("togglePaneZoom"),
    plain("toggleReadOnlyMode"),
    plain("toggleShaderEffects"),
    plain("toggleSplitOrientation"),
    with("wt", &[("commandline", Text)]).requiring(&["commandline"]),
];
