//! Ways to ship a fragment: into a root on this PC, or as the files for an installer, a package
//! or another program.

mod bundle;
mod inno;
pub mod install;
pub mod msix;
mod nsis;
pub mod shipment;
mod template;
pub mod vscode;
mod wix;

use std::collections::{BTreeSet, HashMap, HashSet};

pub use bundle::Bundle;

use crate::color::Scheme;
use crate::color::formats::Format;
use crate::storage::OutFile;
use crate::terminal::{LocalPath, file_name_from};
use crate::words::numbered;

/// Where an installer's include finds the fragment. It is not the app's name, so that no tool has
/// to read that.
const SOURCE_FOLDER: &str = "fragment";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Installer {
    Wix,
    Nsis,
    Inno,
}

/// For whom an installer installs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Reach {
    #[default]
    PerUser,
    PerMachine,
}

impl Reach {
    fn pick(self, per_user: &'static str, per_machine: &'static str) -> &'static str {
        match self {
            Self::PerUser => per_user,
            Self::PerMachine => per_machine,
        }
    }

    fn who(self) -> &'static str {
        self.pick(
            "the user who runs the installer",
            "all users, which needs administrator rights",
        )
    }
}

impl Installer {
    /// The include first, then the fragment and its media.
    pub fn files(self, bundle: &Bundle, reach: Reach) -> Vec<OutFile> {
        let include = match self {
            Self::Wix => OutFile::new("fragment.wxs", wix::include(bundle, reach)),
            // Without a BOM, these two read a script in the ANSI code page.
            Self::Nsis => OutFile::new(
                "fragment.nsh",
                format!("\u{FEFF}{}", nsis::include(bundle, reach)),
            ),
            Self::Inno => OutFile::new(
                "fragment.iss",
                format!("\u{FEFF}{}", inno::include(bundle, reach)),
            ),
        };
        let mut files = vec![include];
        files.extend(bundle.files.iter().map(|file| file.within(SOURCE_FOLDER)));
        files
    }
}

/// One file for each scheme, named after it.
pub fn scheme_files<'a>(
    format: Format,
    schemes: impl IntoIterator<Item = &'a Scheme>,
) -> Vec<OutFile> {
    let mut names = FileNames::default();
    let mut files = Vec::new();
    for scheme in schemes {
        let name = names.free(&scheme.name, " ") + format.ending();
        files.push(OutFile::new(&name, format.write(scheme)));
    }
    files
}

/// Hands out file names that differ even on Windows.
#[derive(Default)]
struct FileNames {
    taken: HashSet<String>,
    /// How many numbers were tried after each name.
    tried: HashMap<String, usize>,
}

impl FileNames {
    fn free(&mut self, wanted: &str, separator: &str) -> String {
        let wanted = file_name_from(wanted);
        let number = self.tried.entry(wanted.to_lowercase()).or_default();
        loop {
            *number += 1;
            let name = numbered(&wanted, separator, *number);
            if self.taken.insert(name.to_lowercase()) {
                return name;
            }
        }
    }
}

/// A path in the app's folder as Windows writes it, in two parts: `\art\icons` and `a.png`.
fn windows_parts(path: &LocalPath) -> (String, &str) {
    match path.as_str().rsplit_once('/') {
        Some((folder, name)) => (format!("\\{}", folder.replace('/', "\\")), name),
        None => (String::new(), path.as_str()),
    }
}

/// The subfolders that a bundle has, each after all those inside it.
fn subfolders(bundle: &Bundle) -> Vec<String> {
    let mut folders = BTreeSet::new();
    for file in &bundle.files {
        let (mut folder, _) = windows_parts(&file.path);
        while let Some(last_backslash) = folder.rfind('\\') {
            folders.insert(folder.clone());
            folder.truncate(last_backslash);
        }
    }
    folders.into_iter().rev().collect()
}

#[cfg(test)]
fn awkward_bundle() -> Bundle {
    let files = vec![
        OutFile::new("art/$x/{#y}.png", ""),
        OutFile::new("a.json", "{}"),
    ];
    Bundle {
        app: "R&D's $TEMP {app} ${X} $(var.X)".parse().unwrap(),
        files,
        notes: Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn schemes_get_safe_and_distinct_file_names() {
        let schemes = ["../a/b", "Night", "NIGHT", "con"].map(|name| Scheme {
            name: name.into(),
            colors: Default::default(),
        });
        let names: Vec<_> = scheme_files(Format::from_keyword("kitty").unwrap(), &schemes)
            .iter()
            .map(|file| file.path.to_string())
            .collect();
        assert_eq!(
            names,
            ["_a_b.conf", "Night.conf", "NIGHT 2.conf", "_con.conf"]
        );
    }
}
