//! The live terminal: a tab, and a screen drawn as Terminal would draw it.

use egui::text::LayoutJob;
use egui::{
    Align, Align2, Color32, CornerRadius, FontFamily, FontId, Mesh, Rect, Role, ScrollArea, Sense,
    Stroke, StrokeKind, TextFormat, Ui, UiBuilder, Vec2, WidgetInfo, vec2,
};
use egui_material_icons::icons;

use super::icon::{self, Undrawn, WHOLE_TEXTURE};
use super::{paint_icon, paint_line};
use crate::color::vision::Vision;
use crate::color::{Rgb, Slot, Tone};
use crate::terminal::{Focus, Look, MediaKind, Profile, Setting, Value, catalog, parse_padding};
use crate::ui::fonts::Face;
use crate::ui::pictures::Detail;
use crate::ui::screen::{Run, SAMPLE_SIZE, Screen};
use crate::ui::theme::{Palette, color32};
use crate::ui::view::View;

const TAB_ROW: f32 = 34.0;
/// The preview is a window in miniature: 12 points of font, which Terminal draws 16 pixels high, take this many.
const USUAL_FONT: f32 = 12.5;
const LINE_HEIGHT: f32 = 1.44;

pub struct LiveTerminal<'a> {
    pub profile: &'a Profile,
    pub look: Look,
    /// The tab's title, if it is not the profile's.
    pub title: Option<&'a str>,
    pub screen: &'a Screen,
    pub focus: Focus,
    pub tone: Tone,
    pub vision: Vision,
    /// 1 at full size.
    pub scale: f32,
}

#[derive(Default)]
pub struct Drawn {
    pub clicked: Option<Slot>,
    /// What could not be drawn, each to follow "Not drawn:".
    pub omissions: Vec<String>,
}

/// The scale at which the samples fit into `room`, and the height that they then take.
pub fn fit(room: Vec2) -> (f32, f32) {
    let screen = vec2(
        f32::from(SAMPLE_SIZE[0]) * 0.602,
        f32::from(SAMPLE_SIZE[1]) * LINE_HEIGHT,
    ) * USUAL_FONT
        + Vec2::splat(20.0);
    let scale = ((room - vec2(0.0, TAB_ROW)) / screen)
        .min_elem()
        .clamp(0.6, 1.0);
    (scale, (screen.y * scale + TAB_ROW).round())
}

