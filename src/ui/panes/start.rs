//! The page that the window opens on.

use std::path::Path;

use egui::{
    FontId, Rect, Role, ScrollArea, Sense, Stroke, StrokeKind, TextureHandle, Ui, Vec2, WidgetInfo,
    vec2,
};
use egui_material_icons::{MaterialIcon, icons};

use crate::picture;
use crate::ui::command::Command;
use crate::ui::pictures::texture;
use crate::ui::request::{Next, Question, Request};
use crate::ui::theme::{self, BODY, GAP, Palette, SMALL};
use crate::ui::view::Shared;
use crate::ui::widgets::{self, icon, list_row, paint_icon, paint_line, paint_name};
use crate::workspace::examples::EXAMPLES;
use crate::workspace::{Recent, Recoverable, disk};

const WIDTH: f32 = 860.0;
const MOST_LISTED: usize = 6;

#[derive(Default)]
pub struct StartPage {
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
            let (room, top) = (
                ui.available_rect_before_wrap(),
                ((ui.ctx().content_rect().height() - 600.0) * 0.35).max(20.0),
            );
            let page = room
                .shrink2(vec2(((room.width() - WIDTH) / 2.0).max(20.0), 0.0))
                .translate(vec2(0.0, top));
            ui.scope_builder(egui::UiBuilder::new().max_rect(page), |ui| {
                self.title(ui);
                ui.add_space(22.0);
                recoverable
                    .iter()
                    .enumerate()
                    .for_each(|(index, work)| offer_recovery(ui, shared, index, work));
                cards(ui, shared);
                ui.add_space(24.0);
                ui.spacing_mut().item_spacing.x = 20.0;
                ui.columns(3, |columns| {
                    examples(&mut columns[0], shared);
                    let recent = recent
                        .iter()
                        .take(MOST_LISTED)
                        .map(|it| (it.app.clone(), it.path.as_path()));
                    paths(
                        &mut columns[1],
                        shared,
                        "Recent",
                        recent,
                        "What you open or save is listed here.",
                    );
                    self.installed(&mut columns[2], shared);
                });
                ui.add_space(20.0);
            });
        });
    }

    fn title(&mut self, ui: &mut Ui) {
        let logo = self.logo.get_or_insert_with(|| {
            let pixels = picture::decode(include_bytes!("../../../assets/icon.png"), 128)
                .map_or_else(|_| picture::RgbaImage::new(1, 1), |it| it.pixels);
            texture(ui.ctx(), &pixels)
        });
        ui.horizontal(|ui| {
            let (rect, _) = ui.allocate_exact_size(Vec2::splat(64.0), Sense::hover());
            icon::paint_fitted(ui, rect, logo);
            ui.add_space(GAP);
            ui.vertical(|ui| {
                ui.add_space(3.0);
                ui.label(egui::RichText::new("Fragment Studio").font(theme::bold(26.0)));
                widgets::weak(
                    ui,
                    "Add profiles and color schemes to Windows Terminal, and see exactly what it will do with them.",
                );
            });
        });
    }

    fn installed(&mut self, ui: &mut Ui, shared: &Shared) {
        let (folders, has_roots) = (
            &shared.this_pc.app_folders,
            shared.this_pc.places.local_app_data.is_some(),
        );
        let shown = folders.iter().take(if self.shows_all_installed {
            usize::MAX
        } else {
            MOST_LISTED
        });
        let empty = if has_roots {
            "No app has installed a fragment yet."
        } else {
            "Terminal's own folders exist on Windows and under WSL. A folder that you install into is listed here."
        };
        paths(
            ui,
            shared,
            "Installed on this PC",
            shown.map(|folder| (disk::name_of(folder), folder.as_path())),
            empty,
        );
        if folders.len() > MOST_LISTED && !self.shows_all_installed {
            self.shows_all_installed =
                widgets::small_link(ui, &format!("Show all {}", folders.len())).clicked();
        }
    }
}

