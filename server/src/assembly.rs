//! Puts together the grammar that an open file belongs to: from the file that imports it, if one does, with the
//! editor's text for each file that is open, and the text on disk for the others.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    sync::{Arc, Mutex},
};

use bnfls_files::{Encoding, ReadError, Stamp, identity, read_ordinary, with_imports};
use bnfls_model::{Config, Model};
use bnfls_syntax::Document;
use lsp_types::Url;

use crate::{
    open_file::{OpenFile, Parsed},
    session::{Session, lock},
    snapshot::Origin,
};

pub struct Assembled {
    pub model: Model,
    /// One for each of the model's files.
    pub origins: Vec<Origin>,
    /// Which of those the open file is.
    pub own: usize,
}

/// The other files that the analysis of one open file has read or looked for, by identity.
#[derive(Default)]
pub struct Sources {
    files: Mutex<HashMap<PathBuf, Source>>,
    /// The sample files and their folders, as they were when they were last checked.
    samples: Mutex<Vec<(PathBuf, Option<Stamp>)>>,
}

enum Source {
    Open,
    /// A document is kept for as long as the file has this stamp.
    OnDisk {
        stamp: Option<Stamp>,
        read: Option<Arc<Saved>>,
    },
}

struct Saved {
    document: Document,
    config: Config,
    encoding: Encoding,
}

impl Sources {
    pub fn includes(&self, identity: &Path) -> bool {
        lock(&self.files).contains_key(identity)
    }

    /// Whether a file that is not open has been changed, made or removed.
    pub fn have_changed_on_disk(&self) -> bool {
        let stamps: Vec<(PathBuf, Option<Stamp>)> = lock(&self.files)
            .iter()
            .filter_map(|(path, source)| match source {
                Source::Open => None,
                Source::OnDisk { stamp, .. } => Some((path.clone(), *stamp)),
            })
            .collect();
        let has_changed = |(path, stamp): &(PathBuf, Option<Stamp>)| Stamp::of(path) != *stamp;
        let mut samples = lock(&self.samples);
        if samples.iter().any(has_changed) {
            // The change is reported once, whether or not the grammar still names samples.
            samples.clear();
            return true;
        }
        stamps.iter().any(has_changed)
    }

    pub fn watch_samples<'a>(&self, paths: impl Iterator<Item = &'a PathBuf>) {
        let stamps = paths.map(|path| (path.clone(), Stamp::of(path))).collect();
        *lock(&self.samples) = stamps;
    }
}

/// `earlier` is the last model of the same file.
pub fn assemble(session: &Session, file: &OpenFile, parsed: Parsed, earlier: Option<&Model>) -> Assembled {
    let origin = Origin { uri: file.uri.clone(), version: Some(parsed.version) };
    let Some(document) = parsed.document.clone() else {
        return Assembled { model: Model::too_large(parsed.config), origins: vec![origin], own: 0 };
    };
    let mut reader = Reader::new(session, &file.sources);
    reader.analysed = Some((file, &parsed));
    reader.earlier = earlier;
    let through_importer =
        file.identity.as_deref().and_then(|own| reader.through(&session.root_of(own, &document)?, own));
    let assembled = through_importer.unwrap_or_else(|| {
        let document = with_imports(document, &parsed.config, &mut |path, config| reader.open(path, config));
        reader.finish(document, parsed.config.clone(), origin)
    });
    lock(&file.sources.files).retain(|identity, _| reader.asked.contains(identity));
    assembled
}

/// The grammar of `root`, as seen from the file with the identity `part`. Neither need be open.
pub fn assemble_from(session: &Session, root: &Path, part: &Path) -> Option<Assembled> {
    Reader::new(session, &Sources::default()).through(root, part)
}

struct Reader<'a> {
    session: &'a Session,
    sources: &'a Sources,
    /// The open file that is being analysed, in the version to take.
    analysed: Option<(&'a OpenFile, &'a Parsed)>,
    earlier: Option<&'a Model>,
    /// The identities of the other files that were asked for.
    asked: Vec<PathBuf>,
    /// By the path under which each was asked for.
    origins: HashMap<PathBuf, Origin>,
    has_latin1: bool,
}

impl<'a> Reader<'a> {
    fn new(session: &'a Session, sources: &'a Sources) -> Self {
        Self {
            session,
            sources,
            analysed: None,
            earlier: None,
            asked: Vec::new(),
            origins: HashMap::new(),
            has_latin1: false,
        }
    }

    /// `None` if `root` does not lead to `part` after all.
    fn through(&mut self, root: &Path, part: &Path) -> Option<Assembled> {
        let config = self.session.config_for(Some(root.to_owned()));
        let document = self.open(root, &config).ok()?;
        let document = with_imports(document, &config, &mut |path, config| self.open(path, config));
        let own = document.files().position(|file| file.path.is_some_and(|path| identity(path) == part))?;
        Some(Assembled { own, ..self.finish(document, Arc::new(config), self.origins.get(root)?.clone()) })
    }

    fn finish(&self, document: Document, mut config: Arc<Config>, first: Origin) -> Assembled {
        let imported = document.files().skip(1).filter_map(|file| self.origins.get(file.path?).cloned());
        let origins = std::iter::once(first).chain(imported).collect();
        if self.has_latin1 {
            Arc::make_mut(&mut config).lacks_greek = true;
        }
        Assembled { model: Model::reusing(self.earlier, document, config), origins, own: 0 }
    }

    fn open(&mut self, path: &Path, config: &Config) -> Result<Document, ReadError> {
        let identity = identity(path);
        if let Some((file, parsed)) = self.analysed.filter(|(file, _)| file.identity.as_ref() == Some(&identity)) {
            return self.in_editor(path, &file.uri, parsed.clone());
        }
        self.asked.push(identity.clone());
        // The file is noted before it is read, so that a change in between is not missed.
        let known = lock(&self.sources.files).insert(identity.clone(), Source::Open);
        if let Some(other) = self.session.file_at(&identity) {
            return self.in_editor(path, &other.uri, other.parsed());
        }
        let stamp = Stamp::of(&identity);
        let saved = match known {
            Some(Source::OnDisk { stamp: old, read: Some(saved) }) if old == stamp && saved.config == *config => {
                Ok(saved)
            }
            _ => read_ordinary(path).map(|(text, encoding)| {
                Arc::new(Saved { document: Model::parse(&text, config), config: config.clone(), encoding })
            }),
        };
        lock(&self.sources.files).insert(identity, Source::OnDisk { stamp, read: saved.as_ref().ok().cloned() });
        let saved = saved?;
        let uri = Url::from_file_path(path).map_err(|()| ReadError::NotOrdinary)?;
        self.origins.insert(path.to_owned(), Origin { uri, version: None });
        self.has_latin1 |= saved.encoding == Encoding::Latin1;
        Ok(saved.document.clone())
    }

    fn in_editor(&mut self, path: &Path, uri: &Url, parsed: Parsed) -> Result<Document, ReadError> {
        self.origins.insert(path.to_owned(), Origin { uri: uri.clone(), version: Some(parsed.version) });
        parsed.document.ok_or(ReadError::TooLarge)
    }
}
