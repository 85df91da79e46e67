//! Finds what an alternative has become in a rewritten grammar, whatever the rewrites were.
//!
//! The old alternative is parsed by the new grammar, with its rules read as if they were terminals. Of the new
//! alternatives that the parse takes, it has become the one that reads a symbol of its own, or else the one that the
//! fewest of its neighbours take too.
//!
//! ```text
//! E → E + T | E - T | T        `T - T` takes E → T E', E' → - T E' and E' → ε. No neighbour takes the second.
//! ```

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    draft::{Draft, Place},
    expr::Expr,
    role::Role,
};
use crate::{
    analysis::Analysis,
    grammar::{AltId, RuleId, RuleKind, Symbol, TerminalId, TerminalKind},
    run::earley,
    shortest::ENDLESS,
};

/// How many of an alternative's rules may be spelled out for the new grammar to read it.
const MAX_EXPANSIONS: usize = 200;
const PARSE_BUDGET: usize = 100_000;
/// How many neighbours on each side are looked at.
const NEIGHBOURS: usize = 16;
/// The longest chain of groups and removed rules above an alternative.
const MAX_DEPTH: usize = 64;

/// An alternative of a draft.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Home {
    pub place: Place,
    pub alt: usize,
}

pub struct Tracer<'a> {
    old: &'a Analysis,
    base: &'a Draft,
    draft: &'a Draft,
    changed: FxHashSet<RuleId>,
    /// The draft, in which each old rule can also be a terminal that stands in for it.
    new: Analysis,
    stand_ins: FxHashMap<RuleId, TerminalId>,
    routes: FxHashMap<AltId, Rc<[AltId]>>,
}

/// An alternative in the nearest rule above it that the draft still has.
#[derive(Clone)]
struct Setting {
    rule: RuleId,
    symbols: Vec<Symbol>,
    /// The alternative, and those that it is used in on the way up.
    chain: Vec<AltId>,
}

impl<'a> Tracer<'a> {
    /// `old` is the analysis that `base` was made from, and `draft` is a changed copy of `base`.
    pub fn new(old: &'a Analysis, base: &'a Draft, draft: &'a Draft) -> Self {
        let mut readable = draft.clone();
        let mut stand_ins = FxHashMap::default();
        for rule in old.grammar.named_rules().filter(|&rule| !draft.rule(rule).is_removed) {
            let terminal = readable.add_terminal(TerminalKind::Opaque);
            readable.alternatives_mut(rule).push(vec![Expr::Terminal(terminal)]);
            stand_ins.insert(rule, terminal);
        }
        readable.forget_starts();
        let changed = draft.changes(base).collect();
        Self { old, base, draft, changed, new: readable.analyse(), stand_ins, routes: FxHashMap::default() }
    }

    /// The rule of the draft that has taken in `alt`.
    pub fn rule(&self, alt: AltId) -> Option<RuleId> {
        Some(self.setting(alt)?.rule)
    }

    pub fn home(&mut self, alt: AltId) -> Option<Home> {
        if let Some(home) = self.moved_whole(alt) {
            return Some(home);
        }
        let step = self.step_of_its_own(alt).or_else(|| self.least_taken_step(alt))?;
        // The comment beside a name stays beside the name of what is left of that rule.
        let is_label =
            matches!(*self.old.grammar.symbols(alt), [Symbol::Rule(name)] if self.draft.remainder_of(name).is_some());
        let step = if is_label { step } else { self.behind_its_name(step) };
        let (grammar, rule) = (&self.new.grammar, self.new.grammar.rule_of(step));
        Some(Home { place: Place::of(grammar, rule)?, alt: grammar.alternatives(rule).binary_search(&step).ok()? })
    }

