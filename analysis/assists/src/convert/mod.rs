//! Writes a grammar in another notation. What that cannot express, or its tool would not load, is refused by name,
//! and the result is read back before it is given out.

mod commented;
mod comments;
mod names;
mod precedence;
mod preparation;
mod recursion;
mod remarks;
mod rules;
mod terminals;

use std::sync::Arc;

use bnfls_grammar::{RuleId, rewrite::Draft};
use bnfls_model::{Model, bare, wording::quoted};
use bnfls_syntax::{Family, Lexing, Notation, Preamble, Refused, RuleRole};

use self::{commented::ByAlternative, names::NewNames, preparation::Prepared, rules::Rule};
use crate::edit::Expected;

const WIDEST_ALIGNED_NAME: usize = 40;
/// The most `bnfls:` comments that are added, one by one, until the result reads back.
const MOST_HINTS: usize = 6;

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
    if !Family::WRITTEN.contains(&to) {
        return Err(format!("{to} notation is read, but not written"));
    }
    let notation = Notation::preset(to);
    // Modes, commands and patterns can be said in no other way than the file says them.
    if to == model.notation().family
        && notation.semantics().defines_tokens()
        && !is_plain
        && !model.document().is_joined()
    {
        return Ok(Converted { text: model.document().rope().to_string(), remarks: Vec::new() });
    }
    let is_top_down = notation.semantics().refuses.contains(&Refused::EmptyLoop);
    written(model, model.draft().clone(), &notation, is_plain).or_else(|refusal| {
        let rewritten = is_top_down.then(|| recursion::without_left_recursion(model)).flatten();
        let Some(Ok(mut converted)) = rewritten.map(|draft| written(model, draft, &notation, is_plain)) else {
            return Err(refusal);
        };
        converted
            .remarks
            .push(format!("for {to} notation, left recursion and repetitions of what can be empty were rewritten"));
        Ok(converted)
    })
}

/// `draft` must have the language of `model`.
fn written(model: &Model, draft: Draft, notation: &Notation, is_plain: bool) -> Result<Converted, String> {
    let prepared = Prepared::new(model, draft, notation, is_plain)?;
    let names = NewNames::new(model, &prepared, notation);
    let mut outcome = Err(String::new());
    for notation in &notation.styles_for(model.notation()) {
        for enters_groups in [true, false] {
            let converter = Converter {
                model,
                draft: &prepared.draft,
                prepared: &prepared,
                notation,
                names: &names,
                enters_groups,
            };
            outcome = outcome.or_else(|_| converter.checked());
        }
    }
    outcome
}

struct Converter<'a> {
    model: &'a Model,
    draft: &'a Draft,
    prepared: &'a Prepared,
    notation: &'a Notation,
    names: &'a NewNames,
    /// Whether a group is broken into lines for its comments, which not every notation allows everywhere.
    enters_groups: bool,
}

