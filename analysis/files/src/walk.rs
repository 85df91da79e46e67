//! Finds the grammar files in a folder.

use std::path::{Path, PathBuf};

/// The files that are always taken for grammars.
pub const EXTENSIONS: [&str; 6] = ["bnf", "ebnf", "abnf", "gbnf", "isoebnf", "wsn"];
/// Those that belong to other tools, or mostly hold something else. They are taken on request.
const OTHER_EXTENSIONS: [&str; 8] = ["y", "yy", "g4", "lark", "gram", "md", "markdown", "txt"];

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

pub fn may_hold_grammar(path: &Path) -> bool {
    let extension = extension(path);
    EXTENSIONS.iter().chain(&OTHER_EXTENSIONS).any(|known| *known == extension)
}

pub fn is_markdown(path: &Path) -> bool {
    matches!(extension(path).as_str(), "md" | "markdown")
}

/// The files that end in one of [`EXTENSIONS`] or of `also`, in the order of their names. Skips hidden files, and
/// what `.gitignore`, `.ignore` and `.bnflsignore` list.
pub fn grammars_in<'a>(folder: &Path, also: &'a [String]) -> impl Iterator<Item = Result<PathBuf, String>> + use<'a> {
    files_in(folder).filter(|path| {
        let Ok(path) = path else { return true };
        let extension = extension(path);
        let is_asked_for = also.iter().any(|other| other.trim_start_matches('.').eq_ignore_ascii_case(&extension));
        (EXTENSIONS.contains(&extension.as_str()) || is_asked_for) && path.is_file()
    })
}

pub(crate) fn files_in(folder: &Path) -> impl Iterator<Item = Result<PathBuf, String>> + use<> {
    let mut walk = ignore::WalkBuilder::new(folder);
    walk.require_git(false).add_custom_ignore_filename(".bnflsignore").sort_by_file_name(Ord::cmp);
    walk.build().map(|entry| entry.map(ignore::DirEntry::into_path).map_err(|error| error.to_string()))
}
