//! Picks one color in OKLCH, HSV or RGB.

use egui::{
    Color32, DragValue, EventFilter, FontId, Key, Mesh, Pos2, Rect, Response, Role, Sense, Stroke,
    StrokeKind, Ui, Vec2, WidgetInfo, vec2,
};
use palette::{FromColor, Hsv, Srgb};

use super::{button_width, chip, focus_ring, number_box, paint_line};
use crate::color::{Lch, Rgb};
use crate::ui::theme::{
    BODY, CONTROL, GAP, NUMBER_BOX, Palette, RADIUS, THIN_LINE, color32, thin_line,
};

const CHANNEL_LABEL_WIDTH: f32 = 70.0;
const MIN_SLIDER_WIDTH: f32 = 40.0;
const TRACK_HEIGHT: f32 = 12.0;
/// How far a number is dragged to go through its whole range.
const NUMBER_DRAG_DISTANCE: f64 = 300.0;

/// How much of its way an arrow key moves a handle.
const SMALL_STEP: f32 = 0.01;
/// The same, with Shift.
const LARGE_STEP: f32 = 0.1;

// A handle is a dot in a light ring in a dark ring, so that it shows on any color.
const HANDLE_RADIUS: f32 = 8.0;
const HANDLE_DOT_RADIUS: f32 = 6.0;
const HANDLE_DARK_RING: Color32 = Color32::from_black_alpha(140);

/// The width of the stroke that hides a gradient's square corners.
const CORNER_MASK: f32 = 3.0;
const SQUARE_MESH: MeshSize = MeshSize {
    columns: 8,
    rows: 8,
};
/// Fine enough for a track that passes through every hue.
const HUE_STEPS: u32 = 36;
/// Any other channel changes the color more evenly.
const TRACK_STEPS: u32 = 12;

/// HSV's saturation and value are shown as percentages.
const PERCENT: f64 = 100.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Space {
    #[default]
    Oklch,
    Hsv,
    Rgb,
}

/// A color in one [`Space`]: a number for each of its [`channels`](Space::channels).
type Coordinates = [f64; 3];

#[derive(Clone, Copy)]
struct Channel {
    name: &'static str,
    /// Every channel starts at 0.
    max: f64,
    decimals: usize,
    /// How many cells the gradient on its track has.
    steps: u32,
}

impl Channel {
    const HUE: Self = Self {
        steps: HUE_STEPS,
        ..Self::whole("Hue", 360.0)
    };

    const fn whole(name: &'static str, max: f64) -> Self {
        Self {
            name,
            max,
            decimals: 0,
            steps: TRACK_STEPS,
        }
    }

    const fn fractional(name: &'static str, max: f64) -> Self {
        Self {
            name,
            max,
            decimals: 3,
            steps: TRACK_STEPS,
        }
    }
}

impl Space {
    const ALL: [Self; 3] = [Self::Oklch, Self::Hsv, Self::Rgb];

    fn label(self) -> &'static str {
        match self {
            Self::Oklch => "OKLCH",
            Self::Hsv => "HSV",
            Self::Rgb => "RGB",
        }
    }

    fn channels(self) -> [Channel; 3] {
        match self {
            Self::Oklch => [
                Channel::fractional("Lightness", 1.0),
                Channel::fractional("Chroma", Lch::MAX_CHROMA),
                Channel::HUE,
            ],
            Self::Hsv => [
                Channel::HUE,
                Channel::whole("Saturation", PERCENT),
                Channel::whole("Value", PERCENT),
            ],
            Self::Rgb => ["Red", "Green", "Blue"].map(|name| Channel::whole(name, u8::MAX.into())),
        }
    }

    fn color(self, coordinates: Coordinates) -> Rgb {
        match self {
            Self::Oklch => {
                let [lightness, chroma, hue] = coordinates;
                Lch::new(lightness, chroma, hue).rgb()
            }
            Self::Hsv => {
                let [hue, saturation, value] = coordinates;
                let hsv = Hsv::new(hue, saturation / PERCENT, value / PERCENT);
                Rgb::from_unit(Srgb::from_color(hsv).into())
            }
            Self::Rgb => Rgb(coordinates.map(|channel| channel.round() as u8)),
        }
    }

    /// A gray has no hue and black no saturation, so those stay as they were `before`.
    fn coordinates(self, color: Rgb, before: Coordinates) -> Coordinates {
        match self {
            Self::Oklch => {
                let lch = color.lch();
                let [_, _, mut hue] = before;
                if lch.chroma >= Lch::GRAY {
                    hue = lch.hue;
                }
                [lch.lightness, lch.chroma, hue]
            }
            Self::Hsv => {
                let hsv = Hsv::from_color(Srgb::from(color.unit()));
                let [mut hue, mut saturation, _] = before;
                if hsv.saturation > 0.0 {
                    hue = hsv.hue.into_positive_degrees();
                }
                if hsv.value > 0.0 {
                    saturation = hsv.saturation * PERCENT;
                }
                [hue, saturation, hsv.value * PERCENT]
            }
            Self::Rgb => color.0.map(f64::from),
        }
    }
}

