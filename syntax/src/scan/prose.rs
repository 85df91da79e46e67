//! Tells a title or a sentence, which is skipped, from a half-typed rule, which is an error.

use super::{Scanner, Zone, is_blank, is_letter_name, names::is_name_char, symbols::is_bar};
use crate::literal::is_quote;

const SMALL_WORDS: [&str; 22] = [
    "the",
    "an",
    "is",
    "are",
    "of",
    "for",
    "and",
    "to",
    "this",
    "that",
    "these",
    "with",
    "we",
    "it",
    "be",
    "here",
    "where",
    "which",
    "in",
    "by",
    "from",
    "following",
];

/// Whether `line` reads as a sentence or a heading of several words.
pub(crate) fn is_sentence(line: &str) -> bool {
    let words: Vec<&str> = line.split_whitespace().collect();
    let is_plain = |word: &str| word.trim_end_matches([',', '.', ':', ';', '!', '?']).chars().all(char::is_alphabetic);
    let plain = words.iter().filter(|word| is_plain(word) && word.contains(char::is_lowercase)).count();
    let small = words.iter().filter(|word| SMALL_WORDS.iter().any(|small| small.eq_ignore_ascii_case(word)));
    let small = small.filter(|word| word.contains(char::is_lowercase)).count();
    let is_capitalised = line.starts_with(char::is_uppercase);
    let is_closed = line.ends_with([':', '.']) && !line.ends_with(" .");
    !words.contains(&"|")
        && plain * 2 > words.len()
        && (small >= 2 || (small == 1 && (is_capitalised || is_closed)) || (is_capitalised && is_closed))
}

/// `=====`, `-----`, `* * *`.
fn is_ruler(line: &str) -> bool {
    line.len() >= 3 && line.chars().all(|c| "=-*_~ ".contains(c))
}

impl Scanner<'_> {
    /// Whether the line at the cursor, which could go on with the rule above, is prose instead.
    pub(super) fn is_prose_in_rule(&self, is_indented: bool, after_blank_line: bool) -> bool {
        let line = self.line(self.at).trim_end();
        if is_indented && !after_blank_line {
            return false;
        }
        let may_end_rule = self.notation.terminator.is_some_and(|mark| line.ends_with(mark)) && !after_blank_line;
        (is_ruler(line) && !is_indented)
            || (is_sentence(line) && !may_end_rule && (!is_indented || line.starts_with(char::is_uppercase)))
    }

    /// Whether `line` is a rule but for marks in its name, such as `?value:` or `list<T> =`.
    fn has_odd_head(&self, line: &str, zone: Zone) -> bool {
        let Some((name, body)) = line.split_once(self.notation.define) else { return false };
        let name = name.trim_end();
        let is_marked = name.contains(char::is_alphabetic) && name.contains(|c| "?!$@&^~[<(".contains(c));
        let has_grammar = body.contains(" | ") || body.split_whitespace().any(|word| word.starts_with(is_quote));
        is_marked && !name.contains(is_blank) && (has_grammar || zone == Zone::Rules && !body.is_empty())
    }

    /// Whether the line at the cursor, which has no head and belongs to no rule, is prose.
    pub(super) fn is_prose_between_rules(&self, zone: Zone) -> bool {
        let at = self.after_blanks(self.at + self.label_len(self.at));
        let line = self.line(at).trim_end();
        if self.opens_block_comment(self.at).is_some() {
            return false;
        }
        // A brace alone closes `P = {`, and a `;` that ends no rule begins a remark.
        if line.is_empty() || is_ruler(line) || line.starts_with(';') || line == "}" && !self.notation.quoted {
            return true;
        }
        if self.define_at(at).is_some_and(|define| define == self.notation.define) {
            return false;
        }
        let has_define = line.contains(self.notation.define) && !matches!(self.notation.define, ":" | "=" | "");
        if is_sentence(line) {
            return true;
        }
        if has_define || line.starts_with(is_bar) || self.has_odd_head(line, zone) {
            return false;
        }
        if line.starts_with(['<', '⟨']) {
            let is_markup = line.contains("</") || line.contains("=\"") || line.starts_with("<?");
            return is_markup || (zone == Zone::Top && !self.notation.angle_names);
        }
        let name = &line[..self.word_len(at).min(line.len())];
        let after = line[name.len()..].trim_start();
        if name.is_empty() {
            return zone == Zone::Top || !line.starts_with(|c| is_quote(c) || "()[]{}".contains(c));
        }
        let has_half_operator = ["::", "-", "--", ":-"].contains(&after) || after.starts_with(":: ");
        let has_grammar = after.contains(" | ") || (after.starts_with(is_quote) && self.notation.quoted);
        if has_half_operator || has_grammar {
            return false;
        }
        let is_title = name.starts_with(|c: char| !c.is_lowercase()) && !is_letter_name(name);
        let is_heading =
            after.starts_with([':', '=']) && after.len() > 1 || line.ends_with(':') && after.starts_with(is_name_char);
        let ends_sentence = after == "." && self.notation.terminator != Some('.');
        zone == Zone::Top
            || self.notation.angle_names
            || ends_sentence
            || is_title
            || is_heading
            || after == ":" && !is_letter_name(name)
    }
}
