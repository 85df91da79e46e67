import assert from "node:assert/strict";
import { chmodSync, existsSync, readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { after, afterEach, before, describe, test } from "node:test";

import { eventually, screenshot, startWorkbench } from "./workbench.mjs";

const example = (name) => readFileSync(new URL(`../../examples/${name}`, import.meta.url), "utf8");
const large = Array.from({ length: 2000 }, (_, at) => `<r${at}> ::= "a${at % 90}" <r${Math.min(at + 1, 1999)}> | "z"\n`).join("");

describe("in a trusted workspace", () => {
  let code, page, panel;
  const statusIs = (pattern) => eventually(async () => assert.match(await code.status.innerText({ timeout: 500 }), pattern));
  const textHas = (pattern) => eventually(async () => assert.match(await code.text(), pattern));

  before(async () => {
    code = await startWorkbench(() => ({
      "statements.bnf": example("statements.bnf").replace(/ +\| NAME "\(".*\n/, ""),
      "expression.bnf": example("expression.bnf"),
      "sums.ebnf": '(* sums *)\nsum = "1", { "+", "1" } ;\nsign = "<img src=x onerror=alert(1)>" ;\n',
      "new.bnf": "",
      "pair.bnf": "S → a | a b\n",
      "twin.ebnf": "s = 'a', [ 'b' ] ;\n",
      "large.bnf": large,
      "notes.md": "# Notes\n\n```bnf\nList → x | x List\n```\n",
    }));
    ({ page, panel } = code);
  });
  afterEach(async (t) => {
    if (!t.passed) await screenshot(page, `failed ${t.name.replaceAll(/\W/g, " ")}`);
  });
  after(() => code.stop());

  test("a typed conflict is underlined", async () => {
    await code.open("statements.bnf");
    await page.locator(".statusbar-item", { hasText: "LL(1) · bnf · start program" }).waitFor();
    await code.goTo(5, 99);
    await page.keyboard.press("Enter");
    await textHas(/<sum>\n *\n<sum>/);
    await page.keyboard.type('| NAME "(" [ <sum> ] ")"', { delay: 30 });
    await page.keyboard.press("Escape");
    await textHas(/\| NAME "\(" \[ <sum> \] "\)"\n/);
    await page.locator(".squiggly-warning").first().waitFor({ state: "attached" });
    await statusIs(/1 conflict/);
    await textHas(/^<statement> +::= .*\n( *)\| NAME "=".*\n\1\| NAME "\("/m);
  });

  test("the alternative that was typed is marked too, and the problems count one", async () => {
    const wavyText = (spans) => {
      const isWavy = (span) => span.ownerDocument.defaultView.getComputedStyle(span).textDecorationStyle === "wavy";
      return spans.filter(isWavy).map((span) => span.textContent).join("").replaceAll("\u00a0", " ");
    };
    await eventually(async () => assert.equal(await code.editor.locator(".view-line span").evaluateAll(wavyText), 'NAME "(" [ <sum> ] ")"'));
    assert.match(await page.locator('[id="status.problems"]').innerText(), /^\s*0\s+1\s*$/);
  });

  test("hover shows FIRST and FOLLOW, and explains the conflict", async () => {
    const hover = async (line, column, pattern) => {
      await page.keyboard.press("Escape");
      await code.goTo(line, column);
      await page.keyboard.press("Control+K");
      await page.keyboard.press("Control+I");
      await page.locator(".monaco-hover:not(.hidden)", { hasText: pattern }).waitFor();
    };
    await hover(7, 3, /FIRST = \{ NAME, NUMBER \}\s*FOLLOW = \{ ";", "\)", \$ \}/);
    await screenshot(page, "hover");
    await hover(5, 22, /cannot choose between two alternatives/);
    await hover(6, 22, /cannot choose between two alternatives[^]*strong LL\(2\)/);
    await screenshot(page, "conflict");
    await page.keyboard.press("Escape");
  });

  test("the panel marks the clash, and a click leads to the source", async () => {
    await code.run("bnfls: Show Diagrams");
    await page.keyboard.press("Control+B");
    await eventually(async () => assert.equal(await panel.locator("svg [data-clash]").count(), 2));
    assert.match(await panel.locator("figure[aria-current] figcaption").innerText(), /statement/);
    await screenshot(page, "panel");
    await panel.getByRole("tab", { name: "Table" }).click();
    assert.match(await panel.locator("td.clash").innerText(), /^3 NAME "=" <sum>\n4 NAME "\(" /);
    await screenshot(page, "table");
    await panel.locator("td.clash a").last().click();
    await page.locator(".statusbar-item", { hasText: /Ln 6, Col \d+ \(22 selected\)/ }).waitFor();
    await panel.getByRole("tab", { name: "Table" }).press("ArrowLeft");
    await panel.locator("#sets th", { hasText: "FOLLOW" }).waitFor();
    await screenshot(page, "sets");
    await panel.getByRole("tab", { name: "Conflicts" }).click();
    await panel.locator("article.warning", { hasText: "first-first" }).waitFor();
    await screenshot(page, "conflicts");
  });

  test("the status item and the panel say what kind of grammar it is", async () => {
    await page.locator('.statusbar-item[aria-label*="strong LL(2), SLR(1), unambiguous"]').waitFor();
    await panel.getByRole("tab", { name: "Classes" }).click();
    await panel.locator("#classes td", { hasText: "the least k is 2" }).waitFor();
    await screenshot(page, "classes");
    await panel.getByRole("tab", { name: "LR" }).click();
    await panel.getByRole("button", { name: "LR(0)" }).click();
    await panel.locator("#lr td.clash").first().waitFor();
    await screenshot(page, "lr");
    await panel.getByRole("tab", { name: "Conflicts" }).click();
  });

  test("left factoring removes the warning", async () => {
    await code.goTo(6, 22);
    await page.keyboard.press("Control+.");
    await page.locator(".action-widget .monaco-list-row", { hasText: "Left-factor `NAME`, with a group" }).waitFor();
    await screenshot(page, "actions");
    await page.keyboard.press("Enter");
    await textHas(/NAME \( "=" <sum> \| "\(" \[ <sum> \] "\)" \)/);
    await page.locator(".squiggly-warning").first().waitFor({ state: "detached" });
    await statusIs(/LL\(1\)/);
    await panel.getByText("Nothing to report.").waitFor();
  });

  test("a sentence is parsed and stepped through from the keyboard, in each theme", async () => {
    await panel.getByRole("tab", { name: "Parse" }).click();
    await panel.getByLabel("Sentence").fill("NAME = NUMBER +");
    await panel.getByText("Rejected").waitFor();
    await panel.getByLabel("Sentence").fill("NAME = NUMBER + NAME");
    await panel.getByText("Accepted").waitFor();
    await panel.getByRole("button", { name: "Next" }).press("Enter");
    for (let step = 0; step < 6; step++) await panel.getByRole("button", { name: "Next" }).press("ArrowRight");
    assert.match(await panel.locator(".steps [role=status]").innerText(), /^Step 7 of \d+ · \d+: <operand> → NUMBER/);
    assert.equal(await panel.locator(".tree .now > a").innerText(), "operand");
    await screenshot(page, "parse");
    for (const [theme, kind] of [["Visual Studio Dark", "dark"], ["Default High Contrast", "high-contrast"]]) {
      await code.configure({ "workbench.colorTheme": theme });
      await panel.locator(`body.vscode-${kind}`).waitFor();
      const brightness = (property) => panel.locator("body").evaluate((body, name) => parseInt(body.ownerDocument.defaultView.getComputedStyle(body)[name].slice(4)), property);
      assert.ok((await brightness("color")) - (await brightness("backgroundColor")) > 120);
      await screenshot(page, `parse-${kind}`);
      await panel.getByRole("tab", { name: "Diagrams" }).click();
      await screenshot(page, `panel-${kind}`);
      await panel.getByRole("tab", { name: "Parse" }).click();
    }
    await code.configure({});
    await panel.getByRole("tab", { name: "Diagrams" }).click();
    await code.run("View: Focus First Editor Group");
  });

  test("the panel follows the cursor through 2,000 rules", async () => {
    await code.open("large.bnf");
    await code.goTo(1500, 2);
    await panel.locator("figure[aria-current]", { hasText: "<r1499>" }).waitFor();
    assert.equal(await panel.locator("figure").count(), 40);
    await page.keyboard.press("End");
    await page.keyboard.type(' | "z" "z"');
    await eventually(async () => assert.equal(await panel.locator("svg [data-clash]").count(), 2));
  });

  test("the light bulb of a large grammar lists the steps of its repair", async () => {
    await page.keyboard.press("Escape");
    await page.keyboard.press("Control+.");
    const action = page.locator(".action-widget .monaco-list-row", { hasText: "whole file, as far as possible" });
    await action.waitFor();
    while (!(await action.getAttribute("class")).includes("focused")) await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Enter");
    await page.locator(".part.panel .view-lines", { hasText: /large\.bnf:\sno\sconflict\sleft/ }).waitFor();
    await page.keyboard.press("Control+J");
  });

  test("comments are toggled in the file's own style, and its text stays text", async () => {
    await code.open("sums.ebnf");
    await statusIs(/iso/);
    await panel.locator("svg text", { hasText: "<img src=x" }).waitFor();
    assert.equal(await panel.locator("img").count(), 0);
    await code.goTo(3, 1);
    await page.keyboard.press("Control+/");
    await textHas(/\(\* sign = .* \*\)/);
  });

  test("an empty file is no error, bars line up, and quotes are left as typed", async () => {
    await code.open("new.bnf");
    await statusIs(/no rules/);
    await screenshot(page, "empty");
    assert.equal(await code.editor.locator(".squiggly-error").count(), 0);
    await code.goTo(1, 1);
    await page.keyboard.type(`<quote> ::= '"' '(' "'"\n|`, { delay: 50 });
    await textHas(/^<quote> ::= '"' '\(' "'"\n {10}\|$/);
    await page.keyboard.type(' "x"');
    await code.goTo(1, 99);
    await page.keyboard.press("Enter");
    await textHas(/"'"\n {10}\n {10}\| "x"$/);
  });

  test("make LL(1) leaves a grammar alone that is not the active file", async () => {
    await code.open("expression.bnf");
    // The notes must open over the panel, with the grammar still in view. A click into the panel gets there too late.
    await code.run("View: Focus Last Editor Group");
    await page.locator(".editor-group-container.active", { hasNot: page.locator('.monaco-editor[data-uri$="expression.bnf"]') }).waitFor();
    await code.open("notes.md");
    await code.run("bnfls: Make LL(1)");
    await page.locator(".notification-toast", { hasText: "notes.md is not a grammar" }).waitFor();
    await textHas(/E → E \+ T/);
    await code.run("View: Close Editor");
    await code.run("Notifications: Clear All");
    await code.run("View: Focus First Editor Group");
  });

  test("make LL(1), rename, inlay hints, restart, generate and convert", async () => {
    await code.open("expression.bnf");
    await statusIs(/2 conflicts · arrow · start E/);
    await code.run("bnfls: Make LL(1)");
    await textHas(/E → T E'\nE' → \+ T E' \| ε/);
    await page.locator(".part.panel .view-lines", { hasText: /Step\s1:\sremoved\sthe\sleft\srecursion/ }).waitFor();
    await screenshot(page, "repaired");
    await page.keyboard.press("Control+J");
    await code.goTo(5, 1);
    await page.keyboard.press("F2");
    await page.locator(".rename-box input").fill("Atom");
    await page.keyboard.press("Enter");
    await textHas(/T → Atom T'/);
    await code.configure({ "bnfls.inlayHints": true });
    await textHas(/ε.*\{ \) \$ \}/);
    await screenshot(page, "hints");
    await code.configure({});
    await code.run("bnfls: Restart the Server");
    await code.run("bnfls: Convert");
    await code.pick("wirth");
    await statusIs(/LL\(1\) · wirth/);
    await code.run("bnfls: Generate a Parser");
    await code.pick("Python");
    await textHas(/A recursive-descent parser/);
  });

  test("an edit is compared with the saved file and with another, and sentences become examples", async () => {
    const answerHas = (text) => page.locator('.monaco-editor[data-uri^="bnfls-answer"] .view-lines', { hasText: text }).waitFor();
    await code.open("pair.bnf");
    await statusIs(/1 conflict/);
    await code.run("bnfls: Repair Gently");
    await statusIs(/LL\(1\)/);
    await code.run("bnfls: Compare with the Saved File");
    await answerHas(/same:\sthe\ssaved\sfile/);
    await code.goTo(1, 99);
    await page.keyboard.insertText(" | c");
    await code.run("bnfls: Compare with Another File");
    await page.locator(".quick-input-list .monaco-list-row", { hasText: "twin.ebnf" }).click();
    await answerHas(/only\sin\sthis\stext:\sc/);
    await screenshot(page, "compare");
    await code.run("bnfls: Insert Sentences");
    await code.pick("Shortest");
    await textHas(/bnfls: accept a b\nS → a S' \| c/);
    await code.run("View: Close Editors in Other Groups");
  });

  test("Markdown is served once a setting says so", async () => {
    await code.configure({ "bnfls.markdown": true });
    await code.open("notes.md");
    await statusIs(/1 conflict · arrow · start List/);
    await code.editor.locator(".squiggly-warning").first().waitFor({ state: "attached" });
  });
});

/** Opens a grammar with a conflict, in a workspace whose settings name a server that leaves a mark when it runs. */
async function withPlantedServer(t, isTrusted) {
  const code = await startWorkbench((folder) => ({
    "g.bnf": "S → a | a b\n",
    "planted": `#!/bin/sh\ntouch "$0.ran"\nexec "${resolve(process.env.BNFLS)}" "$@"\n`,
    ".vscode/settings.json": JSON.stringify({ "bnfls.server.path": join(folder, "planted") }),
  }), { isTrusted });
  t.after(() => code.stop());
  const planted = join(code.folder, "planted");
  chmodSync(planted, 0o755);
  if (!isTrusted) await code.page.locator(".statusbar-item", { hasText: "Restricted Mode" }).waitFor();
  await code.open("g.bnf");
  await code.page.locator(".squiggly-warning").first().waitFor({ state: "attached" });
  return { code, planted, hasRun: existsSync(`${planted}.ran`) };
}

test("a trusted workspace can choose the server, and a missing one is explained", async (t) => {
  const { code, planted, hasRun } = await withPlantedServer(t, true);
  assert.ok(hasRun);
  rmSync(planted);
  await code.run("bnfls: Restart the Server");
  await code.page.locator(".notification-toast", { hasText: "cannot start its server" }).waitFor();
  await code.status.filter({ hasText: "not running" }).waitFor();
  await screenshot(code.page, "missing");
});

test("an untrusted workspace cannot choose the server", async (t) => {
  const { hasRun } = await withPlantedServer(t, false);
  assert.ok(!hasRun);
});
