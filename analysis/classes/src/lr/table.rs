//! The ACTION table of one kind, and what declared precedence does to a cell.

use std::{borrow::Cow, cmp::Ordering};

use bnfls_grammar::{AltId, Associativity};

use super::{Automaton, Kind, StateId, lookaheads::Lookaheads};
use crate::{
    Item, Plain, Token,
    tokens::{TokenSet, members},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Action {
    Shift(StateId),
    Accept,
    Reduce(AltId),
}

/// What a state can do on a token. More than one action is a conflict, in which yacc takes the first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cell {
    pub token: Token,
    pub actions: Vec<Action>,
}

/// The GOTO half of the table is in the automaton's states.
#[derive(Clone, Copy)]
pub struct Table<'a> {
    pub plain: &'a Plain,
    pub kind: Kind,
    pub automaton: &'a Automaton,
    pub(super) lookaheads: &'a Lookaheads,
}

impl<'a> Table<'a> {
    /// What an item carries in LALR(1) and LR(1). Nothing in the other kinds.
    pub fn lookahead(&self, state: StateId, item: Item) -> Vec<Token> {
        if self.kind < Kind::Lalr1 { Vec::new() } else { members(self.set_of(state, item)).collect() }
    }

    fn set_of(&self, state: StateId, item: Item) -> &'a TokenSet {
        self.lookaheads.of_slot(state, self.automaton[state].slot_of(item, self.plain))
    }

    /// The tokens on which `state` reduces by `alt`. This is all that the kinds differ in, but for their states.
    fn reduces_on(&self, state: StateId, alt: AltId) -> Cow<'a, TokenSet> {
        let (plain, tokens) = (self.plain, self.plain.tokens());
        match self.kind {
            Kind::Lr0 => {
                let mut all = tokens.empty_set();
                all.insert_range(..);
                Cow::Owned(all)
            }
            Kind::Slr1 => Cow::Owned(tokens.set_of(plain.analysis().follow(plain.grammar().rule_of(alt)))),
            Kind::Lalr1 | Kind::Lr1 => Cow::Borrowed(self.set_of(state, plain.complete(alt))),
        }
    }

    /// The cells that are filled, before precedence.
    pub fn row(&self, state: StateId) -> Vec<Cell> {
        self.cells(state, |taken| taken.any)
    }

    /// The cells with more than one action, before precedence.
    pub fn contested(&self, id: StateId) -> Vec<Cell> {
        let state = &self.automaton[id];
        let kinds = state.reductions.len() + usize::from(state.accepts) + usize::from(!state.shifts.is_empty());
        if kinds < 2 { Vec::new() } else { self.cells(id, |taken| taken.twice) }
    }

    fn cells(&self, id: StateId, choose: impl FnOnce(Taken) -> TokenSet) -> Vec<Cell> {
        let state = &self.automaton[id];
        let reductions: Vec<_> = state.reductions.iter().map(|&alt| (alt, self.reduces_on(id, alt))).collect();
        let mut taken = Taken { any: self.plain.tokens().empty_set(), twice: self.plain.tokens().empty_set() };
        taken.any.extend(state.shifts.iter().map(|shift| shift.on.index()));
        if state.accepts && taken.any.put(Token::END.index()) {
            taken.twice.insert(Token::END.index());
        }
        for (_, tokens) in &reductions {
            taken.twice.union_with(&(&taken.any & &**tokens));
            taken.any.union_with(tokens);
        }
        let cell = |token: Token| {
            let mut actions: Vec<Action> = state.shift(token).map(Action::Shift).into_iter().collect();
            if state.accepts && token == Token::END {
                actions.push(Action::Accept);
            }
            let applying = reductions.iter().filter(|(_, tokens)| tokens.contains(token.index()));
            actions.extend(applying.map(|&(alt, _)| Action::Reduce(alt)));
            Cell { token, actions }
        };
        members(&choose(taken)).map(cell).collect()
    }

    /// The cell after declared precedence, applied as Bison does it. `a < b < c` leaves no action at all.
    pub fn settle(&self, mut cell: Cell) -> Cell {
        let mut at = 1;
        while let (Some(Action::Shift(_)), Some(&action)) = (cell.actions.first(), cell.actions.get(at)) {
            let Action::Reduce(alt) = action else { break };
            match winner(self.plain, alt, cell.token) {
                None => at += 1,
                Some(Winner::Shift) => drop(cell.actions.remove(at)),
                Some(Winner::Reduce) => drop(cell.actions.remove(0)),
                Some(Winner::Neither) => {
                    cell.actions.remove(at);
                    cell.actions.remove(0);
                }
            }
        }
        cell
    }
}

/// The tokens that a state has an action for, and those that it has two for.
struct Taken {
    any: TokenSet,
    twice: TokenSet,
}

enum Winner {
    Shift,
    Reduce,
    Neither,
}

fn winner(plain: &Plain, alt: AltId, token: Token) -> Option<Winner> {
    let of_alt = plain.grammar().precedence(alt)?;
    let of_token = plain.grammar().terminal(plain.tokens().terminal(token)).precedence?;
    match (of_token.level.cmp(&of_alt.level), of_token.associativity) {
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Right) => Some(Winner::Shift),
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Left) => Some(Winner::Reduce),
        (Ordering::Equal, Associativity::Forbidden) => Some(Winner::Neither),
        (Ordering::Equal, Associativity::Unstated) => None,
    }
}
