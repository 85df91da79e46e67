//! Sets of terminals: sparse bit sets in one arena, shared wherever a union adds nothing.

use crate::grammar::TerminalId;

/// The most memory that the sets of one grammar may take.
pub const MAX_SET_BYTES: usize = 64 << 20;
const SPARE_TERMINALS: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct SetId(u32);

impl SetId {
    pub const EMPTY: Self = Self(0);

    pub fn of(terminal: TerminalId) -> Self {
        Self(terminal.0 + 1)
    }
}

/// The terminals numbered `64 * index` and up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Word {
    index: u32,
    bits: u64,
}

impl Word {
    fn members(self) -> impl Iterator<Item = TerminalId> {
        let mut bits = self.bits;
        std::iter::from_fn(move || {
            let lowest = (bits != 0).then(|| bits.trailing_zeros())?;
            bits &= bits - 1;
            Some(TerminalId(self.index * 64 + lowest))
        })
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Sets {
    words: Vec<Word>,
    /// Set `n` is `words[bounds[n]..bounds[n + 1]]`, sorted by index.
    bounds: Vec<u32>,
    /// Scratch space, all zero between calls.
    dense: Vec<u64>,
    touched: Vec<u32>,
}

impl Sets {
    /// Holds the empty set, and a set for each single terminal, with room for a few that an edit may add.
    pub fn new(terminals: usize) -> Self {
        let terminals = (terminals + SPARE_TERMINALS).next_multiple_of(64);
        let words = (0..terminals as u32).map(|at| Word { index: at / 64, bits: 1 << (at % 64) }).collect();
        let bounds = std::iter::once(0).chain(0..=terminals as u32).collect();
        Self { words, bounds, dense: vec![0; terminals.div_ceil(64)], touched: Vec::new() }
    }

    /// How many terminals the sets can tell apart.
    pub fn capacity(&self) -> usize {
        self.dense.len() * 64
    }

    fn range(&self, set: SetId) -> std::ops::Range<usize> {
        self.bounds[set.0 as usize] as usize..self.bounds[set.0 as usize + 1] as usize
    }

    /// Adds the sets to the scratch space.
    fn gather(&mut self, sets: &[SetId]) {
        for &set in sets {
            for word in &self.words[self.range(set)] {
                let slot = &mut self.dense[word.index as usize];
                if *slot == 0 {
                    self.touched.push(word.index);
                }
                *slot |= word.bits;
            }
        }
    }

    /// Whether there may be no room for another set. Unions are wrong from then on.
    pub fn is_full(&self) -> bool {
        (self.words.len() + self.dense.len()) * size_of::<Word>() > MAX_SET_BYTES
    }

    pub fn union(&mut self, sets: &[SetId]) -> SetId {
        let first = sets.first().copied().unwrap_or_default();
        if sets.iter().all(|&set| set == first) || self.is_full() {
            return first;
        }
        self.gather(sets);
        self.touched.sort_unstable();
        let start = self.words.len();
        let dense = &mut self.dense;
        self.words.extend(
            self.touched.drain(..).map(|index| Word { index, bits: std::mem::take(&mut dense[index as usize]) }),
        );
        if let Some(&same) = sets.iter().find(|&&set| self.words[self.range(set)] == self.words[start..]) {
            self.words.truncate(start);
            return same;
        }
        self.bounds.push(self.words.len() as u32);
        SetId(self.bounds.len() as u32 - 2)
    }

    /// Fills `shared` with the terminals that are in more than one of the sets, in order.
    pub fn find_shared(&mut self, sets: &[SetId], shared: &mut Vec<TerminalId>) {
        shared.clear();
        for &set in sets {
            for word in &self.words[self.range(set)] {
                let slot = &mut self.dense[word.index as usize];
                if *slot == 0 {
                    self.touched.push(word.index);
                }
                shared.extend(Word { bits: *slot & word.bits, ..*word }.members());
                *slot |= word.bits;
            }
        }
        for index in self.touched.drain(..) {
            self.dense[index as usize] = 0;
        }
        shared.sort_unstable();
        shared.dedup();
    }

    pub fn len(&self, set: SetId) -> usize {
        self.words[self.range(set)].iter().map(|word| word.bits.count_ones() as usize).sum()
    }

    pub fn contains(&self, set: SetId, terminal: TerminalId) -> bool {
        let words = &self.words[self.range(set)];
        words
            .binary_search_by_key(&(terminal.0 / 64), |word| word.index)
            .is_ok_and(|at| words[at].bits >> (terminal.0 % 64) & 1 == 1)
    }

    /// The members, in the order in which the file first uses them.
    pub fn members(&self, set: SetId) -> impl Iterator<Item = TerminalId> + '_ {
        self.words[self.range(set)].iter().flat_map(|word| word.members())
    }
}
