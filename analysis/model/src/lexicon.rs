//! Gathers the patterns of a grammar that defines its own tokens, for the lexer.

use std::cmp::Reverse;

use bnfls_grammar::{
    Grammar, RuleId, Symbol, TerminalId, TerminalKind,
    run::{Definition, Lexicon, Switch, Yield},
};
use bnfls_syntax::{Block, Command, Declaration, Lexing, Node, NodeKind, NodeRef, Opaque, Predefined, in_any_case};
use bnfls_text::{CharSet, Pattern};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    Model,
    exceptions::one_character,
    token_rules::{TokenRule, is_any_case, token_rules},
    wording::quoted,
};

/// How many rules deep the length of a token's longest text is worked out.
const MAX_DEPTH: usize = 10;

/// The lexicon for sentences of `rule`, which use the `reached` terminals. `None` if the grammar leaves its tokens
/// to the usual lexer. Fails with the reason why a token cannot be read.
pub(crate) fn lexicon(model: &Model, rule: RuleId, reached: &[TerminalId]) -> Result<Option<Lexicon>, String> {
    let is_contextual = model.semantics().lexing == Lexing::Contextual;
    let mut gatherer = Gatherer::new(model);
    let is_name = |&terminal: &TerminalId| matches!(model.grammar().terminal(terminal).kind, TerminalKind::Name(_));
    let has_lexer_elsewhere = gatherer.rules.is_empty() && !is_contextual && reached.iter().any(is_name);
    if !model.semantics().defines_tokens() || has_lexer_elsewhere {
        return Ok(None);
    }
    // The text of one token is read as its parts, with nothing skipped between them.
    let inside = gatherer.by_rule.get(&rule).map(|definitions| definitions[0]);
    let mut tokens = Vec::new();
    if is_contextual || inside.is_some() {
        for &terminal in reached {
            tokens.extend(gatherer.terminal(terminal, inside.is_some_and(|token| token.any_case))?);
        }
        // A keyword comes before a pattern that matches it too.
        tokens.sort_by_cached_key(|token| gatherer.longest(&token.pattern));
    } else {
        tokens = gatherer.in_order_of_the_text()?;
    }
    if inside.is_none() {
        tokens.extend(gatherer.skipped()?);
    }
    let patterns = gatherer.named_patterns()?;
    Ok(Some(Lexicon {
        tokens,
        patterns,
        takes_first_match: is_contextual,
        is_contextual: is_contextual || inside.is_some(),
    }))
}

/// Where a pattern is written.
#[derive(Clone, Copy)]
struct Site<'a> {
    block: &'a Block,
    any_case: bool,
}

struct Gatherer<'a> {
    model: &'a Model,
    grammar: &'a Grammar,
    rules: Vec<TokenRule<'a>>,
    by_rule: FxHashMap<RuleId, Vec<TokenRule<'a>>>,
    /// The terminals that have a name, by that.
    terminals: FxHashMap<&'a str, TerminalId>,
    /// The patterns that the format's library gives to names.
    library: FxHashMap<&'a str, &'static str>,
    /// The rules that [`Pattern::Named`] refers to, by its number.
    named: Vec<RuleId>,
    numbers: FxHashMap<RuleId, usize>,
    /// The modes after the first, by their number less one.
    modes: Vec<&'a str>,
    /// The answers of [`Self::longest`] for rules, and how many are being worked out.
    widths: FxHashMap<RuleId, u32>,
    depth: usize,
}

fn plain(name: &str, pattern: Pattern, result: Yield) -> Definition {
    Definition { name: name.to_owned(), pattern, result, priority: 0, mode: 0, switches: Vec::new() }
}

fn text(text: &str, any_case: bool) -> Pattern {
    Pattern::Sequence(text.chars().map(|c| set(&CharSet::of([c]), any_case)).collect())
}

fn set(set: &CharSet, any_case: bool) -> Pattern {
    Pattern::Set(if any_case { in_any_case(set) } else { set.clone() })
}

