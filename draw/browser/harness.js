// Makes pages with the program, and opens them in a Chromium that records all that a page must not do.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { after, before, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

/** @import { Browser, Page } from "playwright-core" */

const top = fileURLToPath(new URL("../..", import.meta.url));
const program = resolve(top, process.env.SHAPCAST ?? "target/debug/shapcast");
const scratch = mkdtempSync(join(tmpdir(), "shapcast-"));

/** A phone and a laptop. */
const SCREENS = [{ width: 390, height: 844 }, { width: 1280, height: 800 }];

let viewport = SCREENS[1];
/** @type {Browser | undefined} */
let browser;

before(async () => {
  assert(existsSync(program), `${program} is missing; build it, or name the program in SHAPCAST`);
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = ["chromium", "chromium-browser"].flatMap((name) => folders.map((folder) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? found.find(existsSync);
  assert(executablePath, "there is no chromium on PATH; install it, or name it in CHROMIUM");
  browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
});

after(async () => {
  await browser?.close();
  rmSync(scratch, { recursive: true });
});

/**
 * One test for each screen. Tests in a file run one after another.
 * @type {(name: string, body: (width: number) => Promise<void>) => void}
 */
export function onEachScreen(name, body) {
  for (const screen of SCREENS) {
    test(`${name}, at ${screen.width} pixels`, () => {
      viewport = screen;
      return body(screen.width);
    });
  }
}

/** @param {string} name */
export const imagePath = (name) => join(top, "docs", "images", name);

/** @param {string} name */
export const casePath = (name) => join(top, "cases", `${name}.json`);

/** @type {(name: string, content: string) => void} */
export const write = (name, content) => writeFileSync(join(scratch, name), content);

/** @param {string} name */
export const read = (name) => readFileSync(join(scratch, name), "utf8");

/**
 * Runs the program in the scratch folder, and returns what it prints.
 * @type {(status: number, ...args: string[]) => string}
 */
export function shapcast(status, ...args) {
  const ran = spawnSync(program, args, { cwd: scratch, encoding: "utf8" });
  assert.equal(ran.status, status, ran.stderr);
  return ran.stdout;
}

/**
 * Opens a file of the scratch folder, and returns every error, dialog and request that `use` then sees.
 * @type {(name: string, use: (page: Page) => Promise<void>) => Promise<string[]>}
 */
export async function watch(name, use) {
  assert(browser);
  const page = await browser.newPage({ viewport, offline: true });
  const address = pathToFileURL(join(scratch, name)).href;
  /** @type {string[]} */
  const faults = [];
  page.on("console", (message) => faults.push(`console: ${message.text()}`));
  page.on("pageerror", (error) => faults.push(`error: ${error.message}`));
  page.on("request", (request) => request.url() === address || faults.push(`request: ${request.url()}`));
  page.on("dialog", (dialog) => dialog.dismiss().then(() => faults.push("dialog")));
  await page.goto(address);
  await use(page);
  await page.close();
  return faults;
}

/**
 * Makes the page of `run.jsonl` and uses it, which must cause no fault.
 * @type {(status: number, flags: string[], use: (page: Page) => Promise<void>) => Promise<void>}
 */
export async function visit(status, flags, use) {
  shapcast(status, "report", "run.jsonl", "-o", "run.html", ...flags);
  assert.deepEqual(await watch("run.html", use), []);
}
