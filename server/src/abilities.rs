//! What the client can do.

use lsp_types::{ClientCapabilities, MarkupKind, PositionEncodingKind};

use crate::positions::Unit;

#[derive(Clone, Copy, Debug, Default)]
pub struct Abilities {
    pub unit: Unit,
    pub markdown: bool,
    pub related_information: bool,
    pub diagnostic_tags: bool,
    pub pulls_diagnostics: bool,
    pub refreshes_diagnostics: bool,
    pub refreshes_hints: bool,
    pub refreshes_tokens: bool,
    pub versioned_edits: bool,
    pub applies_edits: bool,
    pub action_literals: bool,
    pub resolves_actions: bool,
    pub configuration: bool,
    pub nested_symbols: bool,
}

impl Abilities {
    pub fn of(client: ClientCapabilities) -> Self {
        let (document, workspace) = (client.text_document.unwrap_or_default(), client.workspace.unwrap_or_default());
        let published = document.publish_diagnostics.unwrap_or_default();
        let offered = client.general.and_then(|general| general.position_encodings).unwrap_or_default();
        let unit = offered
            .iter()
            .find_map(|kind| [Unit::Utf8, Unit::Utf16, Unit::Utf32].into_iter().find(|unit| unit.kind() == *kind));
        let hover_formats = document.hover.and_then(|hover| hover.content_format).unwrap_or_default();
        let actions = document.code_action.unwrap_or_default();
        let action_literals = actions.code_action_literal_support.is_some();
        let resolves_edits = actions.resolve_support.is_some_and(|it| it.properties.iter().any(|name| name == "edit"));
        Self {
            action_literals,
            resolves_actions: action_literals && resolves_edits && actions.data_support == Some(true),
            unit: unit.unwrap_or_default(),
            markdown: hover_formats.first() == Some(&MarkupKind::Markdown),
            related_information: published.related_information == Some(true),
            diagnostic_tags: published.tag_support.is_some(),
            pulls_diagnostics: document.diagnostic.is_some(),
            refreshes_diagnostics: workspace.diagnostic.and_then(|it| it.refresh_support) == Some(true),
            refreshes_hints: workspace.inlay_hint.and_then(|it| it.refresh_support) == Some(true),
            refreshes_tokens: workspace.semantic_tokens.and_then(|it| it.refresh_support) == Some(true),
            versioned_edits: workspace.workspace_edit.and_then(|it| it.document_changes) == Some(true),
            applies_edits: workspace.apply_edit == Some(true),
            configuration: workspace.configuration == Some(true),
            nested_symbols: document.document_symbol.and_then(|it| it.hierarchical_document_symbol_support)
                == Some(true),
        }
    }
}

impl Unit {
    pub fn kind(self) -> PositionEncodingKind {
        match self {
            Self::Utf8 => PositionEncodingKind::UTF8,
            Self::Utf16 => PositionEncodingKind::UTF16,
            Self::Utf32 => PositionEncodingKind::UTF32,
        }
    }
}
