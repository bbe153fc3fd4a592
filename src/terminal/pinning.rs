//! Edits that keep a profile's GUID as users have it, when what it was derived from changes.

use std::collections::HashSet;
use std::sync::Arc;

use serde_json::json;

use super::guid::Guid;
use super::load::Fragment;
use crate::json::{self, Candidates, Edit, Node};
use crate::words::counted;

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
    Arc::new(Fragment::load_as(
        fragment.kind,
        text.as_str().into(),
        &fragment.source,
        fragment.version,
    ))
}

/// What the file could say, if its code page is only a guess. It must not be converted then.
pub fn code_page_candidates(fragment: &Fragment) -> Option<Candidates> {
    fragment.encoding.candidates(fragment.json.text())
}

/// Announces the GUIDs that Terminal derived for `before`, and that are written out in `after`.
///
/// They depend on the app's name, which outside a root may be just some folder's.
pub fn pinning_note(before: &Fragment, after: &Fragment) -> Option<String> {
    let stubs = before.as_loaded()?.stubs.iter();
    let unwritten = stubs.filter(|stub| stub.written_guid().is_none());
    let derived: HashSet<_> = unwritten.filter_map(|stub| stub.guid).collect();
    let written = after.stubs.iter().filter_map(|stub| stub.written_guid());
    let pinned: Vec<_> = written.filter(|guid| derived.contains(guid)).collect();
    let guids = match pinned.as_slice() {
        [] => return None,
        [only] => format!("the GUID {only}"),
        all => counted(all.len(), "GUID"),
    };
    Some(format!(
        "It now states {guids} that Terminal derived for the app {:?}. If the app has another \
         name, start again with that name (--app).",
        before.source
    ))
}
