//! Finds the decisions that one token of lookahead does not settle.

use smallvec::SmallVec;

use crate::{
    alphabet::Atom,
    analysis::Analysis,
    grammar::{AltId, RuleId, RuleKind, TerminalId},
    token_set::SetId,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ConflictKind {
    FirstFirst,
    FirstFollow,
    NullableBody,
}

/// One set of clashing alternatives of one decision.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub decision: RuleId,
    pub kind: ConflictKind,
    /// For an option or repetition: enter, then skip.
    pub alternatives: SmallVec<[AltId; 4]>,
    /// Every terminal on which the choice is open. Empty if two alternatives are empty and nothing can follow.
    pub tokens: SmallVec<[TerminalId; 4]>,
    /// The token to explain the conflict with.
    pub example: Option<(TerminalId, Atom)>,
}

/// The most members that the select sets of all decisions with conflicts may have.
pub const MAX_CLAIMS: usize = 3_000_000;

/// The conflicts of `decisions`, which are in order. It adds to the analysis's count of claims, and gives `None` once
/// that is past [`MAX_CLAIMS`].
pub(crate) fn find(analysis: &mut Analysis, decisions: impl Iterator<Item = RuleId>) -> Option<Vec<Conflict>> {
    let mut conflicts: Vec<Conflict> = Vec::new();
    let (mut alternatives, mut selects, mut shared, mut claims) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let mut last_body = None;
    for decision in decisions {
        let all = analysis.grammar.alternatives(decision);
        if all.len() < 2 || analysis.is_lexical(decision) {
            continue;
        }
        let body = match analysis.grammar.rule(decision).kind {
            RuleKind::Repeat { body, .. } | RuleKind::More { body } => Some(body),
            _ => None,
        };
        let follow = analysis.follow_without_echoes.as_ref().unwrap_or(&analysis.follow)[decision.index()];
        alternatives.clear();
        alternatives.extend(all.iter().filter(|&&alt| !analysis.is_left_recursive_alt(alt)));
        let nullable: SmallVec<[AltId; 4]> =
            alternatives.iter().copied().filter(|&alt| analysis.are_nullable(analysis.grammar.symbols(alt))).collect();
        // Two ways to be empty clash whatever follows, so there an echo may serve as the example.
        let follow =
            if nullable.len() > 1 && follow == SetId::EMPTY { analysis.follow[decision.index()] } else { follow };
        selects.clear();
        selects.extend(alternatives.iter().map(|alt: &AltId| analysis.alt_first[alt.index()]));
        selects.extend((!nullable.is_empty()).then_some(follow));
        // Without classes, which overlap, only a terminal that two select sets share can be at stake.
        let at_stake = (nullable.len() < 2 && !analysis.alphabet.has_classes()).then(|| {
            analysis.sets.find_shared(&selects, &mut shared);
            shared.as_slice()
        });
        // The decisions of one counted repetition are written once, so they are reported once.
        if at_stake.is_some_and(<[_]>::is_empty) || body.is_some() && body == last_body {
            continue;
        }
        let claimed = analysis.claims + count_claims(analysis, &selects, MAX_CLAIMS + 1 - analysis.claims);
        if claimed > MAX_CLAIMS {
            return None;
        }
        let before = conflicts.len();
        match body.filter(|&body| analysis.is_nullable(body)) {
            Some(_) if alternatives.len() == 2 => {
                conflicts.push(nullable_body(analysis, decision, &alternatives, follow));
            }
            _ => {
                find_claims(analysis, &alternatives, &nullable, follow, at_stake, &mut claims);
                conflicts.extend(clashes(analysis, decision, &nullable, follow, &claims));
            }
        }
        if conflicts.len() > before {
            (last_body, analysis.claims) = (body, claimed);
        }
    }
    Some(conflicts)
}

/// It may stop counting at `most`.
fn count_claims(analysis: &Analysis, selects: &[SetId], most: usize) -> usize {
    if !analysis.alphabet.has_classes() {
        return selects.iter().map(|&set| analysis.sets.len(set)).sum();
    }
    let terminals = selects.iter().flat_map(|&set| analysis.sets.members(set));
    terminals.flat_map(|terminal| analysis.alphabet.atoms(terminal)).take(most).count()
}

fn nullable_body(analysis: &Analysis, decision: RuleId, alternatives: &[AltId], follow: SetId) -> Conflict {
    let tokens: SmallVec<_> = analysis.sets.members(follow).collect();
    let example = tokens.first().and_then(|&token| Some((token, analysis.alphabet.atoms(token).next()?)));
    Conflict { decision, kind: ConflictKind::NullableBody, alternatives: alternatives.into(), tokens, example }
}

