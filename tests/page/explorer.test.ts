import path from "node:path";
import type { Locator, Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import { explore } from "../../src/commands/explore/explore.js";
import { openSession } from "../../src/engine/workspace.js";
import { skipsBrowser, useBrowser } from "../support/browser.js";
import { configuration, sources } from "../support/check.js";
import { createProject } from "../support/project.js";

const SHOP = {
  ...configuration(
    "type = layers\nlayers = src/ui, src/logic, src/data\nbroken_contract_guidance = Ask first.",
  ),
  ...sources({
    "src/ui/page": "src/logic/order src/logic/price src/ui/parts/button",
    "src/ui/parts/button": "react",
    "src/ui/page.test": "src/ui/page",
    "src/logic/order": "src/data/db src/data/cache",
    "src/logic/price": "src/data/db src/data/cache",
    "src/data/db": "pg src/log",
    "src/data/cache": "",
    "src/log": "src/ui/parts/button",
  }),
};

const eventually = <T>(read: () => Promise<T>) => expect.poll(read, { timeout: 30_000, interval: 20 });
const texts = (page: Page, selector: string) => eventually(() => page.locator(selector).allTextContents());
const labels = (parts: Locator) => parts.evaluateAll((all) => all.map((each) => each.ariaLabel));
const box = (page: Page, label: string) => page.locator(`.box[aria-label^="${label}"]`);
const focused = (page: Page) => eventually(() => page.evaluate(() => document.activeElement?.ariaLabel));

async function clickMiddle(page: Page, selector: string) {
  const { x, y } = await page.locator(selector).evaluate((line: SVGPathElement) => {
    const point = line.getPointAtLength(line.getTotalLength() / 2);
    const { x, y } = point.matrixTransform(line.getScreenCTM() ?? undefined);
    return { x, y };
  });
  await page.mouse.click(x, y);
}

describe.skipIf(skipsBrowser)("the explorer in Chromium", () => {
  const openFile = useBrowser();

  async function open(
    files: Record<string, string> = SHOP,
    { module = undefined as string | undefined, hash = "", options = {} } = {},
  ) {
    const project = createProject(files);
    const { page } = await explore(await openSession({ cwd: project.root, cache: false }), module);
    project.write({ "page.html": page });
    return openFile(path.join(project.root, "page.html"), hash, options);
  }

  test("the graph leads down, and marks layers, cuts and what breaks a contract", async () => {
    const page = await open();
    const tops = [];
    for (const label of ["ui/", "logic/", "data/"])
      tops.push((await box(page, label).boundingBox())?.y ?? NaN);
    expect(tops[0] < tops[1] && tops[1] < tops[2]).toBe(true);
    await texts(page, ".box.layered text").toEqual(
      expect.arrayContaining(["ui/3 · L1", "logic/2 · L2", "data/2 · L3"]),
    );
    expect(await labels(page.locator(".arrows .broken"))).toEqual([
      expect.stringContaining("data/ → log.ts: 1 import, 1 breaking a contract"),
    ]);
    expect(await page.locator(".arrows .cut").count()).toBe(1);
    await texts(page, ".labels .broken").toEqual(["⚠︎1"]);
  });

  test("an arrow and a cell list their imports with file and line", async () => {
    const page = await open();
    await clickMiddle(page, '.arrow[aria-label^="ui/ → logic/"] .line');
    await texts(page, ".details code").toEqual(["src/ui/page.ts:1", "src/ui/page.ts:2"]);
    await page.getByRole("button", { name: "Matrix" }).click();
    await page.locator('.cell[title^="data/ → log.ts"]').click();
    await texts(page, ".details .import").toEqual(["src/data/db.ts:2→ src/log⚠︎ X"]);
  });

  test("dragging a zoomed graph scrolls it, and opens nothing", async () => {
    const page = await open();
    await page.getByLabel("Zoom in").click({ clickCount: 4 });
    await box(page, "logic/").hover();
    const scrolled = () => page.locator(".frame").evaluate(({ scrollTop }) => scrollTop);
    const before = await scrolled();
    const { x = 0, y = 0 } = (await box(page, "logic/").boundingBox()) ?? {};
    await page.mouse.move(x + 30, y + 30);
    await page.mouse.down();
    await page.mouse.move(x + 30, y + 70, { steps: 4 });
    await page.mouse.up();
    expect([await scrolled(), await page.evaluate(() => location.hash)]).toEqual([before - 40, ""]);
  });

  test("the breadcrumb, the back button and the address keep the place", async () => {
    const page = await open();
    await box(page, "ui/").click();
    await box(page, "parts/").click();
    await texts(page, ".breadcrumb a:not(:first-child)").toEqual(["src", "ui", "parts"]);
    await page.goBack();
    await page.reload();
    await texts(page, ".breadcrumb [aria-current]").toEqual(["ui"]);
    expect(new URL(page.url()).hash).toBe("#in=src/ui");
    await page.locator(".breadcrumb").getByText("src", { exact: true }).click();
    await box(page, "logic/").waitFor();
  });

  test("it opens at the module that was named, whatever a stale address says", async () => {
    const page = await open(SHOP, { module: "src/logic/price.ts", hash: "#in=gone&violation=x" });
    await texts(page, ".box.picked text").toEqual(["price.ts"]);
    await texts(page, ".details .row").toEqual(["src/data/2 imports", "src/ui/1 import"]);
  });

  test("a contract has the check's verdict, and its baselined violations are still marked and listed", async () => {
    const project = createProject(SHOP);
    project.lintImports(["--update-baseline"]);
    const baseline = { ".importlinter-baseline.json": project.read(".importlinter-baseline.json") };
    const known = await open({ ...SHOP, ...baseline });
    await texts(known, ".contracts summary").toEqual(["X (1 baselined)✓ KEPT"]);
    expect(await known.locator(".arrows .broken").count()).toBe(1);

    const worse = await open({ ...SHOP, ...baseline, "src/data/new.ts": 'import "../logic/price";' });
    await texts(worse, ".contracts summary").toEqual(["X (1 baselined)1✕ BROKEN"]);
    await worse.locator(".contracts summary").click();
    await texts(worse, ".violation").toEqual([
      "src/data/new.ts:1→ src/logic/price",
      "src/data/db.ts:2→ 1 step → src/ui/parts/buttonbaselined",
    ]);
  });

  test("the letter keys work with Caps Lock on", async () => {
    const page = await open();
    await page.keyboard.press("M");
    await texts(page, '.tabs [aria-pressed="true"]').toEqual(["Matrix"]);
  });

  test("files that the check does not count are told apart", async () => {
    const page = await open({ "src/a.ts": 'import "./a.css";', "src/b.ts": "", "src/a.css": "" });
    await texts(page, ".details p").toEqual([expect.stringMatching(/^2 files, and 1 more imported/)]);
  });

  test("picking a violation lights its chain", async () => {
    const page = await open(SHOP, { module: "src/ui" });
    await page.locator(".contracts summary").click();
    await page.locator(".violation").click();
    await texts(page, ".steps code").toEqual(["src/data/db.ts:2", "src/log.ts:1"]);
    expect((await page.locator(".labels text").allTextContents()).sort()).toEqual(["step 1", "step 2"]);
    await texts(page, ".details .guidance").toEqual(["Ask first."]);
    await page.keyboard.press("m");
    await eventually(() => page.locator(".cell.picked").count()).toBe(2);
  });

  test("a chain that ends in a package shows the package", async () => {
    const contract = "type = forbidden\nsource_modules = src/logic/order\nforbidden_modules = pg";
    const page = await open({ ...SHOP, ...configuration(contract) });
    expect(await page.locator(".box.package").count()).toBe(0);
    await page.locator(".contracts summary").click();
    await page.locator(".violation", { hasText: "order.ts:1" }).click();
    await texts(page, ".box.package.picked text").toEqual(["pg"]);
  });

  test("search finds a module that a filter hides", async () => {
    const page = await open(SHOP, { module: "src/ui" });
    await page.getByLabel("Tests").click();
    await texts(page, ".box.file text").toEqual(["page.ts"]);
    await page.keyboard.press("/");
    await page.keyboard.type("PAGE");
    await texts(page, "[role=option] .label").toEqual(["src/ui/page.ts", "src/ui/page.test.ts"]);
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Enter");
    await texts(page, ".box.picked text").toEqual(["page.test.ts"]);
  });

  test("the keyboard alone reaches folders, cells and imports", async () => {
    const page = await open(
      sources({ "src/a/one": "src/b/two", "src/b/two": "src/b/three", "src/b/three": "" }),
    );
    const press = async (...keys: string[]) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await press("p", "Tab", "ArrowDown");
    await focused(page).toBe("b/, 2 files");
    await press("Tab", "Enter");
    await texts(page, ".details code").toEqual(["src/a/one.ts:1"]);
    await press("Shift+Tab", "Enter");
    await texts(page, ".breadcrumb [aria-current]").toEqual(["b"]);
    await press("m");
    await focused(page).toContain("Dependency matrix");
    await press("Shift+ArrowRight", "Enter");
    await texts(page, ".details code").toEqual(["src/b/two.ts:1"]);
    await press("Backspace");
    await texts(page, ".breadcrumb [aria-current]").toEqual(["src"]);
  });

  test("it follows the system's dark scheme until told otherwise", async () => {
    const page = await open(SHOP, { options: { colorScheme: "dark" } });
    const red = () =>
      page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
    expect(await red()).toBeLessThan(50);
    await page.getByLabel("Switch between light and dark").click();
    expect(await red()).toBeGreaterThan(200);
  });

  test("a large folder starts with the matrix, and draws only what is in sight", async () => {
    const names = Array.from({ length: 1500 }, (_, index) => `src/m${index}`);
    const page = await open(
      sources(Object.fromEntries(names.map((name, index) => [name, names[index + 1] ?? ""]))),
    );
    expect(await page.locator(".matrix *").count()).toBeLessThan(600);
    await page.locator(".matrix").press("End");
    await eventually(() => page.locator(".row-heads .head").last().textContent()).toBe("m1499.ts");
    await page.locator(".overview").click();
    await eventually(() => page.locator(".row-heads .head").first().textContent()).toMatch(/^m7\d\d/);
    await page.evaluate(() => (location.hash = "in=src&view=graph&module=src/m999"));
    await texts(page, ".box.picked text").toEqual(["m999.ts"]);
    await texts(page, ".notice").toEqual([expect.stringContaining("120 most connected of 1,500")]);
  });

  test("names with quotes and markup stay text, in the page and in the address", async () => {
    const odd = `src/"<b>odd & [x] #100% <!--<`;
    const page = await open({
      ".importlinter": configuration("type = acyclic_siblings\nancestors = src")[".importlinter"].replace(
        "= X",
        "= </script><b>X",
      ),
      [`${odd}/script>.ts`]: 'import "../a";',
      "src/a.ts": `import './${odd.slice(4)}/script>';`,
    });
    await page.locator(".box.folder").click();
    await page.reload();
    await texts(page, ".details h2").toEqual([odd]);
    await texts(page, ".contracts .entry .label").toContain("</script><b>X");
    expect(await page.locator("header b, .stage b, aside b").count()).toBe(0);
  });

  test("its policy refuses any other script", async () => {
    const page = await open();
    page.removeAllListeners("console");
    const ran = await page.evaluate(() => {
      document.body.append(Object.assign(document.createElement("script"), { text: "window.ran = true" }));
      return "ran" in window;
    });
    expect(ran).toBe(false);
  });
});
