//! Every action that Terminal knows, with its arguments.
//!
//! The names are those of ActionAndArgs.cpp, the arguments those of ActionArgs.h, and the names of
//! their enums those of TerminalSettingsSerializationHelpers.h.
//!
//! An action, an argument and a value each carry their first version in their own row:
//!
//! ```text
//! action("quickFix").since(Version::V1_22)
//! argument("withControlSequences", Bool).since(Version::V1_23)
//! choices!["tasks", "snippets" since V1_22]
//! ```

pub use super::action_kind::{ActionKind, Argument};
use super::value::ValueType::{
    self, Bool, Choice, Color, Flags, Guid, Int, LongUint, Number, SchemeName, SelectionColor,
    Steps, Text, Uint,
};
use super::value::{Choices, choices};
use super::version::Version;

/// The action called `name`, whatever its first version.
pub fn find(name: &str) -> Option<&'static ActionKind> {
    ALL.iter().find(|kind| kind.name == name)
}

const fn action(name: &'static str) -> ActionKind {
    ActionKind::new(name)
}

const fn argument(key: &'static str, value_type: ValueType) -> Argument {
    Argument::new(key, value_type)
}

/// What an action can be repeated for.
pub(super) const ITERATE_OVER: Choices = choices!["profiles", "schemes"];
/// What an item's `iterateOn` accepts.
pub const ITERATE_ON: ValueType = Choice(ITERATE_OVER);

const CLEAR_BUFFER_TYPE: ValueType = Choice(choices!["all", "screen", "scrollback"]);
const COPY_FORMAT: ValueType = Flags(choices!["none", "html", "rtf", "all"].or_bool("all", "none"));
const DESKTOP_BEHAVIOR: ValueType = Choice(choices!["any", "toCurrent", "onCurrent"]);
const FOCUS_DIRECTION: ValueType = Choice(choices![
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
]);
const LAUNCH_MODE: ValueType = Choice(choices!["action", "commandLine"]);
const MARK_DIRECTION: ValueType = Choice(choices!["previous", "next", "first", "last"]);
const MATCH_MODE: ValueType = Choice(choices!["none", "all"]);
const MONITOR_BEHAVIOR: ValueType = Choice(choices!["any", "toCurrent", "toMouse"]);
const MOVE_TAB_DIRECTION: ValueType = Choice(choices!["forward", "backward"]);
const PREV_OR_NEXT: ValueType = Choice(choices!["prev", "next"]);
const RESIZE_DIRECTION: ValueType = Choice(choices!["left", "right", "up", "down"]);
const SETTINGS_TARGET: ValueType = Choice(choices![
    "settingsFile",
    "defaultsFile",
    "allFiles",
    "settingsUI",
    "directory" since V1_23,
]);
const SPLIT_DIRECTION: ValueType = Choice(choices![
    "auto",
    "up",
    "right",
    "down",
    "left",
    "vertical",
    "horizontal",
]);
const SPLIT_TYPE: ValueType = Choice(choices!["manual", "duplicate"]);
const SUGGESTIONS_SOURCE: ValueType = Flags(choices![
    "none",
    "tasks",
    "commandHistory",
    "directoryHistory",
    "all",
    "snippets" since V1_22,
    "quickFix" since V1_22,
]);
const TAB_SWITCHER_MODE: ValueType =
    Choice(choices!["mru", "inOrder", "disabled"].or_bool("mru", "disabled"));

/// What every action that opens a terminal can say about it.
const NEW_TERMINAL: &[Argument] = &[
    argument("profile", Text),
    argument("commandline", Text),
    argument("startingDirectory", Text),
    argument("tabTitle", Text),
    argument("tabColor", Color),
    argument("colorScheme", SchemeName),
    argument("elevate", Bool),
    argument("suppressApplicationTitle", Bool),
    argument("reloadEnvironmentVariables", Bool),
    argument("index", Int),
    argument("type", Text),
    argument("sessionId", Guid),
    argument("__content", LongUint).internal(),
];

