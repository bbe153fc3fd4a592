//! The card of one media file.

use egui::{Label, Rect, RichText, Sense, Stroke, Ui, Vec2, vec2};
use egui_material_icons::icons;

use crate::json::Node;
use crate::lint::Severity;
use crate::terminal::{LocalPath, MediaKind, MediaPath, Version};
use crate::ui::panes::measures::{ICON_BUTTON, LINE};
use crate::ui::panes::media_field::is_picture;
use crate::ui::pictures::{Detail, Shown};
use crate::ui::request::{Chosen, Question, Request};
use crate::ui::theme::{self, BODY, Palette, RADIUS, SMALL, TIGHT, TINY};
use crate::ui::view::View;
use crate::ui::widgets::{self, icon};
use crate::words::{counted, file_size, sentence};
use crate::workspace::{MediaEntry, MediaSource};

const THUMBNAIL: f32 = 56.0;
/// The size of the icon that stands in for a picture.
const PLACEHOLDER: f32 = 26.0;
const LINE_GAP: f32 = 3.0;
const NAME_HEIGHT: f32 = 20.0;
const LEAST_NAME_WIDTH: f32 = 60.0;
/// The gaps between the name, the facts and the badge, and the badge's own padding.
const TITLE_SPACING: f32 = 34.0;
const MOST_USES: usize = 6;

/// A picture, or why it could not be decoded.
type Decoded = Result<Shown, String>;

/// `offers` draws the card's last lines.
pub fn ui(ui: &mut Ui, view: View<'_>, entry: &MediaEntry, offers: impl FnOnce(&mut Ui)) {
    let palette = Palette::of(ui);
    let outline = if is_missing(entry) {
        palette.warning
    } else {
        palette.line
    };
    let frame = widgets::card(ui).stroke(Stroke::new(LINE, outline));
    frame.show(ui, |ui| {
        ui.horizontal_top(|ui| {
            let (thumbnail, _) = ui.allocate_exact_size(Vec2::splat(THUMBNAIL), Sense::hover());
            let picture = picture_of(ui, view, entry, thumbnail);
            paint_thumbnail(ui, thumbnail, entry, picture.as_ref());
            ui.add_space(TIGHT);
            ui.vertical(|ui| {
                description(ui, view, entry, picture.as_ref());
                offers(ui);
            });
        });
    });
}

/// The fragment names a file in its folder that is not there.
fn is_missing(entry: &MediaEntry) -> bool {
    entry.local.is_some() && entry.source.is_none()
}

/// Only the pictures in view are decoded. There is none while that is going on.
fn picture_of(ui: &Ui, view: View<'_>, entry: &MediaEntry, thumbnail: Rect) -> Option<Decoded> {
    if !is_picture(entry.kind) || !ui.is_rect_visible(thumbnail) {
        return None;
    }
    let source = entry.source.as_ref()?;
    view.shared.pictures.get(ui.ctx(), source, Detail::Icon)
}

fn paint_thumbnail(ui: &Ui, rect: Rect, entry: &MediaEntry, picture: Option<&Decoded>) {
    let palette = Palette::of(ui);
    ui.painter().rect_filled(rect, RADIUS, palette.button);
    if let Some(Ok(shown)) = picture {
        icon::paint_fitted(ui, rect.shrink(TIGHT), &shown.texture);
        return;
    }
    let is_broken = is_missing(entry) || picture.is_some();
    let placeholder = match entry.kind {
        MediaKind::Sound => icons::ICON_MUSIC_NOTE,
        MediaKind::Shader => icons::ICON_CODE,
        MediaKind::Icon | MediaKind::Image if is_broken => icons::ICON_BROKEN_IMAGE,
        MediaKind::Icon | MediaKind::Image => icons::ICON_IMAGE,
    };
    widgets::paint_icon(ui, rect.center(), placeholder, PLACEHOLDER, palette.weak);
}

fn description(ui: &mut Ui, view: View<'_>, entry: &MediaEntry, picture: Option<&Decoded>) {
    ui.spacing_mut().item_spacing.y = LINE_GAP;
    let facts = size_facts(entry, picture);
    widgets::split(
        ui,
        ICON_BUTTON,
        |ui| title(ui, entry, &facts),
        |ui| remove_button(ui, view, entry),
    );
    if let Some(Err(cause)) = picture {
        widgets::message(ui, Severity::Error, &sentence(cause), |_| {});
    }
    let Some((.., first_path)) = entry.uses.first() else {
        widgets::weak_note(ui, "Nothing names it, so it is not installed.");
        return;
    };
    widgets::paragraph(ui, |ui| use_links(ui, view, entry));
    widgets::weak_note(ui, treatment(entry, first_path));
}

