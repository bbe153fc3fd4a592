//! Everything in the document, at the left. Only the rows in view are laid out.

mod decoration;
mod dragging;
mod filter;

use std::collections::HashSet;

use egui::{
    EventFilter, FontId, Id, Key, Rect, Response, Role, ScrollArea, Sense, Ui, Vec2, WidgetInfo,
    pos2, vec2,
};
use egui_material_icons::icons;

use super::header::item_commands;
use crate::document::{Direction, Document, File};
use crate::storage::Home;
use crate::terminal::load::List;
use crate::ui::command::Command;
use crate::ui::request::Selection;
use crate::ui::theme::{
    self, BODY, GAP, HAIR, ICON_BUTTON, ITEM_MENU_WIDTH, Palette, RADIUS, SNUG, TIGHT, TINY,
};
use crate::ui::view::View;
use crate::ui::widgets::{self, paint_icon, paint_line};

const ROW: f32 = 28.0;
/// Keeps the fills of two neighboring rows apart.
const ROW_INSET: f32 = 0.5;
const LEAST_LIST_HEIGHT: f32 = 2.0 * ROW;
const FOLD_ARROW: f32 = 14.0;
const ADD_MENU_WIDTH: f32 = 270.0;
const TOOLS: [Selection; 4] = [
    Selection::Merge,
    Selection::Guids,
    Selection::Media,
    Selection::Export,
];

/// The rows under one header, which fold together.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Group {
    Files,
    Items(List),
}

