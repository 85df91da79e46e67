//! Lists the conflicts of each kind.
//!
//! LR(1) needs no canonical automaton for that. Merging states never makes a shift-reduce conflict, and whether it
//! has made a reduce-reduce conflict is a question about paths, which [`Lr::shared_path`] answers.

use std::collections::BTreeMap;

use bnfls_grammar::AltId;
use rustc_hash::FxHashSet;

use super::{Action, Cell, Kind, Lr, StateId, Table};
use crate::{Budget, Exhausted, Item, Token};

/// The steps for listing the conflicts of one kind.
const MAX_STEPS: usize = 5_000_000;

/// Whether declared precedence settles conflicts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operators {
    Ignored,
    Honoured,
}

/// What a reduction is in conflict with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Rival {
    Shift,
    /// Bison counts this as a shift of the end of input.
    Accept,
    /// An earlier production.
    Reduce(AltId),
}

impl Rival {
    pub fn reduction(self) -> Option<AltId> {
        if let Self::Reduce(alt) = self { Some(alt) } else { None }
    }
}

/// Two things that one state can do. Where `S → S $` lets it shift or accept, the reduction is by `S' → S`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub state: StateId,
    pub reduction: AltId,
    pub rival: Rival,
    /// Sorted, and never empty.
    pub tokens: Vec<Token>,
}

impl Conflict {
    /// Its one or two reductions.
    pub fn reductions(&self) -> impl Iterator<Item = AltId> + use<> {
        self.rival.reduction().into_iter().chain([self.reduction])
    }

    /// A token to explain it with. The end of input is the dullest.
    pub fn example_token(&self) -> Token {
        self.tokens.iter().copied().find(|&token| token != Token::END).unwrap_or(Token::END)
    }
}

/// How many conflicts there are, as Bison counts them: by state and token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tally {
    pub shift_reduce: usize,
    /// One for each reduction in a cell but the first.
    pub reduce_reduce: usize,
}

impl Tally {
    pub fn of(conflicts: &[Conflict]) -> Self {
        let (mut shifts, mut reductions) = (FxHashSet::default(), FxHashSet::default());
        for conflict in conflicts {
            for &token in &conflict.tokens {
                match conflict.rival {
                    Rival::Shift | Rival::Accept => shifts.insert((conflict.state, token)),
                    Rival::Reduce(_) => reductions.insert((conflict.state, token, conflict.reduction)),
                };
            }
        }
        Self { shift_reduce: shifts.len(), reduce_reduce: reductions.len() }
    }
}

impl Table<'_> {
    /// Each pair of actions that share one of the `cells` of a state.
    pub fn conflicts_in(&self, state: StateId, cells: &[Cell]) -> Vec<Conflict> {
        let reduction = |action: Action| match action {
            Action::Shift(_) => None,
            Action::Accept => self.automaton[state].kernel.iter().map(|item| item.alt).min(),
            Action::Reduce(alt) => Some(alt),
        };
        let mut pairs: BTreeMap<(AltId, Rival), Vec<Token>> = BTreeMap::new();
        for cell in cells {
            for (at, &later) in cell.actions.iter().enumerate() {
                let Some(later) = reduction(later) else { continue };
                for &earlier in &cell.actions[..at] {
                    let rival = match earlier {
                        Action::Shift(_) => Rival::Shift,
                        Action::Accept => Rival::Accept,
                        Action::Reduce(alt) => Rival::Reduce(alt),
                    };
                    pairs.entry((later, rival)).or_default().push(cell.token);
                }
            }
        }
        pairs.into_iter().map(|((reduction, rival), tokens)| Conflict { state, reduction, rival, tokens }).collect()
    }

    /// The items on the other side of a conflict: those that shift its tokens, or the other complete one.
    pub fn rival_items(&self, conflict: &Conflict) -> Vec<Item> {
        match conflict.rival {
            Rival::Shift => {}
            Rival::Accept => return Vec::new(),
            Rival::Reduce(alt) => return vec![self.plain.complete(alt)],
        }
        let state = &self.automaton[conflict.state];
        let tokens = std::iter::once(conflict.example_token()).chain(conflict.tokens.iter().copied());
        let mut seen = FxHashSet::default();
        let moved = tokens.filter_map(|token| state.shift(token)).flat_map(|to| &self.automaton[to].kernel);
        moved.map(|item| Item { dot: item.dot - 1, ..*item }).filter(|&item| seen.insert(item)).collect()
    }
}

