//! The numbers, letters and bullets with which the rules of a list are marked, and the weights of alternatives.

use bnfls_text::is_blank;

use super::{Scanner, is_sentence};
use crate::spellings::{is_arrow, is_double_arrow};

const BULLETS: [&str; 8] = ["-", "*", "+", ">", "–", "·", "◦", "▪"];

/// `-`, `a)`, `(iv)`, `1.2`, `R1:`, `P01`.
pub(crate) fn is_list_mark(word: &str) -> bool {
    // Asked of the first word of every line, which nearly always ends otherwise.
    if !word.ends_with(|c: char| c.is_ascii_digit() || matches!(c, '.' | ')' | ']' | ':')) {
        return BULLETS.contains(&word);
    }
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_short = |text: &str| (1..=4).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_alphanumeric());
    let inner = word.trim_start_matches(['(', '[']);
    inner.trim_end_matches(['.', ')', ']', ':']).split('.').all(is_number)
        || inner.strip_suffix(['.', ')', ']']).is_some_and(is_short)
        || is_number(word.strip_suffix(':').unwrap_or(word).trim_start_matches(char::is_alphabetic))
}

fn is_ideograph(c: char) -> bool {
    ('\u{4e00}'..='\u{9fff}').contains(&c)
}

/// The number of `(12)` or `[12]`.
pub(crate) fn margin_number(word: &str) -> Option<u16> {
    word.strip_prefix(['(', '['])?.strip_suffix([')', ']']).filter(|digits| !digits.starts_with('+'))?.parse().ok()
}

/// `# STATEMENT = …`, as some compiler courses begin each rule.
pub(crate) fn is_hashed_head(line: &str) -> bool {
    let Some(rest) = line.strip_prefix('#').map(str::trim_start) else { return false };
    let after = rest.trim_start_matches(|c: char| c.is_ascii_uppercase() || c.is_ascii_digit() || c == '_');
    rest.len() - after.len() > 1 && after.trim_start().trim_start_matches(':').starts_with('=')
}

/// Whether `word` is a probability: `0.25`, `[.5]`, `(1.0)`.
pub(crate) fn is_weight(word: &str) -> bool {
    let number = word.trim_start_matches(['[', '(']).trim_end_matches([']', ')']);
    let is_decimal = number.contains('.') && number.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    is_decimal && number.parse::<f64>().is_ok_and(|weight| weight <= 1.0)
}

impl Scanner<'_> {
    /// The length of the probability at the cursor, in a file that has them.
    pub(super) fn weight_len(&self) -> Option<usize> {
        let word = self.habits.weights.then(|| self.line(self.at).split(|c| is_blank(c) || c == '|').next())??;
        is_weight(word).then_some(word.len())
    }

    /// The length of the number at `at`, if it ends an alternative in a file that is numbered in the margin.
    pub(super) fn margin_number_len(&self, at: usize) -> Option<usize> {
        let word = self.line(at).split('|').next()?.trim_end_matches(is_blank);
        let is_apart = self.tokens.last().is_none_or(|token| (token.span.end as usize) < at);
        margin_number(word).filter(|_| is_apart).map(|_| word.len())
    }

    /// The length of a rule's number: `1`, `1.`, `1)`, `(1)`, `[12a]`, or of a bullet.
    pub(super) fn label_len(&self, at: usize) -> usize {
        let rest = &self.text[at..];
        if rest.starts_with('•') {
            return '•'.len_utf8();
        }
        if self.habits.hashed_heads && is_hashed_head(self.line(at)) {
            return 1;
        }
        // gocc marks the tokens that its lexer skips: `!whitespace : ' '`.
        if rest.starts_with('!') && self.word_len(at + 1) > 0 {
            return usize::from(self.define_at(self.after_blanks(at + 1 + self.word_len(at + 1))) == Some(":"));
        }
        let inner = rest.strip_prefix(['[', '(']).unwrap_or(rest);
        let after = inner.trim_start_matches(|c: char| c.is_ascii_digit());
        let after = match () {
            _ if after.len() == inner.len() => None,
            _ if inner.len() < rest.len() => after.trim_start_matches(char::is_alphanumeric).strip_prefix([']', ')']),
            _ => after.strip_prefix(['.', ')', ':']).or(after.starts_with(is_blank).then_some(after)),
        };
        after.map_or(0, |after| rest.len() - after.len())
    }

    fn titles_a_name(&self, at: usize) -> bool {
        self.text[self.after_blanks(at + self.word_len(at))..].starts_with(|c: char| c.is_ascii_alphabetic())
    }

    /// The length of a label that could as well be a symbol or begin a remark. It counts only before a name and the
    /// file's own operator.
    pub(super) fn list_mark_len(&self, at: usize) -> Option<usize> {
        let rest = &self.text[at..];
        let has_title = |bullet: &&str| rest.strip_prefix(*bullet).is_some_and(|title| title.starts_with(is_ideograph));
        let word = ["Rule ", "Production "].into_iter().find(|word| rest.starts_with(word));
        // A bullet before a title is a part of the label, unless the title is the rule's name.
        let bullet = ["- ", "* "].into_iter().find(has_title).filter(|_| self.titles_a_name(at + 2));
        let from = word.or(bullet).map_or(0, str::len);
        let (len, _) = rest[from..].char_indices().take(10).find(|&(_, c)| c.is_whitespace())?;
        let (mark, name) = (&rest[from..from + len], self.after_blanks(at + from + len));
        // `常量声明 ConstDecl → …` gives the rule a title in the language of its course.
        let is_title =
            !mark.is_empty() && mark.chars().all(is_ideograph) && self.text[name..].starts_with(|c: char| c.is_ascii());
        if !is_list_mark(mark) && !is_title {
            return None;
        }
        let name_len = self.angle_len(name).unwrap_or_else(|| self.word_len(name));
        let define = self.define_at(self.after_blanks(name + name_len))?;
        let own = self.notation.define;
        let is_own = own.is_empty() || define == own || is_arrow(own) && is_arrow(define) && !is_double_arrow(define);
        // `- BLOCK = { COMMAND } ;`, but not the `- x = 1` of a remark.
        let is_in_capitals = name_len > 1 && !self.text[name..name + name_len].contains(char::is_lowercase);
        let is_telling =
            is_arrow(define) || define == "::=" || define == "=" && is_in_capitals || self.angle_len(name).is_some();
        (name_len > 0 && is_own && is_telling && !is_sentence(self.line(name))).then_some(from + len)
    }
}
