import type { Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import { accessibilityFaults, countRed, skipsBrowser, useBrowser } from "../support/browser.js";
import { configuration, sources } from "../support/check.js";
import { createMonorepo, writeExplorer } from "../support/explorer.js";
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
const labels = (page: Page, selector: string) =>
  page.locator(selector).evaluateAll((all) => all.map((each) => each.ariaLabel));
const times = (count: number, name: (index: number) => string, imports = "") =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [name(index), imports]));
const press = async (page: Page, ...keys: string[]) => {
  for (const key of keys) await page.keyboard.press(key);
};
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

/** Whether its middle and its corners are in sight. */
function isUncovered(page: Page, selector: string) {
  return page
    .locator(selector)
    .first()
    .evaluate((part) => {
      const { left, top, width, height } = part.getBoundingClientRect();
      return [0.2, 0.5, 0.8].every((share) =>
        part.contains(document.elementFromPoint(left + share * width, top + share * height)),
      );
    });
}

describe.skipIf(skipsBrowser)("the explorer in Chromium", () => {
  const openFile = useBrowser();

  async function open(
    files: Record<string, string> = SHOP,
    { module = undefined as string | undefined, hash = "", options = {} } = {},
  ) {
    return openFile(await writeExplorer(createProject(files), module), hash, options);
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
    expect(await labels(page, ".arrows .new")).toEqual([
      expect.stringMatching(/^data. → log.ts: 1 import, .*breaking a contract: 1 new$/),
    ]);
    expect(await page.locator(".arrows .cut").count()).toBe(1);
    await texts(page, ".labels .new").toEqual(["✕1"]);
  });

  test("an arrow and a cell list their imports with file and line", async () => {
    const page = await open();
    await clickMiddle(page, '.arrow[aria-label^="ui/ → logic/"] .line');
    await texts(page, ".details code").toEqual(["src/ui/page.ts:1", "src/ui/page.ts:2"]);
    await page.getByRole("button", { name: "Matrix" }).click();
    await page.locator('.cell[title^="data/ → log.ts"]').click();
    await texts(page, ".details .import").toEqual(["src/data/db.ts:2→ src/log✕ X"]);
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

  test("it opens at the module that was named", async () => {
    const page = await open(SHOP, { module: "src/logic/price.ts" });
    await texts(page, ".box.picked text").toEqual(["price.ts"]);
    await texts(page, ".details .row").toEqual(["src/data/2 imports", "src/ui/1 import"]);
  });

  test("a contract has the check's verdict, and its baselined violations are still marked and listed", async () => {
    const project = createProject(SHOP);
    project.lintImports(["--update-baseline"]);
    const baseline = { ".importlinter-baseline.json": project.read(".importlinter-baseline.json") };
    const known = await open({ ...SHOP, ...baseline });
    await texts(known, ".contracts summary").toEqual(["X (1 baselined)✓ KEPT"]);
    expect(await known.locator(".arrows .baselined").count()).toBe(1);

    const worse = await open({ ...SHOP, ...baseline, "src/data/new.ts": 'import "../logic/price";' });
    await texts(worse, ".contracts summary").toEqual(["X (1 new, 1 baselined)✕ BROKEN"]);
    await worse.locator(".contracts summary").click();
    await texts(worse, ".violation").toEqual([
      "src/data/new.ts:1→ src/logic/price✕ new",
      "src/data/db.ts:2→ 1 step → src/ui/parts/button⚑ baselined",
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
    await press(page, "ArrowDown", "ArrowDown");
    await focused(page).toBe("b/, 2 files");
    await press(page, "Tab", "Enter");
    await texts(page, ".details code").toEqual(["src/a/one.ts:1"]);
    await press(page, "Shift+Tab", "Enter");
    await texts(page, ".breadcrumb [aria-current]").toEqual(["b"]);
    await press(page, "m");
    await focused(page).toContain("Dependency matrix");
    await press(page, "Shift+ArrowRight", "Enter");
    await texts(page, ".details code").toEqual(["src/b/two.ts:1"]);
    await press(page, "Backspace");
    await texts(page, ".breadcrumb [aria-current]").toEqual(["src"]);
  });

  test("it follows the system's dark scheme until told otherwise, and remembers that", async () => {
    const page = await open(SHOP, { options: { colorScheme: "dark" } });
    const red = () =>
      page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
    expect(await red()).toBeLessThan(50);
    await page.getByLabel("Switch between light and dark").click();
    expect(await red()).toBeGreaterThan(200);
    await page.reload();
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
    await texts(page, ".contracts .entry .label").toContain("</script><b>X (1 new)");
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

  describe("filters", () => {
    const FILES = {
      ...configuration("type = layers\nlayers = src/b, src/a"),
      "src/a/user.ts": 'import type { T } from "../b/shape";',
      "src/a/user.test.ts": 'import "../b/shape";',
      "src/b/shape.ts": "",
      "src/b/other.ts": 'import "../a/user";',
    };

    test("a module is not called unused if they hide its imports", async () => {
      const page = await open(FILES, { hash: "#in=src/b&tests=off&types=off&module=src/b/shape" });
      await texts(page, ".details :is(h3, p)").toEqual([
        "Used by 0 of 1",
        "The filters hide 2 imports. Show all",
      ]);
      await page.locator(".details").getByText("Show all").click();
      await texts(page, ".details .row").toEqual(["src/a/✕22 imports"]);
    });

    test("counts, the claim of no cycle and an empty cell say what is hidden, and no violation is", async () => {
      const page = await open(FILES, { hash: "#in=src&tests=off&types=off" });
      await texts(page, ".toolbar p").toEqual([
        "The filters hide 1 file and 2 imports of this picture. Show all",
      ]);
      await texts(page, ".details > div > p").toEqual([
        "3 of 4 files. 1 of 3 imports between its parts, and no cycle among the imports shown.",
      ]);
      await texts(page, ".box text").toContain("a/1 of 2 · L2✕2");
      expect(await page.locator(".details .import", { hasText: "hidden by the filters" }).count()).toBe(2);
      await press(page, "m");
      await page.locator(".matrix").press("Home");
      await press(page, "ArrowDown");
      await texts(page, ".notice").toEqual(["a/ → b/: the filters hide 2 imports"]);
    });

    test("what is picked and then hidden is said to be", async () => {
      const page = await open(FILES, { hash: "#in=src/a&module=src/a/user.test" });
      await page.getByLabel("Tests").click();
      await texts(page, ".details > div > p").toEqual(["The filters hide it. Show all"]);
      await page.evaluate(() => (location.hash = "in=src&from=src/a&to=src/b&tests=off"));
      await texts(page, ".details > div > p").toEqual([
        "1 of 2 imports. Breaking a contract: 1 new.",
        "The filters hide 1 more import. Show all",
        "Suggested cut: this dependency closes a cycle.",
      ]);
    });
  });

  describe("violations", () => {
    test("a folder lists its own first, also those that leave it: new, then warnings, then baselined", async () => {
      const page = await openFile(await writeExplorer(await createMonorepo()), "#in=libs/util");
      await texts(page, ".details section:first-of-type .import").toEqual([
        "libs/util/new.ts:1→ libs/cart/ui/page✕ Features over utilities",
        "libs/util/unused.tsis not reached from any entry point⚠︎ No dead code (warning)",
        "libs/util/index.ts:1→ pg⚠︎ No database (warning)",
        "libs/util/old.ts:1→ libs/cart⚑ Features over utilities (baselined)",
      ]);
    });

    test.each(["graph", "matrix"])("in the %s, only what fails the check is red", async (view) => {
      const monorepo = await createMonorepo();
      const hash = `#in=libs&view=${view}&packages=on`;
      const page = await openFile(await writeExplorer(monorepo), hash);
      const marks = view === "graph" ? ".arrows .arrow" : ".cells .cell";
      expect(await page.locator(`${marks}:is(.new, .warning)`).count()).toBe(2);
      expect(await countRed(page)).toBeGreaterThan(0);
      await texts(page, ".contracts .entry .tag").toEqual([
        ...Array(3).fill("✕ BROKEN"),
        ...Array(2).fill("⚠︎ BROKEN (warn)"),
      ]);
      await monorepo.baseline();
      await writeExplorer(monorepo);
      await page.reload();
      expect(await page.locator(`${marks}.baselined`).count()).toBe(2);
      expect(await countRed(page)).toBe(0);
    });

    test("one about a whole file leads to the file, and says what to do", async () => {
      const page = await openFile(await writeExplorer(await createMonorepo()));
      await page.locator("summary", { hasText: "No dead code" }).click();
      await page.locator(".violation").click();
      await texts(page, ".box.picked text").toEqual(["unused.ts⚠︎1"]);
      await texts(page, ".details p").toContainEqual(expect.stringContaining("Delete each, or list it"));
      await page.locator("summary", { hasText: "Pages log" }).click();
      await page.locator(".violation", { hasText: "does not import" }).click();
      await texts(page, ".box.picked text").toEqual([expect.stringMatching(/^page\.ts.*✕1$/)]);
    });

    test("tags name layers and projects, and an included contract names its file", async () => {
      const page = await openFile(await writeExplorer(await createMonorepo()), "#in=libs");
      await texts(page, ".layers .key").toEqual(["L1tag:type:feature", "L2tag:type:util"]);
      await box(page, "cart/").click();
      await texts(page, ".details > div > p .tag").toEqual(["tag:type:feature"]);
      await texts(page, ".layers .key").toEqual(["L1libs/cart/ui", "L2libs/cart/store"]);
      await page.getByRole("link", { name: "✕ The cart's layers" }).click();
      await page.reload();
      await texts(page, ".details p").toContain("The contract is at libs/cart/.importlinter:1.");
    });
  });

  describe("an address from an earlier page", () => {
    const FILES = {
      ...configuration("type = layers\nlayers = src/high, src/low"),
      ...sources({
        "src/high/a": "",
        "src/low/deep/x": "",
        ...times(130, (n) => `src/low/m${n + 100}`, "src/high/a"),
      }),
    };

    test("leads to the same violation, with its contract unfolded, or says that it is gone", async () => {
      const project = createProject(FILES);
      const page = await openFile(await writeExplorer(project), "#in=src/low&module=src/low/m220");
      await page.locator(".details a.new").click();
      await texts(page, ".steps code").toEqual(["src/low/m220.ts:1"]);
      const regenerate = async (files: Record<string, string>) => {
        project.write(files);
        await writeExplorer(project);
        await page.reload();
      };
      await regenerate({
        "src/low/m100.ts": "",
        "src/low/m220.ts": `\n${FILES["src/low/m220.ts" as keyof typeof FILES]}`,
      });
      await texts(page, ".steps code").toEqual(["src/low/m220.ts:2"]);
      expect(await isUncovered(page, '.violation[aria-current="true"]')).toBe(true);
      await regenerate({ "src/low/m220.ts": "" });
      await texts(page, "[role=alert]").toEqual([
        expect.stringContaining("is gone: “X” has no such violation"),
      ]);
      expect(await page.locator('.steps, [aria-current="true"]').count()).toBe(0);
    });

    test("says what else is gone, and shows the nearest folder with nothing picked", async () => {
      const page = await open(FILES);
      for (const [hash, folder, notice] of [
        ["in=src/low/deep/old/older", "src/low/deep", "src/low/deep/old/older is gone"],
        ["in=src/high&module=src/high/b", "src/high", "src/high/b is gone"],
        ["in=src&from=src/old&to=src/high", "src", "src/old is gone"],
        ["in=src&contract=x&violation=1", "src", "too old to tell which violation"],
        ["in=src&contract=y&violation=1", "src", "has no contract “y”"],
      ]) {
        await page.evaluate((hash) => (location.hash = hash), hash);
        await texts(page, ".details :is([role=alert], h2)").toEqual([
          expect.stringContaining(notice),
          folder,
        ]);
      }
    });
  });

  describe("going back", () => {
    const FILES = sources({
      "src/core/log": "",
      ...times(30, (n) => `src/part${n}/one`, "src/core/log"),
      ...times(30, (n) => `src/part${n}/two`, "src/core/log"),
    });
    const SMALL = { viewport: { width: 800, height: 700 } };
    const scrolled = (page: Page, selector: string) =>
      page.locator(selector).evaluate(({ scrollTop }) => scrollTop);

    test("finds a list as long, as far down and with the same row in focus", async () => {
      const page = await open(FILES, { module: "src/core/log", options: SMALL });
      await page.getByText("Show more").click();
      const row = page.locator(".details .row").last();
      await row.focus();
      const before = await scrolled(page, ".details");
      await row.press("Enter");
      await texts(page, ".details h2").toEqual(["src/part9/ → log.ts"]);
      await page.goBack();
      await texts(page, ".details :focus").toEqual(["src/part9/2 imports"]);
      expect([before > 0, await scrolled(page, ".details")]).toEqual([true, before]);
    });

    test("finds the matrix where it was, and other folders show it too", async () => {
      const page = await open(FILES, { options: SMALL });
      await page.getByRole("button", { name: "Matrix" }).click();
      await page.locator(".matrix").press("End");
      const before = await scrolled(page, ".matrix");
      await press(page, "Enter");
      await texts(page, ".breadcrumb [aria-current]").toEqual(["core"]);
      await texts(page, '.tabs [aria-pressed="true"]').toEqual(["Matrix"]);
      await page.goBack();
      await texts(page, ".breadcrumb [aria-current]").toEqual(["src"]);
      expect([before > 0, await scrolled(page, ".matrix")]).toEqual([true, before]);
    });

    test("a file's importers are one flat list", async () => {
      const page = await open(FILES, { module: "src/core/log" });
      await page.getByText("60 imports as one list").click();
      await texts(page, ".details .importer").toHaveLength(60);
      await texts(page, ".details h2").toEqual(["anything → log.ts"]);
    });
  });

  test("in a small window, nothing lies over what is picked or over any other part of the picture", async () => {
    const chain = Object.fromEntries(
      Array.from({ length: 70 }, (_, n) => [`src/m${n}`, n < 69 ? `src/m${n + 1}` : "src/m30"]),
    );
    const contract = "type = forbidden\nsource_modules = src/m69\nforbidden_modules = src/m30";
    const options = { viewport: { width: 800, height: 700 } };
    const page = await open({ ...configuration(contract), ...sources(chain) }, { options });
    const overlaps = (a: string, b: string) =>
      page.evaluate(
        (selectors) => {
          const [one, other] = selectors.map((selector) =>
            (document.querySelector(selector) as Element).getBoundingClientRect(),
          );
          return (
            one.left < other.right &&
            other.left < one.right &&
            one.top < other.bottom &&
            other.top < one.bottom
          );
        },
        [a, b],
      );
    await page.locator(".matrix").press("Home");
    await page.locator(".details a.new").click();
    await eventually(() => isUncovered(page, ".cell.picked")).toBe(true);
    expect(await page.locator(".corner .overview").isVisible()).toBe(true);
    await press(page, "g");
    await eventually(() => isUncovered(page, '.box.picked[aria-label^="m69"]')).toBe(true);
    expect(await overlaps(".frame", '[aria-label="Zoom in"]')).toBe(false);
  });

  test("one key leads to the contracts, and the arrow keys to a violation", async () => {
    const page = await open();
    await press(page, "c", "Enter");
    await page.locator(".violation").waitFor();
    await press(page, "ArrowDown", "Enter");
    await texts(page, ".steps code").toEqual(["src/data/db.ts:2", "src/log.ts:1"]);
    await press(page, "p", "c");
    await texts(page, ".violation:focus code").toEqual(["src/data/db.ts:2"]);
  });

  test("a search leaves the focus on its result", async () => {
    const page = await open();
    const find = async (text: string) => {
      await press(page, "/");
      await page.keyboard.insertText(text);
      await press(page, "Enter");
    };
    for (const text of ["src/logic/price.ts:1", "/home/someone/shop/src/logic/price.ts"]) {
      await find(text);
      await focused(page).toMatch(/^price\.ts/);
    }
    await find("src/data");
    await press(page, "ArrowDown");
    await focused(page).toMatch(/^(db|cache)\.ts/);
    await press(page, "m");
    await find("order");
    await texts(page, ".notice").toEqual([expect.stringMatching(/^order\.ts/)]);
    await focused(page).toContain("Dependency matrix");
  });

  test.each(["light", "dark"] as const)(
    "axe finds no fault in any part, in the %s theme",
    async (colorScheme) => {
      const page = await openFile(
        await writeExplorer(await createMonorepo()),
        "#in=libs&tests=off&packages=on",
        { colorScheme },
      );
      expect(await accessibilityFaults(page)).toEqual([]);
      await page.getByRole("link", { name: "✕ Features over utilities" }).click();
      await press(page, "m");
      await page.locator(".cell.picked").waitFor();
      await page.getByRole("button", { name: "Keys" }).click();
      expect(await accessibilityFaults(page)).toEqual([]);
      await page.evaluate(() => (location.hash = "in=libs/cart/gone&view=matrix&tests=off"));
      await page.getByRole("alert").waitFor();
      await page.getByRole("combobox").fill("util");
      expect(await accessibilityFaults(page)).toEqual([]);
    },
  );
});
