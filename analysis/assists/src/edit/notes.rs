//! Which alternative each comment of a definition is about.
//!
//! ```text
//! stmt ::= "print" sum    // beside: about the alternative on its line
//!        // above: about the next one
//!        | "stop" /* after */ | /* before */ "go"
//!            // below, and indented past the alternatives: about the last one
//!        | // opening: about the one that its bar begins
//!          "wait"
//! ```

use std::collections::BTreeSet;

use bnfls_grammar::{AltId, RuleId, RuleKind, Symbol, rewrite::Sequence};
use bnfls_model::Model;
use bnfls_syntax::{Block, Placed, TokenKind};
use bnfls_text::{BREAKS, Span};

use super::layout::{Layout, layout, rule_after};

const BLANKS: [char; 2] = [' ', '\t'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    /// Above the rule's name, wherever its first alternative is.
    Heading,
    Above,
    /// At the end of a line that has only its bar or the rule's head.
    Opening,
    /// On the line, with more of the rule after it.
    Before,
    After,
    /// At the end of the line.
    Beside,
    /// On a line of its own, going on with the comment beside or indented under its alternative.
    Below,
}

/// A comment, and how it stands. Spans count from the start of its block.
#[derive(Clone, Debug)]
pub(crate) struct Note {
    pub text: String,
    pub span: Span,
    pub side: Side,
    /// The white space before it on its line.
    pub padding: String,
    /// In characters.
    pub column: usize,
    /// Whether it is lined up with other comments.
    pub is_aligned: bool,
    /// What goes when it is taken out: itself and its padding, or its whole line.
    pub cut: Span,
    /// The innermost alternative that it is about. `None` if it is about the whole rule.
    pub owner: Option<AltId>,
    /// Which of the definition's alternatives that is, or lies in.
    pub top: usize,
}

/// One of the definitions of a rule.
pub(crate) struct Definition<'a> {
    pub model: &'a Model,
    pub placed: &'a Placed,
    pub layout: Layout<'a>,
    pub alts: &'a [AltId],
    /// How many alternatives the rule's earlier definitions have.
    pub first: usize,
}

/// `None` if a definition is broken.
pub(crate) fn definitions(model: &Model, rule: RuleId) -> Option<Vec<Definition<'_>>> {
    let all = model.grammar().alternatives(rule);
    let (mut definitions, mut first) = (Vec::new(), 0);
    for placed in model.definitions(rule) {
        let layout = layout(model, placed)?;
        let alts = all.get(first..first + layout.alternatives.len())?;
        definitions.push(Definition { model, placed, layout, alts, first });
        first += alts.len();
    }
    (first == all.len() && !model.names.info(rule).is_opaque).then_some(definitions)
}

/// The alternatives that have a comment of their own, in the rules that a repair is about.
pub(crate) fn commented_alternatives(model: &Model) -> Vec<Sequence> {
    let has_comments = |&rule: &RuleId| model.definitions(rule).any(|placed| placed.block.has_comments);
    let (analysis, grammar) = (model.analysis(), model.grammar());
    let conflicting = analysis.conflicts().iter().map(|conflict| grammar.rule(conflict.decision).owner);
    let recursive = grammar.named_rules().filter(|&rule| analysis.is_left_recursive(rule));
    let rules: BTreeSet<RuleId> = conflicting.chain(recursive).filter(has_comments).collect();
    let mut commented = Vec::new();
    for rule in rules {
        for definition in definitions(model, rule).unwrap_or_default() {
            let tops = definition.notes().into_iter().filter(|note| note.owner.is_some()).map(|note| note.top);
            commented.extend(tops.map(|top| model.draft().rule(rule).alternatives[definition.first + top].clone()));
        }
    }
    commented
}

