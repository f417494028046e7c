import fs from "node:fs";
import { describe, expect, it, vi } from "vitest";
import { empty, filesOf, importing, projectOf, scanOf, targetsOf } from "./support.js";

describe("roots", () => {
  const files = {
    ...empty(
      "src/shop/a.ts",
      "src/shop/orders/b.ts",
      "app/[id]/(x)/c.tsx",
      "app/i/d.ts",
      "main.ts",
      "notes/e.md",
    ),
    ...empty("libs/one/src/f.ts", "libs/two/src/g.ts"),
    "package.json": { workspaces: ["libs/*"] },
    "libs/one/package.json": { name: "@acme/one" },
    "libs/two/package.json": { name: "@acme/two" },
  };
  const shop = ["src/shop/a.ts", "src/shop/orders/b.ts"];
  const libs = ["libs/one/src/f.ts", "libs/two/src/g.ts"];

  it.each([
    [["./src/"], shop],
    [["src\\shop\\orders"], [shop[1]]],
    [["src.shop.orders"], [shop[1]]],
    [["shop.orders"], [shop[1]]],
    [["src", "src/shop", "src"], shop],
    [["src/**"], shop],
    [["libs/*/src"], libs],
    [["libs/{one,three}"], [libs[0]]],
    [["libs/*", "!libs/two"], [libs[0]]],
    [["@acme/two"], [libs[1]]],
    [["@acme/one/src"], [libs[0]]],
    [["@acme/*"], libs],
    [["app/[id]/(x)"], ["app/[id]/(x)/c.tsx"]],
    [["main.ts"], ["main.ts"]],
    [["main"], ["main.ts"]],
  ])("%j", async (roots, expected) => {
    expect(filesOf(await scanOf(files, { roots }))).toEqual(expected);
  });

  it("says when src is implied", async () => {
    expect(await scanOf(files, { roots: ["shop"] })).toMatchObject({ roots: ["src/shop"], impliedSrc: true });
    expect(await scanOf(files, { roots: ["."] })).toMatchObject({ roots: ["."], impliedSrc: false });
  });

  it("may lie above the configuration", async () => {
    const scan = await scanOf(
      { "app/src/a.ts": importing("../../lib/b"), "lib/b.ts": importing("../app/src/a") },
      { root: "app", roots: ["src", "../lib"] },
    );
    expect(filesOf(scan)).toEqual(["../lib/b.ts", "src/a.ts"]);
    expect(targetsOf(scan, "../lib/b.ts")).toEqual(["src/a.ts"]);
  });

  it("lists every fault at once", async () => {
    const project = projectOf({
      ...files,
      ".gitignore": "made",
      ...empty("made/x.ts"),
      "src/huge.js": " ".repeat(10 * 1024 * 1024 + 1),
      "src/deep.js": `x = ${"(".repeat(100_000)}import("./a")${")".repeat(100_000)}`,
    });
    const error = await project
      .scan({ roots: ["scr", "notes", "made", "app", "src"], exclude: ["app"] })
      .catch((it) => it);
    expect(error.message.split("\n")).toEqual([
      ".importlinter:2: The root package 'scr' has no source files: there is no such folder. Did you mean 'src'?",
      ".importlinter:3: The root package 'notes' has no source files.",
      ".importlinter:4: The root package 'made' has no source files: a .gitignore file ignores it, or .git/info/exclude does.",
      ".importlinter:5: The root package 'app' has no source files: 'exclude' leaves out all of them.",
      expect.stringMatching(/^src\/deep.js: .* too deep .* exclude = src\/deep.js$/),
      expect.stringMatching(/^src\/huge.js: .* 10 MB.* exclude = src\/huge.js$/),
    ]);
    expect(filesOf(await project.scan({ exclude: ["src/deep.js", "src/huge.js"] }))).toEqual(shop);
  });

  it.each([
    ["openSync", "src/a.ts"],
    ["readdirSync", "src/inner"],
    ["openSync", "tsconfig.json"],
  ] as const)("refuses to go on when %s fails for %s", async (method, file) => {
    const project = projectOf({ ...empty("src/a.ts", "src/inner/b.ts"), "tsconfig.json": {} });
    const original = fs[method] as (...parameters: unknown[]) => never;
    // The tests may run as a user from whom no permission can be withheld.
    const spy = vi.spyOn(fs, method).mockImplementation((...parameters: unknown[]) => {
      if (String(parameters[0]).endsWith(`/${file}`)) throw Object.assign(new Error(), { code: "EACCES" });
      return original(...parameters);
    });
    const error = await project.scan().catch((it) => it);
    spy.mockRestore();
    expect(error.problems).toMatchObject([
      { file, message: expect.stringContaining("cannot be read (permission denied)") },
    ]);
  });
});

