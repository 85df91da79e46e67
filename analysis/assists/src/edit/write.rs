//! Writes the rules that a draft changes, adds or removes.

use std::collections::BTreeMap;

use bnfls_grammar::{
    RuleId,
    rewrite::{Draft, Expr},
};
use bnfls_model::{Model, naming::spelled_empty};
use bnfls_syntax::TokenKind;
use bnfls_text::{BREAKS, Edit, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    dispatch::{Arrivals, Dispatch},
    layout::{Layout, has_close_successor, is_spaced, layout, rule_after},
    notes::{Note, Side},
    page::Page,
    pen::{Old, Pen, Style, WIDEST_KEPT},
    plan::{Entry, Plan, entries, plans},
    spelling::{Spellings, spelled},
};

/// A quick test that the step from `before` to `after` takes no action away from an alternative, and needs no
/// terminal that the notation lacks.
pub(crate) fn can_write(model: &Model, before: &Draft, after: &Draft) -> bool {
    after.changes(before).all(|rule| {
        let mut is_spelled = true;
        for item in after.rule(rule).alternatives.iter().flatten() {
            item.visit(&mut |leaf| {
                if let Expr::Terminal(terminal) = *leaf
                    && after.terminal(terminal).spelling.is_empty()
                {
                    is_spelled &= spelled(model, after, terminal, model.notation()).is_some();
                }
            });
        }
        is_spelled && (after.is_new(rule) || plans(model, after, rule).is_some())
    })
}

/// A comment that must be found with an alternative of the draft.
pub(super) struct Placement {
    pub rule: RuleId,
    pub alt: usize,
    pub text: String,
}

/// A draft, ready to be written in one style or another.
pub(super) struct Writer<'a> {
    model: &'a Model,
    draft: &'a Draft,
    plans: Vec<(RuleId, Vec<Plan<'a>>)>,
    /// The new rules, by the rule of the file that they come after.
    additions: BTreeMap<RuleId, Vec<RuleId>>,
    dispatch: Dispatch<'a>,
    spellings: Spellings<'a>,
    empty: &'a str,
}

impl<'a> Writer<'a> {
    pub fn new(model: &'a Model, draft: &'a Draft) -> Option<Self> {
        let mut writer = Self {
            model,
            draft,
            plans: Vec::new(),
            additions: BTreeMap::new(),
            dispatch: Dispatch::new(model, draft),
            spellings: Spellings::new(model, draft),
            empty: spelled_empty(model),
        };
        for rule in draft.changes(model.draft()) {
            if draft.is_new(rule) {
                writer.additions.entry(draft.rule(rule).origin).or_default().push(rule);
            } else {
                let mut plans = plans(model, draft, rule)?;
                writer.dispatch.lift(rule, &mut plans);
                writer.plans.push((rule, plans));
            }
        }
        Some(writer)
    }

    /// Where the comments about single alternatives must end up.
    pub fn placements(&self) -> Vec<Placement> {
        let mut placements = Vec::new();
        for (&rule, arrivals) in &self.dispatch.arrivals {
            for (path, notes) in arrivals {
                let is_checked = |note: &&Note| match note.side {
                    Side::Above | Side::Opening => path[0] > 0,
                    Side::Before | Side::After | Side::Beside => note.owner.is_some(),
                    Side::Heading | Side::Below => false,
                };
                let checked = notes.iter().filter(is_checked);
                placements.extend(checked.map(|note| Placement { rule, alt: path[0], text: note.text.clone() }));
            }
        }
        placements
    }

