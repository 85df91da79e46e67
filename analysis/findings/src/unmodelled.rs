//! Says where the verdict LL(1) leaves out something that the grammar's own tool does.

use bnfls_model::{Code, Model, Unmodelled};
use bnfls_text::Span;

use crate::Finding;

/// Only a grammar that would otherwise be called LL(1) gets these.
pub(crate) fn findings(model: &Model) -> Vec<Finding> {
    if model.is_ll1() != Some(true) {
        return Vec::new();
    }
    let finding = |(kind, span): (Unmodelled, Span)| {
        let message = match kind {
            Unmodelled::Predicates => {
                "predicates are not modelled, so the verdict LL(1) may not hold for the real parser"
            }
            Unmodelled::ExternalRules => {
                "outside code defines this rule, so the verdict LL(1) takes it as one terminal"
            }
            Unmodelled::OrderedChoice => {
                "ordered choice is not modelled: the verdict LL(1) is that of these rules as a context-free grammar"
            }
        };
        Finding { rule: model.rule_at(span.start), ..Finding::new(Code::NotModelled, span, message.to_owned()) }
    };
    model.unmodelled().into_iter().map(finding).collect()
}
