//! A JSON Schema for fragments, from the catalogs.

use serde_json::{Map, Value, json};

use super::action_catalog;
use super::catalog;
use super::inbox;
use super::setting::Setting;
use super::value::{ValueType, WEIGHTS};
use super::version::Version;
use crate::color::Slot;

const COLOR: &str = "^#([0-9a-fA-F]{3}){1,2}$";
const GUID: &str = r"^\{[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}\}$";

pub fn schema(version: Version) -> Value {
    let list_of = |name: &str| json!({ "type": "array", "items": { "$ref": format!("#/definitions/{name}") } });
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
            "profiles": { "anyOf": [list_of("profile"), closed(Map::from_iter([("list".into(), list_of("profile"))]))] },
            "schemes": list_of("scheme"),
            "actions": list_of("action"),
        },
        "definitions": { "profile": profile(version), "scheme": scheme(), "action": action(version, list_of("action")) },
    })
}

fn closed(properties: Map<String, Value>) -> Value {
    json!({ "type": "object", "additionalProperties": false, "properties": properties })
}

fn any_required(keys: &[&str]) -> Value {
    keys.iter()
        .map(|key| json!({ "required": [key] }))
        .collect()
}

fn profile(version: Version) -> Value {
    let mut properties = settings(None, false, version);
    properties.insert(
        Setting::FONT.into(),
        closed(settings(Some(Setting::FONT), false, version)),
    );
    properties.insert(
        Setting::UNFOCUSED.into(),
        closed(settings(None, true, version)),
    );
    properties["updates"]["type"] = "string".into();
    let mut profile = closed(properties);
    profile["anyOf"] = any_required(&["name", "guid", "updates"]);
    profile
}

fn settings(holder: Option<&str>, appearance_only: bool, version: Version) -> Map<String, Value> {
    let mut properties = Map::new();
    for setting in catalog::ALL
        .iter()
        .filter(|setting| setting.is_appearance || !appearance_only)
    {
        if setting.place().0 == holder && setting.since <= version {
            let mut property = of_type(setting.value_type, version);
            property["description"] = setting.help.into();
            if let Some(default) = inbox::default_of(setting, version) {
                property["default"] = default.to_json();
            }
            properties.insert(setting.place().1.into(), property);
        }
        if let Some(older_key) = setting.older_key.filter(|_| holder.is_none()) {
            let mut property = of_type(setting.older_type(), version);
            property["description"] = format!("An older key for {}.", setting.key).into();
            properties.insert(older_key.into(), property);
        }
    }
    if holder.is_none() {
        let name_or_pair =
            json!([{ "type": "string" }, closed(settings(Some(Setting::SCHEME), false, version))]);
        properties.insert(
            Setting::SCHEME.into(),
            json!({ "description": catalog::DARK_SCHEME.help, "anyOf": name_or_pair }),
        );
    }
    properties
}

fn scheme() -> Value {
    let keys = Slot::all()
        .flat_map(|slot| [Some(slot.key()), slot.alias()])
        .flatten();
    let colors = keys.map(|key| {
        (
            key.into(),
            json!({ "type": "string", "format": "color", "pattern": COLOR }),
        )
    });
    let mut scheme = closed(
        std::iter::once(("name".into(), json!({ "type": "string" })))
            .chain(colors)
            .collect(),
    );
    scheme["required"] = std::iter::once("name")
        .chain(
            Slot::table()
                .filter(|slot| slot.alias().is_none())
                .map(Slot::key),
        )
        .collect();
    scheme["allOf"] = Slot::table()
        .filter_map(|slot| Some(json!({ "anyOf": any_required(&[slot.key(), slot.alias()?]) })))
        .collect();
    scheme
}

