//! Code actions, and the command that repairs a whole file.
//!
//! Editors ask at every move of the cursor. So unless the grammar is small, a client that can resolve an action gets
//! titles, and the edit of the one that the user chooses.

use bnfls_assists::actions::{Action, Kind, proposals};
use bnfls_assists::repair::Options;
use bnfls_model::wording::count;
use bnfls_text::{Edit, Span};
use lsp_types::*;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};

use super::diagnostics::diagnostic;
use crate::{session::Session, snapshot::Snapshot};

pub const KINDS: [CodeActionKind; 4] = [
    CodeActionKind::QUICKFIX,
    CodeActionKind::REFACTOR_REWRITE,
    CodeActionKind::REFACTOR_INLINE,
    CodeActionKind::REFACTOR_EXTRACT,
];
pub const REPAIR_COMMAND: &str = "bnfls.repair";
/// Carries an edit, for a client that takes only commands.
pub const APPLY_COMMAND: &str = "bnfls.apply";

/// In symbols: the largest grammar whose actions are worked out at a move of the cursor, and the largest for which
/// that is done, with the repair of the whole file, when the user asks for the list.
const LARGEST_WORKED_OUT_UNASKED: usize = 200;
const LARGEST_WORKED_OUT: usize = 1_500;

/// What an action without its edit is known again by.
#[derive(Deserialize, Serialize)]
struct Proposal {
    uri: Url,
    version: i32,
    range: Range,
    /// The start and end of the finding that it answers, as the model counts them.
    fixes: Option<[u32; 2]>,
}

pub fn actions(snapshot: &Snapshot, range: Range, context: &CodeActionContext) -> CodeActionResponse {
    let is_wanted = |kind: &CodeActionKind| {
        context.only.as_ref().is_none_or(|only| only.iter().any(|wanted| kind.as_str().starts_with(wanted.as_str())))
    };
    if !KINDS.iter().any(is_wanted) || snapshot.is_silent {
        return Vec::new();
    }
    let (model, selection, client) = (&snapshot.model, snapshot.span(range), snapshot.client);
    let is_asked_for = context.trigger_kind == Some(CodeActionTriggerKind::INVOKED);
    let largest =
        if is_asked_for || !client.resolves_actions { LARGEST_WORKED_OUT } else { LARGEST_WORKED_OUT_UNASKED };
    let is_small = model.grammar().size() <= largest;
    let offered = if is_small || !client.resolves_actions {
        bnfls_assists::actions::actions(model, selection, is_small)
    } else {
        proposals(model, selection)
    };
    let can_repair = offered.iter().any(|action| action.kind == Kind::MakeLl1);
    let mut actions: Vec<CodeAction> = offered.into_iter().map(|action| code_action(snapshot, range, action)).collect();
    if !is_small && client.applies_edits && can_repair {
        let title = "Make LL(1): whole file, as far as possible (may copy or remove rules)".to_owned();
        let command = Command::new(title.clone(), REPAIR_COMMAND.to_owned(), Some(vec![json!(snapshot.uri)]));
        actions.push(CodeAction {
            title,
            kind: Some(CodeActionKind::QUICKFIX),
            command: Some(command),
            ..Default::default()
        });
    }
    let wanted = actions.into_iter().filter(|action| action.kind.as_ref().is_some_and(is_wanted));
    wanted.map(|action| if client.action_literals { action.into() } else { as_command(action).into() }).collect()
}

fn as_command(action: CodeAction) -> Command {
    let carrying_edit = || Command::new(action.title, APPLY_COMMAND.to_owned(), Some(vec![json!(action.edit)]));
    action.command.unwrap_or_else(carrying_edit)
}

/// Gives a proposed action its edit.
pub async fn resolve(session: &Session, mut action: CodeAction) -> Result<CodeAction> {
    let Some(data) = action.data.take() else { return Ok(action) };
    let proposal: Proposal = serde_json::from_value(data).map_err(|error| Error::invalid_params(error.to_string()))?;
    let Proposal { uri, version, range, fixes } = proposal;
    let work = move |snapshot: &Snapshot| {
        if snapshot.version != version {
            return Err("the file has changed since this action was offered".to_owned());
        }
        let fixes = fixes.map(|[start, end]| Span { start, end });
        let resolved = bnfls_assists::actions::resolve(&snapshot.model, snapshot.span(range), &action.title, fixes);
        let resolved =
            resolved.ok_or("no rewrite was found that does this and leaves the rest of the grammar as it is")?;
        Ok(CodeAction { edit: Some(snapshot.workspace_edit(resolved.edits)), ..action })
    };
    session.demand(&uri, work).await
}

