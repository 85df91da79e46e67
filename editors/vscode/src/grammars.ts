// Which documents are served. A file is served by its ending, whichever extension has given it its language.

import * as vscode from "vscode";

const OWN_ENDINGS = ["bnf", "ebnf", "abnf", "gbnf", "isoebnf", "wsn"];
/** Ours, and those by which other extensions know the same notations. They matter in untitled documents. */
const LANGUAGES = ["bnf", "ebnf", "abnf", "gbnf"];

/** The settings that `selector` depends on. */
export const SELECTING_SETTINGS = ["bnfls.also", "bnfls.markdown"];

export function selector(): ({ language: string } | { pattern: string })[] {
  const settings = vscode.workspace.getConfiguration("bnfls");
  const also = settings.get<string[]>("also", []).map((ending) => ending.replace(/^\*?\./, ""));
  const endings = [...OWN_ENDINGS, ...also.filter((ending) => /^\w+$/.test(ending))];
  const languages = settings.get<boolean>("markdown") ? [...LANGUAGES, "markdown"] : LANGUAGES;
  return [...languages.map((language) => ({ language })), { pattern: `**/*.{${endings.join(",")}}` }];
}

export function isGrammar(document: vscode.TextDocument): boolean {
  return vscode.languages.match(selector(), document) > 0;
}
