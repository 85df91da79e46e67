//! A grammar as trees that can be changed. Copies share the rules that they have not changed.

use std::sync::Arc;

use bnfls_text::CharSet;
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::{
    expr::{Expr, Sequence, body_of, count_uses, size_of},
    new_names::NewNames,
    role::{Namer, Role},
};
use crate::{
    analysis::Analysis,
    builder::Builder,
    grammar::{Grammar, Precedence, RuleId, RuleKind, Symbol, Terminal, TerminalId, TerminalKind},
};

/// How a rewrite writes what it adds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Rules,
    /// Groups, options and repetitions.
    Operators,
}

/// What a rewrite takes from the author.
#[derive(Clone, Debug, Default)]
pub struct Cost {
    /// The rules whose alternatives were put in place of their names.
    pub substituted: Vec<RuleId>,
    /// The rules of the file that lost their last use, and were removed.
    pub orphans: Vec<RuleId>,
}

impl Cost {
    pub fn is_gentle(&self) -> bool {
        self.substituted.is_empty() && self.orphans.is_empty()
    }

    pub(super) fn add(&mut self, other: Self) {
        for (all, more) in [(&mut self.substituted, other.substituted), (&mut self.orphans, other.orphans)] {
            all.extend(more);
            all.sort_unstable();
            all.dedup();
        }
    }
}

#[derive(Clone, Debug)]
pub struct DraftRule {
    pub name: SmolStr,
    pub alternatives: Vec<Sequence>,
    /// The rule of the file that this is, or was made from.
    pub origin: RuleId,
    /// The rule that this one is named after: the origin, or a level of precedence.
    pub(super) stem: RuleId,
    /// `None` for a rule of the file.
    pub(super) role: Option<Role<'static>>,
    /// Tells the files of a grammar apart. A rewrite makes no file depend on a rule of another.
    pub(super) file: u32,
    pub is_token: bool,
    pub is_removed: bool,
    /// Whether it has been split into levels that say all that its `%prec` and the like did.
    pub has_levels: bool,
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
    /// What `%prec` gives to alternatives.
    stated_precedence: Arc<FxHashMap<Sequence, Precedence>>,
    /// The alternatives that have comments of their own.
    commented: Arc<FxHashSet<Sequence>>,
    /// The rules that have a title or a long comment above them, or a part of a page to themselves.
    headed: Arc<FxHashSet<RuleId>>,
    /// Whether the author writes `x+`, and so would not write `x x*`.
    pub(super) has_plus: bool,
    /// Whether a line can only end at a bar, so that the symbols before a group cannot have a comment of their own.
    pub breaks_only_at_bars: bool,
    pub(super) namer: Namer,
    new_names: Arc<NewNames>,
}

