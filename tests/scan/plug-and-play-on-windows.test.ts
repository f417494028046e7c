import { zipSync } from "fflate";
import { expect, test, vi } from "vitest";
import type { FileSystem } from "../../src/fs/file-system.js";
import { CachedFileSystem } from "../../src/scan/disk/cached-file-system.js";
import { createLayout } from "../../src/scan/layout/layout.js";

vi.mock("node:path", async (original) => ({ default: (await original<typeof import("node:path")>()).win32 }));

function windowsFiles(contents: Record<string, string | Uint8Array>): FileSystem {
  const keyOf = (path: string) => path.replaceAll("\\", "/");
  const inside = (folder: string) =>
    Object.keys(contents).flatMap((file) =>
      file.startsWith(`${folder}/`) ? file.slice(folder.length + 1) : [],
    );
  const kindOf = (path: string) =>
    path in contents ? "file" : inside(path).length > 0 ? "folder" : undefined;
  return {
    list(path) {
      const folder = keyOf(path).replace(/\/\.$/, "");
      const names = new Set(inside(folder).map((file) => file.split("/")[0]));
      return Array.from(names, (name) => ({ name, kind: kindOf(`${folder}/${name}`) }));
    },
    kindOf: (path) => kindOf(keyOf(path)),
    read: (path) => (keyOf(path) in contents ? Buffer.from(contents[keyOf(path)]) : undefined),
    version: () => undefined,
    realPath: (path) => path,
  };
}

test.each(["../../C:/cache", "./.yarn/__virtual__/base-virtual-1/3/C:/cache"])(
  "finds a base in Yarn's cache on another drive, at %s",
  (cache) => {
    const installed = (name: string, packageDependencies = []) => [
      name,
      [["1", { packageLocation: `${cache}/all.zip/node_modules/${name}/`, packageDependencies }]],
    ];
    const packageRegistryData = [
      [null, [[null, { packageLocation: "./", packageDependencies: [["base", "1"]] }]]],
      installed("base", [["inner", "1"]]),
      installed("inner"),
    ];
    const files = windowsFiles({
      "D:/app/.pnp.cjs": "",
      "D:/app/.pnp.data.json": JSON.stringify({ packageRegistryData }),
      "D:/app/tsconfig.json": '{ "extends": "base" }',
      "C:/cache/all.zip": zipSync({
        "node_modules/base/tsconfig.json": Buffer.from('{ "extends": "./lib/a.json" }'),
        "node_modules/base/lib/a.json": Buffer.from('{ "extends": "inner" }'),
        "node_modules/inner/tsconfig.json": Buffer.from(
          '{ "compilerOptions": { "baseUrl": "${configDir}/src" } }',
        ),
      }),
    });
    const config = createLayout(new CachedFileSystem("D:\\app", files)).configs.load("tsconfig.json");
    expect(config).toMatchObject({ problems: [], baseUrl: "src" });
  },
);
