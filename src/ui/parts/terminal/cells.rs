//! The live terminal's text and cursor, and the name of the color under the pointer.

use egui::text::LayoutJob;
use egui::{
    Color32, FontFamily, FontId, Painter, Pos2, Rect, Role, Sense, StrokeKind, TextFormat, Ui,
    Vec2, WidgetInfo, vec2,
};

use super::{DEFAULT_FONT_POINTS, LINE_HEIGHT, LiveTerminal, MINIATURE_FONT_SIZE};
use crate::color::{Rgb, Slot};
use crate::terminal::{CellLength, catalog};
use crate::ui::screen::{GridPosition, Run};
use crate::ui::theme::{THIN_LINE, thin_line};

// The font sizes that the preview follows, in points.
const MIN_FONT_POINTS: f32 = 4.0;
const MAX_FONT_POINTS: f32 = 48.0;
/// Font sizes move in steps, since each new one fills the font atlas a little more.
const FONT_SIZE_STEP: f32 = 0.25;
// The sides of a cell that the preview follows, as multiples of the font's size.
const MIN_CELL_SIDE: f32 = 0.1;
const MAX_CELL_SIDE: f32 = 30.0;
/// A line's width is rounded to a pixel, so a cell is measured as the mean of this many.
const MEASURED_CELLS: usize = 50;
/// Bold text is painted twice, this far apart, since only one weight of the font is loaded.
const BOLD_OFFSET: Vec2 = vec2(0.8, 0.0);

/// The lowest "vintage" cursor, as a share of its cell.
const MIN_CURSOR_HEIGHT: f32 = 0.01;
// How far above the bottom of its cell each line of an underscore cursor lies.
const UNDERSCORE_RISE: f32 = 2.0;
const DOUBLE_UNDERSCORE_RISES: [f32; 2] = [1.0, 3.0];

/// Where the cells lie on screen.
struct Grid {
    origin: Pos2,
    cell_size: Vec2,
    font: FontId,
    /// How much wider a cell is than a character.
    spacing: f32,
}

impl Grid {
    fn rect(&self, start: GridPosition, cells: u16) -> Rect {
        let offset = self.cell_size * vec2(start.column.into(), start.row.into());
        let size = self.cell_size * vec2(cells.into(), 1.0);
        Rect::from_min_size(self.origin + offset, size)
    }

    fn run_rect(&self, run: &Run) -> Rect {
        self.rect(run.start, run.cells)
    }
}

/// The color under the pointer.
struct PointedColor {
    /// What a click selects. A program can also print colors that are not the scheme's.
    slot: Option<Slot>,
    tooltip: String,
}

