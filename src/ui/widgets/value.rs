//! The control that fits a value's type.

use egui::{DragValue, Id, Rect, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2};
use egui_material_icons::icons;
use serde_json::json;

use super::color_editor::{ColorEditor, steer};
use super::field::TextField;
use super::scheme_card::paint_strip;
use super::{
    Dropdown, Pressed, button_width, chip, focus_ring, menu, menu_row, paint_icon, switch,
};
use crate::color::Rgb;
use crate::json::{self, Kind, Node};
use crate::lint::Severity;
use crate::terminal::{Choices, Value, ValueType, WEIGHTS};
use crate::ui::theme::{CONTROL, GAP, NUMBER_BOX, Palette, RADIUS, color32};
use crate::ui::view::View;
use crate::words::from_camel_case;

/// A new value, or `None` to remove the key.
pub type Entered = Option<serde_json::Value>;

pub struct Control<'a> {
    pub name: &'a str,
    pub id: Id,
    pub value_type: ValueType,
    /// The value as it is written.
    pub node: Option<Node<'a>>,
    /// The value as Terminal reads it.
    pub value: Option<Value>,
    pub inherited: Option<&'a Value>,
    pub is_faulty: bool,
    pub mark: Option<Severity>,
    pub takes_focus: bool,
}

impl<'a> Control<'a> {
    /// For a value that inherits nothing.
    pub fn of(
        view: View<'_>,
        name: &'a str,
        id: Id,
        value_type: ValueType,
        node: Option<Node<'a>>,
    ) -> Self {
        let read = node
            .map(|node| value_type.read(node, view.workspace.version()))
            .transpose();
        Self {
            name,
            id,
            value_type,
            node,
            is_faulty: read.is_err(),
            value: read.ok().flatten().flatten(),
            inherited: None,
            mark: None,
            takes_focus: false,
        }
    }

    fn shown(&self) -> Option<&Value> {
        self.value.as_ref().or(self.inherited)
    }

    fn pressed(&self, is_current: bool) -> Pressed {
        if is_current && self.value.is_none() {
            Pressed::Inherited
        } else {
            is_current.into()
        }
    }

