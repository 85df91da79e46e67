//! Routes each of the protocol's methods to the session or to a handler.

use std::sync::Arc;

use futures::{FutureExt, future::BoxFuture};
use lsp_types::*;
use serde::Deserialize;
use serde_json::Value;
use tower_lsp::{
    ClientSocket, LanguageServer, LspService,
    jsonrpc::{Request, Result},
};

use crate::{
    abilities::Abilities,
    capabilities::capabilities,
    disk,
    handlers::{
        actions, calls, completion, formatting, highlighting, hover, language, navigation, outline, pull, rename,
        symbols, views,
    },
    session::{Session, path_of},
    transport::{Outbox, Shortcuts},
};

pub struct Backend(Arc<Session>);

pub fn service(outbox: Outbox) -> (LspService<Backend>, ClientSocket) {
    LspService::build(|client| Backend(Arc::new(Session::new(client, outbox))))
        .custom_method("bnfls/status", Backend::status)
        .custom_method("bnfls/text", Backend::text)
        .custom_method("bnfls/examples", Backend::examples)
        .custom_method("bnfls/page", Backend::page)
        .custom_method("bnfls/views", Backend::views)
        .finish()
}

impl Shortcuts for Backend {
    fn shortcut(&self, request: &Request) -> Option<BoxFuture<'static, Result<String>>> {
        let params = request.params().filter(|_| request.method() == "textDocument/diagnostic")?;
        let params = DocumentDiagnosticParams::deserialize(params).ok()?;
        self.0.file(&params.text_document.uri)?;
        Some(pull::answer(self.0.clone(), params).boxed())
    }
}

impl Backend {
    async fn status(&self, params: views::StatusParams) -> Result<Option<Value>> {
        if params.classify {
            let Some(file) = self.0.file(&params.text_document.uri) else { return Ok(None) };
            return file.after_pause(&self.0, views::classified_status).await;
        }
        self.0.ask(&params.text_document.uri, |snapshot| Some(views::status(snapshot))).await
    }

    async fn text(&self, params: views::TextParams) -> Result<Value> {
        self.0.demand(&params.text_document.uri, move |snapshot| views::text(snapshot, &params.view)).await
    }

    async fn examples(&self, params: language::ExamplesParams) -> Result<WorkspaceEdit> {
        self.0.demand(&params.text_document.uri, move |snapshot| language::examples(snapshot, params.request)).await
    }

    async fn page(&self, _: Value) -> Result<String> {
        Ok(bnfls_view::page::shell())
    }

    async fn views(&self, params: views::ViewsParams) -> Result<Option<Value>> {
        self.0.ask(&params.text_document.uri.clone(), move |snapshot| Some(views::views(snapshot, &params))).await
    }
}

