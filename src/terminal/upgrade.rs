//! Compares two releases of a fragment for what existing users would lose.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::catalog;
use super::guid::Guid;
use super::inbox;
use super::load::{Fragment, FragmentFile, Stub};
use super::profile::ItemRef;
use super::setting::Setting;
use super::value::Value;

pub struct Break {
    /// The new file to report it in.
    pub file: usize,
    pub kind: BreakKind,
}

pub enum BreakKind {
    AppRenamed {
        old: String,
    },
    GuidChanged {
        stub: usize,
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
        stub: usize,
        setting: &'static Setting,
        old: Option<Value>,
    },
}

/// A stub with the fragment that holds it.
#[derive(Clone, Copy)]
struct Located<'a> {
    item: ItemRef,
    stub: &'a Stub,
    fragment: &'a Fragment,
}

/// `subjects` are the files among `new` that replace `old`.
pub fn breaks(old: &[FragmentFile], new: &[FragmentFile], subjects: Range<usize>) -> Vec<Break> {
    let old: Vec<_> = old
        .iter()
        .filter_map(FragmentFile::as_loaded)
        .enumerate()
        .collect();
    // What Terminal drops of the new release has errors of its own, so here it counts as present.
    let new: Vec<_> = subjects
        .map(|file| (file, new[file].as_loaded().unwrap_or(&new[file].fragment)))
        .collect();
    let Some(&(first_file, _)) = new.first() else {
        return Vec::new();
    };
    let new_homes: HashMap<_, _> = new
        .iter()
        .rev()
        .map(|(file, fragment)| (&*fragment.source, *file))
        .collect();
    let home = |old: &Fragment| new_homes.get(&*old.source).copied().unwrap_or(first_file);

    let old_stubs: Vec<_> = stubs(&old).filter(|it| !it.stub.is_dropped).collect();
    let new_stubs: Vec<_> = stubs(&new).collect();
    let (pairs, removed) = pair_up(&old_stubs, &new_stubs);

    let mut found = renamed_apps(&old, &new, &pairs);
    for &(was, is) in &pairs {
        found.extend(changes(was, is).into_iter().map(|kind| Break {
            file: is.item.file,
            kind,
        }));
    }
    found.extend(removed.iter().map(|was| Break {
        file: home(was.fragment),
        kind: BreakKind::ProfileRemoved {
            name: name_of(was.stub),
        },
    }));
    found.extend(unseen_updates(&old_stubs, &new_stubs));

    let new_schemes = new
        .iter()
        .flat_map(|(_, fragment)| fragment.schemes.iter().map(|entry| &entry.scheme));
    let mut kept: HashSet<_> = new_schemes.map(|scheme| &scheme.name).collect();
    kept.extend(inbox::schemes(new[0].1.version).map(|scheme| &scheme.name));
    for (_, fragment) in &old {
        let gone = fragment
            .schemes
            .iter()
            .filter(|entry| !entry.is_dropped && kept.insert(&entry.scheme.name));
        found.extend(gone.map(|entry| Break {
            file: home(fragment),
            kind: BreakKind::SchemeRemoved {
                name: entry.scheme.name.clone(),
            },
        }));
    }
    found
}

fn stubs<'a>(files: &[(usize, &'a Fragment)]) -> impl Iterator<Item = Located<'a>> {
    files.iter().flat_map(|&(file, fragment)| {
        fragment
            .stubs
            .iter()
            .enumerate()
            .map(move |(index, stub)| Located {
                item: ItemRef { file, index },
                stub,
                fragment,
            })
    })
}

fn name_of(stub: &Stub) -> String {
    stub.name().unwrap_or("Default").into()
}

type Pair<'a> = (Located<'a>, Located<'a>);

