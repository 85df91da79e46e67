//! Decides where each comment goes when its rule is rewritten.

use std::collections::BTreeMap;

use bnfls_grammar::{
    AltId, RuleId,
    rewrite::{Draft, Home, Sequence, Tracer},
};
use bnfls_model::Model;
use rustc_hash::FxHashMap;

use super::{
    layout::has_close_successor,
    notes::{Definition, Note, Side},
    plan::{Entry, Middle, Plan},
};

/// An alternative at any depth: its index, and for a nested one those of the group and of the alternative in it.
pub(super) type Path = Vec<usize>;
/// The comments of one rule of the draft.
pub(super) type Arrivals = BTreeMap<Path, Vec<Note>>;

/// Where the sections of a definition's `count` alternatives begin, and then `count`. There are none unless the comments
/// above them are titles: several have more than one alternative below them.
///
/// ```text
///   // moving
///   "go" | "go" place
///   // drawing
/// | "pen" "up" | "pen" "down"
/// ```
fn sections(notes: &[Note], count: usize) -> Vec<usize> {
    let mut starts: Vec<usize> = notes.iter().filter(|note| note.side == Side::Above).map(|note| note.top).collect();
    starts.push(count);
    let has_titles = starts[0] == 0 && starts.windows(2).filter(|pair| pair[1] > pair[0] + 1).count() > 1;
    if has_titles { starts } else { Vec::new() }
}

/// Takes the comments out of the definitions that change, and sorts them by where they go.
pub(super) struct Dispatch<'a> {
    model: &'a Model,
    draft: &'a Draft,
    /// Made for the first comment whose alternative is gone.
    tracer: Option<Tracer<'a>>,
    pub arrivals: FxHashMap<RuleId, Arrivals>,
}

impl<'a> Dispatch<'a> {
    pub fn new(model: &'a Model, draft: &'a Draft) -> Self {
        Self { model, draft, tracer: None, arrivals: FxHashMap::default() }
    }

