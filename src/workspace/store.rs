//! Fragment Studio's own files: JSON with a format version.

use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::disk::{self, DiskError};
use super::transaction;

/// Raise it, and migrate in [`load`], when a stored form changes in a way that this one cannot read.
const FORMAT: u64 = 1;
const MAX_BYTES: u64 = 1 << 30;

#[derive(Serialize, serde::Deserialize)]
struct Versioned<T> {
    format: u64,
    #[serde(flatten)]
    content: T,
}

pub enum Loaded<T> {
    Read(T),
    Absent,
    /// A later release wrote it. It must be left alone.
    Newer,
}

/// A damaged file is renamed to `….damaged` and counts as absent.
pub fn load<T: DeserializeOwned>(path: &Path) -> Loaded<T> {
    let Ok(bytes) = disk::read(path, MAX_BYTES) else {
        return Loaded::Absent;
    };
    let value = serde_json::from_str::<serde_json::Value>(&crate::json::decode(&bytes).text)
        .unwrap_or_default();
    if value["format"]
        .as_u64()
        .is_some_and(|format| format > FORMAT)
    {
        return Loaded::Newer;
    }
    match serde_json::from_value::<Versioned<T>>(value) {
        Ok(stored) => Loaded::Read(stored.content),
        Err(_) => {
            set_aside(path);
            Loaded::Absent
        }
    }
}

pub fn set_aside(path: &Path) {
    _ = std::fs::rename(path, path.with_extension("damaged"));
}

pub fn save(path: &Path, content: &impl Serialize) -> Result<(), DiskError> {
    let bytes = serde_json::to_vec_pretty(&Versioned {
        format: FORMAT,
        content,
    })
    .map_err(|error| DiskError::on("write", path)(error.into()))?;
    let folder = disk::folder_of(path);
    transaction::recover(folder);
    transaction::commit(folder, &[(path, Some(&bytes))])
}
