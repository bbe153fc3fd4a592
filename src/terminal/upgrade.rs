//! Compares two releases of a fragment for what existing users would lose.
//!
//! When Terminal first sees a profile, it writes an entry with the GUID, the source, `name` and
//! `hidden` into the user's settings (`SettingsLoader::_addUserProfileParent` and
//! `FinalizeLayering` in `CascadiaSettingsSerialization.cpp`). The user's own changes go into that
//! entry. So a release that changes the GUID or the source detaches them, and one that changes
//! `name` or `hidden` reaches only new users.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::guid::Guid;
use super::load::{Fragment, FragmentFile, Stub};
use super::profile::ItemRef;
use super::setting::Setting;
use super::value::Value;
use super::{catalog, inbox};
use crate::json::NodeId;

/// The settings that Terminal copies into the user's entry for a profile.
const COPIED_SETTINGS: [&Setting; 2] = [&catalog::NAME, &catalog::HIDDEN];

/// One way in which the new release fails those who have the old one.
pub struct Break {
    /// The new file to report it in.
    pub file: usize,
    /// The stub that it is about, in that file as it is written.
    pub stub: Option<NodeId>,
    pub kind: BreakKind,
}

pub enum BreakKind {
    AppRenamed {
        old: String,
    },
    GuidChanged {
        old: Guid,
        old_name: String,
    },
    ProfileRemoved {
        name: String,
    },
    SchemeRemoved {
        name: String,
    },
    /// Terminal has copied the old value into the user's settings.
    Unseen {
        setting: &'static Setting,
        old: Option<Value>,
    },
}

/// What the files `subjects` among `new` break for the users of `old`.
pub fn breaks(old: &[FragmentFile], new: &[FragmentFile], subjects: Range<usize>) -> Vec<Break> {
    if subjects.is_empty() {
        return Vec::new();
    }
    let old = LoadedRelease::installed(old);
    let new = LoadedRelease::intended(new, subjects);
    let (successions, removed) = find_successors(&old, &new);

    let mut breaks = renamed_apps(&old, &new, &successions);
    for succession in &successions {
        breaks.extend(succession.breaks());
    }
    for profile in removed {
        let name = menu_name(profile.stub);
        breaks.push(new.break_for_app(profile.fragment, BreakKind::ProfileRemoved { name }));
    }
    breaks.extend(unseen_updates(&old, &new));
    breaks.extend(removed_schemes(&old, &new));
    breaks
}

/// The files of one release, as Terminal reads them.
#[derive(Default)]
struct LoadedRelease<'a> {
    /// Each with its index among the caller's files.
    fragments: Vec<(usize, &'a Fragment)>,
    stubs: Vec<ReleasedStub<'a>>,
    first_file_by_app: HashMap<&'a str, usize>,
}

#[derive(Clone, Copy)]
struct ReleasedStub<'a> {
    item: ItemRef,
    stub: &'a Stub,
    fragment: &'a Fragment,
    /// Its node in the file as it is written, which `stub.node` need not be.
    written: Option<NodeId>,
}

impl<'a> LoadedRelease<'a> {
    /// Only what Terminal loads, since users never had the rest.
    fn installed(files: &'a [FragmentFile]) -> Self {
        let mut release = Self::default();
        for (index, file) in files.iter().enumerate() {
            if file.as_loaded().is_some() {
                release.add(index, file);
            }
        }
        release.stubs.retain(|released| !released.stub.is_dropped);
        release
    }

    /// Also what Terminal drops. That has errors of its own, and must not count as removed too.
    fn intended(files: &'a [FragmentFile], subjects: Range<usize>) -> Self {
        let mut release = Self::default();
        for index in subjects {
            release.add(index, &files[index]);
        }
        release
    }

    fn add(&mut self, file_index: usize, file: &'a FragmentFile) {
        let loaded = file.as_loaded();
        let fragment = loaded.unwrap_or(&file.fragment);
        self.fragments.push((file_index, fragment));
        self.first_file_by_app
            .entry(&fragment.source)
            .or_insert(file_index);
        for (index, stub) in fragment.stubs.iter().enumerate() {
            let written = match loaded {
                Some(_) => file.fragment.written_stub(index),
                None => Some(stub),
            };
            self.stubs.push(ReleasedStub {
                item: ItemRef {
                    file: file_index,
                    index,
                },
                stub,
                fragment,
                written: written.map(|written| written.node),
            });
        }
    }

