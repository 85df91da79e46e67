//! Findings about the file as a whole: it has no rules, or could be read another way.

use bnfls_syntax::{Choices, TokenKind};
use bnfls_text::Span;

use super::{Code, Finding};
use crate::model::Model;

/// A larger file is not read twice.
const LARGEST_REREAD: usize = 16 << 10;

pub(super) fn no_rules(model: &Model) -> Finding {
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

pub(super) fn other_reading(model: &Model) -> Option<Finding> {
    let document = model.document();
    let verdict = model.is_ll1().filter(|_| document.rope().len_bytes() <= LARGEST_REREAD)?;
    model.notation().doubts.iter().find_map(|&doubt| {
        let (forced, fallback) = document.choices();
        let other = Model::new(document.reread(doubt.or(forced), fallback), model.config.clone());
        other.is_ll1().filter(|&other| other != verdict)?;
        let (here, there, comment) = match doubt {
            Choices { operators: Some(true), .. } => {
                ("unquoted brackets are read as terminals", "as operators", "brackets operators")
            }
            Choices { operators: Some(false), .. } => {
                ("unquoted brackets and suffixes are read as operators", "as terminals", "brackets terminals")
            }
            Choices { letters: Some(true), .. } => {
                ("a run of letters is read as one symbol", "letter by letter", "symbols letters")
            }
            _ => ("a run of letters is read letter by letter", "as one symbol", "symbols words"),
        };
        // The finding sits on the first token that the two readings disagree about.
        let tokens = |model: &Model| -> Vec<(Span, TokenKind)> {
            let blocks = model.document().blocks().iter();
            blocks
                .flat_map(|placed| placed.block.tokens.iter().map(|token| (token.span.shift(placed.start), token.kind)))
                .collect()
        };
        let span = tokens(model)
            .into_iter()
            .zip(tokens(&other))
            .find(|(a, b)| a != b)
            .map_or(Span::default(), |(a, b)| a.0.cover(b.0));
        let message =
            format!("{here}; read {there}, the grammar would {} LL(1)", if verdict { "not be" } else { "be" });
        let comment = model.notation().commented(&format!("bnfls: {comment}"));
        Some(
            Finding::new(Code::OtherReading, span, message)
                .note("help", format!("to choose that reading, add `{comment}`")),
        )
    })
}
