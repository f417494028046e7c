import fs from "node:fs";
import path from "node:path";
import zlib from "node:zlib";
import { expect, it } from "vitest";
import { importing, projectOf, targetsOf } from "./support.js";

function zipOf(files: Record<string, object>, deflate: boolean) {
  const [bodies, directory] = [[], []];
  let offset = 0;
  for (const [file, json] of Object.entries(files)) {
    const [name, plain] = [Buffer.from(`node_modules/${file}`), Buffer.from(JSON.stringify(json))];
    const content = deflate ? zlib.deflateRawSync(plain) : plain;
    const [header, entry] = [Buffer.alloc(30), Buffer.alloc(46)];
    header.writeUInt16LE(name.length, 26);
    entry.writeUInt16LE(deflate ? 8 : 0, 10);
    entry.writeUInt32LE(content.length, 20);
    entry.writeUInt16LE(name.length, 28);
    entry.writeUInt32LE(offset, 42);
    bodies.push(header, name, content);
    directory.push(entry, name);
    offset += header.length + name.length + content.length;
  }
  const end = Buffer.alloc(22);
  end.write("PK\x05\x06");
  end.writeUInt32LE(offset, 16);
  return Buffer.concat([...bodies, ...directory, end]);
}

const table = {
  note: "it's a back\\slash",
  packageRegistryData: [
    [null, [[null, { packageLocation: "./", packageDependencies: [["base", "virtual:1"]] }]]],
    [
      "base",
      [
        [
          "virtual:1",
          {
            packageLocation: "./.yarn/__virtual__/base-virtual-1/2/cache/base.zip/node_modules/base/",
            packageDependencies: [["inner", ["@acme/inner", "npm:2"]]],
          },
        ],
      ],
    ],
    ["@acme/inner", [["npm:2", { packageLocation: "../cache/inner.zip/node_modules/@acme/inner/" }]]],
  ],
};
const inlined = JSON.stringify(table, null, 2).replace(/[\\']/g, "\\$&").replaceAll("\n", "\\\n");

function install(files: Record<string, string | object>) {
  const project = projectOf({
    "app/tsconfig.json": { extends: "base/strict" },
    "app/src/a.ts": importing("@/b"),
    "app/src/b.ts": "",
    "cache/base.zip": "",
    ...files,
  });
  const write = (name: string, bytes: Buffer) =>
    fs.writeFileSync(path.join(project.root, "cache", name), bytes);
  const inner = { compilerOptions: { paths: { "@/*": ["${configDir}/src/*"] } } };
  write(
    "base.zip",
    zipOf(
      {
        "base/package.json": { exports: { "./strict": "./lib/a.json" } },
        "base/lib/a.json": { extends: "inner" },
      },
      false,
    ),
  );
  write("inner.zip", zipOf({ "@acme/inner/tsconfig.json": inner }, true));
  return project;
}

it.each([
  ["the script", { "app/.pnp.cjs": `throw 1;\nconst RAW_RUNTIME_STATE =\n'${inlined}';` }],
  ["a file of its own", { "app/.pnp.cjs": "throw 1;", "app/.pnp.data.json": table }],
])("finds a base and its own base in Yarn's archives, with the table in %s", async (_, files) => {
  const scan = await install(files).scan({ root: "app" });
  expect(scan.warnings).toEqual([]);
  expect(targetsOf(scan, "src/a.ts")).toEqual(["src/b.ts"]);
});

it("takes a damaged archive for a missing base", async () => {
  const project = install({ "app/.pnp.cjs": "", "app/.pnp.data.json": table });
  project.write({ "cache/base.zip": "PK\x05\x06 and no more" });
  expect((await project.scan({ root: "app" })).warnings).toMatchObject([
    { message: expect.stringContaining("'base/strict' was not found") },
  ]);
});
