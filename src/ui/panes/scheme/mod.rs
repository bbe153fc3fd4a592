//! A scheme's twenty colors, and the editor for the chosen one.

mod tools;

use egui::{FontId, Id, Rect, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2};

use super::header;
use crate::color::{Colors, READABLE, Rgb, Slot};
use crate::json::{Node, Span};
use crate::lint::Severity;
use crate::ui::request::Chosen;
use crate::ui::theme::{GAP, Palette, RADIUS, SMALL, color32};
use crate::ui::view::{View, gesture};
use crate::ui::widgets::color_editor::ColorEditor;
use crate::ui::widgets::field::TextField;
use crate::ui::widgets::value::color_text;
use crate::ui::widgets::{self, Dropdown, form, paint_line};
use crate::words::{counted, ratio};
use crate::workspace::{Gesture, Item, member_for};

const TARGETS: [(f64, &str); 4] = [
    (3.0, "large text"),
    (READABLE, "WCAG AA"),
    (7.0, "WCAG AAA"),
    (10.0, ""),
];

pub struct SchemePane {
    pub slot: Slot,
    editor: ColorEditor,
    tools: tools::Tools,
    custom_ratio: f64,
    pub wants_focus: bool,
}

impl Default for SchemePane {
    fn default() -> Self {
        Self {
            slot: Slot::BLUE,
            editor: ColorEditor::default(),
            tools: Default::default(),
            custom_ratio: 5.5,
            wants_focus: false,
        }
    }
}

/// The scheme that the pane is about.
#[derive(Clone, Copy)]
struct Subject<'a> {
    view: View<'a>,
    item: Item,
    node: Node<'a>,
    name: &'a str,
    colors: Colors,
}

impl Subject<'_> {
    fn write(self, colors: Vec<(Slot, Rgb)>, gesture: Option<Gesture>) {
        let item = self.item;
        self.view
            .change(move |workspace| workspace.set_colors(item, &colors, gesture));
    }

    /// Writes those of `new` that differ from what the scheme has.
    fn write_all(self, new: &Colors, gesture: Option<Gesture>) {
        self.write(
            Slot::all()
                .filter(|&slot| new[slot] != self.colors[slot])
                .map(|slot| (slot, new[slot]))
                .collect(),
            gesture,
        );
    }
}

impl SchemePane {
    pub fn ui(&mut self, ui: &mut Ui, view: View<'_>, item: Item) {
        let (Some(node), Some(entry)) = (
            view.workspace.node(item),
            view.workspace.fragment(item.file).schemes.get(item.index),
        ) else {
            return;
        };
        let subject = Subject {
            view,
            item,
            node,
            name: &entry.scheme.name,
            colors: entry.scheme.colors,
        };
        let is_revealed = |slot: &Slot| {
            view.reveal
                .zip(member_for(node, *slot))
                .is_some_and(|(reveal, member)| member.whole().covers(Span::at(reveal.start())))
        };
        self.slot = Slot::all().find(is_revealed).unwrap_or(self.slot);

        self.title(ui, subject);
        header::loose_problems(
            ui,
            view,
            item,
            member_for(node, self.slot).map(Node::whole).into_iter(),
        );
        widgets::rule(ui);
        self.swatches(ui, subject, &Slot::BASE, 42.0);
        ui.add_space(2.0);
        let table: Vec<_> = Slot::table().collect();
        table.chunks(8).for_each(|row| {
            self.swatches(
                ui,
                subject,
                row,
                if ui.available_width() < 520.0 {
                    34.0
                } else {
                    44.0
                },
            )
        });
        ui.add_space(-4.0);
        widgets::rule(ui);
        self.editor(ui, subject);
    }

