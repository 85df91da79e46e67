//! Knuth's canonical LR(1) automaton: the LR(0) states, split by the lookaheads of their kernels.

use rustc_hash::FxHashMap;

use super::{
    Automaton, Lr, State, StateId,
    automaton::Successors,
    lookaheads::{Flow, Lookaheads},
};
use crate::{Budget, Exhausted, Item, tokens::SetId};

#[derive(Clone, PartialEq, Eq, Hash)]
struct Split {
    core: StateId,
    /// One for each item of the kernel.
    lookaheads: Vec<SetId>,
}

pub(super) fn build(lr: &Lr, budget: &mut Budget) -> Result<(Automaton, Lookaheads), Exhausted> {
    let plain = &lr.plain;
    let mut splits: Vec<Split> =
        lr.automaton.starts().map(|core| Split { core, lookaheads: vec![lr.firsts.end] }).collect();
    let mut numbers: FxHashMap<Split, StateId> = FxHashMap::default();
    let mut automaton = Automaton::default();
    let mut lookaheads = Lookaheads { pool: lr.firsts.pool.clone(), offsets: Vec::new(), sets: Vec::new() };
    let mut successors = Successors::new(plain);
    while let Some(split) = splits.get(automaton.states.len()) {
        let core = &lr.automaton[split.core];
        let items = core.items(plain);
        budget.spend(16 + successors.gather(&items))?;
        let mut flow = Flow { given: (0..).zip(split.lookaheads.iter().copied()).collect(), inherited: Vec::new() };
        flow.add_closure(plain, &lr.firsts, core, &items, 0);
        let sets = flow.solve(core.slot_count(), &mut lookaheads.pool, budget)?;
        let mut state = State { shifts: Vec::new(), gotos: Vec::new(), ..core.clone() };
        for (label, kernel) in successors.iter() {
            let Some(next_core) = core.after(label) else { continue };
            let inherited = |item: &Item| sets[core.slot_of(Item { dot: item.dot - 1, ..*item }, plain)];
            let next = Split { core: next_core, lookaheads: kernel.iter().map(inherited).collect() };
            let to = *numbers.entry(next).or_insert_with_key(|next| {
                splits.push(next.clone());
                StateId(splits.len() as u32 - 1)
            });
            state.add_move(label, to);
        }
        state.sort();
        automaton.states.push(state);
        lookaheads.offsets.push(lookaheads.sets.len() as u32);
        lookaheads.sets.extend(sets);
    }
    Ok((automaton, lookaheads))
}
