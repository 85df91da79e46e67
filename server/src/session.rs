//! What the server holds for one client: the open files, the folders and the settings.

use std::{
    collections::{BTreeSet, HashMap},
    path::PathBuf,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use bnfls_model::Config;
use lsp_types::{ConfigurationItem, MessageType, TextDocumentItem, Url};
use serde_json::Value;
use tokio::sync::Semaphore;
use tower_lsp::{
    Client,
    jsonrpc::{Error, ErrorCode, Result},
};

use crate::{abilities::Abilities, open_file::OpenFile, settings::EditorSettings, snapshot::Snapshot};

/// How often `bnfls.toml` is looked at again. Not every editor watches files.
const SETTINGS_INTERVAL: Duration = Duration::from_secs(1);
/// How many requests work at a time. The other threads are for analysis, and a request that waits can be cancelled.
const WORKING_REQUESTS: usize = 3;

/// A request that is well formed, but cannot be met.
pub fn refusal(message: impl Into<String>) -> Error {
    const REQUEST_FAILED: i64 = -32803;
    Error { code: ErrorCode::ServerError(REQUEST_FAILED), message: message.into().into(), data: None }
}

/// Runs `work` on another thread. A panic there becomes an error.
pub async fn off_thread<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T> {
    tokio::task::spawn_blocking(work).await.map_err(|_| Error::internal_error())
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
    state: Mutex<State>,
    permits: Arc<Semaphore>,
}

impl Session {
    pub fn new(client: Client) -> Self {
        Self { client, state: Mutex::default(), permits: Arc::new(Semaphore::new(WORKING_REQUESTS)) }
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn file(&self, uri: &Url) -> Option<Arc<OpenFile>> {
        self.state().files.get(uri).cloned()
    }

    pub fn files(&self) -> Vec<Arc<OpenFile>> {
        self.state().files.values().cloned().collect()
    }

    pub fn open(&self, item: TextDocumentItem) {
        let (config, abilities) = (self.config_for(&item.uri), self.state().abilities);
        let file = OpenFile::open(item, config, abilities, self.client.clone());
        self.state().files.insert(file.uri.clone(), file).inspect(|replaced| replaced.close());
    }

    /// Answers from the newest text of a file, on another thread. `None` if the file is not open.
    pub async fn ask<T: Send + 'static>(
        &self,
        uri: &Url,
        answer: impl FnOnce(&Snapshot) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(file) = self.file(uri) else { return Ok(None) };
        let Some(snapshot) = file.snapshot().await else { return Ok(None) };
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

    fn config_for(&self, uri: &Url) -> Config {
        let path = uri.to_file_path().ok().filter(|_| uri.scheme() == "file");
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
        self.reconfigure(old.inlay_hints != settings.inlay_hints);
    }

    /// Gives each file the settings that apply now, and has the client ask again if anything has changed.
    pub fn reconfigure(&self, mut has_changed: bool) {
        let files = self.files();
        files.iter().for_each(|file| has_changed |= file.configure(self.config_for(&file.uri)));
        if !has_changed || files.is_empty() {
            return;
        }
        let abilities = self.state().abilities;
        let refresh = |is_supported: bool, request: fn(Client) -> futures::future::BoxFuture<'static, Result<()>>| {
            is_supported.then(|| tokio::spawn(request(self.client.clone())));
        };
        refresh(abilities.pulls_diagnostics && abilities.refreshes_diagnostics, |client| {
            Box::pin(async move { client.workspace_diagnostic_refresh().await })
        });
        refresh(abilities.refreshes_hints, |client| Box::pin(async move { client.inlay_hint_refresh().await }));
        refresh(abilities.refreshes_tokens, |client| Box::pin(async move { client.semantic_tokens_refresh().await }));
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

    pub async fn follow_settings_files(self: Arc<Self>) {
        loop {
            tokio::time::sleep(SETTINGS_INTERVAL).await;
            self.reconfigure(false);
        }
    }
}
