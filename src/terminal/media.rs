//! What the value of an icon, image, sound or shader refers to.

use std::fmt;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use unicode_segmentation::UnicodeSegmentation;

use super::version::Version;
use crate::json::NodeId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MediaKind {
    Icon,
    Image,
    Sound,
    Shader,
}

impl MediaKind {
    pub const ALL: [Self; 4] = [Self::Image, Self::Icon, Self::Sound, Self::Shader];

    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Icon | Self::Image => &["png", "ico", "jpg", "jpeg", "svg", "gif", "bmp"],
            Self::Sound => &["wav", "mp3", "flac", "m4a", "wma"],
            Self::Shader => &["hlsl"],
        }
    }

    /// The kind that a file name's ending suggests.
    pub fn of_file(name: &str) -> Option<Self> {
        let (_, extension) = name.rsplit_once('.')?;
        Self::ALL.into_iter().find(|kind| {
            kind.extensions()
                .iter()
                .any(|known| known.eq_ignore_ascii_case(extension))
        })
    }
}

/// A string in a fragment that names media.
#[derive(Clone, Debug)]
pub struct MediaUse {
    pub node: NodeId,
    pub kind: MediaKind,
    pub path: MediaPath,
}

/// A path from a fragment's folder, with `/` between its parts and `..` only at its start.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LocalPath(String);

impl LocalPath {
    pub fn new(path: &str) -> Self {
        let mut parts = Vec::new();
        for part in path
            .split(['/', '\\'])
            .filter(|part| !matches!(*part, "" | "."))
        {
            match parts.last() {
                Some(&last) if part == ".." && last != ".." => _ = parts.pop(),
                _ => parts.push(part),
            }
        }
        Self(parts.join("/"))
    }

    pub fn parts(&self) -> impl Iterator<Item = &str> {
        self.0.split('/')
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// Whether it stays within the folder on every system. Windows trims trailing dots and spaces, and `:` names a drive.
    pub fn is_inside(&self) -> bool {
        self.parts()
            .all(|part| !part.trim_end_matches(['.', ' ']).is_empty() && !part.contains(':'))
    }

    /// The web address of this file in the folder at `address`, if that is one and leads Terminal back to this file.
    pub fn published_at(&self, address: &str) -> Option<String> {
        const RESERVED: &AsciiSet = &NON_ALPHANUMERIC
            .remove(b'-')
            .remove(b'.')
            .remove(b'_')
            .remove(b'~');
        let (address, name) = (
            address.trim(),
            utf8_percent_encode(&self.0, RESERVED).to_string(),
        );
        let folder = [&name, &self.0]
            .into_iter()
            .find_map(|name| address.strip_suffix(&format!("/{name}")));
        let url = format!("{}/{name}", folder.unwrap_or(address).trim_end_matches('/'));
        let has_host = url.split('/').nth(2).is_some_and(|host| host.contains('.'));
        (has_host && MediaPath::parse(&url, MediaKind::Image) == MediaPath::Web(self.clone()))
            .then_some(url)
    }

    /// The form in which two names for one file are equal.
    pub fn folded(&self) -> String {
        self.0.to_lowercase()
    }
}

impl fmt::Display for LocalPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum MediaPath {
    /// Empty, `none` or `desktopWallpaper`.
    Keyword,
    /// An emoji or symbol, drawn as text.
    Glyph,
    /// On the user's PC, perhaps by way of a `%VARIABLE%`.
    Absolute,
    Relative(LocalPath),
    /// A web address, and the file that stands in for it from 1.24.
    Web(LocalPath),
    /// `ms-appx://Other/…`, and the file that stands in for it from 1.24.
    OtherPackage(LocalPath),
    /// One of Terminal's own, under `ms-appx:///` or another `ms-` scheme.
    Resource,
    Network,
    OtherScheme,
}

impl MediaPath {
    /// The first version that looks in the fragment's folder.
    pub const LOCAL_SINCE: Version = Version::V1_24;

    pub fn parse(text: &str, kind: MediaKind) -> Self {
        let lower = text.to_ascii_lowercase();
        let scheme = lower
            .split_once(':')
            .filter(|(scheme, _)| is_scheme(scheme));
        match (scheme, lower.replace('\\', "/").as_bytes()) {
            _ if matches!(lower.as_str(), "" | "none" | "desktopwallpaper") => Self::Keyword,
            _ if kind == MediaKind::Icon && text.graphemes(true).nth(1).is_none() => Self::Glyph,
            (Some(("http" | "https", _)), _) => Self::Web(file_in_url(text)),
            (Some(("ms-appx", rest)), _) if !rest.starts_with("///") => {
                Self::OtherPackage(file_in_url(text))
            }
            (Some((scheme, _)), _) if scheme.starts_with("ms-") => Self::Resource,
            (Some(("file", rest)), _) if rest.starts_with("///") && !rest.starts_with("////") => {
                Self::Absolute
            }
            (Some(("file", _)), _) => Self::Network,
            (Some(_), _) => Self::OtherScheme,
            (None, [b'/', b'/', b'?' | b'.', b'/', _, b':', ..]) => Self::Absolute,
            (None, [b'/', b'/', ..]) => Self::Network,
            (None, [b'/', ..] | [_, b':', ..]) => Self::Absolute,
            (None, _) if text.split('%').nth(2).is_some() => Self::Absolute,
            (None, _) => Self::Relative(LocalPath::new(without_icon_index(text))),
        }
    }

