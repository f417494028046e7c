import { expect, test } from "vitest";
import { initialise, sources } from "../infer/support.js";

const SHOP = sources({ "src/ui/page": ["src/data/db"] });

test.each([
  [".importlinter", "not even valid"],
  [".importlinter.toml", ""],
  ["pyproject.toml", "[tool.importlinter]"],
  ["package.json", '{ "importlinter": {} }'],
])("a configuration in %s needs --force, and is not lost", async (file, text) => {
  await expect(initialise({ ...SHOP, [file]: text })).rejects.toThrow(new RegExp(`^${file}: .*--force`));
  const shop = await initialise({ ...SHOP, [file]: text }, { force: true });
  expect(shop.read(file === ".importlinter" ? ".importlinter.bak" : file)).toBe(text);
  expect([...shop.notes, ...shop.afterwards.map((warning) => warning.file)]).toEqual([
    expect.stringContaining(file),
  ]);
});

test("a configuration in setup.cfg would hide the new file, so even --force stops", async () => {
  await expect(initialise({ ...SHOP, "setup.cfg": "[importlinter]" }, { force: true })).rejects.toThrow(
    /^setup.cfg: .*Remove/,
  );
});

test("an earlier baseline is saved, and never over an earlier copy", async () => {
  const shop = await initialise({
    ...SHOP,
    ".importlinter-baseline.json": "new",
    ".importlinter-baseline.json.bak": "old",
  });
  expect([
    shop.read(".importlinter-baseline.json.bak"),
    shop.read(".importlinter-baseline.json.2.bak"),
  ]).toEqual(["old", "new"]);
  expect([shop.notes, shop.afterwards]).toEqual([[expect.stringContaining(".2.bak")], []]);
});
