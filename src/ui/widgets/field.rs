//! A one-line text field over a value that lives elsewhere.

use std::sync::Arc;

use egui::text::{CCursor, CCursorRange, LayoutJob};
use egui::text_edit::TextEditOutput;
use egui::{
    Align2, Color32, Context, FontId, Frame, Galley, Id, Key, Margin, Response, RichText, Stroke,
    StrokeKind, TextEdit, TextStyle, Ui, vec2,
};

use super::clipboard_menu::clipboard_menu;
use super::{can_hold_focus, line, offer_focus, paint_galley, scroll_to_focus};
use crate::lint::Severity;
use crate::ui::theme::{CONTROL, FOCUS_LINE, Palette, RADIUS, TEXT_INSET, TINY, thin_line};

/// Inside the outline, so that the two together make [`TEXT_INSET`].
const PADDING: Margin = Margin::symmetric(9, 2);
/// In bytes. A longer text is cut, so that its tooltip stays on the screen.
const LONGEST_TOOLTIP: usize = 1000;

/// A text field for one frame.
///
/// [`edit`](Self::edit) changes a string that the caller keeps. [`show`](Self::show) is for a value
/// in the document, which may not read back as it was typed: `#1` is not yet a color, and `1.` is
/// written as `1`. So from the first keystroke until it loses the focus, the field shows a *draft*
/// in place of the value. The caller sees each state of the draft, and writes what it can.
///
/// A draft is kept in egui's memory under the field's id. The id must therefore follow the value,
/// not its place in a list, or the draft would pass to another value.
pub struct TextField<'a> {
    /// What a screen reader calls it.
    pub name: &'a str,
    pub id: Id,
    hint: &'a str,
    kind: FieldKind,
    mark: Option<Severity>,
    takes_focus: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum FieldKind {
    Plain,
    Code,
    Title,
}

impl FieldKind {
    fn text_style(self) -> TextStyle {
        match self {
            Self::Plain => TextStyle::Body,
            Self::Code => TextStyle::Monospace,
            Self::Title => TextStyle::Heading,
        }
    }
}

/// What [`TextField::show`] showed.
pub struct Typed {
    pub response: Response,
    /// The draft if there is one, or else the value.
    pub text: String,
    /// The field was left, or Enter was pressed, after something was typed into it.
    pub is_finished: bool,
}

impl Typed {
    /// The text, if the user changed it in this frame.
    pub fn changed(&self) -> Option<&str> {
        if self.response.changed() {
            Some(&self.text)
        } else {
            None
        }
    }
}

impl<'a> TextField<'a> {
    pub fn new(name: &'a str, id: Id) -> Self {
        Self {
            name,
            id,
            hint: "",
            kind: FieldKind::Plain,
            mark: None,
            takes_focus: false,
        }
    }

    /// What shows, dimmed, while the field is empty.
    pub fn hint(mut self, hint: &'a str) -> Self {
        self.hint = hint;
        self
    }

    /// Uses the monospace font.
    pub fn code(mut self, is_code: bool) -> Self {
        self.kind = if is_code {
            FieldKind::Code
        } else {
            FieldKind::Plain
        };
        self
    }

    /// Looks like a heading until it is pointed at.
    pub fn title(mut self) -> Self {
        self.kind = FieldKind::Title;
        self
    }

    /// Outlines the field in the color of an error or a warning. A hint leaves it as it is.
    pub fn mark(mut self, mark: Option<Severity>) -> Self {
        self.mark = mark;
        self
    }

    /// Takes the focus in this frame, with all its text selected.
    pub fn focus(mut self, takes_focus: bool) -> Self {
        self.takes_focus = takes_focus;
        self
    }

