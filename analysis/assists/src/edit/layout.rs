//! How one definition is laid out, so that new text can be laid out like it.

use bnfls_grammar::rewrite::{Draft, Sequence};
use bnfls_model::Model;
use bnfls_syntax::{Block, Head, Notation, Placed, Token, TokenKind};
use bnfls_text::{BREAKS, Span};
use rustc_hash::FxHashMap;

/// What stands before an alternative.
pub(super) struct Gap<'a> {
    pub previous: &'a Sequence,
    /// The bar, with its spaces or its line break.
    pub text: String,
}

pub(crate) struct Layout<'a> {
    pub block: &'a Block,
    pub head: &'a Head,
    pub notation: &'a Notation,
    pub newline: &'static str,
    /// Each alternative, with the actions around it.
    pub alternatives: Vec<Span>,
}

pub(crate) fn layout<'a>(model: &'a Model, placed: &'a Placed) -> Option<Layout<'a>> {
    let file = model.document().file_at(placed.start).document;
    Layout::new(&placed.block, file.notation(), file.line_ending())
}

/// The block that follows `placed`, if it is a rule.
pub(super) fn rule_after<'a>(model: &'a Model, placed: &Placed) -> Option<&'a Placed> {
    model.document().block_at(placed.span().end).filter(|next| next.start > placed.start && next.block.head().is_some())
}

/// Whether it is a rule with a blank line above.
pub(super) fn is_spaced(placed: &Placed) -> bool {
    placed.block.head().is_some() && placed.block.text.trim_start_matches([' ', '\t']).starts_with(BREAKS)
}

/// Whether a rule that stays follows `placed` with no blank line to set it off.
pub(super) fn has_close_successor(model: &Model, placed: &Placed, draft: &Draft) -> bool {
    let later = std::iter::successors(rule_after(model, placed), |placed| rule_after(model, placed));
    let stays = |placed: &Placed| {
        model.rule_of(placed).is_none_or(|rule| !draft.rule(rule).is_removed || draft.remainder_of(rule).is_some())
    };
    later.take_while(|next| !is_spaced(next)).any(stays)
}

impl<'a> Layout<'a> {
    fn new(block: &'a Block, notation: &'a Notation, newline: &'static str) -> Option<Self> {
        let head = block.head().filter(|_| block.error.is_none())?;
        let with_actions = |span: Span| {
            let first = block.tokens.partition_point(|token| token.span.start < span.start);
            let after = block.tokens.partition_point(|token| token.span.start < span.end);
            let is_aside = |token: &&Token| matches!(token.kind, TokenKind::Action | TokenKind::Comment);
            let around = block.tokens[..first]
                .iter()
                .rev()
                .take_while(is_aside)
                .chain(block.tokens[after..].iter().take_while(is_aside));
            around
                .filter(|token| token.kind == TokenKind::Action)
                .fold(span, |span, token| if span.is_empty() { token.span } else { span.cover(token.span) })
        };
        Some(Self {
            block,
            head,
            notation,
            newline,
            alternatives: block.roots().map(|alt| with_actions(alt.span())).collect(),
        })
    }

    /// The length in bytes of a definition that has one line.
    pub fn width_on_one_line(&self) -> Option<usize> {
        Some(self.block.slice(self.head.whole)).filter(|text| !text.contains(BREAKS)).map(str::len)
    }

    pub fn body(&self) -> Span {
        self.alternatives.iter().copied().reduce(Span::cover).unwrap_or(Span::at(self.head.define.end))
    }

    fn tokens_in(&self, span: Span) -> impl Iterator<Item = &Token> {
        let first = self.block.tokens.partition_point(|token| token.span.start < span.start);
        self.block.tokens[first..].iter().take_while(move |token| span.contains(token.span))
    }

    pub fn actions(&self, span: Span) -> impl Iterator<Item = &str> {
        self.tokens_in(span).filter(|token| token.kind == TokenKind::Action).map(|token| self.block.slice(token.span))
    }

    /// Whether there is anything but grammar in it, such as a comment.
    pub fn has_aside(&self, span: Span) -> bool {
        self.tokens_in(span).any(|token| token.kind.is_trivia())
    }

