// The panel says only what is so, stays where the user put it, and works when it is narrow.

import assert from "node:assert/strict";
import { chmodSync, readFileSync, renameSync } from "node:fs";
import { join, resolve } from "node:path";
import { after, afterEach, before, describe, test } from "node:test";

import { eventually, isInView, screenshot, startWorkbench } from "./workbench.mjs";

const JSON_GRAMMAR = readFileSync(new URL("../../examples/json.ebnf", import.meta.url), "utf8");
const LONG = Array.from({ length: 200 }, (_, at) => `<r${at}> ::= "a${at % 30}" <r${Math.min(at + 1, 199)}> | "z"\n`).join("");

describe("the panel", () => {
  let code, page, panel;
  const tab = (name) => panel.getByRole("tab", { name }).click();
  const type = (sentence) => panel.getByLabel("Sentence").fill(sentence);
  const verdictIs = (word) => panel.locator("#parse .verdict", { hasText: word }).waitFor();
  const scrollTop = () => panel.locator("html").evaluate((html) => html.scrollTop);
  const titleIs = (name) => page.locator(".tab.active", { hasText: `Grammar: ${name}` }).waitFor();
  const openOnTheLeft = async (name) => {
    await code.run("View: Focus First Editor Group");
    await code.open(name);
  };

  before(async () => {
    code = await startWorkbench((folder) => ({
      "pairs.bnf": "S → a S b | c\n",
      "other.bnf": "Other → x\n",
      "json.ebnf": JSON_GRAMMAR,
      "long.bnf": LONG,
      "notes.txt": "Not a grammar.\n",
      // It tells its process id, so that a test can end it.
      "server": `#!/bin/sh\necho $$ > "$0.id"\nexec "${resolve(process.env.BNFLS)}" "$@"\n`,
      ".vscode/settings.json": JSON.stringify({ "bnfls.server.path": join(folder, "server") }),
    }));
    ({ page, panel } = code);
    chmodSync(join(code.folder, "server"), 0o755);
    await code.open("pairs.bnf");
    await code.status.filter({ hasText: "LL(1)" }).waitFor();
    await code.run("bnfls: Show Diagrams");
  });
  afterEach(async (t) => {
    if (!t.passed) await screenshot(page, `failed ${t.name.replaceAll(/\W/g, " ")}`);
  });
  after(() => code.stop());

  test("it goes on parsing while its grammar is hidden, and has no verdict once that is closed", async () => {
    await tab("Parse");
    await type("a c b");
    await verdictIs("Accepted");
    await openOnTheLeft("notes.txt");
    await type("a c");
    await verdictIs("Rejected");
    await type("c");
    await verdictIs("Accepted");
    await page.getByRole("tab", { name: /^pairs\.bnf/ }).click({ button: "middle" });
    await panel.getByText("No grammar is open.").waitFor();
    await type("b b b");
    assert.equal(await panel.locator(".verdict").count(), 0);
    await openOnTheLeft("pairs.bnf");
    await verdictIs("Rejected");
  });

  test("with the server down it has no verdict, and offers a restart", async () => {
    await type("c");
    await verdictIs("Accepted");
    const server = join(code.folder, "server");
    renameSync(server, `${server}.away`);
    process.kill(Number(readFileSync(`${server}.id`, "utf8")), "SIGKILL");
    await panel.getByText("is not running").waitFor();
    await type("b");
    assert.equal(await panel.locator(".verdict").count(), 0);
    await screenshot(page, "down");
    renameSync(`${server}.away`, server);
    await panel.getByRole("button", { name: "Restart the server" }).click();
    await verdictIs("Rejected");
    await code.run("Notifications: Clear All");
  });

  test("a reload keeps it, with its tab and its sentence", async () => {
    await type("a a c b b");
    await verdictIs("Accepted");
    await code.run("Developer: Reload Window");
    await page.waitForEvent("load");
    await verdictIs("Accepted");
    assert.equal(await panel.getByLabel("Sentence").inputValue(), "a a c b b");
  });

  test("Show does not cover the active file", async () => {
    await tab("Diagrams");
    await code.open("other.bnf");
    await panel.locator("body").waitFor({ state: "hidden" });
    await code.run("bnfls: Show Diagrams");
    await titleIs("other.bnf");
    await panel.locator("figcaption", { hasText: "Other" }).waitFor();
    assert.ok(await page.locator('.monaco-editor[data-uri$="other.bnf"]').isVisible());
    await page.getByRole("tab", { name: /^other\.bnf/ }).click({ button: "middle" });
    await titleIs("pairs.bnf");
  });

  test("a change of focus neither scrolls it nor loses a click", async () => {
    await openOnTheLeft("long.bnf");
    await code.goTo(101, 2);
    await panel.locator("figure[aria-current]", { hasText: "<r100>" }).waitFor();
    const literal = panel.locator("figure", { hasText: "<r120>" }).locator(".terminal").first();
    await literal.scrollIntoViewIfNeeded();
    const top = await scrollTop();
    await panel.locator("#summary").click();
    await code.run("View: Focus First Editor Group");
    await page.waitForTimeout(1000);
    assert.equal(await scrollTop(), top);
    await literal.click({ delay: 500 });
    await page.locator(".statusbar-item", { hasText: /Ln 121, Col \d+ \(4 selected\)/ }).waitFor();
  });

  test("half a new rule leaves it where it is", async () => {
    await code.goTo(151, 99);
    await page.keyboard.type("\n<ne", { delay: 50 });
    await page.keyboard.press("Escape");
    await panel.locator("#summary", { hasText: "syntax error" }).waitFor();
    assert.ok(await isInView(panel.locator("figure", { hasText: "<r150>" })));
  });

  test("Ctrl+F finds text in it", async () => {
    await tab("Sets");
    const find = page.locator(".simple-find-part.visible input");
    // VS Code learns a moment after the click that the panel has the focus. Until then, the key goes to the editor.
    await eventually(async () => {
      await panel.locator("#sets th", { hasText: "FOLLOW" }).click();
      await page.keyboard.press("Control+F");
      await find.waitFor({ timeout: 2000 });
    });
    await find.pressSequentially("r165");
    await eventually(async () => assert.equal(await panel.locator("html").evaluate((html) => String(html.ownerDocument.getSelection())), "r165"));
    await page.keyboard.press("Escape");
  });

  test("at 380 px the table's headings stay in view, and a cell explains itself", async () => {
    await page.setViewportSize({ width: 1108, height: 600 });
    await tab("Table");
    await eventually(async () => assert.ok((await panel.locator("html").evaluate((html) => html.offsetWidth)) <= 400));
    const row = panel.locator(".grid tr", { has: panel.getByText("<r169>", { exact: true }) });
    await row.locator(".entry", { hasText: '"a19" <r170>' }).hover();
    assert.match(await panel.locator("#why").innerText(), /^On "a19", take <r169> → "a19" <r170>: it can begin/);
    for (const heading of [row.locator("th"), panel.locator(".grid thead th", { hasText: '"a19"' }), panel.locator("#why")]) {
      assert.ok(await isInView(heading), await heading.innerText());
    }
    await screenshot(page, "narrow-table");
  });

  test("each suggested sentence is accepted", async () => {
    await openOnTheLeft("json.ebnf");
    await titleIs("json.ebnf");
    for (const name of ["Sets", "Table"]) {
      await tab(name);
      await screenshot(page, `narrow-json-${name}`);
    }
    await tab("Parse");
    await type("");
    await panel.locator("[data-sentence]").first().waitFor();
    await screenshot(page, "suggestions");
    const count = await panel.locator("[data-sentence]").count();
    assert.ok(count >= 3);
    for (let at = 0; at < count; at++) {
      await panel.locator("[data-sentence]").nth(at).click();
      await verdictIs("Accepted");
      await type("");
    }
  });

  test("stepping keeps its node in view, and a rejection opens at the fault", async () => {
    await type("[1, 2, 3, [4, [5, [6, 7, 8, 9]]], 10, 11, 12, 13]");
    await verdictIs("Accepted");
    let nodes = 0;
    for (let step = 0; step < 60; step++) {
      await panel.getByRole("button", { name: "Next" }).press("Enter");
      for (const node of await panel.locator(".tree .now > :first-child").all()) {
        assert.ok(await isInView(node), `step ${step + 1}`);
        nodes++;
      }
    }
    assert.ok(nodes > 30);
    await screenshot(page, "narrow-steps");
    await type("[1, 2, 3, [4 5], 6]");
    await verdictIs("Rejected");
    assert.equal(await panel.locator(".input mark").innerText(), "5");
    assert.match(await panel.locator(".trace tr.failed[aria-current]").innerText(), /error: expected/);
    await screenshot(page, "narrow-rejected");
  });
});
