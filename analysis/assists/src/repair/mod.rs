//! "Make LL(1)" for a file: runs the search, writes its result, and says what it did.

mod remains;
mod spared;
mod wording;

use std::cell::Cell;

use bnfls_findings::second_blank;
pub use bnfls_grammar::rewrite::Only;
use bnfls_grammar::{
    Conflict, RuleId,
    rewrite::{
        Cost, Draft, Fixed, Form, Goal, Step, Widening, fix, give_telling_names, has_parted_brackets, keep_names,
        name_branches, name_last_alternatives, regroup, share_remainders, unnest,
    },
};
use bnfls_model::{Code, Model, wording::quoted};
use bnfls_text::Edit;

pub use self::remains::unrepaired;
pub(crate) use self::wording::{describe_cost, describe_each, describe_ladder};
use self::{
    spared::Spared,
    wording::{describe_binder, describe_step, how_to_declare},
};
use crate::{
    edit::{can_be_copied, can_write, commented_alternatives, forms, has_actions, headed_rules},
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
    /// What the steps do to parse trees that a title must tell of.
    pub surprise: Option<String>,
    /// How to change what the steps have guessed, and what else the author could do.
    pub notes: Vec<String>,
}

/// Repairs the whole file as far as it can. A file with syntax errors is left alone.
pub fn repair(model: &Model, options: Options) -> Repair {
    let mut repair = repair_where(model, options, &|_, _| true);
    if options.only.is_none() && repair.cost.substituted.len() > 1 {
        repair.notes.extend(shorter_cure(model));
    }
    let is_flattened = |rule: RuleId| model.analysis().climbs(rule) && !has_actions(model, rule);
    if options.only == Some(Only::LeftRecursion) && model.grammar().named_rules().any(is_flattened) {
        repair.notes.push("a tail does not keep precedence; plain `fix` splits such a rule into levels".to_owned());
    }
    let endless = repair.cost.substituted.iter().find(|&&rule| !model.analysis().is_productive(rule));
    repair.notes.extend(endless.map(|&rule| {
        let name = quoted(model.grammar().name(rule));
        format!("{name} was substituted, but derives no sentence; that is likely a slip, which is easier to mend first")
    }));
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
    let spared = Spared::of(model);
    let is_spared = |rule: RuleId| spared.reason(rule).is_some();
    let wants = |rule: RuleId, conflict: Option<&Conflict>| {
        let code = conflict.map_or(Code::LeftRecursion, |conflict| conflict.kind.into());
        is_wanted(rule, conflict)
            && needs.includes(rule, conflict)
            && second_blank(model, rule).is_none()
            && !is_spared(rule)
            && (only.is_some() || !has_parted_brackets(model.draft(), rule))
            && !model.steering.allows(rule, code)
    };
    let spoilage = Spoilage::new(model);
    let spoils = |draft: &Draft, rule: RuleId| spoilage.spoils(draft, rule);
    let mut start = model.draft().clone();
    start.set_commented(commented_alternatives(model));
    start.set_headed(headed_rules(model));
    start.breaks_only_at_bars = model.notation().breaks_only_at_bars();
    let attempt = |form: Form, is_gentle: bool, can_write: &dyn Fn(&Draft, &Draft) -> bool| {
        let mut draft = start.clone();
        // The repair of one rule can reach into another.
        let can_write = &|before: &Draft, after: &Draft| {
            !after.changes(before).any(|rule| !after.is_new(rule) && is_spared(rule)) && can_write(before, after)
        };
        let may_copy = &|rule| can_be_copied(model, rule);
        let goal = Goal { form, only, is_gentle, may_copy, wants: &wants, spoils: &spoils, can_write };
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
        let surprise = steps.iter().find_map(|step| match step {
            Step::Levels { ladder, .. } => describe_binder(&draft, ladder),
            _ => None,
        });
        let steps = steps.iter().map(|step| describe_step(&draft, step)).collect();
        Some(Repair { edits, steps, cost, surprise, notes })
    };
    let quickly = |&form: &Form| attempt(form, is_gentle, &|before, after| can_write(model, before, after));
    // Some step would change how the file is read. Find it, and go without it.
    let step_by_step = |is_gentle: bool| {
        let misread = Cell::new(0);
        let reads_back = |_: &Draft, after: &Draft| {
            let is_right = misread.get() < MOST_MISREAD_STEPS && crate::edit::edits_for(model, after).is_some();
            misread.set(misread.get() + usize::from(!is_right));
            is_right
        };
        attempt(forms(model)[0], is_gentle, &reads_back).filter(|repair| !repair.steps.is_empty())
    };
    if let Some(repair) = forms(model).iter().find_map(quickly) {
        return repair;
    }
    if model.grammar().size() > LARGEST_CHECKED_BY_STEP {
        return Repair::default();
    }
    // The bolder searches can use up the tries, and leave none for the gentle steps.
    step_by_step(is_gentle).or_else(|| (!is_gentle).then(|| step_by_step(true))?).unwrap_or_default()
}

/// The draft as a person would write it, and its edits. A touch that would change how the file is read is left out.
pub(crate) fn written(model: &Model, draft: Draft) -> Option<(Draft, Vec<Edit>)> {
    let mut named = draft.clone();
    give_telling_names(&mut named, model.draft());
    regroup(&mut named, model.draft());
    let mut split = named.clone();
    name_branches(&mut split, model.draft());
    keep_names(&mut split, model.draft());
    share_remainders(&mut split, model.draft());
    name_last_alternatives(&mut split, model.draft());
    unnest(&mut split, model.draft());
    let is_other = split.changes(&named).next().is_some();
    let mut drafts = is_other.then_some(split).into_iter().chain([named, draft]);
    drafts.find_map(|draft| crate::edit::edits_for(model, &draft).map(|edits| (draft, edits)))
}
