//! Lays a whole text out anew. Only the blanks between its tokens change.

use super::layout::{INLINE_WIDTH, Layout};
use super::span::Span;
use super::tree::Json;

/// A key, a plain value, a comment or a mark of punctuation.
#[derive(Clone, Copy)]
struct Piece<'a> {
    text: &'a str,
    /// How many line breaks stood before it.
    breaks: usize,
}

impl Piece<'_> {
    fn opens(self) -> bool {
        matches!(self.text, "{" | "[")
    }

    fn closes(self) -> bool {
        matches!(self.text, "}" | "]")
    }

    fn is_separator(self) -> bool {
        matches!(self.text, "," | ":")
    }

    fn is_comment(self) -> bool {
        self.text.starts_with('/')
    }
}

impl Json {
    /// The text with a line for each member and item, in its own indentation and line breaks.
    ///
    /// Comments stay beside or above what they were at, and one blank line stays of several. A
    /// short, flat value that is on one line stays so, as the forms write it.
    ///
    /// A faulty text has no certain shape. The error is where its first fault is.
    pub fn formatted(&self) -> Result<String, Span> {
        if let Some(fault) = self.faults().first() {
            return Err(fault.span);
        }
        let mut commas = self.nodes().filter_map(|node| node.comma());
        if let Some(stand_in) = commas.find(|&comma| self.slice(comma) != ",") {
            return Err(stand_in);
        }

        let text = self.text();
        let start = text.len() - text.strip_prefix('\u{FEFF}').unwrap_or(text).len();
        // What follows the root is no JSON, and stays as it is.
        let end = match (self.root(), self.after_root()) {
            (Some(root), Some(_)) => root.span().end(),
            _ => text.len(),
        };
        let mut layout = self.layout();
        // The first line break may be in a comment, which stays. The last is always written anew.
        if let Some((before_last_break, _)) = text.rsplit_once('\n') {
            let is_crlf = before_last_break.ends_with('\r');
            layout.newline = if is_crlf { "\r\n" } else { "\n" };
        }
        let body = lay_out(&self.pieces(Span::new(start, end)), layout);
        let tail = match &text[end..] {
            "" => layout.newline,
            tail => tail,
        };
        Ok([&text[..start], &body, tail].concat())
    }

    fn pieces(&self, span: Span) -> Vec<Piece<'_>> {
        let text = self.text();
        let mut tokens = self.tokens(span).into_iter().peekable();
        let mut pieces = Vec::new();
        let mut breaks = 0;
        let mut at = span.start();
        while at < span.end() {
            let end = match tokens.next_if(|(token, _)| token.start() == at) {
                Some((token, _)) => token.end(),
                None => text.ceil_char_boundary(at + 1),
            };
            match &text[at..end] {
                "\r" if text[end..].starts_with('\n') => {}
                "\r" | "\n" => breaks += 1,
                " " | "\t" => {}
                text => {
                    pieces.push(Piece { text, breaks });
                    breaks = 0;
                }
            }
            at = end;
        }
        pieces
    }
}

