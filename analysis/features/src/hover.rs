//! What to show on hover: a rule's sets and why, an alternative's select set, an example's tree.

use bnfls_grammar::{
    AltId, Position, RuleId, RuleKind, Symbol, TerminalId, TerminalKind,
    explain::{Measure, why_first, why_follow},
};
use bnfls_model::{
    Example, Model,
    difference::Difference,
    references::name_at,
    wording::{clip, example, list},
};
use bnfls_syntax::{NodeKind, Opaque};
use bnfls_text::Span;

const SHOWN_MEMBERS: usize = 40;
const EXPLAINED_MEMBERS: usize = 6;
const SHOWN_SENTENCES: usize = 4;
const SHOWN_TREE_LINES: usize = 60;

pub struct Hover {
    pub span: Span,
    pub text: String,
}

/// The text is Markdown if `is_markdown`, and plain otherwise.
pub fn hover(model: &Model, offset: u32, is_markdown: bool) -> Option<Hover> {
    let mut page = Page { model, is_markdown, paragraphs: Vec::new() };
    let span = match model.steering.examples.iter().find(|example| example.span.touches(offset)) {
        Some(example) => page.example(example),
        None => page.grammar_at(offset)?,
    };
    Some(Hover { span, text: page.paragraphs.join(if is_markdown { "\n\n" } else { "\n" }) })
}

fn braced(members: &[String]) -> String {
    if members.is_empty() { "∅".to_owned() } else { format!("{{ {} }}", members.join(", ")) }
}

struct Page<'a> {
    model: &'a Model,
    is_markdown: bool,
    paragraphs: Vec<String>,
}

