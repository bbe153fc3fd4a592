//! Tells whether the bytes beyond ASCII can only be accented letters inside Latin words.
//!
//! That they read as letters is not enough: the Czech `Příkaz` reads as `Pøíkaz` in the Western
//! code page. So the words are read in every Latin code page, and all readings that could be some
//! language must be the same.

use encoding_rs::{
    Encoding, ISO_8859_2, MACINTOSH, WINDOWS_1250, WINDOWS_1252, WINDOWS_1254, WINDOWS_1257,
    WINDOWS_1258,
};

/// The commonest first.
const PAGES: [&Encoding; 5] = [
    WINDOWS_1252,
    WINDOWS_1250,
    WINDOWS_1254,
    WINDOWS_1257,
    WINDOWS_1258,
];
/// These are never chosen, but they can cast doubt.
const RARE_PAGES: [&Encoding; 2] = [ISO_8859_2, MACINTOSH];
/// So can the console's pages 850, 852 and 857, which `encoding_rs` lacks. Here are their letters
/// from byte 0x80 on, with a dot for anything else.
const OEM_LETTERS: [&str; 3] = [
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø·Ø··áíóúñÑ···············ÁÂÀ········\
     ······ãÃ········ðÐÊËÈıÍÎÏ·····Ì·ÓßÔÒõÕ·þÞÚÛÙýÝ··················",
    "ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ·čáíóúĄąŽžĘę·źČş·······ÁÂĚŞ····Żż·\
     ······Ăă········đĐĎËďŇÍÎě····ŢŮ·ÓßÔŃńňŠšŔÚŕŰýÝţ············űŘř··",
    "ÇüéâäàåçêëèïîıÄÅÉæÆôöòûùİÖÜø·ØŞşáíóúñÑĞğ·············ÁÂÀ········\
     ······ãÃ··········ÊËÈ·ÍÎÏ·····Ì·ÓßÔÒõÕ···ÚÛÙìÿ··················",
];

/// The small letters beyond ASCII, by language.
const ALPHABETS: [&str; 21] = [
    "äöüßé",                                              // German
    "àâçéèêëîïôùûüœ",                                     // French
    "áéíóúñü",                                            // Spanish
    "áàâãçéêíóôõú",                                       // Portuguese
    "àèéìíòóùúïüç",                                       // Italian, Catalan
    "éèëïöü",                                             // Dutch
    "åäöé",                                               // Swedish, Finnish
    "åæøé",                                               // Danish, Norwegian
    "áðéíóúýþæöø",                                        // Icelandic, Faroese
    "ąćęłńóśźż",                                          // Polish
    "áčďéěíňóřšťúůýž",                                    // Czech
    "áäčďéíĺľňóôŕšťúýž",                                  // Slovak
    "áéíóöőúüű",                                          // Hungarian
    "čćđšž",                                              // Croatian, Slovene
    "ăâîşţ",                                              // Romanian
    "çğıİöşüâî",                                          // Turkish
    "ąčęėįšųūž",                                          // Lithuanian
    "āčēģīķļņšūž",                                        // Latvian
    "äöõüšž",                                             // Estonian
    "çë",                                                 // Albanian
    "àáâăèéêíóôơùúưđ\u{300}\u{301}\u{303}\u{309}\u{323}", // Vietnamese
];

/// The code page in which `bytes` are Latin words, if no other reading of them could be.
pub(super) fn evident_page(bytes: &[u8]) -> Option<&'static Encoding> {
    let mut words = Vec::new();
    for word in bytes.split(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic()) {
        if !word.is_ascii() {
            words.extend_from_slice(word);
            words.push(b' ');
        }
    }
    let read = |page: &'static Encoding| page.decode_without_bom_handling(&words).0.into_owned();
    let page = PAGES.into_iter().find(|&page| is_language(&read(page)))?;
    let chosen = read(page);
    let oem_readings = OEM_LETTERS.map(|letters| read_oem(&words, letters));
    let mut rivals = PAGES
        .into_iter()
        .chain(RARE_PAGES)
        .map(read)
        .chain(oem_readings);
    rivals
        .all(|rival| rival == chosen || !is_language(&rival))
        .then_some(page)
}

fn read_oem(bytes: &[u8], letters: &str) -> String {
    let table: Vec<char> = ('\0'..='\x7F').chain(letters.chars()).collect();
    bytes.iter().map(|&byte| table[usize::from(byte)]).collect()
}

/// Whether `words` could all be of one language.
fn is_language(words: &str) -> bool {
    let fits = |alphabet: &&str| {
        let is_known =
            |c: char| alphabet.contains(c) || c.to_lowercase().all(|c| alphabet.contains(c));
        words.chars().all(|c| c.is_ascii() || is_known(c))
    };
    ALPHABETS.iter().any(fits) && words.split_terminator(' ').all(is_word)
}

/// Whether the accented letters stand where a language has them. The bytes of a Chinese or a
/// Cyrillic name make runs of them, with capitals anywhere.
fn is_word(word: &str) -> bool {
    let letters: Vec<char> = word.chars().collect();
    let plain = letters.iter().filter(|letter| letter.is_ascii()).count();
    if plain < 2 || plain * 2 < letters.len() {
        return false;
    }
    let is_vowel = |letter: char| "aeiouyąęóáéíúäöü".contains(letter.to_ascii_lowercase());
    letters.iter().enumerate().all(|(index, &letter)| {
        let before = index.checked_sub(1).map_or(' ', |before| letters[before]);
        let after = letters.get(index + 1).copied().unwrap_or(' ');
        match letter {
            _ if letter.is_ascii() => true,
            _ if letter.is_uppercase() => index == 0 && after.is_lowercase(),
            _ if after.is_uppercase() => false,
            // Two at the end of a word may be one character of a double-byte page.
            _ if after == ' ' && !before.is_ascii() => false,
            'ß' | '\u{300}'..='\u{323}' => is_vowel(before),
            'ń' => is_vowel(before) && !is_vowel(after),
            'ñ' => is_vowel(after),
            _ => true,
        }
    })
}
