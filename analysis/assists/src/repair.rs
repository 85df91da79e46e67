//! "Make LL(1)" for a file: runs the search, writes its result, and says what it did.

use bnfls_findings::{Finding, is_dangling};
pub use bnfls_grammar::rewrite::Only;
use bnfls_grammar::{
    Conflict, RuleId,
    rewrite::{Draft, Expr, Form, Goal, Step, fix},
};
use bnfls_model::{
    Code, Model,
    wording::{list, quoted},
};
use bnfls_text::Edit;

use crate::edit::can_write;

/// The largest grammar, in symbols, for which every step can be written and read back.
const LARGEST_CHECKED_BY_STEP: usize = 4_000;

#[derive(Clone, Debug, Default)]
pub struct Repair {
    pub edits: Vec<Edit>,
    pub steps: Vec<String>,
}

/// Repairs the whole file as far as it can. A file with syntax errors is left alone.
pub fn repair(model: &Model, only: Option<Only>) -> Repair {
    repair_where(model, only, &|_, _| true)
}

/// `is_wanted` chooses as [`Goal::wants`] does.
pub(crate) fn repair_where(
    model: &Model,
    only: Option<Only>,
    is_wanted: &dyn Fn(RuleId, Option<&Conflict>) -> bool,
) -> Repair {
    if !model.is_well_formed() {
        return Repair::default();
    }
    let wants = |rule: RuleId, conflict: Option<&Conflict>| {
        let code = conflict.map_or(Code::LeftRecursion, |conflict| conflict.kind.into());
        is_wanted(rule, conflict) && !model.steering.allows(rule, code)
    };
    let attempt = |form: Form, can_write: &dyn Fn(&Draft, &Draft) -> bool| {
        let mut draft = model.draft().clone();
        let steps = fix(
            &mut draft,
            &Goal { form, only, substitutes: !crate::edit::has_actions(model), wants: &wants, can_write },
        );
        let edits = if steps.is_empty() { Vec::new() } else { crate::edit::edits_for(model, &draft)? };
        Some(Repair { edits, steps: steps.iter().map(|step| describe_step(model, &draft, step)).collect() })
    };
    let quickly = crate::edit::forms(model)
        .iter()
        .find_map(|&form| attempt(form, &|before, after| can_write(model, before, after)));
    // Some step would change how the file is read. Find it, and go without it.
    let step_by_step = || {
        (model.grammar().size() <= LARGEST_CHECKED_BY_STEP)
            .then(|| attempt(crate::edit::forms(model)[0], &|_, after| crate::edit::edits_for(model, after).is_some()))
    };
    quickly.or_else(|| step_by_step().flatten()).unwrap_or_default()
}

fn describe_step(model: &Model, draft: &Draft, step: &Step) -> String {
    let name = |&rule: &RuleId| quoted(&draft.rule(rule).name);
    match step {
        Step::Levels { rule, precedence } => format!("split {} into levels, assuming {precedence}", name(rule)),
        Step::LeftRecursion { rules } => {
            format!("removed the left recursion of {}", list(rules.iter().map(name), "and"))
        }
        Step::LeftFactor { rule, prefix } if prefix.is_empty() => {
            format!("dropped a repeated empty alternative of {}", name(rule))
        }
        Step::LeftFactor { rule, prefix } => {
            format!("left-factored {} out of {}", describe_items(model, draft, prefix), name(rule))
        }
        Step::Substitute { rule, substituted } if substituted.is_empty() => {
            format!("unfolded and left-factored {}", name(rule))
        }
        Step::Substitute { rule, substituted } => {
            format!(
                "settled a conflict of {} by substituting {} and left-factoring",
                name(rule),
                list(substituted.iter().map(name), "and")
            )
        }
        Step::Remove { rule } => format!("removed {}, which nothing uses any more", name(rule)),
    }
}

pub(crate) fn describe_items(model: &Model, draft: &Draft, items: &[Expr]) -> String {
    let item = |item: &Expr| match item {
        Expr::Terminal(terminal) => model.grammar().spelling(*terminal),
        Expr::Rule(rule) => &draft.rule(*rule).name,
        Expr::Group(_) => "(…)",
    };
    quoted(&items.iter().map(item).collect::<Vec<_>>().join(" "))
}

/// For a file that has been repaired: what is left and why, for the first few, and how many there are.
pub fn unrepaired(model: &Model, most: usize) -> (Vec<(String, String)>, usize) {
    let left = bnfls_findings::findings_where(model, &|code, rule| {
        code.is_conflict() && rule.is_some_and(|rule| !model.is_allowed(code, rule))
    });
    let reasons = left.shown.iter().take(most).map(|finding| (finding.message.clone(), why_unrepaired(model, finding)));
    (reasons.collect(), left.shown.len() + left.omitted)
}

fn why_unrepaired(model: &Model, finding: &Finding) -> String {
    let analysis = model.analysis();
    let conflict = analysis.conflicts().iter().find(|conflict| {
        conflict.tokens == finding.facts.lookahead
            && Some(model.grammar().rule(conflict.decision).owner) == finding.rule
    });
    let has_actions = finding.rule.is_some_and(|rule| {
        model.definitions(rule).any(|placed| placed.block.tokens_of(bnfls_syntax::TokenKind::Action).next().is_some())
    });
    match (finding.facts.k, &finding.facts.ambiguous) {
        _ if finding.rule.is_some_and(|rule| !analysis.is_productive(rule)) => {
            "the rule derives no sentence, so there is nothing to rewrite it to".to_owned()
        }
        _ if has_actions => "a rewrite would part the alternatives from their actions".to_owned(),
        _ if conflict.is_some_and(|conflict| is_dangling(model, conflict)) => {
            "it is the dangling else, which no LL(1) grammar describes".to_owned()
        }
        (_, Some(sentence)) => format!(
            "the grammar is ambiguous: `{}` has two parse trees",
            bnfls_model::wording::sentence(model.grammar(), sentence)
        ),
        (Some(k), _) => format!("it takes {k} tokens of lookahead, and no small rewrite was found that takes one"),
        (None, None) => "no small rewrite was found; the language may have no LL(1) grammar".to_owned(),
    }
}
