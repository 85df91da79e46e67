//! Completion.

use bnfls_features::completion::{Kind, completions};
use lsp_types::*;

use crate::snapshot::Snapshot;

pub fn completion(snapshot: &Snapshot, position: Position) -> CompletionResponse {
    let found = completions(&snapshot.model, snapshot.offset(position));
    let (range, typed) = (snapshot.range(found.span), snapshot.model.document().slice(found.span));
    let item = |(label, kind, detail): (String, Kind, String)| CompletionItem {
        kind: Some(match kind {
            Kind::Rule => CompletionItemKind::FUNCTION,
            Kind::Token => CompletionItemKind::CONSTANT,
            Kind::Literal => CompletionItemKind::VALUE,
            Kind::Keyword => CompletionItemKind::KEYWORD,
        }),
        detail: Some(detail).filter(|detail| !detail.is_empty()),
        // `ex` finds `<expr>`, also in a client that matches prefixes only.
        filter_text: (!typed.starts_with(['<', '"'])).then(|| label.trim_start_matches(['<', '"', '\'']).to_owned()),
        text_edit: Some(TextEdit::new(range, label.clone()).into()),
        label,
        ..Default::default()
    };
    CompletionList { is_incomplete: found.is_cut, items: found.items.into_iter().map(item).collect() }.into()
}
