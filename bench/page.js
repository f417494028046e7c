// Times a page that `import-linter explore` wrote, in Chromium: node bench/page.js FILE [FOLDER...]
import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const RUNS = 5;
const [file, ...folders] = process.argv.slice(2);
const executablePath = execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath, chromiumSandbox: process.getuid?.() !== 0 });

/** Runs in the page: the time to the next paint, from going into the folder or else from navigation. */
async function timeToPaint(folder) {
  const started = folder === undefined ? 0 : performance.now();
  if (folder !== undefined) {
    globalThis.location.hash = `in=${folder}`;
    await new Promise((resolve) => globalThis.addEventListener("hashchange", resolve));
  }
  await new Promise((resolve) => globalThis.requestAnimationFrame(() => setTimeout(resolve)));
  return performance.now() - started;
}

const steps = [undefined, ...folders].map((folder) => ({ folder, times: [] }));
for (let run = 0; run < RUNS; run++) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.goto(pathToFileURL(file).href);
  for (const { folder, times } of steps) times.push(await page.evaluate(timeToPaint, folder));
  await page.close();
}
await browser.close();
for (const { folder, times } of steps)
  console.log(`${folder ?? "Opening"}: ${Math.round(times.sort((a, b) => a - b)[RUNS >> 1])} ms`);
