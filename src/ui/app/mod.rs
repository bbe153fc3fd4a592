//! The window as a whole: it draws one frame, and carries out what the panes asked for.

mod commands;
mod documents;
mod picking;
mod requests;

use std::any::Any;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use egui::{CentralPanel, Context, Frame, Id, Margin, Panel, Ui, ViewportCommand};

use super::command::Command;
use super::dialogs::{self, Dialog, Flow};
use super::editor::Editor;
use super::fonts::FontLibrary;
use super::job::{Job, Tally};
use super::panes::bars;
use super::panes::start::StartPage;
use super::request::{Next, Question, Request};
use super::theme::{self, Palette};
use super::view::{Shared, ThisPc};
use super::watcher::FolderWatcher;
use crate::workspace::{Journal, Outside, Places, Preferences, Recoverable, Theme, Workspace};

const FIRST_FRAME_PATIENCE: Duration = Duration::from_millis(100);

#[derive(Default)]
pub struct Setup {
    /// Where preferences and recovery files are kept. Without it nothing is.
    pub own_folder: Option<PathBuf>,
    pub preferences: Preferences,
    /// Without them, Windows' own are looked for.
    pub places: Option<Places>,
    /// What the system's file dialogs start from. Without it, paths are typed.
    pub file_dialog: Option<rfd::FileDialog>,
    /// A file or folder to open.
    pub path: Option<PathBuf>,
}

/// What a finished job does to the app.
type Sequel = Box<dyn FnOnce(&mut App) + Send>;

struct Task {
    /// For the status bar, while it runs.
    label: &'static str,
    job: Job<Sequel>,
}

pub struct App {
    ctx: Context,
    shared: Shared,
    editor: Option<Editor>,
    /// Counts the documents, so that a late job cannot touch the wrong one.
    document_number: u64,
    start_page: StartPage,
    dialogs: Vec<Box<dyn Dialog>>,
    tasks: Vec<Task>,
    /// How many jobs had ended when the last frame began.
    jobs_seen: usize,
    notice: String,
    preferences: Preferences,
    stored_preferences: Preferences,
    file_dialog: Option<rfd::FileDialog>,
    journal: Option<Journal>,
    /// The document and revision that the journal has.
    journaled: Option<(u64, u64)>,
    recoverable: Vec<Recoverable>,
    watcher: Option<FolderWatcher>,
    /// Counts the saves and reloads, so that a look at the disk from before one is not believed.
    disk_epoch: u64,
    /// The outside change that the user has already been asked about.
    declined: Option<Outside>,
    focused: Option<Id>,
    title: String,
    is_quitting: bool,
}

impl App {
    /// An app with egui's own fonts.
    pub fn new(ctx: &Context, setup: Setup) -> Self {
        Self::with_fonts(ctx, setup, FontLibrary::default())
    }

    pub(super) fn with_fonts(ctx: &Context, setup: Setup, fonts: FontLibrary) -> Self {
        fonts.install(ctx);
        theme::install(ctx);
        ctx.options_mut(|options| {
            (options.zoom_with_keyboard, options.quit_shortcuts) = (false, Vec::new())
        });
        ctx.set_zoom_factor(setup.preferences.zoom);
        let mut app = Self {
            ctx: ctx.clone(),
            shared: Shared::new(fonts),
            editor: None,
            document_number: 0,
            start_page: StartPage::default(),
            dialogs: Vec::new(),
            tasks: Vec::new(),
            jobs_seen: 0,
            notice: String::new(),
            stored_preferences: setup.preferences.clone(),
            preferences: setup.preferences,
            file_dialog: setup.file_dialog,
            journal: setup.own_folder.as_deref().map(Journal::start),
            journaled: None,
            recoverable: Vec::new(),
            watcher: None,
            disk_epoch: 0,
            declined: None,
            focused: None,
            title: String::new(),
            is_quitting: false,
        };
        app.set_theme(app.preferences.theme);
        app.survey_pc(setup.places);
        app.find_recoverable(setup.own_folder, setup.path.is_some());
        setup
            .path
            .into_iter()
            .for_each(|path| app.go_to(Next::Open(path)));
        app
    }

    /// Gives a document that is on its way a moment, so that the start page does not flash before it.
    pub(super) fn await_first_document(&self) {
        let (deadline, jobs) = (Instant::now() + FIRST_FRAME_PATIENCE, Tally::of(&self.ctx));
        while jobs.ended() < jobs.started()
            && self.tasks.iter().any(|task| !task.label.is_empty())
            && Instant::now() < deadline
        {
            std::thread::sleep(Duration::from_millis(1));
        }
    }

