//! What the unit tests share.

use proptest::test_runner::{Config, RngSeed};

use crate::terminal::{Fragment, FragmentFile, Version};

/// The configuration of a property test that tries the same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

/// `text` as the file `acme.json` of the app "Acme".
pub fn fragment_file(text: &str, version: Version) -> FragmentFile {
    let fragment = Fragment::load(text.into(), "Acme", version);
    FragmentFile::new("Acme/acme.json".into(), fragment)
}
