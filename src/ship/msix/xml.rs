//! Small text edits to an XML document, which leave its layout and comments alone.

use quick_xml::escape::escape;
use roxmltree::Node;

use crate::json::{Edit, Span};

/// The blanks before `element`, if it is the first thing on a line other than the first.
pub fn indent_of<'text>(element: Node<'_, 'text>) -> Option<&'text str> {
    let before = &element.document().input_text()[..element.range().start];
    let (_, line) = before.rsplit_once('\n')?;
    line.trim().is_empty().then_some(line)
}

/// Gives an attribute a new value, or adds it as the element's first.
pub fn set_attribute(element: Node<'_, '_>, name: &str, value: &str) -> Edit {
    let value = escape(value);
    if let Some(attribute) = element.attribute_node(name) {
        let range = attribute.range_value();
        return Edit::replace(Span::new(range.start, range.end), value);
    }

    let text = element.document().input_text();
    if let Some(first) = element.attributes().next() {
        // Repeating the gap before the first attribute keeps a layout of one attribute a line.
        let start = first.range().start;
        let gap = &text[text[..start].trim_end().len()..start];
        return Edit::insert(start, format!(r#"{name}="{value}"{gap}"#));
    }

    let tag_length = text[element.range()].find('>').unwrap_or_default();
    let before_bracket = &text[..element.range().start + tag_length];
    let at = before_bracket.trim_end_matches('/').trim_end().len();
    Edit::insert(at, format!(r#" {name}="{value}""#))
}

/// Adds `lines` as the last child of `parent`, indented by one `unit` more than it.
pub fn append_child(parent: Node<'_, '_>, lines: &[String], unit: &str) -> Edit {
    let text = parent.document().input_text();
    let newline = if text.contains("\r\n") { "\r\n" } else { "\n" };
    let indent = indent_of(parent).unwrap_or_default();
    let mut child = String::new();
    for line in lines {
        child.push_str(&format!("{newline}{indent}{unit}{line}"));
    }

    let end = parent.range().end;
    if let Some(before_slash) = text[..end].strip_suffix("/>") {
        // `<Parent />` has to become `<Parent>…</Parent>`.
        let self_closing = Span::new(before_slash.trim_end().len(), end);
        let tag = written_name(parent);
        return Edit::replace(self_closing, format!(">{child}{newline}{indent}</{tag}>"));
    }
    let end_tag = text[..end].rfind("</").unwrap_or(end);
    Edit::insert(text[..end_tag].trim_end().len(), child)
}

/// The element's name with its prefix, which the parser does not keep.
fn written_name<'text>(element: Node<'_, 'text>) -> &'text str {
    let tag = &element.document().input_text()[element.range().start + "<".len()..];
    let end = tag.find(|c: char| c.is_whitespace() || c == '/' || c == '>');
    &tag[..end.unwrap_or(tag.len())]
}
