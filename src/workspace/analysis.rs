//! Everything that is derived from the document, worked out at most once for each revision.

use std::cell::OnceCell;
use std::ops::Range;

use super::open::Workspace;
use super::places::Scope;
use crate::lint::{self, Context, Findings, Problem};
use crate::terminal::impact::{Impact, after_start, impact};
use crate::terminal::{FragmentFile, ItemRef, LocalPath, Merged, User, merge};

/// A point in the life of a fragment on a user's PC.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Moment {
    #[default]
    Installed,
    Upgraded,
    Uninstalled,
}

#[derive(Default)]
pub(super) struct Analysis {
    design: OnceCell<Merged>,
    findings: OnceCell<Findings>,
    is_dirty: OnceCell<bool>,
    previews: [OnceCell<Preview>; 3],
    impacts: [OnceCell<Impact>; 3],
    upgrade_problems: OnceCell<Vec<Problem>>,
}

/// What the user's Terminal holds at one moment.
pub struct Preview {
    pub merged: Merged,
    pub files: Vec<FragmentFile>,
    /// Which of `files` are the document's.
    pub own: Range<usize>,
    /// The user as Terminal finds them at that moment.
    user: User,
}

impl Preview {
    /// Where an item of the document is among the preview's files.
    pub fn place_of(&self, item: ItemRef) -> ItemRef {
        ItemRef {
            file: item.file + self.own.start,
            ..item
        }
    }
}

impl Workspace {
    /// The document merged with nothing but what Terminal brings along: the author's design.
    pub fn design(&self) -> &Merged {
        self.analysis
            .design
            .get_or_init(|| merge(self.files(), &User::default(), self.version))
    }

    pub fn findings(&self) -> &Findings {
        self.analysis.findings.get_or_init(|| {
            if !self.audience.is_real {
                return self.check(
                    self.files(),
                    0..self.files().len(),
                    self.design(),
                    None,
                    None,
                );
            }
            let Preview {
                merged,
                files,
                own,
                user,
            } = self.preview(Moment::Installed);
            let mut findings = self.check(files, own.clone(), merged, Some(user), None);
            findings
                .problems
                .iter_mut()
                .for_each(|problem| problem.file -= own.start);
            findings
        })
    }

    /// What an upgrade from the previous release breaks.
    pub fn upgrade_problems(&self) -> &[Problem] {
        self.analysis.upgrade_problems.get_or_init(|| {
            let mut problems = self
                .check(
                    self.files(),
                    0..self.files().len(),
                    self.design(),
                    None,
                    Some(&self.previous_files()),
                )
                .problems;
            problems.retain(|problem| lint::is_about_upgrade(problem.code));
            problems
        })
    }

    fn check(
        &self,
        files: &[FragmentFile],
        subjects: Range<usize>,
        merged: &Merged,
        user: Option<&User>,
        previous: Option<&[FragmentFile]>,
    ) -> Findings {
        let has_media = |_: &_, path: &LocalPath| self.find_media(path).is_some();
        lint::check(&Context {
            files,
            subjects,
            merged,
            user,
            previous,
            has_media: &has_media,
        })
    }

    pub fn is_file_dirty(&self, file: usize) -> bool {
        let now = self.fragment(file);
        self.saved_fragment(file).is_none_or(|saved| {
            !std::ptr::eq(saved, now)
                && (saved.json.text(), saved.encoding, saved.damaged)
                    != (now.json.text(), now.encoding, now.damaged)
        })
    }

    pub fn is_dirty(&self) -> bool {
        let has_media_changes =
            || !self.state.removed_media.is_empty() || self.media_to_write().next().is_some();
        *self.analysis.is_dirty.get_or_init(|| {
            (0..self.files().len()).any(|file| self.is_file_dirty(file)) || has_media_changes()
        })
    }

    /// The release that users upgrade from: a chosen one, or the saved one. Empty if there is neither.
    pub fn previous_files(&self) -> Vec<FragmentFile> {
        let saved = self
            .files()
            .iter()
            .zip(&self.saved)
            .filter_map(|(file, saved)| {
                Some(FragmentFile {
                    fragment: saved.clone()?,
                    ..file.clone()
                })
            });
        self.previous
            .as_ref()
            .map_or_else(|| saved.collect(), |(_, files)| files.clone())
    }

    pub fn preview(&self, moment: Moment) -> &Preview {
        self.analysis.previews[moment as usize].get_or_init(|| {
            let user = match moment {
                Moment::Installed => self.audience.user.clone(),
                _ => after_start(
                    &self.audience.user,
                    &self
                        .on_their_pc(&self.files_before(moment), self.audience.user.clone())
                        .merged,
                ),
            };
            self.on_their_pc(
                if moment == Moment::Uninstalled {
                    &[]
                } else {
                    self.files()
                },
                user,
            )
        })
    }

    pub fn impact(&self, moment: Moment) -> &Impact {
        self.analysis.impacts[moment as usize].get_or_init(|| {
            let after = self.preview(moment);
            let before = self.on_their_pc(&self.files_before(moment), after.user.clone());
            impact(
                &before.merged,
                &after.merged,
                &after.files,
                after.own.clone(),
            )
        })
    }

    fn files_before(&self, moment: Moment) -> Vec<FragmentFile> {
        match moment {
            Moment::Installed => Vec::new(),
            Moment::Upgraded => self.previous_files(),
            Moment::Uninstalled => self.files().to_vec(),
        }
    }

    /// Merges `own` as if it were installed for this user, in place of any copy that is.
    fn on_their_pc(&self, own: &[FragmentFile], user: User) -> Preview {
        let app = self.app().to_uppercase();
        let others = self
            .audience
            .neighbors
            .iter()
            .filter(|(_, file)| file.fragment.source.to_uppercase() != app);
        let (earlier, later): (Vec<_>, Vec<_>) = others.partition(|(scope, file)| {
            *scope == Scope::User && file.fragment.source.to_uppercase() < app
        });
        let range = earlier.len()..earlier.len() + own.len();
        let files: Vec<_> = earlier
            .iter()
            .map(|(_, file)| file)
            .chain(own)
            .chain(later.iter().map(|(_, file)| file))
            .cloned()
            .collect();
        Preview {
            merged: merge(&files, &user, self.version),
            files,
            own: range,
            user,
        }
    }
}