/// Finds each old profile's successor by GUID, then name, then command line. Returns those without one as well.
fn pair_up<'a>(old: &[Located<'a>], new: &[Located<'a>]) -> (Vec<Pair<'a>>, Vec<Located<'a>>) {
    let full = |stubs: &[Located<'a>]| {
        stubs
            .iter()
            .copied()
            .filter(|it| !it.stub.is_update())
            .collect::<Vec<_>>()
    };
    let (mut old, mut new, mut pairs) = (full(old), full(new), Vec::new());
    let keys: [fn(&Stub) -> Option<String>; 3] = [
        |stub| Some(stub.guid?.to_string()),
        |stub| Some(stub.name()?.into()),
        |stub| Some(stub.layer.text(&catalog::COMMANDLINE)?.into()),
    ];
    for key in keys {
        let mut candidates: HashMap<_, _> = new
            .iter()
            .rev()
            .filter_map(|it| Some((key(it.stub)?, *it)))
            .collect();
        old.retain(|was| {
            key(was.stub)
                .and_then(|key| candidates.remove(&key))
                .map(|is| pairs.push((*was, is)))
                .is_none()
        });
        let taken: HashSet<_> = pairs.iter().map(|(_, is)| is.item).collect();
        new.retain(|it| !taken.contains(&it.item));
    }
    // One gone and one new is a rename, unless they plainly start different programs.
    if let ([was], [is]) = (old.as_slice(), new.as_slice())
        && [was, is]
            .iter()
            .any(|it| it.stub.layer.text(&catalog::COMMANDLINE).is_none())
    {
        pairs.push((*was, *is));
        old.clear();
    }
    (pairs, old)
}

fn renamed_apps(
    old: &[(usize, &Fragment)],
    new: &[(usize, &Fragment)],
    pairs: &[Pair<'_>],
) -> Vec<Break> {
    let is_one_app = |files: &[(usize, &Fragment)]| {
        files
            .windows(2)
            .all(|two| two[0].1.source == two[1].1.source)
    };
    // Users' settings name the app only in the entries of its profiles.
    let had_profiles = old
        .iter()
        .flat_map(|(_, fragment)| &fragment.stubs)
        .any(|stub| !stub.is_update());
    let whole = old
        .first()
        .zip(new.first())
        .filter(|_| had_profiles && is_one_app(old) && is_one_app(new));
    let moves = whole
        .map(|(was, is)| (was.1, is.0, is.1))
        .into_iter()
        .chain(
            pairs
                .iter()
                .map(|(was, is)| (was.fragment, is.item.file, is.fragment)),
        );
    let mut seen = HashSet::new();
    moves
        .filter(|(was, _, is)| was.source != is.source && seen.insert((&was.source, &is.source)))
        .map(|(was, file, _)| Break {
            file,
            kind: BreakKind::AppRenamed {
                old: was.source.to_string(),
            },
        })
        .collect()
}

fn changes(was: Located<'_>, is: Located<'_>) -> Vec<BreakKind> {
    let stub = is.item.index;
    match (was.stub.guid, is.stub.guid) {
        (Some(old), Some(new)) if old != new => {
            let follows_from_app = is.stub.written_guid().is_none()
                && was.stub.name() == is.stub.name()
                && was.fragment.source != is.fragment.source;
            (!follows_from_app)
                .then(|| BreakKind::GuidChanged {
                    stub,
                    old,
                    old_name: name_of(was.stub),
                })
                .into_iter()
                .collect()
        }
        _ => {
            let value = |it: Located<'_>, setting| {
                it.stub
                    .layer
                    .value(setting)
                    .or(inbox::default_of(setting, it.fragment.version))
                    .cloned()
            };
            let changed = [&catalog::NAME, &catalog::HIDDEN]
                .into_iter()
                .filter(|setting| value(was, setting) != value(is, setting));
            changed
                .map(|setting| BreakKind::Unseen {
                    stub,
                    setting,
                    old: value(was, setting),
                })
                .collect()
        }
    }
}

/// An update's new `name` or `hidden` loses to the entry that existing users have for its target.
fn unseen_updates(old: &[Located<'_>], new: &[Located<'_>]) -> Vec<Break> {
    let earlier: HashMap<_, _> = old
        .iter()
        .filter_map(|was| Some((was.stub.updates?, was.stub)))
        .collect();
    let mut found = Vec::new();
    for (is, target) in new.iter().filter_map(|is| Some((is, is.stub.updates?))) {
        for setting in [&catalog::NAME, &catalog::HIDDEN] {
            let (old, new) = (
                earlier
                    .get(&target)
                    .and_then(|was| was.layer.value(setting)),
                is.stub.layer.value(setting),
            );
            if new.is_some() && new != old.or(inbox::default_of(setting, is.fragment.version)) {
                found.push(Break {
                    file: is.item.file,
                    kind: BreakKind::Unseen {
                        stub: is.item.index,
                        setting,
                        old: None,
                    },
                });
            }
        }
    }
    found
}
