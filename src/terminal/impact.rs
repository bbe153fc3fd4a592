//! What a fragment's arrival or departure does to one user.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use serde_json::json;

use super::catalog;
use super::guid::Guid;
use super::layer::{Focus, Layer};
use super::load::FragmentFile;
use super::merge::Merged;
use super::profile::{ItemRef, Origin, Profile, Status};
use super::user::{Entry, User};
use super::value::Value;
use crate::words::{counted, listed};

/// The profiles that Terminal adds to `settings.json` when it starts with this merge.
fn newcomers(merged: &Merged) -> impl Iterator<Item = &Profile> {
    merged
        .profiles
        .iter()
        .filter(|profile| !profile.is_listed() && profile.status != Status::Deleted)
}

/// The entries that Terminal writes for them.
pub fn written_entries(merged: &Merged) -> impl Iterator<Item = serde_json::Value> {
    let entry = |profile: &Profile| {
        let mut entry = json!({ "guid": profile.guid, "name": profile.name(), "hidden": profile.status == Status::Hidden });
        if let Some(source) = &profile.source {
            entry["source"] = json!(**source);
        }
        entry
    };
    newcomers(merged).map(entry)
}

/// The user once Terminal has started with this merge and saved their settings.
pub fn after_start(user: &User, merged: &Merged) -> User {
    let mut user = user.clone();
    for profile in newcomers(merged) {
        let mut layer = Layer::default();
        layer.set(&catalog::NAME, Value::Text(profile.name().into()));
        layer.set(
            &catalog::HIDDEN,
            Value::Bool(profile.status == Status::Hidden),
        );
        user.entries.push(Entry {
            guid: profile.guid,
            source: profile.source.clone(),
            layer: Arc::new(layer),
        });
        user.seen.insert(profile.guid);
    }
    user.schemes = merged
        .schemes
        .iter()
        .filter(|it| it.origin == Origin::User)
        .map(|it| it.scheme.clone())
        .collect();
    user
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    Added,
    Changed,
    Removed,
    /// The author set it, and this user will never see it.
    Unseen,
}

#[derive(Debug, Default)]
pub struct Impact {
    pub lines: Vec<(Effect, String)>,
    /// The profiles that are added to the menu, changed, or removed from it.
    pub profiles: BTreeMap<Guid, Effect>,
}

/// Compares the user's Terminal `before` and `after`. `own` are the author's among the `files` of `after`.
pub fn impact(
    before: &Merged,
    after: &Merged,
    files: &[FragmentFile],
    own: Range<usize>,
) -> Impact {
    let mut impact = Impact::default();
    impact.compare_profiles(before, after);
    impact.compare_schemes_and_actions(before, after);
    impact.find_unseen(after, files, own);
    impact.lines.sort_by_key(|(effect, _)| *effect);
    impact
}

impl Impact {
    fn say(&mut self, effect: Effect, text: String) {
        self.lines.push((effect, text));
    }

    fn say_of(&mut self, effect: Effect, noun: &str, names: &[&str], verbs: [&str; 2]) {
        if !names.is_empty() {
            self.say(
                effect,
                format!(
                    "{} {}: {}.",
                    counted(names.len(), noun),
                    verbs[usize::from(names.len() > 1)],
                    listed(names)
                ),
            );
        }
    }

    fn compare_profiles(&mut self, before: &Merged, after: &Merged) {
        let visible = |profile: &&Profile| profile.status == Status::Visible;
        let (mut added, mut changed) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
        for profile in after.profiles.iter().filter(visible) {
            let Some(was) = before.profile(profile.guid).filter(visible) else {
                self.profiles.insert(profile.guid, Effect::Added);
                added.push(profile.name());
                continue;
            };
            if let Some(change) = describe_change((was, before), (profile, after)) {
                self.profiles.insert(profile.guid, Effect::Changed);
                changed.entry(change).or_default().push(profile.name());
            }
        }
        self.say_of(
            Effect::Added,
            "profile",
            &added,
            ["is added to the menu", "are added to the menu"],
        );
        for (change, names) in changed {
            self.say(
                Effect::Changed,
                format!(
                    "{} {} {change}.",
                    listed(&names),
                    if names.len() == 1 { "gets" } else { "get" }
                ),
            );
        }
        let gone = before
            .profiles
            .iter()
            .filter(visible)
            .filter(|was| after.profile(was.guid).filter(visible).is_none());
        let gone: Vec<_> = gone
            .inspect(|was| _ = self.profiles.insert(was.guid, Effect::Removed))
            .map(Profile::name)
            .collect();
        self.say_of(
            Effect::Removed,
            "profile",
            &gone,
            ["leaves the menu", "leave the menu"],
        );
        if let Some(default) = after
            .default_profile
            .filter(|_| after.default_profile != before.default_profile)
            .and_then(|guid| after.profile(guid))
        {
            self.say(
                Effect::Changed,
                format!("Their default profile becomes {}.", default.name()),
            );
        }
    }

