//! An open document, what is selected in it, and the panes around it.

pub mod folds;
mod json_pane;
mod layout;
pub mod trial;
mod what_if;

use uuid::Uuid;

use self::folds::{Folds, SideBar};
use self::json_pane::JsonPane;
use self::trial::TrialBar;
use self::what_if::WhatIfPane;
use super::panes::action::ActionPane;
use super::panes::export::ExportPane;
use super::panes::guids::GuidPane;
use super::panes::media::MediaPane;
use super::panes::merge::MergePane;
use super::panes::outline::Outline;
use super::panes::preview::PreviewPane;
use super::panes::profile::ProfilePane;
use super::panes::scheme::SchemePane;
use super::request::{Chosen, Selection};
use super::view::{Shared, View};
use super::widgets::code_editor::EditorCommand;
use crate::document::{Created, Direction, Document, File, FileId, Item, ItemId};
use crate::json::Span;
use crate::terminal::catalog;
use crate::terminal::load::List;
use crate::workspace::Workspace;

/// What stands under the live terminal.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum LowerTab {
    #[default]
    Json,
    NewTabMenu,
    Written,
    UserSettings,
    Palette,
    /// In a low window the live terminal is a tab too.
    Terminal,
}

/// What the panes keep from one frame to the next. None keeps a copy of the document.
#[derive(Default)]
pub struct Panes {
    pub outline: Outline,
    pub profile: ProfilePane,
    pub scheme: SchemePane,
    pub action: ActionPane,
    pub preview: PreviewPane,
    pub trial: TrialBar,
    pub folds: Folds,
    merge: MergePane,
    guids: GuidPane,
    media: MediaPane,
    pub export: ExportPane,
    json: JsonPane,
    pub what_if: WhatIfPane,
    lower_tab: LowerTab,
    /// How high the first few problems were in the last frame.
    problems_height: f32,
    wants_first_control: bool,
    /// Tells this document's pages from the last one's, whose scroll positions egui still keeps.
    page_salt: Uuid,
}

/// Where the author is in the document. It names things by id, so it stays with them.
#[derive(Clone, Copy)]
struct Location {
    selection: Selection,
    /// Where the selected item was in its list, so that its successor can take over when it goes.
    selected_index: usize,
    /// The file in the JSON pane.
    file: FileId,
    /// The chosen place in that file.
    place: Option<Span>,
    /// That place was chosen outside the form and the JSON, so the focus may be far from it.
    is_chosen_elsewhere: bool,
    /// The place that the form should scroll to in the next frame.
    reveal: Option<Span>,
    last_profile: Option<ItemId>,
}

impl Location {
    fn view<'a>(self, workspace: &'a Workspace, shared: &'a Shared) -> View<'a> {
        View {
            workspace,
            document: workspace.document(),
            analysis: workspace.analysis(),
            selection: self.selection,
            reveal: self.reveal,
            shared,
        }
    }
}

/// The window while a document is open.
pub struct Editor {
    workspace: Workspace,
    pub panes: Panes,
    location: Location,
}

impl Editor {
    pub fn new(workspace: Workspace) -> Self {
        let file = workspace.document().files()[0].id();
        let mut editor = Self {
            workspace,
            panes: Panes {
                page_salt: Uuid::new_v4(),
                ..Panes::default()
            },
            location: Location {
                selection: Selection::File(file),
                selected_index: 0,
                file,
                place: None,
                is_chosen_elsewhere: false,
                reveal: None,
                last_profile: None,
            },
        };
        editor.select_first_in(file);
        editor
    }

    pub fn workspace(&self) -> &Workspace {
        &self.workspace
    }

    pub fn document(&self) -> &Document {
        self.workspace.document()
    }

    pub fn view<'a>(&'a self, shared: &'a Shared) -> View<'a> {
        self.location.view(&self.workspace, shared)
    }

    /// Changes the workspace, and moves the selection off whatever that removed.
    pub fn update<T>(&mut self, change: impl FnOnce(&mut Workspace) -> T) -> T {
        let result = change(&mut self.workspace);
        self.repair_location();
        result
    }

    /// As [`Self::update`], for a change that the author did not make. The JSON pane's caret stays
    /// with its text, so that what they type next goes where they meant it to.
    pub fn update_from_outside<T>(&mut self, change: impl FnOnce(&mut Workspace) -> T) -> T {
        let before = self.file().clone();
        let result = self.update(change);
        if let Some(file) = self.workspace.document().file(before.id())
            && !file.reads_like(before.fragment())
        {
            let carry = |offset| file.carry_caret(&before, offset);
            self.panes.json.editor.carry_cursor(carry);
            self.location.place = self
                .location
                .place
                .map(|place| Span::at(carry(place.start())));
        }
        result
    }

    pub fn selection(&self) -> Selection {
        self.location.selection
    }

