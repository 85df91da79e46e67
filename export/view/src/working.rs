//! Derives the nullable rules and the FIRST, FOLLOW and select sets line by line, as a course writes them.
//!
//! Each line uses only what stands above it. Sets are taken in the order in which they depend on each other, so
//! only those on a cycle need a second round.

use std::collections::BTreeSet;

use bnfls_grammar::{AltId, Grammar, RuleId, RuleKind, Symbol, TerminalId, digraph::components};
use bnfls_model::{Model, limits::MAX_CELLS, wording::clip};

use crate::{Format, Handout, sheet::Sheet};

/// The longest production or row of symbols that a line shows. In characters.
const LONGEST: usize = 200;

pub struct Line {
    /// `nullable`, `FIRST`, `FOLLOW` or `select`.
    pub section: &'static str,
    /// The production that gives it. Empty in a line that sums up.
    pub from: String,
    pub claim: String,
}

type Set = BTreeSet<TerminalId>;

/// One reason for a set to have members.
struct Inclusion {
    /// `None` for the end of input after a start rule.
    from: Option<AltId>,
    source: Source,
    /// The symbols that have to be empty for it.
    skipped: Vec<Symbol>,
}

#[derive(Clone, Copy)]
enum Source {
    Terminal(TerminalId),
    First(RuleId),
    Follow(RuleId),
}

/// Fails past the limit for printing.
pub fn lines(model: &Model) -> Result<Vec<Line>, String> {
    let grammar = model.grammar();
    let is_shown = |&rule: &RuleId| {
        !model.analysis().is_lexical(rule) && seen_through(grammar, Symbol::Rule(rule)) == Symbol::Rule(rule)
    };
    let count = grammar.all_rules().count();
    let mut working = Working {
        model,
        rules: grammar.all_rules().filter(is_shown).collect(),
        first: vec![Set::new(); count],
        follow: vec![Set::new(); count],
        lines: Vec::new(),
        room: MAX_CELLS,
    };
    working.nullable()?;
    working.solve("FIRST", &working.inclusions_of_first())?;
    working.solve("FOLLOW", &working.inclusions_of_follow()?)?;
    working.select()?;
    Ok(working.lines)
}

pub fn handout(lines: Vec<Line>, format: Format) -> Handout {
    let mut handout = Handout::default();
    if format == Format::Csv {
        let mut sheet = Sheet::new(&["sets", "from", "it follows that"]);
        sheet.0.extend(lines.into_iter().map(|line| vec![line.section.to_owned(), line.from, line.claim]));
        handout.table(sheet);
        return handout;
    }
    for section in lines.chunk_by(|a, b| a.section == b.section) {
        handout.heading(match section[0].section {
            "nullable" => "Nullable rules",
            "FIRST" => "FIRST sets",
            "FOLLOW" => "FOLLOW sets",
            _ => "Select sets",
        });
        let mut sheet = Sheet::new(&["from", "it follows that"]);
        sheet.0.extend(section.iter().map(|line| vec![line.from.clone(), line.claim.clone()]));
        handout.table(sheet);
    }
    handout
}

/// The `x` of `x*` is a group of one symbol, which needs no lines of its own.
fn seen_through(grammar: &Grammar, mut symbol: Symbol) -> Symbol {
    while let Symbol::Rule(part) = symbol
        && grammar.rule(part).kind == RuleKind::Group
        && let &[only] = grammar.alternatives(part)
        && let &[inner] = grammar.symbols(only)
    {
        symbol = inner;
    }
    symbol
}

fn source_of(symbol: Symbol) -> Source {
    match symbol {
        Symbol::Terminal(terminal) => Source::Terminal(terminal),
        Symbol::Rule(rule) => Source::First(rule),
    }
}

struct Working<'a> {
    model: &'a Model,
    rules: Vec<RuleId>,
    /// By rule, as far as they are derived. ε is in neither.
    first: Vec<Set>,
    follow: Vec<Set>,
    lines: Vec<Line>,
    /// How many more members and symbols may be looked at.
    room: usize,
}

