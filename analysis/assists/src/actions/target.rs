//! Offers the nearest target that the grammar meets, in place of a repair.
//!
//! ```text
//! E → E + T | T        // bnfls: target slr1
//!                      E → E + T | T
//! ```

use bnfls_findings::span_of_alt;
use bnfls_grammar::RuleId;
use bnfls_model::{Code, Model, Target, bottom_up::Obstacles};
use bnfls_syntax::Directive;
use bnfls_text::{Edit, Span};

use super::{Kind, Offers, allow::allow};
use crate::edit::Expected;

/// `fixes` is a conflict under the present target.
pub(super) fn offer_nearest(offers: &mut Offers<'_>, fixes: (Code, Span)) {
    let model = offers.model;
    let Some(target) = model.nearest_target() else { return };
    let title = format!("Check it as {}, which it is: `bnfls: target {}`", target.class(), target.name());
    offers.offer_edits(title, Kind::QuickFix, Some(fixes), || {
        let edits = Vec::from_iter(edit_for(model, target));
        let after = model.edited(&edits);
        let is_right = after.target() == target && Expected::of(model, model.draft()).is_met_by(&after);
        if is_right { edits } else { Vec::new() }
    });
}

/// Changes the comment that names the target, or puts one above the first rule.
pub(super) fn edit_for(model: &Model, target: Target) -> Option<Edit> {
    let mut named = None;
    for placed in model.document().blocks() {
        for directive in Directive::all_in(&placed.block).filter(|directive| directive.verb == "target") {
            let word = directive.argument.split([' ', '\t', ',']).next().filter(|word| !word.is_empty());
            let start = placed.start + directive.argument_span().start;
            named = word.map(|word| Span::new(0, word.len()).shift(start)).or(named);
        }
    }
    if let Some(span) = named {
        return Some(Edit::new(span, target.name().to_owned()));
    }
    let placed = model.definitions(model.grammar().named_rules().next()?).next()?;
    let layout = crate::edit::layout(model, placed)?;
    let comment = model.document().notation_at(placed.start).commented(&format!("bnfls: target {}", target.name()));
    Some(Edit::new(Span::at(placed.start + layout.line_start()), layout.comment_line(&comment)))
}

/// The quick fixes for what an LR target or `unambiguous` finds in `rule`.
pub(super) fn offer_for_obstacles(offers: &mut Offers<'_>, rule: RuleId) {
    let model = offers.model;
    let mut findings = match model.obstacles() {
        Some(Obstacles::Clashes(clashes)) => {
            clashes.iter().filter(|clash| !model.expects(clash)).map(|clash| (clash.code, clash.alt)).collect()
        }
        Some(Obstacles::Ambiguity(verdict)) => {
            verdict.found().iter().map(|found| (Code::Ambiguous, found.culprits[0])).collect()
        }
        Some(Obstacles::PastLimit) | None => Vec::new(),
    };
    let grammar = model.grammar();
    findings.retain(|&(code, alt)| grammar.rule(grammar.rule_of(alt)).owner == rule && !model.is_allowed(code, rule));
    // One for each code, and of those the one under the cursor.
    findings.sort_by_key(|&(code, alt)| (code, !model.alt_span(alt).meets(offers.selection)));
    findings.dedup_by_key(|&mut (code, _)| code);
    for (at, (code, alt)) in findings.into_iter().enumerate() {
        if at == 0 {
            offer_nearest(offers, (code, span_of_alt(model, alt)));
        }
        allow(offers, rule, (code, span_of_alt(model, alt)));
    }
}
