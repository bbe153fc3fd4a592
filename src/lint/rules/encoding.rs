use std::sync::Arc;

use super::identity::pin_guid;
use crate::json::{Edit, Encoding, Span};
use crate::lint::check::Check;
use crate::lint::problem::{Certainty, Fix, Rule, Severity};
use crate::terminal::Fragment;

pub static WRONG_ENCODING: Rule = Rule {
    code: "wrong-encoding",
    severity: Severity::Error,
    summary: "The file is UTF-16 or UTF-32, or in a code page whose bytes break the syntax. Terminal reads only UTF-8.",
    check: |check| {
        let Fragment { encoding, .. } = *check.fragment;
        let origin = match encoding {
            Encoding::Utf16Le => " (what > writes in Windows PowerShell)",
            _ if is_lost_to_encoding(check.fragment) => "",
            _ => return,
        };
        let message =
            format!("Terminal drops the whole file: it is {encoding}{origin}. Save it as UTF-8.");
        report_with_conversion(check, Span::default(), message);
    },
};

pub static LEGACY_ENCODING: Rule = Rule {
    code: "legacy-encoding",
    severity: Severity::Warning,
    summary: "The file is in a legacy code page or has bytes that are not UTF-8, so its non-ASCII text is garbled.",
    check: |check| {
        let Fragment {
            encoding, damaged, ..
        } = *check.fragment;
        let (cause, is_affected): (_, fn(char) -> bool) = match encoding {
            _ if is_lost_to_encoding(check.fragment) => return,
            Encoding::CodePage(_) => (
                format!("the file looks like {encoding}, and Terminal reads it as UTF-8"),
                |c| !c.is_ascii(),
            ),
            _ if damaged => ("it has bytes that are not UTF-8".into(), |c| {
                c == char::REPLACEMENT_CHARACTER
            }),
            _ => return,
        };
        let first = check.json.text().match_indices(is_affected).next();
        let span = first
            .map(|(at, text)| Span::new(at, at + text.len()))
            .unwrap_or_default();
        report_with_conversion(
            check,
            span,
            format!("Terminal garbles this text: {cause}. Save it as UTF-8."),
        );
    },
};

fn is_lost_to_encoding(fragment: &Fragment) -> bool {
    fragment.encoding.is_wide() || fragment.is_sound() && fragment.as_loaded().is_none()
}

fn report_with_conversion(check: &mut Check<'_>, span: Span, message: String) {
    let Fragment { damaged, .. } = *check.fragment;
    let title = if damaged {
        "Convert to UTF-8, with \u{FFFD} for the unreadable bytes"
    } else {
        "Convert to UTF-8"
    };
    let fix = Fix::conversion(Certainty::when(!damaged), title, guid_pins(check.fragment));
    check.report(span, message).fixes.push(fix);
}

/// A GUID that Terminal derived from a garbled name is the one that users have, so converting writes it out.
fn guid_pins(fragment: &Fragment) -> Vec<Edit> {
    let changed = fragment
        .stubs
        .iter()
        .enumerate()
        .filter_map(|(index, meant)| Some((meant, fragment.loaded_stub(index)?)))
        .filter(|(meant, read)| !read.is_dropped && read.target() != meant.target());
    changed
        .filter_map(|(meant, read)| Some(pin_guid(fragment.json.node(meant.node), read.guid?)))
        .flatten()
        .collect()
}

/// The fragment as it is saved: in UTF-8, and with the GUIDs that it had.
pub fn in_utf8(fragment: &Arc<Fragment>) -> Arc<Fragment> {
    if fragment.encoding.is_utf8() && !fragment.damaged {
        return fragment.clone();
    }
    Arc::new(Fix::conversion(Certainty::Certain, "", guid_pins(fragment)).applied_to(fragment))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Guid;
    use crate::lint::testing::Case;

    const TEXT: &str = r#"{"profiles": [{"name": "Café"}]}"#;

    #[test]
    fn utf16_loses_the_file_and_is_converted() {
        let bytes: Vec<_> = TEXT.encode_utf16().flat_map(u16::to_be_bytes).collect();
        let fixed = Case::bytes(&bytes)
            .fires(&WRONG_ENCODING, "UTF-16 BE")
            .fixes_to(TEXT);
        assert_eq!(fixed.encoding, Encoding::Utf8);
        Case::file(&format!("\u{FEFF}{TEXT}")).is_fine_by(&WRONG_ENCODING);
    }

    #[test]
    fn a_code_page_whose_second_byte_is_a_backslash_loses_the_file() {
        let bytes = encoding_rs::SHIFT_JIS
            .encode(r#"{"profiles": [{"name": "コンソールを表示する"}]}"#)
            .0;
        Case::bytes(&bytes).fires(&WRONG_ENCODING, "Shift_JIS");
    }

    #[test]
    fn converting_a_code_page_keeps_the_guid_that_users_have() {
        let garbled = Guid::for_fragment("Acme", "Caf\u{FFFD}");
        Case::bytes(&encoding_rs::WINDOWS_1252.encode(TEXT).0)
            .fires(&LEGACY_ENCODING, "windows-1252")
            .fixes_to(&format!(
                r#"{{"profiles": [{{"guid": "{garbled}", "name": "Café"}}]}}"#
            ));
        Case::file(TEXT).is_fine_by(&LEGACY_ENCODING);
    }

    #[test]
    fn undecodable_bytes_are_never_replaced_unasked() {
        let bytes = [TEXT.as_bytes(), b" // \xFF"].concat();
        Case::bytes(&bytes)
            .fires(&LEGACY_ENCODING, "not UTF-8")
            .guesses(&format!("{TEXT} // \u{FFFD}"));
    }
}