impl<'a> Gatherer<'a> {
    fn new(model: &'a Model) -> Self {
        let grammar = model.grammar();
        let rules = token_rules(model.document(), &model.names);
        let mut by_rule: FxHashMap<RuleId, Vec<TokenRule<'a>>> = FxHashMap::default();
        for token in &rules {
            by_rule.entry(token.rule).or_default().push(*token);
        }
        let terminals = grammar.terminals().filter_map(|terminal| match &grammar.terminal(terminal).kind {
            TerminalKind::Name(name) => Some((name.as_str(), terminal)),
            TerminalKind::Token(rule) => Some((grammar.name(*rule), terminal)),
            _ => None,
        });
        let library = model.declarations().filter_map(|(placed, declaration)| match *declaration {
            Declaration::Library { name, pattern, .. } => Some((placed.block.slice(name), pattern)),
            _ => None,
        });
        let (named, numbers, modes, widths, depth) = Default::default();
        Self {
            model,
            grammar,
            rules,
            by_rule,
            terminals: terminals.collect(),
            library: library.collect(),
            named,
            numbers,
            modes,
            widths,
            depth,
        }
    }

    /// As ANTLR orders them: the literals that no token rule defines, then the token rules.
    fn in_order_of_the_text(&mut self) -> Result<Vec<Definition>, String> {
        let grammar = self.grammar;
        let is_phrase = |&alt: &_| !self.by_rule.contains_key(&grammar.rule(grammar.rule_of(alt)).owner);
        let symbols = grammar.all_alternatives().filter(is_phrase).flat_map(|alt| grammar.symbols(alt));
        let used: FxHashSet<&Symbol> = symbols.collect();
        let is_used = |&terminal: &TerminalId| used.contains(&Symbol::Terminal(terminal));
        let of_kind = |is_wanted: fn(&TerminalKind) -> bool| {
            grammar.terminals().filter(is_used).filter(move |&terminal| is_wanted(&grammar.terminal(terminal).kind))
        };
        let mut tokens = Vec::new();
        let any_case = is_any_case(self.model.document());
        for literal in of_kind(|kind| matches!(kind, TerminalKind::Literal(_))) {
            tokens.extend(self.terminal(literal, any_case)?);
        }
        for token in self.rules.clone().iter().filter(|token| !token.is_fragment) {
            tokens.extend(self.token_rule(token)?);
        }
        // What only outside code could produce is typed by its name.
        for name in of_kind(|kind| matches!(kind, TerminalKind::Name(_))) {
            if !tokens.iter().any(|token| token.result == Yield::Terminal(name)) {
                tokens.extend(self.terminal(name, false)?);
            }
        }
        Ok(tokens)
    }

    /// One definition, or one for each alternative if they may end in different commands.
    fn token_rule(&mut self, token: &TokenRule<'a>) -> Result<Vec<Definition>, String> {
        let name = self.grammar.name(token.rule);
        let result = if self.grammar.skipped().contains(&token.rule) { Yield::Skipped } else { self.result(name) };
        let whole = Definition { mode: self.mode(token.mode), ..plain(name, self.reference(token.rule), result) };
        if !token.has_commands() {
            return Ok(vec![whole]);
        }
        let site = Site { block: token.block, any_case: token.any_case };
        let mut definitions = Vec::new();
        for (alt, commands) in token.alternatives() {
            let pattern = self.pattern(site, alt).map_err(|why| unreadable(name, &why))?;
            let mut definition = Definition { pattern, ..whole.clone() };
            for command in commands {
                match command {
                    Command::Skip => definition.result = Yield::Skipped,
                    Command::More => definition.result = Yield::More,
                    Command::Type(_) if definition.result == Yield::Skipped => {}
                    Command::Type(name) => definition.result = self.result(site.block.slice(name)),
                    Command::Mode(name) => {
                        definition.switches.push(Switch::To(self.mode(Some(site.block.slice(name)))))
                    }
                    Command::PushMode(name) => {
                        definition.switches.push(Switch::Push(self.mode(Some(site.block.slice(name)))))
                    }
                    Command::PopMode => definition.switches.push(Switch::Pop),
                }
            }
            definitions.push(definition);
        }
        Ok(definitions)
    }

