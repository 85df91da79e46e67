//! What an author would hardly have written, if a reading were right. Each cost stands under an example.

mod brackets;
mod lines;
mod marks;

use super::{
    Cost, ERROR,
    facts::Facts,
    sketch::{Definition, Sketch},
};
use crate::tree::{Block, TokenKind};

/// One definition, with what is known of its file.
#[derive(Clone, Copy)]
struct Site<'a> {
    sketch: &'a Sketch<'a>,
    facts: &'a Facts<'a>,
    definition: &'a Definition<'a>,
}

pub(super) fn cost(sketch: &Sketch<'_>, facts: &Facts<'_>) -> Cost {
    let in_definition = |definition| {
        let site = Site { sketch, facts, definition };
        marks::cost(site) + brackets::cost(site) + lines::cost(site)
    };
    let errors: Cost = sketch.blocks.iter().map(|block| errors(block)).sum();
    let in_definitions: Cost = sketch.definitions.iter().map(in_definition).sum();
    errors
        + in_definitions
        + marks::of_file(sketch, facts)
        + brackets::of_file(sketch, facts)
        + lines::of_file(sketch, facts)
}

/// A rule shows only its first error. The others count too, so that a choice which mends one of them is a gain.
fn errors(block: &Block) -> Cost {
    block.error.as_ref().map_or(0, |_| ERROR + 5 * block.tokens_of(TokenKind::Unexpected).count().saturating_sub(1))
}

fn cost_if(holds: bool, cost: Cost) -> Cost {
    if holds { cost } else { 0 }
}
