// The commands that ask the server for a new document.

import * as vscode from "vscode";

import type { Server } from "./server";

const NOTATIONS: vscode.QuickPickItem[] = [
  { label: "bnf", description: '<list> ::= <item> { "," <item> }' },
  { label: "arrow", description: "list → item | item , list" },
  { label: "w3c", description: 'list ::= item ( "," item )*' },
  { label: "iso", description: 'list = item, { ",", item } ;' },
  { label: "wirth", description: 'list = item { "," item } .' },
  { label: "colon", description: "list: item ( ',' item )*" },
  { label: "abnf", description: 'list = item *( "," item )' },
  { label: "yacc", description: "list : item | item ',' list ;" },
  { label: "sql", description: '<list> ::= <item> [ { "," <item> }... ]' },
  { label: "gbnf", description: 'root ::= item ( "," item )*' },
  { label: "grammar-kit", description: 'list ::= item ( "," item )*' },
  { label: "plain", description: "The same notation, without groups, options and repetitions" },
];

export async function convert(server: Server): Promise<void> {
  const choice = await vscode.window.showQuickPick(NOTATIONS, { title: "Convert to" });
  if (choice) await open(server, "bnf", { view: "convert", ...(choice.label === "plain" ? { plain: true } : { to: choice.label }) });
}

export async function generate(server: Server): Promise<void> {
  const choices = ["Rust", "C", "Python"].flatMap((label) => [
    { label, description: "a program that parses its standard input", main: true, recover: false },
    { label, description: "a module", main: false, recover: false },
    { label, description: "a module that also goes on after errors", main: false, recover: true },
  ]);
  const choice = await vscode.window.showQuickPick(choices, { title: "Generate a parser in" });
  if (!choice) return;
  const language = choice.label.toLowerCase();
  await open(server, language, { view: "generate", language, main: choice.main, recover: choice.recover });
}

async function open(server: Server, language: string, view: object): Promise<void> {
  const { text, remarks } = await server.ask<{ text: string; remarks: string[] }>("bnfls/text", view);
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language, content: text }));
  for (const remark of remarks) void vscode.window.showInformationMessage(`bnfls: ${remark}`);
}
