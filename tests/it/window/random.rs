//! Seeded random commands, clicks, typing and undos.

use egui::accesskit::{Action, Role};
use egui::{Key, Modifiers};
use egui_kittest::kittest::NodeT;
use fragment_studio::ui::Command;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::driver::{Window, label_of};
use crate::slips::mistyped;
use crate::support::{Sandbox, seeded};

#[derive(Clone, Debug)]
enum Step {
    Run(Command),
    Activate(Index),
    Type(&'static str),
    Paste(&'static str),
    Press(Modifiers, Key),
}

/// They would leave the document, or write outside the sandbox.
const AVOIDED: [&str; 10] = [
    "New fragment",
    "New WSL",
    "Open",
    "Close",
    "Exit",
    "Save",
    "Install",
    "Uninstall",
    "Export",
    "File",
];

fn is_allowed(label: &str) -> bool {
    !AVOIDED.iter().any(|avoided| label.starts_with(avoided))
}

fn step() -> impl Strategy<Value = Step> {
    use Key::*;
    let commands: Vec<_> = Command::ALL
        .iter()
        .copied()
        .filter(|&command| is_allowed(command.label()) && command != Command::ShowPalette)
        .collect();
    let texts = vec![
        "\"",
        "\\",
        "{",
        "}]",
        ",",
        "한빛👩‍💻",
        "#f80",
        "-1e99",
        "/*",
        "[{}]",
        "\"name\": 3,",
        "a\r\nb",
        "null",
    ];
    let keys = vec![
        Tab, Enter, Escape, Backspace, Delete, Space, Home, End, ArrowUp, ArrowDown, ArrowLeft,
        ArrowRight, PageDown,
    ];
    let frequent = vec![
        Command::Undo,
        Command::Redo,
        Command::FocusJson,
        Command::NextItem,
    ];
    let held = vec![Modifiers::NONE, Modifiers::SHIFT];
    prop_oneof![
        3 => select(commands).prop_map(Step::Run),
        2 => select(frequent).prop_map(Step::Run),
        6 => any::<Index>().prop_map(Step::Activate),
        3 => select(texts.clone()).prop_map(Step::Type),
        1 => select(texts).prop_map(Step::Paste),
        3 => (select(held), select(keys)).prop_map(|(held, key)| Step::Press(held, key)),
    ]
}

fn take(window: &mut Window, step: Step) {
    match step {
        Step::Run(command) => window.app().send(command),
        Step::Type(text) => window.harness.event(egui::Event::Text(text.into())),
        Step::Paste(text) => window.harness.event(egui::Event::Paste(text.into())),
        Step::Press(_, Key::Enter | Key::Space) if !is_allowed(&window.focused()) => {}
        Step::Press(held, key) => window.harness.key_press_modifiers(held, key),
        Step::Activate(index) => {
            let controls = window
                .nodes()
                .filter(|node| node.accesskit_node().data().supports_action(Action::Click));
            let controls: Vec<_> = controls
                .filter(|node| is_allowed(&label_of(node)))
                .collect();
            match index.get(&controls) {
                field if field.accesskit_node().role() == Role::TextInput => field.focus(),
                control => control.click_accesskit(),
            }
        }
    }
    window.settle();
    if window.has("Command palette…") || window.has("Export a preview") || window.has("Export for")
    {
        window.key(Key::Escape);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 200, ..seeded(6) })]

    #[test]
    fn nothing_panics_and_undo_leads_back(
        text in mistyped(1),
        steps in prop::collection::vec(step(), 1..80),
    ) {
        let sandbox = Sandbox::with_example();
        sandbox.write("Acme/acme.json", &text);
        let mut window = Window::open(&sandbox, "Acme");
        // Another tool's JSON is not opened.
        prop_assume!(window.app().workspace().is_some());
        let opened = window.text().to_owned();
        for step in steps {
            take(&mut window, step);
        }
        window.key(Key::Escape);
        while window.document().can_undo() {
            window.run(Command::Undo);
        }
        prop_assert_eq!(window.text(), opened);
    }
}

#[test]
fn a_dialog_that_is_asked_for_twice_opens_once() {
    let sandbox = Sandbox::with_example();
    let mut window = Window::open(&sandbox, "Acme");
    window
        .run(Command::AddScheme)
        .run(Command::AddScheme)
        .press("Cancel");
    assert!(!window.has("New color scheme"));
}

#[test]
fn removing_a_new_file_keeps_the_undo_steps_of_the_others() {
    let sandbox = Sandbox::with_example();
    let mut window = Window::open(&sandbox, "Acme");
    window
        .run(Command::Delete)
        .run(Command::AddFile)
        .press("Remove this file")
        .run(Command::Undo);
    assert_eq!(window.text(), crate::support::EXAMPLE);
}
