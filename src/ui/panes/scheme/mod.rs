//! A scheme's twenty colors, and the editor for the chosen one.

mod readability;
mod slot_editor;
mod swatches;
mod tools;

use egui::{Id, RichText, Ui, UiBuilder};

use self::slot_editor::SlotEditor;
use self::tools::SchemeTools;
use super::header;
use crate::color::readability::{FaintText, faint_texts};
use crate::color::{Colors, Rgb, Slot};
use crate::document::{Change, Gesture, Item, member_for};
use crate::json::{Node, Span};
use crate::lint::{Problem, Severity};
use crate::terminal::load::List;
use crate::ui::parts::form;
use crate::ui::request::Chosen;
use crate::ui::theme::{GAP, ICON_BUTTON, Palette, SMALL, TIGHT};
use crate::ui::view::{View, gesture};
use crate::ui::widgets;
use crate::ui::widgets::field::TextField;
use crate::words::counted;

/// The name's field starts this far to the left, so that its text lines up with what is below.
const NAME_OUTDENT: f32 = 10.0;

/// Keeps the chosen color and the state of the editors. The colors themselves are read from the
/// text in every frame.
pub struct SchemePane {
    /// The color that is being edited.
    pub slot: Slot,
    editor: SlotEditor,
    tools: SchemeTools,
    /// Moves the focus to the name in the next frame.
    pub wants_focus: bool,
}

impl Default for SchemePane {
    fn default() -> Self {
        Self {
            slot: Slot::BLUE,
            editor: SlotEditor::default(),
            tools: SchemeTools::default(),
            wants_focus: false,
        }
    }
}

impl SchemePane {
    pub fn ui(&mut self, ui: &mut Ui, view: View<'_>, item: Item<'_>) {
        let Some(scheme) = SchemeForm::new(view, item) else {
            return;
        };
        if let Some(slot) = scheme.revealed_slot() {
            self.slot = slot;
        }

        self.title(ui, scheme);
        ui.horizontal_wrapped(|ui| self.tools.ui(ui, scheme));
        // Faint colors are listed below. Up here they would move the editor during a drag.
        let faint = scheme.faint_texts();
        let members = faint
            .iter()
            .map(|text| text.slot)
            .chain([self.slot])
            .filter_map(|slot| scheme.member(slot));
        let explained: Vec<_> = members.map(Node::whole).collect();
        header::loose_problems(ui, view, item, explained.into_iter());
        widgets::rule(ui);
        swatches::ui(ui, scheme, &mut self.slot);
        // The swatches end with some room of their own.
        ui.add_space(-TIGHT);
        widgets::rule(ui);
        self.editor.ui(ui, scheme, self.slot);
        // It comes last, so that the sliders stay where they are while a drag changes the list.
        readability::ui(ui, scheme, &faint, &mut self.slot);
    }

    fn title(&mut self, ui: &mut Ui, scheme: SchemeForm<'_>) {
        let usage = match scheme.view.document.users_of(scheme.name).len() {
            0 => "used by no profile".into(),
            users => format!("used by {}", counted(users, "profile")),
        };
        let right_width = widgets::text_width(ui, &usage, SMALL) + GAP + ICON_BUTTON;
        let mut is_name_taken = false;
        let name = |ui: &mut Ui| is_name_taken = self.name_field(ui, scheme);
        widgets::split(ui, right_width, name, |ui| {
            ui.label(RichText::new(usage).small().color(Palette::of(ui).weak));
            header::more_button(ui, scheme.view, scheme.item);
        });
        if is_name_taken {
            let text = "Another scheme has this name, so it is not applied.";
            widgets::message(ui, Severity::Warning, text, |_| {});
        }
        let SchemeForm { view, item, .. } = scheme;
        form::problems(ui, view, view.analysis.upgrade_problems_of(item));
    }

    /// Renames the scheme as the author types. Returns whether another scheme has the typed name.
    fn name_field(&mut self, ui: &mut Ui, scheme: SchemeForm<'_>) -> bool {
        let SchemeForm { view, item, .. } = scheme;
        let room = ui.max_rect();
        let room = room.with_min_x(room.left() - NAME_OUTDENT);
        let mut ui = ui.new_child(UiBuilder::new().max_rect(room));
        let id = Id::unique((item.id, "name"));
        let typed = TextField::new("Scheme name", id)
            .title()
            .focus(std::mem::take(&mut self.wants_focus))
            .show(&mut ui, scheme.name);
        if widgets::gained_focus(&typed.response) {
            let name = item.node().get("name").unwrap_or(item.node());
            view.point(item.id.file, name.head(), Chosen::InForm);
        }
        if typed.text == scheme.name {
            return false;
        }
        if scheme.another_is_named(&typed.text) {
            return true;
        }

        if typed.response.changed() {
            let change = Change::RenameScheme {
                scheme: item.id,
                name: typed.text,
            };
            view.apply(change.during(gesture(id)));
        }
        false
    }
}

/// The scheme that the pane is about, for one frame.
#[derive(Clone, Copy)]
struct SchemeForm<'a> {
    view: View<'a>,
    item: Item<'a>,
    node: Node<'a>,
    name: &'a str,
    colors: Colors,
}

impl<'a> SchemeForm<'a> {
    fn new(view: View<'a>, item: Item<'a>) -> Option<Self> {
        let node = item.node();
        let entry = item.as_scheme()?;
        Some(Self {
            view,
            item,
            node,
            name: &entry.scheme.name,
            colors: entry.scheme.colors,
        })
    }

    /// Where the color is written, if it is.
    fn member(self, slot: Slot) -> Option<Node<'a>> {
        member_for(self.node, slot)
    }

    /// A color that is not written is left out, since it has an error of its own.
    fn faint_texts(self) -> Vec<FaintText> {
        let mut texts = faint_texts(&self.colors);
        texts.retain(|text| self.member(text.slot).is_some());
        texts
    }

    /// Moves the JSON pane to the color.
    fn point_at(self, slot: Slot) {
        if let Some(member) = self.member(slot) {
            self.view
                .point(self.item.id.file, member.whole(), Chosen::InForm);
        }
    }

    fn problems_of(self, slot: Slot) -> &'a [Problem] {
        let Some(member) = self.member(slot) else {
            return &[];
        };
        self.view
            .analysis
            .problems_within(self.item.id.file, member.whole())
    }

    /// The color at the place that another pane chose in this frame.
    fn revealed_slot(self) -> Option<Slot> {
        let place = Span::at(self.view.reveal?.start());
        Slot::all().find(|&slot| {
            self.member(slot)
                .is_some_and(|member| member.whole().covers(place))
        })
    }

    fn another_is_named(self, name: &str) -> bool {
        let document = self.view.document;
        let mut schemes = document.items(List::Schemes).zip(document.schemes());
        schemes.any(|(item, scheme)| item != self.item && scheme.name == name)
    }

    fn write(self, colors: Vec<(Slot, Rgb)>, gesture: Option<Gesture>) {
        let scheme = self.item.id;
        self.view
            .apply(Change::SetColors { scheme, colors }.during(gesture));
    }

    /// Writes those of `new` that differ from what the scheme has.
    fn write_changed(self, new: &Colors, gesture: Option<Gesture>) {
        let mut changed = Vec::new();
        for slot in Slot::all() {
            if new[slot] != self.colors[slot] {
                changed.push((slot, new[slot]));
            }
        }
        self.write(changed, gesture);
    }
}
