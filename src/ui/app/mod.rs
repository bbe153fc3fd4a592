//! The window as a whole: it draws one frame, and carries out what the panes asked for.

mod availability;
mod checking;
mod commands;
mod documents;
mod drill;
mod dropping;
mod editing;
mod picking;
mod programs;
mod renaming;
mod requests;
mod saving;
mod syncing;
mod tasks;
mod trying;
mod upgrading;

use std::any::Any;
use std::collections::VecDeque;
use std::path::PathBuf;

use egui::{CentralPanel, Context, Event, Frame, Id, Margin, Panel, Ui, ViewportCommand};

use self::checking::Checking;
use self::saving::QueuedSave;
use self::syncing::Watch;
use self::tasks::{Activity, Task};
use super::command::Command;
use super::dialogs::early_keys::EarlyKeys;
use super::dialogs::{self, Dialog, Flow};
use super::editor::Editor;
use super::fonts::FontLibrary;
use super::job::JobCounts;
use super::panes::bars;
use super::panes::start::StartPage;
use super::request::{Next, Question, Request};
use super::theme::{self, Palette};
use super::this_pc::ThisPc;
use super::view::Shared;
use super::widgets::{self, FocusKeeper};
use crate::document::NameChange;
use crate::storage::{Error, Journal, Places, Preferences, Recoverable, Theme};
use crate::words::sentence;
use crate::workspace::Workspace;

const PRODUCT: &str = "Fragment Studio";
const TOP_BAR_MARGIN: Margin = Margin {
    left: 6,
    right: 14,
    top: 8,
    bottom: 8,
};
const STATUS_BAR_MARGIN: Margin = Margin::symmetric(12, 0);
const STATUS_BAR_HEIGHT: f32 = 24.0;

/// What a window starts with. The default keeps nothing on the disk.
#[derive(Default)]
pub struct Setup {
    /// Where preferences and recovery files are kept.
    pub own_folder: Option<PathBuf>,
    pub preferences: Preferences,
    /// Why the preferences are the defaults, if they should not have been.
    pub preferences_failure: Option<Error>,
    /// Without them, Windows' own are looked for.
    pub places: Option<Places>,
    /// A file or folder to open.
    pub path: Option<PathBuf>,
}

impl Setup {
    /// With the preferences and recovery files in `own_folder`.
    pub fn kept_in(own_folder: PathBuf) -> Self {
        let (preferences, preferences_failure) = Preferences::load(&own_folder);
        Self {
            own_folder: Some(own_folder),
            preferences,
            preferences_failure,
            ..Self::default()
        }
    }
}

/// The window.
///
/// # A frame
///
/// First the results of finished jobs and the frame's shortcuts are taken in. Then the panes draw,
/// from a view that cannot change, and send requests. Those are handled between the form and the
/// preview, and again at the end. Whatever needs the disk is started as a [`Task`].
pub struct App {
    ctx: Context,
    shared: Shared,
    editor: Option<Editor>,
    /// Counts the documents, so that a late job cannot touch the wrong one.
    document_number: u64,
    start_page: StartPage,
    /// The topmost last.
    dialogs: Vec<Box<dyn Dialog>>,
    early_keys: EarlyKeys,
    /// What the status bar says.
    notice: String,
    title: String,
    /// The control that had the focus in the last frame.
    focused: Option<Id>,
    focus_keeper: FocusKeeper,
    is_quitting: bool,

    tasks: Vec<Task>,
    /// How many jobs had ended when the last frame began.
    jobs_seen: usize,
    checking: Checking,
    queued_save: Option<QueuedSave>,
    /// What undo and redo have yet to do on the disk.
    queued_renames: VecDeque<NameChange>,
    watch: Watch,
    /// What the system's file dialogs start from. Without it, paths are typed.
    file_dialog: Option<rfd::FileDialog>,

    preferences: Preferences,
    stored_preferences: Preferences,
    journal: Option<Journal>,
    /// The document's number and revision that the journal has.
    journaled: Option<(u64, u64)>,
    recoverable: Vec<Recoverable>,
}

impl App {
    /// An app with egui's own fonts. It begins to open its document at once.
    pub fn new(ctx: &Context, setup: Setup) -> Self {
        let fonts = FontLibrary::default();
        fonts.install(ctx);
        theme::install(ctx);
        // Zooming and quitting are commands of ours, like any other.
        ctx.options_mut(|options| {
            options.zoom_with_keyboard = false;
            options.quit_shortcuts.clear();
        });
        ctx.set_zoom_factor(setup.preferences.zoom);
        let mut app = Self {
            ctx: ctx.clone(),
            shared: Shared::new(fonts),
            editor: None,
            document_number: 0,
            start_page: StartPage::default(),
            dialogs: Vec::new(),
            early_keys: EarlyKeys::default(),
            notice: String::new(),
            title: String::new(),
            focused: None,
            focus_keeper: FocusKeeper::default(),
            is_quitting: false,
            tasks: Vec::new(),
            jobs_seen: 0,
            checking: Checking::default(),
            queued_save: None,
            queued_renames: VecDeque::new(),
            watch: Watch::default(),
            file_dialog: None,
            stored_preferences: setup.preferences.clone(),
            preferences: setup.preferences,
            journal: setup.own_folder.as_deref().map(Journal::start),
            journaled: None,
            recoverable: Vec::new(),
        };
        app.shared.app_dirs.clone_from(&app.preferences.app_dirs);
        app.set_theme(app.preferences.theme);
        if let Some(error) = setup.preferences_failure {
            app.fail("Your preferences were not loaded", error);
        }
        app.survey_pc(setup.places);
        if let Some(own_folder) = setup.own_folder {
            app.find_recoverable(own_folder, setup.path.is_some());
        }
        if let Some(path) = setup.path {
            app.go_to(Next::Open(path));
        }
        app
    }

