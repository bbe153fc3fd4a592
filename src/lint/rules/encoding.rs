//! Files that are not in UTF-8.
//!
//! Terminal reads every fragment as UTF-8, whatever it is
//! (`SettingsLoader::FindFragmentsAndMergeIntoUserSettings` in
//! `CascadiaSettingsSerialization.cpp`).

use crate::json::{Candidates, CodePage, Decoded, Edit, Encoding, Span, apply};
use crate::lint::check::Check;
use crate::lint::problem::{Certainty, Fix, Severity};
use crate::lint::rule::{Needs, Rule, Topic};
use crate::terminal::Fragment;
use crate::terminal::pinning::{code_page_candidates, pin_garbled_guids};

pub static WRONG_ENCODING: Rule = Rule {
    code: "wrong-encoding",
    severity: Severity::Error,
    topic: Topic::Encoding,
    needs: Needs::Text,
    summary: "The file is UTF-16 or UTF-32, or in a code page whose bytes break the syntax. \
              Terminal reads only UTF-8.",
    search: Some(wrong_encoding),
};

fn wrong_encoding(check: &mut Check<'_>) {
    let fragment = check.fragment;
    if !is_lost_to_encoding(fragment) {
        return;
    }
    if let Some(candidates) = code_page_candidates(fragment) {
        let consequence = "Terminal drops the whole file";
        report_guess(
            check,
            &WRONG_ENCODING,
            Span::default(),
            consequence,
            &candidates,
        );
        return;
    }
    let encoding = fragment.encoding;
    let origin = match encoding {
        Encoding::Utf16Le => " (what > writes in Windows PowerShell)",
        _ => "",
    };
    let message =
        format!("Terminal drops the whole file: it is {encoding}{origin}. Save it as UTF-8.");
    let problem = check.report(&WRONG_ENCODING, Span::default(), message);
    problem.fixes.push(conversion(fragment));
}

pub static LEGACY_ENCODING: Rule = Rule {
    code: "legacy-encoding",
    severity: Severity::Warning,
    topic: Topic::Encoding,
    needs: Needs::Text,
    summary: "The file is in a legacy code page or has bytes that are not UTF-8, so its non-ASCII \
              text is garbled.",
    search: Some(legacy_encoding),
};

fn legacy_encoding(check: &mut Check<'_>) {
    let fragment = check.fragment;
    let encoding = fragment.encoding;
    let is_code_page = matches!(encoding, Encoding::CodePage(_));
    if !(is_code_page || fragment.damaged) || is_lost_to_encoding(fragment) {
        return;
    }
    let text = check.json.text();
    let span = if is_code_page {
        first_character(text, |c| !c.is_ascii())
    } else {
        first_character(text, |c| c == char::REPLACEMENT_CHARACTER)
    };
    let consequence = "Terminal garbles this text";
    if let Some(candidates) = code_page_candidates(fragment) {
        report_guess(check, &LEGACY_ENCODING, span, consequence, &candidates);
        return;
    }
    let message = if is_code_page {
        format!(
            "{consequence}: the file looks like {encoding}, and Terminal reads it as UTF-8. \
             Save it as UTF-8."
        )
    } else {
        format!(
            "{consequence}: it has bytes that are not UTF-8. Type them again, or, if the whole \
             file is in a code page, name that with --encoding."
        )
    };
    let problem = check.report(&LEGACY_ENCODING, span, message);
    problem.fixes.push(conversion(fragment));
}

/// Shows what the file says in each code page that it could be in, with a fix for each.
fn report_guess(
    check: &mut Check<'_>,
    rule: &'static Rule,
    span: Span,
    consequence: &str,
    candidates: &Candidates,
) {
    let message = format!("{consequence}: the file is not UTF-8, and {candidates}.");
    let problem = check.report(rule, span, message);
    for candidate in &candidates.0 {
        let page = candidate.page;
        let make_edits = move |fragment: &Fragment| read_in(fragment, page);
        let title = format!("Read as {candidate}");
        problem
            .fixes
            .push(Fix::conversion(Certainty::Guess, title, make_edits));
    }
}

