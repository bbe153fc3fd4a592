//! What a program's output leaves on a terminal's screen.

use std::fmt::Write;
use std::num::NonZeroU16;
use std::sync::LazyLock;

use crate::color::{Rgb, Slot};
use crate::picture::svg;
use crate::picture::{self, PictureError};
use crate::terminal::{Ink, Look, TextStyle};

/// The size that the samples are written for, in columns and rows.
pub const SAMPLE_SIZE: [u16; 2] = [50, 14];
const CAPTURE_SIZE: [u16; 2] = [160, 500];
/// The end of a longer capture would scroll its start away in any case.
const LONGEST_CAPTURE: usize = 1 << 20;

pub static SAMPLES: LazyLock<[(&str, Screen); 4]> = LazyLock::new(|| {
    let sample = |text, selected| Screen::of(text, SAMPLE_SIZE, selected);
    [
        (
            "Shell",
            sample(include_str!("../../assets/previews/shell.ansi"), "`count`"),
        ),
        (
            "Code",
            sample(include_str!("../../assets/previews/code.ansi"), "or_insert"),
        ),
        (
            "Program",
            sample(include_str!("../../assets/previews/full-screen.ansi"), ""),
        ),
        (
            "Grid",
            sample(include_str!("../../assets/previews/grid.ansi"), ""),
        ),
    ]
});

/// Neighboring cells of one style.
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    pub row: u16,
    pub column: u16,
    pub cells: u16,
    pub text: String,
    pub style: TextStyle,
    pub italic: bool,
    pub underline: bool,
}

pub struct Screen {
    /// Row by row.
    pub runs: Vec<Run>,
    /// The row and the column.
    pub cursor: Option<(u16, u16)>,
    /// The columns and the rows in use.
    pub size: [u16; 2],
}

impl Screen {
    pub fn of_capture(text: &str) -> Self {
        Self::of(
            &text[text.ceil_char_boundary(text.len().saturating_sub(LONGEST_CAPTURE))..],
            CAPTURE_SIZE,
            "",
        )
    }

