//! A profile's or an action's icon.

use egui::{Align2, Color32, FontId, Rect, Ui, Vec2, pos2};
use egui_material_icons::{MaterialIcon, icons};

use super::paint_icon;
use crate::terminal::{MediaKind, MediaPath};
use crate::ui::pictures::{Detail, Shown};
use crate::ui::view::View;
use crate::workspace::MediaSource;

pub const WHOLE_TEXTURE: Rect = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));

/// Why an image is not drawn.
pub enum Undrawn {
    Loading,
    /// The value names no image.
    Nothing,
    /// To follow "it" in a sentence.
    Because(String),
}

/// The image that Terminal would show for a value.
pub fn picture(
    ui: &Ui,
    view: View<'_>,
    text: &str,
    kind: MediaKind,
    detail: Detail,
) -> Result<Shown, Undrawn> {
    let (path, is_recent) = (
        MediaPath::parse(text, kind),
        view.workspace.version() >= MediaPath::LOCAL_SINCE,
    );
    let because = |reason: &str| Undrawn::Because(reason.into());
    let source: MediaSource = match &path {
        MediaPath::Keyword if text.eq_ignore_ascii_case("desktopWallpaper") => {
            return Err(because("it is the user's wallpaper"));
        }
        MediaPath::Keyword | MediaPath::Glyph => return Err(Undrawn::Nothing),
        MediaPath::Relative(_) | MediaPath::OtherPackage(_) if !is_recent => {
            return Err(because("this version ignores it"));
        }
        MediaPath::Relative(local) | MediaPath::OtherPackage(local) | MediaPath::Web(local) => view
            .workspace
            .find_media(local)
            .ok_or_else(|| because("it is not in the fragment's folder"))?,
        MediaPath::Absolute => view
            .workspace
            .find_on_this_pc(text)
            .ok_or_else(|| because("it is not on this PC"))?,
        MediaPath::Resource | MediaPath::Network | MediaPath::OtherScheme => {
            return Err(because("it is not a local file"));
        }
    };
    view.shared
        .pictures
        .get(ui.ctx(), &source, detail)
        .ok_or(Undrawn::Loading)?
        .map_err(Undrawn::Because)
}

pub fn paint_fitted(ui: &Ui, rect: Rect, texture: &egui::TextureHandle) {
    let size: Vec2 = texture.size_vec2();
    ui.painter().image(
        texture.id(),
        Rect::from_center_size(rect.center(), size * (rect.size() / size).min_elem()),
        WHOLE_TEXTURE,
        Color32::WHITE,
    );
}

/// Paints the icon that `text` names, or else `fallback`.
pub fn paint(
    ui: &Ui,
    view: View<'_>,
    rect: Rect,
    text: &str,
    fallback: MaterialIcon,
    color: Color32,
) {
    // Terminal's symbol font is not on every system, and other fonts have other things in those places.
    let is_private_use = text.starts_with(|c| ('\u{E000}'..='\u{F8FF}').contains(&c));
    match picture(ui, view, text, MediaKind::Icon, Detail::Icon) {
        Ok(shown) => paint_fitted(ui, rect, &shown.texture),
        Err(Undrawn::Loading) => {}
        Err(Undrawn::Nothing) if text == "none" => {}
        Err(Undrawn::Nothing) if !text.is_empty() && !is_private_use => {
            ui.painter().text(
                rect.center(),
                Align2::CENTER_CENTER,
                text,
                FontId::proportional(rect.height() * 0.88),
                color,
            );
        }
        Err(_) => paint_icon(ui, rect.center(), fallback, rect.height() * 1.05, color),
    }
}

pub fn paint_profile(ui: &Ui, view: View<'_>, rect: Rect, text: &str, color: Color32) {
    paint(ui, view, rect, text, icons::ICON_TERMINAL, color);
}
