//! Parses a sentence, and puts the tree, the trace and a rejection into the user's words.

use std::ops::Range;

use bnfls_classes::lr::Table;
use bnfls_grammar::{
    AltId, Atom, Conflict, RuleId, Symbol, TerminalId,
    run::{Action, Derivation, Event, Lexeme, Outcome, earley, predictive},
};

use crate::{
    Example, Model,
    drawing::{self, escaped},
    wording::{any_token, clip, quoted},
};

/// The steps that the general parser may take on input from the user. The predictive one may take 16 times as many.
pub const STEP_BUDGET: usize = 6_000_000;

/// How much of the stack and of the input a row of a trace shows.
pub(crate) const TRACE_WIDTH: usize = 24;

pub struct Run<'a> {
    pub(crate) model: &'a Model,
    pub(crate) text: &'a str,
    pub(crate) lexemes: Vec<Lexeme>,
    outcome: Outcome,
    /// The LR table that it ran on, if any.
    pub(crate) table: Option<Table<'a>>,
    /// False if the general parser was needed.
    pub is_predictive: bool,
}

/// Gives the outcome for a rule and its tokens, and whether a deterministic parser came to it.
type Parse<'a> = dyn Fn(RuleId, &[Atom]) -> Result<(Outcome, bool), String> + 'a;

pub struct Failure<'a> {
    /// In bytes of the input. Empty at its end.
    pub range: Range<usize>,
    /// From 1, the column in characters.
    pub line: usize,
    pub column: usize,
    pub found: Option<&'a str>,
    pub expected: &'a [TerminalId],
    pub message: String,
}

/// Part of a walk over the tree, which has only the rules that the user named. `step` is the row of the trace.
pub enum Node<'a> {
    Open { alt: AltId, step: usize },
    Token { terminal: TerminalId, text: &'a str, offset: usize, step: usize },
    Close,
}

pub struct TraceRow {
    pub stack: String,
    pub input: String,
    pub action: String,
}

/// The parser steps that all of a file's examples may take, and the least that one gets.
const EXAMPLE_BUDGET: (usize, usize) = (2_000_000, 2_000);

impl Model {
    /// The sentences of the `accept` and `reject` comments, each with the rule that it is about.
    pub fn examples(&self) -> impl Iterator<Item = (Option<RuleId>, &str)> {
        self.steering.examples.iter().map(|example| (example.rule, example.text.as_str()))
    }

    pub fn run_example<'a>(&'a self, example: &'a Example) -> Result<Run<'a>, String> {
        self.run(
            example.rule,
            &example.text,
            (EXAMPLE_BUDGET.0 / self.steering.examples.len().max(4)).max(EXAMPLE_BUDGET.1),
        )
    }

    /// What someone who runs the grammar should know about its lexer.
    pub fn lexing_notes(&self) -> Vec<String> {
        let unreadable = self.start().and_then(|start| self.lexer(start).ok()).map(|lexer| lexer.unreadable.clone());
        let note = |rule: RuleId| {
            format!(
                "the token {} is typed by its name, as its rule is not a regular pattern of characters",
                quoted(self.name(rule))
            )
        };
        let unmodelled =
            self.unmodelled_in_words().map(|things| format!("the real parser may answer otherwise, by its {things}"));
        unreadable.into_iter().flatten().map(note).chain(unmodelled).collect()
    }

    /// Parses `text` as `rule` or, with none, as the first start rule that accepts it. Fails past a limit.
    pub fn run<'a>(&'a self, rule: Option<RuleId>, text: &'a str, budget: usize) -> Result<Run<'a>, String> {
        let starts = self.grammar().starts();
        let rules = if rule.is_some() { rule.as_slice() } else { starts };
        self.run_by(rules, text, budget, &|rule, atoms| self.parse_atoms(rule, atoms, budget))
    }

