import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { disk } from "../../src/fs/disk.js";
import { buildFingerprint } from "../../src/scan/cache/build-fingerprint.js";
import { parseFile } from "../../src/scan/parse/parse-file.js";
import { type Files, importing, type Options, projectOf, summaryOf, targetsOf } from "./support.js";

vi.mock("../../src/scan/parse/parse-file.js", { spy: true });
vi.mock("../../src/scan/cache/build-fingerprint.js", { spy: true });

const sources = { "src/a.ts": importing("./b"), "src/b.ts": "export class B {}", "src/c.ts": "" };

function cachedProject(files: Files = sources, folder = ".import_linter_cache") {
  const project = projectOf(files);
  const cacheDir = path.join(project.root, folder);
  /** Scans with the cache, checks the result against a fresh scan, and says which files were parsed. */
  async function run(options: Options = {}, use = (scan) => scan.files) {
    vi.mocked(parseFile).mockClear();
    const scan = await project.scan({ cacheDir, ...options });
    const used = use(scan);
    const parsed = vi.mocked(parseFile).mock.calls.map(([file]) => file);
    const fresh = await project.scan({ ...options, cacheDir: undefined });
    expect(summaryOf(scan)).toEqual(summaryOf(fresh));
    expect(used).toEqual(use(fresh));
    scan.saveCache();
    return { scan, parsed };
  }
  const snapshots = () =>
    fs
      .readdirSync(cacheDir)
      .filter((name) => /\..*\.cache$/.test(name))
      .map((name) => path.join(cacheDir, name));
  return { ...project, cacheDir, run, snapshots };
}

it("gives the result of a fresh scan after any edits", async () => {
  const file = fc.constantFrom(
    "src/a.ts",
    "src/a.js",
    "src/a.d.ts",
    "src/a/index.ts",
    "src/b.tsx",
    "src/x/b.ts",
    "src/b.css",
    "lib/a.ts",
    "kit/index.ts",
    "kit/src/m.ts",
  );
  const statement = fc.constantFrom(
    ...["./a", "../a", "./b", "./b.css", "@/a", "@/b", "#a", "kit", "lib", "../lib/a", "fs"].map(
      (it) => `import "${it}";`,
    ),
    `import type { A } from "./a";`,
    `import.meta.glob("./**/*.ts");`,
    "// import-linter-ignore",
    `import { A } from "./a"; export class B extends A {}`,
    "export class A extends Error {}",
  );
  const setting = fc.constantFrom<Files[]>(
    { "tsconfig.json": { extends: "./base.json" } },
    { "base.json": { compilerOptions: { paths: { "@/*": ["./src/*"] } } } },
    { "base.json": { compilerOptions: { paths: { "@/*": ["./lib/*"] } } } },
    { "src/x/tsconfig.json": { compilerOptions: { baseUrl: "../.." } } },
    { "package.json": { workspaces: ["kit"] }, "kit/package.json": { name: "kit" } },
    { "package.json": { imports: { "#a": "./src/a.js" } } },
    { "kit/package.json": { name: "kit", main: "dist/m.js" } },
    { ".gitignore": "a.*" },
    { "src/.gitignore": "!a.ts\nx/" },
  );
  const write = fc
    .tuple(file, fc.array(statement, { maxLength: 4 }))
    .map(([name, lines]) => ({ write: { [name]: lines.join("\n") } }));
  const edit = fc.oneof(
    { weight: 5, arbitrary: write },
    {
      weight: 3,
      arbitrary: fc
        .array(statement, { maxLength: 4 })
        .map((lines) => ({ write: { "src/main.ts": lines.join("\n") } })),
    },
    { weight: 3, arbitrary: fc.record({ write: setting }) },
    fc.record({
      remove: fc.oneof(file, fc.constantFrom("base.json", ".gitignore", "package.json", "src/a")),
    }),
    fc.record({ rename: fc.tuple(file, file) }),
    fc.record({
      options: fc.constantFrom<Options[]>(
        {},
        { roots: ["."] },
        { exclude: ["src/a"] },
        { aliases: [{ from: "@", to: "lib" }] },
        { includeExternalPackages: false },
        { parseWholeFiles: true },
      ),
    }),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { minLength: 10, maxLength: 20 }), async (edits) => {
      const project = cachedProject({ "src/main.ts": importing("./a", "@/a", "kit", "#a") });
      const at = (name: string) => path.join(project.root, name);
      let options = {};
      for (const [step, each] of edits.entries()) {
        if ("write" in each) project.write(each.write);
        if ("remove" in each) fs.rmSync(at(each.remove), { recursive: true, force: true });
        if ("options" in each) options = each.options;
        if ("rename" in each && fs.existsSync(at(each.rename[0]))) {
          fs.mkdirSync(path.dirname(at(each.rename[1])), { recursive: true });
          fs.renameSync(at(each.rename[0]), at(each.rename[1]));
        }
        await project.run(options, (scan) => step % 3 === 0 && scan.declarationsOf("src/main.ts"));
      }
    }),
    { seed: 11, numRuns: 25 },
  );
});

