//! One fragment file: its text, its saved text, and the identities of its items.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::identity::{ItemSerials, Serial, Serials};
use super::item::{Item, ItemId};
use crate::json::{self, Edit, Json};
use crate::terminal::load::{FragmentKind, List, Misplacement, Site};
use crate::terminal::{Fragment, FragmentFile, Version, directory_order};

/// Names a file of one document, through edits, undo, a reload and a move to another path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(Serial);

/// A file in one revision. Cloning it copies no text.
#[derive(Clone)]
pub struct File {
    id: FileId,
    source: FragmentFile,
    serials: ItemSerials,
    /// What the disk held when it was last read or written. `None` if it was never there.
    saved: Option<Arc<Fragment>>,
    /// Whether `source` differs from `saved`. Every frame asks, and the texts can be long.
    is_edited: bool,
    /// It has gone from the disk since. It may come back, as in a switch of branches.
    is_missing: bool,
    /// Grows with each change of another program's that the text takes in. Undo takes it back.
    reloads: u32,
    /// The same for the saved text.
    saved_reloads: u32,
}

impl File {
    pub(super) fn new(
        source: FragmentFile,
        saved: Option<Arc<Fragment>>,
        serials: &mut Serials,
    ) -> Self {
        let mut file = Self {
            id: FileId(serials.next()),
            serials: ItemSerials::new(&source.fragment, serials),
            source,
            saved: None,
            is_edited: true,
            is_missing: false,
            reloads: 0,
            saved_reloads: 0,
        };
        file.set_saved(saved);
        file
    }

    pub fn id(&self) -> FileId {
        self.id
    }

    /// A bare file name until the document is first saved.
    pub fn path(&self) -> &Path {
        &self.source.path
    }

    pub fn name(&self) -> String {
        let name = self.path().file_name().unwrap_or_default();
        name.to_string_lossy().into_owned()
    }

    /// The file in the form that the merge and the checks take.
    pub fn source(&self) -> &FragmentFile {
        &self.source
    }

    pub fn fragment(&self) -> &Arc<Fragment> {
        &self.source.fragment
    }

    pub fn json(&self) -> &Json {
        &self.source.fragment.json
    }

    pub fn text(&self) -> &str {
        self.json().text()
    }

    /// What the disk held when it was last read or written.
    pub fn saved(&self) -> Option<&Arc<Fragment>> {
        self.saved.as_ref()
    }

    /// Whether a save would write it.
    pub fn is_dirty(&self) -> bool {
        self.is_edited || self.is_missing
    }

    /// Whether its text differs from the saved one.
    pub fn is_edited(&self) -> bool {
        self.is_edited
    }

    pub fn is_missing(&self) -> bool {
        self.is_missing
    }

    /// Whether undo has taken out a change that another program made, and that the disk still has.
    pub fn lacks_outside_change(&self) -> bool {
        self.reloads < self.saved_reloads
    }

    /// Whether `other` has this file's text and encoding.
    pub fn reads_like(&self, other: &Fragment) -> bool {
        is_same_text(self.fragment(), other)
    }

    /// Whether `on_disk` is what the file was when it was last read or written.
    pub fn is_saved_as(&self, on_disk: &Fragment) -> bool {
        self.saved()
            .is_some_and(|saved| is_same_text(saved, on_disk))
    }

