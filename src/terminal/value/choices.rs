//! The names that an enum or a set of flags accepts, each with its first version.

use super::Mismatch;
use crate::json::Node;
use crate::terminal::version::Version;

/// Lists the names of a [`Choices`], as in `choices!["wsl", "mingw" since V1_23]`.
///
/// A name without `since` is in every version. Newer names must follow older ones, or the catalog
/// does not compile.
macro_rules! choices {
    (@since) => { $crate::terminal::Version::OLDEST };
    (@since $version:ident) => { $crate::terminal::Version::$version };
    ($($name:literal $(since $version:ident)?),+ $(,)?) => {
        $crate::terminal::Choices::oldest_first(
            &[$($name),+],
            &[$(choices!(@since $($version)?)),+],
        )
    };
}
pub(crate) use choices;

/// The names of one of Terminal's enums. They are case-sensitive.
///
/// Terminal ignores a key that it does not know yet, but it refuses such a name, and drops what
/// holds it (`EnumMapper::FromJson` in JsonUtils.h).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Choices {
    /// The names of all versions, oldest first, so that each version has a prefix of them.
    pub names: &'static [&'static str],
    /// The first version of each of `names`.
    since: &'static [Version],
    /// Only some enums accept `true` and `false` too.
    pub bools: Option<BoolNames>,
}

/// The names that `true` and `false` stand for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BoolNames {
    when_true: &'static str,
    when_false: &'static str,
}

impl Choices {
    /// This is what `choices!` expands to.
    pub const fn oldest_first(names: &'static [&'static str], since: &'static [Version]) -> Self {
        assert!(names.len() == since.len());
        let mut index = 1;
        while index < since.len() {
            let is_out_of_order = since[index].is_before(since[index - 1]);
            assert!(!is_out_of_order, "newer names must follow older ones");
            index += 1;
        }
        Self {
            names,
            since,
            bools: None,
        }
    }

    pub const fn or_bool(self, when_true: &'static str, when_false: &'static str) -> Self {
        Self {
            bools: Some(BoolNames {
                when_true,
                when_false,
            }),
            ..self
        }
    }

    pub(super) fn without_bools(self) -> Self {
        Self {
            bools: None,
            ..self
        }
    }

    /// The names that `version` accepts.
    pub fn in_version(self, version: Version) -> &'static [&'static str] {
        let count = self.since.partition_point(|&since| since <= version);
        &self.names[..count]
    }

    /// The first version that accepts `name`, if any does.
    pub fn since(self, name: &str) -> Option<Version> {
        let index = self.names.iter().position(|&known| known == name)?;
        Some(self.since[index])
    }

    /// The name that `node` spells or, if it is `true` or `false`, stands for.
    pub(super) fn read(self, node: Node<'_>, version: Version) -> Result<&'static str, Mismatch> {
        if let Some(bools) = self.bools
            && let Some(is_true) = node.as_bool()
        {
            return Ok(if is_true {
                bools.when_true
            } else {
                bools.when_false
            });
        }
        let text = node.as_str().ok_or(Mismatch::at(node))?;
        let Some(index) = self.names.iter().position(|&name| name == text) else {
            return Err(Mismatch::at(node));
        };
        let since = self.since[index];
        if version < since {
            return Err(Mismatch {
                node: node.id(),
                needs: Some(since),
            });
        }
        Ok(self.names[index])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::json::Json;
    use crate::terminal::ValueType;

    const DATED: Choices = choices!["old", "mid" since V1_22, "new" since V1_24];

    /// The version that the value needs, if `version` refuses it.
    fn needs(value_type: ValueType, text: &str, version: Version) -> Option<Version> {
        let json = Json::read(text);
        let mismatch = value_type.read(json.root().unwrap(), version).err()?;
        Some(mismatch.needs.expect("the name is known"))
    }

    #[test]
    fn each_version_has_the_names_up_to_its_own() {
        assert_eq!(DATED.in_version(Version::V1_21), ["old"]);
        assert_eq!(DATED.in_version(Version::V1_23), ["old", "mid"]);
        assert_eq!(DATED.in_version(Version::V1_24), ["old", "mid", "new"]);
    }

    #[test]
    fn a_name_that_is_too_new_needs_its_own_version() {
        let needs = |text, version| needs(ValueType::Choice(DATED), text, version);
        assert_eq!(needs(r#""mid""#, Version::V1_21), Some(Version::V1_22));
        assert_eq!(needs(r#""new""#, Version::V1_21), Some(Version::V1_24));
        assert_eq!(needs(r#""mid""#, Version::V1_22), None);
    }

    #[test]
    fn a_flag_in_a_list_is_dated_too() {
        let needs = |version| needs(ValueType::Flags(DATED), r#"["old", "new"]"#, version);
        assert_eq!(needs(Version::V1_23), Some(Version::V1_24));
        assert_eq!(needs(Version::V1_24), None);
    }

    #[test]
    fn a_message_offers_only_the_names_of_its_version() {
        assert_eq!(
            ValueType::Choice(DATED).described(Version::V1_22),
            r#"one of "old", "mid""#
        );
    }

    #[test]
    #[should_panic(expected = "newer names must follow older ones")]
    fn an_old_name_cannot_follow_a_new_one() {
        choices!["new" since V1_24, "old"];
    }
}