describe("exclude", () => {
  const all = [
    "src/a.spec.ts",
    "src/a.ts",
    "src/config/b.ts",
    "src/legacy/__tests__/c.ts",
    "src/legacy/index.ts",
    "src/legacy/keep/d.ts",
    "src/ui/vite.config.ts",
  ];
  const legacy = all.filter((file) => file.includes("legacy"));

  it.each([
    [["*.spec.ts"], ["src/a.spec.ts"]],
    [["**/*.{spec,test}"], ["src/a.spec.ts"]],
    [["*.config.*"], ["src/ui/vite.config.ts"]],
    [["__tests__"], ["src/legacy/__tests__/c.ts"]],
    [["**/__tests__/**"], ["src/legacy/__tests__/c.ts"]],
    [["src.**.keep"], ["src/legacy/keep/d.ts"]],
    [["src.legacy"], legacy],
    [[".\\src\\legacy\\"], legacy],
    [["src/legacy/index"], ["src/legacy/index.ts"]],
    [["src/a"], ["src/a.ts"]],
    [["./a.ts"], []],
    [["!src/legacy/keep", "src/legacy"], legacy.slice(0, 2)],
    [["nothing/**"], []],
  ])("%j", async (exclude, left) => {
    const scan = await scanOf(empty(...all), { exclude });
    expect(filesOf(scan)).toEqual(all.filter((file) => !left.includes(file)));
    expect(scan.unscannedFiles()).toEqual(left);
  });

  it("may leave src out where the roots do", async () => {
    const scan = await scanOf(empty(...all), {
      roots: ["legacy"],
      exclude: ["legacy.keep", "legacy/__tests__"],
    });
    expect(filesOf(scan)).toEqual(["src/legacy/index.ts"]);
  });

  it("keeps an import of what it leaves out", async () => {
    const scan = await scanOf(
      { "src/a.ts": importing("./b"), "src/b.ts": importing("./c") },
      { exclude: ["src/b"] },
    );
    expect(scan.store.modules).toContainEqual({
      name: "src/b",
      kind: "file",
      file: "src/b.ts",
      scanned: false,
    });
    expect(scan.unresolved).toEqual([]);
  });
});

describe(".gitignore", () => {
  it("follows git through nested files", async () => {
    const project = projectOf({
      ".gitignore": "\uFEFFbuild/\r\n*.gen.ts\r\n/src/top.ts\r\n",
      "src/[id]/.gitignore": "!build/\n/here.ts\ndeep/x.ts\nany.ts\n!keep.gen.ts\n",
      ...empty("src/top.ts", "src/build/a.ts", "src/Build/b.ts", "src/i/any.ts", "src/keep.gen.ts"),
      ...empty(
        ...["build/c", "build/d.gen", "here", "in/here", "deep/x", "in/deep/x", "in/any", "keep.gen"].map(
          (it) => `src/[id]/${it}.ts`,
        ),
      ),
    });
    const found = filesOf(await project.scan());
    project.git("init", "-q");
    const listed = project
      .git("ls-files", "--others", "--exclude-standard", "*.ts")
      .stdout.trim()
      .split("\n");
    expect(found).toEqual(listed.sort());
    expect(found).toContain("src/[id]/build/c.ts");
  });

  it("applies from above, up to the repository's top", async () => {
    const files = { ".gitignore": "a.ts", "repo/.gitignore": "/app/src/b.ts", "repo/.git/HEAD": "" };
    const scan = await scanOf(
      { ...files, ...empty("repo/app/src/a.ts", "repo/app/src/b.ts") },
      { root: "repo/app" },
    );
    expect(filesOf(scan)).toEqual(["src/a.ts"]);
  });

  it("does not apply from a folder that ignores the whole project", async () => {
    expect(filesOf(await scanOf({ ".gitignore": "*", "app/src/a.ts": "" }, { root: "app" }))).toEqual([
      "src/a.ts",
    ]);
  });
});

describe("symbolic links", () => {
  it("count once, under the real path", async () => {
    const scan = await scanOf({
      "src/main.ts": importing("./alias/a", "./file", "./shared/b"),
      ...empty("src/real/a.ts", "shared/b.ts", "src/alias -> real", "src/file.ts -> real/a.ts"),
      ...empty("src/shared -> ../shared", "src/up -> ..", "beside.ts"),
    });
    expect(filesOf(scan)).toEqual(["shared/b.ts", "src/main.ts", "src/real/a.ts"]);
    expect(targetsOf(scan, "src/main.ts")).toEqual(["src/real/a.ts", "src/real/a.ts", "shared/b.ts"]);
  });

  it("name what they lead to when they are a root or leave the project", async () => {
    const scan = await scanOf(
      {
        ...empty(
          "app/src -> code",
          "app/code/one -> ../../lib/inner",
          "app/code/two -> ../../lib",
          "lib/inner/a.ts",
        ),
        "app/code/main.ts": importing("./two/inner/a", "./two/b"),
        "lib/b.ts": importing("../beside"),
        "beside.ts": "",
      },
      { root: "app" },
    );
    expect(filesOf(scan)).toEqual(["src/main.ts", "src/one/a.ts", "src/two/b.ts"]);
    expect(targetsOf(scan, "src/main.ts")).toEqual(["src/one/a.ts", "src/two/b.ts"]);
    expect(targetsOf(scan, "src/two/b.ts")).toEqual(["../beside.ts"]);
  });
});
