// Puts the parts together: the server, the status item, the panel and the commands.

import * as vscode from "vscode";

import { convert, generate } from "./commands";
import { Language } from "./language";
import { Panel } from "./panel";
import { Repair } from "./repair";
import { Rivals } from "./rivals";
import { Server } from "./server";
import { Status } from "./status";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const started = (server = new Server(context.extensionUri));
  const panel = new Panel(started);
  const repair = new Repair(started);
  const language = new Language(started);
  const commands: Record<string, () => Promise<void>> = {
    "bnfls.restart": () => started.restart(),
    "bnfls.showPanel": () => panel.show(),
    "bnfls.makeLl1": () => repair.run(panel.activeDocument ?? vscode.window.activeTextEditor?.document),
    "bnfls.makeLl1Gently": () => repair.run(panel.activeDocument ?? vscode.window.activeTextEditor?.document, true),
    "bnfls.compareWithSaved": () => language.compareWith("saved"),
    "bnfls.compareWithCommit": () => language.compareWith("commit"),
    "bnfls.compareWithFile": () => language.compareWithFile(),
    "bnfls.showSentences": () => language.showSentences(),
    "bnfls.insertExamples": () => language.insertExamples(),
    "bnfls.convert": () => convert(started),
    "bnfls.generate": () => generate(started),
  };
  context.subscriptions.push(
    started,
    panel,
    repair,
    language,
    new Rivals(),
    new Status(started),
    ...Object.entries(commands).map(([name, run]) => vscode.commands.registerCommand(name, () => run().catch(showFailure))),
  );
}

export function deactivate(): Promise<void> | undefined {
  return server?.stop();
}

function showFailure(error: unknown): void {
  const reason = error instanceof Error ? error.message : String(error);
  // A message may quote the grammar, and VS Code would make a link of `[a](b)`.
  void vscode.window.showErrorMessage(`bnfls: ${reason.replaceAll("](", "] (")}`);
}
