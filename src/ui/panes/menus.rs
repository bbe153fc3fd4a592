//! Terminal's new-tab menu and command palette, as the user would see them.

use egui::{FontId, Rect, ScrollArea, Sense, Ui, Vec2, vec2};
use egui_material_icons::icons;

use super::action::show_keys;
use super::merge::MergePane;
use crate::json::Layout;
use crate::terminal::impact::{Effect, written_entries};
use crate::terminal::load::List;
use crate::terminal::{Focus, Status, catalog};
use crate::ui::request::Selection;
use crate::ui::theme::{self, BODY, GAP, Palette};
use crate::ui::view::View;
use crate::ui::widgets::{self, icon, paint_badge, paint_name};
use crate::workspace::{Item, Moment};

const ROW: f32 = 30.0;
/// More entries than this tell nobody more.
const MOST_WRITTEN: usize = 50;

fn list(ui: &mut Ui, count: usize, mut row: impl FnMut(&mut Ui, usize)) {
    widgets::card(ui)
        .fill(Palette::of(ui).button)
        .inner_margin(5)
        .show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            ScrollArea::vertical().auto_shrink([false, true]).show_rows(
                ui,
                ROW,
                count,
                |ui, rows| rows.for_each(|index| _ = ui.push_id(index, |ui| row(ui, index))),
            );
        });
}

fn icon_place(row: Rect) -> Rect {
    Rect::from_center_size(row.left_center() + vec2(10.0, 0.0), Vec2::splat(16.0))
}

/// The profiles that the menu leaves out follow it, dimmed, if the fragment has a part in them.
pub fn new_tab_menu(ui: &mut Ui, view: View<'_>, pane: &mut MergePane) {
    let (preview, impact) = (
        view.workspace.preview(pane.moment),
        view.workspace.impact(pane.moment),
    );
    let is_ours = |profile: &crate::terminal::Profile| {
        impact.profiles.contains_key(&profile.guid)
            || profile
                .layers
                .iter()
                .filter_map(|placed| placed.origin.item())
                .any(|item| preview.own.contains(&item.file))
    };
    let mut profiles: Vec<_> = preview
        .merged
        .profiles
        .iter()
        .filter(|profile| profile.status == Status::Visible || is_ours(profile))
        .collect();
    profiles.sort_by_key(|profile| profile.status != Status::Visible);
    let current = pane.profile(view).map(|profile| profile.guid);
    list(ui, profiles.len(), |ui, index| {
        let (palette, profile) = (Palette::of(ui), profiles[index]);
        let badge = match (profile.status, impact.profiles.get(&profile.guid)) {
            (Status::Visible, Some(Effect::Added)) => "added",
            (Status::Visible, Some(_)) => "changed",
            (Status::Visible, None) => "",
            (status, _) => status.keyword(),
        };
        let name = format!("{} in the menu {badge}", profile.name());
        let (rect, response) = widgets::list_row(
            ui,
            name.trim_end(),
            current == Some(profile.guid),
            ROW,
            Sense::click(),
        );
        let color = if profile.status == Status::Visible {
            palette.text
        } else {
            palette.weak
        };
        icon::paint_profile(
            ui,
            view,
            icon_place(rect),
            profile.text(&catalog::ICON, Focus::Focused),
            palette.weak,
        );
        let end = if badge.is_empty() {
            rect.right()
        } else {
            paint_badge(ui, rect.right_center(), badge) - GAP
        };
        let font = if preview.merged.default_profile == Some(profile.guid) {
            theme::bold(BODY)
        } else {
            FontId::proportional(BODY)
        };
        paint_name(
            ui,
            rect.with_min_x(rect.left() + 28.0).with_max_x(end),
            profile.name(),
            font,
            color,
        );
        if response.clicked() {
            pane.guid = Some(profile.guid);
            ui.ctx().request_repaint();
        }
    });
}

