//! Accepts a finding in one rule, with a comment.

use bnfls_grammar::RuleId;
use bnfls_model::Code;
use bnfls_text::{Edit, Span};

use super::{Kind, Offers};
use crate::edit::Expected;

pub(super) fn allow(offers: &mut Offers<'_>, rule: RuleId, finding: (Code, Span)) {
    let model = offers.model;
    let Some((placed, layout)) =
        model.definitions(rule).next().and_then(|placed| Some((placed, crate::edit::layout(model, placed)?)))
    else {
        return;
    };
    let comment = model.document().notation_at(placed.start).commented(&format!("bnfls: allow {}", finding.0.name()));
    let edits = vec![Edit::new(Span::at(placed.start + layout.line_start()), layout.comment_line(&comment))];
    if model.steering.allows(rule, finding.0) {
        return;
    }
    let is_loop =
        finding.0 == Code::LeftRecursion && model.analysis().can_loop(rule) && !model.analysis().has_operators(rule);
    let effect = if is_loop { ", to parse it with a loop" } else { "" };
    let title = format!("Allow this conflict: add `bnfls: allow {}`{effect}", finding.0.name());
    offers.offer_edits(title, Kind::QuickFix, Some(finding), || {
        let after = model.edited(&edits);
        let is_allowed = after.find_rule(model.name(rule)).is_some_and(|rule| after.steering.allows(rule, finding.0));
        let is_right = is_allowed && crate::edit::becomes(model, &edits, &Expected::of(model, model.draft()));
        if is_right { edits } else { Vec::new() }
    });
}
