import { describe, expect, it } from "vitest";
import { findLoadCycles } from "../../src/declarations/cycles.js";
import { findNewCrashes } from "../../src/declarations/new-crashes.js";
import { type Files, importsOf, scanOf } from "../scan/support.js";
import { A, CRASHING, HARMLESS, IMPORTS, TSCONFIG } from "./programs.js";

async function earlyReadsIn(files: Files) {
  const scan = await scanOf({ "tsconfig.json": TSCONFIG, ...files });
  const imports = importsOf(scan).flatMap((each) =>
    scan.filesImportedAt(each.file, each).map((target) => ({ ...each, target })),
  );
  return findLoadCycles(scan, imports).flatMap((cycle) => cycle.findEarlyReads());
}

const namesIn = async (files: Files) => (await earlyReadsIn(files)).map(({ read }) => read.name);
const withB = (code: string) => ({ "src/a.ts": A, "src/b.ts": IMPORTS + code });

describe("a cycle of ES modules", () => {
  it.each(CRASHING)("crashes with %s", async (code, name) => {
    expect(await namesIn(withB(code))).toContain(name);
  });

  it.each(HARMLESS)("is harmless with %s", async (code) => {
    expect(await namesIn(withB(code))).toEqual([]);
  });

  it("has its crash at the read, with the step that calls it and the order of loading", async () => {
    const [{ read, order }, ...others] = await earlyReadsIn({
      "src/index.ts": `export * from "./value";\nexport * from "./helper";\nexport * from "./user";`,
      "src/value.ts": `import "./index";\nexport const X = 1;`,
      "src/helper.ts": `import { X } from "./index";\nexport function f() {\n  return X;\n}`,
      "src/user.ts": `import { f } from "./index";\nf();`,
    });
    expect(read).toMatchObject({
      file: "src/helper.ts",
      line: 3,
      column: 10,
      during: { file: "src/user.ts", line: 2 },
    });
    expect(order()).toEqual(["src/value.ts", "src/index.ts", "src/user.ts"]);
    expect(others).toEqual([]);
  });

  it("crashes on a file below the cycle only if the barrel has not come to it yet", async () => {
    const files = {
      "src/user.ts": `import { X } from "./index";\nX;`,
      "src/value.ts": "export const X = 1;",
    };
    const [user, value] = [`export * from "./user";`, `export * from "./value";`];
    const [early] = await earlyReadsIn({ ...files, "src/index.ts": user + value });
    expect([early.read.name, early.order()]).toEqual(["X", ["src/index.ts", "src/user.ts"]]);
    expect(await namesIn({ ...files, "src/index.ts": value + user })).toEqual([]);
    const byAnotherWay = {
      "src/user.ts": `import "./other";\n${files["src/user.ts"]}`,
      "src/other.ts": `import "./value";`,
    };
    expect(await namesIn({ ...files, ...byAnotherWay, "src/index.ts": user + value })).toEqual([]);
  });

  it("follows a callback through a file outside the cycle", async () => {
    const outside = {
      "src/c.ts": "const all = []; export const add = (f) => all.push(f); export const run = () => all[0]();",
    };
    expect(await namesIn({ ...outside, ...withB(`import { add } from "./c"; add(() => X);`) })).toEqual([]);
    expect(
      await namesIn({ ...outside, ...withB(`import { add, run } from "./c"; add(() => X); run();`) }),
    ).toEqual(["X"]);
  });

  it.each([
    [`import { create } from "any"; create({ init: () => X });`, ["X"]],
    [`import { debounce } from "any"; debounce(() => X)();`, ["X"]],
    [`import { debounce } from "any"; debounce(() => X);`, []],
    [`import React from "react"; React.memo(React.forwardRef(() => X));`, []],
    ['import styled from "styled-components"; styled.div`${() => X}`;', []],
    [`import { add } from "any"; const d = () => { add(() => X); }; @d class L {}`, []],
    [`import { ManyToOne } from "any"; class L { @ManyToOne(() => K) k: unknown; }`, []],
  ])("takes a package to call a callback, unless it is known not to: %s", async (code, names) => {
    expect(await namesIn(withB(code))).toEqual(names);
  });

  it("reports a statement that calls too much code to follow", async () => {
    const code = `const all = [${"{},".repeat(600)}]; function f() { ${"all[0].a;".repeat(600)} }\nf();`;
    expect(await namesIn(withB(`pure();${code}`))).toEqual(["(unknown)"]);
  });

  it("is no cycle if an import on it is erased", async () => {
    const files = {
      "src/a.ts": `import { L } from "./b"; export const X: L = 1;`,
      "src/b.ts": `import { X } from "./a"; export class L { static n = X; }`,
    };
    expect(await namesIn(files)).toEqual([]);
  });
});

describe("a cycle of CommonJS files", () => {
  it.each([
    [`require("./b"); exports.x = 1;`, `const { x } = require("./a");`, ["x"]],
    [`require("./b"); exports.f = () => 1;`, `const a = require("./a"); a.f();`, ["f"]],
    [`require("./b"); exports.f = () => 1;`, `const a = require("./a"); exports.g = () => a.f();`, []],
    [`exports.x = 1; require("./b");`, `const { x } = require("./a");`, []],
    [
      `require("./b"); module.exports = { f() {} };`,
      `const a = require("./a"); exports.g = () => a.f();`,
      ["module.exports"],
    ],
    [`module.exports = { f() {} }; require("./b");`, `require("./a").f();`, []],
    [`require("./b"); module.exports = 1;`, `exports.g = () => require("./a");`, []],
    [`const load = () => require("./b"); load(); exports.x = 1;`, `require("./a").x;`, ["x"]],
    [`exports.f = () => x; require("./b"); const x = 1;`, `require("./a").f();`, ["x"]],
  ])("%s with %s", async (a, b, names) => {
    expect(await namesIn({ "src/a.js": a, "src/b.js": b })).toEqual(names);
  });
});

describe("the crashes that a change brings", () => {
  const files = {
    "src/main.js": `import "./user";\nimport "./value";`,
    "src/user.js": `import { X } from "./value";\nexport const Y = X;`,
    "src/value.js": `export const X = 1;`,
  };
  const onCycle = { ...files, "src/value.js": `import "./user";\nexport const X = 1;` };

  it("names the files that could be loaded first before", async () => {
    expect(findNewCrashes(await scanOf(files), await scanOf(onCycle), ["src/value.js"])).toMatchObject([
      { file: "src/user.js", line: 2, firstFiles: ["src/value.js"] },
    ]);
  });

  it("notices that a file no longer loads a value before the cycle that needs it", async () => {
    const barrel = {
      ...files,
      "src/user.js": `import { X } from "./index";\nexport const Y = X;`,
      "src/index.js": `export * from "./user";\nexport * from "./value";`,
      "src/main.js": `import "./value";\nimport "./index";`,
    };
    const crashes = findNewCrashes(
      await scanOf(barrel),
      await scanOf({ ...barrel, "src/main.js": `import "./index";` }),
      ["src/main.js"],
    );
    expect(crashes.map(({ firstFiles }) => firstFiles)).toEqual([["src/main.js"]]);
  });

  it("notices that a file above a cycle now enters it elsewhere, and passes over what crashed before", async () => {
    const reordered = { ...onCycle, "src/main.js": `import "./value";\nimport "./user";` };
    const crashes = findNewCrashes(await scanOf(onCycle), await scanOf(reordered), ["src/main.js"]);
    expect(crashes.map(({ firstFiles }) => firstFiles)).toEqual([["src/main.js"]]);
  });
});