impl LiveTerminal<'_> {
    /// Paints the screen. Returns the scheme's color that was clicked.
    pub(super) fn show_cells(&self, ui: &mut Ui, family: FontFamily) -> Option<Slot> {
        let font = FontId::new(self.font_size(), family);
        let character_width = character_width(ui, &font);
        let cell_size = self.cell_size(font.size, character_width);
        let screen = self.screen;
        let size = cell_size * vec2(screen.size.columns.into(), screen.size.rows.into());
        // `Sense::CLICK` takes no focus, so Tab passes the preview by.
        let (rect, response) = ui.allocate_exact_size(size.max(ui.available_size()), Sense::CLICK);
        response.widget_info(|| {
            let background = self.look.colors[Slot::BACKGROUND];
            WidgetInfo::labeled(Role::Image, true, format!("Live terminal on {background}"))
        });

        let grid = Grid {
            origin: rect.min,
            cell_size,
            font,
            spacing: cell_size.x - character_width,
        };
        for run in &screen.runs {
            let run_rect = grid.run_rect(run);
            if ui.is_rect_visible(run_rect) {
                self.paint_run(ui, run, &grid);
            }
        }
        if let Some(cursor) = screen.cursor {
            self.paint_cursor(ui, grid.rect(cursor, 1), &grid);
        }

        let pointer = response.hover_pos()?;
        let run = screen
            .runs
            .iter()
            .find(|run| grid.run_rect(run).contains(pointer));
        let pointed = self.pointed_color(run);
        let response = response.on_hover_text_at_pointer(pointed.tooltip);
        if response.clicked() {
            pointed.slot
        } else {
            None
        }
    }

    fn font_points(&self) -> f32 {
        let points = self.number(&catalog::FONT_SIZE);
        points.clamp(MIN_FONT_POINTS, MAX_FONT_POINTS)
    }

    fn font_size(&self) -> f32 {
        let size = self.font_points() / DEFAULT_FONT_POINTS * MINIATURE_FONT_SIZE * self.scale;
        (size / FONT_SIZE_STEP).round() * FONT_SIZE_STEP
    }

    /// The font's own cell, unless the profile sets its width or its height.
    fn cell_size(&self, font_size: f32, character_width: f32) -> Vec2 {
        let character = character_width / font_size;
        let side = |setting, natural: f32| {
            let length = CellLength::read(self.text(setting));
            let factor = length.map_or(natural, |it| {
                it.in_font_sizes(self.font_points(), character)
            });
            font_size * factor.clamp(MIN_CELL_SIDE, MAX_CELL_SIDE)
        };
        let height = side(&catalog::CELL_HEIGHT, LINE_HEIGHT);
        vec2(
            side(&catalog::CELL_WIDTH, character),
            height.round().max(1.0),
        )
    }

    fn paint_run(&self, ui: &Ui, run: &Run, grid: &Grid) {
        let painter = ui.painter();
        let rect = grid.run_rect(run);
        let [foreground, background] = self.look.paint(run.style).map(|color| self.seen(color));
        // The image and the desktop show through the default background only, and not through
        // reversed text (RenderSettings.cpp, `RenderSettings::GetAttributeColorsWithAlpha`).
        let [_, background_slot] = self.look.slots(run.style);
        if run.style.selected || run.style.inverse || background_slot != Some(Slot::BACKGROUND) {
            painter.rect_filled(rect, 0, background);
        }
        self.paint_text(painter, run, grid, foreground);
    }

    fn paint_text(&self, painter: &Painter, run: &Run, grid: &Grid, foreground: Color32) {
        if !run.underline && run.text.trim_ascii().is_empty() {
            return;
        }
        let rect = grid.run_rect(run);
        if let Some(ends) = box_line_ends(&run.text, rect) {
            for end in ends {
                let line = Rect::from_two_pos(rect.center(), end).expand(THIN_LINE / 2.0);
                painter.rect_filled(line, 0, foreground);
            }
            return;
        }

        let mut format = TextFormat::simple(grid.font.clone(), foreground);
        format.extra_letter_spacing = grid.spacing;
        format.italics = run.italic;
        if run.underline {
            format.underline = thin_line(foreground);
        }
        let galley = painter.layout_job(LayoutJob::single_section(run.text.clone(), format));
        let top_left = rect.left_center() + vec2(grid.spacing, -galley.size().y) / 2.0;
        if run.style.intense && self.look.intense_is_bold {
            painter.galley(top_left + BOLD_OFFSET, galley.clone(), foreground);
        }
        painter.galley(top_left, galley, foreground);
    }

    /// The shapes follow BackendD3D.cpp, `BackendD3D::_drawCursorBackground`.
    fn paint_cursor(&self, ui: &Ui, cell: Rect, grid: &Grid) {
        let painter = ui.painter();
        let mut runs = self.screen.runs.iter();
        let run = runs.find(|run| grid.run_rect(run).contains(cell.center()));
        let style = run.map(|run| run.style).unwrap_or_default();
        let [text_color, color] = self.look.cursor(style).map(|color| self.seen(color));
        let fill = |rect: Rect| {
            painter.rect_filled(rect, 0, color);
            if let Some(run) = run {
                self.paint_text(&painter.with_clip_rect(rect), run, grid, text_color);
            }
        };
        let underscore = |rise: f32| {
            let bottom = cell.bottom() - rise;
            cell.with_min_y(bottom - THIN_LINE).with_max_y(bottom)
        };
        match self.text(&catalog::CURSOR_SHAPE) {
            "filledBox" => fill(cell),
            "emptyBox" => {
                painter.rect_stroke(cell, 0, thin_line(color), StrokeKind::Inside);
            }
            "vintage" => {
                let share = self
                    .share(&catalog::CURSOR_HEIGHT)
                    .clamp(MIN_CURSOR_HEIGHT, 1.0);
                fill(cell.with_min_y(cell.bottom() - cell.height() * share));
            }
            "underscore" => fill(underscore(UNDERSCORE_RISE)),
            "doubleUnderscore" => {
                for rise in DOUBLE_UNDERSCORE_RISES {
                    fill(underscore(rise));
                }
            }
            // The default is "bar".
            _ => fill(cell.with_max_x(cell.left() + THIN_LINE)),
        }
    }

    /// The color that is meant by pointing at `run`, or at a cell that is in no run.
    ///
    /// On selected text that is the selection's color, on a blank the background, and on any other
    /// text the text's own. Its background is named too, unless it is the default.
    fn pointed_color(&self, run: Option<&Run>) -> PointedColor {
        let style = run.map(|run| run.style).unwrap_or_default();
        let [foreground_slot, background_slot] = self.look.slots(style);
        let [foreground, background] = self.look.paint(style);

        if style.selected {
            let slot = Some(Slot::SELECTION);
            let tooltip = self.color_name(slot, background);
            return PointedColor { slot, tooltip };
        }
        let is_blank = run.is_none_or(|run| run.text.trim().is_empty());
        if is_blank {
            return PointedColor {
                slot: background_slot,
                tooltip: self.color_name(background_slot, background),
            };
        }
        let mut tooltip = self.color_name(foreground_slot, foreground);
        if background_slot != Some(Slot::BACKGROUND) {
            tooltip += " on ";
            tooltip += &self.color_name(background_slot, background);
        }
        PointedColor {
            slot: foreground_slot,
            tooltip,
        }
    }

    fn color_name(&self, slot: Option<Slot>, painted: Rgb) -> String {
        match slot {
            Some(slot) => format!("{} {}", slot.label(), self.look.colors[slot]),
            None => format!("{painted}, not from the scheme"),
        }
    }
}

fn character_width(ui: &Ui, font: &FontId) -> f32 {
    let zeros = "0".repeat(MEASURED_CELLS);
    let galley = ui
        .painter()
        .layout_no_wrap(zeros, font.clone(), Color32::PLACEHOLDER);
    galley.size().x / MEASURED_CELLS as f32
}

/// If `text` is a box-drawing character, the two points that it joins through the cell's center.
///
/// Terminal draws these itself, so that they meet whatever the font's height (BuiltinGlyphs.cpp,
/// `BuiltinGlyphs::DrawBuiltinGlyph`). The preview does so for the light lines and corners.
fn box_line_ends(text: &str, cell: Rect) -> Option<[Pos2; 2]> {
    match text {
        "─" => Some([cell.left_center(), cell.right_center()]),
        "│" => Some([cell.center_top(), cell.center_bottom()]),
        "┌" => Some([cell.center_bottom(), cell.right_center()]),
        "┐" => Some([cell.center_bottom(), cell.left_center()]),
        "└" => Some([cell.center_top(), cell.right_center()]),
        "┘" => Some([cell.center_top(), cell.left_center()]),
        _ => None,
    }
}
