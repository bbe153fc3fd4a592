use std::fmt;
use std::str::FromStr;

/// A release of Windows Terminal, such as `1.24`. The default is the newest that is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Version(u8);

impl Version {
    pub(crate) const V1_21: Self = Self(21);
    pub(crate) const V1_22: Self = Self(22);
    pub(crate) const V1_23: Self = Self(23);
    pub(crate) const V1_24: Self = Self(24);
    pub(crate) const V1_25: Self = Self(25);
    /// Not released. Its settings are known only so that they can be called too new.
    pub(crate) const V1_26: Self = Self(26);

    /// The versions that can be checked against, oldest first.
    pub(crate) const ALL: [Self; 5] = [
        Self::V1_21,
        Self::V1_22,
        Self::V1_23,
        Self::V1_24,
        Self::V1_25,
    ];
}

impl Default for Version {
    fn default() -> Self {
        Self::V1_25
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "1.{}", self.0)
    }
}

/// The text names no version of Terminal that is known.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "the known versions of Terminal are {} to {}",
    Version::V1_21,
    Version::default()
)]
#[non_exhaustive]
pub struct UnknownVersion;

impl FromStr for Version {
    type Err = UnknownVersion;

    /// Reads `1.24`, or a full version such as `1.24.10921.0`.
    fn from_str(text: &str) -> Result<Self, UnknownVersion> {
        let minor = text
            .strip_prefix("1.")
            .and_then(|rest| rest.split('.').next()?.parse().ok());
        minor
            .map(Self)
            .filter(|version| Self::ALL.contains(version))
            .ok_or(UnknownVersion)
    }
}
