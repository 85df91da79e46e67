//! Cuts terminals into atoms, so that two terminals overlap exactly when they share one.
//!
//! Most terminals are one atom of their own. Classes and one-character literals are made of the intervals into
//! which the grammar's classes divide Unicode.

use std::ops::Range;

use bnfls_text::CharSet;

use crate::grammar::{Grammar, Terminal, TerminalId, TerminalKind};

/// What one token of input is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Atom(pub(crate) u32);

impl Atom {
    pub const END: Self = Self(0);
    /// Text that no terminal matches.
    pub const UNKNOWN: Self = Self(u32::MAX);
    /// What a skipped token rule reads. The lexer drops it.
    pub const SKIPPED: Self = Self(u32::MAX - 1);
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Alphabet {
    terminals: u32,
    /// Where each interval begins, and the last ends. Empty if there is no class.
    cuts: Vec<u32>,
    /// For each terminal, its runs of intervals. Empty if there is no class.
    runs: Vec<Vec<Range<u32>>>,
}

pub(crate) fn characters(terminal: &Terminal) -> Option<CharSet> {
    match &terminal.kind {
        TerminalKind::Class(set) => Some(CharSet::clone(set)),
        TerminalKind::Literal(text) if text.chars().nth(1).is_none() => Some(CharSet::of(text.chars())),
        _ => None,
    }
}

impl Alphabet {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let terminals = grammar.terminals.len() as u32;
        if !grammar.terminals.iter().any(|terminal| matches!(terminal.kind, TerminalKind::Class(_))) {
            return Self { terminals, ..Self::default() };
        }
        let sets: Vec<CharSet> =
            grammar.terminals.iter().map(|terminal| characters(terminal).unwrap_or_default()).collect();
        let mut cuts: Vec<u32> =
            sets.iter().flat_map(CharSet::ranges).flat_map(|&(low, high)| [low, high + 1]).collect();
        cuts.sort_unstable();
        cuts.dedup();
        let atom = |code: u32| terminals + cuts.partition_point(|&cut| cut < code) as u32;
        let runs = sets
            .iter()
            .map(|set| set.ranges().iter().map(|&(low, high)| atom(low)..atom(high + 1)).collect())
            .collect();
        Self { terminals, cuts, runs }
    }

    pub(crate) fn len(&self) -> usize {
        self.terminals as usize + self.cuts.len()
    }

    pub(crate) fn has_classes(&self) -> bool {
        !self.cuts.is_empty()
    }

    fn runs(&self, terminal: TerminalId) -> &[Range<u32>] {
        self.runs.get(terminal.index()).map_or(&[], Vec::as_slice)
    }

    pub fn atoms(&self, terminal: TerminalId) -> impl Iterator<Item = Atom> + '_ {
        let runs = self.runs(terminal);
        runs.is_empty().then_some(terminal.0).into_iter().chain(runs.iter().cloned().flatten()).map(Atom)
    }

    pub fn matches(&self, terminal: TerminalId, atom: Atom) -> bool {
        match self.runs(terminal) {
            [] => terminal.0 == atom.0,
            runs => runs.iter().any(|run| run.contains(&atom.0)),
        }
    }

    pub fn shared(&self, a: TerminalId, b: TerminalId) -> Option<Atom> {
        self.atoms(a).find(|&atom| self.matches(b, atom))
    }

    pub(crate) fn covers(&self, wide: TerminalId, narrow: TerminalId) -> bool {
        self.atoms(narrow).all(|atom| self.matches(wide, atom))
    }

    /// The first and last code point of an atom that is an interval.
    pub fn interval(&self, atom: Atom) -> Option<(u32, u32)> {
        let at = atom.0.checked_sub(self.terminals)? as usize;
        Some((*self.cuts.get(at)?, *self.cuts.get(at + 1)? - 1))
    }
}
