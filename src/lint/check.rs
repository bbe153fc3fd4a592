//! Runs the rules over fragments, and gives them their view of a file.

use std::cell::OnceCell;
use std::ops::Range;
use std::path::Path;
use std::rc::Rc;

use super::findings::{Collector, Findings};
use super::lookups::Lookups;
use super::losses;
use super::problem::Problem;
use super::quote::quoted;
use super::rule::{Needs, Rule};
use super::rules::{RULES, pasted};
use super::unread::{UnreadKey, unread_keys};
use crate::json::{Json, Kind, Node, NodeId, Span};
use crate::picture::Content;
use crate::terminal::load::{Action, Dropped, LoadedScheme, Loss, Stub};
use crate::terminal::{Fragment, FragmentFile, ItemRef, LocalPath, MediaKey, Merged, User};

/// The files to check, and the situation to check them in.
pub struct Context<'a> {
    /// Everything that Terminal would load, in its order.
    pub files: &'a [FragmentFile],
    /// Which of them to check.
    pub subjects: Range<usize>,
    /// The merge of all `files`.
    pub merged: &'a Merged,
    /// The settings that `merged` was made with, if they are a real user's.
    pub user: Option<&'a User>,
    /// The release that users would upgrade from.
    pub previous: Option<&'a [FragmentFile]>,
    /// What a file holds that this fragment file names, if it is there.
    pub content_of: &'a dyn Fn(&Path, &MediaKey) -> Option<Content>,
    /// Only the [listed](Findings::shown) problems and the counts are wanted. None gets marked in
    /// the text, or fixed.
    pub is_for_list: bool,
}

/// Finds the problems of the context's subjects, in time that grows linearly with their size.
pub fn check(context: &Context<'_>) -> Findings {
    check_files(context, |check| check.run())
}

/// Finds only what an upgrade from the context's previous release breaks.
pub fn check_upgrade(context: &Context<'_>) -> Findings {
    check_files(context, |mut check| {
        check.search(|rule| rule.needs == Needs::PreviousRelease);
        check.collector
    })
}

fn check_files(context: &Context<'_>, run: fn(Check<'_>) -> Collector) -> Findings {
    let lookups = Lookups::new(context);
    let mut collector = Collector::default();
    for file in context.subjects.clone() {
        let fragment = &*context.files[file].fragment;
        let check = Check {
            context,
            lookups: &lookups,
            file,
            fragment,
            json: &fragment.json,
            unread_keys: OnceCell::new(),
            collector,
        };
        collector = run(check);
    }
    collector.finish()
}

/// The check of one file: what a rule may look at, and where it reports.
///
/// `fragment`, `json` and every node that a method here returns are the file as it is written.
/// The merge is made of the file as Terminal loads it, which for a file in a code page is another
/// tree. [`MergedStub`] is where the two meet.
pub struct Check<'a> {
    pub context: &'a Context<'a>,
    pub lookups: &'a Lookups<'a>,
    /// The file's index in `context.files`.
    pub file: usize,
    pub fragment: &'a Fragment,
    pub json: &'a Json,
    unread_keys: OnceCell<Rc<[UnreadKey<'a>]>>,
    collector: Collector,
}

/// A stub of the checked file that takes part in the merge.
#[derive(Clone, Copy)]
pub struct MergedStub<'a> {
    /// What the merge calls it. This is no index into [`Check::fragment`].
    pub item: ItemRef,
    /// The stub as Terminal loads it. Use its values, and never its nodes.
    pub loaded: &'a Stub,
    /// The stub as it is written, with the nodes to point at.
    pub written: &'a Stub,
}

impl<'a> Check<'a> {
    fn run(mut self) -> Collector {
        if self.has(Needs::Tree) {
            losses::report_all(&mut self);
        }
        self.search(|_| true);
        if self.has(Needs::Tree) {
            pasted::flattened_values(&mut self);
        }
        self.collector
    }

    fn search(&mut self, is_wanted: fn(&Rule) -> bool) {
        for rule in RULES {
            if let Some(search) = rule.search
                && self.has(rule.needs)
                && is_wanted(rule)
            {
                search(self);
            }
        }
    }

    /// What has been reported about this file.
    pub fn problems_so_far(&mut self) -> &mut [Problem] {
        self.collector.in_file(self.file)
    }

    fn has(&self, needs: Needs) -> bool {
        match needs {
            Needs::Text => true,
            Needs::Tree => !self.json.is_derailed(),
            Needs::PreviousRelease => self.has(Needs::Tree) && self.context.previous.is_some(),
        }
    }

    /// Adds a problem, and returns it so that fixes can be offered.
    pub fn report(
        &mut self,
        rule: &'static Rule,
        span: Span,
        message: impl Into<String>,
    ) -> &mut Problem {
        let problem = Problem::new(rule, self.file, span, message.into());
        self.collector.add(problem)
    }

