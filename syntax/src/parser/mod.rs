//! Builds a block's tree from its tokens. It never fails: a broken rule keeps its name, its mentions and one error.

mod calls;
mod defined;
mod errors;
mod ranges;

use bnfls_text::{BREAKS, CharSet, Span};
use string_interner::{DefaultStringInterner, Symbol};

use self::errors::error;
use crate::{
    declaration::Declaration,
    dialects::{self, Dialect},
    literal::{class_value, code_value, literal_value},
    loose::scan::name_key,
    notation::{Bracket, Family, Notation},
    scanned::Shape,
    spellings::{NO_DEFINE, is_arrow, narrow, remarks_empty, unmarked},
    tree::{Block, BlockKind, Head, Node, NodeKind, Opaque, SyntaxError, Token, TokenKind, Word},
};

/// The deepest nesting of brackets and operators. Code that walks one rule may recurse this far.
pub const MAX_NESTING: usize = 200;
/// The largest number in a counted repetition.
pub const MAX_COUNT: u16 = 10_000;

pub(crate) type Words = DefaultStringInterner;

type Parsed<T = ()> = Result<T, SyntaxError>;

/// `tokens` have spans that count from the start of `text`.
pub(crate) fn parse_block(
    text: &str,
    shape: Shape,
    tokens: Vec<Token>,
    declarations: Vec<Declaration>,
    notation: &Notation,
    words: &mut Words,
) -> Block {
    let first = tokens.iter().position(|token| !token.kind.is_trivia());
    let nodes = Vec::with_capacity(if first.is_some() { tokens.len() } else { 0 });
    let mut parser = Parser {
        text,
        tokens: &tokens,
        declarations: &declarations,
        dialect: dialects::of(notation.family),
        at: 0,
        last_end: 0,
        notation,
        words,
        nodes,
        classes: Vec::new(),
    };
    let (kind, outcome) = match shape {
        Shape::Rule | Shape::Stray => parser.rule(shape),
        Shape::Declaration => (BlockKind::Declaration, parser.declaration()),
        Shape::Expression => (BlockKind::Declaration, parser.expression()),
        Shape::TokenSection => (BlockKind::TokenSection, Ok(())),
        Shape::Text => (BlockKind::Text, Ok(())),
    };
    if outcome.is_err() || shape == Shape::Declaration {
        parser.keep_only_names(matches!(kind, BlockKind::Rule(_)));
    }
    parser.intern_declared();
    let Parser { nodes, classes, .. } = parser;
    Block {
        text: text.into(),
        kind,
        has_comments: tokens.iter().any(|token| token.kind == TokenKind::Comment),
        tokens: tokens.into(),
        nodes: nodes.into(),
        classes: classes.into(),
        declarations: declarations.into(),
        error: outcome.err().map(Box::new),
    }
}

pub(crate) fn closing(open: &str) -> &'static str {
    match open {
        "(" => ")",
        "[" => "]",
        "<" => ">",
        "(/" => "/)",
        "(:" => ":)",
        _ => "}",
    }
}

struct Parser<'a> {
    text: &'a str,
    tokens: &'a [Token],
    declarations: &'a [Declaration],
    /// `None` for the notations that people make up.
    dialect: Option<&'static Dialect>,
    at: usize,
    last_end: u32,
    notation: &'a Notation,
    words: &'a mut Words,
    nodes: Vec<Node>,
    classes: Vec<CharSet>,
}

