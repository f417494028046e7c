import type { Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import { skipsBrowser, useBrowser } from "../support/browser.js";
import { configuration, sources } from "../support/check.js";
import { writeExplorer } from "../support/explorer.js";
import { createProject } from "../support/project.js";

/** Every layer imports every lower one, so several arrows run side by side. */
const FILES = {
  ...configuration("type = layers\nlayers = src/ui, src/logic, src/data, src/base"),
  ...sources({
    "src/ui/index": "src/logic/order src/data/db src/base/log src/ui/parts/button react",
    "src/ui/parts/button": "src/ui/parts/icons/star react",
    "src/ui/parts/icons/star": "",
    "src/ui/page.test": "src/base/log",
    "src/logic/order": "src/data/db src/base/log",
    "src/logic/price": "src/data/db",
    "src/data/db": "src/base/log",
    "src/base/log": "src/ui/index",
  }),
};

const eventually = <T>(read: () => Promise<T>) => expect.poll(read, { timeout: 10_000, interval: 20 });
const heading = (page: Page) => eventually(() => page.locator(".details h2").textContent());

async function search(page: Page, query: string) {
  await page.getByRole("combobox").fill(query);
  await page.keyboard.press("Enter");
}

describe.skipIf(skipsBrowser)("the explorer does what is clicked", () => {
  const openFile = useBrowser();
  const open = async (hash = "") =>
    openFile(await writeExplorer(createProject(FILES)), hash, { viewport: { width: 1280, height: 800 } });

  test("a click anywhere along an arrow picks that arrow", async () => {
    const page = await open();
    const targets = await page.locator(".arrows .arrow").evaluateAll((arrows) =>
      arrows.flatMap((arrow) => {
        const line = arrow.querySelector(".line");
        return [0.2, 0.8].map((share) => {
          const { x, y } = line
            .getPointAtLength(line.getTotalLength() * share)
            .matrixTransform(line.getScreenCTM());
          return { x, y, name: arrow.ariaLabel.split(":")[0] };
        });
      }),
    );
    expect(targets).toHaveLength(14);
    for (const { x, y, name } of targets) {
      await page.mouse.click(x, y);
      await heading(page).toBe(name);
    }
  });

  test("a click on an arrow's number or badge picks that arrow", async () => {
    const page = await open();
    const { x, y, width, height } = await page.locator(".labels .new").boundingBox();
    await page.mouse.click(x + width * 0.75, y + height / 2);
    await heading(page).toBe("base/ → ui/");
  });

  test("imports of packages are not counted as imports between a folder's parts", async () => {
    const page = await open("#in=src/ui&packages=on");
    expect(await page.locator(".details").textContent()).toContain("1 import between its parts");
  });

  test("a search for an index file, and a link to it, lead to the file", async () => {
    const page = await open();
    await search(page, "src/ui/index.ts:1");
    await heading(page).toBe("src/ui/index.ts");
    await search(page, "src/ui");
    await heading(page).toBe("src/ui");
    await search(page, "src/base/log -> src/ui (l.1)");
    await page.locator(".details .target a").click();
    await heading(page).toBe("src/ui/index.ts");
  });

  test("a line of the report leads to that import alone", async () => {
    const page = await open();
    await search(page, "- src/logic/price -> src/data/db (l.1)");
    await eventually(() => page.locator(".details code").allTextContents()).toEqual(["src/logic/price.ts:1"]);
  });

  test("Esc brings back the filters, adds no history entry and keeps the focus", async () => {
    const page = await open();
    const tests = page.getByLabel("Tests");
    await tests.uncheck();
    await page.locator(".contracts summary").click();
    await page.locator(".contracts .violation").click();
    await eventually(() => tests.isChecked()).toBe(true);
    const state = () => page.evaluate(() => [history.length, document.activeElement.className]);
    const before = await state();
    await page.keyboard.press("Escape");
    await eventually(() => tests.isChecked()).toBe(false);
    expect(await state()).toEqual(before);
  });

  test("a double click goes down one level", async () => {
    const page = await open("#in=src/ui");
    await page.locator('.box[aria-label^="parts/"]').click();
    await heading(page).toBe("src/ui/parts");
    await page.locator('.box[aria-label^="icons/"]').dispatchEvent("click", { detail: 2 });
    expect(await page.evaluate(() => location.hash)).toBe("#in=src/ui/parts");
  });
});
