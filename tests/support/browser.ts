import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";

const executablePath = (process.env.PATH ?? "")
  .split(path.delimiter)
  .map((folder) => path.join(folder, "chromium"))
  .find((file) => fs.existsSync(file));

/** In CI a missing browser fails the tests, so that they cannot be skipped unnoticed. */
export const skipsBrowser = executablePath === undefined && !process.env.CI;

type PageOptions = Pick<BrowserContextOptions, "viewport" | "colorScheme" | "javaScriptEnabled">;

/**
 * Call it in a `describe`. A page that it opens fails its test on any error, and on any request.
 * The tests share a tab, since a new one costs a process.
 */
export function useBrowser() {
  let browser: Browser | undefined;
  const tabs = new Map<boolean, Page>();
  beforeAll(async () => {
    if (executablePath === undefined) throw new Error("chromium is not on PATH.");
    browser = await chromium.launch({ executablePath, chromiumSandbox: process.getuid?.() !== 0 });
  });
  afterAll(() => browser?.close());

  return async (file: string, hash = "", options: PageOptions = {}) => {
    const { viewport, colorScheme = "light", javaScriptEnabled = true } = options;
    const page =
      tabs.get(javaScriptEnabled) ??
      (await (browser as Browser).newPage({ offline: true, javaScriptEnabled }));
    tabs.set(javaScriptEnabled, page);
    await page.setViewportSize(viewport ?? { width: 1400, height: 900 });
    await page.emulateMedia({ colorScheme });
    await page.mouse.move(0, 0);
    const url = pathToFileURL(file).href;
    const faults: string[] = [];
    for (const event of ["pageerror", "console", "request"]) page.removeAllListeners(event);
    page.on("pageerror", (error) => faults.push(String(error.stack)));
    page.on("console", (message) => faults.push(message.text()));
    page.on("request", (request) => request.url().startsWith(url) || faults.push(request.url()));
    onTestFinished(async () => {
      await page.evaluate("localStorage.clear()");
      expect(faults).toEqual([]);
    });
    await page.goto(url + hash);
    return page;
  };
}

/** What axe finds against WCAG 2.1 AA and its own best practices, as rules with their elements. */
export async function accessibilityFaults(page: Page) {
  await page.evaluate(`window.axe ?? (() => { ${axe.source} })(), 0`);
  const { violations } = await page.evaluate(() => (window as unknown as { axe: typeof axe }).axe.run());
  // A box's name starts with its label, and then spells out the numbers and signs that are drawn beside it.
  const isSpeltOut = (id: string, html: string) =>
    id === "label-content-name-mismatch" && html.startsWith('<g class="box ');
  return violations.flatMap(({ id, nodes }) =>
    nodes
      .filter(({ html }) => !isSpeltOut(id, html))
      .map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
  );
}

/** How many elements in sight are drawn in a strong red. */
export function countRed(page: Page) {
  return page.locator("body *:visible").evaluateAll(
    (all) =>
      all.filter((part) => {
        const { color, backgroundColor, borderLeftColor, fill, stroke } = getComputedStyle(part);
        return [color, backgroundColor, borderLeftColor, fill, stroke].some((colour) => {
          const [red = 0, green = 0, blue = 0] = colour.match(/\d+/g)?.map(Number) ?? [];
          return red > 150 && green < 60 && blue < 60;
        });
      }).length,
  );
}
