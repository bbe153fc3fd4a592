//! Icons and images that Terminal cannot show, wherever their files are.

use super::load::{Action, Fragment, List};
use super::media::{MediaKind, MediaPath, MediaUse, without_icon_index};
use super::version::Version;

/// The folders of pictures in Terminal's own package.
const OWN_PICTURE_FOLDERS: [&str; 3] = ["ProfileIcons", "ProfileGeneratorIcons", "Images"];

/// What is wrong with the way that an icon or an image is named.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImageFlaw {
    Svg,
    /// `ms-appx:///` is Terminal's package, which has no such folder.
    NotInTerminalsPackage,
    /// `ms-appdata:` is Terminal's data, not the app's.
    InTerminalsData,
    /// From 1.24 the test for the file's existence includes the `,3` of `x.dll,3`
    /// (CascadiaSettings.cpp).
    IconIndex,
    /// A relative icon of a group's member or of an `iterateOn` action. Those are made anew from
    /// their JSON, which does not say what folder it came from (Command.cpp).
    NeverResolved,
}

impl ImageFlaw {
    /// The flaw that `text` has in any place.
    pub fn of(text: &str, path: &MediaPath, version: Version) -> Option<Self> {
        if *path == MediaPath::Resource {
            return flaw_of_resource(text);
        }
        let name = path.local().map_or(text, |local| local.as_str());
        let extension = name.rsplit_once('.').map(|(_, extension)| extension);
        if extension.is_some_and(|extension| extension.eq_ignore_ascii_case("svg")) {
            return Some(Self::Svg);
        }
        let has_index = without_icon_index(text) != text;
        (has_index && version >= MediaPath::LOCAL_SINCE).then_some(Self::IconIndex)
    }
}

fn flaw_of_resource(address: &str) -> Option<ImageFlaw> {
    let (scheme, path) = address.split_once(':')?;
    if scheme.eq_ignore_ascii_case("ms-appdata") {
        return Some(ImageFlaw::InTerminalsData);
    }
    let folder = path.trim_start_matches('/').split(['/', '\\']).next()?;
    let mut own_folders = OWN_PICTURE_FOLDERS.iter();
    let is_there = own_folders.any(|own| own.eq_ignore_ascii_case(folder));
    (scheme.eq_ignore_ascii_case("ms-appx") && !is_there)
        .then_some(ImageFlaw::NotInTerminalsPackage)
}

impl Fragment {
    pub fn image_flaw(&self, media: &MediaUse) -> Option<ImageFlaw> {
        if !matches!(media.kind, MediaKind::Icon | MediaKind::Image) {
            return None;
        }
        let node = self.json.node(media.node);
        if let Some(flaw) = ImageFlaw::of(&node.as_str()?, &media.path, self.version) {
            return Some(flaw);
        }
        if !matches!(media.path, MediaPath::Relative(_)) {
            return None;
        }
        let action = &self.actions[self.index_around(List::Actions, node)?];
        (!action.resolves_its_icon()).then_some(ImageFlaw::NeverResolved)
    }
}

impl Action {
    /// Whether Terminal looks for a relative icon of it in the fragment's folder.
    pub fn resolves_its_icon(&self) -> bool {
        self.depth == 0 && !self.is_repeated
    }
}
