//! Finds the files that a pattern such as `samples/**/*.lua` names.

use std::path::{Path, PathBuf};

use globset::GlobBuilder;

use crate::imports::resolve;

/// How many entries of folders one pattern may make us look at.
const MOST_ENTRIES: usize = 100_000;

#[derive(Debug, Default)]
pub struct Matches {
    /// In the order of their names.
    pub files: Vec<PathBuf>,
    /// Where a new file could come to match.
    pub folders: Vec<PathBuf>,
}

/// `pattern` is relative to the file at `origin`. Hidden files are passed over, as a shell does, and links to folders
/// are not followed.
pub fn files_matching(origin: &Path, pattern: &str) -> Result<Matches, String> {
    let Some(first_mark) = pattern.find(['*', '?', '[', '{']) else {
        return Ok(Matches { files: vec![resolve(origin, pattern)], folders: Vec::new() });
    };
    let (base, rest) = pattern.split_at(pattern[..first_mark].rfind('/').map_or(0, |slash| slash + 1));
    let glob = GlobBuilder::new(rest).literal_separator(true).build().map_err(|error| error.kind().to_string())?;
    let (glob, base) = (glob.compile_matcher(), resolve(origin, base));
    let depth = (!rest.contains("**")).then(|| rest.split('/').count());
    let mut walk = ignore::WalkBuilder::new(&base);
    walk.standard_filters(false).hidden(!rest.starts_with('.')).max_depth(depth).sort_by_file_name(Ord::cmp);
    let mut matches = Matches { files: Vec::new(), folders: vec![base.clone()] };
    if !base.is_dir() {
        return Ok(matches);
    }
    for (count, entry) in walk.build().skip(1).enumerate() {
        if count == MOST_ENTRIES {
            return Err(format!("it leads through more than the limit of {MOST_ENTRIES} files"));
        }
        let entry = entry.map_err(|error| error.to_string())?;
        let inside = entry.path().strip_prefix(&base).unwrap_or(entry.path());
        if entry.path().is_dir() {
            matches.folders.push(entry.into_path());
        } else if glob.is_match(inside) {
            matches.files.push(entry.path().strip_prefix(".").unwrap_or(entry.path()).to_owned());
        }
    }
    Ok(matches)
}
