//! Turns a changed [`Draft`] into small text edits in the file's own style.
//!
//! No edit is offered on trust: the edited text is read again, and must give exactly the intended grammar.

mod formats;
mod layout;
mod shape;
mod write;

use bnfls_grammar::rewrite::{Draft, Form};
use bnfls_model::Model;
use bnfls_syntax::TokenKind;
use bnfls_text::Edit;

pub(crate) use self::{
    formats::stays_valid,
    shape::{Expected, Meaning, Shape},
    write::{can_write, insert_after, layout},
};

/// The edits that turn the file into `draft`, if they can be written and read back as that.
pub(crate) fn edits_for(model: &Model, draft: &Draft) -> Option<Vec<Edit>> {
    if !formats::is_in_the_rules_alone(model, draft) {
        return None;
    }
    let expected = Expected::of(model, draft);
    let gaps: &[&str] = if model.notation().letters { &["", " "] } else { &[" "] };
    gaps.iter().find_map(|gap| {
        write::edits(model, draft, gap)
            .map(|edits| formats::with_lists(model, draft, edits))
            .filter(|edits| !edits.is_empty() && becomes(model, edits, &expected))
    })
}

/// Whether the text after `edits` is the `expected` grammar, with every comment and no new error.
pub(crate) fn becomes(model: &Model, edits: &[Edit], expected: &Expected) -> bool {
    let after = model.edited(edits);
    expected.is_met_by(&after)
        && after.syntax_errors().count() <= model.syntax_errors().count()
        && keeps_comments(model, &after)
        && stays_valid(model, &after)
}

/// The forms in which a rewrite can be written here, the file's own first.
pub(crate) fn forms(model: &Model) -> &'static [Form] {
    // Among bare terminals, a pattern in a token rule does not show that the author writes EBNF.
    let is_telling = |rule| model.notation().quoted || !model.analysis().is_lexical(rule);
    let uses_operators = model.grammar().all_rules().any(|rule| !model.grammar().is_named(rule) && is_telling(rule));
    match model.notation().has_operators() {
        false => &[Form::Rules],
        true if uses_operators || model.notation().shuns_empty() && model.empty.is_none() => {
            &[Form::Operators, Form::Rules]
        }
        true => &[Form::Rules, Form::Operators],
    }
}

/// Whether rules carry code for another tool, which copying their alternatives would leave behind.
pub(crate) fn has_actions(model: &Model) -> bool {
    model
        .document()
        .blocks()
        .iter()
        .any(|placed| placed.block.head().is_some() && placed.block.tokens_of(TokenKind::Action).next().is_some())
}

/// Whether `after` has every comment of `before`, as often.
fn keeps_comments(before: &Model, after: &Model) -> bool {
    fn comments(model: &Model) -> Vec<&str> {
        let blocks = model.document().blocks().iter().map(|placed| &placed.block).filter(|block| block.has_comments);
        let mut all: Vec<&str> =
            blocks.flat_map(|block| block.tokens_of(TokenKind::Comment).map(|span| block.slice(span))).collect();
        all.sort_unstable();
        all
    }
    let mut kept = comments(after).into_iter();
    comments(before).into_iter().all(|comment| kept.any(|other| other == comment))
}

/// The edits that format the file. Fails where the result would be read differently.
pub fn format(model: &Model) -> Result<Vec<Edit>, &'static str> {
    if !model.is_well_formed() {
        return Err("a file with syntax errors is not formatted");
    }
    let edits = bnfls_syntax::format(model.document());
    if edits.is_empty() || becomes(model, &edits, &Expected::of(model, model.draft())) {
        return Ok(edits);
    }
    Err("the spacing in this file decides how it is read, so it is not formatted")
}
