//! Findings that come from a format's own tool: what it would refuse, and what it does that is not modelled.

use bnfls_grammar::{RuleId, Symbol};
use bnfls_model::{Code, Model, Unmodelled, wording::quoted};
use bnfls_syntax::{Declaration, LeftRecursion, StartRule};
use bnfls_text::Span;

use crate::Finding;

/// Where the format was only guessed from the text, the file may not be meant for the tool, and there are none.
pub(crate) fn refusals(model: &Model) -> Vec<Finding> {
    let semantics = model.semantics();
    let Some(tool) = semantics.tool.filter(|_| !model.notation().is_guessed) else { return Vec::new() };
    let refusal = |span: Span, reason: &str| Finding {
        rule: model.rule_at(span.start),
        ..Finding::new(Code::Unloadable, span, format!("{tool} would refuse this: {reason}"))
    };
    let mut findings = Vec::new();
    for (placed, declaration) in model.declarations() {
        if let Declaration::Refusal { span, reason } = declaration
            && placed.block.error.is_none()
        {
            findings.push(refusal(span.shift(placed.start), reason));
        }
    }
    if let (StartRule::Required(name), Some(start)) = (semantics.start, model.start())
        && model.find_rule(name).is_none()
        && model.is_well_formed()
    {
        findings.push(refusal(model.rule_span(start), &format!("no rule is called {}", quoted(name))));
    }
    if semantics.left_recursion == LeftRecursion::Direct {
        for rule in model.left_recursive_rules().filter(|&rule| begins_with_itself_indirectly(model, rule)) {
            let reason = format!("{} begins with itself through another rule or a group", quoted(model.name(rule)));
            findings.push(refusal(model.rule_span(rule), &reason));
        }
    }
    findings
}

/// Whether the left-recursive `rule` comes back to itself other than by its own name at the head of an alternative.
fn begins_with_itself_indirectly(model: &Model, rule: RuleId) -> bool {
    let (grammar, analysis) = (model.grammar(), model.analysis());
    grammar.alternatives(rule).iter().any(|&alt| {
        let leading = analysis.leading(grammar.symbols(alt));
        let leads_back = |symbol: &Symbol| matches!(*symbol, Symbol::Rule(used) if analysis.share_cycle(rule, used));
        leading.first() != Some(&Symbol::Rule(rule)) && leading.iter().any(leads_back)
    })
}

/// Only a grammar that would otherwise be called LL(1) gets these.
pub(crate) fn unmodelled(model: &Model) -> Vec<Finding> {
    if model.is_ll1() != Some(true) {
        return Vec::new();
    }
    let finding = |(kind, span): (Unmodelled, Span)| {
        let message = match kind {
            Unmodelled::Predicates => {
                "predicates are not modelled, so the verdict LL(1) may not hold for the real parser"
            }
            Unmodelled::OrderedChoice => {
                "ordered choice is not modelled: the verdict LL(1) is that of these rules as a context-free grammar"
            }
        };
        Finding { rule: model.rule_at(span.start), ..Finding::new(Code::NotModelled, span, message.to_owned()) }
    };
    model.unmodelled().into_iter().map(finding).collect()
}
