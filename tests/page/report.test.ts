import path from "node:path";
import { describe, expect, test } from "vitest";
import { checkProject } from "../../src/engine/workspace.js";
import { formatReport } from "../../src/commands/lint/format-report.js";
import { accessibilityFaults, countRed, skipsBrowser, useBrowser } from "../support/browser.js";
import { projectWith } from "../support/check.js";
import { createMonorepo } from "../support/explorer.js";
import type { createProject } from "../support/project.js";

const LAYERS = "type = layers\nlayers = src/high, src/low\nbroken_contract_guidance = <b>Ask</b> first.";
const MODULES = { "src/high/a": "src/low/b zod", "src/low/b": "src/util zod", "src/util": "src/high/a" };

describe.skipIf(skipsBrowser)("the HTML report in Chromium", () => {
  const openFile = useBrowser();

  async function open(
    project: ReturnType<typeof createProject>,
    options: object = { javaScriptEnabled: false },
  ) {
    const check = await checkProject({ cwd: project.root, cache: false });
    project.write({ "report.html": await formatReport(check, "html") });
    const page = await openFile(path.join(project.root, "report.html"), "", options);
    const shown = async (selector: string) =>
      (await page.locator(`${selector}:visible`).allInnerTexts()).map((text) => text.replace(/\s+/g, " "));
    return { page, shown };
  }

  test("it shows each contract, the share of bad imports, and each folder's", async () => {
    const { page, shown } = await open(projectWith(LAYERS, MODULES));
    expect(await shown(".figures strong")).toEqual(["1 broken", "1 new violation", "20%"]);
    expect(await shown("tbody tr")).toEqual(["✕ BROKEN X layers 1 0 0"]);
    expect(await shown(".chain li")).toEqual([
      "src/low/b → src/util src/low/b.ts:1:1",
      "src/util → src/high/a src/util.ts:1:1",
    ]);
    expect(await shown(".guidance")).toEqual(["<b>Ask</b> first."]);
    expect(await shown(".folder:not(.titles)")).toEqual([
      "src 1 4 20%",
      "src/low 1 1 50%",
      "src/high 0 2 0%",
    ]);
    await page.locator("summary", { hasText: /^src\/low1/ }).click();
    expect(await shown(".folders li")).toEqual(["src/low/b → src/util src/low/b.ts:1:1 ✕ X"]);
  });

  test("on a phone, each folder's name has the width of the page, and nothing sticks out", async () => {
    const { page } = await open(projectWith(LAYERS, MODULES), { viewport: { width: 390, height: 800 } });
    expect((await page.locator("summary.folder > :first-child").first().boundingBox()).width).toBeGreaterThan(
      300,
    );
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  });

  test("a baselined import keeps the contract, and is still a bad import, but not red", async () => {
    const project = projectWith(LAYERS, MODULES);
    await project.check({ baseline: "update" });
    const { page, shown } = await open(project);
    expect(await shown("tbody tr")).toEqual(["✓ KEPT X layers 0 1 0"]);
    expect(await shown(".figures strong")).toEqual(["0 broken", "0 new violations", "20%"]);
    await page.locator("summary", { hasText: /^src\/low0/ }).click();
    expect(await shown(".folders li .tag")).toEqual(["⚑ X (baselined)"]);
    expect(await countRed(page)).toBe(0);
  });

  test("many violations are all there, and unfold a hundred at a time", async () => {
    const many = Object.fromEntries(
      Array.from({ length: 250 }, (_, index) => [`src/low/m${index}`, "src/high/a"]),
    );
    const { page, shown } = await open(projectWith(LAYERS, { "src/high/a": "", ...many }));
    expect([await page.locator(".chain").count(), await shown(".chain")]).toEqual([250, []]);
    await page.locator(".groups > li > details > summary").click();
    expect(await shown(".chain")).toHaveLength(100);
    expect(await shown(".batch summary")).toEqual(["101 to 200", "201 to 250"]);
  });

  test("what fails comes first, then warnings, and a file that breaks a contract is named once", async () => {
    const { page, shown } = await open(await createMonorepo());
    expect(await shown(".figures p")).toEqual([
      "5 broken 2 with severity warn, 0 contracts kept",
      "3 new violations 2 warnings, 1 in the baseline",
      expect.stringContaining("(4 of "),
    ]);
    expect(await shown("h3")).toEqual([
      "✕ BROKEN Features over utilities",
      "✕ BROKEN Pages log",
      "✕ BROKEN The cart's layers",
      "⚠︎ BROKEN (warn) No dead code",
      "⚠︎ BROKEN (warn) No database",
    ]);
    expect(await shown('[id="contract:dead"] :is(h4, .violations li)')).toEqual(["libs/util/unused.ts:1:1"]);
    await page.getByRole("link", { name: "The cart's layers" }).click();
    expect(await shown(":target > p.muted")).toEqual([
      "layers contract libs/cart:layers at libs/cart/.importlinter:1:1",
    ]);
  });

  test("a contract that only warns turns nothing red", async () => {
    const { page, shown } = await open(projectWith(`${LAYERS}\nseverity = warn`, MODULES));
    expect(await shown(".figures strong")).toEqual(["1 broken", "0 new violations", "20%"]);
    expect(await shown(".titles")).toEqual(["Folder New Warnings Good Share bad"]);
    expect(await countRed(page)).toBe(0);
  });

  test("in a folder the new come first, its own imports before its subfolders, and the clean last", async () => {
    const bad = "src/high/a";
    const project = projectWith(LAYERS, {
      [bad]: "",
      ...{ "src/low/clean/x": "", "src/low/known/x": bad, "src/low/known/y": bad, "src/low/old": bad },
    });
    await project.check({ baseline: "update" });
    project.edit({ "src/low/worse/x": bad, "src/low/young": bad });
    const { page, shown } = await open(project);
    await page.locator("summary", { hasText: /^src\/low2/ }).click();
    expect(await shown(".folders :is(.folder:not(.titles) > :first-child, code)")).toEqual([
      "src",
      "src/low",
      "src/low/young → src/high/a",
      "src/low/worse",
      "src/low/old → src/high/a",
      "src/low/known",
      "src/low/clean",
      "src/high",
    ]);
  });

  test.each(["light", "dark"])("axe finds no fault in the %s theme", async (colorScheme) => {
    const { page } = await open(await createMonorepo(), { colorScheme });
    await page.locator("details").evaluateAll((all) => all.map((each) => each.setAttribute("open", "")));
    expect(await accessibilityFaults(page)).toEqual([]);
  });
});
