//! What a project remembers about its fragment: the choices that flags would make.
//!
//! `storage/project.rs` reads them from `fragment.toml`, and writes them there.

use std::collections::{BTreeMap, BTreeSet};

pub use crate::terminal::load::FragmentKind;
use crate::terminal::{AppName, Version};

/// The settings of a `fragment.toml`. What it does not say is `None`, or empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Project {
    pub app: Option<AppName>,
    pub terminal: Option<Version>,
    pub kind: Option<FragmentKind>,
    /// The codes of the warnings and hints that are left out.
    pub allow: BTreeSet<&'static str>,
    /// By the format's name on the command line.
    pub exports: BTreeMap<&'static str, ExportSettings>,
}

/// One `[export.FORMAT]` table. Its paths start at the project's folder, and have forward slashes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ExportSettings {
    pub out: Option<String>,
    pub scope: Option<InstallScope>,
    pub wix_version: Option<WixVersion>,
    pub id: Option<String>,
    pub public_folder: Option<String>,
    pub manifest: Option<String>,
    pub publisher: Option<String>,
}

/// One of a few words, spelled alike on the command line and in `fragment.toml`.
pub trait Keyword: Copy + 'static {
    const ALL: &[Self];

    fn keyword(self) -> &'static str;

    fn from_keyword(word: &str) -> Option<Self> {
        let mut all = Self::ALL.iter().copied();
        all.find(|choice| choice.keyword() == word)
    }
}

impl Keyword for FragmentKind {
    const ALL: &[Self] = &[Self::Fragment, Self::Wsl];

    fn keyword(self) -> &'static str {
        match self {
            Self::Fragment => "fragment",
            Self::Wsl => "wsl",
        }
    }
}

/// For whom an installer installs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InstallScope {
    /// It follows the installer's own mode.
    Auto,
    User,
    Machine,
}

impl Keyword for InstallScope {
    const ALL: &[Self] = &[Self::Auto, Self::User, Self::Machine];

    fn keyword(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::User => "user",
            Self::Machine => "machine",
        }
    }
}

/// The schema of a WiX source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum WixVersion {
    #[default]
    V3,
    /// It serves WiX 4 and later.
    V4,
}

impl Keyword for WixVersion {
    const ALL: &[Self] = &[Self::V3, Self::V4];

    fn keyword(self) -> &'static str {
        match self {
            Self::V3 => "3",
            Self::V4 => "4",
        }
    }
}

impl Project {
    pub fn export(&self, format: &str) -> ExportSettings {
        self.exports.get(format).cloned().unwrap_or_default()
    }

    pub fn set_export(&mut self, format: &'static str, settings: ExportSettings) {
        if settings == ExportSettings::default() {
            self.exports.remove(format);
        } else {
            self.exports.insert(format, settings);
        }
    }

    /// `theirs`, with each setting that was changed from `base` to `self` changed too.
    pub fn rebased(&self, base: &Self, theirs: &Self) -> Self {
        let added = &self.allow - &base.allow;
        let removed = &base.allow - &self.allow;
        let mut merged = Self {
            app: rebased(&self.app, &base.app, &theirs.app),
            terminal: rebased(&self.terminal, &base.terminal, &theirs.terminal),
            kind: rebased(&self.kind, &base.kind, &theirs.kind),
            allow: &(&theirs.allow | &added) - &removed,
            exports: BTreeMap::new(),
        };
        for &format in self.exports.keys().chain(theirs.exports.keys()) {
            let mine = self.export(format);
            let settings = mine.rebased(&base.export(format), &theirs.export(format));
            merged.set_export(format, settings);
        }
        merged
    }
}

impl ExportSettings {
    /// These settings, and those of `fallback` where these say nothing.
    pub fn or(&self, fallback: &Self) -> Self {
        self.rebased(&Self::default(), fallback)
    }

    fn rebased(&self, base: &Self, theirs: &Self) -> Self {
        Self {
            out: rebased(&self.out, &base.out, &theirs.out),
            scope: rebased(&self.scope, &base.scope, &theirs.scope),
            wix_version: rebased(&self.wix_version, &base.wix_version, &theirs.wix_version),
            id: rebased(&self.id, &base.id, &theirs.id),
            public_folder: rebased(
                &self.public_folder,
                &base.public_folder,
                &theirs.public_folder,
            ),
            manifest: rebased(&self.manifest, &base.manifest, &theirs.manifest),
            publisher: rebased(&self.publisher, &base.publisher, &theirs.publisher),
        }
    }
}

fn rebased<T: Clone + PartialEq>(mine: &T, base: &T, theirs: &T) -> T {
    if mine == base { theirs } else { mine }.clone()
}

/// Whether `text` can name a publisher or an extension of VS Code.
pub fn is_marketplace_id(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphanumeric())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '-')
}
