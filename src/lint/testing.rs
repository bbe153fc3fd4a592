//! Situations for the rules' tests.
//!
//! A test marks the exact span that it expects with `«` and `»`:
//!
//! ```text
//! Case::profile(r#""hidden": «"true"»"#)
//!     .fires(&INVALID_VALUE, "true or false")
//!     .fixes_to(r#""hidden": true"#);
//! ```

use std::collections::HashMap;

use super::check::{Context, check};
use super::problem::{Certainty, Problem, Severity};
use super::repair::fix_all;
use super::rule::Rule;
use crate::color::{Scheme, built_in};
use crate::json::{Decoded, Encoding, Json, Span, decode};
use crate::picture::Content;
use crate::terminal::load::{FragmentKind, Site};
use crate::terminal::{Fragment, FragmentFile, Guid, MediaKey, User, Version, merge};

/// The GUID of the profile "A" in the app "Acme".
pub fn guid_of_a() -> Guid {
    Guid::for_fragment("Acme", "A")
}

/// A sound scheme's JSON, without spaces. Marks in `name` are put around its quotes.
pub fn scheme(name: &str) -> String {
    let scheme = Scheme {
        name: name.into(),
        colors: built_in::colors("One Half Dark").unwrap(),
    };
    let text = scheme.to_json().to_string();
    text.replace("\"«", "«\"").replace("»\"", "\"»")
}

/// `text` with its first character marked: the head of an object or a list.
pub fn head_marked(text: &str) -> String {
    format!("«{}»{}", &text[..1], &text[1..])
}

fn unmarked(text: &str) -> String {
    text.replace(['«', '»'], "")
}

fn marked(text: &str, span: Span) -> String {
    let before = &text[..span.start()];
    let after = &text[span.end()..];
    format!("{before}«{}»{after}", &text[span.range()])
}

/// A file to check, called the subject, and all that is around it.
#[derive(Clone, Default)]
pub struct Case {
    /// The subject's text with its marks.
    marked: String,
    decoded: Decoded,
    path: String,
    /// The subject's text before and after the part that the test is about.
    prefix: String,
    suffix: String,
    earlier_file: Option<String>,
    later_file: Option<String>,
    previous_release: Option<PreviousRelease>,
    user: Option<UserFiles>,
    media: HashMap<&'static str, Content>,
    version: Version,
    kind: FragmentKind,
    site: Site,
    allows_other_problems: bool,
}

#[derive(Clone)]
struct PreviousRelease {
    app: String,
    text: String,
}

#[derive(Clone)]
struct UserFiles {
    settings: String,
    state: String,
}

impl Case {
    pub fn file(text: &str) -> Self {
        Self {
            marked: text.into(),
            decoded: decode(unmarked(text).as_bytes()),
            path: "Acme/acme.json".into(),
            ..Self::default()
        }
    }