/// The rules whose heading could not stand beside an alternative: a title, a comment of several lines, or the prose
/// above a fenced block that has no other rule.
pub(crate) fn headed_rules(model: &Model) -> Vec<RuleId> {
    let is_alone_in_fence = |placed: &Placed| {
        let before = placed.start.checked_sub(1).and_then(|end| model.document().block_at(end));
        rule_after(model, placed).is_none() && before.is_none_or(|it| it.block.head().is_none())
    };
    let has_heading = |definition: &Definition<'_>| match definition.header().as_slice() {
        [] => false,
        [only] => only.is_worded_as_title() || only.text.starts_with("/**") || !definition.is_one_line(only.span),
        _ => true,
    };
    let is_headed = |&rule: &RuleId| {
        model.notation().is_markdown() && model.definitions(rule).any(is_alone_in_fence)
            || model.definitions(rule).any(|placed| placed.block.has_comments)
                && definitions(model, rule).is_some_and(|all| all.iter().any(has_heading))
    };
    model.grammar().named_rules().filter(is_headed).collect()
}

/// Where `span` begins on its line, in characters.
fn column(block: &Block, span: Span) -> usize {
    block.slice(Span { start: block.line_start(span.start), end: span.start }).chars().count()
}

impl Note {
    fn new(block: &Block, span: Span) -> Self {
        let line_start = block.line_start(span.start);
        let before = &block.text[line_start as usize..span.start as usize];
        let padding = &before[before.trim_end_matches(BLANKS).len()..];
        let rest = block.text[span.end as usize..].trim_start_matches(BLANKS);
        let next = (block.text.len() - rest.len()) as u32;
        let padded = Span { start: span.start - padding.len() as u32, end: span.end };
        let (side, cut) = match (before.len() == padding.len(), rest.is_empty() || rest.starts_with(BREAKS)) {
            (true, true) => {
                let line_break = if rest.starts_with("\r\n") { 2 } else { rest.len().min(1) as u32 };
                (Side::Above, Span { start: line_start, end: next + line_break })
            }
            (true, false) => (Side::Before, Span { start: span.start, end: next }),
            (false, true) => (Side::Beside, padded),
            (false, false) => (Side::After, padded),
        };
        let (text, column) = (block.slice(span).to_owned(), column(block, span));
        Self {
            text,
            span,
            side,
            padding: padding.to_owned(),
            column,
            is_aligned: padding.len() > 2,
            cut,
            owner: None,
            top: 0,
        }
    }

    fn words(&self) -> &str {
        self.text.trim_matches(|c: char| !c.is_alphabetic())
    }

    /// `Statements`, `loop forms`, `--- IO ---`.
    pub fn is_worded_as_title(&self) -> bool {
        const LONGEST_TITLE: usize = 3;
        self.words().split_whitespace().count() <= LONGEST_TITLE
            && (self.is_ruled() || self.words().ends_with(['s', 'S']))
    }

    fn is_ruled(&self) -> bool {
        self.text.contains("---") || self.text.contains("===")
    }

    /// `// | "print" ";"`, which would mean something else in another rule.
    pub fn is_old_alternative(&self) -> bool {
        self.side == Side::Above && self.text.trim_start_matches(|c| "/*(#;%- \t".contains(c)).starts_with("| ")
    }

    /// Whether it steers bnfls, and so must stay with its rule.
    pub fn is_directive(&self) -> bool {
        self.text.contains("bnfls:")
    }
}

