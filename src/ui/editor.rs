//! An open document, and the panes around it.

use egui::{CentralPanel, Frame, Id, Margin, Panel, Rect, Ui, UiBuilder};

use super::panes::action::ActionPane;
use super::panes::export::ExportPane;
use super::panes::guids::GuidPane;
use super::panes::media::MediaPane;
use super::panes::merge::MergePane;
use super::panes::outline::Outline;
use super::panes::preview::{PreviewPane, Scene};
use super::panes::profile::ProfilePane;
use super::panes::scheme::SchemePane;
use super::panes::{file, menus, problems};
use super::request::{Chosen, Selection};
use super::theme::Palette;
use super::view::{Shared, View, gesture};
use super::widgets;
use super::widgets::code_editor::{CodeEditor, Document};
use super::widgets::panel::{Side, SidePanel};
use crate::json::{self, Span};
use crate::terminal::load::List;
use crate::workspace::{Item, Panels, Workspace};

const JSON_EDITOR: &str = "json editor";
const SETTINGS_EDITOR: &str = "user settings editor";

/// What stands under the live terminal.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Lower {
    #[default]
    Json,
    NewTabMenu,
    Written,
    UserSettings,
    Palette,
}

#[derive(Default)]
pub struct Panes {
    pub outline: Outline,
    pub profile: ProfilePane,
    pub scheme: SchemePane,
    pub action: ActionPane,
    pub preview: PreviewPane,
    merge: MergePane,
    guids: GuidPane,
    media: MediaPane,
    export: ExportPane,
    json: CodeEditor,
    user_settings: CodeEditor,
    lower: Lower,
    wants_first_control: bool,
}

pub struct Editor {
    pub workspace: Workspace,
    pub panes: Panes,
    selection: Selection,
    /// The file in the JSON pane.
    file: usize,
    /// The chosen place in that file. It is forgotten at the next edit that moves it.
    place: Option<Span>,
    reveal: Option<Span>,
    last_profile: Option<Item>,
}

macro_rules! view {
    ($editor:expr, $shared:expr) => {
        View {
            workspace: &$editor.workspace,
            selection: $editor.selection,
            reveal: $editor.reveal,
            shared: $shared,
        }
    };
}

impl Editor {
    pub fn new(workspace: Workspace) -> Self {
        let mut editor = Self {
            workspace,
            panes: Panes::default(),
            selection: Selection::File(0),
            file: 0,
            place: None,
            reveal: None,
            last_profile: None,
        };
        editor.select_first_in(0);
        editor
    }

    pub fn view<'a>(&'a self, shared: &'a Shared) -> View<'a> {
        view!(self, shared)
    }

    pub fn selection(&self) -> Selection {
        self.selection
    }

    pub fn file(&self) -> usize {
        self.file
    }

    pub fn place(&self) -> Option<Span> {
        self.place
    }

    /// The selected profile, or else the one that was selected last, or else the first.
    pub fn current_profile(&self) -> Option<Item> {
        self.last_profile
            .or_else(|| self.workspace.items(List::Profiles).next())
    }

    pub fn select_first_in(&mut self, file: usize) {
        let first = List::ALL
            .into_iter()
            .find_map(|list| self.workspace.items(list).find(|item| item.file == file));
        self.select(first.map_or(Selection::File(file), Selection::Item));
    }

    pub fn select(&mut self, selection: Selection) {
        self.set_selection(selection);
        self.place = None;
        match selection {
            Selection::Item(item) => self.panes.json.reveal(self.workspace.span_of(item)),
            Selection::File(_) => self.panes.json.reveal(Span::default()),
            _ => {}
        }
    }

    fn set_selection(&mut self, selection: Selection) {
        if (selection == Selection::Merge) != (self.selection == Selection::Merge) {
            self.panes.lower = if selection == Selection::Merge {
                Lower::NewTabMenu
            } else {
                Lower::Json
            };
            self.panes.merge.guid = self.last_profile.and_then(|item| {
                self.workspace
                    .fragment(item.file)
                    .stubs
                    .get(item.index)?
                    .target()
            });
        }
        self.selection = selection;
        match selection {
            Selection::File(file) => self.file = file,
            Selection::Item(item) => {
                (self.file, self.last_profile) = (
                    item.file,
                    Some(item)
                        .filter(|item| item.list == List::Profiles)
                        .or(self.last_profile),
                )
            }
            _ => {}
        }
        self.repair_selection();
    }

    pub fn select_neighbor(&mut self, shared: &Shared, forward: bool) {
        if let Some(selection) = self.panes.outline.neighbor(view!(self, shared), forward) {
            self.select(selection);
        }
    }

