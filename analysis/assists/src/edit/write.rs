//! Writes the rules that a draft changes, adds or removes. An alternative that survives keeps its text, and a
//! comment that loses its place moves above the rule.

use std::collections::BTreeMap;

use bnfls_grammar::{
    RuleId, TerminalId, TerminalKind,
    rewrite::{Draft, Expr, Sequence},
};
use bnfls_model::Model;
use bnfls_syntax::{Placed, Printable, Spelled, TokenKind};
use bnfls_text::{Edit, Span};
use rustc_hash::FxHashMap;

use super::layout::Layout;

/// A quick test that the step from `before` to `after` takes no action away from an alternative.
pub(crate) fn can_write(model: &Model, before: &Draft, after: &Draft) -> bool {
    after
        .changes(before)
        .filter(|&rule| !after.is_new(rule))
        .all(|rule| Writer { model, draft: after, gap: " " }.changed(rule).is_some())
}

/// `gap` goes between the symbols of a sequence.
pub(super) fn edits(model: &Model, draft: &Draft, gap: &str) -> Option<Vec<Edit>> {
    let writer = Writer { model, draft, gap };
    let mut edits = Vec::new();
    let mut additions: BTreeMap<RuleId, Vec<RuleId>> = BTreeMap::new();
    for rule in draft.changes(model.draft()) {
        if draft.is_new(rule) {
            additions.entry(draft.rule(rule).origin).or_default().push(rule);
        } else {
            edits.extend(writer.changed(rule)?);
        }
    }
    for (origin, rules) in additions {
        let rules = in_reading_order(draft, origin, &rules);
        let definitions = rules.iter().map(|&rule| {
            (
                draft.rule(rule).name.as_str(),
                draft.rule(rule).alternatives.iter().map(|sequence| writer.sequence(sequence)).collect(),
            )
        });
        edits.push(insert_after(model, origin, &definitions.collect::<Vec<_>>())?);
    }
    edits.sort_by_key(|edit| edit.span);
    Edit::join_touching(&mut edits);
    edits.is_sorted_by(|a, b| a.span.end <= b.span.start).then_some(edits)
}

/// Each new rule comes soon after its first use, with a rule's own tail before the rules that it is made of.
fn in_reading_order(draft: &Draft, origin: RuleId, rules: &[RuleId]) -> Vec<RuleId> {
    let mut order = Vec::new();
    let mut pending = vec![origin];
    while let Some(rule) = pending.pop() {
        if order.contains(&rule) {
            continue;
        }
        order.extend((rule != origin).then_some(rule));
        let mut used = Vec::new();
        for sequence in &draft.rule(rule).alternatives {
            let from = used.len();
            sequence.iter().for_each(|item| {
                item.visit(&mut |item| used.extend(rules.iter().filter(|&&new| *item == Expr::Rule(new))))
            });
            used[from..].sort_by_key(|&new: &RuleId| !draft.rule(new).alternatives.contains(&Vec::new()));
        }
        pending.extend(used.into_iter().rev());
    }
    let unused: Vec<RuleId> = rules.iter().copied().filter(|rule| !order.contains(rule)).collect();
    [order, unused].concat()
}

pub(crate) fn layout<'a>(model: &'a Model, placed: &'a Placed) -> Option<Layout<'a>> {
    let file = model.document().file_at(placed.start).document;
    Layout::new(&placed.block, file.notation(), file.line_ending())
}

