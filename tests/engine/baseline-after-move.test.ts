import { expect, test } from "vitest";
import { baselineAfterMove } from "../../src/engine/baseline/after-move.js";
import { checkProject } from "../../src/engine/workspace.js";
import { projectWith } from "../support/check.js";

const LAYERS = "type = layers\nlayers = src/high, src/low";
const STAYING = { "src/high/x": "", "src/high/y": "", "src/low/other": "" };

/** The keys that the baseline of one state has once it is carried over to another. */
async function keysAfter(before, after, renamed: Record<string, string>) {
  const [one, other] = [before, after].map((modules) => projectWith(LAYERS, { ...STAYING, ...modules }));
  await one.check({ baseline: "update" });
  const checks = await Promise.all([one, other].map(({ root }) => checkProject({ cwd: root, cache: false })));
  const edit = baselineAfterMove(checks[0], checks[1], new Map(Object.entries(renamed)));
  return edit && JSON.parse(edit.text).entries.map(({ key }) => key.replace(" (src/high)", ""));
}

test.each([
  ["a renamed file", { "src/low/b": "src/high/x src/high/y" }, "src/low/b", ["b -> x", "b -> y"]],
  ["a move that mends", { "src/high/a": "src/high/x src/high/y" }, "src/high/a", []],
  [
    "a declaration that takes one import along and shares another",
    { "src/low/a": "src/high/x", "src/low/b": "src/high/x src/high/y src/high/z", "src/high/z": "" },
    "src/low/b",
    ["a -> x", "b -> x", "b -> y"],
  ],
])("the baseline after %s", async (_, after, name, keys) => {
  expect(await keysAfter({ "src/low/a": "src/high/x src/high/y" }, after, { "src/low/a": name })).toEqual(
    keys.map((key) => `src/low/${key.replace("-> ", "-> src/high/")}`),
  );
});

test("a move that no entry is about changes nothing", async () => {
  const debt = { "src/low/a": "src/high/x" };
  const renamed = { "src/low/b": "src/low/c" };
  expect(
    await keysAfter({ ...debt, "src/low/b": "" }, { ...debt, "src/low/c": "" }, renamed),
  ).toBeUndefined();
});
