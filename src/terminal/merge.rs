//! Lays fragments over a user's settings, in the order in which Terminal does.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;

use super::catalog;
use super::guid::Guid;
use super::inbox;
use super::layer::{Field, Focus};
use super::load::{Fragment, FragmentFile, List, Stub};
use super::profile::{ItemRef, Origin, Placed, Profile, Status};
use super::user::User;
use super::value::{Value, ValueType};
use super::version::Version;
use crate::color::{Colors, Scheme, Slot, built_in};

/// Room for the profiles or schemes that Terminal and the user bring along.
const USUAL_INBOX: usize = 32;

#[derive(Clone, Debug)]
pub struct MergedScheme {
    pub scheme: Scheme,
    pub origin: Origin,
}

#[derive(Debug)]
pub struct Merged {
    /// In the order of the new-tab menu.
    pub profiles: Vec<Profile>,
    pub schemes: Vec<MergedScheme>,
    /// The top-level actions in effect.
    pub actions: Vec<ItemRef>,
    /// The file that holds each action's identity.
    pub action_owners: HashMap<(bool, String), usize>,
    /// Updates whose target did not exist when they loaded.
    pub missed_updates: Vec<ItemRef>,
    /// The user's schemes that had to give up their names, and their new ones.
    pub renamed_schemes: HashMap<String, String>,
    pub default_profile: Option<Guid>,
    pub version: Version,
    profile_index: HashMap<Guid, usize>,
    scheme_index: HashMap<String, usize>,
}

/// `files` are in the order in which Terminal loads them.
pub fn merge(files: &[FragmentFile], user: &User, version: Version) -> Merged {
    let room = |list| {
        files
            .iter()
            .map(|file| file.fragment.count(list))
            .sum::<usize>()
            + USUAL_INBOX
    };
    let mut merged = Merged {
        profiles: Vec::with_capacity(room(List::Profiles)),
        schemes: Vec::with_capacity(room(List::Schemes)),
        actions: Vec::new(),
        action_owners: HashMap::new(),
        missed_updates: Vec::new(),
        renamed_schemes: HashMap::new(),
        default_profile: None,
        version,
        profile_index: HashMap::with_capacity(room(List::Profiles)),
        scheme_index: HashMap::with_capacity(room(List::Schemes)),
    };
    merged.add_user_and_inbox(user);
    for (file, fragment) in files.iter().map(FragmentFile::as_loaded).enumerate() {
        if let Some(fragment) = fragment.filter(|fragment| !user.has_disabled(&fragment.source)) {
            merged.add_fragment(file, fragment);
            merged.add_actions(file, fragment);
        }
    }
    inbox::schemes(version).for_each(|scheme| merged.add_scheme(scheme, Origin::BuiltIn));
    merged.finish(user);
    merged
}

impl Merged {
    pub fn profile(&self, guid: Guid) -> Option<&Profile> {
        self.profile_index
            .get(&guid)
            .map(|&index| &self.profiles[index])
    }

    pub fn scheme(&self, name: &str) -> Option<&MergedScheme> {
        self.scheme_index
            .get(name)
            .map(|&index| &self.schemes[index])
    }

    /// The colors that Terminal draws for a scheme's name.
    pub fn colors(&self, name: &str) -> Colors {
        let name = self.renamed_schemes.get(name).map_or(name, String::as_str);
        self.scheme(name)
            .or_else(|| self.scheme(built_in::FALLBACK))
            .map(|found| found.scheme.colors)
            .unwrap_or_default()
    }

    /// The profile that `stub` creates or changes, as it is without that stub.
    pub fn beneath(&self, stub: &Stub, item: ItemRef) -> Profile {
        let guid = stub.target().unwrap_or_else(|| Guid::for_user(""));
        let mut profile = self.profile(guid).cloned().unwrap_or_else(|| {
            let known = inbox::known(guid).map(|known| Placed {
                origin: Origin::Generated,
                source: None,
                layer: known.layer.clone(),
            });
            Profile {
                guid,
                status: Status::Visible,
                source: None,
                layers: known.into_iter().collect(),
                version: self.version,
                shortlist: Vec::new(),
            }
        });
        profile.shortlist.clear();
        profile
            .layers
            .retain(|placed| placed.origin.item() != Some(item));
        profile
    }

