//! One analysed version of a file, which never changes, and the protocol's names for places in it.

use std::{collections::HashMap, sync::OnceLock};

use bnfls_findings::Findings;
use bnfls_model::{Model, limits::MAX_PLACES};
use bnfls_text::{Edit, Span};
use lsp_types::*;

use crate::{abilities::Abilities, positions::Positions};

pub struct Snapshot {
    pub uri: Url,
    pub version: i32,
    pub client: Abilities,
    pub model: Model,
    /// Those that need no search.
    pub first_findings: Findings,
    pub full_findings: OnceLock<Findings>,
}

impl Snapshot {
    /// The best that is known so far.
    pub fn findings(&self) -> &Findings {
        self.full_findings.get().unwrap_or(&self.first_findings)
    }

    pub fn positions(&self) -> Positions<'_> {
        Positions(self.model.document().rope(), self.client.unit)
    }

    pub fn offset(&self, position: Position) -> u32 {
        self.positions().offset(position)
    }

    pub fn range(&self, span: Span) -> Range {
        self.positions().range(span)
    }

    pub fn location(&self, span: Span) -> Location {
        Location::new(self.uri.clone(), self.range(span))
    }

    pub fn text_edits(&self, mut edits: Vec<Edit>) -> Vec<TextEdit> {
        let document = self.model.document();
        if edits.len() > MAX_PLACES {
            let text = document.rope().to_string();
            edits = Vec::from_iter(Edit::between(0, &text, &Edit::apply(&edits, &text)));
        }
        // Neovim adds a blank line to lines that are put after the last line break, so they go before it.
        let (end, newline) = (document.rope().len_bytes() as u32, document.line_ending());
        let last_break = self.positions().line_end(document.rope().len_lines().saturating_sub(2));
        if let Some(last) =
            edits.last_mut().filter(|last| last.span == Span::at(end) && last_break + newline.len() as u32 == end)
            && let Some(lines) = last.text.strip_suffix(newline)
        {
            *last = Edit::new(Span::at(last_break), format!("{newline}{lines}"));
            Edit::join_touching(&mut edits);
        }
        edits.into_iter().map(|edit| TextEdit::new(self.range(edit.span), edit.text)).collect()
    }

    /// It names the version wherever the client understands that, and so is not applied to another.
    pub fn workspace_edit(&self, edits: Vec<Edit>) -> WorkspaceEdit {
        let edits = self.text_edits(edits);
        if !self.client.versioned_edits {
            return WorkspaceEdit::new(HashMap::from([(self.uri.clone(), edits)]));
        }
        let text_document = OptionalVersionedTextDocumentIdentifier::new(self.uri.clone(), self.version);
        let edit = TextDocumentEdit { text_document, edits: edits.into_iter().map(OneOf::Left).collect() };
        WorkspaceEdit { document_changes: Some(DocumentChanges::Edits(vec![edit])), ..Default::default() }
    }
}
