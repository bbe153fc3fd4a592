//! Shows a [`Question`] as a dialog.

use egui::{Label, Ui};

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
