//! Keeps the names of a draft's new rules apart, in time that does not grow with their number.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::role::Role;
use crate::grammar::RuleId;

#[derive(Clone, Default)]
pub(super) struct NewNames {
    taken: FxHashSet<SmolStr>,
    /// For names after one rule and in one role, how many candidates are known not to be free.
    tried: FxHashMap<(RuleId, Role<'static>), usize>,
}

impl NewNames {
    /// Takes the first of the numbered candidates that is free.
    pub fn take(&mut self, stem: RuleId, role: Role<'static>, candidate: impl Fn(usize) -> Option<SmolStr>) -> SmolStr {
        let tried = self.tried.entry((stem, role)).or_default();
        loop {
            let name = candidate(*tried);
            *tried += 1;
            if let Some(name) = name.filter(|name| self.taken.insert(name.clone())) {
                return name;
            }
        }
    }

    /// Takes exactly this name, if it is free.
    pub fn claim(&mut self, name: &SmolStr) -> bool {
        self.taken.insert(name.clone())
    }

    pub fn release(&mut self, name: &str) {
        if self.taken.remove(name) {
            self.tried.clear();
        }
    }
}
