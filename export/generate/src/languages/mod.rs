//! How each language spells a plan. The code that is the same for every grammar is in `templates`.

pub(crate) mod c;
pub(crate) mod python;
pub(crate) mod rust;
