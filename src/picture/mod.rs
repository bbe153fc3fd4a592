//! Icons and images as pixels.

#[cfg(feature = "gui")]
pub mod svg;

use std::io::Cursor;

pub use image::RgbaImage;
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, Limits, imageops};

use crate::color::{Colors, Rgb, Slot};

/// Three times an 8K wallpaper, and 400 MB once decoded.
pub const MAX_PIXELS: u64 = 100_000_000;
const MAX_DECODED_BYTES: u64 = 4 * MAX_PIXELS;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum PictureError {
    #[error("it is {0} × {1} pixels, and the limit is {limit} megapixels", limit = MAX_PIXELS / 1_000_000)]
    TooLarge(u32, u32),
    #[error("it is not a PNG, ICO, JPEG, GIF, BMP or SVG image")]
    UnknownFormat,
    #[error("the image is damaged: {0}")]
    Damaged(String),
}

pub struct Picture {
    /// Scaled down if the original is larger than was asked for.
    pub pixels: RgbaImage,
    /// The original's width and height.
    pub size: [u32; 2],
}

pub fn is_svg(bytes: &[u8]) -> bool {
    image::guess_format(bytes).is_err()
        && memchr::memmem::find(&bytes[..bytes.len().min(4096)], b"<svg").is_some()
}

/// Decodes an image to at most `longest_side` pixels. An SVG is drawn at that size.
pub fn decode(bytes: &[u8], longest_side: u32) -> Result<Picture, PictureError> {
    #[cfg(feature = "gui")]
    if is_svg(bytes) {
        return svg::icon(bytes, longest_side);
    }
    let damaged = |error: image::ImageError| PictureError::Damaged(error.to_string());
    let format = image::guess_format(bytes)
        .ok()
        .filter(ImageFormat::reading_enabled)
        .ok_or(PictureError::UnknownFormat)?;
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.limits(Limits::default());
    let decoder = reader.into_decoder().map_err(damaged)?;
    let (width, height) = decoder.dimensions();
    if u64::from(width) * u64::from(height) > MAX_PIXELS
        || decoder.total_bytes() > MAX_DECODED_BYTES
    {
        return Err(PictureError::TooLarge(width, height));
    }
    let image = DynamicImage::from_decoder(decoder).map_err(damaged)?;
    let image = if width.max(height) > longest_side {
        image.thumbnail(longest_side, longest_side)
    } else {
        image
    };
    Ok(Picture {
        pixels: image.into_rgba8(),
        size: [width, height],
    })
}

pub fn to_png(pixels: &RgbaImage) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    pixels
        .write_to(&mut bytes, ImageFormat::Png)
        .expect("a PNG of pixels in memory can be written");
    bytes.into_inner()
}

/// The picture scaled to fit a transparent square, in its middle.
pub fn squared(pixels: &RgbaImage, side: u32) -> RgbaImage {
    let fitted =
        DynamicImage::from(pixels.clone()).resize(side, side, imageops::FilterType::CatmullRom);
    let mut square = RgbaImage::new(side, side);
    imageops::overlay(
        &mut square,
        &fitted,
        i64::from((side - fitted.width()) / 2),
        i64::from((side - fitted.height()) / 2),
    );
    square
}

/// The sixteen colors as tiles on the background, `columns` to a row.
pub fn swatches(colors: &Colors, columns: u32, tile: u32, gap: u32) -> RgbaImage {
    let (step, margin) = (tile + gap, gap * 3);
    let extent = |tiles: u32| tiles * step - gap + 2 * margin;
    let tile_at = |offset: u32, tiles: u32| {
        offset
            .checked_sub(margin)
            .filter(|at| at % step < tile && at / step < tiles)
            .map(|at| at / step)
    };
    RgbaImage::from_fn(extent(columns), extent(16 / columns), |x, y| {
        let slot = tile_at(x, columns)
            .zip(tile_at(y, 16 / columns))
            .and_then(|(column, row)| Slot::from_ansi((row * columns + column) as usize));
        let Rgb([r, g, b]) = colors[slot.unwrap_or(Slot::BACKGROUND)];
        [r, g, b, 255].into()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_image_is_scaled_down_and_remembers_its_size() {
        let picture = decode(&to_png(&RgbaImage::new(400, 100)), 100).unwrap();
        assert_eq!(
            (picture.pixels.dimensions(), picture.size),
            ((100, 25), [400, 100])
        );
    }

    #[test]
    fn damaged_and_enormous_images_get_a_message() {
        let png = to_png(&RgbaImage::new(64, 64));
        assert!(matches!(
            decode(&png[..png.len() / 2], 16),
            Err(PictureError::Damaged(_))
        ));
        assert!(matches!(
            decode(b"hello", 16),
            Err(PictureError::UnknownFormat)
        ));
        let gif = [
            b"GIF89a".as_slice(),
            &[0x20, 0x4E, 0x20, 0x4E, 0x80, 0, 0],
            &[0; 6],
            b",\0\0\0\0\x01\0\x01\0\0\x02\x02D\x01\0;",
        ]
        .concat();
        assert_eq!(
            decode(&gif, 16).err(),
            Some(PictureError::TooLarge(20_000, 20_000))
        );
    }
}
