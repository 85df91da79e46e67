//! Finds the file that imports a given one, through which a part of a grammar is understood.

use std::{
    collections::{BTreeMap, HashSet},
    fs,
    path::{Path, PathBuf},
    time::SystemTime,
};

use bnfls_model::{Config, Model};
use bnfls_syntax::Document;

use crate::{
    imports::{identity, read_ordinary, resolve},
    walk::{files_in, may_hold_grammar},
};

/// How many folders above a file's own are searched, and how many entries of each are looked at.
const LEVELS_UP: usize = 2;
const MOST_ENTRIES: usize = 5_000;
const MOST_BYTES_NEARBY: u64 = 4 << 20;
/// The same for a whole workspace, which is searched in the background.
const MOST_ENTRIES_IN_WORKSPACE: usize = 20_000;
const MOST_BYTES_IN_WORKSPACE: u64 = 64 << 20;
/// A larger file is not searched for imports.
const LARGEST_IMPORTER: u64 = 1 << 20;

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
    /// The nearest of [`Self::roots_of`].
    pub fn root_of(&mut self, file: &Path) -> Option<PathBuf> {
        self.roots_of(file).into_iter().next()
    }

    /// The files that import `file`, directly or not, and that nothing imports, the nearest first. Of a cycle that
    /// nothing imports, any file will do, and so `file` itself needs none.
    pub fn roots_of(&mut self, file: &Path) -> Vec<PathBuf> {
        let (mut above, mut roots) = (vec![identity(file)], Vec::new());
        let mut is_in_cycle = false;
        let mut next = 0;
        while let Some(current) = above.get(next).cloned() {
            self.search_near(&current);
            let importers = self.importers_of(&current);
            if importers.is_empty() && next > 0 {
                roots.push(current);
            }
            for importer in importers {
                is_in_cycle |= importer == above[0];
                if !above.contains(&importer) {
                    above.push(importer);
                }
            }
            next += 1;
        }
        if roots.is_empty() && !is_in_cycle && above.len() > 1 {
            roots.extend(above.pop());
        }
        roots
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

    fn search(&mut self, folder: &Path) {
        let entries = fs::read_dir(folder).into_iter().flatten().flatten().take(MOST_ENTRIES);
        for path in worth_reading(entries.map(|entry| entry.path()), MOST_BYTES_NEARBY) {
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

/// The files in and below `folder` to [`Importers::notice`].
pub fn possible_importers_in(folder: &Path) -> Vec<PathBuf> {
    worth_reading(files_in(folder).take(MOST_ENTRIES_IN_WORKSPACE).flatten(), MOST_BYTES_IN_WORKSPACE)
}

/// Those of `paths` that may hold a grammar, the smallest first, up to `most_bytes` together.
fn worth_reading(paths: impl Iterator<Item = PathBuf>, most_bytes: u64) -> Vec<PathBuf> {
    let sized = paths.filter(|path| may_hold_grammar(path)).filter_map(|path| Some((Stamp::of(&path)?.len, path)));
    let mut files: Vec<(u64, PathBuf)> = sized.filter(|&(len, _)| len <= LARGEST_IMPORTER).collect();
    files.sort_unstable();
    let mut bytes = 0;
    let fitting = files.into_iter().take_while(|(len, _)| {
        bytes += len;
        bytes <= most_bytes
    });
    fitting.map(|(_, path)| path).collect()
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