    pub fn workspace(&self) -> Option<&Workspace> {
        self.editor.as_ref().map(|editor| &editor.workspace)
    }

    /// Whether anything is running beside the frame, or has ended too late for the last one.
    pub fn is_busy(&self) -> bool {
        !self.tasks.is_empty() || self.jobs_seen < Tally::of(&self.ctx).started()
    }

    /// Runs a command as its menu entry would.
    pub fn send(&self, command: Command) {
        self.shared.send(Request::Run(command));
    }

    pub fn show(&mut self, ui: &mut Ui) {
        self.jobs_seen = Tally::of(&self.ctx).ended();
        self.finish_tasks();
        self.take_input();
        self.handle_requests();
        // Behind a dialog nothing takes input or keeps its tooltip. The backdrop dims it enough.
        if !self.dialogs.is_empty() {
            ui.disable();
            ui.set_opacity(1.0);
        }
        self.bars(ui);
        let room = match &mut self.editor {
            Some(editor) => editor.ui(ui, &self.shared, &mut self.preferences.panels),
            None => {
                let page = |ui: &mut Ui| {
                    self.start_page.ui(
                        ui,
                        &self.shared,
                        &self.preferences.recent,
                        &self.recoverable,
                    )
                };
                CentralPanel::default().frame(Frame::NONE).show(ui, page);
                None
            }
        };
        self.handle_requests();
        if let Some((editor, room)) = self.editor.as_mut().zip(room) {
            editor.preview(ui, &self.shared, room);
        }
        self.show_dialogs();
        self.hint_at_drop();
        self.handle_requests();
        self.keep_up();
    }

    fn bars(&self, ui: &mut Ui) {
        let frame = Frame::new().fill(Palette::of(ui).bar);
        Panel::top("top bar")
            .resizable(false)
            .frame(frame.inner_margin(Margin {
                left: 6,
                right: 14,
                top: 8,
                bottom: 8,
            }))
            .show(ui, |ui| {
                ui.horizontal(|ui| {
                    bars::menus(ui, &self.shared, |command| {
                        (self.can_run(command), self.is_on(command))
                    });
                    self.editor
                        .as_ref()
                        .inspect(|editor| bars::document(ui, editor.view(&self.shared)));
                });
            });
        let failure = self
            .journal
            .as_ref()
            .and_then(Journal::failure)
            .map(|cause| format!("Unsaved work would not survive a crash: {cause}."));
        let notice = self
            .tasks
            .iter()
            .map(|task| task.label)
            .find(|label| !label.is_empty())
            .or(failure.as_deref())
            .unwrap_or(&self.notice);
        Panel::bottom("status bar")
            .exact_size(24.0)
            .resizable(false)
            .frame(frame.inner_margin(Margin::symmetric(12, 0)))
            .show(ui, |ui| {
                bars::status(
                    ui,
                    self.editor
                        .as_ref()
                        .map(|editor| (&editor.workspace, editor.file())),
                    notice,
                );
            });
    }

    fn show_dialogs(&mut self) {
        let (view, mut depth) = (
            self.editor.as_ref().map(|editor| editor.view(&self.shared)),
            0..,
        );
        self.dialogs.retain_mut(|dialog| {
            let flow = dialogs::show(
                &self.ctx,
                depth.next().unwrap_or_default(),
                dialog.as_mut(),
                &self.shared,
                view,
            );
            if flow == Flow::Done {
                self.ctx.request_repaint();
            }
            flow == Flow::Open
        });
    }

    /// Questions pile up. Any other dialog is open at most once, however often it is asked for.
    fn open_dialog<D: Dialog>(&mut self, dialog: D) {
        let is_same_kind = |open: &dyn Any| open.is::<D>() && !open.is::<Question>();
        if self.dialogs.iter().any(|open| is_same_kind(open.as_ref())) {
            return;
        }
        self.ctx.memory_mut(|memory| memory.stop_text_input());
        egui::Popup::close_all(&self.ctx);
        self.dialogs.push(Box::new(dialog));
    }

