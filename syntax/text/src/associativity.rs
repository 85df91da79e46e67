//! How a chain of operators of one precedence is grouped.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    /// `a < b < c` is no sentence.
    Forbidden,
    /// Bison's `%precedence`, which orders the levels and says nothing of a chain.
    Unstated,
}
