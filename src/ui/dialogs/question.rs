//! Shows a [`Question`] as a dialog.

use egui::{Event, Key, Label, Ui};

use super::{Dialog, Flow, buttons};
use crate::ui::request::Question;
use crate::ui::view::{Shared, View};

const WIDTH: f32 = 460.0;

impl Dialog for Question {
    fn title(&self) -> String {
        self.title.clone()
    }

    fn width(&self) -> f32 {
        WIDTH
    }

    fn ui(&mut self, ui: &mut Ui, shared: &Shared, _: Option<View<'_>>) -> Flow {
        ui.add(Label::new(&self.text).wrap().selectable(true));
        // Enter answers a risky question only once the user has moved to a button.
        if self.is_risky && ui.memory(|memory| memory.focused().is_none()) {
            ui.input_mut(|input| input.events.retain(|event| !is_enter(event)));
        }

        let mut labels = Vec::new();
        for (label, _) in &self.answers {
            labels.push(label.as_str());
        }
        labels.push(self.dismiss);
        let Some(pressed) = buttons(ui, &labels, true) else {
            return Flow::Open;
        };
        let is_dismissed = pressed >= self.answers.len();
        if !is_dismissed {
            let (_, request) = self.answers.swap_remove(pressed);
            shared.send(request);
        }
        Flow::Done
    }
}

fn is_enter(event: &Event) -> bool {
    matches!(
        event,
        Event::Key {
            key: Key::Enter,
            ..
        }
    )
}