impl LiveTerminal<'_> {
    fn value(&self, setting: &Setting) -> Option<&Value> {
        self.profile.value(setting, self.focus)
    }

    fn number(&self, setting: &Setting) -> f32 {
        self.value(setting)
            .and_then(Value::as_number)
            .unwrap_or_default() as f32
    }

    fn text(&self, setting: &Setting) -> &str {
        self.profile.text(setting, self.focus)
    }

    fn seen(&self, color: Rgb) -> Color32 {
        color32(self.vision.see(color))
    }

    pub fn show(&self, ui: &mut Ui, view: View<'_>, rect: Rect) -> Drawn {
        let mut drawn = Drawn::default();
        let (tabs, body) = rect.split_top_bottom_at_y(rect.top() + TAB_ROW);
        let ui = &mut ui.new_child(UiBuilder::new().max_rect(body).id_salt(self.title));
        ui.shrink_clip_rect(rect.expand(4.0));
        self.paint_tabs(ui, view, tabs);
        self.paint_background(ui, view, body, &mut drawn.omissions);
        let family = self.font(ui, view, &mut drawn.omissions);
        let [left, top, right, bottom] = parse_padding(self.text(&catalog::PADDING))
            .unwrap_or_default()
            .map(|side| (side * self.scale).min(body.height() * 0.4));
        let content =
            Rect::from_min_max(body.min + vec2(left, top), body.max - vec2(right, bottom));
        let mut inner = ui.new_child(UiBuilder::new().max_rect(content));
        inner.shrink_clip_rect(content);
        let is_capture = self.screen.size != SAMPLE_SIZE;
        drawn.clicked = ScrollArea::new(is_capture)
            .auto_shrink(false)
            .show(&mut inner, |ui| self.paint_screen(ui, family))
            .inner;
        ui.painter().rect_stroke(
            rect,
            8,
            Stroke::new(4.0, Palette::of(ui).page),
            StrokeKind::Outside,
        );
        ui.painter().rect_stroke(
            rect,
            8,
            Stroke::new(1.0, Palette::of(ui).border),
            StrokeKind::Inside,
        );
        let effects = [
            (&catalog::ACRYLIC, "acrylic blur"),
            (&catalog::RETRO_EFFECT, "the retro effect"),
        ];
        drawn.omissions.extend(
            effects
                .into_iter()
                .filter(|(setting, _)| self.value(setting) == Some(&Value::Bool(true)))
                .map(|(_, name)| name.into()),
        );
        drawn
            .omissions
            .extend((!self.text(&catalog::SHADER).is_empty()).then(|| "the pixel shader".into()));
        drawn
    }

    fn paint_tabs(&self, ui: &Ui, view: View<'_>, row: Rect) {
        let (row_color, row_text) = self.tone.pick(
            (Color32::from_gray(0x2E), Color32::WHITE),
            (Color32::from_gray(0xE8), Color32::BLACK),
        );
        ui.painter().rect_filled(row, 0, row_color);
        // Side by side, the titles need the room more than the buttons do.
        let has_buttons = row.width() > 260.0;
        let width = (row.width() - if has_buttons { 72.0 } else { 16.0 }).min(200.0);
        let tab = Rect::from_min_size(row.min + vec2(8.0, 6.0), vec2(width, TAB_ROW - 6.0));
        let fill = self
            .value(&catalog::TAB_COLOR)
            .and_then(Value::as_color)
            .unwrap_or(self.look.colors[Slot::BACKGROUND]);
        let text = if fill.is_dark() {
            Color32::WHITE
        } else {
            Color32::BLACK
        };
        ui.painter().rect_filled(
            tab,
            CornerRadius {
                nw: 7,
                ne: 7,
                sw: 0,
                se: 0,
            },
            self.seen(fill),
        );
        icon::paint_profile(
            ui,
            view,
            Rect::from_center_size(tab.left_center() + vec2(19.0, 0.0), Vec2::splat(16.0)),
            self.text(&catalog::ICON),
            text,
        );
        let title = self
            .title
            .or(Some(self.text(&catalog::TAB_TITLE)).filter(|title| !title.is_empty()))
            .unwrap_or(self.profile.name());
        paint_line(
            ui,
            tab.with_min_x(tab.left() + 36.0)
                .with_max_x(tab.right() - if has_buttons { 26.0 } else { 6.0 }),
            title,
            FontId::proportional(12.5),
            text,
        );
        ui.interact(tab, ui.scope_id().with("tab"), Sense::hover())
            .widget_info(|| WidgetInfo::labeled(Role::Label, true, format!("Tab: {title}")));
        let buttons = [
            (-15.0, icons::ICON_CLOSE, text),
            (18.0, icons::ICON_ADD, row_text),
            (42.0, icons::ICON_EXPAND_MORE, row_text),
        ];
        for (x, icon, color) in buttons.into_iter().filter(|_| has_buttons) {
            paint_icon(ui, tab.right_center() + vec2(x, 0.0), icon, 14.0, color);
        }
    }

    fn paint_background(&self, ui: &Ui, view: View<'_>, body: Rect, omissions: &mut Vec<String>) {
        let (painter, opacity) = (ui.painter_at(body), self.number(&catalog::OPACITY) / 100.0);
        if opacity < 1.0 {
            paint_desktop(&painter, body);
        }
        painter.rect_filled(
            body,
            0,
            self.seen(self.look.colors[Slot::BACKGROUND])
                .gamma_multiply(opacity),
        );
        match icon::picture(
            ui,
            view,
            self.text(&catalog::IMAGE),
            MediaKind::Image,
            Detail::Background,
        ) {
            Ok(shown) => {
                let natural =
                    vec2(shown.size[0] as f32, shown.size[1] as f32) * self.scale * USUAL_FONT
                        / 16.0;
                let place = image_place(
                    body,
                    natural,
                    self.text(&catalog::IMAGE_STRETCH),
                    self.text(&catalog::IMAGE_ALIGNMENT),
                );
                painter.image(
                    shown.texture.id(),
                    place,
                    WHOLE_TEXTURE,
                    Color32::WHITE
                        .gamma_multiply(self.number(&catalog::IMAGE_OPACITY).clamp(0.0, 1.0)),
                );
            }
            Err(Undrawn::Because(reason)) => {
                omissions.push(format!("the background image ({reason})"))
            }
            Err(Undrawn::Loading | Undrawn::Nothing) => {}
        }
    }

    fn font(&self, ui: &Ui, view: View<'_>, omissions: &mut Vec<String>) -> FontFamily {
        let face = self.text(&catalog::FONT_FACE);
        match view
            .shared
            .fonts
            .face(ui.ctx(), face, self.number(&catalog::FONT_WEIGHT) as u16)
        {
            Face::Ready(family) => return family,
            // The default font comes with Terminal, so its absence here says nothing.
            Face::NotInstalled
                if !face.starts_with("Cascadia ")
                    || self
                        .profile
                        .winner(&catalog::FONT_FACE, Focus::Focused)
                        .is_some_and(|(_, placed)| placed.origin.item().is_some()) =>
            {
                omissions.push(format!(
                    "the font {} (it is not installed here)",
                    crate::lint::printable(face)
                ));
            }
            Face::NotInstalled | Face::Pending => {}
        }
        FontFamily::Monospace
    }

    fn paint_screen(&self, ui: &mut Ui, family: FontFamily) -> Option<Slot> {
        // Sizes move in steps, since each new one fills the font atlas a little more.
        let size = (self.number(&catalog::FONT_SIZE).clamp(4.0, 48.0) / 12.0
            * USUAL_FONT
            * self.scale
            * 4.0)
            .round()
            / 4.0;
        let font = FontId::new(size, family);
        let cell = vec2(
            ui.painter()
                .layout_no_wrap("0".repeat(50), font.clone(), Color32::WHITE)
                .size()
                .x
                / 50.0,
            (size * LINE_HEIGHT).round(),
        );
        let used = cell * vec2(self.screen.size[0].into(), self.screen.size[1].into());
        let (area, response) = ui.allocate_exact_size(used.max(ui.available_size()), Sense::CLICK);
        response.widget_info(|| {
            WidgetInfo::labeled(
                Role::Image,
                true,
                format!("Live terminal on {}", self.look.colors[Slot::BACKGROUND]),
            )
        });
        let cells = |row: u16, column: u16, count: u16| {
            Rect::from_min_size(
                area.min + cell * vec2(column.into(), row.into()),
                cell * vec2(count.into(), 1.0),
            )
        };
        let place = |run: &Run| cells(run.row, run.column, run.cells);
        for run in self
            .screen
            .runs
            .iter()
            .filter(|run| ui.is_rect_visible(place(run)))
        {
            self.paint_run(ui, run, place(run), &font);
        }
        if let Some((row, column)) = self.screen.cursor {
            self.paint_cursor(ui, cells(row, column, 1));
        }
        let pointer = response.hover_pos()?;
        let (slot, description) = self.describe(
            self.screen
                .runs
                .iter()
                .find(|run| place(run).contains(pointer)),
        );
        response.clone().on_hover_text_at_pointer(description);
        slot.filter(|_| response.clicked())
    }

    fn paint_run(&self, ui: &Ui, run: &Run, rect: Rect, font: &FontId) {
        let [text, background] = self.look.paint(run.style).map(|color| self.seen(color));
        if run.style.selected
            || run.style.inverse
            || self.look.slots(run.style)[1] != Some(Slot::BACKGROUND)
        {
            ui.painter().rect_filled(rect, 0, background);
        }
        if paint_box_character(ui, &run.text, rect, text) {
            return;
        }
        let underline = if run.underline {
            Stroke::new(1.0, text)
        } else {
            Stroke::NONE
        };
        let format = TextFormat {
            italics: run.italic,
            underline,
            ..TextFormat::simple(font.clone(), text)
        };
        let galley = ui
            .painter()
            .layout_job(LayoutJob::single_section(run.text.clone(), format));
        let at = rect.left_center() - vec2(0.0, galley.size().y / 2.0);
        if run.style.intense && self.look.intense_is_bold {
            ui.painter()
                .galley(at + vec2(0.8, 0.0), galley.clone(), text);
        }
        ui.painter().galley(at, galley, text);
    }

    fn paint_cursor(&self, ui: &Ui, cell: Rect) {
        let (painter, color) = (ui.painter(), self.seen(self.look.cursor()));
        let from_bottom = |up: f32, height: f32| {
            Rect::from_x_y_ranges(
                cell.x_range(),
                cell.bottom() - up - height..=cell.bottom() - up,
            )
        };
        let fill = |rect| _ = painter.rect_filled(rect, 0, color);
        match self.text(&catalog::CURSOR_SHAPE) {
            "filledBox" => fill(cell),
            "emptyBox" => {
                _ = painter.rect_stroke(cell, 0, Stroke::new(1.0, color), StrokeKind::Inside)
            }
            "vintage" => fill(from_bottom(
                0.0,
                cell.height() * self.number(&catalog::CURSOR_HEIGHT).clamp(1.0, 100.0) / 100.0,
            )),
            "underscore" => fill(from_bottom(2.0, 1.0)),
            "doubleUnderscore" => [1.0, 3.0]
                .into_iter()
                .for_each(|up| fill(from_bottom(up, 1.0))),
            _ => fill(cell.with_max_x(cell.left() + 1.0)),
        }
    }

    /// The scheme's color under the pointer, and its name.
    fn describe(&self, run: Option<&Run>) -> (Option<Slot>, String) {
        let style = run.map(|run| run.style).unwrap_or_default();
        let ([text, background], painted) = (self.look.slots(style), self.look.paint(style));
        let name = |slot: Option<Slot>, color: Rgb| {
            slot.map_or(format!("{color}, not from the scheme"), |slot| {
                format!("{} {}", slot.label(), self.look.colors[slot])
            })
        };
        match run {
            _ if style.selected => (
                Some(Slot::SELECTION),
                name(Some(Slot::SELECTION), painted[1]),
            ),
            Some(run) if !run.text.trim().is_empty() && background == Some(Slot::BACKGROUND) => {
                (text, name(text, painted[0]))
            }
            Some(run) if !run.text.trim().is_empty() => (
                text,
                format!(
                    "{} on {}",
                    name(text, painted[0]),
                    name(background, painted[1])
                ),
            ),
            _ => (background, name(background, painted[1])),
        }
    }
}

