//! Splits a rule of operators into levels, or writes down the precedence that a split would assume.

use bnfls_grammar::{
    Associativity, RuleId,
    rewrite::{Ladder, Level, gather_operators, split_into_levels},
};
use bnfls_model::{Code, wording::quoted};
use bnfls_text::{Edit, Span};

use super::{Kind, Offers};
use crate::{
    edit::{Expected, becomes, layout},
    repair::describe_ladder,
};

pub(super) fn split(offers: &mut Offers<'_>, rule: RuleId, fixes: Option<(Code, Span)>) {
    let name = quoted(offers.model.grammar().name(rule));
    offers.offer_with_cost(fixes, |draft| {
        let cost = gather_operators(draft, rule).unwrap_or_default();
        let ladder = split_into_levels(draft, rule)?;
        Some((format!("Split {name} into precedence levels, {}", describe_ladder(draft, &ladder)), cost))
    });
}

/// Adds a comment for each level, which the author can then put in another order.
pub(super) fn declare(offers: &mut Offers<'_>, rule: RuleId, fixes: Option<(Code, Span)>) {
    let model = offers.model;
    let Some(ladder) = Ladder::of(model.draft(), rule).filter(|_| model.steering.operators.is_empty()) else { return };
    let Some((placed, layout)) =
        model.definitions(rule).next().and_then(|placed| Some((placed, layout(model, placed)?)))
    else {
        return;
    };
    let line = |level: &Level| {
        let verb = if level.associativity == Associativity::Right { "right" } else { "left" };
        let operators: Vec<&str> =
            level.terminals()?.into_iter().map(|terminal| model.grammar().spelling(terminal)).collect();
        Some(layout.comment_line(&layout.notation.commented(&format!("bnfls: {verb} {}", operators.join(" ")))))
    };
    let Some(lines) = ladder.levels.iter().map(line).collect::<Option<String>>() else { return };
    let title = format!("Declare the precedence in {}, to choose it yourself", quoted(model.grammar().name(rule)));
    offers.offer_edits(title, Kind::QuickFix, fixes, || {
        let edits = vec![Edit::new(Span::at(placed.start + layout.line_start()), lines)];
        let after = model.edited(&edits);
        let declared = after.find_rule(model.name(rule)).and_then(|rule| Ladder::of(after.draft(), rule));
        let is_right = declared.is_some_and(|ladder| ladder.is_declared())
            && becomes(model, &edits, &Expected::of(model, model.draft()));
        if is_right { edits } else { Vec::new() }
    });
}
