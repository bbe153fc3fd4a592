//! Standard input, which the path `-` stands for.

use std::io::{self, Read};
use std::path::Path;

use crate::storage::disk::{DiskError, Error, MAX_TEXT_BYTES};

/// What messages call it.
pub const NAME: &str = "<stdin>";

pub fn is_named_by(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn read() -> Result<Vec<u8>, Error> {
    let path = Path::new(NAME);
    let mut bytes = Vec::new();
    let mut limited = io::stdin().take(MAX_TEXT_BYTES + 1);
    limited
        .read_to_end(&mut bytes)
        .map_err(DiskError::reading(path))?;
    if limited.limit() == 0 {
        let cause = format!("it is larger than the limit of {} MB", MAX_TEXT_BYTES >> 20);
        return Err(Error::unusable(path, cause));
    }
    Ok(bytes)
}