/// Terminal draws lines itself, so that they meet whatever the font's height. Returns whether `text` was one.
fn paint_box_character(ui: &Ui, text: &str, cell: Rect, color: Color32) -> bool {
    let ends = match text {
        "─" => [cell.left_center(), cell.right_center()],
        "│" => [cell.center_top(), cell.center_bottom()],
        "┌" => [cell.center_bottom(), cell.right_center()],
        "┐" => [cell.center_bottom(), cell.left_center()],
        "└" => [cell.center_top(), cell.right_center()],
        "┘" => [cell.center_top(), cell.left_center()],
        _ => return false,
    };
    for end in ends {
        ui.painter()
            .rect_filled(Rect::from_two_pos(cell.center(), end).expand(0.5), 0, color);
    }
    true
}

/// Something for a translucent window to lie on.
fn paint_desktop(painter: &egui::Painter, rect: Rect) {
    let mut mesh = Mesh::default();
    let corners = [
        rect.left_top(),
        rect.right_top(),
        rect.left_bottom(),
        rect.right_bottom(),
    ];
    for (corner, [r, g, b]) in corners.into_iter().zip([
        [58, 110, 200],
        [150, 96, 200],
        [60, 176, 190],
        [240, 160, 110],
    ]) {
        mesh.colored_vertex(corner, Color32::from_rgb(r, g, b));
    }
    mesh.indices.extend([0, 1, 2, 1, 2, 3]);
    painter.add(mesh);
    painter.circle_filled(
        rect.lerp_inside(vec2(0.8, 0.35)),
        rect.height() * 0.22,
        Color32::from_white_alpha(150),
    );
}

