//! Grammar files on disk: finding them, their imports, their settings and their encodings, and replacing them safely.

mod committed;
mod encoding;
mod importers;
mod imports;
mod patterns;
mod replace;
mod settings;
mod walk;

pub use committed::read_committed;
pub use encoding::{Encoding, ReadError, read, read_file};
pub use importers::{Importers, Stamp, possible_importers_in};
pub use imports::{identity, read_ordinary, with_imports};
pub use patterns::{Matches, files_matching};
pub use replace::replace;
pub use settings::{SETTINGS_FILE, nearest_settings};
pub use walk::{EXTENSIONS, grammars_in, is_markdown, may_hold_grammar};

/// The cause of an I/O error, without the system's number for it.
pub fn cause(error: &std::io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_lowercase()
}
