//! The formats that have a definition. Each has a scanner of its own, which follows that definition and yields
//! the tokens that the one parser reads.

mod abnf;
mod antlr;
mod bison;
mod code;
mod cursor;
mod escapes;
mod gbnf;
mod grammar_kit;
mod lark;
mod pegen;
mod recognise;
mod regex;
mod tatsu;
mod unread;

use bnfls_text::CharSet;

use self::{cursor::Comments, recognise::Trial};
pub(crate) use self::{cursor::Cursor, recognise::recognise};
pub use self::{regex::in_any_case, unread::Unread};
use crate::{
    notation::Family,
    scanned::{Shape, Zone},
    semantics::{Predefined, Semantics},
    tree::TokenKind,
};

/// All that is known of one format.
pub(crate) struct Dialect {
    family: Family,
    extensions: &'static [&'static str],
    /// A file that holds none of these has no mark of the format, and need not be tried.
    clues: &'static [&'static str],
    /// Whether the text, read as this format, shows that it is in it.
    is_marked: fn(&Trial) -> bool,
    comments: Comments,
    /// Reads one block. Returns its shape, and the zone of the next.
    block: fn(&mut Cursor<'_>, Zone) -> (Shape, Zone),
    /// The value of a literal, a class or a character code.
    pub value: fn(TokenKind, &str) -> Result<Value, String>,
    /// Whether the format's own tool takes this as a name.
    pub is_name: fn(&str) -> bool,
    /// Whether a bar before the first alternative is only layout. If not, that alternative is empty.
    pub has_leading_bars: bool,
    pub predefined: fn(&str) -> Option<Predefined>,
    pub semantics: Semantics,
}

pub(crate) enum Value {
    Text { text: String, any_case: bool },
    Class(CharSet),
}

impl Value {
    fn exactly(text: String) -> Self {
        Self::Text { text, any_case: false }
    }
}

/// In the order in which their marks are looked for.
static ALL: [&Dialect; 8] = [
    &tatsu::DIALECT,
    &antlr::DIALECT,
    &lark::DIALECT,
    &bison::DIALECT,
    &pegen::DIALECT,
    &grammar_kit::DIALECT,
    &abnf::DIALECT,
    &gbnf::DIALECT,
];

/// `None` for the notations that people make up.
pub(crate) fn of(family: Family) -> Option<&'static Dialect> {
    ALL.into_iter().find(|dialect| dialect.family == family)
}

/// What a file's extension says of its notation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extension {
    /// It is this format's own. The text may still show that it is in another.
    Of(Family),
    /// `bnf` or `ebnf`, which promise no format.
    General,
    Markdown,
}

impl Extension {
    /// `None` if it says nothing of grammars, as `txt` does.
    pub fn new(extension: &str) -> Option<Self> {
        let extension = extension.to_ascii_lowercase();
        if let Some(format) = Unread::of_extension(&extension) {
            return Some(Self::Of(Family::Unread(format)));
        }
        match ALL.into_iter().find(|dialect| dialect.extensions.contains(&extension.as_str())) {
            Some(dialect) => Some(Self::Of(dialect.family)),
            None if ["md", "markdown"].contains(&extension.as_str()) => Some(Self::Markdown),
            None => extension.ends_with("bnf").then_some(Self::General),
        }
    }
}
