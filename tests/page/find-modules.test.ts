import { expect, test } from "vitest";
import { createModuleFinder } from "../../src/page/data/find-modules.js";
import { loadExplorerData } from "../support/explorer.js";

test("a module is found as people type it, and as tools print it", async () => {
  const { project } = await loadExplorerData({
    ".importlinter": "[importlinter]\nroot_packages = server, app, libs",
    "tsconfig.json": JSON.stringify({
      compilerOptions: {
        paths: {
          "@server/*": ["./server/*"],
          "~/*": ["./app/*"],
          "@acme/ui": ["./libs/widgets/src/index.ts"],
        },
      },
    }),
    "app/main.ts":
      'import "@server/routes";\nimport "~/my (old) page";\nimport "@acme/ui";\nimport "lodash/fp";',
    "app/my (old) page.tsx": "",
    "app/models/User.ts": "",
    "server/routes/index.ts": "",
    "server/models/User.ts": "",
    "server/models/UserGroup.ts": "",
    "libs/widgets/src/index.ts": "",
    "libs/widgets/project.json": '{ "tags": ["type:ui"] }',
  });
  const find = createModuleFinder(project);
  const first = (query: string) => find(query).map((id) => project.nameOf(id))[0];
  const expected = {
    "server/models/User": [
      "server user",
      "server.models.User",
      "server/models/User.ts:1",
      " server/models/User.ts:12:3 ",
      "server/models/User.ts(12,3): error TS2307",
      "server/models/User.ts#L12-L14",
      "@server/models/User",
      "@server/models/User.js",
      "@server/models/us",
      "../../server/models/User.js",
      'import User from "@server/models/User";',
      "/home/ann/shop/server/models/User.ts",
      "C:\\work\\shop\\server\\models\\User.ts:12",
      "at save (/srv/app/server/models/User.ts:12:3)",
      "web/server/models/User.ts",
      "https://example.com/shop/blob/main/server/models/User.ts#L3",
    ],
    "app/models/User": ["~/models/User", "~/shop/app/models/User.ts"],
    "app/my (old) page": ["app/my (old) page.tsx:4", "file:///shop/app/my%20(old)%20page.tsx"],
    "server/routes": ["@server/routes/index", "/shop/server/routes/index.ts", "/shop/server/routes/"],
    "libs/widgets/src": ["@acme/ui"],
    "libs/widgets": ["tag:type:ui"],
    lodash: ["lodash/fp"],
  };
  for (const [name, queries] of Object.entries(expected))
    expect(queries.map((query) => [query, first(query)])).toEqual(queries.map((query) => [query, name]));
  expect(["/shop/server/models/Gone.ts", "@server/gone", "/shop/lodash", ""].flatMap(find)).toEqual([]);
});
