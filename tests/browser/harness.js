// A real daemon, a real Chromium, and a student's view of the page.

/** @import { TestContext } from "node:test" */
/** @import { BrowserContextOptions, Locator, Page } from "playwright-core" */
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { after } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

/** Ample even on a loaded machine. No test waits this long unless it fails. */
const PATIENCE_MS = 30_000;
const PROGRAMS = process.env.SEQUENT_PROGRAMS ?? fileURLToPath(new URL("../../target/debug", import.meta.url));

export const folder = mkdtempSync(join(tmpdir(), "sequentd-browser-"));

/** @param {"sequent" | "sequentd"} name */
export function program(name) {
  return join(PROGRAMS, name);
}

/** @param {string} id A row of `fixtures/paper.tsv`. */
export function paper(id) {
  const rows = readFileSync(new URL("../fixtures/paper.tsv", import.meta.url), "utf8").split("\n");
  const [, , typed, canonical] = rows.find((row) => row.startsWith(`${id}\t`))?.split("\t") ?? [];
  return { typed, canonical };
}

export async function startDaemon(config = "", address = "127.0.0.1:0") {
  const file = join(mkdtempSync(join(folder, "daemon-")), "sequentd.toml");
  writeFileSync(file, config);
  const child = spawn(program("sequentd"), ["--config", file, "--listen", address]);
  let log = "";
  child.stderr.on("data", (chunk) => (log += chunk));
  const exit = once(child, "close");
  const stop = async () => {
    child.kill("SIGKILL");
    await exit;
  };
  for await (const line of createInterface(child.stdout)) return { address: line.replace("listening on ", ""), stop };
  await exit;
  throw new Error(`sequentd does not listen: ${log}`);
}

const executablePath = (process.env.PATH ?? "")
  .split(delimiter)
  .map((directory) => join(directory, "chromium"))
  .find(existsSync);
assert.ok(executablePath, "chromium is not on PATH: use ./run test");
const args = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--disable-gpu",
];
const browser = await chromium.launch({ executablePath, args });
export const daemon = await startDaemon();

after(async () => {
  await Promise.all([browser.close(), daemon.stop()]);
  rmSync(folder, { recursive: true });
});

/**
 * Opens the trainer in a new profile. An error in the page, a breach of its content security
 * policy or a request to another host fails the test.
 * @param {TestContext} test
 * @param {string} sequent Empty for the first screen.
 * @param {BrowserContextOptions & { address?: string }} [options]
 */
export async function visit(test, sequent, { address = daemon.address, ...options } = {}) {
  const baseURL = `http://${address}/`;
  const context = await browser.newContext({ baseURL, reducedMotion: "reduce", ...options });
  context.setDefaultTimeout(PATIENCE_MS);
  const page = await context.newPage();
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.stack ?? error.message));
  page.on("request", (request) => request.url().startsWith(baseURL) || faults.push(request.url()));
  page.on("console", (message) => {
    const isRefusedCall = message.location().url.includes("/sequent.v1.Prover/");
    if (message.type() === "error" && !isRefusedCall) faults.push(message.text());
  });
  test.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(sequent ? `#s=${encodeURIComponent(sequent)}` : "");
  return new Student(page);
}

export class Student {
  /** @param {Page} page */
  constructor(page) {
    this.page = page;
    this.sequents = page.locator("#tree [data-verdict]");
    this.goal = page.locator("#tree [aria-current]");
  }

  /** @param {string} name */
  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  /** @param {string} name */
  rule(name) {
    return this.page.locator(`#rules [value="${name}"]`);
  }

  /**
   * A formula of the selected sequent.
   * @param {string} text
   */
  formula(text) {
    return this.goal
      .locator(".formula")
      .filter({ hasText: exactly(text) })
      .first();
  }

  /**
   * Waits until an element shows some text.
   * @param {string} selector
   * @param {string | RegExp} text
   */
  async sees(selector, text) {
    const found = this.page.locator(selector);
    await found
      .filter({ hasText: text })
      .first()
      .waitFor()
      .catch(async () => {
        assert.fail(`${selector} shows ${JSON.stringify(await found.allTextContents())}, and not ${text}`);
      });
  }

  /**
   * @param {string} sequent
   * @param {string} verdict
   */
  async isAt(sequent, verdict = "valid") {
    await this.sees(`#tree [aria-current][data-verdict="${verdict}"]`, exactly(sequent));
  }

  /**
   * Does something, and waits until the tree has changed.
   * @param {() => Promise<unknown>} action
   */
  async changes(action) {
    await this.goal.waitFor();
    const before = await this.page.locator("#tree").textContent();
    await action();
    await this.page.waitForFunction((before) => document.getElementById("tree")?.textContent !== before, before);
  }

  /**
   * Clicks a rule and the main connective of a formula, and types the term.
   * @param {string} rule
   * @param {string} formula
   * @param {string} [term]
   */
  async applies(rule, formula, term) {
    await this.changes(async () => {
      await this.rule(rule).click();
      await mainSign(this.formula(formula), rule).click();
      if (term === undefined) return;
      await this.page.locator("#term").fill(term);
      await this.page.keyboard.press("Enter");
    });
  }

  /** @param {string} command An entry of the menu that gives a file. */
  async downloads(command) {
    await this.button("Proof").click();
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.button(command).click()]);
    return readFileSync(await download.path());
  }

  /**
   * @param {string} name
   * @param {Buffer | string} contents
   */
  async opens(name, contents) {
    await this.page.locator("main:visible").waitFor();
    const [chooser] = await Promise.all([this.page.waitForEvent("filechooser"), this.button("Open").click()]);
    await chooser.setFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(contents) });
  }
}

/** @param {string} text */
function exactly(text) {
  return new RegExp(`^${text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")}$`);
}

/**
 * The first sign of `rule` in a formula, or else its first sign of all.
 * @param {Locator} formula
 * @param {string} rule
 */
function mainSign(formula, rule) {
  return formula.locator("[data-at]", { hasText: /^[∀∃¬∧∨→↔]/.test(rule) ? rule[0] : "" }).first();
}
