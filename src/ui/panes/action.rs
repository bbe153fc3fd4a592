//! The form of an action or of a group of actions.

use egui::{Id, Ui};
use serde_json::{Value, json};

use super::{header, media_field};
use crate::json::{Kind, Node};
use crate::terminal::action_catalog::{self, ActionKind};
use crate::terminal::{MediaKind, ValueType};
use crate::ui::request::{MediaTarget, Request, Selection};
use crate::ui::view::{View, gesture};
use crate::ui::widgets::field::{TextField, drop_drafts};
use crate::ui::widgets::form::{self, End, Row};
use crate::ui::widgets::value::{Control, Entered};
use crate::ui::widgets::{self, Dropdown};
use crate::words::from_camel_case;
use crate::workspace::Item;

/// The actions that fragments use most come first in the catalog.
const COMMON: usize = 4;
const KEY_NAMES: [(char, &str); 5] = [
    ('\r', "Enter"),
    ('\t', "Tab"),
    ('\x1B', "Esc"),
    ('\n', "Line feed"),
    ('\x7F', "Delete"),
];

#[derive(Default)]
pub struct ActionPane {
    filter: String,
    pub wants_focus: bool,
}

#[derive(Clone, Copy)]
struct Subject<'a> {
    view: View<'a>,
    item: Item,
    node: Node<'a>,
}

impl ActionPane {
    pub fn ui(&mut self, ui: &mut Ui, view: View<'_>, item: Item) {
        let (Some(node), Some(action)) = (
            view.workspace.node(item),
            view.workspace.fragment(item.file).actions.get(item.index),
        ) else {
            return;
        };
        let (subject, command) = (Subject { view, item, node }, node.get("command"));
        widgets::split(
            ui,
            24.0,
            |ui| widgets::heading(ui, &view.title_of(item)),
            |ui| header::more_button(ui, view, item),
        );
        let shown = ["name", "id", "icon", "description", "iterateOn", "commands"]
            .into_iter()
            .filter_map(|key| node.get(key))
            .chain(command);
        header::loose_problems(ui, view, item, shown.map(Node::whole));
        widgets::rule(ui);
        let takes_focus = std::mem::take(&mut self.wants_focus);
        subject.row(
            ui,
            &["name"],
            "Name",
            "The text in the command palette.",
            ValueType::Text,
            |ui, control| {
                Control {
                    takes_focus,
                    ..control
                }
                .show(ui, view)
            },
        );
        if action.depth == 0 && !action.is_group || node.get("id").is_some() {
            subject.plain_row(
                ui,
                &["id"],
                "ID",
                "What users bind keys to. Start it with your app's name, and keep it once you have shipped.",
                ValueType::Text,
            );
        }
        subject.row(
            ui,
            &["icon"],
            "Icon",
            "An image beside the fragment, or one emoji.",
            ValueType::Media(MediaKind::Icon),
            |ui, control| {
                media_field::ui(
                    ui,
                    view,
                    &control,
                    MediaKind::Icon,
                    MediaTarget::ActionIcon(item),
                )
            },
        );
        subject.plain_row(
            ui,
            &["description"],
            "Description",
            "Shown with the action in Terminal's suggestions.",
            ValueType::Text,
        );
        subject.plain_row(
            ui,
            &["iterateOn"],
            "Repeat for",
            "Makes one entry for each. Use ${profile.name} or ${scheme.name} in the other fields.",
            action_catalog::ITERATE_ON,
        );
        widgets::rule(ui);
        if action.is_group {
            subject.group(ui)
        } else {
            self.command(ui, subject, command, action.kind)
        }
    }

