//! What WSL makes of a distribution's profile template before Terminal sees it.
//!
//! The model is `LxssUserSessionImpl::_CreateTerminalProfile`, in
//! `src/windows/service/exe/LxssUserSession.cpp` of <https://github.com/microsoft/WSL>. The app's
//! name stands for the distribution's.

use serde_json::{Map, Value, json};

use crate::terminal::guid::Guid;

/// The folder that WSL writes its fragments to, which Terminal takes for their source.
pub const SOURCE: &str = "Microsoft.WSL";
/// What distributions call the file, by Microsoft's example.
pub const FILE_NAME: &str = "terminal-profile.json";
/// The keys of a profile that WSL writes, whatever the template says.
pub const OWN_KEYS: [&str; 7] = [
    "name",
    "guid",
    "commandline",
    "icon",
    "pathTranslationStyle",
    "wsl.distribution-type",
    "wsl.distribution-version",
];
/// Terminal's own icon for a distribution.
const ICON: &str = "ms-appx:///ProfileIcons/{9acb9455-ca41-5af7-950f-6bca1bc9722f}.png";

/// Who reads the file first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FragmentKind {
    #[default]
    Fragment,
    /// A distribution's profile template, which WSL completes.
    Wsl,
}

/// Why WSL writes no fragment for a template.
#[derive(Debug)]
pub enum Rejection {
    /// WSL reads it with nlohmann/json, which like serde_json takes only what the standard allows.
    NotStrictJson(serde_json::Error),
    NoProfileList,
    EntryIsNoObject,
}

/// Stands in for the profile's GUID, which differs on every PC.
pub fn profile_guid(distribution: &str) -> Guid {
    Guid::for_fragment(SOURCE, distribution)
}

/// The `updates` of the entry that WSL leaves as it is. It compares the text, letter case and all.
pub fn generated_guid(distribution: &str) -> String {
    Guid::for_generated(distribution).to_string()
}

/// The fragment that WSL writes, with stand-ins for the GUID, the command line and the icon.
pub fn complete(template: &str, distribution: &str) -> Result<String, Rejection> {
    let mut root: Value = serde_json::from_str(template).map_err(Rejection::NotStrictJson)?;
    let profiles = root.get_mut("profiles").and_then(Value::as_array_mut);
    let profiles = profiles.ok_or(Rejection::NoProfileList)?;

    let generated = generated_guid(distribution);
    let mut has_own_update = false;
    for entry in profiles.iter_mut() {
        if entry["updates"] == generated {
            has_own_update = true;
            continue;
        }
        // Writing a key turns `null` into an object, and throws for any other value.
        if entry.is_null() {
            *entry = json!({});
        }
        let profile = entry.as_object_mut().ok_or(Rejection::EntryIsNoObject)?;
        complete_profile(profile, distribution);
    }
    // WSL puts it first. At the end it has the same effect, and each entry keeps its index.
    if !has_own_update {
        profiles.push(json!({ "updates": generated, "hidden": true }));
    }
    Ok(format!("{root:#}\n"))
}

fn complete_profile(profile: &mut Map<String, Value>, distribution: &str) {
    let argument = if distribution.contains(' ') {
        format!("\"{distribution}\"")
    } else {
        distribution.into()
    };
    for (key, value) in [
        ("name", distribution.into()),
        ("guid", profile_guid(distribution).to_string()),
        ("commandline", format!("wsl.exe -d {argument}")),
        ("icon", ICON.into()),
        ("pathTranslationStyle", "wsl".into()),
    ] {
        profile.insert(key.into(), value.into());
    }
    profile.entry("startingDirectory").or_insert(json!("~"));
}

#[cfg(test)]
mod tests {
    use super::*;

    fn profiles_of(template: &Value) -> Value {
        let completed = complete(&template.to_string(), "Acme").unwrap();
        serde_json::from_str::<Value>(&completed).unwrap()["profiles"].take()
    }

    #[test]
    fn wsl_writes_its_own_keys_and_hides_the_generated_profile() {
        let profiles = profiles_of(&json!({"profiles": [{"name": "Mine", "opacity": 80}]}));
        assert_eq!(profiles[0]["name"], "Acme");
        assert_eq!(profiles[0]["opacity"], 80);
        assert_eq!(profiles[0]["startingDirectory"], "~");
        let hiding = json!({"updates": Guid::for_generated("Acme"), "hidden": true});
        assert_eq!(profiles[1], hiding);
    }

    #[test]
    fn the_templates_own_update_and_starting_folder_stay() {
        let update = json!({"updates": generated_guid("Acme"), "hidden": false});
        let profiles = profiles_of(&json!({"profiles": [update, {"startingDirectory": "/"}]}));
        assert_eq!(profiles.as_array().unwrap().len(), 2);
        assert_eq!(profiles[0], update);
        assert_eq!(profiles[1]["startingDirectory"], "/");
    }
}
