//! The page that the window opens on.

use std::path::Path;

use egui::{
    FontId, Frame, Rect, Response, RichText, Role, ScrollArea, Sense, Stroke, StrokeKind,
    TextureHandle, Ui, UiBuilder, Vec2, WidgetInfo, vec2,
};
use egui_material_icons::{MaterialIcon, icons};

use crate::document::examples::EXAMPLES;
use crate::picture::{self, RgbaImage};
use crate::storage::{Recent, Recoverable, disk};
use crate::ui::command::Command;
use crate::ui::parts::icon;
use crate::ui::pictures::texture;
use crate::ui::request::{Next, Question, Request};
use crate::ui::theme::{
    self, BANNER, BODY, GAP, HAIR, Palette, SECTION, SMALL, SUBHEADING, THIN_LINE, TIGHT, WIDE,
};
use crate::ui::view::Shared;
use crate::ui::widgets::{self, list_row, paint_icon, paint_line, paint_name};
use crate::words::duration;

const PAGE_WIDTH: f32 = 940.0;
/// About how high the page is when its lists are full.
const PAGE_HEIGHT: f32 = 600.0;
const PAGE_MARGIN: f32 = 20.0;
/// How much of a tall window's spare height goes above the page.
const SHARE_ABOVE: f32 = 0.35;

const LOGO: f32 = 64.0;
/// Twice the size that is drawn, to stay sharp on a dense screen.
const LOGO_PIXELS: u32 = 128;
/// Centers the two lines of the title beside the logo.
const TITLE_TOP: f32 = 3.0;

/// Cards that would be narrower go on to a second row.
const LEAST_CARD_WIDTH: f32 = 165.0;
const CARD_HEIGHT: f32 = 128.0;
const CARD_RADIUS: u8 = 10;
const CARD_PADDING: f32 = 16.0;
const CARD_ICON: f32 = 26.0;
const CARD_ICON_CENTER: Vec2 = vec2(29.0, 30.0);
const CARD_TITLE_TOP: f32 = 54.0;
const CARD_TITLE_HEIGHT: f32 = 20.0;
const BELOW_CARDS: f32 = 2.0 * WIDE;
const RECOVERY_PADDING: i8 = 14;

/// In less width than this, the three lists stand below each other.
const LEAST_COLUMNS_WIDTH: f32 = 860.0;
const COLUMN_GAP: f32 = 20.0;
const COLUMN_TITLE_HEIGHT: f32 = 26.0;
const LINK_TITLE_HEIGHT: f32 = 20.0;
const MOST_LISTED: usize = 6;

/// One of the large buttons that begin a piece of work.
struct StartCard {
    icon: MaterialIcon,
    title: &'static str,
    about: &'static str,
    command: Command,
}

const CARDS: [StartCard; 5] = [
    StartCard {
        icon: icons::ICON_TERMINAL,
        title: "New profile",
        about: "Put your app in the new-tab menu",
        command: Command::NewWithProfile,
    },
    StartCard {
        icon: icons::ICON_PALETTE,
        title: "New scheme",
        about: "From a brand color, an icon or a built-in one",
        command: Command::NewWithScheme,
    },
    StartCard {
        icon: icons::ICON_DEPLOYED_CODE,
        title: "WSL template",
        about: "A new look for your distribution",
        command: Command::NewWslTemplate,
    },
    StartCard {
        icon: icons::ICON_FOLDER_OPEN,
        title: "Open",
        about: "A fragment file. Or drop a file or folder here",
        command: Command::OpenFile,
    },
    StartCard {
        icon: icons::ICON_DOWNLOAD,
        title: "Import schemes",
        about: "From iTerm2, VS Code, Alacritty and more",
        command: Command::ImportSchemes,
    },
];

/// The lists on the page belong to the app, so little is kept here.
#[derive(Default)]
pub struct StartPage {
    /// It is decoded when the page is first shown.
    logo: Option<TextureHandle>,
    shows_all_installed: bool,
}

