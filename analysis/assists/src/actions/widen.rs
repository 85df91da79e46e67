//! The cure that accepts a little more. Its title says so, with a sentence that it adds. No repair takes it unasked.
//!
//! ```text
//! assign = NAME "=" assign | either ;        assign = either [ "=" assign ] ;
//! ```

use bnfls_grammar::{
    Conflict, Grammar,
    language::{Letter, Side, compare},
    rewrite::{Draft, Widening},
};
use bnfls_model::{Code, Model, bare, wording::quoted};
use bnfls_text::Span;

use super::{Kind, Offers, Price};
use crate::edit::{edits_for, forms};

/// The steps that the search for an added sentence may take.
const STEPS: usize = 500_000;

pub(super) fn offer(offers: &mut Offers<'_>, conflict: &Conflict, fixes: Option<(Code, Span)>) {
    let (model, grammar) = (offers.model, offers.model.grammar());
    let Some(widening) = Widening::find(model.analysis(), conflict).filter(|_| model.is_well_formed()) else { return };
    let widened = || {
        let mut draft = model.draft().clone();
        widening.apply(&mut draft, model.analysis(), forms(model)[0]).map(|()| draft)
    };
    let (wider, sign) = (quoted(grammar.name(widening.wider)), quoted(grammar.spelling(widening.sign)));
    let mut title = format!("Accept more: any {wider} before {sign}");
    let mut draft = None;
    if offers.may_search() {
        draft = widened();
        let Some(sentence) = draft.as_ref().and_then(|draft| added_sentence(model, draft)) else { return };
        title += &format!(", which adds {}", quoted(&sentence));
    }
    offers.at_price(|offers| {
        let edits = || edits_for(model, &draft.or_else(widened)?);
        offers.offer_edits(title, Kind::QuickFix, fixes, || edits().unwrap_or_default());
        Price::Language
    });
}

/// A shortest sentence that `draft` has, and the file has not.
fn added_sentence(model: &Model, draft: &Draft) -> Option<String> {
    fn side(grammar: &Grammar) -> Side<'_> {
        Side { grammar, starts: grammar.starts(), bare, spells_literals: false, spells_tokens: false }
    }
    let after = draft.analyse();
    let [_, added] = compare([side(model.grammar()), side(after.grammar())], STEPS).only;
    let word = |letter: Letter| match letter {
        Letter::Terminal(terminal) => after.grammar().spelling(terminal).to_owned(),
        Letter::Character(character) => format!("{character:?}"),
    };
    Some(added?.into_iter().map(word).collect::<Vec<_>>().join(" "))
}
