//! Tells what a file holds from its first bytes, whatever its name says.

use super::{is_svg, program, u16_at};

/// From the PE signature to `Subsystem`, in 32-bit and 64-bit programs alike.
const SUBSYSTEM_AT: usize = 92;
/// `IMAGE_SUBSYSTEM_WINDOWS_GUI`.
const GUI_SUBSYSTEM: usize = 2;

/// What a file holds, as far as that keeps Terminal from using it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Empty,
    Svg,
    /// What a failed download leaves under an image's name.
    WebPage,
    /// What a clone without Git LFS has in an image's place.
    LfsPointer,
    /// A Windows program that gets no console.
    WindowedProgram,
    /// Anything else, images and console programs included.
    Other,
}

impl Content {
    /// How much of a file [`Self::of`] needs.
    pub const HEAD_BYTES: usize = 4096;

    pub fn of(bytes: &[u8]) -> Self {
        let head = &bytes[..bytes.len().min(Self::HEAD_BYTES)];
        if head.is_empty() {
            Self::Empty
        } else if subsystem(head) == Some(GUI_SUBSYSTEM) {
            Self::WindowedProgram
        } else if head.starts_with(b"version https://git-lfs") {
            Self::LfsPointer
        } else if is_web_page(head) {
            Self::WebPage
        } else if !head.starts_with(b"MZ") && is_svg(head) {
            Self::Svg
        } else {
            Self::Other
        }
    }
}

fn is_web_page(head: &[u8]) -> bool {
    let head = head.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(head);
    let text = head.trim_ascii_start().to_ascii_lowercase();
    text.starts_with(b"<") && memchr::memmem::find(&text, b"<html").is_some()
        || text.starts_with(b"<!doctype html")
}

/// The `Subsystem` field of a PE file's optional header.
fn subsystem(head: &[u8]) -> Option<usize> {
    u16_at(program::pe_header(head)?, SUBSYSTEM_AT)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn program(subsystem: u8) -> Vec<u8> {
        let mut bytes = vec![0; 512];
        bytes[..2].copy_from_slice(b"MZ");
        bytes[0x3C] = 0x80;
        bytes[0x80..0x84].copy_from_slice(b"PE\0\0");
        bytes[0xDC] = subsystem;
        bytes
    }

    #[test]
    fn a_program_is_windowed_only_if_its_whole_header_says_so() {
        assert_eq!(Content::of(&program(2)), Content::WindowedProgram);
        assert_eq!(Content::of(&program(3)), Content::Other);
        for length in 1..0xDE {
            assert_eq!(Content::of(&program(2)[..length]), Content::Other);
        }
    }

    #[test]
    fn a_page_that_holds_a_drawing_is_a_page() {
        let of = |text: &str| Content::of(text.as_bytes());
        assert_eq!(of("\n<!DOCTYPE html><svg/>"), Content::WebPage);
        assert_eq!(of("<?xml version='1.0'?><svg/>"), Content::Svg);
        assert_eq!(
            of("version https://git-lfs.github.com/spec/v1"),
            Content::LfsPointer
        );
    }
}