/// One reason for a predictive parser to take an alternative.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Claim {
    atom: Atom,
    alt: AltId,
    by_follow: bool,
    terminal: TerminalId,
}

/// Fills `claims`, in order. `at_stake` are the only terminals to look at, if that is known.
fn find_claims(
    analysis: &Analysis,
    alternatives: &[AltId],
    nullable: &[AltId],
    follow: SetId,
    at_stake: Option<&[TerminalId]>,
    claims: &mut Vec<Claim>,
) {
    claims.clear();
    let firsts = alternatives.iter().map(|&alt| (alt, analysis.alt_first[alt.index()], false));
    // One nullable alternative claims FOLLOW for all of them.
    let last = nullable.first().map(|&alt| (alt, follow, true));
    for (alt, set, by_follow) in firsts.chain(last) {
        match at_stake.filter(|few| few.len() <= analysis.sets.len(set)) {
            Some(few) => {
                for &terminal in few.iter().filter(|&&terminal| analysis.sets.contains(set, terminal)) {
                    claims.push(Claim { atom: Atom(terminal.0), alt, by_follow, terminal });
                }
            }
            None => {
                for terminal in analysis.sets.members(set) {
                    let atoms = analysis.alphabet.atoms(terminal);
                    claims.extend(atoms.map(|atom| Claim { atom, alt, by_follow, terminal }));
                }
            }
        }
    }
    claims.sort_unstable();
}

/// One conflict for each set of alternatives that claim the same atom, in the order of those sets.
fn clashes(
    analysis: &Analysis,
    decision: RuleId,
    nullable: &[AltId],
    follow: SetId,
    claims: &[Claim],
) -> SmallVec<[Conflict; 2]> {
    let mut found: SmallVec<[Conflict; 2]> = SmallVec::new();
    let mut record = |kind: ConflictKind, claims: &[Claim]| {
        let by_first = claims.iter().filter(|claim| !claim.by_follow);
        let mut alternatives: SmallVec<_> = by_first.clone().map(|claim| claim.alt).collect();
        let mut tokens: SmallVec<_> = by_first.map(|claim| claim.terminal).collect();
        if kind == ConflictKind::FirstFollow {
            alternatives.extend_from_slice(nullable);
            tokens.extend(claims.iter().filter(|claim| claim.by_follow).map(|claim| claim.terminal));
            alternatives.sort_unstable();
        }
        alternatives.dedup();
        if alternatives.len() >= 2 {
            keep_narrowest(analysis, &mut tokens);
            let example = tokens.first().map(|&token| (token, claims[0].atom));
            found.push(Conflict { decision, kind, alternatives, tokens, example });
        }
    };
    for claims in claims.chunk_by(|a, b| a.atom == b.atom).filter(|claims| claims.len() > 1 || nullable.len() > 1) {
        record(ConflictKind::FirstFirst, claims);
        if claims.iter().any(|claim| claim.by_follow) {
            record(ConflictKind::FirstFollow, claims);
        }
    }
    if follow == SetId::EMPTY {
        record(ConflictKind::FirstFollow, &[]);
    }
    if found.len() > 1 {
        found.sort_by(|a, b| a.alternatives.cmp(&b.alternatives));
        found.dedup_by(|later, earlier| {
            let is_same = later.alternatives == earlier.alternatives;
            if is_same {
                earlier.absorb(later);
            }
            is_same
        });
        for conflict in &mut found {
            conflict.tokens.sort_unstable();
            conflict.tokens.dedup();
        }
    }
    found
}

impl Conflict {
    /// Takes in the tokens of a clash of the same alternatives, and its example if that is more telling.
    fn absorb(&mut self, other: &Self) {
        let is_dull = self.example.is_none_or(|(token, _)| token == TerminalId::END);
        if other.example.is_some() && (other.kind < self.kind || other.kind == self.kind && is_dull) {
            (self.kind, self.example) = (other.kind, other.example);
        }
        self.tokens.extend_from_slice(&other.tokens);
    }
}

/// Where `"x"` meets `[a-z]`, the choice is open on `"x"` alone.
fn keep_narrowest(analysis: &Analysis, tokens: &mut SmallVec<[TerminalId; 4]>) {
    tokens.sort_unstable();
    tokens.dedup();
    if !(2..=16).contains(&tokens.len()) {
        return;
    }
    let is_inside_all = |&narrow: &TerminalId| tokens.iter().all(|&wide| analysis.alphabet.covers(wide, narrow));
    if let Some(narrowest) = tokens.iter().copied().find(is_inside_all) {
        tokens.retain(|token| *token == narrowest);
    }
}
