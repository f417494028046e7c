import { expect, test } from "vitest";
import { renderProblems } from "../../src/formats/problems.js";
import { coloursFor } from "../../src/formats/terminal.js";
import { projectWith } from "../support/check.js";

const LAYERS = "type = layers\nlayers = src/high, src/low";

test("the whole report", async () => {
  const project = projectWith(`${LAYERS}\nbroken_contract_guidance = Move it.`, {
    "src/high": "",
    "src/util": "src/high src/high",
    "src/far": "src/util",
    "src/low/a": "src/util",
    "src/low/b": "src/util",
    "src/low/c": "src/far",
    "src/low/z": "src/high src/high",
  });
  expect(await project.text()).toBe(`---------
Contracts
---------

Analyzed 7 files, 6 dependencies.
---------------------------------

X BROKEN

Contracts: 0 kept, 1 broken.


----------------
Broken contracts
----------------

X
-

src/low is not allowed to import src/high:

- src/low/z -> src/high (l.1, l.2)
    src/low/z.ts:1:1
    src/low/z.ts:2:1

- src/low/a -> src/util (l.1)
    src/low/a.ts:1:1
& src/low/b -> src/util (l.1)
    src/low/b.ts:1:1
  src/util -> src/high (l.1, l.2)
    src/util.ts:1:1
    src/util.ts:2:1
& src/low/c -> src/far (l.1)
    src/low/c.ts:1:1
  src/far -> src/util (l.1)
    src/far.ts:1:1
  (and on from src/util as above)

Move it.
`);
});

test("past ten chains the rest are counted, unless verbose", async () => {
  const files = Object.fromEntries(
    Array.from({ length: 13 }, (_, index) => [`src/low/f${index}`, "src/high"]),
  );
  const project = projectWith(LAYERS, { "src/high": "", ...files });
  expect(await project.text()).toContain("(and 3 more chains; --verbose shows all)");
  expect((await project.text({ verbose: true })).match(/^- /gm)).toHaveLength(13);
});

test("control characters in names are spelt out", async () => {
  const project = projectWith(LAYERS, { "src/high": "", "src/low/\u001b[2Ja": "src/high" });
  expect(await project.text()).toContain("- src/low/\\u001b[2Ja -> src/high");
});

test("a thousand warnings take a few lines", () => {
  const problems = Array.from({ length: 1000 }, (_, index) => ({
    message: `No ${index % 100}.`,
    file: `f${index}.ts`,
    line: 1,
  }));
  const lines = renderProblems(problems, "warning", { colours: coloursFor(false), verbose: false })
    .trim()
    .split("\n");
  expect(lines.slice(0, 2)).toEqual([
    "warning: f0.ts:1: No 0.",
    "    also at f100.ts:1, f200.ts:1, f300.ts:1, 6 more places",
  ]);
  expect(lines.slice(20)).toEqual(["warning: 900 more; --verbose shows all."]);
});

test("a glob import is one chain, whatever it takes in", async () => {
  const project = projectWith(LAYERS, { "src/high/a": "", "src/high/b": "" });
  project.write({ "src/low.ts": 'import.meta.glob("./high/*.ts");' });
  expect((await project.text()).match(/^[-&] .*/gm)).toEqual([
    "- src/low -> src/high/a (l.1)",
    "& src/low -> src/high/b (l.1)",
  ]);
});