    pub fn item(&self, id: ItemId) -> Option<Item<'_>> {
        let index = self.serials.of(id.list).index_of(id.serial)?;
        Some(self.item_by_index(id.list, index))
    }

    pub fn items(&self, list: List) -> impl Iterator<Item = Item<'_>> {
        (0..self.fragment().count(list)).map(move |index| self.item_by_index(list, index))
    }

    /// The innermost item at this place in the text.
    pub fn item_at(&self, offset: usize) -> Option<Item<'_>> {
        let node = self.json().node_at(offset)?;
        let (list, index) = self.fragment().item_around(node)?;
        Some(self.item_by_index(list, index))
    }

    fn item_by_index(&self, list: List, index: usize) -> Item<'_> {
        let id = ItemId {
            file: self.id,
            list,
            serial: self.serials.of(list).at(index),
        };
        Item::new(id, self, index)
    }

    pub(super) fn serials(&self) -> &ItemSerials {
        &self.serials
    }

    pub(super) fn has_no_folder(&self) -> bool {
        self.saved.is_none() && self.path().components().count() == 1
    }

    /// Sorts the files that Terminal reads into its order, and the others after them.
    pub(super) fn load_order(&self) -> (bool, Vec<u16>) {
        let is_misplaced = self.source.misplacement.is_some();
        (
            is_misplaced,
            directory_order(&self.path().to_string_lossy()),
        )
    }

    pub(super) fn edit(&mut self, edits: &[Edit], serials: &mut Serials) {
        let text = self.text();
        if edits
            .iter()
            .all(|edit| text[edit.span.range()] == edit.text)
        {
            return;
        }
        let edited = self.fragment().with_text(json::apply(text, edits));
        edited.json.carry_lines(self.json(), edits);
        self.set_fragment(Arc::new(edited), Some(edits), serials);
    }

    /// Takes another text, which no known edits lead to.
    pub(super) fn replace(&mut self, mut fragment: Arc<Fragment>, serials: &mut Serials) {
        // It may have been read before the app was renamed or the version was changed.
        let current = self.fragment();
        if fragment.source != current.source || fragment.version != current.version {
            fragment = Arc::new(fragment.reloaded(&current.source, current.version));
        }
        self.set_fragment(self.as_own_kind(fragment), None, serials);
    }

    /// Goes back to an earlier text, with the identities that its items had.
    pub(super) fn restore(&mut self, fragment: Fragment, had: ItemSerials, serials: &mut Serials) {
        // Another version of Terminal could find other items in the same text.
        if !had.fit(&fragment) {
            return self.replace(Arc::new(fragment), serials);
        }
        self.source.fragment = Arc::new(fragment);
        self.serials = had;
        self.compare_with_saved();
    }

    pub(super) fn set_app(&mut self, app: &str, serials: &mut Serials) {
        let fragment = self.fragment();
        if *fragment.source != *app {
            let renamed = fragment.reloaded(app, fragment.version);
            self.set_fragment(Arc::new(renamed), Some(&[]), serials);
        }
    }

    pub(super) fn set_version(&mut self, version: Version, serials: &mut Serials) {
        let reload = |fragment: &Fragment| Arc::new(fragment.reloaded(&fragment.source, version));
        self.saved = self.saved.as_deref().map(reload);
        self.set_fragment(reload(self.fragment()), Some(&[]), serials);
    }

    pub(super) fn set_kind(&mut self, kind: FragmentKind, serials: &mut Serials) {
        let mut source = self.source.clone();
        source.set_kind(kind);
        self.source.misplacement = source.misplacement;
        self.set_fragment(source.fragment, Some(&[]), serials);
        self.set_saved(self.saved.clone());
    }

    /// A file is read from the disk before its project says what kind it is.
    fn as_own_kind(&self, fragment: Arc<Fragment>) -> Arc<Fragment> {
        let kind = self.fragment().kind;
        if fragment.kind == kind {
            return fragment;
        }
        Arc::new(fragment.read_as(kind))
    }

    pub(super) fn set_saved(&mut self, saved: Option<Arc<Fragment>>) {
        self.saved = saved.map(|saved| self.as_own_kind(saved));
        self.compare_with_saved();
    }

    pub(super) fn set_missing(&mut self, is_missing: bool) {
        self.is_missing = is_missing;
    }

    pub(super) fn reloads(&self) -> u32 {
        self.reloads
    }

    pub(super) fn set_reloads(&mut self, reloads: u32) {
        self.reloads = reloads;
    }

    pub(super) fn set_saved_reloads(&mut self, reloads: u32) {
        self.saved_reloads = reloads;
    }

    /// Notes that the text has just taken in what another program wrote.
    pub(super) fn count_reload(&mut self) {
        self.reloads = self.reloads.max(self.saved_reloads) + 1;
        self.saved_reloads = self.reloads;
    }

    pub(super) fn move_to(&mut self, path: PathBuf, misplacement: Option<Misplacement>) {
        self.source.path = path;
        if self.fragment().kind == FragmentKind::Fragment {
            self.source.misplacement = misplacement;
        }
    }

    pub(super) fn set_site(&mut self, site: Site) {
        self.source.site = site;
    }

    fn set_fragment(&mut self, new: Arc<Fragment>, edits: Option<&[Edit]>, serials: &mut Serials) {
        self.serials = self.serials.follow(self.fragment(), &new, edits, serials);
        self.source.fragment = new;
        self.compare_with_saved();
    }

    fn compare_with_saved(&mut self) {
        self.is_edited = !self.is_saved_as(self.fragment());
    }
}

fn is_same_text(a: &Fragment, b: &Fragment) -> bool {
    if std::ptr::eq(a, b) {
        return true;
    }
    a.encoding == b.encoding && a.damaged == b.damaged && a.json.text() == b.json.text()
}