impl Definition<'_> {
    pub fn block(&self) -> &Block {
        &self.placed.block
    }

    /// A span of the grammar's source map, counted from the start of the block.
    pub fn local(&self, span: Span) -> Span {
        Span { start: span.start - self.placed.start, end: span.end - self.placed.start }
    }

    pub fn is_one_line(&self, span: Span) -> bool {
        !self.block().slice(span).contains(BREAKS)
    }

    /// The comments on the lines right above the definition.
    pub fn header(&self) -> Vec<Note> {
        let mut start = self.layout.line_start();
        let above: Vec<Span> =
            self.block().tokens_of(TokenKind::Comment).take_while(|span| span.end <= start).collect();
        let mut header = Vec::new();
        for span in above.into_iter().rev() {
            let note = Note::new(self.block(), span);
            if note.side != Side::Above || note.cut.end != start || note.is_directive() {
                break;
            }
            start = note.cut.start;
            header.push(Note { owner: Some(self.alts[0]).filter(|_| self.alts.len() == 1), ..note });
        }
        header.reverse();
        header
    }

    /// Whether the comments above are not about this rule. They are another rule that is commented out, or the title of
    /// a section that goes on below this rule: `Statements`, `--- IO ---`.
    pub fn is_aloof_from(&self, header: &[Note]) -> bool {
        let name = self.block().slice(self.layout.head.name).to_lowercase();
        let words: Vec<&str> = name.split(|c: char| !c.is_alphanumeric()).filter(|word| word.len() > 2).collect();
        let speaks_of_it = |note: &Note| words.iter().any(|word| note.text.to_lowercase().contains(word));
        let define = format!(" {} ", self.layout.notation.define);
        let is_old_rule =
            |note: &Note| note.text.split_once(&define).is_some_and(|(head, _)| head.split_whitespace().count() <= 2);
        let is_title = |note: &Note| {
            note.is_worded_as_title() && (note.is_ruled() || note.words().starts_with(char::is_uppercase))
        };
        let goes_on =
            rule_after(self.model, self.placed).is_some_and(|next| next.block.tokens[0].kind != TokenKind::Comment);
        header.iter().all(|note| is_old_rule(note) && !speaks_of_it(note) || goes_on && is_title(note))
    }

    /// The comments from the defining mark to the end of the last line. One that ends the line of the mark, with
    /// the alternatives below, is about the rule, and is not among them, unless the bars have such comments too.
    pub fn notes(&self) -> Vec<Note> {
        let head = self.layout.head;
        let within = Span { start: head.name.end, end: self.layout.line_end() };
        let slots = &self.layout.alternatives;
        let mut notes: Vec<Note> = Vec::new();
        for span in self.block().tokens_of(TokenKind::Comment).filter(|&span| within.contains(span)) {
            let mut note = Note::new(self.block(), span);
            if span.start < head.define.end && !(note.side == Side::Above && self.has_comment_above_a_bar()) {
                continue;
            }
            let previous = notes.last().filter(|previous| {
                matches!(previous.side, Side::Beside | Side::Below)
                    && (note.side, note.column) == (Side::Above, previous.column)
                    && self.block().slice(Span { start: previous.span.end, end: span.start }).trim().is_empty()
            });
            if let Some(previous) = previous {
                notes.push(Note { side: Side::Below, owner: previous.owner, top: previous.top, ..note });
                continue;
            }
            if note.side == Side::Beside && span.end <= slots[0].start && !slots[0].is_empty() {
                if !self.has_comment_after_a_bar() {
                    continue;
                }
                note.side = Side::Opening;
            }
            note.top = self.slot_of(slots, &mut note);
            let is_about_the_line =
                note.side == Side::Beside && slots.len() > 1 && self.is_one_line(self.layout.body());
            if !is_about_the_line && !note.is_directive() {
                note.owner = Some(self.innermost(self.alts[note.top], &mut note));
            }
            notes.push(note);
        }
        for at in 1..notes.len() {
            // Lines of one length put their comments in one column by chance.
            let is_padded = notes[at - 1].padding != " " || notes[at].padding != " ";
            if is_padded && notes[at - 1].column == notes[at].column {
                notes[at - 1].is_aligned = true;
                notes[at].is_aligned = true;
            }
        }
        notes
    }

    /// If so, the comment between the name and its colon is about the first alternative, as in yacc's layout.
    fn has_comment_above_a_bar(&self) -> bool {
        let (block, first) = (self.block(), self.layout.alternatives[0]);
        let later = Span { start: first.end, end: self.layout.body().end.max(first.end) };
        block
            .tokens_of(TokenKind::Comment)
            .any(|span| later.contains(span) && Note::new(block, span).side == Side::Above)
    }

    /// If so, the comment after the defining mark is about the first alternative.
    fn has_comment_after_a_bar(&self) -> bool {
        let (block, body) = (self.block(), self.layout.body());
        block.tokens_of(TokenKind::Comment).any(|span| body.contains(span) && self.follows_lone_bar(span))
    }

    /// Whether the line of a comment has a bar and nothing else before it.
    fn follows_lone_bar(&self, comment: Span) -> bool {
        let before = Span { start: self.block().line_start(comment.start), end: comment.start };
        self.block().slice(before).trim().chars().eq([self.layout.notation.separator])
            && Note::new(self.block(), comment).side == Side::Beside
    }

    fn has_bar(&self, start: u32, end: u32) -> bool {
        let tokens = &self.block().tokens;
        let later = tokens[tokens.partition_point(|token| token.span.start < start)..].iter();
        later.take_while(|token| token.span.end <= end).any(|token| token.kind == TokenKind::Bar)
    }

    /// Which of some alternatives the note is about.
    fn slot_of(&self, slots: &[Span], note: &mut Note) -> usize {
        let next = slots.partition_point(|slot| slot.start <= note.span.start);
        let Some(previous) = next.checked_sub(1) else {
            note.side = if note.side == Side::After { Side::Before } else { note.side };
            return 0;
        };
        if slots[previous].end > note.span.start {
            return previous;
        }
        let Some(slot) = slots.get(next) else {
            note.side = if note.side == Side::Above { Side::Below } else { note.side };
            return previous;
        };
        let until_next = self.block().slice(Span { start: note.span.end.min(slot.start), end: slot.start });
        match note.side {
            Side::Above if note.column > column(self.block(), slots[previous]).max(column(self.block(), *slot)) => {
                note.side = Side::Below;
                previous
            }
            Side::Above | Side::Before => next,
            // `| /* empty */`
            _ if slot.is_empty() && until_next.trim().is_empty() => next,
            Side::After if until_next.trim().is_empty() => {
                note.side = Side::Before;
                next
            }
            Side::Beside if self.follows_lone_bar(note.span) && !self.has_bar(note.span.end, slot.start) => {
                note.side = Side::Opening;
                next
            }
            _ => previous,
        }
    }

    /// Goes down into the groups that hold the note, or that are laid out in lines and end on its line.
    fn innermost(&self, alt: AltId, note: &mut Note) -> AltId {
        let grammar = self.model.grammar();
        for position in grammar.positions(alt) {
            let Some(group) = group_at(self.model, grammar.symbol(position)) else { continue };
            let span = self.local(self.model.symbol_span(position));
            let ends_on_the_line = note.side == Side::Beside
                && span.end <= note.span.start
                && !self.is_one_line(span)
                && self.is_one_line(Span { start: span.end, end: note.span.start });
            if span.contains(note.span) || ends_on_the_line {
                let alts = grammar.alternatives(group);
                let slots: Vec<Span> = alts.iter().map(|&alt| self.local(self.model.alt_span(alt))).collect();
                let slot = self.slot_of(&slots, note);
                return self.innermost(alts[slot], note);
            }
        }
        alt
    }
}

/// The alternatives in a group, an option or a repetition, as a rule. A call has none of its own: they are written in
/// the rule that it calls.
pub(super) fn group_at(model: &Model, symbol: Symbol) -> Option<RuleId> {
    let Symbol::Rule(part) = symbol else { return None };
    let group = match model.grammar().rule(part).kind {
        RuleKind::Group => part,
        RuleKind::Repeat { body, .. } | RuleKind::More { body } => body,
        RuleKind::Named | RuleKind::Token => return None,
    };
    let &first = model.grammar().alternatives(group).first()?;
    model.rule_span(part).contains(model.alt_span(first)).then_some(group)
}
