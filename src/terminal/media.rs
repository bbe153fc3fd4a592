//! What the value of an icon, image, sound or shader refers to.

use std::fmt;

use unicode_segmentation::UnicodeSegmentation;

use super::placeholder::{Lookalike, Placeholder, below_fragment_dir};
use super::version::Version;
use crate::json::NodeId;

/// The values that name no file. Case does not matter.
const KEYWORDS: [&str; 3] = ["", "none", "desktopWallpaper"];

/// What a setting uses a file for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MediaKind {
    Icon,
    Image,
    Sound,
    Shader,
}

impl MediaKind {
    pub const ALL: [Self; 4] = [Self::Image, Self::Icon, Self::Sound, Self::Shader];

    /// The endings of the files that are offered for it, in lower case.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Icon | Self::Image => &["png", "ico", "jpg", "jpeg", "svg", "gif", "bmp"],
            Self::Sound => &["wav", "mp3", "flac", "m4a", "wma"],
            Self::Shader => &["hlsl"],
        }
    }

    /// The kind that a file name's ending suggests. Any picture counts as an image, not an icon.
    pub fn of_file(name: &str) -> Option<Self> {
        let (_, extension) = name.rsplit_once('.')?;
        let kinds = [Self::Image, Self::Sound, Self::Shader];
        kinds.into_iter().find(|kind| kind.has_extension(extension))
    }

    fn has_extension(self, extension: &str) -> bool {
        self.extensions()
            .iter()
            .any(|known| known.eq_ignore_ascii_case(extension))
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
    /// Takes either kind of slash, and resolves `.` and `..` without a look at the disk.
    pub fn new(path: &str) -> Self {
        let mut parts = Vec::new();
        for part in path.split(['/', '\\']) {
            match part {
                "" | "." => {}
                ".." if parts.last().is_some_and(|&last| last != "..") => {
                    parts.pop();
                }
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

    /// Whether it stays within the folder on every system.
    pub fn is_inside(&self) -> bool {
        self.parts().all(|part| {
            // Windows trims trailing dots and spaces, so `.. ` leads upward as `..` does.
            let is_only_dots = part.trim_end_matches(['.', ' ']).is_empty();
            let may_name_a_drive = part.contains(':');
            !is_only_dots && !may_name_a_drive
        })
    }

    /// The web address of this file in the folder at `address`. The file's own address will do too.
    ///
    /// It is `None` unless the result is a web address that leads Terminal back to this file.
    pub fn published_at(&self, address: &str) -> Option<String> {
        if !self.fits_an_address() {
            return None;
        }
        let address = address.trim();
        let folder = address.strip_suffix(&format!("/{self}")).unwrap_or(address);
        let url = format!("{}/{self}", folder.trim_end_matches('/'));

        // The host follows the two slashes of `https://`.
        let host = url.split('/').nth(2)?;
        let leads_back = MediaPath::parse(&url, MediaKind::Image) == MediaPath::Web(self.clone());
        if !host.contains('.') || !leads_back {
            return None;
        }
        Some(url)
    }

    /// Whether a web address can hold it without escapes, which Terminal would not undo.
    pub fn fits_an_address(&self) -> bool {
        let is_plain =
            |byte: u8| byte.is_ascii_alphanumeric() || b"-._~!$&'()+,;=@".contains(&byte);
        self.0.bytes().all(is_plain)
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

/// A file that a setting can name.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum MediaKey {
    /// From the fragment's folder.
    Local(LocalPath),
    /// An absolute path, or a `file:` address, perhaps with `%VARIABLES%`.
    OnThisPc(String),
}

/// The ways in which a value can name media, as far as Terminal treats them differently.
///
/// From 1.24 they are told apart by `_resolveSingleMediaResourceInner` in CascadiaSettings.cpp.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum MediaPath {
    /// Empty, `none` or `desktopWallpaper`.
    Keyword,
    /// An emoji or symbol, drawn as text.
    Glyph,
    /// On the user's PC, perhaps by way of a `%VARIABLE%`.
    Absolute,
    /// A path from the fragment's folder, which is looked up from 1.24.
    Relative(LocalPath),
    /// A path from `${fragment.dir}`. Installing makes it absolute, so every version takes it.
    InFragmentDir(LocalPath),
    /// A path from `${app.dir}`, or from what was meant as a placeholder.
    InAppDir,
    /// A web address, and the file that stands in for it from 1.24.
    Web(LocalPath),
    /// `ms-appx://Other/…`, and the file that stands in for it from 1.24.
    OtherPackage(LocalPath),
    /// One of Terminal's own, under `ms-appx:///` or another `ms-` scheme.
    Resource,
    /// A UNC path, or a `file:` address with a host.
    Network,
    /// Any other address, such as `ftp://…`.
    OtherScheme,
}

impl MediaPath {
    /// The first version that looks in the fragment's folder.
    pub const LOCAL_SINCE: Version = Version::V1_24;

    pub fn parse(text: &str, kind: MediaKind) -> Self {
        if KEYWORDS
            .iter()
            .any(|keyword| keyword.eq_ignore_ascii_case(text))
        {
            return Self::Keyword;
        }
        // Only an icon can be a glyph (`ResolveIconMediaResource` in MediaResourceSupport.h).
        if kind == MediaKind::Icon && is_one_grapheme(text) {
            return Self::Glyph;
        }
        if let Some(path) = below_fragment_dir(text) {
            return Self::InFragmentDir(path);
        }
        if Placeholder::strip_from(text).is_some() || Lookalike::at_start_of(text).is_some() {
            return Self::InAppDir;
        }
        match text.split_once(':') {
            Some((scheme, rest)) if is_url_scheme(scheme) => Self::of_url(text, scheme, rest),
            _ => Self::of_file_path(text),
        }
    }

    /// `scheme` and `rest` are what stands before and after the colon of `url`.
    fn of_url(url: &str, scheme: &str, rest: &str) -> Self {
        let has_empty_host = rest.starts_with("///");
        match scheme.to_ascii_lowercase().as_str() {
            "http" | "https" => Self::Web(file_in_url(url)),
            "ms-appx" if !has_empty_host => Self::OtherPackage(file_in_url(url)),
            // With a fourth slash the path itself is a UNC path.
            "file" if has_empty_host && !rest.starts_with("////") => Self::Absolute,
            "file" => Self::Network,
            other if other.starts_with("ms-") => Self::Resource,
            _ => Self::OtherScheme,
        }
    }

    fn of_file_path(path: &str) -> Self {
        match path.replace('\\', "/").as_bytes() {
            // `\\?\C:` and `\\.\C:` begin as a UNC path does, but name a drive.
            [b'/', b'/', b'?' | b'.', b'/', _, b':', ..] => Self::Absolute,
            [b'/', b'/', ..] => Self::Network,
            [b'/', ..] | [_, b':', ..] => Self::Absolute,
            _ if has_variable(path) => Self::Absolute,
            _ => Self::Relative(LocalPath::new(without_icon_index(path))),
        }
    }

    /// The file in the fragment's folder that Terminal uses from 1.24.
    pub fn local(&self) -> Option<&LocalPath> {
        match self {
            Self::Relative(path)
            | Self::InFragmentDir(path)
            | Self::Web(path)
            | Self::OtherPackage(path) => Some(path),
            _ => None,
        }
    }

    /// What Terminal does with it, in a few words.
    pub fn treatment(&self, version: Version) -> &'static str {
        let is_recent = version >= Self::LOCAL_SINCE;
        match self {
            Self::Keyword => "a keyword",
            Self::Glyph => "drawn as text",
            Self::InFragmentDir(_) => "read from the fragment's folder",
            Self::InAppDir => "read from the app's folder",
            Self::Resource => "one of Terminal's own resources",
            Self::Network | Self::OtherScheme if is_recent => "refused",
            Self::Absolute | Self::Network | Self::OtherScheme => "used if the user's PC has it",
            Self::Relative(_) | Self::Web(_) | Self::OtherPackage(_) if is_recent => {
                "read from the fragment's folder"
            }
            Self::Web(_) => "downloaded",
            Self::Relative(_) | Self::OtherPackage(_) => "ignored",
        }
    }
}

fn is_one_grapheme(text: &str) -> bool {
    text.graphemes(true).take(2).count() == 1
}

/// Whether `text`, which stands before a colon, makes an address. One letter there is a drive.
fn is_url_scheme(text: &str) -> bool {
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte);
    text.len() > 1 && text.bytes().all(is_allowed)
}

/// Whether `path` has the two percent signs of a `%VARIABLE%`.
fn has_variable(path: &str) -> bool {
    path.matches('%').count() >= 2
}

/// The last part of an address's path. Terminal unescapes only `file:` addresses, so it looks for
/// `My%20Icon.png` under that very name.
fn file_in_url(url: &str) -> LocalPath {
    let path = url.split(['?', '#']).next().unwrap_or(url);
    let name = path.rsplit(['/', '\\']).next().unwrap_or_default();
    LocalPath::new(name)
}

/// `tools.dll,3` picks an icon from a program file (`_getIconIndex` in
/// src/cascadia/UIHelpers/IconPathConverter.cpp).
pub fn without_icon_index(path: &str) -> &str {
    let Some((file, index)) = path.rsplit_once(',') else {
        return path;
    };
    let is_program = [".exe", ".dll", ".lnk"]
        .iter()
        .any(|ending| file.ends_with(ending));
    if is_program && index.parse::<i32>().is_ok() {
        file
    } else {
        path
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_published_file_gets_an_address_that_leads_back_to_it() {
        let published = |address| LocalPath::new("a@2x.png").published_at(address);
        for address in [
            "https://a.example/x",
            " https://a.example/x/ ",
            "https://a.example/x/a@2x.png",
        ] {
            assert_eq!(
                published(address).as_deref(),
                Some("https://a.example/x/a@2x.png")
            );
        }
        for address in ["https://", "a.example/x", "https://a.example/?x"] {
            assert_eq!(published(address), None, "{address}");
        }
        assert_eq!(
            LocalPath::new("My Icon.png").published_at("https://a.example"),
            None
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
            (
                r"${fragment.dir}\Art\a.png",
                MediaPath::InFragmentDir(local("Art/a.png")),
            ),
            (r"${app.dir}\a.png", MediaPath::InAppDir),
            ("tools.dll,-3", MediaPath::Relative(local("tools.dll"))),
            (
                "HTTPS://example.com/x/My%20Icon.png?raw=1",
                MediaPath::Web(local("My%20Icon.png")),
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