/// The controls for one color, which the caller owns and passes in each frame.
///
/// A color has only 8 bits a channel, and converting it anew in each frame would make the other
/// handles drift or jump during a drag. So the editor keeps exact coordinates in every space, and
/// converts only when the color changes.
#[derive(Clone, Default)]
pub struct ColorEditor {
    /// The space whose sliders are shown.
    space: Space,
    /// The color that the coordinates stand for.
    color: Option<Rgb>,
    oklch: Coordinates,
    hsv: Coordinates,
    rgb: Coordinates,
}

impl ColorEditor {
    fn coordinates_mut(&mut self, space: Space) -> &mut Coordinates {
        match space {
            Space::Oklch => &mut self.oklch,
            Space::Hsv => &mut self.hsv,
            Space::Rgb => &mut self.rgb,
        }
    }

    /// Moves every space to `color`, unless they are there already.
    fn follow(&mut self, color: Rgb) {
        if self.color == Some(color) {
            return;
        }
        self.color = Some(color);
        for space in Space::ALL {
            let coordinates = self.coordinates_mut(space);
            *coordinates = space.coordinates(color, *coordinates);
        }
    }

    /// Takes the user's coordinates in one space as they are. The other spaces follow.
    fn set(&mut self, space: Space, coordinates: Coordinates) -> Rgb {
        let color = space.color(coordinates);
        self.follow(color);
        *self.coordinates_mut(space) = coordinates;
        color
    }

    /// The width that [`spaces`](Self::spaces) takes.
    pub fn spaces_width(ui: &Ui) -> f32 {
        let widths = Space::ALL.map(|space| button_width(ui, space.label()));
        let gaps = GAP * (widths.len() - 1) as f32;
        widths.iter().sum::<f32>() + gaps
    }

    /// The chips that choose the sliders' space.
    pub fn spaces(&mut self, ui: &mut Ui) {
        for space in Space::ALL {
            if chip(ui, space.label(), self.space == space).clicked() {
                self.space = space;
            }
        }
    }

    /// The square of saturation and value. Returns the color that the user moved to.
    pub fn square(&mut self, ui: &mut Ui, color: Rgb, size: Vec2) -> Option<Rgb> {
        self.follow(color);
        let (rect, response) = ui.allocate_exact_size(size, Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::ColorWell, true, "Saturation and value"));

        // Saturation grows to the right, and value upward.
        let [hue, saturation, value] = self.hsv;
        let hsv_at = |x: f64, y: f64| [hue, x * PERCENT, (1.0 - y) * PERCENT];
        let handle = vec2(saturation as f32, (PERCENT - value) as f32) / PERCENT as f32;
        paint_gradient(ui, rect, SQUARE_MESH, |x, y| Space::Hsv.color(hsv_at(x, y)));
        paint_handle(ui, rect.lerp_inside(handle), color);
        focus_ring(ui, &response);

        let moved = steer(ui, &response, handle, true)?;
        Some(self.set(Space::Hsv, hsv_at(moved.x.into(), moved.y.into())))
    }

    /// A row for each channel of the chosen space. Returns the color that the user moved to.
    pub fn sliders(&mut self, ui: &mut Ui, color: Rgb) -> Option<Rgb> {
        self.follow(color);
        let space = self.space;
        let before = *self.coordinates_mut(space);
        let mut after = before;
        for (index, channel) in space.channels().into_iter().enumerate() {
            let color_at = |value: f64| {
                let mut coordinates = before;
                coordinates[index] = value;
                space.color(coordinates)
            };
            let value = before[index];
            ui.horizontal(|ui| {
                channel.show_label(ui);
                let slid = channel.show_slider(ui, value, color, color_at);
                let typed = channel.show_number(ui, value);
                after[index] = typed.or(slid).unwrap_or(value);
            });
        }
        if after == before {
            return None;
        }
        Some(self.set(space, after))
    }
}

impl Channel {
    fn show_label(self, ui: &mut Ui) {
        let (_, rect) = ui.allocate_space(vec2(CHANNEL_LABEL_WIDTH, CONTROL));
        let font = FontId::proportional(BODY);
        paint_line(ui, rect, self.name, font, Palette::of(ui).text);
    }

    /// The track shows the color that each value would give. Returns the value that was chosen.
    fn show_slider(
        self,
        ui: &mut Ui,
        value: f64,
        color: Rgb,
        color_at: impl Fn(f64) -> Rgb,
    ) -> Option<f64> {
        let width = (ui.available_width() - NUMBER_BOX - GAP).max(MIN_SLIDER_WIDTH);
        let (rect, response) =
            ui.allocate_exact_size(vec2(width, CONTROL), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::slider(true, value, self.name));

        // The track is inset, so that the handle stays inside at both ends.
        let track_size = vec2(rect.width() - 2.0 * HANDLE_RADIUS, TRACK_HEIGHT);
        let track = Rect::from_center_size(rect.center(), track_size);
        let handle = vec2((value / self.max) as f32, 0.5);
        let mesh = MeshSize {
            columns: self.steps,
            rows: 1,
        };
        paint_gradient(ui, track, mesh, |x, _| color_at(x * self.max));
        paint_handle(ui, track.lerp_inside(handle), color);
        focus_ring(ui, &response);

        let moved = steer(ui, &response.with_new_rect(track), handle, false)?;
        Some(f64::from(moved.x) * self.max)
    }

