//! Asks about a file that both the author and another program have changed.

use std::collections::VecDeque;
use std::sync::Arc;

use egui::{Label, Ui};

use super::{Dialog, Flow, buttons};
use crate::document::{Change, File, FileId};
use crate::storage::{Difference, merge_both};
use crate::terminal::Fragment;
use crate::ui::job::Latest;
use crate::ui::parts::difference;
use crate::ui::request::Request;
use crate::ui::view::{Shared, View};
use crate::ui::widgets;

const WIDTH: f32 = 720.0;

/// Takes the files one after the other. Closing it keeps the author's text in all that are left.
pub struct ConflictDialog {
    files: VecDeque<FileId>,
    /// For a file and a revision.
    details: Latest<(FileId, u64), ConflictDetails>,
}

struct ConflictDetails {
    difference: Difference,
    /// The change that keeps both sides, if they leave each other alone.
    merge: Option<Change>,
}

#[derive(Clone, Copy)]
enum Choice {
    KeepMine,
    KeepBoth,
    LoadTheirs,
}

impl Choice {
    fn label(self) -> &'static str {
        match self {
            Self::KeepMine => "Keep my edits",
            Self::KeepBoth => "Keep both",
            Self::LoadTheirs => "Load theirs",
        }
    }
}

impl ConflictDialog {
    pub fn new(files: Vec<FileId>) -> Self {
        Self {
            files: files.into(),
            details: Latest::default(),
        }
    }

    /// Returns whether the author has chosen.
    fn ask(&mut self, ui: &mut Ui, view: View<'_>, file: &File, theirs: &Arc<Fragment>) -> bool {
        let text = format!(
            "Another program changed {}, and you have unsaved edits in it. If you keep only \
             yours, saving asks before it overwrites theirs.",
            file.name()
        );
        ui.add(Label::new(text).wrap());

        let key = (file.id(), view.workspace.revision());
        let (details, is_current) = self.details.get(ui.ctx(), key, || {
            let file = file.clone();
            let theirs = theirs.clone();
            move || compare(&file, &theirs)
        });
        let mut merge = None;
        match details {
            Some(details) if is_current => {
                difference::show(ui, &details.difference);
                merge = details.merge.as_ref();
            }
            _ => _ = widgets::weak_note(ui, "Comparing…"),
        }

        // It can come up while the author types, so the default for a stray Enter changes nothing.
        let mut choices = vec![Choice::KeepMine];
        if merge.is_some() {
            choices.push(Choice::KeepBoth);
        }
        choices.push(Choice::LoadTheirs);
        let labels: Vec<_> = choices.iter().map(|choice| choice.label()).collect();
        let Some(pressed) = buttons(ui, &labels, true) else {
            return false;
        };
        match (choices[pressed], merge) {
            (Choice::KeepBoth, Some(merge)) => {
                view.send(Request::KeepBoth(file.id(), merge.clone()));
            }
            (Choice::LoadTheirs, _) => view.send(Request::TakeTheirs(file.id())),
            (Choice::KeepMine | Choice::KeepBoth, _) => {}
        }
        true
    }
}

impl Dialog for ConflictDialog {
    fn title(&self) -> String {
        "A file changed on disk".into()
    }

    fn width(&self) -> f32 {
        WIDTH
    }

    fn ui(&mut self, ui: &mut Ui, _: &Shared, view: Option<View<'_>>) -> Flow {
        let Some(view) = view else { return Flow::Done };
        let Some(&id) = self.files.front() else {
            return Flow::Done;
        };
        let is_settled = match (view.document.file(id), view.workspace.storage().theirs(id)) {
            (Some(file), Some(theirs)) => self.ask(ui, view, file, theirs),
            _ => true,
        };
        if is_settled {
            self.files.pop_front();
            ui.ctx().request_repaint();
        }
        Flow::done_if(self.files.is_empty())
    }
}

fn compare(file: &File, theirs: &Fragment) -> ConflictDetails {
    let merged = merge_both(file, theirs);
    ConflictDetails {
        difference: Difference::between(file.text(), theirs.json.text()),
        merge: merged.map(|merged| Change::replace(file, Arc::new(merged))),
    }
}
