//! The files of a zip archive, as far as VS Code's packer writes them: stored or deflated.
//!
//! The offsets are those of PKWARE's APPNOTE, section 4.3.

use std::cell::Cell;
use std::collections::HashMap;
use std::io::Read;

use flate2::Crc;
use flate2::read::DeflateDecoder;
use memchr::memmem;

pub const SIGNATURE: &[u8] = b"PK\x03\x04";
const ENTRY_SIGNATURE: &[u8] = b"PK\x01\x02";
const END_SIGNATURE: &[u8] = b"PK\x05\x06";
const STORED: usize = 0;
const DEFLATED: usize = 8;
/// No more than this is unpacked from one archive, however small it is.
const MAX_UNPACKED_BYTES: usize = 64 << 20;

pub struct Archive<'a> {
    bytes: &'a [u8],
    /// The directory from each file's entry on, by the file's path.
    entries: HashMap<&'a [u8], &'a [u8]>,
    /// How many more bytes may be unpacked.
    allowance: Cell<usize>,
}

impl<'a> Archive<'a> {
    /// `None` if the directory at the archive's end is missing or damaged.
    pub fn open(bytes: &'a [u8]) -> Option<Self> {
        let end = &bytes[memmem::rfind(bytes, END_SIGNATURE)?..];
        let mut entry = bytes.get(number::<4>(end, 16)?..)?;
        let mut entries = HashMap::new();
        while entry.starts_with(ENTRY_SIGNATURE) {
            let (path, rest) = entry.get(46..)?.split_at_checked(number::<2>(entry, 28)?)?;
            entries.insert(path, entry);
            let extra_and_comment = number::<2>(entry, 30)? + number::<2>(entry, 32)?;
            entry = rest.get(extra_and_comment..)?;
        }
        Some(Self {
            bytes,
            entries,
            allowance: Cell::new(MAX_UNPACKED_BYTES),
        })
    }

    /// `None` if the file is missing, damaged or too large.
    pub fn file(&self, path: &str) -> Option<Vec<u8>> {
        let entry = self.entries.get(path.as_bytes())?;
        let size = number::<4>(entry, 24)?;
        self.allowance.set(self.allowance.get().checked_sub(size)?);

        let header = self.bytes.get(number::<4>(entry, 42)?..)?;
        let data = header.get(30 + number::<2>(header, 26)? + number::<2>(header, 28)?..)?;
        let mut content = Vec::new();
        match number::<2>(entry, 10)? {
            STORED => content.extend(data.get(..size)?),
            DEFLATED => {
                let mut inflated = DeflateDecoder::new(data).take(size as u64);
                inflated.read_to_end(&mut content).ok()?;
            }
            _ => return None,
        }
        let mut checksum = Crc::new();
        checksum.update(&content);
        (checksum.sum() as usize == number::<4>(entry, 16)?).then_some(content)
    }
}

/// The little-endian number of `WIDTH` bytes at `offset`.
fn number<const WIDTH: usize>(record: &[u8], offset: usize) -> Option<usize> {
    let bytes = record.get(offset..)?.first_chunk::<WIDTH>()?.iter();
    Some(bytes.rfold(0, |number, &byte| number << 8 | usize::from(byte)))
}
