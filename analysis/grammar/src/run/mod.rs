//! Runs a grammar on input: a lexer, a predictive parser, and a general one for grammars that are not LL(1).

mod defined;
mod derivation;
mod dfa;
mod earley;
mod lexer;
mod nfa;
mod predictive;

pub use defined::{Definition, Lexicon, Switch, Yield};
pub use derivation::{Action, Derivation, Event};
pub use dfa::{Dfa, State};
pub use earley::earley;
pub use lexer::{Lexeme, Lexer, SPACES};
pub use predictive::{Prediction, predictive};

use crate::grammar::TerminalId;

#[derive(Clone, Debug)]
pub struct Outcome {
    /// After a rejection, as far as the parser came. The general parser gives one of the ways that come furthest.
    pub derivation: Derivation,
    /// Another derivation of the same sentence, if it is ambiguous.
    pub second: Option<Derivation>,
    pub rejection: Option<Rejection>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    /// The index of the first token that fits no sentence; the number of tokens, if the input ends too soon.
    pub at: usize,
    pub expected: Vec<TerminalId>,
}

impl Rejection {
    pub fn new(at: usize, mut expected: Vec<TerminalId>) -> Self {
        expected.sort_unstable();
        expected.dedup();
        Self { at, expected }
    }
}
