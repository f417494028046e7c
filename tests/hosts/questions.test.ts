import { describe, expect, test } from "vitest";
import { createProject } from "../support/project.js";

const FILES = { "src/a.ts": 'import "./b";', "src/b.ts": "" };

test("--output writes the answer to a file, in the format of its name", () => {
  const project = createProject(FILES);
  expect(project.importLinter(["map", "--closure", "src/a.ts", "--output", "out/a.json"]).stdout).toBe("");
  expect(JSON.parse(project.read("out/a.json"))).toEqual(["src/a.ts", "src/b.ts"]);
  project.importLinter(["drawgraph", "--output", "a.svg"]);
  expect(project.read("a.svg")).toContain("<svg");
});

test.each([
  [["drawgraph", "--depth", "0"], "whole number, 1 or more"],
  [["drawgraph", "--distance", "2"], "--distance needs --focus"],
  [["why", "src/a", "src/b", "--exclude", "src/a"], "is not scanned"],
])("%j exits 2", (args, message) => {
  expect(createProject(FILES).importLinter(args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

describe("--format json", () => {
  const files = {
    ".importlinter": `[importlinter]\nroot_package = src\n[importlinter:group:low]\npaths = src/c*
[importlinter:contract:x]\nname = X\ntype = layers\nlayers = src/a, $low\nseverity = warn`,
    "src/a.ts": 'import { b } from "./b";\nimport type { C } from "./c";\nimport "./gone";',
    "src/b.ts": 'import("./c");\nimport "pg";',
    "src/c.ts": "",
  };
  const ask = (...args: string[]) => {
    const { status, stdout } = createProject(files).importLinter([...args, "--format", "json"]);
    return { status, ...JSON.parse(stdout) };
  };
  const link = { importer: "src/a", imported: "src/c", file: "src/a.ts", line: 2, column: 1 };

  test("why", () => {
    expect(ask("why", "src/a", "src/c")).toEqual({
      status: 0,
      version: 1,
      from: "src/a",
      to: "src/c",
      total: 2,
      chains: [
        {
          imports: [{ ...link, specifier: "./c", names: ["C"], typeOnly: true, dynamic: false, repeats: [] }],
        },
      ],
      nearMiss: null,
      errors: [],
      warnings: [{ message: expect.stringContaining("./gone"), file: "src/a.ts", line: 3 }],
    });
    expect(ask("why", "src/a", "src/c", "--all").chains).toHaveLength(2);
    expect(ask("why", "src/c", "src/a")).toMatchObject({ status: 1, chains: [], nearMiss: "reverse" });
  });

  test("report and affected", () => {
    expect(ask("report", "src/b")).toMatchObject({
      module: "src/b",
      dependencies: [{ imported: "src/c", dynamic: true }],
      usages: [{ importer: "src/a", names: ["b"] }],
      external: [{ imported: "pg" }],
    });
    expect(ask("report", "src/b", "--usages")).not.toHaveProperty("external");
    expect(ask("affected", "src/b.ts").files).toEqual(["src/a.ts", "src/b.ts"]);
  });

  test("describe", () => {
    expect(ask("describe")).toMatchObject({
      path: null,
      contracts: [{ id: "x", type: "layers", severity: "warn", file: ".importlinter", line: 5 }],
      groups: [{ name: "$low", members: "the files whose path is `src/c*`" }],
    });
    expect(ask("describe", "src/cart.ts")).toMatchObject({
      path: { module: "src/cart", file: "src/cart.ts", exists: false, scanned: true },
      contracts: [{ rules: expect.arrayContaining(["It may not import `src/a`, even indirectly."]) }],
      groups: [{ name: "$low" }],
    });
  });
});
