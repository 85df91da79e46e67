//! Says where the verdict leaves out something that the grammar's own tool does.

use bnfls_model::{Code, Model, Unmodelled, wording::quoted};
use bnfls_text::Span;

use crate::Finding;

pub(crate) fn findings(model: &Model) -> Vec<Finding> {
    match model.is_ll1() {
        Some(true) => beside_ll1(model),
        Some(false) if !model.semantics().is_defined => beside_conflicts(model).into_iter().collect(),
        _ => Vec::new(),
    }
}

/// Who borrows `!x` for a notation of their own may not expect it to stand in the sets.
fn beside_conflicts(model: &Model) -> Option<Finding> {
    let (_, span) = model.unmodelled().into_iter().find(|&(kind, _)| kind == Unmodelled::Predicates)?;
    let message = format!(
        "{} is read as a predicate, which is not modelled: it counts as one terminal, so conflicts may be missed",
        quoted(&model.document().slice(span))
    );
    let finding = Finding { rule: model.rule_at(span.start), ..Finding::new(Code::NotModelled, span, message) };
    Some(finding.note("help", "if its first mark is a terminal, put that in quotes".to_owned()))
}

fn beside_ll1(model: &Model) -> Vec<Finding> {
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
