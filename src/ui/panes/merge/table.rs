//! Every layer's value for each setting of a profile, the winner lit and the losers struck out.

use std::sync::Arc;

use egui::text::LayoutJob;
use egui::{FontId, Galley, Rect, Role, Sense, Stroke, TextFormat, Ui, WidgetInfo, vec2};

use super::columns::Columns;
use crate::analysis::Preview;
use crate::storage::disk;
use crate::terminal::{
    Focus, Origin, Profile, Setting, StackedLayer, Status, Value, catalog, inbox,
};
use crate::ui::theme::{self, CODE, Palette, SMALL, SNUG, THIN_LINE};
use crate::ui::view::View;
use crate::ui::widgets;

const ROW: f32 = 30.0;
/// The height of a key that stands above its values.
const KEY_LINE: f32 = 24.0;
/// On each side of a cell's text.
const PADDING: f32 = SNUG;
const KEY_TEXT: f32 = 11.5;
/// A longer value would bury the table, and ends in an ellipsis.
const MOST_CHARACTERS: usize = 400;
/// Terminal's default icon, a character that only its own symbol font has.
const DEFAULT_ICON: char = '\u{E756}';
const SEPARATORS: [char; 2] = ['\\', '/'];

#[derive(Clone, Copy, PartialEq)]
enum CellKind {
    Title,
    Key,
    Result,
    Winner,
    Loser,
}

struct Cell {
    text: String,
    kind: CellKind,
}

/// The setting's key, its result, its value in each layer, and its default.
type Row = Vec<Cell>;
const KEY_COLUMN: usize = 0;
const RESULT_COLUMN: usize = 1;
const RESULT: &str = "Result";

/// The layers of one profile.
struct LayerTable<'a> {
    view: View<'a>,
    profile: &'a Profile,
    layers: Vec<&'a StackedLayer>,
}

pub fn ui(ui: &mut Ui, view: View<'_>, preview: &Preview, profile: &Profile) {
    let title = format!("{}: where each value comes from", profile.name());
    widgets::subheading(ui, &title);
    if profile.status != Status::Visible {
        let status = profile.status.keyword();
        widgets::weak_note(ui, format!("It is {status}, so the menu leaves it out."));
    }

    let table = LayerTable {
        view,
        profile,
        layers: profile.layers.iter().collect(),
    };
    let mut rows = table.rows(preview);
    drop_empty_columns(&mut rows);
    let mut widths = natural_widths(ui, &rows);
    // The lit cell repeats the result, so that gives way before any value wraps.
    let has_result = rows[0]
        .get(RESULT_COLUMN)
        .is_some_and(|title| title.text == RESULT);
    if has_result && widths.iter().sum::<f32>() > ui.available_width() {
        widths.remove(RESULT_COLUMN);
        remove_column(&mut rows, RESULT_COLUMN);
    }

    let columns = Columns::fit(&widths, ui.available_width());
    ui.spacing_mut().item_spacing.y = 0.0;
    for row in &rows {
        show_row(ui, row, &columns);
    }
}

/// The first row holds the titles.
fn drop_empty_columns(rows: &mut [Row]) {
    for column in (RESULT_COLUMN..rows[0].len()).rev() {
        if rows[1..].iter().all(|row| row[column].text.is_empty()) {
            remove_column(rows, column);
        }
    }
}

fn remove_column(rows: &mut [Row], column: usize) {
    for row in rows {
        row.remove(column);
    }
}

/// The widths at which nothing wraps.
fn natural_widths(ui: &Ui, rows: &[Row]) -> Vec<f32> {
    let mut widths = vec![0.0; rows[0].len()];
    for row in rows {
        for (width, cell) in widths.iter_mut().zip(row) {
            let needed = cell.lay_out(ui, f32::INFINITY).size().x.ceil() + 2.0 * PADDING;
            *width = needed.max(*width);
        }
    }
    widths
}

