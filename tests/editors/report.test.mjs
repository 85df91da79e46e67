import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";

import { launchBrowser, screenshot } from "./workbench.mjs";

const GRAMMAR = `// bnfls: accept if x then go else go
<stmt> ::= "if" "x" "then" <stmt> [ "else" <stmt> ] | "go" { "," "go" }
         | "</script><script>document.title='run'</script>" | '"><img src=x>@style@'
`;

test("a report works alone, and the grammar's text stays text", async (t) => {
  const browser = await launchBrowser();
  t.after(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1000, height: 640 } });
  const complaints = [];
  page.on("console", (message) => complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("request", (request) => complaints.push(request.url()));
  await page.setContent(execFileSync(process.env.BNFLS, ["report", "-"], { input: GRAMMAR, encoding: "utf8" }));

  assert.equal(await page.title(), "Grammar");
  assert.equal(await page.locator("img").count(), 0);
  assert.match(await page.locator("svg [data-clash]").textContent(), /clash on "else"/);
  await screenshot(page, "report");
  await page.getByRole("tab", { name: "Parse" }).click();
  await page.getByRole("button", { name: "Last" }).click();
  assert.match(await page.locator(".steps [role=status]").innerText(), /accept$/);
  await page.getByRole("tab", { name: "Table" }).click();
  await page.locator("td.clash a").first().click();
  assert.match(await page.locator("#source li:focus").innerText(), /^<stmt> ::=/);
  assert.deepEqual(complaints, []);
});
