//! Replaces a file's content, and nothing else about it.

use std::{
    fs::{self, File, Metadata},
    io::{self, Seek, SeekFrom, Write},
    path::Path,
};

/// Follows symbolic links, and keeps the permissions, the owner and hard links. Refuses a read-only file, which a
/// rename would overwrite.
///
/// A copy is renamed over the file, which is so at every moment either the old one or the new one. Only where that
/// would part it from its other names or its owner is it overwritten in place.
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
    system::without_interruption(|| {
        let mut copy = tempfile::Builder::new().prefix(".bnfls").tempfile_in(target.parent().unwrap_or(&target))?;
        if !system::can_stand_in(copy.as_file(), &metadata) {
            drop(copy);
            return overwrite(&target, bytes, &metadata);
        }
        copy.as_file_mut().write_all(bytes)?;
        copy.as_file().set_permissions(metadata.permissions())?;
        copy.as_file().sync_all()?;
        copy.persist(&target).map(drop).map_err(|failure| failure.error)
    })
}

/// What is new at the end goes first, so that a full disk shows while the old text is whole.
fn overwrite(path: &Path, bytes: &[u8], old: &Metadata) -> io::Result<()> {
    let mut file = File::options().write(true).open(path)?;
    let (head, tail) = bytes.split_at(bytes.len().min(old.len() as usize));
    file.seek(SeekFrom::End(0))?;
    if let Err(error) = file.write_all(tail).and_then(|()| file.sync_all()) {
        file.set_len(old.len())?;
        return Err(error);
    }
    file.rewind()?;
    file.write_all(head)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

#[cfg(unix)]
mod system {
    use std::{
        fs::{File, Metadata},
        io,
        os::unix::fs::{MetadataExt, fchown},
    };

    use nix::sys::signal::{SigSet, SigmaskHow};

    /// A signal, such as that of Ctrl+C, takes effect once `work` is done and has cleaned up.
    pub fn without_interruption(work: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
        let before = SigSet::all().thread_swap_mask(SigmaskHow::SIG_BLOCK)?;
        let result = work();
        before.thread_set_mask()?;
        result
    }

    /// Gives `copy` the owner of the original. False if that is not allowed, or the original has several names.
    pub fn can_stand_in(copy: &File, original: &Metadata) -> bool {
        let has_owner = copy.metadata().is_ok_and(|own| (own.uid(), own.gid()) == (original.uid(), original.gid()));
        original.nlink() == 1 && (has_owner || fchown(copy, Some(original.uid()), Some(original.gid())).is_ok())
    }
}

#[cfg(not(unix))]
mod system {
    use std::{
        fs::{File, Metadata},
        io,
    };

    pub fn without_interruption(work: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
        work()
    }

    pub fn can_stand_in(_copy: &File, _original: &Metadata) -> bool {
        true
    }
}
