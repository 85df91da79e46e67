//! Where a name is defined and used, and which rules use which.

use bnfls_grammar::RuleId;
use bnfls_syntax::{Declaration, Directive, NodeKind, Placed, Word};
use bnfls_text::Span;

use crate::{Model, limits::MAX_PLACES, names_in};

/// A name in the text.
#[derive(Clone, Copy, Debug)]
pub struct Occurrence {
    pub span: Span,
    /// `None` if no rule defines it.
    pub rule: Option<RuleId>,
    pub is_definition: bool,
    pub word: Word,
    pub angle: bool,
}

/// The names in a block's rule, declaration and steering comments, in the order of the text.
pub fn occurrences_in(model: &Model, placed: &Placed) -> Vec<Occurrence> {
    let owner = model.rule_of(placed);
    let head = placed.block.head().map(|head| Occurrence {
        span: head.name,
        rule: owner,
        is_definition: true,
        word: head.word,
        angle: head.angle,
    });
    let uses = placed.block.nodes.iter().filter_map(|node| match node.kind {
        NodeKind::Name { word, angle } => Some(Occurrence {
            span: node.span,
            rule: model.names.resolve(word, angle, owner),
            is_definition: false,
            word,
            angle,
        }),
        _ => None,
    });
    let mut all: Vec<Occurrence> = head.into_iter().chain(uses).collect();
    for span in placed.block.declarations.iter().flat_map(Declaration::symbols) {
        let Some(word) = model.document().find_name(placed.block.slice(span)) else { continue };
        all.push(Occurrence { span, rule: model.names.rule(word), is_definition: false, word, angle: false });
    }
    for directive in Directive::all_in(&placed.block).filter(|directive| {
        matches!(directive.verb, "start" | "token" | "tokens" | "skip" | "left" | "right" | "nonassoc")
    }) {
        for (at, name) in names_in(directive.argument, model.document(), &model.names) {
            let span = Span::new(at, at + name.len()).shift(directive.argument_span().start);
            let word = model.document().find_name(name);
            all.extend(word.map(|word| Occurrence {
                span,
                rule: model.names.rule(word),
                is_definition: false,
                word,
                angle: name.starts_with('<'),
            }));
        }
    }
    all.iter_mut().for_each(|occurrence| occurrence.span = occurrence.span.shift(placed.start));
    all.sort_by_key(|occurrence| occurrence.span);
    all.dedup_by_key(|occurrence| occurrence.span);
    all
}

/// The name that the cursor is in or, failing that, just after.
pub fn name_at(model: &Model, offset: u32) -> Option<Occurrence> {
    let all = occurrences_in(model, model.document().block_at(offset)?);
    all.into_iter().rfind(|occurrence| occurrence.span.touches(offset))
}

pub fn rule_named_at(model: &Model, offset: u32) -> Option<(RuleId, Span)> {
    name_at(model, offset).and_then(|name| Some((name.rule?, name.span)))
}

fn occurrences_where(model: &Model, word: Word, is_wanted: impl Fn(&Occurrence) -> bool) -> Vec<Occurrence> {
    let may_hold = |placed: &&Placed| {
        let block = &placed.block;
        block.has_comments
            || !block.declarations.is_empty()
            || block.head().is_some_and(|head| head.word == word)
            || block.nodes.iter().any(|node| matches!(node.kind, NodeKind::Name { word: other, .. } if other == word))
    };
    let all = model.document().blocks().iter().filter(may_hold).flat_map(|placed| occurrences_in(model, placed));
    all.filter(|occurrence| occurrence.word == word && is_wanted(occurrence)).collect()
}

/// Every occurrence of the same name, definitions included.
pub fn occurrences(model: &Model, name: &Occurrence) -> Vec<Occurrence> {
    occurrences_where(model, name.word, |other| other.rule == name.rule)
}

pub fn uses_of_word(model: &Model, word: Word, angle: bool) -> Vec<Span> {
    occurrences_where(model, word, |other| other.angle == angle).into_iter().map(|occurrence| occurrence.span).collect()
}

/// The names of a rule's definitions.
pub fn definitions(model: &Model, rule: RuleId) -> Vec<Span> {
    model
        .definitions(rule)
        .take(MAX_PLACES)
        .filter_map(|placed| Some(placed.block.head()?.name.shift(placed.start)))
        .collect()
}

/// The rules that use `rule`, with the places.
pub fn callers(model: &Model, rule: RuleId) -> Vec<(RuleId, Vec<Span>)> {
    let uses =
        occurrences_where(model, model.names.info(rule).word, |other| other.rule == Some(rule) && !other.is_definition);
    grouped(
        uses.into_iter()
            .filter(|name| is_in_body(model, name.span))
            .filter_map(|name| Some((model.rule_at(name.span.start)?, name.span))),
    )
}

/// The rules that `rule` uses, with the places.
pub fn callees(model: &Model, rule: RuleId) -> Vec<(RuleId, Vec<Span>)> {
    let uses = model.definitions(rule).flat_map(|placed| occurrences_in(model, placed));
    grouped(uses.filter(|name| is_in_body(model, name.span)).filter_map(|name| Some((name.rule?, name.span))))
}

fn is_in_body(model: &Model, span: Span) -> bool {
    model.document().block_at(span.start).is_some_and(|placed| {
        placed
            .block
            .head()
            .is_some_and(|head| Span { start: head.define.end, end: head.whole.end }.shift(placed.start).contains(span))
    })
}

fn grouped(uses: impl Iterator<Item = (RuleId, Span)>) -> Vec<(RuleId, Vec<Span>)> {
    let mut groups: std::collections::BTreeMap<RuleId, Vec<Span>> = Default::default();
    uses.take(MAX_PLACES).for_each(|(rule, span)| groups.entry(rule).or_default().push(span));
    groups.into_iter().collect()
}