impl Group {
    fn title(self) -> &'static str {
        match self {
            Self::Files => "Files",
            Self::Items(List::Profiles) => "Profiles",
            Self::Items(List::Schemes) => "Color schemes",
            Self::Items(List::Actions) => "Actions",
        }
    }

    fn add_commands(self) -> &'static [Command] {
        match self {
            Self::Files => &[Command::AddFile],
            Self::Items(List::Profiles) => {
                &[Command::AddProfile, Command::AddProgram, Command::AddUpdate]
            }
            Self::Items(List::Schemes) => &[Command::AddScheme, Command::ImportSchemes],
            Self::Items(List::Actions) => &[Command::AddAction, Command::AddGroup],
        }
    }

    fn members(self, document: &Document) -> Vec<Selection> {
        match self {
            Self::Files => document
                .files()
                .iter()
                .map(|file| Selection::File(file.id()))
                .collect(),
            Self::Items(list) => document
                .items(list)
                .map(|item| Selection::Item(item.id))
                .collect(),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum OutlineRow {
    Header(Group),
    Member(Selection),
}

/// Keeps the filter and the folds, and the rows that result from them. A document can have
/// thousands of items, so the rows are not listed again in every frame.
#[derive(Default)]
pub struct Outline {
    filter: String,
    folded: HashSet<Group>,
    rows: Vec<OutlineRow>,
    /// The revision that `rows` are for. It is cleared when the filter or a fold changes.
    rows_revision: Option<u64>,
    /// The selection of the last frame. The list scrolls only to a new one.
    last_selection: Option<Selection>,
    /// Moves the focus to the selected row in the next frame.
    pub wants_focus: bool,
    /// Moves the focus to the filter in the next frame.
    pub wants_filter: bool,
}

impl Outline {
    /// What follows the selection, or goes before it. From a hidden selection, that is the top.
    pub fn neighbor(&mut self, view: View<'_>, direction: Direction) -> Option<Selection> {
        self.refresh_rows(view);
        let mut stops = Vec::new();
        for &row in &self.rows {
            if let OutlineRow::Member(selection) = row {
                stops.push(selection);
            }
        }
        stops.extend(TOOLS);

        let Some(current) = stops.iter().position(|&stop| stop == view.selection) else {
            return stops.first().copied();
        };
        let index = match direction {
            Direction::Up => current.checked_sub(1)?,
            Direction::Down => current + 1,
        };
        stops.get(index).copied()
    }

    pub fn ui(&mut self, ui: &mut Ui, view: View<'_>) {
        self.filter_field(ui, view);

        let reveals_selection = self.last_selection != Some(view.selection) || self.wants_focus;
        self.last_selection = Some(view.selection);
        if reveals_selection && let Some(item) = view.selected_item() {
            self.set_folded(Group::Items(item.list()), false);
        }
        self.refresh_rows(view);

        ui.spacing_mut().item_spacing.y = 0.0;
        // The tools and their title stay in view below a list of any length.
        let tools_height = (TOOLS.len() + 1) as f32 * ROW + SNUG;
        let list_height = (ui.available_height() - tools_height).max(LEAST_LIST_HEIGHT);
        ScrollArea::vertical()
            .max_height(list_height)
            .auto_shrink([false, true])
            .animated(false)
            .show_viewport(ui, |ui, viewport| {
                self.list(ui, view, viewport, reveals_selection);
            });
        self.tools(ui, view);
    }

    fn set_folded(&mut self, group: Group, is_folded: bool) {
        let has_changed = if is_folded {
            self.folded.insert(group)
        } else {
            self.folded.remove(&group)
        };
        if has_changed {
            self.rows_revision = None;
        }
    }

    fn refresh_rows(&mut self, view: View<'_>) {
        let revision = Some(view.workspace.revision());
        if self.rows_revision == revision {
            return;
        }
        self.rows_revision = revision;
        self.rows.clear();
        self.push_group(view, Group::Files);
        for list in List::ALL {
            self.push_group(view, Group::Items(list));
        }
    }

    fn push_group(&mut self, view: View<'_>, group: Group) {
        self.rows.push(OutlineRow::Header(group));
        let wanted = self.filter.to_lowercase();
        // A filter looks into folded groups too.
        if wanted.is_empty() && self.folded.contains(&group) {
            return;
        }
        for member in group.members(view.document) {
            if wanted.is_empty() || title_of(view, member).to_lowercase().contains(&wanted) {
                self.rows.push(OutlineRow::Member(member));
            }
        }
    }

    /// `viewport` is the part of the whole list that is in view.
    fn list(&mut self, ui: &mut Ui, view: View<'_>, viewport: Rect, reveals_selection: bool) {
        let origin = ui.max_rect().min;
        ui.set_min_size(vec2(ui.available_width(), self.rows.len() as f32 * ROW));
        let rect_of = |index: usize| {
            let corner = origin + vec2(0.0, index as f32 * ROW);
            Rect::from_min_size(corner, vec2(viewport.width(), ROW))
        };

        let selected = OutlineRow::Member(view.selection);
        if reveals_selection && let Some(index) = self.rows.iter().position(|&row| row == selected)
        {
            ui.scroll_to_rect(rect_of(index), None);
            ui.ctx().request_repaint();
        }

        dragging::scroll_near_ends(ui);

        let first = (viewport.top() / ROW) as usize;
        let last = (viewport.bottom() / ROW) as usize;
        for index in first..self.rows.len().min(last + 1) {
            match self.rows[index] {
                OutlineRow::Header(group) => self.header(ui, view, rect_of(index), group),
                OutlineRow::Member(selection) => self.member(ui, view, rect_of(index), selection),
            }
        }
    }

    fn tools(&mut self, ui: &mut Ui, view: View<'_>) {
        let title_size = vec2(ui.available_width(), ROW + TIGHT);
        let (_, title_rect) = ui.allocate_space(title_size);
        paint_header_title(ui, title_rect.translate(vec2(0.0, HAIR)), "Tools");
        for tool in TOOLS {
            let (_, rect) = ui.allocate_space(vec2(ui.available_width(), ROW));
            self.member(ui, view, rect, tool);
        }
    }

    fn header(&mut self, ui: &Ui, view: View<'_>, rect: Rect, group: Group) {
        // A header stands a little closer to its own rows than to those above.
        let rect = rect.translate(vec2(0.0, HAIR));
        let title = group.title();
        let is_folded = self.folded.contains(&group);
        let fold_rect = rect.with_max_x(rect.right() - ICON_BUTTON - TIGHT);
        let fold = ui.interact(fold_rect, ui.scope_id().with(title), Sense::CLICK);
        fold.widget_info(|| {
            WidgetInfo::selected(Role::DisclosureTriangle, true, !is_folded, title)
        });

        let title_end = paint_header_title(ui, rect, title);
        if is_folded || fold.hovered() {
            let arrow = if is_folded {
                icons::ICON_CHEVRON_RIGHT
            } else {
                icons::ICON_EXPAND_MORE
            };
            let center = pos2(title_end + GAP + HAIR, rect.center().y);
            paint_icon(ui, center, arrow, FOLD_ARROW, Palette::of(ui).weak);
        }
        if fold.clicked() {
            self.set_folded(group, !is_folded);
            ui.ctx().request_repaint();
        }

        // A loose file has no folder of its own that another file could go into.
        let is_loose_file = matches!(view.workspace.storage().home(), Home::File(_));
        if group != Group::Files || !is_loose_file {
            add_button(ui, view, rect, group);
        }
    }

    fn member(&mut self, ui: &Ui, view: View<'_>, rect: Rect, selection: Selection) {
        let palette = Palette::of(ui);
        let title = title_of(view, selection);
        let is_selected = selection == view.selection;

        // Tab stops once in the outline, so only the selected row can take the focus. That row
        // always has the same id, which lets the focus follow the arrow keys.
        let selected_id = Id::unique("selected outline row");
        let area = rect.shrink2(vec2(0.0, ROW_INSET));
        let drag = if selection.item().is_some() {
            Sense::DRAG
        } else {
            Sense::empty()
        };
        let response = if is_selected {
            ui.interact(area, selected_id, Sense::click() | drag)
        } else {
            ui.interact(area, ui.scope_id().with(selection), Sense::CLICK | drag)
        };
        response.widget_info(|| WidgetInfo::selected(Role::TreeItem, true, is_selected, &title));

        if is_selected {
            ui.painter().rect_filled(area, RADIUS, palette.selected);
        } else if response.hovered() {
            ui.painter().rect_filled(area, RADIUS, palette.hover);
        }
        let room = decoration::paint(ui, view, rect.shrink2(vec2(GAP, 0.0)), selection);
        widgets::paint_name(ui, room, &title, FontId::proportional(BODY), palette.text);
        if response.hovered() && widgets::text_width(ui, &title, BODY) > room.width() {
            response.clone().on_hover_text(&title);
        }

        if response.clicked() || response.secondary_clicked() {
            view.select(selection);
            self.wants_focus = true;
        }
        if is_selected {
            self.handle_keys(ui, view, &response);
        }
        if let Some(item) = selection.item().and_then(|id| view.document.item(id)) {
            dragging::handle_row(ui, view, &response, item);
            context_menu(ui, &response, selection, |ui| item_commands(ui, view, item));
        } else if let Selection::File(_) = selection {
            context_menu(ui, &response, selection, |ui| {
                let shortcut = Command::Rename.shortcut_text(ui.ctx());
                if widgets::menu_row(ui, Command::Rename.label(), &shortcut, false).clicked() {
                    view.run(Command::Rename);
                }
            });
        }
    }

    fn handle_keys(&mut self, ui: &Ui, view: View<'_>, row: &Response) {
        widgets::offer_focus(row);
        // Within the frame of a click on another row, egui would take the focus away again.
        let is_click = ui.input(|input| input.pointer.any_click());
        if !is_click && std::mem::take(&mut self.wants_focus) {
            row.request_focus();
        }
        if !row.has_focus() {
            return;
        }
        widgets::focus_ring(ui, row);
        // Left to egui, the arrows would move the focus out of the outline.
        let filter = EventFilter {
            vertical_arrows: true,
            ..Default::default()
        };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(row.id, filter));
        for (key, command) in [
            (Key::ArrowDown, Command::NextItem),
            (Key::ArrowUp, Command::PreviousItem),
            (Key::Delete, Command::Delete),
        ] {
            let presses = ui.input(|input| input.num_presses(key));
            for _ in 0..presses {
                self.wants_focus = true;
                view.run(command);
            }
        }
    }
}

/// The plus at the end of a header. It opens a menu only if there is a choice.
fn add_button(ui: &Ui, view: View<'_>, header: Rect, group: Group) {
    let corner = header.right_top() - vec2(ICON_BUTTON + HAIR, 0.0);
    let rect = Rect::from_min_size(corner, Vec2::splat(ICON_BUTTON));
    let name = format!("Add to {}", group.title().to_lowercase());
    let place = ui.interact(rect, ui.scope_id().with(&name), Sense::click());
    let button = widgets::as_icon_button(ui, place, icons::ICON_ADD, &name);

    if let [only] = *group.add_commands() {
        if button.clicked() {
            view.run(only);
        }
        return;
    }
    widgets::menu(&button, ADD_MENU_WIDTH, |ui| {
        for &command in group.add_commands() {
            if widgets::menu_row(ui, command.label(), "", false).clicked() {
                view.run(command);
            }
        }
    });
}

fn context_menu(ui: &Ui, row: &Response, selection: Selection, rows: impl FnOnce(&mut Ui)) {
    // The click that opens the menu selects the row and so changes its id. The menu's must stay.
    let id = ui.scope_id().with((selection, "menu"));
    let Some(popup) = widgets::context_menu(row, id) else {
        return;
    };
    popup.width(ITEM_MENU_WIDTH).show(|ui| {
        ui.set_width(ITEM_MENU_WIDTH);
        rows(ui);
    });
}

/// Returns where the text ends.
fn paint_header_title(ui: &Ui, rect: Rect, title: &str) -> f32 {
    let room = rect.shrink2(vec2(GAP, 0.0));
    let color = Palette::of(ui).weak;
    paint_line(ui, room, &title.to_uppercase(), theme::bold(TINY), color)
}

fn title_of(view: View<'_>, selection: Selection) -> String {
    match selection {
        Selection::File(id) => view.document.file(id).map(File::name).unwrap_or_default(),
        Selection::Item(id) => {
            let item = view.document.item(id);
            item.map(|item| view.title_of(item)).unwrap_or_default()
        }
        Selection::Merge => "Merge preview".into(),
        Selection::Guids => "GUIDs".into(),
        Selection::Media => "Media".into(),
        Selection::Export => "Export".into(),
    }
}
