//! The class of grammars whose conflicts are reported.

use std::str::FromStr;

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
