//! The profile and the colors that the live terminal draws.

use crate::color::{Colors, Scheme, Tone};
use crate::terminal::load::List;
use crate::terminal::{Focus, Look, Merged, Profile, catalog};
use crate::ui::view::View;
use crate::workspace::{Item, Workspace};

/// What the terminal draws. It is made anew in every frame.
pub struct Scene<'a> {
    pub profile: Profile,
    /// Where the profile's schemes are looked up.
    pub merged: &'a Merged,
    /// The profile or scheme that is being edited.
    pub item: Option<Item>,
}

impl<'a> Scene<'a> {
    /// The author's design. A scheme is shown in the first profile that uses it, and anything else
    /// in `last_profile`.
    pub fn of_design(view: View<'a>, last_profile: Option<Item>) -> Self {
        let workspace = view.workspace;
        let merged = workspace.design();
        let scheme = view.selected_item().filter(is_scheme);
        let own_profile = match scheme {
            Some(scheme) => {
                let users = workspace.users_of(&scheme_of(workspace, scheme).name);
                users.first().copied()
            }
            None => last_profile.or_else(|| workspace.items(List::Profiles).next()),
        };
        let profile = match own_profile {
            Some(item) => {
                let stub = &workspace.fragment(item.file).stubs[item.index];
                merged.as_designed(stub, item.place())
            }
            // A merge always holds Terminal's built-in profiles.
            None => merged.profiles[0].clone(),
        };
        Self {
            profile,
            merged,
            item: scheme.or(own_profile),
        }
    }

    pub(super) fn edited_scheme(&self) -> Option<Item> {
        self.item.filter(is_scheme)
    }

    /// The name of the scheme that the profile uses while Terminal's theme has this tone.
    pub(super) fn scheme_name(&self, tone: Tone, focus: Focus) -> &str {
        let setting = tone.pick(&catalog::DARK_SCHEME, &catalog::LIGHT_SCHEME);
        self.profile.text(setting, focus)
    }

    pub(super) fn look(&self, focus: Focus, colors: Colors) -> Look {
        let mut look = Look::new(&self.profile, focus, colors);
        // While a scheme is edited, the profile's own colors must not hide it.
        if self.edited_scheme().is_some() {
            look.colors = colors;
        }
        look
    }

    pub(super) fn colors_named(&self, workspace: &Workspace, name: &str) -> Colors {
        // A scheme that Terminal drops is still drawn for its author.
        if self.item.is_some()
            && self.merged.scheme(name).is_none()
            && let Some(dropped) = workspace.schemes().find(|scheme| scheme.name == name)
        {
            return dropped.colors;
        }
        self.merged.colors(name)
    }

    /// The colors that the scheme on show had when the document was last saved.
    pub(super) fn saved_colors(
        &self,
        workspace: &Workspace,
        tone: Tone,
        focus: Focus,
    ) -> Option<Colors> {
        let name = match self.edited_scheme() {
            Some(item) => &scheme_of(workspace, item).name,
            None => self.scheme_name(tone, focus),
        };
        for file in 0..workspace.files().len() {
            let Some(saved) = workspace.saved_fragment(file) else {
                continue;
            };
            if let Some(entry) = saved.schemes.iter().find(|entry| entry.scheme.name == name) {
                return Some(entry.scheme.colors);
            }
        }
        // A scheme that was renamed since is still in its place.
        let item = self.edited_scheme()?;
        let saved = workspace.saved_fragment(item.file)?;
        Some(saved.schemes.get(item.index)?.scheme.colors)
    }
}

fn is_scheme(item: &Item) -> bool {
    item.list == List::Schemes
}

fn scheme_of(workspace: &Workspace, item: Item) -> &Scheme {
    &workspace.fragment(item.file).schemes[item.index].scheme
}