    fn result(&self, name: &str) -> Yield {
        self.terminals.get(name).map_or(Yield::Unused, |&terminal| Yield::Terminal(terminal))
    }

    fn mode(&mut self, name: Option<&'a str>) -> usize {
        let Some(name) = name.filter(|&name| name != "DEFAULT_MODE" && name != "0") else { return 0 };
        if !self.modes.contains(&name) {
            self.modes.push(name);
        }
        1 + self.modes.iter().position(|&known| known == name).unwrap_or(0)
    }

    /// `None` for the end of input.
    fn terminal(&mut self, terminal: TerminalId, any_case: bool) -> Result<Option<Definition>, String> {
        let spelling = self.grammar.spelling(terminal);
        let mut priority = 0;
        let pattern = match &self.grammar.terminal(terminal).kind {
            TerminalKind::End => return Ok(None),
            TerminalKind::Literal(value) => Ok(text(value, any_case)),
            TerminalKind::Class(members) => Ok(set(members, any_case)),
            TerminalKind::Name(name) => self.library_pattern(name).unwrap_or_else(|| Ok(Pattern::text(name))),
            TerminalKind::Opaque if self.model.notation().is_pattern(spelling) => {
                self.model.notation().pattern(spelling)
            }
            TerminalKind::Opaque => Ok(Pattern::text(spelling)),
            TerminalKind::Token(rule) => {
                priority = self.by_rule.get(rule).map_or(0, |definitions| definitions[0].priority);
                Ok(self.reference(*rule))
            }
        };
        let pattern = pattern.map_err(|why| unreadable(spelling, &why))?;
        Ok(Some(Definition { priority, ..plain(spelling, pattern, Yield::Terminal(terminal)) }))
    }

    /// What the main file's `%ignore` lists, and the rules that a comment or setting has skipped.
    fn skipped(&mut self) -> Result<Vec<Definition>, String> {
        let (model, mut definitions) = (self.model, Vec::new());
        let main = model.document().main_file().span();
        let lists = model
            .declarations()
            .filter(|&(placed, declaration)| *declaration == Declaration::Skip && main.touches(placed.start));
        for (placed, _) in lists {
            for alt in placed.block.roots() {
                let name = placed.block.slice(alt.span());
                let pattern = self.pattern(Site { block: &placed.block, any_case: false }, alt);
                definitions.push(plain(name, pattern.map_err(|why| unreadable(name, &why))?, Yield::Skipped));
            }
        }
        for &rule in &model.steering.skipped {
            definitions.push(plain(model.name(rule), self.reference(rule), Yield::Skipped));
        }
        Ok(definitions)
    }

    fn library_pattern(&self, name: &str) -> Option<Result<Pattern, String>> {
        self.library.get(name).map(|source| self.model.notation().pattern(source))
    }

    fn reference(&mut self, rule: RuleId) -> Pattern {
        Pattern::Named(*self.numbers.entry(rule).or_insert_with(|| {
            self.named.push(rule);
            self.named.len() - 1
        }))
    }

    /// The patterns of the rules that have been referred to, and of those that they refer to.
    fn named_patterns(&mut self) -> Result<Vec<Pattern>, String> {
        let mut patterns = Vec::new();
        while let Some(&rule) = self.named.get(patterns.len()) {
            patterns.push(self.rule_pattern(rule).map_err(|why| unreadable(self.grammar.name(rule), &why))?);
        }
        Ok(patterns)
    }

