//! Texts as people mistype them.

use proptest::prelude::*;
use proptest::sample::{Index, select};

const MINIFIED: &str = r#"{"a":[1,-2.5e3,true,null,{"b":"\u00e9\n"}],"c":{},"d":[]}"#;

const COMMENTED: &str = "// top\r\n\
    {\r\n\
    \t\"profiles\": [ /* one */\r\n\
    \t\t{ \"name\": \"Café\", // why\r\n\
    \t\t\"opacity\": 80 /* % */ , \"hidden\": false // end\r\n\
    },\r\n\
    \t],\r\n\
    }\r\n";

const VARIED: &str = r##"{
  "profiles": {"list": [
    {"guid": "{18850f4f-8607-5ebe-a05e-69e6657ffdce}", "name": "A",
     "commandline": "\"C:\\a b\\t.exe\" -i", "font": {"size": 9}},
    {"name": "B\tb", "icon": "b.png", "Opacity": 5, "colorScheme": {"dark": "CGA"},
     "environment": {"A": "\ud83d\ude80"}},
    {"updates": "{0caa0dad-35be-5f56-a8ff-afceeeaa6101}", "fontSize": 9,
     "unfocusedAppearance": {"background": "#123"}}
  ]},
  "actions": [
    {"name": "G", "commands": [{"command": "find"}]},
    {"id": "x", "command": {"action": "sendInput", "input": "a\r"}}
  ]
}"##;

/// Texts that Terminal reads, for slips to be made in.
const ORIGINALS: [&str; 4] = [MINIFIED, COMMENTED, VARIED, crate::support::EXAMPLE];

/// What gets typed by mistake. Commas and quotes are listed twice, since they are the commonest.
const TYPED: [&str; 48] = [
    ",", ",", "\"", "\"", "{", "}", "[", "]", ":", "\\", "/", "*", "'", "“", "”", " ", "\n", "\r",
    "\t", "\u{A0}", "\0", ";", "=", "#", "//", "/*", "*/", "/**/", "// x\n", "0", "1", "-", "+",
    ".", "e", "I", "t", "n", "x", "é", "true", "null", "\\u", "\\ud800", "\"\"", "\"k\":", "1e999",
    "A",
];

/// One mistake at some place in a text.
#[derive(Clone, Debug)]
enum Slip {
    Type(&'static str),
    Overtype(&'static str),
    /// Erases about this many bytes.
    Erase(usize),
    Capitalize,
    Truncate,
    CommentOutLine,
}

impl Slip {
    /// `at` must be the start of a character.
    fn make(&self, text: &mut String, at: usize) {
        let one_character = at..text.ceil_char_boundary(at + 1);
        match *self {
            Self::Type(typed) => text.insert_str(at, typed),
            Self::Overtype(typed) => text.replace_range(one_character, typed),
            Self::Erase(length) => {
                let end = text.ceil_char_boundary(at + length);
                text.replace_range(at..end, "");
            }
            Self::Capitalize => {
                let capital = text[one_character.clone()].to_uppercase();
                text.replace_range(one_character, &capital);
            }
            Self::Truncate => text.truncate(at),
            Self::CommentOutLine => {
                let line_start = text[..at].rfind('\n').map_or(0, |end| end + 1);
                text.insert_str(line_start, "// ");
            }
        }
    }
}

fn slip() -> impl Strategy<Value = (Index, Slip)> {
    let kind = prop_oneof![
        12 => select(&TYPED[..]).prop_map(Slip::Type),
        6 => select(&TYPED[..]).prop_map(Slip::Overtype),
        6 => (1..4_usize).prop_map(Slip::Erase),
        3 => Just(Slip::Capitalize),
        1 => Just(Slip::Truncate),
        1 => Just(Slip::CommentOutLine),
    ];
    (any::<Index>(), kind)
}

/// `original` with up to `most` slips.
pub fn mistype(
    original: impl Strategy<Value = String>,
    most: usize,
) -> impl Strategy<Value = String> {
    (original, prop::collection::vec(slip(), 0..=most)).prop_map(|(mut text, slips)| {
        for (place, slip) in slips {
            let at = text.floor_char_boundary(place.index(text.len() + 1));
            slip.make(&mut text, at);
        }
        text
    })
}

/// One of the [`ORIGINALS`] with up to `most` slips.
pub fn mistyped(most: usize) -> impl Strategy<Value = String> {
    mistype(select(&ORIGINALS[..]).prop_map(String::from), most)
}

/// Nothing but the pieces that slips are made of.
pub fn jumble() -> impl Strategy<Value = String> {
    prop::collection::vec(select(&TYPED[..]), 0..24).prop_map(|pieces| pieces.concat())
}
