//! Edits that the fixes of several rules make.

use serde_json::json;

use crate::json::{Edit, Node};
use crate::terminal::Setting;

/// Moves a member of a profile into the profile's `font`, under the key that `setting` has there.
pub fn move_into_font(member: Node<'_>, setting: &Setting) -> Vec<Edit> {
    let Some(profile) = member.parent() else {
        return Vec::new();
    };
    let Ok(value) = serde_json::from_str(member.source()) else {
        return Vec::new();
    };
    let (_, key) = setting.place();
    match profile.get(Setting::FONT) {
        Some(font) => [font.set(&[key], &value), member.remove()].concat(),
        None => vec![
            member.rename(Setting::FONT),
            member.replace(&json!({ key: value })),
        ],
    }
}

/// Whether the setting's key stands inside `font`.
pub fn is_font_setting(setting: &Setting) -> bool {
    let (holder, _) = setting.place();
    holder == Some(Setting::FONT)
}