    fn command(
        &mut self,
        ui: &mut Ui,
        subject: Subject<'_>,
        command: Option<Node<'_>>,
        kind: Option<&'static ActionKind>,
    ) {
        let Subject { view, item, .. } = subject;
        let arguments: Vec<_> = kind
            .into_iter()
            .flat_map(ActionKind::arguments)
            .filter(|(key, _)| !["type", "sessionId", "appendCommandLine"].contains(key))
            .collect();
        let response = Row {
            end: End::Blank,
            ..Row::new("Action", "What Terminal does.")
        }
        .show(ui, |ui| {
            let text = kind.map_or("Choose an action".into(), |kind| from_camel_case(kind.name));
            let chosen = Dropdown::new("Action", &text)
                .width(ui.available_width())
                .show(ui, 320.0, |ui| self.kinds(ui, view, kind))
                .flatten();
            if let Some(chosen) = chosen.filter(|&chosen| Some(chosen) != kind) {
                view.set_value(item, &["command"], Some(with_kind(command, chosen)), None);
            }
            let fields: Vec<_> = arguments
                .iter()
                .filter_map(|(key, _)| Some(command?.get(key)?.whole()))
                .collect();
            let problems = command.map_or(&[][..], |command| {
                view.workspace.findings().within(item.file, command.whole())
            });
            form::problems(
                ui,
                view,
                problems
                    .iter()
                    .filter(|problem| !fields.iter().any(|field| field.covers(problem.span))),
            );
        });
        response.link_to(ui, view, item.file, command.map(Node::head));
        for (key, value_type) in arguments {
            match key {
                "input" => subject.row(
                    ui,
                    &["command", key],
                    "Input",
                    "The keys to send to the shell.",
                    value_type,
                    |ui, control| input(ui, view, &control),
                ),
                "commandline" => {
                    subject.plain_row(ui, &["command", key], "Command line", key, value_type)
                }
                _ => subject.plain_row(
                    ui,
                    &["command", key],
                    &from_camel_case(key),
                    key,
                    value_type,
                ),
            }
        }
    }

    fn kinds(
        &mut self,
        ui: &mut Ui,
        view: View<'_>,
        current: Option<&ActionKind>,
    ) -> Option<&'static ActionKind> {
        TextField::new("Filter actions", Id::unique("filter actions"))
            .hint("Filter")
            .edit(ui, &mut self.filter);
        let (wanted, mut chosen) = (self.filter.to_lowercase().replace(' ', ""), None);
        for (index, kind) in action_catalog::ALL.iter().enumerate().filter(|(_, kind)| {
            kind.since <= view.workspace.version() && kind.name.to_lowercase().contains(&wanted)
        }) {
            if index == 0 || index == COMMON {
                widgets::menu_rule(ui);
            }
            chosen = chosen.or(widgets::menu_row(
                ui,
                &from_camel_case(kind.name),
                kind.name,
                Some(kind) == current,
            )
            .clicked()
            .then_some(kind));
        }
        chosen.inspect(|_| self.filter.clear())
    }
}

pub fn new_action() -> Value {
    json!({ "name": "New action", "command": { "action": "sendInput", "input": "\r" } })
}

/// The command for another action, with the arguments that the two share.
fn with_kind(command: Option<Node<'_>>, kind: &ActionKind) -> Value {
    let kept = kind.arguments().filter_map(|(key, _)| {
        Some((
            key.to_owned(),
            serde_json::from_str(command?.get(key)?.source()).ok()?,
        ))
    });
    let members: serde_json::Map<_, _> = std::iter::once(("action".to_owned(), json!(kind.name)))
        .chain(kept)
        .collect();
    if kind.arguments().next().is_none() {
        json!(kind.name)
    } else {
        members.into()
    }
}