    /// Counts a problem that nobody would read, and returns whether it did. If not, report it.
    ///
    /// A rule that finds something in most items of a large file saves their messages this way.
    /// It must have no certain fix, since those are counted too.
    pub fn count_if_unlisted(&mut self, rule: &'static Rule) -> bool {
        let is_unlisted =
            self.context.is_for_list && self.collector.is_list_full(self.file, rule.code);
        if is_unlisted {
            self.collector.add_unlisted(self.file, rule);
        }
        is_unlisted
    }

    /// Whether the rule may still search through the files to make a suggestion.
    ///
    /// One search for each problem would take quadratic time. So in one check, a rule gets as many
    /// searches as it gets lines in a file's list.
    pub fn may_suggest(&self, rule: &Rule) -> bool {
        self.collector.total(rule.code) < Findings::MOST_SHOWN
    }

    pub fn node(&self, id: NodeId) -> Node<'a> {
        self.json.node(id)
    }

    /// The line on which a node's value starts, from 1.
    pub fn line_of(&self, id: NodeId) -> usize {
        self.json.line(self.node(id).span().start())
    }

    /// The place to point at for the file as a whole.
    pub fn file_head(&self) -> Span {
        self.json.root().map_or_else(Span::default, Node::head)
    }

    /// The loader's losses, less those that a syntax fault already explains.
    pub fn losses(&self) -> impl Iterator<Item = &'a Loss> + use<'a> {
        let json = self.json;
        let losses = self.fragment.losses.iter();
        losses.filter(move |loss| !json.node(loss.node).is(Kind::Unreadable))
    }

    /// The keys that Terminal passes over and that no error accounts for.
    pub fn unread_keys(&self) -> Rc<[UnreadKey<'a>]> {
        Rc::clone(self.unread_keys.get_or_init(|| unread_keys(self).into()))
    }

    /// The schemes that Terminal does not drop.
    pub fn sound_schemes(&self) -> impl Iterator<Item = &'a LoadedScheme> + use<'a> {
        let schemes = self.fragment.schemes.iter();
        schemes.filter(|entry| !entry.is_dropped)
    }

    /// The actions and groups that lie in no group, and that Terminal does not drop.
    pub fn sound_top_level_actions(&self) -> impl Iterator<Item = &'a Action> + use<'a> {
        let actions = self.fragment.actions.iter();
        actions.filter(|action| action.depth == 0 && !action.is_dropped)
    }

    /// The file as it takes part in the merge, if it does.
    fn as_merged(&self) -> Option<&'a Fragment> {
        if self.is_disabled() {
            return None;
        }
        self.context.files[self.file].as_loaded()
    }

    pub fn is_merged(&self) -> bool {
        self.as_merged().is_some()
    }

    /// The stubs that take part in the merge.
    ///
    /// A stub that only Terminal's reading of a code page has is left out, for there is nothing to
    /// point at. Such a file has a problem about its encoding.
    pub fn merged_stubs(&self) -> impl Iterator<Item = MergedStub<'a>> + use<'a> {
        let file = self.file;
        let fragment = self.fragment;
        let stubs = self.as_merged().map_or(&[][..], |loaded| &loaded.stubs);
        stubs
            .iter()
            .enumerate()
            .filter(|(_, loaded)| !loaded.is_dropped)
            .filter_map(move |(index, loaded)| {
                Some(MergedStub {
                    item: ItemRef { file, index },
                    loaded,
                    written: fragment.written_stub(index)?,
                })
            })
    }

    /// Whether the user has turned this file's app off.
    pub fn is_disabled(&self) -> bool {
        let user = self.context.user;
        user.is_some_and(|user| user.has_disabled(&self.fragment.source))
    }

    /// Whether this file's folder holds `path`.
    pub fn has_media(&self, path: &LocalPath) -> bool {
        self.content_of(&MediaKey::Local(path.clone())).is_some()
    }

    /// What a file holds, if it is there to read.
    pub fn content_of(&self, file: &MediaKey) -> Option<Content> {
        (self.context.content_of)(&self.context.files[self.file].path, file)
    }

    /// Any file by its app folder and name, such as `Acme\acme.json`.
    pub fn file_name(&self, file: usize) -> String {
        let file = &self.context.files[file];
        let name = file.path.file_name().unwrap_or_default();
        format!("{}\\{}", file.fragment.source, name.display())
    }

    /// What Terminal does about a loss, such as `Terminal drops the profile "Acme"`.
    pub fn consequence(&self, loss: &Loss) -> String {
        let Dropped::Item(list) = loss.dropped else {
            return "Terminal drops the whole file, profiles and schemes too".into();
        };
        let index = self.fragment.index_around(list, self.node(loss.node));
        let name = index.and_then(|index| self.fragment.item_name(list, index));
        match name {
            None | Some("") => format!("Terminal drops this {}", list.noun()),
            Some(name) => format!("Terminal drops the {} {}", list.noun(), quoted(name)),
        }
    }

    /// The place to point at for a scheme's name.
    pub fn name_span(&self, entry: &LoadedScheme) -> Span {
        let scheme = self.node(entry.node);
        scheme.get("name").unwrap_or(scheme).span()
    }
}
