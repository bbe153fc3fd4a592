//! Takes the largest image out of an icon.
//!
//! The `image` crate refuses an icon whose PNG is not 8-bit RGBA, and ImageMagick writes such ones.

const HEADER_BYTES: usize = 6;
const ENTRY_BYTES: usize = 16;
/// An entry's size, colors and depth. They are alike in a file and in a program's resources.
const SHAPE_BYTES: usize = 8;
const PNG_SIGNATURE: &[u8] = b"\x89PNG";

/// The largest image of an ICO file, as a file of its own.
pub(super) fn largest_image(file: &[u8]) -> Option<Vec<u8>> {
    let entry = largest_entry::<ENTRY_BYTES>(file)?;
    let length = super::u32_at(entry, SHAPE_BYTES)?;
    let offset = super::u32_at(entry, SHAPE_BYTES + 4)?;
    let rest = file.get(offset..)?;
    // Some programs write a length that is too great.
    image_file(entry, rest.get(..length).unwrap_or(rest))
}

/// The entry with the most pixels, and then the most colors, in a list of entries of `N` bytes.
pub(super) fn largest_entry<const N: usize>(directory: &[u8]) -> Option<&[u8; N]> {
    let count = super::u16_at(directory, 4)?;
    let (entries, _) = directory.get(HEADER_BYTES..)?.as_chunks::<N>();
    let side = |byte: u8| if byte == 0 { 256 } else { u32::from(byte) };
    let rank = |entry: &&[u8; N]| (side(entry[0]) * side(entry[1]), super::u16_at(*entry, 6));
    entries.iter().take(count).max_by_key(rank)
}

/// A PNG is a file already. A bitmap becomes an ICO file with this one entry.
pub(super) fn image_file(entry: &[u8], image: &[u8]) -> Option<Vec<u8>> {
    if image.starts_with(PNG_SIGNATURE) {
        return Some(image.to_vec());
    }
    with_one_entry(entry.get(..SHAPE_BYTES)?, image)
}

fn with_one_entry(shape: &[u8], image: &[u8]) -> Option<Vec<u8>> {
    let header = [0, 0, 1, 0, 1, 0];
    let length = u32::try_from(image.len()).ok()?.to_le_bytes();
    let offset = ((HEADER_BYTES + ENTRY_BYTES) as u32).to_le_bytes();
    Some([&header, shape, &length, &offset, image].concat())
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use image::{ColorType, DynamicImage, ImageFormat};

    use super::*;
    use crate::picture::decode;

    #[test]
    fn an_icon_is_read_whatever_colors_its_png_has() {
        for color in [ColorType::L8, ColorType::Rgb8, ColorType::Rgba16] {
            let mut png = Cursor::new(Vec::new());
            let image = DynamicImage::new(256, 256, color);
            image.write_to(&mut png, ImageFormat::Png).unwrap();
            let icon = with_one_entry(&[0, 0, 0, 0, 1, 0, 32, 0], png.get_ref()).unwrap();
            assert_eq!(decode(&icon, 16).unwrap().size, [256, 256], "{color:?}");
            assert!(decode(&icon[..icon.len() / 2], 16).is_err());
        }
    }
}