    /// The profile "A" with these members as well.
    pub fn profile(members: &str) -> Self {
        Self::framed(r#"{"profiles": [{"name": "A", "#, members, "}]}")
    }

    /// These items in the list `key`.
    pub fn list(key: &str, items: &str) -> Self {
        Self::framed(&format!(r#"{{"{key}": ["#), items, "]}")
    }

    /// One action, with an id and this `command`.
    pub fn command(command: &str) -> Self {
        Self::framed(r#"{"actions": [{"id": "x", "command": "#, command, "}]}")
    }

    fn framed(prefix: &str, part: &str, suffix: &str) -> Self {
        Self {
            prefix: prefix.into(),
            suffix: suffix.into(),
            ..Self::file(&format!("{prefix}{part}{suffix}"))
        }
    }

    /// The subject is saved as these bytes, and its encoding has to be found out.
    pub fn saved_as(mut self, encode: impl Fn(&str) -> Vec<u8>) -> Self {
        self.decoded = decode(&encode(&self.decoded.text));
        self
    }

    /// The subject is in this code page, however few characters tell so.
    pub fn in_code_page(mut self, page: &'static encoding_rs::Encoding) -> Self {
        self.decoded.encoding = Encoding::CodePage(page);
        self
    }

    pub fn at(mut self, path: &str) -> Self {
        self.path = path.into();
        self
    }

    pub fn kind(mut self, kind: FragmentKind) -> Self {
        self.kind = kind;
        self
    }

    pub fn site(mut self, site: Site) -> Self {
        self.site = site;
        self
    }

    pub fn version(mut self, version: &str) -> Self {
        self.version = version.parse().unwrap();
        self
    }

    /// The subject loads after this file of the app "Aardvark".
    pub fn after(mut self, other: &str) -> Self {
        self.earlier_file = Some(unmarked(other));
        self
    }

    /// The subject loads before this file of the app "Zebra".
    pub fn before(mut self, other: &str) -> Self {
        self.later_file = Some(unmarked(other));
        self
    }

    pub fn against(mut self, app: &str, old: &str) -> Self {
        self.previous_release = Some(PreviousRelease {
            app: app.into(),
            text: unmarked(old),
        });
        self
    }

    pub fn settings(self, settings: &str) -> Self {
        self.user(settings, "{}")
    }

    pub fn user(mut self, settings: &str, state: &str) -> Self {
        self.user = Some(UserFiles {
            settings: settings.into(),
            state: state.into(),
        });
        self
    }

    /// A file of this name, in lower case, lies beside the subject.
    pub fn media(self, name: &'static str) -> Self {
        self.holding(name, Content::Other)
    }

    pub fn holding(mut self, name: &'static str, content: Content) -> Self {
        self.media.insert(name, content);
        self
    }

    /// [`Self::fires`] lets other rules find errors and warnings too.
    pub fn among_others(mut self) -> Self {
        self.allows_other_problems = true;
        self
    }

    pub fn subject(&self) -> FragmentFile {
        let mut file = self.load(&self.path, self.decoded.clone());
        file.set_kind(self.kind);
        file.site = self.site;
        file
    }

    fn load(&self, path: &str, decoded: Decoded) -> FragmentFile {
        let (app, _) = path.split_once('/').unwrap();
        FragmentFile::new(path.into(), Fragment::load(decoded, app, self.version))
    }

    fn read_user(&self, files: &UserFiles) -> User {
        let settings = Json::read(files.settings.as_str());
        let state = Json::read(files.state.as_str());
        assert_parses(&settings);
        assert_parses(&state);
        User::read(&settings, self.version).with_state(&state)
    }

    /// All the subject's problems.
    pub fn problems(&self) -> Vec<Problem> {
        let mut files = Vec::new();
        if let Some(text) = &self.earlier_file {
            files.push(self.load("Aardvark/a.json", text.as_str().into()));
        }
        let subject = files.len();
        files.push(self.subject());
        if let Some(text) = &self.later_file {
            files.push(self.load("Zebra/z.json", text.as_str().into()));
        }
        let user = self.user.as_ref().map(|files| self.read_user(files));
        let previous = self.previous_release.as_ref().map(|release| {
            let path = format!("{}/old.json", release.app);
            self.load(&path, release.text.as_str().into())
        });
        let merged = merge(&files, &user.clone().unwrap_or_default(), self.version);
        let context = Context {
            files: &files,
            subjects: subject..subject + 1,
            merged: &merged,
            user: user.as_ref(),
            previous: previous.as_ref().map(std::slice::from_ref),
            content_of: &|_, file| match file {
                MediaKey::Local(path) => self.media.get(path.folded().as_str()).copied(),
                MediaKey::OnThisPc(_) => None,
            },
            is_for_list: false,
        };
        check(&context).into_problems()
    }

    /// Asserts that the rule finds one problem, at the marks and with `mention` in its message.
    ///
    /// One fault must give one problem, so other rules may find nothing but hints.
    #[track_caller]
    pub fn fires(self, rule: &Rule, mention: &str) -> Fired {
        assert!(!mention.is_empty(), "every message holds the empty string");
        let (own, others): (Vec<_>, Vec<_>) = self
            .problems()
            .into_iter()
            .partition(|problem| problem.code == rule.code);
        let [problem] = &own[..] else {
            panic!("{:#?} besides {:#?}", messages(&own), messages(&others));
        };
        assert_eq!(marked(&self.decoded.text, problem.span), self.marked);
        assert!(problem.message.contains(mention), "{}", problem.message);
        if !self.allows_other_problems {
            let are_hints = others.iter().all(|other| other.severity == Severity::Hint);
            assert!(are_hints, "a cascade: {:#?}", messages(&others));
        }
        Fired {
            problem: problem.clone(),
            case: self,
        }
    }

    /// Asserts that the rule finds nothing. Marks are ignored.
    ///
    /// The subject must parse, since most rules are silent on a text that does not.
    #[track_caller]
    pub fn is_fine_by(&self, rule: &Rule) {
        assert_parses(&self.subject().fragment.json);
        let mut problems = self.problems();
        problems.retain(|problem| problem.code == rule.code);
        assert!(problems.is_empty(), "{:#?}", messages(&problems));
    }

    /// The same situation, with the subject as all certain fixes leave it.
    pub fn after_fixes(&self) -> Self {
        let repaired = fix_all(&[self.subject()], self.version, &[].into());
        let fragment = &repaired[0].file.fragment;
        let decoded = Decoded {
            text: fragment.json.text().into(),
            encoding: fragment.encoding,
            damaged: fragment.damaged,
        };
        Self {
            decoded,
            ..self.clone()
        }
    }

    /// The subject's text after all certain fixes.
    pub fn all_fixed(&self) -> String {
        self.after_fixes().decoded.text
    }
}

#[track_caller]
fn assert_parses(json: &Json) {
    assert_eq!(json.faults(), [], "this does not parse: {}", json.text());
}

fn messages(problems: &[Problem]) -> Vec<String> {
    let describe = |problem: &Problem| format!("{}: {}", problem.code, problem.message);
    problems.iter().map(describe).collect()
}

/// The problem that [`Case::fires`] found.
pub struct Fired {
    problem: Problem,
    case: Case,
}

impl Fired {
    /// The subject after the problem's first fix.
    pub fn fixed(&self) -> Fragment {
        self.problem.fixes[0].applied_to(&self.case.subject().fragment)
    }

    /// Asserts that the first fix is certain, and turns the tested part into `after`.
    #[track_caller]
    pub fn fixes_to(self, after: &str) -> Fragment {
        self.assert_fix(Certainty::Certain, after)
    }

    /// Asserts that the first fix is a guess, and turns the tested part into `after`.
    #[track_caller]
    pub fn guesses(self, after: &str) -> Fragment {
        self.assert_fix(Certainty::Guess, after)
    }

    #[track_caller]
    fn assert_fix(self, certainty: Certainty, after: &str) -> Fragment {
        let fixed = self.gives(after);
        assert_eq!(self.problem.fixes[0].certainty, certainty);
        fixed
    }

    /// Asserts that the first fix, certain or not, turns the tested part into `after`.
    #[track_caller]
    pub fn gives(&self, after: &str) -> Fragment {
        let Case { prefix, suffix, .. } = &self.case;
        let expected = unmarked(&format!("{prefix}{after}{suffix}"));
        let fixed = self.fixed();
        assert_eq!(fixed.json.text(), expected);
        fixed
    }
}

#[test]
#[should_panic(expected = "does not parse")]
fn a_fixture_that_does_not_parse_is_fine_by_no_rule() {
    Case::profile(r#""hidden": ["#).is_fine_by(&super::rules::value::INVALID_VALUE);
}
