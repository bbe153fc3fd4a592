//! Picks one color in OKLCH, HSV or RGB.

use egui::{
    Color32, DragValue, EventFilter, Key, Mesh, Rect, Response, Role, Sense, Stroke, StrokeKind,
    Ui, Vec2, WidgetInfo, vec2,
};
use palette::{FromColor, Hsv, Srgb};

use super::{chip, focus_ring, paint_line};
use crate::color::{Lch, Rgb};
use crate::ui::theme::{BODY, CONTROL, GAP, NUMBER_BOX, Palette, color32};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Space {
    #[default]
    Oklch,
    Hsv,
    Rgb,
}

/// A channel's name, its largest value and its decimals.
type Channel = (&'static str, f64, usize);

impl Space {
    const ALL: [(Self, &str); 3] = [
        (Self::Oklch, "OKLCH"),
        (Self::Hsv, "HSV"),
        (Self::Rgb, "RGB"),
    ];

    fn channels(self) -> [Channel; 3] {
        match self {
            Self::Oklch => [
                ("Lightness", 1.0, 3),
                ("Chroma", Lch::MAX_CHROMA, 3),
                ("Hue", 360.0, 0),
            ],
            Self::Hsv => [
                ("Hue", 360.0, 0),
                ("Saturation", 100.0, 0),
                ("Value", 100.0, 0),
            ],
            Self::Rgb => [("Red", 255.0, 0), ("Green", 255.0, 0), ("Blue", 255.0, 0)],
        }
    }

    fn color(self, [a, b, c]: [f64; 3]) -> Rgb {
        match self {
            Self::Oklch => Lch::new(a, b, c).rgb(),
            Self::Hsv => Rgb::from_unit(Srgb::from_color(Hsv::new(a, b / 100.0, c / 100.0)).into()),
            Self::Rgb => Rgb([a, b, c].map(|channel| channel.round() as u8)),
        }
    }

    /// A gray has no hue and black no saturation, so those stay as they were.
    fn values(self, color: Rgb, before: [f64; 3]) -> [f64; 3] {
        let (lch, hsv) = (color.lch(), Hsv::from_color(Srgb::from(color.unit())));
        match self {
            Self::Oklch => [
                lch.lightness,
                lch.chroma,
                if lch.chroma < Lch::GRAY {
                    before[2]
                } else {
                    lch.hue
                },
            ],
            Self::Hsv => [
                if hsv.saturation == 0.0 {
                    before[0]
                } else {
                    hsv.hue.into_positive_degrees()
                },
                if hsv.value == 0.0 {
                    before[1]
                } else {
                    hsv.saturation * 100.0
                },
                hsv.value * 100.0,
            ],
            Self::Rgb => color.0.map(f64::from),
        }
    }
}

/// Holds each space's values more finely than 8 bits do, so that a drag neither drifts nor jumps.
#[derive(Clone, Default)]
pub struct ColorEditor {
    space: Space,
    values: [[f64; 3]; 3],
    color: Option<Rgb>,
}

impl ColorEditor {
    fn follow(&mut self, color: Rgb, source: Option<Space>) {
        if self.color.replace(color) != Some(color) {
            for (space, _) in Space::ALL
                .into_iter()
                .filter(|&(space, _)| Some(space) != source)
            {
                self.values[space as usize] = space.values(color, self.values[space as usize]);
            }
        }
    }

    fn set(&mut self, space: Space, values: [f64; 3]) -> Rgb {
        self.values[space as usize] = values;
        self.follow(space.color(values), Some(space));
        space.color(values)
    }

    pub fn spaces_width(ui: &Ui) -> f32 {
        Space::ALL
            .iter()
            .map(|(_, name)| super::button_width(ui, name) + GAP)
            .sum::<f32>()
            - GAP
    }

    pub fn spaces(&mut self, ui: &mut Ui) {
        for (space, name) in Space::ALL {
            if chip(ui, name, self.space == space).clicked() {
                self.space = space;
            }
        }
    }

    /// The square of saturation and value.
    pub fn square(&mut self, ui: &mut Ui, color: Rgb, size: Vec2) -> Option<Rgb> {
        self.follow(color, None);
        let (rect, response) = ui.allocate_exact_size(size, Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::ColorWell, true, "Saturation and value"));
        let [hue, saturation, value] = self.values[Space::Hsv as usize];
        let at = vec2(saturation as f32, 100.0 - value as f32) / 100.0;
        let moved = steer(ui, &response, at, true).map(|to| {
            self.set(
                Space::Hsv,
                [hue, f64::from(to.x) * 100.0, f64::from(1.0 - to.y) * 100.0],
            )
        });
        paint_gradient(ui, rect, [8, 8], |x, y| {
            Space::Hsv.color([hue, x * 100.0, (1.0 - y) * 100.0])
        });
        paint_handle(ui, rect.lerp_inside(at), color);
        focus_ring(ui, &response);
        moved
    }

    pub fn sliders(&mut self, ui: &mut Ui, color: Rgb) -> Option<Rgb> {
        self.follow(color, None);
        let (space, before) = (self.space, self.values[self.space as usize]);
        let mut values = before;
        for (index, (name, most, decimals)) in space.channels().into_iter().enumerate() {
            let along = |fraction: f64| {
                space.color(std::array::from_fn(|other| {
                    if other == index {
                        fraction * most
                    } else {
                        before[other]
                    }
                }))
            };
            ui.horizontal(|ui| {
                let (label, _) = ui.allocate_exact_size(vec2(70.0, CONTROL), Sense::hover());
                paint_line(
                    ui,
                    label,
                    name,
                    egui::FontId::proportional(BODY),
                    Palette::of(ui).text,
                );
                let (rect, response) = ui.allocate_exact_size(
                    vec2((ui.available_width() - NUMBER_BOX - GAP).max(40.0), CONTROL),
                    Sense::click_and_drag(),
                );
                response.widget_info(|| WidgetInfo::slider(true, before[index], name));
                let at = vec2((before[index] / most) as f32, 0.5);
                if let Some(to) = steer(
                    ui,
                    &response.clone().with_new_rect(rect.shrink2(vec2(8.0, 0.0))),
                    at,
                    false,
                ) {
                    values[index] = f64::from(to.x) * most;
                }
                let track = Rect::from_center_size(rect.center(), vec2(rect.width() - 16.0, 12.0));
                paint_gradient(ui, track, [36, 1], |x, _| along(x));
                paint_handle(ui, track.lerp_inside(at), color);
                focus_ring(ui, &response);
                let mut typed = before[index];
                let number = DragValue::new(&mut typed)
                    .range(0.0..=most)
                    .speed(most / 300.0)
                    .fixed_decimals(decimals);
                if super::number_box(ui, number, &format!("{name} value")) {
                    values[index] = typed;
                }
            });
        }
        (values != before).then(|| self.set(space, values))
    }
}