impl<'a> Parser<'a> {
    fn rule(&mut self, shape: Shape) -> (BlockKind, Parsed) {
        let Some(name) = self.bump() else { return (BlockKind::Text, Ok(())) };
        let define = self.notation.define;
        if !matches!(name.kind, TokenKind::Name | TokenKind::AngleName) {
            let outcome = match name.kind {
                TokenKind::Define => error(name.span, format!("expected a rule's name before `{define}`")),
                TokenKind::Bar => error(name.span, "this alternative belongs to no rule".to_owned()),
                TokenKind::UnclosedName | TokenKind::UnclosedComment => self.unexpected(name),
                _ if define == NO_DEFINE => error(name.span, "expected a rule: a name, then its symbols".to_owned()),
                _ => error(name.span, format!("expected a rule: a name, then `{define}`")),
            };
            return (BlockKind::Text, outcome);
        }
        let last = self.tokens.iter().rfind(|token| token.kind != TokenKind::Comment).unwrap_or(&name);
        let mut head = Head {
            word: self.word(name),
            angle: name.kind == TokenKind::AngleName,
            name: name.span,
            define: Span::at(name.span.end),
            whole: name.span.cover(last.span),
        };
        if shape == Shape::Stray {
            let expected =
                if define == NO_DEFINE { "symbols, or `ε` for none,".to_owned() } else { format!("`{define}`") };
            let message = format!("expected {expected} after `{}`", self.slice(name));
            return (BlockKind::Rule(head), error(name.span, message));
        }
        head.define = self.bump().map_or(head.define, |token| token.span);
        let outcome = self.alternatives(0).and_then(|_| match self.bump() {
            Some(token) if token.kind != TokenKind::Terminator => self.unexpected(token),
            _ => Ok(()),
        });
        if outcome.is_ok() && self.nodes.len() == 1 {
            self.described_by_comment(head);
        }
        if let Some(mark) =
            self.notation.terminator.filter(|_| self.dialect.is_none() && self.notation.quoted && self.nodes.len() == 1)
            && last.span == head.define
        {
            return (
                BlockKind::Rule(head),
                error(head.name, format!("this rule has no body: if it is empty, end it with `{mark}`")),
            );
        }
        (BlockKind::Rule(head), outcome)
    }

    /// Go's `newline = /* the code point U+000A */ .` describes a terminal, and is not empty.
    fn described_by_comment(&mut self, head: Head) {
        let is_description = |token: &&Token| {
            let text = self.slice(**token);
            let is_block = text.starts_with("/*") || text.starts_with("(*");
            // One to the end of the line may as well remark on the empty alternative of a rule that is given several times.
            let is_line = token.kind == TokenKind::Comment && !is_arrow(self.notation.define) && self.notation.quoted;
            token.span.start >= head.define.end
                && (is_block || is_line)
                && text.split_whitespace().count() > 3
                && !remarks_empty(text)
        };
        if let Some(comment) = self.tokens.iter().find(is_description).filter(|_| self.dialect.is_none()) {
            self.nodes[0] = Node { kind: NodeKind::Alternative, span: comment.span, size: 2 };
            self.leaf(NodeKind::Opaque(Opaque::Prose), comment.span);
        }
    }

    fn keep_only_names(&mut self, skip_first: bool) {
        self.nodes.clear();
        let names = self.tokens.iter().filter(|token| matches!(token.kind, TokenKind::Name | TokenKind::AngleName));
        for &token in names.skip(usize::from(skip_first)) {
            let kind = NodeKind::Name { word: self.word(token), angle: token.kind == TokenKind::AngleName };
            self.leaf(kind, token.span);
        }
    }

