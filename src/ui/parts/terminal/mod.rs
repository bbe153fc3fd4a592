//! The live terminal: a tab, and a screen drawn as Terminal would draw it.
//!
//! Pictures and fonts are fetched in this file alone. The parts only paint what they are given.

mod background;
mod cells;
mod tab;

use egui::{Color32, FontFamily, Rect, ScrollArea, Stroke, StrokeKind, Ui, UiBuilder, Vec2, vec2};

use super::icon::{self, Undrawn};
use crate::color::vision::Vision;
use crate::color::{Rgb, Slot, Tone};
use crate::lint::printable;
use crate::terminal::{Focus, Look, MediaKind, Padding, Profile, Setting, Value, catalog};
use crate::ui::fonts::Face;
use crate::ui::pictures::Detail;
use crate::ui::screen::{CHARACTER_WIDTH, SAMPLE_SIZE, Screen};
use crate::ui::theme::{CARD_RADIUS, Palette, color32, thin_line};
use crate::ui::view::View;

/// The preview is a window in miniature. At full scale, a font of Terminal's default size has this
/// size here.
const MINIATURE_FONT_SIZE: f32 = 12.5;
/// Terminal's default font size, in points.
const DEFAULT_FONT_POINTS: f32 = 12.0;
/// The same size in pixels, at 96 to the inch.
const DEFAULT_FONT_PIXELS: f32 = 16.0;
/// The height of a row of Terminal's default font, as a multiple of the font's size.
const LINE_HEIGHT: f32 = 1.2;

/// What [`fit`] allows for the padding of two opposite sides together.
const PADDING_ALLOWANCE: f32 = 20.0;
/// No side's padding takes more than this share of the height, so that some text always shows.
const MAX_PADDING_SHARE: f32 = 0.4;
/// Below this scale the text could not be read.
const MIN_SCALE: f32 = 0.6;
/// The width of the stroke that hides the window's square corners.
const CORNER_MASK: f32 = 4.0;

/// One of Terminal's windows, for one frame.
///
/// It joins three things that know nothing of each other: a [`Screen`] says what text stands where,
/// a [`Look`] gives its colors, and the merged [`Profile`] gives the rest, such as the font, the
/// padding, the cursor and the background image. Nothing runs in it, and it keeps no state.
///
/// What it cannot draw it reports in [`Drawn::omissions`], so that the picture does not mislead.
pub struct LiveTerminal<'a> {
    pub profile: &'a Profile,
    pub look: Look,
    /// The tab's title, if it is not the profile's.
    pub title: Option<&'a str>,
    pub screen: &'a Screen,
    /// Chooses between the profile's focused and unfocused appearance.
    pub focus: Focus,
    /// Terminal's own theme, which colors the row of tabs.
    pub tone: Tone,
    /// The color vision to simulate.
    pub vision: Vision,
    /// 1 at full size.
    pub scale: f32,
}

#[derive(Default)]
pub struct Drawn {
    /// The scheme's color that the user clicked on.
    pub clicked: Option<Slot>,
    /// What could not be drawn, each to follow "Not drawn:".
    pub omissions: Vec<String>,
}

/// The scale at which the samples fit into `room`, and the height that they then take.
pub fn fit(room: Vec2) -> (f32, f32) {
    let width = f32::from(SAMPLE_SIZE.columns) * CHARACTER_WIDTH;
    let height = f32::from(SAMPLE_SIZE.rows) * LINE_HEIGHT;
    let full_size = vec2(width, height) * MINIATURE_FONT_SIZE + Vec2::splat(PADDING_ALLOWANCE);
    // The row of tabs does not shrink.
    let below_tabs = room - vec2(0.0, tab::ROW_HEIGHT);
    let most_scale = (below_tabs / full_size).min_elem().clamp(MIN_SCALE, 1.0);
    // A row is a whole number of points high, and rounded up the last one would not fit.
    let full_row = (LINE_HEIGHT * MINIATURE_FONT_SIZE).round();
    let scale = (full_row * most_scale).floor() / full_row;
    (scale, (full_size.y * scale + tab::ROW_HEIGHT).round())
}