    fn compare_schemes_and_actions(&mut self, before: &Merged, after: &Merged) {
        let only_in = |one: &'_ Merged, other: &Merged| -> Vec<String> {
            let theirs = one.schemes.iter().filter(|it| it.origin != Origin::User);
            theirs
                .filter(|it| other.scheme(&it.scheme.name).is_none())
                .map(|it| it.scheme.name.clone())
                .collect()
        };
        for (effect, names, verbs) in [
            (
                Effect::Added,
                only_in(after, before),
                ["is added", "are added"],
            ),
            (
                Effect::Removed,
                only_in(before, after),
                ["is removed", "are removed"],
            ),
        ] {
            self.say_of(
                effect,
                "scheme",
                &names.iter().map(String::as_str).collect::<Vec<_>>(),
                verbs,
            );
        }
        let mut recolored = Vec::new();
        for scheme in after.schemes.iter().map(|it| &it.scheme) {
            match after.renamed_schemes.get(&scheme.name).filter(|_| !before.renamed_schemes.contains_key(&scheme.name)) {
                Some(copy) => self.say(Effect::Unseen, format!("Your colors for {} never show: Terminal renames their own scheme of that name to {copy}, and uses it.", scheme.name)),
                None if before.scheme(&scheme.name).is_some_and(|was| was.scheme.colors != scheme.colors) => recolored.push(scheme.name.as_str()),
                None => {}
            }
        }
        self.say_of(
            Effect::Changed,
            "scheme",
            &recolored,
            ["gets other colors", "get other colors"],
        );
        match (after.actions.len(), before.actions.len()) {
            (now, was) if now > was => self.say(
                Effect::Added,
                format!(
                    "The command palette gains {}.",
                    counted(now - was, "action")
                ),
            ),
            (now, was) if now < was => self.say(
                Effect::Removed,
                format!(
                    "The command palette loses {}.",
                    counted(was - now, "action")
                ),
            ),
            _ => {}
        }
    }

    fn find_unseen(&mut self, after: &Merged, files: &[FragmentFile], own: Range<usize>) {
        let mut reasons = BTreeMap::<(String, String), Vec<&str>>::new();
        for file in own {
            let Some(fragment) = files[file].as_loaded() else {
                let name = files[file].path.file_name().unwrap_or_default().display();
                self.say(
                    Effect::Unseen,
                    format!("Nothing in {name} shows: Terminal drops the file."),
                );
                continue;
            };
            for (index, stub) in fragment.stubs.iter().enumerate() {
                let (item, profile) = (
                    ItemRef { file, index },
                    stub.target().and_then(|guid| after.profile(guid)),
                );
                let profile = profile.filter(|profile| profile.layer_of(item).is_some());
                let whole = match profile.map(|profile| profile.status) {
                    None if stub.is_dropped => "Terminal drops it",
                    None if after.missed_updates.binary_search(&item).is_ok() => {
                        "they do not have the profile that it updates"
                    }
                    None => "they have disabled this app's source",
                    Some(Status::Deleted) => "they deleted it once, and state.json remembers",
                    Some(Status::Orphaned) => {
                        "their entry for it names a source that is not installed"
                    }
                    Some(Status::Visible | Status::Hidden) => "",
                };
                let known = || {
                    stub.target()
                        .and_then(super::inbox::known)
                        .map(|known| known.name)
                };
                let name = profile
                    .map(Profile::name)
                    .or(stub.name())
                    .or_else(known)
                    .unwrap_or("a stub without a name");
                let hidden = profile
                    .filter(|_| whole.is_empty())
                    .into_iter()
                    .flat_map(|profile| {
                        let fields = stub.layer.fields.iter().filter(|field| {
                            field.setting != &catalog::GUID && field.setting != &catalog::UPDATES
                        });
                        let is_own_key = |field: &&super::Field| {
                            stub.layer
                                .field(field.setting, field.focus)
                                .is_some_and(|it| it.node == field.node)
                        };
                        let mut found: Vec<_> = fields
                            .filter(is_own_key)
                            .filter_map(|field| Some((field, profile.why_hidden(field, item)?)))
                            .collect();
                        found.dedup_by_key(|(field, _)| field.node);
                        found
                            .into_iter()
                            .map(|(field, reason)| (label(field.setting, field.focus), reason))
                    });
                let stub_itself = (!whole.is_empty()).then(|| {
                    (
                        if stub.is_update() {
                            "update"
                        } else {
                            "profile"
                        }
                        .to_owned(),
                        whole.to_owned(),
                    )
                });
                hidden
                    .chain(stub_itself)
                    .for_each(|key| reasons.entry(key).or_default().push(name));
            }
        }
        for ((what, reason), names) in reasons {
            self.say(
                Effect::Unseen,
                format!("Your {what} never shows ({}): {reason}.", listed(&names)),
            );
        }
    }
}