    fn title(&mut self, ui: &mut Ui, subject: Subject<'_>) {
        let Subject {
            view, item, name, ..
        } = subject;
        let users = view.workspace.users_of(name).len();
        let usage = if users == 0 {
            "used by no profile".into()
        } else {
            format!("used by {}", counted(users, "profile"))
        };
        let is_taken = |wanted: &str| {
            view.workspace
                .items(item.list)
                .zip(view.workspace.schemes())
                .any(|(other, scheme)| other != item && scheme.name == wanted)
        };
        let mut clash = false;
        let field = |ui: &mut Ui| {
            // The field's text lines up with what is below it.
            let room = ui.max_rect();
            let ui = &mut ui
                .new_child(egui::UiBuilder::new().max_rect(room.with_min_x(room.left() - 10.0)));
            let id = Id::unique((item, "name"));
            let typed = TextField::new("Scheme name", id)
                .title()
                .focus(std::mem::take(&mut self.wants_focus))
                .show(ui, name);
            clash = typed.text != name && is_taken(&typed.text);
            // On the way to its new name a scheme must not pick up the users of another, so such a name waits until the field is left.
            let is_passing = || !view.workspace.users_of(&typed.text).is_empty();
            if !clash
                && typed.text != name
                && (typed.is_finished || typed.response.changed() && !is_passing())
            {
                view.change(move |workspace| {
                    workspace.rename_scheme(item, &typed.text, gesture(id))
                });
            }
        };
        widgets::split(
            ui,
            widgets::text_width(ui, &usage, SMALL) + 24.0 + GAP,
            field,
            |ui| {
                ui.label(
                    egui::RichText::new(usage)
                        .small()
                        .color(Palette::of(ui).weak),
                );
                header::more_button(ui, view, item);
            },
        );
        if clash {
            widgets::message(
                ui,
                Severity::Warning,
                "Another scheme has this name, so it is not applied.",
                |_| {},
            );
        }
        ui.horizontal_wrapped(|ui| self.tools.ui(ui, subject));
    }