impl Subject<'_> {
    fn plain_row(
        self,
        ui: &mut Ui,
        path: &[&'static str],
        label: &str,
        help: &str,
        value_type: ValueType,
    ) {
        self.row(ui, path, label, help, value_type, |ui, control| {
            control.show(ui, self.view)
        });
    }

    fn row(
        self,
        ui: &mut Ui,
        path: &[&'static str],
        label: &str,
        help: &str,
        value_type: ValueType,
        control: impl FnOnce(&mut Ui, Control<'_>) -> Option<Entered>,
    ) {
        let (Self { view, item, .. }, node, id) = (
            self,
            self.node.get_path(path),
            Id::unique((self.item, path)),
        );
        let problems = node.map_or(&[][..], |node| {
            view.workspace.findings().within(item.file, node.whole())
        });
        let end = if node.is_some() {
            End::Clear
        } else {
            End::Blank
        };
        let response = Row {
            is_inherited: node.is_none(),
            end,
            ..Row::new(label, help)
        }
        .show(ui, |ui| {
            if let Some(value) = control(
                ui,
                Control {
                    mark: form::worst(problems),
                    ..Control::of(view, label, id, value_type, node)
                },
            ) {
                self.write(path, value, id);
            }
            form::problems(ui, view, problems);
        });
        if response.end_clicked {
            view.set_value(item, path, None, None);
        }
        response.link_to(ui, view, item.file, node.map(Node::whole));
    }

    /// A command that is only a name becomes an object with its first argument.
    fn write(self, path: &[&'static str], value: Entered, id: Id) {
        match (path, self.node.get("command").and_then(Node::as_str), value) {
            (["command", key], Some(name), Some(value)) => self.view.set_value(
                self.item,
                &["command"],
                Some(json!({ "action": name, *key: value })),
                gesture(id),
            ),
            (_, _, value) => self.view.set_value(self.item, path, value, gesture(id)),
        }
    }

    fn group(self, ui: &mut Ui) {
        let Self { view, item, node } = self;
        widgets::subheading(ui, "Actions in this group");
        let commands = node.get("commands");
        for member in commands
            .into_iter()
            .flat_map(Node::children)
            .take(100)
            .filter_map(|member| view.workspace.item_at(item.file, member.span().start()))
        {
            if ui
                .push_id(member, |ui| {
                    widgets::menu_row(ui, &view.title_of(member), "", false)
                })
                .inner
                .clicked()
            {
                view.select(Selection::Item(member));
            }
        }
        form::problems(
            ui,
            view,
            commands.map_or(&[][..], |commands| {
                view.workspace.findings().within(item.file, commands.head())
            }),
        );
        if widgets::button(ui, "Add an action to the group").clicked() {
            view.send(Request::Change(Box::new(move |workspace| {
                let action = new_action();
                workspace.edit_item(item, None, |group| {
                    match group.get("commands").filter(|list| list.is(Kind::List)) {
                        Some(list) => list.append(&[(None, action)]),
                        None => group.set(&["commands"], &json!([action])),
                    }
                });
                let added = workspace.node(item)?.get("commands")?.last_child()?;
                workspace
                    .item_at(item.file, added.span().start())
                    .map(Selection::Item)
            })));
        }
    }
}

fn input(ui: &mut Ui, view: View<'_>, control: &Control<'_>) -> Option<Entered> {
    if control.is_faulty {
        return control.show(ui, view);
    }
    let text = control.written();
    let mut entered = control
        .field()
        .code(true)
        .show(ui, &show_keys(&text))
        .changed()
        .map(read_keys);
    ui.horizontal_wrapped(|ui| {
        for key in ['\r', '\t', '\x1B', '\x03'] {
            if widgets::button(ui, &format!("+ {}", key_name(key)))
                .accessible_name(format!("Append {}", key_name(key)))
                .clicked()
            {
                drop_drafts(ui.ctx());
                entered = Some(format!("{text}{key}"));
            }
        }
    });
    entered.map(|text| Some(json!(text)))
}

fn key_name(key: char) -> String {
    KEY_NAMES
        .iter()
        .find(|(known, _)| *known == key)
        .map_or_else(
            || format!("Ctrl+{}", char::from(key as u8 ^ 0x40)),
            |(_, name)| (*name).into(),
        )
}

/// Writes each control character as its key, such as «Enter».
pub fn show_keys(text: &str) -> String {
    text.chars()
        .map(|c| {
            if c.is_ascii_control() {
                format!("«{}»", key_name(c))
            } else {
                c.into()
            }
        })
        .collect()
}

fn read_keys(text: &str) -> String {
    ('\0'..='\x7F')
        .filter(char::is_ascii_control)
        .fold(text.into(), |text: String, key| {
            text.replace(
                &format!("«{}»", key_name(key)),
                key.encode_utf8(&mut [0; 4]),
            )
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_shown_by_name_and_read_back() {
        let input = "\x03cd C:\\new «x»\t\r\x7F";
        assert_eq!(
            show_keys(input),
            "«Ctrl+C»cd C:\\new «x»«Tab»«Enter»«Delete»"
        );
        assert_eq!(read_keys(&show_keys(input)), input);
    }
}
