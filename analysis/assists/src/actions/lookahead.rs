//! Offers more lookahead in place of a repair.
//!
//! ```text
//! S → a b | a c        // bnfls: target ll2
//!                      S → a b | a c
//! ```

use bnfls_grammar::{
    Conflict,
    explain::{MAX_LOOKAHEAD, least_lookahead},
};
use bnfls_model::{Code, Model, Target};
use bnfls_text::Span;

use super::{Kind, Offers, target};
use crate::edit::Expected;

/// The steps that the search may take. Actions are asked for at each move of the cursor.
const BUDGET: usize = 20_000;

pub(super) fn for_conflict(offers: &mut Offers<'_>, conflict: &Conflict, fixes: (Code, Span)) {
    offer(offers, least_lookahead(offers.model.analysis(), conflict, BUDGET), fixes);
}

pub(super) fn for_loop_conflict(offers: &mut Offers<'_>, conflict: &Conflict, fixes: (Code, Span)) {
    let model = offers.model;
    offer(offers, model.top_down().lookahead_for(model.analysis(), conflict, MAX_LOOKAHEAD), fixes);
}

fn offer(offers: &mut Offers<'_>, k: Option<usize>, fixes: (Code, Span)) {
    let model = offers.model;
    let Some(k) = k.filter(|&k| k > model.lookahead()) else { return };
    let open = |model: &Model| model.open_conflicts().count() + model.loop_conflicts().count();
    let title = format!("Look {k} tokens ahead where one is too few: `bnfls: target ll{k}`");
    offers.offer_edits(title, Kind::QuickFix, Some(fixes), || {
        let edits = Vec::from_iter(target::edit_for(model, Target::Ll(k)));
        let after = model.edited(&edits);
        let is_right = open(&after) < open(model) && Expected::of(model, model.draft()).is_met_by(&after);
        if is_right { edits } else { Vec::new() }
    });
}
