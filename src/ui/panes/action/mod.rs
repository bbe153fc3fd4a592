//! The form of an action or of a group of actions.

mod input;
mod row;

use egui::{Id, Ui};
use serde_json::{Map, Value, json};

pub(super) use self::input::show_keys;
use self::row::{ActionField, ActionForm};
use super::{header, media_field};
use crate::document::{Change, Item, PROFILE_ARGUMENT};
use crate::json::Node;
use crate::terminal::action_catalog::{self, ActionKind};
use crate::terminal::{MediaKind, ValueType};
use crate::ui::command::Command;
use crate::ui::parts::field_problems;
use crate::ui::parts::form::{self, End, Row};
use crate::ui::parts::picker;
use crate::ui::request::{MediaTarget, Selection};
use crate::ui::theme::ICON_BUTTON;
use crate::ui::view::View;
use crate::ui::widgets::field::TextField;
use crate::ui::widgets::{self, Dropdown, ListFilter};
use crate::words::label_for_key;

const KIND_MENU_WIDTH: f32 = 320.0;
/// The actions that fragments use most. The picker lists them above the others.
const COMMON_KINDS: [&str; 4] = ["sendInput", "newTab", "splitPane", "setColorScheme"];
/// The rest of a larger group is reached through the outline.
const MOST_MEMBERS: usize = 100;
/// The keys whose problems stand under a control rather than at the top of the form.
const KEYS_WITH_CONTROLS: [&str; 7] = [
    "name",
    "id",
    "icon",
    "description",
    "iterateOn",
    "commands",
    "command",
];
/// Arguments that the form leaves to the JSON pane.
const HIDDEN_ARGUMENTS: [&str; 2] = ["type", "sessionId"];

const NAME: ActionField<'_> = ActionField {
    path: &["name"],
    label: "Name",
    help: "The text in the command palette.",
    value_type: ValueType::Text,
};
const ID: ActionField<'_> = ActionField {
    path: &["id"],
    label: "ID",
    help: "What users bind keys to. Start it with your app's name, and keep it once you have \
           shipped.",
    value_type: ValueType::Text,
};
const ICON: ActionField<'_> = ActionField {
    path: &["icon"],
    label: "Icon",
    help: "An image beside the fragment, or one emoji.",
    value_type: ValueType::Media(MediaKind::Icon),
};
const DESCRIPTION: ActionField<'_> = ActionField {
    path: &["description"],
    label: "Description",
    help: "Shown with the action in Terminal's suggestions.",
    value_type: ValueType::Text,
};
const ITERATE_ON: ActionField<'_> = ActionField {
    path: &["iterateOn"],
    label: "Repeat for",
    help: "Makes one entry for each. Use ${profile.name} or ${scheme.name} in the other fields.",
    value_type: action_catalog::ITERATE_ON,
};

/// The action's values are read from the text in every frame, so only the controls' state is here.
#[derive(Default)]
pub struct ActionPane {
    /// What is typed above the list of Terminal's actions.
    filter: String,
    /// Moves the focus to the name in the next frame.
    pub wants_focus: bool,
}

impl ActionPane {
    pub fn ui(&mut self, ui: &mut Ui, view: View<'_>, item: Item<'_>) {
        let node = item.node();
        let Some(action) = item.as_action() else {
            return;
        };
        let action_form = ActionForm { view, item, node };

        widgets::split(
            ui,
            ICON_BUTTON,
            |ui| widgets::heading(ui, &view.title_of(item)),
            |ui| header::more_button(ui, view, item),
        );
        let fields = KEYS_WITH_CONTROLS
            .into_iter()
            .filter_map(|key| node.get(key));
        header::loose_problems(ui, view, item, fields.map(Node::whole));
        widgets::rule(ui);

        let takes_focus = std::mem::take(&mut self.wants_focus);
        action_form.custom_row(ui, NAME, |ui, mut control| {
            control.takes_focus = takes_focus;
            control.show(ui, view)
        });
        // An ID is offered only where it is of use, but one that is written always shows.
        let can_be_bound = action.depth == 0 && !action.is_group;
        if can_be_bound || node.get("id").is_some() {
            action_form.row(ui, ID);
        }
        action_form.custom_row(ui, ICON, |ui, control| {
            let target = MediaTarget::ActionIcon(item.id);
            media_field::ui(ui, view, &control, MediaKind::Icon, target)
        });
        action_form.row(ui, DESCRIPTION);
        action_form.row(ui, ITERATE_ON);
        widgets::rule(ui);

        if action.is_group {
            group_members(ui, action_form);
        } else {
            self.command_rows(ui, action_form, action.kind);
        }
    }

    /// The choice of what Terminal does, and a row for each of its arguments.
    fn command_rows(
        &mut self,
        ui: &mut Ui,
        action_form: ActionForm<'_>,
        kind: Option<&'static ActionKind>,
    ) {
        let ActionForm { view, item, node } = action_form;
        let command = node.get("command");
        let version = view.document.version();
        let arguments: Vec<_> = kind
            .into_iter()
            .flat_map(|kind| kind.arguments_in(version))
            .filter(|argument| !HIDDEN_ARGUMENTS.contains(&argument.key))
            .map(|argument| (argument.key, argument.value_type))
            .collect();

        let row = Row {
            end: End::Blank,
            ..Row::new("Action", "What Terminal does.")
        };
        let response = row.show(ui, |ui| {
            if let Some(chosen) = self.kind_dropdown(ui, view, kind)
                && Some(chosen) != kind
            {
                view.set_value(item, &["command"], Some(with_kind(command, chosen)), None);
            }
            if let Some(command) = command {
                command_problems(ui, action_form, command, &arguments);
            }
        });
        response.link_to(ui, view, item, command.map(Node::head));

        // An argument can have the label of one of the action's own keys.
        ui.push_id("arguments", |ui| {
            for (key, value_type) in arguments {
                argument_row(ui, action_form, key, value_type);
            }
        });
    }

