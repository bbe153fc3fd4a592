//! The loader's account of what it drops and what it passes over.

use crate::color::Slot;
use crate::json::{Kind, Node, NodeId};
use crate::terminal::action_catalog::ActionKind;
use crate::terminal::media::{MediaKind, MediaPath, MediaUse};
use crate::terminal::value::{Value, ValueType};
use crate::terminal::version::Version;

/// Past this many dropped items, losses or unread keys, more tell nobody anything, and are not kept.
const MOST_KEPT: usize = 100_000;

/// The three lists that a fragment may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum List {
    Profiles,
    Schemes,
    Actions,
}

impl List {
    pub const ALL: [Self; 3] = [Self::Profiles, Self::Schemes, Self::Actions];

    pub fn key(self) -> &'static str {
        match self {
            Self::Profiles => "profiles",
            Self::Schemes => "schemes",
            Self::Actions => "actions",
        }
    }

    /// The word for one item.
    pub fn noun(self) -> &'static str {
        self.key().trim_end_matches('s')
    }
}

/// What Terminal throws away.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dropped {
    File,
    Item(List),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Cause {
    WrongType(ValueType),
    TooNew(Version),
    /// An item, `font` or `unfocusedAppearance` is no object.
    NotAnObject,
    /// What stands under the list's key is no list.
    NotAList,
    /// A stub has no `name`, `guid` or `updates`.
    NoIdentity,
    /// This earlier stub has the same key.
    Repeats(NodeId),
    NoName,
    MissingColors(Vec<Slot>),
    NoId,
    NoCommand,
    UnknownAction,
    MissingArgument(&'static ActionKind),
    SplitSize,
    EmptyGroup,
}

#[derive(Clone, Debug)]
pub struct Loss {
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
    SchemePair,
    Scheme,
    Action,
    Arguments(&'static ActionKind),
}

/// A member that Terminal never reads.
#[derive(Clone, Copy, Debug)]
pub struct Unread {
    pub node: NodeId,
    pub parent: Parent,
}

pub struct Ledger {
    pub version: Version,
    pub media: Vec<MediaUse>,
    pub losses: Vec<Loss>,
    pub unread: Vec<Unread>,
    /// Counts the losses, kept or not.
    pub loss_count: usize,
    dropped_count: usize,
    is_file_lost: bool,
}

impl Ledger {
    pub fn new(version: Version) -> Self {
        let (media, losses, unread) = Default::default();
        Self {
            version,
            media,
            losses,
            unread,
            loss_count: 0,
            dropped_count: 0,
            is_file_lost: false,
        }
    }

    pub fn lose(&mut self, node: Node<'_>, cause: Cause, dropped: Dropped) {
        self.record(Loss {
            node: node.id(),
            cause,
            dropped,
        });
    }

    pub fn record(&mut self, loss: Loss) {
        self.loss_count += 1;
        let decides_the_file =
            loss.dropped == Dropped::File && !std::mem::replace(&mut self.is_file_lost, true);
        if self.losses.len() < MOST_KEPT || decides_the_file {
            self.losses.push(loss);
        }
    }

    /// Whether an item is worth keeping in the result. One that Terminal loads always is.
    pub fn keeps(&mut self, is_dropped: bool) -> bool {
        self.dropped_count += usize::from(is_dropped);
        !is_dropped || self.dropped_count <= MOST_KEPT
    }

    pub fn skip(&mut self, member: Node<'_>, parent: Parent) {
        if self.unread.len() < MOST_KEPT {
            self.unread.push(Unread {
                node: member.id(),
                parent,
            });
        }
    }

    /// Notes the members of `object` other than `known`.
    pub fn pass_over(&mut self, object: Node<'_>, parent: Parent, known: &[&str]) {
        for member in object
            .members()
            .filter(|member| !known.contains(&member.key().as_ref()))
        {
            self.skip(member, parent);
        }
    }

    /// Reads a value. If it has the wrong type, `dropped` is lost and the result is `None`.
    pub fn value(
        &mut self,
        node: Node<'_>,
        value_type: ValueType,
        dropped: Dropped,
    ) -> Option<Option<Value>> {
        let result = value_type.read(node, self.version);
        match (&result, value_type) {
            (Err(mismatch), _) => {
                let value_type = if mismatch.node == node.id() {
                    value_type
                } else {
                    value_type.of_entries()
                };
                let cause = mismatch
                    .needs
                    .map_or(Cause::WrongType(value_type), Cause::TooNew);
                self.record(Loss {
                    node: mismatch.node,
                    cause,
                    dropped,
                });
            }
            (Ok(_), ValueType::Media(kind)) => self.note_media(node, kind),
            (Ok(_), ValueType::Sounds) => {
                std::iter::once(node)
                    .chain(node.children())
                    .for_each(|path| self.note_media(path, MediaKind::Sound));
            }
            _ => {}
        }
        result.ok()
    }

    fn note_media(&mut self, node: Node<'_>, kind: MediaKind) {
        let path = node
            .as_str()
            .filter(|text| !has_placeholder(text))
            .map(|text| MediaPath::parse(&text, kind));
        self.media.extend(path.map(|path| MediaUse {
            node: node.id(),
            kind,
            path,
        }));
    }

    /// The items that Terminal walks in `holder`. jsoncpp walks an object's values too, in the order of their keys.
    pub fn items<'a>(
        &mut self,
        holder: Option<Node<'a>>,
        list: List,
    ) -> impl Iterator<Item = Node<'a>> + use<'a> {
        let is_single_item = |object: Node<'_>| {
            object.members().any(|member| !member.is(Kind::Object))
                || object.get("command").is_some()
        };
        let mut values = Vec::new();
        match holder.filter(|holder| !holder.is(Kind::Null) && !holder.is(Kind::List)) {
            Some(object) if object.is(Kind::Object) && !is_single_item(object) => {
                values = object.distinct_members()
            }
            Some(other) => self.lose(other, Cause::NotAList, Dropped::Item(list)),
            None => {}
        }
        values.sort_by_key(|member| member.key());
        holder
            .filter(|holder| holder.is(Kind::List))
            .into_iter()
            .flat_map(Node::children)
            .chain(values)
    }
}

/// In a repeated action, Terminal fills these in later.
pub(super) fn has_placeholder(text: &str) -> bool {
    text.contains('$')
        && ["${profile.name}", "${profile.icon}", "${scheme.name}"]
            .iter()
            .any(|it| text.contains(it))
}
