//! The language of a grammar as a whole: its sentences, and whether another grammar has the same.

mod compare;
mod enumerate;
mod joint;
mod pairing;
mod proof;
mod sample;
mod stacks;

pub use compare::{Comparison, Verdict, compare};
pub use enumerate::shortest_sentences;
pub use joint::{Letter, Side};
pub use sample::{Sample, Sampler};

use crate::grammar::TerminalId;

pub type Sentence = Vec<TerminalId>;

/// The steps that a search has left.
struct Budget(usize);

impl Budget {
    /// `None` once they are used up.
    fn spend(&mut self, steps: usize) -> Option<()> {
        crate::cancel::checkpoint();
        let left = self.0.checked_sub(steps);
        self.0 = left.unwrap_or(0);
        left.map(|_| ())
    }
}