    pub fn field(&self) -> TextField<'a> {
        TextField::new(self.name, self.id)
            .mark(self.mark)
            .focus(self.takes_focus)
    }

    /// The string as the author meant it, or any other value as written.
    pub fn written(&self) -> String {
        self.node
            .filter(|node| !node.is(Kind::Null))
            .map(|node| node.as_str().unwrap_or(node.source().into()).into())
            .unwrap_or_default()
    }

    pub fn show(&self, ui: &mut Ui, view: View<'_>) -> Option<Entered> {
        let is_typed_anyway = matches!(
            self.value_type,
            ValueType::Color
                | ValueType::Guid
                | ValueType::Text
                | ValueType::Media(_)
                | ValueType::Padding
        ) && self.node.is_some_and(|node| node.is(Kind::String));
        // While it is typed into, a faulty value's field stays, even once the value is sound.
        if self.is_faulty && !is_typed_anyway
            || ui.memory(|memory| memory.has_focus(self.id.with("as written")))
        {
            return self.as_written(ui);
        }
        match self.value_type {
            ValueType::Text | ValueType::Media(_) | ValueType::Padding | ValueType::Guid => {
                self.text(ui, self.value_type == ValueType::Guid)
            }
            ValueType::Bool => {
                let is_on = self.shown().and_then(Value::as_bool).unwrap_or_default();
                switch(ui, self.name, is_on, self.value.is_none())
                    .clicked()
                    .then(|| Some(json!(!is_on)))
            }
            ValueType::Int | ValueType::Uint | ValueType::Number => self.number(ui),
            ValueType::Percent => self.slider(ui, 1.0),
            ValueType::Fraction => self.slider(ui, 100.0),
            ValueType::Color => self.color(ui),
            ValueType::Choice(choices) => {
                self.choice(ui, choices.in_version(view.workspace.version()))
            }
            ValueType::Flags(choices) => self.flags(ui, choices, view),
            ValueType::Weight => self.weight(ui),
            ValueType::SchemeName => self.scheme(ui, view),
            ValueType::TextMap
            | ValueType::NumberMap
            | ValueType::Sounds
            | ValueType::Unchecked => self.as_written(ui),
        }
    }

    /// The value as JSON text. What is no JSON is kept as a string once the field is left.
    pub fn as_written(&self, ui: &mut Ui) -> Option<Entered> {
        let source = self
            .node
            .map(|node| {
                node.source()
                    .split(['\r', '\n'])
                    .map(str::trim)
                    .collect::<Vec<_>>()
                    .join(" ")
            })
            .unwrap_or_default();
        let typed = TextField::new(self.name, self.id.with("as written"))
            .code(true)
            .mark(self.mark)
            .show(ui, &source);
        match serde_json::from_str(&typed.text) {
            Ok(value) => typed.response.changed().then_some(Some(value)),
            Err(_) => typed
                .is_finished
                .then(|| Some(json!(typed.text)).filter(|_| !typed.text.trim().is_empty())),
        }
    }

    pub fn text(&self, ui: &mut Ui, is_code: bool) -> Option<Entered> {
        let hint = self
            .inherited
            .and_then(Value::as_text)
            .filter(|text| text.is_ascii())
            .unwrap_or_default();
        let typed = self
            .field()
            .hint(hint)
            .code(is_code)
            .show(ui, &self.written());
        typed
            .changed()
            .map(|text| (!text.is_empty()).then(|| json!(text)))
    }

    fn drag(&self, ui: &mut Ui, number: DragValue<'_>, name: &str) -> bool {
        ui.scope(|ui| {
            let color = if self.value.is_none() {
                Palette::of(ui).weak
            } else {
                Palette::of(ui).text
            };
            ui.visuals_mut().override_text_color = Some(color);
            super::number_box(ui, number, name)
        })
        .inner
    }

    fn number(&self, ui: &mut Ui) -> Option<Entered> {
        let mut number = self.shown().and_then(Value::as_number).unwrap_or_default();
        let drag = match self.value_type {
            ValueType::Int => DragValue::new(&mut number)
                .range(i32::MIN..=i32::MAX)
                .max_decimals(0),
            ValueType::Uint => DragValue::new(&mut number)
                .range(0..=u32::MAX)
                .max_decimals(0),
            _ => DragValue::new(&mut number)
                .speed(0.05)
                .custom_formatter(|number, _| ((number * 100.0).round() / 100.0).to_string()),
        };
        let drag = if self.shown().is_none() {
            drag.custom_formatter(|_, _| "–".into())
        } else {
            drag
        };
        let is_changed = ui.horizontal(|ui| self.drag(ui, drag, self.name)).inner;
        let scale = if self.value_type == ValueType::Number {
            100.0
        } else {
            1.0
        };
        (is_changed && number.is_finite())
            .then(|| Some(json::number((number * scale).round() / scale)))
    }

    /// `scale` turns the value into a percentage.
    fn slider(&self, ui: &mut Ui, scale: f64) -> Option<Entered> {
        let (palette, before) = (
            Palette::of(ui),
            (self.shown().and_then(Value::as_number).unwrap_or_default() * scale).round(),
        );
        let mut percent = before;
        ui.horizontal(|ui| {
            let (rect, response) = ui.allocate_exact_size(
                vec2(ui.available_width() - NUMBER_BOX - GAP, CONTROL),
                Sense::click_and_drag(),
            );
            response.widget_info(|| WidgetInfo::slider(true, before, self.name));
            let track = Rect::from_center_size(rect.center(), vec2(rect.width() - 16.0, 4.0));
            let at = vec2((before / 100.0).clamp(0.0, 1.0) as f32, 0.5);
            if let Some(to) = steer(ui, &response.clone().with_new_rect(track), at, false) {
                percent = f64::from(to.x * 100.0).round();
            }
            let (handle, color) = (
                track.lerp_inside(at),
                if self.value.is_some() {
                    palette.accent
                } else {
                    palette.border
                },
            );
            ui.painter().rect_filled(track, 2, palette.hover);
            ui.painter()
                .rect_filled(track.with_max_x(handle.x), 2, color);
            ui.painter().circle(
                handle,
                6.5,
                palette.page,
                Stroke::new(
                    2.0,
                    if self.value.is_some() {
                        palette.text
                    } else {
                        palette.weak
                    },
                ),
            );
            focus_ring(ui, &response);
            self.drag(
                ui,
                DragValue::new(&mut percent)
                    .range(0..=100)
                    .max_decimals(0)
                    .suffix(" %"),
                &format!("{} value", self.name),
            );
        });
        (percent != before).then(|| Some(json::number(percent.round() / scale)))
    }

    fn color(&self, ui: &mut Ui) -> Option<Entered> {
        let (palette, color) = (Palette::of(ui), self.shown().and_then(Value::as_color));
        let mut entered = None;
        ui.horizontal(|ui| {
            let (rect, well) = ui.allocate_exact_size(vec2(40.0, CONTROL), Sense::click());
            well.widget_info(|| {
                WidgetInfo::labeled(Role::ColorWell, true, format!("Pick {}", self.name))
            });
            ui.painter().rect(
                rect,
                RADIUS,
                color.map_or(palette.field, color32),
                Stroke::new(1.0, palette.border),
                StrokeKind::Inside,
            );
            if color.is_none() {
                paint_icon(ui, rect.center(), icons::ICON_PALETTE, 15.0, palette.weak);
            }
            focus_ring(ui, &well);
            let picked = menu(&well, 310.0, |ui| {
                pick_color(ui, self.id, color.unwrap_or(Rgb([0x6F, 0xA8, 0xE8])))
            })
            .flatten();
            let hint = if self.value == Some(Value::Color(None)) {
                "no color".into()
            } else {
                color.map_or("#RRGGBB".into(), |color| color.to_string())
            };
            entered = picked.map(|color| Some(color.into())).or(color_text(
                ui,
                self.field().hint(&hint),
                &self.written(),
            ));
        });
        entered
    }

    /// As many chips as fit, and the rest in a menu.
    fn choice(&self, ui: &mut Ui, names: &[&'static str]) -> Option<Entered> {
        let current = self.shown().and_then(Value::as_text).unwrap_or_default();
        let ends: Vec<_> = names
            .iter()
            .scan(0.0, |end, name| {
                Some(std::mem::replace(
                    end,
                    *end + button_width(ui, &choice_label(name)) + GAP,
                ))
            })
            .collect();
        let total = ends.last().zip(names.last()).map_or(0.0, |(start, name)| {
            start + button_width(ui, &choice_label(name))
        });
        let fitting = if total <= ui.available_width() {
            names.len()
        } else {
            ends.iter()
                .rposition(|start| start + 130.0 <= ui.available_width())
                .unwrap_or(0)
                .min(3)
        };
        let (chips, rest) = names.split_at(fitting);
        let mut chosen = None;
        ui.horizontal(|ui| {
            for &name in chips {
                let label = choice_label(name);
                chosen = chosen.or(chip(ui, &label, self.pressed(name == current))
                    .accessible_name(format!("{}: {label}", self.name))
                    .clicked()
                    .then_some(name));
            }
            if !rest.is_empty() {
                let text = if rest.contains(&current) {
                    choice_label(current)
                } else {
                    "More".into()
                };
                Dropdown::new(self.name, &text)
                    .inherited(rest.contains(&current) && self.value.is_none())
                    .show(ui, 170.0, |ui| {
                        for &name in rest {
                            chosen =
                                chosen.or(menu_row(ui, &choice_label(name), "", name == current)
                                    .clicked()
                                    .then_some(name));
                        }
                    });
            }
        });
        chosen.map(|name| Some(json!(name)))
    }

    fn flags(&self, ui: &mut Ui, choices: Choices, view: View<'_>) -> Option<Entered> {
        let atoms = choices
            .in_version(view.workspace.version())
            .iter()
            .copied()
            .filter(|name| !["none", "all", "visual"].contains(name));
        let items = self.shown().map_or(&[][..], Value::items);
        let is_on = |name: &str| {
            items.iter().any(|item| {
                item == name
                    || item == "all"
                    || item == "visual" && ["window", "taskbar"].contains(&name)
            })
        };
        let mut toggled = None;
        ui.horizontal_wrapped(|ui| {
            for name in atoms.clone() {
                let label = choice_label(name);
                toggled = toggled.or(chip(ui, &label, self.pressed(is_on(name)))
                    .accessible_name(format!("{}: {label}", self.name))
                    .clicked()
                    .then_some(name));
            }
        });
        let toggled = toggled?;
        let on: Vec<_> = atoms
            .filter(|&name| is_on(name) != (name == toggled))
            .collect();
        Some(Some(if on.len() > 1 {
            json!(on)
        } else {
            json!(on.first().unwrap_or(&"none"))
        }))
    }

    fn weight(&self, ui: &mut Ui) -> Option<Entered> {
        let current = self.shown().and_then(Value::as_number).unwrap_or_default();
        let text = WEIGHTS
            .iter()
            .find(|(_, weight)| f64::from(*weight) == current)
            .map_or(current.to_string(), |(name, _)| from_camel_case(name));
        let chosen = Dropdown::new(self.name, &text)
            .inherited(self.value.is_none())
            .show(ui, 170.0, |ui| {
                let rows = WEIGHTS.map(|(name, weight)| {
                    menu_row(
                        ui,
                        &from_camel_case(name),
                        &weight.to_string(),
                        f64::from(weight) == current,
                    )
                    .clicked()
                    .then_some(name)
                });
                rows.into_iter().flatten().next()
            });
        chosen.flatten().map(|name| Some(json!(name)))
    }

    fn scheme(&self, ui: &mut Ui, view: View<'_>) -> Option<Entered> {
        let current = self.shown().and_then(Value::as_text).unwrap_or_default();
        let colors = view
            .workspace
            .design()
            .scheme(current)
            .map(|it| it.scheme.colors);
        let dropdown = Dropdown::new(self.name, current)
            .width(ui.available_width())
            .inherited(self.value.is_none())
            .colors(colors);
        dropdown
            .show(ui, 260.0, |ui| scheme_list(ui, view, self.id, current))
            .flatten()
            .map(|name| Some(json!(name)))
    }
}

