//! A merged profile: its layers, and which one each value comes from.

use std::collections::HashSet;
use std::sync::Arc;

use super::catalog;
use super::guid::Guid;
use super::inbox;
use super::layer::{Field, Focus, Layer};
use super::setting::Setting;
use super::value::Value;
use super::version::Version;

/// Real profiles have a handful of layers, and looking through this many costs nothing.
const SHALLOW: usize = 64;

/// An item of a fragment's list: the file's place among those merged, and the item's in its list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ItemRef {
    pub file: usize,
    pub index: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    User,
    UserDefaults,
    Update(ItemRef),
    BuiltIn,
    Generated,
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

    pub fn item(self) -> Option<ItemRef> {
        match self {
            Self::Update(item) | Self::Fragment(item) => Some(item),
            _ => None,
        }
    }

    pub fn is_users(self) -> bool {
        matches!(self, Self::User | Self::UserDefaults)
    }

    /// Lower wins. Of two updates the later wins, of two full stubs the earlier.
    pub(super) fn rank(self) -> impl Ord {
        match self {
            Self::User => (0, None, None),
            Self::UserDefaults => (1, None, None),
            Self::Update(item) => (2, Some(std::cmp::Reverse(item)), None),
            Self::BuiltIn | Self::Generated => (3, None, None),
            Self::Fragment(item) => (4, None, Some(item)),
        }
    }
}

/// A layer in a profile's stack.
#[derive(Clone, Debug)]
pub struct Placed {
    pub origin: Origin,
    /// The app or generator that supplies it.
    pub source: Option<Arc<str>>,
    pub layer: Arc<Layer>,
}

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
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Visible => "visible",
            Self::Hidden => "hidden",
            Self::Deleted => "deleted",
            Self::Orphaned => "orphaned",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Profile {
    pub guid: Guid,
    pub status: Status,
    /// What the user's entry names, or else what first supplied the profile.
    pub source: Option<Arc<str>>,
    /// The winning layer first.
    pub layers: Vec<Placed>,
    pub version: Version,
    /// Where in a deep stack the layers that win something are. Empty if all must be looked through.
    pub(super) shortlist: Vec<usize>,
}

impl Profile {
    pub fn name(&self) -> &str {
        self.text(&catalog::NAME, Focus::Focused)
    }

    /// Whether the user's settings have an entry for it.
    pub fn is_listed(&self) -> bool {
        self.layers
            .first()
            .is_some_and(|placed| placed.origin == Origin::User)
    }

    /// The value that a layer sets, and that layer. `unfocusedAppearance` comes whole from one layer.
    pub fn winner(&self, setting: &Setting, focus: Focus) -> Option<(&Value, &Placed)> {
        let winner = match focus {
            Focus::Focused => self
                .contenders()
                .find(|placed| placed.layer.value(setting).is_some())?,
            Focus::Unfocused => self.unfocused_holder()?,
        };
        Some((winner.layer.value_in(setting, focus)?, winner))
    }

    /// Every setting that some layer sets, in the catalog's order.
    pub fn winners(&self) -> impl Iterator<Item = (&'static Setting, Focus, &Value, &Placed)> {
        let settings = catalog::ALL
            .iter()
            .copied()
            .filter(|&setting| setting != &catalog::GUID && setting != &catalog::UPDATES);
        [Focus::Focused, Focus::Unfocused]
            .into_iter()
            .flat_map(move |focus| {
                settings.clone().filter_map(move |setting| {
                    self.winner(setting, focus)
                        .map(|(value, placed)| (setting, focus, value, placed))
                })
            })
    }

    /// The value in effect, defaults included.
    pub fn value(&self, setting: &Setting, focus: Focus) -> Option<&Value> {
        let holder = self
            .unfocused_holder()
            .filter(|_| focus == Focus::Unfocused && setting.is_appearance);
        let set = match holder {
            None => self.winner(setting, Focus::Focused).map(|(value, _)| value),
            // What it leaves out comes from its own layer's focused look. Only the user's entry inherits.
            Some(Placed { origin, layer, .. }) => layer
                .value_in(setting, Focus::Unfocused)
                .or_else(|| match origin {
                    Origin::User => self.winner(setting, Focus::Focused).map(|(value, _)| value),
                    _ => layer.value(setting),
                }),
        };
        set.or_else(|| inbox::default_of(setting, self.version))
    }

