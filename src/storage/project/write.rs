//! Changes settings in the text of a `fragment.toml`, and leaves the rest of it as it is.

use std::collections::BTreeSet;

use toml_edit::{Array, DocumentMut, Item, Table, TableLike, Value};

use super::{ExportSettings, Keyword, Project, is_deceptive};

/// `text`, which says `old`, changed to say `new`.
pub fn edited(text: &str, old: &Project, new: &Project) -> String {
    if old == new {
        return text.into();
    }
    // `old` was read from it, so it parses.
    let mut document: DocumentMut = text.parse().unwrap_or_default();
    let mut comments = String::new();
    if document.is_empty() {
        // A file of comments alone keeps them at its top.
        comments = text.lines().map(|line| format!("{line}\n")).collect();
        document = DocumentMut::new();
    }
    let top = document.as_table_mut();
    set_changed(top, top_values(old), top_values(new));
    if old.allow != new.allow {
        set_allowed(top, &new.allow);
    }
    let formats: BTreeSet<_> = old.exports.keys().chain(new.exports.keys()).collect();
    for format in formats {
        set_export(top, format, &old.export(format), &new.export(format));
    }
    let edited = format!("{comments}{document}");
    if text.contains("\r\n") {
        edited.replace("\r\n", "\n").replace('\n', "\r\n")
    } else {
        edited
    }
}

type Values<const N: usize> = [(&'static str, Option<String>); N];

fn top_values(project: &Project) -> Values<3> {
    [
        ("app", project.app.as_ref().map(ToString::to_string)),
        ("terminal", project.terminal.map(|it| it.to_string())),
        ("kind", project.kind.map(word)),
    ]
}

fn export_values(settings: &ExportSettings) -> Values<7> {
    [
        ("out", settings.out.clone()),
        ("scope", settings.scope.map(word)),
        ("wix-version", settings.wix_version.map(word)),
        ("id", settings.id.clone()),
        ("public-folder", settings.public_folder.clone()),
        ("manifest", settings.manifest.clone()),
        ("publisher", settings.publisher.clone()),
    ]
}

fn word(choice: impl Keyword) -> String {
    choice.keyword().into()
}

fn set_changed<const N: usize>(table: &mut dyn TableLike, old: Values<N>, new: Values<N>) {
    for ((key, old), (_, new)) in old.into_iter().zip(new) {
        if old == new {
            continue;
        }
        let Some(new) = new else {
            table.remove(key);
            continue;
        };
        let mut new = string_value(&new);
        if let Some(value) = table.get_mut(key).and_then(Item::as_value_mut) {
            *new.decor_mut() = value.decor().clone();
            *value = new;
        } else {
            table.insert(key, new.into());
        }
    }
}

/// The reader takes a deceptive character only as an escape. A JSON string is a TOML string too.
fn string_value(text: &str) -> Value {
    if !text.contains(is_deceptive) {
        return text.into();
    }
    let mut literal = String::new();
    for c in serde_json::Value::from(text).to_string().chars() {
        if is_deceptive(c) {
            literal += &format!("\\u{:04X}", u32::from(c));
        } else {
            literal.push(c);
        }
    }
    literal.parse().unwrap_or_else(|_| text.into())
}

fn set_allowed(top: &mut Table, codes: &BTreeSet<&'static str>) {
    let item = top.entry("allow").or_insert(Array::new().into());
    let Some(list) = item.as_array_mut() else {
        return;
    };
    list.retain(|value| value.as_str().is_some_and(|code| codes.contains(code)));
    for &code in codes {
        if !list.iter().any(|value| value.as_str() == Some(code)) {
            push_in_style(list, code);
        }
    }
}

/// In a list with a code a line, the new one gets a line too, and the last one keeps its comment.
fn push_in_style(list: &mut Array, code: &str) {
    let last_prefix = list.iter().last().and_then(|last| last.decor().prefix());
    let last_prefix = last_prefix.and_then(|prefix| prefix.as_str());
    let Some((_, indent)) = last_prefix.and_then(|prefix| prefix.rsplit_once('\n')) else {
        list.push(code);
        return;
    };
    let indent = indent.to_owned();
    let mut tail = String::new();
    if let Some(last) = list.iter_mut().last() {
        let suffix = last.decor().suffix().and_then(|suffix| suffix.as_str());
        tail.push_str(suffix.unwrap_or_default());
        last.decor_mut().set_suffix("");
    }
    tail.push_str(list.trailing().as_str().unwrap_or_default());
    let (comment, closing) = tail.rsplit_once('\n').unwrap_or_default();
    list.push_formatted(Value::from(code).decorated(format!("{comment}\n{indent}"), ""));
    list.set_trailing(format!("\n{closing}"));
    list.set_trailing_comma(true);
}

fn set_export(top: &mut Table, format: &str, old: &ExportSettings, new: &ExportSettings) {
    if old == new {
        return;
    }
    let Some(table) = subtable(top, "export").and_then(|exports| subtable(exports, format)) else {
        return;
    };
    if old.scope != new.scope {
        table.remove("all-users");
    }
    set_changed(table, export_values(old), export_values(new));
}

fn subtable<'a>(parent: &'a mut dyn TableLike, key: &str) -> Option<&'a mut dyn TableLike> {
    if !parent.contains_key(key) {
        // It gets a header only once it holds a value.
        let mut table = Table::new();
        table.set_implicit(true);
        parent.insert(key, table.into());
    }
    parent.get_mut(key)?.as_table_like_mut()
}
