//! Everything that is derived from a document: its problems, its merge and its previews.
//!
//! It is pure. It reads no disk and changes nothing, so it can run on any thread.

mod completion;
mod hover;
mod lagging;
mod target;
mod upgrade;
mod user_pc;

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, OnceLock};

pub use completion::{Completion, Completions};
pub use hover::Hover;
pub use target::{Release, Target};
pub use user_pc::{Sample, UserPc, syntax_error};

use self::lagging::Lagging;
use crate::document::{Change, Document, File, FileId, Item, MediaStatus};
use crate::json::Span;
use crate::lint::{self, Context, Findings, Fix, Problem, ProblemCount};
use crate::picture::Content;
use crate::terminal::impact::{Impact, after_start, impact};
use crate::terminal::load::OldestVersion;
use crate::terminal::{FragmentFile, ItemRef, MediaKey, Merged, User, merge};

/// A point in the life of a fragment on a user's PC.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Moment {
    #[default]
    Installed,
    Upgraded,
    Uninstalled,
}

/// What the user's Terminal holds at one moment.
pub struct Preview {
    pub merged: Merged,
    /// All the fragment files on that PC, in the order of loading.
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

/// What follows from one revision of a document and one [`Target`].
///
/// Each part is worked out when it is first asked for, and kept. A new revision gets a new
/// analysis, so nothing in one is out of date, apart from [`Self::shown_findings`] of a large
/// document. The indexes in a [`Problem`] or an [`ItemRef`] mean something only to the analysis
/// that they came from.
pub struct Analysis {
    document: Document,
    files: Vec<FragmentFile>,
    target: Arc<Target>,
    /// What the files that were found hold, by their paths as the fragment spells them.
    media_on_disk: Arc<HashMap<MediaKey, Content>>,
    design: OnceLock<Merged>,
    findings: OnceLock<Findings>,
    /// An earlier revision's problems, which are shown until `findings` are known.
    lagging: Option<Lagging>,
    oldest_version: OnceLock<OldestVersion>,
    upgrade_problems: OnceLock<Vec<Problem>>,
    installed: AtMoment,
    upgraded: AtMoment,
    uninstalled: AtMoment,
}

#[derive(Default)]
struct AtMoment {
    preview: OnceLock<Preview>,
    impact: OnceLock<Impact>,
}

impl Analysis {
    pub fn new(
        document: &Document,
        target: Arc<Target>,
        media_on_disk: Arc<HashMap<MediaKey, Content>>,
    ) -> Self {
        Self {
            document: document.snapshot(),
            files: document.fragment_files(),
            target,
            media_on_disk,
            design: OnceLock::new(),
            findings: OnceLock::new(),
            lagging: None,
            oldest_version: OnceLock::new(),
            upgrade_problems: OnceLock::new(),
            installed: AtMoment::default(),
            upgraded: AtMoment::default(),
            uninstalled: AtMoment::default(),
        }
    }

    pub fn target(&self) -> &Target {
        &self.target
    }

    /// The document merged with nothing but what Terminal brings along: the author's design.
    pub fn design(&self) -> &Merged {
        let version = self.document.version();
        self.design
            .get_or_init(|| merge(&self.files, &User::default(), version))
    }

    /// What [`Self::design`] calls an item.
    ///
    /// The merge counts a file's items as Terminal reads them, which in a code page can differ
    /// from how they are written. One that Terminal does not see at all gets a place past the end.
    pub fn place_of(&self, item: Item<'_>) -> ItemRef {
        let loaded = item.file.fragment().loaded_index(item.list(), item.index());
        ItemRef {
            file: self.document.index_of(item.id.file).unwrap_or_default(),
            index: loaded.unwrap_or(usize::MAX),
        }
    }

    /// The document's problems. A clash with a sample user is none; one with a real user is.
    pub fn findings(&self) -> &Findings {
        self.findings.get_or_init(|| {
            if !self.target.pc.is_real {
                return self.without_allowed(self.check_design(lint::check, None));
            }
            let preview = self.preview(Moment::Installed);
            let mut findings = lint::check(&Context {
                files: &preview.files,
                subjects: preview.own.clone(),
                merged: &preview.merged,
                user: Some(&preview.user),
                previous: None,
                content_of: &|_: &Path, file: &MediaKey| self.content_of(file),
                is_for_list: false,
            });
            findings.count_files_from(preview.own.start);
            self.without_allowed(findings)
        })
    }

    pub fn oldest_version(&self) -> &OldestVersion {
        self.oldest_version
            .get_or_init(|| OldestVersion::of(&self.files))
    }

    pub fn problems_in(&self, file: FileId) -> &[Problem] {
        match self.document.index_of(file) {
            Some(index) => self.shown_findings().in_file(index),
            None => &[],
        }
    }

    pub fn count_in(&self, file: FileId) -> ProblemCount {
        match self.document.index_of(file) {
            Some(index) => self.shown_findings().overview().count_in(index),
            None => ProblemCount::default(),
        }
    }

    /// The problems that start within `span`.
    pub fn problems_within(&self, file: FileId, span: Span) -> &[Problem] {
        match self.document.index_of(file) {
            Some(index) => self.shown_findings().within(index, span),
            None => &[],
        }
    }

    /// What an upgrade from the earlier release breaks.
    pub fn upgrade_problems(&self) -> &[Problem] {
        self.upgrade_problems.get_or_init(|| {
            let previous = self.previous_files();
            if previous.is_empty() {
                return Vec::new();
            }
            let findings = self.check_design(lint::check_upgrade, Some(&previous));
            self.without_allowed(findings).into_problems()
        })
    }