    /// The stubs that make a profile.
    fn profiles(&self) -> Vec<ReleasedStub<'a>> {
        let mut profiles = self.stubs.clone();
        profiles.retain(|released| !released.stub.is_update());
        profiles
    }

    fn is_one_app(&self) -> bool {
        self.first_file_by_app.len() == 1
    }

    /// A break about something that `old` had. It goes to the same app, or else to the first file.
    fn break_for_app(&self, old: &Fragment, kind: BreakKind) -> Break {
        let same_app = self.first_file_by_app.get(&*old.source);
        Break {
            file: same_app.copied().unwrap_or(self.fragments[0].0),
            stub: None,
            kind,
        }
    }
}

impl ReleasedStub<'_> {
    fn break_here(&self, kind: BreakKind) -> Break {
        Break {
            file: self.item.file,
            stub: self.written,
            kind,
        }
    }

    fn value_or_default(&self, setting: &'static Setting) -> Option<&Value> {
        let default = inbox::default_of(setting, self.fragment.version);
        self.stub.layer.value(setting).or(default)
    }
}

fn menu_name(stub: &Stub) -> String {
    stub.name().unwrap_or("Default").into()
}

/// An old profile, and the new one that the author means to be the same.
struct Succession<'a> {
    old: ReleasedStub<'a>,
    new: ReleasedStub<'a>,
}

impl Succession<'_> {
    fn breaks(&self) -> Vec<Break> {
        let Self { old, new } = self;
        if let Some(old_guid) = old.stub.guid
            && new.stub.guid.is_some_and(|new_guid| new_guid != old_guid)
        {
            if self.is_only_in_another_app() {
                return Vec::new();
            }
            return vec![new.break_here(BreakKind::GuidChanged {
                old: old_guid,
                old_name: menu_name(old.stub),
            })];
        }
        let mut breaks = Vec::new();
        for setting in COPIED_SETTINGS {
            let old_value = old.value_or_default(setting);
            if old_value != new.value_or_default(setting) {
                let old = old_value.cloned();
                breaks.push(new.break_here(BreakKind::Unseen { setting, old }));
            }
        }
        breaks
    }

    /// Whether the new GUID merely follows from the app's new name, which is reported by itself.
    fn is_only_in_another_app(&self) -> bool {
        self.new.stub.written_guid().is_none()
            && self.old.stub.name() == self.new.stub.name()
            && self.old.fragment.source != self.new.fragment.source
    }
}

/// What an old and a new stub may have in common.
#[derive(PartialEq, Eq, Hash)]
enum Likeness<'a> {
    Guid(Guid),
    Name(&'a str),
    Commandline(&'a str),
}

/// Finds each old profile's successor. Also returns the old profiles that have none.
fn find_successors<'a>(
    old: &LoadedRelease<'a>,
    new: &LoadedRelease<'a>,
) -> (Vec<Succession<'a>>, Vec<ReleasedStub<'a>>) {
    let mut search = SuccessorSearch {
        old: old.profiles(),
        new: new.profiles(),
        found: Vec::new(),
    };
    // The surest sign goes first, so that a weaker one cannot take its match away.
    search.match_by(|stub| stub.guid.map(Likeness::Guid));
    search.match_by(|stub| stub.name().map(Likeness::Name));
    search.match_by(|stub| commandline(stub).map(Likeness::Commandline));
    search.match_last_two();
    (search.found, search.old)
}

fn commandline(stub: &Stub) -> Option<&str> {
    stub.layer.text(&catalog::COMMANDLINE)
}

/// `old` and `new` hold the profiles that are not yet in `found`.
struct SuccessorSearch<'a> {
    old: Vec<ReleasedStub<'a>>,
    new: Vec<ReleasedStub<'a>>,
    found: Vec<Succession<'a>>,
}

