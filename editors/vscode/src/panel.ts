// The live panel. The server writes the page and its views; this carries them over, and clicks back.

import { basename } from "node:path";

import * as vscode from "vscode";

import { latest } from "./latest";
import type { Server } from "./server";

/** What the page is showing, and so wants to be sent. */
interface Question {
  tab: string;
  /** Of the LR table, if the reader has chosen one. */
  kind?: string;
  sentence: string;
}

/** `source` is `line:character:line:character`, and then the URI if it is in another file of the grammar. */
type Message = Question | { source: string } | { restart: true };

const VIEW_TYPE = "bnfls";
const OPTIONS = { enableScripts: true, enableForms: false, localResourceRoots: [] };
/** How long old views may stand while new ones are awaited, in milliseconds. */
const PATIENCE = 2000;
const NOT_RUNNING = "The bnfls server is not running.";

export class Panel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  /** False until the server that is running has given its page. */
  private hasPage = false;
  private question: Question | undefined;
  /** The grammar that was active last. It stays the subject while it is open, even if it is hidden. */
  private document: vscode.TextDocument | undefined;
  private cursor = new vscode.Position(0, 0);
  /** The document that the views are of, and that a click leads to. */
  private shown: vscode.TextDocument | undefined;
  private readonly refresh = latest(() => this.update());
  private readonly subscriptions: vscode.Disposable[];

  constructor(private readonly server: Server) {
    const touch = (uri: vscode.Uri): void => {
      if (uri.toString() === this.document?.uri.toString()) this.refresh();
    };
    this.subscriptions = [
      server.onDidChange(this.refresh),
      vscode.window.onDidChangeActiveTextEditor((editor) => this.follow(editor)),
      vscode.window.onDidChangeTextEditorSelection(() => this.follow(vscode.window.activeTextEditor)),
      vscode.window.tabGroups.onDidChangeTabs(this.refresh),
      vscode.workspace.onDidOpenTextDocument(() => this.follow(vscode.window.activeTextEditor)),
      vscode.workspace.onDidChangeTextDocument(({ document }) => touch(document.uri)),
      vscode.languages.onDidChangeDiagnostics(({ uris }) => uris.forEach(touch)),
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: (panel, state?: { uri?: string }) => this.restore(panel, state?.uri),
      }),
    ];
    this.follow(server.editor);
  }

  /** The panel's grammar, if the panel has the focus. */
  get activeDocument(): vscode.TextDocument | undefined {
    return this.panel?.active ? this.shown : undefined;
  }

  /** Shows the panel for the active grammar, and never over it. */
  show(): Promise<void> {
    const { activeTextEditor } = vscode.window;
    const editor = activeTextEditor && this.server.serves(activeTextEditor.document) ? activeTextEditor : this.server.editor;
    if (!this.panel?.active) this.follow(editor);
    const beside = editor?.viewColumn === undefined ? vscode.ViewColumn.Beside : editor.viewColumn + 1;
    if (this.panel) {
      const wouldCover = !this.panel.visible && this.panel.viewColumn === editor?.viewColumn;
      this.panel.reveal(wouldCover ? beside : undefined, true);
    } else {
      const options = { ...OPTIONS, enableFindWidget: true, retainContextWhenHidden: true };
      this.adopt(vscode.window.createWebviewPanel(VIEW_TYPE, "Grammar", { viewColumn: beside, preserveFocus: true }, options));
    }
    return Promise.resolve();
  }

  /** The panel itself is left open, for VS Code to bring back after a reload. */
  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private adopt(panel: vscode.WebviewPanel): void {
    this.panel = panel;
    this.hasPage = false;
    this.question = undefined;
    panel.onDidDispose(() => (this.panel = undefined));
    panel.onDidChangeViewState(this.refresh);
    panel.webview.onDidReceiveMessage((message: Message) => this.receive(message));
    this.refresh();
  }

  private async restore(panel: vscode.WebviewPanel, uri: string | undefined): Promise<void> {
    // VS Code restores a hidden panel only once it is shown, and by then there may be another.
    this.panel?.dispose();
    panel.webview.options = OPTIONS;
    if (uri !== undefined && hasTab(uri)) this.document = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
    this.follow(vscode.window.activeTextEditor);
    this.adopt(panel);
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    if (!editor || !this.server.serves(editor.document)) return;
    this.document = editor.document;
    this.cursor = editor.selection.active;
    this.refresh();
  }

  private async receive(message: Message): Promise<void> {
    if ("source" in message) {
      await this.goTo(message.source);
    } else if ("restart" in message) {
      await this.server.restart();
    } else {
      this.question = message;
      this.refresh();
    }
  }

  private async goTo(source: string): Promise<void> {
    if (!this.shown) return;
    const [range = "", uri] = source.split(" ");
    const target = uri === undefined ? this.shown : await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
    const [line = 0, character = 0, endLine = 0, endCharacter = 0] = range.split(":").map(Number);
    const visible = vscode.window.visibleTextEditors.find(({ document }) => document === target);
    const besidePanel = this.panel?.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One;
    const selection = new vscode.Range(line, character, endLine, endCharacter);
    await vscode.window.showTextDocument(target, { viewColumn: visible?.viewColumn ?? besidePanel, selection });
  }

  private async update(): Promise<void> {
    const panel = this.panel;
    if (!panel) return;
    if (!this.isOpen(this.document)) {
      this.document = undefined;
      if (this.isOpen(this.server.editor?.document)) this.follow(this.server.editor);
    }
    if (!panel.visible) return;
    const waiting = setTimeout(() => this.tell("Waiting for the server…", true), PATIENCE);
    try {
      if (!this.hasPage) {
        panel.webview.html = await this.server.send<string>("bnfls/page", {});
        this.hasPage = true;
      }
      await this.sendViews(panel);
    } catch (error) {
      this.hasPage = false;
      if (panel.webview.html) this.tell(this.server.isRunning ? `The server failed: ${String(error)}` : NOT_RUNNING, true);
      else panel.webview.html = `<meta http-equiv="Content-Security-Policy" content="default-src 'none'"><p>${NOT_RUNNING}</p>`;
    } finally {
      clearTimeout(waiting);
    }
  }

  private async sendViews(panel: vscode.WebviewPanel): Promise<void> {
    const { document, question } = this;
    panel.title = document ? `Grammar: ${basename(document.fileName)}` : "Grammar";
    if (!document) return this.tell("No grammar is open.");
    if (!question) return;
    const [uri, version] = [document.uri.toString(), document.version];
    const position = { line: this.cursor.line, character: this.cursor.character };
    const views = await this.server.send<Record<string, string> | null>("bnfls/views", { textDocument: { uri }, position, ...question });
    if (!views) return this.tell("The server has not read this grammar yet.", true);
    this.shown = document;
    await panel.webview.postMessage({ views, sentence: question.sentence, uri, version });
  }

  /** VS Code keeps a document for minutes after its last tab is closed. */
  private isOpen(document: vscode.TextDocument | undefined): boolean {
    if (!document || document.isClosed || !this.server.serves(document)) return false;
    return hasTab(document.uri.toString()) || vscode.window.visibleTextEditors.some((editor) => editor.document === document);
  }

  /** Puts `notice` in place of everything that the panel shows. */
  private tell(notice: string, canRestart = false): void {
    this.shown = undefined;
    void this.panel?.webview.postMessage({ notice, canRestart });
  }
}

function hasTab(uri: string): boolean {
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  return tabs.some(({ input }) => input instanceof vscode.TabInputText && input.uri.toString() === uri);
}
