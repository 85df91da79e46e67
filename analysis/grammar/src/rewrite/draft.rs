//! A grammar as trees that can be changed. Copies share the rules that they have not changed.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::expr::{Expr, Sequence, body_of, size_of};
use crate::{
    analysis::Analysis,
    builder::Builder,
    grammar::{Grammar, RuleId, RuleKind, Symbol, Terminal, TerminalId},
};

/// How a rewrite writes what it adds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Rules,
    /// Groups, options and repetitions.
    Operators,
}

/// What a new rule is for, to name it by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Rest,
    Tail,
    List,
    Option,
    Part,
    /// A level of precedence, with a word for it.
    Level(&'static str),
}

/// Gives the `n`th candidate for the name of a rule made from another, or `None` if the file has it already.
pub type Namer = Arc<dyn Fn(&str, Role, usize) -> Option<SmolStr> + Send + Sync>;

#[derive(Clone, Debug)]
pub struct DraftRule {
    pub name: SmolStr,
    pub alternatives: Vec<Sequence>,
    /// The rule of the file that this is, or was made from.
    pub origin: RuleId,
    /// The rule whose name those made from this one take: the origin, or a level of precedence.
    stem: RuleId,
    pub is_token: bool,
    pub is_removed: bool,
}

/// A list of alternatives: a rule's own, or those of a group, reached by the indices of alternatives and items.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub rule: RuleId,
    pub path: Vec<(usize, usize)>,
}

impl Place {
    /// Where a named rule or a group is written. For a repetition, its body.
    pub fn of(grammar: &Grammar, target: RuleId) -> Option<Self> {
        fn body(grammar: &Grammar, part: RuleId) -> RuleId {
            match grammar.rule(part).kind {
                RuleKind::Repeat { body, .. } | RuleKind::More { body } => body,
                _ => part,
            }
        }
        fn path(grammar: &Grammar, from: RuleId, target: RuleId) -> Option<Vec<(usize, usize)>> {
            if from == target {
                return Some(Vec::new());
            }
            grammar.alternatives(from).iter().enumerate().find_map(|(alt_index, &alt)| {
                grammar.symbols(alt).iter().enumerate().find_map(|(item_index, &symbol)| match symbol {
                    Symbol::Rule(part) if !grammar.is_named(part) => path(grammar, body(grammar, part), target)
                        .map(|rest| [vec![(alt_index, item_index)], rest].concat()),
                    _ => None,
                })
            })
        }
        let rule = grammar.rule(target).owner;
        Some(Self { rule, path: path(grammar, rule, body(grammar, target))? })
    }
}

#[derive(Clone)]
pub struct Draft {
    rules: Vec<Arc<DraftRule>>,
    /// The rules from here on are new.
    originals: usize,
    terminals: Arc<Vec<Terminal>>,
    mentions: Arc<[(RuleId, RuleId)]>,
    starts: Vec<RuleId>,
    namer: Namer,
}

impl Draft {
    pub fn new(grammar: &Grammar, namer: Namer) -> Self {
        let rule = |rule: RuleId| DraftRule {
            name: grammar.names[rule.index()].clone(),
            alternatives: body_of(grammar, rule),
            origin: rule,
            stem: rule,
            is_token: grammar.rule(rule).kind == RuleKind::Token,
            is_removed: false,
        };
        let mentions = grammar.mentions.iter().filter(|&&(_, used)| grammar.is_named(used));
        Self {
            rules: grammar.named_rules().map(rule).map(Arc::new).collect(),
            originals: grammar.names.len(),
            terminals: grammar.terminals.clone(),
            mentions: mentions.map(|&(user, used)| (grammar.rule(user).owner, used)).collect(),
            starts: grammar.starts.clone(),
            namer,
        }
    }

    /// The rules that are not removed.
    pub fn rules(&self) -> impl Iterator<Item = (RuleId, &DraftRule)> {
        self.rules
            .iter()
            .enumerate()
            .filter(|(_, rule)| !rule.is_removed)
            .map(|(at, rule)| (RuleId(at as u32), &**rule))
    }

    pub fn rule(&self, rule: RuleId) -> &DraftRule {
        &self.rules[rule.index()]
    }

    pub fn is_new(&self, rule: RuleId) -> bool {
        rule.index() >= self.originals
    }

    /// The rules that differ from `base`, which this is a copy of: changed, removed or new.
    pub fn changes<'a>(&'a self, base: &'a Self) -> impl Iterator<Item = RuleId> + 'a {
        let differs = |&at: &usize| match (base.rules.get(at), &self.rules[at]) {
            (Some(old), new) => {
                !Arc::ptr_eq(old, new) && (old.is_removed != new.is_removed || old.alternatives != new.alternatives)
            }
            (None, new) => !new.is_removed,
        };
        (0..self.rules.len()).filter(differs).map(|at| RuleId(at as u32))
    }

    pub(super) fn len(&self) -> usize {
        self.rules.len()
    }

    pub(super) fn terminal(&self, terminal: TerminalId) -> &Terminal {
        &self.terminals[terminal.index()]
    }

    pub(super) fn at(&self, place: &Place) -> Option<&Vec<Sequence>> {
        place.path.iter().try_fold(&self.rule(place.rule).alternatives, |alternatives, &(alt, item)| match alternatives
            .get(alt)?
            .get(item)?
        {
            Expr::Group(group) => Some(&group.alternatives),
            _ => None,
        })
    }

