//! Lays the editor's panes out in the window.

use std::ops::RangeInclusive;

use egui::{CentralPanel, CursorIcon, Frame, Id, Margin, Panel, Rect, Sense, Ui, UiBuilder, vec2};

use super::folds::{self, SideBar};
use super::json_pane::JSON_EDITOR;
use super::what_if::SETTINGS_EDITOR;
use super::{Editor, LowerTab, Panes};
use crate::document::{File, Item};
use crate::json::Span;
use crate::storage::Panels;
use crate::terminal::load::List;
use crate::ui::panes::preview::Scene;
use crate::ui::panes::{file, menus, problems};
use crate::ui::request::Selection;
use crate::ui::theme::{HAIR, Palette, SNUG, thin_line};
use crate::ui::view::{Shared, View};
use crate::ui::widgets;
use crate::ui::widgets::code_editor::CodeEditor;
use crate::ui::widgets::panel::{Side, SidePanel};

// A share is of the window's width or height.
const OUTLINE_MARGIN: Margin = Margin::symmetric(8, 10);
const OUTLINE_SHARE: f32 = 0.17;
const OUTLINE_USUAL: RangeInclusive<f32> = 190.0..=250.0;
const OUTLINE_LEAST: f32 = 150.0;
const OUTLINE_MOST_SHARE: f32 = 0.28;

const PROBLEMS_MARGIN: Margin = Margin::symmetric(10, 6);
const PROBLEMS_TITLE: f32 = 38.0;
const PROBLEMS_LEAST: f32 = 64.0;
const PROBLEMS_MOST_SHARE: f32 = 0.5;
/// Rows that wrap get no more than this, unless the panel is dragged higher.
const PROBLEM_ROWS_SHARE: f32 = 0.2;
/// In less height than this, the problems get two rows and not three.
const LOW_WINDOW: f32 = 660.0;

const PREVIEW_MARGIN: Margin = Margin::symmetric(12, 10);
const PREVIEW_SHARE: f32 = 0.345;
const PREVIEW_LEAST: f32 = 300.0;
/// The live terminal's share of the window below the bars, whatever the problems take of that.
const TERMINAL_SHARE: f32 = 0.46;
/// In a lower window than this, the live terminal is a tab beside the JSON and not above it.
const STACKED_PREVIEW_LEAST: f32 = 520.0;
/// Dragged lower than this, the live terminal folds away.
const TERMINAL_LEAST: f32 = 120.0;
/// What the live terminal leaves of the preview's height.
const LOWER_PANE_LEAST: f32 = 120.0;
const FORM_LEAST: f32 = 420.0;

impl Editor {
    pub fn has_code_focus(ctx: &egui::Context) -> bool {
        let editors = [JSON_EDITOR, SETTINGS_EDITOR].map(Id::unique);
        editors.into_iter().any(|id| CodeEditor::has_focus(ctx, id))
    }

