//! A grammar stripped of its notation, to compare what was meant with what was written.

use bnfls_grammar::{
    Grammar, RuleId, TerminalId, TerminalKind,
    rewrite::{Draft, Expr, Sequence, body_of},
};
use bnfls_model::{Model, bare};
use bnfls_text::{CharSet, Group};
use smol_str::SmolStr;

/// What a terminal reads, however it is spelled.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Meaning {
    /// A literal, or a terminal that is typed by its name.
    Text(SmolStr),
    Class(CharSet),
    Opaque,
    End,
}

/// A body whose rules are known by name, and whose terminals by meaning.
pub(crate) type Shape = bnfls_text::Expr<SmolStr, Meaning>;

impl Meaning {
    pub fn class(set: &CharSet) -> Self {
        set.single().map_or_else(|| Self::Class(set.clone()), |c| Self::Text(c.to_string().into()))
    }
}

fn shapes<'a>(
    alternatives: &[Sequence],
    name: &impl Fn(RuleId) -> &'a str,
    kind: &impl Fn(TerminalId) -> &'a TerminalKind,
) -> Vec<Vec<Shape>> {
    let terminal = |&terminal: &TerminalId| match kind(terminal) {
        TerminalKind::End => Shape::Terminal(Meaning::End),
        TerminalKind::Literal(text) | TerminalKind::Name(text) => Shape::Terminal(Meaning::Text(text.clone())),
        TerminalKind::Class(set) => Shape::Terminal(Meaning::class(set)),
        TerminalKind::Token(rule) => Shape::Rule(bare(name(*rule)).into()),
        TerminalKind::Opaque => Shape::Terminal(Meaning::Opaque),
    };
    Expr::map_all(alternatives, &|&rule| Shape::Rule(bare(name(rule)).into()), &terminal)
}

/// The shapes of some alternatives of a draft.
fn as_meant(alternatives: &[Sequence], draft: &Draft) -> Vec<Vec<Shape>> {
    shapes(alternatives, &|rule| draft.rule(rule).name.as_str(), &|terminal| &draft.terminal(terminal).kind)
}

/// The shapes of some alternatives of a grammar.
fn as_read(alternatives: &[Sequence], grammar: &Grammar) -> Vec<Vec<Shape>> {
    shapes(alternatives, &|rule| grammar.name(rule), &|terminal| &grammar.terminal(terminal).kind)
}

/// Whether an alternative of `grammar` is what one of `draft` was meant to be.
pub(super) fn is_alike(found: &Sequence, grammar: &Grammar, meant: &Sequence, draft: &Draft) -> bool {
    flatten(as_read(std::slice::from_ref(found), grammar)) == flatten(as_meant(std::slice::from_ref(meant), draft))
}

/// Drops the brackets that change nothing.
fn flatten(alternatives: Vec<Vec<Shape>>) -> Vec<Vec<Shape>> {
    let mut result = Vec::new();
    for sequence in alternatives {
        let mut flat = Vec::new();
        for shape in sequence {
            let Shape::Group(mut group) = shape else {
                flat.push(shape);
                continue;
            };
            group.alternatives = flatten(group.alternatives);
            match group.alternatives.as_slice() {
                [_] if group.is_once() => flat.extend(group.alternatives.concat()),
                // SQL writes any number as an option of one or more.
                [only] if (group.min, group.max) == (0, Some(1)) => match only.as_slice() {
                    [Shape::Group(round @ Group { min: 1, max: None, .. })] => {
                        flat.push(Shape::Group(Group { min: 0, ..round.clone() }));
                    }
                    _ => flat.push(Shape::Group(group)),
                },
                _ => flat.push(Shape::Group(group)),
            }
        }
        match flat.as_mut_slice() {
            [Shape::Group(group)] if group.is_once() => result.append(&mut group.alternatives),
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
        let rules = draft
            .rules()
            .map(|(_, rule)| (bare(&rule.name).into(), rule.is_token, as_meant(&rule.alternatives, draft)));
        Self {
            rules: rules.collect(),
            starts: model.grammar().starts().iter().map(|&start| model.name(start).into()).collect(),
        }
    }

    pub fn rename(&mut self, old: &str, new: &str) {
        let renamed = |name: &SmolStr| if name == old { new.into() } else { name.clone() };
        for (name, _, alternatives) in &mut self.rules {
            *name = renamed(name);
            *alternatives = Shape::map_all(alternatives, &|name| Shape::Rule(renamed(name)), &|meaning| {
                Shape::Terminal(meaning.clone())
            });
        }
        self.starts = self.starts.iter().map(renamed).collect();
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
                let found = as_read(&body_of(grammar, rule), grammar);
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
