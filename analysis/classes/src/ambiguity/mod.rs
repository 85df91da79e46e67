//! Decides whether a grammar is ambiguous, where that can be done.
//!
//! An ambiguous sentence makes an LR parser fork at some conflict, and the two parsers meet again. So each conflict
//! is either followed to a meeting (`meeting`), or shown to lead to none (`apart`). Rules above the conflicts that
//! are left may still be cleared by what their alternatives can match (`overlap`). Last come the top-down search and
//! random sentences (`sampling`). Whatever finds a sentence, the general parser has to find its two trees.

mod apart;
mod balance;
mod blame;
mod meeting;
mod overlap;
mod pair;
mod reader;
mod sampling;

use bnfls_grammar::{AltId, Analysis, explain};
use rustc_hash::FxHashMap;

pub use self::blame::Found;
use self::pair::Parsers;
use crate::{
    Budget,
    lr::{Conflict, Kind, Lr, Operators},
};

/// The steps for following the conflicts, and for each of the two proofs.
struct Effort {
    search: usize,
    apart: usize,
    overlap: usize,
}

/// Most grammars are decided at once by one of the three, so each has a short turn before any has a long one.
const EFFORTS: [Effort; 2] = [
    Effort { search: 8_000, apart: 10_000, overlap: 40_000 },
    Effort { search: 100_000, apart: 400_000, overlap: 1_500_000 },
];
const TOP_DOWN_STEPS: usize = 200_000;
const SAMPLING_STEPS: usize = 3_000_000;
const LAST_SEARCH_STEPS: usize = 600_000;

/// Why a grammar is unambiguous.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proof {
    /// It is strong LL(k).
    Ll(usize),
    Lr(Kind),
    /// What comes later in the input settles each LR(1) conflict.
    Lookahead,
    /// No two alternatives match the same text, and no text can be split in two ways.
    NoOverlap,
}

#[derive(Debug)]
pub enum Verdict {
    /// Never empty. No two blame the same alternatives.
    Ambiguous(Vec<Found>),
    Unambiguous(Proof),
    Undecided,
}

impl Verdict {
    pub fn is_ambiguous(&self) -> Option<bool> {
        match self {
            Self::Ambiguous(_) => Some(true),
            Self::Unambiguous(_) => Some(false),
            Self::Undecided => None,
        }
    }

    pub fn found(&self) -> &[Found] {
        if let Self::Ambiguous(found) = self { found } else { &[] }
    }
}

/// Looks for up to `most` ambiguities. `lr` is the automaton of `written`, unless that is too large.
pub fn decide(written: &Analysis, lr: Option<&Lr>, operators: Operators, most: usize) -> Verdict {
    let grammar = written.grammar();
    // The other searches know nothing of precedence, and would find what it settles.
    let is_ranked = operators == Operators::Honoured
        && grammar.terminals().any(|terminal| grammar.terminal(terminal).precedence.is_some());
    let top_down = || if is_ranked { None } else { top_down(written) };
    let Some((lr, Ok(mut conflicts))) = lr.map(|lr| (lr, lr.conflicts(Kind::Lalr1, operators))) else {
        return top_down().map_or(Verdict::Undecided, |found| Verdict::Ambiguous(vec![found]));
    };
    if conflicts.is_empty() {
        return Verdict::Unambiguous(Proof::Lr(Kind::Lalr1));
    }
    let parsers = Parsers::new(lr);
    let mut suspects = Vec::new();
    for (turn, effort) in EFFORTS.iter().enumerate() {
        // Each conflict gets a chance. Whoever wants all the ambiguities also waits for those that lead to none.
        let for_each = if most > 1 { 4_000 } else { 200 };
        let steps = (conflicts.len() * for_each).clamp(effort.search, LAST_SEARCH_STEPS);
        let found = search(written, &parsers, &conflicts, most, steps);
        if !found.is_empty() {
            return Verdict::Ambiguous(found);
        }
        if turn == 0 {
            conflicts = lr.conflicts(Kind::Lr1, operators).unwrap_or(conflicts);
        }
        if conflicts.is_empty() {
            return Verdict::Unambiguous(Proof::Lr(Kind::Lr1));
        }
        conflicts = apart::unsettled(&parsers, conflicts, &mut Budget::new(effort.apart));
        if conflicts.is_empty() {
            return Verdict::Unambiguous(Proof::Lookahead);
        }
        suspects = overlap::rules_above(lr.plain(), &conflicts);
        if overlap::is_free_of_overlap(lr.plain(), &suspects, &mut Budget::new(effort.overlap)) == Ok(true) {
            return Verdict::Unambiguous(Proof::NoOverlap);
        }
    }
    let sampled = || if is_ranked { None } else { sampling::find(written, lr.plain(), &suspects, SAMPLING_STEPS) };
    let found = match top_down().or_else(sampled) {
        Some(found) => vec![found],
        None => search(written, &parsers, &conflicts, most, LAST_SEARCH_STEPS),
    };
    if found.is_empty() { Verdict::Undecided } else { Verdict::Ambiguous(found) }
}