impl<'a> SuccessorSearch<'a> {
    fn match_by(&mut self, likeness_of: fn(&'a Stub) -> Option<Likeness<'a>>) {
        let mut candidates = HashMap::new();
        for &new in &self.new {
            if let Some(likeness) = likeness_of(new.stub) {
                candidates.entry(likeness).or_insert(new);
            }
        }
        let mut taken = HashSet::new();
        for old in std::mem::take(&mut self.old) {
            match likeness_of(old.stub).and_then(|likeness| candidates.remove(&likeness)) {
                Some(new) => {
                    taken.insert(new.item);
                    self.found.push(Succession { old, new });
                }
                None => self.old.push(old),
            }
        }
        self.new.retain(|new| !taken.contains(&new.item));
    }

    /// One gone and one new is a rename, unless they plainly start different programs.
    fn match_last_two(&mut self) {
        if let [old] = self.old[..]
            && let [new] = self.new[..]
            && (commandline(old.stub).is_none() || commandline(new.stub).is_none())
        {
            self.found.push(Succession { old, new });
            self.old.clear();
            self.new.clear();
        }
    }
}

/// One break for each pair of an old and a new app name.
fn renamed_apps(
    old: &LoadedRelease<'_>,
    new: &LoadedRelease<'_>,
    successions: &[Succession<'_>],
) -> Vec<Break> {
    let mut breaks = Vec::new();
    let mut seen = HashSet::new();
    let mut compare = |old: &Fragment, new: &Fragment, file: usize| {
        if old.source != new.source && seen.insert((old.source.clone(), new.source.clone())) {
            let old = old.source.to_string();
            breaks.push(Break {
                file,
                stub: None,
                kind: BreakKind::AppRenamed { old },
            });
        }
    };

    // Users' settings name the app only in the entries of its profiles.
    let mut old_stubs = old.fragments.iter().flat_map(|(_, old)| &old.stubs);
    let had_profiles = old_stubs.any(|stub| !stub.is_update());
    if had_profiles && old.is_one_app() && new.is_one_app() {
        let (_, old_fragment) = old.fragments[0];
        let (file, new_fragment) = new.fragments[0];
        compare(old_fragment, new_fragment, file);
    }
    for Succession { old, new } in successions {
        compare(old.fragment, new.fragment, new.item.file);
    }
    breaks
}

/// An update's new `name` or `hidden` loses to the entry that existing users have for its target.
fn unseen_updates(old: &LoadedRelease<'_>, new: &LoadedRelease<'_>) -> Vec<Break> {
    let old_updates: HashMap<Guid, &Stub> = old
        .stubs
        .iter()
        .filter_map(|released| Some((released.stub.updates?, released.stub)))
        .collect();
    let mut breaks = Vec::new();
    for update in &new.stubs {
        let Some(target) = update.stub.updates else {
            continue;
        };
        let old_update = old_updates.get(&target);
        for setting in COPIED_SETTINGS {
            let default = inbox::default_of(setting, update.fragment.version);
            let old_value = old_update.and_then(|stub| stub.layer.value(setting));
            let new_value = update.stub.layer.value(setting);
            if new_value.is_some() && new_value != old_value.or(default) {
                // What the entry holds depends on the target, which is not in these files.
                breaks.push(update.break_here(BreakKind::Unseen { setting, old: None }));
            }
        }
    }
    breaks
}

fn removed_schemes(old: &LoadedRelease<'_>, new: &LoadedRelease<'_>) -> Vec<Break> {
    // A name is accounted for if a scheme still has it, or once it is reported.
    let mut accounted_for = HashSet::new();
    for (_, fragment) in &new.fragments {
        accounted_for.extend(fragment.schemes.iter().map(|entry| &entry.scheme.name));
    }
    let (_, first_fragment) = new.fragments[0];
    accounted_for.extend(inbox::schemes(first_fragment.version).map(|scheme| &scheme.name));

    let mut breaks = Vec::new();
    for (_, fragment) in &old.fragments {
        for entry in &fragment.schemes {
            if !entry.is_dropped && accounted_for.insert(&entry.scheme.name) {
                let name = entry.scheme.name.clone();
                breaks.push(new.break_for_app(fragment, BreakKind::SchemeRemoved { name }));
            }
        }
    }
    breaks
}
