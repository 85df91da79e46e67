//! Says why a repair has left a conflict.

use std::cell::LazyCell;

use bnfls_findings::{Finding, is_dangling, second_blank};
use bnfls_grammar::{
    Conflict,
    rewrite::{MAX_ALTERNATIVES, MAX_PARTS, Manner, has_parted_brackets, is_oversized, remove_left_recursion, settle},
};
use bnfls_model::{Code, Model, wording::quoted};

use super::{LARGEST_CHECKED_BY_STEP, Only, Options, spared::Spared};
use crate::edit::{can_be_copied, can_write, edits_for, forms, has_actions};

/// What speaks against a rewrite that would settle a finding.
#[derive(PartialEq, Eq)]
enum Hindrance {
    /// It copies or removes rules.
    Cost,
    /// It copies a rule that has actions.
    Actions,
    /// Its text would not be read back as it was meant.
    Reading,
}

/// For a file that has been repaired: what is left and why, for the first few, and how many there are.
pub fn unrepaired(model: &Model, options: Options, most: usize) -> (Vec<(String, String)>, usize) {
    let is_top_down = model.target().is_top_down() || options.only.is_some();
    let left = bnfls_findings::findings_where(model, &|code, rule| {
        if is_top_down {
            return code.is_conflict() && rule.is_some_and(|rule| !model.is_allowed(code, rule));
        }
        matches!(code, Code::ShiftReduce | Code::ReduceReduce | Code::Ambiguous)
            && rule.is_none_or(|rule| !model.is_allowed(code, rule))
    });
    let spared = Spared::of(model);
    let reasons = left
        .shown
        .iter()
        .take(most)
        .map(|finding| (finding.message.clone(), why_unrepaired(model, options, &spared, finding)));
    let mut reasons: Vec<(String, String)> = reasons.collect();
    let settled = if options.only == Some(Only::LeftRecursion) { settled_recursion(model) } else { Vec::new() };
    let count = left.shown.len() + left.omitted + settled.len();
    reasons.extend(settled);
    reasons.truncate(most);
    (reasons, count)
}

/// The left recursion that declared precedence settles. It gets no finding, but whoever asks to remove it is told.
fn settled_recursion(model: &Model) -> Vec<(String, String)> {
    let rules = model.grammar().named_rules().filter(|&rule| model.analysis().climbs(rule));
    let remains = |rule| {
        let what = format!("{} is left-recursive", quoted(model.grammar().name(rule)));
        (what, "a tail would part the alternatives from their `%prec`, actions or labels".to_owned())
    };
    rules.filter(|&rule| !model.is_allowed(Code::LeftRecursion, rule)).map(remains).collect()
}

fn why_unrepaired(model: &Model, options: Options, spared: &Spared, finding: &Finding) -> String {
    if let Some(what) = model.notation().only_read() {
        return format!("{what} is read, but not rewritten; `bnfls convert` gives a notation that is");
    }
    if let Some(reason) = finding.rule.and_then(|rule| spared.reason(rule)) {
        return reason.to_owned();
    }
    let analysis = model.analysis();
    let conflict = analysis.conflicts().iter().find(|conflict| {
        conflict.tokens[..] == finding.facts.lookahead
            && Some(model.grammar().rule(conflict.decision).owner) == finding.rule
    });
    let hindrance = LazyCell::new(|| hindrance(model, finding, conflict));
    match (finding.facts.k, &finding.facts.ambiguous) {
        _ if options.only.is_some_and(|only| (only, finding.code) != (Only::LeftRecursion, Code::LeftRecursion)) => "only one kind of rewrite was tried".to_owned(),
        _ if options.only.is_none() && !model.target().is_top_down() => {
            format!("for the target {}, operators are split into levels and no more", quoted(model.target().name()))
        }
        _ if finding.rule.is_some_and(|rule| !analysis.is_productive(rule)) => {
            "the rule derives no sentence, so there is nothing to rewrite it to".to_owned()
        }
        _ if finding.rule.is_some_and(|rule| is_oversized(model.draft(), rule)) => {
            format!(
                "the rule is past the limit of {MAX_PARTS} groups and options, or of {MAX_ALTERNATIVES} alternatives"
            )
        }
        _ if finding.rule.is_some_and(|rule| second_blank(model, rule).is_some()) => {
            "the rule has several blank alternatives; if `|` or `||` is meant as a terminal, put it in quotes"
                .to_owned()
        }
        _ if finding.rule.is_some_and(|rule| has_parted_brackets(model.draft(), rule)) => {
            "one alternative opens a bracket and another closes it; if the choice is meant between the two, put it in \
             parentheses"
                .to_owned()
        }
        _ if finding.rule.is_some_and(|rule| has_actions(model, rule)) => {
            "a rewrite would part the alternatives from their actions or labels".to_owned()
        }
        _ if conflict.is_some_and(|conflict| is_dangling(model, conflict)) => {
            "it is the dangling else, which no LL(1) grammar describes".to_owned()
        }
        _ if *hindrance == Some(Hindrance::Actions) => {
            "the rewrite for it copies a rule that has actions or labels, which would be left behind".to_owned()
        }
        _ if *hindrance == Some(Hindrance::Cost) => {
            let cause = if options.is_gentle { "" } else { ", and would not finish the grammar" };
            format!("the rewrite for it copies or removes rules{cause}; an editor offers it")
        }
        _ if *hindrance == Some(Hindrance::Reading) && model.notation().hides_in_angles() => {
            "the rewrite for it would not keep the angle brackets, or would be read in another way".to_owned()
        }
        _ if *hindrance == Some(Hindrance::Reading) => {
            "after the rewrite for it, the file would be read in another way or with another start rule; a comment such \
             as `bnfls: start NAME` or `bnfls: notation NAME` may prevent that"
                .to_owned()
        }
        (_, Some(sentence)) => format!(
            "the grammar is ambiguous: `{}` has two parse trees",
            bnfls_model::wording::sentence(model.grammar(), sentence)
        ),
        (Some(k), _) => format!("it takes {k} tokens of lookahead, and no small rewrite was found that takes one"),
        (None, None) => "no small rewrite was found; the language may have no LL(1) grammar".to_owned(),
    }
}

/// `None` if no rewrite settles the finding, or nothing speaks against it.
fn hindrance(model: &Model, finding: &Finding, conflict: Option<&Conflict>) -> Option<Hindrance> {
    if model.grammar().size() > LARGEST_CHECKED_BY_STEP {
        return None;
    }
    let (mut draft, form) = (model.draft().clone(), forms(model)[0]);
    let cost = match (finding.code, finding.rule, conflict) {
        (Code::LeftRecursion, Some(rule), _) => {
            remove_left_recursion(&mut draft, model.analysis(), rule, form, Manner::Best)?
        }
        (_, _, Some(conflict)) => settle(&mut draft, model.analysis(), conflict, form, false, &mut 0)?.cost,
        _ => return None,
    };
    if cost.substituted.iter().any(|&rule| !can_be_copied(model, rule)) {
        return Some(Hindrance::Actions);
    }
    if !can_write(model, model.draft(), &draft) {
        return None;
    }
    if edits_for(model, &draft).is_none() {
        return Some(Hindrance::Reading);
    }
    (!cost.is_gentle()).then_some(Hindrance::Cost)
}
