import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { checkProject, openSession } from "../../src/engine/workspace.js";
import { syncRules } from "../../src/commands/sync/sync.js";
import { sources } from "../support/check.js";
import { createProject } from "../support/project.js";

const HEAD = "[importlinter]\nroot_package = src\n[importlinter:contract:x]\nname = X\ntype = dependencies\n";
const SHOP = {
  "src/ui/page": "src/logic/order",
  "src/logic/order": "src/data/db zod",
  "src/data/db": "",
  "src/old": "",
};

function open(configuration: string | Buffer, modules: Record<string, string> = SHOP) {
  const project = createProject({ ".importlinter": configuration, ...sources(modules) });
  const options = { cwd: project.root, cache: false };
  return {
    ...project,
    bytes: () => fs.readFileSync(path.join(project.root, ".importlinter")),
    sync: async (flags = {}) => syncRules(await openSession(options), flags),
    violations: async () => (await checkProject(options)).report.contracts.flatMap((each) => each.violations),
  };
}

/** What follows the head after a sync, which must leave the contract kept and nothing more to do. */
async function synced(body: string, modules?: Record<string, string>) {
  const project = open(HEAD + body, modules);
  await project.sync();
  expect(await project.violations()).toEqual([]);
  expect((await project.sync({ check: true })).changes).toEqual([]);
  return project.read(".importlinter").slice(HEAD.length);
}

describe("the rules", () => {
  it("lose what is gone or unused, and keep the wildcards and bans that hold", async () => {
    const body =
      "rules =\n  src/gone -> src/ui\n  src/ui -> src/old, src/nil/*, !src/data, !src/went\n  src/logic -> src/data/*, npm:*\n";
    expect(await synced(body)).toBe(
      "rules =\n  src/ui -> !src/data, src/logic\n  src/logic -> src/data/*, npm:*\n",
    );
  });

  it("widen no wildcard's rule for the sake of one unit", async () => {
    const modules = {
      "src/f/a/x": "src/api/a src/api/b/get",
      "src/f/b/x": "",
      "src/api/a": "",
      "src/api/b/get": "",
    };
    expect(await synced("rules = src/f/{n} -> src/api/{n}\n", modules)).toBe(
      "rules = src/f/{n} -> src/api/{n}\n    src/f/a -> src/api/b\n",
    );
  });

  it.each([
    ["restrict = local, npm", "src/logic -> src/data, zod"],
    ["restrict = npm", "src/logic -> zod"],
    ["utilities = src/data", "src/logic ->"],
    ["ignore_imports = src/logic/* -> src/data/*", "src/logic ->"],
    ["exhaustive = true", "src/logic -> src/data\n    src/data ->\n    src/old ->\n    src/ui -> src/logic"],
  ])("respect %s", async (option, rules) => {
    expect(await synced(`rules = src/logic ->\n${option}\n`)).toBe(`rules = ${rules}\n${option}\n`);
  });

  it("are filled in when there are none, without opening the root to its index", async () => {
    expect(await synced("rules =\n", { "src/index": "src/a/x", "src/a/x": "src/index" })).toBe(
      "rules =\n    src/a -> src/index.ts\n    src/index.ts -> src/a\n",
    );
  });

  it("gain only the index of a folder that lies higher than their unit", async () => {
    const modules = { "src/f/a": "src/api/index src/api/get", "src/api/index": "", "src/api/get": "" };
    expect(await synced("rules = src/f/a ->", modules)).toBe(
      "rules = src/f/a -> src/api/get, src/api/index.ts",
    );
  });

  it("can name awkward modules", async () => {
    const names = ["src/a,b", "src/{id}", "src/[id]", "src/100%(x)s", "src/it's", "src/é"];
    const modules = Object.fromEntries([
      ...names.map((name) => [name, "src/z"]),
      ["src/z", `${names.join(" ")} virtual:a/b $app/x`],
    ]);
    expect(await synced("rules =\nrestrict = local, npm\nexact = true", modules)).toContain(
      "src/[id] -> src/z",
    );
  });

  it("only gain under --add, and stay as they are under --check", async () => {
    const before = `${HEAD}rules =\n  src/gone ->\n  src/ui -> src/old\n`;
    const project = open(before);
    expect((await project.sync({ check: true })).changes[0].difference).toHaveLength(2);
    expect(project.read(".importlinter")).toBe(before);
    await project.sync({ add: true });
    expect(project.read(".importlinter")).toBe(before.replace("src/old", "src/old, src/logic"));
  });

  it("never allow what a ban forbids", async () => {
    const { changes, warnings } = await open(`${HEAD}rules = src/ui -> !src/logic`).sync();
    expect(changes).toEqual([]);
    expect(warnings).toMatchObject([
      { file: "src/ui/page.ts", line: 1, message: expect.stringContaining("!src/logic") },
    ]);
  });

  it("end up kept and settled, whatever they and the code were", async () => {
    const files = ["src/index", "src/a/index", "src/a/x", "src/a/b/y", "src/c/x", "src/c/b", "src/d"];
    const names = [
      "src",
      "src/*",
      "src/a",
      "src/a/*",
      "src/*/x",
      "src/c/b",
      "src/d",
      "src/gone",
      "src/a/index",
    ];
    const rule = fc
      .tuple(
        fc.constantFrom(...names, "src/{n}/x"),
        fc.subarray([...names.slice(1), "zod", "npm:*"], { maxLength: 3 }),
      )
      .map(([subject, items]) => `\n\t${subject} -> ${items.join(",")}`);
    const code = fc.record(
      Object.fromEntries(
        files.map((file) => [
          file,
          fc.subarray([...files, "zod"], { maxLength: 3 }).map((each) => each.join(" ")),
        ]),
      ),
    );
    await fc.assert(
      fc.asyncProperty(
        fc.array(rule, { maxLength: 4 }),
        code,
        fc.boolean(),
        async (rules, modules, exhaustive) => {
          await synced(
            `exact = true\nrestrict = local, npm\nexhaustive = ${exhaustive}\nrules =${rules.join("")}`,
            modules,
          );
        },
      ),
      { seed: 1, numRuns: 30 },
    );
  });
});

