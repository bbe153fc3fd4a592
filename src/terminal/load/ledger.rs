//! The loader's account of what it drops and what it passes over.

use super::action::Action;
use super::dated::DatedUse;
use super::wsl::FragmentKind;
use crate::color::{Rgb, Slot};
use crate::json::{Kind, MAX_RECORDS, Node, NodeId};
use crate::terminal::action_catalog::ActionKind;
use crate::terminal::media::{MediaKind, MediaPath, MediaUse};
use crate::terminal::value::{Mismatch, Value, ValueType};
use crate::terminal::version::Version;

/// What Terminal fills in when it repeats an action for each profile or scheme. They are
/// `ProfileNameToken` and its neighbors in Command.cpp.
const PLACEHOLDERS: [&str; 3] = ["${profile.name}", "${profile.icon}", "${scheme.name}"];

/// The three lists that a fragment may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum List {
    Profiles,
    Schemes,
    Actions,
}

impl List {
    pub const ALL: [Self; 3] = [Self::Profiles, Self::Schemes, Self::Actions];

    /// The list's key in the fragment's root.
    pub fn key(self) -> &'static str {
        match self {
            Self::Profiles => "profiles",
            Self::Schemes => "schemes",
            Self::Actions => "actions",
        }
    }

    /// The word for one item.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Profiles => "profile",
            Self::Schemes => "scheme",
            Self::Actions => "action",
        }
    }
}

/// What Terminal throws away.
///
/// `SettingsLoader::_parseFragment` in CascadiaSettingsSerialization.cpp catches an error around
/// each profile and each scheme, but not around the actions. An error there costs the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dropped {
    File,
    Item(List),
}

/// Why Terminal throws something away.
#[derive(Clone, Debug, PartialEq)]
pub enum Cause {
    /// The value is not of this type.
    WrongType(ValueType),
    /// The value or action needs this version.
    TooNew(Version),
    /// An item, `font` or `unfocusedAppearance` is no object.
    NotAnObject,
    /// What stands under the list's key is no list.
    NotAList,
    /// A stub has no `name`, `guid` or `updates`.
    NoIdentity,
    /// This earlier stub has the same key.
    Repeats(NodeId),
    /// A scheme or a top-level group has no `name`, or in 1.21 a top-level action an empty one.
    NoName,
    /// A scheme lacks these of its sixteen colors.
    MissingColors(Vec<Slot>),
    /// A plain top-level action has no `id`.
    NoId,
    /// An action has neither `command` nor `commands`.
    NoCommand,
    /// No version has an action of this name.
    UnknownAction,
    /// A command has none of the arguments that this kind of action requires.
    MissingArgument(&'static ActionKind),
    /// The `size` of `splitPane` is not between 0 and 1.
    SplitSize,
    /// A group's `commands` holds nothing.
    EmptyGroup,
}

/// One reason for which Terminal drops an item or the file. An item can have several.
#[derive(Clone, Debug)]
pub struct Loss {
    /// The value that is at fault, or the object that lacks something.
    pub node: NodeId,
    pub cause: Cause,
    pub dropped: Dropped,
}

/// The kind of object that holds a key.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Parent {
    Root,
    /// The object form of `profiles`.
    Profiles,
    Profile,
    Font,
    Unfocused,
    /// The object form of `colorScheme`, with `dark` and `light`.
    SchemePair,
    Scheme,
    Action,
    /// The object form of `command`.
    Arguments(&'static ActionKind),
}

/// A member that Terminal never reads.
#[derive(Clone, Copy, Debug)]
pub struct Unread {
    pub node: NodeId,
    pub parent: Parent,
}

/// The state of reading one file: the version to read it as, and what has been noticed so far.
///
/// Terminal stops reading an item at its first fault, and says nothing. The loader reads on, and
/// writes each fault down here as a [`Loss`]. An item counts as dropped if reading it added a loss,
/// so what the merge leaves out and what the rules report come from the same account. The ledger
/// also lists the keys that Terminal never reads, the strings that name media, the colors that it
/// misreads, and what older versions lack.
///
/// The methods that read profiles, schemes and actions are in the files of those names. Losses,
/// unread keys and dropped items are each kept up to [`MAX_RECORDS`].
pub struct Ledger {
    pub version: Version,
    pub(super) kind: FragmentKind,
    pub media: Vec<MediaUse>,
    pub losses: Vec<Loss>,
    pub unread: Vec<Unread>,
    pub(super) misread_colors: Vec<NodeId>,
    pub(super) dated_uses: Vec<DatedUse>,
    /// Whether a plain top-level action is dropped if it has no `id`.
    pub(super) requires_ids: bool,
    /// Counts the losses, kept or not.
    loss_count: usize,
    dropped_item_count: usize,
    is_file_lost: bool,
}

/// A moment in the reading, from which to ask whether anything has been lost since.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    loss_count: usize,
}

