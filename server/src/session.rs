//! What the server holds for one client: the open files, the folders and the settings.

use std::{
    collections::{BTreeSet, HashMap},
    path::{Path, PathBuf},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use bnfls_files::Importers;
use bnfls_grammar::cancel::Cancel;
use bnfls_model::Config;
use bnfls_syntax::Document;
use lsp_types::{ConfigurationItem, DidChangeTextDocumentParams, MessageType, TextDocumentItem, Url};
use serde_json::Value;
use tokio::sync::Semaphore;
use tower_lsp::{
    Client,
    jsonrpc::{Error, ErrorCode, Result},
};

use crate::{
    abilities::Abilities,
    closed_files::ClosedFiles,
    open_file::OpenFile,
    settings::EditorSettings,
    snapshot::Snapshot,
    transport::{Notification, Outbox},
    turns::Turns,
};

/// How many requests work at a time. The other threads are for analysis, and a request that waits can be cancelled.
const WORKING_REQUESTS: usize = 3;

/// A request that is well formed, but cannot be met.
pub fn refusal(message: impl Into<String>) -> Error {
    const REQUEST_FAILED: i64 = -32803;
    Error { code: ErrorCode::ServerError(REQUEST_FAILED), message: message.into().into(), data: None }
}

/// Runs `work` on another thread. A panic there becomes an error. Once nobody waits for the result, as after the
/// client has cancelled its request, the work stops at its next checkpoint.
pub async fn off_thread<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T> {
    struct CancelOnDrop(Cancel);
    impl Drop for CancelOnDrop {
        fn drop(&mut self) {
            self.0.cancel();
        }
    }
    let cancel = Cancel::default();
    let _waiting = CancelOnDrop(cancel.clone());
    tokio::task::spawn_blocking(move || cancel.run(work)).await.ok().flatten().ok_or_else(Error::internal_error)
}

/// A panic fails one request, and leaves what it had locked in use.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Where the document at `uri` is on disk. Neovim's unnamed buffers have a `file:` URI with no name.
pub fn path_of(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|path| uri.scheme() == "file" && path.file_name().is_some())
}

#[derive(Default)]
pub struct State {
    pub abilities: Abilities,
    pub folders: Vec<PathBuf>,
    pub settings: EditorSettings,
    pub files: HashMap<Url, Arc<OpenFile>>,
    /// The faults in settings that the user has been told of.
    told: BTreeSet<String>,
}

pub struct Session {
    pub client: Client,
    pub outbox: Outbox,
    state: Mutex<State>,
    permits: Arc<Semaphore>,
    pub turns: Turns,
    pub closed_files: ClosedFiles,
    /// Its methods read the disk, so the thread that takes the messages leaves it alone.
    importers: Mutex<Importers>,
}

impl Session {
    pub fn new(client: Client, outbox: Outbox) -> Self {
        Self {
            client,
            outbox,
            state: Mutex::default(),
            permits: Arc::new(Semaphore::new(WORKING_REQUESTS)),
            turns: Turns::new(),
            closed_files: ClosedFiles::default(),
            importers: Mutex::default(),
        }
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }

