//! What the property tests and the fuzzers hold bnfls against: textbook algorithms that share no code with it,
//! random grammars, and the invariants that every text must meet.

mod bison;
pub mod fuzz;
pub mod invariants;
pub mod naive;
pub mod random;
pub mod top_down;

use std::sync::Arc;

use bnfls_model::Model;

pub fn read(text: &str) -> Model {
    Model::read(text, Arc::default())
}
