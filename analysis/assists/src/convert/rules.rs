//! The rules of the result: the source's own, and those that the target's tool needs beside them.

use bnfls_grammar::{
    RuleId, TerminalId, TerminalKind,
    rewrite::{Expr, Sequence},
    run::SPACES,
};
use bnfls_model::{bare, wording::quoted};
use bnfls_syntax::{Printable, RuleRole, Spelled, StartRule};
use bnfls_text::{CharSet, Group};

use super::Converter;
use crate::edit::Shape;

/// One definition of the result.
pub(super) struct Rule {
    /// `None` if it is added.
    pub source: Option<RuleId>,
    pub name: String,
    pub role: RuleRole,
    /// Whether it should be read back as a token rule.
    pub is_token: bool,
    pub body: Vec<Vec<Printable>>,
    /// How the body should be read back.
    pub shapes: Vec<Vec<Shape>>,
}

/// How to print something, and how that should be read back.
pub(super) struct Written {
    pub printable: Printable,
    pub shape: Shape,
}

impl Written {
    pub fn name(name: &str) -> Self {
        Self { printable: Spelled::atom(name), shape: Shape::Rule(bare(name).into()) }
    }

    pub fn group(alternatives: Vec<Vec<Self>>, min: u16, max: Option<u16>) -> Self {
        let (printables, shapes) = apart(alternatives);
        Self {
            printable: Printable::Group(Group { alternatives: printables, min, max }),
            shape: Shape::Group(Group { alternatives: shapes, min, max }),
        }
    }

    pub fn choice(mut options: Vec<Self>) -> Self {
        if options.len() == 1 {
            return options.remove(0);
        }
        Self::group(options.into_iter().map(|option| vec![option]).collect(), 1, Some(1))
    }
}

fn apart(alternatives: Vec<Vec<Written>>) -> (Vec<Vec<Printable>>, Vec<Vec<Shape>>) {
    alternatives
        .into_iter()
        .map(|sequence| sequence.into_iter().map(|item| (item.printable, item.shape)).unzip())
        .unzip()
}

impl Converter<'_> {
    /// Fails with what cannot be written, and where.
    pub(super) fn rules(&self) -> Result<Vec<Rule>, String> {
        let mut order: Vec<RuleId> = self.draft.rules().map(|(id, _)| id).collect();
        order.sort_by_key(|&rule| self.draft.rule(rule).origin);
        let mut rules = Vec::from_iter(self.entry_rule());
        for rule in order {
            let origin = self.model.grammar().name(self.draft.rule(rule).origin);
            let refusal = |what: String| {
                format!("{} notation cannot express {what}, in {}", self.notation.family, quoted(origin))
            };
            rules.push(self.own_rule(rule).map_err(refusal)?);
        }
        for class in &self.prepared.class_rules {
            let alternatives = self.class_members(*class).unwrap_or_default().into_iter().map(|member| vec![member]);
            rules.push(self.added_rule(&self.names.class_rules[class], RuleRole::Phrase, alternatives.collect()));
        }
        rules.extend(self.added_tokens().ok_or("a token that must be added cannot be written")?);
        Ok(rules)
    }

    fn own_rule(&self, rule: RuleId) -> Result<Rule, String> {
        let (source, role) = (self.draft.rule(rule), self.prepared.role(self.model, rule));
        let body = match (self.alternatives(&source.alternatives, role), self.description(&source.alternatives)) {
            (Err(_), Some(description)) => vec![vec![description]],
            (body, _) => body?,
        };
        let mut written = self.added_rule(self.names.rule(rule), role, body);
        written.source = Some(rule);
        written.is_token |= source.is_token;
        self.state_precedence(rule, &mut written.body);
        Ok(written)
    }

    fn added_rule(&self, name: &str, role: RuleRole, alternatives: Vec<Vec<Written>>) -> Rule {
        let (body, shapes) = apart(alternatives);
        let is_token = role != RuleRole::Phrase && self.notation.semantics().defines_tokens();
        Rule { source: None, name: name.to_owned(), role, is_token, body, shapes }
    }

    /// `root ::= expr`, or `start : expr EOF ;`.
    fn entry_rule(&self) -> Option<Rule> {
        let name = self.names.entry.as_ref()?;
        let alternative = |&start: &RuleId| {
            let end = self.terminal(TerminalId::END, RuleRole::Phrase).ok();
            let end = end.filter(|_| self.notation.semantics().start == StartRule::EndsInput);
            [Written::name(self.names.rule(start))].into_iter().chain(end).collect()
        };
        Some(self.added_rule(name, RuleRole::Phrase, self.model.grammar().starts().iter().map(alternative).collect()))
    }

    /// A token for each name with no definition, for each piece of a class, and for spaces.
    fn added_tokens(&self) -> Option<Vec<Rule>> {
        let grammar = self.model.grammar();
        let mut rules = Vec::new();
        let mut add =
            |name: &str, role: RuleRole, body: Written| rules.push(self.added_rule(name, role, vec![vec![body]]));
        for terminal in grammar.terminals().filter(|_| self.prepared.defines_every_name) {
            if let TerminalKind::Name(text) = &grammar.terminal(terminal).kind {
                add(self.names.terminal(terminal), RuleRole::Token, self.literal(text)?);
            }
        }
        for (atom, set) in &self.prepared.class_tokens {
            add(&self.names.class_tokens[atom], RuleRole::Token, self.class(set)?);
        }
        if self.prepared.needs_spaces {
            add(&self.names.spaces, RuleRole::Skipped, self.class(&CharSet::of(SPACES))?);
        }
        Some(rules)
    }

    /// Fails with what cannot be written.
    fn alternatives(&self, alternatives: &[Sequence], role: RuleRole) -> Result<Vec<Vec<Written>>, String> {
        let item = |item: &Expr| match item {
            Expr::Rule(rule) => Ok(Written::name(self.names.rule(*rule))),
            Expr::Terminal(terminal) => self.terminal(*terminal, role),
            Expr::Group(group) => {
                Ok(Written::group(self.alternatives(&group.alternatives, role)?, group.min, group.max))
            }
        };
        alternatives.iter().map(|sequence| sequence.iter().map(item).collect()).collect()
    }
}