    pub fn text(&self, setting: &Setting, focus: Focus) -> &str {
        self.value(setting, focus)
            .and_then(Value::as_text)
            .unwrap_or_default()
    }

    /// The layer that the stub `item` gives.
    pub fn layer_of(&self, item: ItemRef) -> Option<&Placed> {
        self.ranked(Origin::Update(item))
            .or_else(|| self.ranked(Origin::Fragment(item)))
    }

    /// Whether it is built in or generated, which rank alike.
    pub fn is_terminals(&self) -> bool {
        self.ranked(Origin::BuiltIn).is_some()
    }

    fn ranked(&self, origin: Origin) -> Option<&Placed> {
        Some(
            &self.layers[self
                .layers
                .binary_search_by_key(&origin.rank(), |placed| placed.origin.rank())
                .ok()?],
        )
    }

    /// The first full stub that supplies it.
    pub fn maker(&self) -> Option<ItemRef> {
        let first = self
            .layers
            .partition_point(|placed| !matches!(placed.origin, Origin::Fragment(_)));
        self.layers.get(first)?.origin.item()
    }

    /// The layer that keeps a field of the stub `item` from showing, by setting something else.
    pub fn overriding(&self, field: &Field, item: ItemRef) -> Option<&Placed> {
        let own = self.layer_of(item)?;
        let value = own.layer.value_in(field.setting, field.focus)?;
        let winner = match field.focus {
            Focus::Focused => self.winner(field.setting, field.focus)?.1,
            Focus::Unfocused => self.unfocused_holder()?,
        };
        (winner.layer.value_in(field.setting, field.focus) != Some(value)).then_some(winner)
    }

    /// [`Self::overriding`] in words about the user, such as "their defaults set 14".
    pub fn why_hidden(&self, field: &Field, item: ItemRef) -> Option<String> {
        let winner = self.overriding(field, item)?;
        let value = winner
            .layer
            .value_in(field.setting, field.focus)
            .map_or("another unfocused look".into(), Value::to_string);
        Some(match winner.origin {
            Origin::User => format!("their entry for the profile sets {value}"),
            Origin::UserDefaults => format!("their defaults set {value}"),
            Origin::BuiltIn | Origin::Generated => {
                format!("Terminal's own definition sets {value}")
            }
            Origin::Update(_) | Origin::Fragment(_) => {
                format!(
                    "{} sets {value}",
                    winner.source.as_deref().unwrap_or("another stub")
                )
            }
        })
    }

    pub fn unfocused_holder(&self) -> Option<&Placed> {
        self.contenders().find(|placed| placed.layer.has_unfocused)
    }

    fn contenders(&self) -> impl Iterator<Item = &Placed> {
        let all = if self.shortlist.is_empty() {
            &self.layers[..]
        } else {
            &[]
        };
        all.iter()
            .chain(self.shortlist.iter().map(|&index| &self.layers[index]))
    }

    /// Keeps it linear to ask about each of very many layers. They must not change after this.
    pub(super) fn draw_up_shortlist(&mut self) {
        if self.layers.len() <= SHALLOW {
            return;
        }
        let mut won = HashSet::new();
        for (index, Placed { layer, .. }) in self.layers.iter().enumerate() {
            let set = layer
                .fields
                .iter()
                .map(|field| field.setting)
                .filter(|setting| layer.value(setting).is_some());
            let before = won.len();
            won.extend(
                set.map(|setting| setting.key)
                    .chain(layer.has_unfocused.then_some(Setting::UNFOCUSED)),
            );
            self.shortlist.extend((won.len() > before).then_some(index));
        }
    }

    pub(super) fn sort_layers(&mut self) {
        self.layers.sort_by_key(|placed| placed.origin.rank());
    }
}
