import fc from "fast-check";
import { expect, it } from "vitest";
import { lintImports } from "../../src/hosts/library.js";
import { createProject } from "../support/project.js";

/** The chains by which src/app reaches what is forbidden. */
async function chains(files: Record<string, string>, options = "forbidden_modules = pg") {
  const { root } = createProject({
    ".importlinter": `[importlinter]\nroot_package = src\nfollow_reexports = true
[importlinter:contract:c]\nname = C\ntype = forbidden\nsource_modules = src/app\n${options}`,
    ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`src/${name}.ts`, text])),
  });
  const [{ violations }] = (await lintImports({ cwd: root })).contracts;
  return violations.map(({ imports }) =>
    imports.map(({ imported }) => imported.replace("src/", "")).join(" "),
  );
}

const KIT = {
  kit: `export * from "./inner";
    export * as all from "./pool";
    import { pool as p } from "./pool";
    export { p as passed };
    export const own = 1;`,
  inner: 'export * from "./math";\nexport { pool as database, pool as own } from "./pool";',
  math: "export const round = 1;",
  pool: 'import "pg";\nexport const pool = 1;',
};

it.each([
  ['import { round } from "./kit"', []],
  ['import { own } from "./kit"', []],
  ['export { round } from "./kit"', []],
  ['const { round } = await import("./kit")', []],
  ['import { database, round } from "./kit"', ["kit inner pool pg"]],
  ['export { database } from "./kit"', ["kit inner pool pg"]],
  ['import { all } from "./kit"', ["kit pool pg"]],
  ['import { passed } from "./kit"', ["kit pool pg"]],
  ['import * as inner from "./inner"', ["inner pool pg"]],
  ['export * from "./inner"', ["inner pool pg"]],
  ['import "./inner"', ["inner pool pg"]],
  ['import { unheardOf } from "./inner"', []],
])("follows %s", async (app, expected) => {
  expect(await chains({ ...KIT, app })).toEqual(expected);
});

it("counts what a barrel uses itself against those who take its own names", async () => {
  const kit = 'import { pool } from "./pool";\nexport { pool };\nexport const own = pool;';
  expect(await chains({ ...KIT, kit, app: 'import { own } from "./kit"' })).toEqual(["kit pool pg"]);
});

it("makes the import direct, with the names of the declaring file", async () => {
  const options = "forbidden_modules = src/pool\nallow_indirect_imports = true\nforbidden_names = pool";
  expect(await chains({ ...KIT, app: 'import { database } from "./kit"' }, options)).toEqual([
    "kit inner pool",
  ]);
});

it("blames a package behind export * only for names that no file declares", async () => {
  const kit = 'export * from "pg";\nexport * from "./math";';
  expect(await chains({ ...KIT, kit, app: 'import { round } from "./kit"' })).toEqual([]);
  expect(await chains({ ...KIT, kit, app: 'import { Pool } from "./kit"' })).toEqual(["kit pg"]);
});

it("tells a package's subpaths apart", async () => {
  const kit = 'export { a } from "lodash";\nexport { b } from "lodash/fp";';
  const options = "forbidden_modules = lodash/fp";
  expect(await chains({ kit, app: 'import { a } from "./kit"' }, options)).toEqual([]);
  expect(await chains({ kit, app: 'import { a, b } from "./kit"' }, options)).toEqual(["kit lodash"]);
});

it.each(["src/app -> src/kit", "src/kit -> src/inner", "src/inner -> src/pool", "src/app -> src/pool"])(
  "honours the ignored import %s",
  async (ignored) => {
    const kit = 'export * from "./inner";\nexport { pool } from "./pool";';
    const files = { ...KIT, kit, app: 'import { database } from "./kit"' };
    expect(await chains(files, `forbidden_modules = pg\nignore_imports = ${ignored}`)).toEqual([]);
  },
);

it("can be turned off in a contract", async () => {
  const files = { ...KIT, app: 'import { round } from "./inner"' };
  expect(await chains(files, "forbidden_modules = pg\nfollow_reexports = no")).toEqual(["inner pool pg"]);
});

it("ends on barrels that re-export each other", async () => {
  const files = {
    a: 'export * from "./b";\nexport { x } from "./b";',
    b: 'export * from "./a";\nexport { x } from "./a";\nexport * from "./pool";',
    pool: KIT.pool,
  };
  expect(await chains({ ...files, app: 'import { x, pool } from "./a"' })).toEqual(["a b pool pg"]);
});

it.each(["*", "{ pool }"])("loses nothing down a very long chain of export %s", async (what) => {
  const links = Array.from({ length: 70 }, (_, n) => [
    `b${n}`,
    `export ${what} from "./${n < 69 ? `b${n + 1}` : "pool"}"`,
  ]);
  const files = { ...Object.fromEntries(links), pool: KIT.pool, app: 'import { pool } from "./b0"' };
  expect(await chains(files)).toEqual([`${links.map(([name]) => name).join(" ")} pool pg`]);
});

it("finds the declaring file behind any tower of renames and stars", async () => {
  const tower = fc.array(fc.constantFrom("star", "rename", "import"), { minLength: 1, maxLength: 5 });
  await fc.assert(
    fc.asyncProperty(tower, fc.boolean(), async (steps, takesPool) => {
      const files: Record<string, string> = {
        ...KIT,
        b0: 'export * from "./math";\nexport * from "./pool";',
      };
      let names = ["round", "pool"];
      steps.forEach((step, n) => {
        const renames = names.map((name) => `${name} as ${name}_`).join();
        files[`b${n + 1}`] = {
          star: `export * from "./b${n}";`,
          rename: `export { ${renames} } from "./b${n}";`,
          import: `import { ${names} } from "./b${n}";\nexport { ${renames} };`,
        }[step];
        if (step !== "star") names = names.map((name) => `${name}_`);
      });
      files.app = `import { ${names[Number(takesPool)]} } from "./b${steps.length}";`;
      const way = `${steps.map((_, n) => `b${steps.length - n}`).join(" ")} b0 pool pg`;
      expect(await chains(files)).toEqual(takesPool ? [way] : []);
    }),
    { seed: 3, numRuns: 20 },
  );
});

it("leaves a barrel unfollowed, and says so, where hundreds of files take all of hundreds", async () => {
  const names = Array.from({ length: 250 }, (_, index) => `f${index}`);
  const { root } = createProject({
    ".importlinter": `[importlinter]\nroot_package = src\nfollow_reexports = true
[importlinter:contract:c]\nname = C\ntype = forbidden\nsource_modules = src/app\nforbidden_modules = pg`,
    ...Object.fromEntries(
      names.map((name) => [`src/${name}.ts`, `import "./all"; export const ${name} = 1;`]),
    ),
    "src/all.ts": [...names, "inner", "safe"].map((name) => `export * from "./${name}";`).join("\n"),
    "src/inner.ts": 'export * from "./pool";',
    "src/pool.ts": 'import "pg"; export const pool = 1;',
    "src/safe.ts": "export const safe = 1;",
    "src/app/whole.ts": 'import * as all from "../all";',
    "src/app/named.ts": 'import { safe } from "../all";',
  });
  const [{ violations, warnings }] = (await lintImports({ cwd: root })).contracts;
  expect(violations.map(({ imports }) => imports.map(({ imported }) => imported).join(" "))).toEqual([
    "src/all src/inner src/pool pg",
  ]);
  expect(warnings).toEqual([expect.stringContaining("251 imports take all of src/all")]);
});
