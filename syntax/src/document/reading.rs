//! Decides how a text is read: where its grammar is, and whether a defined format or the judge gives the notation.
//! The result depends on the text and the user's choices alone, never on the edits that led to it.

use std::borrow::Cow;

use super::tiles::Tiles;
use crate::{
    choices::Choices,
    dialects::{self, Extension},
    loose::{Choice, Doubt, judge::judge},
    markdown::Markdown,
    notation::{Family, Notation},
    tree::TokenKind,
};

/// A format shows its marks within so many bytes.
const FIRST_PAGES: usize = 256 << 10;

#[derive(Debug, PartialEq)]
pub(super) struct Reading {
    pub notation: Notation,
    pub doubts: Vec<Doubt>,
    pub markdown: Option<Markdown>,
}

/// `forced` beats the text's own `bnfls:` comments, which beat `fallback`. `tile` cuts the text into blocks.
pub(super) fn read(
    text: &str,
    forced: Choices,
    fallback: Choices,
    tile: impl Fn(&Notation, Option<&Markdown>) -> Tiles,
) -> (Reading, Tiles) {
    let extension = forced.extension.or(fallback.extension);
    let markdown = match extension {
        Some(Extension::Of(_)) => None,
        _ => Markdown::find(text, extension == Some(Extension::Markdown)),
    };
    let (grammar, chosen) = match &markdown {
        None => (Cow::Borrowed(text), forced.or(Choices::in_comments(text)).or(fallback)),
        Some(markdown) => {
            let grammar: String = markdown.grammar.iter().map(|region| region.text(text) + "\n").collect();
            let around = markdown.comments.iter().map(|comment| Choices::in_comments(&text[comment.clone()]));
            let chosen = around.fold(forced.or(Choices::in_comments(&grammar)), Choices::or).or(fallback);
            (Cow::Owned(grammar), Choices { extension: markdown.extension, ..chosen })
        }
    };
    let mut regions = markdown.iter().flat_map(|markdown| &markdown.grammar);
    let is_in_backticks = regions.any(|region| region.marks.iter().any(|&at| text.as_bytes()[at] == b'`'));
    let finished =
        |notation: &Notation| Notation { is_markdown: markdown.is_some(), is_in_backticks, ..notation.clone() };
    let end = (0..=grammar.len().min(FIRST_PAGES)).rfind(|&at| grammar.is_char_boundary(at)).unwrap_or(0);
    let (notation, mut doubts, tiles) = match dialects::recognise(&grammar[..end], chosen) {
        Some(notation) => {
            let notation = finished(&notation);
            let tiles = tile(&notation, markdown.as_ref());
            (notation, Vec::new(), tiles)
        }
        None => {
            let first = judge(&grammar, chosen);
            let provisional = finished(&first.notation);
            let tiles = tile(&provisional, markdown.as_ref());
            let verdict = first.in_view_of(tiles.blocks.iter().map(|placed| &*placed.block), chosen);
            let notation = finished(&verdict.notation);
            let tiles = if notation == provisional { tiles } else { tile(&notation, markdown.as_ref()) };
            (notation, verdict.doubts, tiles)
        }
    };
    let rival = rival_notation(&notation, &tiles).filter(|_| chosen.family.is_none());
    doubts.extend(rival.map(|family| Doubt { choice: Choice::Notation(family), is_close: false }));
    (Reading { notation, doubts, markdown }, tiles)
}

/// ABNF and GBNF have no lexer, and a short file in either can look like one in a notation that has.
fn rival_notation(notation: &Notation, tiles: &Tiles) -> Option<Family> {
    // No other notation writes `%x20`.
    let has_codes = || tiles.blocks.iter().any(|placed| placed.block.tokens_of(TokenKind::Code).next().is_some());
    match notation.family {
        Family::Abnf if notation.is_guessed && !has_codes() => Some(Family::Wirth),
        Family::Gbnf if notation.is_guessed => Some(Family::W3c),
        Family::Wirth if notation.separator == '/' && notation.terminator.is_none() => Some(Family::Abnf),
        Family::W3c if notation.quoted && notation.terminator.is_none() && tiles.words.get("root").is_some() => {
            Some(Family::Gbnf)
        }
        _ => None,
    }
}
