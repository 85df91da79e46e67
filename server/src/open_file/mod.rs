//! A file that the client has open: its newest text, and the newest analysis, which may be a few edits behind.

mod text;
mod worker;

use std::{
    path::PathBuf,
    sync::{Arc, Mutex, MutexGuard},
};

use bnfls_grammar::cancel::Cancel;
use bnfls_model::Config;
use lsp_types::{Position, TextDocumentContentChangeEvent, TextDocumentItem, Url};
use tokio::sync::{Notify, watch};

pub use self::text::Parsed;
use self::text::Text;
use crate::{
    abilities::Abilities,
    assembly::Sources,
    positions::Positions,
    session::{Session, lock},
    snapshot::Snapshot,
};

struct State {
    text: Text,
    /// Counts the changes of all that the analysis depends on: the text, the settings and the grammar's other files.
    revision: u64,
    /// Stops the work that the next revision makes useless.
    outdated: Cancel,
    /// Whether something has changed that the client does not know to ask about.
    needs_refresh: bool,
    is_closed: bool,
}

#[derive(Clone, Default)]
struct Analysed {
    revision: u64,
    /// `None` if the analysis failed.
    snapshot: Option<Arc<Snapshot>>,
}

pub struct OpenFile {
    pub uri: Url,
    /// The one name of the file on disk, if it has any.
    pub identity: Option<PathBuf>,
    pub is_markdown: bool,
    pub client: Abilities,
    pub sources: Sources,
    state: Mutex<State>,
    /// Locked while the edits are read, so that no two threads read the same ones.
    parsed: Mutex<Option<Parsed>>,
    changed: Notify,
    analysed: watch::Sender<Analysed>,
}

impl OpenFile {
    pub fn open(item: TextDocumentItem, config: Config, session: &Arc<Session>) -> Arc<Self> {
        let file = Arc::new(Self {
            uri: item.uri,
            identity: config.path.as_deref().map(bnfls_files::identity),
            is_markdown: item.language_id == "markdown" || config.path.as_deref().is_some_and(bnfls_files::is_markdown),
            client: session.state().abilities,
            sources: Sources::default(),
            state: Mutex::new(State {
                text: Text::new(&item.text, item.version, config),
                revision: 1,
                outdated: Cancel::default(),
                needs_refresh: false,
                is_closed: false,
            }),
            parsed: Mutex::default(),
            changed: Notify::new(),
            analysed: watch::Sender::default(),
        });
        tokio::spawn(worker::run(file.clone(), session.clone()));
        file
    }

    fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }

    fn update(&self, change: impl FnOnce(&mut State)) {
        let mut state = self.state();
        change(&mut state);
        state.revision += 1;
        std::mem::take(&mut state.outdated).cancel();
        self.changed.notify_one();
    }

    pub fn change(&self, version: i32, changes: Vec<TextDocumentContentChangeEvent>) {
        self.update(|state| state.text.change(version, changes, self.client.unit));
    }

    /// Has the file analysed again, because something beside its text has changed.
    pub fn touch(&self) {
        self.update(|state| state.needs_refresh = true);
    }

    /// Returns whether that is a change.
    pub fn configure(&self, config: Config) -> bool {
        let is_new = *self.state().text.config != config;
        if is_new {
            self.state().text.config = Arc::new(config);
            self.touch();
        }
        is_new
    }

    pub fn close(&self) {
        self.update(|state| state.is_closed = true);
    }

    /// The newest text, read. Only what the edits since the last call have touched is read again.
    pub fn parsed(&self) -> Parsed {
        let mut parsed = lock(&self.parsed);
        let text = self.state().text.clone();
        let newest = text.parse(parsed.take());
        parsed.insert(newest).clone()
    }

    /// Chooses the reading anew, which the keystrokes have kept as it was. Returns whether it has changed.
    fn settle(&self) -> bool {
        let Parsed { document: Some(mut document), edit_count, config, .. } = self.parsed() else { return false };
        let has_changed = document.settle();
        let is_same_text =
            |parsed: &&mut Parsed| parsed.edit_count == edit_count && Arc::ptr_eq(&parsed.config, &config);
        let mut parsed = lock(&self.parsed);
        let Some(parsed) = parsed.as_mut().filter(is_same_text) else { return false };
        parsed.document = Some(document);
        has_changed
    }

    /// The analysis of the text as it is now, or of a later one. `None` if that failed, or the file is closed.
    pub async fn snapshot(&self) -> Option<Arc<Snapshot>> {
        let revision = self.state().revision;
        self.analysed.subscribe().wait_for(|analysed| analysed.revision >= revision).await.ok()?.snapshot.clone()
    }

    /// The newest analysis without waiting, if only this file has changed since, and not at `position`.
    pub fn recent(&self, position: Position) -> Option<Recent> {
        let (state, snapshot) = (self.state(), self.analysed.borrow().snapshot.clone()?);
        if state.needs_refresh {
            return None;
        }
        let offset = Positions(&state.text.rope, self.client.unit).offset(position);
        Some(Recent {
            offset: snapshot.file().start + state.text.offset_before(offset, snapshot.edit_count)?,
            is_behind: state.text.edit_count > snapshot.edit_count,
            snapshot,
        })
    }
}

pub struct Recent {
    pub snapshot: Arc<Snapshot>,
    /// The place, in the text of the snapshot.
    pub offset: u32,
    pub is_behind: bool,
}
