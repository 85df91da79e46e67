//! Counts the steps of a construction or a search.

use bnfls_grammar::cancel;

/// The work took more steps than it was given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

#[derive(Debug)]
pub struct Budget {
    left: usize,
}

impl Budget {
    pub fn new(steps: usize) -> Self {
        Self { left: steps }
    }

    /// Also the place where cancelled work stops.
    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        cancel::checkpoint();
        let is_enough = steps <= self.left;
        self.left = self.left.saturating_sub(steps);
        if is_enough { Ok(()) } else { Err(Exhausted) }
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.left == 0
    }

    /// Runs `work` on at most `steps` of this budget.
    pub(crate) fn lend<T>(&mut self, steps: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        let lent = steps.min(self.left);
        let mut part = Self::new(lent);
        let result = work(&mut part);
        self.left -= lent - part.left;
        result
    }
}
