//! A grammar stripped of its notation, to compare what was meant with what was written.

use bnfls_grammar::{
    Grammar, TerminalId, TerminalKind,
    rewrite::{Draft, Item, Sequence, items_of},
};
use bnfls_text::CharSet;
use smol_str::SmolStr;

use crate::model::{Model, bare};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Shape {
    Rule(SmolStr),
    /// A literal, or a terminal that is typed by its name.
    Text(SmolStr),
    Class(CharSet),
    Opaque,
    End,
    Group(Vec<Vec<Shape>>, u16, Option<u16>),
}

impl Shape {
    pub fn class(set: &CharSet) -> Self {
        set.single().map_or_else(|| Self::Class(set.clone()), |c| Self::Text(c.to_string().into()))
    }

    fn of_terminal(grammar: &Grammar, terminal: TerminalId) -> Self {
        match &grammar.terminal(terminal).kind {
            TerminalKind::End => Self::End,
            TerminalKind::Literal(text) | TerminalKind::Name(text) => Self::Text(text.clone()),
            TerminalKind::Class(set) => Self::class(set),
            TerminalKind::Token(rule) => Self::Rule(bare(grammar.name(*rule)).into()),
            TerminalKind::Opaque => Self::Opaque,
        }
    }

    fn of<'a>(
        alternatives: &[Sequence],
        grammar: &Grammar,
        name: &impl Fn(bnfls_grammar::RuleId) -> &'a str,
    ) -> Vec<Vec<Self>> {
        let shape = |item: &Item| match item {
            Item::Terminal(terminal) => Self::of_terminal(grammar, *terminal),
            Item::Rule(rule) => Self::Rule(bare(name(*rule)).into()),
            Item::Group(group) => Self::Group(Self::of(&group.alternatives, grammar, name), group.min, group.max),
        };
        alternatives.iter().map(|sequence| sequence.iter().map(shape).collect()).collect()
    }

    fn rename(&mut self, old: &str, new: &str) {
        match self {
            Self::Rule(name) if name == old => *name = new.into(),
            Self::Group(alternatives, ..) => alternatives.iter_mut().flatten().for_each(|shape| shape.rename(old, new)),
            _ => {}
        }
    }
}

/// Drops the brackets that change nothing.
fn flatten(alternatives: Vec<Vec<Shape>>) -> Vec<Vec<Shape>> {
    let mut result = Vec::new();
    for sequence in alternatives {
        let mut flat = Vec::new();
        for shape in sequence {
            match shape {
                Shape::Group(inner, min, max) => match flatten(inner) {
                    inner if inner.len() == 1 && (min, max) == (1, Some(1)) => flat.extend(inner.concat()),
                    inner => flat.push(match (inner.concat().as_slice(), inner.len(), min, max) {
                        // SQL writes any number as an option of one or more.
                        ([Shape::Group(round, 1, None)], 1, 0, Some(1)) => Shape::Group(round.clone(), 0, None),
                        _ => Shape::Group(inner, min, max),
                    }),
                },
                shape => flat.push(shape),
            }
        }
        match flat.as_mut_slice() {
            [Shape::Group(inner, 1, Some(1))] => result.append(inner),
            _ => result.push(flat),
        }
    }
    result
}

/// The grammar that a text should be read as.
pub(crate) struct Expected {
    /// Each rule's name, whether it is a token, and its alternatives.
    pub rules: Vec<(SmolStr, bool, Vec<Vec<Shape>>)>,
    pub starts: Vec<SmolStr>,
}

impl Expected {
    /// `draft` must come from `model`.
    pub fn of(model: &Model, draft: &Draft) -> Self {
        let name = |rule| draft.rule(rule).name.as_str();
        let rules = draft.rules().map(|(_, rule)| {
            (bare(&rule.name).into(), rule.is_token, Shape::of(&rule.alternatives, model.grammar(), &name))
        });
        Self {
            rules: rules.collect(),
            starts: model.grammar().starts().iter().map(|&start| model.name(start).into()).collect(),
        }
    }

    pub fn rename(&mut self, old: &str, new: &str) {
        self.rules
            .iter_mut()
            .flat_map(|(.., alternatives)| alternatives)
            .flatten()
            .for_each(|shape| shape.rename(old, new));
        self.rules
            .iter_mut()
            .map(|(name, ..)| name)
            .chain(&mut self.starts)
            .filter(|name| *name == old)
            .for_each(|name| *name = new.into());
    }

    /// The first rule that `model` reads otherwise, or has not.
    pub fn first_difference(&self, model: &Model) -> Option<&str> {
        let grammar = model.grammar();
        // A rule given in several places may come back with its alternatives in another order.
        let canonical = |alternatives: Vec<Vec<Shape>>| {
            let mut alternatives = flatten(alternatives);
            alternatives.sort_unstable();
            alternatives
        };
        let differs = |(name, is_token, alternatives): &&(SmolStr, bool, Vec<Vec<Shape>>)| {
            model.find_rule(name).is_none_or(|rule| {
                let found = Shape::of(&items_of(grammar, rule), grammar, &|rule| grammar.name(rule));
                model.is_token(rule) != *is_token
                    || found != *alternatives && canonical(found) != canonical(alternatives.clone())
            })
        };
        self.rules.iter().find(differs).map(|(name, ..)| name.as_str())
    }

    pub fn is_met_by(&self, model: &Model) -> bool {
        let grammar = model.grammar();
        grammar.named_rules().len() == self.rules.len()
            && grammar.starts().iter().map(|&start| model.name(start)).eq(self.starts.iter().map(SmolStr::as_str))
            && self.first_difference(model).is_none()
    }
}
