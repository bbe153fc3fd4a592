//! Everything in the document, at the left. Only the rows in view are laid out.

use std::collections::HashSet;

use egui::{
    Align2, EventFilter, FontId, Id, Key, Rect, Role, ScrollArea, Sense, Ui, UiBuilder, Vec2,
    WidgetInfo, vec2,
};
use egui_material_icons::icons;

use super::header::item_commands;
use crate::lint::{Problem, Severity};
use crate::terminal::load::List;
use crate::terminal::{Focus, catalog};
use crate::ui::command::Command;
use crate::ui::request::Selection;
use crate::ui::theme::{self, BODY, GAP, Palette, SMALL};
use crate::ui::view::View;
use crate::ui::widgets::field::TextField;
use crate::ui::widgets::scheme_card::paint_strip;
use crate::ui::widgets::{self, icon, paint_badge, paint_icon, paint_line};
use crate::workspace::{Home, Item, disk};

const ROW: f32 = 28.0;
const TOOLS: [(Selection, &str); 4] = [
    (Selection::Merge, "Merge preview"),
    (Selection::Guids, "GUIDs"),
    (Selection::Media, "Media"),
    (Selection::Export, "Export"),
];

/// `None` is the files.
type Group = Option<List>;

#[derive(Clone, Copy, PartialEq)]
enum Row {
    Header(Group),
    Entry(Selection),
}

#[derive(Default)]
pub struct Outline {
    filter: String,
    folded: HashSet<Group>,
    rows: Vec<Row>,
    /// The revision that `rows` are for.
    revision: Option<u64>,
    shown_selection: Option<Selection>,
    pub wants_focus: bool,
    pub wants_filter: bool,
}

impl Outline {
    /// The entry after the selected one, or before it.
    pub fn neighbor(&mut self, view: View<'_>, forward: bool) -> Option<Selection> {
        self.refresh(view);
        let entries = self.rows.iter().filter_map(|row| {
            if let Row::Entry(selection) = row {
                Some(*selection)
            } else {
                None
            }
        });
        let entries: Vec<_> = entries.chain(TOOLS.map(|(tool, _)| tool)).collect();
        let index = entries
            .iter()
            .position(|&entry| entry == view.selection)
            .map_or(Some(0), |at| {
                at.checked_add_signed(if forward { 1 } else { -1 })
            });
        entries.get(index?).copied()
    }