    /// The other alternatives of its rule, near it.
    fn neighbours(&self, alt: AltId) -> impl Iterator<Item = AltId> + use<'a> {
        let grammar = &self.old.grammar;
        let all = grammar.alternatives(grammar.rule_of(alt));
        let at = all.partition_point(|&other| other < alt);
        let near = &all[at.saturating_sub(NEIGHBOURS)..all.len().min(at + NEIGHBOURS + 1)];
        near.iter().copied().filter(move |&other| other != alt)
    }

    /// The step that reads a symbol which only `alt` has, of all its neighbours.
    fn step_of_its_own(&mut self, alt: AltId) -> Option<AltId> {
        let mut own = self.own_symbols(alt);
        let is_shared = |symbol: &Symbol| self.neighbours(alt).any(|it| self.old.grammar.symbols(it).contains(symbol));
        own.retain(|symbol| !is_shared(symbol));
        let mut steps = self.route(alt).to_vec();
        // The rule of `alt` may be gone, and have begun as those that it stood beside.
        let links = self.setting(alt)?.chain.into_iter().skip(1);
        for cousin in links.flat_map(|link| self.neighbours(link)).collect::<Vec<_>>() {
            let shared = self.route(cousin);
            steps.retain(|step| !shared.contains(step));
        }
        self.most_telling(&own, &steps)
    }

    fn least_taken_step(&mut self, alt: AltId) -> Option<AltId> {
        let mut takers: FxHashMap<AltId, usize> = FxHashMap::default();
        for link in self.setting(alt)?.chain {
            for neighbour in self.neighbours(link) {
                self.route(neighbour).iter().for_each(|&step| *takers.entry(step).or_default() += 1);
            }
        }
        let takers_of = |step: &AltId| takers.get(step).copied().unwrap_or(0);
        let mut steps = self.route(alt).to_vec();
        // Beside `"=" e`, only its option tells `[ index ] "=" e` apart.
        if steps.iter().all(|step| takers_of(step) > 0) {
            steps.extend(self.setting(alt).map(|setting| self.steps(self.with_options(setting))).unwrap_or_default());
        }
        let fewest = steps.iter().map(takers_of).min()?;
        steps.retain(|step| takers_of(step) == fewest);
        self.most_telling(&self.own_symbols(alt), &steps).or(steps.first().copied())
    }

    /// Of some `steps`, the last choice that reads one of an alternative's `own` symbols. The earlier ones may also read
    /// what a substitution has brought in: of `"go" rest` and `rest → "on" | "back"`, only the second is `"go" "on"`.
    fn most_telling(&self, own: &[Symbol], steps: &[AltId]) -> Option<AltId> {
        let grammar = &self.new.grammar;
        let is_own = |symbol: &Symbol| own.contains(symbol);
        let is_choice = |&step: &AltId| {
            Place::of(grammar, grammar.rule_of(step))
                .and_then(|place| self.draft.at(&place))
                .is_some_and(|all| all.len() > 1)
        };
        let mut telling = steps.iter().copied().filter(|&step| grammar.symbols(step).iter().any(is_own));
        telling.clone().rfind(is_choice).or_else(|| telling.next())
    }

    /// The symbols of `alt` that the draft still has. Those that its first rule has too may have come from there, and
    /// count only if there are no others.
    fn own_symbols(&self, alt: AltId) -> Vec<Symbol> {
        let grammar = &self.old.grammar;
        let mut own = grammar.symbols(alt).to_vec();
        let inner = match own.first() {
            Some(&Symbol::Rule(first)) if first != grammar.rule_of(alt) => grammar.alternatives(first),
            _ => &[],
        };
        own.retain(|symbol| !matches!(symbol, Symbol::Rule(rule) if !self.stand_ins.contains_key(rule)));
        let is_borrowed = |symbol: &Symbol| inner.iter().any(|&other| grammar.symbols(other).contains(symbol));
        if !own.iter().all(is_borrowed) {
            own.retain(|symbol| !is_borrowed(symbol));
        }
        own
    }

    /// If `step` only names a new rule with one alternative, that alternative says more. Or else `step`.
    fn behind_its_name(&self, step: AltId) -> AltId {
        let grammar = &self.new.grammar;
        match *grammar.symbols(step) {
            [Symbol::Rule(name)] if grammar.is_named(name) && self.draft.is_new(name) => {
                if let [only] = *grammar.alternatives(name) { only } else { step }
            }
            _ => step,
        }
    }

    /// An alternative of a named rule that stands unchanged in that rule, or in one made from it.
    fn moved_whole(&self, alt: AltId) -> Option<Home> {
        let grammar = &self.old.grammar;
        let rule = Some(grammar.rule_of(alt)).filter(|&rule| grammar.is_named(rule))?;
        let sequence = &self.base.rule(rule).alternatives[grammar.alternatives(rule).binary_search(&alt).ok()?];
        let new_rules = (self.base.len()..self.draft.len()).map(|at| RuleId(at as u32));
        // A rest has only the ends of alternatives. If one equals a whole alternative, that is chance.
        let is_rest = |new: RuleId| matches!(self.draft.rule(new).role, Some(Role::Rest | Role::Tail));
        let made =
            new_rules.filter(|&new| !sequence.is_empty() && self.draft.rule(new).origin == rule && !is_rest(new));
        std::iter::once(rule).chain(made).find_map(|rule| {
            let alt = self.draft.rule(rule).alternatives.iter().position(|other| other == sequence)?;
            Some(Home { place: Place { rule, path: Vec::new() }, alt })
        })
    }

    fn setting(&self, alt: AltId) -> Option<Setting> {
        let grammar = &self.old.grammar;
        let mut setting =
            Setting { rule: grammar.rule_of(alt), symbols: grammar.symbols(alt).to_vec(), chain: vec![alt] };
        while !self.stand_ins.contains_key(&setting.rule) {
            let is_above = |&position: &crate::Position| {
                let user = grammar.rule_of(grammar.alt_at(position));
                setting.chain.iter().all(|&link| grammar.rule_of(link) != user)
            };
            let position = self.old.uses(setting.rule).find(is_above).filter(|_| setting.chain.len() < MAX_DEPTH)?;
            let (before, after) = grammar.around(position);
            setting.symbols = [before, &setting.symbols, after].concat();
            setting.chain.push(grammar.alt_at(position));
            setting.rule = grammar.rule_of(grammar.alt_at(position));
        }
        Some(setting)
    }

    /// The same, with each option and repetition taken once.
    fn with_options(&self, mut setting: Setting) -> Setting {
        for symbol in &mut setting.symbols {
            if let Symbol::Rule(part) = *symbol
                && let RuleKind::Repeat { body, min: 0, max: None | Some(1..) } = self.old.grammar.rule(part).kind
            {
                *symbol = Symbol::Rule(body);
            }
        }
        setting
    }

    /// The [`Self::steps`] of `alt`. One that only names a rule may have been replaced by all its alternatives, and takes
    /// the steps of each.
    fn route(&mut self, alt: AltId) -> Rc<[AltId]> {
        if let Some(route) = self.routes.get(&alt) {
            return route.clone();
        }
        let Some(setting) = self.setting(alt) else { return Rc::default() };
        let grammar = &self.old.grammar;
        let mut steps = self.steps(setting.clone());
        if let [Symbol::Rule(name)] = setting.symbols[..]
            && grammar.is_named(name)
            && !self.draft.rule(setting.rule).alternatives.contains(&vec![Expr::Rule(name)])
            && !steps.iter().any(|&step| self.new.grammar.symbols(step).contains(&Symbol::Rule(name)))
        {
            for &inner in grammar.alternatives(name).iter().take(NEIGHBOURS) {
                let mut more = self.steps(Setting { symbols: grammar.symbols(inner).to_vec(), ..setting.clone() });
                more.retain(|step| !steps.contains(step));
                steps.extend(more);
            }
        }
        self.routes.entry(alt).or_insert(steps.into()).clone()
    }

    /// The written alternatives of changed rules that the new grammar takes to read `setting`, from the top.
    fn steps(&self, setting: Setting) -> Vec<AltId> {
        let grammar = &self.new.grammar;
        let mut seen = FxHashSet::default();
        let mut steps = self.parse(setting).unwrap_or_default();
        steps.retain(|&step| {
            let rule = grammar.rule(grammar.rule_of(step));
            let is_stand_in =
                self.stand_ins.get(&rule.owner).is_some_and(|&it| grammar.symbols(step) == [Symbol::Terminal(it)]);
            matches!(rule.kind, RuleKind::Named | RuleKind::Token | RuleKind::Group)
                && self.changed.contains(&rule.owner)
                && !is_stand_in
                && seen.insert(step)
        });
        steps
    }

    /// Where the new grammar cannot read a rule whole, the rule's shortest alternative is tried in its place.
    fn parse(&self, Setting { rule, mut symbols, .. }: Setting) -> Option<Vec<AltId>> {
        let (grammar, shortest) = (&self.old.grammar, self.old.shortest());
        for _ in 0..MAX_EXPANSIONS {
            symbols.retain(|&symbol| symbol != Symbol::Terminal(TerminalId::END));
            let atom = |symbol: &Symbol| match symbol {
                Symbol::Terminal(terminal) => self.new.alphabet.atoms(*terminal).last(),
                Symbol::Rule(rule) => self.new.alphabet.atoms(*self.stand_ins.get(rule)?).last(),
            };
            let atoms: Vec<_> = symbols.iter().map_while(atom).collect();
            let mut stuck = atoms.len();
            if stuck == symbols.len() {
                let outcome = earley(&self.new, rule, &atoms, PARSE_BUDGET)?;
                let Some(rejection) = outcome.rejection else { return Some(outcome.derivation.steps) };
                stuck = rejection.at;
            }
            // In `list item`, the `list` that has become `item+` is in the way, and not the `item`.
            let own = (symbols.first() == Some(&Symbol::Rule(rule))).then_some(0);
            let last = || symbols.iter().take(stuck + 1).rposition(|symbol| matches!(symbol, Symbol::Rule(_)));
            let at = own.or_else(last)?;
            let Symbol::Rule(spelled) = symbols[at] else { return None };
            if shortest.length(&symbols[at..=at]) == ENDLESS {
                return None;
            }
            symbols.splice(at..=at, grammar.symbols(shortest.best(spelled)).iter().copied());
        }
        None
    }
}
