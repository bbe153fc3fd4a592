//! Edits that keep a profile's GUID as users have it, when what it was derived from changes.

use std::sync::Arc;

use serde_json::json;

use super::guid::Guid;
use super::load::Fragment;
use crate::json::{self, Edit, Node};

/// Writes a stub's GUID out, so that it no longer depends on the name or the app.
pub fn pin_guid(stub: Node<'_>, guid: Guid) -> Vec<Edit> {
    stub.set_first("guid", &json!(guid))
}

/// Writes out each GUID that Terminal derived from a garbled name: it is the one that users have.
pub fn pin_garbled_guids(fragment: &Fragment) -> Vec<Edit> {
    let Some(loaded) = fragment.as_loaded() else {
        return Vec::new();
    };
    let mut edits = Vec::new();
    for (index, stub) in loaded.stubs.iter().enumerate() {
        if !stub.is_dropped
            && let Some(guid) = stub.guid
            && let Some(written) = fragment.written_stub(index)
            && written.target() != stub.target()
        {
            edits.extend(pin_guid(fragment.json.node(written.node), guid));
        }
    }
    edits
}

/// The fragment as it is saved: in UTF-8, and with the GUIDs that it had.
pub fn in_utf8(fragment: &Arc<Fragment>) -> Arc<Fragment> {
    if fragment.encoding.is_utf8() && !fragment.damaged {
        return Arc::clone(fragment);
    }
    let text = json::apply(fragment.json.text(), &pin_garbled_guids(fragment));
    Arc::new(Fragment::load(
        text.as_str().into(),
        &fragment.source,
        fragment.version,
    ))
}
