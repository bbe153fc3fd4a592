//! Legacy code pages: which one a file is in, how sure that is, and what else it could say.

use std::fmt;
use std::str::FromStr;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, IBM866, SHIFT_JIS, WINDOWS_874, WINDOWS_1250, WINDOWS_1251,
    WINDOWS_1252, WINDOWS_1253, WINDOWS_1254, WINDOWS_1255, WINDOWS_1256, WINDOWS_1257,
    WINDOWS_1258,
};

use super::latin;

/// The pages that Windows saves text in, by their numbers there. The commonest come first.
const WINDOWS_PAGES: [(u32, &Encoding); 15] = [
    (1252, WINDOWS_1252),
    (936, GBK),
    (932, SHIFT_JIS),
    (1251, WINDOWS_1251),
    (949, EUC_KR),
    (950, BIG5),
    (1250, WINDOWS_1250),
    (1254, WINDOWS_1254),
    (1253, WINDOWS_1253),
    (1257, WINDOWS_1257),
    (1255, WINDOWS_1255),
    (1256, WINDOWS_1256),
    (1258, WINDOWS_1258),
    (874, WINDOWS_874),
    (866, IBM866),
];
/// This many bytes settle a guess, and the detector is slow.
const SAMPLE: usize = 64 * 1024;
/// How many characters of a reading are shown.
const EXCERPT: usize = 24;

/// A code page that the author has named.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CodePage(pub &'static Encoding);

impl fmt::Display for CodePage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.name())
    }
}

#[derive(Debug, thiserror::Error)]
#[error("it is no code page's WHATWG label, such as windows-1252, shift_jis or gbk")]
pub struct UnknownLabel;

impl FromStr for CodePage {
    type Err = UnknownLabel;

    fn from_str(label: &str) -> Result<Self, UnknownLabel> {
        match Encoding::for_label(label.as_bytes()) {
            Some(page) if page.is_ascii_compatible() && page != encoding_rs::UTF_8 => {
                Ok(Self(page))
            }
            _ => Err(UnknownLabel),
        }
    }
}

/// What a file says if it is in one code page.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Candidate {
    pub page: CodePage,
    /// The text around the first bytes that are not ASCII.
    pub excerpt: String,
}

impl fmt::Display for Candidate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{}\" in {}", self.excerpt, self.page)
    }
}

/// The readings of a file whose code page is only a guess, the likeliest first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Candidates(pub Vec<Candidate>);

impl fmt::Display for Candidates {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let readings: Vec<_> = self.0.iter().map(Candidate::to_string).collect();
        write!(
            f,
            "its code page is not certain. Pick one in the window, or name it with --encoding. \
             It reads {}",
            readings.join(", ")
        )
    }
}

/// The likeliest page. It gives `bytes` back from their text, so that another can still be chosen.
pub(super) fn guess(bytes: &[u8]) -> &'static Encoding {
    guess_on(bytes, system_page())
}

fn guess_on(bytes: &[u8], system: Option<&'static Encoding>) -> &'static Encoding {
    let page = evident_page(bytes, system).unwrap_or_else(|| detect(bytes));
    let (text, _) = page.decode_without_bom_handling(bytes);
    if page.encode(&text).0 == bytes {
        page
    } else {
        WINDOWS_1252
    }
}

fn detect(bytes: &[u8]) -> &'static Encoding {
    let sample = sample(bytes);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, sample.len() < SAMPLE);
    detector.guess(None, Utf8Detection::Deny)
}

fn sample(bytes: &[u8]) -> &[u8] {
    /// The sample starts this far before the first byte beyond ASCII, to have its word whole.
    const LEAD_IN: usize = 64;

    let start = Encoding::ascii_valid_up_to(bytes).saturating_sub(LEAD_IN);
    &bytes[start..bytes.len().min(start + SAMPLE)]
}