fn paths(folders: Vec<WorkspaceFolder>) -> Vec<std::path::PathBuf> {
    folders.into_iter().filter_map(|folder| folder.uri.to_file_path().ok()).collect()
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let abilities = Abilities::of(params.capabilities);
        let root = params.root_uri.and_then(|uri| uri.to_file_path().ok());
        self.0.state().abilities = abilities;
        self.0.state().folders = params.workspace_folders.map_or(Vec::from_iter(root), paths);
        self.0.set_settings(&params.initialization_options.unwrap_or_default());
        let server_info = ServerInfo { name: "bnfls".to_owned(), version: Some(env!("CARGO_PKG_VERSION").to_owned()) };
        Ok(InitializeResult { capabilities: capabilities(abilities), server_info: Some(server_info) })
    }

    async fn initialized(&self, _: InitializedParams) {
        tokio::spawn(self.0.clone().pull_settings());
        tokio::spawn(disk::follow(self.0.clone()));
        tokio::spawn(disk::search_workspace(self.0.clone()));
    }

    /// The diagnostics of the last edits go out first.
    async fn shutdown(&self) -> Result<()> {
        for file in self.0.files() {
            file.snapshot().await;
        }
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.0.open(params.text_document);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.0.change(params);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.0.close(params.text_document.uri);
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        if params.settings.get("bnfls").is_some()
            || params.settings.is_object() && !self.0.state().abilities.configuration
        {
            self.0.set_settings(&params.settings);
        } else {
            tokio::spawn(self.0.clone().pull_settings());
        }
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        let changed = params.changes.iter().filter_map(|change| path_of(&change.uri)).collect();
        disk::look_again(self.0.clone(), changed).await;
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let (removed, folders) = (paths(params.event.removed), &mut self.0.state().folders);
        folders.retain(|folder| !removed.contains(folder));
        folders.extend(paths(params.event.added));
        tokio::spawn(disk::search_workspace(self.0.clone()));
    }

    /// Those of an open file go by [`Shortcuts`].
    async fn diagnostic(&self, _: DocumentDiagnosticParams) -> Result<DocumentDiagnosticReportResult> {
        Ok(pull::full(None, Vec::new()).into())
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let at = params.text_document_position_params;
        let Some(file) = self.0.file(&at.text_document.uri) else { return Ok(None) };
        self.0.turns.focus_on(&file.uri);
        Ok(hover::hover(&file, at.position).await)
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.0.turns.focus_on(&params.text_document.uri);
        self.0
            .ask(&params.text_document.uri, move |snapshot| {
                Some(actions::actions(snapshot, params.range, &params.context))
            })
            .await
    }

    async fn code_action_resolve(&self, action: CodeAction) -> Result<CodeAction> {
        actions::resolve(&self.0, action).await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        actions::execute(&self.0, params).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.0.ask(&params.text_document.uri, formatting::format).await
    }

    async fn on_type_formatting(&self, params: DocumentOnTypeFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        let at = params.text_document_position;
        self.0
            .ask(&at.text_document.uri, move |snapshot| {
                let (file, positions) = (snapshot.file(), snapshot.positions(snapshot.file()));
                let edit = bnfls_features::indentation::indentation(file.document, positions.offset(at.position))?;
                Some(vec![TextEdit::new(positions.range(edit.span), edit.text)])
            })
            .await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let at = params.text_document_position;
        self.0.ask(&at.text_document.uri, move |snapshot| Some(completion::completion(snapshot, at.position))).await
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        let at = params.text_document_position_params;
        self.0.ask(&at.text_document.uri, move |snapshot| navigation::definition(snapshot, at.position)).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let at = params.text_document_position;
        self.0
            .ask(&at.text_document.uri, move |snapshot| {
                navigation::references(snapshot, at.position, params.context.include_declaration)
            })
            .await
    }

    async fn document_highlight(&self, params: DocumentHighlightParams) -> Result<Option<Vec<DocumentHighlight>>> {
        let at = params.text_document_position_params;
        self.0.ask(&at.text_document.uri, move |snapshot| navigation::highlights(snapshot, at.position)).await
    }

    async fn prepare_rename(&self, at: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        self.0.ask(&at.text_document.uri, move |snapshot| rename::prepare(snapshot, at.position)).await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let (at, session) = (params.text_document_position, self.0.clone());
        self.0
            .demand(&at.text_document.uri, move |snapshot| {
                rename::rename(&session, snapshot, at.position, &params.new_name)
            })
            .await
            .map(Some)
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        let at = params.text_document_position_params;
        self.0.ask(&at.text_document.uri, move |snapshot| calls::prepare(snapshot, at.position)).await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        self.0.ask(&calls::asked_from(&params.item), move |snapshot| calls::incoming(snapshot, &params.item.name)).await
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        self.0.ask(&calls::asked_from(&params.item), move |snapshot| calls::outgoing(snapshot, &params.item.name)).await
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        self.0.ask(&params.text_document.uri, |snapshot| Some(symbols::in_document(snapshot))).await
    }

    async fn symbol(&self, params: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
        symbols::in_workspace(&self.0, params.query).await.map(Some)
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.0.ask(&params.text_document.uri, |snapshot| Some(outline::folds(snapshot))).await
    }

    async fn selection_range(&self, params: SelectionRangeParams) -> Result<Option<Vec<SelectionRange>>> {
        self.0
            .ask(&params.text_document.uri, move |snapshot| {
                params.positions.iter().map(|&position| outline::selection(snapshot, position)).collect()
            })
            .await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        if !self.0.state().settings.inlay_hints {
            return Ok(Some(Vec::new()));
        }
        self.0.ask(&params.text_document.uri, move |snapshot| Some(outline::hints(snapshot, params.range))).await
    }

    async fn semantic_tokens_full(&self, params: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
        self.0.ask(&params.text_document.uri, |snapshot| Some(highlighting::tokens(snapshot, None).into())).await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.0
            .ask(&params.text_document.uri, move |snapshot| {
                Some(highlighting::tokens(snapshot, Some(params.range)).into())
            })
            .await
    }
}
