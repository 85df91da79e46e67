//! What changes where a grammar is in several files: a line is one of its file, and an import may have failed.

use bnfls_syntax::ImportFailure;
use bnfls_text::Span;

use crate::{Model, wording::quoted};

impl Model {
    /// In the file that holds `offset`. Both from 1, and the column in characters.
    pub fn line_and_column(&self, offset: u32) -> (usize, usize) {
        let file = self.document().file_at(offset);
        let (rope, offset) = (file.document.rope(), (offset - file.start) as usize);
        let line = rope.byte_to_line(offset);
        (line + 1, rope.byte_to_char(offset) - rope.line_to_char(line) + 1)
    }

    pub fn line_of(&self, span: Span) -> usize {
        self.line_and_column(span.start).0
    }

    /// "line 7", or in a grammar of several files "line 7 of `terms.bnf`".
    pub fn line_in_words(&self, span: Span) -> String {
        let document = self.document();
        let name = document.file_at(span.start).path.and_then(|path| path.file_name());
        match name.filter(|_| document.files().len() > 1) {
            Some(name) => format!("line {} of {}", self.line_of(span), quoted(&name.to_string_lossy())),
            None => format!("line {}", self.line_of(span)),
        }
    }

    /// Each with the place where the file is named.
    pub fn failed_imports(&self) -> Vec<(Span, &ImportFailure)> {
        let mut failed = Vec::new();
        for file in self.document().files().filter(|file| !file.failures.is_empty()) {
            let imports = file.document.imports();
            for failure in file.failures {
                let span = imports.get(failure.import).map_or(Span::default(), |import| import.span);
                failed.push((span.shift(file.start), failure));
            }
        }
        failed
    }

    /// Whether this is Markdown that holds a grammar in fenced blocks, or imports one. Most Markdown does neither.
    pub fn is_markdown_grammar(&self) -> bool {
        self.document().is_joined() || self.notation().is_markdown() && self.start().is_some()
    }

    /// Whether every file that is imported has been read.
    pub fn is_complete(&self) -> bool {
        self.document().files().all(|file| file.failures.is_empty())
    }
}
