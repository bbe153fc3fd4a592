//! Terminal's new-tab menu and command palette, as the user would see them.

use egui::{FontId, Label, Rect, Response, RichText, ScrollArea, Sense, Ui, Vec2, vec2};
use egui_material_icons::icons;

use super::action::show_keys;
use super::merge::MergePane;
use crate::analysis::{Moment, Preview};
use crate::document::Item;
use crate::json::{Layout, Node};
use crate::terminal::impact::{Effect, written_entries};
use crate::terminal::load::List;
use crate::terminal::{Focus, Profile, Status, catalog};
use crate::ui::parts::icon;
use crate::ui::request::Selection;
use crate::ui::theme::{self, BODY, GAP, HAIR, ICON, Palette, SNUG, TIGHT};
use crate::ui::view::View;
use crate::ui::widgets::{self, paint_badge, paint_name};

const ROW: f32 = 30.0;
const ROW_GAP: f32 = 1.0;
const MENU_MARGIN: i8 = 5;
/// Where a row's name starts, after its icon.
const NAME_LEFT: f32 = 28.0;
/// More entries than this tell nobody more.
const MOST_WRITTEN: usize = 50;
/// An action without a name is called after the first of these that it has.
const NAMING_ARGUMENTS: [&str; 4] = ["input", "colorScheme", "profile", "commandline"];

/// One line of the command palette. An action with `iterateOn` makes several.
struct PaletteLine<'a> {
    name: String,
    action: Item<'a>,
}

/// The profiles that the menu leaves out follow it, dimmed, if the fragment has a part in them.
pub fn new_tab_menu(ui: &mut Ui, view: View<'_>, pane: &mut MergePane) {
    let moment = pane.moment;
    let preview = view.analysis.preview(moment);
    let effects = &view.analysis.impact(moment).profiles;
    let mut profiles = Vec::new();
    for profile in &preview.merged.profiles {
        if profile.status == Status::Visible
            || effects.contains_key(&profile.guid)
            || has_own_layer(preview, profile)
        {
            profiles.push(profile);
        }
    }
    profiles.sort_by_key(|profile| profile.status != Status::Visible);

    let current = pane.profile(view).map(|profile| profile.guid);
    menu_list(ui, &profiles, |ui, profile| {
        let is_current = current == Some(profile.guid);
        if profile_row(ui, view, moment, profile, is_current).clicked() {
            pane.guid = Some(profile.guid);
            ui.ctx().request_repaint();
        }
    });
}

/// Whether one of the document's files adds or updates the profile.
fn has_own_layer(preview: &Preview, profile: &Profile) -> bool {
    let mut items = profile
        .layers
        .iter()
        .filter_map(|placed| placed.origin.item());
    items.any(|item| preview.own.contains(&item.file))
}

fn profile_row(
    ui: &mut Ui,
    view: View<'_>,
    moment: Moment,
    profile: &Profile,
    is_current: bool,
) -> Response {
    let palette = Palette::of(ui);
    let effect = view.analysis.impact(moment).profiles.get(&profile.guid);
    let badge = match (profile.status, effect) {
        (Status::Visible, Some(Effect::Added)) => "added",
        (Status::Visible, Some(_)) => "changed",
        (Status::Visible, None) => "",
        (status, _) => status.keyword(),
    };
    let name = format!("{} in the menu {badge}", profile.name());
    let (rect, response) = widgets::list_row(ui, name.trim_end(), is_current, ROW, Sense::click());

    let icon_text = profile.text(&catalog::ICON, Focus::Focused);
    icon::paint_profile(ui, view, icon_rect(rect), icon_text, palette.weak);
    let mut name_rect = rect.with_min_x(rect.left() + NAME_LEFT);
    if !badge.is_empty() {
        name_rect.max.x = paint_badge(ui, rect.right_center(), badge) - GAP;
    }

    let default_profile = view.analysis.preview(moment).merged.default_profile;
    let font = if default_profile == Some(profile.guid) {
        theme::bold(BODY)
    } else {
        FontId::proportional(BODY)
    };
    let color = if profile.status == Status::Visible {
        palette.text
    } else {
        palette.weak
    };
    paint_name(ui, name_rect, profile.name(), font, color);
    response
}

/// The entries that Terminal adds to the user's settings.json for new profiles.
pub fn written_to_settings(ui: &mut Ui, view: View<'_>, moment: Moment) {
    let merged = &view.analysis.preview(moment).merged;
    let entries: Vec<_> = written_entries(merged).take(MOST_WRITTEN).collect();
    if entries.is_empty() {
        widgets::weak(ui, "Terminal adds no entry to this user's settings.json.");
        return;
    }
    let note = "At its next start Terminal adds these to profiles.list. From then on their name \
                and hidden win over yours.";
    widgets::weak_note(ui, note);
    let text = RichText::new(Layout::default().document(&entries.into())).monospace();
    let label = Label::new(text).selectable(true).extend();
    widgets::card(ui).show(ui, |ui| {
        ScrollArea::both()
            .auto_shrink([false, true])
            .show(ui, |ui| ui.add(label));
    });
}

