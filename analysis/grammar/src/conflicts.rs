//! Finds the decisions that one token of lookahead does not settle.

use std::collections::BTreeMap;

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
    pub alternatives: Vec<AltId>,
    /// Every terminal on which the choice is open. Empty if two alternatives are empty and nothing can follow.
    pub tokens: Vec<TerminalId>,
    /// The token to explain the conflict with.
    pub example: Option<(TerminalId, Atom)>,
}

/// The most members that the select sets of all decisions with conflicts may have.
pub const MAX_CLAIMS: usize = 3_000_000;

/// `follow` replaces the FOLLOW sets, where those hold echoes of left recursion. `None` past [`MAX_CLAIMS`].
pub(crate) fn find(analysis: &mut Analysis, follow: Option<Vec<SetId>>) -> Option<Vec<Conflict>> {
    let mut budget = MAX_CLAIMS;
    let mut conflicts: Vec<Conflict> = Vec::new();
    let (mut alternatives, mut selects) = (Vec::new(), Vec::new());
    let mut last_body = None;
    for decision in analysis.grammar.all_rules() {
        let all = analysis.grammar.alternatives(decision);
        if all.len() < 2 || analysis.is_lexical(decision) {
            continue;
        }
        let body = match analysis.grammar.rule(decision).kind {
            RuleKind::Repeat { body, .. } | RuleKind::More { body } => Some(body),
            _ => None,
        };
        let follow = follow.as_ref().unwrap_or(&analysis.follow)[decision.index()];
        alternatives.clear();
        alternatives.extend(all.iter().filter(|&&alt| !analysis.is_left_recursive_alt(alt)));
        let nullable = alternatives.iter().filter(|&&alt| analysis.are_nullable(analysis.grammar.symbols(alt))).count();
        // Two ways to be empty clash whatever follows, so there an echo may serve as the example.
        let follow = if nullable > 1 && follow == SetId::EMPTY { analysis.follow[decision.index()] } else { follow };
        selects.clear();
        selects.extend(alternatives.iter().map(|alt: &AltId| analysis.alt_first[alt.index()]));
        selects.extend((nullable > 0).then_some(follow));
        if nullable < 2 && !analysis.alphabet.has_classes() && analysis.sets.are_disjoint(&selects) {
            continue;
        }
        // The decisions of one counted repetition are written once, so they are reported once.
        if body.is_some() && body == last_body {
            continue;
        }
        let left = budget.checked_sub(count_claims(analysis, &selects, budget + 1))?;
        // Without classes, which overlap, only a terminal that two select sets share can be at stake.
        let at_stake = (nullable < 2 && !analysis.alphabet.has_classes()).then(|| analysis.sets.shared(&selects));
        let found = match body.filter(|&body| analysis.is_nullable(body)) {
            Some(_) if alternatives.len() == 2 => nullable_body(analysis, decision, &alternatives, follow),
            _ => clashes(analysis, decision, &alternatives, follow, at_stake.as_deref()),
        };
        if !found.is_empty() {
            (last_body, budget) = (body, left);
        }
        conflicts.extend(found);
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

fn nullable_body(analysis: &Analysis, decision: RuleId, alternatives: &[AltId], follow: SetId) -> Vec<Conflict> {
    let tokens: Vec<TerminalId> = analysis.sets.members(follow).collect();
    let example = tokens.first().and_then(|&token| Some((token, analysis.alphabet.atoms(token).next()?)));
    vec![Conflict { decision, kind: ConflictKind::NullableBody, alternatives: alternatives.to_vec(), tokens, example }]
}

/// One reason for a predictive parser to take an alternative.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Claim {
    atom: Atom,
    alt: AltId,
    by_follow: bool,
    terminal: TerminalId,
}

/// `at_stake` are the only terminals to look at, if that is known.
fn clashes(
    analysis: &Analysis,
    decision: RuleId,
    alternatives: &[AltId],
    follow: SetId,
    at_stake: Option<&[TerminalId]>,
) -> Vec<Conflict> {
    let nullable: Vec<AltId> =
        alternatives.iter().copied().filter(|&alt| analysis.are_nullable(analysis.grammar.symbols(alt))).collect();
    let mut claims: Vec<Claim> = Vec::new();
    let firsts = alternatives.iter().map(|&alt| (alt, analysis.alt_first[alt.index()], false));
    // One nullable alternative claims FOLLOW for all of them.
    for (alt, set, by_follow) in firsts.chain(nullable.first().map(|&alt| (alt, follow, true))) {
        let mut claim = |terminal: TerminalId| {
            claims.extend(analysis.alphabet.atoms(terminal).map(|atom| Claim { atom, alt, by_follow, terminal }));
        };
        match at_stake.filter(|few| few.len() < analysis.sets.len(set)) {
            Some(few) => few
                .iter()
                .filter(|&&terminal| analysis.sets.contains(set, terminal))
                .for_each(|&terminal| claim(terminal)),
            None => analysis.sets.members(set).for_each(claim),
        }
    }
    claims.sort_unstable();
    let mut found: BTreeMap<Vec<AltId>, Conflict> = BTreeMap::new();
    let mut record = |kind: ConflictKind, mut alternatives: Vec<AltId>, claims: &[Claim]| {
        alternatives.sort_unstable();
        alternatives.dedup();
        if alternatives.len() < 2 {
            return;
        }
        let blank =
            || Conflict { decision, kind, alternatives: alternatives.clone(), tokens: Vec::new(), example: None };
        let conflict = found.entry(alternatives.clone()).or_insert_with(blank);
        let tokens = narrowest(analysis, claims);
        let is_dull = conflict.example.is_none_or(|(token, _)| token == TerminalId::END);
        if let Some(&token) = tokens.first().filter(|_| kind < conflict.kind || kind == conflict.kind && is_dull) {
            (conflict.kind, conflict.example) = (kind, Some((token, claims[0].atom)));
        }
        conflict.tokens.extend(tokens);
    };
    for claims in claims.chunk_by(|a, b| a.atom == b.atom).filter(|claims| claims.len() > 1 || nullable.len() > 1) {
        let by_first: Vec<Claim> = claims.iter().copied().filter(|claim| !claim.by_follow).collect();
        let beginners: Vec<AltId> = by_first.iter().map(|claim| claim.alt).collect();
        record(ConflictKind::FirstFirst, beginners.clone(), &by_first);
        if by_first.len() < claims.len() {
            record(ConflictKind::FirstFollow, [beginners, nullable.clone()].concat(), claims);
        }
    }
    if follow == SetId::EMPTY {
        record(ConflictKind::FirstFollow, nullable, &[]);
    }
    let tidy = |mut conflict: Conflict| {
        conflict.tokens.sort_unstable();
        conflict.tokens.dedup();
        conflict
    };
    found.into_values().map(tidy).collect()
}

/// Where `"x"` meets `[a-z]`, the choice is open on `"x"` alone.
fn narrowest(analysis: &Analysis, claims: &[Claim]) -> Vec<TerminalId> {
    let mut tokens: Vec<TerminalId> = claims.iter().map(|claim| claim.terminal).collect();
    tokens.sort_unstable();
    tokens.dedup();
    let inside_all = tokens
        .iter()
        .take(if tokens.len() <= 16 { 16 } else { 0 })
        .find(|&&narrow| tokens.iter().all(|&wide| analysis.alphabet.covers(wide, narrow)));
    inside_all.map_or(tokens.clone(), |&token| vec![token])
}
