//! What panes, dialogs and finished jobs ask of the app.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::command::Command;
use crate::color::{Rgb, Scheme, Slot};
use crate::json::Span;
use crate::terminal::{Focus, FragmentFile, LocalPath, MediaKind, Setting};
use crate::workspace::{self, Item, Plan, Save, Workspace};

/// What the middle of the window shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Selection {
    File(usize),
    Item(Item),
    Merge,
    Guids,
    Media,
    Export,
}

impl Selection {
    pub fn item(self) -> Option<Item> {
        if let Self::Item(item) = self {
            Some(item)
        } else {
            None
        }
    }
}

/// The pane in which a place in the text was chosen. It does not scroll; the others do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Chosen {
    InForm,
    InJson,
    Elsewhere,
}

/// Changes the document, and perhaps the selection.
pub type Change = Box<dyn FnOnce(&mut Workspace) -> Option<Selection> + Send>;
pub type Planner = Arc<dyn Fn(&Path) -> Result<Plan, workspace::Error> + Send + Sync>;

pub enum Request {
    Run(Command),
    Change(Change),
    Select(Selection),
    /// Moves the outline, the form and the JSON to this place.
    Point {
        file: usize,
        span: Span,
        chosen: Chosen,
    },
    SelectColor(Slot),
    FindSetting(&'static Setting),
    /// A line for the status bar.
    Say(String),
    Ask(Question),
    /// Lets the user choose paths.
    Pick(Purpose),
    Picked(Purpose, Vec<PathBuf>),
    /// Shows the files that `planner` would write into a folder of the user's choice, and writes them.
    Write {
        title: String,
        planner: Planner,
    },
    GenerateScheme(Rgb),
    AddSchemes(Vec<Scheme>),
    /// Leaves the document, after asking about unsaved changes.
    Leave(Next),
    SaveAndLeave(Next),
    DiscardAndLeave(Next),
    Saved(Arc<Save>, Option<Next>),
    /// The fragment is now in this app folder. The root is remembered if it was chosen by hand.
    Installed {
        folder: PathBuf,
        chosen_root: Option<PathBuf>,
    },
    Uninstalled,
    Reload(Vec<FragmentFile>),
    DiscardRecovered(usize),
}

/// What comes after the current document.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Next {
    Quit,
    StartPage,
    NewWithProfile,
    NewWithScheme,
    Example(usize),
    Open(PathBuf),
    /// A new document for these scheme files.
    Import(Vec<PathBuf>),
    Recovered(usize),
}

/// A message with buttons. The first answer is the default, and Escape dismisses it.
pub struct Question {
    pub title: String,
    pub text: String,
    pub answers: Vec<(String, Request)>,
    /// The label of the button that does nothing.
    pub dismiss: &'static str,
    /// It can come up while the user is typing, so a stray Enter must not answer it.
    pub is_risky: bool,
}

impl Question {
    pub fn new(title: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            text: text.into(),
            answers: Vec::new(),
            dismiss: "Cancel",
            is_risky: false,
        }
    }

    pub fn answer(mut self, label: impl Into<String>, request: Request) -> Self {
        self.answers.push((label.into(), request));
        self
    }
}

impl Request {
    pub fn change(change: impl FnOnce(&mut Workspace) + Send + 'static) -> Self {
        Self::Change(Box::new(|workspace| {
            change(workspace);
            None
        }))
    }

    pub fn failure(title: &str, cause: impl ToString) -> Self {
        Self::Ask(Question {
            dismiss: "OK",
            ..Question::new(title, crate::words::sentence(cause))
        })
    }
}

/// The setting that a chosen media file is for.
#[derive(Clone, Debug, PartialEq)]
pub enum MediaTarget {
    Setting(Item, &'static Setting, Focus),
    ActionIcon(Item),
    /// The fragment already names this file, and it is missing.
    Missing(LocalPath),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Purpose {
    OpenFile,
    OpenFolder,
    Media(MediaKind, MediaTarget),
    Program(Item),
    UserSettings,
    PreviousRelease,
    Capture,
    /// The text field with this id takes the path.
    FolderField(egui::Id),
    FileField(egui::Id),
}

impl Purpose {
    pub fn title(&self) -> &'static str {
        match self {
            Self::OpenFile => "Open a fragment",
            Self::OpenFolder => "Open an app folder",
            Self::Media(MediaKind::Icon, _) => "Choose an icon",
            Self::Media(MediaKind::Image, _) => "Choose an image",
            Self::Media(MediaKind::Sound, _) => "Choose a sound",
            Self::Media(MediaKind::Shader, _) => "Choose a shader",
            Self::Program(_) => "Choose the program",
            Self::UserSettings => "Choose a settings.json",
            Self::PreviousRelease => "Choose the earlier release's folder",
            Self::Capture => "Choose captured terminal output",
            Self::FolderField(_) => "Choose a folder",
            Self::FileField(_) => "Choose a file",
        }
    }
}