    fn swatches(
        &mut self,
        ui: &mut Ui,
        Subject {
            view,
            item,
            node,
            colors,
            ..
        }: Subject<'_>,
        slots: &[Slot],
        height: f32,
    ) {
        let (palette, width) = (
            Palette::of(ui),
            (ui.available_width() - (slots.len() - 1) as f32 * 6.0) / slots.len() as f32,
        );
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 6.0;
            for &slot in slots {
                let (cell, _) = ui.allocate_exact_size(vec2(width, height + 34.0), Sense::hover());
                let (rect, member) = (cell.with_max_y(cell.top() + height), member_for(node, slot));
                let response = ui.interact(rect, Id::unique(("swatch", slot)), Sense::click());
                let contrast = if slot == Slot::BACKGROUND {
                    String::new()
                } else {
                    ratio(colors.contrast(slot))
                };
                let value = Some(format!("{} {contrast}", colors[slot]).trim_end().into());
                response.widget_info(|| WidgetInfo {
                    current_text_value: value.clone(),
                    ..WidgetInfo::selected(Role::ColorWell, true, slot == self.slot, slot.label())
                });
                ui.painter().rect(
                    rect,
                    RADIUS,
                    color32(colors[slot]),
                    Stroke::new(1.0, palette.border.gamma_multiply(0.7)),
                    StrokeKind::Inside,
                );
                if slot == self.slot {
                    ui.painter().rect_stroke(
                        rect.expand(1.5),
                        RADIUS + 1,
                        Stroke::new(
                            2.0,
                            if response.has_focus() {
                                palette.link
                            } else {
                                palette.text
                            },
                        ),
                        StrokeKind::Outside,
                    );
                }
                let problem = member.and_then(|member| {
                    form::worst(view.workspace.findings().within(item.file, member.whole()))
                });
                let problem = problem
                    .or((member.is_none() && slot.ansi().is_some()).then_some(Severity::Error));
                if let Some(severity) = problem {
                    ui.painter().circle_filled(
                        rect.right_top() + vec2(-11.0, 11.0),
                        9.0,
                        palette.page,
                    );
                    widgets::paint_icon(
                        ui,
                        rect.right_top() + vec2(-11.0, 11.0),
                        widgets::severity_icon(severity),
                        13.0,
                        palette.for_severity(severity),
                    );
                }
                let line = |top: f32| {
                    Rect::from_min_size(
                        rect.left_bottom() + vec2(0.0, top),
                        vec2(width + 4.0, 14.0),
                    )
                };
                let label = if slot.is_bright() {
                    "bright".into()
                } else {
                    slot.label()
                };
                paint_line(
                    ui,
                    line(4.0),
                    &label,
                    FontId::proportional(SMALL - 0.5),
                    if member.is_some() {
                        palette.text
                    } else {
                        palette.weak
                    },
                );
                paint_line(
                    ui,
                    line(19.0),
                    &contrast,
                    FontId::proportional(SMALL - 1.0),
                    problem.map_or(palette.weak, |it| palette.for_severity(it)),
                );
                if response.clicked() || widgets::gained_focus(&response) {
                    self.slot = slot;
                    response.request_focus();
                    member.inspect(|member| view.point(item.file, member.whole(), Chosen::InForm));
                    ui.ctx().request_repaint();
                }
            }
        });
    }

    fn editor(&mut self, ui: &mut Ui, subject: Subject<'_>) {
        let (
            Subject {
                view,
                item,
                node,
                colors,
                ..
            },
            slot,
        ) = (subject, self.slot);
        let (color, member, id) = (
            colors[slot],
            member_for(node, slot),
            Id::unique((item, slot)),
        );
        let problems = member.map_or(&[][..], |member| {
            view.workspace.findings().within(item.file, member.whole())
        });
        widgets::subheading(ui, &slot.label());
        let mut picked = None;
        ui.horizontal_top(|ui| {
            let side = (ui.available_width() * 0.29).min(200.0);
            if ui.available_width() > 400.0 {
                picked = self.editor.square(ui, color, vec2(side, 164.0));
                ui.add_space(GAP);
            }
            ui.vertical(|ui| {
                let (written, hint) = (
                    member
                        .map(|member| member.as_str().unwrap_or(member.source().into()))
                        .unwrap_or_default(),
                    color.to_string(),
                );
                let hex = |ui: &mut Ui| {
                    if let Some(value) = color_text(
                        ui,
                        TextField::new("Hex", id)
                            .hint(&hint)
                            .mark(form::worst(problems)),
                        &written,
                    ) {
                        let key = slot
                            .alias()
                            .filter(|&alias| member.is_some_and(|member| member.key() == alias))
                            .unwrap_or(slot.key());
                        view.set_value(item, &[key], value, gesture(id));
                    }
                };
                widgets::split(ui, ColorEditor::spaces_width(ui), hex, |ui| {
                    self.editor.spaces(ui)
                });
                picked = self.editor.sliders(ui, picked.unwrap_or(color)).or(picked);
                picked = self.contrast(ui, &colors).or(picked);
            });
        });
        form::problems(ui, view, problems);
        if let Some(color) = picked {
            subject.write(vec![(slot, color)], gesture(id.with("drag")));
        }
    }

    /// The background's contrast is the one with the foreground.
    fn contrast(&mut self, ui: &mut Ui, colors: &Colors) -> Option<Rgb> {
        let (palette, other) = (
            Palette::of(ui),
            if self.slot == Slot::BACKGROUND {
                Slot::FOREGROUND
            } else {
                Slot::BACKGROUND
            },
        );
        let (color, mut target) = (colors[self.slot], None);
        let contrast = color.contrast(colors[other]);
        let text = format!(
            "{} {}",
            ratio(contrast),
            if other == Slot::BACKGROUND {
                "on the background"
            } else {
                "with the foreground"
            }
        );
        let label = egui::Label::new(egui::RichText::new(text).color(if contrast >= READABLE {
            palette.good
        } else {
            palette.weak
        }))
        .truncate();
        widgets::split(
            ui,
            Dropdown::natural_width(ui, "Set contrast"),
            |ui| _ = ui.add(label),
            |ui| {
                Dropdown::button("Set contrast").show(ui, 190.0, |ui| {
                    for (wanted, level) in TARGETS {
                        target = target.or(widgets::menu_row(ui, &ratio(wanted), level, false)
                            .clicked()
                            .then_some(wanted));
                    }
                    widgets::menu_rule(ui);
                    ui.horizontal(|ui| {
                        let number = egui::DragValue::new(&mut self.custom_ratio)
                            .range(1.0..=21.0)
                            .speed(0.05)
                            .fixed_decimals(1)
                            .suffix(":1");
                        widgets::number_box(ui, number, "Other ratio");
                        target = target.or(widgets::menu_row(ui, "Set", "", false)
                            .clicked()
                            .then_some(self.custom_ratio));
                    });
                });
            },
        );
        target.map(|wanted| color.lch().with_contrast(colors[other], wanted))
    }
}