    fn kind_dropdown(
        &mut self,
        ui: &mut Ui,
        view: View<'_>,
        current: Option<&ActionKind>,
    ) -> Option<&'static ActionKind> {
        let text = match current {
            Some(kind) => label_for_key(kind.name),
            None => "Choose an action".into(),
        };
        let dropdown = Dropdown::new("Action", &text).width(ui.available_width());
        dropdown.show(ui, KIND_MENU_WIDTH, |ui| self.kind_menu(ui, view, current))?
    }

    fn kind_menu(
        &mut self,
        ui: &mut Ui,
        view: View<'_>,
        current: Option<&ActionKind>,
    ) -> Option<&'static ActionKind> {
        let field = TextField::new("Filter actions", Id::unique("filter actions")).hint("Filter");
        let list = ListFilter::show(ui, field, &mut self.filter);
        // Without its spaces, "send input" finds `sendInput`.
        let wanted = self.filter.to_lowercase().replace(' ', "");

        let is_offered = |kind: &&ActionKind| {
            kind.since <= view.document.version() && kind.name.to_lowercase().contains(&wanted)
        };
        let offered = action_catalog::ALL.iter().filter(is_offered);
        let (common, others): (Vec<_>, Vec<_>) =
            offered.partition(|kind| COMMON_KINDS.contains(&kind.name));

        let mut chosen = None;
        let mut row_count = 0;
        for group in [common, others] {
            if !group.is_empty() {
                widgets::menu_rule(ui);
            }
            for kind in group {
                let label = label_for_key(kind.name);
                let row = widgets::menu_row(ui, &label, kind.name, Some(kind) == current);
                if list.is_chosen(ui, row_count, &row) {
                    chosen = Some(kind);
                    self.filter.clear();
                }
                row_count += 1;
            }
        }
        list.end(ui, row_count);
        chosen
    }
}

/// The command for another action, with the arguments that the two share.
fn with_kind(command: Option<Node<'_>>, kind: &ActionKind) -> Value {
    // An action that takes no arguments is written as its bare name.
    if kind.arguments().next().is_none() {
        return json!(kind.name);
    }
    let mut members = Map::new();
    members.insert("action".into(), json!(kind.name));
    for (key, _) in kind.arguments() {
        if let Some(argument) = command.and_then(|command| command.get(key))
            && let Ok(value) = serde_json::from_str(argument.source())
        {
            members.insert(key.into(), value);
        }
    }
    members.into()
}

/// The command's problems, but for those that stand under one of its `arguments`.
fn command_problems(
    ui: &mut Ui,
    action_form: ActionForm<'_>,
    command: Node<'_>,
    arguments: &[(&str, ValueType)],
) {
    let written = arguments.iter().filter_map(|(key, _)| command.get(key));
    let spans: Vec<_> = written.map(Node::whole).collect();
    let problems = action_form.problems_in(Some(command.whole())).iter();
    let loose = problems.filter(|problem| !spans.iter().any(|span| span.covers(problem.span)));
    field_problems::show(ui, action_form.view, loose);
}

fn argument_row(
    ui: &mut Ui,
    action_form: ActionForm<'_>,
    key: &'static str,
    value_type: ValueType,
) {
    let mut field = ActionField {
        path: &["command", key],
        label: &label_for_key(key),
        help: key,
        value_type,
    };
    if key == "input" {
        field.help = "The keys to send to the shell.";
        action_form.custom_row(ui, field, |ui, control| {
            input::ui(ui, action_form.view, &control)
        });
        return;
    }
    if key == PROFILE_ARGUMENT {
        field.help = "A profile's name or GUID. Without one, the default profile opens.";
        action_form.custom_row(ui, field, |ui, control| {
            picker::profile(ui, action_form.view, &control)
        });
        return;
    }
    if key == "commandline" {
        field.label = "Command line";
    }
    action_form.row(ui, field);
}

fn group_members(ui: &mut Ui, action_form: ActionForm<'_>) {
    let ActionForm { view, item, node } = action_form;
    widgets::subheading(ui, "Actions in this group");
    let commands = node.get("commands");
    for child in commands
        .into_iter()
        .flat_map(Node::children)
        .take(MOST_MEMBERS)
    {
        let Some(member) = item.file.item_at(child.span().start()) else {
            continue;
        };
        let title = view.title_of(member);
        let row = ui.push_id(member.id, |ui| widgets::menu_row(ui, &title, "", false));
        if row.inner.clicked() {
            view.select(Selection::Item(member.id));
        }
    }
    form::problems(ui, view, action_form.problems_in(commands.map(Node::head)));
    if widgets::button(ui, "Add an action to the group").clicked() {
        view.apply(Change::AddToGroup {
            group: item.id,
            action: view.document.new_group_member(),
        });
        view.run(Command::FocusForm);
    }
}
