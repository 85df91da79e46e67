// Starts VS Code with the packaged extension in a fresh profile, and gives the moves of a user.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";

import { chromium } from "playwright-core";

const PATIENCE = Number(process.env.PATIENCE_MS ?? 45_000);

function onPath(program) {
  const path = process.env.PATH.split(delimiter).map((folder) => join(folder, program)).find(existsSync);
  if (!path) throw new Error(`${program} is not on PATH`);
  return path;
}

export function launchBrowser() {
  return chromium.launch({ executablePath: onPath("chromium"), args: ["--disable-background-networking"] });
}

export async function screenshot(page, name) {
  if (!process.env.SCREENSHOTS) return;
  await page.waitForTimeout(700);
  await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
}

/** Retries `check` until it no longer throws. */
export async function eventually(check, patience = PATIENCE) {
  const deadline = Date.now() + patience;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await new Promise((done) => setTimeout(done, 100));
    }
  }
}

/** Whether the middle of an element is on the screen, with nothing over it. */
export function isInView(locator) {
  return locator.evaluate((element) => {
    const { left, top, width, height } = element.getBoundingClientRect();
    return element.contains(element.ownerDocument.elementFromPoint(left + width / 2, top + height / 2));
  });
}

const QUIET = {
  "workbench.startupEditor": "none",
  "chat.disableAIFeatures": true,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "files.autoSave": "off",
  "editor.minimap.enabled": false,
  "workbench.editor.useModal": "off",
  "security.workspace.trust.startupPrompt": "never",
};

/** `files` is given the workspace's folder, and returns the text of each file in it. */
export async function startWorkbench(files, { isTrusted = true } = {}) {
  const root = mkdtempSync(join(tmpdir(), "bnfls-"));
  const write = (path, text) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  };
  write("user/User/settings.json", JSON.stringify(QUIET));
  for (const [name, text] of Object.entries(files(join(root, "grammars")))) write(`grammars/${name}`, text);

  // code-server needs the Node.js that was installed beside it: on an older one, no extension starts.
  const PATH = dirname(onPath("code-server")) + delimiter + process.env.PATH;
  const env = { ...process.env, PATH, EXTENSIONS_GALLERY: "{}" };
  const profile = ["--config", join(root, "config.yaml"), "--user-data-dir", join(root, "user"), "--extensions-dir", join(root, "extensions")];
  execFileSync("code-server", [...profile, "--install-extension", resolve(process.env.VSIX)], { env, stdio: "pipe" });
  const flags = ["--auth", "none", "--bind-addr", "127.0.0.1:0", "--disable-telemetry", "--disable-update-check"];
  if (isTrusted) flags.push("--disable-workspace-trust");
  const server = spawn("code-server", [...profile, ...flags], { env, detached: true, stdio: ["ignore", "pipe", "inherit"] });
  const kill = () => server.exitCode === null && server.signalCode === null && process.kill(-server.pid, "SIGKILL");
  process.on("exit", kill);
  let log = "";
  server.stdout.on("data", (chunk) => (log += chunk));
  const address = await eventually(() => /http:\/\/127\.0\.0\.1:\d+/.exec(log)[0]);

  const browser = await launchBrowser();
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  page.setDefaultTimeout(PATIENCE);
  await page.goto(`${address}/?folder=${join(root, "grammars")}`);
  await page.getByRole("treeitem").first().waitFor();
  const editor = page.locator(".editor-instance .monaco-editor:visible").first();

  return {
    page,
    editor,
    folder: join(root, "grammars"),
    panel: page.frameLocator("iframe.webview").frameLocator("#active-frame"),
    status: page.locator('.statusbar-item[id$="bnfls.status"]'),
    /** Through the editor, as the workbench does not notice when the file changes on disk. */
    async configure(settings) {
      const wanted = { ...QUIET, ...settings };
      const saved = () => JSON.parse(readFileSync(join(root, "user/User/settings.json"), "utf8"));
      await this.run("View: Focus First Editor Group");
      await this.run("Preferences: Open User Settings (JSON)");
      // Keys are lost if the editor is still loading, or the focus moves.
      await eventually(async () => {
        await page.locator('.monaco-editor[data-uri$="settings.json"]').click();
        await page.keyboard.press("Control+A");
        await page.keyboard.insertText(JSON.stringify(wanted));
        // What the editor has closed by itself.
        await page.keyboard.press("Control+Shift+End");
        await page.keyboard.press("Delete");
        await page.keyboard.press("Control+S");
        await eventually(() => assert.deepEqual(saved(), wanted), PATIENCE / 10);
      });
      await page.locator(".tab.active:not(.dirty)", { hasText: "settings.json" }).waitFor();
      await this.run("View: Close Editor");
    },
    async open(name) {
      if (await page.locator(".monaco-workbench.nosidebar").isVisible()) await page.keyboard.press("Control+B");
      await page.getByRole("treeitem", { name }).dblclick();
      await page.locator(`.monaco-editor[data-uri$="${name}"] .view-line`).first().waitFor();
    },
    async pick(text, typed = text) {
      await page.locator(".quick-input-box input").fill(typed);
      await page.locator(".quick-input-list .monaco-list-row", { hasText: text }).first().click();
    },
    async run(command) {
      // The palette closes if the focus moves, as it does a moment after an editor is closed.
      await eventually(async () => {
        await page.keyboard.press("F1");
        await page.locator(".quick-input-box input").fill(`>${command}`, { timeout: PATIENCE / 10 });
        await page.locator(".quick-input-list .monaco-list-row", { hasText: command }).first().waitFor({ timeout: PATIENCE / 5 });
      });
      await page.locator(".quick-input-list .monaco-list-row", { hasText: command }).first().click();
    },
    async goTo(line, column) {
      await editor.locator(".view-line").first().click();
      await page.keyboard.press("Control+G");
      await page.locator(".quick-input-box input").fill(`:${line}:${column}`);
      await page.keyboard.press("Enter");
      await page.locator(".quick-input-widget").waitFor({ state: "hidden" });
      await page.locator(".statusbar-item", { hasText: `Ln ${line},` }).waitFor();
    },
    /** The lines on screen. */
    async text() {
      const lines = await editor.locator(".view-line").evaluateAll((all) => all.map((line) => [line.offsetTop, line.textContent]));
      return lines.sort((a, b) => a[0] - b[0]).map(([, text]) => text.replaceAll("\u00a0", " ")).join("\n");
    },
    async stop() {
      await browser.close();
      if (kill()) await once(server, "exit");
      rmSync(root, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}