impl LiveTerminal<'_> {
    pub fn show(&self, ui: &mut Ui, view: View<'_>, rect: Rect) -> Drawn {
        let (tab_row, body) = rect.split_top_bottom_at_y(rect.top() + tab::ROW_HEIGHT);
        let ui = &mut ui.new_child(UiBuilder::new().max_rect(body).id_salt(self.title));
        ui.shrink_clip_rect(rect.expand(CORNER_MASK));
        let mut omissions = Vec::new();

        let tab_icon = self.paint_tab_row(ui, tab_row);
        icon::paint_profile(ui, view, tab_icon.rect, self.profile.icon(), tab_icon.color);

        self.paint_background_color(ui, body);
        self.show_background_image(ui, view, body, &mut omissions);

        let family = self.font_family(ui, view, &mut omissions);
        let clicked = self.show_screen(ui, body, family);

        paint_frame(ui, rect);
        self.note_effects(&mut omissions);
        Drawn { clicked, omissions }
    }

    fn show_background_image(
        &self,
        ui: &Ui,
        view: View<'_>,
        body: Rect,
        omissions: &mut Vec<String>,
    ) {
        let path = self.text(&catalog::IMAGE);
        match icon::picture(ui, view, path, MediaKind::Image, Detail::Background) {
            Ok(picture) => {
                let [width, height] = picture.size;
                let pixels = vec2(width as f32, height as f32);
                self.paint_background_image(ui, body, picture.texture.id(), pixels);
            }
            Err(Undrawn::Because(reason)) => {
                omissions.push(format!("the background image ({reason})"));
            }
            Err(Undrawn::Loading | Undrawn::Nothing) => {}
        }
    }

    /// The profile's font, or the window's own monospace font in its place.
    fn font_family(&self, ui: &Ui, view: View<'_>, omissions: &mut Vec<String>) -> FontFamily {
        let face = self.text(&catalog::FONT_FACE);
        let weight = self.number(&catalog::FONT_WEIGHT) as u16;
        match view.shared.fonts.face(ui.ctx(), face, weight) {
            Face::Ready(family) => family,
            Face::Pending => FontFamily::Monospace,
            Face::NotInstalled => {
                // The default font comes with Terminal, so its absence here says nothing.
                let is_default = face.starts_with("Cascadia ") && !self.is_font_from_fragment();
                if !is_default {
                    let face = printable(face);
                    omissions.push(format!("the font {face} (it is not installed here)"));
                }
                FontFamily::Monospace
            }
        }
    }

    fn is_font_from_fragment(&self) -> bool {
        let winner = self.profile.winner(&catalog::FONT_FACE, Focus::Focused);
        winner.is_some_and(|(_, layer)| layer.origin.item().is_some())
    }

    /// Shows the cells inside the profile's padding. Returns the color that was clicked.
    fn show_screen(&self, ui: &mut Ui, body: Rect, family: FontFamily) -> Option<Slot> {
        let padding = Padding::read(self.text(&catalog::PADDING)).sides;
        let max_padding = body.height() * MAX_PADDING_SHARE;
        let [left, top, right, bottom] = padding.map(|side| (side * self.scale).min(max_padding));
        let content =
            Rect::from_min_max(body.min + vec2(left, top), body.max - vec2(right, bottom));

        let mut inner = ui.new_child(UiBuilder::new().max_rect(content));
        inner.shrink_clip_rect(content);
        // A sample is scaled to fit. Only a capture can be larger.
        if self.screen.size == SAMPLE_SIZE {
            return self.show_cells(&mut inner, family);
        }
        ScrollArea::both()
            .auto_shrink(false)
            .show(&mut inner, |ui| self.show_cells(ui, family))
            .inner
    }

    /// Notes the effects that are on, since the preview draws none of them.
    fn note_effects(&self, omissions: &mut Vec<String>) {
        if self.is_on(&catalog::ACRYLIC) {
            omissions.push("acrylic blur".into());
        }
        if self.is_on(&catalog::RETRO_EFFECT) {
            omissions.push("the retro effect".into());
        }
        if !self.text(&catalog::SHADER).is_empty() {
            omissions.push("the pixel shader".into());
        }
    }

    fn value(&self, setting: &Setting) -> Option<&Value> {
        self.profile.value(setting, self.focus)
    }

    fn is_on(&self, setting: &Setting) -> bool {
        self.value(setting) == Some(&Value::Bool(true))
    }

    fn number(&self, setting: &Setting) -> f32 {
        let number = self.value(setting).and_then(Value::as_number);
        number.unwrap_or_default() as f32
    }

    /// A percentage, as a share of 1.
    fn share(&self, setting: &Setting) -> f32 {
        self.number(setting) / 100.0
    }

    fn text(&self, setting: &Setting) -> &str {
        self.profile.text(setting, self.focus)
    }

    /// `color` as it looks with the simulated color vision.
    fn seen(&self, color: Rgb) -> Color32 {
        color32(self.vision.see(color))
    }
}

/// Rounds the window's corners by painting over them in the page's color, and outlines it.
fn paint_frame(ui: &Ui, rect: Rect) {
    let palette = Palette::of(ui);
    let painter = ui.painter();
    let mask = Stroke::new(CORNER_MASK, palette.page);
    painter.rect_stroke(rect, CARD_RADIUS, mask, StrokeKind::Outside);
    let outline = thin_line(palette.border);
    painter.rect_stroke(rect, CARD_RADIUS, outline, StrokeKind::Inside);
}
