//! The rules that a repair leaves alone, because a rewrite could spoil what their author meant.

use bnfls_findings::{doubtful_rules, may_have_versions};
use bnfls_grammar::{Conflict, RuleId, Symbol};
use bnfls_model::Model;

pub(super) struct Spared<'a> {
    model: &'a Model,
    may_have_versions: bool,
    /// Sorted.
    doubtful: Vec<RuleId>,
    with_settled_else: Vec<RuleId>,
}

impl<'a> Spared<'a> {
    pub fn of(model: &'a Model) -> Self {
        let settled = model.analysis().conflicts().iter().filter(|conflict| is_settled_else(model, conflict));
        Self {
            model,
            may_have_versions: may_have_versions(model),
            doubtful: doubtful_rules(model),
            with_settled_else: settled.map(|conflict| conflict.decision).collect(),
        }
    }

    /// `None` if `rule` is not one of them.
    pub fn reason(&self, rule: RuleId) -> Option<&'static str> {
        if self.may_have_versions && self.model.names.info(rule).is_redefined {
            return Some(
                "its definitions may be versions, which a rewrite would mix; `bnfls: versions` says what they are",
            );
        }
        if self.with_settled_else.contains(&rule) {
            return Some("declared precedence settles its dangling else, and would no longer once it is factored");
        }
        let is_doubtful = self.doubtful.binary_search(&rule).is_ok();
        is_doubtful.then_some("the rule may be misread; settle the note of `bnfls check` about it first")
    }
}

/// `IF e THEN s | IF e THEN s ELSE s`, where `THEN` and `ELSE` have levels. Factoring makes the first an empty
/// alternative, which has none, so that yacc would report a conflict.
fn is_settled_else(model: &Model, conflict: &Conflict) -> bool {
    let grammar = model.grammar();
    let terminal_of = |symbol: &Symbol| match *symbol {
        Symbol::Terminal(terminal) => Some(terminal),
        Symbol::Rule(_) => None,
    };
    let is_settled = |short: &[Symbol], long: &[Symbol]| -> Option<bool> {
        let last = short.iter().rev().find_map(terminal_of)?;
        let next = terminal_of(long.strip_prefix(short)?.first()?)?;
        let have_levels = [last, next].iter().all(|&terminal| grammar.terminal(terminal).precedence.is_some());
        Some(have_levels && model.analysis().follow(conflict.decision).any(|follower| follower == next))
    };
    let bodies = || conflict.alternatives.iter().map(|&alt| grammar.symbols(alt));
    let is_construct = |body: &&[Symbol]| matches!(body, [Symbol::Terminal(_), _, .., Symbol::Rule(_)]);
    model.notation().has_declarations()
        && bodies().filter(is_construct).any(|short| bodies().any(|long| is_settled(short, long) == Some(true)))
}
