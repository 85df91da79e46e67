//! Folds, nested selections and inlay hints.

use bnfls_features::outline;
use bnfls_model::limits::MAX_PLACES;
use bnfls_text::Span;
use lsp_types::*;

use crate::snapshot::Snapshot;

pub fn folds(snapshot: &Snapshot) -> Vec<FoldingRange> {
    let folds = outline::folds(&snapshot.model).into_iter().filter(|&(span, _)| snapshot.holds(span)).map(
        |(span, is_comment)| {
            let range = snapshot.range(span);
            FoldingRange {
                start_line: range.start.line,
                end_line: range.end.line,
                kind: is_comment.then_some(FoldingRangeKind::Comment),
                ..Default::default()
            }
        },
    );
    folds.filter(|fold| fold.end_line > fold.start_line).take(MAX_PLACES).collect()
}

pub fn selection(snapshot: &Snapshot, position: Position) -> Option<SelectionRange> {
    let spans = outline::selections(&snapshot.model, snapshot.offset(position));
    spans
        .into_iter()
        .fold(None, |parent, span| Some(SelectionRange { range: snapshot.range(span), parent: parent.map(Box::new) }))
}

pub fn hints(snapshot: &Snapshot, within: Range) -> Vec<InlayHint> {
    let hint = |(offset, label): (u32, String)| InlayHint {
        position: snapshot.range(Span::at(offset)).start,
        label: label.into(),
        kind: Some(InlayHintKind::TYPE),
        text_edits: None,
        tooltip: Some(InlayHintTooltip::String("The select set of this alternative".to_owned())),
        padding_left: Some(true),
        padding_right: None,
        data: None,
    };
    outline::select_hints(&snapshot.model, snapshot.span(within)).into_iter().map(hint).collect()
}
