// The status item, and the comment style, which both follow from how the server reads the file.

import * as vscode from "vscode";

import { latest } from "./latest";
import type { Server } from "./server";

interface Reading {
  notation: string;
  start: string | null;
  meetsTarget: boolean | null;
  verdict: string;
  /** Null until they have been asked for, and worked out. */
  classes: string | null;
  comment: { open: string; close: string };
}

export class Status implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("bnfls.status", vscode.StatusBarAlignment.Left);
  private readonly subscription: vscode.Disposable;
  private readonly classify = latest(() => this.addClasses());
  /** Counts the updates, so that a slow answer can tell that it is outdated. */
  private updates = 0;
  private comments: { open: string; rule: vscode.Disposable } | undefined;

  constructor(private readonly server: Server) {
    this.item.name = "Grammar";
    this.subscription = server.onDidChange(latest(() => this.update()));
  }

  dispose(): void {
    this.subscription.dispose();
    this.comments?.rule.dispose();
    this.item.dispose();
  }

  private async update(): Promise<void> {
    this.updates += 1;
    if (!this.server.editor) return this.item.hide();
    const reading = await this.server.ask<Reading | null>("bnfls/status").catch(() => null);
    if (reading) {
      this.showReading(reading);
      this.useComments(reading.comment);
      if (reading.classes === null) this.classify();
    } else if (!this.server.isRunning) {
      this.show("$(error) bnfls is not running", "Restart the server", "bnfls.restart");
    }
  }

  private async addClasses(): Promise<void> {
    const asked = this.updates;
    const reading = await this.server.ask<Reading | null>("bnfls/status", { classify: true });
    if (reading && asked === this.updates) this.showReading(reading);
  }

  private showReading({ start, meetsTarget, verdict, notation, classes }: Reading): void {
    const tooltip = `${classes === null ? "" : `${classes}\n`}Show diagrams, sets and table`;
    if (start === null) return this.show(`$(edit) ${verdict}`, tooltip, "bnfls.showPanel");
    // `$(name)` would be an icon.
    const words = [verdict, notation, `start ${start.replaceAll("$(", "$ (")}`];
    this.show(`$(${meetsTarget ? "check" : "warning"}) ${words.join(" · ")}`, tooltip, "bnfls.showPanel");
  }

  private show(text: string, tooltip: string, command: string): void {
    Object.assign(this.item, { text, tooltip, command });
    this.item.show();
  }

  /** "Toggle comment" must write a comment that the file's notation has. */
  private useComments({ open, close }: Reading["comment"]): void {
    if (open === this.comments?.open) return;
    this.comments?.rule.dispose();
    const comments: vscode.CommentRule = close ? { blockComment: [open, close] } : { lineComment: open };
    this.comments = { open, rule: vscode.languages.setLanguageConfiguration("bnf", { comments }) };
  }
}
