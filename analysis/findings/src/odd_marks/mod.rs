//! Points out marks that may belong to a notation of the author's own. No reading that bnfls knows explains them, so
//! each is read in the plainest way, which may well be wrong.

mod lone_endings;
mod oddity;
mod spot;

use bnfls_grammar::RuleId;
use bnfls_model::Model;
use bnfls_text::Span;
use rustc_hash::FxHashSet;

use self::{
    oddity::{Oddity, finding},
    spot::{Habits, marks_in},
};
use crate::Finding;

/// More notes than this on one file would not be read.
const MOST_NOTES: usize = 2;

struct Mark<'a> {
    oddity: Oddity,
    span: Span,
    text: &'a str,
}

/// `noted` are the places that have a note already.
pub(crate) fn findings(model: &Model, noted: &[Span]) -> Vec<Finding> {
    let (mut marks, mut seen) = (marks(model), FxHashSet::default());
    marks.retain(|mark| seen.insert(mark.oddity) && !noted.iter().any(|it| it.meets(mark.span)));
    marks.iter().take(MOST_NOTES).map(finding).collect()
}

/// The rules that may well be misread, so that a rewrite could spoil what was meant. They are sorted.
pub fn doubtful_rules(model: &Model) -> Vec<RuleId> {
    let marks = marks(model);
    let rules_with = |is_wanted: fn(Oddity) -> bool| -> Vec<RuleId> {
        marks.iter().filter(|mark| is_wanted(mark.oddity)).filter_map(|mark| model.rule_at(mark.span.start)).collect()
    };
    let mut rules = rules_with(Oddity::is_grave);
    // Two `...` leave out different things, though they are read as one terminal.
    let elisions = rules_with(|oddity| oddity == Oddity::Ellipsis);
    rules.extend(elisions.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0]));
    // A rule with no body is yet to be written.
    rules.extend(crate::reading::blank_rules(model).filter_map(|finding| finding.rule));
    rules.sort_unstable();
    rules
}

fn marks(model: &Model) -> Vec<Mark<'_>> {
    if model.semantics().is_defined {
        return Vec::new();
    }
    let is_loose = |offset: u32| !model.document().notation_at(offset).semantics().is_defined;
    let (mut marks, mut habits) = (Vec::new(), Habits::default());
    for placed in model.document().blocks() {
        let counts = placed.block.error.is_none() && model.rule_of(placed).is_some_and(|rule| !model.is_token(rule));
        if counts && is_loose(placed.start) {
            marks_in(model, placed, &mut habits, &mut marks);
        }
    }
    let mut nullable = model.grammar().named_rules().filter(|&rule| model.analysis().is_nullable(rule));
    let blank = nullable.find_map(|rule| second_blank(model, rule));
    marks.extend(lone_endings::find(model));
    marks.extend(blank.map(|span| Mark { oddity: Oddity::SecondBlank, span, text: "" }));
    marks.retain(|mark| !habits.explain(mark.oddity));
    marks
}

/// The second blank alternative of `rule`. One may mean nothing, but nobody says that twice: in `op ::= && | ||` the
/// author means an operator, which dropping one of them would destroy.
pub fn second_blank(model: &Model, rule: RuleId) -> Option<Span> {
    let empty = model.grammar().alternatives(rule).iter().filter(|&&alt| model.grammar().symbols(alt).is_empty());
    empty.map(|&alt| model.alt_span(alt)).filter(|span| span.is_empty()).nth(1)
}