    /// The profile as it would be if Terminal took all that can be read of `stub`.
    pub fn as_designed(&self, stub: &Stub, item: ItemRef) -> Profile {
        let mut profile = self.beneath(stub, item);
        if !stub.is_update() && stub.is_dropped {
            profile.layers.clear();
        }
        let origin = if stub.is_update() {
            Origin::Update(item)
        } else {
            Origin::Fragment(item)
        };
        profile.layers.push(Placed {
            origin,
            source: None,
            layer: stub.layer.clone(),
        });
        profile.sort_layers();
        profile
    }

    fn add_layer(&mut self, guid: Guid, placed: Placed) {
        let index = *self.profile_index.entry(guid).or_insert_with(|| {
            let (source, version) = (placed.source.clone(), self.version);
            self.profiles.push(Profile {
                guid,
                status: Status::Visible,
                source,
                layers: Vec::new(),
                version,
                shortlist: Vec::new(),
            });
            self.profiles.len() - 1
        });
        self.profiles[index].layers.push(placed);
    }

    fn add_user_and_inbox(&mut self, user: &User) {
        for entry in &user.entries {
            self.add_layer(
                entry.guid,
                Placed {
                    origin: Origin::User,
                    source: entry.source.clone(),
                    layer: entry.layer.clone(),
                },
            );
            // What is generated depends on the PC, so whatever the user lists counts as installed.
            let generator = entry
                .source
                .as_ref()
                .filter(|source| !user.has_disabled(source));
            let name = inbox::known(entry.guid)
                .map(|known| known.name)
                .or(entry.layer.text(&catalog::NAME));
            if let Some(layer) = generator.and_then(|source| inbox::generated_layer(source, name)) {
                self.add_layer(
                    entry.guid,
                    Placed {
                        origin: Origin::Generated,
                        source: generator.cloned(),
                        layer,
                    },
                );
            }
        }
        for known in inbox::built_in_profiles() {
            self.add_layer(
                known.guid,
                Placed {
                    origin: Origin::BuiltIn,
                    source: None,
                    layer: known.layer.clone(),
                },
            );
        }
        user.schemes
            .iter()
            .for_each(|scheme| self.add_scheme(scheme, Origin::User));
    }

    fn add_fragment(&mut self, file: usize, fragment: &Fragment) {
        for (index, stub) in fragment
            .stubs
            .iter()
            .enumerate()
            .filter(|(_, stub)| !stub.is_dropped)
        {
            let item = ItemRef { file, index };
            let placed = |origin| Placed {
                origin,
                source: Some(fragment.source.clone()),
                layer: stub.layer.clone(),
            };
            match (stub.updates, stub.guid) {
                (Some(target), _) if self.profile(target).is_none() => {
                    self.missed_updates.push(item)
                }
                (Some(target), _) => self.add_layer(target, placed(Origin::Update(item))),
                (None, Some(guid)) => self.add_layer(guid, placed(Origin::Fragment(item))),
                (None, None) => {}
            }
        }
        for (index, entry) in fragment
            .schemes
            .iter()
            .enumerate()
            .filter(|(_, entry)| !entry.is_dropped)
        {
            self.add_scheme(&entry.scheme, Origin::Fragment(ItemRef { file, index }));
        }
    }