    fn rule_pattern(&mut self, rule: RuleId) -> Result<Pattern, String> {
        let mut alternatives = Vec::new();
        for token in self.by_rule.get(&rule).ok_or("it is no token rule")?.clone() {
            for alt in token.block.roots() {
                alternatives.push(self.pattern(Site { block: token.block, any_case: token.any_case }, alt)?);
            }
        }
        Ok(self.choice(alternatives))
    }

    /// Where the first match is taken, Lark tries the alternative that can be longest first: `"=" | "=="` reads both.
    fn choice(&mut self, mut alternatives: Vec<Pattern>) -> Pattern {
        if self.model.semantics().lexing == Lexing::Contextual {
            alternatives.sort_by_cached_key(|alternative| Reverse(self.longest(alternative)));
        }
        Pattern::Choice(alternatives)
    }

    /// The most characters that `pattern` can match, or `u32::MAX`.
    fn longest(&mut self, pattern: &Pattern) -> u32 {
        match pattern {
            Pattern::Set(_) => 1,
            Pattern::Look(..) | Pattern::End => 0,
            Pattern::Sequence(parts) => parts.iter().fold(0, |sum, part| sum.saturating_add(self.longest(part))),
            Pattern::Choice(parts) => parts.iter().map(|part| self.longest(part)).max().unwrap_or(0),
            Pattern::Repeat { inner, max, .. } => self.longest(inner).saturating_mul(max.unwrap_or(u32::MAX)),
            Pattern::Named(number) => {
                let rule = self.named[*number];
                if !self.widths.contains_key(&rule) && self.depth < MAX_DEPTH {
                    // This is the answer for a rule that leads back to itself.
                    self.widths.insert(rule, u32::MAX);
                    self.depth += 1;
                    let width = self.rule_pattern(rule).map_or(0, |pattern| self.longest(&pattern));
                    self.depth -= 1;
                    self.widths.insert(rule, width);
                }
                self.widths.get(&rule).copied().unwrap_or(u32::MAX)
            }
        }
    }

    fn pattern(&mut self, site: Site<'_>, node: NodeRef<'_>) -> Result<Pattern, String> {
        let (model, written) = (self.model, site.block.slice(node.span()));
        let mut children = || node.children().map(|child| self.pattern(site, child)).collect::<Result<Vec<_>, _>>();
        Ok(match node.kind() {
            NodeKind::Alternative | NodeKind::Empty => Pattern::Sequence(children()?),
            NodeKind::Group => {
                let alternatives = children()?;
                self.choice(alternatives)
            }
            NodeKind::Repeat { min, max } => Pattern::Repeat {
                inner: Box::new(Pattern::Sequence(children()?)),
                min: min.into(),
                max: (max != Node::UNBOUNDED).then_some(max.into()),
                is_greedy: !site.block.is_reluctant(node.span()),
            },
            NodeKind::Literal { value, .. } => text(model.document().word(value), site.any_case),
            NodeKind::Class(class) => set(&site.block.classes[class as usize], site.any_case),
            NodeKind::Opaque(Opaque::Pattern) => model.notation().pattern(written)?,
            NodeKind::AnyBut => {
                let members = one_character(model.document(), &model.names, site.block, node);
                let left_out =
                    members.ok_or_else(|| format!("{} is no set of characters", quoted(written)))?.complement();
                Pattern::Set(if site.any_case { in_any_case(&left_out) } else { left_out }.complement())
            }
            NodeKind::Name { word, .. } => match model.names.rule(word) {
                Some(rule) => self.reference(rule),
                None if model.notation().predefined(written) == Some(Predefined::End) => Pattern::End,
                None => {
                    self.library_pattern(written).ok_or_else(|| format!("{} is not defined", quoted(written)))??
                }
            },
            _ => return Err(format!("a token cannot hold {}", quoted(written))),
        })
    }
}

fn unreadable(token: &str, why: &str) -> String {
    format!("the token {} cannot be read: {why}", quoted(token))
}
