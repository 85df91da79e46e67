//! A file that the client has open: its newest text, and the newest analysis, which may be a few edits behind.

mod worker;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bnfls_model::Config;
use bnfls_text::{Edit, Span};
use lsp_types::{Position, TextDocumentContentChangeEvent, TextDocumentItem, Url};
use ropey::Rope;
use tokio::sync::{Notify, watch};
use tower_lsp::Client;

use crate::{abilities::Abilities, positions::Positions, snapshot::Snapshot};

/// With more edits than this to catch up on, reading the text afresh is quicker.
const MOST_EDITS: usize = 64;

#[derive(Clone)]
struct Text {
    rope: Rope,
    version: i32,
    config: Arc<Config>,
    /// Counts the changes of text and of settings.
    revision: u64,
    /// What turns the text of the newest analysis into this one, each edit after the one before. `None` if lost.
    edits: Option<Vec<Edit>>,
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
    is_markdown: bool,
    client: Abilities,
    text: Mutex<Text>,
    changed: Notify,
    analysed: watch::Sender<Analysed>,
}

impl OpenFile {
    pub fn open(item: TextDocumentItem, config: Config, abilities: Abilities, client: Client) -> Arc<Self> {
        let text = Text {
            rope: Rope::from_str(&item.text),
            version: item.version,
            config: Arc::new(config),
            revision: 1,
            edits: Some(Vec::new()),
            is_closed: false,
        };
        let file = Arc::new(Self {
            uri: item.uri,
            is_markdown: item.language_id == "markdown",
            client: abilities,
            text: Mutex::new(text),
            changed: Notify::new(),
            analysed: watch::Sender::default(),
        });
        tokio::spawn(worker::run(file.clone(), client));
        file
    }

    fn text(&self) -> MutexGuard<'_, Text> {
        self.text.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn update(&self, change: impl FnOnce(&mut Text)) {
        let mut text = self.text();
        change(&mut text);
        text.revision += 1;
        self.changed.notify_one();
    }

    pub fn change(&self, version: i32, changes: Vec<TextDocumentContentChangeEvent>) {
        self.update(|text| {
            text.version = version;
            for change in changes {
                let edit = match change.range {
                    Some(range) => Some(Edit::new(Positions(&text.rope, self.client.unit).span(range), change.text)),
                    None => Edit::between(0, &text.rope.to_string(), &change.text),
                };
                let Some(edit) = edit else { continue };
                bnfls_syntax::apply(&mut text.rope, &edit);
                text.edits.take_if(|edits| edits.len() == MOST_EDITS);
                if let Some(edits) = &mut text.edits {
                    edits.push(edit);
                }
            }
        });
    }

    /// Returns whether that is a change.
    pub fn configure(&self, config: Config) -> bool {
        let is_new = *self.text().config != config;
        if is_new {
            self.update(|text| text.config = Arc::new(config));
        }
        is_new
    }

    pub fn close(&self) {
        self.update(|text| text.is_closed = true);
    }

    /// The analysis of the text as it is now, or of a later one. `None` if that failed, or the file is closed.
    pub async fn snapshot(&self) -> Option<Arc<Snapshot>> {
        let revision = self.text().revision;
        self.analysed.subscribe().wait_for(|analysed| analysed.revision >= revision).await.ok()?.snapshot.clone()
    }

    /// The newest analysis without waiting, if the edits since leave the place at `position` alone.
    pub fn recent(&self, position: Position) -> Option<Recent> {
        let text = self.text();
        let (edits, offset) = (text.edits.as_ref()?, Positions(&text.rope, self.client.unit).offset(position));
        let mut lengths =
            edits.iter().rev().map(|edit| (Span::new(0, edit.text.len()).shift(edit.span.start), edit.span.len()));
        let old_offset = lengths.try_fold(offset, |offset, (new, old_len)| match offset {
            _ if new.touches(offset) => None,
            _ if offset < new.start => Some(offset),
            _ => Some(offset - new.len() + old_len),
        })?;
        Some(Recent {
            snapshot: self.analysed.borrow().snapshot.clone()?,
            offset: old_offset,
            is_behind: !edits.is_empty(),
        })
    }
}

pub struct Recent {
    pub snapshot: Arc<Snapshot>,
    /// The place, in the text of the snapshot.
    pub offset: u32,
    pub is_behind: bool,
}
