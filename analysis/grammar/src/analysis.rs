//! Nullable, productive, FIRST, FOLLOW and select sets, each in time near linear in the grammar's size.

use std::sync::OnceLock;

use smallvec::SmallVec;

use crate::{
    alphabet::{Alphabet, Atom},
    conflicts::{self, Conflict, MAX_CLAIMS},
    digraph::{Source, solve},
    grammar::{AltId, Grammar, Position, RuleId, RuleKind, Symbol, TerminalId},
    lists::Lists,
    reach::spread,
    shortest::Shortest,
    token_set::{MAX_SET_BYTES, SetId, Sets},
};

/// One use of a rule.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Use {
    pub position: Position,
    pub alt: AltId,
}

/// A grammar with its sets and conflicts.
#[derive(Debug)]
pub struct Analysis {
    pub(crate) grammar: Grammar,
    pub(crate) alphabet: Alphabet,
    pub(crate) uses: Lists<Use>,
    nullable: Vec<bool>,
    productive: Vec<bool>,
    reached: Vec<bool>,
    used: Vec<bool>,
    lexical: Vec<bool>,
    pub(crate) sets: Sets,
    pub(crate) first: Vec<SetId>,
    pub(crate) follow: Vec<SetId>,
    /// What the conflicts are found by, if there is left recursion.
    pub(crate) follow_without_echoes: Option<Vec<SetId>>,
    pub(crate) alt_first: Vec<SetId>,
    /// The sets of rules and parts that can begin with one another, each sorted.
    pub(crate) cycles: Vec<Vec<RuleId>>,
    pub(crate) cycle_of: Vec<Option<u32>>,
    /// `None` if there is too much to list.
    pub(crate) conflicts: Option<Vec<Conflict>>,
    /// How many members the select sets of the decisions with conflicts have.
    pub(crate) claims: usize,
    /// How many updates have led here, each of which leaves some sets behind unused.
    pub(crate) updates: usize,
    shortest: OnceLock<Shortest>,
}

impl Analysis {
    pub fn new(grammar: Grammar) -> Self {
        let mut analysis = Self::of_sets_only(grammar);
        analysis.follow_without_echoes = (!analysis.cycles.is_empty()).then(|| analysis.find_follow(true));
        let decisions = analysis.grammar.all_rules();
        analysis.conflicts = conflicts::find(&mut analysis, decisions);
        analysis
    }

    /// For a grammar of which nobody asks whether it is LL(1): it lists no conflicts.
    pub fn of_sets_only(grammar: Grammar) -> Self {
        crate::cancel::checkpoint();
        let count = grammar.rules.len();
        let mut uses = Vec::with_capacity(grammar.symbols.len());
        for alt in grammar.all_alternatives() {
            for position in grammar.positions(alt) {
                if let Symbol::Rule(rule) = grammar.symbol(position) {
                    uses.push((rule.0, Use { position, alt }));
                }
            }
        }
        let uses = Lists::new(count, uses.iter().copied());
        let mut reached = vec![false; count];
        let is_all_reached = spread(&grammar, &grammar.starts, &mut reached, false) == grammar.names.len();
        let (mut used, mut lexical) = (reached.clone(), vec![false; count]);
        if !is_all_reached {
            used.fill(false);
            spread(&grammar, &grammar.starts, &mut used, true);
            spread(&grammar, &grammar.skipped, &mut used, true);
            spread(&grammar, &grammar.kept, &mut used, true);
            let tokens: Vec<RuleId> =
                grammar.named_rules().filter(|&rule| grammar.rule(rule).kind == RuleKind::Token).collect();
            spread(&grammar, &tokens, &mut lexical, true);
        }
        let mut analysis = Self {
            alphabet: Alphabet::new(&grammar),
            nullable: derivable(&grammar, &uses, false),
            productive: derivable(&grammar, &uses, true),
            sets: Sets::new(grammar.terminals.len()),
            cycle_of: vec![None; count],
            grammar,
            uses,
            reached,
            used,
            lexical,
            first: Vec::new(),
            follow: Vec::new(),
            follow_without_echoes: None,
            alt_first: Vec::new(),
            cycles: Vec::new(),
            conflicts: Some(Vec::new()),
            claims: 0,
            updates: 0,
            shortest: OnceLock::new(),
        };
        analysis.find_first();
        analysis.follow = analysis.find_follow(false);
        analysis
    }

    /// These results, as the starting point for those of `grammar`.
    pub(crate) fn copy_for(&self, grammar: Grammar, alphabet: Alphabet) -> Self {
        Self {
            grammar,
            alphabet,
            uses: self.uses.clone(),
            nullable: self.nullable.clone(),
            productive: self.productive.clone(),
            reached: self.reached.clone(),
            used: self.used.clone(),
            lexical: self.lexical.clone(),
            sets: self.sets.clone(),
            first: self.first.clone(),
            follow: self.follow.clone(),
            follow_without_echoes: self.follow_without_echoes.clone(),
            alt_first: self.alt_first.clone(),
            cycles: self.cycles.clone(),
            cycle_of: self.cycle_of.clone(),
            conflicts: self.conflicts.clone(),
            claims: self.claims,
            updates: self.updates,
            shortest: OnceLock::new(),
        }
    }

