//! A key for finding a scheme by its name.

use std::borrow::Borrow;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::color::Scheme;

/// It compares and hashes as the scheme's name does, and needs no copy of that.
#[derive(Debug)]
pub struct SchemeName(pub Arc<Scheme>);

impl Borrow<str> for SchemeName {
    fn borrow(&self) -> &str {
        &self.0.name
    }
}

impl PartialEq for SchemeName {
    fn eq(&self, other: &Self) -> bool {
        self.0.name == other.0.name
    }
}

impl Eq for SchemeName {}

impl Hash for SchemeName {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.name.hash(state);
    }
}