/// Every action that a command can name.
pub static ALL: &[ActionKind] = &[
    action("sendInput")
        .with(&[argument("input", Text)])
        .requiring(&["input"]),
    action("newTab").sharing(NEW_TERMINAL),
    action("splitPane")
        .with(&[
            argument("split", SPLIT_DIRECTION),
            argument("splitMode", SPLIT_TYPE),
            argument("size", Number),
        ])
        .sharing(NEW_TERMINAL),
    action("setColorScheme")
        .with(&[argument("colorScheme", SchemeName)])
        .requiring(&["colorScheme"]),
    action("addMark").with(&[argument("color", Color)]),
    action("adjustFontSize").with(&[argument("delta", Number)]),
    action("adjustOpacity").with(&[argument("opacity", Int), argument("relative", Bool)]),
    action("breakIntoDebugger"),
    action("clearAllMarks"),
    action("clearBuffer").with(&[argument("clear", CLEAR_BUFFER_TYPE)]),
    action("clearMark"),
    action("closeOtherPanes"),
    action("closeOtherTabs").with(&[argument("index", Uint)]),
    action("closePane"),
    action("closeTab").with(&[argument("index", Uint)]),
    action("closeTabsAfter").with(&[argument("index", Uint)]),
    action("closeWindow"),
    action("commandPalette").with(&[argument("launchMode", LAUNCH_MODE)]),
    action("copy").with(&[
        argument("singleLine", Bool),
        argument("dismissSelection", Bool),
        argument("withControlSequences", Bool).since(Version::V1_23),
        argument("copyFormatting", COPY_FORMAT),
    ]),
    action("debugTerminalCwd"),
    action("disableReadOnlyMode"),
    action("duplicateTab"),
    action("enableReadOnlyMode"),
    action("expandSelectionToWord"),
    action("experimental.colorSelection").with(&[
        argument("foreground", SelectionColor),
        argument("background", SelectionColor),
        argument("matchMode", MATCH_MODE),
    ]),
    action("experimental.openScratchpad"),
    action("exportBuffer").with(&[argument("path", Text)]),
    action("find"),
    action("findMatch")
        .with(&[argument("direction", PREV_OR_NEXT)])
        .requiring(&["direction"]),
    action("focusPane").with(&[argument("id", Uint)]),
    action("globalSummon").with(&[
        argument("name", Text),
        argument("desktop", DESKTOP_BEHAVIOR),
        argument("monitor", MONITOR_BEHAVIOR),
        argument("toggleVisibility", Bool),
        argument("dropdownDuration", Uint),
    ]),
    action("identifyWindow"),
    action("identifyWindows"),
    action("markMode"),
    action("moveFocus")
        .with(&[argument("direction", FOCUS_DIRECTION)])
        .requiring(&["direction"]),
    action("movePane").with(&[argument("index", Uint), argument("window", Text)]),
    action("moveTab")
        .with(&[
            argument("direction", MOVE_TAB_DIRECTION),
            argument("window", Text),
        ])
        .requiring(&["direction", "window"]),
    action("multipleActions").with(&[argument("actions", Steps)]),
    action("newWindow").sharing(NEW_TERMINAL),
    action("nextTab").with(&[argument("tabSwitcherMode", TAB_SWITCHER_MODE)]),
    action("openAbout"),
    action("openCWD").since(Version::V1_23),
    action("openNewTabDropdown"),
    action("openSettings").with(&[argument("target", SETTINGS_TARGET)]),
    action("openSystemMenu"),
    action("openTabColorPicker"),
    action("openTabRenamer"),
    action("openWindowRenamer"),
    action("openWorkspace")
        .with(&[argument("name", Text)])
        .since(Version::V1_26),
    action("paste"),
    action("prevTab").with(&[argument("tabSwitcherMode", TAB_SWITCHER_MODE)]),
    action("quakeMode"),
    action("quickFix").since(Version::V1_22),
    action("quit"),
    action("renameTab").with(&[argument("title", Text)]),
    action("renameWindow").with(&[argument("name", Text)]),
    action("resetFontSize"),
    action("resizePane")
        .with(&[argument("direction", RESIZE_DIRECTION)])
        .requiring(&["direction"]),
    action("restartConnection"),
    action("restoreLastClosed"),
    action("scrollDown").with(&[argument("rowsToScroll", Uint)]),
    action("scrollDownPage"),
    action("scrollToBottom"),
    action("scrollToMark").with(&[argument("direction", MARK_DIRECTION)]),
    action("scrollToTop"),
    action("scrollUp").with(&[argument("rowsToScroll", Uint)]),
    action("scrollUpPage"),
    action("searchWeb").with(&[argument("queryUrl", Text)]),
    action("selectAll"),
    action("selectCommand").with(&[argument("direction", PREV_OR_NEXT)]),
    action("selectOutput").with(&[argument("direction", PREV_OR_NEXT)]),
    action("setFocusMode").with(&[argument("isFocusMode", Bool)]),
    action("setFullScreen").with(&[argument("isFullScreen", Bool)]),
    action("setMaximized").with(&[argument("isMaximized", Bool)]),
    action("setTabColor").with(&[argument("color", Color)]),
    action("showContextMenu"),
    action("showSuggestions").with(&[
        argument("source", SUGGESTIONS_SOURCE),
        argument("useCommandline", Bool),
    ]),
    action("swapPane")
        .with(&[argument("direction", FOCUS_DIRECTION)])
        .requiring(&["direction"]),
    action("switchSelectionEndpoint"),
    action("switchToTab").with(&[argument("index", Uint)]),
    action("tabSearch"),
    action("toggleAlwaysOnTop"),
    action("toggleBlockSelection"),
    action("toggleBroadcastInput"),
    action("toggleFocusMode"),
    action("toggleFullscreen"),
    action("togglePaneZoom"),
    action("toggleReadOnlyMode"),
    action("toggleShaderEffects"),
    action("toggleSplitOrientation"),
    action("workspaces").since(Version::V1_26),
    action("wt")
        .with(&[argument("commandline", Text)])
        .requiring(&["commandline"]),
];
