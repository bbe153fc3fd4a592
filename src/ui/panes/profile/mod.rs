//! The form of a profile, generated from the catalog.

mod collections;
mod identity;
mod row;

use std::collections::HashSet;

use egui::{Id, Sense, Ui, Vec2};

use self::row::Subject;
use super::header;
use crate::json::Span;
use crate::terminal::{Focus, Section, Setting, catalog};
use crate::ui::theme::{GAP, Palette};
use crate::ui::view::View;
use crate::ui::widgets::field::TextField;
use crate::ui::widgets::{self, form, icon};
use crate::workspace::Item;

/// `None` is the unfocused look.
type Part = Option<Section>;

pub struct ProfilePane {
    pub search: String,
    open: HashSet<Part>,
    target_picker: identity::TargetPicker,
    pub wants_search: bool,
    pub wants_focus: bool,
}

impl Default for ProfilePane {
    fn default() -> Self {
        let open = [Some(Section::General), Some(Section::Appearance)].into();
        Self {
            search: String::new(),
            open,
            target_picker: Default::default(),
            wants_search: false,
            wants_focus: false,
        }
    }
}

impl ProfilePane {
    pub fn ui(&mut self, ui: &mut Ui, view: View<'_>, item: Item) {
        let Some(subject) = Subject::new(view, item, std::mem::take(&mut self.wants_focus)) else {
            return;
        };
        self.title(ui, &subject);
        let json = &view.workspace.fragment(item.file).json;
        header::loose_problems(
            ui,
            view,
            item,
            subject
                .stub
                .layer
                .fields
                .iter()
                .map(|field| json.node(field.node).whole()),
        );
        let (before, after) = Section::ALL.split_at(7);
        let parts = before
            .iter()
            .copied()
            .map(Some)
            .chain([None])
            .chain(after.iter().copied().map(Some));
        let shown = parts.filter(|&part| self.part(ui, &subject, part)).count();
        if shown == 0 {
            widgets::rule(ui);
            widgets::weak(
                ui,
                format!(
                    "Terminal {} has no setting like that.",
                    view.workspace.version()
                ),
            );
        }
    }

    fn title(
        &mut self,
        ui: &mut Ui,
        Subject {
            view, item, stub, ..
        }: &Subject<'_>,
    ) {
        let (view, item) = (*view, *item);
        let (search_width, kind) = (
            (ui.available_width() * 0.28).clamp(116.0, 180.0),
            if stub.is_update() {
                "update"
            } else {
                "new profile"
            },
        );
        let name = |ui: &mut Ui| {
            let (rect, _) = ui.allocate_exact_size(Vec2::splat(28.0), Sense::hover());
            icon::paint_profile(
                ui,
                view,
                rect,
                stub.layer.text(&catalog::ICON).unwrap_or_default(),
                Palette::of(ui).weak,
            );
            let has_room = ui.available_width() > 260.0 || stub.is_update();
            ui.scope(|ui| {
                ui.set_max_width(
                    ui.available_width()
                        - if has_room {
                            widgets::text_width(ui, kind, 11.0) + 24.0
                        } else {
                            0.0
                        },
                );
                widgets::heading(ui, &view.title_of(item));
            });
            if has_room {
                widgets::badge(ui, kind);
            }
        };
        widgets::split(ui, search_width + 24.0 + GAP / 2.0, name, |ui| {
            let field = TextField::new("Find a setting", Id::unique("find a setting"))
                .hint("Find a setting")
                .focus(std::mem::take(&mut self.wants_search));
            ui.allocate_ui(egui::vec2(search_width, 28.0), |ui| {
                field.edit(ui, &mut self.search)
            });
            ui.add_space(-GAP / 2.0);
            header::more_button(ui, view, item);
        });
    }

    /// Returns whether the part has anything to show.
    fn part(&mut self, ui: &mut Ui, subject: &Subject<'_>, part: Part) -> bool {
        let (title, focus) = part.map_or(("When unfocused", Focus::Unfocused), |section| {
            (section.title(), Focus::Focused)
        });
        let words: Vec<_> = self
            .search
            .split_whitespace()
            .map(str::to_lowercase)
            .collect();
        let is_wanted = |setting: &Setting| {
            let light = if setting == &catalog::DARK_SCHEME {
                "colorScheme.light light scheme"
            } else {
                ""
            };
            let text = || {
                [
                    light,
                    setting.label,
                    &focus.key_of(setting),
                    setting.help,
                    title,
                    setting.older_key.unwrap_or_default(),
                ]
                .join(" ")
                .to_lowercase()
            };
            words.is_empty() || words.iter().all(|word| text().contains(word))
        };
        let belongs = |setting: &Setting| {
            part.map_or(setting.is_appearance, |section| setting.section == section)
        };
        let mut settings: Vec<_> = catalog::ALL
            .iter()
            .copied()
            .filter(|setting| belongs(setting) && is_wanted(setting))
            .collect();
        settings.retain(|&setting| subject.has_row_for(setting));
        if settings.is_empty() {
            return false;
        }
        if subject.stub.is_update() {
            settings.sort_by_key(|&setting| setting != &catalog::UPDATES);
        }
        let spans: Vec<_> = settings
            .iter()
            .filter_map(|setting| subject.span_of(setting, focus))
            .collect();
        if subject.view.reveal.is_some_and(|reveal| {
            spans
                .iter()
                .any(|span| span.covers(Span::at(reveal.start())))
        }) {
            self.open.insert(part);
        }
        let is_open = self.open.contains(&part) || !words.is_empty();
        let badge = if spans.is_empty() {
            String::new()
        } else {
            format!("{} set", spans.len())
        };
        if form::section_header(ui, title, is_open, &badge) {
            _ = self.open.remove(&part) || self.open.insert(part);
            ui.ctx().request_repaint();
        }
        if is_open {
            ui.push_id(title, |ui| {
                if part.is_none() {
                    widgets::weak_note(
                        ui,
                        "The look while another pane or window has the focus. What is not set here stays as it is.",
                    );
                }
                settings
                    .into_iter()
                    .for_each(|setting| subject.row(ui, setting, focus, !words.is_empty(), &mut self.target_picker));
            });
        }
        true
    }
}
