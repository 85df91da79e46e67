//! Rewrites that answer no finding: inline, extract, and going between recursion and operators.

use std::ops::Range;

use bnfls_grammar::{
    RuleId, RuleKind,
    rewrite::{Expr, Form, Place, extract, inline, to_operators, to_plain},
};
use bnfls_model::{Model, references::rule_named_at, wording::quoted};
use bnfls_text::Span;

use super::{Kind, Offers};

pub(super) fn offer(offers: &mut Offers<'_>, rule: RuleId) {
    let model = offers.model;
    let name = quoted(model.grammar().name(rule));
    let named = rule_named_at(model, offers.selection.start).filter(|&(_, span)| span.contains(offers.selection));
    if let Some((target, _)) = named.filter(|&(target, _)| crate::edit::can_be_copied(model, target)) {
        let title = format!("Inline rule {}", quoted(model.grammar().name(target)));
        offers.offer(Kind::Inline, None, |draft| inline(draft, target, crate::edit::forms(model)[0]).map(|()| title));
    }
    if let Some((place, alternatives, items)) = selected(model, rule, offers.selection) {
        offers.offer(Kind::Extract, None, |draft| {
            let new_rule = extract(draft, &place, alternatives, items)?;
            Some(format!("Extract as rule {}", quoted(&draft.rule(new_rule).name)))
        });
    }
    if model.analysis().climbs(rule) {
        super::precedence::split(offers, rule, None);
    }
    if crate::edit::forms(model).contains(&Form::Operators) {
        offers.offer(Kind::Rewrite, None, |draft| {
            let is_recursive = draft
                .rule(rule)
                .alternatives
                .iter()
                .any(|sequence| [sequence.first(), sequence.last()].contains(&Some(&Expr::Rule(rule))));
            to_operators(draft, rule)?;
            Some(if is_recursive {
                format!("Turn the recursion of {name} into a repetition")
            } else {
                format!("Turn the empty alternative of {name} into an option")
            })
        });
    }
    offers.offer(Kind::Rewrite, None, |draft| {
        draft.rule(rule).alternatives.iter().flatten().find(|item| matches!(item, Expr::Group(_)))?;
        to_plain(draft, rule)?;
        Some(format!("Turn the groups, options and repetitions of {name} into plain rules"))
    });
}

/// The whole alternatives, or the symbols of one, that the selection covers exactly.
fn selected(model: &Model, rule: RuleId, selection: Span) -> Option<(Place, Range<usize>, Option<Range<usize>>)> {
    let grammar = model.grammar();
    let text = model.document().slice(selection);
    let selection = Span {
        start: selection.end - text.trim_start().len() as u32,
        end: selection.start + text.trim_end().len() as u32,
    };
    let covered = |spans: Vec<Span>| {
        let first = spans.iter().position(|span| span.start == selection.start)?;
        Some(first..spans.iter().rposition(|span| span.end == selection.end)? + 1).filter(|range| !range.is_empty())
    };
    let groups = grammar.all_rules().filter(|&part| {
        grammar.rule(part).owner == rule && matches!(grammar.rule(part).kind, RuleKind::Named | RuleKind::Group)
    });
    groups.filter(|_| selection.start < selection.end).find_map(|group| {
        let alternatives = grammar.alternatives(group);
        let within = alternatives.iter().enumerate().find_map(|(at, &alt)| {
            Some((
                at..at + 1,
                Some(covered(grammar.positions(alt).map(|position| model.symbol_span(position)).collect())?),
            ))
        });
        let (range, items) =
            within.or_else(|| Some((covered(alternatives.iter().map(|&alt| model.alt_span(alt)).collect())?, None)))?;
        Some((Place::of(grammar, group)?, range, items))
    })
}
