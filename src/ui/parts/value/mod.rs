//! The control that fits a value's type.

mod choice;
mod color;
mod number;

use egui::{Id, Ui};
use serde_json::json;

pub use self::color::{color_text, scheme_list};
use crate::json::{Kind, Node};
use crate::lint::Severity;
use crate::terminal::{Value, ValueType};
use crate::ui::view::View;
use crate::ui::widgets::field::TextField;
use crate::ui::widgets::{focus_next_control, switch};

/// A new value, or `None` to remove the key.
pub type Entered = Option<serde_json::Value>;

/// One value of the document, as a form shows it in one frame.
///
/// It keeps nothing. Its methods draw it, and return what the user entered in this frame, if
/// anything. A faulty value is shown as it is written, never replaced by a guess.
#[derive(Clone)]
pub struct Control<'a> {
    pub name: &'a str,
    pub id: Id,
    pub value_type: ValueType,
    /// The value as it is written.
    pub node: Option<Node<'a>>,
    /// The value as Terminal reads it.
    pub value: Option<Value>,
    pub inherited: Option<&'a Value>,
    pub is_faulty: bool,
    pub mark: Option<Severity>,
    pub takes_focus: bool,
}

impl<'a> Control<'a> {
    /// For a value that inherits nothing.
    pub fn of(
        view: View<'_>,
        name: &'a str,
        id: Id,
        value_type: ValueType,
        node: Option<Node<'a>>,
    ) -> Self {
        let read = match node {
            Some(node) => value_type.read(node, view.document.version()),
            None => Ok(None),
        };
        Self {
            name,
            id,
            value_type,
            node,
            is_faulty: read.is_err(),
            value: read.unwrap_or_default(),
            inherited: None,
            mark: None,
            takes_focus: false,
        }
    }

    /// Whether it does with a part of a narrow form's line.
    pub fn is_compact(&self) -> bool {
        use ValueType::{Bool, Choice, Color, Fraction, Int, Number, Percent, Uint, Weight};
        matches!(
            self.value_type,
            Bool | Int | Uint | Number | Percent | Fraction | Color | Choice(_) | Weight
        )
    }

    pub fn field(&self) -> TextField<'a> {
        TextField::new(self.name, self.id)
            .mark(self.mark)
            .focus(self.takes_focus)
    }

    /// The string as the author meant it, or any other value as written.
    pub fn written(&self) -> String {
        match self.node {
            Some(node) if node.is(Kind::String) => node.as_str().unwrap_or_default().into(),
            Some(node) if !node.is(Kind::Null) => node.source().into(),
            _ => String::new(),
        }
    }

    pub fn show(&self, ui: &mut Ui, view: View<'_>) -> Option<Entered> {
        // While it is typed into, a faulty value's field stays, even once the value is sound.
        let is_being_mended = ui.memory(|memory| memory.has_focus(self.source_id()));
        let version = view.document.version();
        if is_being_mended || self.is_faulty && !self.is_in_text_field() {
            return self.faulty(ui, version);
        }
        if self.take_just_mended(ui) {
            // The list has gone, and the usual control takes the focus from it.
            focus_next_control(ui);
            let mut focused = self.clone();
            focused.takes_focus = true;
            return focused.show(ui, view);
        }
        match self.value_type {
            ValueType::Text | ValueType::Media(_) | ValueType::Padding => self.text(ui, false),
            ValueType::Guid | ValueType::SelectionColor => self.text(ui, true),
            ValueType::Bool => self.toggle(ui),
            ValueType::Int | ValueType::Uint | ValueType::Number => self.number(ui),
            ValueType::Percent => self.slider(ui, 1.0),
            ValueType::Fraction => self.slider(ui, 100.0),
            ValueType::Color => self.color(ui),
            ValueType::Choice(choices) => self.choice(ui, choices.in_version(version)),
            ValueType::Flags(choices) => self.flags(ui, choices.in_version(version)),
            ValueType::Weight => self.weight(ui),
            ValueType::SchemeName => self.scheme(ui, view),
            ValueType::TextMap
            | ValueType::NumberMap
            | ValueType::Sounds
            | ValueType::LongUint
            | ValueType::Command
            | ValueType::Steps => self.as_written(ui),
        }
    }

    /// The value as JSON text. What is no JSON is kept as a string once the field is left.
    pub fn as_written(&self, ui: &mut Ui) -> Option<Entered> {
        let source = self.node.map(Node::source).unwrap_or_default();
        let lines: Vec<_> = source.split(['\r', '\n']).map(str::trim).collect();
        let field = TextField::new(self.name, self.source_id())
            .code(true)
            .mark(self.mark);
        let typed = field.show(ui, &lines.join(" "));
        match serde_json::from_str(&typed.text) {
            Ok(value) if typed.response.changed() => Some(Some(value)),
            Err(_) if typed.is_finished => Some(as_typed(&typed.text)),
            _ => None,
        }
    }

    pub fn text(&self, ui: &mut Ui, is_code: bool) -> Option<Entered> {
        // Terminal's default icon is a glyph of a font that may not be here.
        let hint = match self.inherited.and_then(Value::as_text) {
            Some(text) if text.is_ascii() => text,
            _ => "",
        };
        let typed = self
            .field()
            .hint(hint)
            .code(is_code)
            .show(ui, &self.written());
        match typed.changed()? {
            "" => Some(None),
            text => Some(Some(json!(text))),
        }
    }

    fn toggle(&self, ui: &mut Ui) -> Option<Entered> {
        let is_on = self.shown().and_then(Value::as_bool).unwrap_or_default();
        let response = switch(ui, self.name, is_on, self.is_inherited());
        response.clicked().then(|| Some(json!(!is_on)))
    }

    /// The value that applies, whether it is set or inherited.
    fn shown(&self) -> Option<&Value> {
        self.value.as_ref().or(self.inherited)
    }

    fn is_inherited(&self) -> bool {
        self.value.is_none()
    }

    /// The id of the field that shows the value as JSON text.
    fn source_id(&self) -> Id {
        self.id.with("as written")
    }

    /// Whether it is a string that the usual control shows as it is typed.
    fn is_in_text_field(&self) -> bool {
        let is_typed = matches!(
            self.value_type,
            ValueType::Color
                | ValueType::Guid
                | ValueType::Text
                | ValueType::Media(_)
                | ValueType::Padding
        );
        is_typed && self.node.is_some_and(|node| node.is(Kind::String))
    }
}

/// Text that could not be read is kept as a string. A blank field removes the key.
fn as_typed(text: &str) -> Entered {
    if text.trim().is_empty() {
        return None;
    }
    Some(json!(text))
}
