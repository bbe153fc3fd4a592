//! Drives the window as a person would: by the roles and labels of its controls.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::accesskit::Role;
use egui::{Event, Key, Modifiers};
use egui_kittest::kittest::{NodeT, Queryable};
use egui_kittest::{Harness, Node};
use fragment_studio::internal::{Document, Places, Workspace};
use fragment_studio::ui::{App, Command, Setup};
use serde_json::Value;

use crate::support::Sandbox;

/// This user's root in the sandbox.
pub const ROOT: &str = "Local/Microsoft/Windows Terminal/Fragments";

pub struct Window {
    pub harness: Harness<'static, Option<App>>,
}

#[derive(Debug)]
struct DroppedPath(PathBuf);

impl egui::DroppedFile for DroppedPath {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

pub fn label_of(node: &Node<'_>) -> String {
    let node = node.accesskit_node();
    match node.label() {
        Some(label) => label,
        None if node.role() == Role::Label => node.value().unwrap_or_default(),
        None => String::new(),
    }
}

/// The harness keeps a margin that the real window does not have.
fn without_margin(ui: &mut egui::Ui) -> egui::Ui {
    let screen = ui.ctx().content_rect();
    let mut whole = ui.new_child(egui::UiBuilder::new().max_rect(screen));
    whole.set_clip_rect(screen);
    whole
}

impl Window {
    /// On the start page, on a PC that is the sandbox.
    pub fn new(sandbox: &Sandbox) -> Self {
        Self::start(sandbox, None)
    }

    pub fn open(sandbox: &Sandbox, name: &str) -> Self {
        Self::start(sandbox, Some(sandbox.path(name)))
    }

    fn start(sandbox: &Sandbox, path: Option<PathBuf>) -> Self {
        let mut setup = Some(Setup {
            places: Some(Places {
                local_app_data: Some(sandbox.path("Local")),
                program_data: Some(sandbox.path("ProgramData")),
            }),
            path,
            ..Setup::kept_in(sandbox.path("Studio"))
        });
        // The app's fonts are there from the pass after the one that made it.
        let frame = move |ui: &mut egui::Ui, app: &mut Option<App>| match app {
            Some(app) => app.show(&mut without_margin(ui)),
            None => *app = setup.take().map(|setup| App::new(ui.ctx(), setup)),
        };
        let builder = Harness::builder()
            .with_size([1440.0, 1100.0])
            .with_os(egui::os::OperatingSystem::Windows);
        let mut window = Self {
            harness: builder.allow_missing_glyphs().build_ui_state(frame, None),
        };
        window.harness.ctx.request_repaint();
        window.settle();
        window
    }

    /// `size` is in pixels, so a greater zoom leaves less room.
    pub fn resize(&mut self, size: egui::Vec2, zoom: f32) -> &mut Self {
        self.harness.ctx.set_zoom_factor(zoom);
        self.harness.step();
        self.harness.set_size(size / zoom);
        self.settle()
    }

    pub fn app(&self) -> &App {
        self.harness.state().as_ref().unwrap()
    }

    pub fn workspace(&self) -> &Workspace {
        self.app().workspace().unwrap()
    }

    pub fn document(&self) -> &Document {
        self.workspace().document()
    }

    /// Of the first file.
    pub fn text(&self) -> &str {
        self.document().files()[0].text()
    }

    pub fn json(&self) -> Value {
        let lines: Vec<_> = self
            .text()
            .lines()
            .filter(|line| !line.trim_start().starts_with("//"))
            .collect();
        serde_json::from_str(&lines.join("\n")).unwrap()
    }

    /// Runs frames until nothing works beside them and none is asked for. A window that never
    /// rests fails here.
    #[track_caller]
    pub fn settle(&mut self) -> &mut Self {
        for _ in 0..50 {
            if self.harness.run_ok().is_some() && !self.app().is_busy() {
                return self;
            }
            self.wait_for(|window| !window.app().is_busy());
        }
        panic!(
            "the window keeps repainting: {:?}",
            self.harness.ctx.repaint_causes()
        );
    }

