//! Texts as people mistype them.

use proptest::prelude::*;
use proptest::sample::{Index, select};

const ORIGINALS: [&str; 4] = [
    r#"{"a":[1,-2.5e3,true,null,{"b":"\u00e9\n"}],"c":{},"d":[]}"#,
    "// top\r\n{\r\n\t\"profiles\": [ /* one */\r\n\t\t{ \"name\": \"Café\", // why\r\n\t\t\"opacity\": 80 /* % */ , \"hidden\": false // end\r\n},\r\n\t],\r\n}\r\n",
    r##"{
  "profiles": {"list": [
    {"guid": "{18850f4f-8607-5ebe-a05e-69e6657ffdce}", "name": "A", "commandline": "\"C:\\a b\\t.exe\" -i", "font": {"size": 9}},
    {"name": "B\tb", "icon": "b.png", "Opacity": 5, "colorScheme": {"dark": "CGA"}, "environment": {"A": "\ud83d\ude80"}},
    {"updates": "{0caa0dad-35be-5f56-a8ff-afceeeaa6101}", "fontSize": 9, "unfocusedAppearance": {"background": "#123"}}
  ]},
  "actions": [{"name": "G", "commands": [{"command": "find"}]}, {"id": "x", "command": {"action": "sendInput", "input": "a\r"}}]
}"##,
    crate::support::EXAMPLE,
];

const TYPED: [&str; 48] = [
    ",", ",", "\"", "\"", "{", "}", "[", "]", ":", "\\", "/", "*", "'", "“", "”", " ", "\n", "\r",
    "\t", "\u{A0}", "\0", ";", "=", "#", "//", "/*", "*/", "/**/", "// x\n", "0", "1", "-", "+",
    ".", "e", "I", "t", "n", "x", "é", "true", "null", "\\u", "\\ud800", "\"\"", "\"k\":", "1e999",
    "A",
];

#[derive(Clone, Debug)]
enum Slip {
    Type(&'static str),
    Overtype(&'static str),
    Erase(usize),
    FlipCase,
    Truncate,
    CommentOutLine,
}

fn slip() -> impl Strategy<Value = (Index, Slip)> {
    let kind = prop_oneof![
        12 => select(&TYPED[..]).prop_map(Slip::Type),
        6 => select(&TYPED[..]).prop_map(Slip::Overtype),
        6 => (1..4_usize).prop_map(Slip::Erase),
        3 => Just(Slip::FlipCase),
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
            let after = |count: usize| text.ceil_char_boundary(at + count);
            let (range, new) = match slip {
                Slip::Type(typed) => (at..at, typed.into()),
                Slip::Overtype(typed) => (at..after(1), typed.into()),
                Slip::Erase(count) => (at..after(count), String::new()),
                Slip::FlipCase => (at..after(1), text[at..after(1)].to_uppercase()),
                Slip::Truncate => (at..text.len(), String::new()),
                Slip::CommentOutLine => (
                    text[..at].rfind('\n').map_or(0..0, |end| end + 1..end + 1),
                    "// ".into(),
                ),
            };
            text.replace_range(range, &new);
        }
        text
    })
}

pub fn mistyped(most: usize) -> impl Strategy<Value = String> {
    mistype(select(&ORIGINALS[..]).prop_map(String::from), most)
}

/// Nothing but the pieces that slips are made of.
pub fn jumble() -> impl Strategy<Value = String> {
    prop::collection::vec(select(&TYPED[..]), 0..24).prop_map(|pieces| pieces.concat())
}
