//! Writes a grammar in another notation. What that cannot express is refused by name, and the result is read
//! back before it is given out.

mod comments;
mod names;
mod terminals;

use std::sync::Arc;

use bnfls_grammar::{
    RuleId, TerminalKind,
    rewrite::{Draft, Expr, Sequence, spell_out_counts, to_plain},
};
use bnfls_model::{Model, bare, wording::quoted};
use bnfls_syntax::{Escapes, Family, Notation, Printable, Spelled};
use bnfls_text::Group;

use self::names::NewNames;
use crate::edit::{Expected, Shape};

/// A rule longer than this gets a line for each alternative.
const LINE_WIDTH: usize = 100;
const WIDEST_ALIGNED_NAME: usize = 40;

pub struct Converted {
    pub text: String,
    /// What the reader should know about the result.
    pub remarks: Vec<String>,
}

/// With `is_plain`, groups, options and repetitions become rules.
pub fn convert(model: &Model, to: Family, is_plain: bool) -> Result<Converted, String> {
    if !model.is_well_formed() {
        return Err("a file with syntax errors is not converted".to_owned());
    }
    let notation = Notation::preset(to);
    let mut draft = model.draft().clone();
    for rule in model.grammar().named_rules() {
        let done = if is_plain || to == Family::Yacc {
            to_plain(&mut draft, rule)
        } else {
            spell_out_counts(&mut draft, rule, |min, max| notation.has_count(min, max))
        };
        done.ok_or_else(|| {
            format!("a count in {} is too large to write out in {to} notation", quoted(model.grammar().name(rule)))
        })?;
    }
    let names = NewNames::new(model, &draft, &notation);
    // Course notes keep their bare terminals, and W3C's backslash is a character like any other, if that reads back.
    let mut idiomatic = notation.clone();
    match to {
        Family::Arrow if !model.notation().quoted => idiomatic.quoted = false,
        Family::W3c => idiomatic.escapes = Escapes::Never,
        _ => {}
    }
    let written_in = |notation: &Notation| Converter { model, draft: &draft, notation, names: &names }.checked();
    written_in(&idiomatic).or_else(|refusal| if idiomatic == notation { Err(refusal) } else { written_in(&notation) })
}

struct Converter<'a> {
    model: &'a Model,
    draft: &'a Draft,
    notation: &'a Notation,
    names: &'a NewNames,
}