    /// An id goes to its last action in a file, a group's name to its first group, and both to the first file.
    fn add_actions(&mut self, file: usize, fragment: &Fragment) {
        let top_level = fragment
            .actions
            .iter()
            .enumerate()
            .filter(|(_, action)| action.depth == 0 && !action.is_dropped);
        let (groups, plain): (Vec<_>, Vec<_>) = top_level.partition(|(_, action)| action.is_group);
        let mut kept: Vec<_> = (groups.into_iter().chain(plain.into_iter().rev()))
            .filter(|(_, action)| {
                let Some((is_group, key)) = action.identity() else {
                    return true;
                };
                let entry = self.action_owners.entry((is_group, key.into()));
                let is_free = matches!(entry, Entry::Vacant(_));
                entry.or_insert(file);
                is_free
            })
            .map(|(index, _)| ItemRef { file, index })
            .collect();
        kept.sort_unstable();
        self.actions.extend(kept);
    }

    fn add_scheme(&mut self, scheme: &Scheme, origin: Origin) {
        let added = MergedScheme {
            scheme: scheme.clone(),
            origin,
        };
        let index = *self
            .scheme_index
            .entry(scheme.name.clone())
            .or_insert(self.schemes.len());
        if index == self.schemes.len() {
            return self.schemes.push(added);
        }
        if origin == Origin::User || self.schemes[index].origin != Origin::User {
            return;
        }
        let colors = std::mem::replace(&mut self.schemes[index], added)
            .scheme
            .colors;
        if Slot::table()
            .chain([Slot::BACKGROUND, Slot::FOREGROUND])
            .any(|slot| colors[slot] != scheme.colors[slot])
        {
            let suffixes = (1..).map(|number| {
                if number == 1 {
                    "(modified)".into()
                } else {
                    format!("(modified {number})")
                }
            });
            let mut names = suffixes.map(|suffix: String| format!("{} {suffix}", scheme.name));
            let name = names
                .find(|name| self.scheme(name).is_none())
                .unwrap_or_default();
            self.renamed_schemes
                .insert(scheme.name.clone(), name.clone());
            self.add_scheme(&Scheme { name, colors }, Origin::User);
        }
    }

    fn finish(&mut self, user: &User) {
        let mut profiles = std::mem::take(&mut self.profiles);
        for profile in &mut profiles {
            profile.layers.push(Placed {
                origin: Origin::UserDefaults,
                source: None,
                layer: user.defaults.clone(),
            });
            profile.sort_layers();
            profile
                .layers
                .iter_mut()
                .for_each(|placed| self.mend_scheme_names(placed));
            mend_commandline(profile);
            profile.draw_up_shortlist();
            profile.status = status(profile, user);
        }
        let is_named = |profile: &&Profile| {
            user.default_profile
                .as_ref()
                .is_some_and(|text| text.parse() == Ok(profile.guid) || text == profile.name())
        };
        let present = || {
            profiles
                .iter()
                .filter(|profile| profile.status != Status::Orphaned)
        };
        self.default_profile = present()
            .find(is_named)
            .or_else(|| present().next())
            .map(|profile| profile.guid);
        self.profiles = profiles;
    }

    /// Every layer follows a renamed scheme, and the user's entry forgets one that does not exist.
    fn mend_scheme_names(&self, placed: &mut Placed) {
        let is_entry = placed.origin == Origin::User;
        let mended = |field: &Field| {
            let name = field
                .value
                .as_ref()
                .filter(|_| field.setting.value_type == ValueType::SchemeName)?
                .as_text()?;
            match self.renamed_schemes.get(name) {
                Some(new_name) => Some(Some(Value::Text(new_name.clone()))),
                None => (is_entry && self.scheme(name).is_none()).then_some(None),
            }
        };
        for index in 0..placed.layer.fields.len() {
            if let Some(value) = mended(&placed.layer.fields[index]) {
                Arc::make_mut(&mut placed.layer).fields[index].value = value;
            }
        }
    }
}