    /// Draws the outline, the problems and the form, and returns the room for [`Self::preview`].
    ///
    /// That is drawn once the form's edits are made, so that they show in the same frame.
    pub fn ui(&mut self, ui: &mut Ui, shared: &Shared, panels: &mut Panels) -> Option<Rect> {
        let view = self.location.view(&self.workspace, shared);
        self.panes.trial.ui(ui, view);
        let width = ui.available_width();
        self.panes.folds.set_window_width(width);
        if self.panes.outline.wants_focus || self.panes.outline.wants_filter {
            self.panes.folds.favored = SideBar::Outline;
        }
        if self.panes.wants_outline_or_form() {
            self.panes.json.fills_window = false;
        }
        if self.panes.json.fills_window {
            self.panes.problems_panel(ui, view, panels);
            if !panels.hide_terminal_beside_json && self.panes.folds.has_room_for_preview() {
                let last_profile = self.location.last_profile;
                let last_profile = last_profile.and_then(|id| view.document.item(id));
                self.panes.terminal_beside(ui, view, last_profile, panels);
            }
            return Some(ui.available_rect_before_wrap() - PREVIEW_MARGIN);
        }
        if self.panes.folds.shows(SideBar::Outline, panels) {
            let panel = SidePanel {
                name: "outline",
                side: Side::Left,
                frame: Frame::new()
                    .fill(Palette::of(ui).bar)
                    .inner_margin(OUTLINE_MARGIN),
                usual: (width * OUTLINE_SHARE).clamp(*OUTLINE_USUAL.start(), *OUTLINE_USUAL.end()),
                range: OUTLINE_LEAST..=OUTLINE_USUAL.end().max(width * OUTLINE_MOST_SHARE),
                dragged: &mut panels.outline_width,
            };
            panel.show(ui, |ui| self.panes.outline.ui(ui, view));
        } else if panels.show_outline {
            folds::rail(ui, view, SideBar::Outline);
        }
        self.panes.problems_panel(ui, view, panels);
        let mut room = None;
        if self.panes.folds.shows(SideBar::Preview, panels) {
            room = Some(reserve_preview(ui, width, panels));
        } else if panels.show_preview {
            folds::rail(ui, view, SideBar::Preview);
        }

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

    /// Draws the live terminal and the tabs under it, or only those if the JSON fills the window.
    pub fn preview(&mut self, ui: &mut Ui, shared: &Shared, room: Rect, panels: &mut Panels) {
        let location = self.location;
        let view = location.view(&self.workspace, shared);
        let mut ui = ui.new_child(UiBuilder::new().max_rect(room).id_salt("preview contents"));
        ui.shrink_clip_rect(room.expand(SNUG));

        let window = ui.ctx().content_rect();
        let is_low = window.height() < STACKED_PREVIEW_LEAST;
        let last_profile = location.last_profile.and_then(|id| view.document.item(id));
        if !self.panes.json.fills_window && !is_low {
            let usual = (window.bottom() - room.top()) * TERMINAL_SHARE;
            let height = panels.terminal_height.unwrap_or(usual);
            if height >= TERMINAL_LEAST {
                let scene = self.panes.scene(view, last_profile);
                let height = height.min(room.height() - LOWER_PANE_LEAST);
                ui.scope(|ui| self.panes.preview.ui(ui, view, &scene, height));
            }
            splitter(&ui, room, &mut panels.terminal_height);
        }

        // The notes above come and go, and the widgets below must keep their ids and their focus.
        let below = UiBuilder::new().max_rect(ui.available_rect_before_wrap());
        let mut ui = ui.new_child(below.scope_id(Id::unique("lower pane")));
        if let Some(file) = view.document.file(location.file) {
            let is_beside = self.panes.json.fills_window && self.panes.folds.has_room_for_preview();
            self.panes
                .lower_tabs(&mut ui, view, file, is_low && !is_beside);
            self.panes
                .lower_pane(&mut ui, view, file, location.place, last_profile);
        }
    }
}

impl Panes {
    fn wants_outline_or_form(&self) -> bool {
        self.outline.wants_focus
            || self.outline.wants_filter
            || self.profile.wants_search
            || self.profile.wanted_setting.is_some()
    }

    /// It is as high as its list, up to a few whole rows, and takes one line if there is none.
    fn problems_panel(&mut self, ui: &mut Ui, view: View<'_>, panels: &mut Panels) {
        let frame = Frame::new().inner_margin(PROBLEMS_MARGIN);
        if !panels.show_problems || view.analysis.shown_findings().problems().is_empty() {
            let folded = Panel::bottom("folded problems")
                .frame(frame)
                .resizable(false);
            folded.show(ui, |ui| problems::folded(ui, view));
            return;
        }
        let height = ui.available_height();
        let rows = if height < LOW_WINDOW { 2 } else { 3 };
        let panel = SidePanel {
            name: "problems",
            side: Side::Bottom,
            frame,
            usual: PROBLEMS_TITLE + self.problems_height,
            range: PROBLEMS_LEAST..=height * PROBLEMS_MOST_SHARE,
            dragged: &mut panels.problems_height,
        };
        let row_ends = panel.show(ui, |ui| problems::ui(ui, view, rows));

        let room = height * PROBLEM_ROWS_SHARE;
        let last_whole_row = row_ends.into_iter().rfind(|&end| end <= room);
        let list_height = last_whole_row.unwrap_or(room).round();
        if list_height != self.problems_height {
            self.problems_height = list_height;
            ui.ctx().request_repaint();
        }
    }

    fn terminal_beside(
        &mut self,
        ui: &mut Ui,
        view: View<'_>,
        last_profile: Option<Item<'_>>,
        panels: &mut Panels,
    ) {
        let width = ui.available_width();
        let panel = SidePanel {
            name: "terminal beside the JSON",
            side: Side::Right,
            frame: Frame::new().inner_margin(PREVIEW_MARGIN),
            usual: width * PREVIEW_SHARE,
            range: PREVIEW_LEAST..=width - FORM_LEAST,
            dragged: &mut panels.terminal_beside_json_width,
        };
        let scene = self.scene(view, last_profile);
        panel.show(ui, |ui| {
            ui.take_available_space();
            self.preview.ui(ui, view, &scene, ui.available_height());
        });
    }