impl Ledger {
    pub fn new(version: Version) -> Self {
        Self {
            version,
            kind: FragmentKind::default(),
            media: Vec::new(),
            losses: Vec::new(),
            unread: Vec::new(),
            misread_colors: Vec::new(),
            dated_uses: Vec::new(),
            requires_ids: version >= Action::IDS_SINCE,
            loss_count: 0,
            dropped_item_count: 0,
            is_file_lost: false,
        }
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            loss_count: self.loss_count,
        }
    }

    pub(super) fn has_lost_since(&self, checkpoint: Checkpoint) -> bool {
        self.loss_count > checkpoint.loss_count
    }

    pub(super) fn lose(&mut self, node: Node<'_>, cause: Cause, dropped: Dropped) {
        self.record(Loss {
            node: node.id(),
            cause,
            dropped,
        });
    }

    fn record(&mut self, loss: Loss) {
        self.loss_count += 1;
        // The first loss of the whole file is always kept, or the file would pass for sound.
        let decides_the_file = loss.dropped == Dropped::File && !self.is_file_lost;
        if decides_the_file {
            self.is_file_lost = true;
        }
        if decides_the_file || self.losses.len() < MAX_RECORDS {
            self.losses.push(loss);
        }
    }

    /// Counts a dropped item, and tells whether the result still has room to show it.
    pub(super) fn admit_dropped_item(&mut self) -> bool {
        self.dropped_item_count += 1;
        self.dropped_item_count <= MAX_RECORDS
    }

    /// Notes that Terminal never reads `member`.
    pub(super) fn skip(&mut self, member: Node<'_>, parent: Parent) {
        if self.unread.len() < MAX_RECORDS {
            self.unread.push(Unread {
                node: member.id(),
                parent,
            });
        }
    }

    /// Notes that Terminal reads no members of `object` other than `known`.
    pub fn pass_over(&mut self, object: Node<'_>, parent: Parent, known: &[&str]) {
        for member in object.members() {
            if !known.contains(&member.key().as_ref()) {
                self.skip(member, parent);
            }
        }
    }

    /// Notes a color that Terminal has accepted, if it is not all hex digits.
    pub(super) fn note_color(&mut self, node: Node<'_>) {
        let is_misread = node
            .as_str()
            .is_some_and(|text| Rgb::from_hex(&text).is_none());
        if is_misread && self.misread_colors.len() < MAX_RECORDS {
            self.misread_colors.push(node.id());
        }
    }

    /// Reads a value as [`ValueType::read`] does. If it is refused, `dropped` is recorded as lost.
    pub(super) fn read_value(
        &mut self,
        node: Node<'_>,
        value_type: ValueType,
        dropped: Dropped,
    ) -> Result<Option<Value>, Mismatch> {
        let result = value_type.read(node, self.version);
        match result {
            Ok(_) => self.note_value(node, value_type),
            Err(mismatch) => self.record(Loss {
                node: mismatch.node,
                cause: cause_of(mismatch, node, value_type),
                dropped,
            }),
        }
        result
    }

    /// Reads a value that matters only if it is refused, and tells whether Terminal accepts it.
    pub(super) fn check_value(
        &mut self,
        node: Node<'_>,
        value_type: ValueType,
        dropped: Dropped,
    ) -> bool {
        self.read_value(node, value_type, dropped).is_ok()
    }

    /// Reads a value that is held as a text. An empty one counts as none, as does a refused one.
    pub(super) fn read_text(
        &mut self,
        node: Node<'_>,
        value_type: ValueType,
        dropped: Dropped,
    ) -> Option<String> {
        match self.read_value(node, value_type, dropped) {
            Ok(Some(Value::Text(text))) if !text.is_empty() => Some(text),
            _ => None,
        }
    }

    fn note_value(&mut self, node: Node<'_>, value_type: ValueType) {
        match value_type {
            ValueType::Color => self.note_color(node),
            ValueType::SchemeName => self.note_scheme_name(node),
            ValueType::Media(kind) => self.note_media_path(node, kind),
            ValueType::Sounds if node.is(Kind::List) => {
                for path in node.children() {
                    self.note_media_path(path, MediaKind::Sound);
                }
            }
            ValueType::Sounds => self.note_media_path(node, MediaKind::Sound),
            _ => {}
        }
    }

    fn note_media_path(&mut self, node: Node<'_>, kind: MediaKind) {
        let Some(text) = node.as_str() else {
            return;
        };
        if has_placeholder(&text) {
            return;
        }
        let path = MediaPath::parse(&text, kind);
        self.note_media_version(node, &text, &path);
        self.media.push(MediaUse {
            node: node.id(),
            kind,
            path,
        });
    }

    /// The items that Terminal finds in `holder`, the value under a list's key.
    pub(super) fn items<'a>(
        &mut self,
        holder: Option<Node<'a>>,
        list: List,
    ) -> impl Iterator<Item = Node<'a>> + use<'a> {
        let mut walked = None;
        if let Some(holder) = holder {
            match holder.kind() {
                Kind::Null => {}
                Kind::List => walked = Some(holder),
                Kind::Object if !is_single_item(holder, list) => walked = Some(holder),
                _ => self.lose(holder, Cause::NotAList, Dropped::Item(list)),
            }
        }
        walked.into_iter().flat_map(in_load_order)
    }
}

