//! Where a folder lies: in a root, in a package, or where Terminal never looks.

use std::path::Path;

use super::package::{package_around, undeclared};
use super::{ROOT_NAME, has_root_name, spelling};
use crate::storage::disk::{self, Error};
use crate::terminal::load::{Misplacement, Site};

/// What a folder's place means for the files in it.
pub struct Place {
    /// The folder's name, or its package's family name.
    pub name: String,
    pub is_read_by_terminal: bool,
    /// It is a root, an app folder in one, or a folder in that.
    pub is_in_root: bool,
    pub misplacement: Option<Misplacement>,
}

impl Place {
    pub fn of(folder: &Path) -> Result<Self, Error> {
        let folder = spelling::as_on_disk(folder);
        if let Some((top, package)) = package_around(&folder)? {
            return Ok(Self {
                misplacement: undeclared(&top, &package, &folder),
                name: package.family_name,
                is_read_by_terminal: true,
                is_in_root: false,
            });
        }
        // Telling a root from a package lists the folders above it, so each is asked only once.
        let mut ancestors = folder.ancestors().enumerate();
        let nearest_root = ancestors.find(|(_, ancestor)| is_root(ancestor));
        let is_read_by_terminal = match nearest_root {
            Some((0, _)) => folder.parent().is_some_and(is_root),
            Some((depth, _)) => depth == 1,
            None => false,
        };
        let misplacement = nearest_root.and_then(|(depth, root)| misplacement_in(root, depth));
        Ok(Self {
            name: disk::name_of(&folder),
            is_read_by_terminal,
            is_in_root: is_read_by_terminal || misplacement.is_some(),
            misplacement,
        })
    }

    pub fn site(&self) -> Site {
        match (self.is_read_by_terminal, self.is_in_root) {
            (true, true) => Site::Root,
            (true, false) => Site::Package,
            (false, _) => Site::Repository,
        }
    }

    /// Why Terminal would not read a file at this path from the folder.
    pub fn misplacement_of(&self, inside: &Path) -> Option<Misplacement> {
        if self.misplacement.is_some() {
            self.misplacement.clone()
        } else if inside.components().count() > 1 {
            Some(Misplacement::InSubfolder)
        } else if disk::is_json(inside) {
            None
        } else {
            Some(Misplacement::Extension)
        }
    }
}

/// Whether the files of a folder that is `depth` below `root` lie one level too high or too low.
fn misplacement_in(root: &Path, depth: usize) -> Option<Misplacement> {
    // A name may end in "Fragments" by chance. Only in that very one is a file surely for Terminal.
    if !disk::name_of(root).eq_ignore_ascii_case(ROOT_NAME) {
        return None;
    }
    match depth {
        0 => Some(Misplacement::InRoot),
        2 => Some(Misplacement::InSubfolder),
        _ => None,
    }
}

pub(super) fn is_root(folder: &Path) -> bool {
    has_root_name(folder) && matches!(package_around(&disk::absolute(folder)), Ok(None))
}
