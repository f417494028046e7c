import path from "node:path";
import { describe, expect, test } from "vitest";
import { checkProject } from "../../src/engine/workspace.js";
import { formatReport } from "../../src/commands/lint/format-report.js";
import { skipsBrowser, useBrowser } from "../support/browser.js";
import { projectWith } from "../support/check.js";

const LAYERS = "type = layers\nlayers = src/high, src/low\nbroken_contract_guidance = <b>Ask</b> first.";
const MODULES = { "src/high/a": "src/low/b zod", "src/low/b": "src/util zod", "src/util": "src/high/a" };

describe.skipIf(skipsBrowser)("the HTML report in Chromium", () => {
  const openFile = useBrowser();

  async function open(project: ReturnType<typeof projectWith>) {
    const check = await checkProject({ cwd: project.root, cache: false });
    project.write({ "report.html": await formatReport(check, "html") });
    const page = await openFile(path.join(project.root, "report.html"), "", { javaScriptEnabled: false });
    const shown = async (selector: string) =>
      (await page.locator(`${selector}:visible`).allInnerTexts()).map((text) => text.replace(/\s+/g, " "));
    return { page, shown };
  }

  test("it shows each contract, the share of bad imports, and each folder's", async () => {
    const { page, shown } = await open(projectWith(LAYERS, MODULES));
    expect(await shown(".figures strong")).toEqual(["1 broken", "1 violation", "20%"]);
    expect(await shown("tbody tr")).toEqual(["✕ BROKEN X layers 1 0 0"]);
    expect(await shown(".chain li")).toEqual([
      "src/low/b → src/util src/low/b.ts:1:1",
      "src/util → src/high/a src/util.ts:1:1",
    ]);
    expect(await shown(".guidance")).toEqual(["<b>Ask</b> first."]);
    expect(await shown(".folder:not(.titles)")).toEqual([
      "src 4 1 20%",
      "src/low 1 1 50%",
      "src/high 2 0 0%",
    ]);
    await page.locator("summary", { hasText: /^src\/low1/ }).click();
    expect(await shown(".folders li")).toEqual(["src/low/b → src/util src/low/b.ts:1:1 x"]);
  });

  test("a baselined import keeps the contract, and is still a bad import", async () => {
    const project = projectWith(LAYERS, MODULES);
    await project.check({ baseline: "update" });
    const { shown } = await open(project);
    expect(await shown("tbody tr")).toEqual(["✓ KEPT X layers 0 1 0"]);
    expect(await shown(".figures strong")).toEqual(["0 broken", "0 violations", "20%"]);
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
});
