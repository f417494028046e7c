import { expect, test } from "vitest";
import { projectWith } from "../support/check.js";

const shop = () => ({
  "src/cart/ui": "src/cart/data",
  "src/cart/data": "src/cart/ui src/stock/ui",
  "src/stock/ui": "",
  "src/stock/data": "",
  "src/stock/extra": "",
});

test("each container has its own layers, which may be optional", async () => {
  const project = projectWith("type = layers\ncontainers = src/*\nlayers = ui, (logic), data", shop());
  expect(await project.violations()).toEqual(["src/cart/data > src/cart/ui"]);
});

test("exhaustive names the children that are no layer, but not ignored ones or assets", async () => {
  const modules = { ...shop(), "src/cart/data": "./look.css", "src/cart/notes": "" };
  const project = projectWith(
    "type = layers\ncontainers = src/*\nlayers = ui, data\nexhaustive = yes\nexhaustive_ignores = notes",
    modules,
  );
  project.write({ "src/cart/look.css": "" });
  expect(await project.violations()).toEqual(["src/stock/extra is not listed as a layer of src/stock"]);
});

test("a folder in parentheses is that folder, not an optional layer", async () => {
  const project = projectWith("type = layers\ncontainers = src\nlayers = (shop), shop", {
    "src/(shop)/a": "",
    "src/shop/b": "src/(shop)/a",
  });
  expect(await project.violations()).toEqual(["src/shop/b > src/(shop)/a"]);
});

test("a ! line takes files out of every layer, and a built-in can be a layer", async () => {
  const modules = { "src/ui": "", "src/data/db": "fs", "src/data/db.test": "src/ui" };
  const project = projectWith("type = layers\nlayers = src/ui, node:fs, src/data, !**/*.test", modules);
  expect(await project.violations()).toEqual(["src/data/db > node:fs"]);
});

test.each([
  [
    "layers =\n  src/cart\n  src/stok",
    ".importlinter:8: layers: Missing layer 'src/stok': module src/stok does not exist. Did you mean 'src/stock'?",
  ],
  [
    "layers = ui, extra\ncontainers = src/*",
    "Missing layer in container 'src/cart': module src/cart/extra does not exist. Did you mean 'src/cart/data'? Give a renamed layer its new name here, or write (extra)",
  ],
  ["layers = src/cart, src/cart/ui", "'src/cart' and 'src/cart/ui' overlap"],
  ["layers = src/cart | src/stock/ui : src/stock/data", "mixture of independent and non-independent"],
  ["layers = src/cart, src/stock\nexhaustive = true", "needs containers"],
  ["layers = src/cart, src/stock\nclosed_layers = src/stock/ui", "is not one of the layers"],
  ["layers = ui, data\ncontainers = src/cart, !src/cart", "selects no folder"],
  ["layers = src/cart, src/stock, !src/stok", "Did you mean 'src/stock'?"],
  ["layers = src/cart/ui, data\ncontainers = src/cart", "from within their container: 'ui'"],
  ["layers = src/crat, src/stock\nexhaustiv = true", /Missing layer.*\n.*Unknown option 'exhaustiv'/],
  ["layers = src/cart", "nothing to check"],
  ["layers = (src/a), (src/b)", "nothing to check"],
  ["layers = src/cart, src/**/*.dto", "selects no module"],
])("refuses %j", async (options, message) => {
  await expect(projectWith(`type = layers\n${options}`, shop()).check()).rejects.toThrow(message);
});

test("a missing layer is an error whatever the alerting says", async () => {
  const project = projectWith(
    "type = layers\nlayers = src/cart, src/gone\nunmatched_modules_alerting = none",
    shop(),
  );
  await expect(project.check()).rejects.toThrow("Missing layer");
});

test("a layer counts once in any spelling, its accents included", async () => {
  const project = projectWith("type = layers\nlayers = src/cafe\u0301, src.caf\u00e9, src/low", {
    "src/caf\u00e9": "",
    "src/low": "src/caf\u00e9",
  });
  expect(await project.violations()).toHaveLength(1);
});

test("allow_indirect_imports leaves only the direct imports", async () => {
  const modules = { "src/api": "", "src/log": "src/api", "src/data/a": "src/log", "src/data/b": "src/api" };
  const project = projectWith(
    "type = layers\nlayers = src/api, src/data\nallow_indirect_imports = true",
    modules,
  );
  expect(await project.violations()).toEqual(["src/data/b > src/api"]);
});

test.each([
  ["containers = src\nlayers = (reprots), core", "src/reports"],
  ["layers = (src/Reports), src/core", "src/reports"],
  ["layers = (reports), src/core", "src/reports"],
  ["layers = (src.reprots), src/core", "src/reports"],
  ["containers = src\nlayers = (report), reports, core", undefined],
  ["containers = src\nlayers = (reprots), core, !reports", undefined],
  ["containers = src\nlayers = (admin), core", undefined],
  ["containers = src/core/deep/down\nlayers = (ui), api", undefined],
])("an optional layer in %j is taken for a slip for %s", async (options, meant) => {
  const modules = { "src/reports/index": "", "src/core/deep/down/api": "", "src/core/deep/down/db": "" };
  const { warnings } = await projectWith(`type = layers\n${options}`, modules).check();
  expect(warnings.map(({ message }) => message)).toEqual(
    meant ? [expect.stringContaining(`${meant} is in no layer`)] : [],
  );
});