impl Working<'_> {
    fn take_room(&mut self, size: usize) -> Result<(), String> {
        self.room = self.room.checked_sub(size).ok_or_else(too_long)?;
        Ok(())
    }

    fn add_line(&mut self, section: &'static str, from: Option<AltId>, claim: String) {
        let from = from.map_or(String::new(), |alt| clip(&self.model.grammar().production(alt), LONGEST));
        self.lines.push(Line { section, from, claim });
    }

    fn symbols(&self, alt: AltId) -> Vec<Symbol> {
        let grammar = self.model.grammar();
        grammar.symbols(alt).iter().map(|&symbol| seen_through(grammar, symbol)).collect()
    }

    fn alternatives(&self) -> Vec<AltId> {
        self.rules.iter().flat_map(|&rule| self.model.grammar().alternatives(rule)).copied().collect()
    }

    fn row(&self, symbols: &[Symbol]) -> String {
        clip(&self.model.grammar().describe_all(symbols), LONGEST)
    }

    fn name(&self, rule: RuleId) -> String {
        self.row(&[Symbol::Rule(rule)])
    }

    fn set(&self, members: impl IntoIterator<Item = TerminalId>, has_empty: bool) -> String {
        let mut words = self.model.spellings(members);
        words.extend(has_empty.then_some("ε"));
        if words.is_empty() { "∅".to_owned() } else { format!("{{ {} }}", words.join(" ")) }
    }

    fn nullable(&mut self) -> Result<(), String> {
        let (analysis, grammar) = (self.model.analysis(), self.model.grammar());
        let mut waiting = self.alternatives();
        waiting.retain(|&alt| analysis.are_nullable(grammar.symbols(alt)));
        if waiting.is_empty() {
            self.add_line("nullable", None, "no rule derives ε".to_owned());
        }
        let mut known = BTreeSet::new();
        while !waiting.is_empty() {
            self.take_room(waiting.len())?;
            for &alt in &waiting {
                let (rule, symbols) = (grammar.rule_of(alt), self.symbols(alt));
                if symbols.iter().all(|symbol| known.contains(symbol)) && known.insert(Symbol::Rule(rule)) {
                    let why =
                        if symbols.is_empty() { String::new() } else { format!(", as {} ⇒* ε", self.row(&symbols)) };
                    self.add_line("nullable", Some(alt), format!("{} ⇒* ε{why}", self.name(rule)));
                }
            }
            waiting.retain(|&alt| !known.contains(&Symbol::Rule(grammar.rule_of(alt))));
        }
        Ok(())
    }

    /// What `symbols` can begin with, symbol by symbol.
    fn beginnings(&self, from: AltId, symbols: &[Symbol]) -> Vec<Inclusion> {
        let leading = self.model.analysis().leading(symbols).iter().enumerate();
        let inclusion = |(at, &symbol)| Inclusion {
            from: Some(from),
            source: source_of(symbol),
            skipped: symbols[..LONGEST.min(at)].to_vec(),
        };
        leading.map(inclusion).collect()
    }

    /// By rule.
    fn inclusions_of_first(&self) -> Vec<Vec<Inclusion>> {
        let mut inclusions: Vec<Vec<Inclusion>> = self.first.iter().map(|_| Vec::new()).collect();
        for alt in self.alternatives() {
            inclusions[self.model.grammar().rule_of(alt).index()].extend(self.beginnings(alt, &self.symbols(alt)));
        }
        inclusions
    }

    fn inclusions_of_follow(&self) -> Result<Vec<Vec<Inclusion>>, String> {
        let (analysis, grammar) = (self.model.analysis(), self.model.grammar());
        let mut inclusions: Vec<Vec<Inclusion>> = self.follow.iter().map(|_| Vec::new()).collect();
        for start in grammar.starts() {
            let end = Inclusion { from: None, source: Source::Terminal(TerminalId::END), skipped: Vec::new() };
            inclusions[start.index()].push(end);
        }
        let mut room = self.room;
        for alt in self.alternatives().into_iter().filter(|&alt| analysis.is_reached(grammar.rule_of(alt))) {
            let symbols = self.symbols(alt);
            for (at, symbol) in symbols.iter().enumerate() {
                let (Symbol::Rule(used), after) = (symbol, &symbols[at + 1..]) else { continue };
                let mut found = self.beginnings(alt, after);
                if analysis.are_nullable(after) {
                    let skipped = after[..LONGEST.min(after.len())].to_vec();
                    found.push(Inclusion { from: Some(alt), source: Source::Follow(grammar.rule_of(alt)), skipped });
                }
                room = room.checked_sub(found.iter().map(|one| 1 + one.skipped.len()).sum()).ok_or_else(too_long)?;
                inclusions[used.index()].extend(found);
            }
        }
        Ok(inclusions)
    }

    /// Derives the sets of one `section`, a cycle at a time.
    fn solve(&mut self, section: &'static str, inclusions: &[Vec<Inclusion>]) -> Result<(), String> {
        let sources = |rule: usize| {
            inclusions[rule].iter().filter_map(move |inclusion| match (section, inclusion.source) {
                ("FIRST", Source::First(other)) | (_, Source::Follow(other)) => Some(other.index()),
                _ => None,
            })
        };
        let all: Vec<RuleId> = self.model.grammar().all_rules().collect();
        let mut cycles: Vec<Vec<RuleId>> = Vec::new();
        components(all.len(), sources, |members| cycles.push(members.iter().map(|&member| all[member]).collect()));
        for mut cycle in cycles {
            cycle.retain(|rule| self.rules.binary_search(rule).is_ok());
            cycle.sort_unstable();
            let mut is_first_round = true;
            loop {
                let mut has_grown = false;
                for &rule in &cycle {
                    for inclusion in &inclusions[rule.index()] {
                        has_grown |= self.apply(section, rule, inclusion, is_first_round)?;
                    }
                }
                if !has_grown || cycle.len() == 1 {
                    break;
                }
                is_first_round = false;
            }
            cycle.into_iter().for_each(|rule| self.sum_up(section, rule));
        }
        Ok(())
    }

    /// Returns whether the set has grown. After the first round, only what adds something gets a line.
    fn apply(
        &mut self,
        section: &'static str,
        rule: RuleId,
        inclusion: &Inclusion,
        is_shown: bool,
    ) -> Result<bool, String> {
        let (members, source) = match inclusion.source {
            Source::Terminal(terminal) => (Set::from([terminal]), None),
            Source::First(other) => {
                let less = if self.model.analysis().is_nullable(other) { " − { ε }" } else { "" };
                (self.first[other.index()].clone(), Some(format!("FIRST({}){less}", self.name(other))))
            }
            Source::Follow(other) => {
                (self.follow[other.index()].clone(), Some(format!("FOLLOW({})", self.name(other))))
            }
        };
        self.take_room(1 + members.len())?;
        let set = if section == "FIRST" { &mut self.first[rule.index()] } else { &mut self.follow[rule.index()] };
        let new: Vec<TerminalId> = members.iter().copied().filter(|&member| set.insert(member)).collect();
        if is_shown || !new.is_empty() {
            let what = match source {
                None => self.set(members, false),
                Some(source) if new.is_empty() => format!("{source}, which adds nothing"),
                Some(source) => format!("{source}, which adds {}", self.set(new.iter().copied(), false)),
            };
            let why = match inclusion.from {
                None => format!(", as {} is the start", self.name(rule)),
                Some(_) if inclusion.skipped.is_empty() => String::new(),
                Some(_) => format!(", as {} ⇒* ε", self.row(&inclusion.skipped)),
            };
            self.add_line(section, inclusion.from, format!("{section}({}) ⊇ {what}{why}", self.name(rule)));
        }
        Ok(!new.is_empty())
    }

    fn sum_up(&mut self, section: &'static str, rule: RuleId) {
        let (analysis, grammar, name) = (self.model.analysis(), self.model.grammar(), self.name(rule));
        let set = if section == "FIRST" {
            let is_empty = |&&alt: &&AltId| analysis.are_nullable(grammar.symbols(alt));
            if let Some(&alt) = grammar.alternatives(rule).iter().find(is_empty) {
                self.add_line(section, Some(alt), format!("FIRST({name}) ⊇ {{ ε }}, as {name} ⇒* ε"));
            }
            self.set(self.first[rule.index()].iter().copied(), analysis.is_nullable(rule))
        } else if analysis.is_reached(rule) {
            self.set(self.follow[rule.index()].iter().copied(), false)
        } else {
            "∅, as the start never leads to it".to_owned()
        };
        self.add_line(section, None, format!("so {section}({name}) = {set}"));
    }

    fn select(&mut self) -> Result<(), String> {
        let (analysis, grammar) = (self.model.analysis(), self.model.grammar());
        for alt in self.alternatives() {
            let (rule, symbols, select) = (grammar.rule_of(alt), self.symbols(alt), analysis.select(alt));
            self.take_room(1 + select.len())?;
            let first = format!("FIRST({})", self.row(&symbols));
            let working = match analysis.are_nullable(&symbols) {
                false => first,
                true if symbols.is_empty() => format!("FOLLOW({})", self.name(rule)),
                true => format!("({first} − {{ ε }}) ∪ FOLLOW({})", self.name(rule)),
            };
            self.add_line("select", Some(alt), format!("select = {working} = {}", self.set(select, false)));
        }
        Ok(())
    }
}

fn too_long() -> String {
    format!("the working has more members than the limit of {MAX_CELLS} for printing")
}
