//! A merged profile: its layers, and which one each value comes from.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::sync::Arc;

use super::catalog;
use super::guid::Guid;
use super::inbox;
use super::layer::{Field, Focus, Layer};
use super::setting::Setting;
use super::value::Value;
use super::version::Version;

/// Up to this many layers are simply looked through. Real profiles have a handful.
const MAX_LAYERS_WITHOUT_SHORTLIST: usize = 64;

/// An item of a fragment's list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ItemRef {
    /// The file's index among those merged.
    pub file: usize,
    /// The item's index in its list.
    pub index: usize,
}

/// Where a layer or a scheme comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The user's own profile or scheme in `settings.json`.
    User,
    /// The user's `profiles.defaults`.
    UserDefaults,
    /// A stub with `updates`.
    Update(ItemRef),
    BuiltIn,
    /// One of Terminal's generators, such as the one for WSL.
    Generated,
    /// A full stub, which is one without `updates`, or a fragment's scheme.
    Fragment(ItemRef),
}

/// A layer's place in the stack. The lesser wins, so the order of the variants is the rule.
///
/// In CascadiaSettingsSerialization.cpp, `SettingsLoader::_addUserProfileParent` puts each
/// definition beneath those before it, and `SettingsLoader::_parseFragment` puts each update on top
/// of them. `SettingsLoader::FinalizeLayering` then puts the user's defaults above all of those.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    User,
    UserDefaults,
    /// Of two updates the later wins.
    Update(Reverse<ItemRef>),
    /// Built in or generated.
    Inbox,
    /// Of two full stubs the earlier wins.
    Fragment(ItemRef),
}

impl Origin {
    /// The layer's name in `merge --json`.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::User => "user",
            Self::UserDefaults => "userDefaults",
            Self::Update(_) => "update",
            Self::BuiltIn => "builtIn",
            Self::Generated => "generated",
            Self::Fragment(_) => "fragment",
        }
    }

    /// The item of a fragment that it is, if it is one.
    pub fn item(self) -> Option<ItemRef> {
        match self {
            Self::Update(item) | Self::Fragment(item) => Some(item),
            _ => None,
        }
    }

    pub fn is_users(self) -> bool {
        matches!(self, Self::User | Self::UserDefaults)
    }

    fn rank(self) -> Rank {
        match self {
            Self::User => Rank::User,
            Self::UserDefaults => Rank::UserDefaults,
            Self::Update(item) => Rank::Update(Reverse(item)),
            Self::BuiltIn | Self::Generated => Rank::Inbox,
            Self::Fragment(item) => Rank::Fragment(item),
        }
    }
}

/// A layer in a profile's stack.
#[derive(Clone, Debug)]
pub struct StackedLayer {
    pub origin: Origin,
    /// The app or generator that supplies it.
    pub source: Option<Arc<str>>,
    pub layer: Arc<Layer>,
}

impl StackedLayer {
    pub(super) fn without_source(origin: Origin, layer: &Arc<Layer>) -> Self {
        Self {
            origin,
            source: None,
            layer: Arc::clone(layer),
        }
    }
}

/// Whether a profile is in the new-tab menu, or why not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Visible,
    Hidden,
    /// Terminal added it once, and the user took it out of their settings.
    Deleted,
    /// The user's entry names a source that supplies no layer of it.
    Orphaned,
}

impl Status {
    /// The status in `merge --json`.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Visible => "visible",
            Self::Hidden => "hidden",
            Self::Deleted => "deleted",
            Self::Orphaned => "orphaned",
        }
    }
}

/// A profile after the merge: the stack of all the layers that have its GUID.
///
/// Nothing is flattened. Each setting is looked up on its own when it is asked for, and comes from
/// the first layer that sets it, or else is Terminal's default. So every value can tell where it
/// comes from, and what it hides.
///
/// The unfocused look is the exception. It comes whole from the first layer that has an
/// `unfocusedAppearance`, and is never mixed with another layer's.
#[derive(Clone, Debug)]
pub struct Profile {
    pub guid: Guid,
    pub status: Status,
    /// What the user's entry names, or else what first supplied the profile.
    pub source: Option<Arc<str>>,
    /// Sorted by rank, the winning layer first.
    pub layers: Vec<StackedLayer>,
    /// The version whose defaults apply.
    pub version: Version,
    /// A profile without an entry can still have a user's layer, with what Terminal writes there.
    pub(super) is_listed: bool,
    /// In a deep stack, the indexes of the layers that win something. Empty in any other.
    pub(super) shortlist: Vec<usize>,
}

