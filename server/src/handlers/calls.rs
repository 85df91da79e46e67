//! The call hierarchy: a rule calls the rules that it uses.

use bnfls_grammar::RuleId;
use bnfls_model::references::{callees, callers, name_at};
use bnfls_text::Span;
use lsp_types::*;

use super::symbols::kind_of;
use crate::snapshot::Snapshot;

fn item(snapshot: &Snapshot, rule: RuleId) -> Option<CallHierarchyItem> {
    let model = &snapshot.model;
    let placed = model.definitions(rule).next()?;
    let head = placed.block.head()?;
    Some(CallHierarchyItem {
        name: model.name(rule).to_owned(),
        kind: kind_of(model, rule),
        tags: None,
        detail: None,
        uri: snapshot.location(placed.span()).uri,
        range: snapshot.range(head.whole.shift(placed.start)),
        selection_range: snapshot.range(head.name.shift(placed.start)),
        // The rule may stand in a file that is not open.
        data: Some(snapshot.uri.as_str().into()),
    })
}

fn with_ranges(
    snapshot: &Snapshot,
    calls: Vec<(RuleId, Vec<Span>)>,
) -> impl Iterator<Item = (CallHierarchyItem, Vec<Range>)> {
    calls.into_iter().filter_map(|(rule, spans)| {
        Some((item(snapshot, rule)?, spans.into_iter().map(|span| snapshot.range(span)).collect()))
    })
}

/// The open file from which `item` was found.
pub fn asked_from(item: &CallHierarchyItem) -> Url {
    let open = item.data.as_ref().and_then(|data| Url::parse(data.as_str()?).ok());
    open.unwrap_or_else(|| item.uri.clone())
}

pub fn prepare(snapshot: &Snapshot, position: Position) -> Option<Vec<CallHierarchyItem>> {
    Some(vec![item(snapshot, name_at(&snapshot.model, snapshot.offset(position))?.rule?)?])
}

pub fn incoming(snapshot: &Snapshot, name: &str) -> Option<Vec<CallHierarchyIncomingCall>> {
    let calls = with_ranges(snapshot, callers(&snapshot.model, snapshot.model.find_rule(name)?));
    Some(calls.map(|(from, from_ranges)| CallHierarchyIncomingCall { from, from_ranges }).collect())
}

pub fn outgoing(snapshot: &Snapshot, name: &str) -> Option<Vec<CallHierarchyOutgoingCall>> {
    let calls = with_ranges(snapshot, callees(&snapshot.model, snapshot.model.find_rule(name)?));
    Some(calls.map(|(to, from_ranges)| CallHierarchyOutgoingCall { to, from_ranges }).collect())
}
