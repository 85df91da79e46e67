//! The kinds of finding, and how serious each is.

use std::str::FromStr;

use bnfls_grammar::ConflictKind;
use bnfls_syntax::{Refused, Semantics};
use serde::Deserialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize)]
#[serde(try_from = "String")]
pub enum Code {
    Syntax,
    UndefinedRule,
    UnproductiveRule,
    LeftRecursion,
    FirstFirst,
    FirstFollow,
    NullableBody,
    DeadAlternative,
    ShiftReduce,
    ReduceReduce,
    Ambiguous,
    UnreachableRule,
    FailedExample,
    BadDirective,
    Unloadable,
    NotModelled,
    OtherReading,
    SkippedText,
    Limit,
}

impl Code {
    pub const ALL: [Self; 19] = {
        use Code::*;
        [
            Syntax,
            UndefinedRule,
            UnproductiveRule,
            LeftRecursion,
            FirstFirst,
            FirstFollow,
            NullableBody,
            DeadAlternative,
            ShiftReduce,
            ReduceReduce,
            Ambiguous,
            UnreachableRule,
            FailedExample,
            BadDirective,
            Unloadable,
            NotModelled,
            OtherReading,
            SkippedText,
            Limit,
        ]
    };

    /// Its name, its usual severity, and what it means.
    fn row(self) -> (&'static str, Severity, &'static str) {
        use Severity::*;
        match self {
            Self::Syntax => ("syntax", Error, "The text is not a rule"),
            Self::UndefinedRule => ("undefined-rule", Warning, "A name written as a rule has no definition"),
            Self::UnproductiveRule => ("unproductive-rule", Error, "The rule derives no finite sentence"),
            Self::LeftRecursion => ("left-recursion", Warning, "The rule can begin with itself"),
            Self::FirstFirst => ("first-first", Warning, "Two alternatives can begin with the same token"),
            Self::FirstFollow => {
                ("first-follow", Warning, "A part can be empty, and begin with a token that can follow it")
            }
            Self::NullableBody => ("nullable-body", Warning, "The body of an option or repetition can be empty"),
            Self::DeadAlternative => {
                ("dead-alternative", Warning, "An allowed conflict keeps a generated parser from ever taking this")
            }
            Self::ShiftReduce => ("shift-reduce", Warning, "An LR parser can end an alternative, or read on"),
            Self::ReduceReduce => ("reduce-reduce", Warning, "An LR parser can end either of two alternatives"),
            Self::Ambiguous => ("ambiguous", Warning, "A sentence has two parse trees"),
            Self::UnreachableRule => ("unreachable-rule", Hint, "The start rule never leads here"),
            Self::FailedExample => ("failed-example", Error, "An accept or reject comment does not hold"),
            Self::BadDirective => ("bad-directive", Warning, "A bnfls comment or an import cannot be followed"),
            Self::Unloadable => ("unloadable", Warning, "The format's own tool would refuse this"),
            Self::NotModelled => ("not-modelled", Info, "The verdict leaves out predicates or ordered choice"),
            Self::OtherReading => ("other-reading", Info, "The file can be read another way, with other sets"),
            Self::SkippedText => ("skipped-text", Info, "Text that looks like part of a grammar was not read"),
            Self::Limit => ("limit", Error, "The file is past one of the limits of bnfls"),
        }
    }

    pub fn name(self) -> &'static str {
        self.row().0
    }

    pub fn meaning(self) -> &'static str {
        self.row().2
    }

    /// Whether it says that the grammar is not LL(1).
    pub fn is_conflict(self) -> bool {
        matches!(self, Self::LeftRecursion | Self::FirstFirst | Self::FirstFollow | Self::NullableBody)
    }

    pub fn default_severity(self, semantics: &Semantics) -> Severity {
        let is_refused = self == Self::LeftRecursion && semantics.refuses.contains(&Refused::LeftRecursion);
        if self.is_conflict() && semantics.tolerates_conflicts && !is_refused { Severity::Info } else { self.row().1 }
    }
}

impl From<ConflictKind> for Code {
    fn from(kind: ConflictKind) -> Self {
        match kind {
            ConflictKind::FirstFirst => Self::FirstFirst,
            ConflictKind::FirstFollow => Self::FirstFollow,
            ConflictKind::NullableBody => Self::NullableBody,
        }
    }
}

impl FromStr for Code {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let known = || Self::ALL.map(Self::name).join(", ");
        Self::ALL
            .into_iter()
            .find(|code| code.name() == name)
            .ok_or_else(|| format!("unknown code `{name}`: choose from {}", known()))
    }
}

impl TryFrom<String> for Code {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        name.parse()
    }
}

/// The most serious first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
    Info,
    Hint,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Info => "info",
            Self::Hint => "hint",
        }
    }
}

/// The severity chosen for a code; `None` turns it off.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub struct Level(pub Option<Severity>);

impl FromStr for Level {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match [Severity::Error, Severity::Warning, Severity::Info, Severity::Hint]
            .into_iter()
            .find(|severity| severity.name() == name)
        {
            None if name != "off" => {
                Err(format!("unknown severity `{name}`: choose from error, warning, info, hint, off"))
            }
            severity => Ok(Self(severity)),
        }
    }
}

impl TryFrom<String> for Level {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        name.parse()
    }
}