    /// Edits a string that the caller owns.
    pub fn edit(self, ui: &mut Ui, text: &mut String) -> Response {
        take_promised_focus(ui, self.id, text);
        let has_focus = ui.memory(|memory| memory.has_focus(self.id));
        if has_focus {
            keep_caret_at_end(ui.ctx(), self.id, text);
        }
        let selection_before = selection(ui.ctx(), self.id);
        let mut output = self.add_text_edit(ui, text, has_focus);
        if has_focus {
            let length = TextLength(text.chars().count());
            ui.data_mut(|data| data.insert_temp(self.id, length));
        }
        let response = output.response.response.clone().accessible_name(self.name);

        if self.takes_focus {
            response.request_focus();
            let everything = CCursorRange::select_all(&output.galley);
            output.state.cursor.set_char_range(Some(everything));
            output.state.store(ui.ctx(), self.id);
        }
        scroll_to_focus(&response);
        // The outline of a field with a problem has the problem's color.
        if has_focus && matches!(self.mark, Some(Severity::Error | Severity::Warning)) {
            let ring = Stroke::new(FOCUS_LINE, Palette::of(ui).link);
            ui.painter()
                .rect_stroke(response.rect, RADIUS, ring, StrokeKind::Outside);
        }
        offer_clipboard(ui, &response, selection_before);
        if ui.memory(|memory| memory.top_modal_layer()).is_some() {
            offer_focus(&response);
        }

        let is_clipped = output.galley.size().x > response.rect.width() - 2.0 * TEXT_INSET;
        if is_clipped && !has_focus && response.hovered() {
            return response.on_hover_text(&text[..text.floor_char_boundary(LONGEST_TOOLTIP)]);
        }
        response
    }

    /// Shows `value`, or the draft that is being typed over it.
    pub fn show(self, ui: &mut Ui, value: &str) -> Typed {
        let id = self.id;
        let draft = Draft::load(ui.ctx(), id);
        let had_draft = draft.is_some();
        let mut text = draft.unwrap_or_else(|| value.into());
        let response = self.edit(ui, &mut text);

        let has_focus = ui.memory(|memory| memory.has_focus(id));
        let is_entered = has_focus && ui.input(|input| input.key_pressed(Key::Enter));
        if has_focus && !is_entered && (had_draft || response.changed()) {
            Draft::store(ui.ctx(), id, text.clone());
        } else {
            Draft::remove(ui.ctx(), id);
        }
        Typed {
            is_finished: (had_draft || response.changed()) && (is_entered || response.lost_focus()),
            response,
            text,
        }
    }

    fn add_text_edit(&self, ui: &mut Ui, text: &mut String, has_focus: bool) -> TextEditOutput {
        let long_hint = self.long_hint(ui, text);
        let hint = RichText::new(if long_hint.is_some() { "" } else { self.hint })
            .text_style(self.kind.text_style())
            .color(Palette::of(ui).weak);
        let edit = TextEdit::singleline(text)
            .id(self.id)
            .font(self.kind.text_style())
            .hint_text(hint)
            .frame(self.frame(ui, has_focus))
            .align(Align2::LEFT_CENTER)
            .desired_width(f32::INFINITY)
            .min_size(vec2(0.0, CONTROL))
            // Enter would give up the focus.
            .return_key(None);
        let output = edit.show(ui);
        if let Some(hint) = long_hint {
            let room = output.response.rect.shrink2(vec2(TEXT_INSET, 0.0));
            paint_galley(ui, room, hint, Palette::of(ui).weak);
        }
        output
    }

    /// A hint that is too long for the field's line, on two lines of a smaller font.
    fn long_hint(&self, ui: &Ui, text: &str) -> Option<Arc<Galley>> {
        if !text.is_empty() {
            return None;
        }
        let color = Palette::of(ui).weak;
        let width = ui.available_width() - 2.0 * TEXT_INSET;
        let font = self.kind.text_style().resolve(ui.style());
        if !line(ui, self.hint, font.clone(), width).elided {
            return None;
        }
        let hint = &self.hint[..self.hint.floor_char_boundary(LONGEST_TOOLTIP)];
        let mut job = LayoutJob::simple(hint.into(), FontId::new(TINY, font.family), color, width);
        job.wrap.max_rows = 2;
        job.wrap.break_anywhere = self.kind == FieldKind::Code;
        Some(ui.painter().layout_job(job))
    }

    fn frame(&self, ui: &Ui, has_focus: bool) -> Frame {
        let frame = Frame::new().corner_radius(RADIUS).inner_margin(PADDING);
        if self.kind == FieldKind::Title && !has_focus && !self.is_hovered(ui) {
            // The unseen outline keeps its room, so the text stays put when the outline appears.
            return frame.stroke(thin_line(Color32::TRANSPARENT));
        }

        let palette = Palette::of(ui);
        let outline = match self.mark {
            Some(severity @ (Severity::Error | Severity::Warning)) => {
                palette.for_severity(severity)
            }
            Some(Severity::Hint) | None if has_focus => palette.link,
            Some(Severity::Hint) | None => palette.border,
        };
        frame.fill(palette.field).stroke(thin_line(outline))
    }

    fn is_hovered(&self, ui: &Ui) -> bool {
        let response = ui.ctx().read_response(self.id);
        response.is_some_and(|response| response.hovered())
    }
}

