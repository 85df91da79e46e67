//! "Make LL(1)" for a file: runs the search, writes its result, and says what it did.

use std::cell::Cell;

use bnfls_findings::{Finding, doubtful_rules, is_dangling, may_have_versions, second_blank};
pub use bnfls_grammar::rewrite::Only;
use bnfls_grammar::{
    Associativity, Conflict, RuleId,
    rewrite::{
        Cost, Draft, Expr, Fixed, Form, Goal, Ladder, Level, MAX_ALTERNATIVES, MAX_PARTS, Manner, Step, Widening, fix,
        give_telling_names, has_parted_brackets, is_oversized, keep_names, name_branches, regroup,
        remove_left_recursion, settle, unnest,
    },
};
use bnfls_model::{
    Code, Model,
    wording::{list, quoted},
};
use bnfls_text::Edit;

use crate::{
    edit::{can_write, commented_alternatives, forms, has_actions},
    needs::Needs,
    spoilage::Spoilage,
};

/// The largest grammar, in symbols, for which every step can be written and read back.
const LARGEST_CHECKED_BY_STEP: usize = 4_000;
/// After so many steps that would change how the file is read, no more are tried. Each is written in every style first.
const MOST_MISREAD_STEPS: usize = 12;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub only: Option<Only>,
    /// Whether to take no step that copies or removes a rule.
    pub is_gentle: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Repair {
    pub edits: Vec<Edit>,
    pub steps: Vec<String>,
    pub cost: Cost,
    /// How to change what the steps have guessed, and what else the author could do.
    pub notes: Vec<String>,
}

/// Repairs the whole file as far as it can. A file with syntax errors is left alone.
pub fn repair(model: &Model, options: Options) -> Repair {
    let mut repair = repair_where(model, options, &|_, _| true);
    if options.only.is_none() && repair.cost.substituted.len() > 1 {
        repair.notes.extend(shorter_cure(model));
    }
    repair
}

/// Points to "Accept more", which no repair takes, where it would spare the author's rules.
fn shorter_cure(model: &Model) -> Option<String> {
    const MOST_TRIED: usize = 3;
    let (analysis, grammar) = (model.analysis(), model.grammar());
    let widenings = analysis.conflicts().iter().filter_map(|conflict| Widening::find(analysis, conflict));
    let applies = |widening: &Widening| widening.apply(&mut model.draft().clone(), analysis, forms(model)[0]).is_some();
    let widening = widenings.take(MOST_TRIED).find(applies)?;
    let (wider, sign) = (quoted(grammar.name(widening.wider)), quoted(grammar.spelling(widening.sign)));
    Some(format!(
        "it is shorter to allow any {wider} before {sign}, and check it after parsing; an editor offers that as \"Accept more\""
    ))
}