fn cards(ui: &mut Ui, shared: &Shared) {
    let cards: [(MaterialIcon, _, _, _); 4] = [
        (
            icons::ICON_TERMINAL,
            "New profile",
            "Put your app in Terminal's new-tab menu",
            Command::NewWithProfile,
        ),
        (
            icons::ICON_PALETTE,
            "New scheme",
            "From a brand color, an icon or a built-in one",
            Command::NewWithScheme,
        ),
        (
            icons::ICON_FOLDER_OPEN,
            "Open",
            "A fragment file. Or drop a file or folder here",
            Command::OpenFile,
        ),
        (
            icons::ICON_DOWNLOAD,
            "Import schemes",
            "From iTerm2, VS Code, Alacritty and more",
            Command::ImportSchemes,
        ),
    ];
    let (palette, width) = (Palette::of(ui), (ui.available_width() - 3.0 * 12.0) / 4.0);
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 12.0;
        for (icon, title, about, command) in cards {
            let (rect, response) = ui.allocate_exact_size(vec2(width, 128.0), Sense::click());
            response.widget_info(|| WidgetInfo::labeled(Role::Button, true, title));
            let is_lit = response.hovered() || response.has_focus();
            ui.painter().rect(
                rect,
                10,
                if is_lit {
                    palette.current
                } else {
                    palette.field
                },
                Stroke::new(1.0, if is_lit { palette.link } else { palette.line }),
                StrokeKind::Inside,
            );
            paint_icon(ui, rect.min + vec2(29.0, 30.0), icon, 26.0, palette.link);
            paint_line(
                ui,
                Rect::from_min_size(rect.min + vec2(16.0, 54.0), vec2(width - 32.0, 20.0)),
                title,
                theme::bold(14.5),
                palette.text,
            );
            let about = ui.painter().layout(
                about.into(),
                FontId::proportional(SMALL),
                palette.weak,
                width - 32.0,
            );
            ui.painter()
                .galley(rect.min + vec2(16.0, 78.0), about, palette.weak);
            if response.clicked() {
                shared.send(Request::Run(command));
            }
        }
    });
}

fn entry(ui: &mut Ui, title: &str, detail: &str) -> egui::Response {
    let (palette, (rect, response)) = (
        Palette::of(ui),
        list_row(ui, title, false, 44.0, Sense::click()),
    );
    let (upper, lower) = rect
        .shrink2(vec2(0.0, 4.0))
        .split_top_bottom_at_fraction(0.52);
    paint_name(ui, upper, title, FontId::proportional(BODY), palette.link);
    paint_name(ui, lower, detail, FontId::proportional(SMALL), palette.weak);
    response.on_hover_text(detail)
}

fn column_title(ui: &mut Ui, title: &str) {
    ui.spacing_mut().item_spacing.y = 2.0;
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 26.0), Sense::hover());
    paint_line(
        ui,
        rect.shrink2(vec2(GAP, 0.0)),
        title,
        theme::bold(BODY),
        Palette::of(ui).text,
    );
}

fn examples(ui: &mut Ui, shared: &Shared) {
    column_title(ui, "Examples");
    for (index, example) in EXAMPLES.iter().enumerate() {
        if entry(ui, example.title, example.about).clicked() {
            shared.send(Request::Leave(Next::Example(index)));
        }
    }
}

fn paths<'a>(
    ui: &mut Ui,
    shared: &Shared,
    title: &str,
    paths: impl ExactSizeIterator<Item = (String, &'a Path)>,
    empty: &str,
) {
    column_title(ui, title);
    if paths.len() == 0 {
        egui::Frame::new()
            .inner_margin(vec2(GAP, 4.0))
            .show(ui, |ui| ui.vertical(|ui| widgets::weak_note(ui, empty)));
    }
    for (name, path) in paths {
        if entry(ui, &name, &path.to_string_lossy()).clicked() {
            shared.send(Request::Leave(Next::Open(path.into())));
        }
    }
}

fn offer_recovery(ui: &mut Ui, shared: &Shared, index: usize, work: &Recoverable) {
    let (palette, app) = (Palette::of(ui), work.workspace.app());
    let place = work
        .workspace
        .home()
        .path()
        .map_or("It was never saved".into(), |path| path.to_string_lossy());
    let age = work
        .when
        .and_then(|when| when.elapsed().ok())
        .map(|age| format!(", last edited {} ago", crate::words::duration(age)))
        .unwrap_or_default();
    widgets::card(ui)
        .stroke(Stroke::new(1.0, palette.warning))
        .inner_margin(14)
        .show(ui, |ui| {
            let describe = |ui: &mut Ui| {
                ui.vertical(|ui| {
                    widgets::subheading(ui, &format!("Unsaved work on {app} was recovered"));
                    widgets::weak_note(ui, format!("{place}{age}."));
                });
            };
            widgets::split(
                ui,
                widgets::button_width(ui, "Restore") + widgets::button_width(ui, "Discard…") + GAP,
                describe,
                |ui| {
                    if widgets::primary_button(ui, "Restore", true).clicked() {
                        shared.send(Request::Leave(Next::Recovered(index)));
                    }
                    if widgets::button(ui, "Discard…").clicked() {
                        shared.send(Request::Ask(
                            Question::new(
                                format!("Discard the work on {app}?"),
                                "It cannot be brought back.",
                            )
                            .answer("Discard", Request::DiscardRecovered(index)),
                        ));
                    }
                },
            );
        });
    ui.add_space(12.0);
}
