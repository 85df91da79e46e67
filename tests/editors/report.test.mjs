import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";

import { eventually, isInView, launchBrowser, screenshot } from "./workbench.mjs";

const GRAMMAR = `// bnfls: accept if x then go else go
<stmt> ::= "if" "x" "then" <stmt> [ "else" <stmt> ] | "go" { "," "go" }
         | "</script><script>document.title='run'</script>" | '"><img src=x>@style@'
`;

const LONG = Array.from({ length: 300 }, (_, at) => `<rule ${at}> ::= "word${at}" <rule ${(at + 150) % 300}> | <rule ${(at + 1) % 300}> "!" | "z"\n`).join("");

let browser, folder;
before(async () => {
  browser = await launchBrowser();
  folder = mkdtempSync(join(tmpdir(), "bnfls-"));
});
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** Runs a command that writes to `output`, and opens `file`. Whatever the page logs or fetches is a complaint. */
async function open(command, grammar, output, file = output) {
  execFileSync(process.env.BNFLS, [command, "-", "-o", join(folder, output)], { input: grammar, stdio: "pipe" });
  const page = await browser.newPage({ viewport: { width: 1000, height: 640 } });
  const complaints = [];
  page.on("console", (message) => complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("request", (request) => request.isNavigationRequest() || complaints.push(request.url()));
  await page.goto(pathToFileURL(join(folder, file)).href);
  return { page, complaints };
}

test("a report works alone, and the grammar's text stays text", async () => {
  const { page, complaints } = await open("report", GRAMMAR, "text.html");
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

test("a name leads to its diagram, that to its users, and Back to where one was", async () => {
  const { page, complaints } = await open("report", LONG, "links.html");
  const shows = (id) => eventually(async () => assert.ok(await isInView(page.locator(`#${id} figcaption`)), id), 5000);
  await page.locator("#index").getByRole("link", { name: "rule 20", exact: true }).click();
  await shows("rule-rule-20");
  await page.locator("#rule-rule-20 svg a", { hasText: "rule 170" }).click();
  await shows("rule-rule-170");
  await page.locator("#rule-rule-170 p").getByRole("link", { name: "<rule 169>" }).click();
  await shows("rule-rule-169");
  await page.getByRole("tab", { name: "Sets" }).click();
  for (const id of ["rule-rule-169", "rule-rule-170", "rule-rule-20"]) {
    await page.goBack();
    await shows(id);
  }
  await page.reload();
  await shows("rule-rule-20");
  assert.deepEqual(complaints, []);
});

test("the search finds names and terminals", async () => {
  const { page } = await open("report", LONG, "search.html");
  await page.getByRole("searchbox").fill("WORD299");
  assert.deepEqual(await page.locator("#index a:visible").allInnerTexts(), ["rule 299"]);
  await page.getByRole("searchbox").fill("rule 25");
  await page.getByRole("searchbox").press("Enter");
  assert.match(page.url(), /#rule-rule-25$/);
  assert.ok(await isInView(page.locator("#rule-rule-25 figcaption")));
});

test("a diagram is an SVG file in which each label fits its box, and names link to other files", async () => {
  const literal = `"<&>  ${"long ".repeat(20)}"`;
  const { page, complaints } = await open("diagram", `<a b> ::= ${literal} <c>\n<c> ::= "c"\n`, "svg", "svg/a-b.svg");
  assert.equal((await page.locator(".terminal text").textContent()).trim(), literal.replace("  ", "\u00a0\u00a0"));
  const [box, label] = await Promise.all(["rect", "text"].map((part) => page.locator(`.terminal ${part}`).boundingBox()));
  assert.ok(label.width < box.width && label.width > box.width * 0.8);
  await page.locator("a").click();
  await page.waitForURL(/\/c\.svg$/);
  assert.deepEqual(complaints, []);
});