    /// Takes what only a real window has, before the first frame.
    pub(super) fn attach(&mut self, fonts: FontLibrary, file_dialog: rfd::FileDialog) {
        fonts.install(&self.ctx);
        self.shared.fonts = fonts;
        self.file_dialog = Some(file_dialog);
    }

    pub fn workspace(&self) -> Option<&Workspace> {
        self.editor.as_ref().map(Editor::workspace)
    }

    /// Runs a command as its menu entry would.
    pub fn send(&self, command: Command) {
        self.shared.send(Request::Run(command));
    }

    /// Draws one frame.
    pub fn show(&mut self, ui: &mut Ui) {
        self.jobs_seen = JobCounts::of(&self.ctx).ended();
        self.focus_keeper.begin_frame(&self.ctx);
        self.finish_tasks();
        self.take_input();
        self.handle_requests();
        self.start_queued_renames();

        // Behind a dialog nothing takes input or keeps its tooltip. The backdrop dims it enough.
        if !self.dialogs.is_empty() {
            ui.disable();
            ui.set_opacity(1.0);
            self.early_keys.hold(&self.ctx);
        }
        self.top_bar(ui);
        self.status_bar(ui);
        let mut preview_room = None;
        match &mut self.editor {
            Some(editor) => {
                preview_room = editor.ui(ui, &self.shared, &mut self.preferences.panels);
            }
            None => self.show_start_page(ui),
        }
        self.handle_requests();
        if let Some(editor) = &mut self.editor
            && let Some(room) = preview_room
        {
            editor.preview(ui, &self.shared, room, &mut self.preferences.panels);
        }
        self.show_dialogs();
        self.hint_at_drop();
        self.focus_keeper.end_frame(ui);
        self.handle_requests();

        self.update_title();
        self.update_journal();
        self.check_if_lagging();
        self.start_queued_save();
        self.compare_with_installed_copy();
        self.look_at_disk();
        self.store_preferences();
    }

    fn top_bar(&self, ui: &mut Ui) {
        let frame = Frame::new()
            .fill(Palette::of(ui).bar)
            .inner_margin(TOP_BAR_MARGIN);
        let panel = Panel::top("top bar").resizable(false).frame(frame);
        panel.show(ui, |ui| {
            ui.horizontal_wrapped(|ui| {
                bars::menus(ui, &self.shared, |command| self.state_of(command));
                if let Some(editor) = &self.editor {
                    bars::document(ui, editor.view(&self.shared));
                }
            });
        });
    }

    fn status_bar(&self, ui: &mut Ui) {
        let journal_failure = self.journal.as_ref().and_then(Journal::failure);
        let notice = match (self.activity_text(), journal_failure) {
            (Some(activity), _) => activity.into(),
            (None, Some(cause)) => format!("Unsaved work would not survive a crash: {cause}."),
            (None, None) => self.notice.clone(),
        };
        let document = self
            .editor
            .as_ref()
            .map(|editor| (editor.workspace(), editor.file()));
        let frame = Frame::new()
            .fill(Palette::of(ui).bar)
            .inner_margin(STATUS_BAR_MARGIN);
        Panel::bottom("status bar")
            .exact_size(STATUS_BAR_HEIGHT)
            .resizable(false)
            .frame(frame)
            .show(ui, |ui| bars::status(ui, document, &notice));
    }

    fn show_start_page(&mut self, ui: &mut Ui) {
        let recent = &self.preferences.recent;
        CentralPanel::default().frame(Frame::NONE).show(ui, |ui| {
            self.start_page
                .ui(ui, &self.shared, recent, &self.recoverable);
        });
    }

    fn show_dialogs(&mut self) {
        if !self.dialogs.is_empty() {
            self.early_keys.deliver(&self.ctx);
        }
        let view = self.editor.as_ref().map(|editor| editor.view(&self.shared));
        for (depth, mut dialog) in std::mem::take(&mut self.dialogs).into_iter().enumerate() {
            match dialogs::show(&self.ctx, depth, dialog.as_mut(), &self.shared, view) {
                Flow::Open => self.dialogs.push(dialog),
                Flow::Done => self.ctx.request_repaint(),
            }
        }
    }

