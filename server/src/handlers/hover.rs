//! Hover, which in a large grammar does not wait for the analysis of the last keystrokes.

use lsp_types::*;

use crate::{open_file::OpenFile, snapshot::Snapshot};

/// A grammar with fewer rules is analysed in a millisecond or two, which hover waits for.
const LARGE: usize = 2_000;

pub async fn hover(file: &OpenFile, position: Position) -> Option<Hover> {
    match file
        .recent(position)
        .filter(|recent| recent.is_behind && recent.snapshot.model.grammar().named_rules().len() >= LARGE)
    {
        // The range would be that of an older text.
        Some(recent) => Some(Hover { range: None, ..hover_at(&recent.snapshot, recent.offset)? }),
        None => file.snapshot().await.and_then(|snapshot| hover_at(&snapshot, snapshot.offset(position))),
    }
}

fn hover_at(snapshot: &Snapshot, offset: u32) -> Option<Hover> {
    let hover = bnfls_features::hover::hover(&snapshot.model, offset, snapshot.client.markdown)?;
    let kind = if snapshot.client.markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
    Some(Hover {
        contents: HoverContents::Markup(MarkupContent { kind, value: hover.text }),
        range: Some(snapshot.range(hover.span)),
    })
}
