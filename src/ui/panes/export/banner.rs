//! The top of an extension's page in the VS Code Marketplace. Its colors and sizes are the
//! Marketplace's, whatever the window's theme is.

use egui::{
    Color32, FontId, Rect, Role, Sense, Stroke, StrokeKind, TextureHandle, Ui, Vec2, WidgetInfo,
    vec2,
};
use serde_json::Value;

use crate::color::Rgb;
use crate::ship::vscode::manifest::Manifest;
use crate::ui::parts::icon;
use crate::ui::theme::{self, HEADING, Palette, SMALL, THIN_LINE, TIGHT, color32};
use crate::ui::widgets::wrapped;

const USUAL_BACKGROUND: Rgb = Rgb([0xEF, 0xF1, 0xF3]);
const CORNER_RADIUS: u8 = 8;
const PADDING: f32 = 16.0;
const ICON: f32 = 72.0;
const TEXT_LEFT: f32 = ICON + 2.0 * PADDING;
const DESCRIPTION_TEXT: f32 = 13.0;

pub fn ui(ui: &mut Ui, manifest: &Manifest, icon: Option<&TextureHandle>) {
    let color = match manifest.text(&["galleryBanner", "theme"]) {
        "dark" => Color32::WHITE,
        _ => Color32::BLACK,
    };
    let text_width = ui.available_width() - TEXT_LEFT - PADDING;
    let description = manifest.text(&["description"]);
    let texts = [
        (manifest.title(), theme::bold(HEADING)),
        (&byline(manifest), FontId::proportional(SMALL)),
        (description, FontId::proportional(DESCRIPTION_TEXT)),
    ]
    .map(|(text, font)| wrapped(ui, text, font, text_width));
    let text_height: f32 = texts.iter().map(|text| text.size().y + TIGHT).sum();

    let size = vec2(ui.available_width(), text_height.max(ICON) + 2.0 * PADDING);
    let (rect, response) = ui.allocate_exact_size(size, Sense::hover());
    response.widget_info(|| {
        let name = format!("Marketplace header: {}", manifest.title());
        WidgetInfo::labeled(Role::Image, true, name)
    });

    let background = Rgb::from_hex(manifest.text(&["galleryBanner", "color"]));
    let fill = color32(background.unwrap_or(USUAL_BACKGROUND));
    let stroke = Stroke::new(THIN_LINE, Palette::of(ui).border);
    ui.painter()
        .rect(rect, CORNER_RADIUS, fill, stroke, StrokeKind::Inside);
    if let Some(texture) = icon {
        let icon_rect = Rect::from_min_size(rect.min + Vec2::splat(PADDING), Vec2::splat(ICON));
        icon::paint_fitted(ui, icon_rect, texture);
    }

    let mut corner = rect.min + vec2(TEXT_LEFT, PADDING);
    for text in texts {
        let height = text.size().y;
        ui.painter().galley(corner, text, color);
        corner.y += height + TIGHT;
    }
}

fn byline(manifest: &Manifest) -> String {
    let publisher = match manifest.text(&["publisher"]) {
        "" => "your publisher id",
        publisher => publisher,
    };
    let mut parts = vec![publisher, manifest.text(&["version"]), "Free"];
    if manifest.get(&["preview"]) == Some(&Value::Bool(true)) {
        parts.push("Preview");
    }
    parts.join("  |  ")
}