    /// Parses alternatives inside `depth` brackets, and returns the height of the tallest.
    fn alternatives(&mut self, depth: usize) -> Parsed<usize> {
        let mut height = 0;
        // Where a notation spells ε, a bar before the first of several lines is only layout.
        if self.has_leading_bar() {
            self.bump();
        }
        loop {
            let index = self.nodes.len();
            let mut span = Span::at(self.last_end);
            self.leaf(NodeKind::Alternative, span);
            while let Some(token) = self.peek() {
                match token.kind {
                    TokenKind::Bar | TokenKind::Close | TokenKind::Terminator => break,
                    TokenKind::Define if self.starts_line(token) => break,
                    TokenKind::Comma if self.nodes.len() > index + 1 => drop(self.bump()),
                    TokenKind::Ellipsis if self.nodes.len() == index + 1 => {
                        span = token.span;
                        self.elided_range(index)?
                    }
                    _ => {
                        if self.nodes.len() == index + 1 {
                            span.start = token.span.start;
                        }
                        height = height.max(self.term(depth)?);
                        span.end = self.last_end;
                    }
                }
            }
            match self.nodes.get(index) {
                Some(_) => {
                    self.nodes[index] =
                        Node { kind: NodeKind::Alternative, span, size: (self.nodes.len() - index) as u32 }
                }
                None => height = height.max(1),
            }
            match self.peek() {
                Some(token) if matches!(token.kind, TokenKind::Bar | TokenKind::Define) => self.bump(),
                _ => return Ok(height),
            };
        }
    }

    fn has_leading_bar(&mut self) -> bool {
        let opening_end = self.last_end;
        let is_layout = self.dialect.map_or(!self.notation.habits.empty_before_bar, |dialect| dialect.has_leading_bars);
        // The operator may stand for the bar, as in `Sum:` with `: Term` below it. But each arrow has its alternative.
        let repeats_arrow = self.dialect.is_none() && is_arrow(self.notation.define);
        let is_bar = |token: Token| token.kind == TokenKind::Bar || token.kind == TokenKind::Define && !repeats_arrow;
        if !is_layout || !self.peek().is_some_and(|bar| is_bar(bar) && self.starts_line(bar)) {
            return false;
        }
        // A bar on a line of its own ends an empty alternative, in a rule whose lines end in bars.
        let next = self.tokens[self.at + 1..].iter().find(|token| !token.kind.is_trivia());
        if self.dialect.is_none() && next.is_some_and(|&next| next.kind != TokenKind::Bar && self.starts_line(next)) {
            return false;
        }
        // Before the bar may stand `/* empty */`, or an action.
        let mut before = self.tokens[..self.at].iter().rev().take_while(|token| token.span.start >= opening_end);
        before.all(|token| token.kind == TokenKind::Comment && !remarks_empty(self.slice(*token)))
    }

    fn starts_line(&self, token: Token) -> bool {
        let before = self.text[..token.span.start as usize]
            .trim_end_matches(|c: char| " \t.)".contains(c) || c.is_ascii_digit());
        before.ends_with(BREAKS)
    }

    fn term(&mut self, depth: usize) -> Parsed<usize> {
        let index = self.nodes.len();
        let mut height = self.factor(depth)?;
        if let Some(percent) = self.peek().filter(|token| token.kind == TokenKind::Separated) {
            self.bump();
            let (start, item_len) = (self.nodes[index].span.start, self.nodes.len() - index);
            height = 1 + height.max(self.operand(percent, depth + 1)?);
            // The item comes first in the text, and last in the tree.
            self.nodes[index..].rotate_left(item_len);
            self.wrap(index, NodeKind::List { min: 1, max: Node::UNBOUNDED }, start);
        }
        while let Some(minus) = self.peek().filter(|token| token.kind == TokenKind::Minus) {
            self.bump();
            height = 1 + height.max(self.operand(minus, depth + 1)?);
            self.check_nesting(depth + height, minus.span)?;
            self.wrap(index, NodeKind::Opaque(Opaque::Exception), self.nodes[index].span.start);
        }
        Ok(height)
    }

    fn operand(&mut self, operator: Token, depth: usize) -> Parsed<usize> {
        match self.peek() {
            Some(next) if !matches!(next.kind, TokenKind::Bar | TokenKind::Close | TokenKind::Terminator) => {
                self.factor(depth)
            }
            _ => error(operator.span, format!("expected a symbol after `{}`", self.slice(operator))),
        }
    }

