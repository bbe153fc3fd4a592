use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use super::check::Check;
use crate::json::{self, Decoded, Edit, Json, Node, Span};
use crate::terminal::Fragment;

/// How much a problem costs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// Terminal rejects a file, profile, scheme or action, or finds nothing in a file.
    Error,
    /// Nothing is rejected, but a part is ignored, garbled or has no effect.
    Warning,
    /// Advice, and what only the user's PC can decide.
    Hint,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Hint => "hint",
        })
    }
}

pub struct Rule {
    /// Promised for good: scripts match on it.
    pub code: &'static str,
    pub severity: Severity,
    /// One sentence for the list of rules.
    #[cfg_attr(
        not(test),
        expect(dead_code, reason = "only the test that writes docs/rules.md reads it")
    )]
    pub summary: &'static str,
    pub(super) check: fn(&mut Check<'_>),
}

#[derive(Clone)]
pub struct Problem {
    /// The file's place among those checked.
    pub file: usize,
    pub span: Span,
    pub code: &'static str,
    pub severity: Severity,
    /// What Terminal will do, and what to change.
    pub message: String,
    pub fixes: Vec<Fix>,
}

/// Whether a fix is the one right answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    Guess,
    Certain,
}

impl Certainty {
    pub fn when(is_certain: bool) -> Self {
        if is_certain {
            Self::Certain
        } else {
            Self::Guess
        }
    }
}

type MakeEdits = dyn Fn(&Json) -> Vec<Edit> + Send + Sync;

/// Its edits are worked out only when asked for, so that a keystroke does not pay for them.
#[derive(Clone)]
pub struct Fix {
    pub title: Cow<'static, str>,
    pub certainty: Certainty,
    /// It also turns the file into UTF-8.
    pub converts: bool,
    make_edits: Arc<MakeEdits>,
}

impl Fix {
    pub(super) fn conversion(certainty: Certainty, title: &'static str, edits: Vec<Edit>) -> Self {
        Self {
            title: title.into(),
            certainty,
            converts: true,
            make_edits: Arc::new(move |_| edits.clone()),
        }
    }

    /// `fragment` is the one that the problem was found in.
    pub fn edits(&self, fragment: &Fragment) -> Vec<Edit> {
        (self.make_edits)(&fragment.json)
    }

    pub fn applied_to(&self, fragment: &Fragment) -> Fragment {
        let text = json::apply(fragment.json.text(), &self.edits(fragment));
        if self.converts {
            Fragment::load(
                Decoded {
                    text,
                    ..Decoded::default()
                },
                &fragment.source,
                fragment.version,
            )
        } else {
            fragment.with_text(text)
        }
    }
}

impl Problem {
    pub(super) fn offer(
        &mut self,
        certainty: Certainty,
        title: impl Into<Cow<'static, str>>,
        node: Node<'_>,
        make_edits: impl Fn(Node<'_>) -> Vec<Edit> + Send + Sync + 'static,
    ) {
        let node = node.id();
        let make_edits = Arc::new(move |json: &Json| make_edits(json.node(node)));
        self.fixes.push(Fix {
            title: title.into(),
            certainty,
            converts: false,
            make_edits,
        });
    }

    pub(super) fn offer_edit(
        &mut self,
        certainty: Certainty,
        title: impl Into<Cow<'static, str>>,
        near: Node<'_>,
        edit: Edit,
    ) {
        self.offer(certainty, title, near, move |_| vec![edit.clone()]);
    }

    pub(super) fn offer_value(
        &mut self,
        certainty: Certainty,
        title: impl Into<Cow<'static, str>>,
        node: Node<'_>,
        value: serde_json::Value,
    ) {
        self.offer(certainty, title, node, move |node| {
            vec![node.replace(&value)]
        });
    }

    pub(super) fn offer_rename(
        &mut self,
        certainty: Certainty,
        member: Node<'_>,
        key: &'static str,
    ) {
        self.offer(
            certainty,
            format!("Rename to \"{key}\""),
            member,
            move |member| vec![member.rename(key)],
        );
    }

    pub(super) fn offer_removal(&mut self, node: Node<'_>) {
        self.offer(Certainty::Guess, "Remove it", node, |node| node.remove());
    }

    /// The fix that may be applied unasked.
    pub fn certain_fix(&self) -> Option<&Fix> {
        self.fixes
            .iter()
            .find(|fix| fix.certainty == Certainty::Certain)
    }
}

/// A user's text for a message: in quotes, short, and with nothing that a terminal would obey.
pub fn quoted(text: &str) -> String {
    ["\"", &printable(text), "\""].concat()
}

pub fn printable(text: &str) -> String {
    const LONGEST: usize = 80;
    if text.len() <= LONGEST && !text.contains(char::is_control) {
        return text.into();
    }
    let shown = text.chars().take(LONGEST).flat_map(|c| {
        let escaped = c
            .is_control()
            .then(|| c.escape_debug())
            .into_iter()
            .flatten();
        escaped.chain((!c.is_control()).then_some(c))
    });
    shown
        .chain(text.chars().nth(LONGEST).map(|_| '…'))
        .collect()
}