    pub fn selected_item(&self) -> Option<Item<'_>> {
        self.document().item(self.selection().item()?)
    }

    /// The file in the JSON pane.
    pub fn file(&self) -> &File {
        let document = self.document();
        document
            .file(self.location.file)
            .unwrap_or(&document.files()[0])
    }

    pub fn place(&self) -> Option<Span> {
        self.location.place
    }

    pub fn is_place_chosen_elsewhere(&self) -> bool {
        self.place().is_some() && self.location.is_chosen_elsewhere
    }

    /// The selected profile, or else the one that was selected last, or else the first.
    pub fn current_profile(&self) -> Option<Item<'_>> {
        let document = self.document();
        let last = self.location.last_profile.and_then(|id| document.item(id));
        last.or_else(|| document.items(List::Profiles).next())
    }

    pub fn select_first_in(&mut self, id: FileId) {
        let Some(file) = self.document().file(id) else {
            return;
        };
        let first = List::ALL
            .into_iter()
            .find_map(|list| file.items(list).next());
        self.select(first.map_or(Selection::File(id), |item| Selection::Item(item.id)));
    }

    pub fn select_created(&mut self, created: Created) {
        self.select(match created {
            Created::File(file) => Selection::File(file),
            Created::Item(item) => Selection::Item(item),
        });
    }

    pub fn select(&mut self, selection: Selection) {
        self.set_selection(selection);
        self.location.place = None;
        // A tool shows in the form's place only.
        if !matches!(selection, Selection::Item(_) | Selection::File(_)) {
            self.panes.json.fills_window = false;
        }
        if let Some(span) = self.selected_item().map(Item::span) {
            self.panes.json.editor.reveal(span);
        } else if let Selection::File(_) = selection {
            self.panes.json.editor.reveal(Span::default());
        }
    }

    pub fn select_neighbor(&mut self, shared: &Shared, direction: Direction) {
        let view = self.location.view(&self.workspace, shared);
        if let Some(selection) = self.panes.outline.neighbor(view, direction) {
            self.select(selection);
        }
    }

    /// Moves the panes to a place in the text, other than the one in which it was chosen.
    pub fn point(&mut self, id: FileId, span: Span, chosen: Chosen) {
        let Some(file) = self.document().file(id) else {
            return;
        };
        let item = file
            .item_at(span.start())
            .map(|item| Selection::Item(item.id));
        let selection = match chosen {
            Chosen::InForm => None,
            // The merge is there to be watched while the JSON is edited.
            Chosen::InJson if self.selection() == Selection::Merge => None,
            Chosen::InJson => item,
            Chosen::Elsewhere => Some(item.unwrap_or(Selection::File(id))),
        };
        if let Some(selection) = selection {
            self.set_selection(selection);
        }
        self.location.place = Some(span);
        self.location.is_chosen_elsewhere = chosen == Chosen::Elsewhere;
        if chosen != Chosen::InJson {
            self.panes.json.editor.reveal(span);
        }
        if chosen != Chosen::InForm {
            self.location.reveal = Some(span);
            self.panes.profile.search.clear();
        }
    }

    /// Where the JSON has no room beside the form, it takes the form's place.
    pub fn unfold(&mut self, bar: SideBar) {
        self.panes.folds.favored = bar;
        if bar == SideBar::Preview && !self.panes.folds.has_room_for_preview() {
            self.panes.json.fills_window = true;
        }
    }

    pub fn focus_json(&mut self) {
        self.unfold(SideBar::Preview);
        self.panes.lower_tab = LowerTab::Json;
        self.panes.json.editor.focus();
    }

    pub fn run_in_json(&mut self, command: EditorCommand) {
        self.unfold(SideBar::Preview);
        self.panes.lower_tab = LowerTab::Json;
        self.panes.json.editor.run(command);
    }

    pub fn is_json_expanded(&self) -> bool {
        self.panes.json.fills_window
    }

    pub fn toggle_json_expanded(&mut self) {
        self.panes.json.fills_window = !self.panes.json.fills_window;
        if self.panes.json.fills_window || self.panes.folds.has_room_for_preview() {
            self.focus_json();
        } else {
            self.focus_form();
        }
    }

    /// Goes to the selected item's name, or to a tool's first control.
    pub fn focus_form(&mut self) {
        self.panes.json.fills_window = false;
        let Some(item) = self.selection().item() else {
            self.panes.wants_first_control = true;
            return;
        };
        self.panes.profile.search.clear();
        match item.list {
            List::Profiles => self.panes.profile.wanted_setting = Some(&catalog::NAME),
            List::Schemes => self.panes.scheme.wants_focus = true,
            List::Actions => self.panes.action.wants_focus = true,
        }
    }

    fn set_selection(&mut self, selection: Selection) {
        let was_merge = self.selection() == Selection::Merge;
        let is_merge = selection == Selection::Merge;
        if is_merge && !was_merge {
            self.panes.lower_tab = LowerTab::NewTabMenu;
            let last = self
                .location
                .last_profile
                .and_then(|id| self.document().item(id));
            self.panes.merge.guid = last.and_then(|item| item.as_stub()?.target());
        } else if was_merge && !is_merge {
            self.panes.lower_tab = LowerTab::Json;
        }
        self.location.selection = selection;
        self.repair_location();
    }

    /// Brings the rest of the location in line with the selection, and both with the document.
    fn repair_location(&mut self) {
        let file = self.file().id();
        self.location.selection = match self.selection() {
            Selection::Item(id) if self.document().item(id).is_none() => {
                self.successor_of(id).unwrap_or(Selection::File(file))
            }
            Selection::File(id) if self.document().file(id).is_none() => Selection::File(file),
            selection => selection,
        };
        self.location.file = match self.selection() {
            Selection::File(id) => id,
            Selection::Item(item) => item.file,
            _ => file,
        };
        if let Some((id, index)) = self.selected_item().map(|item| (item.id, item.index())) {
            self.location.selected_index = index;
            if id.list == List::Profiles {
                self.location.last_profile = Some(id);
            }
        }
        if self
            .place()
            .is_some_and(|place| place.end() > self.file().text().len())
        {
            self.location.place = None;
        }
    }

    /// The item that stands where a removed one stood, or else the last before that.
    fn successor_of(&self, removed: ItemId) -> Option<Selection> {
        let items = self.document().file(removed.file)?.items(removed.list);
        let successor = items.take(self.location.selected_index + 1).last()?;
        Some(Selection::Item(successor.id))
    }
}
