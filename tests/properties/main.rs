//! Seeded property tests, which hold the libraries against the naive algorithms of `tests/oracle`.

mod classes;
mod comments;
mod editing;
mod explanations;
mod finds;
mod language;
mod reading;
mod rewrites;
mod running;
mod sets;
mod styles;
mod top_down;

use fastrand::Rng;

/// A generator for each of `count` cases. `BNFLS_CASES=50` tries fifty times as many.
fn cases(count: u64) -> impl Iterator<Item = (bool, Rng)> {
    let factor: u64 = std::env::var("BNFLS_CASES").map_or(1, |factor| factor.parse().unwrap());
    (0..count * factor).map(|seed| (seed % 2 == 1, Rng::with_seed(seed)))
}
