//! Why a conflict arises, and what kind of trouble it is.

mod ambiguity;
mod lookahead;
mod witness;

pub use ambiguity::{Ambiguity, ambiguity};
pub(crate) use lookahead::{Future, Search, lookahead_needed};
pub use lookahead::{MAX_LOOKAHEAD, least_lookahead};
pub use witness::{FollowChain, Measure, Witness, why_first, why_follow, witness, witness_within_rule};
