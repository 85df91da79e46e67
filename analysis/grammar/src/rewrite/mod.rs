//! Rewrites that keep the language. Each changes a [`Draft`], and returns `None` where it does not apply; the
//! draft is then of no further use.

mod draft;
mod expr;
mod extract;
mod fix;
mod inline;
mod left_corner;
mod left_factor;
mod left_recursion;
mod levels;
mod operators;
mod substitute;
mod unfold;

pub use draft::{Draft, DraftRule, Form, Namer, Place, Role};
pub use expr::{Expr, Group, Sequence, body_of};
pub use extract::extract;
pub use fix::{Goal, Only, Step, fix};
pub use inline::inline;
pub use left_factor::left_factor;
pub use left_recursion::remove_left_recursion;
pub use levels::{binary_operators, split_into_levels};
pub use operators::{spell_out_counts, to_operators, to_plain};
pub use substitute::{Settled, settle};
