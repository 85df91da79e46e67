//! One analysed version of an open file's grammar, which never changes, and the protocol's names for places in it.
//!
//! The model's offsets run over all the grammar's files. Positions that come from the client are in the open one.

use std::sync::OnceLock;

use bnfls_findings::Findings;
use bnfls_model::{Model, limits::MAX_PLACES};
use bnfls_syntax::File;
use bnfls_text::{Edit, Span};
use lsp_types::*;

use crate::{
    abilities::Abilities,
    assembly::Assembled,
    positions::{Lines, Positions},
};

/// With more findings than this, the open file gets an index of its lines.
const MOST_FINDINGS_WITHOUT_INDEX: usize = 100;

/// Where the text of one of a grammar's files came from.
#[derive(Clone)]
pub struct Origin {
    pub uri: Url,
    /// `None` if it is not open, and was read from disk.
    pub version: Option<i32>,
}

pub struct FileEdits {
    pub origin: Origin,
    edits: Vec<TextEdit>,
}

pub struct Snapshot {
    pub uri: Url,
    pub version: i32,
    /// How many edits the open file had had.
    pub edit_count: u64,
    /// Where in the open file the last of them began.
    pub edited_at: Option<u32>,
    pub client: Abilities,
    pub model: Model,
    /// One for each of the model's files.
    pub origins: Vec<Origin>,
    /// Which of those is the open file.
    pub own: usize,
    /// Whether the file is no grammar, and need not be one.
    pub is_silent: bool,
    /// Those that need no search.
    pub first_findings: Findings,
    pub full_findings: OnceLock<Findings>,
    /// With those of the sample files, if the grammar names any.
    pub tested_findings: OnceLock<Findings>,
    /// That of the first findings, for a client that pulls them.
    pub first_digest: OnceLock<u64>,
    pub lines: OnceLock<Lines>,
}

impl Snapshot {
    /// It has no findings yet.
    pub fn new(grammar: Assembled, client: Abilities) -> Self {
        let Origin { uri, version } = grammar.origins[grammar.own].clone();
        Self {
            uri,
            version: version.unwrap_or_default(),
            edit_count: 0,
            edited_at: None,
            client,
            model: grammar.model,
            origins: grammar.origins,
            own: grammar.own,
            is_silent: false,
            first_findings: Findings::default(),
            full_findings: OnceLock::new(),
            tested_findings: OnceLock::new(),
            first_digest: OnceLock::new(),
            lines: OnceLock::new(),
        }
    }

    pub fn has_samples(&self) -> bool {
        !self.is_silent && !self.model.steering.samples.is_empty()
    }

    /// Whether the last pass is done.
    pub fn has_all_findings(&self) -> bool {
        if self.has_samples() { self.tested_findings.get().is_some() } else { self.full_findings.get().is_some() }
    }

    /// The best that is known so far.
    pub fn findings(&self) -> &Findings {
        self.tested_findings.get().or(self.full_findings.get()).unwrap_or(&self.first_findings)
    }

    /// The open file.
    pub fn file(&self) -> File<'_> {
        self.model.document().file(self.own)
    }

    /// Whether `span` is in the open file.
    pub fn holds(&self, span: Span) -> bool {
        self.file().span().touches(span.start)
    }

    /// For offsets that count from the start of `file`.
    pub fn positions<'a>(&self, file: File<'a>) -> Positions<'a> {
        Positions(file.document.rope(), self.client.unit)
    }

    pub fn offset(&self, position: Position) -> u32 {
        self.file().start + self.positions(self.file()).offset(position)
    }

    pub fn span(&self, range: Range) -> Span {
        self.positions(self.file()).span(range).shift(self.file().start)
    }

    /// In the file that holds `span`.
    pub fn range(&self, span: Span) -> Range {
        let file = self.model.document().file_at(span.start);
        let is_indexed = file.index == self.own && self.first_findings.shown.len() > MOST_FINDINGS_WITHOUT_INDEX;
        let lines = is_indexed.then(|| self.lines.get_or_init(|| Lines::of(file.document.rope())));
        let local = file.local(span);
        lines.and_then(|lines| lines.range(local)).unwrap_or_else(|| self.positions(file).range(local))
    }

    pub fn location(&self, span: Span) -> Location {
        let origin = &self.origins[self.model.document().file_at(span.start).index];
        Location::new(origin.uri.clone(), self.range(span))
    }

    /// The spans of `edits` count from the start of `file`.
    pub fn text_edits(&self, file: File<'_>, mut edits: Vec<Edit>) -> Vec<TextEdit> {
        let (document, positions) = (file.document, self.positions(file));
        if edits.len() > MAX_PLACES {
            let text = document.rope().to_string();
            edits = Vec::from_iter(Edit::between(0, &text, &Edit::apply(&edits, &text)));
        }
        // Neovim adds a blank line to lines that are put after the last line break, so they go before it.
        let (end, newline) = (document.rope().len_bytes() as u32, document.line_ending());
        let last_break = positions.line_end(document.rope().len_lines().saturating_sub(2));
        if let Some(last) =
            edits.last_mut().filter(|last| last.span == Span::at(end) && last_break + newline.len() as u32 == end)
            && let Some(lines) = last.text.strip_suffix(newline)
        {
            *last = Edit::new(Span::at(last_break), format!("{newline}{lines}"));
            Edit::join_touching(&mut edits);
        }
        edits.into_iter().map(|edit| TextEdit::new(positions.range(edit.span), edit.text)).collect()
    }

    pub fn workspace_edit(&self, edits: Vec<Edit>) -> WorkspaceEdit {
        self.edit_of_files(self.by_file(&edits))
    }

    /// Leaves out the files that have no edits.
    pub fn by_file(&self, edits: &[Edit]) -> Vec<FileEdits> {
        let files = self.model.document().files().zip(&self.origins);
        let all = files.map(|(file, origin)| FileEdits {
            origin: origin.clone(),
            edits: self.text_edits(file, file.edits(edits)),
        });
        all.filter(|file| !file.edits.is_empty()).collect()
    }

    /// It names the versions wherever the client understands that, and so is not applied to others.
    pub fn edit_of_files(&self, files: Vec<FileEdits>) -> WorkspaceEdit {
        if !self.client.versioned_edits {
            return WorkspaceEdit::new(files.into_iter().map(|file| (file.origin.uri, file.edits)).collect());
        }
        let versioned = files.into_iter().map(|FileEdits { origin, edits }| TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier { uri: origin.uri, version: origin.version },
            edits: edits.into_iter().map(OneOf::Left).collect(),
        });
        WorkspaceEdit { document_changes: Some(DocumentChanges::Edits(versioned.collect())), ..Default::default() }
    }
}