/// The page that needs no asking: that of Latin words, or the one that this system saves in.
fn evident_page(bytes: &[u8], system: Option<&'static Encoding>) -> Option<&'static Encoding> {
    if let Some(page) = latin::evident_page(bytes) {
        return Some(page);
    }
    // A file can come from another PC, and nearly any bytes mean something in a single-byte page.
    system.filter(|&page| {
        let is_likely = !page.is_single_byte() || detect(bytes) == page;
        is_likely && reading(bytes, page).is_some()
    })
}

/// What `bytes` say in `page`, unless that is no text.
fn reading(bytes: &[u8], page: &'static Encoding) -> Option<String> {
    let text = page.decode_without_bom_handling_and_without_replacement(bytes)?;
    let is_noise = |c: char| matches!(c, '\u{80}'..='\u{9F}' | '\u{E000}'..='\u{F8FF}');
    (!text.contains(is_noise)).then(|| text.into_owned())
}

/// What else `text` could say, which was read in `guessed`. `None` if that page is certain.
pub(super) fn candidates(text: &str, guessed: &'static Encoding) -> Option<Candidates> {
    let (bytes, _, _) = guessed.encode(text);
    if bytes.is_ascii() || evident_page(&bytes, system_page()) == Some(guessed) {
        return None;
    }
    let mut readings = vec![(guessed, text.to_owned())];
    for (_, page) in WINDOWS_PAGES {
        if let Some(text) = reading(&bytes, page)
            && readings.iter().all(|(_, earlier)| *earlier != text)
        {
            readings.push((page, text));
        }
    }
    let candidates = readings.into_iter().map(|(page, text)| Candidate {
        page: CodePage(page),
        excerpt: excerpt(&text),
    });
    Some(Candidates(candidates.collect()))
}

/// The string or the line that holds the first character beyond ASCII.
fn excerpt(text: &str) -> String {
    let is_end = |c: char| c == '"' || c.is_control();
    let first = text.find(|c: char| !c.is_ascii()).unwrap_or_default();
    let start = text[..first].rfind(is_end).map_or(0, |end| end + 1);
    let from_start = text[start.max(first.saturating_sub(EXCERPT / 2))..].chars();
    from_start
        .take_while(|&c| !is_end(c))
        .take(EXCERPT)
        .collect()
}

/// `text`, which was read in `guessed`, as it reads in `chosen`.
pub(super) fn reread(text: &str, guessed: &'static Encoding, chosen: CodePage) -> String {
    // A character that the guessed page lacks was typed since, and is right as it is.
    let is_typed = |c: char| !c.is_ascii() && guessed.encode(c.encode_utf8(&mut [0; 4])).2;
    let mut reread = String::with_capacity(text.len());
    for part in text.split_inclusive(is_typed) {
        let read = part.strip_suffix(is_typed).unwrap_or(part);
        let (bytes, _, _) = guessed.encode(read);
        reread.push_str(&chosen.0.decode_without_bom_handling(&bytes).0);
        reread.push_str(&part[read.len()..]);
    }
    reread
}

/// The page that Notepad calls ANSI. It cannot change without a restart, so it is asked for once.
#[cfg(windows)]
fn system_page() -> Option<&'static Encoding> {
    static PAGE: std::sync::OnceLock<Option<&'static Encoding>> = std::sync::OnceLock::new();
    *PAGE.get_or_init(|| {
        let path = r"SYSTEM\CurrentControlSet\Control\Nls\CodePage";
        let key = windows_registry::LOCAL_MACHINE.open(path).ok()?;
        let number: u32 = key.get_string("ACP").ok()?.parse().ok()?;
        let (_, page) = WINDOWS_PAGES
            .into_iter()
            .find(|&(known, _)| known == number)?;
        Some(page)
    })
}

#[cfg(not(windows))]
fn system_page() -> Option<&'static Encoding> {
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    fn saved(name: &str, page: &'static Encoding) -> Vec<u8> {
        page.encode(&format!(r#"{{"name": "{name}"}}"#)).0.into()
    }

    #[test]
    fn latin_words_that_read_one_way_are_certain() {
        for (name, page) in [
            ("Café", WINDOWS_1252),
            ("Größe ändern", WINDOWS_1252),
            ("Señor", WINDOWS_1252),
            ("Środowisko główne", WINDOWS_1250),
        ] {
            assert_eq!(evident_page(&saved(name, page), None), Some(page), "{name}");
        }
    }

    #[test]
    fn other_names_are_among_the_candidates_and_can_be_had_back() {
        for (name, page) in [
            ("Příkaz", WINDOWS_1250),
            ("Çalış", WINDOWS_1254),
            ("База", WINDOWS_1251),
            ("开发", GBK),
            ("WSL中", GBK),
            ("表示", SHIFT_JIS),
            ("개발", EUC_KR),
        ] {
            let bytes = saved(name, page);
            assert_eq!(evident_page(&bytes, None), None, "{name}");
            let guessed = guess_on(&bytes, None);
            let (text, _) = guessed.decode_without_bom_handling(&bytes);
            let typed_since = format!("{text}🚀");
            let meant = format!(r#"{{"name": "{name}"}}🚀"#);
            assert_eq!(reread(&typed_since, guessed, CodePage(page)), meant);
            if let Some(Candidates(all)) = candidates(&text, guessed) {
                assert!(
                    all.iter().any(|candidate| candidate.excerpt == name),
                    "{name}"
                );
            }
        }
    }

    #[test]
    fn the_systems_own_page_is_certain_unless_the_text_speaks_against_it() {
        assert_eq!(evident_page(&saved("开发", GBK), Some(GBK)), Some(GBK));
        let russian = saved("Командная строка", WINDOWS_1251);
        assert_eq!(
            evident_page(&russian, Some(WINDOWS_1251)),
            Some(WINDOWS_1251)
        );
        assert_eq!(evident_page(&russian, Some(WINDOWS_1252)), None);
    }

    #[test]
    fn only_a_legacy_page_can_be_named() {
        assert_eq!("cp1251".parse().ok(), Some(CodePage(WINDOWS_1251)));
        for label in ["utf-8", "utf-16", "iso-2022-kr", "klingon"] {
            assert!(label.parse::<CodePage>().is_err(), "{label}");
        }
    }
}
