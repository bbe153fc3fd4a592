//! Lets the problems of a large document lag behind its text.
//!
//! Checking takes about as long as all the rest of a keystroke. In a large document the window
//! checks beside the frames instead, and until that is done it shows the last problems that it
//! knew, moved along with their text.

use super::Analysis;
use crate::document::File;
use crate::json::{Edit, Span};
use crate::lint::{Findings, Fix, Problem};

/// Up to this many bytes of JSON, the check is a small part of a frame.
const MOST_CHECKED_AT_ONCE: usize = 250_000;

/// An earlier revision's problems, at their places in the current text.
pub(super) struct Lagging {
    findings: Findings,
    upgrade_problems: Vec<Problem>,
}

impl Analysis {
    /// The findings to draw. Whatever acts on problems uses [`Self::findings`], which never lags.
    pub fn shown_findings(&self) -> &Findings {
        match &self.lagging {
            Some(lagging) if self.is_lagging() => &lagging.findings,
            _ => self.findings(),
        }
    }

    pub fn shown_upgrade_problems(&self) -> &[Problem] {
        match &self.lagging {
            Some(lagging) if self.is_lagging() => &lagging.upgrade_problems,
            _ => self.upgrade_problems(),
        }
    }

    /// Whether the findings that are shown are those of an earlier revision.
    pub fn is_lagging(&self) -> bool {
        self.lagging.is_some() && self.findings.get().is_none()
    }

    /// An analysis of the same revision, for another thread to work out.
    pub fn twin(&self) -> Self {
        let media_on_disk = self.media_on_disk.clone();
        Self::new(&self.document, self.target.clone(), media_on_disk)
    }

    /// Shows the findings of an earlier revision until its own are known, if it is large.
    pub fn lag_behind(&mut self, earlier: Self) {
        let files = self.document.files();
        let earlier_files = earlier.document.files();
        let size: usize = files.iter().map(|file| file.text().len()).sum();
        let ids = files.iter().map(File::id);
        if size <= MOST_CHECKED_AT_ONCE || !ids.eq(earlier_files.iter().map(File::id)) {
            return;
        }
        let mut lagging = match (earlier.findings.into_inner(), earlier.lagging) {
            (Some(findings), _) => Lagging {
                findings,
                upgrade_problems: earlier.upgrade_problems.into_inner().unwrap_or_default(),
            },
            (None, Some(lagging)) => lagging,
            (None, None) => return,
        };

        let mut edits = Vec::new();
        for (was, is) in earlier_files.iter().zip(files) {
            edits.push(Edit::between(was.text(), is.text()));
        }
        let follow_text = |problem: &mut Problem| {
            let Some(span) = moved(problem.span, &edits[problem.file]) else {
                return false;
            };
            problem.span = span;
            true
        };
        lagging.findings.retain_mut(follow_text);
        lagging.upgrade_problems.retain_mut(follow_text);
        self.lagging = Some(lagging);
    }

    /// This revision's own counterpart of a fix that is shown.
    ///
    /// The fix of a lagging problem points into a tree that is gone, and must never run.
    pub(super) fn current_fix<'a>(&'a self, problem: &Problem, fix: &'a Fix) -> Option<&'a Fix> {
        if self.lagging.is_none() {
            return Some(fix);
        }
        let problems = self.findings().problems().iter();
        let current = problems.chain(self.upgrade_problems()).find(|current| {
            current.file == problem.file
                && current.code == problem.code
                && current.span == problem.span
                && current.message == problem.message
        })?;
        current.fixes.iter().find(|own| own.title == fix.title)
    }
}

