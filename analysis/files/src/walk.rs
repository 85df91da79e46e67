//! Finds the grammar files in a folder.

use std::path::{Path, PathBuf};

pub const EXTENSIONS: [&str; 6] = ["bnf", "ebnf", "abnf", "gbnf", "isoebnf", "wsn"];

/// In the order of their names. Skips hidden files, and what `.gitignore`, `.ignore` and `.bnflsignore` list.
pub fn grammars_in(folder: &Path) -> impl Iterator<Item = Result<PathBuf, String>> + use<> {
    let mut walk = ignore::WalkBuilder::new(folder);
    walk.require_git(false).add_custom_ignore_filename(".bnflsignore").sort_by_file_name(Ord::cmp);
    walk.build().filter_map(|entry| match entry {
        Ok(entry) => {
            let extension = entry.path().extension()?.to_str()?.to_ascii_lowercase();
            (EXTENSIONS.contains(&extension.as_str()) && entry.path().is_file()).then(|| Ok(entry.into_path()))
        }
        Err(error) => Some(Err(error.to_string())),
    })
}
