//! The structure of the file: symbols, folds, nested selections, and select sets beside the alternatives.

use bnfls_grammar::RuleId;
use bnfls_model::{Model, limits::MAX_PLACES, wording::clip};
use bnfls_syntax::{File, TokenKind};
use bnfls_text::{BREAKS, Span};

pub struct Definition {
    pub rule: RuleId,
    pub name: Span,
    pub whole: Span,
}

pub fn definitions<'a>(model: &'a Model, file: File<'_>) -> impl Iterator<Item = Definition> + use<'a> {
    model.document().blocks()[model.document().blocks_of(file)].iter().take(MAX_PLACES).filter_map(|placed| {
        let head = placed.block.head()?;
        Some(Definition {
            rule: model.rule_of(placed)?,
            name: head.name.shift(placed.start),
            whole: head.whole.shift(placed.start),
        })
    })
}

/// Rules and runs of comments, each with whether it is a comment. Some lie on a single line.
pub fn folds(model: &Model) -> Vec<(Span, bool)> {
    let mut folds = Vec::new();
    for placed in model.document().blocks() {
        let block = &placed.block;
        let above = block.tokens.iter().take_while(|token| token.kind == TokenKind::Comment).map(|token| token.span);
        let above: Vec<Span> = above.collect();
        let runs = above.chunk_by(|a, b| {
            block.text[a.end as usize..b.start as usize].replace("\r\n", "\n").matches(BREAKS).count() < 2
        });
        folds.extend(runs.map(|run| (run[0].cover(run[run.len() - 1]).shift(placed.start), true)));
        folds.extend(block.head().map(|head| (head.whole.shift(placed.start), false)));
    }
    folds
}

/// The spans around `offset`, each inside the one before.
pub fn selections(model: &Model, offset: u32) -> Vec<Span> {
    let mut spans = vec![model.document().file_at(offset).span()];
    let Some(placed) = model.document().block_at(offset) else { return spans };
    let block = &placed.block;
    let body = block.roots().map(|alt| alt.span()).reduce(Span::cover);
    let candidates = block
        .head()
        .map(|head| head.whole)
        .into_iter()
        .chain(body)
        .chain(block.nodes.iter().map(|node| node.span))
        .chain(block.tokens.iter().map(|token| token.span));
    for span in candidates.map(|span| span.shift(placed.start)).filter(|span| span.touches(offset) && !span.is_empty())
    {
        if spans.last().is_some_and(|&outer| outer.contains(span) && outer != span) {
            spans.push(span);
        }
    }
    spans
}

/// The select set of each alternative of a choice, and where the alternative ends.
pub fn select_hints(model: &Model, within: Span) -> Vec<(u32, String)> {
    const SHOWN: usize = 6;
    let grammar = model.grammar();
    let choices = model.table_rules().filter(|&rule| grammar.alternatives(rule).len() > 1);
    let alternatives =
        choices.flat_map(|rule| grammar.alternatives(rule)).filter(|&&alt| within.touches(model.alt_span(alt).end));
    let hint = |&alt: &_| {
        let select = model.spellings(model.analysis().select(alt));
        let mut words: Vec<String> = select.iter().take(SHOWN).map(|spelling| clip(spelling, 20)).collect();
        words.extend((select.len() > SHOWN).then(|| format!("+{}", select.len() - SHOWN)));
        (model.alt_span(alt).end, format!("{{ {} }}", words.join(" ")))
    };
    alternatives.take(MAX_PLACES).map(hint).collect()
}