/// An ambiguity that one of `conflicts` leads to.
pub fn behind(written: &Analysis, lr: &Lr, conflicts: &[Conflict], steps: usize) -> Option<Found> {
    let conflicts: Vec<&Conflict> = conflicts.iter().collect();
    meeting::find(written, &Parsers::new(lr), &conflicts, &mut Budget::new(steps)).ok()?
}

/// Follows the conflicts in rounds of growing length, so that a harmless one cannot use up the steps.
fn search(written: &Analysis, parsers: &Parsers<'_>, conflicts: &[Conflict], most: usize, steps: usize) -> Vec<Found> {
    let mut groups = alike(parsers.lr, conflicts);
    let mut budget = Budget::new(steps);
    let mut found: Vec<Found> = Vec::new();
    let mut share = (steps / 16 / groups.len()).clamp(100, 2_000);
    while !groups.is_empty() && !budget.is_spent() {
        groups.retain(|group| {
            if found.len() == most || budget.is_spent() {
                return false;
            }
            let Ok(outcome) = budget.lend(share, |budget| meeting::find(written, parsers, group, budget)) else {
                return true;
            };
            if let Some(new) = outcome.filter(|new| found.iter().all(|known| known.culprits != new.culprits)) {
                found.push(new);
            }
            false
        });
        share *= 4;
    }
    found
}

/// The conflicts between the same productions, in whichever state.
fn alike<'a>(lr: &Lr, conflicts: &'a [Conflict]) -> Vec<Vec<&'a Conflict>> {
    let mut groups: Vec<Vec<&Conflict>> = Vec::new();
    let mut places: FxHashMap<[Option<AltId>; 2], usize> = FxHashMap::default();
    for conflict in conflicts {
        let rival = lr.table_of_conflicts(Kind::Lalr1).rival_items(conflict).first().map(|item| item.alt);
        let key = [Some(conflict.reduction), rival].map(|alt| lr.plain().written_alt(alt?));
        let place = *places.entry(key).or_insert(groups.len());
        if place == groups.len() {
            groups.push(Vec::new());
        }
        groups[place].push(conflict);
    }
    groups
}

/// The search from the LL(1) conflicts.
fn top_down(written: &Analysis) -> Option<Found> {
    /// With fewer steps a search finds nothing.
    const LEAST_STEPS: usize = 2_000;
    let grammar = written.grammar();
    let recursive = grammar.named_rules().filter(|&rule| written.is_left_recursive(rule));
    let choices: Vec<&[AltId]> = (written.conflicts().iter().map(|conflict| conflict.alternatives.as_slice()))
        .chain(recursive.map(|rule| grammar.alternatives(rule)))
        .take(TOP_DOWN_STEPS / LEAST_STEPS)
        .collect();
    let steps = (TOP_DOWN_STEPS / choices.len().max(1)).min(20 * LEAST_STEPS);
    let ambiguity = choices.iter().find_map(|alternatives| explain::ambiguity(written, alternatives, steps))?;
    Some(Found::new(grammar, ambiguity))
}
