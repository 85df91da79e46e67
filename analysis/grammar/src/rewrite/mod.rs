//! Rewrites that keep the language, but for [`Widening`]. Each changes a [`Draft`], and returns `None` where it does not apply; the
//! draft is then of no further use.

mod closing;
mod cycle;
mod dangling;
mod draft;
mod expr;
mod extract;
mod fix;
mod fold;
mod inline;
mod left_corner;
mod left_factor;
mod left_recursion;
mod levels;
mod needless;
mod new_names;
mod operators;
mod regroup;
mod remainders;
mod role;
mod substitute;
mod telling_names;
mod tidy;
mod trace;
mod twins;
mod unfold;
mod unnest;
mod widen;

pub use draft::{Cost, Draft, DraftRule, Form, Place};
pub use expr::{Expr, Group, Sequence, body_of};
pub use extract::extract;
pub use fix::{Fixed, Goal, MAX_ALTERNATIVES, MAX_PARTS, Only, Step, fix, is_oversized};
pub use inline::inline;
pub use left_factor::left_factor;
pub use left_recursion::{Manner, remove_left_recursion};
pub use levels::{Ladder, Level, binary_operators, gather_operators, split_into_levels};
pub use needless::drop_needless_empty;
pub use operators::{spell_out_counts, to_operators, to_plain};
pub use regroup::regroup;
pub use remainders::keep_names;
pub use role::{Namer, Role};
pub use substitute::{Settled, settle};
pub use telling_names::give_telling_names;
pub use trace::{Home, Tracer};
pub use unnest::unnest;
pub use widen::Widening;
