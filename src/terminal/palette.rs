//! What Terminal's command palette lists of the fragments' actions.
//!
//! Each of its lists is keyed by name. At the top, groups and `iterateOn` entries go in first, and
//! a plain action only under a name that is still free. Which of two plain actions comes first is
//! up to a hash table (`ActionMap::_PopulateNameMapWithStandardCommands` in ActionMap.cpp). In a
//! group the last of a name stays (`Command::LayerJson` in Command.cpp).

use std::collections::{HashMap, HashSet};

use super::catalog;
use super::layer::Focus;
use super::load::{Action, Fragment, FragmentFile};
use super::merge::Merged;
use super::profile::Status;
use super::version::Version;
use crate::json::Node;
use crate::words::label_for_key;

/// How all of Terminal's own ids start.
pub const OWN_ID_PREFIX: &str = "Terminal.";

/// Terminal's own groups, in English and by the keys of their translated names.
const OWN_GROUPS: [&str; 8] = [
    "NewTabParentCommandName",
    "SetColorSchemeParentCommandName",
    "SplitPaneParentCommandName",
    "New Tab...",
    "New tab...",
    "Select color scheme...",
    "Split Pane...",
    "Split pane...",
];

/// The English names of those of Terminal's own entries that an author might think of too, each
/// with what it does (Resources/en-US/Resources.resw).
const OWN_NAMES: [(&str, &str); 31] = [
    ("Close all other tabs", "closeOtherTabs"),
    ("Close all tabs after the current tab", "closeTabsAfter"),
    ("Close pane", "closePane"),
    ("Close window", "closeWindow"),
    ("Copy text", "copy"),
    ("Decrease font size", "adjustFontSize"),
    ("Duplicate tab", "duplicateTab"),
    ("Find", "find"),
    ("Find next search match", "findMatch"),
    ("Find previous search match", "findMatch"),
    ("Increase font size", "adjustFontSize"),
    ("New tab", "newTab"),
    ("New window", "newWindow"),
    ("Next tab", "nextTab"),
    ("Open new tab dropdown", "openNewTabDropdown"),
    ("Paste", "paste"),
    ("Previous tab", "prevTab"),
    ("Reset font size", "resetFontSize"),
    ("Scroll down", "scrollDown"),
    ("Scroll down one page", "scrollDownPage"),
    ("Scroll to the bottom of history", "scrollToBottom"),
    ("Scroll to the top of history", "scrollToTop"),
    ("Scroll up", "scrollUp"),
    ("Scroll up one page", "scrollUpPage"),
    ("Search for tab...", "tabSearch"),
    ("Toggle always on top mode", "toggleAlwaysOnTop"),
    ("Toggle command palette", "commandPalette"),
    ("Toggle focus mode", "toggleFocusMode"),
    ("Toggle fullscreen", "toggleFullscreen"),
    ("Toggle pane zoom", "togglePaneZoom"),
    ("Toggle terminal visual effects", "toggleShaderEffects"),
];

/// What `iterateOn` repeats an action for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Iteration {
    Profiles,
    Schemes,
}

impl Iteration {
    pub const BOTH: [Self; 2] = [Self::Profiles, Self::Schemes];

    pub fn of(action: Node<'_>) -> Option<Self> {
        let written = action.get_str("iterateOn")?;
        Self::BOTH.into_iter().find(|it| it.keyword() == written)
    }

    pub fn keyword(self) -> &'static str {
        match self {
            Self::Profiles => "profiles",
            Self::Schemes => "schemes",
        }
    }

    /// What it fills in (`Command::_expandCommand` in Command.cpp). The name's comes first.
    pub fn tokens(self) -> &'static [&'static str] {
        match self {
            Self::Profiles => &["${profile.name}", "${profile.icon}"],
            Self::Schemes => &["${scheme.name}"],
        }
    }

    /// For each repetition, what stands for each of [`Self::tokens`].
    fn values(self, merged: &Merged) -> Vec<Vec<&str>> {
        let mut values = Vec::new();
        match self {
            Self::Profiles => {
                for profile in &merged.profiles {
                    if profile.status == Status::Visible {
                        let icon = profile.text(&catalog::ICON, Focus::Focused);
                        values.push(vec![profile.name(), icon]);
                    }
                }
            }
            Self::Schemes => {
                for held in &merged.schemes {
                    values.push(vec![held.scheme.name.as_str()]);
                }
            }
        }
        values
    }
}

/// Why the palette may not list an action that has loaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unlisted {
    /// Terminal can make up a name for every command but `multipleActions`.
    Nameless,
    /// One of Terminal's own groups has the name, and wins.
    OwnGroup,
    /// One of Terminal's own actions has the name, and only one of the two shows.
    OwnAction,
    /// The file's action at this index has the name too.
    SameName(usize),
}

