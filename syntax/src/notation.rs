//! A notation as data: everything that the scanner, the parser and the printer need to know about a dialect.

use std::{fmt, str::FromStr};

use crate::{dialects::Unread, loose::Habits, spellings::NO_DEFINE};

/// The notations that have names. Real files mix their features, which [`Notation`] holds one by one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    Bnf,
    Arrow,
    W3c,
    Iso,
    Wirth,
    Colon,
    Abnf,
    Yacc,
    Sql,
    Gbnf,
    GrammarKit,
    Antlr,
    Lark,
    Pegen,
    TatSu,
    /// A format that is known, but not read.
    Unread(Unread),
}

impl Family {
    pub const ALL: [Self; 15] = {
        use Family::*;
        [Bnf, Arrow, W3c, Iso, Wirth, Colon, Abnf, Yacc, Sql, Gbnf, GrammarKit, Antlr, Lark, Pegen, TatSu]
    };

    /// Those that a grammar can be converted to.
    pub const WRITTEN: &[Self] = Self::ALL.split_at(13).0;

    pub fn name(self) -> &'static str {
        match self {
            Self::Bnf => "bnf",
            Self::Arrow => "arrow",
            Self::W3c => "w3c",
            Self::Iso => "iso",
            Self::Wirth => "wirth",
            Self::Colon => "colon",
            Self::Abnf => "abnf",
            Self::Yacc => "yacc",
            Self::Sql => "sql",
            Self::Gbnf => "gbnf",
            Self::GrammarKit => "grammar-kit",
            Self::Antlr => "antlr",
            Self::Lark => "lark",
            Self::Pegen => "pegen",
            Self::TatSu => "tatsu",
            Self::Unread(format) => format.name(),
        }
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Family {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Self::ALL
            .into_iter()
            .find(|family| family.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| format!("unknown notation `{name}`: choose from {}", Self::ALL.map(Self::name).join(", ")))
    }
}

/// What a pair of brackets means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Bracket {
    Terminal,
    Group,
    Option,
    Repetition,
    Class,
    /// Code or attributes for another tool.
    Action,
}

/// Whether a backslash in a literal begins an escape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Escapes {
    Always,
    Never,
    /// Yes, except where that would leave the literal open, as in `'\'`.
    WherePlausible,
}

/// What counts where a file goes through its rules more than once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Versions {
    Last,
    Merged,
}

/// One way to read and to write a grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Notation {
    pub family: Family,
    /// Whether a defined format was told from the text alone, so that the file may not be meant for its tool.
    pub is_guessed: bool,
    /// The defining operator that most rules use.
    pub define: &'static str,
    pub angle_names: bool,
    /// Whether `syntax rule` is one name.
    pub spaced_names: bool,
    /// Whether terminals are quoted, which leaves all punctuation to the notation.
    pub quoted: bool,
    /// What stands between alternatives. `|` is always understood.
    pub separator: char,
    /// Whether commas stand between the symbols of a sequence.
    pub commas: bool,
    pub terminator: Option<char>,
    pub square: Bracket,
    pub curly: Bracket,
    /// Whether `? * +` after a symbol are operators.
    pub postfix: bool,
    /// Whether the file is written with `? * +`, rather than only able to hold them.
    pub(crate) prefers_postfix: bool,
    /// Whether symbols are single letters with no spaces between them.
    pub letters: bool,
    /// How to write a comment: its opening and its closing, which is empty for a line comment.
    pub comment: (&'static str, &'static str),
    pub escapes: Escapes,
    /// `None` unless the author has said.
    pub versions: Option<Versions>,
    /// Whether the rules stand in a Markdown file.
    pub(crate) is_markdown: bool,
    /// Whether each stands between backticks there.
    pub(crate) is_in_backticks: bool,
    pub(crate) habits: Habits,
}

