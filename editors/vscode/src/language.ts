// The commands about a grammar's language: comparing it with another's, and its sentences.

import * as vscode from "vscode";

import type { Server } from "./server";

const SCHEME = "bnfls-answer";

interface Kind extends vscode.QuickPickItem {
  order: "shortest" | "random" | "cover";
  rejected?: boolean;
}

const KINDS: Kind[] = [
  { label: "Shortest", description: "the ten shortest sentences", order: "shortest" },
  { label: "Cover", description: "few sentences that between them take every alternative", order: "cover" },
  { label: "Random", description: "ten at random", order: "random" },
  { label: "Near misses", description: "sentences with one slip, which are rejected", order: "cover", rejected: true },
];

/** Shows each answer beside the grammar, in a document that asks for no saving. */
export class Language implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly answers = new Map<string, string>();
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;
  private readonly provider = vscode.workspace.registerTextDocumentContentProvider(SCHEME, this);

  constructor(private readonly server: Server) {}

  provideTextDocumentContent(uri: vscode.Uri): string {
    return this.answers.get(uri.path) ?? "";
  }

  async compareWith(other: "saved" | "commit"): Promise<void> {
    if (other === "commit" && !vscode.workspace.isTrusted) throw new Error("Git is run only in a trusted workspace");
    await this.show("Comparison", { view: "compare", with: other });
  }

  async compareWithFile(): Promise<void> {
    const grammar = vscode.Uri.parse(this.server.uri());
    const defaultUri = grammar.scheme === "untitled" ? undefined : vscode.Uri.joinPath(grammar, "..");
    const [file] = (await vscode.window.showOpenDialog({ title: "Compare with", openLabel: "Compare", defaultUri })) ?? [];
    if (file) await this.show("Comparison", { view: "compare", with: "file", uri: vscode.Uri.file(file.fsPath).toString() });
  }

  async showSentences(): Promise<void> {
    const request = await chooseKind("Show which sentences?");
    if (request) await this.show("Sentences", { view: "sentences", ...request });
  }

  async insertExamples(): Promise<void> {
    const document = this.server.editor?.document;
    const request = await chooseKind("Insert which sentences as comments?");
    if (!request) return;
    const version = document?.version;
    const edit = await this.server.toEdit(await this.server.ask("bnfls/examples", request));
    if (document?.version !== version) throw new Error("the file changed meanwhile, so nothing was inserted");
    await vscode.workspace.applyEdit(edit);
  }

  dispose(): void {
    this.provider.dispose();
    this.changed.dispose();
  }

  private async show(title: string, view: object): Promise<void> {
    const progress = { location: vscode.ProgressLocation.Window, title };
    const { text } = await vscode.window.withProgress(progress, () => this.server.ask<{ text: string }>("bnfls/text", view));
    const uri = vscode.Uri.from({ scheme: SCHEME, path: title });
    this.answers.set(uri.path, text);
    this.changed.fire(uri);
    const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    await vscode.window.showTextDocument(await vscode.workspace.openTextDocument(uri), beside);
  }
}

async function chooseKind(title: string): Promise<object | undefined> {
  const kind = await vscode.window.showQuickPick(KINDS, { title });
  return kind && { order: kind.order, rejected: kind.rejected ?? false, seed: Date.now() };
}
