//! Situations for the rules' tests.

use super::check::{Context, check};
use super::problem::{Certainty, Problem, Rule, Severity};
use super::repair::fix_all;
use crate::color::{Scheme, built_in};
use crate::json::{Json, decode};
use crate::terminal::{Fragment, FragmentFile, User, Version, merge};

/// The GUID of the profile "A" in the app "Acme".
pub fn guid_of_a() -> crate::Guid {
    crate::Guid::for_fragment("Acme", "A")
}

/// A sound scheme's JSON.
pub fn scheme(name: &str) -> String {
    Scheme {
        name: name.into(),
        colors: built_in::colors("One Half Dark").unwrap(),
    }
    .to_json()
    .to_string()
}

#[derive(Clone, Default)]
pub struct Case {
    /// The text before and after the part that a test is about.
    frame: (String, String),
    /// The subject first; each with its path from the root.
    files: Vec<(String, Vec<u8>)>,
    /// How many of the other files load before the subject.
    earlier: usize,
    previous: Option<(String, String)>,
    settings: Option<(String, String)>,
    media: Vec<&'static str>,
    version: Version,
}

impl Case {
    pub fn bytes(bytes: &[u8]) -> Self {
        Self {
            files: vec![("Acme/acme.json".into(), bytes.into())],
            ..Self::default()
        }
    }

    pub fn file(text: &str) -> Self {
        Self::bytes(text.as_bytes())
    }

    fn framed(before: &str, part: &str, after: &str) -> Self {
        Self {
            frame: (before.into(), after.into()),
            ..Self::file(&format!("{before}{part}{after}"))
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

    pub fn at(mut self, path: &str) -> Self {
        self.files[0].0 = path.into();
        self
    }

    pub fn version(self, version: &str) -> Self {
        Self {
            version: version.parse().unwrap(),
            ..self
        }
    }

    pub fn after(mut self, other: &str) -> Self {
        self.files
            .insert(1, ("Aardvark/a.json".into(), other.into()));
        Self { earlier: 1, ..self }
    }

    pub fn before(mut self, other: &str) -> Self {
        self.files.push(("Zebra/z.json".into(), other.into()));
        self
    }

    pub fn against(self, app: &str, old: &str) -> Self {
        Self {
            previous: Some((format!("{app}/old.json"), old.into())),
            ..self
        }
    }

    pub fn settings(self, settings: &str) -> Self {
        self.user(settings, "{}")
    }

    pub fn user(self, settings: &str, state: &str) -> Self {
        Self {
            settings: Some((settings.into(), state.into())),
            ..self
        }
    }

    pub fn media(self, name: &'static str) -> Self {
        Self {
            media: vec![name],
            ..self
        }
    }

    fn load(&self, path: &str, bytes: &[u8]) -> FragmentFile {
        let source = path.split('/').next().unwrap();
        FragmentFile::new(
            path.into(),
            Fragment::load(decode(bytes), source, self.version),
        )
    }

    fn subject(&self) -> FragmentFile {
        self.load(&self.files[0].0, &self.files[0].1)
    }

    pub fn problems(&self) -> Vec<Problem> {
        let mut files: Vec<_> = self
            .files
            .iter()
            .map(|(path, bytes)| self.load(path, bytes))
            .collect();
        files.swap(0, self.earlier);
        let user = self.settings.as_ref().map(|(settings, state)| {
            User::read(&Json::read(settings.as_str()), self.version)
                .with_state(&Json::read(state.as_str()))
        });
        let previous = self
            .previous
            .as_ref()
            .map(|(path, text)| [self.load(path, text.as_bytes())]);
        let context = Context {
            files: &files,
            subjects: self.earlier..self.earlier + 1,
            merged: &merge(
                &files,
                user.as_ref().unwrap_or(&User::default()),
                self.version,
            ),
            user: user.as_ref(),
            previous: previous.as_ref().map(|old| old.as_slice()),
            has_media: &|_, path| self.media.contains(&path.folded().as_str()),
        };
        check(&context).problems
    }

    /// The rule finds one problem that mentions `text`, and no other rule finds an error or a warning.
    #[track_caller]
    pub fn fires(self, rule: &Rule, text: &str) -> Fired {
        let (own, others): (Vec<_>, Vec<_>) = self
            .problems()
            .into_iter()
            .partition(|problem| problem.code == rule.code);
        let messages = |problems: &[Problem]| {
            problems
                .iter()
                .map(|it| format!("{}: {}", it.code, it.message))
                .collect::<Vec<_>>()
        };
        assert!(
            own.len() == 1 && own[0].message.contains(text),
            "{:#?} besides {:#?}",
            messages(&own),
            messages(&others)
        );
        assert!(
            others.iter().all(|other| other.severity == Severity::Hint),
            "a cascade: {:#?}",
            messages(&others)
        );
        Fired {
            problem: own[0].clone(),
            case: self,
        }
    }

    #[track_caller]
    pub fn is_fine_by(&self, rule: &Rule) {
        assert_eq!(
            self.problems()
                .into_iter()
                .find(|problem| problem.code == rule.code)
                .map(|it| it.message),
            None
        );
    }

    pub fn all_fixed(&self) -> String {
        fix_all(&[self.subject()], self.version)[0]
            .file
            .fragment
            .json
            .text()
            .into()
    }
}

pub struct Fired {
    problem: Problem,
    case: Case,
}

impl Fired {
    /// The file after the first fix.
    pub fn fixed(&self) -> Fragment {
        self.problem.fixes[0].applied_to(&self.case.subject().fragment)
    }

    /// Its first fix is certain, and turns the tested part into `after`.
    #[track_caller]
    pub fn fixes_to(self, after: &str) -> Fragment {
        self.expect(Certainty::Certain, after)
    }

    #[track_caller]
    pub fn guesses(self, after: &str) -> Fragment {
        self.expect(Certainty::Guess, after)
    }

    #[track_caller]
    fn expect(self, certainty: Certainty, after: &str) -> Fragment {
        let (fixed, frame) = (self.fixed(), &self.case.frame);
        assert_eq!(fixed.json.text(), format!("{}{after}{}", frame.0, frame.1));
        assert_eq!(self.problem.fixes[0].certainty, certainty);
        fixed
    }
}
