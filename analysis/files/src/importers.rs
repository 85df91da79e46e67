//! Finds the file that imports a given one, through which a part of a grammar is understood.

use std::{
    collections::{BTreeMap, HashSet},
    fs,
    path::{Path, PathBuf},
    time::SystemTime,
};

use bnfls_model::{Config, Model, limits::MAX_FILE_BYTES};
use bnfls_syntax::Document;

use crate::{
    imports::{identity, read_ordinary, resolve},
    walk::may_hold_grammar,
};

/// How many folders above a file's own are searched, and how many entries of each are looked at.
const LEVELS_UP: usize = 2;
const MOST_ENTRIES: usize = 5_000;

/// Tells whether a file has changed, without reading it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    len: u64,
    modified: Option<SystemTime>,
}

impl Stamp {
    /// `None` if there is no such file.
    pub fn of(path: &Path) -> Option<Self> {
        let metadata = fs::metadata(path).ok()?;
        Some(Self { len: metadata.len(), modified: metadata.modified().ok() })
    }
}

/// What is known of who imports whom. Every path in it is an [`identity`].
#[derive(Debug, Default)]
pub struct Importers {
    on_disk: BTreeMap<PathBuf, OnDisk>,
    /// The imports of the texts in an editor, which beat those on disk.
    unsaved: BTreeMap<PathBuf, Vec<PathBuf>>,
    searched_folders: HashSet<PathBuf>,
}

#[derive(Debug)]
struct OnDisk {
    stamp: Option<Stamp>,
    imports: Vec<PathBuf>,
}

impl Importers {
    /// The file that imports `file`, directly or not, and that nothing imports. Of several, the nearest.
    /// `None` if `file` is imported by nothing but what it imports itself.
    pub fn root_of(&mut self, file: &Path) -> Option<PathBuf> {
        let mut above = vec![identity(file)];
        let mut is_in_cycle = false;
        let mut next = 0;
        while let Some(current) = above.get(next).cloned() {
            self.search_near(&current);
            let importers = self.importers_of(&current);
            if importers.is_empty() {
                return (next > 0).then_some(current);
            }
            for importer in importers {
                is_in_cycle |= importer == above[0];
                if !above.contains(&importer) {
                    above.push(importer);
                }
            }
            next += 1;
        }
        above.pop().filter(|_| !is_in_cycle)
    }

    /// The files that import `file` directly, those that share more of its path first.
    fn importers_of(&self, file: &Path) -> Vec<PathBuf> {
        let saved =
            self.on_disk.iter().filter(|(path, known)| !known.imports.is_empty() && !self.unsaved.contains_key(*path));
        let all = saved.map(|(path, known)| (path, &known.imports)).chain(&self.unsaved);
        let importers = all.filter(|(path, imports)| *path != file && imports.iter().any(|import| import == file));
        let mut importers: Vec<PathBuf> = importers.map(|(path, _)| path.clone()).collect();
        let shared = |path: &Path| path.components().zip(file.components()).take_while(|(a, b)| a == b).count();
        importers.sort_by_cached_key(|path| (std::cmp::Reverse(shared(path)), path.clone()));
        importers
    }

    fn search_near(&mut self, file: &Path) {
        for folder in file.ancestors().skip(1).take(1 + LEVELS_UP) {
            if self.searched_folders.insert(folder.to_owned()) {
                self.search(folder);
            }
            if folder.join(".git").exists() {
                break;
            }
        }
    }

    /// Reads the smallest files first, and no more than one grammar may hold.
    fn search(&mut self, folder: &Path) {
        let entries = fs::read_dir(folder).into_iter().flatten().flatten().take(MOST_ENTRIES);
        let paths = entries.map(|entry| entry.path()).filter(|path| may_hold_grammar(path));
        let mut files: Vec<(u64, PathBuf)> = paths.filter_map(|path| Some((Stamp::of(&path)?.len, path))).collect();
        files.sort_unstable();
        let mut bytes = 0;
        for (len, path) in files {
            bytes += len;
            if bytes > MAX_FILE_BYTES as u64 {
                break;
            }
            self.notice(&path);
        }
    }

    /// Looks at a file on disk, unless it is as it was. Returns whether its imports have changed.
    pub fn notice(&mut self, path: &Path) -> bool {
        let (path, stamp) = (identity(path), Stamp::of(path));
        if self.on_disk.get(&path).is_some_and(|known| known.stamp == stamp) {
            return false;
        }
        let imports = match read_ordinary(&path) {
            Ok((text, _)) if may_import(&text) => {
                targets(&path, &Model::parse(&text, &Config { path: Some(path.clone()), ..Config::default() }))
            }
            _ => Vec::new(),
        };
        let old = self.on_disk.insert(path, OnDisk { stamp, imports: imports.clone() });
        old.map(|known| known.imports).unwrap_or_default() != imports
    }

    /// Looks again at the files that import something. Returns whether the imports of any have changed.
    pub fn refresh(&mut self) -> bool {
        let importers = self.on_disk.iter().filter(|(_, known)| !known.imports.is_empty());
        let importers: Vec<PathBuf> = importers.map(|(path, _)| path.clone()).collect();
        importers.iter().filter(|path| self.notice(path)).count() > 0
    }

    /// Takes the imports of an editor's text in place of those on disk. Returns whether that is a change.
    pub fn set_unsaved(&mut self, path: &Path, document: &Document) -> bool {
        let imports = targets(path, document);
        let old = self.unsaved.insert(path.to_owned(), imports.clone());
        if old.is_none() {
            // The file has just been opened, and so may be new, with a new importer beside it.
            self.searched_folders.clear();
        }
        old.or_else(|| self.on_disk.get(path).map(|known| known.imports.clone())).unwrap_or_default() != imports
    }

    /// Goes back to what is on disk. Returns whether that is a change.
    pub fn drop_unsaved(&mut self, path: &Path) -> bool {
        let Some(unsaved) = self.unsaved.remove(path) else { return false };
        self.notice(path);
        self.on_disk.get(path).is_none_or(|known| known.imports != unsaved)
    }
}

/// A quick test that spares most files from being parsed.
fn may_import(text: &str) -> bool {
    let is_antlr_import =
        || text.contains("grammar") && text.lines().any(|line| line.contains("import ") && line.contains(';'));
    text.contains("tokenVocab")
        || text.contains("import") && (text.contains("bnfls:") || text.contains("%import") || is_antlr_import())
}

fn targets(path: &Path, document: &Document) -> Vec<PathBuf> {
    document.imports().iter().map(|import| identity(&resolve(path, &import.path))).collect()
}
