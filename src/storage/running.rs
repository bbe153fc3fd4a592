//! Reaches the Terminal that runs on this PC: has it read the fragments again, or open a profile.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, SystemTime};

use super::disk::{DiskError, Error};
use super::places::Places;
use crate::terminal::Guid;

const PROGRAM: &str = "wt.exe";
/// FAT, the coarsest of Windows' file systems, counts time in these steps.
const TIME_STEP: Duration = Duration::from_secs(2);

/// Makes each Terminal of this user read all fragments again. Returns how many there are.
///
/// Terminal watches no fragment, but reloads everything when the modification time of its
/// `settings.json` changes (`AppLogic::_RegisterSettingsChange` in
/// src/cascadia/TerminalApp/AppLogic.cpp).
pub fn reload(places: &Places) -> Result<usize, Error> {
    let installations = places.installations();
    for installation in &installations {
        let path = &installation.settings;
        move_modification_time(path).map_err(DiskError::writing(path))?;
    }
    Ok(installations.len())
}

fn move_modification_time(path: &Path) -> io::Result<()> {
    let file = open_for_attributes(path)?;
    let before = file.metadata()?.modified()?;
    file.set_modified(SystemTime::now())?;
    if file.metadata()?.modified()? == before {
        file.set_modified(before + TIME_STEP)?;
    }
    Ok(())
}

/// A handle through which no byte can be written.
fn open_for_attributes(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    options.read(true);
    #[cfg(windows)]
    {
        const FILE_READ_ATTRIBUTES: u32 = 0x80;
        const FILE_WRITE_ATTRIBUTES: u32 = 0x100;
        let access = FILE_READ_ATTRIBUTES | FILE_WRITE_ATTRIBUTES;
        std::os::windows::fs::OpenOptionsExt::access_mode(&mut options, access);
    }
    options.open(path)
}

/// Starts Terminal with a profile. Only a click that says so may lead here.
pub fn open_profile(places: &Places, profile: Guid) -> Result<(), Error> {
    let program = program(places);
    let started = Command::new(&program)
        .args(["-p", &profile.to_string()])
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn();
    match started {
        Ok(mut child) => {
            // It may stay for as long as its window does.
            std::thread::spawn(move || child.wait());
            Ok(())
        }
        Err(error) if error.kind() == io::ErrorKind::NotFound => Err(Error::unusable(
            &program,
            "it was not found. Install Terminal, or turn its app execution alias on",
        )),
        Err(error) => Err(Error::unusable(&program, error)),
    }
}

/// The alias of a packaged Terminal, which WSL may not have on its path, or else the path's.
fn program(places: &Places) -> PathBuf {
    if let Some(local_app_data) = &places.local_app_data {
        let alias = local_app_data.join(PathBuf::from_iter(["Microsoft", "WindowsApps", PROGRAM]));
        // An alias is a link that only starting it can follow.
        if alias.symlink_metadata().is_ok() {
            return alias;
        }
    }
    PROGRAM.into()
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn a_reload_moves_the_time_each_time_and_changes_no_byte() {
        let local = tempfile::tempdir().unwrap();
        let places = Places {
            local_app_data: Some(local.path().into()),
            program_data: None,
        };
        assert_eq!(reload(&places).unwrap(), 0);

        let folder = local.path().join("Microsoft/Windows Terminal");
        let settings = folder.join("settings.json");
        let bytes = b"\xEF\xBB\xBF{ // mine\r\n\xE9";
        fs::create_dir_all(&folder).unwrap();
        fs::write(&settings, bytes).unwrap();
        let modified = || settings.metadata().unwrap().modified().unwrap();
        for _ in 0..3 {
            let before = modified();
            assert_eq!(reload(&places).unwrap(), 1);
            assert_ne!(modified(), before);
        }
        assert_eq!(fs::read(&settings).unwrap(), bytes);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }
}
