//! Runs the rules over fragments.

use std::cell::OnceCell;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Range;
use std::path::Path;

use super::problem::{Problem, Rule, Severity, quoted};
use super::rules::RULES;
use crate::json::{Json, Kind, Node, NodeId, Span};
use crate::terminal::load::{Dropped, Loss, Stub};
use crate::terminal::upgrade::{self, Break};
use crate::terminal::{
    Fragment, FragmentFile, Guid, ItemRef, LocalPath, Merged, Profile, Status, User,
};

/// Past this many problems of one rule in one file, the rest are only counted.
const MOST_KEPT: usize = 100_000;

pub struct Context<'a> {
    /// Everything that Terminal would load, in its order.
    pub files: &'a [FragmentFile],
    /// Which of them to check.
    pub subjects: Range<usize>,
    pub merged: &'a Merged,
    /// The settings that `merged` was made with, if they are a real user's.
    pub user: Option<&'a User>,
    /// The release that users would upgrade from.
    pub previous: Option<&'a [FragmentFile]>,
    /// Whether the folder of this fragment file holds that file.
    pub has_media: &'a dyn Fn(&Path, &LocalPath) -> bool,
}

#[derive(Clone, Default)]
pub struct Findings {
    /// By file, then by place.
    pub problems: Vec<Problem>,
    /// How many there are of each severity, those not kept included.
    counts: BTreeMap<Severity, usize>,
}

impl Findings {
    /// How many problems of one rule are worth listing for one file.
    pub const MOST_SHOWN: usize = 100;

    pub fn shown(&self) -> impl Iterator<Item = &Problem> {
        self.problems
            .chunk_by(|a, b| a.file == b.file)
            .flat_map(|problems| {
                let mut counts = HashMap::new();
                problems.iter().filter(move |problem| {
                    *counts
                        .entry(problem.code)
                        .and_modify(|count| *count += 1)
                        .or_insert(1)
                        <= Self::MOST_SHOWN
                })
            })
    }

    /// How many problems have a fix that may be applied unasked.
    pub fn fixable(&self) -> usize {
        self.problems
            .iter()
            .filter(|problem| problem.certain_fix().is_some())
            .count()
    }

    pub fn total(&self) -> usize {
        self.counts.values().sum()
    }

    pub fn count(&self, severity: Severity) -> usize {
        self.counts.get(&severity).copied().unwrap_or_default()
    }

    /// Such as "1 error, 0 warnings, 2 hints".
    pub fn summary(&self) -> String {
        let counted = [Severity::Error, Severity::Warning, Severity::Hint]
            .map(|severity| crate::words::counted(self.count(severity), &severity.to_string()));
        counted.join(", ")
    }

    pub fn in_file(&self, file: usize) -> &[Problem] {
        let before = |file| self.problems.partition_point(|problem| problem.file < file);
        &self.problems[before(file)..before(file + 1)]
    }

    /// The problems that start within `span`.
    pub fn within(&self, file: usize, span: Span) -> &[Problem] {
        let before = |offset| {
            self.problems
                .partition_point(|problem| (problem.file, problem.span.start()) < (file, offset))
        };
        &self.problems[before(span.start())..before(span.end())]
    }
}

pub fn check(context: &Context<'_>) -> Findings {
    let (mut findings, shared) = (Findings::default(), Shared::default());
    let mut counts_by_rule = vec![0; RULES.len()];
    for file in context.subjects.clone() {
        let fragment = &*context.files[file].fragment;
        for (&rule, earlier) in RULES.iter().zip(&mut counts_by_rule) {
            let json = &fragment.json;
            let mut check = Check {
                context,
                shared: &shared,
                file,
                fragment,
                json,
                rule,
                problems: Vec::new(),
                count: 0,
                earlier_count: *earlier,
            };
            // Once the tree is a guess, only the rules about bytes and syntax can be trusted.
            if !json.is_derailed() || super::rules::reads_only_text(rule) {
                (rule.check)(&mut check);
            }
            check.problems.truncate(MOST_KEPT);
            let severity = check
                .problems
                .first()
                .map_or(rule.severity, |problem| problem.severity);
            *findings.counts.entry(severity).or_default() += check.count;
            *earlier += check.count;
            findings.problems.append(&mut check.problems);
        }
    }
    findings
        .problems
        .sort_by_key(|problem| (problem.file, problem.span.start()));
    findings
}

/// What several files' checks need, worked out once and only if asked for.
#[derive(Default)]
struct Shared<'a> {
    scheme_names: OnceCell<HashSet<&'a str>>,
    defined_profiles: OnceCell<HashMap<Guid, ItemRef>>,
    orphans: OnceCell<HashMap<&'a str, Vec<&'a Profile>>>,
    breaks: OnceCell<Vec<Break>>,
}

/// One rule at work on one file.
pub struct Check<'a> {
    pub context: &'a Context<'a>,
    pub file: usize,
    pub fragment: &'a Fragment,
    pub json: &'a Json,
    shared: &'a Shared<'a>,
    rule: &'static Rule,
    problems: Vec<Problem>,
    count: usize,
    /// How many problems the rule found in earlier files.
    earlier_count: usize,
}

impl<'a> Check<'a> {
    pub fn report(&mut self, span: Span, message: impl Into<String>) -> &mut Problem {
        let Rule { code, severity, .. } = *self.rule;
        self.count += 1;
        self.problems.truncate(MOST_KEPT);
        self.problems.push_mut(Problem {
            file: self.file,
            span,
            code,
            severity,
            message: message.into(),
            fixes: Vec::new(),
        })
    }

