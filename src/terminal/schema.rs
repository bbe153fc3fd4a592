//! A JSON Schema for fragments, from the catalogs.
//!
//! It is stricter than Terminal, because it is there to help an author: a key that the version
//! would ignore is not allowed.

use std::ops::RangeInclusive;

use serde_json::{Map, Value, json};

use super::action_catalog::{self, ActionKind};
use super::catalog;
use super::inbox;
use super::layer::Focus;
use super::load::Action;
use super::setting::Setting;
use super::value::{
    Choices, INT_RANGE, PERCENT_RANGE, UINT_RANGE, ValueType, WEIGHT_RANGE, WEIGHTS,
};
use super::version::Version;
use crate::color::Slot;

const COLOR_PATTERN: &str = "^#([0-9a-fA-F]{3}){1,2}$";
const SELECTION_COLOR_PATTERN: &str = "^(#([0-9a-fA-F]{3}){1,2}|#[0-9a-fA-F]{8}|i0[0-9a-fA-F])$";
const GUID_PATTERN: &str = r"^\{[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}\}$";

/// The schema of each key of an object.
type Properties = Map<String, Value>;

/// The schema of a fragment for `version`.
pub fn schema(version: Version) -> Value {
    let profiles_object = closed_object(json!({ "list": list_of("profile") }));
    json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": format!("A JSON fragment for Windows Terminal {version}"),
        "allowComments": true,
        "allowTrailingCommas": true,
        "type": "object",
        "additionalProperties": false,
        "properties": {
            "$schema": { "type": "string" },
            "$help": { "type": "string" },
            "profiles": { "anyOf": [list_of("profile"), profiles_object] },
            "schemes": list_of("scheme"),
            "actions": list_of("action"),
        },
        "definitions": {
            "profile": profile(version),
            "scheme": scheme(),
            "action": action(version),
            "command": command(version),
        },
    })
}

fn reference(definition: &str) -> Value {
    json!({ "$ref": format!("#/definitions/{definition}") })
}

fn list_of(definition: &str) -> Value {
    json!({ "type": "array", "items": reference(definition) })
}

/// An object that has no keys but these.
fn closed_object(properties: impl Into<Value>) -> Value {
    json!({ "type": "object", "additionalProperties": false, "properties": properties.into() })
}

/// The alternatives of an `anyOf` that asks for at least one of `keys`.
fn any_required(keys: &[&str]) -> Value {
    keys.iter()
        .map(|key| json!({ "required": [key] }))
        .collect()
}

fn profile(version: Version) -> Value {
    let mut properties = direct_settings(Focus::Focused, version);
    let font = closed_object(nested_settings(Setting::FONT, version));
    properties.insert(Setting::FONT.into(), font);
    let unfocused = closed_object(direct_settings(Focus::Unfocused, version));
    properties.insert(Setting::UNFOCUSED.into(), unfocused);
    // Unlike any other GUID, this one cannot be `null`.
    properties["updates"]["type"] = "string".into();

    let mut profile = closed_object(properties);
    profile["anyOf"] = any_required(&["name", "guid", "updates"]);
    profile
}

/// The keys that stand directly in a profile, or directly in its `unfocusedAppearance`.
fn direct_settings(focus: Focus, version: Version) -> Properties {
    let mut properties = Properties::new();
    for setting in catalog::ALL {
        if focus == Focus::Unfocused && !setting.is_appearance {
            continue;
        }
        if let (None, key) = setting.place()
            && setting.since <= version
        {
            properties.insert(key.into(), of_setting(setting, version));
        }
        if let Some(older_key) = setting.older_key {
            let mut property = of_type(setting.older_type(), version);
            property["description"] = format!("An older key for {}.", setting.key).into();
            properties.insert(older_key.into(), property);
        }
    }
    let scheme_pair = closed_object(nested_settings(Setting::SCHEME, version));
    let color_scheme = json!({
        "description": catalog::DARK_SCHEME.help,
        "anyOf": [{ "type": "string" }, scheme_pair],
    });
    properties.insert(Setting::SCHEME.into(), color_scheme);
    properties
}

