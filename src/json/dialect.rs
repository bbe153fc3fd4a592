//! The releases of jsoncpp that Terminal has been built with.

/// The two differ only in what is a fault. The tree of a text has the same shape in both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Jsoncpp195,
    Jsoncpp196,
}

impl Dialect {
    /// Whether any token passes for an object's comma if a comment stands before it. In 1.9.6,
    /// `OurReader::readObject` in `json_reader.cpp` skips the comments before it looks.
    pub(super) fn has_stand_in_commas(self) -> bool {
        self == Self::Jsoncpp195
    }

    /// Whether a number that is too large, such as `1e999`, is read as infinity. In 1.9.5,
    /// `OurReader::decodeDouble` in `json_reader.cpp` fails on it.
    pub(super) fn has_infinity(self) -> bool {
        self == Self::Jsoncpp196
    }
}
