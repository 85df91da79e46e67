//! Repairs for names with no rule, and rules with no use.

use bnfls_findings::suspects;
use bnfls_grammar::RuleId;
use bnfls_model::{
    Code, bare,
    references::{occurrences_in, uses_of_word},
    wording::{count, quoted},
};
use bnfls_syntax::{Word, is_name};
use bnfls_text::Edit;
use rustc_hash::FxHashSet;

use super::{Kind, Offers};
use crate::edit::{insert_after, layout_after};

pub(super) fn undefined(offers: &mut Offers<'_>) {
    let model = offers.model;
    let selection = offers.selection;
    let touched = model.document().blocks().iter().filter(|placed| placed.span().meets(selection));
    let names = touched.flat_map(|placed| occurrences_in(model, placed));
    let unknown = names.filter(|name| name.rule.is_none() && name.span.meets(selection));
    let unknown: FxHashSet<(Word, bool)> = unknown.map(|name| (name.word, name.angle)).collect();
    if unknown.is_empty() {
        return;
    }
    let all = suspects(model);
    for suspect in
        all.iter().filter(|suspect| unknown.contains(&(suspect.undefined.word, suspect.undefined.angle))).take(8)
    {
        let fixes = Some((Code::UndefinedRule, suspect.undefined.span));
        let name = model.document().slice(suspect.undefined.span);
        if let Some(meant) = suspect.meant.map(|rule| model.grammar().name(rule)) {
            offers.offer_edits(format!("Change {} to {}", quoted(&name), quoted(meant)), Kind::QuickFix, fixes, || {
                let uses = uses_of_word(model, suspect.undefined.word, suspect.undefined.angle);
                uses.into_iter().map(|span| Edit::new(span, meant)).collect()
            });
        }
        if !is_name(bare(&name), suspect.undefined.angle, model.notation()) {
            continue;
        }
        // The new rule reads the name itself, as the analysis has assumed so far.
        let placeholder = bnfls_syntax::quote(bare(&name), model.notation()).filter(|_| model.notation().quoted);
        let body =
            placeholder.unwrap_or_else(|| bare(&name).to_lowercase().replace(|c: char| !c.is_alphanumeric(), "_"));
        offers.offer_edits(format!("Create rule {}", quoted(&name)), Kind::QuickFix, fixes, || {
            let user = suspect.undefined.user;
            let text = layout_after(model, user).map(|layout| layout.opening(&name).0 + &body + &layout.closing(0));
            let edits = Vec::from_iter(text.and_then(|text| insert_after(model, user, &[text])));
            if model.edited(&edits).find_rule(&name).is_some() { edits } else { Vec::new() }
        });
    }
}

pub(super) fn unreachable(offers: &mut Offers<'_>, rule: RuleId) {
    let (model, grammar) = (offers.model, offers.model.grammar());
    let fixes = Some((Code::UnreachableRule, model.rule_span(rule)));
    // Another grammar may import the same files, and need their rules. So this keeps to the one in view.
    let file = model.document().file_at(offers.selection.start).span();
    let is_idle = |&rule: &RuleId| !model.analysis().is_used(rule) && file.contains(model.rule_span(rule));
    let all: Vec<RuleId> = grammar.named_rules().filter(is_idle).collect();
    // A comment that steers the rule would go on to steer the next one.
    let is_steered = |rule: RuleId| {
        model.steering.examples.iter().any(|example| example.rule == Some(rule))
            || model.steering.allowed.iter().any(|&(other, _)| other == rule)
    };
    for (rules, title) in [
        (&[rule][..], format!("Delete unreachable rule {}", quoted(grammar.name(rule)))),
        (&all, format!("Delete {}", count(all.len(), "unreachable rule"))),
    ] {
        offers.offer(Kind::QuickFix, fixes, |draft| {
            rules.iter().for_each(|&rule| draft.remove(rule));
            (!rules.iter().copied().any(is_steered)).then_some(title)
        });
    }
}
