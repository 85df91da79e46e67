//! Checks the `accept` and `reject` comments.

use bnfls_model::{
    Code, Example, Model,
    wording::{clip, quoted},
};
use bnfls_text::Span;

use crate::Finding;

pub(crate) fn findings(model: &Model) -> Vec<Finding> {
    // A broken rule would fail examples that are right.
    let examples = model.steering.examples.iter().filter(|_| model.is_well_formed());
    examples.filter_map(|example| Some(Finding { rule: example.rule, ..check(model, example)? })).collect()
}

fn check(model: &Model, example: &Example) -> Option<Finding> {
    let run = match model.run_example(example) {
        Ok(run) => run,
        Err(why) => {
            return Some(Finding::new(
                Code::BadDirective,
                example.span,
                format!("this example was not checked: {why}"),
            ));
        }
    };
    let name = quoted(model.grammar().name(run.start()));
    match (run.failure(), example.is_accepted) {
        (Some(failure), true) => {
            let at = Span::new(failure.range.start, failure.range.end).shift(example.text_span.start);
            let last_token =
                run.token_ranges().last().map(|range| Span::new(range.start, range.end).shift(example.text_span.start));
            let span = if at.is_empty() { last_token.unwrap_or(example.span) } else { at };
            Some(Finding::new(
                Code::FailedExample,
                span,
                format!("{name} does not accept this example: {}", failure.message),
            ))
        }
        (None, false) => {
            let span = if example.text_span.is_empty() { example.span } else { example.text_span };
            let finding =
                Finding::new(Code::FailedExample, span, format!("{name} accepts this example, which it should reject"));
            Some(finding.note("tree", clip(&run.outline(), 200)))
        }
        _ => None,
    }
}