/// `is_wanted` chooses as [`Goal::wants`] does.
pub(crate) fn repair_where(
    model: &Model,
    Options { only, is_gentle }: Options,
    is_wanted: &dyn Fn(RuleId, Option<&Conflict>) -> bool,
) -> Repair {
    if !model.is_well_formed() || !model.notation().is_rewritable() {
        return Repair::default();
    }
    // Whoever names a rewrite wants it, whatever the target.
    let needs = if only.is_some() { Needs::Everything } else { Needs::of(model) };
    let only = only.or(needs.only());
    let misread_rules = Misread::of(model);
    let may_be_misread = |rule: RuleId| misread_rules.reason(rule).is_some();
    let wants = |rule: RuleId, conflict: Option<&Conflict>| {
        let code = conflict.map_or(Code::LeftRecursion, |conflict| conflict.kind.into());
        is_wanted(rule, conflict)
            && needs.includes(rule, conflict)
            && second_blank(model, rule).is_none()
            && !may_be_misread(rule)
            && (only.is_some() || !has_parted_brackets(model.draft(), rule))
            && !model.steering.allows(rule, code)
    };
    let spoilage = Spoilage::new(model);
    let spoils = |draft: &Draft, rule: RuleId| spoilage.spoils(draft, rule);
    let mut start = model.draft().clone();
    start.set_commented(commented_alternatives(model));
    let attempt = |form: Form, can_write: &dyn Fn(&Draft, &Draft) -> bool| {
        let mut draft = start.clone();
        // The repair of one rule can reach into another.
        let can_write = &|before: &Draft, after: &Draft| {
            !after.changes(before).any(|rule| !after.is_new(rule) && may_be_misread(rule)) && can_write(before, after)
        };
        let goal =
            Goal { form, only, is_gentle, substitutes: !has_actions(model), wants: &wants, spoils: &spoils, can_write };
        let Fixed { mut steps, mut cost } = fix(&mut draft, &goal);
        let mut pruned = draft.clone();
        let unnamed = pruned.remove_unnamed(if only == Some(Only::LeftRecursion) { &[] } else { &cost.substituted });
        if !unnamed.is_empty() && crate::edit::edits_for(model, &pruned).is_some() {
            steps.extend(unnamed.iter().map(|&rule| Step::Remove { rule }));
            cost.orphans.extend(unnamed);
            draft = pruned;
        }
        let (draft, edits) = if steps.is_empty() { (draft, Vec::new()) } else { written(model, draft)? };
        let notes = steps.iter().find_map(|step| how_to_declare(model, step)).into_iter().collect();
        Some(Repair { edits, steps: steps.iter().map(|step| describe_step(&draft, step)).collect(), cost, notes })
    };
    let quickly = forms(model).iter().find_map(|&form| attempt(form, &|before, after| can_write(model, before, after)));
    // Some step would change how the file is read. Find it, and go without it.
    let misread = Cell::new(0);
    let reads_back = |_: &Draft, after: &Draft| {
        let is_right = misread.get() < MOST_MISREAD_STEPS && crate::edit::edits_for(model, after).is_some();
        misread.set(misread.get() + usize::from(!is_right));
        is_right
    };
    let step_by_step =
        || (model.grammar().size() <= LARGEST_CHECKED_BY_STEP).then(|| attempt(forms(model)[0], &reads_back));
    quickly.or_else(|| step_by_step().flatten()).unwrap_or_default()
}

/// The draft as a person would write it, and its edits. A touch that would change how the file is read is left out.
fn written(model: &Model, draft: Draft) -> Option<(Draft, Vec<Edit>)> {
    let mut named = draft.clone();
    give_telling_names(&mut named, model.draft());
    regroup(&mut named, model.draft());
    let mut split = named.clone();
    name_branches(&mut split, model.draft());
    keep_names(&mut split, model.draft());
    unnest(&mut split, model.draft());
    let is_other = split.changes(&named).next().is_some();
    let mut drafts = is_other.then_some(split).into_iter().chain([named, draft]);
    drafts.find_map(|draft| crate::edit::edits_for(model, &draft).map(|edits| (draft, edits)))
}

/// The rules that a repair leaves alone, because they may not be what their author meant.
struct Misread<'a> {
    model: &'a Model,
    may_have_versions: bool,
    /// Sorted.
    doubtful: Vec<RuleId>,
}

impl<'a> Misread<'a> {
    fn of(model: &'a Model) -> Self {
        Self { model, may_have_versions: may_have_versions(model), doubtful: doubtful_rules(model) }
    }

    /// `None` if `rule` is not one of them.
    fn reason(&self, rule: RuleId) -> Option<&'static str> {
        if self.may_have_versions && self.model.names.info(rule).is_redefined {
            return Some(
                "its definitions may be versions, which a rewrite would mix; `bnfls: versions` says what they are",
            );
        }
        let is_doubtful = self.doubtful.binary_search(&rule).is_ok();
        is_doubtful.then_some("the rule may be misread; settle the note of `bnfls check` about it first")
    }
}

