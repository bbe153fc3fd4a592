//! Gathers schemes from files, folders or pasted text into a gallery to choose from.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use egui::{Id, Ui};

use super::{Dialog, Flow, buttons};
use crate::color::formats::{self, Imported};
use crate::lint::Severity;
use crate::ui::job::Job;
use crate::ui::request::{Purpose, Request};
use crate::ui::view::{Shared, View};
use crate::ui::widgets::field::{TextField, take_delivered_path};
use crate::ui::widgets::{self, scheme_card};
use crate::words::{counted, sentence};
use crate::workspace::import;

/// Up to this many schemes are chosen from the start. Out of more, the user wants only some.
const MOST_PRECHOSEN: usize = 4;

pub enum Origin {
    Paths(Vec<PathBuf>),
    Text(String),
}

#[derive(Default)]
struct Progress {
    done: AtomicUsize,
    total: AtomicUsize,
    is_cancelled: AtomicBool,
}

type Outcome = Result<Vec<Imported>, String>;

#[derive(Default)]
pub struct ImportDialog {
    waiting: Vec<Origin>,
    job: Option<Job<Vec<Outcome>>>,
    progress: Arc<Progress>,
    found: Vec<(Imported, bool)>,
    failures: Vec<String>,
    filter: String,
    /// The scheme whose notes are shown.
    current: usize,
}

impl Drop for ImportDialog {
    fn drop(&mut self) {
        self.progress.is_cancelled.store(true, Ordering::Relaxed);
    }
}

fn read(origin: Origin, progress: &Progress) -> Vec<Outcome> {
    let files: Vec<_> = match origin {
        Origin::Text(text) => {
            return vec![
                formats::import(text.as_bytes(), "Pasted scheme")
                    .map_err(|cause| format!("cannot use the pasted text: {cause}")),
            ];
        }
        Origin::Paths(paths) => paths
            .iter()
            .flat_map(|path| import::files_at(path))
            .collect(),
    };
    progress.total.store(files.len(), Ordering::Relaxed);
    let wanted = files
        .iter()
        .enumerate()
        .take_while(|_| !progress.is_cancelled.load(Ordering::Relaxed));
    let outcomes = wanted
        .inspect(|(done, _)| progress.done.store(*done, Ordering::Relaxed))
        .map(|(_, file)| import::from_file(file).map_err(|error| error.to_string()));
    outcomes
        .chain(
            files
                .is_empty()
                .then(|| Err("the folder holds no files".into())),
        )
        .collect()
}

impl ImportDialog {
    pub fn new(origin: Option<Origin>) -> Self {
        let mut dialog = Self::default();
        dialog.waiting.extend(origin);
        dialog
    }

    fn work(&mut self, ui: &mut Ui) {
        if let Some(outcomes) = self.job.as_ref().and_then(Job::poll) {
            let (found, failures): (Vec<_>, Vec<_>) = outcomes
                .unwrap_or_else(|crashed| vec![Err(crashed.to_string())])
                .into_iter()
                .partition(Result::is_ok);
            let found: Vec<_> = found.into_iter().flatten().flatten().collect();
            let is_chosen = found.len() <= MOST_PRECHOSEN;
            (self.job, self.current) = (None, self.found.len());
            self.found
                .extend(found.into_iter().map(|imported| (imported, is_chosen)));
            self.failures
                .extend(failures.into_iter().filter_map(Result::err));
        }
        if let Some(origin) = self.waiting.pop_if(|_| self.job.is_none()) {
            let progress = self.progress.clone();
            self.job = Some(Job::start(ui.ctx(), move || read(origin, &progress)));
        }
        if self.job.is_some() {
            let [done, total] = [&self.progress.done, &self.progress.total]
                .map(|count| count.load(Ordering::Relaxed));
            ui.add(
                egui::ProgressBar::new(done as f32 / total.max(1) as f32)
                    .text(format!("Reading {done} of {total}")),
            );
            ui.ctx().request_repaint_after_secs(0.05);
        }
    }