describe("the file", () => {
  it.each([
    ["rules =\n\tsrc/ui  ->  src/old\t# why\n", "rules =\n\tsrc/ui  ->  src/logic\t# why\n"],
    ["rules: src/ui -> ; why", "rules: src/ui -> src/logic ; why"],
    ['rules = "src/ui -> src/old",', 'rules = "src/ui -> src/logic",'],
    ["rules = src/logic->src/old ,'src/data' , zod,", "rules = src/logic->'src/data' , zod,"],
    [
      "rules = src/gone ->\n  # a\n\n  src/old ->\n  src/went -> # b\n",
      "rules =\n  # a\n\n  src/old ->\n  # b\n",
    ],
    ["rules = src/gone -> # a\n  src/old ->\n  src/went ->", "rules = # a\n  src/old ->"],
    ["rules =\n  src/{ui,old} ->", "rules =\n  src/{ui,old} ->\n  src/ui -> src/logic"],
    ["z = zod\nrules = src/logic -> %(z)s, src/old", "z = zod\nrules = src/logic -> %(z)s, src/data"],
  ])("keeps every other character of %j", async (before, after) => {
    expect(await synced(before)).toBe(after);
  });

  it.each([
    ["a BOM", (text: string) => Buffer.from(`\ufeff${text}`)],
    ["UTF-16LE", (text: string) => Buffer.from(`\ufeff${text}`, "utf16le")],
    ["UTF-16BE", (text: string) => Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
    ["Latin-1", (text: string) => Buffer.from(text, "latin1")],
  ])("keeps %s and CRLF", async (_, encode) => {
    const file = (rules: string) => encode(`# café\n${HEAD}rules =\n${rules}`.replaceAll("\n", "\r\n"));
    const project = open(file("\tsrc/{ui,old} -> src/data # à"));
    await project.sync();
    expect(project.bytes()).toEqual(file("\tsrc/{ui,old} -> # à\n\tsrc/ui -> src/logic"));
  });

  it("has each of its contracts edited", async () => {
    const second = "[importlinter:contract:y]\nname = Y\ntype = dependencies\nrules = src/logic ->";
    expect(await synced(`rules =\n  src/gone ->\n  src/old ->\n${second}`)).toBe(
      `rules =\n  src/old ->\n${second} src/data`,
    );
  });

  it.each([
    ["rules = src/ui", /:6: rules: .*needs the form/],
    ["rules = src/ui, src/old ->", /:6: rules: .*is a list/],
    ["rules = $nope ->", /:6: rules: There is no group/],
    ["rules = src/ui ->\nutilities = src/olf", /:7: utilities: /],
  ])("is left alone when it has the mistake %j", async (body, message) => {
    const project = open(HEAD + body);
    await expect(project.sync()).rejects.toThrow(message);
    expect(project.read(".importlinter")).toBe(HEAD + body);
  });

  it("is left alone where the item to remove comes from another option", async () => {
    const before = `${HEAD}old = src/old\nrules = src/ui -> %(old)s`;
    const project = open(before);
    expect((await project.sync()).changes).toMatchObject([
      { isWritten: false, rules: ["src/ui -> src/logic"] },
    ]);
    expect(project.read(".importlinter")).toBe(before);
  });
});

it("prints the lines to paste into a format that it cannot edit", () => {
  const contracts = [{ name: "X", type: "dependencies", rules: ["src/ui -> src/old", "src/old ->"] }];
  const manifest = JSON.stringify({ importlinter: { root_package: "src", contracts } });
  const project = createProject({ "package.json": manifest, ...sources(SHOP) });
  expect(project.importLinter(["sync"]).stdout).toContain(
    '"rules": [\n  "src/ui -> src/logic",\n  "src/old ->"\n]',
  );
  expect(project.read("package.json")).toBe(manifest);
});
