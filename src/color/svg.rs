//! Draws SVG, which Terminal cannot show, into pixels that it can.

use std::sync::{Arc, LazyLock};

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{Options, Tree, fontdb};

use super::picture::{Picture, PictureError, RgbaImage};

/// Draws an icon with `longest_side` pixels on its longer side.
pub(super) fn icon(bytes: &[u8], longest_side: u32) -> Result<Picture, PictureError> {
    static SYSTEM_FONTS: LazyLock<Arc<fontdb::Database>> = LazyLock::new(|| {
        let mut fonts = fontdb::Database::new();
        fonts.load_system_fonts();
        Arc::new(fonts)
    });
    let has_text = memchr::memmem::find(bytes, b"<text").is_some();
    let tree = parse(bytes, if has_text { SYSTEM_FONTS.clone() } else { Arc::default() })?;
    let pixels = draw(&tree, longest_side as f32 / tree.size().width().max(tree.size().height()))?;
    Ok(Picture { size: pixels.dimensions().into(), pixels })
}

/// Draws a document whose text is all in `font`, at twice its size.
pub fn with_font(svg: &str, font: Vec<u8>) -> Result<RgbaImage, PictureError> {
    let mut fonts = fontdb::Database::new();
    fonts.load_font_data(font);
    let family = fonts.faces().find_map(|face| Some(face.families.first()?.0.clone())).unwrap_or_default();
    fonts.set_monospace_family(family);
    draw(&parse(svg.as_bytes(), Arc::new(fonts))?, 2.0)
}

fn parse(bytes: &[u8], fontdb: Arc<fontdb::Database>) -> Result<Tree, PictureError> {
    let mut options = Options { fontdb, ..Options::default() };
    // An icon must not pull other files of this PC into what gets shipped.
    options.image_href_resolver.resolve_string = Box::new(|_, _| None);
    Tree::from_data(bytes, &options).map_err(|error| PictureError::Damaged(error.to_string()))
}

fn draw(tree: &Tree, scale: f32) -> Result<RgbaImage, PictureError> {
    let [width, height] =
        [tree.size().width(), tree.size().height()].map(|side| (side * scale).round().max(1.0) as u32);
    let mut pixmap = Pixmap::new(width, height).ok_or(PictureError::TooLarge(width, height))?;
    resvg::render(tree, Transform::from_scale(scale, scale), &mut pixmap.as_mut());
    RgbaImage::from_raw(width, height, pixmap.take_demultiplied()).ok_or(PictureError::TooLarge(width, height))
}
