//! The lossless tree of one block: its text, its tokens and its nodes. Spans count from the block's start.

use bnfls_text::{BREAKS, CharSet, Span};

use crate::declaration::Declaration;

/// An interned name or literal value. Equal words of one document have equal numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Word(pub(crate) u32);

impl Word {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Comment,
    /// Text that is not part of the grammar.
    Prose,
    /// A block of Markdown that looks like a grammar, and is not read.
    Lookalike,
    /// The number of a rule or alternative.
    Label,
    /// `private`, `%token` and the like.
    Keyword,
    /// Code or attributes for another tool.
    Action,
    Name,
    AngleName,
    Define,
    Literal,
    /// An unquoted terminal that is not a name.
    Bare,
    /// `#x20`, `%x41-5A`.
    Code,
    Class,
    /// A terminal described in words, or by a pattern.
    Special,
    /// A regular expression.
    Pattern,
    /// A rule's parameter, in its body.
    Parameter,
    /// Any one token.
    Wildcard,
    /// `~`, before the characters or tokens that are left out.
    Complement,
    /// What opens the arguments of a rule.
    Call,
    /// The dot of `','.item+`.
    Gather,
    Empty,
    /// It has no width where the end of a line stands for it.
    Bar,
    Comma,
    Open,
    Close,
    Postfix,
    /// `3 *`, `1*4`, before what is repeated.
    Count,
    Minus,
    /// The `%` of `item % ','`.
    Separated,
    Ellipsis,
    Predicate,
    Terminator,
    UnclosedLiteral,
    UnclosedName,
    UnclosedComment,
    Unexpected,
}

impl TokenKind {
    /// Whether the parser skips it.
    pub fn is_trivia(self) -> bool {
        matches!(self, Self::Comment | Self::Prose | Self::Lookalike | Self::Label | Self::Keyword | Self::Action)
    }

    pub fn starts_operand(self) -> bool {
        use TokenKind::*;
        matches!(self, Name | AngleName | Literal | Code | Class | Special | Open)
    }

    pub fn ends_operand(self) -> bool {
        use TokenKind::*;
        matches!(self, Name | AngleName | Literal | Code | Class | Special | Close | Postfix | Parameter)
    }
}

/// Only white space lies between tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

/// Why the analysis cannot see inside something.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opaque {
    Prose,
    Predicate,
    /// `A - B`, with the two as children.
    Exception,
    /// A regular expression.
    Pattern,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeKind {
    Alternative,
    Name {
        word: Word,
        angle: bool,
    },
    Literal {
        value: Word,
        any_case: bool,
    },
    /// An index into [`Block::classes`].
    Class(u32),
    Opaque(Opaque),
    Empty,
    End,
    /// Its children are alternatives.
    Group,
    /// An option or repetition of its one child. `max` is [`Node::UNBOUNDED`] if there is none.
    Repeat {
        min: u16,
        max: u16,
    },
    /// Items with a separator between them. The item is the last child. The separator is the first or, if there
    /// is only the item, a comma: as in HTTP, with optional spaces around it, where there is no lexer.
    List {
        min: u16,
        max: u16,
    },
    /// A rule with arguments. Its name is the first child.
    Call,
    /// The argument with this number.
    Parameter(u16),
    /// Any one token, or in a token rule any one character, except those of its child. It may have none.
    AnyBut,
}

/// Nodes are stored in preorder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    pub kind: NodeKind,
    pub span: Span,
    /// The number of nodes in this subtree.
    pub(crate) size: u32,
}

impl Node {
    pub const UNBOUNDED: u16 = u16::MAX;
}

/// A node with its subtree.
#[derive(Clone, Copy, Debug)]
pub struct NodeRef<'a>(&'a [Node]);

impl<'a> NodeRef<'a> {
    pub fn kind(self) -> NodeKind {
        self.0[0].kind
    }

    pub fn span(self) -> Span {
        self.0[0].span
    }

    pub fn children(self) -> impl Iterator<Item = NodeRef<'a>> {
        siblings(&self.0[1..])
    }

    pub fn descendants(self) -> &'a [Node] {
        &self.0[1..]
    }
}

fn siblings(mut nodes: &[Node]) -> impl Iterator<Item = NodeRef<'_>> + Clone {
    std::iter::from_fn(move || {
        let (subtree, rest) = nodes.split_at(nodes.first()?.size as usize);
        nodes = rest;
        Some(NodeRef(subtree))
    })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Head {
    pub word: Word,
    pub angle: bool,
    pub name: Span,
    /// Empty, if a half-typed rule has no operator yet.
    pub define: Span,
    /// From the name to the last token, which may be the terminator.
    pub whole: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockKind {
    Rule(Head),
    /// What it says is in [`Block::declarations`]. The nodes are the names in it, or its body if it has one.
    Declaration,
    /// The rules from here on describe tokens.
    TokenSection,
    /// Prose, comments, or whatever else defines nothing.
    Text,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub span: Span,
    pub message: String,
    /// Whether the text is well formed, but past a limit.
    pub is_limit: bool,
}

/// One rule with the comments above it, or a stretch of text between rules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    pub text: Box<str>,
    pub kind: BlockKind,
    pub tokens: Box<[Token]>,
    /// A rule's alternatives. For a broken rule, only the names that it mentions.
    pub nodes: Box<[Node]>,
    pub classes: Box<[CharSet]>,
    pub declarations: Box<[Declaration]>,
    /// A block reports only its first error: the rest are usually echoes.
    pub error: Option<Box<SyntaxError>>,
    pub has_comments: bool,
}

impl Block {
    pub fn head(&self) -> Option<&Head> {
        match &self.kind {
            BlockKind::Rule(head) => Some(head),
            _ => None,
        }
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    pub fn roots(&self) -> impl Iterator<Item = NodeRef<'_>> + Clone {
        siblings(&self.nodes)
    }

    pub fn tokens_of(&self, kind: TokenKind) -> impl Iterator<Item = Span> + '_ {
        self.tokens.iter().filter(move |token| token.kind == kind).map(|token| token.span)
    }

    /// Lark's `!` before the name, which keeps the rule's literals in the tree.
    pub fn keeping_mark(&self) -> Option<char> {
        let name = self.head()?.name;
        let mut modifiers = self.tokens_of(TokenKind::Keyword).take_while(|keyword| keyword.end <= name.start);
        modifiers.any(|keyword| self.slice(keyword).contains('!')).then_some('!')
    }

    /// Whether the repetition at `span` stops as soon as it can, as `.*?` does.
    pub fn is_reluctant(&self, span: Span) -> bool {
        let last = self.tokens.get(self.tokens.partition_point(|token| token.span.end < span.end));
        last.is_some_and(|token| {
            token.kind == TokenKind::Postfix && matches!(self.slice(token.span), "*?" | "+?" | "??")
        })
    }

    /// Where the last bar that ends at or before `offset` begins.
    pub fn bar_before(&self, offset: u32) -> u32 {
        let before = &self.tokens[..self.tokens.partition_point(|token| token.span.end <= offset)];
        before.iter().rfind(|token| token.kind == TokenKind::Bar).map_or(0, |bar| bar.span.start)
    }

    /// Where the line that holds `offset` begins.
    pub fn line_start(&self, offset: u32) -> u32 {
        self.text[..offset as usize].rfind(BREAKS).map_or(0, |at| at as u32 + 1)
    }
}