describe("saves work", () => {
  it("parses only what changed, and writes nothing when nothing did", async () => {
    const project = cachedProject();
    expect((await project.run()).parsed).toHaveLength(3);
    const { ino } = fs.statSync(project.snapshots()[0]);
    expect((await project.run()).parsed).toEqual([]);
    expect(fs.statSync(project.snapshots()[0]).ino).toBe(ino);
    project.write({ "src/c.ts": importing("./a"), "src/d.ts": "" });
    expect((await project.run()).parsed).toEqual(["src/c.ts", "src/d.ts"]);
    expect((await project.run({ exclude: ["src/d"] })).parsed).toEqual([]);
  });

  it("keeps what was parsed on demand", async () => {
    const project = cachedProject();
    const declarations = (scan) => scan.declarationsOf("src/b.ts");
    await project.run();
    expect((await project.run({}, declarations)).parsed).toEqual(["src/b.ts"]);
    expect((await project.run({}, declarations)).parsed).toEqual([]);
    expect((await project.run({ parseWholeFiles: true })).parsed).toEqual(["src/a.ts", "src/c.ts"]);
  });

  it("in a fresh checkout in another folder", async () => {
    const [first, second] = [cachedProject(), cachedProject({ ...sources, "src/c.ts": importing("./b") })];
    await first.run();
    fs.cpSync(first.cacheDir, second.cacheDir, { recursive: true });
    expect((await second.run()).parsed).toEqual(["src/c.ts"]);
  });
});

describe("notices", () => {
  it("an edit that keeps the size and the time of modification", async () => {
    const project = cachedProject();
    const file = path.join(project.root, "src/a.ts");
    fs.utimesSync(file, 1000, 1000);
    // Long enough for the stamps to be trusted.
    await new Promise((resolve) => setTimeout(resolve, 80));
    await project.run();
    project.write({ "src/a.ts": importing("./c") });
    fs.utimesSync(file, 1000, 1000);
    expect(targetsOf((await project.run()).scan, "src/a.ts")).toEqual(["src/c.ts"]);
  });

  it("that a stamp is too young to trust", () => {
    vi.spyOn(Date, "now").mockReturnValueOnce(10_000).mockReturnValueOnce(10_000).mockReturnValueOnce(10_000);
    const versionAt = (ctimeMs: number) => {
      vi.spyOn(fs, "statSync").mockReturnValueOnce({ size: 1, mtimeMs: 2, ctimeMs, ino: 3 } as fs.Stats);
      return disk.version("a.ts");
    };
    expect([9990.5, 8000, 8000.5].map(versionAt)).toEqual([undefined, undefined, expect.any(Number)]);
  });

  it("another build of the tool", async () => {
    const project = cachedProject();
    await project.run();
    vi.mocked(buildFingerprint).mockReturnValueOnce("other");
    expect((await project.run()).parsed).toHaveLength(3);
  });

  it("a link that leads elsewhere", async () => {
    const project = cachedProject({ ...sources, "src/a.ts": importing("./link"), "src/link.ts -> b.ts": "" });
    await project.run();
    project.remove("src/link.ts");
    project.write({ "src/link.ts -> c.ts": "" });
    expect(targetsOf((await project.run()).scan, "src/a.ts")).toEqual(["src/c.ts"]);
  });

  it("a flipped bit anywhere", async () => {
    const project = cachedProject();
    await project.run();
    const [file] = project.snapshots();
    const bytes = fs.readFileSync(file);
    for (let offset = 0; offset < bytes.length; offset += 41) {
      fs.writeFileSync(
        file,
        bytes.map((byte, index) => (index === offset ? byte ^ 1 : byte)),
      );
      expect((await project.run()).parsed).toHaveLength(3);
    }
  });
});

