use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::disk::DiskError;
use super::store::{self, Loaded};

const FILE_NAME: &str = "preferences.json";
const MOST_RECENT: usize = 10;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Theme {
    #[default]
    System,
    Dark,
    Light,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Recent {
    pub path: PathBuf,
    /// The app's name, which a loose file does not carry itself.
    pub app: String,
}

/// Sizes are in points.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Panels {
    pub outline_width: Option<f32>,
    pub preview_width: Option<f32>,
    pub problems_height: Option<f32>,
    pub show_outline: bool,
    pub show_preview: bool,
    pub show_problems: bool,
}

impl Default for Panels {
    fn default() -> Self {
        Self {
            outline_width: None,
            preview_width: None,
            problems_height: None,
            show_outline: true,
            show_preview: true,
            show_problems: true,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Preferences {
    pub window_size: [f32; 2],
    pub maximized: bool,
    pub zoom: f32,
    pub theme: Theme,
    pub panels: Panels,
    /// The latest first.
    pub recent: Vec<Recent>,
    /// The root that was last chosen by hand.
    pub install_root: Option<PathBuf>,
    /// Where they are saved. `None` keeps them in memory.
    #[serde(skip)]
    file: Option<PathBuf>,
}

impl Default for Preferences {
    fn default() -> Self {
        let (theme, panels) = Default::default();
        Self {
            window_size: [1440.0, 900.0],
            maximized: false,
            zoom: 1.0,
            theme,
            panels,
            recent: Vec::new(),
            install_root: None,
            file: None,
        }
    }
}

impl Preferences {
    /// Never fails: whatever cannot be read gives the defaults.
    pub fn load(folder: &Path) -> Self {
        let file = Some(folder.join(FILE_NAME));
        match store::load::<Self>(&folder.join(FILE_NAME)) {
            Loaded::Read(read) => Self {
                file,
                zoom: read.zoom.clamp(0.5, 3.0),
                window_size: read.window_size.map(|side| side.clamp(400.0, 8000.0)),
                ..read
            },
            Loaded::Absent => Self {
                file,
                ..Self::default()
            },
            Loaded::Newer => Self::default(),
        }
    }

    pub fn save(&self) -> Result<(), DiskError> {
        self.file
            .as_ref()
            .map_or(Ok(()), |file| store::save(file, self))
    }

    pub fn remember(&mut self, path: &Path, app: &str) {
        self.recent.retain(|recent| recent.path != path);
        self.recent.insert(
            0,
            Recent {
                path: path.into(),
                app: app.into(),
            },
        );
        self.recent.truncate(MOST_RECENT);
    }

    pub fn app_of(&self, path: &Path) -> Option<&str> {
        self.recent
            .iter()
            .find(|recent| recent.path == path)
            .map(|recent| recent.app.as_str())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn load(text: &str) -> (tempfile::TempDir, Preferences) {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join(FILE_NAME), text).unwrap();
        let preferences = Preferences::load(folder.path());
        (folder, preferences)
    }

    #[test]
    fn format_1_opens_whole_and_is_written_back_the_same() {
        let stored = include_str!("../../tests/stored/1/preferences.json");
        let (folder, preferences) = load(stored);
        assert_eq!(
            (
                preferences.theme,
                preferences.app_of("/src/acme/terminal.json".as_ref())
            ),
            (Theme::Light, Some("한빛 도구"))
        );
        preferences.save().unwrap();
        let written = std::fs::read(folder.path().join(FILE_NAME)).unwrap();
        assert_eq!(
            serde_json::from_slice::<serde_json::Value>(&written).unwrap(),
            serde_json::from_str::<serde_json::Value>(stored).unwrap()
        );
    }

    #[test]
    fn a_damaged_file_is_set_aside_and_a_newer_one_left_alone() {
        let (folder, preferences) = load("{\"format\": 1, \"zoom\": ");
        assert_eq!(preferences.zoom, 1.0);
        assert!(folder.path().join("preferences.damaged").exists());

        let (folder, preferences) = load("{\"format\": 2}");
        preferences.save().unwrap();
        assert_eq!(
            std::fs::read(folder.path().join(FILE_NAME)).unwrap(),
            b"{\"format\": 2}"
        );
    }
}
