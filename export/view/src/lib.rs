//! Shows a grammar: as tables in several formats, as a parse of a sentence, as a machine, and as a web page.
//! Knows how to escape text for each format; never LSP, a terminal or a file.

mod anchors;
pub mod automaton;
pub mod classes;
pub mod diagram;
pub mod items;
pub mod page;
pub mod sentence;
mod sheet;
pub mod tables;

pub use sheet::Format;