    fn tracer(&mut self) -> &mut Tracer<'a> {
        self.tracer.get_or_insert_with(|| Tracer::new(self.model.analysis(), self.model.draft(), self.draft))
    }

    fn send(&mut self, rule: RuleId, path: Path, note: Note) {
        self.arrivals.entry(rule).or_default().entry(path).or_default().push(note);
    }

    /// For the comment of an alternative that stays. It keeps its place at the end of the line, whatever else arrives.
    fn send_back(&mut self, rule: RuleId, alt: usize, note: Note) {
        let notes = self.arrivals.entry(rule).or_default().entry(vec![alt]).or_default();
        let is_rival =
            |other: &Note| note.side == Side::Beside && other.side == Side::Beside && other.owner != note.owner;
        let at = notes.iter().position(is_rival).unwrap_or(notes.len());
        notes.insert(at, note);
    }

    pub fn lift(&mut self, rule: RuleId, plans: &mut [Plan<'_>]) {
        let is_removed = self.draft.rule(rule).is_removed;
        // Where each production has a line, the comment above the first is about it only if the others have theirs.
        let has_headers = plans.iter().skip(1).any(|plan| !plan.definition.header().is_empty());
        for plan in plans {
            let definition = &plan.definition;
            let is_one_of_several = has_headers && definition.alts.len() == 1;
            let mut notes = if is_removed || is_one_of_several { definition.header() } else { Vec::new() };
            let leaves_nothing = is_removed && self.draft.remainder_of(rule).is_none();
            if leaves_nothing && !is_one_of_several && definition.is_aloof_from(&notes) {
                notes.clear();
            }
            notes.extend(definition.notes());
            let (taken, sections) = (plan.by_slot(), sections(&notes, definition.alts.len()));
            for note in notes {
                let cut = note.cut;
                if let Some(entry) = self.new_head_of_section(rule, plan, &sections, &note) {
                    self.send(rule, vec![entry.index], note);
                    plan.cuts.push(cut);
                } else if self.lift_one(rule, plan, taken[note.top], note) {
                    plan.cuts.push(cut);
                }
            }
        }
    }

    /// For a title whose first alternative is gone: what the first of its section has become that was not merged into
    /// an earlier section.
    fn new_head_of_section<'p>(
        &self,
        rule: RuleId,
        plan: &Plan<'p>,
        sections: &[usize],
        title: &Note,
    ) -> Option<Entry<'p>> {
        let &end = sections.iter().find(|&&start| start > title.top).filter(|_| title.side == Side::Above)?;
        let all = &self.model.draft().rule(rule).alternatives[plan.definition.first..];
        let (earlier, section) = all[..end].split_at(title.top);
        if plan.entries.iter().any(|entry| *entry.sequence == section[0]) {
            return None;
        }
        let successor = |old: &Sequence| {
            let is_first_of_its_kind = earlier.iter().all(|other| other.first() != old.first());
            let is_factored = |entry: &&Entry<'p>| !entry.is_kept && entry.sequence.first() == old.first();
            let kept = plan.entries.iter().find(|entry| entry.sequence == old);
            kept.or(plan.entries.iter().find(is_factored).filter(|_| is_first_of_its_kind)).copied()
        };
        // Above a later alternative, a comment that is no title after all would describe the wrong one.
        let candidates = if title.is_worded_as_title() { section } else { &section[..1] };
        candidates.iter().find_map(successor)
    }

    /// `taker` has the place of the alternative that the note is in. Returns whether the note leaves its place.
    fn lift_one(&mut self, rule: RuleId, plan: &Plan<'_>, taker: Option<Entry<'_>>, note: Note) -> bool {
        let definition = &plan.definition;
        let (alt, slot) = (definition.alts[note.top], definition.layout.alternatives[note.top]);
        if let Some(entry) = taker {
            let old = &self.model.draft().rule(rule).alternatives[definition.first + note.top];
            let stays = || {
                Middle::of(definition, alt, old, entry.sequence).is_some_and(|middle| !middle.span.contains(note.span))
            };
            if slot.contains(note.span) && (entry.is_kept || stays()) {
                return false;
            }
            if entry.is_kept && (note.owner.is_some() || note.is_directive()) {
                self.send_back(rule, entry.index, note);
                return true;
            }
        }
        // In `E → T // sums`, with no other definition, the comment is about the rule.
        let is_about_rule = note.owner.is_none()
            || note.is_old_alternative()
            || note.owner == Some(alt) && self.model.grammar().alternatives(rule).len() == 1;
        if let Some(last) = plan.entries.last().filter(|_| is_about_rule) {
            let side = if note.side == Side::Before { Side::After } else { note.side };
            self.send(rule, vec![last.index], Note { owner: None, side, ..note });
            return true;
        }
        if note.is_directive() {
            return false;
        }
        let is_heading = note.side == Side::Above && note.span.end <= definition.layout.line_start();
        if let Some(remainder) = self.draft.remainder_of(rule).filter(|_| is_about_rule) {
            self.send(remainder, vec![0], if is_heading { Note { side: Side::Heading, ..note } } else { moved(note) });
            return true;
        }
        if is_heading && self.draft.rule(rule).is_removed {
            return self.lift_heading(rule, definition, note);
        }
        // The remark at the end of a rule's one line goes with its first alternative, and not above another rule.
        let owner = note.owner.or(Some(definition.alts[0]).filter(|_| note.side == Side::Beside));
        match owner.and_then(|owner| self.tracer().home(owner)) {
            Some(home) => self.send(home.place.rule, path_of(&home), moved(note)),
            None => return self.send_above_heir(alt, note),
        }
        true
    }

    /// For the comment above a removed `rule` that has no remainder. It should not seem to be about another rule.
    fn lift_heading(&mut self, rule: RuleId, definition: &Definition<'_>, note: Note) -> bool {
        // The rule that takes its place is the last that was made from it.
        let is_heir = |&new: &RuleId| self.draft.is_new(new) && self.draft.rule(new).origin == rule;
        if let Some(heir) =
            self.draft.changes(self.model.draft()).filter(is_heir).last().filter(|_| note.owner.is_none())
        {
            self.send(heir, vec![0], Note { side: Side::Heading, ..note });
            return true;
        }
        let is_one_line = definition.header().len() == 1 && definition.is_one_line(note.span);
        let home = self.tracer().home(note.owner.unwrap_or(definition.alts[0]));
        match home {
            // Above a first alternative, it would seem to be about the whole rule.
            Some(home) if note.owner.is_some() && path_of(&home)[0] > 0 => {
                self.send(home.place.rule, path_of(&home), moved(note));
            }
            Some(home) if is_one_line => {
                let beside = Note { side: Side::Beside, padding: "  ".to_owned(), is_aligned: false, ..note };
                self.send(home.place.rule, path_of(&home), Note { owner: Some(definition.alts[0]), ..beside });
            }
            // With a blank line below it, it can stay.
            _ if !has_close_successor(self.model, definition.placed, self.draft) => return false,
            _ => return self.send_above_heir(definition.alts[0], note),
        }
        true
    }

    /// Puts the note above the rule that has taken in `alt`. Returns whether any has.
    fn send_above_heir(&mut self, alt: AltId, note: Note) -> bool {
        let Some(heir) = self.tracer().rule(alt) else { return false };
        self.send(heir, vec![0], moved(Note { side: Side::Above, ..note }));
        true
    }
}

/// A note on a line of its own takes the indent of its new place.
fn moved(note: Note) -> Note {
    match note.side {
        Side::Above => Note { padding: String::new(), owner: None, ..note },
        _ => note,
    }
}

pub(crate) fn path_of(home: &Home) -> Path {
    home.place.path.iter().flat_map(|&(alt, item)| [alt, item]).chain([home.alt]).collect()
}