/// What Terminal walks in a value that it takes for a list.
///
/// `SettingsLoader::_parseFragment` in CascadiaSettingsSerialization.cpp and `Command::LayerJson`
/// in Command.cpp loop over the value without asking what it is. So an object of items works as a
/// list, in the order of its keys, as jsoncpp keeps them. Any other value gives nothing.
pub(super) fn in_load_order(holder: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    // At most one of the two is filled. A list, the usual case, is walked without a copy.
    let list_items = holder.is(Kind::List).then(|| holder.children());
    let mut object_items = holder.distinct_members();
    object_items.sort_by_key(|member| member.key());
    list_items.into_iter().flatten().chain(object_items)
}

/// Why `value`, which must be of `value_type`, is refused.
fn cause_of(mismatch: Mismatch, value: Node<'_>, value_type: ValueType) -> Cause {
    if let Some(version) = mismatch.needs {
        Cause::TooNew(version)
    } else if mismatch.node == value.id() {
        Cause::WrongType(value_type)
    } else {
        Cause::WrongType(value_type.of_entries())
    }
}

/// Whether `object` is one item whose list was forgotten, and not an object of items.
///
/// Terminal does not ask this. So the answer is no as soon as it could load one of the members.
fn is_single_item(object: Node<'_>, list: List) -> bool {
    let telling_keys: &[&str] = match list {
        List::Profiles => &["name", "guid", "updates"],
        List::Schemes => &["name"],
        List::Actions => &["command", "commands"],
    };
    let is_item = |node: Node<'_>| telling_keys.iter().any(|key| node.get(key).is_some());
    if object.members().any(is_item) {
        return false;
    }
    is_item(object) || object.members().any(|member| !member.is(Kind::Object))
}

/// Whether `text` is not final yet, so that it names no file or scheme that could be looked for.
pub(super) fn has_placeholder(text: &str) -> bool {
    // Nearly every text is settled by the quick look for one character.
    text.contains('$')
        && PLACEHOLDERS
            .iter()
            .any(|placeholder| text.contains(placeholder))
}
