//! Matches patterns by running all their ways side by side, in order of preference (Pike's machine).
//!
//! The order is what makes `.*?` stop early: once a way has matched, those after it that have passed a loop which
//! is not greedy are given up. That is ANTLR's rule; Python's is to give up all after it. Each way has a stack,
//! so that a token may hold itself, as a nested comment does.

use bnfls_text::{CharSet, Look, Pattern};
use rustc_hash::{FxHashMap, FxHashSet};

const MAX_STEPS: usize = 500_000;
/// The most ways through one pattern that are followed at one place.
const MAX_WAYS: usize = 50_000;
/// How far back a pattern looks, in characters.
const LONGEST_LOOKBEHIND: usize = 32;

pub(super) type StepId = usize;

#[derive(Clone, Debug)]
enum Step {
    Read {
        set: CharSet,
        next: StepId,
    },
    /// The earlier are preferred.
    Fork {
        nexts: Vec<StepId>,
        is_greedy: bool,
    },
    Call {
        pattern: usize,
        next: StepId,
    },
    Look {
        look: Look,
        entry: StepId,
        next: StepId,
    },
    End {
        next: StepId,
    },
    /// Goes on after the last call or, if there is none, has matched.
    Return,
}

#[derive(Clone, Debug)]
pub(super) struct Program {
    steps: Vec<Step>,
    /// Where each named pattern begins.
    entries: Vec<StepId>,
    takes_first_match: bool,
}

const RETURN: StepId = 0;

impl Program {
    pub fn new(named: &[Pattern], takes_first_match: bool) -> Result<Self, String> {
        let mut program = Self { steps: vec![Step::Return], entries: Vec::new(), takes_first_match };
        for pattern in named {
            let entry = program.add(pattern).map_err(|why| format!("a token cannot be read: {why}"))?;
            program.entries.push(entry);
        }
        Ok(program)
    }

    /// Returns where the pattern begins.
    pub fn add(&mut self, pattern: &Pattern) -> Result<StepId, String> {
        self.compile(pattern, RETURN).ok_or_else(|| "its counts make it larger than the limit".to_owned())
    }

    /// The characters that a match can begin with, and perhaps more.
    pub fn first_characters(&self, entry: StepId) -> Result<CharSet, String> {
        let mut ways = Ways::default();
        let mut matcher = Matcher::new(self);
        matcher.follow(Way::at(entry), &mut ways, Place::Anywhere);
        if matcher.is_lost {
            return Err("it begins with itself, or in too many ways".to_owned());
        }
        Ok(CharSet::new(self.ranges(&ways)))
    }

    /// What the ways can read next.
    pub fn ranges<'a>(&'a self, ways: &'a Ways) -> impl Iterator<Item = (u32, u32)> + 'a {
        let sets = ways.reading.iter().filter_map(|way| match &self.steps[way.step] {
            Step::Read { set, .. } => Some(set),
            _ => None,
        });
        sets.flat_map(CharSet::ranges).copied()
    }

    fn push(&mut self, step: Step) -> Option<StepId> {
        self.steps.push(step);
        (self.steps.len() <= MAX_STEPS).then_some(self.steps.len() - 1)
    }

    /// Returns the first of the steps that match `pattern` and then go to `next`.
    fn compile(&mut self, pattern: &Pattern, next: StepId) -> Option<StepId> {
        match pattern {
            Pattern::Set(set) => self.push(Step::Read { set: set.clone(), next }),
            Pattern::Sequence(parts) => parts.iter().rev().try_fold(next, |next, part| self.compile(part, next)),
            Pattern::Choice(parts) => {
                let nexts = parts.iter().map(|part| self.compile(part, next)).collect::<Option<_>>()?;
                self.push(Step::Fork { nexts, is_greedy: true })
            }
            &Pattern::Repeat { ref inner, min, max, is_greedy } => {
                let mut first = next;
                for _ in 0..max.map_or(1, |max| max - min) {
                    let fork = self.push(Step::Return)?;
                    let round = self.compile(inner, if max.is_none() { fork } else { first })?;
                    let nexts = if is_greedy { vec![round, next] } else { vec![next, round] };
                    self.steps[fork] = Step::Fork { nexts, is_greedy };
                    first = fork;
                }
                for _ in 0..min {
                    // The fork makes even a round of nothing count toward the limit.
                    let round = self.compile(inner, first)?;
                    first = self.push(Step::Fork { nexts: vec![round], is_greedy: true })?;
                }
                Some(first)
            }
            Pattern::Look(look, inner) => {
                let entry = self.compile(inner, RETURN)?;
                self.push(Step::Look { look: *look, entry, next })
            }
            Pattern::End => self.push(Step::End { next }),
            Pattern::Named(pattern) => self.push(Step::Call { pattern: *pattern, next }),
        }
    }
}

/// One way through a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Way {
    step: StepId,
    /// The innermost call, in [`Matcher::frames`].
    frame: Option<u32>,
    /// Whether it has passed a loop that is not greedy.
    is_reluctant: bool,
}

impl Way {
    pub fn at(step: StepId) -> Self {
        Self { step, frame: None, is_reluctant: false }
    }
}

/// The ways through one pattern that have come to one place in the text.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Ways {
    /// Those about to read a character, the preferred first.
    reading: Vec<Way>,
    pub has_matched: bool,
}