/// Where `span` is after `edit`. `None` if the edit has replaced one of its ends.
fn moved(span: Span, edit: &Edit) -> Option<Span> {
    let shifted = |offset: usize| offset + edit.text.len() - edit.span.range().len();
    if span.end() <= edit.span.start() {
        Some(span)
    } else if span.start() >= edit.span.end() {
        Some(Span::new(shifted(span.start()), shifted(span.end())))
    } else if span.covers(edit.span) {
        Some(Span::new(span.start(), shifted(span.end())))
    } else {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::{Change, Document};
    use crate::storage::Home;
    use crate::terminal::Version;
    use crate::workspace::Workspace;

    const PROFILE: &str =
        r#"{"updates": "{0caa0dad-35be-5f56-a8ff-afceeeaa6101}", "snapOnInpt": true}"#;

    fn checked_workspace(padding: usize) -> Workspace {
        let text = format!(r#"{{"profiles": [{PROFILE}]{}}}"#, " ".repeat(padding));
        let document = Document::new("Acme", &text, Version::default());
        let workspace = Workspace::new(document, Home::Unsaved);
        assert_eq!(marked(&workspace), ["\"snapOnInpt\""]);
        workspace
    }

    fn text(workspace: &Workspace) -> &str {
        workspace.document().files()[0].text()
    }

    fn replace(workspace: &mut Workspace, old: &str, new: &str) {
        let start = text(workspace).find(old).unwrap();
        let edit = Edit::replace(Span::new(start, start + old.len()), new);
        let change = Change::edit(&workspace.document().files()[0], vec![edit]);
        workspace.apply(change).unwrap();
    }

    fn marked(workspace: &Workspace) -> Vec<&str> {
        let problems = workspace.analysis().shown_findings().problems().iter();
        problems
            .map(|problem| &text(workspace)[problem.span.range()])
            .collect()
    }

    fn apply_first_fix(workspace: &mut Workspace) {
        let analysis = workspace.analysis();
        let problem = &analysis.shown_findings().problems()[0];
        let change = analysis.fix(problem, &problem.fixes[0]);
        workspace.apply(change).unwrap();
    }

    #[test]
    fn a_small_document_never_lags() {
        let mut workspace = checked_workspace(0);
        replace(&mut workspace, "snapOnInpt", "snapOnInput");
        assert!(!workspace.analysis().is_lagging());
        assert!(marked(&workspace).is_empty());
    }

    #[test]
    fn a_lagging_problem_moves_with_its_text_until_the_check_is_done() {
        let mut workspace = checked_workspace(MOST_CHECKED_AT_ONCE);
        replace(&mut workspace, "[{", "[{\"opacty\": 1, /* é */ ");
        replace(&mut workspace, "snapOnInpt", "snapOnInput");
        assert_eq!(marked(&workspace), ["\"snapOnInput\""]);

        let check = workspace.check_request().unwrap();
        workspace.learn_findings(check.run());
        assert_eq!(marked(&workspace), ["\"opacty\""]);
        assert!(workspace.check_request().is_none());
    }

    #[test]
    fn a_check_that_typing_has_overtaken_lags_in_its_turn() {
        let mut workspace = checked_workspace(MOST_CHECKED_AT_ONCE);
        replace(&mut workspace, "[{", "[{\"opacty\": 1, ");
        let check = workspace.check_request().unwrap();
        replace(&mut workspace, "[{", "[\n{");
        workspace.learn_findings(check.run());
        assert_eq!(marked(&workspace), ["\"opacty\"", "\"snapOnInpt\""]);
        assert!(workspace.analysis().is_lagging());
    }

    #[test]
    fn the_fix_of_a_lagging_problem_mends_its_own_place() {
        let mut workspace = checked_workspace(MOST_CHECKED_AT_ONCE);
        replace(&mut workspace, "[{", "[{\"opacity\": 90, ");
        apply_first_fix(&mut workspace);
        assert!(text(&workspace).contains("[{\"opacity\": 90, \"updates\""));
        assert!(text(&workspace).contains("\"snapOnInput\": true"));
    }

    #[test]
    fn the_fix_of_a_problem_that_is_gone_changes_nothing() {
        let mut workspace = checked_workspace(MOST_CHECKED_AT_ONCE);
        replace(&mut workspace, "snapOnInpt", "elevate");
        let before = text(&workspace).to_owned();
        apply_first_fix(&mut workspace);
        assert!(text(&workspace) == before);
    }
}
