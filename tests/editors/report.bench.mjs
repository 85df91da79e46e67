// Times how long a report takes until its search has led to a rule, beside an empty page in the same browser.
// Usage: node report.bench.mjs report.html

import { pathToFileURL } from "node:url";

import { launchBrowser } from "./workbench.mjs";

const ROUNDS = 5;
const browser = await launchBrowser();

async function median(job) {
  const times = [];
  for (let round = 0; round < ROUNDS; round++) {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
    const began = performance.now();
    await job(page);
    await page.evaluate(() => new Promise((painted) => globalThis.requestAnimationFrame(painted)));
    times.push(performance.now() - began);
    await page.close();
  }
  return Math.round(times.sort((a, b) => a - b)[Math.floor(ROUNDS / 2)]);
}

async function findLastRule(page) {
  await page.goto(pathToFileURL(process.argv[2]).href);
  // Locators would add their own walks over the page to the time.
  const name = await page.evaluate(() => {
    globalThis.document.getElementById("search").focus();
    return globalThis.document.querySelector("#index a:last-child").textContent;
  });
  await page.keyboard.insertText(name);
  await page.keyboard.press("Enter");
  await page.waitForURL(/#rule-/);
}

const empty = await median((page) => page.goto("data:text/html,<p>"));
const loaded = await median((page) => page.goto(pathToFileURL(process.argv[2]).href));
const found = await median(findLastRule);
console.log(`empty page ${empty} ms, report loaded ${loaded} ms, a rule found by search ${found} ms`);
await browser.close();