    /// Whether so many problems were found that costly suggestions are no longer worth it.
    pub fn is_crowded(&self) -> bool {
        self.earlier_count + self.count >= Findings::MOST_SHOWN
    }

    pub fn node(&self, id: NodeId) -> Node<'a> {
        self.json.node(id)
    }

    pub fn root(&self) -> Option<Node<'a>> {
        self.json.root()
    }

    /// The place to point at for the file as a whole.
    pub fn file_head(&self) -> Span {
        self.root().map_or_else(Span::default, Node::head)
    }

    /// The loader's losses, less those that a syntax fault already explains.
    pub fn losses(&self) -> impl Iterator<Item = (&'a Loss, Node<'a>)> + use<'a> {
        let json = self.json;
        let losses = self
            .fragment
            .losses
            .iter()
            .map(move |loss| (loss, json.node(loss.node)));
        losses.filter(|(_, node)| !node.is(Kind::Unreadable))
    }

    pub fn stubs(&self) -> impl Iterator<Item = (ItemRef, &'a Stub)> + use<'a> {
        let file = self.file;
        self.fragment
            .stubs
            .iter()
            .enumerate()
            .map(move |(index, stub)| (ItemRef { file, index }, stub))
    }

    /// The stubs that are part of the merge, as Terminal reads them.
    pub fn merged_stubs(&self) -> impl Iterator<Item = (ItemRef, &'a Stub)> + use<'a> {
        let loaded = self.context.files[self.file]
            .as_loaded()
            .filter(|_| !self.is_disabled());
        let file = self.file;
        let fragment = self.fragment;
        let stubs = loaded.into_iter().flat_map(|loaded| &loaded.stubs);
        stubs
            .enumerate()
            .filter(move |(index, stub)| {
                !stub.is_dropped && fragment.written_stub(*index).is_some()
            })
            .map(move |(index, stub)| (ItemRef { file, index }, stub))
    }

    /// One of [`Self::merged_stubs`] as it is written.
    pub fn written(&self, item: ItemRef) -> &'a Stub {
        self.fragment
            .written_stub(item.index)
            .expect("merged stubs have a written one")
    }

    pub fn is_disabled(&self) -> bool {
        self.context
            .user
            .is_some_and(|user| user.has_disabled(&self.fragment.source))
    }

    /// Whether any file sets out to define this scheme, even if Terminal drops it.
    pub fn defines_scheme(&self, name: &str) -> bool {
        let all = || {
            self.context
                .files
                .iter()
                .flat_map(|file| &file.fragment.schemes)
        };
        self.shared
            .scheme_names
            .get_or_init(|| all().map(|entry| entry.scheme.name.as_str()).collect())
            .contains(name)
    }

    /// The first full stub in any file that sets out to define this profile.
    pub fn definition_of(&self, guid: Guid) -> Option<ItemRef> {
        let collect = || {
            let files = self.context.files.iter().enumerate().rev();
            let stubs = files.flat_map(|(file, it)| {
                it.fragment
                    .stubs
                    .iter()
                    .enumerate()
                    .rev()
                    .map(move |(index, stub)| (ItemRef { file, index }, stub))
            });
            stubs
                .filter(|(_, stub)| !stub.is_update())
                .filter_map(|(item, stub)| Some((stub.guid?, item)))
                .collect()
        };
        self.shared
            .defined_profiles
            .get_or_init(collect)
            .get(&guid)
            .copied()
    }

    /// The user's entries that name this file's app and get no layer from it.
    pub fn orphans(&self) -> &'a [&'a Profile] {
        let collect = || {
            let mut by_source = HashMap::<_, Vec<_>>::new();
            for profile in self
                .context
                .merged
                .profiles
                .iter()
                .filter(|profile| profile.status == Status::Orphaned)
            {
                by_source
                    .entry(profile.source.as_deref().unwrap_or_default())
                    .or_default()
                    .push(profile);
            }
            by_source
        };
        self.shared
            .orphans
            .get_or_init(collect)
            .get(&*self.fragment.source)
            .map_or(&[], Vec::as_slice)
    }

    /// What an upgrade breaks in this file.
    pub fn breaks(&self) -> impl Iterator<Item = &'a Break> + use<'a> {
        let (context, file) = (self.context, self.file);
        let find = || {
            let breaks = context
                .previous
                .map(|old| upgrade::breaks(old, context.files, context.subjects.clone()));
            let mut breaks = breaks.unwrap_or_default();
            breaks.sort_by_key(|broken| broken.file);
            breaks
        };
        let breaks = self.shared.breaks.get_or_init(find);
        breaks[breaks.partition_point(|broken| broken.file < file)..]
            .iter()
            .take_while(move |it| it.file == file)
    }

    /// Another file by its app folder and name.
    pub fn file_name(&self, file: usize) -> String {
        let FragmentFile { path, fragment, .. } = &self.context.files[file];
        format!(
            "{}\\{}",
            fragment.source,
            path.file_name().unwrap_or_default().display()
        )
    }

    /// What Terminal does about a loss at `node`: `Terminal drops the profile "Acme"`.
    pub fn consequence(&self, loss: &Loss) -> String {
        let Dropped::Item(list) = loss.dropped else {
            return "Terminal drops the whole file, profiles and schemes too".into();
        };
        let index = self.fragment.index_around(list, self.node(loss.node));
        let name = index.and_then(|index| self.fragment.item_name(list, index));
        match name.filter(|name| !name.is_empty()) {
            Some(name) => format!("Terminal drops the {} {}", list.noun(), quoted(name)),
            None => format!("Terminal drops this {}", list.noun()),
        }
    }
}