    /// The file in the fragment's folder that Terminal uses from 1.24.
    pub fn local(&self) -> Option<&LocalPath> {
        match self {
            Self::Relative(path) | Self::Web(path) | Self::OtherPackage(path) => Some(path),
            _ => None,
        }
    }

    /// What Terminal does with it, in a few words.
    pub fn treatment(&self, version: Version) -> &'static str {
        match (self, version >= Self::LOCAL_SINCE) {
            (Self::Keyword, _) => "a keyword",
            (Self::Glyph, _) => "drawn as text",
            (Self::Resource, _) => "one of Terminal's own resources",
            (Self::Absolute, _) | (Self::Network | Self::OtherScheme, false) => {
                "used if the user's PC has it"
            }
            (Self::Network | Self::OtherScheme, true) => "refused",
            (Self::Web(_), false) => "downloaded, except by late servicing builds",
            (Self::Relative(_) | Self::OtherPackage(_), false) => "ignored",
            (Self::Relative(_) | Self::Web(_) | Self::OtherPackage(_), true) => {
                "read from the fragment's folder"
            }
        }
    }
}

/// One letter before a colon is a drive.
fn is_scheme(text: &str) -> bool {
    text.len() > 1
        && text
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte))
}

fn file_in_url(url: &str) -> LocalPath {
    let path = url.split(['?', '#']).next().unwrap_or(url);
    let decoded = percent_decode_str(path).decode_utf8_lossy();
    LocalPath::new(decoded.rsplit(['/', '\\']).next().unwrap_or_default())
}

/// `tools.dll,3` picks an icon from a program file.
fn without_icon_index(path: &str) -> &str {
    let is_program = |file: &str| {
        [".exe", ".dll", ".lnk"]
            .iter()
            .any(|ending| file.ends_with(ending))
    };
    path.rsplit_once(',')
        .filter(|(file, index)| is_program(file) && index.parse::<i32>().is_ok())
        .map_or(path, |(file, _)| file)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_published_file_gets_an_address_that_leads_back_to_it() {
        let published = |address| LocalPath::new("한 #1.png").published_at(address);
        for address in [
            "https://a.example/x",
            " https://a.example/x/ ",
            "https://a.example/x/한 #1.png",
        ] {
            assert_eq!(
                published(address).as_deref(),
                Some("https://a.example/x/%ED%95%9C%20%231.png")
            );
        }
        assert_eq!(
            ["https://", "a.example/x", "https://a.example/?x"].map(published),
            [None, None, None]
        );
    }

    #[test]
    fn every_kind_of_path_is_told_apart() {
        let local = LocalPath::new;
        for (text, expected) in [
            ("👩‍💻", MediaPath::Glyph),
            ("none", MediaPath::Keyword),
            (r"C:\a.png", MediaPath::Absolute),
            (r"%ProgramFiles%\a.png", MediaPath::Absolute),
            ("file:///C:/a.png", MediaPath::Absolute),
            (
                r".\img\..\Art/a.png",
                MediaPath::Relative(local("Art/a.png")),
            ),
            ("tools.dll,-3", MediaPath::Relative(local("tools.dll"))),
            (
                "HTTPS://example.com/x/My%20Icon.png?raw=1",
                MediaPath::Web(local("My Icon.png")),
            ),
            (
                "ms-appx://Other/Public/a.ico",
                MediaPath::OtherPackage(local("a.ico")),
            ),
            ("ms-appx:///ProfileIcons/a.png", MediaPath::Resource),
            (r"\\server\share\a.png", MediaPath::Network),
            ("ftp://example.com/a.png", MediaPath::OtherScheme),
        ] {
            assert_eq!(MediaPath::parse(text, MediaKind::Icon), expected, "{text}");
        }
    }

    #[test]
    fn no_spelling_of_a_path_passes_for_inside_when_it_leaves() {
        for text in [
            "../a.png",
            r"a\..\..\b.png",
            "a/.. /b.png",
            "a/C:/b.png",
            "",
        ] {
            assert!(!LocalPath::new(text).is_inside(), "{text}");
        }
        assert!(LocalPath::new("a/../b.png").is_inside());
    }
}
