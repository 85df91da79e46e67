// Beside other extensions: files whose language is another's are served, and keep that language.

import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";

import { eventually, screenshot, startWorkbench } from "./workbench.mjs";

describe("beside other extensions", () => {
  let code;
  const statusIs = (pattern) => eventually(async () => assert.match(await code.status.innerText(), pattern));
  const language = () => code.page.locator('.statusbar-item[id="status.editor.mode"]').innerText();

  before(async () => {
    code = await startWorkbench(() => ({
      ".vscode/settings.json": JSON.stringify({ "files.associations": { "*.ebnf": "ini", "*.g4": "java" }, "bnfls.also": ["g4"] }),
      "owned.ebnf": 's = "a" | "a", "b" ;\n',
      "PairLexer.g4": "lexer grammar PairLexer;\nKEY : [a-z]+ ;\nIS : '=' ;\n",
      "PairParser.g4": "parser grammar PairParser;\noptions { tokenVocab = PairLexer; }\npair : KEY '=' KEY EOF ;\n",
      "main.bnf": '// bnfls: import part.bnf\n<s> ::= <item> "?"\n',
      "part.bnf": '<item> ::= "n" <mark>\n<mark> ::= "!" | ε\n',
    }));
  });
  after(() => code?.stop());

  test("an .ebnf file is served although its language is another's", async () => {
    await code.open("owned.ebnf");
    await statusIs(/1 conflict · iso/);
    await code.editor.locator(".squiggly-warning").first().waitFor({ state: "attached" });
    await code.page.getByRole("button", { name: "Show Diagrams, Sets and Table", exact: true }).waitFor();
    assert.match(await language(), /Ini/);
  });

  test("an ending that the settings list is served, and a lexer through its parser", async () => {
    await code.open("PairLexer.g4");
    await statusIs(/antlr · start pair/);
    assert.match(await language(), /Java/);
  });

  test("typing in one file shows a conflict in another, which keeps it once it is opened", async () => {
    await code.open("main.bnf");
    await statusIs(/LL\(1\)/);
    await code.goTo(2, 17);
    await code.page.keyboard.press("Delete");
    await code.page.keyboard.type("!");
    await statusIs(/1 conflict/);
    await code.run("Problems: Focus on Problems View");
    const problems = code.page.locator(".markers-panel .monaco-list-row", { hasText: "whether `<mark>` is there" });
    await eventually(async () => assert.equal(await problems.count(), 1));
    await code.page.getByRole("treeitem", { name: "part.bnf" }).first().dblclick();
    await code.page.locator('.monaco-editor[data-uri$="part.bnf"] .squiggly-warning').first().waitFor({ state: "attached" });
    await eventually(async () => assert.equal(await problems.count(), 1));
    await screenshot(code.page, "several-files");
  });
});