    fn sources(&mut self, ui: &mut Ui, shared: &Shared) {
        let id = Id::unique("import path");
        self.waiting
            .extend(take_delivered_path(ui.ctx(), id).map(|path| Origin::Paths(vec![path])));
        let pasted = ui.input_mut(|input| {
            let index = input.events.iter().position(
                |event| matches!(event, egui::Event::Paste(text) if text.contains(['\n', '{'])),
            )?;
            if let egui::Event::Paste(text) = input.events.remove(index) {
                Some(text)
            } else {
                None
            }
        });
        self.waiting.extend(pasted.map(Origin::Text));
        ui.horizontal(|ui| {
            for (label, purpose) in [
                ("Add a file…", Purpose::FileField(id)),
                ("Add a folder…", Purpose::FolderField(id)),
            ] {
                if widgets::button(ui, label).clicked() {
                    shared.send(Request::Pick(purpose));
                }
            }
            ui.weak("or drop files here, or paste a scheme");
        });
    }

    fn gallery(&mut self, ui: &mut Ui) {
        let wanted = self.filter.to_lowercase();
        let shown: Vec<_> = (0..self.found.len())
            .filter(|&index| {
                self.found[index]
                    .0
                    .scheme
                    .name
                    .to_lowercase()
                    .contains(&wanted)
            })
            .collect();
        let are_all_chosen = shown.iter().all(|&index| self.found[index].1);
        let (hint, toggle) = (
            format!("Search {}", counted(self.found.len(), "scheme")),
            if are_all_chosen {
                "Choose none"
            } else {
                "Choose all"
            },
        );
        let search = |ui: &mut Ui| {
            _ = TextField::new("Search schemes", Id::unique("import filter"))
                .hint(&hint)
                .edit(ui, &mut self.filter)
        };
        widgets::split(ui, widgets::button_width(ui, "Choose none"), search, |ui| {
            if widgets::button(ui, toggle).clicked() {
                shown
                    .iter()
                    .for_each(|&index| self.found[index].1 = !are_all_chosen);
            }
        });
        scheme_card::gallery(
            ui,
            shown.len(),
            (ui.ctx().content_rect().height() - 400.0).clamp(160.0, 400.0),
            |ui, at, size| {
                let (imported, is_chosen) = &mut self.found[shown[at]];
                let card = scheme_card::card(ui, size, &imported.scheme, *is_chosen);
                *is_chosen ^= card.clicked();
                if card.hovered() || card.has_focus() {
                    self.current = shown[at];
                }
            },
        );
        if let Some((
            Imported {
                scheme,
                format,
                notes,
            },
            _,
        )) = self.found.get(self.current)
        {
            let notes: Vec<_> = if notes.is_empty() {
                vec!["All twenty colors came in exactly.".into()]
            } else {
                notes.iter().map(sentence).collect()
            };
            widgets::weak_note(
                ui,
                format!("{}, from {format}. {}", scheme.name, notes.join(" ")),
            );
        }
    }
}

impl Dialog for ImportDialog {
    fn title(&self) -> String {
        "Import color schemes".into()
    }

    fn width(&self) -> f32 {
        700.0
    }

    fn ui(&mut self, ui: &mut Ui, shared: &Shared, _: Option<View<'_>>) -> Flow {
        self.sources(ui, shared);
        self.work(ui);
        if self.found.is_empty() {
            widgets::weak(
                ui,
                "The format is found from the content: Windows Terminal, iTerm2, VS Code, Alacritty, Kitty, Ghostty, WezTerm, Xresources, PuTTY, conhost, mintty, base16 or base24.",
            );
        } else {
            self.gallery(ui);
        }
        egui::ScrollArea::vertical()
            .id_salt("failures")
            .max_height(64.0)
            .show(ui, |ui| {
                self.failures.iter().take(100).for_each(|failure| {
                    widgets::message(ui, Severity::Warning, &sentence(failure), |_| {})
                });
            });
        let chosen = self.found.iter().filter(|(_, is_chosen)| *is_chosen);
        let count = chosen.clone().count();
        let label = if count == 0 {
            "Add".into()
        } else {
            format!("Add {}", counted(count, "scheme"))
        };
        let pressed = buttons(ui, &[&label, "Cancel"], count > 0);
        if pressed == Some(0) {
            shared.send(Request::AddSchemes(
                chosen
                    .map(|(imported, _)| imported.scheme.clone())
                    .collect(),
            ));
        }
        Flow::done_if(pressed.is_some())
    }

    fn take_paths(&mut self, paths: Vec<PathBuf>) {
        self.waiting.push(Origin::Paths(paths));
    }
}
