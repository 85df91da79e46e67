//! Writes a rule whose alternatives have comments, with a line for each alternative of a list that has any.
//!
//! ```text
//! list = ID, { ";", ID  (* in turn *)
//!            | "&", ID } ;  (* in the background *)
//! ```

use std::collections::BTreeMap;

use bnfls_grammar::{
    AltId, RuleId,
    rewrite::{Draft, Home, Place, Tracer},
};
use bnfls_model::Model;
use bnfls_syntax::{Notation, Printable, RuleRole, Spelled};
use bnfls_text::Group;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{comments::lines_of_comment, rules::Rule};
use crate::edit::{Note, Side, definitions, path_of};

/// Under a longer name, the bars are not lined up with its end.
const DEEPEST_INDENT: usize = 100;
/// Stands in a printed sequence for what is written apart.
const HOLE: &str = "\0";

/// An alternative: its index, and for a nested one those of the group and of the alternative in it.
type Path = Vec<usize>;

/// The comments that are about single alternatives.
#[derive(Default)]
pub(super) struct ByAlternative {
    rules: FxHashMap<RuleId, BTreeMap<Path, Remarks>>,
    /// Where each of them begins in the text.
    pub offsets: FxHashSet<u32>,
}

/// The lines of the comments of one alternative, in the target's style.
#[derive(Default)]
struct Remarks {
    above: Vec<String>,
    /// The first ends the alternative's line, and the others stand below it.
    beside: Vec<String>,
}

impl ByAlternative {
    /// Unless it `enters_groups`, a comment in a group goes with the alternative that holds the group.
    pub fn new(model: &Model, draft: &Draft, rules: &[Rule], notation: &Notation, enters_groups: bool) -> Self {
        let mut all = Self::default();
        let (mut tracer, grammar) = (None, model.grammar());
        let changed: FxHashSet<RuleId> = draft.changes(model.draft()).collect();
        let bodies: FxHashMap<RuleId, &Rule> = rules.iter().filter_map(|rule| Some((rule.source?, rule))).collect();
        let has_comments = |&rule: &RuleId| model.definitions(rule).any(|placed| placed.block.has_comments);
        for rule in grammar.named_rules().filter(has_comments) {
            let is_whole = bodies.get(&rule).is_some_and(|it| it.body.len() == grammar.alternatives(rule).len());
            for definition in definitions(model, rule).unwrap_or_default() {
                let header = if definition.first > 0 { definition.header() } else { Vec::new() };
                for note in header.into_iter().chain(definition.notes()) {
                    let Some(owner) = note.owner else { continue };
                    let nested = match enters_groups && grammar.rule_of(owner) != rule {
                        false => None,
                        true if changed.contains(&rule) => tracer
                            .get_or_insert_with(|| Tracer::new(model.analysis(), model.draft(), draft))
                            .home(owner),
                        true => home_as_written(model, owner),
                    };
                    let top = Home { place: Place { rule, path: Vec::new() }, alt: definition.first + note.top };
                    let is_choice = |home: &Home| {
                        let is_written = bodies.get(&home.place.rule).is_some_and(|it| it.role != RuleRole::Skipped);
                        is_written && draft.at(&home.place).is_some_and(|list| list.len() > 1)
                    };
                    if let Some(home) = nested.into_iter().chain(is_whole.then_some(top)).find(is_choice) {
                        all.offsets.insert(definition.placed.start + note.span.start);
                        all.add(home, &note, notation);
                    }
                }
            }
        }
        all
    }

    fn add(&mut self, home: Home, note: &Note, notation: &Notation) {
        let remarks = self.rules.entry(home.place.rule).or_default().entry(path_of(&home)).or_default();
        // Above the line of the rule's name, it would seem to be about the whole rule.
        let lines = if note.side == Side::Above && (home.alt > 0 || note.is_worded_as_title()) {
            &mut remarks.above
        } else {
            &mut remarks.beside
        };
        lines.extend(lines_of_comment(&note.text).into_iter().map(|line| notation.commented(line)));
    }