    fn take_input(&mut self) {
        let ctx = self.ctx.clone();
        if ctx.input(|input| input.viewport().close_requested()) && !self.is_quitting {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            if !self.dialogs.iter().any(|dialog| dialog.is_busy()) {
                self.dialogs.clear();
                self.shared.send(Request::Leave(Next::Quit));
            }
        }
        // A click or a move of the focus ends whatever undo would take back as one step.
        let focused = ctx.memory(|memory| memory.focused());
        let is_new_gesture = std::mem::replace(&mut self.focused, focused) != focused
            && !ctx.input(|input| input.pointer.any_down())
            || ctx.input(|input| input.pointer.any_pressed());
        if let Some(editor) = self.editor.as_mut().filter(|_| is_new_gesture) {
            editor.workspace.end_gesture();
        }
        if self.dialogs.is_empty() {
            Command::take_pressed(&ctx)
                .into_iter()
                .for_each(|command| self.send(command));
            self.take_paste();
        }
        let dropped: Vec<_> = ctx.input(|input| {
            input
                .raw
                .dropped_files
                .iter()
                .map(|file| file.path().to_owned())
                .collect()
        });
        if !dropped.is_empty() {
            self.take_drop(dropped);
        }
        if ctx.input(|input| input.events.contains(&egui::Event::WindowFocused(true))) {
            self.watcher.as_ref().inspect(|watcher| watcher.stir());
        }
    }

    fn start<T: Send + 'static>(
        &mut self,
        label: &'static str,
        work: impl FnOnce() -> T + Send + 'static,
        sequel: impl FnOnce(&mut Self, T) + Send + 'static,
    ) {
        let job = Job::start(&self.ctx, move || {
            let result = work();
            Box::new(move |app: &mut Self| sequel(app, result)) as Sequel
        });
        self.tasks.push(Task { label, job });
    }

    /// As [`Self::start`], but the sequel is skipped if another document is open by then.
    fn start_for_document<T: Send + 'static>(
        &mut self,
        label: &'static str,
        work: impl FnOnce() -> T + Send + 'static,
        sequel: impl FnOnce(&mut Self, T) + Send + 'static,
    ) {
        let number = self.document_number;
        self.start(label, work, move |app, result| {
            if app.document_number == number {
                sequel(app, result);
            }
        });
    }

    fn finish_tasks(&mut self) {
        let mut finished = Vec::new();
        self.tasks.retain(|task| {
            task.job
                .poll()
                .map(|outcome| finished.push(outcome))
                .is_none()
        });
        for outcome in finished {
            match outcome {
                Ok(sequel) => sequel(self),
                Err(crashed) => self
                    .shared
                    .send(Request::failure("That did not work", crashed)),
            }
        }
    }

    fn survey_pc(&mut self, places: Option<Places>) {
        let root = self.preferences.install_root.clone();
        self.start(
            "",
            move || ThisPc::survey(places.unwrap_or_else(Places::find), root),
            |app, this_pc| app.shared.this_pc = this_pc,
        );
    }

    fn set_theme(&mut self, theme: Theme) {
        self.preferences.theme = theme;
        self.ctx.set_theme(match theme {
            Theme::System => egui::ThemePreference::System,
            Theme::Dark => egui::ThemePreference::Dark,
            Theme::Light => egui::ThemePreference::Light,
        });
    }

    /// Brings the title, the recovery file, the watcher and the preferences in line with this frame.
    fn keep_up(&mut self) {
        let title = self.workspace().map_or("Fragment Studio".into(), |it| {
            format!(
                "{}{} – Fragment Studio",
                if it.is_dirty() { "• " } else { "" },
                it.app()
            )
        });
        if title != self.title {
            self.ctx
                .send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
        let state = self
            .workspace()
            .map(|workspace| (self.document_number, workspace.revision()));
        if std::mem::replace(&mut self.journaled, state) != state {
            self.journal
                .as_ref()
                .inspect(|journal| journal.keep(self.workspace()));
        }
        self.watch();

        let (size, is_maximized) = self.ctx.input(|input| {
            (
                input.viewport().inner_rect.map(|rect| rect.size()),
                input.viewport().maximized.unwrap_or_default(),
            )
        });
        (self.preferences.maximized, self.preferences.zoom) =
            (is_maximized, self.ctx.zoom_factor());
        if let Some(size) = size.filter(|_| !is_maximized) {
            self.preferences.window_size = (size * self.preferences.zoom).round().into();
        }
        // The size changes with every frame of a drag, so it is stored with the next other change or at the end.
        let mut sizes_aside = self.stored_preferences.clone();
        sizes_aside.window_size = self.preferences.window_size;
        if sizes_aside != self.preferences && !self.ctx.input(|input| input.pointer.any_down()) {
            let preferences = self.preferences.clone();
            self.stored_preferences = preferences.clone();
            self.start(
                "",
                move || preferences.save(),
                |app, result| {
                    _ = result.map_err(|error| app.notice = crate::words::sentence(error))
                },
            );
        }
    }
}

impl Drop for App {
    fn drop(&mut self) {
        if self.preferences != self.stored_preferences || !self.tasks.is_empty() {
            _ = self.preferences.save();
        }
    }
}