    fn factor(&mut self, depth: usize) -> Parsed<usize> {
        let index = self.nodes.len();
        let Some(token) = self.bump() else { return Ok(0) };
        self.check_nesting(depth, token.span)?;
        let start = token.span.start;
        let mut height = 0;
        match token.kind {
            TokenKind::Complement => height = self.complement(token, depth)?,
            TokenKind::Count | TokenKind::Predicate => {
                height = 1 + self.operand(token, depth + 1)?;
                let kind = if token.kind == TokenKind::Count {
                    self.count(token)?
                } else {
                    NodeKind::Opaque(Opaque::Predicate)
                };
                self.wrap(index, kind, start);
            }
            TokenKind::Open => height = self.bracketed(token, depth)?,
            TokenKind::Call => height = self.call(token, index, start, depth)?,
            _ => self.atom(token)?,
        }
        height = height.max(self.continued(index, depth)?);
        while let Some(operator) =
            self.peek().filter(|next| matches!(next.kind, TokenKind::Postfix | TokenKind::Ellipsis))
        {
            self.bump();
            if operator.kind == TokenKind::Ellipsis
                && self.notation.family != Family::Sql
                && self.nodes.len() == index + 1
                && self.is_at_bar_of_range(token)
            {
                self.bump();
            }
            let high =
                self.peek().filter(|_| operator.kind == TokenKind::Ellipsis && self.notation.family != Family::Sql);
            if let Some(range) = high.and_then(|high| Some((self.character(token.span)?, self.character(high.span)?)))
                && self.nodes.len() == index + 1
                && high.is_some_and(|high| high.kind == token.kind)
            {
                self.bump();
                let span = Span { start, end: self.last_end };
                if range.0 > range.1 {
                    return error(span, "this range runs backwards".to_owned());
                }
                self.nodes.pop();
                self.class(CharSet::new([range]), span);
            } else if operator.kind == TokenKind::Ellipsis && !self.notation.quoted {
                self.literal(self.slice(operator), false, operator.span);
                break;
            } else {
                height += 1;
                self.check_nesting(depth + height, operator.span)?;
                self.wrap(index, self.count(operator)?, start);
            }
        }
        Ok(height)
    }

    fn bracketed(&mut self, open: Token, depth: usize) -> Parsed<usize> {
        let index = self.nodes.len();
        let mark = narrow(self.slice(open));
        let height = 1 + self.alternatives(depth + 1)?;
        let closing = closing(mark);
        match self.bump() {
            Some(close) if narrow(self.slice(close)) == closing => {}
            Some(close) if close.kind == TokenKind::Close => {
                return error(
                    close.span,
                    format!("expected `{closing}` to close `{mark}`, found `{}`", self.slice(close)),
                );
            }
            _ => return error(open.span, format!("this `{mark}` is never closed: expected `{closing}`")),
        }
        self.wrap(index, NodeKind::Group, open.span.start);
        // In `{ a }+` and `[ a | b ]*` the operator says how often, and the brackets only group. A format keeps its option,
        // and so does Instaparse.
        let has_postfix = self.peek().is_some_and(|next| {
            next.kind == TokenKind::Postfix || self.slice(next) == "+" && next.kind == TokenKind::Separated
        });
        let meaning = match mark {
            "[" if self.dialect.is_some() || self.notation.habits.hiding_angles => Bracket::Option,
            _ if has_postfix => Bracket::Group,
            "[" if self.notation.square == Bracket::Group => Bracket::Group,
            "[" | "(/" => Bracket::Option,
            "(:" => Bracket::Repetition,
            "{" if self.notation.curly != Bracket::Group => Bracket::Repetition,
            _ => Bracket::Group,
        };
        if meaning != Bracket::Group {
            let max = if meaning == Bracket::Option { 1 } else { Node::UNBOUNDED };
            self.wrap(index, NodeKind::Repeat { min: 0, max }, open.span.start);
        }
        Ok(height)
    }