    /// `None` if no alternative of the rule has a comment. The name is padded to `width`.
    pub fn definition(&self, rule: &Rule, width: usize, notation: &Notation) -> Option<String> {
        let remarks = self.rules.get(&rule.source?)?;
        let line = notation.head(&rule.name, width, rule.role);
        let mut lines = Lines { notation, remarks, done: String::new(), line, beside: Vec::new() };
        lines.list(&rule.body, &[]);
        lines.push_mark(notation.terminator);
        lines.end_line(0);
        Some(lines.done)
    }
}

fn home_as_written(model: &Model, alt: AltId) -> Option<Home> {
    let (grammar, group) = (model.grammar(), model.grammar().rule_of(alt));
    Some(Home { place: Place::of(grammar, group)?, alt: grammar.alternatives(group).binary_search(&alt).ok()? })
}

struct Lines<'a> {
    notation: &'a Notation,
    remarks: &'a BTreeMap<Path, Remarks>,
    done: String,
    /// The one that is being written.
    line: String,
    /// The comments that wait for its end.
    beside: Vec<&'a str>,
}

impl Lines<'_> {
    fn push_mark(&mut self, mark: Option<char>) {
        self.line.truncate(self.line.trim_end().len());
        self.line.extend(mark.map(|mark| format!(" {mark}")));
    }

    /// The next line begins with `indent` spaces.
    fn end_line(&mut self, indent: usize) {
        let line = std::mem::replace(&mut self.line, " ".repeat(indent));
        self.done += line.trim_end();
        let below = format!("\n{}", " ".repeat(line.trim_end().chars().count()));
        for (at, comment) in self.beside.drain(..).enumerate() {
            self.done += &format!("{}  {comment}", if at == 0 { "" } else { &below });
        }
        self.done.push('\n');
    }

    fn list(&mut self, alternatives: &[Vec<Printable>], group: &[usize]) {
        let (bar, all_remarks) = (self.notation.separator, self.remarks);
        let indent = self.line.chars().count().saturating_sub(2).min(DEEPEST_INDENT);
        for (at, pieces) in alternatives.iter().enumerate() {
            let path = [group, &[at]].concat();
            if at > 0 {
                let is_bar_last = self.notation.ends_rules_at_line_breaks();
                self.push_mark(is_bar_last.then_some(bar));
                self.end_line(indent);
                self.line.extend([if is_bar_last { ' ' } else { bar }, ' ']);
            }
            let remarks = all_remarks.get(&path);
            for comment in remarks.iter().flat_map(|remarks| &remarks.above) {
                self.done += &format!("{}{comment}\n", " ".repeat(if at == 0 { 0 } else { indent }));
            }
            self.sequence(pieces, &path);
            self.beside.extend(remarks.iter().flat_map(|remarks| &remarks.beside).map(String::as_str));
        }
    }

    /// Each group that holds a comment is printed with two holes, which show its brackets, and then filled in.
    fn sequence(&mut self, pieces: &[Printable], path: &[usize]) {
        let (mut framed, mut groups) = (pieces.to_vec(), Vec::new());
        for (at, piece) in pieces.iter().enumerate() {
            let inner = [path, &[at]].concat();
            let has_comment = self.remarks.range(inner.clone()..).next().is_some_and(|(it, _)| it.starts_with(&inner));
            if let Printable::Group(group) = piece
                && has_comment
            {
                framed[at] = Printable::Group(Group { alternatives: vec![vec![Spelled::atom(HOLE)]; 2], ..*group });
                groups.push((group, inner));
            }
        }
        let text = self.notation.sequence(&framed, self.notation.default_empty(), " ");
        let mut around = text.splitn(2 * groups.len() + 1, HOLE).step_by(2);
        self.line.extend(around.next());
        for ((group, inner), after) in groups.into_iter().zip(around) {
            self.list(&group.alternatives, &inner);
            self.line += after;
        }
    }
}
