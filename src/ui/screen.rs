//! What a program's output leaves on a terminal's screen.

use std::num::NonZeroU16;
use std::ops::Range;
use std::sync::LazyLock;

use crate::color::{Rgb, Slot};
use crate::picture::{self, PictureError, svg};
use crate::terminal::{Ink, Look, TextStyle};

/// The size that the samples are written for.
pub const SAMPLE_SIZE: GridSize = GridSize {
    columns: 50,
    rows: 14,
};
/// The size of the screen on which a user's captured output is played.
const CAPTURE_SIZE: GridSize = GridSize {
    columns: 160,
    rows: 500,
};
/// In bytes. The end of a longer capture would scroll its start away in any case.
const LONGEST_CAPTURE: usize = 1 << 20;

/// The width of a character of egui's monospace font, as a share of the font's size.
pub const CHARACTER_WIDTH: f32 = 0.602;

// The measures of the exported picture, in pixels.
const PICTURE_FONT_SIZE: f32 = 15.0;
const PICTURE_CELL_WIDTH: f32 = PICTURE_FONT_SIZE * CHARACTER_WIDTH;
const PICTURE_CELL_HEIGHT: f32 = 21.0;
const PICTURE_MARGIN: f32 = 22.0;
const PICTURE_RADIUS: f32 = 10.0;

/// Output that the preview can show without a capture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SampleOutput {
    #[default]
    PowerShell,
    Shell,
    Code,
    Program,
    Grid,
}

impl SampleOutput {
    pub const ALL: [Self; 5] = [
        Self::PowerShell,
        Self::Shell,
        Self::Code,
        Self::Program,
        Self::Grid,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::PowerShell => "PowerShell",
            Self::Shell => "Shell",
            Self::Code => "Code",
            Self::Program => "Program",
            Self::Grid => "Grid",
        }
    }

    pub fn screen(self) -> &'static Screen {
        /// Plays a file the first time that its screen is asked for.
        macro_rules! played {
            ($file:literal, $selected:expr) => {{
                static SCREEN: LazyLock<Screen> = LazyLock::new(|| {
                    let output = include_str!(concat!("../../assets/previews/", $file));
                    Screen::play(output, SAMPLE_SIZE, $selected)
                });
                &SCREEN
            }};
        }
        match self {
            Self::PowerShell => played!("powershell.ansi", Some("3f2a91c")),
            Self::Shell => played!("shell.ansi", Some("`count`")),
            Self::Code => played!("code.ansi", Some("or_insert")),
            Self::Program => played!("full-screen.ansi", None),
            Self::Grid => played!("grid.ansi", None),
        }
    }
}

/// A grid of cells as some output left it.
///
/// The output is played once, through a terminal emulator, and kept as runs of text. A run names
/// its colors as the program did ("red", "the default"), so one screen serves every scheme: a
/// [`Look`] turns the names into colors when it is painted. Untouched cells are in no run.
pub struct Screen {
    /// Row by row, and from left to right.
    pub runs: Vec<Run>,
    /// `None` if the program hid it.
    pub cursor: Option<GridPosition>,
    /// The part that is in use, and at least [`SAMPLE_SIZE`].
    pub size: GridSize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GridSize {
    pub columns: u16,
    pub rows: u16,
}

/// Counted from 0 at the top left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GridPosition {
    pub row: u16,
    pub column: u16,
}

/// Neighboring cells of one row and one style.
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    pub start: GridPosition,
    /// How many columns it covers. A wide character covers two.
    pub cells: u16,
    pub text: String,
    pub style: TextStyle,
    pub italic: bool,
    pub underline: bool,
}

impl Screen {
    /// The screen after output that the user captured in a file.
    pub fn of_capture(output: &str) -> Self {
        let start = output.ceil_char_boundary(output.len().saturating_sub(LONGEST_CAPTURE));
        Self::play(&output[start..], CAPTURE_SIZE, None)
    }

