//! Repairs for names with no rule, and rules with no use.

use bnfls_findings::suspects;
use bnfls_grammar::RuleId;
use bnfls_model::{
    Code, bare,
    references::uses_of_word,
    wording::{count, quoted},
};
use bnfls_syntax::is_name;
use bnfls_text::Edit;

use super::{Kind, Offers};

pub(super) fn undefined(offers: &mut Offers<'_>) {
    let model = offers.model;
    let selection = offers.selection;
    let all = suspects(model);
    let here = all
        .iter()
        .take(200)
        .map(|suspect| (suspect, uses_of_word(model, suspect.undefined.word, suspect.undefined.angle)));
    for (suspect, uses) in here.filter(|(_, uses)| uses.iter().any(|span| span.meets(selection))).take(8) {
        let fixes = Some((Code::UndefinedRule, suspect.undefined.span));
        let name = model.document().slice(suspect.undefined.span);
        if let Some(meant) = suspect.meant.map(|rule| model.grammar().name(rule)) {
            let edits = uses.iter().map(|&span| Edit::new(span, meant)).collect();
            offers.offer_edits(format!("Change {} to {}", quoted(&name), quoted(meant)), Kind::QuickFix, fixes, edits);
        }
        // The new rule reads the name itself, as the analysis has assumed so far.
        let placeholder = bnfls_syntax::quote(bare(&name), model.notation()).filter(|_| model.notation().quoted);
        let body =
            placeholder.unwrap_or_else(|| bare(&name).to_lowercase().replace(|c: char| !c.is_alphanumeric(), "_"));
        let edit = crate::edit::insert_after(model, suspect.undefined.user, &[(&name, vec![body])]).filter(|edit| {
            is_name(bare(&name), suspect.undefined.angle, model.notation())
                && model.edited(std::slice::from_ref(edit)).find_rule(&name).is_some()
        });
        offers.offer_edits(format!("Create rule {}", quoted(&name)), Kind::QuickFix, fixes, edit.into_iter().collect());
    }
}

pub(super) fn unreachable(offers: &mut Offers<'_>, rule: RuleId) {
    let (model, grammar) = (offers.model, offers.model.grammar());
    let fixes = Some((Code::UnreachableRule, model.rule_span(rule)));
    let all: Vec<RuleId> = grammar.named_rules().filter(|&rule| !model.analysis().is_used(rule)).collect();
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