impl Profile {
    /// A profile that has no layers yet.
    pub(super) fn new(guid: Guid, source: Option<Arc<str>>, version: Version) -> Self {
        Self {
            guid,
            status: Status::Visible,
            source,
            layers: Vec::new(),
            version,
            is_listed: false,
            shortlist: Vec::new(),
        }
    }

    /// A copy without the layer that the stub `item` gives.
    pub(super) fn without(&self, item: ItemRef) -> Self {
        let mut profile = self.clone();
        profile
            .layers
            .retain(|placed| placed.origin.item() != Some(item));
        // Other layers may win now, and the indexes have moved.
        profile.shortlist.clear();
        profile
    }

    /// The one of `profiles` that has `wanted` as its GUID, or else the first with that name
    /// (`CascadiaSettings::GetProfileByName` in CascadiaSettings.cpp).
    pub(super) fn called<'a>(wanted: &str, profiles: &'a [Self]) -> Option<&'a Self> {
        let guid = wanted.parse::<Guid>().ok();
        let by_guid = guid.and_then(|guid| profiles.iter().find(|profile| profile.guid == guid));
        by_guid.or_else(|| profiles.iter().find(|profile| profile.name() == wanted))
    }

    pub fn name(&self) -> &str {
        self.text(&catalog::NAME, Focus::Focused)
    }

    /// Whether the user's settings have an entry for it.
    pub fn is_listed(&self) -> bool {
        self.is_listed
    }

    /// Whether it is built in or generated.
    pub fn is_inbox(&self) -> bool {
        self.layer_at(Rank::Inbox).is_some()
    }

    /// The value that some layer sets for this very look, and that layer.
    pub fn winner(&self, setting: &Setting, focus: Focus) -> Option<(&Value, &StackedLayer)> {
        let placed = self.deciding_layer(setting, focus)?;
        let value = placed.layer.value_in(setting, focus)?;
        Some((value, placed))
    }

    /// The layer that has the say on a setting. In the unfocused look it may leave the setting out.
    fn deciding_layer(&self, setting: &Setting, focus: Focus) -> Option<&StackedLayer> {
        match focus {
            Focus::Focused => self
                .contenders()
                .find(|placed| placed.layer.value(setting).is_some()),
            Focus::Unfocused => self.unfocused_holder(),
        }
    }

    /// Every setting that some layer sets, in the catalog's order, the focused look first.
    pub fn winners(
        &self,
    ) -> impl Iterator<Item = (&'static Setting, Focus, &Value, &StackedLayer)> {
        let focused = self.winners_in(Focus::Focused);
        focused.chain(self.winners_in(Focus::Unfocused))
    }

    fn winners_in(
        &self,
        focus: Focus,
    ) -> impl Iterator<Item = (&'static Setting, Focus, &Value, &StackedLayer)> {
        catalog::ALL.iter().filter_map(move |&setting| {
            // These two say which profile a layer belongs to. They set nothing in it.
            if setting == &catalog::GUID || setting == &catalog::UPDATES {
                return None;
            }
            let (value, placed) = self.winner(setting, focus)?;
            Some((setting, focus, value, placed))
        })
    }

    /// The value in effect, defaults included.
    pub fn value(&self, setting: &Setting, focus: Focus) -> Option<&Value> {
        let from_layers = match focus {
            Focus::Unfocused if setting.is_appearance => self.unfocused_value(setting),
            _ => self.focused_value(setting),
        };
        from_layers.or_else(|| inbox::default_of(setting, self.version))
    }

    fn focused_value(&self, setting: &Setting) -> Option<&Value> {
        self.contenders()
            .find_map(|placed| placed.layer.value(setting))
    }

    /// What an `unfocusedAppearance` leaves out comes from the focused look of the layer that holds
    /// it (`Profile::LayerJson` in Profile.cpp). Only the user's layer has the others as parents,
    /// so only there does the search go on down the stack.
    fn unfocused_value(&self, setting: &Setting) -> Option<&Value> {
        let Some(holder) = self.unfocused_holder() else {
            return self.focused_value(setting);
        };
        if let Some(value) = holder.layer.value_in(setting, Focus::Unfocused) {
            return Some(value);
        }
        if holder.origin == Origin::User {
            self.focused_value(setting)
        } else {
            holder.layer.value(setting)
        }
    }

    /// The text in effect, which is empty if there is none.
    pub fn text(&self, setting: &Setting, focus: Focus) -> &str {
        self.value(setting, focus)
            .and_then(Value::as_text)
            .unwrap_or_default()
    }

    /// The layer whose `unfocusedAppearance` is in effect.
    pub fn unfocused_holder(&self) -> Option<&StackedLayer> {
        self.contenders().find(|placed| placed.layer.has_unfocused)
    }

    /// The layer that the stub `item` gives.
    pub fn layer_of(&self, item: ItemRef) -> Option<&StackedLayer> {
        self.layer_at(Origin::Update(item).rank())
            .or_else(|| self.layer_at(Origin::Fragment(item).rank()))
    }

    fn layer_at(&self, rank: Rank) -> Option<&StackedLayer> {
        let found = self
            .layers
            .binary_search_by_key(&rank, |placed| placed.origin.rank());
        Some(&self.layers[found.ok()?])
    }

    /// The first full stub that supplies it.
    pub fn defining_stub(&self) -> Option<ItemRef> {
        // Full stubs are at the bottom of the stack.
        let is_above = |placed: &StackedLayer| !matches!(placed.origin, Origin::Fragment(_));
        let first = self.layers.partition_point(is_above);
        self.layers.get(first)?.origin.item()
    }

    /// The layer that keeps a field of the stub `item` from showing, by setting something else.
    pub fn overriding(&self, field: &Field, item: ItemRef) -> Option<&StackedLayer> {
        let own = self.layer_of(item)?;
        let own_value = own.layer.value_in(field.setting, field.focus)?;
        let deciding = self.deciding_layer(field.setting, field.focus)?;
        if deciding.layer.value_in(field.setting, field.focus) == Some(own_value) {
            return None;
        }
        Some(deciding)
    }

    /// [`Self::overriding`] in words about the user, such as "their defaults set 14".
    pub fn why_hidden(&self, field: &Field, item: ItemRef) -> Option<String> {
        let winner = self.overriding(field, item)?;
        let value = match winner.layer.value_in(field.setting, field.focus) {
            Some(value) => value.to_string(),
            None => "another unfocused look".into(),
        };
        Some(match winner.origin {
            Origin::User => format!("their entry for the profile sets {value}"),
            Origin::UserDefaults => format!("their defaults set {value}"),
            Origin::BuiltIn | Origin::Generated => {
                format!("Terminal's own definition sets {value}")
            }
            Origin::Update(_) | Origin::Fragment(_) => {
                let source = winner.source.as_deref().unwrap_or("another stub");
                format!("{source} sets {value}")
            }
        })
    }

    /// The layers that can win a setting, in order: the shortlist, or all if there is none.
    fn contenders(&self) -> impl Iterator<Item = &StackedLayer> {
        let all: &[StackedLayer] = if self.shortlist.is_empty() {
            &self.layers
        } else {
            &[]
        };
        let shortlisted = self.shortlist.iter().map(|&index| &self.layers[index]);
        all.iter().chain(shortlisted)
    }

    /// Notes which layers of a deep stack win something. The layers must not change after this.
    ///
    /// The rules ask about each layer whether another hides it. If each answer took a look through
    /// all the layers, thousands of updates to one profile would take quadratic time. The shortlist
    /// is no longer than the catalog.
    pub(super) fn draw_up_shortlist(&mut self) {
        if self.layers.len() <= MAX_LAYERS_WITHOUT_SHORTLIST {
            return;
        }
        let mut decided_keys = HashSet::new();
        for (index, StackedLayer { layer, .. }) in self.layers.iter().enumerate() {
            let decided_before = decided_keys.len();
            for field in &layer.fields {
                if layer.value(field.setting).is_some() {
                    decided_keys.insert(field.setting.key);
                }
            }
            if layer.has_unfocused {
                decided_keys.insert(Setting::UNFOCUSED);
            }
            if decided_keys.len() > decided_before {
                self.shortlist.push(index);
            }
        }
    }

    pub(super) fn sort_layers(&mut self) {
        self.layers.sort_by_key(|placed| placed.origin.rank());
    }
}
