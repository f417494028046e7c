// The verdicts are those of ESLint 9.39, typescript-eslint 8, Oxlint 1.99 and Biome 2.6.
import { expect, test } from "vitest";
import { empty, translate } from "./support.js";

const SOURCES = empty("src/a/x.ts src/b/x.ts");
const rule = (...value: unknown[]) => ({ rules: { "no-restricted-imports": value } });
const biome = (value: unknown) => ({ linter: { rules: { style: { noRestrictedImports: value } } } });
const ban = (name: string) => biome({ level: "error", options: { paths: { [name]: "No." } } });
const json = (files: Record<string, unknown>) =>
  Object.fromEntries(Object.entries(files).map(([name, value]) => [name, JSON.stringify(value)]));

test.each<[string, Record<string, unknown>, Record<string, string>]>([
  [
    "ESLint cascades into the folders below, up to one that is a root",
    {
      ".eslintrc.json": rule("error", "m"),
      "src/a/.eslintrc.json": rule("warn"),
      "src/b/.eslintrc.json": { root: true },
    },
    { "src/x.ts -> m": "error", "src/a/x.ts -> m": "warn", "src/b/x.ts -> m": "fine" },
  ],
  [
    "in Oxlint a severity alone drops the bans, and the nearest file decides",
    {
      ".oxlintrc.json": { ...rule("deny", "m"), overrides: [{ files: ["src/a/**"], ...rule("warn") }] },
      "src/b/.oxlintrc.json": rule("error", { patterns: [{ group: ["s/*"] }, { group: ["t", "!s/ok"] }] }),
    },
    {
      "src/x.ts -> lazy m": "error",
      "src/a/x.ts -> m": "fine",
      "src/b/x.ts -> m": "fine",
      "src/b/x.ts -> S/a": "error",
      "src/b/x.ts -> s/ok": "fine",
      "src/b/x.ts -> u/t": "error",
    },
  ],
  [
    "in Biome a level as a string keeps the bans, and a nested file can extend the top one",
    {
      "biome.json": { ...ban("m"), overrides: [{ includes: ["src/a/**"], ...biome("warn") }] },
      "src/b/biome.json": {
        root: false,
        extends: "//",
        ...biome({ level: "error", options: { patterns: [{ group: ["s/*", "!s/o*", "s/old"] }] } }),
      },
    },
    {
      "src/a/x.ts -> m": "warn",
      "src/b/x.ts -> m": "error",
      "src/b/x.ts -> s/ok": "fine",
      "src/b/x.ts -> s/old": "error",
    },
  ],
  [
    "a path is matched exactly, also where the import leads to no file",
    { ".eslintrc.json": rule("error", "#gone/a", "@/gone", "m") },
    { "src/x.ts -> #gone/a": "error", "src/x.ts -> @/gone": "error", "src/x.ts -> m/": "fine" },
  ],
])("%s", async (_, files, verdicts) => {
  const project = await translate(Object.keys(files)[0], { ...SOURCES, ...json(files) });
  const ours = {};
  for (const line of Object.keys(verdicts)) ours[line] = await project.verdictOn(line);
  expect(ours).toEqual(verdicts);
});

test("the bans that a later block drops are named with their files, and a repeated one is one contract", async () => {
  const overrides = [{ files: ["src/a/**"], ...rule("error", "kept", "new") }];
  const { notes, text } = await translate(".eslintrc.json", {
    ...SOURCES,
    ...json({ ".eslintrc.json": { ...rule("error", "kept", "dropped"), overrides } }),
  });
  expect(notes.slice(2)).toEqual([
    "  - Lost for src/a/**, as a later block replaces the earlier bans: dropped.",
  ]);
  expect(text.match(/^forbidden_specifiers.*/gm)).toEqual(
    ["kept", "dropped", "new"].map((name) => `forbidden_specifiers = ${name}`),
  );
});

test("a rule that selects nothing is named in the summary", async () => {
  const overrides = [{ files: ["src/gone/**"], ...rule("error", "m/*") }];
  const { notes } = await translate(".eslintrc.json", {
    ...SOURCES,
    ...json({ ".eslintrc.json": { overrides } }),
  });
  expect(notes.join("\n")).toMatch(/m\/\* matches nothing[^]*selects nothing today/);
});

test("a script in a folder below is named and not run", async () => {
  const { notes } = await translate(".eslintrc.json", {
    ...SOURCES,
    ...json({ ".eslintrc.json": rule("error", "m"), "src/b/.eslintrc.json": { extends: "./base.js" } }),
    "src/a/.eslintrc.js": `throw new Error("no-restricted-imports");`,
    "src/b/base.js": `throw new Error("It ran.");`,
  });
  expect(notes.join("\n")).toMatch(/src\/a\/\.eslintrc\.js[^]*not run.*base\.js/);
});