impl Ways {
    pub fn is_dead(&self) -> bool {
        self.reading.is_empty() && !self.has_matched
    }
}

#[derive(Clone, Copy)]
pub(super) enum Place<'t> {
    In {
        text: &'t str,
        at: usize,
    },
    /// Whatever a pattern asks of its surroundings is taken to hold, and no way is given up.
    Anywhere,
    /// In a table, which sees no surroundings.
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Frame {
    next: StepId,
    outer: Option<u32>,
    depth: usize,
}

pub(super) struct Matcher<'a> {
    program: &'a Program,
    /// Equal stacks have one number.
    frames: Vec<Frame>,
    frame_numbers: FxHashMap<Frame, u32>,
    /// The ways met at the current place.
    seen: FxHashSet<Way>,
    pending: Vec<Way>,
    /// Whether some way was not followed: there were too many, or it asked about an unknown place.
    pub is_lost: bool,
    /// Whether some pattern has been entered inside itself.
    pub has_nested: bool,
}

impl<'a> Matcher<'a> {
    pub fn new(program: &'a Program) -> Self {
        let (frames, frame_numbers, seen, pending) = Default::default();
        Self { program, frames, frame_numbers, seen, pending, is_lost: false, has_nested: false }
    }

    /// Where the match that begins at `start` ends.
    pub fn end_of_match(&mut self, entry: StepId, text: &str, start: usize) -> Option<usize> {
        let mut ways = self.begin(entry, Place::In { text, at: start });
        let mut end = ways.has_matched.then_some(start);
        for (offset, c) in text[start..].char_indices() {
            if ways.reading.is_empty() {
                break;
            }
            let at = start + offset + c.len_utf8();
            ways = self.advance(&ways, c.into(), Place::In { text, at });
            if ways.has_matched {
                end = Some(at);
            }
        }
        end
    }

    pub fn begin(&mut self, entry: StepId, place: Place<'_>) -> Ways {
        let mut ways = Ways::default();
        self.seen.clear();
        self.follow(Way::at(entry), &mut ways, place);
        ways
    }

    /// The ways after the character `code`, which ends at `place`.
    pub fn advance(&mut self, before: &Ways, code: u32, place: Place<'_>) -> Ways {
        let mut after = Ways::default();
        self.seen.clear();
        for &way in &before.reading {
            if let Step::Read { set, next } = &self.program.steps[way.step]
                && set.contains_code(code)
            {
                self.follow(Way { step: *next, ..way }, &mut after, place);
            }
        }
        after
    }

    /// Adds where `first` leads without reading a character.
    fn follow(&mut self, first: Way, ways: &mut Ways, place: Place<'_>) {
        let program = self.program;
        self.pending.push(first);
        while let Some(way) = self.pending.pop() {
            if self.seen.len() > MAX_WAYS {
                self.is_lost = true;
                self.pending.clear();
                return;
            }
            if !self.seen.insert(way) {
                continue;
            }
            match &program.steps[way.step] {
                Step::Read { .. } => {
                    let is_given_up = ways.has_matched && (way.is_reluctant || program.takes_first_match);
                    if !is_given_up || matches!(place, Place::Anywhere) {
                        ways.reading.push(way);
                    }
                }
                Step::Fork { nexts, is_greedy } => {
                    let is_reluctant = way.is_reluctant || !is_greedy && !program.takes_first_match;
                    self.pending.extend(nexts.iter().rev().map(|&step| Way { step, is_reluctant, ..way }));
                }
                &Step::Call { pattern, next } => {
                    let frame = Some(self.frame(next, way.frame));
                    self.pending.push(Way { step: program.entries[pattern], frame, ..way });
                }
                Step::Return => match way.frame.map(|frame| self.frames[frame as usize]) {
                    Some(frame) => self.pending.push(Way { step: frame.next, frame: frame.outer, ..way }),
                    None => ways.has_matched = true,
                },
                step @ (Step::Look { next, .. } | Step::End { next }) => {
                    if self.holds(step, place) {
                        self.pending.push(Way { step: *next, ..way });
                    }
                }
            }
        }
    }

    fn frame(&mut self, next: StepId, outer: Option<u32>) -> u32 {
        let depth = outer.map_or(1, |outer| self.frames[outer as usize].depth + 1);
        self.has_nested |= depth > self.program.entries.len();
        *self.frame_numbers.entry(Frame { next, outer, depth }).or_insert_with_key(|&frame| {
            self.frames.push(frame);
            self.frames.len() as u32 - 1
        })
    }

    /// Whether the surroundings of `place` are what `step` asks for.
    fn holds(&mut self, step: &Step, place: Place<'_>) -> bool {
        let Place::In { text, at } = place else {
            self.is_lost |= matches!(place, Place::Unknown);
            return true;
        };
        let &Step::Look { look, entry, .. } = step else { return at == text.len() };
        let mut inner = Self::new(self.program);
        let is_there = if look.is_behind {
            let starts = text[..at].char_indices().rev().take(LONGEST_LOOKBEHIND).map(|(start, _)| start);
            std::iter::once(at).chain(starts).any(|start| inner.end_of_match(entry, text, start) == Some(at))
        } else {
            inner.end_of_match(entry, text, at).is_some()
        };
        is_there != look.is_negated
    }
}