impl StartPage {
    pub fn ui(
        &mut self,
        ui: &mut Ui,
        shared: &Shared,
        recent: &[Recent],
        recoverable: &[Recoverable],
    ) {
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let page = UiBuilder::new().max_rect(page_rect(ui));
            ui.scope_builder(page, |ui| self.page(ui, shared, recent, recoverable));
        });
    }

    fn page(
        &mut self,
        ui: &mut Ui,
        shared: &Shared,
        recent: &[Recent],
        recoverable: &[Recoverable],
    ) {
        self.title(ui);
        ui.add_space(SECTION);
        for (index, work) in recoverable.iter().enumerate() {
            offer_recovery(ui, shared, index, work);
        }
        cards(ui, shared);
        ui.add_space(BELOW_CARDS);
        if ui.available_width() < LEAST_COLUMNS_WIDTH {
            examples_column(ui, shared);
            ui.add_space(WIDE);
            recent_column(ui, shared, recent);
            ui.add_space(WIDE);
            self.installed_column(ui, shared);
        } else {
            ui.spacing_mut().item_spacing.x = COLUMN_GAP;
            ui.columns_const(|[left, middle, right]| {
                examples_column(left, shared);
                recent_column(middle, shared, recent);
                self.installed_column(right, shared);
            });
        }
        ui.add_space(PAGE_MARGIN);
    }

    fn title(&mut self, ui: &mut Ui) {
        let logo = self
            .logo
            .get_or_insert_with(|| texture(ui.ctx(), &logo_pixels()));
        let tagline = "Add profiles and color schemes to Windows Terminal, and see exactly what \
                       it will do with them.";
        ui.horizontal(|ui| {
            let (rect, _) = ui.allocate_exact_size(Vec2::splat(LOGO), Sense::hover());
            icon::paint_fitted(ui, rect, logo);
            ui.add_space(GAP);
            ui.vertical(|ui| {
                ui.add_space(TITLE_TOP);
                ui.label(RichText::new("Fragment Studio").font(theme::bold(BANNER)));
                widgets::weak(ui, tagline);
            });
        });
    }

    fn installed_column(&mut self, ui: &mut Ui, shared: &Shared) {
        column_title(ui, "Installed on this PC");
        let folders = &shared.this_pc.app_folders;
        if folders.is_empty() {
            let note = if shared.this_pc.places.local_app_data.is_some() {
                "No app has installed a fragment yet."
            } else {
                "Terminal's own folders exist on Windows and under WSL. A folder that you install \
                 into is listed here."
            };
            empty_note(ui, note);
        }

        let is_cut = folders.len() > MOST_LISTED && !self.shows_all_installed;
        let count = if is_cut { MOST_LISTED } else { folders.len() };
        for folder in folders.iter().take(count) {
            path_link(ui, shared, &disk::name_of(folder), folder);
        }
        if is_cut && widgets::small_link(ui, &format!("Show all {}", folders.len())).clicked() {
            self.shows_all_installed = true;
        }
    }
}

/// The page is centered across the window, and stands somewhat above its middle.
fn page_rect(ui: &Ui) -> Rect {
    let room = ui.available_rect_before_wrap();
    let side = ((room.width() - PAGE_WIDTH) / 2.0).max(PAGE_MARGIN);
    let spare_height = ui.ctx().content_rect().height() - PAGE_HEIGHT;
    let top = (spare_height * SHARE_ABOVE).max(PAGE_MARGIN);
    room.shrink2(vec2(side, 0.0)).translate(vec2(0.0, top))
}

fn logo_pixels() -> RgbaImage {
    match picture::decode(include_bytes!("../../../assets/icon.png"), LOGO_PIXELS) {
        Ok(logo) => logo.pixels,
        Err(_) => RgbaImage::new(1, 1),
    }
}

fn cards(ui: &mut Ui, shared: &Shared) {
    let room = ui.available_width() + WIDE;
    let per_row = ((room / (LEAST_CARD_WIDTH + WIDE)) as usize).clamp(1, CARDS.len());
    let width = room / per_row as f32 - WIDE;
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = Vec2::splat(WIDE);
        for row in CARDS.chunks(per_row) {
            ui.horizontal(|ui| {
                for card in row {
                    let response = card.show(ui, width);
                    widgets::offer_focus(&response);
                    if response.clicked() {
                        shared.send(Request::Run(card.command));
                    }
                }
            });
        }
    });
}

impl StartCard {
    fn show(&self, ui: &mut Ui, width: f32) -> Response {
        let palette = Palette::of(ui);
        let (rect, response) = ui.allocate_exact_size(vec2(width, CARD_HEIGHT), Sense::click());
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, self.title));

        let is_lit = response.hovered() || response.has_focus();
        let fill = if is_lit {
            palette.current
        } else {
            palette.field
        };
        let outline = if is_lit { palette.link } else { palette.line };
        let stroke = Stroke::new(THIN_LINE, outline);
        let painter = ui.painter();
        painter.rect(rect, CARD_RADIUS, fill, stroke, StrokeKind::Inside);
        let icon_center = rect.min + CARD_ICON_CENTER;
        paint_icon(ui, icon_center, self.icon, CARD_ICON, palette.link);

        let text_width = width - 2.0 * CARD_PADDING;
        let title_corner = rect.min + vec2(CARD_PADDING, CARD_TITLE_TOP);
        let title_rect = Rect::from_min_size(title_corner, vec2(text_width, CARD_TITLE_HEIGHT));
        let font = theme::bold(SUBHEADING);
        paint_line(ui, title_rect, self.title, font, palette.text);

        let font = FontId::proportional(SMALL);
        let about = painter.layout(self.about.into(), font, palette.weak, text_width);
        let about_corner = title_rect.left_bottom() + vec2(0.0, TIGHT);
        painter.galley(about_corner, about, palette.weak);
        response
    }
}