    fn find_first(&mut self) {
        let edges = self.first_edges(self.grammar.all_alternatives());
        let solution = solve(self.grammar.rules.len(), &edges, &mut self.sets);
        self.first = solution.sets;
        // A cycle of parts alone is a repetition whose body can be empty, and is reported as that.
        let has_name = |cycle: &Vec<RuleId>| cycle.iter().any(|&rule| self.grammar.is_named(rule));
        for mut cycle in solution.cycles.into_iter().filter(has_name) {
            cycle.sort_unstable();
            cycle.iter().for_each(|rule| self.cycle_of[rule.index()] = Some(self.cycles.len() as u32));
            self.cycles.push(cycle);
        }
        self.alt_first = self.grammar.all_alternatives().map(|alt| self.find_first_of_alt(alt)).collect();
    }

    /// What `alts` give to the FIRST sets of their rules.
    pub(crate) fn first_edges(&self, alts: impl Iterator<Item = AltId>) -> Vec<(u32, Source)> {
        let mut edges = Vec::with_capacity(alts.size_hint().0 * 2);
        for alt in alts {
            let rule = self.grammar.rule_of(alt).0;
            edges.extend(self.leading(self.grammar.symbols(alt)).iter().map(|&symbol| match symbol {
                Symbol::Terminal(terminal) => (rule, Source::Set(SetId::of(terminal))),
                Symbol::Rule(used) => (rule, Source::Rule(used)),
            }));
        }
        edges
    }

    pub(crate) fn find_first_of_alt(&mut self, alt: AltId) -> SetId {
        match *self.leading(self.grammar.symbols(alt)) {
            [only] => self.first_set(only),
            ref leading => {
                let inputs: SmallVec<[SetId; 8]> = leading.iter().map(|&symbol| self.first_set(symbol)).collect();
                self.sets.union(&inputs)
            }
        }
    }

    fn find_follow(&mut self, without_echoes: bool) -> Vec<SetId> {
        let edges = self.follow_edges(self.grammar.all_alternatives(), without_echoes);
        solve(self.grammar.rules.len(), &edges, &mut self.sets).sets
    }

    /// What `alts` and the end of input give to FOLLOW sets. With `without_echoes`, a nullable symbol that hides a left
    /// recursion is not followed by the recursion.
    pub(crate) fn follow_edges(
        &mut self,
        alts: impl Iterator<Item = AltId>,
        without_echoes: bool,
    ) -> Vec<(u32, Source)> {
        let grammar = &self.grammar;
        let mut edges = Vec::with_capacity(alts.size_hint().0 * 2);
        edges.extend(grammar.starts.iter().map(|start| (start.0, Source::Set(SetId::of(TerminalId::END)))));
        for alt in alts {
            let rule = grammar.rule_of(alt);
            if !self.reached[rule.index()] {
                continue;
            }
            let symbols = grammar.symbols(alt);
            let leading = if without_echoes { self.leading(symbols).len() } else { 0 };
            let (mut after, mut is_last) = (SetId::EMPTY, true);
            for (at, &symbol) in symbols.iter().enumerate().rev() {
                let mut first = self.first_set(symbol);
                if let Symbol::Rule(used) = symbol {
                    edges.extend((after != SetId::EMPTY).then_some((used.0, Source::Set(after))));
                    edges.extend(is_last.then_some((used.0, Source::Rule(rule))));
                    if at < leading && self.share_cycle(rule, used) {
                        first = SetId::EMPTY;
                    }
                }
                if !self.is_symbol_nullable(symbol) {
                    (after, is_last) = (first, false);
                } else if at > 0 && matches!(symbols[at - 1], Symbol::Rule(_)) {
                    after = self.sets.union(&[after, first]);
                }
            }
        }
        edges
    }