    /// Returns the value that was typed or dragged to.
    fn show_number(self, ui: &mut Ui, mut value: f64) -> Option<f64> {
        let number = DragValue::new(&mut value)
            .range(0.0..=self.max)
            .speed(self.max / NUMBER_DRAG_DISTANCE)
            .fixed_decimals(self.decimals);
        let is_changed = number_box(ui, number, &format!("{} value", self.name));
        is_changed.then_some(value)
    }
}

/// Where the pointer or the arrow keys move a handle, if they do.
///
/// Places run from 0 to 1 across the response's rectangle, both ways. Unless the handle
/// `moves_vertically`, the up and down arrows are left to move the focus.
pub fn steer(ui: &Ui, response: &Response, handle: Vec2, moves_vertically: bool) -> Option<Vec2> {
    let mut step = Vec2::ZERO;
    if response.has_focus() {
        let filter = EventFilter {
            horizontal_arrows: true,
            vertical_arrows: moves_vertically,
            ..EventFilter::default()
        };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
        step = arrow_key_step(ui);
        if !moves_vertically {
            step.y = 0.0;
        }
    }

    let target = if let Some(pointer) = response.interact_pointer_pos() {
        (pointer - response.rect.min) / response.rect.size()
    } else if step == Vec2::ZERO {
        return None;
    } else {
        handle + step
    };
    Some(target.clamp(Vec2::ZERO, Vec2::ONE))
}

fn arrow_key_step(ui: &Ui) -> Vec2 {
    ui.input(|input| {
        let presses = |key| input.num_presses(key) as f32;
        let right = presses(Key::ArrowRight) - presses(Key::ArrowLeft);
        let down = presses(Key::ArrowDown) - presses(Key::ArrowUp);
        let step = if input.modifiers.shift {
            LARGE_STEP
        } else {
            SMALL_STEP
        };
        vec2(right, down) * step
    })
}

/// How many cells a gradient has. Colors are exact at their corners, and blended in between.
#[derive(Clone, Copy)]
struct MeshSize {
    columns: u32,
    rows: u32,
}

/// `color_at` takes a place in `rect`, from 0 to 1 both ways.
fn paint_gradient(ui: &Ui, rect: Rect, size: MeshSize, color_at: impl Fn(f64, f64) -> Rgb) {
    let mut mesh = Mesh::default();
    for row in 0..=size.rows {
        for column in 0..=size.columns {
            let x = f64::from(column) / f64::from(size.columns);
            let y = f64::from(row) / f64::from(size.rows);
            let corner = rect.lerp_inside(vec2(x as f32, y as f32));
            mesh.colored_vertex(corner, color32(color_at(x, y)));
        }
    }
    let vertices_per_row = size.columns + 1;
    for row in 0..size.rows {
        for column in 0..size.columns {
            let top_left = row * vertices_per_row + column;
            let bottom_left = top_left + vertices_per_row;
            mesh.add_triangle(top_left, top_left + 1, bottom_left);
            mesh.add_triangle(top_left + 1, bottom_left, bottom_left + 1);
        }
    }

    let palette = Palette::of(ui);
    let painter = ui.painter();
    painter.add(mesh);
    // A mesh has square corners; a frame in the page's color rounds them.
    let mask = Stroke::new(CORNER_MASK, palette.page);
    painter.rect_stroke(rect, RADIUS, mask, StrokeKind::Outside);
    painter.rect_stroke(rect, RADIUS, thin_line(palette.border), StrokeKind::Middle);
}

fn paint_handle(ui: &Ui, center: Pos2, color: Rgb) {
    let painter = ui.painter();
    // Discs take far fewer triangles than rings.
    painter.circle_filled(center, HANDLE_RADIUS + THIN_LINE, HANDLE_DARK_RING);
    painter.circle_filled(center, HANDLE_RADIUS, Color32::WHITE);
    painter.circle_filled(center, HANDLE_DOT_RADIUS, color32(color));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_hue_survives_a_pass_through_gray_and_black() {
        let mut editor = ColorEditor::default();
        editor.follow(Rgb([0x6F, 0xA8, 0xE8]));
        let [lightness, _, oklch_hue] = editor.oklch;
        let [hsv_hue, _, _] = editor.hsv;

        let gray = editor.set(Space::Oklch, [lightness, 0.0, oklch_hue]);
        editor.follow(gray);
        editor.follow(Rgb::BLACK);

        assert_eq!(editor.oklch[2], oklch_hue);
        assert_eq!(editor.hsv[0], hsv_hue);
    }
}
