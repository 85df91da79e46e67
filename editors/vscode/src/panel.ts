// The live panel. The server writes the page and its views; this carries them over, and clicks back.

import { basename } from "node:path";

import * as vscode from "vscode";

import { latest } from "./latest";
import type { Server } from "./server";

interface Message {
  sentence?: string;
  /** `line:character:line:character`. */
  source?: string;
}

export class Panel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private sentence = "";
  /** The document that the views are of. */
  private shown: vscode.TextDocument | undefined;
  private readonly refresh = latest(() => this.update());
  private readonly subscriptions: vscode.Disposable[];

  constructor(private readonly server: Server) {
    this.subscriptions = [server.onDidChange(this.refresh), vscode.window.onDidChangeTextEditorSelection(this.refresh)];
  }

  async show(): Promise<void> {
    const html = await this.server.send<string>("bnfls/page", {});
    if (this.panel) return this.panel.reveal();
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const options = { enableScripts: true, enableForms: false, localResourceRoots: [], retainContextWhenHidden: true };
    const panel = (this.panel = vscode.window.createWebviewPanel("bnfls", "Grammar", place, options));
    panel.onDidDispose(() => (this.panel = undefined));
    panel.onDidChangeViewState(this.refresh);
    panel.webview.onDidReceiveMessage((message: Message) => this.receive(message));
    panel.webview.html = html;
  }

  dispose(): void {
    this.panel?.dispose();
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private async receive({ sentence, source }: Message): Promise<void> {
    if (sentence !== undefined) {
      this.sentence = sentence;
      this.refresh();
    }
    if (source !== undefined && this.shown) {
      const [line = 0, character = 0, endLine = 0, endCharacter = 0] = source.split(":").map(Number);
      const viewColumn = vscode.window.visibleTextEditors.find(({ document }) => document === this.shown)?.viewColumn;
      const selection = new vscode.Range(line, character, endLine, endCharacter);
      await vscode.window.showTextDocument(this.shown, { viewColumn: viewColumn ?? vscode.ViewColumn.One, selection });
    }
  }

  private async update(): Promise<void> {
    const editor = this.server.editor;
    if (!this.panel?.visible || !editor) return;
    const { line, character } = editor.selection.active;
    const views = await this.server.ask<Record<string, string> | null>("bnfls/views", { position: { line, character }, sentence: this.sentence });
    if (!views || !this.panel) return;
    this.shown = editor.document;
    this.panel.title = `Grammar: ${basename(editor.document.fileName)}`;
    await this.panel.webview.postMessage({ views });
  }
}