    pub fn point(&mut self, file: usize, span: Span, chosen: Chosen) {
        if file >= self.workspace.files().len() {
            return;
        }
        let item = self
            .workspace
            .item_at(file, span.start())
            .map(Selection::Item);
        match (chosen, item) {
            (Chosen::InForm, _) | (Chosen::InJson, None) => {}
            (Chosen::InJson, _) if self.selection == Selection::Merge => {}
            (_, item) => self.set_selection(item.unwrap_or(Selection::File(file))),
        }
        self.place = Some(span);
        if chosen != Chosen::InJson {
            self.panes.json.reveal(span);
        }
        if chosen != Chosen::InForm {
            (self.reveal, self.panes.profile.search) = (Some(span), String::new());
        }
    }

    /// After a change, whatever was selected may be gone.
    pub fn repair_selection(&mut self) {
        let (workspace, last_file) = (&self.workspace, self.workspace.files().len() - 1);
        self.file = self.file.min(last_file);
        self.last_profile = self
            .last_profile
            .filter(|&item| workspace.node(item).is_some());
        self.place = self
            .place
            .filter(|place| place.end() <= workspace.fragment(self.file).json.text().len());
        self.selection = match self.selection {
            Selection::Item(item) if workspace.node(item).is_none() => workspace
                .items(item.list)
                .filter(|other| other.file == item.file)
                .last()
                .map_or(Selection::File(self.file), Selection::Item),
            Selection::File(file) => Selection::File(file.min(last_file)),
            other => other,
        };
    }

    pub fn focus_json(&mut self) {
        self.panes.lower = Lower::Json;
        self.panes.json.focus();
    }

    pub fn has_code_focus(&self, ctx: &egui::Context) -> bool {
        [JSON_EDITOR, SETTINGS_EDITOR]
            .into_iter()
            .any(|name| ctx.memory(|memory| memory.has_focus(Id::unique(name))))
    }

    /// Goes to the selected item's name, or to a tool's first control.
    pub fn focus_form(&mut self) {
        let Selection::Item(item) = self.selection else {
            return self.panes.wants_first_control = true;
        };
        self.panes.profile.search.clear();
        *match item.list {
            List::Profiles => &mut self.panes.profile.wants_focus,
            List::Schemes => &mut self.panes.scheme.wants_focus,
            List::Actions => &mut self.panes.action.wants_focus,
        } = true;
    }

    /// Draws the outline, the problems and the form. It returns the room for [`Self::preview`], which is drawn once
    /// the form's edits are made, so that they show in the same frame.
    pub fn ui(&mut self, ui: &mut Ui, shared: &Shared, panels: &mut Panels) -> Option<Rect> {
        let (view, palette, width) = (view!(self, shared), Palette::of(ui), ui.available_width());
        if panels.show_outline {
            let frame = Frame::new()
                .fill(palette.bar)
                .inner_margin(Margin::symmetric(8, 10));
            let (usual, range) = ((width * 0.17).clamp(190.0, 250.0), 150.0..=width * 0.28);
            SidePanel {
                name: "outline",
                side: Side::Left,
                frame,
                usual,
                range,
                dragged: &mut panels.outline_width,
            }
            .show(ui, |ui| self.panes.outline.ui(ui, view));
        }
        let frame = Frame::new().inner_margin(Margin::symmetric(10, 6));
        if panels.show_problems {
            let usual = if ui.available_height() < 660.0 {
                2.0
            } else {
                3.0
            } * (problems::ROW + 2.0)
                + 38.0;
            let range = 66.0..=ui.available_height() * 0.5;
            SidePanel {
                name: "problems",
                side: Side::Bottom,
                frame,
                usual,
                range,
                dragged: &mut panels.problems_height,
            }
            .show(ui, |ui| problems::ui(ui, view, true));
        } else {
            Panel::bottom("folded problems")
                .frame(frame)
                .resizable(false)
                .show(ui, |ui| problems::ui(ui, view, false));
        }
        let room = panels.show_preview.then(|| {
            let frame = frame.inner_margin(Margin::symmetric(12, 10));
            let (usual, range) = (width * 0.345, 300.0..=ui.available_width() - 420.0);
            SidePanel {
                name: "preview",
                side: Side::Right,
                frame,
                usual,
                range,
                dragged: &mut panels.preview_width,
            }
            .show(ui, |ui| ui.allocate_space(ui.available_size()).1)
        });
        let (panes, profile) = (&mut self.panes, self.last_profile);
        CentralPanel::default().frame(Frame::NONE).show(ui, |ui| {
            if std::mem::take(&mut panes.wants_first_control) {
                widgets::focus_next_control(ui);
            }
            let page = view
                .selected_item()
                .map_or((Some(view.selection), None), |item| (None, Some(item.list)));
            widgets::page(ui, page, |ui| match view.selection {
                Selection::File(index) => file::ui(ui, view, index),
                Selection::Item(
                    item @ Item {
                        list: List::Profiles,
                        ..
                    },
                ) => panes.profile.ui(ui, view, item),
                Selection::Item(
                    item @ Item {
                        list: List::Schemes,
                        ..
                    },
                ) => panes.scheme.ui(ui, view, item),
                Selection::Item(item) => panes.action.ui(ui, view, item),
                Selection::Merge => panes.merge.ui(ui, view),
                Selection::Guids => panes.guids.ui(ui, view),
                Selection::Media => panes.media.ui(ui, view, profile),
                Selection::Export => panes.export.ui(ui, view),
            });
        });
        self.reveal = None;
        room
    }