/// Replaces the text with its reading in `page`, with the GUIDs that users have.
fn read_in(fragment: &Fragment, page: CodePage) -> Vec<Edit> {
    let text = fragment.json.text();
    let decoded = Decoded {
        text: fragment.encoding.reread(text, page),
        encoding: Encoding::CodePage(page.0),
        damaged: false,
    };
    let reread = Fragment::load_as(fragment.kind, decoded, &fragment.source, fragment.version);
    let pinned = apply(reread.json.text(), &pin_garbled_guids(&reread));
    vec![Edit::replace(Span::new(0, text.len()), pinned)]
}

fn first_character(text: &str, is_wanted: fn(char) -> bool) -> Span {
    match text.match_indices(is_wanted).next() {
        Some((start, character)) => Span::new(start, start + character.len()),
        None => Span::default(),
    }
}

/// A wide encoding never loads. A code page fails if a sound text breaks when it is read as UTF-8.
fn is_lost_to_encoding(fragment: &Fragment) -> bool {
    if fragment.encoding.is_utf8() && !fragment.damaged {
        return false;
    }
    fragment.encoding.is_wide() || (fragment.is_sound() && fragment.as_loaded().is_none())
}

fn conversion(fragment: &Fragment) -> Fix {
    if fragment.damaged {
        let title = "Convert to UTF-8, with \u{FFFD} for the unreadable bytes";
        Fix::conversion(Certainty::Guess, title, pin_garbled_guids)
    } else {
        Fix::conversion(Certainty::Certain, "Convert to UTF-8", pin_garbled_guids)
    }
}

#[cfg(test)]
mod tests {
    use encoding_rs::{SHIFT_JIS, WINDOWS_1252};

    use super::*;
    use crate::lint::testing::Case;
    use crate::terminal::Guid;

    const TEXT: &str = r#"{"profiles": [{"name": "Café"}]}"#;

    #[test]
    fn utf16_loses_the_file_and_is_converted() {
        let fixed = Case::file(&format!("«»{TEXT}"))
            .saved_as(|text| text.encode_utf16().flat_map(u16::to_be_bytes).collect())
            .fires(&WRONG_ENCODING, "UTF-16 BE")
            .fixes_to(TEXT);
        assert_eq!(fixed.encoding, Encoding::Utf8);
        Case::file(&format!("\u{FEFF}{TEXT}")).is_fine_by(&WRONG_ENCODING);
    }

    #[test]
    fn a_code_page_whose_second_byte_is_a_backslash_loses_the_file() {
        Case::file(r#"«»{"profiles": [{"name": "コンソールを表示する"}]}"#)
            .saved_as(|text| SHIFT_JIS.encode(text).0.into())
            .fires(&WRONG_ENCODING, "Shift_JIS");
    }

    #[test]
    fn converting_a_code_page_keeps_the_guid_that_users_have() {
        let garbled = Guid::for_fragment("Acme", "Caf\u{FFFD}");
        Case::list("profiles", r#"{"name": "Caf«é»"}"#)
            .saved_as(|text| WINDOWS_1252.encode(text).0.into())
            .fires(&LEGACY_ENCODING, "windows-1252")
            .fixes_to(&format!(r#"{{"guid": "{garbled}", "name": "Café"}}"#));
        Case::file(TEXT).is_fine_by(&LEGACY_ENCODING);
    }

    #[test]
    fn a_guid_is_pinned_in_its_own_profile_where_terminal_reads_other_items() {
        // Both keys are garbled into the same text, so Terminal reads only the second profile.
        let text = r#"{"profiles": {"list": {
            "«あ»": {"name": "A"},
            "い": {"name": "Bう"}
        }}}"#;
        let garbled = Guid::for_fragment("Acme", "B\u{FFFD}\u{FFFD}");
        let pinned = format!(r#""guid": "{garbled}", "name": "Bう""#);
        Case::file(text)
            .in_code_page(SHIFT_JIS)
            .fires(&LEGACY_ENCODING, "Shift_JIS")
            .gives(&text.replace(r#""name": "Bう""#, &pinned));
    }

    #[test]
    fn undecodable_bytes_are_never_replaced_unasked() {
        Case::file(&format!("{TEXT} // «\u{FFFD}»"))
            .saved_as(|_| [TEXT.as_bytes(), b" // \xFF"].concat())
            .fires(&LEGACY_ENCODING, "not UTF-8")
            .guesses(&format!("{TEXT} // \u{FFFD}"));
    }
}
