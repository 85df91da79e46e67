//! What a `bnfls: target` leaves for a repair to do.

use bnfls_grammar::{Conflict, RuleId, TerminalId, rewrite::Only};
use bnfls_model::{Code, Model, Target, bottom_up::Obstacles};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) enum Needs<'a> {
    Everything,
    /// With more lookahead: not the conflicts that it settles, whose tokens these are, by rule.
    Unsettled {
        model: &'a Model,
        settled: FxHashMap<RuleId, Vec<&'a [TerminalId]>>,
    },
    /// A bottom-up parser needs neither left factoring nor loops: only levels, in these rules.
    Levels(FxHashSet<RuleId>),
}

impl<'a> Needs<'a> {
    pub fn of(model: &'a Model) -> Self {
        match model.target() {
            Target::Ll(1) => Self::Everything,
            Target::Ll(_) => {
                let mut settled: FxHashMap<RuleId, Vec<&[TerminalId]>> = FxHashMap::default();
                for conflict in model.analysis().conflicts().iter().filter(|it| model.top_down().settles(it)) {
                    settled.entry(model.grammar().rule(conflict.decision).owner).or_default().push(&conflict.tokens);
                }
                Self::Unsettled { model, settled }
            }
            _ => Self::Levels(obstructed_rules(model)),
        }
    }

    /// The one kind of rewrite that can help, if there is only one.
    pub fn only(&self) -> Option<Only> {
        matches!(self, Self::Levels(_)).then_some(Only::Levels)
    }

    /// Whether the rule's left recursion (`None`), or this conflict in it, stands in the way.
    pub fn includes(&self, rule: RuleId, conflict: Option<&Conflict>) -> bool {
        match (self, conflict) {
            (Self::Everything, _) => true,
            (Self::Unsettled { model, .. }, None) => !model.analysis().climbs(rule),
            // A rewrite moves conflicts about, so they are known again by their tokens.
            (Self::Unsettled { model, settled }, Some(conflict)) => {
                let is_it = |tokens: &[TerminalId]| conflict.tokens.iter().all(|token| tokens.contains(token));
                let is_own = |open: &Conflict| model.grammar().rule(open.decision).owner == rule;
                !settled.get(&rule).is_some_and(|all| all.iter().any(|tokens| is_it(tokens)))
                    || model.open_conflicts().any(|open| is_own(open) && is_it(&open.tokens))
            }
            (Self::Levels(rules), _) => rules.contains(&rule),
        }
    }
}

/// The rules in which a bottom-up target reports something.
fn obstructed_rules(model: &Model) -> FxHashSet<RuleId> {
    let grammar = model.grammar();
    let found: Vec<(Code, RuleId)> = match model.obstacles() {
        Some(Obstacles::Clashes(clashes)) => {
            let unexpected = clashes.iter().filter(|clash| !model.expects(clash));
            unexpected.map(|clash| (clash.code, grammar.rule_of(clash.alt))).collect()
        }
        Some(Obstacles::Ambiguity(verdict)) => {
            verdict.found().iter().map(|found| (Code::Ambiguous, model.rule_to_blame(found))).collect()
        }
        Some(Obstacles::PastLimit) | None => Vec::new(),
    };
    let reported = found.into_iter().filter(|&(code, rule)| !model.is_allowed(code, rule));
    reported.map(|(_, rule)| grammar.rule(rule).owner).collect()
}
