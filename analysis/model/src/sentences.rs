//! Sentences of the grammar as text, and near misses. Each is run through the parser before it is given out.

use bnfls_grammar::{
    RuleId, TerminalId,
    language::{Sampler, shortest_sentences},
};
use fastrand::Rng;
use rustc_hash::FxHashSet;

use crate::{Model, run::STEP_BUDGET, typist::Typist, wording::count};

/// The most sentences that can be asked for.
pub const MAX_SENTENCES: usize = 10_000;
/// How many come unasked. A cover comes whole.
const USUAL_COUNT: usize = 10;
/// A random sentence has up to so many terminals more than the shortest, and more once those run out.
const RANDOM_SLACK: u32 = 24;
/// How many tries in a row may give nothing new.
const MOST_FAILURES: usize = 200;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Order {
    #[default]
    Shortest,
    Random,
    /// Few sentences that between them take every alternative.
    Cover,
}

#[derive(Clone, Copy, Debug, Default, serde::Deserialize)]
#[serde(default)]
pub struct Request {
    pub order: Order,
    pub count: Option<usize>,
    pub seed: u64,
    /// Whether to give near misses of the sentences, in their place.
    pub rejected: bool,
}

#[derive(Clone, Debug)]
pub struct Sentence {
    pub terminals: Vec<TerminalId>,
    pub text: String,
}

#[derive(Clone, Debug)]
pub struct Sentences {
    pub sentences: Vec<Sentence>,
    /// Why there are fewer than one would expect.
    pub notes: Vec<String>,
}

/// Fails past a limit.
pub fn sentences(model: &Model, request: Request) -> Result<Sentences, String> {
    let most = request.count.unwrap_or(if request.order == Order::Cover { MAX_SENTENCES } else { USUAL_COUNT });
    if most > MAX_SENTENCES {
        return Err(format!("the count is past the limit of {MAX_SENTENCES} sentences"));
    }
    let start = model.start().ok_or("the grammar has no rules")?;
    let mut typist = Typist::new(model, start)?;
    if request.order == Order::Random {
        typist = typist.with_seed(request.seed);
    }
    let mut writer = Writer { model, typist, rng: Rng::with_seed(request.seed), seen: FxHashSet::default() };
    let (mut sentences, untypable) = match request.order {
        Order::Shortest => writer.accepted(shortest(model, most * 2 + USUAL_COUNT), most),
        Order::Random => (writer.random(most), 0),
        Order::Cover => {
            let cover = Sampler::new(model.analysis(), request.seed).cover(MAX_SENTENCES);
            writer.accepted(cover.into_iter().map(|sample| sample.terminals).collect(), most)
        }
    };
    let is_barren = sentences.is_empty() && most > 0;
    if request.rejected {
        let wanted = if request.order == Order::Cover { request.count.unwrap_or(sentences.len()) } else { most };
        sentences = writer.near_misses(&sentences, wanted);
    }
    let mut notes = Vec::new();
    if untypable > 0 {
        notes.push(format!("left out: {} that the lexer would read as other tokens", count(untypable, "sentence")));
    }
    if !model.grammar().starts().iter().any(|&start| model.analysis().is_productive(start)) {
        notes.push("the grammar has no sentence".to_owned());
    } else if is_barren {
        notes.push("no sentence was found that can be typed, in up to 2000 terminals".to_owned());
    } else if request.count.is_some() && request.order != Order::Cover && sentences.len() < most {
        notes.push("no more were found".to_owned());
    }
    Ok(Sentences { sentences, notes })
}

/// Of all start rules together.
fn shortest(model: &Model, count: usize) -> Vec<Vec<TerminalId>> {
    let of_start = |&start: &RuleId| shortest_sentences(model.grammar(), start, count);
    let mut all: Vec<Vec<TerminalId>> = model.grammar().starts().iter().flat_map(of_start).collect();
    all.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    all.dedup();
    all
}

struct Writer<'a> {
    model: &'a Model,
    typist: Typist<'a>,
    rng: Rng,
    /// The texts that have been tried.
    seen: FxHashSet<String>,
}

impl Writer<'_> {
    /// The terminals with their text, if that is new and the parser's answer to it is `is_accepted`.
    fn typed(&mut self, terminals: Vec<TerminalId>, is_accepted: bool) -> Option<Sentence> {
        let text = self.typist.text(&terminals).filter(|text| self.seen.insert(text.clone()))?;
        let answer = self.model.run(None, &text, STEP_BUDGET).ok()?.is_accepted();
        (answer == is_accepted).then_some(Sentence { terminals, text })
    }

    /// The first `most` that can be typed, and the number passed over because they cannot.
    fn accepted(&mut self, candidates: Vec<Vec<TerminalId>>, most: usize) -> (Vec<Sentence>, usize) {
        let (mut sentences, mut untypable) = (Vec::new(), 0);
        for terminals in candidates {
            if sentences.len() == most {
                break;
            }
            untypable += usize::from(self.typist.text(&terminals).is_none());
            sentences.extend(self.typed(terminals, true));
        }
        (sentences, untypable)
    }

    /// Calls `attempt` until it has given `most`, or fails too often in a row. It is told how often it has.
    fn gather(&mut self, most: usize, mut attempt: impl FnMut(&mut Self, usize) -> Option<Sentence>) -> Vec<Sentence> {
        let (mut sentences, mut failures) = (Vec::new(), 0);
        while sentences.len() < most && failures < MOST_FAILURES {
            let sentence = attempt(self, failures);
            failures = if sentence.is_some() { 0 } else { failures + 1 };
            sentences.extend(sentence);
        }
        sentences
    }

    fn random(&mut self, most: usize) -> Vec<Sentence> {
        let mut sampler = Sampler::new(self.model.analysis(), self.rng.u64(..));
        self.gather(most, |writer, failures| {
            let start = *writer.rng.choice(writer.model.grammar().starts())?;
            let slack = writer.rng.u32(..=RANDOM_SLACK + failures as u32);
            writer.typed(sampler.of_rule(start, slack)?.terminals, true)
        })
    }

    /// Each is one of the `sentences`, taken in turn, with one slip in it.
    fn near_misses(&mut self, sentences: &[Sentence], most: usize) -> Vec<Sentence> {
        let all: Vec<TerminalId> = self.typist.terminals().collect();
        let mut turns = sentences.iter().cycle();
        self.gather(most, |writer, _| {
            let mut terminals = turns.next()?.terminals.clone();
            let at = writer.rng.usize(..=terminals.len());
            match writer.rng.u8(..4) {
                0 if at < terminals.len() => {
                    terminals.remove(at);
                }
                1 if at < terminals.len() => terminals[at] = *writer.rng.choice(&all)?,
                2 if at + 1 < terminals.len() => terminals.swap(at, at + 1),
                _ => terminals.insert(at, *writer.rng.choice(&all)?),
            }
            writer.typed(terminals, false)
        })
    }
}
