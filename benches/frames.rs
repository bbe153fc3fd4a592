//! The CPU's share of one frame at 1440×900: input, edit, check, merge, layout and tessellation.

mod loads;

use divan::Bencher;
use egui::{Context, Event, Key, Modifiers, Pos2, RawInput, Rect, pos2, vec2};
use fragment_studio::ui::{App, Command, Setup};

use self::loads::LOADS;

const OUTLINE: Pos2 = pos2(120.0, 400.0);
const JSON: Pos2 = pos2(1200.0, 620.0);
const COLOR_SQUARE: Pos2 = pos2(330.0, 500.0);

/// The window's own.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    divan::Divan::default()
        .sample_size(1)
        .sample_count(200)
        .config_with_args()
        .main();
}

struct Window {
    ctx: Context,
    app: App,
}

impl Window {
    fn open(load: &str) -> Self {
        let ctx = Context::default();
        let app = App::new(
            &ctx,
            Setup {
                path: Some(loads::folder(load)),
                ..Setup::default()
            },
        );
        let mut window = Self { ctx, app };
        window.settle([]);
        window
    }

    fn frame(&mut self, events: impl IntoIterator<Item = Event>) {
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, vec2(1440.0, 900.0)));
        let input = RawInput {
            screen_rect,
            events: events.into_iter().collect(),
            ..RawInput::default()
        };
        let mut output = self.ctx.run_ui(input, |ui| self.app.show(ui));
        output.textures_delta.clear();
        divan::black_box(self.ctx.tessellate(output.shapes, output.pixels_per_point));
    }

    fn settle(&mut self, events: impl IntoIterator<Item = Event>) {
        self.frame(events);
        while self.app.is_busy() {
            self.frame([]);
        }
        for _ in 0..5 {
            self.frame([]);
        }
    }

    fn run(&mut self, command: Command) {
        self.app.send(command);
        self.settle([]);
    }

    /// Alternates between two inputs, each of which must change the document.
    fn edit(mut self, bencher: Bencher, inputs: [Event; 2]) {
        let mut inputs = inputs.into_iter().cycle();
        bencher.bench_local(|| {
            let revision = self.app.workspace().unwrap().revision();
            self.frame(inputs.next());
            assert_ne!(self.app.workspace().unwrap().revision(), revision);
        });
    }

    fn scroll(mut self, bencher: Bencher, at: Pos2) {
        self.settle([Event::PointerMoved(at)]);

        let wheel = Event::MouseWheel {
            unit: egui::MouseWheelUnit::Point,
            phase: egui::TouchPhase::Move,
            source: egui::MouseWheelSource::Trackpad,
            delta: vec2(0.0, -60.0),
            modifiers: Modifiers::NONE,
        };
        bencher.bench_local(|| self.frame([wheel.clone()]));
    }
}

fn key(key: Key) -> Event {
    Event::Key {
        key,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers: Modifiers::NONE,
    }
}

fn typing() -> [Event; 2] {
    [Event::Text("x".into()), key(Key::Backspace)]
}

#[divan::bench(args = LOADS)]
fn keystroke_in_the_form(bencher: Bencher, load: &str) {
    let mut window = Window::open(load);
    window.run(Command::FocusForm);
    window.settle([key(Key::End)]);
    window.edit(bencher, typing());
}

#[divan::bench(args = LOADS)]
fn keystroke_in_the_json(bencher: Bencher, load: &str) {
    let mut window = Window::open(load);
    window.run(Command::FocusJson);
    window.settle(
        [
            Key::ArrowDown,
            Key::ArrowDown,
            Key::End,
            Key::ArrowLeft,
            Key::ArrowLeft,
        ]
        .map(key),
    );
    window.edit(bencher, typing());
}

/// In a `colorScheme`, where the list is of all the schemes.
#[divan::bench(args = LOADS)]
fn keystroke_with_completion(bencher: Bencher, load: &str) {
    let mut window = Window::open(load);
    window.run(Command::FocusJson);
    window.settle([Key::ArrowDown; 4].map(key));
    window.settle([key(Key::End)]);
    // Only the S of the scheme's name stays before the caret.
    window.settle([Key::ArrowLeft; r#"cheme 0","#.len()].map(key));
    let workspace = window.app.workspace().unwrap();
    let lines = workspace.document().files()[0].text().lines();
    assert!(lines.take(7).last().unwrap().contains("colorScheme"));
    window.edit(bencher, [Event::Text("c".into()), key(Key::Backspace)]);
}

#[divan::bench(args = LOADS)]
fn color_drag(bencher: Bencher, load: &str) {
    let mut window = Window::open(load);
    window.run(Command::ShowPalette);
    window.settle([Event::Text("scheme 1".into()), key(Key::Enter)]);
    let press = Event::PointerButton {
        pos: COLOR_SQUARE,
        button: egui::PointerButton::Primary,
        pressed: true,
        modifiers: Modifiers::NONE,
    };
    window.settle([Event::PointerMoved(COLOR_SQUARE)]);
    window.settle([press]);
    window.edit(
        bencher,
        [20.0, 40.0].map(|by| Event::PointerMoved(COLOR_SQUARE + vec2(by, by))),
    );
}

#[divan::bench(args = LOADS)]
fn scrolling_the_outline(bencher: Bencher, load: &str) {
    Window::open(load).scroll(bencher, OUTLINE);
}

#[divan::bench(args = LOADS)]
fn scrolling_the_json(bencher: Bencher, load: &str) {
    Window::open(load).scroll(bencher, JSON);
}