    pub fn file_of(&self, problem: &Problem) -> &File {
        &self.document.files()[problem.file]
    }

    /// The change that one of a problem's fixes makes.
    pub fn fix(&self, problem: &Problem, fix: &Fix) -> Change {
        let file = self.file_of(problem);
        let Some(fix) = self.current_fix(problem, fix) else {
            return Change::edit(file, Vec::new());
        };
        if fix.converts {
            Change::replace(file, Arc::new(fix.applied_to(file.fragment())))
        } else {
            Change::edit(file, fix.edits(file.fragment()))
        }
    }

    /// Every fix that has one right answer, for each file that has any.
    pub fn certain_fixes(&self) -> Vec<FileRepair> {
        let repaired = lint::fix_all(
            &self.files,
            self.document.version(),
            &self.document.project().allow,
        );
        let mut repairs = Vec::new();
        for (file, repaired) in self.document.files().iter().zip(repaired) {
            if repaired.fixes > 0 {
                repairs.push(FileRepair {
                    file: file.id(),
                    count: repaired.fixes,
                    change: Change::replace(file, repaired.file.fragment),
                });
            }
        }
        repairs
    }

    pub fn preview(&self, moment: Moment) -> &Preview {
        self.at(moment).preview.get_or_init(|| {
            let earlier_files = self.files_before(moment);
            let mut user = self.target.pc.user_among_other_apps(|source| {
                let former = earlier_files.first().map(|file| &*file.fragment.source);
                source == self.document.app() || Some(source) == former
            });
            if moment != Moment::Installed {
                // Terminal has started with the earlier files, and has written to the settings.
                let earlier = self.on_their_pc(&earlier_files, user);
                user = after_start(&earlier.user, &earlier.merged);
            }
            match moment {
                Moment::Installed | Moment::Upgraded => self.on_their_pc(&self.files, user),
                Moment::Uninstalled => self.on_their_pc(&[], user),
            }
        })
    }

    /// What the user notices at that moment.
    pub fn impact(&self, moment: Moment) -> &Impact {
        self.at(moment).impact.get_or_init(|| {
            let after = self.preview(moment);
            let before = self.on_their_pc(&self.files_before(moment), after.user.clone());
            impact(
                &before.merged,
                &before.files,
                &after.merged,
                &after.files,
                after.own.clone(),
            )
        })
    }

    fn at(&self, moment: Moment) -> &AtMoment {
        match moment {
            Moment::Installed => &self.installed,
            Moment::Upgraded => &self.upgraded,
            Moment::Uninstalled => &self.uninstalled,
        }
    }

    fn without_allowed(&self, findings: Findings) -> Findings {
        let allowed = &self.document.project().allow;
        // That a document is empty is no news to one who has just begun it.
        let is_blank = self.document.is_blank();
        findings.without(|_, code| is_blank || allowed.contains(code))
    }

    fn check_design(
        &self,
        check: fn(&Context<'_>) -> Findings,
        previous: Option<&[FragmentFile]>,
    ) -> Findings {
        check(&Context {
            files: &self.files,
            subjects: 0..self.files.len(),
            merged: self.design(),
            user: None,
            previous,
            content_of: &|_: &Path, file: &MediaKey| self.content_of(file),
            is_for_list: false,
        })
    }

    fn content_of(&self, file: &MediaKey) -> Option<Content> {
        let status = match file {
            MediaKey::Local(path) => self.document.media_status(path),
            MediaKey::OnThisPc(_) => MediaStatus::AsOnDisk,
        };
        match status {
            MediaStatus::Held(bytes) => Some(Content::of(&bytes)),
            MediaStatus::Removed => None,
            MediaStatus::AsOnDisk => self.media_on_disk.get(file).copied(),
        }
    }

    /// The release that users upgrade from.
    fn previous_files(&self) -> Vec<FragmentFile> {
        let target = &*self.target;
        if let Some(release) = target.previous.as_ref().or(target.installed.as_ref()) {
            return release.files.clone();
        }
        let mut files = target.opened.clone();
        for file in &mut files {
            file.set_kind(self.document.kind());
        }
        files
    }

    fn files_before(&self, moment: Moment) -> Vec<FragmentFile> {
        match moment {
            Moment::Installed => Vec::new(),
            Moment::Upgraded => self.previous_files(),
            Moment::Uninstalled => self.files.clone(),
        }
    }

    /// Merges `own` as if it were installed for this user, in place of any copy that is.
    fn on_their_pc(&self, own: &[FragmentFile], user: User) -> Preview {
        let (files, own) = self.target.pc.with_installed(self.document.app(), own);
        Preview {
            merged: merge(&files, &user, self.document.version()),
            files,
            own,
            user,
        }
    }
}

/// The certain fixes of one file.
pub struct FileRepair {
    pub file: FileId,
    /// How many fixes went into `change`.
    pub count: usize,
    pub change: Change,
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::examples::EXAMPLES;
    use crate::terminal::Version;

    #[test]
    fn the_examples_have_no_problems_on_any_thread() {
        for example in &EXAMPLES {
            let version = Version::default();
            let target = Arc::new(Target::new(version));
            let analysis = Analysis::new(&example.open(version), target, Arc::default());
            std::thread::scope(|scope| {
                scope.spawn(|| assert_eq!(analysis.findings().total(), 0, "{}", example.title));
            });
        }
    }
}
