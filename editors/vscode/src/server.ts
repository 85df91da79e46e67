// Finds, starts and restarts the server, and knows which grammar the user is working on.

import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { promisify } from "node:util";

import * as vscode from "vscode";
import { LanguageClient, State, type WorkspaceEdit } from "vscode-languageclient/node";

import { SELECTING_SETTINGS, isGrammar, selector } from "./grammars";

const settings = (): vscode.WorkspaceConfiguration => vscode.workspace.getConfiguration("bnfls");

export class Server implements vscode.Disposable {
  /** The editor of the grammar that had the focus last, while it is visible. */
  editor: vscode.TextEditor | undefined;
  /** What runs in place of a command of the server's, when a code action names that. */
  readonly overrides = new Map<string, (args: unknown[]) => Promise<void>>();
  private client: LanguageClient | undefined;
  private starting: Promise<void> = Promise.resolve();
  private isWanted = false;
  private readonly output = vscode.window.createOutputChannel("bnfls");
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when anything that is shown about `editor` may have changed. */
  readonly onDidChange = this.changed.event;
  private readonly subscriptions: vscode.Disposable[];

  constructor(private readonly extension: vscode.Uri) {
    const touch = (uri: vscode.Uri): void => {
      if (uri.toString() === this.editor?.document.uri.toString()) this.changed.fire();
    };
    this.subscriptions = [
      this.output,
      this.changed,
      vscode.window.onDidChangeActiveTextEditor(() => this.follow()),
      vscode.window.onDidChangeVisibleTextEditors(() => this.follow()),
      vscode.workspace.onDidOpenTextDocument(() => this.follow()),
      vscode.workspace.onDidChangeTextDocument(({ document }) => touch(document.uri)),
      vscode.languages.onDidChangeDiagnostics(({ uris }) => uris.forEach(touch)),
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (["bnfls.server.path", ...SELECTING_SETTINGS].some((key) => change.affectsConfiguration(key))) void this.restart();
      }),
    ];
    this.follow();
  }

  get isRunning(): boolean {
    return this.client?.state === State.Running;
  }

  serves(document: vscode.TextDocument): boolean {
    return isGrammar(document);
  }

  /** Sends a request about the grammar in `editor`. */
  async ask<T>(method: string, params: object = {}): Promise<T> {
    return this.send(method, { textDocument: { uri: this.uri() }, ...params });
  }

  async send<T>(method: string, params: object): Promise<T> {
    await (this.isWanted ? this.starting : this.restart());
    if (!this.client) throw new Error("the server is not running");
    return this.client.sendRequest(method, params);
  }

  async toEdit(edit: WorkspaceEdit): Promise<vscode.WorkspaceEdit> {
    if (!this.client) throw new Error("the server is not running");
    return this.client.protocol2CodeConverter.asWorkspaceEdit(edit);
  }

  uri(): string {
    if (!this.editor) throw new Error("open a grammar first");
    return this.editor.document.uri.toString();
  }

  restart(): Promise<void> {
    this.isWanted = true;
    this.starting = this.starting.then(async () => {
      await this.stop();
      await this.start();
      this.follow();
    });
    return this.starting;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    // One that has crashed cannot be stopped, and need not be.
    await client?.dispose().catch(() => undefined);
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private follow(): void {
    const { activeTextEditor, visibleTextEditors } = vscode.window;
    const showsGrammar = (editor?: vscode.TextEditor): boolean =>
      editor !== undefined && visibleTextEditors.includes(editor) && isGrammar(editor.document);
    this.editor = [activeTextEditor, this.editor, ...visibleTextEditors].find(showsGrammar);
    void vscode.commands.executeCommand("setContext", "bnfls.hasGrammar", this.editor !== undefined);
    // Most Markdown holds no grammar, and has a button of its own for its preview.
    const withButton = visibleTextEditors.filter((editor) => showsGrammar(editor) && editor.document.languageId !== "markdown");
    void vscode.commands.executeCommand("setContext", "bnfls.grammarPaths", withButton.map(({ document }) => document.uri.fsPath));
    if (this.editor && !this.isWanted) void this.restart();
    this.changed.fire();
  }

  private program(): string {
    // In an untrusted workspace VS Code gives only the user's own value: see `restrictedConfigurations`.
    const chosen = settings().get<string>("server.path")?.replace(/^~(?=[/\\])/, homedir());
    const bundled = vscode.Uri.joinPath(this.extension, "server", process.platform === "win32" ? "bnfls.exe" : "bnfls").fsPath;
    return chosen || (existsSync(bundled) ? bundled : "bnfls");
  }

  private async start(): Promise<void> {
    const command = this.program();
    // Windows looks for a bare name in the working folder first, so that must not be an untrusted workspace.
    const cwd = (vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath : undefined) ?? homedir();
    const options = { cwd: existsSync(cwd) ? cwd : homedir() };
    try {
      await promisify(execFile)(command, ["--version"], { ...options, timeout: 10_000 });
      const client = new LanguageClient(
        "bnfls",
        { command, args: ["--stdio"], options },
        {
          documentSelector: selector(),
          initializationOptions: () => settings(),
          synchronize: { configurationSection: "bnfls" },
          outputChannel: this.output,
          middleware: { executeCommand: (name, args, next): unknown => this.overrides.get(name)?.(args) ?? next(name, args) },
        },
      );
      client.onDidChangeState(() => this.changed.fire());
      await client.start();
      this.client = client;
    } catch (error) {
      this.output.appendLine(String(error));
      void this.offerHelp(command);
    }
  }

  private async offerHelp(command: string): Promise<void> {
    const message =
      `bnfls cannot start its server, "${command}". Install the extension that was built for this platform, ` +
      "or install the bnfls program and give its path in the setting bnfls.server.path.";
    const choice = await vscode.window.showErrorMessage(message, "Open Settings", "Show Log");
    if (choice === "Open Settings") await vscode.commands.executeCommand("workbench.action.openSettings", "bnfls.server.path");
    if (choice === "Show Log") this.output.show();
  }
}