/// The field's caret, and the other end of what is selected.
pub fn selection(ctx: &Context, field: Id) -> Option<CCursorRange> {
    TextEdit::load_state(ctx, field)?.cursor.char_range()
}

pub fn select(ctx: &Context, field: Id, range: CCursorRange) {
    let mut state = TextEdit::load_state(ctx, field).unwrap_or_default();
    state.cursor.set_char_range(Some(range));
    state.store(ctx, field);
}

/// How many characters a field had when it last had the focus.
#[derive(Clone, Copy)]
struct TextLength(usize);

/// A caret at the end stays there when the text grows without typing, as it does by a fix.
fn keep_caret_at_end(ctx: &Context, field: Id, text: &str) {
    let Some(TextLength(before)) = ctx.data(|data| data.get_temp(field)) else {
        return;
    };
    let length = text.chars().count();
    let at = |index| CCursorRange::one(CCursor::new(index));
    if length > before && selection(ctx, field) == Some(at(before)) {
        select(ctx, field, at(length));
    }
}

/// Where a field's caret goes when it is given the focus.
#[derive(Clone, Copy)]
pub enum Caret {
    AroundAll,
    AtEnd,
    At(CCursorRange),
}

fn promised_focus() -> Id {
    Id::unique("promised focus")
}

/// Gives a field the focus when it is next drawn. Within the frame of a click elsewhere, egui would
/// take it away again.
pub fn focus_soon(ctx: &Context, field: Id, caret: Caret) {
    ctx.data_mut(|data| data.insert_temp(promised_focus(), (field, caret)));
    ctx.request_repaint();
}

pub(super) fn take_promised_focus(ui: &Ui, field: Id, text: &str) {
    let promise: Option<(Id, Caret)> = ui.data(|data| data.get_temp(promised_focus()));
    let Some((promised, caret)) = promise else {
        return;
    };
    if promised != field || !can_hold_focus(ui) {
        return;
    }
    ui.data_mut(|data| data.remove::<(Id, Caret)>(promised_focus()));
    ui.memory_mut(|memory| memory.request_focus(field));
    let range = match caret {
        Caret::AroundAll => CCursorRange::select_all_str(text),
        Caret::AtEnd => CCursorRange::one(CCursor::new(text.chars().count())),
        Caret::At(range) => range,
    };
    select(ui.ctx(), field, range);
}

/// Offers cut, copy and paste on a right click. `selected` is what was selected before this frame.
pub(super) fn offer_clipboard(ui: &Ui, field: &Response, selected: Option<CCursorRange>) {
    // egui moves the caret for any button, which would leave nothing to copy.
    let is_right_button =
        ui.input(|input| input.pointer.secondary_down() || input.pointer.secondary_released());
    if let Some(range) = selected
        && !range.is_empty()
        && is_right_button
        && field.hovered()
    {
        select(ui.ctx(), field.id, range);
    }
    if clipboard_menu(ui, field) {
        focus_soon(ui.ctx(), field.id, selected.map_or(Caret::AtEnd, Caret::At));
    }
}

/// What is being typed into a [`TextField`].
#[derive(Clone)]
struct Draft {
    text: String,
    /// A draft counts only while this is the current epoch.
    epoch: DraftEpoch,
}

/// How often [`drop_drafts`] has been called. Counting drops every draft without knowing its id.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct DraftEpoch(u64);

impl DraftEpoch {
    fn id() -> Id {
        Id::unique("draft epoch")
    }

    fn current(ctx: &Context) -> Self {
        ctx.data(|data| data.get_temp(Self::id()))
            .unwrap_or_default()
    }
}

impl Draft {
    fn load(ctx: &Context, field: Id) -> Option<String> {
        let draft: Self = ctx.data(|data| data.get_temp(field))?;
        if draft.epoch != DraftEpoch::current(ctx) {
            return None;
        }
        Some(draft.text)
    }

    fn store(ctx: &Context, field: Id, text: String) {
        let epoch = DraftEpoch::current(ctx);
        ctx.data_mut(|data| data.insert_temp(field, Self { text, epoch }));
    }

    fn remove(ctx: &Context, field: Id) {
        ctx.data_mut(|data| data.remove::<Self>(field));
    }
}

/// Makes every field show its value again, as it must after an undo.
pub fn drop_drafts(ctx: &Context) {
    let DraftEpoch(current) = DraftEpoch::current(ctx);
    ctx.data_mut(|data| data.insert_temp(DraftEpoch::id(), DraftEpoch(current + 1)));
}
