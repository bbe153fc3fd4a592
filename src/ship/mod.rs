//! Ways to ship a fragment, each as a list of files to write.

mod inno;
pub mod msix;
mod nsis;
pub mod shipment;
mod template;
pub mod vscode;
mod wix;

use std::collections::{BTreeSet, HashMap, HashSet};

use crate::color::Scheme;
use crate::color::formats::Format;
use crate::terminal::{Bundle, LocalPath, OutFile, file_name_from};
use crate::words::numbered;

/// Where an installer's include finds the fragment. It is not the app's name, so that no tool has to read that.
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
        if self == Self::PerUser {
            per_user
        } else {
            per_machine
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
        std::iter::once(include)
            .chain(bundle.files.iter().map(|file| file.within(SOURCE_FOLDER)))
            .collect()
    }
}

/// One file for each scheme, named after it.
pub fn scheme_files<'a>(
    format: Format,
    schemes: impl IntoIterator<Item = &'a Scheme>,
) -> Vec<OutFile> {
    let mut names = FileNames::default();
    let file = |scheme: &Scheme| {
        OutFile::new(
            &(names.free(&scheme.name, " ") + format.ending()),
            format.write(scheme),
        )
    };
    schemes.into_iter().map(file).collect()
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

/// A path in the app's folder as Windows writes it: its subfolder with a backslash before each part, and its name.
fn windows_parts(path: &LocalPath) -> (String, &str) {
    let (folder, name) = path
        .as_str()
        .rsplit_once('/')
        .unwrap_or(("", path.as_str()));
    (
        folder
            .split('/')
            .filter(|part| !part.is_empty())
            .map(|part| format!("\\{part}"))
            .collect(),
        name,
    )
}

/// The subfolders that a bundle has, each after all those inside it.
fn subfolders(bundle: &Bundle) -> Vec<String> {
    let folders = bundle.files.iter().map(|file| windows_parts(&file.path).0);
    let with_parents = folders.flat_map(|folder| {
        folder
            .match_indices('\\')
            .skip(1)
            .map(|(at, _)| folder[..at].to_owned())
            .chain([folder.clone()])
            .collect::<Vec<_>>()
    });
    with_parents
        .filter(|folder| !folder.is_empty())
        .collect::<BTreeSet<_>>()
        .into_iter()
        .rev()
        .collect()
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