impl LayerTable<'_> {
    fn rows(&self, preview: &Preview) -> Vec<Row> {
        let mut rows = vec![self.titles(preview)];
        for focus in [Focus::Focused, Focus::Unfocused] {
            for &setting in catalog::ALL {
                if self.has_row_for(setting, focus) {
                    rows.push(self.row(setting, focus));
                }
            }
        }
        rows
    }

    fn titles(&self, preview: &Preview) -> Row {
        let mut titles = vec![Cell::title("Setting"), Cell::title(RESULT)];
        for placed in &self.layers {
            titles.push(Cell::title(layer_title(preview, placed)));
        }
        titles.push(Cell::title("Default"));
        titles
    }

    fn has_row_for(&self, setting: &Setting, focus: Focus) -> bool {
        // These two say which profile is meant, and are not merged.
        if setting == &catalog::GUID || setting == &catalog::UPDATES {
            return false;
        }
        if setting == &catalog::LIGHT_SCHEME && self.has_one_scheme(focus) {
            return false;
        }
        self.layers
            .iter()
            .any(|placed| placed.layer.value_in(setting, focus).is_some())
    }

    /// No layer tells the dark scheme from the light one, so one row does for both.
    fn has_one_scheme(&self, focus: Focus) -> bool {
        self.layers.iter().all(|placed| {
            let dark = placed.layer.value_in(&catalog::DARK_SCHEME, focus);
            let light = placed.layer.value_in(&catalog::LIGHT_SCHEME, focus);
            dark == light
        })
    }

    fn key(&self, setting: &Setting, focus: Focus) -> Cell {
        let mut text = focus
            .key_of(setting)
            .replace(Setting::UNFOCUSED, "unfocused");
        if self.has_one_scheme(focus) {
            text = text.replace(".dark", "");
        }
        Cell {
            text,
            kind: CellKind::Key,
        }
    }

    fn row(&self, setting: &Setting, focus: Focus) -> Row {
        let result = self.profile.value(setting, focus);
        let mut cells = vec![
            self.key(setting, focus),
            self.value(result, CellKind::Result),
        ];
        let winner = self.profile.winner(setting, focus);
        for &placed in &self.layers {
            let has_won = winner.is_some_and(|(_, winner)| std::ptr::eq(winner, placed));
            let kind = if has_won {
                CellKind::Winner
            } else {
                CellKind::Loser
            };
            cells.push(self.value(placed.layer.value_in(setting, focus), kind));
        }
        let default = inbox::default_of(setting, self.profile.version);
        cells.push(self.value(default, CellKind::Loser));
        cells
    }

    /// A value as it is once it is installed on this PC.
    fn value(&self, value: Option<&Value>, kind: CellKind) -> Cell {
        let written = match value {
            Some(value) => value.to_string().replace(DEFAULT_ICON, "Terminal's"),
            None => String::new(),
        };
        let text = self.view.with_app_dir(&written).unwrap_or(written);
        Cell { text, kind }
    }
}

fn layer_title(preview: &Preview, placed: &StackedLayer) -> String {
    match placed.origin {
        Origin::User => "User".into(),
        Origin::UserDefaults => "User defaults".into(),
        Origin::BuiltIn => "Built in".into(),
        Origin::Generated => "Generated".into(),
        Origin::Update(item) if preview.own.contains(&item.file) => "This update".into(),
        Origin::Fragment(item) if preview.own.contains(&item.file) => "This fragment".into(),
        Origin::Update(item) | Origin::Fragment(item) => match placed.source.as_deref() {
            Some(app) => app.into(),
            None => disk::name_of(&preview.files[item.file].path),
        },
    }
}

