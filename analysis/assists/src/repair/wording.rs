//! Says what the steps of a repair did, and what they cost.

use bnfls_grammar::{
    Associativity, RuleId,
    rewrite::{Cost, Draft, Expr, Ladder, Level, Sequence, Step},
};
use bnfls_model::{
    Model,
    wording::{list, quoted},
};
use rustc_hash::FxHashSet;

pub(super) fn describe_step(draft: &Draft, step: &Step) -> String {
    // A rule that one step made and a later one dropped is known by the rule that it came from.
    let name = |&rule: &RuleId| {
        let made = draft.rule(rule);
        quoted(if made.is_removed { &draft.rule(made.origin).name } else { &made.name })
    };
    match step {
        Step::Levels { rule, ladder } => {
            format!("split {} into levels, {}", name(rule), describe_ladder(draft, ladder))
        }
        Step::NeedlessEmpty { rule } => format!("dropped a second way to be empty from {}", name(rule)),
        Step::Covered { rule, dropped, wider } => {
            let [dropped, wider] = [dropped, wider].map(|items| describe_items(draft, items));
            format!("dropped {dropped} from {}, which has it by way of {wider}", name(rule))
        }
        Step::LeftRecursion { rules } => {
            format!("removed the left recursion of {}", list(rules.iter().map(name), "and"))
        }
        Step::Repeated { rule, dropped } if dropped.is_empty() => {
            format!("dropped a repeated empty alternative of {}", name(rule))
        }
        Step::Repeated { rule, dropped } => {
            format!(
                "dropped the second {} of {}; was it meant to be another?",
                describe_items(draft, dropped),
                name(rule)
            )
        }
        Step::LeftFactor { rule, prefixes } => {
            format!("left-factored {} out of {}", describe_each(draft, prefixes), name(rule))
        }
        Step::Substitute { rule, substituted } => {
            // A new rule that was dropped again was never the author's, nor is it in the result.
            let substituted = substituted.iter().filter(|&&it| !(draft.is_new(it) && draft.rule(it).is_removed));
            let mut seen = FxHashSet::from_iter([name(rule)]);
            let others: Vec<String> = substituted.map(name).filter(|it| seen.insert(it.clone())).collect();
            if others.is_empty() {
                return format!("unfolded and left-factored {}", name(rule));
            }
            format!(
                "settled a conflict of {} by substituting {} and left-factoring",
                name(rule),
                list(others.into_iter(), "and")
            )
        }
        Step::Remove { rule } => format!("removed {}, which nothing uses any more", name(rule)),
    }
}

/// ``assuming `*` (left) before `+` (left)``.
pub(crate) fn describe_ladder(draft: &Draft, ladder: &Ladder) -> String {
    let describe = |level: &Level| {
        let marks: Vec<String> =
            level.marks(draft).map(|mark| mark.map_or("juxtaposition".to_owned(), quoted)).collect();
        let grouping = match level.associativity {
            Associativity::Right => "right",
            Associativity::Forbidden => "no chains, which the rules allowed",
            Associativity::Left | Associativity::Unstated => "left",
        };
        format!("{} ({grouping})", marks.join(" "))
    };
    let mut order: Vec<String> = ladder.levels.iter().rev().map(describe).collect();
    if ladder.has_power {
        order.insert(1, "prefix operators".to_owned());
    }
    let order = order.join(" before ");
    let assumption = match (ladder.is_declared(), ladder.has_unary && !ladder.has_power) {
        (true, false) => format!("as declared: {order}"),
        (true, true) => format!("with unary operators tightest, and then as declared: {order}"),
        (false, false) => format!("assuming {order}"),
        (false, true) => format!("assuming unary operators before {order}"),
    };
    match describe_binder(draft, ladder) {
        Some(binder) => format!("{assumption}; {binder}"),
        None => assumption,
    }
}

/// For a split that gives a tree which the author will not expect.
pub(super) fn describe_binder(draft: &Draft, ladder: &Ladder) -> Option<String> {
    let verb = match ladder.cut_short.len() {
        0 => return None,
        1 => "takes",
        _ => "take",
    };
    Some(format!("{} then {verb} only the next operand", describe_each(draft, &ladder.cut_short)))
}

/// For a step that has guessed at the order of operators.
pub(super) fn how_to_declare(model: &Model, step: &Step) -> Option<String> {
    let Step::Levels { ladder, .. } = step else { return None };
    let operator = *ladder.levels.iter().find(|level| !level.is_declared)?.terminals()?.first()?;
    let example = quoted(&format!("bnfls: left {}", model.grammar().spelling(operator)));
    Some(format!("for another precedence, first give each level a comment such as {example}, the loosest first"))
}

/// The end of a title: `` (removes `a`; copies `b`)``, or nothing.
pub(crate) fn describe_cost(model: &Model, cost: &Cost) -> String {
    const MOST_NAMED: usize = 3;
    let copied: Vec<RuleId> = cost.substituted.iter().copied().filter(|rule| !cost.orphans.contains(rule)).collect();
    let mut parts = Vec::new();
    for (verb, rules) in [("removes", &cost.orphans), ("copies", &copied)] {
        match rules.len() {
            0 => {}
            1..=MOST_NAMED => parts
                .push(format!("{verb} {}", list(rules.iter().map(|&rule| quoted(model.grammar().name(rule))), "and"))),
            many => parts.push(format!("{verb} {many} rules")),
        }
    }
    if parts.is_empty() { String::new() } else { format!(" ({})", parts.join("; ")) }
}

pub(crate) fn describe_each(draft: &Draft, sequences: &[Sequence]) -> String {
    list(sequences.iter().map(|items| describe_items(draft, items)), "and")
}

fn describe_items(draft: &Draft, items: &[Expr]) -> String {
    quoted(&items.iter().map(|item| describe_item(draft, item)).collect::<Vec<_>>().join(" "))
}

/// A group is shown if it is one symbol with a suffix.
fn describe_item(draft: &Draft, item: &Expr) -> String {
    let group = match item {
        Expr::Terminal(terminal) => return draft.terminal(*terminal).spelling.to_string(),
        Expr::Rule(rule) => return draft.rule(*rule).name.to_string(),
        Expr::Group(group) => group,
    };
    let suffix = match (group.min, group.max) {
        (0, Some(1)) => "?",
        (0, None) => "*",
        (1, None) => "+",
        _ => return "(…)".to_owned(),
    };
    match group.alternatives.concat().as_slice() {
        [only @ (Expr::Terminal(_) | Expr::Rule(_))] => describe_item(draft, only) + suffix,
        _ => format!("(…){suffix}"),
    }
}
