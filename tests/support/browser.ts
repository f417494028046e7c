import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, type BrowserContextOptions, chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";

const executablePath = (process.env.PATH ?? "")
  .split(path.delimiter)
  .map((folder) => path.join(folder, "chromium"))
  .find((file) => fs.existsSync(file));

/** In CI a missing browser fails the tests, so that they cannot be skipped unnoticed. */
export const skipsBrowser = executablePath === undefined && !process.env.CI;

/** Call it in a `describe`. A page that it opens fails its test on any error, and on any request. */
export function useBrowser() {
  let browser: Browser | undefined;
  beforeAll(async () => {
    if (executablePath === undefined) throw new Error("chromium is not on PATH.");
    browser = await chromium.launch({ executablePath, chromiumSandbox: process.getuid?.() !== 0 });
  });
  afterAll(() => browser?.close());

  return async (file: string, hash = "", options: BrowserContextOptions = {}) => {
    const page = await (browser as Browser).newPage({
      viewport: { width: 1400, height: 900 },
      offline: true,
      ...options,
    });
    const url = pathToFileURL(file).href;
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(String(error.stack)));
    page.on("console", (message) => faults.push(message.text()));
    page.on("request", (request) => request.url().startsWith(url) || faults.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url + hash);
    return page;
  };
}
