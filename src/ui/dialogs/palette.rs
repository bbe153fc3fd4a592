//! Finds any command, profile, scheme, action or setting by name.

use egui::{Id, Key, Modifiers, Ui};

use super::{Dialog, Flow};
use crate::terminal::load::List;
use crate::terminal::{Setting, catalog};
use crate::ui::command::Command;
use crate::ui::request::{Request, Selection};
use crate::ui::view::{Shared, View};
use crate::ui::widgets;
use crate::ui::widgets::field::TextField;
use crate::workspace::Item;

const MOST_SHOWN: usize = 12;

#[derive(Clone, Copy)]
enum Target {
    Command(Command),
    Item(Item),
    Setting(&'static Setting),
}

struct Entry {
    target: Target,
    title: String,
    detail: String,
    /// What is searched, in lower case.
    words: String,
}

pub struct CommandPalette {
    entries: Vec<Entry>,
    query: String,
    index: usize,
    is_new: bool,
}

impl CommandPalette {
    pub fn new(
        ctx: &egui::Context,
        commands: impl Iterator<Item = Command>,
        view: Option<View<'_>>,
    ) -> Self {
        let entry = |target, title: String, detail: String, more: &str| Entry {
            words: format!("{title} {more}").to_lowercase(),
            target,
            title,
            detail,
        };
        let mut entries: Vec<_> = commands
            .map(|command| {
                entry(
                    Target::Command(command),
                    command.label().into(),
                    command.shortcut_text(ctx),
                    "",
                )
            })
            .collect();
        if let Some(view) = view {
            let items = List::ALL
                .into_iter()
                .flat_map(|list| view.workspace.items(list));
            entries.extend(items.map(|item| {
                entry(
                    Target::Item(item),
                    view.title_of(item),
                    item.list.noun().into(),
                    item.list.noun(),
                )
            }));
            let settings = catalog::ALL.iter().filter(|setting| {
                setting.exists_in(view.workspace.version())
                    && view.workspace.items(List::Profiles).next().is_some()
            });
            entries.extend(settings.map(|&setting| {
                entry(
                    Target::Setting(setting),
                    setting.label.into(),
                    format!("setting {}", setting.key),
                    setting.key,
                )
            }));
        }
        Self {
            entries,
            query: String::new(),
            index: 0,
            is_new: true,
        }
    }
}

impl Dialog for CommandPalette {
    fn title(&self) -> String {
        String::new()
    }

    fn ui(&mut self, ui: &mut Ui, shared: &Shared, _: Option<View<'_>>) -> Flow {
        let [down, up, enter] = [Key::ArrowDown, Key::ArrowUp, Key::Enter]
            .map(|key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)));
        let field = TextField::new("Command palette", Id::unique("palette"))
            .hint("Find a command, profile, scheme or setting");
        if field
            .focus(super::is_first_showing(ui, &mut self.is_new))
            .edit(ui, &mut self.query)
            .changed()
        {
            self.index = 0;
        }
        let query = self.query.to_lowercase();
        let mut found: Vec<_> = self
            .entries
            .iter()
            .filter(|entry| {
                query
                    .split_whitespace()
                    .all(|word| entry.words.contains(word))
            })
            .collect();
        found.sort_by_key(|entry| !entry.words.starts_with(query.trim()));
        self.index = (self.index + down)
            .saturating_sub(up)
            .min(found.len().saturating_sub(1));
        let mut chosen = found.get(self.index).filter(|_| enter > 0);
        ui.spacing_mut().item_spacing.y = 1.0;
        for (index, entry) in found
            .iter()
            .enumerate()
            .skip((self.index + 1).saturating_sub(MOST_SHOWN))
            .take(MOST_SHOWN)
        {
            chosen = chosen.or(ui
                .push_id(index, |ui| {
                    widgets::menu_row(ui, &entry.title, &entry.detail, index == self.index)
                })
                .inner
                .clicked()
                .then_some(entry));
        }
        if found.is_empty() {
            widgets::weak(ui, "Nothing has that name.");
        }
        let Some(entry) = chosen else {
            return Flow::Open;
        };
        shared.send(match entry.target {
            Target::Command(command) => Request::Run(command),
            Target::Item(item) => Request::Select(Selection::Item(item)),
            Target::Setting(setting) => Request::FindSetting(setting),
        });
        Flow::Done
    }
}