impl Notation {
    /// A family as its definition has it.
    pub fn preset(family: Family) -> Self {
        let bnf = Self {
            family,
            is_guessed: false,
            define: "::=",
            angle_names: true,
            spaced_names: false,
            quoted: true,
            separator: '|',
            commas: false,
            terminator: None,
            square: Bracket::Option,
            curly: Bracket::Repetition,
            postfix: true,
            prefers_postfix: false,
            letters: false,
            comment: ("//", ""),
            escapes: Escapes::WherePlausible,
            versions: None,
            is_markdown: false,
            is_in_backticks: false,
            habits: Habits::default(),
        };
        let bare = Self { angle_names: false, ..bnf.clone() };
        let postfix = Self { prefers_postfix: true, ..bare.clone() };
        match family {
            Family::Bnf => bnf,
            Family::Arrow => Self { define: "→", ..bare },
            Family::W3c => Self { square: Bracket::Class, comment: ("/*", "*/"), ..postfix },
            Family::Iso => Self {
                define: "=",
                spaced_names: true,
                commas: true,
                terminator: Some(';'),
                comment: ("(*", "*)"),
                ..bare
            },
            Family::Wirth => Self { define: "=", terminator: Some('.'), comment: ("(*", "*)"), ..bare },
            Family::Colon => Self { define: ":", comment: ("#", ""), ..postfix },
            Family::Abnf => Self {
                define: "=",
                separator: '/',
                postfix: false,
                comment: (";", ""),
                escapes: Escapes::Never,
                ..bare
            },
            Family::Yacc => Self {
                define: ":",
                terminator: Some(';'),
                curly: Bracket::Action,
                comment: ("/*", "*/"),
                escapes: Escapes::Always,
                ..bare
            },
            Family::Sql => Self { curly: Bracket::Group, comment: ("/*", "*/"), ..bnf },
            Family::Gbnf => Self { square: Bracket::Class, comment: ("#", ""), escapes: Escapes::Always, ..postfix },
            Family::Antlr => Self {
                define: ":",
                terminator: Some(';'),
                square: Bracket::Class,
                curly: Bracket::Action,
                escapes: Escapes::Always,
                ..postfix
            },
            Family::Lark => Self { define: ":", escapes: Escapes::Always, ..postfix },
            Family::Pegen => {
                Self { define: ":", curly: Bracket::Action, comment: ("#", ""), escapes: Escapes::Always, ..postfix }
            }
            Family::TatSu => {
                Self { define: "=", terminator: Some(';'), comment: ("#", ""), escapes: Escapes::Always, ..bare }
            }
            Family::Unread(_) => bare,
            Family::GrammarKit => Self { curly: Bracket::Group, ..postfix },
        }
    }

    /// Whether groups, options and repetitions can be written.
    pub fn has_operators(&self) -> bool {
        self.family != Family::Yacc
            && (self.quoted
                || self.prefers_postfix
                || matches!(self.square, Bracket::Option | Bracket::Group)
                || self.curly == Bracket::Repetition)
    }

    /// The name of the file's format, if it is one that is not read.
    pub fn unread_format(&self) -> Option<&'static str> {
        matches!(self.family, Family::Unread(_)).then(|| self.family.name())
    }

    /// Whether rules can be laid out and written anew.
    pub fn is_rewritable(&self) -> bool {
        self.only_read().is_none()
    }

    /// What it is about the file that bnfls reads and cannot write, if anything.
    pub fn only_read(&self) -> Option<&'static str> {
        match self.family {
            Family::TatSu => Some("TatSu's format"),
            _ if self.habits.is_latex => Some("LaTeX"),
            _ if self.habits.is_in_comment => Some("a grammar inside a comment"),
            _ if self.define == NO_DEFINE => Some("a table of productions"),
            _ if self.is_in_backticks => Some("a rule in backticks"),
            _ => None,
        }
    }

    /// Whether the author has said what unquoted marks are, so that they need no note.
    pub fn has_chosen_marks(&self) -> bool {
        self.habits.has_chosen_marks
    }

    /// Whether the name alone shows that its rule is the lexer's.
    pub fn is_lexers_name(&self, name: &str) -> bool {
        self.habits.small_names_are_tokens && !name.starts_with(char::is_uppercase)
    }

    /// Whether angle brackets keep what they hold out of a parse tree, as Instaparse has them.
    pub fn hides_in_angles(&self) -> bool {
        self.habits.hiding_angles
    }

    pub fn is_markdown(&self) -> bool {
        self.is_markdown
    }

    /// `text` as one comment.
    pub fn commented(&self, text: &str) -> String {
        match self.comment {
            (open, "") => format!("{open} {text}").trim_end().to_owned(),
            (open, close) => format!("{open} {} {close}", text.replace(close, &format!("* {}", &close[1..]))),
        }
    }
}
