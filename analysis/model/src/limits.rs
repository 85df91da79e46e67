//! How large a grammar may be. All are far above real use, and keep the work within 1 GB of memory.

pub use bnfls_syntax::{MAX_BLOCKS, MAX_COUNT, MAX_NESTING};

/// For all the files of a grammar together.
pub const MAX_FILE_BYTES: usize = 8 << 20;
pub const MAX_FILES: usize = 500;
pub const MAX_RULES: usize = 100_000;
/// Symbols and alternatives, with counted repetitions written out.
pub const MAX_SYMBOLS: usize = 2_000_000;
pub const MAX_CLASSES: usize = 2_000;
/// For one file, unless the settings say otherwise.
pub const MAX_FINDINGS: usize = 1_000;
/// The members of all sets, or the cells of a table, in one output.
pub const MAX_CELLS: usize = 5_000_000;
/// The text of all the terminals and names in one output.
pub const MAX_PRINTED_BYTES: usize = 200 << 20;
/// A longer name is cut short where a table or a page repeats it. In characters.
pub const LONGEST_REPEATED: usize = 200;
/// The places in one answer to an editor, and the tokens coloured in one.
pub const MAX_PLACES: usize = 50_000;
pub const MAX_HIGHLIGHTS: usize = 300_000;
/// A sentence to parse.
pub const MAX_INPUT_BYTES: usize = 32 << 20;

pub fn too_much_to_print(what: &str) -> String {
    format!("spelled out, {what} are longer than the limit of {} MiB for printing", MAX_PRINTED_BYTES >> 20)
}

pub fn file_too_large() -> String {
    format!("the file is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20)
}
