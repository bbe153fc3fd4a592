//! Draws SVG, which Terminal cannot show, into pixels that it can.

use std::sync::LazyLock;

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{FontdbResolver, Options, Resolvers, Tree, fontdb};

use super::{Picture, PictureError, RgbaImage};

/// Draws an icon with `longest_side` pixels on its longer side.
pub(super) fn icon(bytes: &[u8], longest_side: u32) -> Result<Picture, PictureError> {
    static SYSTEM_FONTS: LazyLock<FontdbResolver> = LazyLock::new(FontdbResolver::system);
    let tree = parse(bytes, &SYSTEM_FONTS)?;
    let pixels = draw(
        &tree,
        longest_side as f32 / tree.size().width().max(tree.size().height()),
    )?;
    Ok(Picture {
        size: pixels.dimensions().into(),
        pixels,
    })
}

/// Draws a document whose text is all in `font`, at twice its size.
pub fn with_font(svg: &str, font: Vec<u8>) -> Result<RgbaImage, PictureError> {
    let mut fonts = fontdb::Database::new();
    fonts.load_font_data(font);
    let family = fonts
        .faces()
        .find_map(|face| Some(face.families.first()?.0.clone()))
        .unwrap_or_default();
    fonts.set_monospace_family(family);
    draw(&parse(svg.as_bytes(), &FontdbResolver::new(|| fonts))?, 2.0)
}

fn parse(bytes: &[u8], font: &FontdbResolver) -> Result<Tree, PictureError> {
    // Read as nested, an icon cannot pull other files of this PC into what gets shipped.
    Tree::from_data_nested(
        bytes,
        &Options::default(),
        &Resolvers {
            font,
            ..Resolvers::default()
        },
    )
    .map_err(|error| PictureError::Damaged(error.to_string()))
}

fn draw(tree: &Tree, scale: f32) -> Result<RgbaImage, PictureError> {
    let [width, height] = [tree.size().width(), tree.size().height()]
        .map(|side| (side * scale).round().max(1.0) as u32);
    let mut pixmap = Pixmap::new(width, height).ok_or(PictureError::TooLarge(width, height))?;
    resvg::render(
        tree,
        Transform::from_scale(scale, scale),
        &mut pixmap.as_mut(),
    );
    RgbaImage::from_raw(width, height, pixmap.take_demultiplied())
        .ok_or(PictureError::TooLarge(width, height))
}
