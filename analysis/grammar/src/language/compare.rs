//! Whether two grammars have one language: a sentence that only one has, a proof, or how far they agree.
//!
//! A sentence that only one side has must take an alternative that the other lacks. So only such sentences are
//! listed, shortest first, and given to the other side's general parser. Where they are too many, longer ones are
//! sampled and shrunk (Madhavan, Mayer, Gulwani and Kuncak, OOPSLA 2015).

use rustc_hash::FxHashSet;

use super::{
    Budget, Sentence,
    enumerate::Net,
    joint::{Joint, Letter, Side},
    pairing::Pairing,
    proof::prove,
    sample::Sampler,
};
use crate::{
    alphabet::Atom,
    grammar::{AltId, RuleId, Symbol, TerminalId},
    run::{Event, earley},
};

/// The steps that the general parser may take on one sentence.
const PARSE_BUDGET: usize = 1_000_000;
/// How many sentences are listed before a proof is tried. Most differences show in them.
const FIRST_LOOK: usize = 8;
/// The most slack that a sample gets.
const MOST_SLACK: u32 = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It is proved.
    Same,
    Different,
    Unknown,
}

#[derive(Clone, Debug)]
pub struct Comparison {
    pub verdict: Verdict,
    /// For each side, a sentence that only it has, if one was found.
    pub only: [Option<Vec<Letter>>; 2],
    /// For each side: no shorter sentence is only its own.
    pub none_below: [usize; 2],
}

