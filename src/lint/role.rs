//! What a string is for.

use crate::json::Node;
use crate::terminal::{ValueType, catalog};

/// What a string is for, which decides where paths are expected in it.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// The whole value is a path.
    Path,
    /// A path, then arguments.
    Commandline,
    /// Keys to send, where `\r` is usually meant.
    Input,
    Other,
}

impl Role {
    pub fn of(node: Node<'_>) -> Self {
        // An item of a list, such as one of several bell sounds, goes by the list's key.
        let mut key = node.key();
        if key.is_empty()
            && let Some(list) = node.parent()
        {
            key = list.key();
        }
        let value_type = catalog::find(None, &key).map(|known| known.setting.value_type);
        if matches!(value_type, Some(ValueType::Media(_) | ValueType::Sounds)) {
            return Self::Path;
        }
        match key.as_ref() {
            "startingDirectory" => Self::Path,
            "commandline" => Self::Commandline,
            "input" => Self::Input,
            _ => Self::Other,
        }
    }
}
