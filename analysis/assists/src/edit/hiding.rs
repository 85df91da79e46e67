//! Checks that an edit shows nothing in Instaparse's trees that angle brackets kept out of them.
//!
//! ```text
//! put = <"put"> item <( ws "in" )?> ws place        `"in"` must stay inside such brackets
//! ```

use bnfls_model::{Model, bare};
use bnfls_syntax::{Block, TokenKind};
use rustc_hash::FxHashSet;

/// The symbols of some rules, by whether they stand inside angle brackets. One may be in both sets.
#[derive(Default)]
struct Symbols<'a> {
    hidden: FxHashSet<&'a str>,
    shown: FxHashSet<&'a str>,
}

/// Whether no symbol is shown that was always hidden, in the rules that have changed or in the whole file.
pub(super) fn keeps_hidden(before: &Model, after: &Model) -> bool {
    if !before.notation().hides_in_angles() {
        return true;
    }
    let new = Symbols::of(changed(after, before));
    let olds = [Symbols::of(changed(before, after)), Symbols::of(blocks(before))];
    olds.iter().all(|old| old.hidden.difference(&old.shown).all(|symbol| !new.shown.contains(symbol)))
}

fn blocks(model: &Model) -> impl Iterator<Item = &Block> {
    model.document().blocks().iter().map(|placed| &*placed.block)
}

/// The blocks of `model` that `other` lacks.
fn changed<'a>(model: &'a Model, other: &'a Model) -> impl Iterator<Item = &'a Block> {
    let known: FxHashSet<&str> = blocks(other).map(|block| block.text.trim()).collect();
    blocks(model).filter(move |block| !known.contains(block.text.trim()))
}

impl<'a> Symbols<'a> {
    fn of(blocks: impl Iterator<Item = &'a Block>) -> Self {
        let mut symbols = Self::default();
        for block in blocks {
            let mut depth = 0;
            for token in block.tokens.iter().skip_while(|token| token.kind != TokenKind::Define) {
                match (token.kind, block.slice(token.span)) {
                    (TokenKind::Open, "<") => depth += 1,
                    (TokenKind::Close, ">") => depth -= 1,
                    (TokenKind::AngleName, name) => drop(symbols.hidden.insert(bare(name))),
                    (TokenKind::Name | TokenKind::Literal | TokenKind::Special, text) => {
                        if depth > 0 { &mut symbols.hidden } else { &mut symbols.shown }.insert(text);
                    }
                    _ => {}
                }
            }
        }
        symbols
    }
}
