//! Writes the alternatives of one rule, with their comments. Old text is copied wherever it still fits, and what is
//! new is broken into lines if it is too long, or has several comments.
//!
//! ```text
//! sum = term { "+" term  (* adds *)
//!            | "-" term } ;  (* subtracts *)
//! ```

use bnfls_grammar::{
    AltId, Grammar, RuleId,
    rewrite::{Expr, Group, Sequence},
};
use bnfls_syntax::{Notation, Printable, Spelled};
use bnfls_text::{BREAKS, Span};
use rustc_hash::FxHashMap;

use super::{
    dispatch::{Arrivals, Path},
    layout::Gap,
    notes::{Definition, Note, Side, group_at},
    page::Page,
    plan::{Entry, Middle, entries},
    punctuation::Punctuation,
    spelling::Spellings,
};

/// A new line is broken if it is longer.
const LINE_WIDTH: usize = 100;
/// If a rule stood on one longer line, a new one may be as long as that, up to this.
pub(super) const WIDEST_KEPT: usize = 150;
/// An alternative is not broken between its symbols for so few columns more, nor if it has more symbols than this.
const TOLERANCE: usize = 5;
const MOST_WRAPPED: usize = 200;
const SHORT_WIDTH: usize = 14;
/// Stands in a printed sequence for what is written apart.
const HOLE: &str = "\0";

/// What is tried, in turn, until the result reads back.
#[derive(Clone, Copy)]
pub(super) struct Style {
    /// What goes between the symbols of a sequence.
    pub gap: &'static str,
    pub breaks: Breaks,
    pub punctuation: Punctuation,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Breaks {
    BeforeBar,
    /// For notations in which a line break ends the rule, unless a bar or an open bracket comes before it.
    AfterBar,
    Never,
}

/// Alternatives of the file, whose places new ones take.
pub(super) struct Old<'a> {
    pub definition: &'a Definition<'a>,
    pub cuts: &'a [Span],
    pub alts: &'a [AltId],
    pub slots: &'a [Span],
    pub sequences: &'a [Sequence],
}

impl Old<'_> {
    /// The text without the comments that were taken out.
    pub fn copy(&self, span: Span) -> String {
        let (mut text, mut from) = (String::new(), span.start);
        let cuts = &self.cuts[self.cuts.partition_point(|cut| cut.end <= span.start)..];
        for cut in cuts.iter().take_while(|cut| cut.start < span.end) {
            text.push_str(self.definition.block().slice(Span { start: from, end: cut.start.max(from) }));
            from = cut.end.min(span.end);
        }
        text + self.definition.block().slice(Span { start: from, end: span.end })
    }

    /// What stands between `slot` and the one before it.
    fn gap_before(&self, slot: usize) -> Option<String> {
        let (start, end) = (self.slots.get(slot.checked_sub(1)?)?.end, self.slots.get(slot)?.start);
        (start <= end).then(|| self.copy(Span { start, end }))
    }

    /// The old gap between the places of two entries. The end of a line goes with the one, and the next indent with
    /// the other. There is none beside a blank alternative, as it would have no spaces.
    fn gap(&self, previous: &Entry<'_>, entry: &Entry<'_>) -> Option<String> {
        let is_blank = |it: &Entry<'_>| !it.is_kept && it.slot.is_some_and(|slot| self.slots[slot].is_empty());
        let gap = self.gap_before(entry.slot?).filter(|_| !is_blank(previous) && !is_blank(entry))?;
        let ending = previous.slot.and_then(|slot| self.gap_before(slot + 1)).unwrap_or_default();
        match (ending.find(BREAKS), gap.find(BREAKS)) {
            (Some(end), Some(start)) if ending[..end].trim() == gap[..start].trim() => {
                Some(format!("{}{}", &ending[..end], &gap[start..]))
            }
            (None, Some(start)) => Some(format!("{}{}", gap[..start].trim_end(), &gap[start..])),
            _ => Some(gap),
        }
    }
}

pub(super) struct Pen<'a> {
    pub page: Page,
    pub arrivals: &'a mut Arrivals,
    /// That of the file.
    pub grammar: &'a Grammar,
    pub spellings: &'a Spellings<'a>,
    pub notation: &'a Notation,
    /// How the file writes ε.
    pub empty: &'a str,
    pub style: Style,
    /// An alternative that ends by this column is not broken, as the rule's line was so long.
    pub old_width: usize,
    /// The rule of the file that this is, or was made from.
    pub origin: RuleId,
    /// For a new rule: what stood before each alternative of the origin, if that was laid out in lines.
    pub old_gaps: FxHashMap<&'a Sequence, Gap<'a>>,
}