    /// Plays `output` on an empty screen. The first place that reads `selected` is selected.
    fn play(output: &str, size: GridSize, selected: Option<&str>) -> Self {
        let rows = NonZeroU16::new(size.rows).unwrap_or(NonZeroU16::MIN);
        let columns = NonZeroU16::new(size.columns).unwrap_or(NonZeroU16::MIN);
        let mut parser = vt100::Parser::new(rows, columns, 0);
        // Output in a file has not been through the terminal driver that adds the carriage returns.
        parser.process(output.replace('\n', "\r\n").as_bytes());
        let grid = parser.screen();

        let selection = selected.and_then(|text| SelectedCells::find(grid, text));
        let runs = read_runs(grid, size, selection.as_ref());
        let cursor = if grid.hide_cursor() {
            None
        } else {
            let (row, column) = grid.cursor_position();
            Some(GridPosition { row, column })
        };
        Self {
            size: size_in_use(&runs),
            runs,
            cursor,
        }
    }

    /// A picture of the screen for a README.
    pub fn to_png(&self, look: &Look, font: Vec<u8>) -> Result<Vec<u8>, PictureError> {
        let image = svg::with_font(&self.to_svg(look), font)?;
        Ok(picture::to_png(&image))
    }

    fn to_svg(&self, look: &Look) -> String {
        let width = picture_x(self.size.columns) + PICTURE_MARGIN;
        let height = picture_y(self.size.rows) + PICTURE_MARGIN;
        let background = look.colors[Slot::BACKGROUND];
        let runs: String = self.runs.iter().map(|run| run.to_svg(look)).collect();
        format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' \
             font-family='monospace' font-size='{PICTURE_FONT_SIZE}' xml:space='preserve'>\
             <rect width='100%' height='100%' rx='{PICTURE_RADIUS}' fill='{background}'/>\
             {runs}</svg>"
        )
    }
}

fn picture_x(column: u16) -> f32 {
    PICTURE_MARGIN + f32::from(column) * PICTURE_CELL_WIDTH
}

fn picture_y(row: u16) -> f32 {
    PICTURE_MARGIN + f32::from(row) * PICTURE_CELL_HEIGHT
}

/// The cells that a sample shows as selected, so that the selection's color can be judged.
struct SelectedCells {
    row: u16,
    columns: Range<usize>,
}

impl SelectedCells {
    fn find(grid: &vt100::Screen, text: &str) -> Option<Self> {
        for (row, line) in (0..).zip(grid.contents().lines()) {
            if let Some((before, _)) = line.split_once(text) {
                let start = before.chars().count();
                let columns = start..start + text.chars().count();
                return Some(Self { row, columns });
            }
        }
        None
    }

    fn contains(&self, position: GridPosition) -> bool {
        self.row == position.row && self.columns.contains(&position.column.into())
    }
}

fn read_runs(grid: &vt100::Screen, size: GridSize, selection: Option<&SelectedCells>) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    for row in 0..size.rows {
        for column in 0..size.columns {
            let Some(cell) = grid.cell(row, column) else {
                continue;
            };
            let is_blank = !cell.has_contents() && cell.bgcolor() == vt100::Color::Default;
            if is_blank || cell.is_wide_continuation() {
                continue;
            }
            let position = GridPosition { row, column };
            let is_selected = selection.is_some_and(|selection| selection.contains(position));
            let run = Run::of_cell(cell, position, is_selected);
            if let Some(last) = runs.last_mut()
                && last.is_continued_by(&run)
            {
                last.cells += run.cells;
                last.text += &run.text;
            } else {
                runs.push(run);
            }
        }
    }
    runs
}

fn size_in_use(runs: &[Run]) -> GridSize {
    let mut size = SAMPLE_SIZE;
    for run in runs {
        size.columns = size.columns.max(run.end_column());
        size.rows = size.rows.max(run.start.row + 1);
    }
    size
}