fn describe_step(draft: &Draft, step: &Step) -> String {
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
        Step::CoveredName { rule, dropped, wider } => {
            format!("dropped {} from {}, which has it by way of {}", name(dropped), name(rule), name(wider))
        }
        Step::LeftRecursion { rules } => {
            format!("removed the left recursion of {}", list(rules.iter().map(name), "and"))
        }
        Step::LeftFactor { rule, prefix } if prefix.is_empty() => {
            format!("dropped a repeated empty alternative of {}", name(rule))
        }
        Step::LeftFactor { rule, prefix } => {
            format!("left-factored {} out of {}", describe_items(draft, prefix), name(rule))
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
    let order = ladder.levels.iter().rev().map(describe).collect::<Vec<_>>().join(" before ");
    match (ladder.is_declared(), ladder.has_unary) {
        (true, false) => format!("as declared: {order}"),
        (true, true) => format!("with unary operators tightest, and then as declared: {order}"),
        (false, false) => format!("assuming {order}"),
        (false, true) => format!("assuming unary operators before {order}"),
    }
}

/// For a step that has guessed at the order of operators.
fn how_to_declare(model: &Model, step: &Step) -> Option<String> {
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

pub(crate) fn describe_items(draft: &Draft, items: &[Expr]) -> String {
    let item = |item: &Expr| match item {
        Expr::Terminal(terminal) => draft.terminal(*terminal).spelling.as_str(),
        Expr::Rule(rule) => &draft.rule(*rule).name,
        Expr::Group(_) => "(…)",
    };
    quoted(&items.iter().map(item).collect::<Vec<_>>().join(" "))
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
    let misread = Misread::of(model);
    let reasons = left
        .shown
        .iter()
        .take(most)
        .map(|finding| (finding.message.clone(), why_unrepaired(model, options, &misread, finding)));
    (reasons.collect(), left.shown.len() + left.omitted)
}

fn why_unrepaired(model: &Model, options: Options, misread: &Misread<'_>, finding: &Finding) -> String {
    if let Some(what) = model.notation().only_read() {
        return format!("{what} is read, but not rewritten; `bnfls convert` gives a notation that is");
    }
    if let Some(reason) = finding.rule.and_then(|rule| misread.reason(rule)) {
        return reason.to_owned();
    }
    let analysis = model.analysis();
    let conflict = analysis.conflicts().iter().find(|conflict| {
        conflict.tokens[..] == finding.facts.lookahead
            && Some(model.grammar().rule(conflict.decision).owner) == finding.rule
    });
    let has_actions = finding.rule.is_some_and(|rule| {
        model.definitions(rule).any(|placed| placed.block.tokens_of(bnfls_syntax::TokenKind::Action).next().is_some())
    });
    match (finding.facts.k, &finding.facts.ambiguous) {
        _ if options.only.is_some() => "only one kind of rewrite was tried".to_owned(),
        _ if !model.target().is_top_down() => {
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
        _ if has_actions => "a rewrite would part the alternatives from their actions".to_owned(),
        _ if conflict.is_some_and(|conflict| is_dangling(model, conflict)) => {
            "it is the dangling else, which no LL(1) grammar describes".to_owned()
        }
        _ if has_costly_repair(model, finding, conflict) => {
            let cause = if options.is_gentle { "" } else { ", and would not finish the grammar" };
            format!("the rewrite for it copies or removes rules{cause}; an editor offers it")
        }
        (_, Some(sentence)) => format!(
            "the grammar is ambiguous: `{}` has two parse trees",
            bnfls_model::wording::sentence(model.grammar(), sentence)
        ),
        (Some(k), _) => format!("it takes {k} tokens of lookahead, and no small rewrite was found that takes one"),
        (None, None) => "no small rewrite was found; the language may have no LL(1) grammar".to_owned(),
    }
}

/// Whether a code action would settle the finding, at a cost.
fn has_costly_repair(model: &Model, finding: &Finding, conflict: Option<&Conflict>) -> bool {
    if model.grammar().size() > LARGEST_CHECKED_BY_STEP {
        return false;
    }
    let (mut draft, form) = (model.draft().clone(), forms(model)[0]);
    let cost = match (finding.code, finding.rule, conflict) {
        (Code::LeftRecursion, Some(rule), _) => {
            remove_left_recursion(&mut draft, model.analysis(), rule, form, Manner::Best)
        }
        (_, _, Some(conflict)) if !has_actions(model) => {
            settle(&mut draft, model.analysis(), conflict, form, false, &mut 0).map(|settled| settled.cost)
        }
        _ => None,
    };
    cost.is_some_and(|cost| !cost.is_gentle()) && can_write(model, model.draft(), &draft)
}
