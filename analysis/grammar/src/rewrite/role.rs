//! What a new rule is for, and how it gets a name from that.

use std::sync::Arc;

use smol_str::SmolStr;

/// What a new rule is for, to name it by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Rest,
    Tail,
    List,
    Option,
    Part,
    /// The alternatives of a rule that no conflict is about.
    Other,
    /// A level of precedence, with a word for it.
    Level(&'static str),
}

impl Role {
    /// The word for the last level of a rule that is a list, rather than arithmetic.
    pub const ITEM: &'static str = "item";
}

/// Gives the `n`th candidate for the name of a rule made from another, or `None` if the file has it already.
pub type Namer = Arc<dyn Fn(&str, Role, usize) -> Option<SmolStr> + Send + Sync>;
