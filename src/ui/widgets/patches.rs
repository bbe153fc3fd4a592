//! Small squares of color, of which a frame shows dozens.

use egui::emath::GuiRounding;
use egui::{Color32, Mesh, Rect, Ui};

use crate::ui::theme::THIN_LINE;

/// Paints `colors` side by side in `rect`, with an outline around it.
///
/// The edges lie on whole pixels and need no smoothing, so each patch is only two triangles.
pub fn paint_patches(ui: &Ui, rect: Rect, colors: &[Color32], outline: Color32) {
    let on_pixels = |rect: Rect| rect.round_to_pixels(ui.pixels_per_point());
    let rect = on_pixels(rect);
    let mut mesh = Mesh::default();
    let rects = colors.len() + 1;
    mesh.reserve_vertices(4 * rects);
    mesh.reserve_triangles(2 * rects);
    mesh.add_colored_rect(on_pixels(rect.expand(THIN_LINE)), outline);
    let width = rect.width() / colors.len() as f32;
    for (index, &color) in colors.iter().enumerate() {
        let left = rect.left() + index as f32 * width;
        let patch = rect.with_min_x(left).with_max_x(left + width);
        mesh.add_colored_rect(on_pixels(patch), color);
    }
    ui.painter().add(mesh);
}
