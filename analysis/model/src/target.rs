//! The class of grammars whose conflicts are reported.

use std::str::FromStr;

use bnfls_classes::lr::Kind;
use serde::Deserialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub enum Target {
    /// Strong LL(k), for k from 1 to 4.
    Ll(usize),
    Slr1,
    Lalr1,
    Lr1,
    Unambiguous,
}

impl Target {
    pub const NAMES: [(&str, Self); 8] = [
        ("ll1", Self::Ll(1)),
        ("ll2", Self::Ll(2)),
        ("ll3", Self::Ll(3)),
        ("ll4", Self::Ll(4)),
        ("slr1", Self::Slr1),
        ("lalr1", Self::Lalr1),
        ("lr1", Self::Lr1),
        ("unambiguous", Self::Unambiguous),
    ];

    /// As in a comment: `lalr1`.
    pub fn name(self) -> &'static str {
        Self::NAMES.into_iter().find(|&(_, target)| target == self).map_or("", |(name, _)| name)
    }

    /// What a grammar that meets it is: `LALR(1)`.
    pub fn class(self) -> String {
        match (self, self.lr_kind()) {
            (Self::Ll(1), _) => "LL(1)".to_owned(),
            (Self::Ll(k), _) => format!("strong LL({k})"),
            (_, Some(kind)) => kind.name().to_owned(),
            (_, None) => "unambiguous".to_owned(),
        }
    }

    pub fn lr_kind(self) -> Option<Kind> {
        match self {
            Self::Slr1 => Some(Kind::Slr1),
            Self::Lalr1 => Some(Kind::Lalr1),
            Self::Lr1 => Some(Kind::Lr1),
            Self::Ll(_) | Self::Unambiguous => None,
        }
    }

    pub fn is_top_down(self) -> bool {
        matches!(self, Self::Ll(_))
    }
}

impl FromStr for Target {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let found = Self::NAMES.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        let known = || Self::NAMES.map(|(name, _)| name).join(", ");
        found.map(|(_, target)| target).ok_or_else(|| format!("unknown target `{name}`: choose from {}", known()))
    }
}

impl TryFrom<String> for Target {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        name.parse()
    }
}