    pub fn ui(&mut self, ui: &mut Ui, view: View<'_>) {
        let filter = TextField::new("Filter", Id::unique("outline filter"))
            .hint("Filter")
            .focus(std::mem::take(&mut self.wants_filter));
        if filter.edit(ui, &mut self.filter).changed() {
            self.revision = None;
        }
        let is_moved = self.shown_selection.replace(view.selection) != Some(view.selection)
            || self.wants_focus;
        if is_moved
            && view
                .selected_item()
                .is_some_and(|item| self.folded.remove(&Some(item.list)))
        {
            self.revision = None;
        }
        self.refresh(view);
        ui.spacing_mut().item_spacing.y = 0.0;
        let height = (ui.available_height() - (TOOLS.len() + 1) as f32 * ROW - 6.0).max(2.0 * ROW);
        ScrollArea::vertical()
            .max_height(height)
            .auto_shrink([false, true])
            .animated(false)
            .show_viewport(ui, |ui, viewport| {
                let top = ui.max_rect().min;
                ui.set_min_size(vec2(ui.available_width(), self.rows.len() as f32 * ROW));
                let place = |index: usize| {
                    Rect::from_min_size(
                        top + vec2(0.0, index as f32 * ROW),
                        vec2(viewport.width(), ROW),
                    )
                };
                if let Some(index) = self
                    .rows
                    .iter()
                    .position(|&row| is_moved && row == Row::Entry(view.selection))
                {
                    ui.scroll_to_rect(place(index), None);
                    ui.ctx().request_repaint();
                }
                for index in (viewport.top() / ROW) as usize
                    ..((viewport.bottom() / ROW) as usize + 1).min(self.rows.len())
                {
                    match self.rows[index] {
                        Row::Header(group) => self.header(ui, view, place(index), group),
                        Row::Entry(selection) => self.entry(ui, view, place(index), selection),
                    }
                }
            });
        let (title, _) =
            ui.allocate_exact_size(vec2(ui.available_width(), ROW + 4.0), Sense::hover());
        paint_title(ui, title.translate(vec2(0.0, 2.0)), "Tools");
        for (tool, _) in TOOLS {
            let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::hover());
            self.entry(ui, view, rect, tool);
        }
    }

    fn refresh(&mut self, view: View<'_>) {
        if self.revision.replace(view.workspace.revision()) == Some(view.workspace.revision()) {
            return;
        }
        let wanted = self.filter.to_lowercase();
        self.rows.clear();
        for group in [None].into_iter().chain(List::ALL.map(Some)) {
            self.rows.push(Row::Header(group));
            let entries: Box<dyn Iterator<Item = Selection>> = match group {
                _ if self.folded.contains(&group) && wanted.is_empty() => continue,
                None => Box::new((0..view.workspace.files().len()).map(Selection::File)),
                Some(list) => Box::new(view.workspace.items(list).map(Selection::Item)),
            };
            self.rows.extend(
                entries
                    .filter(|&entry| {
                        wanted.is_empty() || title(view, entry).to_lowercase().contains(&wanted)
                    })
                    .map(Row::Entry),
            );
        }
    }

    fn header(&mut self, ui: &mut Ui, view: View<'_>, rect: Rect, group: Group) {
        let (title, commands): (_, &[_]) = match group {
            None => ("Files", &[Command::AddFile]),
            Some(List::Profiles) => ("Profiles", &[Command::AddProfile, Command::AddUpdate]),
            Some(List::Schemes) => (
                "Color schemes",
                &[Command::AddScheme, Command::ImportSchemes],
            ),
            Some(List::Actions) => ("Actions", &[Command::AddAction, Command::AddGroup]),
        };
        let (rect, is_folded) = (rect.translate(vec2(0.0, 2.0)), self.folded.contains(&group));
        let fold = ui.interact(
            rect.with_max_x(rect.right() - 28.0),
            ui.scope_id().with(title),
            Sense::CLICK,
        );
        fold.widget_info(|| {
            WidgetInfo::selected(Role::DisclosureTriangle, true, !is_folded, title)
        });
        let end = paint_title(ui, rect, title);
        if is_folded || fold.hovered() {
            paint_icon(
                ui,
                egui::pos2(end + 10.0, rect.center().y),
                if is_folded {
                    icons::ICON_CHEVRON_RIGHT
                } else {
                    icons::ICON_EXPAND_MORE
                },
                14.0,
                Palette::of(ui).weak,
            );
        }
        if fold.clicked() {
            _ = self.folded.remove(&group) || self.folded.insert(group);
            self.revision = None;
            ui.ctx().request_repaint();
        }
        if group.is_none() && matches!(view.workspace.home(), Home::File(_)) {
            return;
        }
        let corner = &mut ui.new_child(
            UiBuilder::new()
                .max_rect(rect.with_min_x(rect.right() - 26.0))
                .id_salt(title),
        );
        corner.spacing_mut().interact_size.y = 24.0;
        let add = widgets::icon_button(
            corner,
            icons::ICON_ADD,
            &format!("Add to {}", title.to_lowercase()),
        );
        match commands {
            &[only] => add.clicked().then(|| view.run(only)),
            _ => widgets::menu(&add, 270.0, |ui| {
                commands
                    .iter()
                    .filter(|command| widgets::menu_row(ui, command.label(), "", false).clicked())
                    .for_each(|&command| view.run(command))
            }),
        };
    }

    fn entry(&mut self, ui: &Ui, view: View<'_>, rect: Rect, selection: Selection) {
        let (palette, title, is_selected) = (
            Palette::of(ui),
            title(view, selection),
            selection == view.selection,
        );
        // Tab stops once in the outline, and the arrows move within it.
        let id = if is_selected {
            Id::unique("selected outline row")
        } else {
            ui.scope_id().with(selection)
        };
        let response = ui.interact(
            rect.shrink2(vec2(0.0, 0.5)),
            id,
            if is_selected {
                Sense::click()
            } else {
                Sense::CLICK
            },
        );
        response.widget_info(|| WidgetInfo::selected(Role::TreeItem, true, is_selected, &title));
        if is_selected || response.hovered() {
            ui.painter().rect_filled(
                response.rect,
                theme::RADIUS,
                if is_selected {
                    palette.selected
                } else {
                    palette.hover
                },
            );
        }
        let text = decorate(ui, view, rect.shrink2(vec2(GAP, 0.0)), selection);
        widgets::paint_name(ui, text, &title, FontId::proportional(BODY), palette.text);
        if response.hovered() && widgets::text_width(ui, &title, BODY) > text.width() {
            response.clone().on_hover_text(&title);
        }
        if response.clicked() || response.secondary_clicked() {
            view.select(selection);
            ui.memory_mut(|memory| memory.request_focus(Id::unique("selected outline row")));
        }
        if is_selected {
            self.keys(ui, view, &response);
        }
        if let Selection::Item(item) = selection {
            egui::Popup::context_menu(&response)
                .id(ui.scope_id().with((item, "menu")))
                .width(230.0)
                .show(|ui| {
                    ui.set_width(230.0);
                    item_commands(ui, view, item);
                });
        }
    }

    fn keys(&mut self, ui: &Ui, view: View<'_>, row: &egui::Response) {
        if std::mem::take(&mut self.wants_focus) {
            row.request_focus();
        }
        if !row.has_focus() {
            return;
        }
        widgets::focus_ring(ui, row);
        ui.memory_mut(|memory| {
            memory.set_focus_lock_filter(
                row.id,
                EventFilter {
                    vertical_arrows: true,
                    ..Default::default()
                },
            )
        });
        for (key, command) in [
            (Key::ArrowDown, Command::NextItem),
            (Key::ArrowUp, Command::PreviousItem),
            (Key::Delete, Command::Delete),
        ] {
            for _ in 0..ui.input(|input| input.num_presses(key)) {
                self.wants_focus = true;
                view.run(command);
            }
        }
    }
}

