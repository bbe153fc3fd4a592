//! What the unit tests share.

use proptest::test_runner::{Config, RngSeed};

use crate::terminal::{Fragment, FragmentFile, Version};

/// The same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

pub fn fragment_file(text: &str, version: Version) -> FragmentFile {
    FragmentFile::new(
        "Acme/acme.json".into(),
        Fragment::load(text.into(), "Acme", version),
    )
}