    /// The symbols that can stand first: up to and including the first that is not nullable.
    pub fn leading<'s>(&self, symbols: &'s [Symbol]) -> &'s [Symbol] {
        &symbols
            [..symbols.iter().position(|&symbol| !self.is_symbol_nullable(symbol)).map_or(symbols.len(), |at| at + 1)]
    }

    pub(crate) fn first_set(&self, symbol: Symbol) -> SetId {
        match symbol {
            Symbol::Terminal(terminal) => SetId::of(terminal),
            Symbol::Rule(rule) => self.first[rule.index()],
        }
    }

    pub(crate) fn set_has(&self, set: SetId, atom: Atom) -> bool {
        match self.alphabet.interval(atom) {
            Some(_) => self.sets.members(set).any(|terminal| self.alphabet.matches(terminal, atom)),
            None => self.sets.contains(set, TerminalId(atom.0)),
        }
    }

    /// Whether `symbols` can begin with the token.
    pub fn can_begin(&self, symbols: &[Symbol], atom: Atom) -> bool {
        self.leading(symbols).iter().any(|&symbol| self.set_has(self.first_set(symbol), atom))
    }

    pub(crate) fn shortest(&self) -> &Shortest {
        self.shortest.get_or_init(|| Shortest::new(self))
    }

    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    pub fn is_nullable(&self, rule: RuleId) -> bool {
        self.nullable[rule.index()]
    }

    pub fn is_symbol_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Rule(rule) if self.is_nullable(rule))
    }

    pub fn are_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.is_symbol_nullable(symbol))
    }

    pub fn is_productive(&self, rule: RuleId) -> bool {
        self.productive[rule.index()]
    }

    /// Whether a parser that begins at a start rule can come here.
    pub fn is_reached(&self, rule: RuleId) -> bool {
        self.reached[rule.index()]
    }

    /// Whether a start rule leads here in any way, also through a token rule or something opaque.
    pub fn is_used(&self, rule: RuleId) -> bool {
        self.used[rule.index()]
    }

    /// The named rules that a parser's rules name where the analysis cannot follow, as in an exception.
    pub fn mentioned_rules(&self) -> Vec<RuleId> {
        let mentions = self.grammar.mentions.iter().filter(|&&(user, _)| self.is_reached(user));
        let mut rules: Vec<RuleId> =
            mentions.map(|&(_, used)| used).filter(|&used| self.grammar.is_named(used)).collect();
        rules.sort_unstable();
        rules.dedup();
        rules
    }

    /// Whether this only describes tokens, so that LL(1) is not asked of it.
    pub fn is_lexical(&self, rule: RuleId) -> bool {
        self.lexical[rule.index()] && !self.is_reached(rule)
    }

    pub fn first(&self, rule: RuleId) -> impl Iterator<Item = TerminalId> + '_ {
        self.sets.members(self.first[rule.index()])
    }

    pub fn follow(&self, rule: RuleId) -> impl Iterator<Item = TerminalId> + '_ {
        self.sets.members(self.follow[rule.index()])
    }

    pub fn first_of_alt(&self, alt: AltId) -> impl Iterator<Item = TerminalId> + '_ {
        self.sets.members(self.alt_first[alt.index()])
    }

    /// The terminals on which a predictive parser takes `alt`.
    pub fn select(&self, alt: AltId) -> Vec<TerminalId> {
        let mut select: Vec<TerminalId> = self.first_of_alt(alt).collect();
        if self.are_nullable(self.grammar.symbols(alt)) {
            select.extend(self.follow(self.grammar.rule_of(alt)));
            select.sort_unstable();
            select.dedup();
        }
        select
    }

    pub fn uses(&self, rule: RuleId) -> impl Iterator<Item = Position> + '_ {
        self.uses.of(rule.index()).iter().map(|used| used.position)
    }

    /// Causes only: what merely echoes a left recursion is left out.
    pub fn conflicts(&self) -> &[Conflict] {
        self.conflicts.as_deref().unwrap_or_default()
    }

    /// The limit that the sets are past, if any. The other answers then mean nothing.
    pub fn past_limit(&self) -> Option<String> {
        if self.sets.is_full() {
            return Some(format!("the FIRST and FOLLOW sets take more than the limit of {} MiB", MAX_SET_BYTES >> 20));
        }
        self.conflicts
            .is_none()
            .then(|| format!("the select sets of the conflicts have more than the limit of {MAX_CLAIMS} members"))
    }

    pub fn is_ll1(&self) -> bool {
        !self.cycles.iter().any(|cycle| self.is_reached(cycle[0]))
            && !self
                .conflicts()
                .iter()
                .any(|conflict| self.is_reached(conflict.decision) && !conflict.tokens.is_empty())
    }
}

/// The rules that derive ε or, `with_terminals`, any sentence. Each alternative counts the symbols that it still
/// waits for.
fn derivable(grammar: &Grammar, uses: &Lists<Use>, with_terminals: bool) -> Vec<bool> {
    let mut derives = vec![false; grammar.rules.len()];
    let mut found: Vec<RuleId> = Vec::new();
    let mut mark = |rule: RuleId, found: &mut Vec<RuleId>| {
        if !std::mem::replace(&mut derives[rule.index()], true) {
            found.push(rule);
        }
    };
    let mut waiting: Vec<u32> = Vec::with_capacity(grammar.alts.len());
    for alt in grammar.all_alternatives() {
        let symbols = grammar.symbols(alt);
        let count = if with_terminals {
            symbols.iter().filter(|symbol| matches!(symbol, Symbol::Rule(_))).count()
        } else {
            symbols.len()
        };
        waiting.push(count as u32);
        if count == 0 {
            mark(grammar.rule_of(alt), &mut found);
        }
    }
    let mut next = 0;
    while let Some(&rule) = found.get(next).filter(|_| found.len() < grammar.rules.len()) {
        next += 1;
        for used in uses.of(rule.index()) {
            waiting[used.alt.index()] -= 1;
            if waiting[used.alt.index()] == 0 {
                mark(grammar.rule_of(used.alt), &mut found);
            }
        }
    }
    derives
}