    /// Spaces as wide as the line up to `offset`. Tabs stay tabs.
    fn indent_to(&self, offset: u32) -> String {
        let line = &self.block.text[self.block.line_start(offset) as usize..offset as usize];
        line.chars().filter(|&c| c != '\u{feff}').map(|c| if c == '\t' { c } else { ' ' }).collect()
    }

    /// The text between two tokens without its comments and numbers: some spaces, or a new line and its indent.
    fn gap(&self, from: u32, to: u32) -> String {
        match &self.block.text[from as usize..to as usize] {
            gap if gap.contains(BREAKS) => format!("{}{}", self.newline, self.indent_to(to)),
            gap if gap.trim().is_empty() => gap.to_owned(),
            _ => " ".to_owned(),
        }
    }

    /// What stands before and after the mark between the two alternatives of `pair`.
    fn around_bar_of(&self, pair: &[Span]) -> Option<(String, &str, String)> {
        let is_bar = |token: &&Token| {
            token.kind == TokenKind::Bar && token.span.start >= pair[0].end && token.span.end <= pair[1].start
        };
        let first = self.block.tokens.partition_point(|token| token.span.start < pair[0].end);
        let bar = self.block.tokens[first..].iter().take(8).find(is_bar)?.span;
        let or_space = |gap: String, side: Span| if side.is_empty() && gap.is_empty() { " ".to_owned() } else { gap };
        Some((
            or_space(self.gap(pair[0].end, bar.start), pair[0]),
            self.block.slice(bar),
            or_space(self.gap(bar.end, pair[1].start), pair[1]),
        ))
    }

    /// The same for the first mark, or else what is usual.
    fn around_bar(&self) -> (String, &str, String) {
        let pairs = self.alternatives.windows(2).filter_map(|pair| self.around_bar_of(pair));
        let usual = if self.notation.separator == '/' { "/" } else { "|" };
        let is_vertical = self.gap(self.head.name.end, self.head.define.start).contains(self.newline);
        let before = if is_vertical { self.gap(self.head.name.end, self.head.define.start) } else { " ".to_owned() };
        pairs.into_iter().next().unwrap_or((before, usual, " ".to_owned()))
    }

    /// Whether `gap` begins a line that is lined up with the defining mark. A fixed indent, or one of tabs, is the same
    /// under a name of any length.
    fn hangs_under_head(&self, gap: &str) -> bool {
        let Some((_, indent)) = gap.rsplit_once(self.newline) else { return false };
        !indent.contains('\t') && indent.len() >= self.indent_to(self.head.define.start).len()
    }

    /// `gap`, with its line begun `shift` columns further right if that hangs under the head.
    fn shifted(&self, gap: String, shift: isize) -> String {
        match usize::try_from(shift) {
            _ if !self.hangs_under_head(&gap) => gap,
            Ok(more) => gap + &" ".repeat(more),
            Err(_) => gap.strip_suffix(&" ".repeat(shift.unsigned_abs())).unwrap_or(&gap).to_owned(),
        }
    }

    /// What this definition has between two alternatives, `shift` columns further right.
    pub fn bar(&self, shift: isize) -> String {
        self.moved_bar(self.around_bar(), shift)
    }

