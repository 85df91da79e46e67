//! Shows a grammar: as tables in several formats, as a parse of a sentence, as a machine, and as a web page.
//! Knows how to escape text for each format; never LSP, a terminal or a file.

mod anchors;
pub mod automaton;
pub mod classes;
pub mod derivation;
pub mod diagram;
mod handout;
pub mod items;
pub mod lr;
pub mod page;
pub mod sentence;
mod sheet;
pub mod tables;
pub mod working;

pub use handout::Handout;
pub use sheet::Format;