fn choice_label(name: &str) -> String {
    match name {
        "filledBox" => "Block".into(),
        "cleartype" => "ClearType".into(),
        "wsl" | "msys2" => name.to_uppercase(),
        "mingw" => "MinGW".into(),
        _ => from_camel_case(name),
    }
}

/// A field that takes any notation of a color. Anything else is kept as typed once the field is left.
pub fn color_text(ui: &mut Ui, field: TextField<'_>, written: &str) -> Option<Entered> {
    let typed = field.code(true).show(ui, written);
    match Rgb::parse(&typed.text) {
        Some(color) => typed.response.changed().then(|| Some(color.into())),
        None => typed
            .is_finished
            .then(|| (!typed.text.trim().is_empty()).then(|| json!(typed.text))),
    }
}

pub fn pick_color(ui: &mut Ui, id: Id, color: Rgb) -> Option<Rgb> {
    let mut editor: ColorEditor = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let picked = egui::Frame::new().inner_margin(8).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = GAP;
        let in_square = editor.square(ui, color, vec2(ui.available_width(), 120.0));
        ui.horizontal(|ui| editor.spaces(ui));
        editor.sliders(ui, in_square.unwrap_or(color)).or(in_square)
    });
    ui.data_mut(|data| data.insert_temp(id, editor));
    picked.inner
}

