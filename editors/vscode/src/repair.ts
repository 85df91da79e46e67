// "Make LL(1)": repairs the active grammar, and writes the steps and what remains where they stay to be read.

import { basename } from "node:path";

import * as vscode from "vscode";

import type { Server } from "./server";

interface Outcome {
  steps: string[];
  notes: string[];
  remaining: number;
  /** For the first of those that remain. */
  reasons: { conflict: string; why: string }[];
}

export class Repair implements vscode.Disposable {
  private readonly output = vscode.window.createOutputChannel("bnfls: Make LL(1)");

  constructor(private readonly server: Server) {
    // The light bulb of a large grammar.
    server.overrides.set("bnfls.repair", ([uri]) => this.run(vscode.workspace.textDocuments.find((open) => open.uri.toString() === uri)));
  }

  async run(document: vscode.TextDocument | undefined, gentle = false): Promise<void> {
    if (!document) throw new Error("Make LL(1) repairs the active file, and there is none");
    const name = basename(document.fileName);
    if (!this.server.serves(document)) throw new Error(`Make LL(1) repairs the active file, and ${name} is not a grammar`);
    const request = { command: "bnfls.repair", arguments: [document.uri.toString(), { quiet: true, gentle }] };
    const progress = { location: vscode.ProgressLocation.Window, title: `Repairing ${name}` };
    const outcome = await vscode.window.withProgress(progress, () => this.server.send<Outcome>("workspace/executeCommand", request));
    if (outcome.steps.length === 0 && outcome.remaining === 0) {
      void vscode.window.showInformationMessage("bnfls: there is nothing to repair.");
      return;
    }
    this.output.replace(account(name, outcome));
    this.output.show(true);
  }

  dispose(): void {
    this.output.dispose();
  }
}

/** The verdict comes last, as the view scrolls to its end. */
function account(name: string, { steps, notes, remaining, reasons }: Outcome): string {
  const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? "" : "s"}`;
  const lines = steps.map((step, at) => `Step ${at + 1}: ${step}`);
  for (const note of notes) lines.push(`Note: ${note}`);
  for (const { conflict, why } of reasons) lines.push(`Remains: ${conflict}`, `    Why: ${why}`);
  const left = remaining === 0 ? "no conflict" : count(remaining, "conflict");
  const undo = steps.length === 0 ? "" : " One Undo takes them back.";
  return [...lines, `${name}: ${left} left after ${count(steps.length, "step")}.${undo}`].join("\n");
}
