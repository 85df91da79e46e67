//! What a student writes around the rules of an exercise: a title before the first, sets, and derivations.
//!
//! ```text
//! G: S -> a S | b          FIRST = {a, b}
//! L(G) = { aⁿb | n ≥ 0 }
//!
//! S -> a S -> a a S -> a a b
//! ```

use bnfls_text::{Span, is_blank};

use super::{Scanner, Zone, head::HeadAt, is_letter_name, is_sentence};
use crate::{
    literal::is_quote,
    spellings::{is_arrow, is_bracketed},
};

#[rustfmt::skip]
const SETS: [&str; 12] = [
    "first", "follow", "predict", "select", "nullable", "primero", "primeros", "siguiente", "siguientes", "primeiro",
    "premier", "suivant",
];
/// Parts of the word for a derivation, in a few languages.
const DERIVATIONS: [&str; 4] = ["deriv", "dériv", "ableit", "вывод"];

/// Whether `text` gives a set: `FIRST(A) = {a}`, `FOLLOW = {b}`, `L(G) = { … }`.
pub fn gives_a_set(text: &str) -> bool {
    let after = text.trim_start_matches(char::is_alphabetic);
    let name = &text[..text.len() - after.len()];
    let is_known =
        name == "L" || name.starts_with(char::is_uppercase) && SETS.iter().any(|set| set.eq_ignore_ascii_case(name));
    let after = after.strip_prefix('(').and_then(|inner| inner.split_once(')')).map_or(after, |(_, after)| after);
    is_known && after.trim_start().strip_prefix('=').is_some_and(|set| set.trim_start().starts_with('{'))
}

/// Whether the lines below this heading are no rules, though they have arrows.
pub(crate) fn heads_working(line: &str) -> bool {
    let line = line.to_lowercase();
    let words: Vec<&str> = line.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect();
    DERIVATIONS.iter().any(|word| line.contains(word))
        || words.len() <= 2 && words.first().is_some_and(|it| SETS.contains(it))
}

impl Scanner<'_> {
    /// The first rule of a file, behind a title or an opening brace on its line: `G: S -> a`, `P = { S -> a`.
    pub(super) fn titled_head(&self) -> Option<HeadAt> {
        const LONGEST_TITLE: usize = 40;
        let (line, define) = (self.line(self.at), self.notation.define);
        let before = line[..line.find(define).filter(|_| is_arrow(define) || define == "::=")?].trim_end();
        let (title, name) = before.rsplit_once(|c| is_blank(c) || c == '{' || c == ':')?;
        let start = self.at + before.len() - name.len();
        let is_title = title.len() <= LONGEST_TITLE && (is_letter_name(name) || is_bracketed(name));
        let head =
            self.head_at(start, true).filter(|head| is_title && head.name == Span::new(start, start + name.len()))?;
        let is_rule = !is_sentence(self.line(head.define.end as usize).trim()) && !self.is_chain(start);
        let label = self.text[self.at..start].trim_end();
        let opens_set = label.ends_with('{') && title.split(' ').count() <= 3;
        // A sentence that ends in a rule may be about it, but then no rule follows at once.
        (is_rule && (self.has_rule_below() || opens_set)).then_some(HeadAt { label_len: label.len(), ..head })
    }

    /// The zone that follows the line of prose at the cursor.
    pub(super) fn zone_after_prose(&self, zone: Zone) -> Zone {
        let line = self.line(self.at).trim_end();
        let is_heading = !line.contains(self.notation.define) && line.contains(char::is_alphabetic);
        match zone {
            Zone::Top => zone,
            _ if is_heading && line.len() < 80 && heads_working(line) => Zone::Derivation,
            Zone::Derivation if !is_heading || !is_sentence(line) && !line.ends_with(':') => zone,
            _ => Zone::Aside,
        }
    }

    /// Whether the line at the cursor is a derivation, such as `S -> aSb -> aaSbb`, that stands apart from the rules.
    pub(super) fn is_derivation(&self, zone: Zone, after_blank_line: bool) -> bool {
        let is_apart = zone == Zone::Aside || zone == Zone::Rules && after_blank_line;
        let is_marked = zone == Zone::Derivation || is_apart && self.is_chain(self.at) && !self.has_rule_below();
        is_arrow(self.notation.define) && is_marked
            || zone != Zone::Top && self.habits.working.contains(self.line(self.at).trim_end())
    }

    /// Whether the line at `at` has several arrows, each of which leads to something new. In `type -> base -> type`
    /// and in `sign -> ->` the second is a terminal.
    fn is_chain(&self, at: usize) -> bool {
        let line = self.line(at);
        let mut forms = line.split(self.notation.define).map(str::trim);
        let start = forms.next();
        let steps: Vec<&str> = forms.filter(|form| !form.is_empty()).collect();
        steps.len() > 1
            && steps.iter().all(|&form| Some(form) != start)
            && !line.contains(is_quote)
            && !line.contains([',', ';', '|'])
    }

    /// Whether the next line is a plain rule or an alternative, as that below a derivation is not.
    fn has_rule_below(&self) -> bool {
        let below = self.after_blanks(self.next_line(self.at));
        self.has_bar_below(self.at) || self.head_at(below, true).is_some() && !self.is_chain(below)
    }
}
