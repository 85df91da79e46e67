//! What a parser does, in no language: the lexer's tables, the shapes of the tree's nodes, a function of tests and
//! loops for each rule, and the table that recovery runs on.

mod forks;
mod functions;
mod kinds;
mod lexicon;
mod phrases;
mod shapes;
mod table;

use std::collections::BTreeMap;

use bnfls_grammar::{AltId, RuleId, run::Lexer};
use bnfls_model::Model;

pub(crate) use self::{
    forks::Path,
    functions::{Branch, Function, Statement},
    kinds::Kind,
    lexicon::{Lexicon, State},
    phrases::{LONGEST_LIST, Phrase},
    shapes::{Count, Field, Item, RuleShape, Shape},
    table::{Row, Step},
};

pub(crate) struct Plan<'a> {
    pub kinds: Vec<Kind>,
    pub lexicon: Lexicon<'a>,
    pub start: RuleId,
    /// Every rule that the start leads to.
    pub rules: BTreeMap<RuleId, RuleShape>,
    /// An allowed conflict can cut an alternative off, so only what is called has a function.
    pub functions: BTreeMap<RuleId, Function>,
    pub phrases: Vec<Phrase>,
    /// The most tokens that a decision looks at.
    pub lookahead: usize,
    /// Empty unless the parser recovers from errors. The first row is the start rule's.
    pub table: Vec<Row>,
}

/// An alternative of a named rule.
#[derive(Clone, Copy)]
pub(crate) struct Alternative {
    pub rule: RuleId,
    /// Counts from 1 through the rule.
    pub number: usize,
}

impl Alternative {
    fn of(model: &Model, alt: AltId) -> Self {
        let rule = model.grammar().rule_of(alt);
        Self { rule, number: 1 + model.grammar().alternatives(rule).partition_point(|&other| other < alt) }
    }
}

impl<'a> Plan<'a> {
    /// Fails past a limit.
    pub fn new(model: &'a Model, start: RuleId, lexer: &'a Lexer, recovers: bool) -> Result<Self, String> {
        if let Some(limit) = model.top_down().past_limit() {
            return Err(limit);
        }
        let mut kinds = kinds::Kinds::new(model.analysis(), &lexer.terminals);
        let lexicon = Lexicon::new(model, lexer, &mut kinds);
        let forks = forks::all(model, start, &mut kinds)?;
        let functions = functions::all(model, start, &forks, &mut kinds);
        kinds.check_size()?;
        let named: Vec<RuleId> = forks.keys().copied().filter(|&rule| model.grammar().is_named(rule)).collect();
        let rules = shapes::all(model, &named, &mut kinds)?;
        let phrases = phrases::all(model, &named, &lexer.terminals, &mut kinds);
        let table = if recovers { table::rows(model, start, &forks, &mut kinds)? } else { Vec::new() };
        let paths = forks.values().flat_map(|fork| &fork.ways).flat_map(|way| &way.paths);
        let lookahead = paths.map(Vec::len).max().unwrap_or(1);
        Ok(Self { kinds: kinds.all, lexicon, start, rules, functions, phrases, lookahead, table })
    }

    pub fn shape(&self, alternative: Alternative) -> &Shape {
        &self.rules[&alternative.rule].alternatives[alternative.number - 1]
    }

    /// Whether some function has a statement of which `is_it` holds.
    pub fn has(&self, is_it: fn(&Statement) -> bool) -> bool {
        let mut pending: Vec<&Statement> = self.functions.values().flat_map(|function| &function.body).collect();
        while let Some(statement) = pending.pop() {
            if is_it(statement) {
                return true;
            }
            pending.extend(statement.blocks().into_iter().flatten());
        }
        false
    }
}
