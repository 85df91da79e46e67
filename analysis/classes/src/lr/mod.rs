//! The LR family: the automaton, its lookaheads, its tables and their conflicts.

mod automaton;
mod canonical;
mod conflicts;
mod lookaheads;
mod parser;
mod table;
mod witness;

use std::{str::FromStr, sync::OnceLock};

use bnfls_grammar::{Analysis, lists::Lists};

pub use self::{
    automaton::{Automaton, Label, Move, State, StateId},
    conflicts::{Conflict, Operators, Rival, Tally},
    parser::Step,
    table::{Action, Cell, Table},
    witness::Witness,
};
use self::{
    lookaheads::{Firsts, Lookaheads},
    witness::Ways,
};
use crate::{Budget, Exhausted, Plain};

/// The steps for the LALR(1) automaton, each about one item of one state.
pub const MAX_STEPS: usize = 20_000_000;
/// The steps for the canonical LR(1) automaton, which is built only to be shown.
pub const MAX_CANONICAL_STEPS: usize = 4_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Lr0,
    Slr1,
    Lalr1,
    Lr1,
}

impl Kind {
    /// Each holds the grammars of those before it.
    pub const ALL: [Self; 4] = [Self::Lr0, Self::Slr1, Self::Lalr1, Self::Lr1];

    /// As in flags and JSON.
    pub fn key(self) -> &'static str {
        ["lr0", "slr1", "lalr1", "lr1"][self as usize]
    }

    pub fn name(self) -> &'static str {
        ["LR(0)", "SLR(1)", "LALR(1)", "LR(1)"][self as usize]
    }
}

impl FromStr for Kind {
    type Err = String;

    fn from_str(key: &str) -> Result<Self, String> {
        let known = || Self::ALL.map(Self::key).join(", ");
        Self::ALL
            .into_iter()
            .find(|kind| kind.key() == key)
            .ok_or_else(|| format!("unknown kind `{key}`: choose from {}", known()))
    }
}

/// A grammar's LR(0) automaton with its LALR(1) lookaheads. All four kinds are decided from these.
#[derive(Debug)]
pub struct Lr {
    pub(crate) plain: Plain,
    pub(crate) automaton: Automaton,
    pub(crate) firsts: Firsts,
    pub(crate) lookaheads: Lookaheads,
    predecessors: OnceLock<Lists<StateId>>,
    ways: OnceLock<Ways>,
    canonical: OnceLock<Result<(Automaton, Lookaheads), Exhausted>>,
}

impl Lr {
    /// Fails past [`MAX_STEPS`].
    pub fn new(written: &Analysis) -> Result<Self, Exhausted> {
        let budget = &mut Budget::new(MAX_STEPS);
        let plain = Plain::new(written, budget)?;
        let firsts = Firsts::new(&plain, budget)?;
        let automaton = Automaton::new(&plain, budget)?;
        let lookaheads = Lookaheads::lalr(&plain, &automaton, &firsts, budget)?;
        let (predecessors, ways, canonical) = Default::default();
        Ok(Self { plain, automaton, firsts, lookaheads, predecessors, ways, canonical })
    }

    pub fn plain(&self) -> &Plain {
        &self.plain
    }

    /// The LR(0) automaton.
    pub fn automaton(&self) -> &Automaton {
        &self.automaton
    }

    /// The states that have a move to `state`.
    pub(crate) fn predecessors(&self, state: StateId) -> &[StateId] {
        self.predecessors.get_or_init(|| self.automaton.predecessors()).of(state.index())
    }

    /// Fails if the kind is LR(1), and the canonical automaton is too large.
    pub fn table(&self, kind: Kind) -> Result<Table<'_>, Exhausted> {
        if kind != Kind::Lr1 {
            return Ok(self.small_table(kind));
        }
        let built = self.canonical.get_or_init(|| canonical::build(self, &mut Budget::new(MAX_CANONICAL_STEPS)));
        let (automaton, lookaheads) = built.as_ref().map_err(|&exhausted| exhausted)?;
        Ok(Table { plain: &self.plain, kind, automaton, lookaheads })
    }

    /// A table on the LR(0) states, in which LALR(1) stands in for LR(1).
    fn small_table(&self, kind: Kind) -> Table<'_> {
        let kind = kind.min(Kind::Lalr1);
        Table { plain: &self.plain, kind, automaton: &self.automaton, lookaheads: &self.lookaheads }
    }
}