    /// Parses `text` as the first of `rules` that accepts it.
    pub(crate) fn run_by<'a>(
        &'a self,
        rules: &[RuleId],
        text: &'a str,
        budget: usize,
        parse: &Parse<'_>,
    ) -> Result<Run<'a>, String> {
        let mut first: Option<Run<'a>> = None;
        for &rule in rules {
            let lexer = self.lexer(rule)?;
            let run_on = |lexemes: Vec<Lexeme>| -> Result<Run<'a>, String> {
                let atoms: Vec<Atom> = lexemes.iter().map(|lexeme| lexeme.atom).collect();
                let (outcome, is_predictive) = parse(rule, &atoms)?;
                Ok(Run { model: self, text, lexemes, outcome, table: None, is_predictive })
            };
            let mut run = run_on(lexer.read(text))?;
            if !run.is_accepted() && lexer.is_contextual() {
                let lexemes = lexer.read_as_expected(self.analysis(), rule, text, budget);
                run = run_on(lexemes.ok_or_else(|| format!("parsing takes more than the limit of {budget} steps"))?)?;
            }
            if run.is_accepted() {
                return Ok(run);
            }
            first.get_or_insert(run);
        }
        first.ok_or_else(|| "the grammar has no rules".to_owned())
    }

    /// The outcome, and whether it is the predictive parser's.
    fn parse_atoms(&self, rule: RuleId, atoms: &[Atom], budget: usize) -> Result<(Outcome, bool), String> {
        let analysis = self.analysis();
        let past = |limit: usize| format!("parsing takes more than the limit of {limit} steps");
        if self.grammar().starts().contains(&rule) && self.is_top_down() {
            match predictive(analysis, self.top_down(), rule, atoms, budget * 16) {
                Some(prediction) if prediction.is_certain => return Ok((prediction.outcome, true)),
                None if analysis.is_ll1() => return Err(past(budget * 16)),
                _ => {}
            }
        }
        Ok((earley(analysis, rule, atoms, budget).ok_or_else(|| past(budget))?, false))
    }

    /// Whether sentences get the trees of a generated parser. Where the author has only allowed conflicts, they are
    /// left to the general parser, which shows an ambiguity.
    fn is_top_down(&self) -> bool {
        let analysis = self.analysis();
        if analysis.is_ll1() {
            return true;
        }
        let is_recursive = |&rule: &RuleId| analysis.is_reached(rule) && analysis.is_left_recursive(rule);
        let recursive: Vec<RuleId> = self.grammar().named_rules().filter(is_recursive).collect();
        let is_steered = self.lookahead() > 1 || recursive.iter().any(|&rule| analysis.climbs(rule));
        let has_only_loops = !recursive.is_empty() && recursive.iter().all(|&rule| self.is_loop(rule));
        if !(is_steered || has_only_loops) || !recursive.iter().all(|&rule| analysis.can_loop(rule)) {
            return false;
        }
        let is_accepted = |conflict: &Conflict, rule: RuleId| {
            !analysis.is_reached(rule) || is_steered && self.is_allowed(conflict.kind.into(), rule)
        };
        self.top_down().past_limit().is_none()
            && self.open_conflicts().all(|conflict| is_accepted(conflict, conflict.decision))
            && self.top_down().loop_conflicts().all(|(of, conflict)| is_accepted(conflict, of.rule))
    }
}

impl<'a> Run<'a> {
    pub fn start(&self) -> RuleId {
        self.outcome.derivation.start
    }

    pub fn is_accepted(&self) -> bool {
        self.outcome.rejection.is_none()
    }

    /// One for a sentence, two for an ambiguous one, and none after a rejection.
    pub fn trees(&self) -> impl Iterator<Item = &Derivation> {
        self.is_accepted().then_some(&self.outcome.derivation).into_iter().chain(&self.outcome.second)
    }

    /// The alternatives taken, as far as the parser came.
    pub fn derivation(&self) -> &Derivation {
        &self.outcome.derivation
    }

    pub fn numbers<'s>(&'s self, derivation: &'s Derivation) -> impl Iterator<Item = u32> + 's {
        derivation.numbers(self.model.grammar())
    }

