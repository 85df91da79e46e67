//! All the verdicts on one grammar.

use bnfls_grammar::{Analysis, RuleId, explain::least_lookahead};

use crate::{
    Exhausted,
    ambiguity::{self, Proof, Verdict},
    lr::{Conflict, Kind, Lr, Operators},
};

/// The steps for the lookahead of one conflict, and of all.
const LOOKAHEAD_STEPS: usize = 400_000;
const ALL_LOOKAHEAD_STEPS: usize = 20_000_000;

/// The least k for which the grammar is strong LL(k).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LeastK {
    Is(usize),
    /// There is none.
    LeftRecursive(RuleId),
    /// No lookahead of up to four tokens was found to settle this decision.
    Unsettled(RuleId),
}

#[derive(Clone, Debug)]
pub enum Membership {
    Yes,
    No(Conflict),
    /// The automaton is past its limit.
    Undecided,
}

#[derive(Debug)]
pub struct Classes {
    pub least_k: LeastK,
    /// In the order of [`Kind::ALL`].
    lr: [Membership; 4],
    pub ambiguity: Verdict,
}

impl Classes {
    /// `lr` is the automaton of `analysis`. Declared precedence plays no part.
    pub fn new(analysis: &Analysis, lr: Result<&Lr, Exhausted>) -> Self {
        let least_k = LeastK::of(analysis);
        let mut least_kind = None;
        let memberships = Kind::ALL.map(|kind| {
            let conflict = if least_kind.is_some() { Ok(None) } else { lr.and_then(|lr| lr.first_conflict(kind)) };
            match conflict {
                Ok(None) => {
                    least_kind.get_or_insert(kind);
                    Membership::Yes
                }
                Ok(Some(conflict)) => Membership::No(conflict),
                Err(Exhausted) => Membership::Undecided,
            }
        });
        let ambiguity = match (least_k, least_kind) {
            (LeastK::Is(1), _) => Verdict::Unambiguous(Proof::Ll(1)),
            (_, Some(kind)) => Verdict::Unambiguous(Proof::Lr(kind)),
            (LeastK::Is(k), None) => Verdict::Unambiguous(Proof::Ll(k)),
            _ => ambiguity::decide(analysis, lr.ok(), Operators::Ignored, 1),
        };
        Self { least_k, lr: memberships, ambiguity }
    }

    pub fn membership(&self, kind: Kind) -> &Membership {
        &self.lr[kind as usize]
    }

    /// `None` if that is undecided.
    pub fn is(&self, kind: Kind) -> Option<bool> {
        match self.membership(kind) {
            Membership::Yes => Some(true),
            Membership::No(_) => Some(false),
            // No ambiguous grammar is LR(1), however large.
            Membership::Undecided => (self.ambiguity.is_ambiguous() == Some(true)).then_some(false),
        }
    }
}

impl LeastK {
    pub fn of(analysis: &Analysis) -> Self {
        let mut rules = analysis.grammar().named_rules();
        if let Some(rule) = rules.find(|&rule| analysis.is_reached(rule) && analysis.is_left_recursive(rule)) {
            return Self::LeftRecursive(rule);
        }
        let conflicts = analysis.conflicts();
        let steps = LOOKAHEAD_STEPS.min(ALL_LOOKAHEAD_STEPS / conflicts.len().max(1));
        let mut k = 1;
        for conflict in conflicts {
            if !analysis.is_reached(conflict.decision) || conflict.tokens.is_empty() {
                continue;
            }
            match least_lookahead(analysis, conflict, steps) {
                Some(needed) => k = k.max(needed),
                None => return Self::Unsettled(conflict.decision),
            }
        }
        Self::Is(k)
    }
}
