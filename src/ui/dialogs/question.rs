use egui::Ui;

use super::{Dialog, Flow, buttons};
use crate::ui::request::Question;
use crate::ui::view::{Shared, View};

impl Dialog for Question {
    fn title(&self) -> String {
        self.title.clone()
    }

    fn width(&self) -> f32 {
        460.0
    }

    fn ui(&mut self, ui: &mut Ui, shared: &Shared, _: Option<View<'_>>) -> Flow {
        ui.add(egui::Label::new(&self.text).wrap().selectable(true));
        if self.is_risky && ui.memory(|memory| memory.focused().is_none()) {
            ui.input_mut(|input| {
                input.events.retain(|event| {
                    !matches!(
                        event,
                        egui::Event::Key {
                            key: egui::Key::Enter,
                            ..
                        }
                    )
                })
            });
        }
        let labels: Vec<_> = self
            .answers
            .iter()
            .map(|(label, _)| label.as_str())
            .chain([self.dismiss])
            .collect();
        let Some(pressed) = buttons(ui, &labels, true) else {
            return Flow::Open;
        };
        if pressed < self.answers.len() {
            shared.send(self.answers.swap_remove(pressed).1);
        }
        Flow::Done
    }
}