fn show_row(ui: &mut Ui, row: &Row, columns: &Columns) {
    let palette = Palette::of(ui);
    let key = &row[KEY_COLUMN];
    let width = ui.available_width();
    let mut cells = row.as_slice();
    let mut key_above = None;
    if columns.has_key_above {
        cells = &row[KEY_COLUMN + 1..];
        if key.kind == CellKind::Key {
            key_above = Some(key.lay_out(ui, width));
        }
    }
    let lay_out = |(cell, &width): (&Cell, &f32)| cell.lay_out(ui, width);
    let texts: Vec<_> = cells.iter().zip(&columns.widths).map(lay_out).collect();
    let heights = texts.iter().map(|text| text.size().y + 2.0 * PADDING);
    let height = heights.fold(ROW, f32::max);
    let key_height = key_above
        .as_ref()
        .map_or(0.0, |key| KEY_LINE.max(key.size().y));

    let (rect, response) = ui.allocate_exact_size(vec2(width, key_height + height), Sense::hover());
    response.widget_info(|| {
        let name = match cells.iter().find(|cell| cell.kind == CellKind::Winner) {
            Some(winner) => format!("{}: {}", key.text, winner.text),
            None => key.text.clone(),
        };
        WidgetInfo::labeled(Role::Row, true, name)
    });

    let paint_text = |area: Rect, text| {
        widgets::paint_galley(ui, area.shrink2(vec2(PADDING, 0.0)), text, palette.text);
    };
    let (key_area, mut area) = rect.split_top_bottom_at_y(rect.top() + key_height);
    if let Some(key) = key_above {
        paint_text(key_area, key);
    }
    for ((cell, text), width) in cells.iter().zip(texts).zip(&columns.widths) {
        area.set_width(*width);
        if cell.kind == CellKind::Winner {
            ui.painter().rect_filled(area, 0, palette.winner);
        }
        paint_text(area, text);
        area.min.x += width;
    }
    let stroke = Stroke::new(THIN_LINE, palette.line);
    ui.painter().hline(rect.x_range(), rect.bottom(), stroke);
}

impl Cell {
    fn title(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            kind: CellKind::Title,
        }
    }

    /// Its text, wrapped for a column of `width`.
    fn lay_out(&self, ui: &Ui, width: f32) -> Arc<Galley> {
        let mut text: String = self.text.chars().take(MOST_CHARACTERS).collect();
        if text.len() < self.text.len() {
            text.push('…');
        }
        let format = self.kind.format(Palette::of(ui));
        let room = width - 2.0 * PADDING;
        let fits = |line: &str| {
            let font = format.font_id.clone();
            widgets::whole_line(ui, line, font).size().x <= room
        };
        if text.contains(SEPARATORS) && !fits(&text) {
            text = break_path(&text, fits);
        }
        let mut job = LayoutJob::single_section(text, format);
        job.wrap.max_width = room;
        ui.painter().layout_job(job)
    }
}

/// Breaks lines after separators and spaces. A name that fits no line is left to egui to break.
fn break_path(text: &str, fits: impl Fn(&str) -> bool) -> String {
    let mut broken = String::new();
    let mut line_start = 0;
    for piece in text.split_inclusive(|it| it == ' ' || SEPARATORS.contains(&it)) {
        let piece_start = broken.len();
        broken += piece;
        if piece_start > line_start && !fits(&broken[line_start..]) {
            broken.insert(piece_start, '\n');
            line_start = piece_start + 1;
        }
    }
    broken
}

impl CellKind {
    fn format(self, palette: &Palette) -> TextFormat {
        match self {
            Self::Title => TextFormat::simple(FontId::proportional(SMALL), palette.weak),
            Self::Key => TextFormat::simple(FontId::monospace(KEY_TEXT), palette.text),
            Self::Result => TextFormat::simple(theme::bold(CODE), palette.text),
            Self::Winner => TextFormat::simple(FontId::proportional(CODE), palette.text),
            Self::Loser => TextFormat {
                strikethrough: Stroke::new(THIN_LINE, palette.weak),
                ..TextFormat::simple(FontId::proportional(CODE), palette.weak)
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_breaks_after_its_separators() {
        let broken = break_path(r"C:\Apps\my-tool/a.exe", |line| line.len() <= 12);
        assert_eq!(broken, "C:\\Apps\\\nmy-tool/\na.exe");
    }
}