impl Page<'_> {
    /// The user's text, which Markdown must show as it is.
    fn code(&self, text: &str) -> String {
        let text = clip(text, 200);
        if !self.is_markdown {
            return text;
        }
        let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
        let (fence, pad) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
        format!("{fence}{pad}{text}{pad}{fence}")
    }

    fn heading(&self, text: &str) -> String {
        if self.is_markdown { format!("**{text}**") } else { text.to_owned() }
    }

    fn set(&self, terminals: impl IntoIterator<Item = TerminalId>) -> String {
        braced(&self.members(terminals))
    }

    fn members(&self, terminals: impl IntoIterator<Item = TerminalId>) -> Vec<String> {
        let spellings = self.model.spellings(terminals);
        let mut members: Vec<String> =
            spellings.iter().take(SHOWN_MEMBERS).map(|spelling| self.code(spelling)).collect();
        members
            .extend((spellings.len() > SHOWN_MEMBERS).then(|| format!("and {} more", spellings.len() - SHOWN_MEMBERS)));
        members
    }

    fn grammar_at(&mut self, offset: u32) -> Option<Span> {
        let (model, grammar) = (self.model, self.model.grammar());
        let name = name_at(model, offset).filter(|name| offset < name.span.end || name.is_definition);
        let mut span = name.map(|name| name.span);
        if let Some(rule) = name.and_then(|name| name.rule) {
            self.rule(rule);
        }
        let placed = model.document().block_at(offset)?;
        let opaque = placed
            .block
            .nodes
            .iter()
            .find(|node| matches!(node.kind, NodeKind::Opaque(_)) && node.span.shift(placed.start).touches(offset));
        if let Some(node) = opaque {
            let what = match node.kind {
                NodeKind::Opaque(Opaque::Exception) => "An exception",
                NodeKind::Opaque(Opaque::Predicate) => "A predicate",
                _ => "A description or pattern",
            };
            self.paragraphs.push(format!(
                "{what} is opaque to the analysis: {} counts as one terminal.",
                self.code(placed.block.slice(node.span))
            ));
            span = span.or(Some(node.span.shift(placed.start)));
        }
        // Down through the alternatives and parts that hold the cursor. The innermost choice is described.
        let mut decision = model.rule_of(placed).filter(|&rule| !model.names.info(rule).is_opaque);
        let (mut innermost, mut part) = (None, None);
        while let Some(&alt) = decision
            .take()
            .and_then(|rule| grammar.alternatives(rule).iter().find(|&&alt| model.alt_span(alt).touches(offset)))
        {
            if innermost.is_none() || grammar.alternatives(grammar.rule_of(alt)).len() > 1 {
                (innermost, part) = (Some(alt), None);
            }
            match grammar
                .positions(alt)
                .rfind(|&position| model.symbol_span(position).touches(offset))
                .map(|position| grammar.symbol(position))
            {
                Some(Symbol::Rule(inner)) if !grammar.is_named(inner) => match grammar.rule(inner).kind {
                    RuleKind::Repeat { body, .. } => (decision, part) = (Some(body), Some(inner)),
                    _ => decision = Some(inner),
                },
                Some(Symbol::Terminal(terminal))
                    if opaque.is_none() && matches!(grammar.terminal(terminal).kind, TerminalKind::Name(_)) =>
                {
                    self.paragraphs
                        .push(format!("{} is a terminal: no rule defines it.", self.code(grammar.spelling(terminal))));
                }
                _ => {}
            }
        }
        if let Some(alt) = innermost.filter(|&alt| !model.analysis().is_lexical(grammar.rule_of(alt))) {
            self.alternative(alt, part);
            span = span.or(Some(model.alt_span(alt)));
        }
        span.filter(|_| !self.paragraphs.is_empty())
    }

    fn rule(&mut self, rule: RuleId) {
        let (model, analysis, grammar) = (self.model, self.model.analysis(), self.model.grammar());
        let name = self.code(grammar.name(rule));
        if model.names.info(rule).is_opaque {
            return self.paragraphs.push(format!(
                "{name} is opaque to the analysis: its definition is broken or external, so it counts as one terminal."
            ));
        }
        let traits = [
            (grammar.starts().contains(&rule), "start rule"),
            (model.is_token(rule), "token rule, one terminal to the others"),
            (analysis.is_nullable(rule), "nullable"),
            (!analysis.is_nullable(rule), "not nullable"),
            (analysis.is_left_recursive(rule), "left-recursive"),
            (!analysis.is_productive(rule), "derives no sentence"),
            (!analysis.is_used(rule), "not reached from the start"),
        ];
        let traits: Vec<&str> = traits.into_iter().filter_map(|(holds, word)| holds.then_some(word)).collect();
        self.paragraphs.push(format!("{name}: {}", traits.join(", ")));
        let mut first = self.members(analysis.first(rule));
        if analysis.is_nullable(rule) {
            first.push("ε".to_owned());
        }
        self.paragraphs.push(format!("{} = {}", self.heading("FIRST"), braced(&first)));
        self.paragraphs.push(format!("{} = {}", self.heading("FOLLOW"), self.set(analysis.follow(rule))));
        let sentences: Vec<String> = analysis
            .sentences(rule, SHOWN_SENTENCES)
            .iter()
            .map(|symbols| self.code(&example(grammar, symbols)))
            .collect();
        if !sentences.is_empty() {
            self.paragraphs.push(format!(
                "{}: {}",
                self.heading(if analysis.finds_shortest_sentences() {
                    "Shortest sentences"
                } else {
                    "Short sentences"
                }),
                sentences.join(" · ")
            ));
        }
        let firsts = analysis.first(rule).take(EXPLAINED_MEMBERS).filter_map(|terminal| self.why_first(rule, terminal));
        let follows =
            analysis.follow(rule).take(EXPLAINED_MEMBERS).filter_map(|terminal| self.why_follow(rule, terminal));
        let reasons: Vec<String> = firsts.chain(follows).map(|reason| format!("- {reason}")).collect();
        if !reasons.is_empty() {
            self.paragraphs.extend([self.heading("Why"), reasons.join("\n")]);
        }
    }

    fn line_of(&self, position: Position) -> String {
        self.model.line_in_words(self.model.symbol_span(position))
    }

    /// The named rules among `uses`, with the middle of a long chain left out.
    fn chain(&self, uses: &[Position]) -> Vec<String> {
        let grammar = self.model.grammar();
        let mut rules: Vec<RuleId> = uses
            .iter()
            .filter_map(|&position| if let Symbol::Rule(rule) = grammar.symbol(position) { Some(rule) } else { None })
            .filter(|&rule| grammar.is_named(rule))
            .collect();
        let is_long = rules.len() > 6;
        if is_long {
            rules.drain(3..rules.len() - 2);
        }
        let mut names: Vec<String> = rules.into_iter().map(|rule| self.code(grammar.name(rule))).collect();
        if is_long {
            names.insert(3, "…".to_owned());
        }
        names
    }

    /// Only a token that comes through other rules needs explaining.
    fn why_first(&self, rule: RuleId, terminal: TerminalId) -> Option<String> {
        let analysis = self.model.analysis();
        let uses = why_first(analysis, rule, analysis.alphabet().atoms(terminal).next()?, Measure::Rules)?;
        let chain = Some(self.chain(&uses)).filter(|chain| !chain.is_empty())?;
        Some(format!(
            "{} comes first through {} ({})",
            self.code(self.model.grammar().spelling(terminal)),
            chain.join(", then "),
            self.line_of(*uses.last()?)
        ))
    }

    fn why_follow(&self, rule: RuleId, terminal: TerminalId) -> Option<String> {
        let (analysis, grammar) = (self.model.analysis(), self.model.grammar());
        let found = why_follow(analysis, rule, analysis.alphabet().atoms(terminal).next()?, Measure::Rules)?;
        let mut chain = self.chain(&found.uses);
        let place = match (found.source, found.uses.last()) {
            (Some(source), _) => format!(
                " in {} ({})",
                self.code(grammar.name(grammar.rule_of(grammar.alt_at(source)))),
                self.line_of(source)
            ),
            (None, last) => {
                chain.push(
                    self.code(grammar.name(last.map_or(rule, |&position| grammar.rule_of(grammar.alt_at(position))))),
                );
                ", the start rule".to_owned()
            }
        };
        let outermost = chain.pop()?;
        let endings: String = chain.iter().rev().map(|name| format!(", which can end in {name}")).collect();
        Some(format!("{} follows {outermost}{place}{endings}", self.code(grammar.spelling(terminal))))
    }

    /// `part` is the option or repetition in it that holds the cursor.
    fn alternative(&mut self, alt: AltId, part: Option<RuleId>) {
        let (analysis, grammar) = (self.model.analysis(), self.model.grammar());
        let which = grammar.number(alt).map_or("this alternative".to_owned(), |number| format!("alternative {number}"));
        let emptiness = if analysis.are_nullable(grammar.symbols(alt)) { ", which can be empty," } else { "" };
        self.paragraphs.push(format!(
            "{} of {which}{emptiness} = {}",
            self.heading("Select set"),
            self.set(analysis.select(alt))
        ));
        self.clashes(alt);
        if let Some(part) = part {
            let (inside, after) = (self.set(analysis.first(part)), self.set(analysis.follow(part)));
            self.paragraphs.push(format!(
                "{} is entered on {inside} and left on {after}",
                self.code(&clip(&grammar.describe(Symbol::Rule(part)), 60))
            ));
        }
    }

    fn clashes(&mut self, alt: AltId) {
        let (model, grammar) = (self.model, self.model.grammar());
        let all = model.analysis().conflicts().iter();
        for conflict in all.filter(|conflict| conflict.alternatives.contains(&alt)).take(EXPLAINED_MEMBERS) {
            let others: Vec<AltId> = conflict.alternatives.iter().copied().filter(|&other| other != alt).collect();
            let described = others.iter().map(|&other| {
                let body = self.code(&clip(&grammar.describe_all(grammar.symbols(other)), 60));
                format!("{body} ({})", model.line_in_words(model.alt_span(other)))
            });
            let (others, tokens) = (list(described, "and"), self.set(conflict.tokens.iter().copied()));
            self.paragraphs.push(format!("{} with {others} on {tokens}", self.heading("LL(1) conflict")));
        }
    }

    fn example(&mut self, example: &Example) -> Span {
        let run = match self.model.run_example(example) {
            Ok(run) => run,
            Err(why) => {
                self.paragraphs.push(format!("Not checked: {why}"));
                return example.span;
            }
        };
        let name = self.code(self.model.grammar().name(run.start()));
        let mut lines: Vec<String> = run.failure().map(|failure| failure.message).into_iter().collect();
        let verdict = match run.trees().count() {
            0 => "rejects this",
            1 => "accepts this",
            _ => "accepts this with two trees",
        };
        if let Some(difference) = Difference::of(&run) {
            lines.push(format!("They differ in {}", difference.place()));
            lines.extend(difference.lines().into_iter().flatten());
        } else if run.is_accepted() {
            run.draw(run.derivation(), |line| {
                lines.push(if lines.len() < SHOWN_TREE_LINES { line } else { "…".to_owned() });
                lines.len() <= SHOWN_TREE_LINES
            });
        }
        let text = lines.join("\n");
        let fence = "`".repeat(text.split(|c| c != '`').map(str::len).max().unwrap_or(0).max(2) + 1);
        self.paragraphs.extend([
            format!("{name} {verdict}:"),
            if self.is_markdown { format!("{fence}text\n{text}\n{fence}") } else { text },
        ]);
        example.span
    }
}
