//! Where Terminal, and Fragment Studio itself, keep things on this PC.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::json::decode;

/// Terminal's folder in a user's or the machine's application data.
const TERMINAL: [&str; 2] = ["Microsoft", "Windows Terminal"];
/// What ends the family name of every package that Microsoft publishes.
const MICROSOFT_PUBLISHER: &str = "8wekyb3d8bbwe";

/// Whom a root's fragments are for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    User,
    AllUsers,
}

impl Scope {
    pub const BOTH: [Self; 2] = [Self::User, Self::AllUsers];

    pub fn label(self) -> &'static str {
        match self {
            Self::User => "This user",
            Self::AllUsers => "All users",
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
            let folders = directories::BaseDirs::new();
            Self {
                local_app_data: folders.map(|folders| folders.data_local_dir().into()),
                program_data: std::env::var_os("ProgramData").map(PathBuf::from),
            }
        } else if is_wsl() {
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
        if let Some(folder) = std::env::var_os("FRAGMENT_STUDIO_HOME") {
            return Some(folder.into());
        }
        let folders = directories::ProjectDirs::from("", "", "Fragment Studio")?;
        Some(folders.data_local_dir().into())
    }

    /// The user's documents, or else their home folder.
    pub fn documents() -> Option<PathBuf> {
        let folders = directories::UserDirs::new()?;
        Some(folders.document_dir().unwrap_or(folders.home_dir()).into())
    }

    /// The folder that Terminal looks for app folders in.
    ///
    /// See `SettingsLoader::FindFragmentsAndMergeIntoUserSettings` in
    /// CascadiaSettingsSerialization.cpp.
    pub fn root(&self, scope: Scope) -> Option<PathBuf> {
        let base = match scope {
            Scope::User => self.local_app_data.as_ref()?,
            Scope::AllUsers => self.program_data.as_ref()?,
        };
        Some(base.join(PathBuf::from_iter(TERMINAL)).join("Fragments"))
    }

    /// The copies of Terminal that have a `settings.json` for this user.
    pub fn installations(&self) -> Vec<Installation> {
        let Some(local_app_data) = &self.local_app_data else {
            return Vec::new();
        };
        let mut installations = Vec::new();
        for (name, folder) in [
            ("Terminal", package_state("Microsoft.WindowsTerminal")),
            (
                "Terminal Preview",
                package_state("Microsoft.WindowsTerminalPreview"),
            ),
            (
                "Terminal Canary",
                package_state("Microsoft.WindowsTerminalCanary"),
            ),
            ("Terminal, unpackaged", PathBuf::from_iter(TERMINAL)),
        ] {
            let settings = local_app_data.join(folder).join("settings.json");
            if settings.is_file() {
                installations.push(Installation { name, settings });
            }
        }
        installations
    }
}

/// Where one of Microsoft's packages keeps its files, from the local application data.
fn package_state(package: &str) -> PathBuf {
    let family = format!("{package}_{MICROSOFT_PUBLISHER}");
    PathBuf::from_iter(["Packages", &family, "LocalState"])
}

/// An absolute path as Windows' programs write it. Only under WSL is that another spelling.
pub fn for_windows(path: &Path) -> String {
    if is_wsl()
        // `wslpath` may refuse a path that is not there yet.
        && let Some(existing) = path.ancestors().find(|ancestor| ancestor.exists())
        && let Ok(rest) = path.strip_prefix(existing)
        && let Some(mut translated) = output_of("wslpath", &["-w", &existing.to_string_lossy()])
    {
        for part in rest {
            translated = format!("{}\\{}", translated.trim_end_matches('\\'), part.display());
        }
        return translated;
    }
    path.to_string_lossy().into()
}

fn is_wsl() -> bool {
    std::env::var_os("WSL_DISTRO_NAME").is_some()
        || Path::new("/proc/sys/fs/binfmt_misc/WSLInterop").exists()
}

/// A Windows variable's value as a path under WSL.
fn from_windows(variable: &str) -> Option<PathBuf> {
    // `/U` answers in UTF-16, so that a user's name survives any code page.
    let listing = output_of("cmd.exe", &["/D", "/U", "/C", "set", variable])?;
    // `set` lists every variable whose name starts that way.
    let mut variables = listing.lines().filter_map(|line| line.split_once('='));
    let (_, value) = variables.find(|(name, _)| name.eq_ignore_ascii_case(variable))?;
    output_of("wslpath", &["-u", value]).map(PathBuf::from)
}

fn output_of(program: &str, arguments: &[&str]) -> Option<String> {
    let output = Command::new(program).args(arguments).output().ok()?;
    if !output.status.success() {
        return None;
    }
    Some(decode(&output.stdout).text.trim().to_owned())
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn canary_is_found_once_it_has_settings() {
        let folder = tempfile::tempdir().unwrap();
        let places = Places {
            local_app_data: Some(folder.path().into()),
            program_data: None,
        };
        let package = "Packages/Microsoft.WindowsTerminalCanary_8wekyb3d8bbwe";
        let state = folder.path().join(package).join("LocalState");
        fs::create_dir_all(&state).unwrap();
        assert_eq!(places.installations(), []);

        let settings = state.join("settings.json");
        fs::write(&settings, "{}").unwrap();
        let name = "Terminal Canary";
        assert_eq!(places.installations(), [Installation { name, settings }]);
    }
}
