//! What the window knows of the PC that it runs on.

use std::path::PathBuf;

use crate::storage::scan::Installed;
use crate::storage::{Installation, Places, Scope};
use crate::terminal::{FragmentFile, Guid, Version};

#[derive(Default)]
pub struct ThisPc {
    pub places: Places,
    /// Where a new document is saved unless the user says otherwise.
    pub documents: PathBuf,
    pub installations: Vec<Installation>,
    /// The app folders in Terminal's roots, and in the one that the user chose.
    ///
    /// One that cannot be read is among them, and opening it says why.
    pub app_folders: Vec<PathBuf>,
    pub profiles: Vec<InstalledProfile>,
}

/// A profile that an installed fragment defines.
pub struct InstalledProfile {
    pub app: String,
    pub name: String,
    pub guid: Guid,
}

impl ThisPc {
    /// It reads every installed fragment, so it is for a job.
    pub fn survey(places: Places, chosen_root: Option<PathBuf>) -> Self {
        let mut roots: Vec<_> = Scope::BOTH
            .into_iter()
            .filter_map(|scope| places.root(scope))
            .collect();
        if let Some(root) = chosen_root
            && !roots.contains(&root)
        {
            roots.push(root);
        }
        let mut this_pc = Self {
            documents: Places::documents().unwrap_or_default(),
            installations: places.installations(),
            places,
            ..Self::default()
        };
        for root in roots {
            let installed = Installed::in_root(&root, Version::default());
            this_pc.app_folders.extend(installed.app_folders);
            for file in &installed.files {
                this_pc.add_profiles_of(file);
            }
        }
        this_pc
    }

    fn add_profiles_of(&mut self, file: &FragmentFile) {
        let Some(fragment) = file.as_loaded() else {
            return;
        };
        for stub in &fragment.stubs {
            if !stub.is_update()
                && !stub.is_dropped
                && let Some(name) = stub.name()
                && let Some(guid) = stub.guid
            {
                self.profiles.push(InstalledProfile {
                    app: fragment.source.to_string(),
                    name: name.into(),
                    guid,
                });
            }
        }
    }
}
