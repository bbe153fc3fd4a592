//! Lets one of our processes at a time look at a file in a folder and then replace it.

use std::fs::File;
use std::path::Path;
use std::time::{Duration, Instant};

/// We hold a lock only for moments, so one that is held for longer is another program's.
const PATIENCE: Duration = Duration::from_secs(3);
const PAUSE: Duration = Duration::from_millis(2);

/// The system takes it back if the process is killed, and it leaves no file.
///
/// Some network folders have no locks, and saving must work there too. So failing to get one is no
/// error: the look before each rename still catches all but the closest races.
pub struct FolderLock {
    _handle: Option<File>,
}

enum Attempt {
    Locked(File),
    Busy,
    Unavailable,
}

impl FolderLock {
    /// Waits for its turn.
    pub fn take(folder: &Path) -> Self {
        let started = Instant::now();
        loop {
            match try_lock(folder, started.elapsed()) {
                Attempt::Locked(handle) => {
                    return Self {
                        _handle: Some(handle),
                    };
                }
                Attempt::Busy if started.elapsed() < PATIENCE => std::thread::sleep(PAUSE),
                Attempt::Busy | Attempt::Unavailable => return Self { _handle: None },
            }
        }
    }
}

#[cfg(not(windows))]
fn try_lock(folder: &Path, _waited: Duration) -> Attempt {
    use std::fs::TryLockError;

    let Ok(handle) = File::open(folder) else {
        return Attempt::Unavailable;
    };
    match handle.try_lock() {
        Ok(()) => Attempt::Locked(handle),
        Err(TryLockError::WouldBlock) => Attempt::Busy,
        Err(TryLockError::Error(_)) => Attempt::Unavailable,
    }
}

/// Windows cannot lock a folder. A file in it that is not shared, and deleted on closing, serves.
#[cfg(windows)]
fn try_lock(folder: &Path, waited: Duration) -> Attempt {
    use std::io::ErrorKind;
    use std::os::windows::fs::OpenOptionsExt;

    use super::files::temporary_name;
    use crate::storage::disk;

    const FILE_FLAG_DELETE_ON_CLOSE: u32 = 0x0400_0000;
    /// Access is denied for good, or only while the last holder's file is being deleted.
    const LONGEST_DELETION: Duration = Duration::from_millis(200);

    let opened = File::options()
        .write(true)
        .create(true)
        .truncate(false)
        .share_mode(0)
        .custom_flags(FILE_FLAG_DELETE_ON_CLOSE)
        .open(folder.join(temporary_name("folder", "lock")));
    match opened {
        Ok(handle) => Attempt::Locked(handle),
        Err(error) if disk::is_held_open(&error) => Attempt::Busy,
        Err(error) if error.kind() == ErrorKind::PermissionDenied && waited < LONGEST_DELETION => {
            Attempt::Busy
        }
        Err(_) => Attempt::Unavailable,
    }
}