/// The size in pixels and in bytes, as far as they are known.
fn size_facts(entry: &MediaEntry, picture: Option<&Decoded>) -> String {
    let Some(source) = &entry.source else {
        return String::new();
    };
    let bytes = file_size(source.size());
    let Some(Ok(shown)) = picture else {
        return bytes;
    };
    let [width, height] = shown.size;
    format!("{width} × {height}, {bytes}")
}

/// A file that is saved and in use needs no badge.
fn badge_text(entry: &MediaEntry) -> Option<&'static str> {
    if is_missing(entry) {
        Some("missing")
    } else if entry.source.is_none() {
        Some("on the user's PC")
    } else if entry.uses.is_empty() {
        Some("unused")
    } else if matches!(entry.source, Some(MediaSource::Pending(_))) {
        Some("not saved yet")
    } else {
        None
    }
}

fn title(ui: &mut Ui, entry: &MediaEntry, facts: &str) {
    let badge = badge_text(entry);
    // A long name is cut, so that what follows it stays in view.
    let facts_width = widgets::text_width(ui, facts, SMALL);
    let badge_width = widgets::text_width(ui, badge.unwrap_or_default(), TINY);
    let room = ui.available_width() - facts_width - badge_width - TITLE_SPACING;
    let name = RichText::new(&entry.name).font(theme::bold(BODY));
    ui.allocate_ui(vec2(room.max(LEAST_NAME_WIDTH), NAME_HEIGHT), |ui| {
        ui.add(Label::new(name).truncate())
    });

    let facts = RichText::new(facts).small().color(Palette::of(ui).weak);
    ui.add(Label::new(facts).truncate());
    if let Some(badge) = badge {
        widgets::badge(ui, badge);
    }
}

fn remove_button(ui: &mut Ui, view: View<'_>, entry: &MediaEntry) {
    let name = format!("Remove {}", entry.name);
    if widgets::icon_button(ui, icons::ICON_DELETE, &name).clicked() {
        view.send(Request::Ask(removal_question(entry)));
    }
}

fn removal_question(entry: &MediaEntry) -> Question {
    let mut effects = Vec::new();
    if !entry.uses.is_empty() {
        let settings = counted(entry.uses.len(), "setting");
        effects.push(format!("It is cleared from {settings}."));
    }
    let is_on_disk = matches!(entry.source, Some(MediaSource::Disk { .. }));
    if is_on_disk && entry.local.as_ref().is_some_and(LocalPath::is_inside) {
        effects.push("The file is deleted when you save.".into());
    }

    // The document can change before the answer comes, so the entry is looked up again then.
    let name = entry.name.clone();
    let local = entry.local.clone();
    let remove = Request::change(move |workspace| {
        for entry in workspace.media_entries(local.as_slice()) {
            if entry.name == name {
                workspace.remove_media(&entry);
            }
        }
    });
    Question::new(format!("Remove {}?", entry.name), effects.join(" ")).answer("Remove", remove)
}

fn use_links(ui: &mut Ui, view: View<'_>, entry: &MediaEntry) {
    widgets::weak_note(ui, "Used by");
    for &(file, node, _) in entry.uses.iter().take(MOST_USES) {
        let node = view.workspace.fragment(file).json.node(node);
        // A sound in a list has no key of its own, so it takes the list's.
        let mut keys = node.ancestors().map(Node::key);
        let key = keys.find(|key| !key.is_empty()).unwrap_or_default();
        let item = view.workspace.item_at(file, node.span().start());
        let owner = item.map(|item| view.title_of(item)).unwrap_or_default();
        if widgets::small_link(ui, &format!("{owner} ({key})")).clicked() {
            view.point(file, node.whole(), Chosen::Elsewhere);
        }
    }
    if entry.uses.len() > MOST_USES {
        widgets::weak_note(ui, format!("and {} more", entry.uses.len() - MOST_USES));
    }
}

/// What Terminal does with `path`, before and since it reads files beside a fragment.
fn treatment(entry: &MediaEntry, path: &MediaPath) -> String {
    let before = path.treatment(Version::V1_23);
    let since = if is_missing(entry) {
        "not found in the fragment's folder"
    } else {
        path.treatment(MediaPath::LOCAL_SINCE)
    };
    format!("Before 1.24: {before}. From 1.24: {since}.")
}
