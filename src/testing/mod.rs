//! What the unit and property tests share.

mod any_revision;
mod data_properties;
#[cfg(feature = "cli")]
mod formatting;
mod generate;
#[cfg(feature = "cli")]
mod merges;
mod oracles;
mod plain;
mod properties;
#[cfg(feature = "jq")]
mod revisions;
mod shared_data;
mod shortcuts;

use proptest::test_runner::{Config, RngSeed};

/// The same `cases` on every run. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` ask for others.
pub fn seeded(cases: u32) -> Config {
    let default = Config::default();
    Config {
        cases: if std::env::var_os("PROPTEST_CASES").is_some() { default.cases } else { cases },
        rng_seed: if default.rng_seed == RngSeed::Random { RngSeed::Fixed(1) } else { default.rng_seed },
        failure_persistence: None,
        ..default
    }
}