impl Draft {
    /// `file_of` gives the rules of one file one number.
    pub fn new(grammar: &Grammar, namer: Namer, file_of: impl Fn(RuleId) -> u32) -> Self {
        let rule = |rule: RuleId| DraftRule {
            name: grammar.names[rule.index()].clone(),
            alternatives: body_of(grammar, rule),
            origin: rule,
            stem: rule,
            role: None,
            file: file_of(rule),
            is_token: grammar.rule(rule).kind == RuleKind::Token,
            is_removed: false,
            has_levels: false,
        };
        let mentions = grammar.mentions.iter().filter(|&&(_, used)| grammar.is_named(used));
        let rules: Vec<Arc<DraftRule>> = grammar.named_rules().map(rule).map(Arc::new).collect();
        let stated = grammar.stated_precedence.iter().filter_map(|&(alt, precedence)| {
            let rule = grammar.rule_of(alt);
            let at = grammar.alternatives(rule).binary_search(&alt).ok()?;
            Some((rules.get(rule.index())?.alternatives[at].clone(), precedence))
        });
        Self {
            stated_precedence: Arc::new(stated.collect()),
            rules,
            originals: grammar.names.len(),
            terminals: grammar.terminals.clone(),
            mentions: mentions.map(|&(user, used)| (grammar.rule(user).owner, used)).collect(),
            starts: grammar.starts.clone(),
            commented: Arc::default(),
            headed: Arc::default(),
            breaks_only_at_bars: false,
            has_plus: grammar
                .all_rules()
                .any(|it| matches!(grammar.rule(it).kind, RuleKind::Repeat { min: 1, max: None, .. })),
            namer,
            new_names: Arc::default(),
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

    /// The new rule that holds what is left of a removed one.
    pub fn remainder_of(&self, rule: RuleId) -> Option<RuleId> {
        let mut new = (self.originals..self.len()).map(|at| RuleId(at as u32));
        new.find(|&new| {
            let DraftRule { stem, role, is_removed, .. } = *self.rule(new);
            stem == rule && role == Some(Role::Remainder) && !is_removed
        })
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

    /// Those of [`Self::changes`] that are not removed.
    pub(super) fn live_changes(&self, base: &Self) -> Vec<RuleId> {
        self.changes(base).filter(|&rule| !self.rule(rule).is_removed).collect()
    }

    /// [`Self::live_changes`], grouped by the rule of the file that they are or were made from.
    pub(super) fn families(&self, base: &Self) -> Vec<Vec<RuleId>> {
        let mut changed = self.live_changes(base);
        changed.sort_by_key(|&rule| self.rule(rule).origin);
        changed.chunk_by(|&a, &b| self.rule(a).origin == self.rule(b).origin).map(<[RuleId]>::to_vec).collect()
    }

    pub(super) fn len(&self) -> usize {
        self.rules.len()
    }

    /// One that a rewrite has added has no spelling.
    pub fn terminal(&self, terminal: TerminalId) -> &Terminal {
        &self.terminals[terminal.index()]
    }

    pub(super) fn is_literal(&self, item: &Expr) -> bool {
        matches!(item, Expr::Terminal(it) if matches!(self.terminal(*it).kind, TerminalKind::Literal(_)))
    }

    /// Whether `item` is a terminal, or a rule that only names one: `plus = "+"`.
    pub(super) fn is_one_token(&self, item: &Expr) -> bool {
        match item {
            Expr::Terminal(_) => true,
            Expr::Rule(rule) => {
                matches!(&self.rule(*rule).alternatives[..], [only] if matches!(only[..], [Expr::Terminal(_)]))
            }
            Expr::Group(_) => false,
        }
    }

    pub(super) fn has_bare_parenthesis(&self) -> bool {
        self.terminals.iter().any(|terminal| terminal.spelling == "(")
    }

    pub(super) fn add_terminal(&mut self, kind: TerminalKind) -> TerminalId {
        Arc::make_mut(&mut self.terminals).push(Terminal { spelling: SmolStr::default(), kind, precedence: None });
        TerminalId(self.terminals.len() as u32 - 1)
    }

    /// The terminal for one of these characters: one that the grammar has, or a new one.
    pub(super) fn terminal_for(&mut self, set: CharSet) -> TerminalId {
        let kind = match set.single() {
            Some(only) => TerminalKind::Literal(only.to_string().into()),
            None => TerminalKind::Class(Arc::new(set)),
        };
        let known = self.terminals.iter().position(|terminal| terminal.kind == kind);
        known.map_or_else(|| self.add_terminal(kind), |at| TerminalId(at as u32))
    }

    pub(super) fn stated_precedence(&self, sequence: &Sequence) -> Option<Precedence> {
        self.stated_precedence.get(sequence).copied()
    }

    /// Gives an alternative a precedence that only the rewrites follow.
    pub fn state_precedence(&mut self, sequence: Sequence, precedence: Precedence) {
        Arc::make_mut(&mut self.stated_precedence).insert(sequence, precedence);
    }

    pub(super) fn set_has_levels(&mut self, rule: RuleId) {
        Arc::make_mut(&mut self.rules[rule.index()]).has_levels = true;
    }

    /// Tells the rewrites which alternatives have comments, so that they keep them apart where they can.
    pub fn set_commented(&mut self, alternatives: impl IntoIterator<Item = Sequence>) {
        self.commented = Arc::new(alternatives.into_iter().collect());
    }

    pub(super) fn is_commented(&self, sequence: &Sequence) -> bool {
        self.commented.contains(sequence)
    }

    /// Tells the rewrites which rules have headings, so that something is left below each.
    pub fn set_headed(&mut self, rules: impl IntoIterator<Item = RuleId>) {
        self.headed = Arc::new(rules.into_iter().collect());
    }

    pub(super) fn is_headed(&self, rule: RuleId) -> bool {
        self.headed.contains(&rule)
    }

    /// Lets a parser begin at any rule.
    pub(super) fn forget_starts(&mut self) {
        self.starts.clear();
    }

    pub fn at(&self, place: &Place) -> Option<&Vec<Sequence>> {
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
        // Every rewrite comes through here.
        crate::cancel::checkpoint();
        &mut Arc::make_mut(&mut self.rules[rule.index()]).alternatives
    }

    /// A new rule with a fresh name, and no alternatives yet.
    pub(super) fn add_rule(&mut self, from: RuleId, role: Role<'static>) -> RuleId {
        let DraftRule { origin, stem, file, is_token, .. } = *self.rule(from);
        let stem = if matches!(role, Role::Level(_)) { origin } else { self.stem_of(from, stem) };
        let name = self.fresh_name(stem, role);
        let (alternatives, role) = (Vec::new(), Some(role));
        self.rules.push(Arc::new(DraftRule {
            name,
            alternatives,
            origin,
            stem,
            role,
            file,
            is_token,
            is_removed: false,
            has_levels: false,
        }));
        RuleId(self.rules.len() as u32 - 1)
    }

    /// A level of precedence lends its own name, and any other new rule that of its `stem`.
    fn stem_of(&self, rule: RuleId, stem: RuleId) -> RuleId {
        if matches!(self.rule(rule).role, Some(Role::Level(_))) { rule } else { stem }
    }

    /// A name that neither the file nor another new rule has.
    fn fresh_name(&mut self, stem: RuleId, role: Role<'static>) -> SmolStr {
        let base = &self.rules[stem.index()].name;
        Arc::make_mut(&mut self.new_names).take(stem, role, |attempt| (self.namer)(base, role, attempt))
    }

    /// Names the rules that `base` lacks anew, so that those which were dropped leave no gaps in the numbers.
    pub(super) fn rename_new_rules(&mut self, base: &Self) {
        let Some(first_gap) = (base.len()..self.len()).find(|&at| self.rules[at].is_removed) else { return };
        for rule in self.rules[first_gap..].iter().filter(|rule| !rule.is_removed) {
            Arc::make_mut(&mut self.new_names).release(&rule.name);
        }
        for at in first_gap..self.len() {
            if let DraftRule { stem, role: Some(role), is_removed: false, .. } = *self.rules[at] {
                Arc::make_mut(&mut self.rules[at]).name = self.fresh_name(stem, role);
            }
        }
    }

    /// Gives a new rule this name, unless another new rule has it.
    pub(super) fn rename(&mut self, rule: RuleId, name: SmolStr) -> Option<()> {
        let names = Arc::make_mut(&mut self.new_names);
        names.claim(&name).then_some(())?;
        names.release(&self.rules[rule.index()].name);
        Arc::make_mut(&mut self.rules[rule.index()]).name = name;
        Some(())
    }

    /// Gives a new rule the first free name of its role.
    pub(super) fn renumber(&mut self, rule: RuleId) {
        if let DraftRule { stem, role: Some(role), .. } = *self.rule(rule) {
            Arc::make_mut(&mut self.new_names).release(&self.rules[rule.index()].name);
            Arc::make_mut(&mut self.rules[rule.index()]).name = self.fresh_name(stem, role);
        }
    }

    /// Has a new rule written after `origin`.
    pub(super) fn move_to(&mut self, rule: RuleId, origin: RuleId) {
        Arc::make_mut(&mut self.rules[rule.index()]).origin = origin;
    }

    /// Puts a rule back as `base` has it.
    pub(super) fn restore(&mut self, rule: RuleId, base: &Self) {
        self.rules[rule.index()] = base.rules[rule.index()].clone();
    }

    pub fn remove(&mut self, rule: RuleId) {
        if self.is_new(rule) && !self.rule(rule).is_removed {
            Arc::make_mut(&mut self.new_names).release(&self.rules[rule.index()].name);
        }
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

    /// For each rule, whether a start rule leads to it.
    pub(super) fn reached(&self) -> Vec<bool> {
        self.reached_from(self.starts.clone())
    }

    fn reached_from(&self, mut pending: Vec<RuleId>) -> Vec<bool> {
        let mut is_reached = vec![false; self.rules.len()];
        while let Some(rule) = pending.pop() {
            if std::mem::replace(&mut is_reached[rule.index()], true) {
                continue;
            }
            for item in self.rule(rule).alternatives.iter().flatten() {
                item.visit(&mut |leaf| {
                    if let Expr::Rule(used) = leaf {
                        pending.push(*used);
                    }
                });
            }
        }
        is_reached
    }

    /// Removes the rules that lost their last use since `base`, and returns those of them that the file has.
    pub(super) fn remove_orphans(&mut self, base: &Self) -> Vec<RuleId> {
        // A rule that was out of use before stays, and so does what it needs.
        let mentioned = |draft: &Self| draft.mentions.iter().map(|&(_, used)| used).collect::<Vec<_>>();
        let was_used = base.reached_from([base.starts.clone(), mentioned(base)].concat());
        let unused = base.rules().map(|(rule, _)| rule).filter(|rule| !was_used[rule.index()]).collect();
        let is_kept = self.reached_from([self.starts.clone(), mentioned(self), unused].concat());
        let orphans: Vec<RuleId> = self.rules().map(|(rule, _)| rule).filter(|rule| !is_kept[rule.index()]).collect();
        orphans.iter().for_each(|&rule| self.remove(rule));
        orphans.into_iter().filter(|&rule| !self.is_new(rule)).collect()
    }

    /// Removes and returns those of the `moved` rules that no other rule names any more. Among rules that are out of
    /// use, a rewrite leaves them.
    pub fn remove_unnamed(&mut self, moved: &[RuleId]) -> Vec<RuleId> {
        let is_unnamed = |&rule: &RuleId| {
            !self.rule(rule).is_removed
                && !self.is_pinned(rule)
                && self.rules().all(|(user, it)| user == rule || count_uses(&it.alternatives, rule) == 0)
        };
        let unnamed: Vec<RuleId> = moved.iter().copied().filter(is_unnamed).collect();
        unnamed.iter().for_each(|&rule| self.remove(rule));
        unnamed
    }

    /// The growth in symbols and alternatives since `base`.
    pub(super) fn growth(&self, base: &Self) -> isize {
        let size = |draft: &Self, rule: RuleId| {
            draft.rules.get(rule.index()).map_or(0, |rule| size_of(&rule.alternatives) as isize)
        };
        self.changes(base).map(|rule| size(self, rule) - size(base, rule)).sum()
    }

    /// About how many characters it takes to write all rules.
    pub(super) fn width(&self) -> usize {
        let width = |rule: &DraftRule| {
            let bodies = rule.alternatives.iter().map(|sequence| self.width_of(sequence));
            rule.name.len() + 4 + rule.alternatives.len() + bodies.sum::<usize>()
        };
        self.rules().map(|(_, rule)| width(rule)).sum()
    }

    pub(super) fn width_of(&self, items: &[Expr]) -> usize {
        let width = |item: &Expr| match item {
            Expr::Rule(used) => 1 + self.rule(*used).name.len(),
            Expr::Terminal(terminal) => 1 + self.terminal(*terminal).spelling.len(),
            Expr::Group(group) => group.alternatives.iter().map(|it| 1 + self.width_of(it)).sum(),
        };
        items.iter().map(width).sum()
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
