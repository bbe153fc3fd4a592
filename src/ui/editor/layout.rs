//! Lays the editor's panes out in the window.

use std::ops::RangeInclusive;

use egui::{CentralPanel, Frame, Id, Margin, Panel, Rect, Ui, UiBuilder};

use super::{Editor, LowerTab, Panes};
use crate::document::{Change, File, Item};
use crate::json::{self, Span};
use crate::storage::Panels;
use crate::terminal::load::List;
use crate::ui::panes::preview::Scene;
use crate::ui::panes::{file, menus, problems};
use crate::ui::request::{Chosen, Request, Selection};
use crate::ui::theme::{HAIR, Palette, SNUG};
use crate::ui::view::{Shared, View, gesture};
use crate::ui::widgets;
use crate::ui::widgets::code_editor::{CodeEditor, Content};
use crate::ui::widgets::panel::{Side, SidePanel};

const JSON_EDITOR: &str = "json editor";
const SETTINGS_EDITOR: &str = "user settings editor";

// A share is of the window's width or height.
const OUTLINE_MARGIN: Margin = Margin::symmetric(8, 10);
const OUTLINE_SHARE: f32 = 0.17;
const OUTLINE_USUAL: RangeInclusive<f32> = 190.0..=250.0;
const OUTLINE_LEAST: f32 = 150.0;
const OUTLINE_MOST_SHARE: f32 = 0.28;

const PROBLEMS_MARGIN: Margin = Margin::symmetric(10, 6);
const PROBLEMS_TITLE: f32 = 38.0;
const PROBLEMS_LEAST: f32 = 66.0;
const PROBLEMS_MOST_SHARE: f32 = 0.5;
/// In less height than this, the problems get two rows and not three.
const LOW_WINDOW: f32 = 660.0;

const PREVIEW_MARGIN: Margin = Margin::symmetric(12, 10);
const PREVIEW_SHARE: f32 = 0.345;
const PREVIEW_LEAST: f32 = 300.0;
/// The live terminal's share of the preview's height.
const TERMINAL_SHARE: f32 = 0.56;
const FORM_LEAST: f32 = 420.0;

impl Editor {
    pub fn has_code_focus(ctx: &egui::Context) -> bool {
        let focused = ctx.memory(|memory| memory.focused());
        focused == Some(Id::unique(JSON_EDITOR)) || focused == Some(Id::unique(SETTINGS_EDITOR))
    }

    /// Draws the outline, the problems and the form, and returns the room for [`Self::preview`].
    ///
    /// That is drawn once the form's edits are made, so that they show in the same frame.
    pub fn ui(&mut self, ui: &mut Ui, shared: &Shared, panels: &mut Panels) -> Option<Rect> {
        let view = self.location.view(&self.workspace, shared);
        self.panes.trial.ui(ui, view);
        let width = ui.available_width();
        if panels.show_outline {
            let panel = SidePanel {
                name: "outline",
                side: Side::Left,
                frame: Frame::new()
                    .fill(Palette::of(ui).bar)
                    .inner_margin(OUTLINE_MARGIN),
                usual: (width * OUTLINE_SHARE).clamp(*OUTLINE_USUAL.start(), *OUTLINE_USUAL.end()),
                range: OUTLINE_LEAST..=width * OUTLINE_MOST_SHARE,
                dragged: &mut panels.outline_width,
            };
            panel.show(ui, |ui| self.panes.outline.ui(ui, view));
        }
        problems_panel(ui, view, panels);
        let room = reserve_preview(ui, width, panels);

        let last_profile = self
            .location
            .last_profile
            .and_then(|id| view.document.item(id));
        CentralPanel::default().frame(Frame::NONE).show(ui, |ui| {
            self.panes.page(ui, view, last_profile);
        });
        self.location.reveal = None;
        room
    }

    /// Draws the live terminal and the tabs under it.
    pub fn preview(&mut self, ui: &mut Ui, shared: &Shared, room: Rect) {
        let location = self.location;
        let view = location.view(&self.workspace, shared);
        let mut ui = ui.new_child(UiBuilder::new().max_rect(room).id_salt("preview contents"));
        ui.shrink_clip_rect(room.expand(SNUG));

        let last_profile = location.last_profile.and_then(|id| view.document.item(id));
        let scene = self.panes.scene(view, last_profile);
        let height = room.height() * TERMINAL_SHARE;
        ui.scope(|ui| self.panes.preview.ui(ui, view, &scene, height));

        // The notes above come and go, and the widgets below must keep their ids and their focus.
        let below = UiBuilder::new().max_rect(ui.available_rect_before_wrap());
        let mut ui = ui.new_child(below.scope_id(Id::unique("lower pane")));
        self.panes.lower_tabs(&mut ui, view.selection);
        if let Some(file) = view.document.file(location.file) {
            self.panes.lower_pane(&mut ui, view, file, location.place);
        }
    }
}

impl Panes {
    fn page(&mut self, ui: &mut Ui, view: View<'_>, last_profile: Option<Item<'_>>) {
        if std::mem::take(&mut self.wants_first_control) {
            widgets::focus_next_control(ui);
        }
        // The items of one list share a scroll position, so that they are easy to compare.
        if let Some(item) = view.selected_item() {
            widgets::page(ui, item.list(), |ui| match item.list() {
                List::Profiles => self.profile.ui(ui, view, item),
                List::Schemes => self.scheme.ui(ui, view, item),
                List::Actions => self.action.ui(ui, view, item),
            });
            return;
        }
        widgets::page(ui, view.selection, |ui| match view.selection {
            Selection::File(id) => {
                if let Some(file) = view.document.file(id) {
                    file::ui(ui, view, file);
                }
            }
            Selection::Item(_) => {}
            Selection::Merge => self.merge.ui(ui, view),
            Selection::Guids => self.guids.ui(ui, view),
            Selection::Media => self.media.ui(ui, view, last_profile),
            Selection::Export => self.export.ui(ui, view),
        });
    }