pub async fn execute(session: &Session, params: ExecuteCommandParams) -> Result<Option<Value>> {
    let first = params.arguments.first().cloned().unwrap_or_default();
    let usage = |_| {
        Error::invalid_params(format!(
            "the commands are {REPAIR_COMMAND}, with the URI of a document, and {APPLY_COMMAND}, with an edit"
        ))
    };
    match params.command.as_str() {
        REPAIR_COMMAND => {
            let is_quiet = params.arguments.get(1).is_some_and(|options| options["quiet"] == true);
            let is_gentle = params.arguments.get(1).is_some_and(|options| options["gentle"] == true);
            let options = Options { only: None, is_gentle };
            repair(session, &serde_json::from_value(first).map_err(usage)?, options, is_quiet).await.map(Some)
        }
        APPLY_COMMAND => {
            if apply(session.client.clone(), serde_json::from_value(first).map_err(usage)?).await {
                Ok(None)
            } else {
                Err(crate::session::refusal("the file changed meanwhile, so the edit was not applied"))
            }
        }
        other => Err(Error::invalid_params(format!("there is no command {other}"))),
    }
}

fn code_action(snapshot: &Snapshot, range: Range, action: Action) -> CodeAction {
    let kind = match action.kind {
        Kind::QuickFix | Kind::MakeLl1 => CodeActionKind::QUICKFIX,
        Kind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
        Kind::Inline => CodeActionKind::REFACTOR_INLINE,
        Kind::Extract => CodeActionKind::REFACTOR_EXTRACT,
    };
    let answered = snapshot.findings().shown.iter().find(|finding| action.fixes == Some((finding.code, finding.span)));
    let mut offered = CodeAction {
        title: action.title,
        kind: Some(kind),
        diagnostics: answered.map(|finding| vec![diagnostic(snapshot, finding)]),
        ..Default::default()
    };
    if action.edits.is_empty() {
        let fixes = action.fixes.map(|(_, span)| [span.start, span.end]);
        offered.data = Some(json!(Proposal { uri: snapshot.uri.clone(), version: snapshot.version, range, fixes }));
    } else {
        offered.edit = Some(snapshot.workspace_edit(action.edits));
    }
    offered
}

/// In a task of its own: tower-lsp panics at an answer that a cancelled request no longer waits for.
async fn apply(client: tower_lsp::Client, edit: WorkspaceEdit) -> bool {
    matches!(tokio::spawn(async move { client.apply_edit(edit).await }).await, Ok(Ok(response)) if response.applied)
}

/// Has the client apply the repair, and tells the user what was done and what remains, unless the client `is_quiet`
/// because it will show that itself.
async fn repair(session: &Session, uri: &Url, options: Options, is_quiet: bool) -> Result<Value> {
    let work = move |snapshot: &Snapshot| {
        let model = &snapshot.model;
        if !model.is_well_formed() {
            return Err(format!("the grammar has {}, so it is left as it is", model.verdict()));
        }
        let repair = bnfls_assists::repair::repair(model, options);
        let edits: Vec<Edit> = repair.edits;
        let (reasons, left) =
            bnfls_assists::repair::unrepaired(&model.edited(&edits), options, if is_quiet { 100 } else { 3 });
        Ok(((!edits.is_empty()).then(|| snapshot.workspace_edit(edits)), repair.steps, repair.notes, reasons, left))
    };
    let (edit, steps, notes, reasons, left) = session.demand(uri, work).await?;
    let applies_edits = session.state().abilities.applies_edits;
    if let Some(edit) = edit.clone().filter(|_| applies_edits)
        && !apply(session.client.clone(), edit).await
    {
        return Err(crate::session::refusal("the file changed meanwhile, so the repair was not applied"));
    }
    let explained: Value = reasons.iter().map(|(what, why)| json!({ "conflict": what, "why": why })).collect();
    let outcome = json!({ "edit": edit, "steps": steps, "notes": notes, "remaining": left, "reasons": explained });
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
