//! A field for an icon, an image, a sound or a shader.

use egui::{Sense, Ui, Vec2, vec2};
use egui_material_icons::icons;

use crate::terminal::{MediaKind, MediaPath};
use crate::ui::pictures::Detail;
use crate::ui::request::{MediaTarget, Purpose, Request};
use crate::ui::theme::{CONTROL, Palette};
use crate::ui::view::View;
use crate::ui::widgets;
use crate::ui::widgets::icon::{self, Undrawn};
use crate::ui::widgets::value::{Control, Entered};
use crate::workspace::MediaSource;

pub fn ui(
    ui: &mut Ui,
    view: View<'_>,
    control: &Control<'_>,
    kind: MediaKind,
    target: MediaTarget,
) -> Option<Entered> {
    let (text, purpose) = (control.written(), Purpose::Media(kind, target));
    let mut entered = None;
    let field = |ui: &mut Ui| {
        if matches!(kind, MediaKind::Icon | MediaKind::Image) {
            let (rect, _) = ui.allocate_exact_size(vec2(18.0, CONTROL), Sense::hover());
            let fallback = if kind == MediaKind::Icon {
                icons::ICON_TERMINAL
            } else {
                icons::ICON_IMAGE
            };
            icon::paint(
                ui,
                view,
                egui::Rect::from_center_size(rect.center(), Vec2::splat(16.0)),
                &text,
                fallback,
                Palette::of(ui).weak,
            );
        }
        entered = if control.is_faulty {
            control.show(ui, view)
        } else {
            let hint = if kind == MediaKind::Icon {
                "A file, or an emoji"
            } else {
                "A file"
            };
            control
                .field()
                .hint(hint)
                .show(ui, &text)
                .changed()
                .map(|text| (!text.is_empty()).then(|| text.into()))
        };
    };
    widgets::split(ui, widgets::button_width(ui, "Choose…"), field, |ui| {
        if widgets::button(ui, "Choose…")
            .accessible_name(format!("Choose {}", control.name))
            .on_hover_text("Or drop a file on the window.")
            .clicked()
        {
            view.send(Request::Pick(purpose.clone()));
        }
    });
    let path = MediaPath::parse(&text, kind);
    if let Some(MediaSource::Disk { path, .. }) = (path == MediaPath::Absolute)
        .then(|| view.workspace.find_on_this_pc(&text))
        .flatten()
        && widgets::small_link(ui, "Ship a copy beside the JSON").clicked()
    {
        view.send(Request::Picked(purpose, vec![path]));
    }
    let is_there = matches!(kind, MediaKind::Icon | MediaKind::Image)
        && path
            .local()
            .is_some_and(|local| view.workspace.find_media(local).is_some());
    if is_there
        && view.workspace.version() >= MediaPath::LOCAL_SINCE
        && let Err(Undrawn::Because(cause)) = icon::picture(ui, view, &text, kind, Detail::Icon)
    {
        widgets::message(
            ui,
            crate::lint::Severity::Warning,
            &format!("This file cannot be shown: {cause}."),
            |_| {},
        );
    }
    entered
}