impl Fragment {
    /// The loaded actions that are not sure to be listed, by index, whatever other files hold.
    pub fn unlisted_actions(&self) -> Vec<(usize, Unlisted)> {
        let mut unlisted = Vec::new();
        let mut holders = HashMap::new();
        // The groups that the current action lies in, the outermost first.
        let mut groups: Vec<usize> = Vec::new();
        for (index, action) in self.actions.iter().enumerate() {
            groups.truncate(action.depth);
            let group = groups.last().copied();
            groups.push(index);
            if action.is_dropped {
                continue;
            }
            if let Some(reason) = unlisted_alone(action) {
                unlisted.push((index, reason));
                continue;
            }
            let Some(name) = &action.name else { continue };
            let Some(earlier) = holders.insert((group, name), index) else {
                continue;
            };
            // The merge has settled which of two with one identity counts.
            if group.is_none() && action.has_identity_of(&self.actions[earlier], self.version) {
                continue;
            }
            if group.is_some() || beats(action, &self.actions[earlier]) {
                unlisted.push((earlier, Unlisted::SameName(index)));
            } else {
                holders.insert((group, name), earlier);
                unlisted.push((index, Unlisted::SameName(earlier)));
            }
        }
        unlisted
    }
}

impl Action {
    pub fn has_identity_of(&self, other: &Self, version: Version) -> bool {
        let identity = self.identity(version);
        identity.is_some() && identity == other.identity(version)
    }
}

/// Whether a top-level action takes the name from an earlier one of another sort.
fn beats(later: &Action, earlier: &Action) -> bool {
    !later.is_plain() && earlier.is_plain()
}

fn unlisted_alone(action: &Action) -> Option<Unlisted> {
    let command = action.kind.map(|kind| kind.name);
    let has_steps = action.kind.is_some_and(|kind| kind.steps_key().is_some());
    let Some(name) = action.name.as_deref() else {
        return has_steps.then_some(Unlisted::Nameless);
    };
    if action.depth > 0 || action.is_repeated {
        return None;
    }
    if OWN_GROUPS.contains(&name) {
        return Some(Unlisted::OwnGroup);
    }
    // Whichever of two entries for one command shows, the user gets what the name says.
    let is_taken = |&(own, does): &(&str, &str)| own == name && command != Some(does);
    OWN_NAMES
        .iter()
        .any(is_taken)
        .then_some(Unlisted::OwnAction)
}

/// One line of the palette.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PaletteLine {
    pub name: String,
    pub icon: String,
}

/// The lines of a loaded action: one, or with `iterateOn` one for each name that comes out.
pub fn lines_of(action: &Action, node: Node<'_>, merged: &Merged) -> Vec<PaletteLine> {
    let line = PaletteLine {
        name: action
            .name
            .clone()
            .unwrap_or_else(|| made_up_name(action, node)),
        icon: node.get_str("icon").unwrap_or_default().into(),
    };
    let Some(iteration) = Iteration::of(node) else {
        return vec![line];
    };
    let mut lines = Vec::new();
    for values in iteration.values(merged) {
        let mut filled = line.clone();
        for (token, value) in iteration.tokens().iter().zip(values) {
            filled.name = filled.name.replace(token, value);
            filled.icon = filled.icon.replace(token, value);
        }
        lines.push(filled);
    }
    lines.sort_by(|a, b| a.name.cmp(&b.name));
    lines.dedup_by(|a, b| a.name == b.name);
    lines
}

/// How many lines the top of the palette has from `files`, of which `merged` is the merge.
pub fn count_lines(merged: &Merged, files: &[FragmentFile]) -> usize {
    let mut names = HashSet::new();
    for item in &merged.actions {
        let Some(fragment) = files[item.file].as_loaded() else {
            continue;
        };
        let action = &fragment.actions[item.index];
        if unlisted_alone(action).is_none() {
            let lines = lines_of(action, fragment.json.node(action.node), merged);
            names.extend(lines.into_iter().map(|line| line.name));
        }
    }
    names.len()
}

/// A name like the one that Terminal makes of a command and its arguments.
fn made_up_name(action: &Action, node: Node<'_>) -> String {
    let mut name = action
        .kind
        .map(|kind| label_for_key(kind.name))
        .unwrap_or_default();
    for argument in node.get("command").into_iter().flat_map(Node::members) {
        if argument.key() != "action" {
            let value = argument.as_str().unwrap_or(argument.source().into());
            name += &format!(", {}: {value}", argument.key());
        }
    }
    name
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::terminal::{User, merge};
    use crate::testing::fragment_file;

    fn names(action: &str) -> Vec<String> {
        let version = Version::default();
        let files = [fragment_file(
            &format!(r#"{{"actions": [{action}]}}"#),
            version,
        )];
        let merged = merge(&files, &User::default(), version);
        let fragment = &files[0].fragment;
        let action = &fragment.actions[0];
        let lines = lines_of(action, fragment.json.node(action.node), &merged);
        lines.into_iter().map(|line| line.name).collect()
    }

    #[test]
    fn a_repeated_action_has_one_line_for_each_name() {
        let open = r#""iterateOn": "profiles",
            "command": {"action": "newTab", "profile": "${profile.name}"}"#;
        assert_eq!(names(&format!(r#"{{"name": "Open", {open}}}"#)), ["Open"]);
        assert_eq!(
            names(&format!("{{{open}}}")),
            [
                "New tab, profile: Command Prompt",
                "New tab, profile: Windows PowerShell"
            ]
        );
    }
}