    fn atom(&mut self, token: Token) -> Parsed {
        let (text, span) = (self.slice(token), token.span);
        if let (Some(dialect), TokenKind::Literal | TokenKind::Class | TokenKind::Code) = (self.dialect, token.kind) {
            return self.valued(token, dialect);
        }
        match token.kind {
            TokenKind::Name | TokenKind::AngleName => {
                let word = self.word(token);
                self.leaf(NodeKind::Name { word, angle: token.kind == TokenKind::AngleName }, span);
            }
            TokenKind::Literal => self.literal(&literal_value(text, self.notation.escapes), false, span),
            // In `$ <register>` it is a terminal like any other.
            TokenKind::Bare
                if matches!(text, "$" | "$$")
                    && self.notation.family != Family::Sql
                    && !self.peek().is_some_and(|next| next.kind.starts_operand())
                    && !is_among_characters(self.text, span) =>
            {
                self.leaf(NodeKind::End, span)
            }
            TokenKind::Bare | TokenKind::Ellipsis => self.literal(unmarked(text), false, span),
            TokenKind::Code => match code_value(text) {
                Some(c) => self.literal(&c.to_string(), false, span),
                None => return error(span, format!("`{text}` is not a character code")),
            },
            TokenKind::Class => match class_value(text, self.notation.escapes) {
                Ok(set) => self.class(set, span),
                Err(message) => return error(span, message),
            },
            TokenKind::Special => self.leaf(NodeKind::Opaque(Opaque::Prose), span),
            TokenKind::Pattern => self.leaf(NodeKind::Opaque(Opaque::Pattern), span),
            TokenKind::Wildcard => self.leaf(NodeKind::AnyBut, span),
            TokenKind::Parameter => self.parameter(token),
            TokenKind::Empty => self.leaf(NodeKind::Empty, span),
            _ => return self.unexpected(token),
        }
        Ok(())
    }

    fn peek(&mut self) -> Option<Token> {
        while self.tokens.get(self.at)?.kind.is_trivia() {
            self.at += 1;
        }
        Some(self.tokens[self.at])
    }

    fn bump(&mut self) -> Option<Token> {
        let token = self.peek()?;
        self.at += 1;
        self.last_end = token.span.end;
        Some(token)
    }

    fn slice(&self, token: Token) -> &'a str {
        &self.text[token.span.range()]
    }

    fn intern(&mut self, text: &str) -> Word {
        Word(self.words.get_or_intern(text).to_usize() as u32)
    }

    fn word(&mut self, name: Token) -> Word {
        self.intern(&name_key(self.slice(name), self.notation))
    }

    fn leaf(&mut self, kind: NodeKind, span: Span) {
        self.nodes.push(Node { kind, span, size: 1 });
    }

    fn literal(&mut self, value: &str, any_case: bool, span: Span) {
        let kind =
            if value.is_empty() { NodeKind::Empty } else { NodeKind::Literal { value: self.intern(value), any_case } };
        self.leaf(kind, span);
    }

    fn class(&mut self, set: CharSet, span: Span) {
        self.leaf(NodeKind::Class(self.classes.len() as u32), span);
        self.classes.push(set);
    }

    /// Puts a parent above the nodes from `index` on.
    fn wrap(&mut self, index: usize, kind: NodeKind, start: u32) {
        let size = (self.nodes.len() - index + 1) as u32;
        self.nodes.insert(index, Node { kind, span: Span { start, end: self.last_end }, size });
    }
}

/// Whether the mark at `span` is one of a list such as `! | @ | $ | %`, in the `text` of its rule.
fn is_among_characters(text: &str, span: Span) -> bool {
    let is_mark = |alt: &&str| alt.trim().len() == 1 && alt.trim().starts_with(|c: char| c.is_ascii_punctuation());
    let (before, after) = (&text[..span.start as usize], &text[span.end as usize..]);
    let Some(before) = before.trim_end().strip_suffix('|') else { return false };
    before.rsplit('|').take(3).chain(after.split('|').take(4)).filter(is_mark).count() >= 2
}
