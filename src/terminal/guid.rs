//! The GUIDs of profiles, and how Terminal derives them from names.

use std::fmt;
use std::str::FromStr;

use uuid::{Uuid, uuid};

/// `RUNTIME_GENERATED_PROFILE_NAMESPACE_GUID` in Terminal's source.
const FRAGMENT_NAMESPACE: Guid = Guid(uuid!("f65ddb7e-706b-4499-8a50-40313caf510a"));
/// `TERMINAL_PROFILE_NAMESPACE_GUID` in Terminal's source.
const GENERATED_NAMESPACE: Guid = Guid(uuid!("2bde4a90-d05f-401c-9492-e40884ead1d8"));

/// A profile's identity. It displays and parses as Terminal writes it, in braces.
///
/// ```
/// use fragment_studio::Guid;
///
/// let guid = Guid::for_fragment("Git", "Git Bash");
/// assert_eq!(guid.to_string(), "{2ece5bfe-50ed-5f3a-ab87-5cd4baafed2b}");
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Guid(Uuid);

impl Guid {
    /// The GUID that Terminal gives the profile `name` in the fragment folder `app`.
    pub fn for_fragment(app: &str, name: &str) -> Self {
        // This follows `Profile::_GenerateGuidForProfile` in Profile.cpp.
        FRAGMENT_NAMESPACE.derive(app).derive(name)
    }

    /// The GUID of a profile that Terminal makes itself, such as the one for the WSL distribution
    /// `Ubuntu`.
    pub fn for_generated(seed: &str) -> Self {
        // This follows `CreateDynamicProfile` in DynamicProfileUtils.cpp.
        GENERATED_NAMESPACE.derive(seed)
    }

    /// The GUID of a profile in the user's settings that has neither a GUID nor a source.
    pub(crate) fn for_user(name: &str) -> Self {
        FRAGMENT_NAMESPACE.derive(name)
    }

    pub(crate) fn random() -> Self {
        Self(Uuid::new_v4())
    }

    /// The UUID of version 5 for `name` in this namespace. Terminal hashes the bytes of its wide
    /// strings, so the name is in UTF-16LE, where other programs use UTF-8.
    fn derive(self, name: &str) -> Self {
        let bytes: Vec<u8> = name.encode_utf16().flat_map(u16::to_le_bytes).collect();
        Self(Uuid::new_v5(&self.0, &bytes))
    }

    /// Reads a GUID that may lack its braces or hyphens.
    pub(crate) fn parse_loosely(text: &str) -> Option<Self> {
        let digits = text.trim().trim_matches(['{', '}', '(', ')', '"']);
        Uuid::try_parse(digits).ok().map(Self)
    }

    /// Terminal takes the GUID of all zeros for none (`SettingsLoader::_parseFragment` in
    /// CascadiaSettingsSerialization.cpp).
    pub(crate) fn is_nil(self) -> bool {
        self.0.is_nil()
    }

    /// Whether it was derived from some name, and not drawn at random.
    pub(crate) fn is_derived(self) -> bool {
        self.0.get_version() == Some(uuid::Version::Sha1)
    }
}

/// Why Terminal refuses a text as a GUID.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GuidError {
    /// The digits are right, but not what stands around or between them.
    #[error("a GUID needs its braces and hyphens, and nothing around them")]
    Punctuation,
    /// It is no GUID in any notation.
    #[error("a GUID is 32 hex digits in braces, grouped 8-4-4-4-12")]
    Digits,
}

impl FromStr for Guid {
    type Err = GuidError;

    fn from_str(text: &str) -> Result<Self, GuidError> {
        // Terminal insists on the braces (`ConversionTrait<GUID>::CanConvert` in JsonUtils.h).
        if text.starts_with('{')
            && let Ok(uuid) = Uuid::try_parse(text)
        {
            return Ok(Self(uuid));
        }
        match Self::parse_loosely(text) {
            Some(_) => Err(GuidError::Punctuation),
            None => Err(GuidError::Digits),
        }
    }
}

impl fmt::Display for Guid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.braced().fmt(f)
    }
}

impl fmt::Debug for Guid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl serde::Serialize for Guid {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn derived_guids_are_terminals() {
        for (guid, expected) in [
            (
                Guid::for_fragment("Acme", "Café Shell"),
                "{4e7ea6d1-f3f4-57da-a6a2-d629328bc4c0}",
            ),
            (
                Guid::for_fragment("Acme", "🚀 Launch"),
                "{b3cc1b80-41af-5ac9-80e5-671279cef402}",
            ),
            (
                Guid::for_user("My Shell"),
                "{fb2e3922-603a-5ba5-a587-4368c6e6c3c3}",
            ),
            (
                Guid::for_generated("Ubuntu"),
                "{2c4de342-38b7-51cf-b940-2309a097f518}",
            ),
            (
                Guid::for_generated("cmd"),
                "{0caa0dad-35be-5f56-a8ff-afceeeaa6101}",
            ),
        ] {
            assert_eq!(guid.to_string(), expected);
            assert_eq!(expected.to_uppercase().parse(), Ok(guid));
        }
    }

    #[test]
    fn braces_are_required() {
        assert_eq!(
            "0caa0dad-35be-5f56-a8ff-afceeeaa6101".parse::<Guid>(),
            Err(GuidError::Punctuation)
        );
        assert_eq!(
            "{0caa0dad-35be-5f56-a8ff-afceeeaa610}".parse::<Guid>(),
            Err(GuidError::Digits)
        );
    }
}