describe("the folder", () => {
  it("may be one of the user's, which loses nothing and is still scanned", async () => {
    const project = cachedProject({ ...sources, "src/old.cache": "mine" }, "src");
    for (let index = 0; index < 7; index++) await project.run({ exclude: [`x${index}`] });
    expect(project.snapshots()).toHaveLength(6);
    const others = fs.readdirSync(project.cacheDir).filter((name) => !name.startsWith("import-linter-"));
    expect(others).toEqual(["a.ts", "b.ts", "c.ts", "old.cache"]);
  });

  it.each([".import_linter_cache", "tmp/new"])("%s hides itself from git", async (folder) => {
    const project = cachedProject(sources, folder);
    await project.run();
    project.git("init", "-q");
    expect(project.git("status", "--short").stdout).toBe("?? src/\n");
  });
});

describe("the built command", () => {
  const configuration = { ".importlinter": "[importlinter]\nroot_package = src\n" };

  const count = 2100;
  const ring = Array.from({ length: count }, (_, index) => [`src/${index}.ts`, `${(index + 1) % count}.ts`]);
  /** It has the main thread wait until the worker is done, and counts the files that it reads itself. */
  const observer = (inWorker) => `
    const fs = require("node:fs"), os = require("node:os"), threads = require("node:worker_threads");
    const { Worker } = threads, { openSync } = fs, flag = new Int32Array(new SharedArrayBuffer(4));
    os.availableParallelism = () => 2;
    threads.Worker = function (script, options) {
      const code = \`const { flag, script } = require("node:worker_threads").workerData;
        process.on("exit", () => { Atomics.store(flag, 0, 1); Atomics.notify(flag, 0); });
        ${inWorker}; require(script);\`;
      const workerData = { ...options.workerData, flag, script: require("node:url").fileURLToPath(script) };
      const worker = new Worker(code, { ...options, eval: true, workerData });
      worker.postMessage = (work) => {
        Worker.prototype.postMessage.call(worker, work);
        Atomics.wait(flag, 0, 0, 60_000);
      };
      return worker;
    };
    let reads = 0;
    fs.openSync = (file, ...rest) => ((reads += /src.\\d+\\.ts$/.test(file)), openSync(file, ...rest));
    require("node:module").syncBuiltinESMExports();
    process.on("exit", () => fs.writeFileSync("reads", String(reads)));`;

  it.each([
    ["does all the reading", "", 0],
    ["fails at once", "throw 1", count],
    [
      "dies over its third batch",
      'let n = 0; require("node:fs").closeSync = () => ++n > 130 && process.exit()',
      count - 128,
    ],
  ])("gives the same graph with a worker that %s", (_, inWorker, readsLeft) => {
    const project = projectOf({
      ...configuration,
      ...Object.fromEntries(ring.map(([file, next]) => [file, importing(`./${next}`)])),
      "observer.cjs": observer(inWorker),
    });
    const command = ["--require", "./observer.cjs", path.resolve("bin/import-linter.js"), "map"];
    const map = () =>
      JSON.parse(execFileSync(process.execPath, command, { cwd: project.root, encoding: "utf8" }));
    const expected = Object.fromEntries(ring.map(([file, next]) => [file, [`src/${next}`]]));
    expect(map()).toEqual(expected);
    expect(Number(fs.readFileSync(path.join(project.root, "reads"), "utf8"))).toBe(readsLeft);
    expect(map()).toEqual(expected);
  });
});