    /// The gaps of a definition that has several lines, `shift` columns further right. `sequences` are its alternatives.
    pub(super) fn gaps_before<'s>(&self, sequences: &'s [Sequence], shift: isize) -> FxHashMap<&'s Sequence, Gap<'s>> {
        if !self.block.slice(self.body()).contains(BREAKS) {
            return FxHashMap::default();
        }
        let gap = |(spans, pair): (&[Span], &'s [Sequence])| {
            Some((&pair[1], Gap { previous: &pair[0], text: self.moved_bar(self.around_bar_of(spans)?, shift) }))
        };
        let pairs = self.alternatives.windows(2).zip(sequences.windows(2));
        pairs.filter(|(_, pair)| pair.iter().all(|it| !it.is_empty())).filter_map(gap).collect()
    }

    fn moved_bar(&self, (before, bar, after): (String, &str, String), shift: isize) -> String {
        // Spaces that line up the columns of one rule mean nothing in another.
        let plain = |gap: String| {
            if gap.len() > 1 && !gap.contains(self.newline) && !before.contains(self.newline) {
                " ".to_owned()
            } else {
                gap
            }
        };
        format!("{}{bar}{}", self.shifted(plain(before.clone()), shift), self.shifted(plain(after), shift))
    }

    /// The width at which the tabs between the name and the operator reach as far as those before the first bar.
    fn tab_width(&self, gap: &str) -> Option<usize> {
        let name = self.block.slice(self.head.name).chars().count();
        let indent = self.around_bar().0.matches('\t').count();
        let is_tabs = !gap.is_empty() && gap.chars().all(|c| c == '\t');
        [8, 4].into_iter().find(|width| is_tabs && name / width + gap.len() == indent)
    }

    /// A definition of `name` in this one's style, up to its first alternative, and how much further right that is.
    pub fn opening(&self, name: &str) -> (String, isize) {
        let head = self.head;
        let (old, new) = (self.block.slice(head.name).chars().count(), name.chars().count());
        let mut before = self.gap(head.name.end, head.define.start);
        let mut shift = 0;
        if !before.contains(self.newline) {
            if before.len() > 1 && !before.contains('\t') {
                before = " ".repeat((old + before.len()).saturating_sub(new).max(1));
            }
            if let Some(width) = self.tab_width(&before) {
                before = "\t".repeat((old / width + before.len()).saturating_sub(new / width).max(1));
            }
            shift = (new + before.len()) as isize - (old + (head.define.start - head.name.end) as usize) as isize;
        }
        let body = self.body();
        let after = Some(self.gap(head.define.end, body.start))
            .filter(|gap| !gap.is_empty() || !self.alternatives[0].is_empty())
            .unwrap_or(" ".to_owned());
        if after.contains(self.newline) {
            shift = 0;
        }
        let has_modifier = self.block.tokens_of(TokenKind::Keyword).any(|keyword| keyword.end <= head.name.start);
        let indent = if has_modifier { String::new() } else { self.indent_to(head.name.start) };
        let mark = String::from_iter(self.block.keeping_mark());
        (format!("{indent}{mark}{name}{before}{}{after}", self.notation.define), shift)
    }

    /// What ends a definition in this one's style, without a line break after it. `shift` is as for [`Self::bar`].
    pub fn closing(&self, shift: isize) -> String {
        match self.block.tokens_of(TokenKind::Terminator).next() {
            Some(mark) => {
                let gap = self.shifted(self.gap(self.body().end.min(mark.start), mark.start), shift);
                let is_alone = self
                    .block
                    .slice(Span { start: self.block.line_start(mark.start), end: mark.start })
                    .trim()
                    .is_empty();
                format!("{}{}", if gap.len() > 1 && !is_alone { " " } else { &gap }, self.block.slice(mark))
            }
            None => String::new(),
        }
    }

    /// Where the rule's last line ends, after any comment that begins on it.
    pub fn line_end(&self) -> u32 {
        let last = self.head.whole.end.max(self.body().end);
        let end_of_line = |from: u32| {
            let rest = &self.block.text[from as usize..];
            from + rest.find(BREAKS).unwrap_or(rest.len()) as u32
        };
        let end = end_of_line(last);
        let comments =
            self.block.tokens_of(TokenKind::Comment).filter(|comment| comment.start < end && comment.end > end);
        comments.last().map_or(end, |comment| end_of_line(comment.end))
    }

    /// Where the rule's first line begins.
    pub fn line_start(&self) -> u32 {
        let start = self.block.line_start(self.head.name.start);
        // A comment that ends on this line is not split.
        let comments =
            self.block.tokens_of(TokenKind::Comment).filter(|comment| comment.start < start && comment.end > start);
        let start = comments.map(|comment| comment.end).next().unwrap_or(start);
        start + if self.block.text[start as usize..].starts_with('\u{feff}') { 3 } else { 0 }
    }

    /// `comment` as a line to put at [`Self::line_start`].
    pub fn comment_line(&self, comment: &str) -> String {
        let indent: String =
            self.block.text[self.line_start() as usize..].chars().take_while(|&c| c == ' ' || c == '\t').collect();
        format!("{indent}{comment}{}", self.newline)
    }
}