    fn page(&mut self, ui: &mut Ui, view: View<'_>, last_profile: Option<Item<'_>>) {
        if widgets::can_hold_focus(ui) && std::mem::take(&mut self.wants_first_control) {
            widgets::focus_next_control(ui);
        }
        // The items of one list share a scroll position, so that they are easy to compare.
        if let Some(item) = view.selected_item() {
            widgets::page(ui, (self.page_salt, item.list()), |ui| match item.list() {
                List::Profiles => self.profile.ui(ui, view, item),
                List::Schemes => self.scheme.ui(ui, view, item),
                List::Actions => self.action.ui(ui, view, item),
            });
            return;
        }
        widgets::page(ui, (self.page_salt, view.selection), |ui| {
            match view.selection {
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
            }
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

    fn lower_tabs(&mut self, ui: &mut Ui, view: View<'_>, file: &File, has_terminal: bool) {
        let mut tabs = match view.selection {
            Selection::Merge => vec![
                LowerTab::NewTabMenu,
                LowerTab::Written,
                LowerTab::UserSettings,
                LowerTab::Json,
            ],
            Selection::Item(item) if item.list == List::Actions => {
                vec![LowerTab::Json, LowerTab::Palette]
            }
            _ => vec![LowerTab::Json],
        };
        if has_terminal {
            tabs.push(LowerTab::Terminal);
        }
        if !tabs.contains(&self.lower_tab) {
            self.lower_tab = LowerTab::Json;
        }
        ui.horizontal_wrapped(|ui| {
            for tab in tabs {
                if widgets::tab(ui, tab.label(), tab == self.lower_tab).clicked() {
                    self.lower_tab = tab;
                }
            }
            if self.lower_tab == LowerTab::Json {
                self.json.tools(ui, view, file);
            }
        });
    }

    fn lower_pane(
        &mut self,
        ui: &mut Ui,
        view: View<'_>,
        file: &File,
        place: Option<Span>,
        last_profile: Option<Item<'_>>,
    ) {
        match self.lower_tab {
            LowerTab::Terminal => {
                let scene = self.scene(view, last_profile);
                self.preview.ui(ui, view, &scene, ui.available_height());
            }
            LowerTab::Json => self.json.ui(ui, view, file, place),
            LowerTab::NewTabMenu => menus::new_tab_menu(ui, view, &mut self.merge),
            LowerTab::Written => menus::written_to_settings(ui, view, self.merge.moment),
            LowerTab::UserSettings => self.what_if.ui(ui, view),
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
            Self::Terminal => "Terminal",
        }
    }
}

fn reserve_preview(ui: &mut Ui, window_width: f32, panels: &mut Panels) -> Rect {
    let panel = SidePanel {
        name: "preview",
        side: Side::Right,
        frame: Frame::new().inner_margin(PREVIEW_MARGIN),
        usual: window_width * PREVIEW_SHARE,
        range: PREVIEW_LEAST..=ui.available_width() - FORM_LEAST,
        dragged: &mut panels.preview_width,
    };
    let (_, room) = panel.show(ui, |ui| ui.allocate_space(ui.available_size()));
    room
}

/// The line under the live terminal, which is dragged to give the JSON more of `room` or less.
fn splitter(ui: &Ui, room: Rect, terminal_height: &mut Option<f32>) {
    let y = ui.cursor().top() - HAIR;
    let grip = Rect::from_x_y_ranges(room.x_range(), y..=y).expand2(vec2(0.0, SNUG / 2.0));
    let response = ui
        .interact(
            grip,
            Id::unique("JSON splitter"),
            Sense::CLICK | Sense::DRAG,
        )
        .on_hover_and_drag_cursor(CursorIcon::ResizeVertical);
    if response.double_clicked() {
        *terminal_height = None;
    } else if response.dragged()
        && let Some(pointer) = response.interact_pointer_pos()
    {
        *terminal_height = Some((pointer.y - room.top()).clamp(0.0, room.height()).round());
    }
    let palette = Palette::of(ui);
    let color = if response.hovered() || response.dragged() {
        palette.link
    } else {
        palette.line
    };
    ui.painter().hline(room.x_range(), y, thin_line(color));
}