fn image_place(window: Rect, natural: Vec2, stretch: &str, alignment: &str) -> Rect {
    let size = match stretch {
        "none" => natural,
        "fill" => window.size(),
        "uniform" => natural * (window.size() / natural).min_elem(),
        _ => natural * (window.size() / natural).max_elem(),
    };
    let side = |low: &str, high: &str| match alignment.to_lowercase() {
        name if name.contains(low) => Align::Min,
        name if name.contains(high) => Align::Max,
        _ => Align::Center,
    };
    let [horizontal, vertical] = Align2([side("left", "right"), side("top", "bottom")])
        .0
        .map(Align::to_factor);
    Rect::from_min_size(
        window.min + (window.size() - size) * vec2(horizontal, vertical),
        size,
    )
}

#[cfg(test)]
mod tests {
    use egui::pos2;

    use super::*;

    #[test]
    fn an_image_is_stretched_and_aligned_as_terminal_does() {
        let place = |stretch, alignment| {
            image_place(
                Rect::from_min_size(pos2(0.0, 0.0), vec2(200.0, 100.0)),
                Vec2::splat(50.0),
                stretch,
                alignment,
            )
        };
        assert_eq!(
            place("none", "bottomRight"),
            Rect::from_min_size(pos2(150.0, 50.0), Vec2::splat(50.0))
        );
        assert_eq!(
            place("uniform", "left"),
            Rect::from_min_size(pos2(0.0, 0.0), Vec2::splat(100.0))
        );
        assert_eq!(
            place("uniformToFill", "center"),
            Rect::from_min_size(pos2(0.0, -50.0), Vec2::splat(200.0))
        );
        assert_eq!(place("fill", "top").size(), vec2(200.0, 100.0));
    }
}
