//! The other places that a finding points at, and what part each plays.

use bnfls_text::Span;

#[derive(Clone, Debug, PartialEq)]
pub struct Related {
    pub span: Span,
    pub role: Role,
    text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// An alternative that is as much at fault as the one that the finding sits on. Editors mark it too.
    Rival,
    /// A place that explains the finding.
    Context,
}

impl Related {
    /// `predicate` says what the alternative does: `can be empty`.
    pub fn rival(span: Span, predicate: String) -> Self {
        Self { span, role: Role::Rival, text: predicate }
    }

    /// What is said of the place, without the words that lead up to it.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn context(span: Span, text: String) -> Self {
        Self { span, role: Role::Context, text }
    }

    /// The words where they go on from the finding's own label, as in an excerpt of the source.
    pub fn label(&self) -> String {
        match self.role {
            Role::Rival => format!("and this {}", self.text),
            Role::Context => self.text.clone(),
        }
    }

    /// The words where they stand alone.
    pub fn message(&self) -> String {
        match self.role {
            Role::Rival => format!("this alternative {}", self.text),
            Role::Context => self.text.clone(),
        }
    }
}
