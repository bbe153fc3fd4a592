//! Where Terminal, and Fragment Studio itself, keep things on this PC.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::json::decode;

const TERMINAL: [&str; 2] = ["Microsoft", "Windows Terminal"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    User,
    AllUsers,
}

impl Scope {
    /// In the order in which Terminal loads them.
    pub const BOTH: [Self; 2] = [Self::User, Self::AllUsers];

    pub fn label(self) -> &'static str {
        if self == Self::User {
            "This user"
        } else {
            "All users"
        }
    }
}

/// A copy of Terminal that has been run by this user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Installation {
    pub name: &'static str,
    pub settings: PathBuf,
}

/// Windows' folders. They exist on Windows and under WSL.
#[derive(Clone, Debug, Default)]
pub struct Places {
    pub local_app_data: Option<PathBuf>,
    pub program_data: Option<PathBuf>,
}

impl Places {
    /// Under WSL this asks Windows, which takes a moment.
    pub fn find() -> Self {
        if cfg!(windows) {
            let local_app_data =
                directories::BaseDirs::new().map(|folders| folders.data_local_dir().into());
            Self {
                local_app_data,
                program_data: std::env::var_os("ProgramData").map(PathBuf::from),
            }
        } else if std::env::var_os("WSL_DISTRO_NAME").is_some()
            || Path::new("/proc/sys/fs/binfmt_misc/WSLInterop").exists()
        {
            Self {
                local_app_data: from_windows("LOCALAPPDATA"),
                program_data: from_windows("ProgramData"),
            }
        } else {
            Self::default()
        }
    }

    /// Where preferences and recovery files go. `FRAGMENT_STUDIO_HOME` moves them.
    pub fn own_folder() -> Option<PathBuf> {
        let usual = || {
            Some(
                directories::ProjectDirs::from("", "", "Fragment Studio")?
                    .data_local_dir()
                    .into(),
            )
        };
        std::env::var_os("FRAGMENT_STUDIO_HOME")
            .map(PathBuf::from)
            .or_else(usual)
    }

    pub fn root(&self, scope: Scope) -> Option<PathBuf> {
        let base = if scope == Scope::User {
            &self.local_app_data
        } else {
            &self.program_data
        };
        Some(
            base.as_ref()?
                .join(PathBuf::from_iter(TERMINAL))
                .join("Fragments"),
        )
    }

    pub fn installations(&self) -> Vec<Installation> {
        let package = |name: &str| {
            PathBuf::from_iter(["Packages", &format!("{name}_8wekyb3d8bbwe"), "LocalState"])
        };
        let folders = [
            ("Terminal", package("Microsoft.WindowsTerminal")),
            (
                "Terminal Preview",
                package("Microsoft.WindowsTerminalPreview"),
            ),
            ("Terminal, unpackaged", PathBuf::from_iter(TERMINAL)),
        ];
        let installation = |(name, folder): (_, PathBuf)| {
            let settings = self
                .local_app_data
                .as_ref()?
                .join(folder)
                .join("settings.json");
            settings
                .is_file()
                .then_some(Installation { name, settings })
        };
        folders.into_iter().filter_map(installation).collect()
    }
}

/// A Windows variable's value as a path under WSL.
fn from_windows(variable: &str) -> Option<PathBuf> {
    let output = |command: &mut Command| {
        let output = command
            .output()
            .ok()
            .filter(|output| output.status.success())?;
        Some(decode(&output.stdout).text.trim().to_owned())
    };
    // `/U` answers in UTF-16, so that a user's name survives any code page.
    let line = output(Command::new("cmd.exe").args(["/D", "/U", "/C", "set", variable]))?;
    let (_, value) = line
        .lines()
        .filter_map(|line| line.split_once('='))
        .find(|(name, _)| name.eq_ignore_ascii_case(variable))?;
    output(Command::new("wslpath").args(["-u", value])).map(PathBuf::from)
}
