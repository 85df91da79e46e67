//! Turns a changed [`Draft`] into small text edits in the file's own style.
//!
//! No edit is offered on trust: the edited text is read again, and must give exactly the intended grammar, with
//! each comment at its alternative.

mod comments;
mod dispatch;
mod formats;
mod hiding;
mod layout;
mod notes;
mod page;
mod pen;
mod plan;
mod punctuation;
mod shape;
mod spelling;
mod write;

use bnfls_grammar::{
    RuleId, RuleKind, Symbol,
    rewrite::{Draft, Form},
};
use bnfls_model::Model;
use bnfls_syntax::{Printable, Spelled, TokenKind};
use bnfls_text::{Edit, Group};

pub(crate) use self::{
    dispatch::path_of,
    formats::stays_valid,
    layout::layout,
    notes::{Note, Side, commented_alternatives, definitions, headed_rules},
    shape::{Expected, Meaning, Shape},
    write::{can_write, insert_after, layout_after},
};
use self::{
    pen::{Breaks, Style},
    punctuation::Punctuation,
    write::Writer,
};

/// The edits that turn the file into `draft`, if they can be written and read back as that.
pub(crate) fn edits_for(model: &Model, draft: &Draft) -> Option<Vec<Edit>> {
    if !model.notation().is_rewritable() || !formats::is_in_the_rules_alone(model, draft) {
        return None;
    }
    let writer = Writer::new(model, draft)?;
    let (expected, placements) = (Expected::of(model, draft), writer.placements());
    let mut tried = Vec::new();
    for style in styles(model) {
        let edits = formats::with_lists(model, draft, writer.edits(style)?);
        if edits.is_empty() || tried.contains(&edits) {
            continue;
        }
        let after = model.edited(&edits);
        if is_as_expected(model, &after, &expected)
            && comments::are_in_place(model, &after, draft, &placements)
            && hiding::keeps_hidden(model, &after)
        {
            return Some(edits);
        }
        tried.push(edits);
    }
    None
}

/// The ways to write an edit, from the most like the author's to the least likely to be misread.
fn styles(model: &Model) -> Vec<Style> {
    let gaps: &[&str] = if model.notation().letters { &["", " "] } else { &[" "] };
    let all_breaks = [Breaks::BeforeBar, Breaks::AfterBar, Breaks::Never];
    let mut punctuations = vec![Punctuation::of(model), Punctuation::default()];
    punctuations.dedup();
    let mut styles = Vec::new();
    for &gap in gaps {
        for &breaks in &all_breaks[usize::from(model.notation().ends_rules_at_line_breaks())..] {
            styles.extend(punctuations.iter().map(|&punctuation| Style { gap, breaks, punctuation }));
        }
    }
    styles
}

/// Whether the text after `edits` is the `expected` grammar, with every comment and no new error.
pub(crate) fn becomes(model: &Model, edits: &[Edit], expected: &Expected) -> bool {
    is_as_expected(model, &model.edited(edits), expected)
}

fn is_as_expected(before: &Model, after: &Model, expected: &Expected) -> bool {
    expected.is_met_by(after)
        && after.syntax_errors().count() <= before.syntax_errors().count()
        && comments::keeps_comments(before, after)
        && stays_valid(before, after)
}

/// The forms in which a rewrite can be written here, the file's own first.
pub(crate) fn forms(model: &Model) -> &'static [Form] {
    // Among bare terminals, a pattern in a token rule does not show that the author writes EBNF.
    // Nor does it for gocc, which has operators in its lexer alone.
    let is_telling = |rule| {
        let is_for_a_lexer =
            !model.notation().quoted || model.notation().is_lexers_name(model.name(model.grammar().rule(rule).owner));
        !is_for_a_lexer || !model.analysis().is_lexical(rule)
    };
    let uses_operators = model.grammar().all_rules().any(|rule| !model.grammar().is_named(rule) && is_telling(rule));
    match model.notation().has_operators() {
        false => &[Form::Rules],
        true if has_idle_parentheses(model) || would_mix_parentheses(model) => &[Form::Rules, Form::Operators],
        true if uses_operators || model.notation().shuns_empty() && model.empty.is_none() => {
            &[Form::Operators, Form::Rules]
        }
        true => &[Form::Rules, Form::Operators],
    }
}

/// Whether bare terminals stand beside parentheses that group nothing, as in `if ( <test> )`. The author then reads
/// parentheses as terminals, and would misread new ones.
fn has_idle_parentheses(model: &Model) -> bool {
    let grammar = model.grammar();
    let is_idle = |position| {
        let Symbol::Rule(part) = grammar.symbol(position) else { return false };
        grammar.rule(part).kind == RuleKind::Group
            && grammar.alternatives(part).len() == 1
            && model.document().slice(model.symbol_span(position)).starts_with('(')
    };
    let mut written = grammar.named_rules().flat_map(|rule| grammar.alternatives(rule));
    !model.notation().quoted
        && !model.notation().shuns_empty()
        && written.any(|&alt| grammar.positions(alt).any(is_idle))
}

/// Whether `(` is a bare terminal, and a new repetition would be in parentheses too: `name ( ( args ) )*`.
fn would_mix_parentheses(model: &Model) -> bool {
    let grammar = model.grammar();
    let repetition = Printable::Group(Group { alternatives: vec![vec![Spelled::atom("x"); 2]], min: 0, max: None });
    grammar.terminals().any(|terminal| grammar.spelling(terminal) == "(")
        && model.notation().sequence(&[repetition], "", " ").starts_with('(')
}

/// Whether `rule` carries code or labels for another tool, which copying its alternatives would leave behind.
pub(crate) fn has_actions(model: &Model, rule: RuleId) -> bool {
    !model.draft().is_new(rule)
        && model.definitions(rule).any(|placed| placed.block.tokens_of(TokenKind::Action).next().is_some())
}

/// Whether the alternatives of `rule` mean the same to the file's tool in another rule.
pub(crate) fn can_be_copied(model: &Model, rule: RuleId) -> bool {
    model.draft().is_new(rule)
        || !has_actions(model, rule) && model.definitions(rule).all(|placed| placed.block.keeping_mark().is_none())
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