impl Run {
    fn of_cell(cell: &vt100::Cell, start: GridPosition, selected: bool) -> Self {
        let text = if cell.has_contents() {
            cell.contents()
        } else {
            " "
        };
        Self {
            start,
            cells: if cell.is_wide() { 2 } else { 1 },
            text: text.into(),
            style: TextStyle {
                foreground: ink(cell.fgcolor()),
                background: ink(cell.bgcolor()),
                intense: cell.bold(),
                faint: cell.dim(),
                inverse: cell.inverse(),
                selected,
            },
            italic: cell.italic(),
            underline: cell.underline(),
        }
    }

    fn end_column(&self) -> u16 {
        self.start.column + self.cells
    }

    fn is_continued_by(&self, next: &Self) -> bool {
        let is_adjacent =
            self.start.row == next.start.row && self.end_column() == next.start.column;
        let looks_alike = self.style == next.style
            && self.italic == next.italic
            && self.underline == next.underline;
        // A character beyond ASCII may come from another font, with another width. In a run of its
        // own it cannot push its neighbors off the grid.
        is_adjacent && looks_alike && self.text.is_ascii() && next.text.is_ascii()
    }

    fn to_svg(&self, look: &Look) -> String {
        let x = picture_x(self.start.column);
        let y = picture_y(self.start.row);
        let baseline = y + PICTURE_FONT_SIZE;
        let width = f32::from(self.cells) * PICTURE_CELL_WIDTH;
        let [foreground, background] = look.paint(self.style);
        let text = quick_xml::escape::escape(&self.text);
        format!(
            "<rect x='{x}' y='{y}' width='{width}' height='{PICTURE_CELL_HEIGHT}' \
             fill='{background}' shape-rendering='crispEdges'/>\
             <text x='{x}' y='{baseline}' fill='{foreground}'>{text}</text>"
        )
    }
}

fn ink(color: vt100::Color) -> Ink {
    match color {
        vt100::Color::Default => Ink::Default,
        vt100::Color::Idx(index) => Ink::Indexed(index),
        vt100::Color::Rgb(red, green, blue) => Ink::Exact(Rgb([red, green, blue])),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample(title: &str) -> &'static Screen {
        let mut samples = SampleOutput::ALL.into_iter();
        samples
            .find(|sample| sample.title() == title)
            .unwrap()
            .screen()
    }

    #[test]
    fn captured_output_keeps_256_and_true_colors() {
        let screen = Screen::of_capture("\x1b[38;5;67mab\x1b[48;2;1;2;3m한\n\x1b[0mc");
        let [narrow, wide, plain] = &screen.runs[..] else {
            panic!("{:?}", screen.runs);
        };

        assert_eq!(narrow.start, GridPosition { row: 0, column: 0 });
        assert_eq!(narrow.cells, 2);
        assert_eq!(narrow.style.foreground, Ink::Indexed(67));
        assert_eq!(narrow.style.background, Ink::Default);

        assert_eq!(wide.start, GridPosition { row: 0, column: 2 });
        assert_eq!(wide.cells, 2);
        assert_eq!(wide.style.foreground, Ink::Indexed(67));
        assert_eq!(wide.style.background, Ink::Exact(Rgb([1, 2, 3])));

        assert_eq!(plain.start, GridPosition { row: 1, column: 0 });
        assert_eq!(plain.cells, 1);
        assert_eq!(plain.style.foreground, Ink::Default);
        assert_eq!(plain.style.background, Ink::Default);
    }

    #[test]
    fn no_sample_scrolls() {
        for (title, opening) in [
            ("Shell", "C:"),
            ("Code", " 1"),
            ("Program", " Tasks"),
            ("Grid", "       40"),
        ] {
            let first = &sample(title).runs[0];
            assert!(first.text.starts_with(opening), "{first:?}");
        }
    }

    #[test]
    fn the_shell_has_a_selection() {
        let selected = sample("Shell").runs.iter().find(|run| run.style.selected);
        assert_eq!(selected.unwrap().text, "`count`");
    }
}