impl Pen<'_> {
    fn print(&self, pieces: &[Printable]) -> String {
        self.style.punctuation.print(self.notation, pieces, self.empty, self.style.gap)
    }

    fn flat(&self, items: &[Expr]) -> String {
        self.print(&self.spellings.pieces(self.origin, items))
    }

    /// The comments that need a line, for the alternative at `path` and those in it.
    fn line_notes<'s>(&'s self, path: &'s [usize]) -> impl Iterator<Item = (&'s Path, &'s Note)> {
        let inside = self.arrivals.range(path.to_vec()..).take_while(|(other, _)| other.starts_with(path));
        let notes = inside.flat_map(|(other, notes)| notes.iter().map(move |note| (other, note)));
        notes.filter(|(_, note)| match note.side {
            Side::Above | Side::Opening => true,
            side => side == Side::Beside && note.owner.is_some(),
        })
    }

    /// Writes the comments at exactly `path` whose sides are wanted.
    pub fn put_notes(&mut self, path: &[usize], is_wanted: impl Fn(Side) -> bool) {
        if let Some(notes) = self.arrivals.get_mut(path) {
            notes.extract_if(.., |note| is_wanted(note.side)).for_each(|note| self.page.note(note));
        }
    }

    /// `bar` is what the list has between two alternatives, if nothing speaks against it. `group` is the path of the
    /// list.
    pub fn list(&mut self, entries: &[Entry<'_>], old: Option<&Old<'_>>, bar: &str, group: &[usize]) {
        let path_of = |entry: &Entry<'_>| [group, &[entry.index]].concat();
        let kept = |entry: &Entry<'_>| old.zip(entry.slot.filter(|_| entry.is_kept)).map(|(old, slot)| old.slots[slot]);
        let widths: Vec<usize> = entries
            .iter()
            .map(|entry| kept(entry).map_or_else(|| self.flat(entry.sequence).len(), |span| span.len() as usize))
            .collect();
        let whole = old.and_then(|old| Some((old, old.slots.first()?.cover(*old.slots.last()?))));
        let was_one_line = whole.is_none_or(|(old, span)| old.definition.is_one_line(span));
        let old_width = whole.filter(|_| was_one_line).map_or(0, |(_, span)| span.len() as usize);
        let width = widths.iter().map(|width| width + bar.len()).sum::<usize>() - bar.len();
        let is_too_long = self.page.column() + width > LINE_WIDTH && width > old_width + old_width / 8;
        let has_notes = entries.iter().any(|entry| self.line_notes(&path_of(entry)).next().is_some());
        // Many short alternatives, such as letters or keywords, fill their lines.
        let are_short = entries.len() > 4 && width <= entries.len() * SHORT_WIDTH;
        let is_upright = was_one_line && (is_too_long && !are_short || has_notes);
        let mark = bar.trim();
        let broken_bar = match self.style.breaks {
            _ if bar.contains(BREAKS) => bar.to_owned(),
            Breaks::AfterBar if group.is_empty() => format!(" {mark}{}", self.page.line_under(0)),
            Breaks::Never => bar.to_owned(),
            _ => format!("{}{mark} ", self.page.line_under(2)),
        };
        for (at, entry) in entries.iter().enumerate() {
            let path = path_of(entry);
            if let Some(previous) = at.checked_sub(1).map(|at| &entries[at]) {
                let moved = self.old_gaps.get(entry.sequence).filter(|_| group.is_empty());
                let moved = moved.filter(|gap| gap.text.contains(BREAKS) || gap.previous == previous.sequence);
                let gap = old.and_then(|old| old.gap(previous, entry)).or(moved.map(|gap| gap.text.clone()));
                let is_moved_with_previous = moved.is_some_and(|gap| !gap.text.contains(BREAKS));
                let gap = gap.unwrap_or_else(|| bar.to_owned());
                let overflows = (is_too_long || !was_one_line)
                    && !entry.is_kept
                    && self.page.column() + gap.len() + widths[at] > LINE_WIDTH;
                let is_crowded =
                    self.page.has_comment_beside() || !entry.is_kept && self.line_notes(&path).next().is_some();
                let must_break = overflows || (is_upright || is_crowded) && !is_moved_with_previous;
                let gap = if !gap.contains(BREAKS) && must_break { &broken_bar } else { &gap };
                if widths[at - 1] == 0 && !previous.is_kept {
                    self.page.trim_line();
                }
                self.page.push(gap);
            }
            if widths[at] > 0
                && !self.page.ends_in_space()
                && old.zip(entry.slot).is_some_and(|(old, slot)| old.slots[slot].is_empty())
            {
                self.page.push(" ");
            }
            self.entry(entry, old, &path);
        }
        if widths.last() == Some(&0) && entries.last().is_some_and(|last| !last.is_kept) {
            self.page.trim_line();
        }
    }

    fn entry(&mut self, entry: &Entry<'_>, old: Option<&Old<'_>>, path: &[usize]) {
        self.put_notes(path, |side| matches!(side, Side::Above | Side::Opening | Side::Before));
        let is_said = self.arrivals.get(path).is_some_and(|notes| notes.iter().any(|note| note.text == self.empty));
        match old.zip(entry.slot) {
            Some((old, slot)) if entry.is_kept => self.page.push(&old.copy(old.slots[slot])),
            // The comment `/* empty */` has come along.
            _ if entry.sequence.is_empty() && is_said => {}
            Some((old, slot)) => match Middle::of(old.definition, old.alts[slot], &old.sequences[slot], entry.sequence)
            {
                Some(middle) => self.patch(old, slot, &middle, entry.sequence, path),
                None => self.sequence(entry.sequence, 0, path),
            },
            None => self.sequence(entry.sequence, 0, path),
        }
        // The comments of the groups that got no lines of their own end here too.
        let inside: Vec<Path> = self
            .arrivals
            .range(path.to_vec()..)
            .map(|(other, _)| other.clone())
            .take_while(|other| other.starts_with(path))
            .collect();
        for note in inside.iter().flat_map(|other| self.arrivals.remove(other)).flatten().collect::<Vec<_>>() {
            self.page.note(if note.side == Side::Before {
                Note { side: Side::After, padding: " ".to_owned(), ..note }
            } else {
                note
            });
        }
    }

    /// Rewrites only the middle of an alternative. If that is a group, only what differs in the group.
    fn patch(&mut self, old: &Old<'_>, slot: usize, middle: &Middle, new: &[Expr], path: &[usize]) {
        let (definition, model) = (old.definition, old.definition.model);
        let (old_items, whole) = (&old.sequences[slot], old.slots[slot]);
        let new_items = &new[middle.before..new.len() - middle.after];
        let part = group_at(model, model.grammar().symbols(old.alts[slot])[middle.before]);
        if let (Some(part), [Expr::Group(was)], [Expr::Group(is)]) =
            (part, &old_items[middle.before..old_items.len() - middle.after], new_items)
            && (was.min, was.max) == (is.min, is.max)
            && let alts = model.grammar().alternatives(part)
            && let slots = alts.iter().map(|&alt| definition.local(model.alt_span(alt))).collect::<Vec<Span>>()
            && let inside = slots[0].cover(slots[slots.len() - 1])
            && middle.span.start < inside.start
            && inside.end < middle.span.end
        {
            let inner = Old { alts, slots: &slots, sequences: &was.alternatives, ..*old };
            let bar = inner.gap_before(1).unwrap_or_else(|| format!(" {} ", self.notation.separator));
            self.page.push(&old.copy(Span { start: whole.start, end: inside.start }));
            self.list(
                &entries(&was.alternatives, &is.alternatives),
                Some(&inner),
                &bar,
                &[path, &[middle.before]].concat(),
            );
            self.page.push(&old.copy(Span { start: inside.end, end: whole.end }));
            return;
        }
        self.page.push(&old.copy(Span { start: whole.start, end: middle.span.start }));
        self.sequence(new_items, middle.before, path);
        self.page.push(&old.copy(Span { start: middle.span.end, end: whole.end }));
    }

    /// `items` are those of the alternative at `path`, from its `first` on.
    fn sequence(&mut self, items: &[Expr], first: usize, path: &[usize]) {
        let flat = self.flat(items);
        let noted: Vec<Option<usize>> =
            self.line_notes(path).map(|(other, _)| other.get(path.len()).copied()).collect();
        let group = |at: usize| if let Some(Expr::Group(group)) = items.get(at) { Some((at, group)) } else { None };
        // In `"(" [ "-" ] sum ")"` no part of the line is the alternative without the option, so both comments follow it.
        let is_inner_option = |&(at, group): &(usize, &Group)| at + 1 < items.len() && !has_choice(group);
        let commented = noted.iter().flatten().find_map(|&item| group(item.checked_sub(first)?));
        let is_line_taken = self.page.has_comment_above();
        let commented =
            commented.filter(|it| (noted.len() > 1 || is_line_taken || has_choice(it.1)) && !is_inner_option(it));
        let commented = commented.or_else(|| group(self.uncommented_ending(items, path)?));
        let widest = || {
            let choices = (0..items.len()).filter_map(group).filter(|(_, group)| has_choice(group));
            let sized = choices.map(|(at, group)| (self.flat(&items[at..=at]).len(), at, group));
            let (width, at, group) = sized.max_by_key(|&(width, ..)| width)?;
            // Breaking `( "+" | "-" )` would gain nothing.
            let ends_in_time = self.page.column() + self.flat(&items[..=at]).len() <= LINE_WIDTH;
            (width * 4 > flat.len() && !ends_in_time).then_some((at, group))
        };
        let is_too_long = self.page.column() + flat.len() > LINE_WIDTH.max(self.old_width);
        let broken = commented.or_else(|| is_too_long.then(widest).flatten());
        let Some((at, group)) = broken.filter(|_| self.style.breaks != Breaks::Never) else {
            return self.wrapped(items, &flat);
        };
        let hole = || vec![Spelled::atom(HOLE)];
        let around = |middle: Printable, from: usize| {
            let [before, after] =
                [&items[from..at], &items[at + 1..]].map(|side| self.spellings.pieces(self.origin, side));
            self.print(&[before, vec![middle], after].concat())
        };
        let frame =
            Printable::Group(bnfls_text::Group { alternatives: vec![hole(), hole()], min: group.min, max: group.max });
        // The comment of the alternative that leaves the group out goes beside what comes before the group.
        let may_break_here = self.style.breaks == Breaks::BeforeBar || path.len() > 1;
        let breaks_before = at > 0 && commented.is_some() && (noted.contains(&None) || is_line_taken) && may_break_here;
        let (lead, framed) = (around(Spelled::atom(HOLE), 0), around(frame, if breaks_before { at } else { 0 }));
        let [opening, bar, closing] = framed.split(HOLE).collect::<Vec<_>>()[..] else { return self.page.push(&flat) };
        let (next_line, may_wrap) = (self.page.line_under(0), self.may_wrap());
        if breaks_before {
            self.page.push(lead.split(HOLE).next().unwrap_or_default().trim_end());
            self.put_notes(path, |side| matches!(side, Side::Beside | Side::Below));
            self.page.push(&next_line);
        }
        if matches!(group.alternatives.as_slice(), [only] if only.len() == 1) && !has_choice(group) {
            return self.page.push(&self.flat(&items[if breaks_before { at } else { 0 }..]));
        }
        self.page.push(opening);
        self.list(&entries(&[], &group.alternatives), None, bar, &[path, &[first + at]].concat());
        let (after, after_text) = (&items[at + 1..], self.flat(&items[at + 1..]));
        let overflows = !after.is_empty() && self.page.column() + closing.len() > LINE_WIDTH + TOLERANCE;
        let has_more_notes = noted.iter().flatten().any(|&item| item > first + at) && !after.is_empty();
        let breaks_after = has_more_notes && may_break_here || overflows && may_wrap && noted.is_empty();
        match closing.strip_suffix(&after_text).filter(|_| breaks_after) {
            Some(bracket) => {
                self.page.push(bracket.trim_end());
                self.page.push(&next_line);
                if has_more_notes {
                    self.sequence(after, first + at + 1, path);
                } else {
                    self.wrapped(after, &after_text);
                }
            }
            None => self.page.push(closing),
        }
    }

    /// The place of an option that ends `items`, if their comment was about what comes before it. After the option it
    /// would be about both: `NUM [ "." NUM ]  // whole`.
    fn uncommented_ending(&self, items: &[Expr], path: &[usize]) -> Option<usize> {
        let (Expr::Group(Group { min: 0, max: Some(1), .. }), before) = items.split_last()? else { return None };
        let (_, note) = self.line_notes(path).find(|(_, note)| note.side == Side::Beside)?;
        (self.grammar.symbols(note.owner?).len() == before.len()).then_some(before.len())
    }

    /// Whether an alternative that begins here can go on in the next line, and would have room there.
    fn may_wrap(&self) -> bool {
        self.style.breaks == Breaks::BeforeBar && self.page.column() < LINE_WIDTH * 2 / 3
    }

    /// Writes `items`, whose text is `flat`. If the line gets too long, they go on in the next, under the first.
    fn wrapped(&mut self, items: &[Expr], flat: &str) {
        let column = self.page.column();
        if !self.may_wrap()
            || column + flat.len() <= self.old_width.max(LINE_WIDTH + TOLERANCE)
            || items.len() > MOST_WRAPPED
        {
            return self.page.push(flat);
        }
        let next_line = self.page.line_under(0);
        let mut rest = items;
        while !rest.is_empty() {
            let fits = |&count: &usize| column + self.flat(&rest[..count]).len() <= LINE_WIDTH;
            let (line, more) = rest.split_at((2..=rest.len()).take_while(fits).last().unwrap_or(1));
            let mut pieces = self.spellings.pieces(self.origin, line);
            if more.is_empty() {
                self.page.push(&self.print(&pieces));
            } else {
                // With the comma after it, if the notation has one.
                pieces.push(Spelled::atom(HOLE));
                self.page.push(self.print(&pieces).trim_end_matches(HOLE).trim_end());
                self.page.push(&next_line);
            }
            rest = more;
        }
    }
}

/// Whether there is a bar in it, at any depth.
fn has_choice(group: &Group) -> bool {
    group.alternatives.len() > 1
        || group.alternatives.iter().flatten().any(|item| matches!(item, Expr::Group(inner) if has_choice(inner)))
}
