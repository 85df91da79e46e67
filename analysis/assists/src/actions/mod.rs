//! The code actions at a place in the file. Each is offered only where it applies and its edit reads back right.

mod conflicts;
mod make_ll1;
mod names;
mod refactor;

use bnfls_grammar::{RuleId, rewrite::Draft};
use bnfls_model::{Code, Model};
use bnfls_text::{Edit, Span};

/// How many rules of a selection get actions.
const MAX_RULES: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    QuickFix,
    /// A quick fix that the search found.
    MakeLl1,
    Rewrite,
    Inline,
    Extract,
}

#[derive(Clone, Debug)]
pub struct Action {
    pub title: String,
    pub kind: Kind,
    pub edits: Vec<Edit>,
    /// The finding that it answers.
    pub fixes: Option<(Code, Span)>,
}

struct Offers<'a> {
    model: &'a Model,
    selection: Span,
    actions: Vec<Action>,
}

impl Offers<'_> {
    fn offer_edits(&mut self, title: String, kind: Kind, fixes: Option<(Code, Span)>, edits: Vec<Edit>) {
        if !edits.is_empty() && !self.actions.iter().any(|action| action.edits == edits && action.fixes == fixes) {
            self.actions.push(Action { title, kind, edits, fixes });
        }
    }

    /// Offers what `rewrite` does to a copy of the grammar, under the title that it returns.
    fn offer(&mut self, kind: Kind, fixes: Option<(Code, Span)>, rewrite: impl FnOnce(&mut Draft) -> Option<String>) {
        let model = self.model;
        let mut draft = model.draft().clone();
        let Some(title) = rewrite(&mut draft) else { return };
        // A broken rule may need what looks unused.
        let removes = draft.changes(model.draft()).any(|rule| draft.rule(rule).is_removed);
        if let Some(edits) =
            (model.is_well_formed() || !removes).then(|| crate::edit::edits_for(model, &draft)).flatten()
        {
            self.offer_edits(title, kind, fixes, edits);
        }
    }
}

/// The actions for a cursor or a selection, the most fitting first. The repair of the whole file, which can take
/// long, is among them only if `with_whole_file`.
pub fn actions(model: &Model, selection: Span, with_whole_file: bool) -> Vec<Action> {
    let blocks = model.document().blocks();
    let first = blocks.partition_point(|placed| placed.span().end < selection.start);
    let touched = blocks[first..].iter().take_while(|placed| placed.start <= selection.end).filter(|placed| {
        placed.block.head().is_some_and(|head| {
            Span { start: placed.block.line_start(head.name.start), end: head.whole.end }
                .shift(placed.start)
                .meets(selection)
        })
    });
    let mut rules: Vec<RuleId> =
        touched.filter_map(|placed| model.rule_of(placed)).filter(|&rule| !model.names.info(rule).is_opaque).collect();
    rules.sort_unstable();
    rules.dedup();
    let mut offers = Offers { model, selection, actions: Vec::new() };
    names::undefined(&mut offers);
    let troubled = rules.iter().filter(|&&rule| conflicts::has_any(model, rule)).take(MAX_RULES);
    troubled.for_each(|&rule| conflicts::offer(&mut offers, rule));
    if with_whole_file && rules.iter().any(|&rule| conflicts::has_any(model, rule)) {
        make_ll1::whole_file(&mut offers);
    }
    if let Some(&rule) = rules.iter().find(|&&rule| !model.analysis().is_used(rule)) {
        names::unreachable(&mut offers, rule);
    }
    if let [rule] = rules[..] {
        refactor::offer(&mut offers, rule);
    }
    offers.actions
}