fn lay_out(pieces: &[Piece<'_>], layout: Layout<'_>) -> String {
    let mut text = String::new();
    let mut depth: usize = 0;
    // After an opening bracket or a comma. A comment on the same line may come first.
    let mut owes_break = false;
    let mut index = 0;
    while let Some(&piece) = pieces.get(index) {
        if piece.closes() {
            depth = depth.saturating_sub(1);
        }
        if let Some(&previous) = pieces[..index].last() {
            if starts_line(previous, piece, owes_break) {
                if piece.breaks > 1 && !previous.opens() && !piece.closes() {
                    text += layout.newline;
                }
                text += layout.newline;
                text += &layout.unit.repeat(depth);
                owes_break = false;
            } else if !piece.is_separator() {
                text.push(' ');
            }
        }
        if let Some((line, count)) = on_one_line(&pieces[index..], depth) {
            text += &line;
            index += count;
            continue;
        }
        text += piece.text;
        depth += usize::from(piece.opens());
        owes_break |= piece.opens() || piece.text == ",";
        index += 1;
    }
    text
}

fn starts_line(previous: Piece<'_>, piece: Piece<'_>, owes_break: bool) -> bool {
    if piece.is_comment() {
        return piece.breaks > 0;
    }
    if piece.is_separator() {
        return previous.text.starts_with("//");
    }
    owes_break || piece.closes() || previous.is_comment() && piece.breaks > 0
}

/// The object or list that `pieces` start with, if it is to stay on one line, and how many they
/// are.
fn on_one_line(pieces: &[Piece<'_>], depth: usize) -> Option<(String, usize)> {
    let [first, second, ..] = pieces else {
        return None;
    };
    if !first.opens() {
        return None;
    }
    if second.closes() {
        return Some(([first.text, second.text].concat(), 2));
    }
    let mut line = String::from(first.text);
    for (index, piece) in pieces.iter().enumerate().skip(1) {
        let is_flat = piece.breaks == 0 && !piece.opens() && !piece.is_comment();
        if depth == 0 || !is_flat || line.len() + piece.text.len() > INLINE_WIDTH {
            return None;
        }
        if !piece.is_separator() && piece.text != "]" && line != "[" {
            line.push(' ');
        }
        line += piece.text;
        if piece.closes() {
            return Some((line, index + 1));
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    #[test]
    fn comments_stay_where_they_were_and_short_values_on_their_line() {
        let text = "// top\n{\"a\":{\"b\":1}, // why\n\n\n/* c */ \"c\":[{\"d\":[1,2]},[ ]]}";
        let expected = "// top\n{\n  \"a\": { \"b\": 1 }, // why\n\n  /* c */ \"c\": [\n    {\n      \
                        \"d\": [1, 2]\n    },\n    []\n  ]\n}\n";
        assert_eq!(Json::read(text).formatted().unwrap(), expected);
    }

    #[test]
    fn the_files_own_layout_is_kept_and_a_faulty_text_is_refused() {
        let formatted = Json::read("{\r\n\t\"a\":1,\"b\":2} tail").formatted();
        assert_eq!(
            formatted.unwrap(),
            "{\r\n\t\"a\": 1,\r\n\t\"b\": 2\r\n} tail"
        );
        assert_eq!(Json::read("[1 2]").formatted(), Err(Span::at(2)));
    }

    #[test]
    fn one_stray_line_does_not_decide_the_indent() {
        for unit in ["  ", "    ", "\t"] {
            let clean = "{\n>\"a\": 1,\n>\"b\": [\n>>2\n>]\n}\n".replace('>', unit);
            for stray in ["", " ", "          "] {
                let text = clean.replacen(unit, stray, 1);
                assert_eq!(Json::read(text).formatted().unwrap(), clean);
            }
        }
        let tie = Json::read("{\n        \"a\": 1,\n  \"b\": 2\n}");
        assert_eq!(tie.layout().unit, "  ");
    }

    fn gap() -> impl Strategy<Value = &'static str> {
        prop::sample::select(vec![
            "",
            "",
            "",
            "",
            " ",
            "\t",
            "\n",
            "\r\n",
            "\n\n\n  ",
            "/* a, { */",
            " // b\" \n",
            "\n/* c\n d */\n",
            "// e\r",
        ])
    }

    fn value() -> impl Strategy<Value = String> {
        let plain = vec![
            "1",
            "-2.50",
            "null",
            "\"\"",
            r#""a, \" // {""#,
            "\"한\n글\"",
        ];
        let plain = prop::sample::select(plain).prop_map(String::from);
        plain.prop_recursive(4, 40, 5, |inner| {
            let children = prop::collection::vec((gap(), gap(), inner, gap()), 0..5);
            (children, any::<bool>()).prop_map(|(children, is_list)| {
                let mut parts = Vec::new();
                for (before, between, child, after) in children {
                    let key = if is_list { "" } else { "\"k\":" };
                    parts.push([before, key, between, &child, after].concat());
                }
                let (open, close) = if is_list { ("[", "]") } else { ("{", "}") };
                [open, &parts.join(","), close].concat()
            })
        })
    }

    /// Every key, value and comment, and how the values nest.
    fn contents(json: &Json) -> (Vec<&str>, Vec<usize>) {
        let tokens = json.tokens(Span::new(0, json.text().len()));
        let tokens = tokens.iter().map(|&(span, _)| json.slice(span));
        let depths = json.nodes().map(|node| node.ancestors().count());
        (tokens.collect(), depths.collect())
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn formatting_keeps_values_and_comments_and_is_idempotent(
            (before, value, after) in (gap(), value(), gap()),
        ) {
            let json = Json::read([before, &value, after].concat());
            let formatted = Json::read(json.formatted().unwrap());
            prop_assert_eq!(contents(&formatted), contents(&json));
            prop_assert_eq!(formatted.formatted().unwrap(), formatted.text());
        }
    }
}