/// The keys of the object under the key `holder` of a profile.
fn nested_settings(holder: &str, version: Version) -> Properties {
    let mut properties = Properties::new();
    for setting in catalog::ALL {
        let (its_holder, key) = setting.place();
        if its_holder == Some(holder) && setting.since <= version {
            properties.insert(key.into(), of_setting(setting, version));
        }
    }
    properties
}

fn of_setting(setting: &Setting, version: Version) -> Value {
    let mut property = of_type(setting.value_type, version);
    property["description"] = setting.help.into();
    if let Some(default) = inbox::default_of(setting, version) {
        property["default"] = default.to_json();
    }
    property
}

fn scheme() -> Value {
    let color = json!({ "type": "string", "format": "color", "pattern": COLOR_PATTERN });
    let mut properties = json!({ "name": { "type": "string" } });
    for slot in Slot::all() {
        properties[slot.key()] = color.clone();
        if let Some(alias) = slot.alias() {
            properties[alias] = color.clone();
        }
    }

    let mut required = vec!["name"];
    let mut required_under_either_key = Vec::new();
    for slot in Slot::table() {
        match slot.alias() {
            Some(alias) => {
                let either = any_required(&[slot.key(), alias]);
                required_under_either_key.push(json!({ "anyOf": either }));
            }
            None => required.push(slot.key()),
        }
    }

    let mut scheme = closed_object(properties);
    scheme["required"] = required.into();
    scheme["allOf"] = required_under_either_key.into();
    scheme
}

fn action(version: Version) -> Value {
    let text = of_type(ValueType::Text, version);
    let mut properties = json!({
        "id": { "type": "string" },
        "name": text,
        "icon": text,
        "command": reference("command"),
        "commands": list_of("action"),
        "iterateOn": { "enum": action_catalog::ITERATE_OVER.in_version(version) },
    });
    if version >= Action::DESCRIPTION_SINCE {
        properties["description"] = text;
    }
    let mut action = closed_object(properties);
    action["anyOf"] = any_required(&["command", "commands"]);
    action
}

/// A command is the name of an action that needs no argument, or an object for any action.
fn command(version: Version) -> Value {
    let mut names = Vec::new();
    let mut bare_names = Vec::new();
    let mut argument_rules = Vec::new();
    for kind in action_catalog::ALL {
        if version < kind.since {
            continue;
        }
        names.push(kind.name);
        if kind.requires.is_empty() {
            bare_names.push(kind.name);
        }
        argument_rules.push(json!({
            "if": { "properties": { "action": { "const": kind.name } } },
            "then": arguments(kind, version),
        }));
    }
    json!({
        "anyOf": [
            { "enum": bare_names },
            {
                "type": "object",
                "required": ["action"],
                "properties": { "action": { "enum": names } },
                "allOf": argument_rules,
            },
        ],
    })
}

/// The command object of one kind of action.
fn arguments(kind: &ActionKind, version: Version) -> Value {
    let mut properties = Properties::new();
    for argument in kind.arguments_in(version) {
        properties.insert(argument.key.into(), of_type(argument.value_type, version));
    }
    properties.insert("action".into(), json!({}));
    let mut object = closed_object(properties);
    if !kind.requires.is_empty() {
        object["anyOf"] = any_required(kind.requires);
    }
    object
}