impl Converter<'_> {
    /// The text with the fewest steering comments that reads back as the same grammar.
    fn checked(&self) -> Result<Converted, String> {
        let to = self.notation.family;
        let rules = self.rules()?;
        let body = self.text(&rules);
        let expected = Expected {
            rules: rules.into_iter().map(|rule| (bare(&rule.name).into(), rule.is_token, rule.shapes)).collect(),
            starts: self.starts().into_iter().map(|name| bare(name).into()).collect(),
        };
        let mut hints = self.first_hints();
        let mut differing = String::new();
        for _ in 0..MOST_HINTS {
            let comments: String =
                hints.iter().map(|hint| self.notation.commented(&format!("bnfls: {hint}")) + "\n").collect();
            let text = (comments + &body).replace('\n', self.model.document().line_ending());
            let result = Model::read(&text, Arc::default());
            if let Some(limit) = result.past_limit() {
                return Err(format!("in {to} notation, {limit}"));
            }
            if result.is_well_formed() && result.notation().family == to && expected.is_met_by(&result) {
                return match bnfls_findings::refusals(&result).first() {
                    Some(refusal) => Err(format!("{} would not load the result: {}", refusal.tool, refusal.reason)),
                    None => Ok(Converted { text, remarks: self.remarks() }),
                };
            }
            differing =
                expected.first_difference(&result).map_or(String::new(), |name| format!(" in {}", quoted(name)));
            let hint = self.hints_for(&result, &expected).into_iter().find(|hint| !hints.contains(hint));
            hints.extend(hint);
        }
        Err(format!("{to} notation cannot express the grammar{differing} without changing it"))
    }

    /// The names of the result's start rules.
    fn starts(&self) -> Vec<&str> {
        match &self.names.entry {
            Some(entry) => vec![entry],
            None => self.model.grammar().starts().iter().map(|&start| self.names.rule(start)).collect(),
        }
    }

    fn listed(&self, rules: impl Iterator<Item = RuleId>) -> String {
        rules.map(|rule| self.names.rule(rule)).collect::<Vec<_>>().join(", ")
    }

    /// What the source declares, and the target has no words of its own for.
    fn first_hints(&self) -> Vec<String> {
        let model = self.model;
        let mut hints = Vec::new();
        let declared = model.undefined.iter().filter(|undefined| model.steering.tokens.contains(&undefined.word));
        let declared: Vec<&str> =
            declared.filter_map(|undefined| self.names.of_spelling(&model.document().slice(undefined.span))).collect();
        if !declared.is_empty() && !self.prepared.defines_every_name && !self.notation.has_declarations() {
            hints.push(format!("token {}", declared.join(", ")));
        }
        let skipped = model.grammar().skipped();
        if !skipped.is_empty() && self.notation.semantics().lexing == Lexing::Implied {
            hints.push(format!("skip {}", self.listed(skipped.iter().copied())));
        }
        hints
    }

    /// The comments that may have `result` read as it was meant, the likeliest first.
    fn hints_for(&self, result: &Model, expected: &Expected) -> Vec<String> {
        let (to, found) = (self.notation.family, result.notation());
        let has_wrong_token = |is_token: bool| {
            let mut meant = expected.rules.iter().filter(|rule| rule.1 == is_token);
            meant.any(|rule| result.find_rule(&rule.0).is_some_and(|found| result.is_token(found) != is_token))
        };
        let mut hints = Vec::new();
        if found.family != to || !found.quoted && self.notation.is_formal() {
            hints.push(format!("notation {to}"));
        }
        if has_wrong_token(false) {
            hints.push("token none".to_owned());
        }
        if has_wrong_token(true) {
            let tokens = self.draft.rules().filter(|(_, rule)| rule.is_token).map(|(id, _)| id);
            hints.push(format!("token {}", self.listed(tokens)));
        }
        if !result.grammar().starts().iter().map(|&start| result.name(start)).eq(&expected.starts) {
            hints.push(format!("start {}", self.starts().join(", ")));
        }
        if found.letters {
            hints.push("symbols words".to_owned());
        }
        if !found.quoted && self.notation.quoted {
            hints.push("brackets operators".to_owned());
        }
        hints.push(format!("notation {to}"));
        hints
    }

    fn text(&self, rules: &[Rule]) -> String {
        let widths = rules.iter().map(|rule| rule.name.chars().count());
        let width = widths.filter(|&width| width <= WIDEST_ALIGNED_NAME).max().unwrap_or(0);
        let by_alternative = ByAlternative::new(self.model, self.draft, rules, self.notation, self.enters_groups);
        let (mut above, after) = comments::by_rule(self.model, self.notation, &by_alternative.offsets);
        let first = rules.iter().find(|rule| rule.role == RuleRole::Phrase).map(|rule| rule.name.as_str());
        let start =
            self.starts().first().copied().filter(|&start| Some(start) != first || first != Some(&rules[0].name));
        let mut text = self.notation.preamble(&Preamble {
            title: self.names.title.clone(),
            start: start.map(str::to_owned),
            tokens: self
                .names
                .undefined()
                .filter(|name| self.notation.predefined(name).is_none())
                .map(str::to_owned)
                .collect(),
            levels: self.levels(),
        });
        for rule in rules {
            text +=
                &rule.source.and_then(|source| above.get_mut(source.index())).map(std::mem::take).unwrap_or_default();
            let commented = by_alternative.definition(rule, width, self.notation);
            text += &commented.unwrap_or_else(|| self.notation.definition(&rule.name, width, rule.role, &rule.body));
        }
        // What is left stood above the rules with parameters.
        text + &above.concat() + &after
    }
}
