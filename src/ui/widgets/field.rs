//! A one-line text field over a value that lives elsewhere.

use std::path::PathBuf;

use egui::{
    Align2, Color32, Context, Frame, Id, Margin, Response, RichText, Stroke, TextEdit, TextStyle,
    Ui, vec2,
};

use super::{button, button_width, split};
use crate::lint::Severity;
use crate::ui::request::{Purpose, Request};
use crate::ui::theme::{CONTROL, Palette, RADIUS};
use crate::ui::view::Shared;

const LONGEST_TOOLTIP: usize = 1000;

/// What is being typed. It may be on its way to a valid value, so it outlives the frame while the field has the focus.
#[derive(Clone)]
struct Draft {
    text: String,
    epoch: u64,
}

fn epoch(ctx: &Context) -> u64 {
    ctx.data(|data| data.get_temp(Id::unique("draft epoch")))
        .unwrap_or_default()
}

/// Makes every field show its value again, as it must after an undo.
pub fn drop_drafts(ctx: &Context) {
    let next = epoch(ctx) + 1;
    ctx.data_mut(|data| data.insert_temp(Id::unique("draft epoch"), next));
}

pub struct TextField<'a> {
    name: &'a str,
    id: Id,
    hint: &'a str,
    style: TextStyle,
    mark: Option<Severity>,
    takes_focus: bool,
}

pub struct Typed {
    pub response: Response,
    pub text: String,
    /// The field was left after something was typed into it.
    pub is_finished: bool,
}

impl Typed {
    pub fn changed(&self) -> Option<&str> {
        self.response.changed().then_some(&self.text)
    }
}

impl<'a> TextField<'a> {
    pub fn new(name: &'a str, id: Id) -> Self {
        Self {
            name,
            id,
            hint: "",
            style: TextStyle::Body,
            mark: None,
            takes_focus: false,
        }
    }

    pub fn hint(self, hint: &'a str) -> Self {
        Self { hint, ..self }
    }

    pub fn code(self, is_code: bool) -> Self {
        Self {
            style: if is_code {
                TextStyle::Monospace
            } else {
                TextStyle::Body
            },
            ..self
        }
    }

    /// Looks like a heading until it is pointed at.
    pub fn title(self) -> Self {
        Self {
            style: TextStyle::Heading,
            ..self
        }
    }

    pub fn mark(self, mark: Option<Severity>) -> Self {
        Self {
            mark: mark.filter(|&severity| severity != Severity::Hint),
            ..self
        }
    }

    /// Takes the focus in this frame, with all its text selected.
    pub fn focus(self, takes_focus: bool) -> Self {
        Self {
            takes_focus,
            ..self
        }
    }

    /// Edits a string that the caller owns.
    pub fn edit(self, ui: &mut Ui, text: &mut String) -> Response {
        let palette = Palette::of(ui);
        let has_focus = ui.memory(|memory| memory.has_focus(self.id));
        let outline = self.mark.map_or(
            if has_focus {
                palette.link
            } else {
                palette.border
            },
            |severity| palette.for_severity(severity),
        );
        let frame = Frame::new()
            .fill(palette.field)
            .stroke(Stroke::new(1.0, outline))
            .corner_radius(RADIUS)
            .inner_margin(Margin::symmetric(9, 2));
        let is_at_rest = self.style == TextStyle::Heading
            && !has_focus
            && !ui
                .ctx()
                .read_response(self.id)
                .is_some_and(|it| it.hovered());
        let frame = if is_at_rest {
            frame
                .fill(Color32::TRANSPARENT)
                .stroke(Stroke::new(1.0, Color32::TRANSPARENT))
        } else {
            frame
        };
        let style = self.style.clone();
        let hint = RichText::new(self.hint)
            .text_style(style.clone())
            .color(palette.weak);
        let edit = TextEdit::singleline(text)
            .id(self.id)
            .font(style)
            .hint_text(hint)
            .frame(frame)
            .align(Align2::LEFT_CENTER);
        let mut output = ui
            .allocate_ui(vec2(ui.available_width(), CONTROL), |ui| {
                edit.desired_width(f32::INFINITY)
                    .min_size(vec2(0.0, CONTROL))
                    .show(ui)
            })
            .inner;
        let response = output.response.response.clone().accessible_name(self.name);
        if self.takes_focus {
            response.request_focus();
            output
                .state
                .cursor
                .set_char_range(Some(egui::text::CCursorRange::select_all(&output.galley)));
            output.state.store(ui.ctx(), self.id);
        }
        super::scroll_to_focus(&response);
        let is_clipped = output.galley.size().x > response.rect.width() - 20.0;
        if is_clipped && !has_focus && response.hovered() {
            return response.on_hover_text(&text[..text.floor_char_boundary(LONGEST_TOOLTIP)]);
        }
        response
    }

    /// Shows `value`, or what is being typed over it.
    pub fn show(self, ui: &mut Ui, value: &str) -> Typed {
        let (id, epoch) = (self.id, epoch(ui.ctx()));
        let draft = ui
            .data_mut(|data| data.get_temp::<Draft>(id))
            .filter(|draft| draft.epoch == epoch);
        let was_typed = draft.is_some();
        let mut text = draft.map_or_else(|| value.into(), |draft| draft.text);
        let response = self.edit(ui, &mut text);
        let has_focus = ui.memory(|memory| memory.has_focus(id));
        ui.data_mut(|data| match (has_focus, was_typed || response.changed()) {
            (true, true) => {
                _ = data.insert_temp(
                    id,
                    Draft {
                        text: text.clone(),
                        epoch,
                    },
                )
            }
            _ => data.remove::<Draft>(id),
        });
        Typed {
            is_finished: was_typed && response.lost_focus(),
            response,
            text,
        }
    }
}

/// Hands a chosen path to the field that asked for it.
pub fn deliver_path(ctx: &Context, field: Id, path: PathBuf) {
    ctx.data_mut(|data| data.insert_temp(field, path));
}

pub fn take_delivered_path(ctx: &Context, field: Id) -> Option<PathBuf> {
    ctx.data_mut(|data| data.remove_temp::<PathBuf>(field))
}

/// A path that can be typed, or chosen with the button beside it.
pub fn path_field(
    ui: &mut Ui,
    shared: &Shared,
    field: TextField<'_>,
    text: &mut String,
    purpose: fn(Id) -> Purpose,
) {
    let (id, browse) = (
        field.id,
        format!("Browse for {}", field.name.to_lowercase()),
    );
    if let Some(path) = take_delivered_path(ui.ctx(), id) {
        *text = path.to_string_lossy().into();
    }
    split(
        ui,
        button_width(ui, "Browse…"),
        |ui| _ = field.edit(ui, text),
        |ui| {
            if button(ui, "Browse…").accessible_name(browse).clicked() {
                shared.send(Request::Pick(purpose(id)));
            }
        },
    );
}

/// A path as people type or paste it: Explorer's "Copy as path" adds quotes, and shells have `~`.
pub fn typed_path(text: &str) -> Option<PathBuf> {
    let text = Some(text.trim().trim_matches('"')).filter(|text| !text.is_empty())?;
    let in_home = text
        .strip_prefix("~/")
        .or(text.strip_prefix("~\\"))
        .and_then(|rest| Some(std::env::home_dir()?.join(rest)));
    Some(crate::workspace::disk::absolute(
        &in_home.unwrap_or_else(|| text.into()),
    ))
}
