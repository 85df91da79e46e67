//! Classifies the text for colouring, by what it means rather than how it looks.

use bnfls_model::{Model, is_upper_case, limits::MAX_HIGHLIGHTS, references::occurrences_in};
use bnfls_syntax::{NodeKind, TokenKind};
use bnfls_text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Rule,
    Token,
    Literal,
    Pattern,
    Operator,
    Keyword,
    Number,
    Comment,
}

pub struct Highlight {
    /// It may run over several lines.
    pub span: Span,
    pub class: Class,
    pub is_definition: bool,
    pub is_nullable: bool,
}

pub fn highlights(model: &Model, within: Span) -> Vec<Highlight> {
    let (document, notation) = (model.document(), model.document().notation_at(within.start));
    let mut highlights = Vec::new();
    for placed in document.blocks().iter().filter(|placed| placed.span().meets(within)) {
        if highlights.len() == MAX_HIGHLIGHTS {
            break;
        }
        let (names, is_superseded) = (occurrences_in(model, placed), model.is_superseded(placed));
        let tokens = placed.block.tokens.iter().filter(|token| token.span.shift(placed.start).meets(within));
        for token in tokens.take(MAX_HIGHLIGHTS - highlights.len()) {
            let (span, text) = (token.span.shift(placed.start), placed.block.slice(token.span));
            let name = names.binary_search_by_key(&span, |name| name.span).ok().map(|at| names[at]);
            let rule = name.and_then(|name| name.rule);
            let is_empty = || {
                model.empty.as_deref() == Some(text)
                    || placed.block.nodes.iter().any(|node| node.span == token.span && node.kind == NodeKind::Empty)
            };
            let class = match token.kind {
                _ if is_superseded && !span.is_empty() => Class::Comment,
                TokenKind::Name | TokenKind::AngleName => match rule {
                    Some(rule) if model.is_token(rule) => Class::Token,
                    Some(_) => Class::Rule,
                    None if model.empty.as_deref() == Some(text) => Class::Keyword,
                    None if token.kind == TokenKind::Name && !notation.quoted && !is_upper_case(text) => Class::Literal,
                    None => Class::Token,
                },
                TokenKind::Literal if text.len() <= 6 && text.chars().count() == 2 && is_empty() => Class::Keyword,
                TokenKind::Literal | TokenKind::Bare | TokenKind::Code | TokenKind::UnclosedLiteral => Class::Literal,
                TokenKind::Class | TokenKind::Special | TokenKind::Pattern => Class::Pattern,
                TokenKind::Empty | TokenKind::Keyword => Class::Keyword,
                TokenKind::Label | TokenKind::Count => Class::Number,
                _ if span.is_empty() => continue,
                TokenKind::Prose if !document.is_in_grammar(span.start) => continue,
                TokenKind::Comment | TokenKind::Prose | TokenKind::Lookalike => Class::Comment,
                TokenKind::Action | TokenKind::Unexpected | TokenKind::UnclosedName | TokenKind::UnclosedComment => {
                    continue;
                }
                _ => Class::Operator,
            };
            let is_nullable = class == Class::Rule && rule.is_some_and(|rule| model.analysis().is_nullable(rule));
            highlights.push(Highlight {
                span,
                class,
                is_definition: name.is_some_and(|name| name.is_definition),
                is_nullable,
            });
        }
    }
    highlights
}
