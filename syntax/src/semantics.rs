//! What a notation means, beyond how it is written. The crates above ask this, and never which notation they have.

use bnfls_text::CharSet;

use crate::{dialects, notation::Notation};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Semantics {
    /// Whether the notation has a definition, so that no word in it stands for ε by custom.
    pub is_defined: bool,
    /// The program whose input the notation is.
    pub tool: Option<&'static str>,
    pub lexing: Lexing,
    /// Whether the tools that read the notation accept grammars that are not LL(1).
    pub tolerates_conflicts: bool,
    /// What the tool does not load.
    pub refuses: &'static [Refused],
    /// Whether the first alternative that matches is taken, as in a PEG.
    pub is_ordered: bool,
    /// Whether the operators of a rule bind in the order of its alternatives, the first tightest.
    pub ranks_by_order: bool,
    /// Whether `Digit` and `DIGIT` are one name.
    pub names_ignore_case: bool,
    pub start: StartRule,
    pub undeclared: Undeclared,
}

/// How input is cut into terminals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexing {
    /// There is no lexer: each character is a terminal, and nothing is skipped.
    None,
    /// The grammar does not say. The longest match wins, and spaces are skipped.
    Implied,
    /// The grammar defines every token. The longest match wins, and then the first rule.
    Longest,
    /// The grammar defines every token, and only those that the parser can take next are tried.
    Contextual,
}

/// Something in a well-formed grammar that a tool may not load.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refused {
    LeftRecursion,
    /// Any left recursion but that of `a : a x | y`.
    UnusualLeftRecursion,
    /// A repetition of what can be empty.
    EmptyLoop,
    /// A start rule that derives no sentence.
    BarrenStart,
    EmptyToken,
    RecursiveToken,
    RuleInToken,
}

/// Where parsing begins, unless the file or the user says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StartRule {
    /// The notation does not say.
    Likely,
    First,
    /// The rule that reads the end of input, if there is one.
    EndsInput,
    /// The rule of this name, if there is one.
    Usual(&'static str),
    /// The tool loads no grammar that lacks a rule of this name.
    Required(&'static str),
}

/// What a name is that no rule defines and nothing declares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Undeclared {
    /// Its look decides.
    Unknown,
    Fault,
    /// A fault if the file declares or defines any token. If not, the tokens are kept elsewhere.
    FaultBesideTokens,
    Token,
}

/// What a name stands for, where the notation defines it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Predefined {
    End,
    /// A terminal such as yacc's `error`.
    Token,
    Class(CharSet),
    /// Alternatives that are sequences of predefined classes, once or any number of times.
    Sequences {
        alternatives: &'static [&'static [&'static str]],
        is_repeated: bool,
    },
}

impl Semantics {
    /// Those of the notations that people make up.
    pub(crate) const LOOSE: Self = Self {
        is_defined: false,
        tool: None,
        lexing: Lexing::Implied,
        tolerates_conflicts: false,
        refuses: &[],
        is_ordered: false,
        ranks_by_order: false,
        names_ignore_case: false,
        start: StartRule::Likely,
        undeclared: Undeclared::Unknown,
    };

    /// What most defined formats have in common.
    pub(crate) const DEFINED: Self = Self { is_defined: true, tolerates_conflicts: true, ..Self::LOOSE };

    /// Whether the lookahead is one character.
    pub fn is_scannerless(&self) -> bool {
        self.lexing == Lexing::None
    }

    /// Whether the grammar says itself which rules are tokens, and how they are read.
    pub fn defines_tokens(&self) -> bool {
        matches!(self.lexing, Lexing::Longest | Lexing::Contextual)
    }
}

impl Notation {
    pub fn semantics(&self) -> &'static Semantics {
        dialects::of(self.family).map_or(&Semantics::LOOSE, |dialect| &dialect.semantics)
    }

    /// Whether the first alternative that matches is taken: in a PEG's format, or where rules read `a <- b / c`.
    pub fn has_ordered_choice(&self) -> bool {
        self.semantics().is_ordered || matches!(self.define, "<-" | "←") && self.separator == '/'
    }

    /// What `name` stands for where no rule defines it.
    pub fn predefined(&self, name: &str) -> Option<Predefined> {
        (dialects::of(self.family)?.predefined)(name)
    }
}