    pub fn edits(&self, style: Style) -> Option<Vec<Edit>> {
        let arrivals_of = |rule: RuleId| self.dispatch.arrivals.get(&rule).cloned().unwrap_or_default();
        let mut edits = Vec::new();
        for (rule, plans) in &self.plans {
            let mut arrivals = arrivals_of(*rule);
            for plan in plans {
                let arriving = |entry: &Entry<'_>| -> usize {
                    arrivals.range(vec![entry.index]..vec![entry.index + 1]).map(|(_, notes)| notes.len()).sum()
                };
                if plan.entries.is_empty() {
                    edits.push(removal(plan, self.draft));
                } else if !plan.is_unchanged() || plan.entries.iter().map(arriving).sum::<usize>() != plan.cuts.len() {
                    edits.extend(self.changed(*rule, plan, &mut arrivals, style));
                }
            }
        }
        for (&origin, rules) in &self.additions {
            let layout = layout_after(self.model, origin)?;
            let write = |rule: RuleId| self.added(rule, &layout, &mut arrivals_of(rule), style);
            let texts: Vec<String> = in_reading_order(self.draft, origin, rules).into_iter().map(write).collect();
            edits.push(insert_after(self.model, origin, &texts)?);
        }
        edits.sort_by_key(|edit| edit.span);
        Edit::join_touching(&mut edits);
        edits.is_sorted_by(|a, b| a.span.end <= b.span.start).then_some(edits)
    }

    fn pen<'s>(&'s self, origin: RuleId, layout: &Layout<'s>, arrivals: &'s mut Arrivals, style: Style) -> Pen<'s> {
        let page = Page::new(layout.newline);
        let style = Style { punctuation: style.punctuation.in_rule(layout.block), ..style };
        let old_width = layout.width_on_one_line().unwrap_or(0).min(WIDEST_KEPT);
        let (spellings, notation, empty) = (&self.spellings, layout.notation, self.empty);
        let (grammar, old_gaps) = (self.model.grammar(), FxHashMap::default());
        Pen { page, arrivals, grammar, spellings, notation, empty, style, old_width, origin, old_gaps }
    }

    fn changed(&self, rule: RuleId, plan: &Plan<'_>, arrivals: &mut Arrivals, style: Style) -> Option<Edit> {
        let (definition, layout) = (&plan.definition, &plan.definition.layout);
        let sequences = &self.model.draft().rule(rule).alternatives[definition.first..];
        let old = Old { definition, cuts: &plan.cuts, alts: definition.alts, slots: &layout.alternatives, sequences };
        let (whole, body) = (extent(plan), layout.body());
        let mut pen = self.pen(rule, layout, arrivals, style);
        pen.page.push(&old.copy(Span { start: whole.start, end: body.start }));
        pen.list(&plan.entries, Some(&old), &self.bar(rule, layout, &self.draft.rule(rule).name), &[]);
        let after = old.copy(Span { start: body.end, end: whole.end });
        // `a |  ;` has the spaces of both sides of its blank alternative.
        let has_lost_blank =
            old.slots.last().is_some_and(|last| last.is_empty()) && plan.entries.len() < old.slots.len();
        let mark = after.trim_start_matches(' ');
        let ends_rule = layout.notation.terminator.is_some_and(|terminator| mark.starts_with(terminator));
        let spaces = after.len() - mark.len();
        pen.page.push(if has_lost_blank && ends_rule && spaces > 1 { &after[spaces - 1..] } else { &after });
        Edit::between(definition.placed.start + whole.start, definition.block().slice(whole), &pen.page.finish())
    }

    /// What goes between the alternatives of the rule `name`. Where `origin` has a definition for each, so has it.
    fn bar(&self, origin: RuleId, layout: &Layout<'_>, name: &str) -> String {
        let (opening, shift) = layout.opening(name);
        let mut definitions = self.model.definitions(origin);
        if definitions.clone().nth(1).is_some() && definitions.all(|placed| placed.block.roots().nth(1).is_none()) {
            return format!("{}{}{opening}", layout.closing(shift), layout.newline);
        }
        layout.bar(shift)
    }

    /// A new rule, laid out as the one that it was made from.
    fn added(&self, rule: RuleId, layout: &Layout<'_>, arrivals: &mut Arrivals, style: Style) -> String {
        let rule = self.draft.rule(rule);
        let mut pen = self.pen(rule.origin, layout, arrivals, style);
        let (opening, shift) = layout.opening(&rule.name);
        pen.old_gaps = layout.gaps_before(&self.model.draft().rule(rule.origin).alternatives, shift);
        pen.put_notes(&[0], |side| side == Side::Heading);
        pen.page.push(&opening);
        pen.list(&entries(&[], &rule.alternatives), None, &self.bar(rule.origin, layout, &rule.name), &[]);
        pen.page.push(&layout.closing(shift));
        pen.page.finish()
    }
}

