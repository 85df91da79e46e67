//! Follows the imports of a grammar, and joins its files.

use std::{
    collections::HashMap,
    fs,
    path::{Component, Path, PathBuf},
};

use bnfls_model::{
    Config,
    limits::{MAX_FILE_BYTES, MAX_FILES},
    wording::quoted,
};
use bnfls_syntax::{Choices, Document, ImportAt, ImportFailure, Notation, Part};

use crate::{Encoding, ReadError, read_file};

/// Gives the document at a path, read with `Config`. An editor's text may stand in for what is on disk.
type Open<'a> = dyn FnMut(&Path, &Config) -> Result<Document, ReadError> + 'a;

/// `document`, joined with all that it imports. A file is taken once, however many ask for it, so a cycle is no fault.
/// A text with no path imports from `Config::folder`.
pub fn with_imports(document: Document, config: &Config, open: &mut Open<'_>) -> Document {
    if document.imports().is_empty() {
        return document;
    }
    let mut gatherer = Gatherer {
        config,
        open,
        seen: config.path.iter().map(|path| (identity(path), 0)).collect(),
        bytes: document.rope().len_bytes(),
        parts: vec![Part { path: config.path.clone(), document, imported_by: Vec::new(), failures: Vec::new() }],
    };
    gatherer.follow_imports_of(0);
    Document::join(gatherer.parts)
}

/// Reads a file that a grammar names. A device or a pipe is refused, since reading it might never end.
pub fn read_ordinary(path: &Path) -> Result<(String, Encoding), ReadError> {
    let metadata = fs::metadata(path).map_err(ReadError::Io)?;
    if !metadata.is_file() {
        return Err(ReadError::NotOrdinary);
    }
    // The system's own files, such as those under /proc, claim to be ordinary and empty.
    if metadata.len() == 0 {
        return Ok((String::new(), Encoding::Utf8 { has_mark: false }));
    }
    read_file(path)
}

/// The one name of a file, however it is reached. The file need not exist yet.
pub fn identity(path: &Path) -> PathBuf {
    let in_real_folder = || Some(fs::canonicalize(path.parent()?.join(".")).ok()?.join(path.file_name()?));
    fs::canonicalize(path).ok().or_else(in_real_folder).unwrap_or_else(|| path.to_owned())
}

/// Where `name` leads from the file at `importer`. `a/../b.bnf` is shortened, unless `a` is a link.
pub fn resolve(importer: &Path, name: &str) -> PathBuf {
    let joined = importer.parent().unwrap_or(Path::new("")).join(name);
    let mut short = PathBuf::new();
    for component in joined.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if short.file_name().is_some() && !short.is_symlink() => drop(short.pop()),
            other => short.push(other),
        }
    }
    if short.as_os_str().is_empty() { PathBuf::from(".") } else { short }
}

struct Gatherer<'a, 'b> {
    config: &'a Config,
    open: &'a mut Open<'b>,
    /// From a file's identity to its place among the parts.
    seen: HashMap<PathBuf, usize>,
    bytes: usize,
    parts: Vec<Part>,
}

enum Refusal {
    Unreadable(String),
    Limit(String),
}

impl Gatherer<'_, '_> {
    /// Depth first, so that the files stand in the order in which a reader would meet them.
    fn follow_imports_of(&mut self, part: usize) {
        for (index, import) in self.parts[part].document.imports().into_iter().enumerate() {
            let (reason, is_limit) = match self.add(ImportAt { file: part, import: index }, &import.path) {
                Ok(()) => continue,
                Err(Refusal::Unreadable(reason)) => (reason, false),
                Err(Refusal::Limit(reason)) => (reason, true),
            };
            let message = format!("{} cannot be imported: {reason}", quoted(&import.path));
            self.parts[part].failures.push(ImportFailure { import: index, message, is_limit });
        }
    }

    fn add(&mut self, at: ImportAt, name: &str) -> Result<(), Refusal> {
        let path = match (&self.parts[at.file].path, &self.config.folder) {
            (Some(importer), _) => resolve(importer, name),
            (None, Some(folder)) => resolve(&folder.join("-"), name),
            (None, None) => {
                return Err(Refusal::Unreadable("save this file first, so that it has a folder".to_owned()));
            }
        };
        let identity = identity(&path);
        if let Some(&known) = self.seen.get(&identity) {
            self.parts[known].imported_by.push(at);
            return Ok(());
        }
        if self.parts.len() >= MAX_FILES {
            return Err(Refusal::Limit(format!("the grammar has more than the limit of {MAX_FILES} files")));
        }
        let too_large =
            || Refusal::Limit(format!("together the files are larger than the limit of {} MiB", MAX_FILE_BYTES >> 20));
        if self.bytes > MAX_FILE_BYTES {
            return Err(too_large());
        }
        let document = match (self.open)(&path, &Config { path: Some(path.clone()), ..self.config.clone() }) {
            Ok(document) => document,
            Err(ReadError::TooLarge) => {
                self.bytes += MAX_FILE_BYTES;
                return Err(too_large());
            }
            Err(ReadError::Io(error)) => return Err(Refusal::Unreadable(crate::cause(&error))),
            Err(error) => return Err(Refusal::Unreadable(error.to_string())),
        };
        self.bytes += document.rope().len_bytes();
        if self.bytes > MAX_FILE_BYTES {
            return Err(too_large());
        }
        let document = self.in_fitting_notation(document)?;
        self.seen.insert(identity, self.parts.len());
        self.parts.push(Part { path: Some(path), document, imported_by: vec![at], failures: Vec::new() });
        self.follow_imports_of(self.parts.len() - 1);
        Ok(())
    }

    /// Notations may be mixed, unless a literal is one token in one file and a row of characters in another.
    fn in_fitting_notation(&self, document: Document) -> Result<Document, Refusal> {
        let has_rules = |document: &Document| document.blocks().iter().any(|placed| placed.block.head().is_some());
        let main = self.parts.iter().map(|part| &part.document).find(|main| has_rules(main));
        let Some(main) = main.map(Document::notation).filter(|_| has_rules(&document)) else { return Ok(document) };
        let fits = |other: &Notation| {
            other.family == main.family || !other.semantics().is_scannerless() && !main.semantics().is_scannerless()
        };
        if fits(document.notation()) {
            return Ok(document);
        }
        // A short file may lack the marks of its notation: `digit = "0"` is ABNF as well as Wirth's.
        let (forced, fallback) = document.choices();
        let reread = document.reread(forced, Choices { family: Some(main.family), ..fallback });
        if fits(reread.notation()) && reread.blocks().iter().all(|placed| placed.block.error.is_none()) {
            return Ok(reread);
        }
        let own = document.notation().family;
        Err(Refusal::Unreadable(format!("it is in {own} notation, which does not mix with {}", main.family)))
    }
}
