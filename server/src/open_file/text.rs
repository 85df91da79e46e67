//! The newest text of an open file, with the last edits, by which an older reading of it is brought up to date.

use std::{collections::VecDeque, sync::Arc};

use bnfls_model::{Config, Model, limits::MAX_FILE_BYTES};
use bnfls_syntax::Document;
use bnfls_text::{Edit, Span};
use lsp_types::TextDocumentContentChangeEvent;
use ropey::Rope;

use crate::positions::{Positions, Unit};

/// With more edits than this to catch up on, or a longer one, reading the text afresh is quicker.
const MOST_EDITS: usize = 64;
const LONGEST_EDIT: usize = MAX_FILE_BYTES / 64;

#[derive(Clone)]
pub struct Text {
    pub rope: Rope,
    version: i32,
    pub config: Arc<Config>,
    /// How many edits there have been since the file was opened.
    pub edit_count: u64,
    /// The last of those, each after the one before.
    edits: VecDeque<Arc<Edit>>,
}

/// One version of a text, read.
#[derive(Clone)]
pub struct Parsed {
    /// `None` if the text is too large.
    pub document: Option<Document>,
    pub version: i32,
    pub config: Arc<Config>,
    pub edit_count: u64,
    /// Where the last edit began, if it was a short one.
    pub edited_at: Option<u32>,
}

impl Text {
    pub fn new(text: &str, version: i32, config: Config) -> Self {
        Self { rope: Rope::from_str(text), version, config: Arc::new(config), edit_count: 0, edits: VecDeque::new() }
    }

    pub fn change(&mut self, version: i32, changes: Vec<TextDocumentContentChangeEvent>, unit: Unit) {
        self.version = version;
        for change in changes {
            let edit = match change.range {
                Some(range) => Some(Edit::new(Positions(&self.rope, unit).span(range), change.text)),
                None => Edit::between(0, &self.rope.to_string(), &change.text),
            };
            let Some(edit) = edit else { continue };
            bnfls_syntax::apply(&mut self.rope, &edit);
            self.edit_count += 1;
            if edit.text.len() > LONGEST_EDIT {
                self.edits.clear();
                continue;
            }
            if self.edits.len() == MOST_EDITS {
                self.edits.pop_front();
            }
            self.edits.push_back(Arc::new(edit));
        }
    }

    /// The edits after the first `count`. `None` if some are forgotten.
    fn edits_after(&self, count: u64) -> Option<impl DoubleEndedIterator<Item = &Arc<Edit>>> {
        let first = self.edits.len().checked_sub((self.edit_count - count) as usize)?;
        Some(self.edits.range(first..))
    }

    /// Reads the text, with as much as can be kept of an `older` reading.
    pub fn parse(&self, older: Option<Parsed>) -> Parsed {
        let caught_up = || {
            let older = older.filter(|older| Arc::ptr_eq(&older.config, &self.config))?;
            let mut document = older.document?;
            for edit in self.edits_after(older.edit_count)? {
                document.edit(edit);
            }
            Some(document)
        };
        let document = (self.rope.len_bytes() <= MAX_FILE_BYTES)
            .then(|| caught_up().unwrap_or_else(|| Model::parse(&self.rope.to_string(), &self.config)));
        let edited_at = self.edits.back().map(|edit| edit.span.start);
        Parsed { document, version: self.version, config: self.config.clone(), edit_count: self.edit_count, edited_at }
    }

    /// Where `offset` was after the first `count` edits. `None` if a later one has touched that place.
    pub fn offset_before(&self, mut offset: u32, count: u64) -> Option<u32> {
        for edit in self.edits_after(count)?.rev() {
            let inserted = Span::new(0, edit.text.len()).shift(edit.span.start);
            if inserted.touches(offset) {
                return None;
            }
            if offset > inserted.end {
                offset = offset - inserted.len() + edit.span.len();
            }
        }
        Some(offset)
    }
}