impl Converter<'_> {
    /// The text with the fewest steering comments that reads back as the same grammar.
    fn checked(&self) -> Result<Converted, String> {
        let (model, to) = (self.model, self.notation.family);
        let (body, expected) = self.rules()?;
        let list = |rules: &mut dyn Iterator<Item = RuleId>| {
            rules.map(|rule| self.names.rule(rule)).collect::<Vec<_>>().join(", ")
        };
        let declared = model.undefined.iter().filter(|undefined| model.steering.tokens.contains(&undefined.word));
        let declared: Vec<String> =
            declared.map(|undefined| self.names.terminal(&model.document().slice(undefined.span))).collect();
        let mut hints: Vec<String> =
            (!declared.is_empty()).then(|| format!("token {}", declared.join(", "))).into_iter().collect();
        let mut differing = String::new();
        for _ in 0..6 {
            let text: String = hints
                .iter()
                .map(|hint| self.notation.commented(&format!("bnfls: {hint}")) + "\n")
                .chain([body.clone()])
                .collect();
            let text = text.replace('\n', model.document().line_ending());
            let result = Model::read(&text, Arc::default());
            if let Some(limit) = result.past_limit() {
                return Err(format!("in {to} notation, {limit}"));
            }
            if result.is_well_formed() && result.notation().family == to && expected.is_met_by(&result) {
                return Ok(Converted { text, remarks: self.remarks() });
            }
            differing =
                expected.first_difference(&result).map_or(String::new(), |name| format!(" in {}", quoted(name)));
            let has_wrong_token = |is_token: bool| {
                expected.rules.iter().any(|rule| {
                    rule.1 == is_token
                        && result.find_rule(&rule.0).is_some_and(|found| result.is_token(found) != is_token)
                })
            };
            let needed = [
                (
                    result.notation().family != to
                        || !result.notation().quoted && matches!(to, Family::W3c | Family::Iso | Family::Wirth),
                    format!("notation {to}"),
                ),
                (has_wrong_token(false), "token none".to_owned()),
                (
                    has_wrong_token(true),
                    format!(
                        "token {}",
                        list(&mut self.draft.rules().filter(|(_, rule)| rule.is_token).map(|(id, _)| id))
                    ),
                ),
                (
                    !result.grammar().starts().iter().map(|&start| result.name(start)).eq(&expected.starts),
                    format!("start {}", list(&mut model.grammar().starts().iter().copied())),
                ),
                (result.notation().letters.is_some(), "symbols words".to_owned()),
                (!result.notation().quoted && self.notation.quoted, "brackets operators".to_owned()),
                (true, format!("notation {to}")),
            ];
            hints.extend(
                needed.into_iter().find(|(is_needed, hint)| *is_needed && !hints.contains(hint)).map(|(_, hint)| hint),
            );
        }
        Err(format!("{to} notation cannot express the grammar{differing} without changing it"))
    }

    fn remarks(&self) -> Vec<String> {
        let (from, to) = (self.model.notation().family, self.notation.family);
        let grammar = self.model.grammar();
        let is_written_out = |terminal| {
            matches!(grammar.terminal(terminal).kind, TerminalKind::Class(_))
                && matches!(self.terminal(terminal), Ok((Printable::Group(_), _)))
        };
        let written_out = grammar.terminals().find(|&terminal| is_written_out(terminal));
        let remarks = [
            (
                to.is_scannerless() && !from.is_scannerless(),
                format!("{to} has no lexer: literals are read a character at a time, and no spaces are skipped"),
            ),
            (
                from.is_scannerless() && !to.is_scannerless(),
                format!("{from} has no lexer, so each character has become a terminal of its own"),
            ),
            (
                written_out.is_some() && !from.is_scannerless(),
                format!(
                    "classes such as {} are written out as choices, so the sets list their parts",
                    quoted(written_out.map_or("", |terminal| grammar.spelling(terminal)))
                ),
            ),
            (
                crate::edit::has_actions(self.model),
                "actions and attributes are kept as comments above their rules".to_owned(),
            ),
        ];
        remarks.into_iter().filter_map(|(holds, remark)| holds.then_some(remark)).collect()
    }

    fn rules(&self) -> Result<(String, Expected), String> {
        let (model, notation) = (self.model, self.notation);
        let mut order: Vec<RuleId> = self.draft.rules().map(|(id, _)| id).collect();
        order.sort_by_key(|&rule| self.draft.rule(rule).origin);
        let width = order
            .iter()
            .map(|&rule| self.names.rule(rule).chars().count())
            .filter(|&width| width <= WIDEST_ALIGNED_NAME)
            .max()
            .unwrap_or(0);
        let (mut above, after) = comments::by_rule(model, notation);
        let starts = model.grammar().starts().iter().map(|&start| bare(self.names.rule(start)).into()).collect();
        let mut expected = Expected { rules: Vec::new(), starts };
        let mut text = if notation.family == Family::Yacc { self.yacc_prologue() } else { String::new() };
        for rule in order {
            let body = &self.draft.rule(rule).alternatives;
            let described = || self.description(body).map(|(piece, shape)| (vec![vec![piece]], vec![vec![shape]]));
            let (pieces, shapes) = self.alternatives(body).or_else(|what| described().ok_or(what)).map_err(|what| {
                format!(
                    "{} notation cannot express {what}, in {}",
                    notation.family,
                    quoted(model.grammar().name(self.draft.rule(rule).origin))
                )
            })?;
            let name = self.names.rule(rule);
            expected.rules.push((bare(name).into(), self.draft.rule(rule).is_token, shapes));
            text += &above.get_mut(rule.index()).map(std::mem::take).unwrap_or_default();
            let head = match notation.family {
                Family::Colon => format!("{:width$} ", format!("{name}:"), width = width + 1),
                _ => format!("{name:width$} {} ", notation.define),
            };
            let alternatives: Vec<String> =
                pieces.iter().map(|pieces| notation.sequence(pieces, notation.default_empty(), " ")).collect();
            let is_long = head.len() + alternatives.iter().map(|text| text.chars().count() + 3).sum::<usize>()
                > LINE_WIDTH
                && !alternatives[0].is_empty();
            let (gap, separator) = (
                if is_long && notation.family != Family::Gbnf {
                    format!("\n{}", " ".repeat(head.chars().count() - 2))
                } else {
                    " ".to_owned()
                },
                notation.separator,
            );
            let line = head + &alternatives.join(&format!("{gap}{separator} "));
            text += &format!(
                "{}{}\n",
                line.trim_end(),
                notation.terminator.map_or(String::new(), |mark| format!(" {mark}"))
            );
        }
        Ok((text + &after, expected))
    }

    fn yacc_prologue(&self) -> String {
        let grammar = self.model.grammar();
        let named =
            grammar.terminals().filter(|&terminal| matches!(grammar.terminal(terminal).kind, TerminalKind::Name(_)));
        named
            .map(|terminal| format!("%token {}\n", self.names.terminal(grammar.spelling(terminal))))
            .collect::<String>()
            + "%%\n"
    }

    /// How to print the alternatives, and how that should be read. Fails with what cannot be written.
    #[expect(clippy::type_complexity, reason = "two lists of lists, built side by side")]
    fn alternatives(&self, alternatives: &[Sequence]) -> Result<(Vec<Vec<Printable>>, Vec<Vec<Shape>>), String> {
        let item = |item: &Expr| match item {
            Expr::Rule(rule) => Ok(self.rule(*rule)),
            Expr::Terminal(terminal) => self.terminal(*terminal),
            Expr::Group(group) => {
                let (alternatives, shapes) = self.alternatives(&group.alternatives)?;
                Ok((
                    Printable::Group(Group { alternatives, min: group.min, max: group.max }),
                    Shape::Group(Group { alternatives: shapes, min: group.min, max: group.max }),
                ))
            }
        };
        alternatives
            .iter()
            .map(|sequence| sequence.iter().map(item).collect::<Result<(Vec<_>, Vec<_>), String>>())
            .collect()
    }

    fn rule(&self, rule: RuleId) -> (Printable, Shape) {
        let name = self.names.rule(rule);
        (Spelled::atom(name.to_owned()), Shape::Rule(bare(name).into()))
    }
}