fn examples_column(ui: &mut Ui, shared: &Shared) {
    column_title(ui, "Examples");
    for (index, example) in EXAMPLES.iter().enumerate() {
        if link(ui, example.title, example.about).clicked() {
            shared.send(Request::Leave(Next::Example(index)));
        }
    }
}

fn recent_column(ui: &mut Ui, shared: &Shared, recent: &[Recent]) {
    column_title(ui, "Recent");
    if recent.is_empty() {
        empty_note(ui, "What you open or save is listed here.");
    }
    for document in recent.iter().take(MOST_LISTED) {
        path_link(ui, shared, &document.app, &document.path);
    }
}

fn column_title(ui: &mut Ui, title: &str) {
    ui.spacing_mut().item_spacing.y = HAIR;
    let size = vec2(ui.available_width(), COLUMN_TITLE_HEIGHT);
    let (rect, _) = ui.allocate_exact_size(size, Sense::hover());
    let room = rect.shrink2(vec2(GAP, 0.0));
    paint_line(ui, room, title, theme::bold(BODY), Palette::of(ui).text);
}

fn empty_note(ui: &mut Ui, text: &str) {
    let frame = Frame::new().inner_margin(vec2(GAP, TIGHT));
    // A column would stretch the text to both of its edges.
    frame.show(ui, |ui| ui.vertical(|ui| widgets::weak_note(ui, text)));
}

fn path_link(ui: &mut Ui, shared: &Shared, name: &str, path: &Path) {
    if link(ui, name, &path.to_string_lossy()).clicked() {
        shared.send(Request::Leave(Next::Open(path.into())));
    }
}

fn link(ui: &mut Ui, title: &str, detail: &str) -> Response {
    let palette = Palette::of(ui);
    let width = ui.available_width() - 2.0 * GAP;
    let text = widgets::wrapped(ui, detail, FontId::proportional(SMALL), width);
    let height = LINK_TITLE_HEIGHT + text.size().y + 2.0 * TIGHT;
    let (rect, response) = list_row(ui, title, false, height, Sense::click());
    let room = rect.shrink2(vec2(0.0, TIGHT));
    let (upper, lower) = room.split_top_bottom_at_y(room.top() + LINK_TITLE_HEIGHT);
    paint_name(ui, upper, title, FontId::proportional(BODY), palette.link);
    widgets::paint_galley(ui, lower, text, palette.weak);
    response
}

/// A card for unsaved work that an earlier run left behind.
fn offer_recovery(ui: &mut Ui, shared: &Shared, index: usize, work: &Recoverable) {
    let app = work.document.app();
    let description = |ui: &mut Ui| {
        ui.vertical(|ui| {
            widgets::subheading(ui, &format!("Unsaved work on {app} was recovered"));
            widgets::weak_note(ui, place_and_age(work));
        });
    };
    let buttons = |ui: &mut Ui| {
        if widgets::primary_button(ui, "Restore", true).clicked() {
            shared.send(Request::Leave(Next::Recovered(index)));
        }
        if widgets::button(ui, "Discard…").clicked() {
            let title = format!("Discard the work on {app}?");
            let question = Question::new(title, "It cannot be brought back.")
                .answer("Discard", Request::DiscardRecovered(index));
            shared.send(Request::Ask(question));
        }
    };
    let buttons_width =
        widgets::button_width(ui, "Restore") + widgets::button_width(ui, "Discard…") + GAP;
    let frame = widgets::card(ui)
        .stroke(Stroke::new(THIN_LINE, Palette::of(ui).warning))
        .inner_margin(RECOVERY_PADDING);
    frame.show(ui, |ui| {
        widgets::split(ui, buttons_width, description, buttons);
    });
    ui.add_space(WIDE);
}

fn place_and_age(work: &Recoverable) -> String {
    let place = match work.home.path() {
        Some(path) => path.to_string_lossy(),
        None => "It was never saved".into(),
    };
    match work.when.and_then(|when| when.elapsed().ok()) {
        Some(age) => format!("{place}, last edited {} ago.", duration(age)),
        None => format!("{place}."),
    }
}