/// The lines of a definition, with the comments above it that are taken out.
fn extent(plan: &Plan<'_>) -> Span {
    let layout = &plan.definition.layout;
    let lines = Span { start: layout.line_start(), end: layout.line_end() };
    plan.cuts.first().map_or(lines, |&cut| lines.cover(cut))
}

/// Removes a definition, and leaves the comments that have nowhere to go.
fn removal(plan: &Plan<'_>, draft: &Draft) -> Edit {
    let (block, layout) = (plan.definition.block(), &plan.definition.layout);
    let mut span = Span { start: extent(plan).start, end: block.text.len() as u32 };
    let is_left = |&comment: &Span| span.contains(comment) && !plan.cuts.iter().any(|cut| cut.contains(comment));
    let left = block.tokens_of(TokenKind::Comment).filter(is_left);
    let text: String = left.map(|comment| layout.comment_line(block.slice(comment))).collect();
    let (above, definition) = (&block.text[..span.start as usize], &plan.definition);
    let is_set_off = rule_after(definition.model, definition.placed).is_some_and(is_spaced);
    // The blank line above goes too, unless the next rule has none of its own to set it off.
    if text.is_empty() && above.trim().is_empty() && !has_close_successor(definition.model, definition.placed, draft) {
        span.start = 0;
    } else if text.is_empty() && is_set_off {
        // A title stays, with the end of its line.
        let title_end = above.trim_end().len();
        let line_len = above[title_end..].find(layout.newline).map(|at| at + layout.newline.len());
        span.start = line_len.map_or(span.start, |len| (title_end + len) as u32);
    }
    Edit::new(span.shift(plan.definition.placed.start), text)
}

/// Each new rule comes soon after its first use, with a rule's own tail before the rules that it is made of.
/// `rules` are sorted.
fn in_reading_order(draft: &Draft, origin: RuleId, rules: &[RuleId]) -> Vec<RuleId> {
    let (mut order, mut seen) = (Vec::new(), FxHashSet::default());
    // The rule that takes the place of a removed one is the last to be made.
    let heir = rules.last().filter(|_| draft.rule(origin).is_removed);
    let mut pending: Vec<RuleId> = rules.iter().rev().chain(heir).copied().chain([origin]).collect();
    while let Some(rule) = pending.pop() {
        if !seen.insert(rule) {
            continue;
        }
        if rule != origin {
            order.push(rule);
        }
        let mut used = Vec::new();
        for sequence in &draft.rule(rule).alternatives {
            let from = used.len();
            for item in sequence {
                item.visit(&mut |leaf| {
                    if let Expr::Rule(new) = leaf
                        && rules.binary_search(new).is_ok()
                    {
                        used.push(*new);
                    }
                });
            }
            used[from..].sort_by_key(|&new| !draft.rule(new).alternatives.contains(&Vec::new()));
        }
        pending.extend(used.into_iter().rev());
    }
    order
}

/// The layout for what is added after `rule`: that of its first definition in the file of its last.
pub(crate) fn layout_after(model: &Model, rule: RuleId) -> Option<Layout<'_>> {
    let file = model.document().file_at(model.definitions(rule).next_back()?.start);
    layout(model, model.definitions(rule).find(|first| first.start >= file.start)?)
}

/// Adds `definitions` after the last one of `rule`.
pub(crate) fn insert_after(model: &Model, rule: RuleId, definitions: &[String]) -> Option<Edit> {
    let placed = model.definitions(rule).next_back()?;
    let file = model.document().file_at(placed.start);
    let newline = file.document.line_ending();
    let next = rule_after(model, placed);
    // A rule that only ends a paragraph of rules, or only begins one, has no blank lines to hand on.
    let first = model.definitions(rule).next()?;
    let has_room_above = is_spaced(first) || model.grammar().named_rules().next() == Some(rule);
    let gap = if is_spaced(next.unwrap_or(placed)) && has_room_above { newline.repeat(2) } else { newline.to_owned() };
    let text: String = definitions.iter().map(|definition| format!("{gap}{definition}")).collect();
    let end = placed.span().end;
    Some(match placed.block.text.ends_with(BREAKS) {
        true => Edit::new(Span::at(end), format!("{}{newline}", &text[newline.len()..])),
        false if end == file.span().end => Edit::new(Span::at(end), text),
        false => Edit::new(Span::at(end), text + newline),
    })
}
