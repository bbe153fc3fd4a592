//! Holds the model against what Terminal's own loader made of thousands of inputs.
//!
//! `tests/verdicts/README.md` says where the verdicts come from, and what their fields mean.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{BufRead, BufReader};
use std::sync::LazyLock;

use flate2::read::GzDecoder;
use serde::Deserialize;
use serde_json::{Map, Value, json};

use crate::color::Slot;
use crate::inputs::Inputs;
use crate::json::{Json, decode};
use crate::lint::Severity;
use crate::terminal::load::OldestVersion;
use crate::terminal::{
    Focus, Fragment, FragmentFile, Merged, Origin, Profile, Status, User, Version, catalog,
    directory_order,
};

/// How many differences a failure lists.
const MOST_LISTED: usize = 20;

static LINES: LazyLock<Vec<Map<String, Value>>> = LazyLock::new(|| {
    let packed: &[u8] = include_bytes!("../tests/verdicts/verdicts.jsonl.gz");
    let lines = BufReader::new(GzDecoder::new(packed)).lines();
    lines
        .map(|line| serde_json::from_str(&line.unwrap()).unwrap())
        .collect()
});

/// A profile's values under their dotted keys.
type Settings = BTreeMap<String, Value>;

/// One load by one version.
#[derive(Deserialize)]
struct Verdict {
    kind: String,
    fragment: Option<String>,
    #[serde(default)]
    files: BTreeMap<String, String>,
    settings: Option<String>,
    #[serde(default)]
    state: Vec<String>,
    profiles: BTreeMap<String, Settings>,
    schemes: BTreeSet<String>,
    #[serde(default)]
    colors: BTreeMap<String, String>,
    actions: Option<Vec<String>>,
    #[serde(default)]
    named: Vec<String>,
    #[serde(default)]
    sources: BTreeMap<String, String>,
    lost: Option<bool>,
}

impl Verdict {
    fn of(line: &Map<String, Value>, version: Version) -> Option<Self> {
        let mut fields = line.clone();
        if let Some(before) = fields.remove("before")
            && let Some(differences) = before.get(version.to_string())
        {
            fields.extend(differences.as_object()?.clone());
        }
        Some(serde_json::from_value(fields.into()).unwrap())
    }

    fn inputs(&self, version: Version) -> Inputs {
        let only = self.fragment.iter().map(|text| ("Acme/acme.json", text));
        let several = self.files.iter().map(|(path, text)| (path.as_str(), text));
        let mut texts: Vec<_> = only.chain(several).collect();
        texts.sort_by_key(|(path, _)| path.split('/').map(directory_order).collect::<Vec<_>>());

        let mut files = Vec::new();
        for (path, text) in texts {
            let (app, _) = path.split_once('/').unwrap();
            let fragment = Fragment::load(decode(text.as_bytes()), app, version);
            files.push(FragmentFile::new(path.into(), fragment));
        }
        let mut inputs = Inputs::new(files, version);
        if let Some(settings) = &self.settings {
            let state = Json::read(json!({ "generatedProfiles": self.state }).to_string());
            let user = User::read(&Json::read(settings.as_str()), version);
            inputs.user = Some(user.with_state(&state));
        }
        inputs
    }

    fn differences(&self, inputs: &Inputs) -> Vec<String> {
        let merged = inputs.merge();
        let mut found = Vec::new();
        self.compare_profiles(&merged, &mut found);
        self.compare_schemes(&merged, &mut found);
        self.compare_actions(&merged, &inputs.files, &mut found);
        if let Some(lost) = self.lost
            && lost != (inputs.check().count(Severity::Error) > 0)
        {
            found.push(format!("whether there is an error should be {lost}"));
        }
        found
    }

    fn compare_profiles(&self, merged: &Merged, found: &mut Vec<String>) {
        let mut wanted = self.profiles.clone();
        for profile in &merged.profiles {
            let real = wanted.remove(&profile.guid.to_string());
            let ours = decided_by_input(profile, real.as_ref());
            match real {
                Some(real) if are_same_settings(&real, &ours) => {}
                // A built-in profile is left out unless the input changes it.
                None if profile.is_inbox() && ours.len() == 1 => {}
                _ => found.push(format!("the profile {ours:?} should be {real:?}")),
            }
        }
        found.extend(wanted.keys().map(|guid| format!("{guid} should load")));
    }

    fn compare_schemes(&self, merged: &Merged, found: &mut Vec<String>) {
        let mut names = BTreeSet::new();
        for held in &merged.schemes {
            if held.origin != Origin::BuiltIn {
                names.insert(held.scheme.name.clone());
            }
        }
        if names != self.schemes {
            found.push(format!(
                "the schemes {names:?} should be {:?}",
                self.schemes
            ));
        }
        let base = [
            "foreground",
            "background",
            "cursorColor",
            "selectionBackground",
        ];
        for (name, real) in &self.colors {
            let Some(held) = merged.scheme(name) else {
                continue;
            };
            let slots = base
                .into_iter()
                .filter_map(Slot::from_key)
                .chain(Slot::table());
            let ours: String = slots
                .map(|slot| held.scheme.colors[slot].to_string())
                .collect();
            if ours.replace('#', "") != *real {
                found.push(format!("the colors of {name:?} should be {real}"));
            }
        }
    }