impl Lr {
    /// Every pair of actions that share a cell, in the order of the LR(0) states.
    pub fn conflicts(&self, kind: Kind, operators: Operators) -> Result<Vec<Conflict>, Exhausted> {
        self.find_conflicts(kind, operators, usize::MAX)
    }

    /// The conflict that the fewest symbols lead to, whatever precedence is declared.
    pub fn first_conflict(&self, kind: Kind) -> Result<Option<Conflict>, Exhausted> {
        Ok(self.find_conflicts(kind, Operators::Ignored, 1)?.into_iter().next())
    }

    /// The table whose states the conflicts of `kind` name.
    pub fn table_of_conflicts(&self, kind: Kind) -> Table<'_> {
        self.small_table(kind)
    }

    fn find_conflicts(&self, kind: Kind, operators: Operators, most: usize) -> Result<Vec<Conflict>, Exhausted> {
        let (table, budget) = (self.small_table(kind), &mut Budget::new(MAX_STEPS));
        let mut found = Vec::new();
        let mut dropped_shifts = Vec::new();
        for state in self.automaton.states() {
            let mut cells = table.contested(state);
            budget.spend(cells.iter().map(|cell| cell.actions.len().pow(2) / 4).sum())?;
            if operators == Operators::Honoured {
                let shifts = |cell: &Cell| matches!(cell.actions.first(), Some(Action::Shift(_)));
                cells = cells.into_iter().map(|cell| table.settle(cell)).collect();
                dropped_shifts.extend(cells.iter().filter(|cell| !shifts(cell)).map(|cell| (state, cell.token)));
            }
            for mut conflict in table.conflicts_in(state, &cells) {
                if kind == Kind::Lr1 {
                    self.keep_canonical_tokens(&mut conflict, budget)?;
                }
                if !conflict.tokens.is_empty() {
                    found.push(conflict);
                }
                if found.len() == most {
                    return Ok(found);
                }
            }
        }
        if !dropped_shifts.is_empty() {
            let is_reached = self.reached_without(&dropped_shifts);
            found.retain(|conflict| is_reached[conflict.state.index()]);
        }
        Ok(found)
    }

    /// Leaves the tokens on which some canonical LR(1) state has the conflict too.
    fn keep_canonical_tokens(&self, conflict: &mut Conflict, budget: &mut Budget) -> Result<(), Exhausted> {
        let Rival::Reduce(other) = conflict.rival else { return Ok(()) };
        let mut kept = Vec::new();
        for &token in &conflict.tokens {
            if self.shared_path(conflict.state, [conflict.reduction, other], token, budget)?.is_some() {
                kept.push(token);
            }
        }
        conflict.tokens = kept;
        Ok(())
    }

    /// Which states a parser can still come to, once precedence has taken away some shifts. These are sorted.
    fn reached_without(&self, dropped_shifts: &[(StateId, Token)]) -> Vec<bool> {
        let mut is_reached = vec![false; self.automaton.states().len()];
        let mut pending: Vec<StateId> = self.automaton.starts().collect();
        while let Some(id) = pending.pop() {
            if std::mem::replace(&mut is_reached[id.index()], true) {
                continue;
            }
            let state = &self.automaton[id];
            let shifts = state.shifts.iter().filter(|shift| dropped_shifts.binary_search(&(id, shift.on)).is_err());
            pending.extend(shifts.map(|shift| shift.to).chain(state.gotos.iter().map(|goto| goto.to)));
        }
        is_reached
    }
}
