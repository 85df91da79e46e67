//! Recognises comments. Where terminals are bare, `#` and `//` may be either, and their use decides.

use bnfls_text::{BREAKS, is_blank};

use super::{Scanner, gives_a_set, is_sentence, labels::is_hashed_head, names::is_name_char};
use crate::{
    literal::hash_code,
    spellings::{COMMENTS, comment_style, says_empty},
    tree::{Token, TokenKind},
};

/// How far the end is looked for of a prologue, or of a comment that holds another.
const LONGEST_SEARCH: usize = 4 << 10;

/// After `#`, these are terminals of C, and neither comments nor actions.
const PREPROCESSOR: [&str; 6] = ["include", "define", "ifdef", "ifndef", "undef", "pragma"];

/// The length of the `[ WFC: … ]` or `[ VC: … ]` with which the W3C names a constraint beside a rule.
fn constraint_len(line: &str) -> Option<usize> {
    let inner = line[1..].trim_start();
    let is_constraint = ["wfc:", "vc:"]
        .iter()
        .any(|mark| inner.get(..mark.len()).is_some_and(|start| start.eq_ignore_ascii_case(mark)));
    Some(is_constraint.then(|| line.find(']'))?? + 1)
}

impl Scanner<'_> {
    /// The length of the comment at `at`. `outside_body` is true at the start of a line, and after a terminator.
    pub(super) fn comment_len(&self, at: usize, outside_body: bool) -> Option<usize> {
        let rest = &self.text[at..];
        if !outside_body && self.explains_epsilon(at) || self.is_known_remark(at) {
            return Some(self.line(at).trim_end().len());
        }
        match rest.as_bytes() {
            [b'/', b'*', ..] | [b'*', ..] if self.habits.is_in_comment => return self.frame_len(at),
            [b'F' | b'P' | b'S', ..]
                if !outside_body && self.text[..at].ends_with("  ") && gives_a_set(self.line(at)) =>
            {
                return Some(self.line(at).trim_end().len());
            }
            [b'(' | b'[', b'0'..=b'9', ..] if self.habits.margin_numbers => return self.margin_number_len(at),
            [b'#', ..] if self.habits.hashed_heads && is_hashed_head(self.line(at)) => return None,
            // `[# a remark]`, at the end of a line.
            [b'[', b'#', ..] if self.is_bracketed_remark(at) => return Some(self.line(at).trim_end().len()),
            // `<-- a remark -->`, with the `!` left out.
            [b'<', b'-', b'-', ..] if self.line(at).trim_end().ends_with("-->") && outside_body => {
                return Some(self.line(at).trim_end().len());
            }
            [b'<', ..] if !outside_body && self.is_remark_in_angles(at) => return Some(self.line(at).trim_end().len()),
            [b'[', ..] if self.notation.define == "::=" => return constraint_len(self.line(at)),
            [b'<', b'<', b' ' | b'\n' | b'\r', ..] if outside_body && self.notation.define == ":" => {
                return self.prologue_len(at);
            }
            [b'/' | b'#' | b'(' | b'-' | b';' | b'%' | b'<' | b'{', ..] => {}
            _ => return None,
        }
        let (marker, closing) = COMMENTS[comment_style(rest)?];
        if !closing.is_empty() {
            return self.block_comment_len(at);
        }
        let is_strict = self.notation.quoted && !self.habits.stray_terminals;
        let is_comment = match marker {
            _ if !outside_body && self.listed_word_len(at).is_some() => false,
            "#" if self.hashed_pattern_len(at).is_some() && self.text[..at].ends_with(|c| !BREAKS.contains(&c)) => {
                false
            }
            "#" if hash_code(rest).is_some() || self.is_marked_action(at) => false,
            "--" if rest.starts_with("-->") || rest.starts_with("--->") => false,
            "%" if !rest[1..].starts_with(|c: char| c.is_ascii_whitespace() || c == '%') => false,
            ";" => self.is_semicolon_comment(at, outside_body),
            "%" if !is_strict && self.is_awaited_alternative(at) => false,
            "%" => outside_body || !is_strict && self.reads_as_remark(at, marker),
            _ => outside_body || is_strict || self.reads_as_remark(at, marker),
        };
        is_comment.then(|| self.text[at..self.line_end(at)].trim_end_matches([' ', '\t']).len())
    }

    /// Whether the line at `at` is the alternative that a bar above has promised: `%`, `% <factor>`, `% factor rest |`.
    fn is_awaited_alternative(&self, at: usize) -> bool {
        let line = self.line(at).trim_end();
        let is_grammar = line.len() == 1
            || line.ends_with(['|', '>'])
            || line.split(' ').next_back().is_some_and(|last| Some(last) == self.own_name());
        is_grammar && self.tokens.last().is_some_and(|last| matches!(last.kind, TokenKind::Define | TokenKind::Bar))
    }

    /// The length of the `/*` or `*/` around a grammar that stands in a comment, or of the star that begins a line there.
    fn frame_len(&self, at: usize) -> Option<usize> {
        let rest = &self.text[at..];
        let begins_line = self.text[..at].trim_end_matches(is_blank).ends_with(BREAKS);
        let after = rest.strip_prefix('/').unwrap_or(rest).trim_start_matches('*');
        let closes = after.starts_with('/');
        (rest.starts_with('/') || closes || begins_line).then_some(rest.len() - after.len() + usize::from(closes))
    }

    /// `| - e     <negation>`: it stands far right of a bare symbol, in a file whose names have no brackets.
    fn is_remark_in_angles(&self, at: usize) -> bool {
        let is_far_right = self.text[..at].ends_with("    ") && !self.notation.angle_names && !self.notation.quoted;
        let follows_symbol = self.tokens.last().is_some_and(|last| {
            matches!(last.kind, TokenKind::Name | TokenKind::Bare)
                && !self.text[last.span.end as usize..at].contains(BREAKS)
        });
        let inner = || self.line(at).trim_end()[1..].strip_suffix('>').filter(|inner| !inner.contains(['<', '>']));
        is_far_right && follows_symbol && inner().is_some_and(|inner| inner.starts_with(char::is_lowercase))
    }

    /// Nothing follows ε in its alternative, so the rest of the line in `| ε (empty)` or `| ε   where n is 0` is a remark.
    fn explains_epsilon(&self, at: usize) -> bool {
        let [.., before, last] = self.tokens[..] else { return false };
        if last.kind != TokenKind::Empty || !matches!(before.kind, TokenKind::Define | TokenKind::Bar) {
            return false;
        }
        let (gap, remark) = (&self.text[last.span.end as usize..at], self.line(at).trim_end());
        let is_in_parentheses =
            remark.starts_with('(') && remark.ends_with(')') && remark[1..].starts_with(char::is_alphabetic);
        let is_apart =
            (gap.chars().count() > 2 || gap == "\t") && remark.starts_with(|c: char| c.is_lowercase() || c == '%');
        let may_end_rule = self.notation.terminator.is_some_and(|mark| remark.ends_with(mark));
        (is_in_parentheses || is_apart)
            && !gap.is_empty()
            && !gap.contains(BREAKS)
            && !remark.contains('|')
            && !may_end_rule
    }

    fn is_known_remark(&self, at: usize) -> bool {
        let is_apart = || {
            let before = self.text[..at].trim_end_matches(is_blank);
            self.text[at..].starts_with('(') || before.len() < at && !before.ends_with(BREAKS)
        };
        !self.habits.remarks.is_empty() && self.habits.remarks.contains(self.line(at).trim_end()) && is_apart()
    }

    fn is_bracketed_remark(&self, at: usize) -> bool {
        let line = self.line(at).trim_end();
        line.ends_with(']') && line.split_whitespace().filter(|word| word.chars().all(char::is_alphabetic)).count() > 2
    }

    /// Where the search for a closing mark gives up. The text up to there counts as read.
    fn look_ahead_from(&self, at: usize) -> Option<usize> {
        let end = (at..=self.text.len().min(at + LONGEST_SEARCH)).rfind(|&end| self.text.is_char_boundary(end))?;
        self.touch(end);
        Some(end)
    }

    /// gocc's `<< import "ast" >>`, which may take several lines.
    fn prologue_len(&self, at: usize) -> Option<usize> {
        let end = self.look_ahead_from(at)?;
        let code = &self.text[at + 2..end];
        code.trim_start().starts_with("import").then(|| code.find(">>")).flatten().map(|len| len + 4)
    }

    pub(super) fn is_marked_action(&self, at: usize) -> bool {
        self.habits.marked_actions
            && self.text[at + 1..].starts_with(char::is_alphabetic)
            && !PREPROCESSOR.contains(&&self.text[at + 1..at + 1 + self.word_len(at + 1)])
    }

    fn is_semicolon_comment(&self, at: usize, outside_body: bool) -> bool {
        let remark = self.line(at).trim_start_matches([';', ' ', '\t']);
        if outside_body {
            // A `;` that opens a line may as well end the rule above, or be the next terminal in it.
            let is_margin = self.text[..at].ends_with(['\n', '\r', '\u{feff}']) || at == 0;
            let is_ruler = self.text[at..].starts_with(";;");
            let is_worded = remark.starts_with(char::is_alphabetic) && self.notation.terminator != Some(';');
            let may_be_symbols = !self.notation.quoted && !is_margin && self.notation.terminator != Some(';');
            return is_ruler
                || self.habits.semicolon_comments
                || is_worded && !may_be_symbols
                || remark.starts_with("bnfls:");
        }
        // `: | ; | <` and `<stmt> ; <stmts>` go on with the grammar.
        if remark.starts_with("| ")
            || remark.starts_with("{ ")
            || self.notation.angle_names && remark.starts_with('<') && !is_sentence(remark)
        {
            return false;
        }
        let is_apart = self.text[..at].ends_with("  ") || self.text[..at].ends_with('\t');
        // In `<call>;|<assignment>;` each one is a terminal.
        let is_packed = !self.text[..at].ends_with([' ', '\t']) && !self.text[at + 1..].starts_with([' ', '\t', ';']);
        // Lisp's `;; a remark`.
        let is_doubled = self.text[at..].starts_with(";; ") && !is_packed && remark.split(' ').nth(2).is_some();
        remark.starts_with("bnfls:") && self.notation.terminator != Some(';')
            || is_doubled && self.notation.quoted && self.notation.terminator != Some(';')
            || self.habits.semicolon_comments && !is_packed && (self.notation.quoted || is_apart)
    }

    pub(super) fn opens_block_comment(&self, at: usize) -> Option<usize> {
        let rest = &self.text[at..];
        let is_operator_list = ["(*)", "(*|", "(* | / ", "(* | /)"].iter().any(|start| rest.starts_with(start));
        // `{- term}` repeats, and a Haskell comment ends on its line.
        let is_operator_list = is_operator_list || rest.starts_with('{') && !self.line(at).contains(" -}");
        // Lisp's `(* <exp> <exp>)`.
        let is_product = || {
            rest.starts_with("(* <") && self.line(at).split('|').next().is_some_and(|it| it.trim_end().ends_with(">)"))
        };
        let is_operator_list = is_operator_list || !self.notation.quoted && is_product();
        comment_style(rest).filter(|&style| !COMMENTS[style].1.is_empty() && !is_operator_list)
    }

    /// The search for a closing mark is not repeated once it has run off the end of the text.
    pub(crate) fn block_comment_len(&self, at: usize) -> Option<usize> {
        let style = self.opens_block_comment(at)?;
        let (open, close) = COMMENTS[style];
        let mut never_closed = self.never_closed.get();
        let inner = (at < never_closed[style]).then(|| self.text[at + open.len()..].find(close)).flatten();
        let found = inner.map(|len| open.len() + len + close.len());
        let nests = |&len: &usize| open == "(*" && self.text[at + 2..at + len].contains(open);
        let found = found.filter(nests).and_then(|_| self.nested_comment_len(at)).or(found);
        if found.is_none() {
            never_closed[style] = never_closed[style].min(at);
            self.never_closed.set(never_closed);
        }
        self.touch(found.map_or(self.text.len(), |len| at + len));
        found
    }

    /// ISO 14977's comments nest. `None` if this one does not close so: it then only mentions `(*`.
    fn nested_comment_len(&self, at: usize) -> Option<usize> {
        let end = self.look_ahead_from(at)?;
        let (mut depth, mut next) = (0, at);
        while next + 1 < end {
            match &self.text.as_bytes()[next..next + 2] {
                b"(*" => (depth, next) = (depth + 1, next + 2),
                b"*)" if depth == 1 => return Some(next + 2 - at),
                b"*)" => (depth, next) = (depth - 1, next + 2),
                _ => next += 1,
            }
        }
        None
    }

    /// `term -> term // factor` and `more -> // factor more` divide: the rule's own name stands beside one operand.
    fn is_floor_division(&self, remark: &str, gap: usize) -> bool {
        let Some(own) = self.own_name() else { return false };
        let words: Vec<&str> = remark.split_whitespace().take_while(|&word| word != "|").take(3).collect();
        let begins_alternative = |token: &Token| matches!(token.kind, TokenKind::Define | TokenKind::Bar);
        match (&self.tokens[..], &words[..]) {
            ([.., last], [_, name]) => begins_alternative(last) && *name == own,
            ([.., first, last], [_]) => begins_alternative(first) && self.text[last.span.range()] == *own && gap == 1,
            _ => false,
        }
    }

    /// Whether the next line is indented, and begins with no bar.
    fn has_body_below(&self, at: usize) -> bool {
        let below = self.next_line(at);
        self.touch(below);
        self.text[below..].starts_with(is_blank) && !self.has_bar_below(at)
    }

    /// Whether what follows `marker`, among bare terminals, is a remark rather than more symbols.
    fn reads_as_remark(&self, at: usize, marker: &str) -> bool {
        let remark = self.line(at)[marker.len()..].trim();
        if remark.starts_with("bnfls:") {
            return true;
        }
        let before = self.tokens.last().filter(|token| token.span.end as usize <= at);
        let gap = before.map_or(0, |token| at - token.span.end as usize);
        let starts_alternative = before.is_some_and(|token| matches!(token.kind, TokenKind::Define | TokenKind::Bar));
        let words = remark.split_whitespace().take_while(|word| !word.starts_with(['|', '<']));
        let words = words.filter(|word| word.len() > 2 && word.starts_with(is_name_char)).count();
        let is_usual = matches!(marker, "//" | "#");
        // `op -> # | +` and `<a> // <b>` go on with the grammar.
        let has_grammar = remark.starts_with(['<', '|']) || remark.contains(" | ") && words < 2;
        // `term % factor` has as much space after its mark as before.
        let is_in_column = gap > 2 && !starts_alternative && !self.line(at)[marker.len()..].starts_with("  ");
        let is_directive = marker == "#" && PREPROCESSOR.iter().any(|word| remark.starts_with(word));
        match (is_usual, starts_alternative) {
            _ if remark.is_empty() || is_directive || gap == 0 && words < 2 => false,
            _ if marker == "//" && self.is_floor_division(remark, gap) => false,
            (_, true) if says_empty(remark.trim_end_matches([' ', '-'])) => true,
            (true, true)
                if words > 0 && before.is_some_and(|it| it.kind == TokenKind::Define) && self.has_body_below(at) =>
            {
                true
            }
            (true, false) => gap > 1 || (!has_grammar && (words > 0 || marker == "//" && remark.len() > 2)),
            (true, true) => !has_grammar && words > 0,
            (false, _) => {
                !has_grammar && (words > 1 || (words > 0 && gap > 1)) && (marker != "%" || words > 2 || is_in_column)
            }
        }
    }
}
