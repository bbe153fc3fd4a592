//! Every layer's value for each setting of a profile, the winner lit and the losers struck out.

use egui::text::{LayoutJob, TextWrapping};
use egui::{FontId, Id, Rect, Role, Sense, Stroke, TextFormat, Ui, WidgetInfo, vec2};

use crate::analysis::Preview;
use crate::storage::disk;
use crate::terminal::{
    Focus, Origin, Profile, Setting, StackedLayer, Status, Value, catalog, inbox,
};
use crate::ui::theme::{self, CODE, Palette, SMALL, SNUG, THIN_LINE, TIGHT};
use crate::ui::view::View;
use crate::ui::widgets;

const ROW: f32 = 30.0;
/// Up to this width the table leaves out the columns that tell nothing new.
const NARROW_WIDTH: f32 = 560.0;
/// The width of the first column, where each of the others is 1.
const KEY_COLUMN_SHARE: f32 = 1.35;
const KEY_TEXT: f32 = 11.5;
/// A longer value is not laid out in full.
const MOST_CHARACTERS: usize = 200;
/// Terminal's default icon, a character that only its own symbol font has.
const DEFAULT_ICON: char = '\u{E756}';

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

/// The columns that are shown for one profile.
struct LayerTable<'a> {
    view: View<'a>,
    profile: &'a Profile,
    layers: Vec<&'a StackedLayer>,
    shows_result: bool,
}

pub fn ui(ui: &mut Ui, view: View<'_>, preview: &Preview, profile: &Profile) {
    let title = format!("{}: where each value comes from", profile.name());
    widgets::subheading(ui, &title);
    if profile.status != Status::Visible {
        let status = profile.status.keyword();
        widgets::weak_note(ui, format!("It is {status}, so the menu leaves it out."));
    }

    let table = LayerTable::new(view, profile, ui.available_width());
    ui.spacing_mut().item_spacing.y = 0.0;
    show_row(ui, &Cell::title("Setting"), &table.titles(preview));
    for focus in [Focus::Focused, Focus::Unfocused] {
        for &setting in catalog::ALL {
            if table.has_row_for(setting, focus) {
                show_row(ui, &table.key(setting, focus), &table.cells(setting, focus));
            }
        }
    }
}

impl<'a> LayerTable<'a> {
    /// Where room is short, layers that set nothing give way. So does the result, which the lit
    /// cell repeats.
    fn new(view: View<'a>, profile: &'a Profile, width: f32) -> Self {
        let is_narrow = width <= NARROW_WIDTH;
        let mut layers: Vec<_> = profile.layers.iter().collect();
        if is_narrow {
            layers.retain(|placed| !placed.layer.fields.is_empty());
        }
        Self {
            view,
            profile,
            layers,
            shows_result: !is_narrow,
        }
    }

    fn titles(&self, preview: &Preview) -> Vec<Cell> {
        let mut titles = Vec::new();
        if self.shows_result {
            titles.push(Cell::title("Result"));
        }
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

    /// One cell for each of [`Self::titles`].
    fn cells(&self, setting: &Setting, focus: Focus) -> Vec<Cell> {
        let mut cells = Vec::new();
        if self.shows_result {
            let result = self.profile.value(setting, focus);
            cells.push(self.value(result, CellKind::Result));
        }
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

fn show_row(ui: &mut Ui, key: &Cell, cells: &[Cell]) {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::hover());
    response.widget_info(|| {
        let name = match cells.iter().find(|cell| cell.kind == CellKind::Winner) {
            Some(winner) => format!("{}: {}", key.text, winner.text),
            None => key.text.clone(),
        };
        WidgetInfo::labeled(Role::Row, true, name)
    });

    if ui.is_rect_visible(rect) {
        let column_width = rect.width() / (KEY_COLUMN_SHARE + cells.len() as f32);
        let mut area = rect.with_max_x(rect.left() + KEY_COLUMN_SHARE * column_width);
        key.show(ui, area, response.id.with("key"));
        for (index, cell) in cells.iter().enumerate() {
            area = Rect::from_min_size(area.right_top(), vec2(column_width, ROW));
            cell.show(ui, area, response.id.with(index));
        }
    }
    let stroke = Stroke::new(THIN_LINE, Palette::of(ui).line);
    ui.painter().hline(rect.x_range(), rect.bottom(), stroke);
}

impl Cell {
    fn title(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            kind: CellKind::Title,
        }
    }

    fn show(&self, ui: &Ui, area: Rect, id: Id) {
        let palette = Palette::of(ui);
        if self.kind == CellKind::Winner {
            ui.painter().rect_filled(area, 0, palette.winner);
        }
        let text = self.text.chars().take(MOST_CHARACTERS).collect();
        let mut job = LayoutJob::single_section(text, self.kind.format(palette));
        job.wrap = TextWrapping::truncate_at_width(area.width() - SNUG - TIGHT);
        let galley = ui.painter().layout_job(job);
        if galley.elided {
            ui.interact(area, id, Sense::hover())
                .on_hover_text(galley.text());
        }
        let corner = area.left_center() + vec2(SNUG, -galley.size().y / 2.0);
        ui.painter().galley(corner, galley, palette.text);
    }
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
