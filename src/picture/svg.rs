//! Draws SVG into pixels, for icons and for pictures of the preview.

use std::sync::LazyLock;

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{FontdbResolver, Options, Resolvers, Tree, fontdb};

use super::{Picture, PictureError, RgbaImage};

/// Text that is drawn at this scale stays sharp on a dense screen.
const HIGH_DPI_SCALE: f32 = 2.0;

/// Finding the installed fonts is slow, so all icons share the result.
static SYSTEM_FONTS: LazyLock<FontdbResolver> = LazyLock::new(FontdbResolver::system);

/// Draws an icon with `longest_side` pixels on its longer side.
pub(super) fn icon(bytes: &[u8], longest_side: u32) -> Result<Picture, PictureError> {
    let tree = parse(bytes, &SYSTEM_FONTS)?;
    let own_longest_side = tree.size().width().max(tree.size().height());
    let pixels = draw(&tree, longest_side as f32 / own_longest_side)?;
    let size = [pixels.width(), pixels.height()];
    Ok(Picture { pixels, size })
}

/// Draws a document at twice its size, with the font file `font` as its `monospace` family.
pub fn with_font(svg: &str, font: Vec<u8>) -> Result<RgbaImage, PictureError> {
    let mut fonts = fontdb::Database::new();
    fonts.load_font_data(font);
    let family = first_family(&fonts).unwrap_or_default();
    fonts.set_monospace_family(family);

    let tree = parse(svg.as_bytes(), &FontdbResolver::new(|| fonts))?;
    draw(&tree, HIGH_DPI_SCALE)
}

fn first_family(fonts: &fontdb::Database) -> Option<String> {
    let (name, _language) = fonts.faces().find_map(|face| face.families.first())?;
    Some(name.clone())
}

fn parse(bytes: &[u8], fonts: &FontdbResolver) -> Result<Tree, PictureError> {
    let resolvers = Resolvers {
        font: fonts,
        ..Resolvers::default()
    };
    // A nested document may not refer to files, so an icon cannot pull other files of this PC into
    // what gets shipped.
    Tree::from_data_nested(bytes, &Options::default(), &resolvers)
        .map_err(|error| PictureError::Damaged(error.to_string()))
}

fn draw(tree: &Tree, scale: f32) -> Result<RgbaImage, PictureError> {
    // A very thin document still gets one row or column of pixels.
    let to_pixels = |length: f32| (length * scale).round().max(1.0) as u32;
    let width = to_pixels(tree.size().width());
    let height = to_pixels(tree.size().height());
    let too_large = || PictureError::TooLarge(width, height);

    let mut pixmap = Pixmap::new(width, height).ok_or_else(too_large)?;
    let transform = Transform::from_scale(scale, scale);
    resvg::render(tree, transform, &mut pixmap.as_mut());
    RgbaImage::from_raw(width, height, pixmap.take_demultiplied()).ok_or_else(too_large)
}