    /// The first place that reads `selected` is shown as selected.
    fn of(text: &str, [columns, rows]: [u16; 2], selected: &str) -> Self {
        let [height, width] =
            [rows, columns].map(|count| NonZeroU16::new(count).unwrap_or(NonZeroU16::MIN));
        let mut parser = vt100::Parser::new(height, width, 0);
        // Output in a file has not been through the terminal driver that adds the carriage returns.
        parser.process(text.replace('\n', "\r\n").as_bytes());
        let screen = parser.screen();
        let selection = screen
            .contents()
            .lines()
            .zip(0..)
            .find_map(|(line, row): (&str, u16)| {
                let start = line[..line.find(selected)?].chars().count();
                Some((row, start..start + selected.len()))
            });
        let mut runs: Vec<Run> = Vec::new();
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)))
        {
            let Some(cell) = screen
                .cell(row, column)
                .filter(|cell| cell.has_contents() || cell.bgcolor() != vt100::Color::Default)
            else {
                continue;
            };
            let selected = selection
                .as_ref()
                .is_some_and(|(at, columns)| *at == row && columns.contains(&column.into()));
            let style = TextStyle {
                foreground: ink(cell.fgcolor()),
                background: ink(cell.bgcolor()),
                intense: cell.bold(),
                faint: cell.dim(),
                inverse: cell.inverse(),
                selected,
            };
            let text = if cell.has_contents() {
                cell.contents()
            } else {
                " "
            }
            .into();
            let run = Run {
                row,
                column,
                cells: 1 + u16::from(cell.is_wide()),
                text,
                style,
                italic: cell.italic(),
                underline: cell.underline(),
            };
            match runs.last_mut() {
                _ if cell.is_wide_continuation() => {}
                Some(last) if last.is_continued_by(&run) => {
                    (last.cells, last.text) =
                        (last.cells + 1, std::mem::take(&mut last.text) + &run.text)
                }
                _ => runs.push(run),
            }
        }
        let size = runs.iter().fold(SAMPLE_SIZE, |[columns, rows], run| {
            [columns.max(run.column + run.cells), rows.max(run.row + 1)]
        });
        Self {
            runs,
            cursor: (!screen.hide_cursor()).then(|| screen.cursor_position()),
            size,
        }
    }

    /// A picture of the screen for a README.
    pub fn to_png(&self, look: &Look, font: Vec<u8>) -> Result<Vec<u8>, PictureError> {
        const FONT_SIZE: f32 = 15.0;
        const CELL: [f32; 2] = [FONT_SIZE * 0.602, 21.0];
        const MARGIN: f32 = 22.0;
        let place = |column: u16, row: u16| {
            (
                MARGIN + f32::from(column) * CELL[0],
                MARGIN + f32::from(row) * CELL[1],
            )
        };
        let (right, bottom) = place(self.size[0], self.size[1]);
        let mut image = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="{}" font-family="monospace" font-size="{FONT_SIZE}" xml:space="preserve"><rect width="100%" height="100%" rx="10" fill="{}"/>"#,
            right + MARGIN,
            bottom + MARGIN,
            look.colors[Slot::BACKGROUND],
        );
        for run in &self.runs {
            let ((x, y), [text, background]) = (place(run.column, run.row), look.paint(run.style));
            let (width, content) = (
                f32::from(run.cells) * CELL[0],
                quick_xml::escape::escape(&run.text),
            );
            _ = write!(
                image,
                r#"<rect x="{x}" y="{y}" width="{width}" height="{}" fill="{background}" shape-rendering="crispEdges"/>"#,
                CELL[1]
            );
            _ = write!(
                image,
                r#"<text x="{x}" y="{}" fill="{text}">{content}</text>"#,
                y + FONT_SIZE
            );
        }
        Ok(picture::to_png(&svg::with_font(&(image + "</svg>"), font)?))
    }
}

impl Run {
    /// A character from another font has another width, so it gets a run of its own.
    fn is_continued_by(&self, next: &Self) -> bool {
        (
            self.row,
            self.column + self.cells,
            self.style,
            self.italic,
            self.underline,
        ) == (
            next.row,
            next.column,
            next.style,
            next.italic,
            next.underline,
        ) && self.text.is_ascii()
            && next.text.is_ascii()
    }
}

fn ink(color: vt100::Color) -> Ink {
    match color {
        vt100::Color::Default => Ink::Default,
        vt100::Color::Idx(index) => Ink::Indexed(index),
        vt100::Color::Rgb(r, g, b) => Ink::Exact(Rgb([r, g, b])),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn captured_output_keeps_256_and_true_colors() {
        let screen = Screen::of_capture("\x1b[38;5;67mab\x1b[48;2;1;2;3m한\n\x1b[0mc");
        let runs: Vec<_> = screen
            .runs
            .iter()
            .map(|run| {
                (
                    run.row,
                    run.column,
                    run.cells,
                    run.style.foreground,
                    run.style.background,
                )
            })
            .collect();
        let (indexed, exact) = (Ink::Indexed(67), Ink::Exact(Rgb([1, 2, 3])));
        assert_eq!(
            runs,
            [
                (0, 0, 2, indexed, Ink::Default),
                (0, 2, 2, indexed, exact),
                (1, 0, 1, Ink::Default, Ink::Default)
            ]
        );
    }

    #[test]
    fn no_sample_scrolls_and_the_shell_has_a_selection() {
        for ((_, screen), first) in SAMPLES.iter().zip(["C:", " 1", " Tasks", "       40"]) {
            assert!(
                screen.runs[0].text.starts_with(first),
                "{:?}",
                screen.runs[0]
            );
        }
        assert_eq!(
            SAMPLES[0]
                .1
                .runs
                .iter()
                .find(|run| run.style.selected)
                .unwrap()
                .text,
            "`count`"
        );
    }
}