/// The fragment's schemes and Terminal's, with a filter. Returns the name that was chosen.
pub fn scheme_list(ui: &mut Ui, view: View<'_>, id: Id, current: &str) -> Option<String> {
    let id = id.with("filter");
    let mut filter: String = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    TextField::new("Filter schemes", id)
        .hint("Filter")
        .edit(ui, &mut filter);
    ui.add_space(3.0);
    let wanted = filter.to_lowercase();
    let schemes: Vec<_> = view
        .workspace
        .design()
        .schemes
        .iter()
        .map(|it| &it.scheme)
        .filter(|it| wanted.is_empty() || it.name.to_lowercase().contains(&wanted))
        .collect();
    let mut chosen = None;
    egui::ScrollArea::vertical()
        .max_height(300.0)
        .min_scrolled_height(300.0)
        .show_rows(ui, 26.0, schemes.len(), |ui, rows| {
            for scheme in &schemes[rows] {
                let row = menu_row(ui, &scheme.name, &" ".repeat(14), scheme.name == current);
                paint_strip(ui, row.rect.right_center() - vec2(GAP, 0.0), &scheme.colors);
                chosen = chosen.take().or(row.clicked().then(|| scheme.name.clone()));
            }
        });
    ui.data_mut(|data| {
        data.insert_temp(
            id,
            if chosen.is_some() {
                String::new()
            } else {
                filter
            },
        )
    });
    chosen
}
