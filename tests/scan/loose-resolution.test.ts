import path from "node:path";
import { describe, expect, it } from "vitest";
import { disk } from "../../src/fs/disk.js";
import { Recorder } from "../../src/fs/recorder.js";
import { empty, importing, projectOf, scanOf, targetsOf } from "./support.js";

describe("another letter case or Unicode form", () => {
  const files = {
    "package.json": { dependencies: { react: "*" } },
    "tsconfig.json": { compilerOptions: { baseUrl: "src", paths: { "@/*": ["./*"] } } },
    ...empty("src/ui/Toast.tsx", "src/ui/Index.ts", "src/cafe\u0301.ts", "src/React.ts", "src/ui/Logo.SVG"),
  };

  it.each([
    ["./ui/toast", "src/ui/Toast.tsx"],
    ["./UI/Toast.js", "src/ui/Toast.tsx"],
    ["@/Ui/TOAST", "src/ui/Toast.tsx"],
    ["UI/toast", "src/ui/Toast.tsx"],
    ["./ui", "src/ui/Index.ts"],
    ["./ui/logo.svg?url", "src/ui/Logo.SVG"],
    ["./caf\u00e9", "src/cafe\u0301.ts"],
    ["react", "react"],
  ])("leads %s to %s", async (specifier, expected) => {
    expect(targetsOf(await scanOf({ ...files, "src/a.ts": importing(specifier) }), "src/a.ts")).toEqual([
      expected,
    ]);
  });

  it("gives the file's own name on a disk that opens a folder in any case", async () => {
    const project = projectOf({ ...files, "src/a.ts": importing("./UI/Toast") });
    const list = (folder: string) => disk.list(folder.replace(/UI$/, "ui"));
    const scan = await project.scan({ files: Object.assign(new Recorder(disk), { list }) });
    expect(targetsOf(scan, "src/a.ts")).toEqual(["src/ui/Toast.tsx"]);
  });
});

describe("a bare import that nothing declares", () => {
  const files = {
    "package.json": { dependencies: { redis: "*" } },
    "node_modules/installed/package.json": {},
    "src/pg.js": importing("pg"),
    ...empty(
      ...[
        "components/Toast.js",
        "config.js",
        "utils/index.js",
        "redis/client.js",
        "installed/a.js",
        "data.json",
      ].map((it) => `src/${it}`),
    ),
  };

  it.each([["src"], ["."], ["src/store", "src/components"]])(
    "leads to the file whose way it spells out, under the root %s",
    async (...roots) => {
      const scan = await scanOf(
        {
          ...files,
          "src/store/a.js": importing(
            "components/Toast",
            "src/components/Toast.js",
            "redis/client",
            "installed/a",
            "data",
          ),
        },
        { roots },
      );
      expect(targetsOf(scan, "src/store/a.js")).toEqual([
        "src/components/Toast.js",
        "src/components/Toast.js",
        "redis",
        "installed",
        "data",
      ]);
      expect(scan.warnings).toEqual([]);
    },
  );

  it.each([true, false])(
    "gets one warning if it is a single name, with packages in the graph: %s",
    async (includeExternalPackages) => {
      const project = projectOf({ ...files, "src/store/a.js": importing("config", "utils", "config") });
      const options = { includeExternalPackages, cacheDir: path.join(project.root, ".import_linter_cache") };
      (await project.scan(options)).saveCache();
      const scan = await project.scan(options);
      expect(scan.unresolved).toEqual([]);
      expect(scan.warnings).toMatchObject([
        {
          file: "src/store/a.js",
          line: 1,
          message: expect.stringMatching(
            /^"config" .* src\/config\.js\. The same holds for "utils"\. .*aliases = \* -> src\/\*$/,
          ),
        },
      ]);
      const mended = await project.scan({ aliases: [{ from: "*", to: "src/*" }] });
      expect(targetsOf(mended, "src/store/a.js")).toEqual([
        "src/config.js",
        "src/utils/index.js",
        "src/config.js",
      ]);
      expect(mended.warnings).toEqual([]);
    },
  );

  it("is not led into another root on a guess", async () => {
    const scan = await scanOf(
      { "app/a.js": importing("money/round"), "lib/money/round.js": "" },
      { roots: ["app", "lib"] },
    );
    expect(targetsOf(scan, "app/a.js")).toEqual(["money"]);
    expect(scan.warnings).toMatchObject([{ message: expect.stringContaining("lib/money/round.js") }]);
  });
});

it.each([[{}], [{ "libs/pay/tsconfig.json": { compilerOptions: { paths: { "~/*": ["./*"] } } } }]])(
  "applies an alias that only tsconfig.base.json has, beside %j",
  async (own) => {
    const scan = await scanOf(
      {
        "package.json": { dependencies: { "@kiln/published": "1" } },
        "tsconfig.base.json": { compilerOptions: { paths: { "@kiln/*": ["libs/*"], "#ui": ["libs/ui"] } } },
        "libs/pay/index.ts": importing("@kiln/ui", "#ui", "@kiln/published", "@kiln/gone"),
        ...empty("libs/ui/index.ts", "libs/published/index.ts"),
        ...own,
      },
      { roots: ["libs"] },
    );
    expect(targetsOf(scan, "libs/pay/index.ts")).toEqual([
      "libs/ui/index.ts",
      "libs/ui/index.ts",
      "@kiln/published",
    ]);
    expect(scan.unresolved).toMatchObject([{ specifier: "@kiln/gone" }]);
  },
);