    pub fn preview(&mut self, ui: &mut Ui, shared: &Shared, room: Rect) {
        let (view, ui) = (
            view!(self, shared),
            &mut ui.new_child(UiBuilder::new().max_rect(room).id_salt("preview contents")),
        );
        ui.shrink_clip_rect(room.expand(6.0));
        let for_user = self
            .panes
            .merge
            .profile(view)
            .filter(|_| self.selection == Selection::Merge);
        let scene = match for_user {
            Some(profile) => Scene {
                profile: profile.clone(),
                merged: &self.workspace.preview(self.panes.merge.moment).merged,
                item: None,
            },
            None => Scene::of_design(view, self.last_profile),
        };
        ui.scope(|ui| {
            self.panes
                .preview
                .ui(ui, view, &scene, room.height() * 0.56)
        });
        let tabs: &[_] = match self.selection {
            Selection::Merge => &[
                (Lower::NewTabMenu, "New-tab menu"),
                (Lower::Written, "Written"),
                (Lower::UserSettings, "What if"),
                (Lower::Json, "JSON"),
            ],
            Selection::Item(Item {
                list: List::Actions,
                ..
            }) => &[(Lower::Json, "JSON"), (Lower::Palette, "Command palette")],
            _ => &[(Lower::Json, "JSON")],
        };
        if tabs.iter().all(|(tab, _)| *tab != self.panes.lower) {
            self.panes.lower = tabs[0].0;
        }
        // The notes above come and go, and the widgets below must keep their ids and so their focus.
        let ui = &mut ui.new_child(
            UiBuilder::new()
                .max_rect(ui.available_rect_before_wrap())
                .scope_id(Id::unique("lower pane")),
        );
        ui.horizontal(|ui| {
            for &(tab, label) in tabs {
                if widgets::tab(ui, label, tab == self.panes.lower).clicked() {
                    self.panes.lower = tab;
                }
            }
        });
        match (self.panes.lower, view.selected_item()) {
            (Lower::NewTabMenu, _) => menus::new_tab_menu(ui, view, &mut self.panes.merge),
            (Lower::Written, _) => menus::written_to_settings(ui, view, self.panes.merge.moment),
            (Lower::UserSettings, _) => what_if(ui, view, &mut self.panes.user_settings),
            (Lower::Palette, Some(item)) => menus::command_palette(ui, view, item),
            _ => edit_json(ui, view, &mut self.panes.json, self.file, self.place),
        }
    }
}

fn edit_json(
    ui: &mut Ui,
    view: View<'_>,
    editor: &mut CodeEditor,
    file: usize,
    place: Option<Span>,
) {
    let (workspace, id) = (view.workspace, Id::unique(JSON_EDITOR));
    let json = &workspace.fragment(file).json;
    let item = view
        .selected_item()
        .filter(|item| item.file == file)
        .map(|item| workspace.span_of(item));
    let problems = workspace.findings().in_file(file);
    let document = Document {
        name: "JSON text",
        json,
        revision: (workspace.revision(), file),
        current: [item, place.map(|place| Span::at(place.start()))],
        problems,
    };
    let outcome = editor.show(ui, id, &document);
    match outcome.edit {
        // A line break ends a step, so that undo does not take back a whole page of typing.
        Some(edit) => view.change(move |workspace| {
            let step = gesture(id).filter(|_| !edit.text.contains('\n'));
            workspace.edit(file, &[edit], step);
        }),
        None if outcome.moved_to.is_some() => view.change(Workspace::end_gesture),
        None => {}
    }
    if let Some(offset) = outcome.moved_to {
        view.point(file, Span::at(offset), Chosen::InJson);
    }
}

fn what_if(ui: &mut Ui, view: View<'_>, editor: &mut CodeEditor) {
    widgets::weak_note(
        ui,
        "The user's settings.json. Edit it to ask \"what if\". It is never saved.",
    );
    let json = &view.workspace.audience().settings;
    let document = Document {
        name: "User settings text",
        json,
        revision: (view.workspace.revision(), 0),
        current: [None; 2],
        problems: &[],
    };
    if let Some(text) = editor
        .show(ui, Id::unique(SETTINGS_EDITOR), &document)
        .edit
        .map(|edit| json::apply(json.text(), &[edit]))
    {
        view.change(|workspace| workspace.edit_audience(text));
    }
}
