//! One analysed version of an open file's grammar, which never changes, and the protocol's names for places in it.
//!
//! The model's offsets run over all the grammar's files. Positions that come from the client are in the open one.

use std::sync::OnceLock;

use bnfls_findings::Findings;
use bnfls_model::{Model, limits::MAX_PLACES};
use bnfls_syntax::File;
use bnfls_text::{Edit, Span};
use lsp_types::*;

use crate::{abilities::Abilities, positions::Positions};

/// Where the text of one of a grammar's files came from.
#[derive(Clone)]
pub struct Origin {
    pub uri: Url,
    /// `None` if it is not open, and was read from disk.
    pub version: Option<i32>,
}

pub struct Snapshot {
    pub uri: Url,
    pub version: i32,
    /// How many edits the open file had had.
    pub edit_count: u64,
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
}

impl Snapshot {
    /// The best that is known so far.
    pub fn findings(&self) -> &Findings {
        self.full_findings.get().unwrap_or(&self.first_findings)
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
        self.positions(file).range(file.local(span))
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

    /// It names the version wherever the client understands that, and so is not applied to another.
    pub fn workspace_edit(&self, edits: Vec<Edit>) -> WorkspaceEdit {
        let files = self.model.document().files().zip(&self.origins);
        let by_file = files.map(|(file, origin)| (origin, self.text_edits(file, file.edits(&edits))));
        let changed = by_file.filter(|(_, edits)| !edits.is_empty());
        if !self.client.versioned_edits {
            return WorkspaceEdit::new(changed.map(|(origin, edits)| (origin.uri.clone(), edits)).collect());
        }
        let versioned = changed.map(|(origin, edits)| TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier { uri: origin.uri.clone(), version: origin.version },
            edits: edits.into_iter().map(OneOf::Left).collect(),
        });
        WorkspaceEdit { document_changes: Some(DocumentChanges::Edits(versioned.collect())), ..Default::default() }
    }
}
