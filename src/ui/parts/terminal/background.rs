//! What lies behind the live terminal's text: a desktop, the background color and an image.

use egui::{Align, Color32, Mesh, Painter, Rect, TextureId, Ui, Vec2, vec2};

use super::{DEFAULT_FONT_PIXELS, LiveTerminal, MINIATURE_FONT_SIZE};
use crate::color::Slot;
use crate::terminal::catalog;
use crate::ui::parts::icon::WHOLE_TEXTURE;

// The made-up desktop is a blend of four colors, with a sun whose edge shows the translucency.
const DESKTOP_TOP_LEFT: Color32 = Color32::from_rgb(58, 110, 200);
const DESKTOP_TOP_RIGHT: Color32 = Color32::from_rgb(150, 96, 200);
const DESKTOP_BOTTOM_LEFT: Color32 = Color32::from_rgb(60, 176, 190);
const DESKTOP_BOTTOM_RIGHT: Color32 = Color32::from_rgb(240, 160, 110);
const SUN_ALPHA: u8 = 150;
/// As shares of the desktop's width and height.
const SUN_CENTER: Vec2 = vec2(0.8, 0.35);
/// As a share of the desktop's height.
const SUN_RADIUS: f32 = 0.22;

impl LiveTerminal<'_> {
    pub(super) fn paint_background_color(&self, ui: &Ui, body: Rect) {
        let painter = ui.painter_at(body);
        let opacity = self.share(&catalog::OPACITY);
        if opacity < 1.0 {
            paint_desktop(&painter, body);
        }
        let color = self.seen(self.look.colors[Slot::BACKGROUND]);
        painter.rect_filled(body, 0, color.gamma_multiply(opacity));
    }

    /// `pixels` is the size of the image in its file.
    pub(super) fn paint_background_image(
        &self,
        ui: &Ui,
        body: Rect,
        texture: TextureId,
        pixels: Vec2,
    ) {
        // The image shrinks as the text does, so that the two keep their proportions.
        let natural_size = pixels * self.scale * MINIATURE_FONT_SIZE / DEFAULT_FONT_PIXELS;
        let stretch = self.text(&catalog::IMAGE_STRETCH);
        let alignment = self.text(&catalog::IMAGE_ALIGNMENT);
        let rect = image_rect(body, natural_size, stretch, alignment);

        let opacity = self.number(&catalog::IMAGE_OPACITY).clamp(0.0, 1.0);
        let tint = Color32::WHITE.gamma_multiply(opacity);
        ui.painter_at(body)
            .image(texture, rect, WHOLE_TEXTURE, tint);
    }
}

/// Something for a translucent window to lie on.
fn paint_desktop(painter: &Painter, rect: Rect) {
    let mut mesh = Mesh::default();
    mesh.colored_vertex(rect.left_top(), DESKTOP_TOP_LEFT);
    mesh.colored_vertex(rect.right_top(), DESKTOP_TOP_RIGHT);
    mesh.colored_vertex(rect.left_bottom(), DESKTOP_BOTTOM_LEFT);
    mesh.colored_vertex(rect.right_bottom(), DESKTOP_BOTTOM_RIGHT);
    mesh.add_triangle(0, 1, 2);
    mesh.add_triangle(1, 2, 3);
    painter.add(mesh);
    painter.circle_filled(
        rect.lerp_inside(SUN_CENTER),
        rect.height() * SUN_RADIUS,
        Color32::from_white_alpha(SUN_ALPHA),
    );
}

/// Where an image lies in `window`, which it may overflow.
///
/// Terminal hands both settings to a XAML image (TermControl.cpp,
/// `TermControl::_SetBackgroundImage`), so the rules are those of XAML's `Stretch`.
fn image_rect(window: Rect, natural_size: Vec2, stretch: &str, alignment: &str) -> Rect {
    let ratios = window.size() / natural_size;
    let size = match stretch {
        "none" => natural_size,
        "fill" => window.size(),
        "uniform" => natural_size * ratios.min_elem(),
        // The default is "uniformToFill".
        _ => natural_size * ratios.max_elem(),
    };

    let alignment = alignment.to_lowercase();
    let horizontal = align_on_axis(&alignment, "left", "right");
    let vertical = align_on_axis(&alignment, "top", "bottom");
    let slack = window.size() - size;
    let offset = slack * vec2(horizontal.to_factor(), vertical.to_factor());
    Rect::from_min_size(window.min + offset, size)
}

/// Reads one axis from a name such as "bottomright". An axis that it leaves out is centered.
fn align_on_axis(alignment: &str, min_side: &str, max_side: &str) -> Align {
    if alignment.contains(min_side) {
        Align::Min
    } else if alignment.contains(max_side) {
        Align::Max
    } else {
        Align::Center
    }
}

#[cfg(test)]
mod tests {
    use egui::{Pos2, pos2};

    use super::*;

    #[test]
    fn an_image_is_stretched_and_aligned_as_terminal_does() {
        let window = Rect::from_min_size(Pos2::ZERO, vec2(200.0, 100.0));
        let place = |stretch, alignment| image_rect(window, Vec2::splat(50.0), stretch, alignment);
        let square = |x, y, side| Rect::from_min_size(pos2(x, y), Vec2::splat(side));

        assert_eq!(place("none", "bottomRight"), square(150.0, 50.0, 50.0));
        assert_eq!(place("uniform", "left"), square(0.0, 0.0, 100.0));
        assert_eq!(place("uniformToFill", "center"), square(0.0, -50.0, 200.0));
        assert_eq!(place("fill", "top").size(), window.size());
    }
}
