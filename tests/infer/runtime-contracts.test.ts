import { expect, test } from "vitest";
import { initialise, sources } from "./support.js";

const BROWSER = "no-server-code-in-browser";
const CYCLES = "no-crashing-cycles";

test("with `use client` alone, the rule waits for the first server file and the first action", async () => {
  const project = await initialise({ "src/form.tsx": '// A form.\n"use client";' });
  expect(project.afterwards).toEqual([]);
  const panel = (imported: string) => ({ "src/panel.tsx": `"use client"; import "./${imported}";` });
  const db = { "src/db.server.ts": "" };
  expect(await project.brokenBy({ ...db, ...panel("db.server") })).toEqual([BROWSER]);
  const action = { "src/save.ts": '"use server"; import "./db.server";' };
  expect(await project.brokenBy({ ...db, ...action, ...panel("save") })).toEqual([]);
});

test("with `server-only` alone, the rule waits for the first client component", async () => {
  const project = await initialise({ "src/db.ts": 'import "server-only";' });
  expect(project.afterwards).toEqual([]);
  expect(await project.brokenBy({ "src/panel.tsx": '"use client"; import "./db";' })).toEqual([BROWSER]);
});

test("without directives, components may not load a `.server` file, and routes may", async () => {
  const project = await initialise(sources({ "app/routes/home": ["app/components/card", "app/db.server"] }));
  expect(project.afterwards).toEqual([]);
  expect(await project.breaks("app/components/list", "app/db.server")).toContain(BROWSER);
  expect(await project.breaks("app/routes/about", "app/db.server")).toEqual([]);
});

test("a project with no browser code and no cycle gets neither rule", async () => {
  const { ids } = await initialise(sources({ "src/main": ["src/http.server"] }));
  expect(ids).toEqual(["layers", "no-tests"]);
});

test("a project with a cycle may add harmless ones, but none that can crash", async () => {
  const project = await initialise(sources({ "src/shop/a": ["src/shop/b"], "src/shop/b": ["src/shop/a"] }));
  expect([project.baselined, project.afterwards]).toEqual([0, []]);
  const cycle = (use: string) => ({
    "src/shop/c.ts": 'import { d } from "./d"; export const c = 1; export const getD = () => d;',
    "src/shop/d.ts": `import { c } from "./c"; export const d = ${use};`,
  });
  expect(await project.brokenBy(cycle("() => c"))).toEqual([]);
  expect(await project.brokenBy(cycle("c + 1"))).toEqual([CYCLES]);
});
