//! What a repair does to the text of a rule that an author puts up with only for a finished grammar.
//!
//! ```text
//! sign = "=" / "=/"        sign = "=" [ "/" ]
//! ```

use bnfls_grammar::{
    RuleId, Symbol,
    rewrite::{Draft, Expr, Sequence, count_runs},
};
use bnfls_model::Model;
use rustc_hash::FxHashMap;

use crate::edit::definitions;

pub(crate) struct Spoilage<'a> {
    model: &'a Model,
    /// By rule, the literals that are read as several characters.
    literals: FxHashMap<RuleId, Vec<Sequence>>,
}

impl<'a> Spoilage<'a> {
    pub fn new(model: &'a Model) -> Self {
        let grammar = model.grammar();
        let mut literals: FxHashMap<RuleId, Vec<Sequence>> = FxHashMap::default();
        for alt in grammar.all_alternatives() {
            let positions: Vec<_> = grammar.positions(alt).collect();
            // The characters of a literal share its span.
            for word in positions.chunk_by(|&a, &b| model.symbol_span(a) == model.symbol_span(b)) {
                let character = |&position| match grammar.symbol(position) {
                    Symbol::Terminal(terminal) => Some(Expr::Terminal(terminal)),
                    Symbol::Rule(_) => None,
                };
                if word.len() > 1
                    && let Some(literal) = word.iter().map(character).collect()
                {
                    literals.entry(grammar.rule(grammar.rule_of(alt)).owner).or_default().push(literal);
                }
            }
        }
        Self { model, literals }
    }

    /// Whether `draft` cuts up a literal of the rule, or removes a rule that has a comment.
    pub fn spoils(&self, draft: &Draft, rule: RuleId) -> bool {
        let has_comment = || {
            let definitions = definitions(self.model, rule).unwrap_or_default();
            definitions.iter().any(|it| !it.header().is_empty() || !it.notes().is_empty())
        };
        let is_whole = |literal: &Sequence| {
            draft.changes(self.model.draft()).any(|changed| count_runs(&draft.rule(changed).alternatives, literal) > 0)
        };
        draft.rule(rule).is_removed && has_comment() || !self.literals.get(&rule).into_iter().flatten().all(is_whole)
    }
}