    pub(super) fn at_mut(&mut self, place: &Place) -> Option<&mut Vec<Sequence>> {
        place.path.iter().try_fold(self.alternatives_mut(place.rule), |alternatives, &(alt, item)| {
            match alternatives.get_mut(alt)?.get_mut(item)? {
                Expr::Group(group) => Some(&mut group.alternatives),
                _ => None,
            }
        })
    }

    pub fn alternatives_mut(&mut self, rule: RuleId) -> &mut Vec<Sequence> {
        &mut Arc::make_mut(&mut self.rules[rule.index()]).alternatives
    }

    /// A new rule with a fresh name, and no alternatives yet.
    pub(super) fn add_rule(&mut self, from: RuleId, role: Role) -> RuleId {
        let DraftRule { origin, stem, is_token, .. } = *self.rule(from);
        let taken: FxHashSet<&str> = self.rules[self.originals..]
            .iter()
            .filter(|rule| !rule.is_removed)
            .map(|rule| rule.name.as_str())
            .collect();
        let mut candidates = (0..).filter_map(|attempt| (self.namer)(&self.rule(stem).name, role, attempt));
        let name = candidates.find(|name| !taken.contains(name.as_str())).unwrap_or_default();
        let stem = if matches!(role, Role::Level(_)) { RuleId(self.rules.len() as u32) } else { stem };
        self.rules.push(Arc::new(DraftRule {
            name,
            alternatives: Vec::new(),
            origin,
            stem,
            is_token,
            is_removed: false,
        }));
        RuleId(self.rules.len() as u32 - 1)
    }

    pub fn remove(&mut self, rule: RuleId) {
        let rule = Arc::make_mut(&mut self.rules[rule.index()]);
        rule.is_removed = true;
        rule.alternatives.clear();
    }

    /// Whether something needs the rule that no rewrite can see.
    pub(super) fn is_pinned(&self, rule: RuleId) -> bool {
        self.starts.contains(&rule) || self.rule(rule).is_token || self.mentions.iter().any(|&(_, used)| used == rule)
    }

    /// Keeps the rules from ever being removed as orphans.
    pub fn pin(&mut self, rules: impl IntoIterator<Item = RuleId>) {
        self.mentions = self.mentions.iter().copied().chain(rules.into_iter().map(|rule| (rule, rule))).collect();
    }

    /// Removes the rules that lost their last use since `base`, and returns those of them that the file has.
    pub(super) fn remove_orphans(&mut self, base: &Self) -> Vec<RuleId> {
        // A rule that was out of use before stays, and so does what it needs.
        let uses = |rule: &DraftRule, found: &mut Vec<RuleId>| {
            rule.alternatives.iter().flatten().for_each(|item| {
                item.visit(&mut |item| {
                    if let Expr::Rule(used) = item {
                        found.push(*used)
                    }
                })
            });
        };
        let mut was_used = vec![false; self.rules.len()];
        let mut pending = base.starts.clone();
        pending.extend(base.mentions.iter().map(|&(_, used)| used));
        while let Some(rule) = pending.pop() {
            if !std::mem::replace(&mut was_used[rule.index()], true) {
                uses(base.rule(rule), &mut pending);
            }
        }
        pending.extend(self.starts.iter().chain(self.mentions.iter().map(|(_, used)| used)));
        pending.extend(base.rules().map(|(rule, _)| rule).filter(|rule| !was_used[rule.index()]));
        let mut is_kept = vec![false; self.rules.len()];
        while let Some(rule) = pending.pop() {
            if !std::mem::replace(&mut is_kept[rule.index()], true) {
                uses(self.rule(rule), &mut pending);
            }
        }
        let orphans: Vec<RuleId> = self.rules().map(|(rule, _)| rule).filter(|rule| !is_kept[rule.index()]).collect();
        orphans.iter().for_each(|&rule| self.remove(rule));
        orphans.into_iter().filter(|&rule| !self.is_new(rule)).collect()
    }

    /// The growth in symbols and alternatives since `base`.
    pub(super) fn growth(&self, base: &Self) -> isize {
        let size = |draft: &Self, rule: RuleId| {
            draft.rules.get(rule.index()).map_or(0, |rule| size_of(&rule.alternatives) as isize)
        };
        self.changes(base).map(|rule| size(self, rule) - size(base, rule)).sum()
    }

    /// Analyses the draft. Its rules keep their numbers.
    pub fn analyse(&self) -> Analysis {
        let mut builder = Builder::with_capacity(self.rules.len(), self.rules.len() * 4);
        for rule in &self.rules {
            let id = builder.declare(rule.name.clone(), ());
            if rule.is_token {
                builder.make_token(id);
            }
        }
        for (id, rule) in self.rules() {
            build(&mut builder, id, id, &rule.alternatives);
        }
        self.mentions.iter().for_each(|&(user, used)| builder.mention(user, used));
        let mut grammar = builder.finish().0;
        grammar.terminals = self.terminals.clone();
        grammar.starts = self.starts.clone();
        Analysis::new(grammar)
    }
}

fn build(builder: &mut Builder, owner: RuleId, rule: RuleId, alternatives: &[Sequence]) {
    for sequence in alternatives {
        let opened = builder.open();
        for item in sequence {
            let symbol = match item {
                Expr::Terminal(terminal) => Symbol::Terminal(*terminal),
                Expr::Rule(used) => Symbol::Rule(*used),
                Expr::Group(group) => {
                    let body = builder.group(owner, ());
                    build(builder, owner, body, &group.alternatives);
                    Symbol::Rule(if group.is_once() { body } else { builder.repeat(body, group.min, group.max, ()) })
                }
            };
            builder.push(symbol, ());
        }
        builder.close(opened, rule, ());
    }
}