    pub fn token_ranges(&self) -> impl Iterator<Item = Range<usize>> + '_ {
        (0..self.lexemes.len()).map(|at| self.range(at))
    }

    pub(crate) fn range(&self, token: usize) -> Range<usize> {
        self.lexemes
            .get(token)
            .map_or(self.text.len()..self.text.len(), |lexeme| lexeme.start as usize..lexeme.end as usize)
    }

    /// A token as it was typed, on one line.
    fn typed(&self, token: usize) -> String {
        let text = &self.text[self.range(token)];
        if text.contains(char::is_whitespace) && text.trim().len() < text.len() {
            escaped(text)
        } else {
            clip(text, 40)
        }
    }

    pub fn failure(&self) -> Option<Failure<'_>> {
        let rejection = self.outcome.rejection.as_ref()?;
        let range = self.range(rejection.at);
        let found = (!range.is_empty()).then(|| &self.text[range.clone()]);
        let what = found.map_or("the end of input".to_owned(), |_| quoted(&self.typed(rejection.at)));
        let message = format!("expected {}, found {what}", any_token(self.model.grammar(), &rejection.expected));
        let before = &self.text[..range.start];
        let (line, column) =
            (1 + before.matches('\n').count(), 1 + before.chars().rev().take_while(|&c| c != '\n').count());
        Some(Failure { range, line, column, found, expected: &rejection.expected, message })
    }

    pub fn nodes<'s>(&'s self, tree: &'s Derivation) -> impl Iterator<Item = Node<'a>> + 's {
        let grammar = self.model.grammar();
        let numbered = tree.events(grammar).scan(0, |steps, event| {
            let step = *steps;
            *steps += usize::from(!matches!(event, Event::Close(_)));
            Some((event, step))
        });
        numbered.filter_map(move |(event, step)| match event {
            Event::Open(alt) => grammar.number(alt).map(|_| Node::Open { alt, step }),
            Event::Close(alt) => grammar.number(alt).map(|_| Node::Close),
            Event::Token(terminal, at) => {
                let range = if terminal == TerminalId::END { self.text.len()..self.text.len() } else { self.range(at) };
                Some(Node::Token { terminal, offset: range.start, text: &self.text[range], step })
            }
        })
    }

    pub fn outline(&self) -> String {
        self.outcome.derivation.outline(self.model.grammar(), false, |terminal, at| {
            if terminal == TerminalId::END { "$".to_owned() } else { self.typed(at) }
        })
    }

    /// Draws a tree with a line for each node, and hands the lines to `line` for as long as it returns true.
    pub fn draw(&self, tree: &Derivation, line: impl FnMut(String) -> bool) {
        let grammar = self.model.grammar();
        let with_depths = || {
            let mut nodes = self.nodes(tree).peekable();
            let mut open = 0;
            std::iter::from_fn(move || {
                while nodes.next_if(|node| matches!(node, Node::Close)).is_some() {
                    open -= 1;
                }
                let (node, depth) = (nodes.next()?, open);
                open += usize::from(matches!(node, Node::Open { .. }));
                Some((depth, node, matches!(nodes.peek(), Some(Node::Close))))
            })
        };
        let labelled = with_depths().map(|(depth, node, is_empty)| {
            let label = match node {
                Node::Open { alt, .. } => drawing::rule_label(grammar, alt, is_empty),
                Node::Token { terminal, text, .. } => drawing::token_label(grammar, terminal, text),
                Node::Close => String::new(),
            };
            (depth, label)
        });
        drawing::draw(with_depths().map(|(depth, ..)| depth), labelled, line);
    }

    /// The tokens that a parser has yet to read, or the first of them.
    pub(crate) fn input_from(&self, at: usize) -> String {
        let end = self.lexemes.len().min(at + TRACE_WIDTH);
        let last = if end < self.lexemes.len() { "… $" } else { "$" };
        (at..end).map(|token| self.typed(token)).chain([last.to_owned()]).collect::<Vec<_>>().join(" ")
    }

    /// The table of the textbooks, with the top of the stack on the right, for as long as `row` returns true.
    pub fn trace(&self, mut row: impl FnMut(TraceRow) -> bool) {
        let grammar = self.model.grammar();
        if let Some(table) = &self.table {
            return self.shift_reduce_trace(table, row);
        }
        self.outcome.derivation.trace(grammar, self.lexemes.len(), |stack, at, action| {
            let hidden = stack.len().saturating_sub(TRACE_WIDTH);
            let symbols = stack[hidden..].iter().map(|&symbol: &Symbol| clip(&grammar.describe(symbol), 40));
            let stack = std::iter::once(if hidden > 0 { "$ …" } else { "$" }.to_owned()).chain(symbols);
            let action = match action {
                Action::Expand(alt) => {
                    let production = clip(&grammar.production(alt), 120);
                    grammar.number(alt).map_or(production.clone(), |number| format!("{number}: {production}"))
                }
                Action::Match(terminal) => format!("match {}", clip(grammar.spelling(terminal), 40)),
                Action::Stop => {
                    self.failure().map_or("accept".to_owned(), |failure| format!("error: {}", failure.message))
                }
            };
            row(TraceRow { stack: stack.collect::<Vec<_>>().join(" "), input: self.input_from(at), action })
        });
    }
}
