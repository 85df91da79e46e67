//! Decides which alternative of a draft goes where in the text.

use bnfls_grammar::{
    AltId, RuleId,
    rewrite::{Draft, Expr, Sequence},
};
use bnfls_model::Model;
use bnfls_syntax::states_precedence;
use bnfls_text::Span;
use rustc_hash::FxHashMap;

use super::notes::{Definition, definitions};

/// An alternative to write.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub sequence: &'a Sequence,
    /// Its index in the draft.
    pub index: usize,
    /// The old alternative whose place it takes.
    pub slot: Option<usize>,
    /// Whether it is that alternative, unchanged.
    pub is_kept: bool,
}

/// Gives the `new` alternatives the places of the `old`: their own if they have one, or else those that fall free.
pub(super) fn entries<'a>(old: &[Sequence], new: &'a [Sequence]) -> Vec<Entry<'a>> {
    let mut unused: FxHashMap<&Sequence, Vec<usize>> = FxHashMap::default();
    for (at, sequence) in old.iter().enumerate().rev() {
        unused.entry(sequence).or_default().push(at);
    }
    let entry = |(index, sequence)| {
        let slot = unused.get_mut(sequence).and_then(Vec::pop);
        Entry { sequence, index, slot, is_kept: slot.is_some() }
    };
    let mut entries: Vec<Entry<'a>> = new.iter().enumerate().map(entry).collect();
    let mut free: Vec<usize> = unused.into_values().flatten().collect();
    free.sort_unstable();
    for (entry, slot) in entries.iter_mut().filter(|entry| !entry.is_kept).zip(free) {
        entry.slot = Some(slot);
    }
    entries
}

/// What becomes of one definition of the file.
pub(super) struct Plan<'a> {
    pub definition: Definition<'a>,
    /// Their slots count within the definition. There are none if it goes.
    pub entries: Vec<Entry<'a>>,
    /// The comments that are taken out, to be put in anew. Sorted.
    pub cuts: Vec<Span>,
}

/// `None` if the rule cannot be changed so: an alternative that goes has an action.
pub(super) fn plans<'a>(model: &'a Model, draft: &'a Draft, rule: RuleId) -> Option<Vec<Plan<'a>>> {
    let plan = |definition| Plan { definition, entries: Vec::new(), cuts: Vec::new() };
    let mut plans: Vec<Plan<'a>> = definitions(model, rule)?.into_iter().map(plan).collect();
    let mut at = 0;
    for entry in entries(&model.draft().rule(rule).alternatives, &draft.rule(rule).alternatives) {
        if let Some(slot) = entry.slot {
            at = plans.partition_point(|plan| plan.definition.first <= slot) - 1;
        }
        let plan = plans.get_mut(at)?;
        plan.entries.push(Entry { slot: entry.slot.map(|slot| slot - plan.definition.first), ..entry });
    }
    let loses_an_action = |plan: &Plan<'_>| {
        let (layout, taken) = (&plan.definition.layout, plan.by_slot());
        let is_needed = |action: &str| !(draft.rule(rule).has_levels && states_precedence(action));
        let has_action = |span: Span| layout.actions(span).any(is_needed);
        let is_lost =
            |(slot, taker): (&Span, &Option<Entry<'_>>)| !taker.is_some_and(|it| it.is_kept) && has_action(*slot);
        let whole = Span { start: layout.line_start(), end: layout.line_end() };
        layout.alternatives.iter().zip(&taken).any(is_lost) || plan.entries.is_empty() && has_action(whole)
    };
    (!plans.iter().any(loses_an_action)).then_some(plans)
}

impl<'a> Plan<'a> {
    pub fn by_slot(&self) -> Vec<Option<Entry<'a>>> {
        let mut taken = vec![None; self.definition.alts.len()];
        for &entry in &self.entries {
            if let Some(slot) = entry.slot {
                taken[slot] = Some(entry);
            }
        }
        taken
    }

    pub fn is_unchanged(&self) -> bool {
        self.entries.len() == self.definition.alts.len()
            && self.entries.iter().enumerate().all(|(at, entry)| entry.is_kept && entry.slot == Some(at))
    }
}

/// The stretch in which an alternative that fills several lines differs from its successor. The text around it stays.
pub(super) struct Middle {
    pub span: Span,
    /// How many items are alike before it, and after it.
    pub before: usize,
    pub after: usize,
}

impl Middle {
    pub fn of(definition: &Definition<'_>, alt: AltId, old: &[Expr], new: &[Expr]) -> Option<Self> {
        let (model, grammar) = (definition.model, definition.model.grammar());
        if definition.is_one_line(definition.local(model.alt_span(alt))) {
            return None;
        }
        let most = old.len().min(new.len()).checked_sub(1)?;
        let before = old.iter().zip(new).take(most).take_while(|(a, b)| a == b).count();
        let after = old.iter().rev().zip(new.iter().rev()).take(most - before).take_while(|(a, b)| a == b).count();
        let spans: Vec<Span> =
            grammar.positions(alt).map(|position| definition.local(model.symbol_span(position))).collect();
        let end = old.len() - after;
        let splits_a_literal = [before, end].iter().any(|&at| at > 0 && spans.get(at) == Some(&spans[at - 1]));
        (!splits_a_literal).then(|| Self { span: spans[before].cover(spans[end - 1]), before, after })
    }
}
