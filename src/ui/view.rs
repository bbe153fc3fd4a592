//! What a pane may see, and how it asks for a change.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use egui::Id;
use serde_json::Value;

use super::command::Command;
use super::fonts::FontLibrary;
use super::pictures::Pictures;
use super::request::{Chosen, Request, Selection};
use super::this_pc::ThisPc;
use crate::analysis::Analysis;
use crate::document::{Change, Document, FileId, Gesture, Item, Transaction};
use crate::json::Span;
use crate::lint::printable;
use crate::ship::install::InstallRequest;
use crate::storage::{SaveKind, SaveRequest, disk};
use crate::terminal::load::Stub;
use crate::terminal::placeholder::Placeholder;
use crate::terminal::{Guid, catalog, inbox};
use crate::words::label_for_key;
use crate::workspace::Workspace;

/// What outlives any one document.
#[derive(Default)]
pub struct Shared {
    pub fonts: FontLibrary,
    pub pictures: Pictures,
    pub this_pc: ThisPc,
    /// As in the preferences: by an app's name, the folder that its `${app.dir}` is tried with.
    pub app_dirs: BTreeMap<String, String>,
    /// The names that GUIDs were derived from in the target picker.
    picked_names: RefCell<HashMap<Guid, String>>,
    requests: RefCell<Vec<Request>>,
}

impl Shared {
    pub fn new(fonts: FontLibrary) -> Self {
        Self {
            fonts,
            ..Self::default()
        }
    }

    /// The app handles it before the frame ends.
    pub fn send(&self, request: Request) {
        self.requests.borrow_mut().push(request);
    }

    pub fn remember_name(&self, guid: Guid, name: String) {
        self.picked_names.borrow_mut().insert(guid, name);
    }

    pub fn take_requests(&self) -> Vec<Request> {
        self.requests.take()
    }
}

/// One revision of the open document, for the length of one pass over the panes.
///
/// It gives no way to change anything. A pane sends a [`Request`] instead, so everything that it
/// reads stays valid while it draws.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub workspace: &'a Workspace,
    /// The workspace's document and analysis, which nearly every pane reads.
    pub document: &'a Document,
    pub analysis: &'a Analysis,
    pub selection: Selection,
    /// The place that the form should scroll to in this frame.
    pub reveal: Option<Span>,
    pub shared: &'a Shared,
}

/// A profile that has some GUID.
pub struct Owner {
    pub name: String,
    /// Such as "built into Terminal".
    pub origin: String,
}

impl Owner {
    fn new(name: impl Into<String>, origin: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            origin: origin.into(),
        }
    }
}

/// Makes all that is done in one control, without a pause, one undo step.
pub fn gesture(control: Id) -> Option<Gesture> {
    Some(Gesture(control.value()))
}

impl<'a> View<'a> {
    pub fn send(self, request: Request) {
        self.shared.send(request);
    }

    pub fn run(self, command: Command) {
        self.send(Request::Run(command));
    }

    pub fn select(self, selection: Selection) {
        self.send(Request::Select(selection));
    }

    pub fn point(self, file: FileId, span: Span, chosen: Chosen) {
        self.send(Request::Point { file, span, chosen });
    }

    pub fn apply(self, transaction: impl Into<Transaction>) {
        self.send(Request::Apply(transaction.into()));
    }

    pub fn set_value(
        self,
        item: Item<'_>,
        path: &[&'static str],
        value: Option<Value>,
        gesture: Option<Gesture>,
    ) {
        let change = Change::SetValue {
            item: item.id,
            path: path.to_vec(),
            value,
        };
        self.apply(change.during(gesture));
    }

    pub fn selected_item(self) -> Option<Item<'a>> {
        self.document.item(self.selection.item()?)
    }

    /// The folder that `${app.dir}` is tried with, once the author has named one.
    pub fn app_dir(self) -> Option<&'a str> {
        let typed = self.shared.app_dirs.get(self.document.app())?;
        // Explorer's "Copy as path" adds quotes.
        let folder = typed.trim().trim_matches('"');
        (!folder.is_empty()).then_some(folder)
    }

    /// `value` with that folder in the place of `${app.dir}`.
    pub fn with_app_dir(self, value: &str) -> Option<String> {
        let folder = self.app_dir()?.trim_end_matches(['\\', '/']);
        Some(value.replace(Placeholder::AppDir.as_str(), folder))
    }

    /// The folders on this PC that the document's app is installed in.
    pub fn installed_copies(self) -> impl Iterator<Item = &'a Path> {
        // Windows ignores the case of a folder's name.
        let app = self.document.app().to_lowercase();
        let folders = self.shared.this_pc.app_folders.iter().map(AsRef::as_ref);
        folders.filter(move |folder| disk::name_of(folder).to_lowercase() == app)
    }

    pub fn save_request(self, kind: SaveKind) -> SaveRequest {
        let installed = self.installed_copies().map(Path::to_owned).collect();
        self.workspace.save_request(kind).installed_in(installed)
    }

    pub fn install_into(self, root: &Path) -> InstallRequest {
        InstallRequest {
            document: self.document.snapshot(),
            home: self.workspace.storage().home().folder().map(Path::to_owned),
            root: root.into(),
            app_dir: self.app_dir().map(String::from),
        }
    }

    /// The profile that has this GUID, from the surest source that knows one.
    pub fn owner_of(self, guid: Guid) -> Option<Owner> {
        if let Some(known) = inbox::known(guid) {
            return Some(match known.source {
                Some(source) => Owner::new(known.name, format!("generated by {source}")),
                None => Owner::new(known.name, "built into Terminal"),
            });
        }
        let defines_it = |stub: &&Stub| !stub.is_update() && stub.guid == Some(guid);
        if let Some(stub) = self.document.stubs().find(defines_it) {
            return Some(Owner::new(
                stub.name().unwrap_or("Default"),
                "in this fragment",
            ));
        }
        let mut installed = self.shared.this_pc.profiles.iter();
        if let Some(profile) = installed.find(|profile| profile.guid == guid) {
            return Some(Owner::new(
                &profile.name,
                format!("installed by {}", profile.app),
            ));
        }
        let pc = &self.analysis.target().pc;
        if let Some(entry) = pc.user.entries.iter().find(|entry| entry.guid == guid)
            && let Some(name) = entry.layer.text(&catalog::NAME)
        {
            return Some(Owner::new(name, format!("in {}", pc.label)));
        }
        let picked_names = self.shared.picked_names.borrow();
        Some(Owner::new(picked_names.get(&guid)?, "as you named it"))
    }

    /// What the outline calls an item.
    pub fn title_of(self, item: Item<'_>) -> String {
        match self.name_of(item) {
            Some(name) if !name.trim().is_empty() => printable(&name),
            _ => format!("Unnamed {}", item.list().noun()),
        }
    }

    fn name_of(self, item: Item<'_>) -> Option<String> {
        if let Some(entry) = item.as_scheme() {
            return Some(entry.scheme.name.clone());
        }
        if let Some(action) = item.as_action() {
            let from_kind = || Some(label_for_key(action.kind?.name));
            return action.name.clone().or_else(from_kind);
        }
        let stub = item.as_stub()?;
        let Some(target) = stub.updates else {
            return stub.name().map(String::from);
        };
        match self.owner_of(target) {
            Some(owner) => Some(owner.name),
            None => Some(stub.name().unwrap_or("Another profile").into()),
        }
    }
}