fn action(version: Version, commands: Value) -> Value {
    let kinds = || {
        action_catalog::ALL
            .iter()
            .filter(|kind| kind.since <= version)
    };
    let arguments = kinds().map(|kind| {
        let own = kind
            .arguments_in(version)
            .map(|argument| (argument.key.into(), of_type(argument.value_type, version)));
        let mut then = closed(own.chain([("action".into(), json!({}))]).collect());
        if !kind.requires.is_empty() {
            then["anyOf"] = any_required(kind.requires);
        }
        json!({ "if": { "properties": { "action": { "const": kind.name } } }, "then": then })
    });
    let command = json!({ "anyOf": [
        { "enum": kinds().filter(|kind| kind.requires.is_empty()).map(|kind| kind.name).collect::<Value>() },
        {
            "type": "object",
            "required": ["action"],
            "properties": { "action": { "enum": kinds().map(|kind| kind.name).collect::<Value>() } },
            "allOf": arguments.collect::<Value>(),
        },
    ] });
    let texts =
        ["id", "name", "icon", "description"].map(|key| (key, of_type(ValueType::Text, version)));
    let others = [
        ("command", command),
        ("commands", commands),
        ("iterateOn", of_type(action_catalog::ITERATE_ON, version)),
    ];
    let mut action = closed(
        texts
            .into_iter()
            .chain(others)
            .map(|(key, value)| (key.into(), value))
            .collect(),
    );
    action["anyOf"] = any_required(&["command", "commands"]);
    action
}

fn of_type(value_type: ValueType, version: Version) -> Value {
    let whole = |minimum: i64, maximum: i64| json!({ "type": ["integer", "null"], "minimum": minimum, "maximum": maximum });
    match value_type {
        ValueType::Text | ValueType::Media(_) | ValueType::SchemeName => {
            json!({ "type": ["string", "null"] })
        }
        ValueType::Bool => json!({ "type": ["boolean", "null"] }),
        ValueType::Int => whole(i32::MIN.into(), i32::MAX.into()),
        ValueType::Uint => whole(0, u32::MAX.into()),
        ValueType::Percent => whole(0, 100),
        ValueType::Number => json!({ "type": ["number", "null"] }),
        ValueType::Fraction => json!({ "type": ["number", "null"], "minimum": 0, "maximum": 1 }),
        ValueType::Color => {
            json!({ "type": ["string", "null"], "format": "color", "pattern": COLOR })
        }
        ValueType::Guid => json!({ "type": ["string", "null"], "pattern": GUID }),
        ValueType::Choice(choices) => {
            let bools = choices
                .bools
                .iter()
                .flat_map(|_| [true.into(), false.into()]);
            json!({ "enum": choices.in_version(version).iter().map(|&name| name.into()).chain(bools).chain([Value::Null]).collect::<Vec<Value>>() })
        }
        ValueType::Flags(choices) => {
            json!({ "anyOf": [of_type(ValueType::Choice(choices), version), { "type": "array", "items": { "enum": choices.in_version(version) } }] })
        }
        ValueType::Weight => {
            json!({ "anyOf": [whole(100, 990), { "enum": WEIGHTS.map(|(name, _)| name) }] })
        }
        ValueType::Padding => json!({ "type": ["string", "number", "null"] }),
        ValueType::TextMap => {
            json!({ "type": ["object", "null"], "additionalProperties": { "type": ["string", "null"] } })
        }
        ValueType::NumberMap => {
            json!({ "type": ["object", "null"], "additionalProperties": { "type": "number" } })
        }
        ValueType::Sounds => {
            json!({ "type": ["string", "array", "null"], "items": { "type": "string" } })
        }
        ValueType::Unchecked => json!({}),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_schema_follows_the_version() {
        let property = |version, key: &str| {
            schema(version)["definitions"]["profile"]["properties"][key].clone()
        };
        assert_eq!(
            property(Version::V1_21, "pathTranslationStyle"),
            Value::Null
        );
        assert_eq!(
            property(Version::V1_22, "pathTranslationStyle")["enum"],
            json!(["none", "wsl", "cygwin", "msys2", null])
        );
        assert_eq!(
            property(Version::V1_25, "font")["properties"]["size"]["default"],
            12
        );
        assert_eq!(
            property(Version::V1_25, "unfocusedAppearance")["properties"]["commandline"],
            Value::Null
        );
    }
}