fn label(setting: &super::Setting, focus: Focus) -> String {
    format!(
        "{}{}",
        if focus == Focus::Unfocused {
            "unfocused "
        } else {
            ""
        },
        setting.label.to_lowercase()
    )
}

/// Such as "the scheme Harbor Night and another cursor".
fn describe_change(
    (was, before): (&Profile, &Merged),
    (is, after): (&Profile, &Merged),
) -> Option<String> {
    let mut changes = Vec::new();
    let has_unfocused = was.unfocused_holder().or(is.unfocused_holder()).is_some();
    let same_layers = || {
        was.layers.len() == is.layers.len()
            && was
                .layers
                .iter()
                .zip(&is.layers)
                .all(|(a, b)| Arc::ptr_eq(&a.layer, &b.layer))
    };
    let scheme = |profile: &Profile| {
        profile
            .text(&catalog::DARK_SCHEME, Focus::Focused)
            .to_owned()
    };
    for &setting in catalog::ALL.iter().filter(|_| !same_layers()) {
        let differs = |focus| was.value(setting, focus) != is.value(setting, focus);
        let is_identity = setting == &catalog::GUID || setting == &catalog::UPDATES;
        let follows_dark =
            setting == &catalog::LIGHT_SCHEME && is.text(setting, Focus::Focused) == scheme(is);
        match is.value(setting, Focus::Focused) {
            _ if is_identity || follows_dark => {}
            Some(&Value::Bool(is_on)) if differs(Focus::Focused) => changes.push(format!(
                "\"{}\" turned {}",
                setting.key,
                if is_on { "on" } else { "off" }
            )),
            Some(value) if differs(Focus::Focused) => {
                changes.push(format!("{} {value}", label(setting, Focus::Focused)))
            }
            None if differs(Focus::Focused) => {
                changes.push(format!("no {}", label(setting, Focus::Focused)))
            }
            _ if has_unfocused && differs(Focus::Unfocused) => {
                changes.push(format!("another {}", label(setting, Focus::Unfocused)))
            }
            _ => {}
        }
    }
    if before.scheme(&scheme(was)).is_some() && after.scheme(&scheme(is)).is_none() {
        changes.push("Campbell's colors, since its scheme is gone".into());
    }
    (!changes.is_empty()).then(|| listed(&changes))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::json::Json;
    use crate::terminal::{Version, merge};
    use crate::testing::fragment_file;

    fn lines(settings: &str, before: &[&str], after: &[&str]) -> Vec<String> {
        let version = Version::default();
        let files = |texts: &[&str]| {
            texts
                .iter()
                .map(|text| fragment_file(text, version))
                .collect::<Vec<_>>()
        };
        let user = User::read(&Json::read(settings), version);
        let user = after_start(&user, &merge(&files(before), &user, version));
        let (was, is) = (
            merge(&files(before), &user, version),
            merge(&files(after), &user, version),
        );
        impact(&was, &is, &files(after), 0..after.len())
            .lines
            .into_iter()
            .map(|(_, text)| text)
            .collect()
    }

    #[test]
    fn installing_says_what_comes_what_changes_and_what_never_shows() {
        let cmd = Guid::for_generated("cmd");
        let fragment = format!(
            r#"{{"profiles": [{{"name": "A", "font": {{"size": 9}}}}, {{"updates": "{cmd}", "colorScheme": "CGA", "name": "X"}}]}}"#
        );
        assert_eq!(
            lines(
                r#"{"profiles": {"defaults": {"fontSize": 14}}}"#,
                &[],
                &[&fragment]
            ),
            [
                "1 profile is added to the menu: A.",
                "Command Prompt gets color scheme CGA.",
                "Your font size never shows (A): their defaults set 14.",
                "Your name never shows (Command Prompt): their entry for the profile sets Command Prompt.",
            ]
        );
    }

    #[test]
    fn uninstalling_takes_the_profile_and_with_it_the_default() {
        assert_eq!(
            lines(
                r#"{"defaultProfile": "A"}"#,
                &[r#"{"profiles": [{"name": "A"}]}"#],
                &[]
            ),
            [
                "Their default profile becomes Windows PowerShell.",
                "1 profile leaves the menu: A."
            ]
        );
    }
}
