//! What the window remembers from one start to the next.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::disk::Error;
use super::store::{self, Loaded};

const FILE_NAME: &str = "preferences.json";
const MOST_RECENT: usize = 10;
const USUAL_WINDOW: [f32; 2] = [1440.0, 900.0];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Theme {
    #[default]
    System,
    Dark,
    Light,
}

/// A document that was open lately.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Recent {
    pub path: PathBuf,
    /// The app's name, which a loose file does not carry itself.
    pub app: String,
}

/// Which panels are shown, and the sizes in points of those that the user has dragged.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Panels {
    pub outline_width: Option<f32>,
    pub preview_width: Option<f32>,
    pub problems_height: Option<f32>,
    pub show_outline: bool,
    pub show_preview: bool,
    pub show_problems: bool,
    /// Of the live terminal above the JSON.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub terminal_height: Option<f32>,
    /// These two are for while the JSON fills the window.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub terminal_beside_json_width: Option<f32>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub hide_terminal_beside_json: bool,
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
            terminal_height: None,
            terminal_beside_json_width: None,
            hide_terminal_beside_json: false,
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
    /// By an app's name, the folder that its `${app.dir}` is tried with on this PC.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub app_dirs: BTreeMap<String, String>,
    /// Where they are saved. `None` keeps them in memory.
    #[serde(skip)]
    file: Option<PathBuf>,
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            window_size: USUAL_WINDOW,
            maximized: false,
            zoom: 1.0,
            theme: Theme::default(),
            panels: Panels::default(),
            recent: Vec::new(),
            install_root: None,
            app_dirs: BTreeMap::new(),
            file: None,
        }
    }
}

impl Preferences {
    pub const MIN_ZOOM: f32 = 0.5;
    pub const MAX_ZOOM: f32 = 3.0;

    /// The preferences in `folder`, or else the defaults and what was wrong.
    ///
    /// A file that is there and was not read is never saved over: it may be sound, and merely
    /// locked or from a later release.
    pub fn load(folder: &Path) -> (Self, Option<Error>) {
        let path = folder.join(FILE_NAME);
        let (mut preferences, failure) = match store::load::<Self>(&path) {
            Ok(Loaded::Read(read)) => return (read.made_usable(path), None),
            Ok(Loaded::Absent | Loaded::Newer) => (Self::default(), None),
            Err(error) => (Self::default(), Some(error)),
        };
        if path.try_exists().is_ok_and(|exists| !exists) {
            preferences.file = Some(path);
        }
        (preferences, failure)
    }

    fn made_usable(mut self, path: PathBuf) -> Self {
        const SMALLEST_SIDE: f32 = 400.0;
        const LARGEST_SIDE: f32 = 8000.0;
        self.file = Some(path);
        self.zoom = self.zoom.clamp(Self::MIN_ZOOM, Self::MAX_ZOOM);
        for side in &mut self.window_size {
            *side = side.clamp(SMALLEST_SIDE, LARGEST_SIDE);
        }
        self
    }

    pub fn save(&self) -> Result<(), Error> {
        match &self.file {
            Some(file) => store::save(file, self),
            None => Ok(()),
        }
    }

    /// Puts a document at the head of the recent ones.
    pub fn remember(&mut self, path: &Path, app: &str) {
        self.forget(path);
        let recent = Recent {
            path: path.into(),
            app: app.into(),
        };
        self.recent.insert(0, recent);
        self.recent.truncate(MOST_RECENT);
    }

    pub fn forget(&mut self, path: &Path) {
        self.recent.retain(|recent| recent.path != path);
    }

    /// The app's name that the document at `path` had when it was last open.
    pub fn app_of(&self, path: &Path) -> Option<&str> {
        let recent = self.recent.iter().find(|recent| recent.path == path)?;
        Some(&recent.app)
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use serde_json::Value;

    use super::*;

    fn folder_with(text: &str) -> tempfile::TempDir {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join(FILE_NAME), text).unwrap();
        folder
    }

    #[test]
    fn format_1_opens_whole_and_is_written_back_the_same() {
        let stored = include_str!("../../tests/stored/1/preferences.json");
        let folder = folder_with(stored);
        let (preferences, failure) = Preferences::load(folder.path());
        assert!(failure.is_none());
        assert_eq!(preferences.theme, Theme::Light);
        let recent = Path::new("/src/acme/terminal.json");
        assert_eq!(preferences.app_of(recent), Some("한빛 도구"));

        preferences.save().unwrap();
        let written = fs::read(folder.path().join(FILE_NAME)).unwrap();
        assert_eq!(
            serde_json::from_slice::<Value>(&written).unwrap(),
            serde_json::from_str::<Value>(stored).unwrap()
        );
    }

    #[test]
    fn a_damaged_file_is_set_aside_and_that_is_said() {
        let folder = folder_with("{\"format\": 1, \"zoom\": ");
        let (preferences, failure) = Preferences::load(folder.path());
        assert_eq!(preferences.zoom, 1.0);
        assert!(failure.unwrap().to_string().contains("preferences.damaged"));
        assert!(folder.path().join("preferences.damaged").exists());

        preferences.save().unwrap();
        assert!(folder.path().join(FILE_NAME).exists());
    }

    #[test]
    fn a_newer_file_is_left_alone() {
        let newer = "{\"format\": 2}";
        let folder = folder_with(newer);
        let (preferences, _) = Preferences::load(folder.path());
        preferences.save().unwrap();
        let path = folder.path().join(FILE_NAME);
        assert_eq!(fs::read_to_string(path).unwrap(), newer);
    }

    #[test]
    fn an_unreadable_file_is_reported_and_not_saved_over_once_it_can_be_read() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(FILE_NAME);
        // Nobody can read a folder as a file, not even root.
        fs::create_dir(&path).unwrap();
        let (preferences, failure) = Preferences::load(folder.path());
        assert!(failure.unwrap().to_string().starts_with("cannot read"));

        fs::remove_dir(&path).unwrap();
        fs::write(&path, "theirs").unwrap();
        preferences.save().unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "theirs");
    }
}
