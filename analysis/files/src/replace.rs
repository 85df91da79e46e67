//! Replaces a file so that it is at every moment either the old one or the new one.

use std::{
    fs,
    io::{self, Write},
    path::Path,
};

/// Follows symbolic links and keeps the permissions. Refuses a read-only file, which a rename would overwrite.
pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let metadata = match fs::metadata(path) {
        Ok(metadata) if metadata.is_file() => metadata,
        // A device or a new file has nothing to lose.
        _ => return fs::write(path, bytes),
    };
    if metadata.permissions().readonly() {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let target = fs::canonicalize(path)?;
    let mut file = tempfile::Builder::new().prefix(".bnfls").tempfile_in(target.parent().unwrap_or(&target))?;
    file.as_file_mut().write_all(bytes)?;
    file.as_file().set_permissions(metadata.permissions())?;
    file.as_file().sync_all()?;
    file.persist(target).map(drop).map_err(|failure| failure.error)
}