    /// Questions pile up. Any other dialog is open at most once, however often it is asked for.
    fn open_dialog<D: Dialog>(&mut self, dialog: D) {
        let is_same_kind = |open: &dyn Any| open.is::<D>() && !open.is::<Question>();
        if self.dialogs.iter().any(|open| is_same_kind(open.as_ref())) {
            return;
        }
        self.ctx.memory_mut(|memory| memory.stop_text_input());
        egui::Popup::close_all(&self.ctx);
        self.early_keys.expect();
        self.dialogs.push(Box::new(dialog));
    }

    /// Tells of something that did not work.
    fn fail(&self, title: &str, cause: impl ToString) {
        self.shared.send(Request::failure(title, cause));
    }

    fn take_input(&mut self) {
        let ctx = self.ctx.clone();
        if ctx.input(|input| input.viewport().close_requested()) && !self.is_quitting {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            if !self.is_dialog_writing() {
                self.dialogs.clear();
                self.shared.send(Request::Leave(Next::Quit));
            }
        }
        self.end_gesture_if_due();
        widgets::step_through_all_controls(&ctx);
        if self.dialogs.is_empty() {
            for command in Command::take_pressed(&ctx, Editor::has_code_focus(&ctx)) {
                let what_if = self.editor.as_mut().map(|editor| &mut editor.panes.what_if);
                if !what_if.is_some_and(|pane| pane.takes(&ctx, command)) {
                    self.send(command);
                }
            }
            self.take_paste();
        }
        self.take_drop();
        if ctx.input(|input| input.events.contains(&Event::WindowFocused(true))) {
            self.watch.assume_change();
            self.look_at_installed_copy();
        }
    }

    /// A click or a move of the focus ends whatever undo would take back as one step.
    fn end_gesture_if_due(&mut self) {
        let focused = self.ctx.memory(|memory| memory.focused());
        let has_focus_moved = std::mem::replace(&mut self.focused, focused) != focused;
        // A drag takes the focus after its first frame, and is still one gesture.
        let is_dragging = self.ctx.input(|input| input.pointer.any_down());
        let is_click = self.ctx.input(|input| input.pointer.any_pressed());
        if (is_click || has_focus_moved && !is_dragging)
            && let Some(editor) = &mut self.editor
        {
            editor.update(Workspace::end_gesture);
        }
    }

    fn is_dialog_writing(&self) -> bool {
        self.dialogs.iter().any(|dialog| dialog.is_busy())
    }

    fn survey_pc(&mut self, places: Option<Places>) {
        let root = self.preferences.install_root.clone();
        let survey = move || ThisPc::survey(places.unwrap_or_else(Places::find), root);
        self.start(Activity::Background, survey, |app, this_pc| {
            app.shared.this_pc = this_pc;
        });
    }

    fn survey_pc_again(&mut self) {
        self.survey_pc(Some(self.shared.this_pc.places.clone()));
    }

    fn set_theme(&mut self, theme: Theme) {
        self.preferences.theme = theme;
        self.ctx.set_theme(match theme {
            Theme::System => egui::ThemePreference::System,
            Theme::Dark => egui::ThemePreference::Dark,
            Theme::Light => egui::ThemePreference::Light,
        });
    }

    fn update_title(&mut self) {
        let title = match self.editor.as_ref().map(Editor::document) {
            Some(document) if document.is_dirty() => format!("• {} – {PRODUCT}", document.app()),
            Some(document) => format!("{} – {PRODUCT}", document.app()),
            None => PRODUCT.into(),
        };
        if title != self.title {
            self.ctx
                .send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }

    fn store_preferences(&mut self) {
        let viewport = self.ctx.input(|input| input.viewport().clone());
        let preferences = &mut self.preferences;
        preferences.maximized = viewport.maximized.unwrap_or_default();
        preferences.zoom = self.ctx.zoom_factor();
        if !preferences.maximized
            && let Some(rect) = viewport.inner_rect
        {
            preferences.window_size = (rect.size() * preferences.zoom).round().into();
        }

        // The size changes in every frame of a drag, so it waits for another change or the end.
        let mut stored = self.stored_preferences.clone();
        stored.window_size = preferences.window_size;
        if stored == *preferences || self.ctx.input(|input| input.pointer.any_down()) {
            return;
        }
        // Of two saves at once, the older could land last.
        if self.is_running(Activity::StoringPreferences) {
            return;
        }
        let preferences = self.preferences.clone();
        self.stored_preferences = preferences.clone();
        let save = move || preferences.save();
        self.start(Activity::StoringPreferences, save, |app, result| {
            if let Err(error) = result {
                app.notice = sentence(error);
            }
        });
    }
}

impl Drop for App {
    fn drop(&mut self) {
        // A task that was saving them may not get to finish.
        let may_be_unsaved = self.preferences != self.stored_preferences || !self.tasks.is_empty();
        if may_be_unsaved && let Err(error) = self.preferences.save() {
            eprintln!("fragment-studio: {error}");
        }
    }
}
