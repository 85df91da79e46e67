//! What it takes to run two LR parsers side by side.
//!
//! Between two symbols, the first parser makes its reductions and then the second makes its own. Then both shift
//! the same symbol, which may be a whole rule. Each reduction narrows down what the next token can be.

use std::{cell::OnceCell, rc::Rc};

use bnfls_grammar::{AltId, RuleId};

use crate::{
    Token,
    lr::{Conflict, Label, Lr, StateId},
    tokens::TokenSet,
};

/// What the next token can be. Never empty.
pub(super) type Next = Rc<TokenSet>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Turn {
    First,
    /// Right after a shift-reduce conflict, where the second parser is bound to shift.
    FirstAlone,
    Second,
}

impl Turn {
    pub fn side(self) -> usize {
        usize::from(self == Self::Second)
    }
}

/// A symbol that both parsers can shift, and their states after it.
#[derive(Clone, Copy)]
pub(super) struct Shift {
    pub label: Label,
    pub to: [StateId; 2],
}

pub(super) struct Parsers<'a> {
    pub lr: &'a Lr,
    pub any_token: Next,
    /// For each state, the tokens that it can shift or accept on.
    readable: Vec<OnceCell<TokenSet>>,
}

fn narrowed(next: &Next, to: &TokenSet) -> Option<Next> {
    if next.is_disjoint(to) {
        return None;
    }
    Some(if next.is_subset(to) { next.clone() } else { Rc::new(&**next & to) })
}

impl<'a> Parsers<'a> {
    pub fn new(lr: &'a Lr) -> Self {
        let mut any_token = lr.plain.tokens().empty_set();
        any_token.insert_range(..);
        Self { lr, any_token: Rc::new(any_token), readable: vec![OnceCell::new(); lr.automaton.states().len()] }
    }

    pub fn next_at(&self, conflict: &Conflict) -> Next {
        let mut next = self.lr.plain.tokens().empty_set();
        next.extend(conflict.tokens.iter().map(|token| token.index()));
        Rc::new(next)
    }

    pub fn rule_of(&self, alt: AltId) -> RuleId {
        self.lr.plain.grammar().rule_of(alt)
    }

    pub fn length(&self, alt: AltId) -> usize {
        self.lr.plain.grammar().symbols(alt).len()
    }

    /// What can come next if a parser in `state` reduces no further.
    pub fn if_stopping(&self, state: StateId, next: &Next) -> Option<Next> {
        let readable = self.readable[state.index()].get_or_init(|| {
            let mut set = self.lr.plain.tokens().empty_set();
            set.extend(self.lr.automaton[state].shifts.iter().map(|shift| shift.on.index()));
            if self.lr.automaton[state].accepts {
                set.insert(Token::END.index());
            }
            set
        });
        narrowed(next, readable)
    }

    /// What can come next if a parser in `state` reduces by `alt`.
    pub fn if_reducing(&self, state: StateId, alt: AltId, next: &Next) -> Option<Next> {
        let slot = self.lr.automaton[state].slot_of(self.lr.plain.complete(alt), &self.lr.plain);
        narrowed(next, self.lr.lookaheads.of_slot(state, slot))
    }

    /// The tokens that can follow `rule` where it begins in `state`.
    pub fn follow(&self, state: StateId, rule: RuleId) -> &TokenSet {
        self.lr.lookaheads.of_slot(state, self.lr.automaton[state].slot_of_rule(rule))
    }

    /// What can come next if `rule` began in `state`.
    pub fn if_begun_in(&self, state: StateId, rule: RuleId, next: &Next) -> Option<Next> {
        narrowed(next, self.follow(state, rule))
    }

    pub fn shifts(&self, tops: [StateId; 2], next: &Next) -> Vec<Shift> {
        let [first, second] = tops.map(|top| &self.lr.automaton[top]);
        let fewer = if first.shifts.len() <= second.shifts.len() { first } else { second };
        let fits = |label: &Label| match *label {
            Label::Token(token) => next.contains(token.index()),
            Label::Rule(rule) => !next.is_disjoint(self.lr.firsts.of_rule(rule)),
        };
        let both = |label: Label| Some(Shift { label, to: [first.after(label)?, second.after(label)?] });
        fewer.moves().map(|step| step.on).filter(fits).filter_map(both).collect()
    }
}