/// Where the pointer or the arrow keys move a handle that is `at`, from 0 to 1 both ways.
pub fn steer(ui: &Ui, response: &Response, at: Vec2, is_flat: bool) -> Option<Vec2> {
    let pointed = response
        .interact_pointer_pos()
        .map(|pointer| (pointer - response.rect.min) / response.rect.size());
    let stepped = response.has_focus().then(|| {
        let filter = EventFilter {
            horizontal_arrows: true,
            vertical_arrows: is_flat,
            ..EventFilter::default()
        };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
        ui.input(|input| {
            let presses =
                |more, less| input.num_presses(more) as f32 - input.num_presses(less) as f32;
            let steps = vec2(
                presses(Key::ArrowRight, Key::ArrowLeft),
                if is_flat {
                    presses(Key::ArrowDown, Key::ArrowUp)
                } else {
                    0.0
                },
            );
            (steps != Vec2::ZERO)
                .then(|| at + steps * if input.modifiers.shift { 0.1 } else { 0.01 })
        })
    });
    pointed
        .or(stepped.flatten())
        .map(|to| to.clamp(Vec2::ZERO, Vec2::splat(1.0)))
}

fn paint_gradient(ui: &Ui, rect: Rect, [columns, rows]: [u32; 2], color: impl Fn(f64, f64) -> Rgb) {
    let mut mesh = Mesh::default();
    for (row, column) in (0..=rows).flat_map(|row| (0..=columns).map(move |column| (row, column))) {
        let (x, y) = (
            f64::from(column) / f64::from(columns),
            f64::from(row) / f64::from(rows),
        );
        mesh.colored_vertex(
            rect.lerp_inside(vec2(x as f32, y as f32)),
            color32(color(x, y)),
        );
        if row < rows && column < columns {
            let (here, below) = (
                row * (columns + 1) + column,
                (row + 1) * (columns + 1) + column,
            );
            mesh.add_triangle(here, here + 1, below);
            mesh.add_triangle(here + 1, below, below + 1);
        }
    }
    ui.painter().add(mesh);
    // A mesh has square corners; a frame in the page's color rounds them.
    ui.painter().rect_stroke(
        rect,
        6,
        Stroke::new(3.0, Palette::of(ui).page),
        StrokeKind::Outside,
    );
    ui.painter().rect_stroke(
        rect,
        6,
        Stroke::new(1.0, Palette::of(ui).border),
        StrokeKind::Middle,
    );
}

fn paint_handle(ui: &Ui, center: egui::Pos2, color: Rgb) {
    ui.painter().circle_stroke(
        center,
        8.0,
        Stroke::new(1.0, Color32::from_black_alpha(140)),
    );
    ui.painter().circle(
        center,
        6.0,
        color32(color),
        Stroke::new(2.0, Color32::WHITE),
    );
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_hue_survives_a_pass_through_gray_and_black() {
        let (mut editor, blue) = (ColorEditor::default(), Rgb([0x6F, 0xA8, 0xE8]));
        editor.follow(blue, None);
        let start = editor.values;
        let gray = editor.set(Space::Oklch, [start[0][0], 0.0, start[0][2]]);
        editor.follow(gray, None);
        editor.follow(Rgb::BLACK, None);
        assert_eq!(
            (editor.values[0][2], editor.values[1][0]),
            (start[0][2], start[1][0])
        );
    }
}