/// Adds definitions, each a name and its alternatives, after the last one of `rule`.
pub(crate) fn insert_after(model: &Model, rule: RuleId, definitions: &[(&str, Vec<String>)]) -> Option<Edit> {
    let placed = model.definitions(rule).next_back()?;
    let file = model.document().file_at(placed.start);
    let layout = layout(model, model.definitions(rule).find(|first| first.start >= file.start)?)?;
    let newline = file.document.line_ending();
    let is_spaced = |placed: &Placed| {
        placed.block.head().is_some() && placed.block.text.trim_start_matches([' ', '\t']).starts_with(['\n', '\r'])
    };
    let next = model
        .document()
        .block_at(placed.span().end)
        .filter(|next| next.start > placed.start && next.block.head().is_some());
    let gap = if is_spaced(next.unwrap_or(placed)) { newline.repeat(2) } else { newline.to_owned() };
    let text: String = definitions
        .iter()
        .map(|(name, alternatives)| format!("{gap}{}", layout.definition(name, alternatives)))
        .collect();
    let end = placed.span().end;
    Some(match placed.block.text.ends_with(['\n', '\r']) {
        true => Edit::new(Span::at(end), format!("{}{newline}", &text[newline.len()..])),
        false if end == file.span().end => Edit::new(Span::at(end), text),
        false => Edit::new(Span::at(end), text + newline),
    })
}

struct Writer<'a> {
    model: &'a Model,
    draft: &'a Draft,
    gap: &'a str,
}

