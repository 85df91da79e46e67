//! What a format says beside its rules' bodies, as data. Spans count from the block's start.

use bnfls_text::{Associativity, Span};

/// Where a field is a `symbol`, it is a name or a literal, with its quotes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Declaration {
    /// `%token PLUS "+"`: a terminal, and another way to write it.
    Token {
        name: Span,
        alias: Option<Span>,
    },
    /// `%token END 0`: a name for the end of input.
    End {
        name: Span,
    },
    /// `%left '+' '-'`. A later one binds tighter.
    Precedence {
        associativity: Associativity,
        symbols: Vec<Span>,
    },
    /// `%prec UMINUS`, in the alternative that it stands in.
    StatedPrecedence {
        symbol: Span,
    },
    /// `%expect 1` or `%expect-rr 1`.
    Expect {
        is_reduce_reduce: bool,
        count: usize,
    },
    Start {
        name: Span,
    },
    /// Each alternative of the block is dropped from the input: Lark's `%ignore`.
    Skip,
    Import(Import),
    /// A token that the format's library defines: `%import common.INT -> NUMBER`.
    Library {
        name: Span,
        original: Span,
        pattern: &'static str,
    },
    /// A rule that the tool runs, though no body names it: `recoverWhile=stop`.
    Use {
        name: Span,
    },
    /// Any other name inside an action: the `left` of `$left`.
    Mention {
        name: Span,
    },
    /// A parameter of this rule. The first is number 0.
    Parameter {
        name: Span,
    },
    /// An action that more of its alternative follows. To an LR parser it is an empty rule.
    MidRuleAction {
        span: Span,
    },
    /// This rule is defined by code elsewhere.
    External,
    /// This definition takes the place of the earlier ones, instead of adding to them.
    Override,
    /// This rule describes a token. A fragment is only a part of other tokens.
    TokenRule {
        is_fragment: bool,
    },
    /// Of the tokens that match, one with a higher priority wins.
    Priority(i32),
    /// Whether letters match in either case: in this rule or, outside any, in the whole file.
    AnyCase(bool),
    /// The token rules from here on belong to this mode of the lexer.
    Mode {
        name: Span,
    },
    /// What the lexer does when it has read the alternative of this token rule that holds the offset `at`.
    Command {
        command: Command,
        at: u32,
    },
    /// Code that decides whether an alternative may be taken: `{ isType() }?`.
    Guard {
        span: Span,
    },
    /// Something that can be read, but that the format's own tool refuses.
    Refusal {
        span: Span,
        reason: &'static str,
    },
}

impl Declaration {
    /// The names and literals of the grammar that this refers to.
    pub fn symbols(&self) -> Vec<Span> {
        match self {
            Self::Token { name, alias } => [*name].into_iter().chain(*alias).collect(),
            Self::Precedence { symbols, .. } => symbols.clone(),
            Self::Import(import) => import.names.iter().flat_map(|name| [name.original, name.local]).collect(),
            Self::StatedPrecedence { symbol: name }
            | Self::Start { name }
            | Self::Library { name, .. }
            | Self::Use { name }
            | Self::Mention { name }
            | Self::Command { command: Command::Type(name), .. } => vec![*name],
            _ => Vec::new(),
        }
    }
}

/// Another file whose rules belong to this grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Import {
    /// Where the file is named.
    pub span: Span,
    /// Relative to the importing file, with its extension.
    pub path: String,
    /// The rules that are taken from it. If there are none, all are.
    pub names: Vec<ImportedName>,
}

impl Import {
    pub(crate) fn shifted(&self, by: u32) -> Self {
        let shifted =
            |name: &ImportedName| ImportedName { original: name.original.shift(by), local: name.local.shift(by) };
        Self { span: self.span.shift(by), path: self.path.clone(), names: self.names.iter().map(shifted).collect() }
    }
}

/// `rule -> local`. With no arrow, the two are the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ImportedName {
    pub original: Span,
    pub local: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// `skip`, or a channel that the parser does not read.
    Skip,
    /// The text becomes the beginning of the next token.
    More,
    /// The parser sees the token of this name.
    Type(Span),
    Mode(Span),
    PushMode(Span),
    PopMode,
}
