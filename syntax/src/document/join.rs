//! Joins the files of one grammar into one [`Document`], and leads from a place in that back to its file.
//!
//! Each file is read by itself. Their texts then stand one after another, with one byte between two that belongs to
//! no block, so that a span names its file, and all that works on one file works on several.

use std::{
    ops::Range,
    path::{Path, PathBuf},
    sync::Arc,
};

use bnfls_text::{Edit, Span};
use ropey::Rope;

use super::{Document, Placed, scope::Scope};
use crate::{choices::Choices, notation::Notation, parser::Words, tree::Word};

/// One of the files to join.
#[derive(Clone, Debug)]
pub struct Part {
    /// `None` for a text that is not on disk.
    pub path: Option<PathBuf>,
    pub document: Document,
    pub imported_by: Vec<ImportAt>,
    pub failures: Vec<ImportFailure>,
}

/// One of the [`Document::imports`] of one of the parts.
#[derive(Clone, Copy, Debug)]
pub struct ImportAt {
    pub file: usize,
    pub import: usize,
}

/// Why one of a file's imports is not among the parts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ImportFailure {
    /// An index into the file's [`Document::imports`].
    pub import: usize,
    pub message: String,
    pub is_limit: bool,
}

/// What a joined document was made of.
#[derive(Debug)]
pub(super) struct Joined {
    parts: Vec<Part>,
    /// Where each part begins.
    starts: Vec<u32>,
    /// The first part that has rules. An index of chapters has none.
    main: usize,
    /// The names of the rules that their own files call something else.
    new_names: Vec<Word>,
}

/// A file at its place in a document.
#[derive(Clone, Copy, Debug)]
pub struct File<'a> {
    /// The file that imports the others is 0.
    pub index: usize,
    pub start: u32,
    /// The file by itself. Its offsets count from `start`, and its words are its own.
    pub document: &'a Document,
    /// `None` unless the document is joined and the file is on disk.
    pub path: Option<&'a Path>,
    pub failures: &'a [ImportFailure],
}

impl File<'_> {
    pub fn span(&self) -> Span {
        Span::new(0, self.document.rope().len_bytes()).shift(self.start)
    }

    /// `span`, which begins in this file, as the file by itself counts it.
    pub fn local(&self, span: Span) -> Span {
        Span { start: span.start - self.start, end: span.end.min(self.span().end) - self.start }
    }

    /// Those of `edits` that fall into this file, as the file by itself counts them.
    pub fn edits(&self, edits: &[Edit]) -> Vec<Edit> {
        let own = edits.iter().filter(|edit| self.span().touches(edit.span.start));
        own.map(|edit| Edit::new(self.local(edit.span), edit.text.as_str())).collect()
    }
}

impl Document {
    /// The first of `parts` is the file that imports the others. There must be one.
    pub fn join(parts: Vec<Part>) -> Self {
        let has_rules = |part: &Part| part.document.blocks.iter().any(|placed| placed.block.head().is_some());
        let main = parts.iter().position(has_rules).unwrap_or(0);
        let first = &parts[0].document;
        let (mut rope, mut blocks, mut words) = (first.rope.clone(), first.blocks.clone(), Words::clone(&first.words));
        let (mut starts, mut new_names) = (vec![0], Vec::new());
        for part in &parts[1..] {
            rope.append(Rope::from_str("\n"));
            let start = rope.len_bytes() as u32;
            starts.push(start);
            rope.append(part.document.rope.clone());
            let scope = Scope::new(&parts, part, &blocks, &mut words);
            new_names.extend(scope.new_names());
            for placed in &part.document.blocks {
                let block = Arc::new(scope.translate(&placed.block));
                blocks.push(Placed { start: start + placed.start, block, ..placed.clone() });
            }
        }
        let reading = parts[main].document.clone();
        Self {
            rope,
            blocks,
            words: Arc::new(words),
            joined: Some(Arc::new(Joined { parts, starts, main, new_names })),
            ..reading
        }
    }

    /// Whether this was made by [`Self::join`].
    pub fn is_joined(&self) -> bool {
        self.joined.is_some()
    }

    /// What the grammar calls a rule, if that is not what its own file calls it.
    pub fn new_name(&self, rule: Word) -> Option<&str> {
        self.joined.as_ref()?.new_names.contains(&rule).then(|| self.word(rule))
    }

    /// A document that is not joined is its own only file.
    pub fn files(&self) -> impl ExactSizeIterator<Item = File<'_>> {
        (0..self.joined.as_ref().map_or(1, |joined| joined.parts.len())).map(|index| self.file(index))
    }

    pub fn file(&self, index: usize) -> File<'_> {
        let Some(joined) = &self.joined else {
            return File { index: 0, start: 0, document: self, path: None, failures: &[] };
        };
        let Part { path, document, failures, .. } = &joined.parts[index];
        File { index, start: joined.starts[index], document, path: path.as_deref(), failures }
    }

    /// The file that holds `offset`, or ends there.
    pub fn file_at(&self, offset: u32) -> File<'_> {
        self.file(self.joined.as_ref().map_or(0, |joined| joined.starts.partition_point(|&start| start <= offset) - 1))
    }

    /// The first file that has rules. Its notation is that of the whole.
    pub fn main_file(&self) -> File<'_> {
        self.file(self.joined.as_ref().map_or(0, |joined| joined.main))
    }

    /// The notation of the file that holds `offset`.
    pub fn notation_at(&self, offset: u32) -> &Notation {
        self.file_at(offset).document.notation()
    }

    /// Which of [`Self::blocks`] belong to `file`.
    pub fn blocks_of(&self, file: File<'_>) -> Range<usize> {
        let first = self.blocks.partition_point(|placed| placed.start < file.start);
        first..first + file.document.blocks.len()
    }

    /// The same files after `edits`, which must leave the imports alone.
    pub fn with_files_edited(&self, edits: &[Edit]) -> Self {
        self.with_each_file(|file| {
            let mut document = file.document.clone();
            let mut edits = file.edits(edits);
            if edits.len() > 8 {
                let text = document.rope.to_string();
                edits = Vec::from_iter(Edit::between(0, &text, &Edit::apply(&edits, &text)));
            }
            for edit in edits.iter().rev() {
                document.edit(edit);
            }
            document.settle();
            document
        })
    }

    pub(super) fn with_main_file_reread(&self, forced: Choices, fallback: Choices) -> Self {
        let main = self.main_file().index;
        self.with_each_file(|file| {
            if file.index == main { file.document.reread(forced, fallback) } else { file.document.clone() }
        })
    }

    fn with_each_file(&self, document_for: impl Fn(File<'_>) -> Self) -> Self {
        let Some(joined) = &self.joined else { return document_for(self.file(0)) };
        let with_document = |(file, part): (File<'_>, &Part)| Part { document: document_for(file), ..part.clone() };
        Self::join(self.files().zip(&joined.parts).map(with_document).collect())
    }
}
