//! Findings about the file as a whole: it has no rules, or could be read another way.

use bnfls_model::{Code, Model, OtherReading};
use bnfls_syntax::TokenKind;
use bnfls_text::Span;

use crate::Finding;

pub(crate) fn no_rules(model: &Model) -> Finding {
    let blocks = model.document().blocks();
    let first = blocks
        .iter()
        .find_map(|placed| Some((placed, placed.block.tokens.iter().find(|token| token.kind != TokenKind::Comment)?)));
    let (what, span) = match first {
        _ if blocks.iter().any(|placed| placed.block.text.contains('\0')) => {
            ("this is binary data, not a grammar", Span::default())
        }
        Some((placed, token)) => {
            let line = placed.block.slice(token.span).split(['\n', '\r']).next().unwrap_or("");
            ("no rules found in this text", Span::new(0, line.len()).shift(placed.start + token.span.start))
        }
        None => ("the file has no rules", Span::default()),
    };
    Finding::new(Code::Syntax, span, what.to_owned())
        .note("help", "a rule looks like `<sum> ::= <term> \"+\" <term>` or `S → a S b`".to_owned())
}

pub(crate) fn finding(model: &Model, other: &OtherReading) -> Finding {
    let comment = model.notation().commented(&format!("bnfls: {}", other.choosing));
    Finding::new(Code::OtherReading, other.span, format!("{}; read {}, {}", other.here, other.there, other.outcome))
        .note("help", format!("to choose that reading, add `{comment}`"))
}
