//! `--encoding`: the author names the code page that the bytes leave in doubt.

use std::sync::Arc;

use super::output::{Failure, Output};
use crate::json::{CodePage, decode_in};
use crate::storage::disk::{self, MAX_TEXT_BYTES};
use crate::terminal::pinning::{in_utf8, pinning_note};
use crate::terminal::{Fragment, FragmentFile};

#[derive(clap::Args)]
pub struct EncodingArgs {
    /// The code page of the files that are not Unicode, such as windows-1252, shift_jis or gbk
    #[arg(long = "encoding", value_name = "LABEL")]
    pub page: Option<CodePage>,
}

/// A file that was read in the named code page.
pub struct Conversion {
    pub from: CodePage,
    pub utf8: Arc<Fragment>,
}

impl EncodingArgs {
    /// `None` if no page was named, or if the file is Unicode.
    pub fn convert(&self, file: &FragmentFile) -> Result<Option<Conversion>, Failure> {
        let guessed = &file.fragment;
        let Some(page) = self.page else {
            return Ok(None);
        };
        if guessed.encoding.is_utf8() && !guessed.damaged {
            return Ok(None);
        }
        let Some(decoded) = decode_in(&disk::read(&file.path, MAX_TEXT_BYTES)?, page) else {
            return Ok(None);
        };
        if decoded.damaged {
            return Err(Failure::Refused(format!(
                "nothing was written: {} has bytes that mean nothing in {}",
                file.path.display(),
                decoded.encoding
            )));
        }
        let named = Fragment::load_as(guessed.kind, decoded, &guessed.source, guessed.version);
        Ok(Some(Conversion {
            from: page,
            utf8: in_utf8(&Arc::new(named)),
        }))
    }

    /// Converts files that are on their way out. Their sources stay as they are.
    pub fn convert_all(
        &self,
        files: &mut [FragmentFile],
        output: &mut Output,
    ) -> Result<(), Failure> {
        for file in files {
            let Some(Conversion { from, utf8 }) = self.convert(file)? else {
                continue;
            };
            let path = file.path.display();
            output.note(format_args!("{path} is converted from {from} to UTF-8"));
            if let Some(note) = pinning_note(&file.fragment, &utf8) {
                output.note(format_args!("{path}: {note}"));
            }
            file.fragment = utf8;
        }
        Ok(())
    }
}
