//! Splits a rule of operators into levels, or writes down the precedence that a split would assume.

use std::collections::BTreeSet;

use bnfls_grammar::{
    Analysis, Associativity, RuleId, TerminalId,
    rewrite::{Ladder, Level, Reach, gather_operators, split_into_levels},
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
    for reach in [Reach::All, Reach::OneOperand] {
        offers.offer_with_cost(fixes, |draft| {
            let cost = gather_operators(draft, rule, reach).unwrap_or_default();
            let ladder = split_into_levels(draft, rule, reach)?;
            let title = format!("Split {name} into precedence levels, {}", describe_ladder(draft, &ladder));
            (reach == Reach::All || !ladder.cut_short.is_empty()).then_some((title, cost))
        });
    }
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
    let comment = |verb: &str, terminals: Vec<TerminalId>| {
        let operators: Vec<&str> = terminals.into_iter().map(|terminal| model.grammar().spelling(terminal)).collect();
        layout.comment_line(&layout.notation.commented(&format!("bnfls: {verb} {}", operators.join(" "))))
    };
    let line = |level: &Level| {
        let verb = if level.associativity == Associativity::Right { "right" } else { "left" };
        Some(comment(verb, level.terminals()?))
    };
    let Some(mut lines) = ladder.levels.iter().map(line).collect::<Option<String>>() else { return };
    // As in a split, the operators with one operand bind tightest.
    let (prefix, mut postfix) = unary_operators(model.analysis(), rule);
    let infix: Vec<TerminalId> = ladder.levels.iter().filter_map(Level::terminals).flatten().collect();
    postfix.retain(|operator| !infix.contains(operator));
    for (verb, operators) in [("prefix", prefix), ("left", postfix)] {
        if !operators.is_empty() {
            lines += &comment(verb, operators);
        }
    }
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

/// The terminals that begin an alternative like `- E`, and those that follow the operand in one like `E !`.
fn unary_operators(analysis: &Analysis, rule: RuleId) -> (Vec<TerminalId>, Vec<TerminalId>) {
    let (mut prefix, mut postfix) = (BTreeSet::new(), BTreeSet::new());
    if !analysis.can_loop(rule) {
        return Default::default();
    }
    for &alt in analysis.grammar().alternatives(rule) {
        match (analysis.is_left_recursive_alt(alt), analysis.ends_in_operand(alt)) {
            (false, true) => prefix.extend(analysis.operators(alt)),
            (true, false) => postfix.extend(analysis.operators(alt)),
            _ => {}
        }
    }
    (prefix.into_iter().collect(), postfix.into_iter().collect())
}
