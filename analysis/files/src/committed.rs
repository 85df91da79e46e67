//! A file as it is in the last commit of its Git repository.

use std::{
    ffi::OsString,
    path::Path,
    process::{Command, Stdio},
};

use crate::{cause, identity, read};

/// Fails with the cause: there is no Git, no repository, or no such file in the commit.
pub fn read_committed(path: &Path) -> Result<String, String> {
    let path = identity(path);
    let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else {
        return Err(format!("{} is not a file", path.display()));
    };
    let mut object = OsString::from("HEAD:./");
    object.push(name);
    // `cat-file` runs none of the repository's filters, and so long as it fetches nothing, none of its programs.
    let mut git = Command::new("git");
    git.arg("-C").arg(folder).args(["cat-file", "blob"]).arg(object).env("GIT_NO_LAZY_FETCH", "1").stdin(Stdio::null());
    let output = git.output().map_err(|error| format!("git cannot be run: {}", cause(&error)))?;
    if !output.status.success() {
        let said = String::from_utf8_lossy(&output.stderr);
        let reason = said.lines().next().unwrap_or_default().trim_start_matches("fatal: ");
        return Err(format!("git has no last commit of this file: {reason}"));
    }
    read(output.stdout.as_slice()).map(|(text, _)| text).map_err(|error| format!("the last commit: {error}"))
}