/// Every type but a command allows `null`, which inherits or sets the empty value.
fn of_type(value_type: ValueType, version: Version) -> Value {
    match value_type {
        ValueType::Text | ValueType::Media(_) | ValueType::SchemeName => {
            json!({ "type": ["string", "null"] })
        }
        ValueType::Bool => json!({ "type": ["boolean", "null"] }),
        ValueType::Int => whole_number(INT_RANGE),
        ValueType::Uint => whole_number(UINT_RANGE),
        ValueType::Percent => whole_number(PERCENT_RANGE),
        ValueType::Number => json!({ "type": ["number", "null"] }),
        ValueType::Fraction => json!({ "type": ["number", "null"], "minimum": 0, "maximum": 1 }),
        ValueType::Color => {
            json!({ "type": ["string", "null"], "format": "color", "pattern": COLOR_PATTERN })
        }
        ValueType::Guid => json!({ "type": ["string", "null"], "pattern": GUID_PATTERN }),
        ValueType::Choice(choices) => one_choice(choices, version),
        ValueType::Flags(choices) => {
            let list = json!({ "type": "array", "items": { "enum": choices.in_version(version) } });
            json!({ "anyOf": [one_choice(choices, version), list] })
        }
        ValueType::Weight => {
            let names = WEIGHTS.map(|(name, _)| name);
            json!({ "anyOf": [whole_number(WEIGHT_RANGE), { "enum": names }] })
        }
        ValueType::Padding => json!({ "type": ["string", "number", "null"] }),
        ValueType::TextMap => map_of(json!({ "type": ["string", "null"] })),
        ValueType::NumberMap => map_of(json!({ "type": "number" })),
        ValueType::Sounds => {
            json!({ "type": ["string", "array", "null"], "items": { "type": "string" } })
        }
        ValueType::LongUint => json!({ "type": ["integer", "null"], "minimum": 0 }),
        ValueType::SelectionColor => {
            json!({ "type": ["string", "null"], "pattern": SELECTION_COLOR_PATTERN })
        }
        ValueType::Command => reference("command"),
        ValueType::Steps => list_of("command"),
    }
}

fn whole_number(range: RangeInclusive<i64>) -> Value {
    json!({ "type": ["integer", "null"], "minimum": range.start(), "maximum": range.end() })
}

fn map_of(entry: Value) -> Value {
    json!({ "type": ["object", "null"], "additionalProperties": entry })
}

fn one_choice(choices: Choices, version: Version) -> Value {
    let names = choices.in_version(version);
    let mut allowed: Vec<Value> = names.iter().map(|&name| name.into()).collect();
    if choices.bools.is_some() {
        allowed.extend([Value::Bool(true), Value::Bool(false)]);
    }
    allowed.push(Value::Null);
    json!({ "enum": allowed })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn profile_property(version: Version, key: &str) -> Value {
        schema(version)["definitions"]["profile"]["properties"][key].clone()
    }

    #[test]
    fn settings_and_their_values_follow_the_version() {
        let path_style = |version| profile_property(version, "pathTranslationStyle");
        assert_eq!(path_style(Version::V1_21), Value::Null);
        assert_eq!(
            path_style(Version::V1_22)["enum"],
            json!(["none", "wsl", "cygwin", "msys2", null])
        );
    }

    #[test]
    fn arguments_and_their_values_follow_the_version() {
        let argument = |version, action, key: &str| {
            let kind = action_catalog::find(action).unwrap();
            arguments(kind, version)["properties"][key].clone()
        };
        let has_directory = |version| {
            let target = argument(version, "openSettings", "target");
            let names = target["enum"].as_array().unwrap();
            names.contains(&json!("directory"))
        };
        assert!(!has_directory(Version::V1_22) && has_directory(Version::V1_23));
        let sequences = |version| argument(version, "copy", "withControlSequences");
        assert!(sequences(Version::V1_22).is_null() && sequences(Version::V1_23).is_object());
    }

    #[test]
    fn an_object_in_a_profile_has_its_own_settings_only() {
        let font = profile_property(Version::V1_25, "font");
        assert_eq!(font["properties"]["size"]["default"], 12);
        let unfocused = profile_property(Version::V1_25, "unfocusedAppearance");
        assert_eq!(unfocused["properties"]["commandline"], Value::Null);
    }
}