    pub fn importers(&self) -> MutexGuard<'_, Importers> {
        lock(&self.importers)
    }

    pub fn file(&self, uri: &Url) -> Option<Arc<OpenFile>> {
        self.state().files.get(uri).cloned()
    }

    pub fn files(&self) -> Vec<Arc<OpenFile>> {
        self.state().files.values().cloned().collect()
    }

    /// The open file with this identity.
    pub fn file_at(&self, identity: &Path) -> Option<Arc<OpenFile>> {
        self.state().files.values().find(|file| file.identity.as_deref() == Some(identity)).cloned()
    }

    pub fn open(self: &Arc<Self>, item: TextDocumentItem) {
        let config = self.config_for(path_of(&item.uri));
        let file = OpenFile::open(item, config, self);
        if let Some(replaced) = self.state().files.insert(file.uri.clone(), file.clone()) {
            replaced.close();
        }
        self.touch_readers_of(&file);
        self.closed_files.hand_over(&self.outbox, &file.uri);
    }

    pub fn change(&self, params: DidChangeTextDocumentParams) {
        let Some(file) = self.file(&params.text_document.uri) else { return };
        self.turns.focus_on(&file.uri);
        file.change(params.text_document.version, params.content_changes);
        self.touch_readers_of(&file);
    }

    pub fn close(self: &Arc<Self>, uri: Url) {
        let Some(file) = self.state().files.remove(&uri) else { return };
        file.close();
        self.touch_readers_of(&file);
        if !file.client.pulls_diagnostics {
            self.outbox.send(Notification::diagnostics(uri.clone(), Vec::new(), None));
        }
        self.closed_files.release(&self.outbox, &uri);
        let Some(identity) = file.identity.clone() else { return };
        let session = self.clone();
        tokio::task::spawn_blocking(move || {
            if session.importers().drop_unsaved(&identity) {
                session.touch_all_but(None);
            }
        });
    }

    /// Has the other files of a grammar analysed again.
    pub fn touch_readers_of(&self, changed: &OpenFile) {
        let Some(identity) = &changed.identity else { return };
        for file in self.state().files.values().filter(|file| file.sources.includes(identity)) {
            file.touch();
        }
    }

    /// For when some file's imports have changed, and so any file may belong to another grammar.
    pub fn touch_all_but(&self, spared: Option<&Path>) {
        for file in self.files().iter().filter(|file| file.identity.is_some() && file.identity.as_deref() != spared) {
            file.touch();
        }
    }

    /// The file through which an open one is understood, given its newest `document`.
    pub fn root_of(&self, identity: &Path, document: &Document) -> Option<PathBuf> {
        let has_changed = self.importers().set_unsaved(identity, document);
        if has_changed {
            self.touch_all_but(Some(identity));
        }
        self.importers().root_of(identity)
    }

    /// The analysis of a file's newest text. `None` if the file is not open.
    pub async fn snapshot(&self, uri: &Url) -> Option<Arc<Snapshot>> {
        self.file(uri)?.snapshot().await
    }

    /// Answers from the newest text of a file, on another thread. `None` if the file is not open.
    pub async fn ask<T: Send + 'static>(
        &self,
        uri: &Url,
        answer: impl FnOnce(&Snapshot) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(snapshot) = self.snapshot(uri).await else { return Ok(None) };
        let permit = self.permits.clone().acquire_owned().await;
        off_thread(move || (answer(&snapshot), permit).0).await
    }

    /// As [`Self::ask`], for an answer that can be a refusal.
    pub async fn demand<T: Send + 'static>(
        &self,
        uri: &Url,
        answer: impl FnOnce(&Snapshot) -> std::result::Result<T, String> + Send + 'static,
    ) -> Result<T> {
        let answered = self.ask(uri, |snapshot| Some(answer(snapshot))).await?;
        answered.unwrap_or_else(|| Err(format!("{uri} is not open"))).map_err(refusal)
    }

    pub fn config_for(&self, path: Option<PathBuf>) -> Config {
        let nearest = path.as_deref().map(bnfls_files::nearest_settings).transpose();
        let nearest = nearest.inspect_err(|problem| self.tell(format!("{problem}. The file is ignored.")));
        Config {
            surroundings: nearest.ok().flatten().unwrap_or_default().or(&self.state().settings.steering),
            path,
            ..Config::default()
        }
    }

    fn tell(&self, problem: String) {
        if self.state().told.insert(problem.clone()) {
            let client = self.client.clone();
            tokio::spawn(async move { client.show_message(MessageType::WARNING, format!("bnfls: {problem}")).await });
        }
    }

    pub fn set_settings(&self, value: &Value) {
        let (settings, problems) = EditorSettings::read(value);
        problems.into_iter().for_each(|problem| self.tell(problem));
        let old = std::mem::replace(&mut self.state().settings, settings.clone());
        self.reconfigure();
        if old.inlay_hints != settings.inlay_hints && !self.files().is_empty() {
            self.refresh_client();
        }
    }

    /// Gives each file the settings that apply now.
    pub fn reconfigure(&self) {
        for file in self.files() {
            if file.configure(self.config_for(path_of(&file.uri))) {
                self.touch_readers_of(&file);
            }
        }
    }

    /// Has the client ask again for all that it shows. One that fails to keeps what it has.
    pub fn refresh_client(&self) {
        self.refresh_diagnostics();
        let abilities = self.state().abilities;
        if abilities.refreshes_hints {
            let client = self.client.clone();
            tokio::spawn(async move { client.inlay_hint_refresh().await });
        }
        if abilities.refreshes_tokens {
            let client = self.client.clone();
            tokio::spawn(async move { client.semantic_tokens_refresh().await });
        }
    }

    pub fn refresh_diagnostics(&self) {
        let abilities = self.state().abilities;
        if abilities.pulls_diagnostics && abilities.refreshes_diagnostics {
            let client = self.client.clone();
            tokio::spawn(async move { client.workspace_diagnostic_refresh().await });
        }
    }

    pub async fn pull_settings(self: Arc<Self>) {
        if !self.state().abilities.configuration {
            return;
        }
        let item = ConfigurationItem { scope_uri: None, section: Some("bnfls".to_owned()) };
        if let Ok([section @ Value::Object(_)]) = self.client.configuration(vec![item]).await.as_deref() {
            self.set_settings(section);
        }
    }
}
