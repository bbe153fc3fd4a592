//! One value of one action.

use egui::{Id, Ui};
use serde_json::json;

use crate::document::Item;
use crate::json::{Node, Span};
use crate::lint::Problem;
use crate::terminal::ValueType;
use crate::ui::parts::field_problems;
use crate::ui::parts::form::{self, End, Row};
use crate::ui::parts::value::{Control, Entered};
use crate::ui::view::{View, gesture};

/// A value that an action can have, and how the form presents it.
#[derive(Clone, Copy)]
pub struct ActionField<'a> {
    /// The keys that lead from the action's object to the value.
    pub path: &'a [&'static str],
    pub label: &'a str,
    pub help: &'a str,
    pub value_type: ValueType,
}

/// The action that the form is about, for one frame.
#[derive(Clone, Copy)]
pub struct ActionForm<'a> {
    pub view: View<'a>,
    pub item: Item<'a>,
    pub node: Node<'a>,
}

impl<'a> ActionForm<'a> {
    /// A row with the usual control for the field's type.
    pub fn row(self, ui: &mut Ui, field: ActionField<'_>) {
        self.custom_row(ui, field, |ui, control| control.show(ui, self.view));
    }

    /// A row whose control is drawn by `show_control`.
    pub fn custom_row(
        self,
        ui: &mut Ui,
        field: ActionField<'_>,
        show_control: impl FnOnce(&mut Ui, Control<'_>) -> Option<Entered>,
    ) {
        let Self { view, item, .. } = self;
        let node = self.node.get_path(field.path);
        let span = node.map(Node::whole);
        let problems = self.problems_in(span);
        let id = Id::unique((item.id, field.path));
        let mut control = Control::of(view, field.label, id, field.value_type, node);
        control.mark = form::worst(problems);

        let end = if node.is_some() {
            End::Clear
        } else {
            End::Blank
        };
        let row = Row {
            is_inherited: node.is_none(),
            is_compact: control.is_compact(),
            end,
            ..Row::new(field.label, field.help)
        };
        let response = row.show(ui, |ui| {
            if let Some(value) = show_control(ui, control) {
                self.write(field.path, value, id);
            }
            field_problems::show(ui, view, problems);
        });
        if response.end_clicked {
            view.set_value(item, field.path, None, None);
        }
        response.link_to(ui, view, item, span);
    }

    /// A value that is not written has no span, and no problems.
    pub fn problems_in(self, span: Option<Span>) -> &'a [Problem] {
        let Some(span) = span else { return &[] };
        self.view.analysis.problems_within(self.item.id.file, span)
    }

    fn write(self, path: &[&'static str], value: Entered, id: Id) {
        let Self { view, item, node } = self;
        // A command that is only a name becomes an object with its first argument.
        if let ["command", key] = *path
            && let Some(name) = node.get("command").and_then(Node::as_str)
            && let Some(argument) = &value
        {
            let command = json!({ "action": name, key: argument });
            view.set_value(item, &["command"], Some(command), gesture(id));
        } else {
            view.set_value(item, path, value, gesture(id));
        }
    }
}