fn paint_title(ui: &Ui, rect: Rect, title: &str) -> f32 {
    paint_line(
        ui,
        rect.shrink2(vec2(GAP, 0.0)),
        &title.to_uppercase(),
        theme::bold(11.0),
        Palette::of(ui).weak,
    )
}

fn title(view: View<'_>, selection: Selection) -> String {
    match selection {
        Selection::File(file) => disk::name_of(&view.workspace.files()[file].path),
        Selection::Item(item) => view.title_of(item),
        tool => TOOLS
            .iter()
            .find(|(it, _)| *it == tool)
            .map_or("", |(_, title)| title)
            .into(),
    }
}

/// Paints what stands beside the title, and returns the room that is left.
fn decorate(ui: &Ui, view: View<'_>, rect: Rect, selection: Selection) -> Rect {
    let (palette, workspace) = (Palette::of(ui), view.workspace);
    match selection {
        Selection::File(file) => {
            if workspace.is_file_dirty(file) {
                ui.painter()
                    .circle_filled(rect.right_center() - vec2(4.0, 0.0), 3.0, palette.text);
            }
            paint_count(
                ui,
                rect.with_max_x(rect.right() - 14.0),
                workspace.findings().in_file(file),
            )
        }
        Selection::Item(item) => {
            let left = paint_count(
                ui,
                rect,
                workspace
                    .findings()
                    .within(item.file, workspace.span_of(item)),
            );
            decorate_item(ui, view, left, item, left == rect || left.width() > 160.0)
        }
        _ => rect,
    }
}

fn decorate_item(ui: &Ui, view: View<'_>, rect: Rect, item: Item, has_room: bool) -> Rect {
    let (fragment, color) = (view.workspace.fragment(item.file), Palette::of(ui).weak);
    let icon_at = |indent: f32| {
        Rect::from_center_size(
            rect.left_center() + vec2(8.0 + indent, 0.0),
            Vec2::splat(16.0),
        )
    };
    match item.list {
        List::Profiles => {
            let stub = &fragment.stubs[item.index];
            let icon = stub
                .layer
                .value_in(&catalog::ICON, Focus::Focused)
                .and_then(|value| value.as_text())
                .unwrap_or_default();
            icon::paint_profile(ui, view, icon_at(0.0), icon, color);
            let end = if stub.is_update() && has_room {
                paint_badge(ui, rect.right_center(), "update") - 6.0
            } else {
                rect.right()
            };
            rect.with_min_x(rect.left() + 24.0).with_max_x(end)
        }
        List::Schemes if !has_room => rect,
        List::Schemes => rect.with_max_x(
            paint_strip(
                ui,
                rect.right_center(),
                &fragment.schemes[item.index].scheme.colors,
            ) - 6.0,
        ),
        List::Actions => {
            let action = &fragment.actions[item.index];
            let (indent, text) = (
                action.depth.min(4) as f32 * 14.0,
                fragment
                    .json
                    .node(action.node)
                    .get_str("icon")
                    .unwrap_or_default(),
            );
            icon::paint(
                ui,
                view,
                icon_at(indent),
                &text,
                if action.is_group {
                    icons::ICON_FOLDER_OPEN
                } else {
                    icons::ICON_BOLT
                },
                color,
            );
            rect.with_min_x(rect.left() + 24.0 + indent)
        }
    }
}

/// How many errors and warnings there are.
fn paint_count(ui: &Ui, rect: Rect, problems: &[Problem]) -> Rect {
    let severities = problems
        .iter()
        .map(|problem| problem.severity)
        .filter(|&it| it != Severity::Hint);
    let Some(worst) = severities.clone().min() else {
        return rect;
    };
    let color = Palette::of(ui).for_severity(worst);
    let number = ui.painter().text(
        rect.right_center(),
        Align2::RIGHT_CENTER,
        severities.count(),
        FontId::proportional(SMALL),
        color,
    );
    paint_icon(
        ui,
        number.left_center() - vec2(9.0, 0.0),
        widgets::severity_icon(worst),
        13.0,
        color,
    );
    rect.with_max_x(number.left() - 20.0)
}