    /// The merge shows a profile as the user gets it. Everything else shows the author's design.
    fn scene<'a>(&self, view: View<'a>, last_profile: Option<Item<'a>>) -> Scene<'a> {
        if view.selection == Selection::Merge
            && let Some(profile) = self.merge.profile(view)
        {
            return Scene {
                profile: profile.clone(),
                merged: &view.analysis.preview(self.merge.moment).merged,
                item: None,
            };
        }
        Scene::of_design(view, last_profile)
    }

    fn lower_tabs(&mut self, ui: &mut Ui, selection: Selection) {
        let tabs: &[_] = match selection {
            Selection::Merge => &[
                LowerTab::NewTabMenu,
                LowerTab::Written,
                LowerTab::UserSettings,
                LowerTab::Json,
            ],
            Selection::Item(item) if item.list == List::Actions => {
                &[LowerTab::Json, LowerTab::Palette]
            }
            _ => &[LowerTab::Json],
        };
        if !tabs.contains(&self.lower_tab) {
            self.lower_tab = LowerTab::Json;
        }
        ui.horizontal(|ui| {
            for &tab in tabs {
                if widgets::tab(ui, tab.label(), tab == self.lower_tab).clicked() {
                    self.lower_tab = tab;
                }
            }
        });
    }

    fn lower_pane(&mut self, ui: &mut Ui, view: View<'_>, file: &File, place: Option<Span>) {
        match self.lower_tab {
            LowerTab::Json => edit_json(ui, view, &mut self.json, file, place),
            LowerTab::NewTabMenu => menus::new_tab_menu(ui, view, &mut self.merge),
            LowerTab::Written => menus::written_to_settings(ui, view, self.merge.moment),
            LowerTab::UserSettings => what_if(ui, view, &mut self.user_settings),
            LowerTab::Palette => {
                if let Some(action) = view.selected_item() {
                    menus::command_palette(ui, view, action);
                }
            }
        }
    }
}

impl LowerTab {
    fn label(self) -> &'static str {
        match self {
            Self::Json => "JSON",
            Self::NewTabMenu => "New-tab menu",
            Self::Written => "Written",
            Self::UserSettings => "What if",
            Self::Palette => "Command palette",
        }
    }
}

fn problems_panel(ui: &mut Ui, view: View<'_>, panels: &mut Panels) {
    let frame = Frame::new().inner_margin(PROBLEMS_MARGIN);
    if !panels.show_problems {
        let folded = Panel::bottom("folded problems")
            .frame(frame)
            .resizable(false);
        folded.show(ui, |ui| problems::ui(ui, view, false));
        return;
    }
    let height = ui.available_height();
    let rows = if height < LOW_WINDOW { 2.0 } else { 3.0 };
    let panel = SidePanel {
        name: "problems",
        side: Side::Bottom,
        frame,
        usual: PROBLEMS_TITLE + rows * (problems::ROW + HAIR),
        range: PROBLEMS_LEAST..=height * PROBLEMS_MOST_SHARE,
        dragged: &mut panels.problems_height,
    };
    panel.show(ui, |ui| problems::ui(ui, view, true));
}

fn reserve_preview(ui: &mut Ui, window_width: f32, panels: &mut Panels) -> Option<Rect> {
    if !panels.show_preview {
        return None;
    }
    let panel = SidePanel {
        name: "preview",
        side: Side::Right,
        frame: Frame::new().inner_margin(PREVIEW_MARGIN),
        usual: window_width * PREVIEW_SHARE,
        range: PREVIEW_LEAST..=ui.available_width() - FORM_LEAST,
        dragged: &mut panels.preview_width,
    };
    let (_, room) = panel.show(ui, |ui| ui.allocate_space(ui.available_size()));
    Some(room)
}

fn edit_json(
    ui: &mut Ui,
    view: View<'_>,
    editor: &mut CodeEditor,
    file: &File,
    place: Option<Span>,
) {
    let id = Id::unique(JSON_EDITOR);
    let item = view
        .selected_item()
        .filter(|item| item.id.file == file.id());
    let text = Content {
        name: "JSON text",
        json: file.json(),
        revision: Id::unique((view.workspace.revision(), file.id())),
        current: [
            item.map(Item::span),
            place.map(|place| Span::at(place.start())),
        ],
        problems: view.analysis.problems_in(file.id()),
    };
    let outcome = editor.show(ui, id, &text);
    if let Some(edit) = outcome.edit {
        // A line break ends a step, so that undo does not take back a whole page of typing.
        let step = if edit.text.contains('\n') {
            None
        } else {
            gesture(id)
        };
        view.apply(Change::edit(file, vec![edit]).during(step));
    } else if outcome.moved_to.is_some() {
        view.send(Request::EndGesture);
    }
    if let Some(offset) = outcome.moved_to {
        view.point(file.id(), Span::at(offset), Chosen::InJson);
    }
}

fn what_if(ui: &mut Ui, view: View<'_>, editor: &mut CodeEditor) {
    let note = "The user's settings.json. Edit it to ask \"what if\". It is never saved.";
    widgets::weak_note(ui, note);
    let json = &view.analysis.target().pc.settings;
    let text = Content {
        name: "User settings text",
        json,
        revision: Id::unique(view.workspace.revision()),
        current: [None; 2],
        problems: &[],
    };
    if let Some(edit) = editor.show(ui, Id::unique(SETTINGS_EDITOR), &text).edit {
        view.send(Request::SetUserSettings(json::apply(json.text(), &[edit])));
    }
}