pub fn written_to_settings(ui: &mut Ui, view: View<'_>, moment: Moment) {
    let entries: Vec<_> = written_entries(&view.workspace.preview(moment).merged)
        .take(MOST_WRITTEN)
        .collect();
    if entries.is_empty() {
        widgets::weak(ui, "Terminal adds no entry to this user's settings.json.");
        return;
    }
    widgets::weak_note(
        ui,
        "At its next start Terminal adds these to profiles.list. From then on their name and hidden win over yours.",
    );
    widgets::card(ui).show(ui, |ui| {
        let text = egui::RichText::new(Layout::default().document(&entries.into())).monospace();
        ScrollArea::both()
            .auto_shrink([false, true])
            .show(ui, |ui| {
                ui.add(egui::Label::new(text).selectable(true).extend())
            });
    });
}

/// Terminal sorts the entries by name, and a group opens a list of its own.
pub fn command_palette(ui: &mut Ui, view: View<'_>, selected: Item) {
    let workspace = view.workspace;
    let action = |item: Item| &workspace.fragment(item.file).actions[item.index];
    let parent = |item: Item| {
        workspace
            .node(item)
            .and_then(|node| workspace.item_at(item.file, node.parent()?.span().start()))
            .filter(|_| action(item).depth > 0)
    };
    let group = parent(selected);
    let is_listed = |&item: &Item| {
        workspace.files()[item.file].as_loaded().is_some()
            && !action(item).is_dropped
            && action(item).depth == action(selected).depth
            && parent(item) == group
    };
    let mut entries: Vec<_> = workspace
        .items(List::Actions)
        .filter(is_listed)
        .flat_map(|item| names(view, item).into_iter().map(move |name| (name, item)))
        .collect();
    entries.sort_by_cached_key(|(name, _)| name.to_lowercase());
    widgets::weak_note(
        ui,
        group.map_or(
            "Among Terminal's own entries, sorted by name:".into(),
            |group| format!("After choosing {}:", view.title_of(group)),
        ),
    );
    if entries.is_empty() {
        widgets::weak(ui, "Terminal drops every action here.");
        return;
    }
    list(ui, entries.len(), |ui, index| {
        let (palette, (name, item)) = (Palette::of(ui), &entries[index]);
        let (rect, response) = widgets::list_row(
            ui,
            &format!("{name} in the palette"),
            *item == selected,
            ROW,
            Sense::click(),
        );
        if let Some(text) = workspace.node(*item).and_then(|node| node.get_str("icon")) {
            icon::paint_profile(ui, view, icon_place(rect), &text, palette.text);
        }
        paint_name(
            ui,
            rect.with_min_x(rect.left() + 28.0)
                .with_max_x(rect.right() - 20.0),
            name,
            FontId::proportional(BODY),
            palette.text,
        );
        if action(*item).is_group {
            widgets::paint_icon(
                ui,
                rect.right_center() - vec2(6.0, 0.0),
                icons::ICON_CHEVRON_RIGHT,
                16.0,
                palette.weak,
            );
        }
        if response.clicked() {
            view.select(Selection::Item(*item));
        }
    });
}

/// An action's entries: one, or with `iterateOn` one for each profile or scheme. Without a name Terminal makes one up.
fn names(view: View<'_>, item: Item) -> Vec<String> {
    let Some(node) = view.workspace.node(item) else {
        return Vec::new();
    };
    let argument = || {
        ["input", "colorScheme", "profile", "commandline"]
            .iter()
            .find_map(|key| node.get("command")?.get_str(key))
    };
    let name = match (node.get("name"), argument()) {
        (None, Some(argument)) => format!("{}: {}", view.title_of(item), show_keys(&argument)),
        _ => view.title_of(item),
    };
    let merged = &view.workspace.preview(Moment::Installed).merged;
    match node.get_str("iterateOn").as_deref() {
        Some("profiles") => merged
            .profiles
            .iter()
            .filter(|it| it.status == Status::Visible)
            .map(|it| name.replace("${profile.name}", it.name()))
            .collect(),
        Some("schemes") => merged
            .schemes
            .iter()
            .map(|it| name.replace("${scheme.name}", &it.scheme.name))
            .collect(),
        _ => vec![name],
    }
}