/// A bare `cmd.exe` or `powershell.exe` on that built-in profile goes, or becomes the full path if that is not inherited.
fn mend_commandline(profile: &mut Profile) {
    let Some(full) =
        inbox::known(profile.guid).and_then(|known| known.layer.text(&catalog::COMMANDLINE))
    else {
        return;
    };
    let is_bare = |text: &str| {
        full.rsplit('\\')
            .next()
            .is_some_and(|file| file.eq_ignore_ascii_case(text))
    };
    if profile.is_listed()
        && profile.layers[0]
            .layer
            .text(&catalog::COMMANDLINE)
            .is_some_and(is_bare)
    {
        Arc::make_mut(&mut profile.layers[0].layer).clear(&catalog::COMMANDLINE);
        if profile.text(&catalog::COMMANDLINE, Focus::Focused) != full {
            Arc::make_mut(&mut profile.layers[0].layer)
                .set(&catalog::COMMANDLINE, Value::Text(full.into()));
        }
    }
}

fn status(profile: &Profile, user: &User) -> Status {
    let is_supplied = || {
        profile
            .layers
            .iter()
            .any(|placed| placed.origin != Origin::User && placed.source == profile.source)
    };
    if profile.source.is_some() && !is_supplied() {
        Status::Orphaned
    } else if !profile.is_listed() && user.seen.contains(&profile.guid) {
        Status::Deleted
    } else if profile.value(&catalog::HIDDEN, Focus::Focused) == Some(&Value::Bool(true)) {
        Status::Hidden
    } else {
        Status::Visible
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::json::Json;
    use crate::terminal::Setting;
    use crate::testing::fragment_file;

    fn merged_in(
        version: Version,
        settings: serde_json::Value,
        fragments: &[serde_json::Value],
    ) -> Merged {
        let files: Vec<_> = fragments
            .iter()
            .map(|json| fragment_file(&json.to_string(), version))
            .collect();
        merge(
            &files,
            &User::read(&Json::read(settings.to_string()), version),
            version,
        )
    }

    fn merged(settings: serde_json::Value, fragments: &[serde_json::Value]) -> Merged {
        merged_in(Version::default(), settings, fragments)
    }

    fn winner(merged: &Merged, guid: Guid, setting: &Setting) -> Option<String> {
        let (value, placed) = merged.profile(guid)?.winner(setting, Focus::Focused)?;
        Some(format!("{value} from {}", placed.origin.keyword()))
    }

    #[test]
    fn the_last_update_and_the_first_full_stub_win() {
        let guid = Guid::for_fragment("Acme", "A");
        let update = |title| json!({"profiles": [{"updates": guid, "tabTitle": title}]});
        let full = |size| json!({"profiles": [{"guid": guid, "historySize": size}]});
        let result = merged(
            json!({}),
            &[
                update("too early"),
                full(1),
                update("first"),
                full(2),
                update("last"),
            ],
        );
        assert_eq!(
            winner(&result, guid, &catalog::TAB_TITLE).unwrap(),
            "last from update"
        );
        assert_eq!(
            winner(&result, guid, &catalog::HISTORY_SIZE).unwrap(),
            "1 from fragment"
        );
        assert_eq!(result.missed_updates, [ItemRef { file: 0, index: 0 }]);
    }

    #[test]
    fn the_users_defaults_lose_name_and_commandline_from_1_24() {
        let settings = json!({"profiles": {"defaults": {"commandline": "mine.exe"}}});
        let fragments = [json!({"profiles": [{"name": "A", "commandline": "acme.exe"}]})];
        let commandline = |version| {
            winner(
                &merged_in(version, settings.clone(), &fragments),
                Guid::for_fragment("Acme", "A"),
                &catalog::COMMANDLINE,
            )
        };
        assert_eq!(
            commandline(Version::V1_23).unwrap(),
            "mine.exe from userDefaults"
        );
        assert_eq!(
            commandline(Version::V1_24).unwrap(),
            "acme.exe from fragment"
        );
    }

    #[test]
    fn terminal_mends_the_users_layers() {
        let cmd = Guid::for_generated("cmd");
        let settings = json!({"experimental.input.forceVT": true,
            "profiles": [{"guid": cmd, "commandline": "CMD.exe", "colorScheme": "Gone"}]});
        let alone = merged(settings.clone(), &[]);
        assert_eq!(
            winner(&alone, cmd, &catalog::COMMANDLINE).unwrap(),
            r"%SystemRoot%\System32\cmd.exe from builtIn"
        );
        assert_eq!(
            winner(&alone, cmd, &catalog::DARK_SCHEME).unwrap(),
            "Campbell from builtIn"
        );
        assert_eq!(
            winner(&alone, cmd, &catalog::FORCE_VT).unwrap(),
            "true from userDefaults"
        );
        let updated = merged(
            settings,
            &[json!({"profiles": [{"updates": cmd, "commandline": "other.exe"}]})],
        );
        assert_eq!(
            winner(&updated, cmd, &catalog::COMMANDLINE).unwrap(),
            r"%SystemRoot%\System32\cmd.exe from user"
        );
    }

    #[test]
    fn a_users_changed_copy_takes_the_next_free_name() {
        let scheme = |name: &str, from| {
            Scheme {
                name: name.into(),
                colors: built_in::colors(from).unwrap(),
            }
            .to_json()
        };
        let schemes = [
            scheme("Campbell", "Vintage"),
            scheme("Campbell (modified)", "CGA"),
            scheme("Vintage", "Vintage"),
        ];
        let result = merged(json!({ "schemes": schemes }), &[]);
        assert_eq!(
            result.renamed_schemes,
            HashMap::from([("Campbell".into(), "Campbell (modified 2)".into())])
        );
        assert_eq!(result.scheme("Vintage").unwrap().origin, Origin::BuiltIn);
    }

    #[test]
    fn what_an_unfocused_look_leaves_out_comes_from_its_own_layer() {
        let fragment =
            json!({"profiles": [{"name": "A", "opacity": 90, "unfocusedAppearance": {}}]});
        let result = merged(
            json!({"profiles": {"defaults": {"opacity": 50}}}),
            &[fragment],
        );
        let profile = result.profile(Guid::for_fragment("Acme", "A")).unwrap();
        let opacity = [Focus::Focused, Focus::Unfocused]
            .map(|focus| profile.value(&catalog::OPACITY, focus).unwrap().to_string());
        assert_eq!(opacity, ["50", "90"]);
    }

    #[test]
    fn the_default_profile_is_found_by_name_or_is_the_first() {
        assert_eq!(
            merged(json!({"defaultProfile": "Command Prompt"}), &[]).default_profile,
            Some(Guid::for_generated("cmd"))
        );
        assert_eq!(
            merged(json!({"defaultProfile": "Gone"}), &[]).default_profile,
            Some(inbox::KNOWN[0].guid)
        );
    }

    #[test]
    fn a_deep_stack_has_the_winners_that_a_look_through_every_layer_finds() {
        let (target, version) = (Guid::for_generated("cmd"), Version::default());
        let update = |number: usize| {
            let settings = [
                r#""tabTitle": "A""#,
                r#""opacity": null"#,
                r#""opacity": 5"#,
                r#""unfocusedAppearance": {"opacity": 7}"#,
            ];
            let text = format!(
                r#"{{"profiles": [{{"updates": "{target}", {}}}]}}"#,
                settings[3 - number / 25]
            );
            crate::testing::fragment_file(&text, version)
        };
        let merged = merge(
            &(0..100).map(update).collect::<Vec<_>>(),
            &User::default(),
            version,
        );
        let winners = |profile: &Profile| -> Vec<_> {
            profile
                .winners()
                .map(|(setting, focus, _, placed)| (focus.key_of(setting), placed.origin))
                .collect()
        };
        let deep = merged.profile(target).unwrap();
        assert_eq!(deep.shortlist.len(), 4);
        assert_eq!(
            winners(deep),
            winners(&Profile {
                shortlist: Vec::new(),
                ..deep.clone()
            })
        );
    }
}
