import path from "node:path";
import { describe, expect, it } from "vitest";
import type { DeclarationQueries } from "../../src/declarations/table.js";
import { checkProject } from "../../src/engine/workspace.js";
import { type Files, projectOf } from "../scan/support.js";
import { configuration } from "../support/check.js";
import { createProject } from "../support/project.js";

describe("a memo in the cache", () => {
  const FILES = {
    "tsconfig.json": "{}",
    "src/a.ts": `import "./b";`,
    "src/b/index.ts": "export const b = 1;",
    "src/c.ts": "export const c = 1;",
  };

  it.each<[string, Files, number]>([
    ["a file that it did not read", { "src/c.ts": "export const other = 1;" }, 1],
    ["a file that it read", { "src/b/index.ts": "export const other = 1;" }, 2],
    ["the target of an import", { "src/b.ts": "" }, 2],
    ["the compiler's options", { "tsconfig.json": `{ "compilerOptions": { "isolatedModules": true } }` }, 2],
  ])("after a change to %s", async (_, change, expected) => {
    const project = projectOf(FILES);
    let runs = 0;
    const compute = (source: DeclarationQueries): number => {
      source.flowOf("src/b/index.ts");
      source.filesImportedAt("src/a.ts", { line: 1, column: 1 });
      source.emitOptionsOf("src/a.ts");
      return ++runs;
    };
    const result = async (): Promise<number> => {
      const scan = await project.scan({ cacheDir: path.join(project.root, "cache") });
      const value = scan.memoize("src/a.ts", "key", scan, compute);
      scan.saveCache();
      return value;
    };
    expect(await result()).toBe(1);
    project.write(change);
    expect([await result(), await result()]).toEqual([expected, expected]);
  });

  it("lets no crash pass that an edit outside the cycle brings about", async () => {
    const project = createProject({
      ...configuration("type = acyclic\nmodules = src\nallow_harmless_cycles = true", "root_package = src"),
      "src/a.ts": `import "./b";\nexport const A = 1;`,
      "src/b.ts": `import { A } from "./a";\nimport { wrap } from "./wrap";\nwrap(() => A);`,
      "src/wrap.ts": "export const wrap = (f: () => number) => f;",
    });
    const contract = async () => (await checkProject({ cwd: project.root })).report.contracts[0];
    expect((await contract()).kept).toBe(true);
    project.write({ "src/wrap.ts": "export const wrap = (f: () => number) => f();" });
    const broken = await contract();
    expect(broken.kept).toBe(false);
    expect((await contract()).violations).toEqual(broken.violations);
  });
});
