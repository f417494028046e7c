import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { checkProject } from "../src/engine/workspace.js";
import { PRESETS } from "../src/infer/choices.js";
import { initialise } from "./infer/support.js";
import { createProject, packageRoot } from "./support/project.js";

const FIXTURES = path.join(packageRoot, "fixtures");

/** For each contract of each project: a file, and an import in it that breaks the contract. */
const BAD_IMPORTS = {
  layered: { layers: ["src/data/net-prices.ts", "../presentation/checkout-page"] },
  hexagonal: {
    hexagon: ["src/application/place-order.ts", "../adapters/memory/memory-orders"],
    adapters: ["src/adapters/http/serve.ts", "../memory/memory-orders"],
    "pure-domain": ["src/domain/order.ts", "node:fs"],
  },
  "modular-monolith": {
    layers: ["src/shared/money.ts", "../modules/orders"],
    interfaces: ["src/modules/orders/total.ts", "../catalog/prices"],
    "no-cycles": ["src/modules/catalog/prices.ts", "../orders"],
  },
  "feature-sliced": {
    layers: ["src/entities/user/model.ts", "../../features/sign-in"],
    features: ["src/features/sign-in/index.ts", "../add-to-cart"],
    entities: ["src/entities/user/model.ts", "../product"],
    "public-api": ["src/pages/shop/index.ts", "../../entities/user/model"],
  },
  features: {
    layers: ["src/components/card.ts", "../app/post-page"],
    features: ["src/features/posts/post.ts", "../comments/comments"],
  },
  current: { dependencies: ["src/parser/parse.ts", "../printer/print"] },
  monorepo: {
    layers: ["packages/money/src/index.ts", "@shop/ui"],
    apps: ["apps/web/src/index.ts", "@shop/api"],
    manifests: ["apps/web/src/index.ts", "@shop/money"],
    "apps/api:layers": ["apps/api/src/prices.ts", "./routes"],
    "apps/api:no-ui": ["apps/api/src/routes.ts", "@shop/ui"],
    "apps/web:browser": ["packages/ui/src/index.ts", "node:fs"],
  },
  "custom-contract": { "fan-out": ["src/receipt.ts", "node:path"] },
};

function filesOf(name: string): Record<string, string> {
  const folder = path.join(FIXTURES, name);
  const files = fs
    .readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter(
      (file) => !file.startsWith(".import_linter_cache") && fs.statSync(path.join(folder, file)).isFile(),
    );
  return Object.fromEntries(
    files.map((file) => [file.replaceAll(path.sep, "/"), fs.readFileSync(path.join(folder, file), "utf8")]),
  );
}

async function brokenWith(project, [file, specifier]: string[]) {
  const before = project.read(file);
  project.write({ [file]: `import "${specifier}";\n${before}` });
  const { report } = await checkProject({ cwd: project.root, cache: false });
  project.write({ [file]: before });
  return report.contracts.filter(({ kept }) => !kept).map(({ id }) => id);
}

test("there is a project for each preset, and each project is tested", () => {
  // The manual's examples test the shop.
  const folders = fs.readdirSync(FIXTURES).filter((name) => !["README.md", "shop"].includes(name));
  expect(folders.sort()).toEqual(Object.keys(BAD_IMPORTS).sort());
  expect(folders).toEqual(expect.arrayContaining([...PRESETS]));
});

describe.each(Object.entries(BAD_IMPORTS))("%s", (name, badImports) => {
  test("keeps its contracts, with no warning", () => {
    const { status, stdout, stderr } = createProject(filesOf(name)).lintImports();
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(stdout).toContain(`Contracts: ${Object.keys(badImports).length} kept, 0 broken.`);
  });

  test.each(Object.entries(badImports))("breaks '%s' on a bad import", async (id, badImport) => {
    expect(await brokenWith(createProject(filesOf(name)), badImport)).toContain(id);
  });

  if (!PRESETS.includes(name)) return;
  test("is guarded by its preset too", async () => {
    const project = await initialise(filesOf(name), { preset: name, force: true });
    expect([project.baselined, project.afterwards]).toEqual([0, []]);
    for (const [id, badImport] of Object.entries(badImports)) {
      // The preset leaves entry points to the team.
      if (id !== "public-api") expect(await brokenWith(project, badImport), id).not.toEqual([]);
    }
  });
});