/// The list that `selected` is in. Terminal sorts it by name, and a group opens a list of its own.
pub fn command_palette(ui: &mut Ui, view: View<'_>, selected: Item<'_>) {
    let group = group_of(selected);
    let note = match group {
        Some(group) => format!("After choosing {}:", view.title_of(group)),
        None => "Among Terminal's own entries, sorted by name:".into(),
    };
    widgets::weak_note(ui, note);

    let lines = palette_lines(view, group, depth_of(selected));
    if lines.is_empty() {
        widgets::weak(ui, "Terminal drops every action here.");
        return;
    }
    menu_list(ui, &lines, |ui, line| {
        if palette_row(ui, view, line, line.action == selected).clicked() {
            view.select(Selection::Item(line.action.id));
        }
    });
}

/// How many groups the action is inside of.
fn depth_of(item: Item<'_>) -> usize {
    item.as_action().map_or(0, |action| action.depth)
}

fn group_of(action: Item<'_>) -> Option<Item<'_>> {
    if depth_of(action) == 0 {
        return None;
    }
    let list = action.node().parent()?;
    action.file.item_at(list.span().start())
}

/// The lines of the actions that Terminal keeps in `group`, or at the top without one.
fn palette_lines<'a>(
    view: View<'a>,
    group: Option<Item<'a>>,
    depth: usize,
) -> Vec<PaletteLine<'a>> {
    let mut lines = Vec::new();
    for item in view.document.items(List::Actions) {
        let is_dropped = item.as_action().is_none_or(|action| action.is_dropped);
        let is_kept = item.file.source().as_loaded().is_some() && !is_dropped;
        if !is_kept || depth_of(item) != depth || group_of(item) != group {
            continue;
        }
        for name in palette_names(view, item) {
            lines.push(PaletteLine { name, action: item });
        }
    }
    lines.sort_by_cached_key(|line| line.name.to_lowercase());
    lines
}

/// One name, or with `iterateOn` one for each profile or scheme.
fn palette_names(view: View<'_>, action: Item<'_>) -> Vec<String> {
    let node = action.node();
    let mut name = view.title_of(action);
    // Terminal makes up a name for an action that has none.
    if node.get("name").is_none()
        && let Some(argument) = naming_argument(node)
    {
        name = format!("{name}: {argument}");
    }

    let merged = &view.analysis.preview(Moment::Installed).merged;
    let mut names = Vec::new();
    match node.get_str("iterateOn").as_deref() {
        Some("profiles") => {
            for profile in &merged.profiles {
                if profile.status == Status::Visible {
                    names.push(name.replace("${profile.name}", profile.name()));
                }
            }
        }
        Some("schemes") => {
            for placed in &merged.schemes {
                names.push(name.replace("${scheme.name}", &placed.scheme.name));
            }
        }
        _ => names.push(name),
    }
    names
}

fn naming_argument(action: Node<'_>) -> Option<String> {
    let command = action.get("command")?;
    let argument = NAMING_ARGUMENTS
        .iter()
        .find_map(|key| command.get_str(key))?;
    Some(show_keys(&argument))
}

fn palette_row(ui: &mut Ui, view: View<'_>, line: &PaletteLine<'_>, is_selected: bool) -> Response {
    let palette = Palette::of(ui);
    let item = line.action;
    let name = format!("{} in the palette", line.name);
    let (rect, response) = widgets::list_row(ui, &name, is_selected, ROW, Sense::click());

    if let Some(icon_text) = item.node().get_str("icon") {
        icon::paint_profile(ui, view, icon_rect(rect), &icon_text, palette.text);
    }
    let name_rect = rect
        .with_min_x(rect.left() + NAME_LEFT)
        .with_max_x(rect.right() - ICON - TIGHT);
    paint_name(
        ui,
        name_rect,
        &line.name,
        FontId::proportional(BODY),
        palette.text,
    );
    if item.as_action().is_some_and(|action| action.is_group) {
        let center = rect.right_center() - vec2(SNUG, 0.0);
        widgets::paint_icon(ui, center, icons::ICON_CHEVRON_RIGHT, ICON, palette.weak);
    }
    response
}

/// A card that looks like one of Terminal's menus. Only the rows in view are drawn.
fn menu_list<T>(ui: &mut Ui, rows: &[T], mut show_row: impl FnMut(&mut Ui, &T)) {
    let frame = widgets::card(ui)
        .fill(Palette::of(ui).button)
        .inner_margin(MENU_MARGIN);
    frame.show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = ROW_GAP;
        let scroll_area = ScrollArea::vertical().auto_shrink([false, true]);
        scroll_area.show_rows(ui, ROW, rows.len(), |ui, visible| {
            for index in visible {
                ui.push_id(index, |ui| show_row(ui, &rows[index]));
            }
        });
    });
}

fn icon_rect(row: Rect) -> Rect {
    let center = row.left_center() + vec2(HAIR + ICON / 2.0, 0.0);
    Rect::from_center_size(center, Vec2::splat(ICON))
}
