// The status item, and the comment style, which both follow from how the server reads the file.

import * as vscode from "vscode";

import { latest } from "./latest";
import type { Server } from "./server";

interface Reading {
  notation: string;
  start: string | null;
  ll1: boolean | null;
  verdict: string;
  comment: { open: string; close: string };
}

export class Status implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("bnfls.status", vscode.StatusBarAlignment.Left);
  private readonly subscription: vscode.Disposable;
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
    if (!this.server.editor) return this.item.hide();
    const reading = await this.server.ask<Reading | null>("bnfls/status").catch(() => null);
    if (reading) {
      // `$(name)` would be an icon.
      const start = reading.start === null ? [] : [`start ${reading.start.replaceAll("$(", "$ (")}`];
      const text = `$(${reading.ll1 ? "check" : "warning"}) ${[reading.verdict, reading.notation, ...start].join(" · ")}`;
      this.show(reading.start === null ? `$(edit) ${reading.verdict}` : text, "Show diagrams, sets and table", "bnfls.showPanel");
      this.useComments(reading.comment);
    } else if (!this.server.isRunning) {
      this.show("$(error) bnfls is not running", "Restart the server", "bnfls.restart");
    }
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
