//! The usual cure for an assignment whose target begins like an expression: read an expression, and then see whether
//! `=` comes. It is the one rewrite that changes the language, as any expression can then be a target.
//!
//! ```text
//! assign = NAME "=" assign | either        assign = either [ "=" assign ]
//! ```

use super::{
    draft::{Draft, Form, Place},
    expr::{Expr, Sequence},
    role::Role,
};
use crate::{
    analysis::Analysis,
    conflicts::{Conflict, ConflictKind},
    grammar::{AltId, RuleId, Symbol, TerminalId},
    language::{Side, Verdict, compare},
};

/// The steps that showing that nothing is lost may take.
const STEPS: usize = 2_000_000;

/// Where a conflict has the shape for the cure.
pub struct Widening {
    place: Place,
    /// The alternative with the target, and the one that begins with the wider rule.
    narrow: usize,
    wide: usize,
    /// How many items the target has.
    target: usize,
    pub wider: RuleId,
    /// What tells the two apart, such as `=`.
    pub sign: TerminalId,
}

impl Widening {
    /// Looks only at the shape, which is quick.
    pub fn find(analysis: &Analysis, conflict: &Conflict) -> Option<Self> {
        let grammar = &analysis.grammar;
        let (ConflictKind::FirstFirst, &[a, b]) = (conflict.kind, conflict.alternatives.as_slice()) else {
            return None;
        };
        let index = |alt: AltId| grammar.alternatives(conflict.decision).binary_search(&alt).ok();
        [(a, b), (b, a)].into_iter().find_map(|(narrow, wide)| {
            let (&Symbol::Rule(wider), after) = grammar.symbols(wide).split_first()? else { return None };
            if !grammar.is_named(wider)
                || analysis.is_nullable(wider)
                || grammar.symbols(narrow).first() == Some(&Symbol::Rule(wider))
            {
                return None;
            }
            let is_sign = |symbol: &Symbol| matches!(symbol, Symbol::Terminal(sign) if !conflict.tokens.contains(sign));
            let target = grammar.symbols(narrow).iter().position(is_sign).filter(|&at| at > 0)?;
            let Symbol::Terminal(sign) = grammar.symbols(narrow)[target] else { return None };
            let place = Place::of(grammar, conflict.decision)?;
            let is_plain = after.iter().all(|symbol| matches!(symbol, Symbol::Terminal(_)));
            is_plain.then_some(Self { place, narrow: index(narrow)?, wide: index(wide)?, target, wider, sign })
        })
    }

    /// Fails unless every target is proved to be a sentence of the wider rule, and a conflict goes. `analysis` is that
    /// of `draft`.
    pub fn apply(&self, draft: &mut Draft, analysis: &Analysis, form: Form) -> Option<()> {
        let alternatives = draft.at(&self.place)?.clone();
        let (target, assignment) = alternatives[self.narrow].split_at(self.target);
        let base = draft.clone();
        let rests = vec![assignment.to_vec(), alternatives[self.wide][1..].to_vec()];
        let rest = if form == Form::Operators {
            Expr::group(rests, 1, Some(1))?
        } else {
            let rule = draft.add_rule(self.place.rule, Role::Rest);
            *draft.alternatives_mut(rule) = rests;
            vec![Expr::Rule(rule)]
        };
        let list = draft.at_mut(&self.place)?;
        list[self.narrow.min(self.wide)] = [vec![Expr::Rule(self.wider)], rest].concat();
        list.remove(self.narrow.max(self.wide));
        super::tidy::tidy(draft, &base, form);
        let is_better = draft.analyse().conflicts().len() < analysis.conflicts().len();
        (is_better && includes(&base, self.wider, target)).then_some(())
    }
}

/// Whether `rule` is shown to derive all that `target` does.
fn includes(draft: &Draft, rule: RuleId, target: &[Expr]) -> bool {
    let with = |alternatives: Vec<Sequence>| {
        let mut draft = draft.clone();
        let root = draft.add_rule(rule, Role::Part);
        *draft.alternatives_mut(root) = alternatives;
        (draft.analyse(), [root])
    };
    let drafts = [with(vec![vec![Expr::Rule(rule)]]), with(vec![vec![Expr::Rule(rule)], target.to_vec()])];
    let sides = drafts.each_ref().map(|(analysis, starts)| Side {
        grammar: analysis.grammar(),
        starts,
        bare: |name| name,
        spells_literals: false,
        spells_tokens: false,
    });
    compare(sides, STEPS).verdict == Verdict::Same
}