/// `steps` bounds each stage: the proof, and for each side the listing and the sampling.
pub fn compare(sides: [Side<'_>; 2], steps: usize) -> Comparison {
    let joint = Joint::new(sides);
    if joint.analysis.past_limit().is_some() {
        return Comparison { verdict: Verdict::Unknown, only: [None, None], none_below: [0, 0] };
    }
    let pairing = Pairing::guess(&joint);
    let mut searches = [0, 1].map(|side| Search::new(&joint, &pairing, side));
    let is_different = |searches: &[Search<'_>; 2]| searches.iter().any(|search| search.found.is_some());
    for search in &mut searches {
        search.list(FIRST_LOOK, &mut Budget(steps));
    }
    let is_proved = !is_different(&searches) && prove(&joint, pairing, &mut Budget(steps));
    if !is_proved {
        for at in 0..2 {
            // Once there is an answer, what only the other side has is worth less, unless it could be shorter.
            let known = searches[1 - at].found.as_ref().map(Vec::len);
            let is_extra = known.is_some_and(|length| length < searches[at].none_below);
            searches[at].list(usize::MAX, &mut Budget(if is_extra { steps / 16 } else { steps }));
        }
        if !is_different(&searches) {
            for search in &mut searches {
                search.sample(&mut Budget(steps));
            }
        }
    }
    let verdict = if is_different(&searches) {
        Verdict::Different
    } else if is_proved || searches.iter().all(|search| search.none_below == usize::MAX) {
        Verdict::Same
    } else {
        Verdict::Unknown
    };
    let only = searches.each_ref().map(|search| Some(joint.letters(search.side, search.found.as_ref()?)));
    Comparison { verdict, only, none_below: searches.map(|search| search.none_below) }
}

/// The search for a sentence that only `side` has.
struct Search<'a> {
    joint: &'a Joint,
    side: usize,
    /// The alternatives that the other side lacks. Sorted.
    unmatched: Vec<AltId>,
    /// Those, and the alternatives of the rules that it lacks.
    suspects: Vec<AltId>,
    net: Net,
    /// The sentences that the other side is known to have.
    shared: FxHashSet<Sentence>,
    found: Option<Sentence>,
    none_below: usize,
}

impl<'a> Search<'a> {
    fn new(joint: &'a Joint, pairing: &Pairing, side: usize) -> Self {
        let grammar = joint.analysis.grammar();
        let rules = || grammar.all_rules().filter(|rule| joint.sides[rule.index()] == Some(side));
        let mut unmatched: Vec<AltId> = rules().flat_map(|rule| pairing.unmatched(grammar, rule)).collect();
        unmatched.sort_unstable();
        let unpaired = rules().filter(|&rule| pairing.partner(rule).is_none());
        let suspects = unmatched.iter().chain(unpaired.flat_map(|rule| grammar.alternatives(rule))).copied().collect();
        let net = Net::new(grammar, joint.roots[side]).through(|alt| unmatched.binary_search(&alt).is_ok());
        Self { joint, side, unmatched, suspects, net, shared: FxHashSet::default(), found: None, none_below: 0 }
    }

    /// `None` past a budget.
    fn derives(&self, root: RuleId, sentence: &[TerminalId], budget: &mut Budget) -> Option<bool> {
        // The parser does not say what it spent. This is about what it takes on real grammars.
        let size = self.joint.analysis.grammar().size();
        budget.spend((sentence.len() + 1) * (4 * sentence.len() + 8 * size.isqrt()))?;
        let atoms: Vec<Atom> = sentence.iter().map(|letter| Atom(letter.0)).collect();
        Some(earley(&self.joint.analysis, root, &atoms, PARSE_BUDGET)?.rejection.is_none())
    }

    fn is_shared(&mut self, sentence: &[TerminalId], budget: &mut Budget) -> Option<bool> {
        if self.shared.contains(sentence) {
            return Some(true);
        }
        let is_shared = self.derives(self.joint.roots[1 - self.side], sentence, budget)?;
        if is_shared {
            self.shared.insert(sentence.to_vec());
        }
        Some(is_shared)
    }

    /// Tries up to `most` of the shortest sentences.
    fn list(&mut self, most: usize, budget: &mut Budget) {
        let mut count = FIRST_LOOK;
        while self.found.is_none() && self.none_below != usize::MAX && count <= most && budget.0 > 0 {
            // What is listed must still be parsed.
            let mut listing_budget = Budget(budget.0 / 2);
            let before = listing_budget.0;
            let listing = self.net.list(count, &mut listing_budget);
            budget.0 -= before - listing_budget.0;
            let complete_below = listing.complete_below.unwrap_or(usize::MAX);
            let is_cut_short = listing.sentences.len() < count;
            for sentence in listing.sentences {
                self.none_below = self.none_below.max(sentence.len().min(complete_below));
                match self.is_shared(&sentence, budget) {
                    Some(true) => continue,
                    Some(false) => self.found = Some(sentence),
                    None => {}
                }
                return;
            }
            self.none_below = self.none_below.max(complete_below);
            if is_cut_short {
                return;
            }
            count *= 8;
        }
    }

    /// Goes through the suspects in turn, with more slack each time round.
    fn sample(&mut self, budget: &mut Budget) -> Option<()> {
        let mut sampler = Sampler::new(&self.joint.analysis, 0);
        if self.unmatched.is_empty() || self.none_below == usize::MAX {
            return None;
        }
        for round in 0.. {
            for at in 0..self.suspects.len() {
                let slack = if round == 0 { 0 } else { 1 + (round * 3 + at as u32) % MOST_SLACK.min(round * 4) };
                let sample = sampler.through(self.suspects[at], slack);
                budget.spend(64 + sample.as_ref().map_or(0, |sample| sample.alternatives.len() * 8))?;
                if let Some(sample) = sample
                    && !self.is_shared(&sample.terminals, budget)?
                {
                    self.found = Some(sample.terminals);
                    while self.shrink(budget)? {}
                    return Some(());
                }
            }
        }
        None
    }

    /// Puts a shorter sentence in place of the one found, if there is one near it: with a subtree replaced by the
    /// shortest of its rule, or with a stretch left out.
    fn shrink(&mut self, budget: &mut Budget) -> Option<bool> {
        let (analysis, root) = (&self.joint.analysis, self.joint.roots[self.side]);
        let grammar = analysis.grammar();
        let found = self.found.clone().filter(|found| found.len() > self.none_below)?;
        let atoms: Vec<Atom> = found.iter().map(|letter| Atom(letter.0)).collect();
        let tree = earley(analysis, root, &atoms, PARSE_BUDGET)?.derivation;
        let (mut candidates, mut open, mut read) = (Vec::new(), Vec::new(), 0);
        for event in tree.events(grammar) {
            match event {
                Event::Open(_) => open.push(read),
                Event::Token(..) => read += 1,
                Event::Close(alt) => {
                    let start = open.pop()?;
                    let shortest = analysis.spell(&[Symbol::Rule(grammar.rule_of(alt))])?;
                    if shortest.len() < read - start {
                        candidates.push([&found[..start], &shortest, &found[read..]].concat());
                        candidates.push([&found[..start], &found[read..]].concat());
                    }
                }
            }
        }
        for width in 1..=found.len().min(4) {
            candidates.extend((0..=found.len() - width).map(|at| [&found[..at], &found[at + width..]].concat()));
        }
        candidates.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        candidates.dedup();
        for candidate in candidates {
            if !self.is_shared(&candidate, budget)? && self.derives(root, &candidate, budget)? {
                self.found = Some(candidate);
                return Some(true);
            }
        }
        Some(false)
    }
}