    fn compare_actions(&self, merged: &Merged, files: &[FragmentFile], found: &mut Vec<String>) {
        let Some(ids) = &self.actions else {
            return;
        };
        let mut wanted: Vec<_> = ids.iter().chain(&self.named).collect();
        let mut unnamed = 0;
        for item in &merged.actions {
            let fragment = &files[item.file].fragment;
            let Some((_, key)) = fragment.actions[item.index].identity(merged.version) else {
                unnamed += 1;
                continue;
            };
            let source = self.sources.get(key);
            let is_from_winner = source.is_none_or(|source| **source == *fragment.source);
            match wanted.iter().position(|real| *real == key) {
                Some(index) if is_from_winner => {
                    wanted.remove(index);
                }
                _ => found.push(format!("{}'s action {key:?} should lose", fragment.source)),
            }
        }
        // What is left are the names that Terminal makes up.
        if wanted.len() != unnamed {
            found.push(format!("{unnamed} unnamed actions should be {wanted:?}"));
        }
    }
}

/// What the input decides of a profile, and those of Terminal's own values that `real` lists.
fn decided_by_input(profile: &Profile, real: Option<&Settings>) -> Settings {
    let mut settings = Settings::new();
    for &setting in catalog::ALL {
        // Its status tells whether it is hidden, and the other two are its identity.
        if [&catalog::HIDDEN, &catalog::GUID, &catalog::UPDATES].contains(&setting) {
            continue;
        }
        for focus in [Focus::Focused, Focus::Unfocused] {
            let Some((value, placed)) = profile.winner(setting, focus) else {
                continue;
            };
            let key = focus.key_of(setting);
            let is_inbox = matches!(placed.origin, Origin::BuiltIn | Origin::Generated);
            if !is_inbox || real.is_some_and(|real| real.contains_key(&key)) {
                settings.insert(key, value.to_json());
            }
        }
    }
    settings.insert("name".into(), profile.name().into());
    if profile.status != Status::Visible {
        settings.insert("status".into(), profile.status.keyword().into());
    }
    settings
}

fn are_same_settings(real: &Settings, ours: &Settings) -> bool {
    real.keys().eq(ours.keys())
        && real
            .iter()
            .all(|(key, real)| is_same(key, real, &ours[key]))
}

/// Whether two forms of a value mean the same.
fn is_same(key: &str, real: &Value, ours: &Value) -> bool {
    if real == ours {
        return true;
    }
    if let (Value::Object(real), Value::Object(ours)) = (real, ours) {
        let has_entry = |(key, real)| {
            ours.get::<String>(key)
                .is_some_and(|ours| is_same("", real, ours))
        };
        return real.len() == ours.len() && real.iter().all(has_entry);
    }
    let name = key.trim_start_matches("unfocusedAppearance.");
    if matches!(name, "bellStyle" | "intenseTextStyle") {
        return flags(real) == flags(ours);
    }
    // Terminal holds 32-bit floats, writes one that is too large as "inf", and keeps a padding's
    // number as a text.
    let number = |value: &Value| match value {
        Value::String(text) if name == "padding" || text.ends_with("inf") => text.parse().ok(),
        _ => value.as_f64().map(|number| number as f32),
    };
    let (Some(mut real), Some(ours)) = (number(real), number(ours)) else {
        return false;
    };
    if name == "opacity" {
        real = real.clamp(0.0, 100.0);
    }
    real == ours || real.is_finite() && (real - ours).abs() <= real.abs() * 1e-6
}

/// The flags that a name or a list of names sets.
fn flags(value: &Value) -> BTreeSet<&str> {
    let names = value
        .as_array()
        .map_or(std::slice::from_ref(value), Vec::as_slice);
    let mut flags = BTreeSet::new();
    for name in names.iter().filter_map(Value::as_str) {
        match name {
            "all" => return BTreeSet::from([name]),
            "none" => {}
            "visual" => flags.extend(["window", "taskbar"]),
            _ => flags.extend([name]),
        }
    }
    flags
}

fn assert_agrees(version: Version) {
    let mut count = 0;
    let mut failures = Vec::new();
    for (index, line) in LINES.iter().enumerate() {
        let Some(verdict) = Verdict::of(line, version) else {
            continue;
        };
        count += 1;
        let inputs = verdict.inputs(version);
        let mut differences = verdict.differences(&inputs);
        let is_lost_for_its_age = verdict.lost == Some(true) && line["lost"] == false;
        if is_lost_for_its_age && OldestVersion::of(&inputs.files).version <= version {
            differences.push("it should need a newer version".into());
        }
        if !differences.is_empty() {
            let differences = differences.join("; ");
            failures.push(format!(
                "line {} ({}): {differences}",
                index + 1,
                verdict.kind
            ));
        }
    }
    assert!(count > LINES.len() * 9 / 10);
    assert!(
        failures.is_empty(),
        "{} of {count} verdicts differ:\n{}",
        failures.len(),
        failures[..failures.len().min(MOST_LISTED)].join("\n")
    );
}

#[test]
fn every_verdict_of_1_21_is_ours() {
    assert_agrees(Version::V1_21);
}

#[test]
fn every_verdict_of_1_22_is_ours() {
    assert_agrees(Version::V1_22);
}

#[test]
fn every_verdict_of_1_23_is_ours() {
    assert_agrees(Version::V1_23);
}

#[test]
fn every_verdict_of_1_24_is_ours() {
    assert_agrees(Version::V1_24);
}

#[test]
fn every_verdict_of_1_25_is_ours() {
    assert_agrees(Version::V1_25);
}
