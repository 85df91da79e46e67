//! A grammar in flat arrays.
//!
//! Each group, option and repetition is a *part*: a rule with no name, which remembers what it was written as.
//! So every algorithm sees plain alternatives of symbols, and every decision has a number of its own.

use std::{ops::Range, sync::Arc};

pub use bnfls_text::Associativity;
use bnfls_text::CharSet;
use smol_str::SmolStr;

use crate::lists::Lists;

macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(pub(crate) u32);

        impl $name {
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

index_type!(
    /// A named rule or a part. The named rules come first.
    RuleId
);
index_type!(TerminalId);
index_type!(AltId);
index_type!(
    /// One occurrence of a symbol in an alternative.
    Position
);

impl TerminalId {
    /// The end of input.
    pub const END: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol {
    Terminal(TerminalId),
    Rule(RuleId),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Terminal {
    /// As first written in the file.
    pub spelling: SmolStr,
    pub kind: TerminalKind,
    pub precedence: Option<Precedence>,
}

/// What `%left` and its kin declare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precedence {
    /// A higher level binds tighter.
    pub level: u32,
    pub associativity: Associativity,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TerminalKind {
    End,
    Literal(SmolStr),
    Class(Arc<CharSet>),
    /// A name with no definition.
    Name(SmolStr),
    /// What a token rule reads.
    Token(RuleId),
    /// Prose, a predicate, an exception or a broken rule.
    Opaque,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleKind {
    Named,
    /// A named rule that describes what a lexer reads. Other rules see it as one terminal.
    Token,
    Group,
    /// An option or repetition of the group `body`. If `min` is 0 it is a decision: enter, or skip.
    Repeat {
        body: RuleId,
        min: u16,
        max: Option<u16>,
    },
    /// The decision to take `body` once more, or to stop.
    More {
        body: RuleId,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rule {
    pub kind: RuleKind,
    /// The named rule that this is, or is written in.
    pub owner: RuleId,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Alt {
    pub rule: RuleId,
    pub symbols: Range<u32>,
    pub number: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Grammar {
    pub(crate) names: Vec<SmolStr>,
    pub(crate) rules: Vec<Rule>,
    pub(crate) alts: Vec<Alt>,
    pub(crate) alts_by_rule: Lists<AltId>,
    pub(crate) symbols: Vec<Symbol>,
    pub(crate) terminals: Arc<Vec<Terminal>>,
    /// Uses that the analysis cannot see: in a broken rule, an exception or a predicate. Sorted.
    pub(crate) mentions: Vec<(RuleId, RuleId)>,
    pub(crate) starts: Vec<RuleId>,
    /// The token rules that the lexer drops.
    pub(crate) skipped: Vec<RuleId>,
    /// The rules that the format's tool uses by itself, as for recovery from errors.
    pub(crate) kept: Vec<RuleId>,
    /// Bison's actions inside an alternative, each with the number of symbols before it. Sorted.
    pub(crate) inner_actions: Vec<(AltId, usize)>,
    /// What `%prec` gives to an alternative. Sorted.
    pub(crate) stated_precedence: Vec<(AltId, Precedence)>,
}

impl Grammar {
    /// The named rules, in the order of their first definitions.
    pub fn named_rules(&self) -> impl DoubleEndedIterator<Item = RuleId> + ExactSizeIterator + use<> {
        (0..self.names.len() as u32).map(RuleId)
    }

    /// The named rules, then the parts.
    pub fn all_rules(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.rules.len() as u32).map(RuleId)
    }

    pub fn rule(&self, rule: RuleId) -> &Rule {
        &self.rules[rule.index()]
    }

    pub fn is_named(&self, rule: RuleId) -> bool {
        rule.index() < self.names.len()
    }

    /// `letter = ? any letter ?` is a terminal with a name.
    pub(crate) fn is_only_described(&self, rule: RuleId) -> bool {
        let &[alt] = self.alternatives(rule) else { return false };
        matches!(*self.symbols(alt), [Symbol::Terminal(only)] if self.terminal(only).kind == TerminalKind::Opaque)
    }

    /// The rules that `rule` names where the analysis cannot follow.
    pub(crate) fn mentioned_by(&self, rule: RuleId) -> impl Iterator<Item = RuleId> + '_ {
        let first = self.mentions.partition_point(|&(user, _)| user < rule);
        self.mentions[first..].iter().take_while(move |&&(user, _)| user == rule).map(|&(_, used)| used)
    }

    pub fn has_parts(&self) -> bool {
        self.rules.len() > self.names.len()
    }

    /// The name as written; for a part, that of the rule it is written in.
    pub fn name(&self, rule: RuleId) -> &str {
        &self.names[self.rule(rule).owner.index()]
    }

    pub fn starts(&self) -> &[RuleId] {
        &self.starts
    }

    pub fn set_starts(&mut self, starts: Vec<RuleId>) {
        self.starts = starts;
    }

    /// The token rules that the lexer drops from the input.
    pub fn skipped(&self) -> &[RuleId] {
        &self.skipped
    }

    /// How many actions stand inside the alternative, just after its first `count` symbols.
    pub fn inner_actions(&self, alt: AltId, count: usize) -> usize {
        let first = self.inner_actions.partition_point(|&place| place < (alt, count));
        self.inner_actions[first..].iter().take_while(|&&place| place == (alt, count)).count()
    }

    /// The precedence that the alternative states for itself, with `%prec`.
    pub fn stated_precedence(&self, alt: AltId) -> Option<Precedence> {
        let at = self.stated_precedence.binary_search_by_key(&alt, |&(alt, _)| alt).ok()?;
        Some(self.stated_precedence[at].1)
    }

    /// As in yacc: the stated precedence, or else that of the last terminal.
    pub fn precedence(&self, alt: AltId) -> Option<Precedence> {
        let last_terminal = self.symbols(alt).iter().rev().find_map(|symbol| match symbol {
            Symbol::Terminal(terminal) => Some(self.terminal(*terminal)),
            Symbol::Rule(_) => None,
        });
        self.stated_precedence(alt).or_else(|| last_terminal?.precedence)
    }

    pub fn alternatives(&self, rule: RuleId) -> &[AltId] {
        self.alts_by_rule.of(rule.index())
    }

    pub fn all_alternatives(&self) -> impl Iterator<Item = AltId> + use<> {
        (0..self.alts.len() as u32).map(AltId)
    }

    pub fn symbols(&self, alt: AltId) -> &[Symbol] {
        let range = &self.alts[alt.index()].symbols;
        &self.symbols[range.start as usize..range.end as usize]
    }

    pub fn positions(&self, alt: AltId) -> impl DoubleEndedIterator<Item = Position> + use<> {
        self.alts[alt.index()].symbols.clone().map(Position)
    }

    pub fn rule_of(&self, alt: AltId) -> RuleId {
        self.alts[alt.index()].rule
    }

    /// Counts from 1 through the file. The alternatives of parts have no number.
    pub fn number(&self, alt: AltId) -> Option<u32> {
        Some(self.alts[alt.index()].number).filter(|&number| number > 0)
    }

    pub fn symbol(&self, position: Position) -> Symbol {
        self.symbols[position.index()]
    }

    pub fn alt_at(&self, position: Position) -> AltId {
        AltId(self.alts.partition_point(|alt| alt.symbols.end <= position.0) as u32)
    }

    /// The symbols before and after `position` in its alternative.
    pub fn around(&self, position: Position) -> (&[Symbol], &[Symbol]) {
        let range = &self.alts[self.alt_at(position).index()].symbols;
        (&self.symbols[range.start as usize..position.index()], &self.symbols[position.index() + 1..range.end as usize])
    }

    pub fn terminals(&self) -> impl ExactSizeIterator<Item = TerminalId> + use<> {
        (0..self.terminals.len() as u32).map(TerminalId)
    }

    pub fn terminal(&self, terminal: TerminalId) -> &Terminal {
        &self.terminals[terminal.index()]
    }

    pub fn spelling(&self, terminal: TerminalId) -> &str {
        &self.terminal(terminal).spelling
    }

    /// If a named rule is only a description, as in `<letter> ::= ? any letter ?`, the terminal that stands for it.
    pub fn prose(&self, rule: RuleId) -> Option<TerminalId> {
        let &[only] = self.alternatives(rule) else { return None };
        let &[Symbol::Terminal(terminal)] = self.symbols(only) else { return None };
        (self.is_named(rule) && self.terminal(terminal).kind == TerminalKind::Opaque).then_some(terminal)
    }

    /// The terminals of an example, in which a [`Self::prose`] rule stands for its own.
    pub fn terminals_of(&self, example: &[Symbol]) -> Vec<TerminalId> {
        let terminal = |symbol: &Symbol| match *symbol {
            Symbol::Terminal(terminal) => Some(terminal),
            Symbol::Rule(rule) => self.prose(rule),
        };
        example.iter().filter_map(terminal).collect()
    }

    /// The number of symbols and alternatives: what one analysis costs.
    pub fn size(&self) -> usize {
        self.symbols.len() + self.alts.len()
    }

    /// A symbol as people write it. A part is shown by its contents, as it has no name.
    pub fn describe(&self, symbol: Symbol) -> String {
        let rule = match symbol {
            Symbol::Terminal(terminal) => return self.spelling(terminal).to_owned(),
            Symbol::Rule(rule) => rule,
        };
        let inside = |group: RuleId| {
            let alternatives = self.alternatives(group).iter().map(|&alt| self.describe_all(self.symbols(alt)));
            alternatives.collect::<Vec<_>>().join(" | ")
        };
        match self.rule(rule).kind {
            RuleKind::Named | RuleKind::Token => self.name(rule).to_owned(),
            RuleKind::Group => match self.alternatives(rule) {
                [only] if self.symbols(*only).len() == 1 => inside(rule),
                _ => format!("( {} )", inside(rule)),
            },
            RuleKind::Repeat { body, min: 0, max: Some(1) } => format!("[ {} ]", inside(body)),
            RuleKind::Repeat { body, min: 0, max: None } | RuleKind::More { body } => format!("{{ {} }}", inside(body)),
            RuleKind::Repeat { body, min: 1, max: None } => format!("( {} )+", inside(body)),
            RuleKind::Repeat { body, min, max } => {
                format!("( {} ){{{min},{}}}", inside(body), max.map_or(String::new(), |max| max.to_string()))
            }
        }
    }

    pub fn describe_all(&self, symbols: &[Symbol]) -> String {
        if symbols.is_empty() {
            return "ε".to_owned();
        }
        symbols.iter().map(|&symbol| self.describe(symbol)).collect::<Vec<_>>().join(" ")
    }

    /// `E → T E'`.
    pub fn production(&self, alt: AltId) -> String {
        format!("{} → {}", self.describe(Symbol::Rule(self.rule_of(alt))), self.describe_all(self.symbols(alt)))
    }
}
