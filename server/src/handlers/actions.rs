//! Code actions, which carry their edits, and the command that repairs a whole file.

use bnfls_assists::actions::{Action, Kind};
use bnfls_model::wording::count;
use bnfls_text::Edit;
use lsp_types::*;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::Result;

use super::diagnostics::diagnostic;
use crate::{session::Session, snapshot::Snapshot};

pub const KINDS: [CodeActionKind; 4] = [
    CodeActionKind::QUICKFIX,
    CodeActionKind::REFACTOR_REWRITE,
    CodeActionKind::REFACTOR_INLINE,
    CodeActionKind::REFACTOR_EXTRACT,
];
pub const REPAIR_COMMAND: &str = "bnfls.repair";

/// Editors ask at every move of the cursor, so a grammar with more symbols is repaired only once the user says so.
const LARGEST_REPAIRED_AHEAD: usize = 1_500;

pub fn actions(snapshot: &Snapshot, range: Range, only: Option<&[CodeActionKind]>) -> CodeActionResponse {
    let is_wanted = |kind: &CodeActionKind| {
        only.is_none_or(|only| only.iter().any(|wanted| kind.as_str().starts_with(wanted.as_str())))
    };
    if !KINDS.iter().any(is_wanted) {
        return Vec::new();
    }
    let (model, selection) = (&snapshot.model, snapshot.span(range));
    let is_small = model.grammar().size() <= LARGEST_REPAIRED_AHEAD;
    let offered = bnfls_assists::actions::actions(model, selection, is_small);
    let can_repair = offered.iter().any(|action| action.kind == Kind::MakeLl1);
    let mut actions: Vec<CodeAction> = offered.into_iter().map(|action| code_action(snapshot, action)).collect();
    if !is_small && snapshot.client.applies_edits && can_repair {
        let title = "Make LL(1): whole file, as far as possible".to_owned();
        let command = Command::new(title.clone(), REPAIR_COMMAND.to_owned(), Some(vec![json!(snapshot.uri)]));
        actions.push(CodeAction {
            title,
            kind: Some(CodeActionKind::QUICKFIX),
            command: Some(command),
            ..Default::default()
        });
    }
    actions.into_iter().filter(|action| action.kind.as_ref().is_some_and(is_wanted)).map(Into::into).collect()
}

fn code_action(snapshot: &Snapshot, action: Action) -> CodeAction {
    let kind = match action.kind {
        Kind::QuickFix | Kind::MakeLl1 => CodeActionKind::QUICKFIX,
        Kind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
        Kind::Inline => CodeActionKind::REFACTOR_INLINE,
        Kind::Extract => CodeActionKind::REFACTOR_EXTRACT,
    };
    let answered = snapshot.findings().shown.iter().find(|finding| action.fixes == Some((finding.code, finding.span)));
    CodeAction {
        title: action.title,
        kind: Some(kind),
        diagnostics: answered.map(|finding| vec![diagnostic(snapshot, finding)]),
        edit: Some(snapshot.workspace_edit(action.edits)),
        ..Default::default()
    }
}

/// In a task of its own: tower-lsp panics at an answer that a cancelled request no longer waits for.
async fn apply(client: tower_lsp::Client, edit: WorkspaceEdit) -> bool {
    matches!(tokio::spawn(async move { client.apply_edit(edit).await }).await, Ok(Ok(response)) if response.applied)
}

/// Has the client apply the repair, and tells the user what was done and what remains, unless the client `is_quiet`
/// because it will show that itself.
pub async fn repair(session: &Session, uri: &Url, is_quiet: bool) -> Result<Value> {
    let work = move |snapshot: &Snapshot| {
        let model = &snapshot.model;
        if !model.is_well_formed() {
            return Err(format!("the grammar has {}, so it is left as it is", model.verdict()));
        }
        let repair = bnfls_assists::repair::repair(model, None);
        let edits: Vec<Edit> = repair.edits;
        let (reasons, left) = bnfls_assists::repair::unrepaired(&model.edited(&edits), if is_quiet { 100 } else { 3 });
        Ok(((!edits.is_empty()).then(|| snapshot.workspace_edit(edits)), repair.steps, reasons, left))
    };
    let (edit, steps, reasons, left) = session.demand(uri, work).await?;
    let applies_edits = session.state().abilities.applies_edits;
    if let Some(edit) = edit.clone().filter(|_| applies_edits)
        && !apply(session.client.clone(), edit).await
    {
        return Err(crate::session::refusal("the file changed meanwhile, so the repair was not applied"));
    }
    let explained: Value = reasons.iter().map(|(what, why)| json!({ "conflict": what, "why": why })).collect();
    let outcome = json!({ "edit": edit, "steps": steps, "remaining": left, "reasons": explained });
    if is_quiet {
        return Ok(outcome);
    }
    let mut sentences: Vec<String> =
        steps.iter().take(6).map(|step| format!("{}{}.", step[..1].to_uppercase(), &step[1..])).collect();
    sentences.extend((steps.len() > 6).then(|| format!("And {}.", count(steps.len() - 6, "more step"))));
    // An editor may show only the beginning.
    sentences.insert(
        0,
        match left {
            0 if steps.is_empty() => "There is nothing to repair.".to_owned(),
            0 => "No conflict is left.".to_owned(),
            _ => format!("{} left.", count(left, "conflict")),
        },
    );
    sentences.extend(reasons.iter().map(|(what, why)| format!("Remains: {what}; {why}.")));
    // VS Code would make a link of `[a](b)` in a message.
    let message = sentences.join(" ").replace("](", "] (");
    session.client.show_message(if left == 0 { MessageType::INFO } else { MessageType::WARNING }, message).await;
    Ok(outcome)
}