impl Writer<'_> {
    fn terminal(&self, terminal: TerminalId) -> Printable {
        let grammar = self.model.grammar();
        match (grammar.spelling(terminal), &grammar.terminal(terminal).kind) {
            (_, TerminalKind::End) => Spelled::atom(self.model.end.as_deref().unwrap_or("$")),
            (text, TerminalKind::Class(_)) if !text.starts_with('[') && text.matches('|').count() > 1 => {
                Spelled::atom(format!("( {text} )"))
            }
            (text, TerminalKind::Class(_) | TerminalKind::Opaque)
                if text.contains(' ') && !text.starts_with(['?', '<']) =>
            {
                Spelled::compound(text)
            }
            (text, _) => Spelled::atom(text),
        }
    }

    fn sequence(&self, sequence: &Sequence) -> String {
        let rule = |&rule: &RuleId| Printable::Rule(self.draft.rule(rule).name.to_string());
        let spelled: Vec<Printable> =
            sequence.iter().map(|item| item.map(&rule, &|&terminal| self.terminal(terminal))).collect();
        self.model.notation().sequence(&spelled, bnfls_model::naming::spelled_empty(self.model), self.gap)
    }

    /// The edits to the definitions of a rule that the file has.
    fn changed(&self, rule: RuleId) -> Option<Vec<Edit>> {
        let definitions: Vec<(&Placed, Layout<'_>)> = self
            .model
            .definitions(rule)
            .map(|placed| Some((placed, layout(self.model, placed)?)))
            .collect::<Option<_>>()?;
        let slots: Vec<(usize, usize)> = definitions
            .iter()
            .enumerate()
            .flat_map(|(at, (_, layout))| (0..layout.alternatives.len()).map(move |alt| (at, alt)))
            .collect();
        let old = &self.model.draft().rule(rule).alternatives;
        let mut unused: FxHashMap<&Sequence, Vec<usize>> = FxHashMap::default();
        old.iter().enumerate().rev().for_each(|(at, sequence)| unused.entry(sequence).or_default().push(at));
        let new = &self.draft.rule(rule).alternatives;
        let sources: Vec<Option<usize>> = new.iter().map(|sequence| unused.get_mut(sequence)?.pop()).collect();
        let mut gone: Vec<usize> = unused.into_values().flatten().collect();
        gone.sort_unstable();
        if slots.len() != old.len() || self.model.names.info(rule).is_opaque {
            return None;
        }
        // New alternatives take the places of those that went.
        let mut plans: Vec<Vec<(Option<usize>, &Sequence)>> = vec![Vec::new(); definitions.len()];
        let mut places = gone.iter().map(|&at| slots[at].0);
        let mut place = 0;
        for (sequence, source) in new.iter().zip(sources) {
            let definition = source.map_or_else(|| places.next().unwrap_or(place), |at| slots[at].0);
            place = if source.is_none() { definition } else { place };
            plans[definition].push((source.map(|at| slots[at].1), sequence));
        }
        let edits = definitions.iter().zip(plans).map(|((placed, layout), plan)| {
            if plan.is_empty() { removal(placed, layout) } else { self.body(placed, layout, &plan) }
        });
        edits.collect::<Option<Vec<_>>>().map(|edits| edits.concat())
    }

    /// `plan` has the new alternatives, each with the index of the old one that it is.
    fn body(&self, placed: &Placed, layout: &Layout<'_>, plan: &[(Option<usize>, &Sequence)]) -> Option<Vec<Edit>> {
        let (block, body) = (&placed.block, layout.body());
        let mut target: Vec<Option<usize>> = vec![None; layout.alternatives.len()];
        plan.iter()
            .enumerate()
            .for_each(|(at, (source, _))| source.iter().for_each(|&source| target[source] = Some(at)));
        if plan.len() == target.len() && target.iter().enumerate().all(|(at, &to)| to == Some(at)) {
            return Some(Vec::new());
        }
        if layout.alternatives.iter().zip(&target).any(|(&span, to)| to.is_none() && layout.has_action(span)) {
            return None;
        }
        let text = |&(source, sequence): &(Option<usize>, &Sequence)| {
            source.map_or_else(|| self.sequence(sequence), |at| block.slice(layout.alternatives[at]).to_owned())
        };
        let mut texts: Vec<String> = plan.iter().map(text).collect();
        let first_new = plan.iter().position(|(source, _)| source.is_none());
        let is_vertical = layout.is_vertical();
        let mut hoisted = String::new();
        let mut commented = vec![false; plan.len()];
        for comment in block.tokens_of(TokenKind::Comment).filter(|&comment| body.contains(comment)) {
            let alt = layout.alternatives.partition_point(|span| span.start <= comment.start).saturating_sub(1);
            if target[alt].is_some() && layout.alternatives[alt].contains(comment) {
                continue;
            }
            let ends_line = !block.text[comment.end as usize..]
                .trim_start_matches([' ', '\t'])
                .starts_with(|c| c != '\n' && c != '\r');
            let is_alone =
                block.text[block.line_start(comment.start) as usize..comment.start as usize].trim().is_empty();
            match target[alt].or(first_new).filter(|&at| is_vertical && ends_line && at + 1 < plan.len()) {
                Some(at) if is_alone || std::mem::replace(&mut commented[at], true) => {
                    commented[at] = true;
                    texts[at] += &(layout.below(comment) + block.slice(comment));
                }
                Some(at) => texts[at] += &format!("  {}", block.slice(comment)),
                None => hoisted += &layout.comment_line(block.slice(comment)),
            }
        }
        let mut joined = layout.join(&texts, 0);
        if body.start == layout.head.define.end && !joined.is_empty() && layout.alternatives[0].is_empty() {
            joined.insert(0, ' ');
        }
        let hoist = (!hoisted.is_empty()).then(|| Edit::new(Span::at(placed.start + layout.line_start()), hoisted));
        Some(hoist.into_iter().chain(Edit::between(placed.start + body.start, block.slice(body), &joined)).collect())
    }
}

/// Removes a definition, and leaves its comments.
fn removal(placed: &Placed, layout: &Layout<'_>) -> Option<Vec<Edit>> {
    let block = &placed.block;
    let mut span = Span { start: layout.line_start(), end: block.text.len() as u32 };
    if layout.has_action(span) {
        return None;
    }
    let comments = block.tokens_of(TokenKind::Comment).filter(|&comment| span.contains(comment));
    let text: String = comments.map(|comment| layout.comment_line(block.slice(comment))).collect();
    if text.is_empty() && block.text[..span.start as usize].trim().is_empty() {
        span.start = 0;
    }
    Some(vec![Edit::new(span.shift(placed.start), text)])
}
