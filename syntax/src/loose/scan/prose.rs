//! Tells a title, a sentence or a sample program, which is skipped, from a broken rule, which is an error.

use bnfls_text::{BREAKS, is_blank};

use super::{Scanner, Zone, is_letter_name, names::is_name_char, working::gives_a_set};
use crate::{
    literal::is_quote,
    spellings::{DEFINES, TOKEN_SECTIONS, after_angle, is_bar, is_everyday, lists_symbols},
    tree::TokenKind,
};

#[rustfmt::skip]
const SMALL_WORDS: [&str; 22] = [
    "the", "an", "is", "are", "of", "for", "and", "to", "this", "that", "these", "with", "we", "it", "be", "here",
    "where", "which", "in", "by", "from", "following",
];

/// Whether `line` reads as a sentence or a heading of several words.
pub fn is_sentence(line: &str) -> bool {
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

/// Whether the marks that begin `after` are a slip for `define`: `:: =`, `::"="` or `;:=`, or a `-` that ends the line.
fn is_slip(after: &str, define: &str) -> bool {
    let run = &after[..after.len() - after.trim_start_matches(|c| ":=->;\" ".contains(c)).len()];
    let marks: String = run.chars().filter(|c| !"\" ".contains(*c)).collect();
    let is_half = marks.len() == after.len() && define.starts_with(&marks) && marks != ":";
    let is_tip = marks == ">" && define.ends_with('>') && after.starts_with("> ");
    let is_jumbled = marks.len() > 1
        && run.contains(' ')
        && !DEFINES.contains(&marks.as_str())
        && marks.contains(|c| define.contains(c))
        && marks.len() <= define.len() + 1;
    define.len() > 1 && !marks.is_empty() && (marks == define || is_half || is_tip || is_jumbled)
}

/// `| : a choice`, or in a list of such lines, `| "?" : at most once`.
pub(super) fn explains_a_mark(line: &str) -> bool {
    let words: Vec<&str> = line.split_whitespace().take(4).collect();
    let is_dash = |word: &str| word == ":" || word == "-";
    match words[..] {
        [_, dash, ..] if is_dash(dash) => true,
        [_, mark, dash, text] => is_dash(dash) && mark.len() <= 4 && text.starts_with(char::is_alphabetic),
        _ => false,
    }
}

impl Scanner<'_> {
    /// Whether the line at the cursor marks a section, and if so, whether it is that of the tokens.
    pub(super) fn section_mark(&self) -> Option<bool> {
        let rest = Some(self.rest()).filter(|rest| rest.starts_with(['<', '@']))?;
        let is_tokens = TOKEN_SECTIONS.iter().any(|mark| rest.starts_with(mark));
        let is_other =
            rest.starts_with("@pass") || rest.starts_with("<?") && self.line(self.at).trim_end().ends_with("?>");
        (is_tokens || is_other).then_some(is_tokens)
    }

    /// Whether the line at the cursor begins a list of symbols, below a comment such as `#terminals` or `// start`.
    pub(super) fn is_under_legend(&self) -> bool {
        let comment = self.tokens.last().filter(|last| last.kind == TokenKind::Comment && last.span.len() < 24);
        let is_own_line = |start: usize| self.text[..start].ends_with(BREAKS);
        comment.is_some_and(|comment| {
            is_own_line(comment.span.start as usize) && lists_symbols(&self.text[comment.span.range()])
        }) && self.line(self.at).split_whitespace().count() == 1
    }

    /// `=====`, `* * *`, `| name | meaning |`.
    pub(super) fn is_ruler_or_table(&self, line: &str) -> bool {
        let is_ruler = line.len() >= 3 && line.chars().all(|c| "=-*_~` ".contains(c));
        let is_row = line.starts_with('|') && line.ends_with('|') && line.matches('|').count() > 2;
        let next_line = || self.line(self.text.len() - self.text[self.line_end(self.at)..].trim_start().len());
        // The head of a parser's table has a blank corner, and each row below begins with a name.
        let has_rows = || {
            let mut cells = next_line().split('|');
            cells.next().is_some_and(|name| is_letter_name(name.trim())) && cells.count() == line.matches('|').count()
        };
        is_ruler
            || is_row && (line.contains("---") || next_line().contains("---"))
            || line.starts_with("| ") && has_rows()
    }

    /// Whether `line`, which could go on with the rule above, is prose instead.
    pub(super) fn is_prose_in_rule(&self, line: &str, is_indented: bool, after_blank_line: bool) -> bool {
        let may_end_rule = self.notation.terminator.is_some_and(|mark| line.ends_with(mark)) && !after_blank_line;
        let is_heading = line.ends_with(':') && line.starts_with(char::is_uppercase) && !line.contains(is_quote);
        is_heading && !is_indented
            || is_sentence(line) && !may_end_rule && (!is_indented || line.starts_with(char::is_uppercase))
    }

    /// Whether the line at the cursor, which has no head and belongs to no rule, was meant as a rule.
    pub(super) fn is_broken_rule(&self, zone: Zone) -> bool {
        let (notation, define) = (self.notation, self.notation.define);
        let at = self.after_blanks(self.at + self.label_len(self.at));
        let line = self.line(at).trim_end();
        if self.opens_block_comment(self.at).is_some() {
            return true;
        }
        if line.is_empty()
            || self.is_ruler_or_table(line)
            || self.is_under_legend()
            || gives_a_set(line)
            || zone == Zone::Derivation
        {
            return false;
        }
        let is_among_rules = zone == Zone::Rules;
        if self.define_at(at) == Some(define) || line.starts_with(is_bar) {
            // Above the first rule, `| : a choice` explains the mark.
            let is_legend = zone == Zone::Top && explains_a_mark(line);
            return zone != Zone::Aside && !is_legend;
        }
        // Above the first rule, `<S> <A> <B> <C>` lists the symbols.
        let is_row = zone == Zone::Top && line.split_whitespace().take_while(|it| it.starts_with('<')).count() > 3;
        // There, too, a line that is underlined heads a table.
        let is_underlined = zone == Zone::Top && self.line(self.next_line(at)).starts_with("---");
        self.touch(self.next_line(at));
        if is_row || is_underlined || is_sentence(line) {
            return false;
        }
        let angle_len = self.angle_len(at);
        let name = &line[..angle_len.unwrap_or_else(|| self.word_len(at)).min(line.len())];
        let after = line[name.len()..].trim_start();
        // `2. Constants:` heads a section.
        let is_numbered_heading = at > self.at && after == ":" && angle_len.is_none();
        if self.habits.asides.contains(name) || is_numbered_heading {
            return false;
        }
        if !name.is_empty() && is_slip(after, define) || self.has_odd_head(line, zone) {
            return true;
        }
        // What begins with another operator is a step of a derivation, or a line of a program.
        if zone == Zone::Aside || DEFINES.iter().any(|other| after.starts_with(other)) && after != ":" {
            return false;
        }
        if after_angle(line).is_some() {
            let has_attribute = line.match_indices("=\"").any(|(at, _)| line[..at].ends_with(char::is_alphabetic));
            let is_markup = line.contains("</") || has_attribute || line.starts_with("<?");
            // `<<Statements>>`.
            let is_title = line.starts_with("<<") && line.ends_with(">>") && !line.contains(define);
            return !is_markup && !is_title && (is_among_rules || notation.angle_names);
        }
        if !name.is_empty() && (after.contains(" | ") || after.is_empty() && is_among_rules && self.has_bar_below(at)) {
            return true;
        }
        // A line by itself may be a rule that is being typed, but the first of several is a sample's.
        let is_half_typed = match name {
            "" => line.starts_with(|c| is_quote(c) || ")]".contains(c)),
            _ if notation.angle_names => false,
            _ if after.starts_with(is_quote) => notation.quoted && after.split_whitespace().nth(1).is_some(),
            _ => {
                (after.is_empty() || after == ":" && define.starts_with(':'))
                    && (name.starts_with(char::is_lowercase) || is_letter_name(name))
            }
        };
        is_among_rules && is_half_typed && self.is_followed_by_no_text()
    }

    /// Whether the line at the cursor begins with a name and half an arrow: `assign > id = sum`.
    pub(super) fn has_slip_in_operator(&self) -> bool {
        let (line, name) = (self.line(self.at), self.word_len(self.at));
        let after = line[name.min(line.len())..].trim_start();
        name > 0 && after.starts_with("> ") && is_slip(after, self.notation.define)
    }

    /// Whether `line` is a rule but for what stands before its operator, such as `?value:` or `list<T> =`.
    fn has_odd_head(&self, line: &str, zone: Zone) -> bool {
        let define = self.notation.define;
        let Some((name, body)) = line.split_once(define) else { return false };
        let name = name.trim_end();
        let has_grammar = body.contains(" | ") || body.split_whitespace().any(|word| word.starts_with(is_quote));
        let is_one_word = !name.contains(is_blank) && name.contains(char::is_alphabetic);
        if is_everyday(define) {
            let is_marked = name.contains(|c| "?!$@&^~</*+".contains(c));
            let is_code = zone == Zone::Aside || body.is_empty();
            return is_one_word && is_marked && (has_grammar && zone != Zone::Aside || zone == Zone::Rules && !is_code);
        }
        let is_words = name.chars().all(|c| is_name_char(c) || is_blank(c));
        define == "::="
            || after_angle(name).is_some()
            || (is_one_word || is_words) && (has_grammar || zone != Zone::Aside)
    }

    /// Whether a blank line, a comment, a rule or the end follows the line at the cursor.
    fn is_followed_by_no_text(&self) -> bool {
        let next = self.after_blanks(self.next_line(self.at));
        self.touch(next);
        self.line(next).is_empty() || self.comment_len(next, true).is_some() || self.head_at(next, true).is_some()
    }
}
