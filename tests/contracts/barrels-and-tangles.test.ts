import { expect, test } from "vitest";
import { projectWith } from "../support/check.js";

const BASELINE = ".importlinter-baseline.json";
const features = (count: number) => Array.from({ length: count }, (_, n) => `src/f/${100 + n}`);
const barrelOf = (count: number) => ({ "src/index": features(count).join(" ") });

/** Thirty features, of which the barrel has some. One imports it, and one does through a helper. */
function shop(count: number, contract = "type = independence\nmodules = src/f/*") {
  const project = projectWith(contract, {
    ...Object.fromEntries(features(30).map((name) => [name, ""])),
    ...barrelOf(count),
    "src/helper": "src/index",
    "src/f/a": "src/index",
    "src/f/b": "src/helper",
  });
  return { ...project, keys: () => JSON.parse(project.read(BASELINE)).entries.map(({ key }) => key) };
}

test.each([
  "type = independence\nmodules = src/f/*",
  "type = forbidden\nsource_modules = src/f/*\nforbidden_modules = src/f/*",
  `type = layers\nlayers = ${[...features(30), "src/f/a", "src/f/b"].join(", ")}`,
])("an import that reaches many targets is one violation, which names the barrel: %s", async (contract) => {
  expect(await shop(20, contract).violations()).toHaveLength(40);
  const project = shop(21, contract);
  expect(await project.violations()).toEqual([
    "src/f/a > src > src/f/100",
    "src/f/b > src/helper > src > src/f/100",
  ]);
  for (const { message } of (await project.check()).contracts[0].violations)
    expect(message).toMatch(/one of 21 modules .* the barrel src\/index\.ts \(see follow_reexports\)$/);
});

test("a module that imports everything for itself is not called a barrel", async () => {
  const project = shop(0);
  project.edit({ "src/helper": features(25).join(" ") });
  const text = await project.text();
  expect(text).toContain("leads through src/helper.ts to more than 20");
  expect(text).not.toContain("follow_reexports");
});

test("a check of one target shows the chain that ends in it", async () => {
  expect(await shop(25).violations({ paths: ["src/f/122.ts"] })).toEqual([
    "src/f/a > src > src/f/122",
    "src/f/b > src/helper > src > src/f/122",
  ]);
  expect(await shop(25).violations({ paths: ["src/f/129.ts"] })).toEqual([]);
});

test("the baseline has an entry for each import and for each target", async () => {
  const project = shop(25);
  await project.check({ baseline: "update" });
  expect(project.keys()).toEqual([
    ...features(25).map((name) => `* -> * (${name})`),
    "src/f/a -> src (*)",
    "src/f/b -> src/helper (*)",
  ]);
  expect(await project.check()).toMatchObject({ warnings: [], contracts: [{ kept: true, baselined: 2 }] });
  project.edit({ "src/f/c": "src/index" });
  expect(await project.violations()).toEqual(["src/f/c > src > src/f/100"]);
});

test.each([5, 20, 25])(
  "a target that joins %i baselined ones is new, and is the one shown",
  async (count) => {
    const project = shop(count);
    await project.check({ baseline: "update" });
    project.edit(barrelOf(count + 1));
    expect(await project.check()).toMatchObject({ warnings: [] });
    expect(await project.violations()).toEqual([
      `src/f/a > src > src/f/${100 + count}`,
      `src/f/b > src/helper > src > src/f/${100 + count}`,
    ]);
  },
);

test("a barrel that shrinks below the limit makes nothing new, before and after a prune", async () => {
  const project = shop(21);
  await project.check({ baseline: "update" });
  project.edit(barrelOf(20));
  const { contracts, warnings } = await project.check();
  expect([contracts[0].kept, warnings]).toMatchObject([
    true,
    [{ message: expect.stringContaining("(src/f/120)") }],
  ]);
  await project.check({ baseline: "prune" });
  expect(await project.check()).toMatchObject({ warnings: [], contracts: [{ kept: true }] });
});

test("a baseline with an entry for each pair accepts a folded violation, and loses only what is fixed", async () => {
  const project = shop(24);
  const entries = ["src/f/a -> src", "src/f/b -> src/helper"].flatMap((pair) =>
    features(25).map((name) => ({ contract: "x", key: `${pair} (${name})`, file: `${pair.slice(0, 7)}.ts` })),
  );
  project.write({ [BASELINE]: JSON.stringify({ version: 1, entries }) });
  const { contracts, warnings } = await project.check();
  expect([contracts[0].kept, warnings.length]).toEqual([true, 2]);
  await project.check({ baseline: "prune" });
  expect(project.keys()).toHaveLength(48);
  await project.check({ baseline: "update" });
  expect(project.keys()).toHaveLength(26);
});

test.each([
  [50, 50],
  [51, 1],
])("each new import on a cycle of %i shows %i of them, and the cut shows all", async (size, shown) => {
  const ring = Array.from({ length: size }, (_, n) => [`src/m${n}`, `src/m${(n + 1) % size}`]);
  const project = projectWith("type = acyclic\nmodules = src", Object.fromEntries(ring));
  const lengths = async () =>
    (await project.check()).contracts[0].violations.map(({ imports }) => imports.length);
  expect(await lengths()).toEqual([size]);
  project.write({ [BASELINE]: '{ "version": 1, "entries": [] }' });
  expect(await lengths()).toEqual(Array(size).fill(shown));
});