    #[track_caller]
    pub fn wait_for(&mut self, condition: impl Fn(&Self) -> bool) -> &mut Self {
        for _ in 0..6000 {
            if condition(self) {
                return self;
            }
            std::thread::sleep(std::time::Duration::from_millis(5));
            self.harness.step();
        }
        panic!("that never happened. The window shows {:#?}", self.labels());
    }

    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node<'_>> {
        self.harness.query_all_by(|_| true)
    }

    pub fn labels(&self) -> Vec<String> {
        self.nodes()
            .map(|node| label_of(&node))
            .filter(|label| !label.is_empty())
            .collect()
    }

    /// Of two with the same label, it is the one that lies on top.
    #[track_caller]
    pub fn find(&self, role: Role, label: &str) -> Node<'_> {
        match self
            .nodes()
            .rfind(|node| node.accesskit_node().role() == role && label_of(node) == label)
        {
            Some(node) => node,
            None => panic!("no {role:?} is named {label:?} among {:#?}", self.labels()),
        }
    }

    pub fn has(&self, text: &str) -> bool {
        self.labels().iter().any(|label| label.contains(text))
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Self {
        assert!(self.has(text), "{text:?} is not among {:#?}", self.labels());
        self
    }

    #[track_caller]
    pub fn click(&mut self, role: Role, label: &str) -> &mut Self {
        self.find(role, label).scroll_to_me();
        self.settle().find(role, label).click();
        self.settle();
        self.harness.remove_cursor();
        self.settle()
    }

    #[track_caller]
    pub fn press(&mut self, button: &str) -> &mut Self {
        self.click(Role::Button, button)
    }

    #[track_caller]
    pub fn select(&mut self, row: &str) -> &mut Self {
        self.click(Role::TreeItem, row)
    }

    #[track_caller]
    pub fn choose(&mut self, menu: &str, row: &str) -> &mut Self {
        self.click(Role::ComboBox, menu)
            .click(Role::ListBoxOption, row)
    }

    /// Types over what a field holds, one character at a time.
    #[track_caller]
    pub fn fill(&mut self, field: &str, text: &str) -> &mut Self {
        self.click(Role::TextInput, field)
            .keys(Modifiers::COMMAND, Key::A)
            .write(text)
    }

    pub fn write(&mut self, text: &str) -> &mut Self {
        for character in text.chars() {
            self.harness.event(Event::Text(character.into()));
        }
        self.settle()
    }

    pub fn paste(&mut self, text: &str) -> &mut Self {
        self.harness.event(Event::Paste(text.into()));
        self.settle()
    }

    #[track_caller]
    pub fn fill_path(&mut self, field: &str, path: &Path) -> &mut Self {
        self.click(Role::TextInput, field)
            .keys(Modifiers::COMMAND, Key::A)
            .paste(path.to_str().unwrap())
    }

    /// Answers the dialog that stands in for the system's.
    #[track_caller]
    pub fn pick(&mut self, path: &Path) -> &mut Self {
        self.fill_path("Path", path).press("OK")
    }

    pub fn drop_file(&mut self, path: PathBuf) -> &mut Self {
        self.harness
            .input_mut()
            .dropped_files
            .push(Arc::new(DroppedPath(path)));
        self.settle()
    }

    pub fn keys(&mut self, modifiers: Modifiers, key: Key) -> &mut Self {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle()
    }

    pub fn key(&mut self, key: Key) -> &mut Self {
        self.keys(Modifiers::NONE, key)
    }

    pub fn run(&mut self, command: Command) -> &mut Self {
        self.app().send(command);
        self.settle()
    }

    pub fn focused(&self) -> String {
        let label = self.focused_node().map(|node| label_of(&node));
        label.unwrap_or_default()
    }

    pub fn focused_node(&self) -> Option<Node<'_>> {
        self.nodes().rfind(Node::is_focused)
    }
}
