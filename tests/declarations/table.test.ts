import path from "node:path";
import { describe, expect, it } from "vitest";
import { originsOf } from "../../src/declarations/origins.js";
import { readDeclarationTable } from "../../src/scan/parse/declaration-table.js";
import { projectOf, scanOf } from "../scan/support.js";

function usesIn(code: string, file = "a.tsx"): string[] {
  const { statements } = readDeclarationTable(file, `import { A, a } from "x";\n${code}`);
  return statements.flatMap(({ uses }) => uses.map(({ name, as, when }) => `${name} ${as} ${when}`));
}

describe("the uses of a statement", () => {
  it.each([
    ["a();", ["a value load"]],
    ["const f = () => ({ a });", ["a value call"]],
    ["const f = (a: A) => a;", ["A type call"]],
    ["function f() { if (1) { var a; } return a; }", []],
    ["function f() { { let a; } return a; }", ["a value call"]],
    ["function f<A>(x: A) { return A; }", ["A value call"]],
    ["function f(A: A) {}", ["A type call"]],
    ["try {} catch ({ a }) { a; } for (const a of []) a;", []],
    ["x.a; ({ a: 1 }); a: for (;;) break a; const { a: b } = x;", []],
    ["type T = typeof a.b | A.B;", ["a type load", "A type load"]],
    ["type T<X> = X extends (infer A)[] ? A : { [a in X]: a };", []],
    ["class B extends A<typeof a> {}", ["A value load", "a type load"]],
    ["class B implements A { x = a; }", ["A type load", "a value call"]],
    ["class B { static x = a; [A](A) {} }", ["a value load", "A value load"]],
    ["declare class B extends A {}", ["A type load"]],
    ["interface B extends A { [a]: 1 }", ["A type load", "a type load"]],
    ["const v = <A a={1}><a /></A>;", ["A value load"]],
    ["const v = <a.b />;", ["a value load"]],
    ["export { A as B }; export type { a };", ["A export load", "a type load"]],
    ["export default A;", ["A export load"]],
    ["enum E { a = 1, b = a }", []],
    ["class B { constructor(@a() a: A | null) {} }", ["a value load", "A metadata load"]],
    ["class B { @d x: A[]; @d y: A | string; }", ["A type call"]],
    ["class B { @d f(): Promise<A> {} }", ["A type call"]],
  ])("%s", (code, uses) => {
    expect(usesIn(code)).toEqual(uses);
  });
});

describe("a declaration table", () => {
  it("says what each statement declares, and whether it has side effects", () => {
    const code = "const a = 1, [b] = c;\ninterface I {}\nif (a) { var v = f(); }\nexport default () => f();";
    const { statements } = readDeclarationTable("a.ts", code);
    expect(statements.map(({ names, kind, hasSideEffects }) => [names, kind, hasSideEffects])).toEqual([
      [["a", "b"], "value", false],
      [["I"], "type", false],
      [["v"], "value", true],
      [["default"], "value", false],
    ]);
  });

  it("knows the names that a template uses", () => {
    const text = `<script setup lang="ts">import { MyButton, vFocus, Unused } from "x";</script>
      <template><my-button v-focus /></template>`;
    expect(readDeclarationTable("a.vue", text).templateUses).toEqual(["MyButton", "vFocus"]);
  });

  it("comes from the cache while the content is the same", async () => {
    const project = projectOf({ "src/a.ts": "export const a = 1;", "src/b.ts": "export const b = 1;" });
    const options = { cacheDir: path.join(project.root, "cache") };
    const first = await project.scan(options);
    const table = first.tableOf("src/a.ts");
    first.tableOf("src/b.ts");
    first.saveCache();
    project.write({ "src/b.ts": "export const changed = 1;" });
    const second = await project.scan(options);
    project.write({ "src/a.ts": "export const notReadAgain = 1;" });
    expect(second.tableOf("src/a.ts")).toEqual(table);
    expect(second.tableOf("src/b.ts")?.statements[0].names).toEqual(["changed"]);
  });
});

describe("the origin of an export", () => {
  it("is found through barrels, renames and circles", async () => {
    const scan = await scanOf({
      "src/index.ts": `export * from "./a"; export * from "pkg"; export * as all from "./b";`,
      "src/a.ts": `export * from "./index";\nimport x from "./b";\nexport { x as y };`,
      "src/b.ts": "export default function z() {}",
    });
    const origins = (name: string) =>
      originsOf(scan, "src/index.ts", name).map(({ kind, file, local, via }) => [
        kind,
        file,
        local,
        via.length,
      ]);
    expect(origins("y")).toEqual([["declaration", "src/b.ts", "z", 2]]);
    expect(origins("all")).toEqual([["namespace", "src/b.ts", undefined, 1]]);
    expect(origins("other")).toEqual([["unknown", "src/index.ts", undefined, 1]]);
    expect(origins("default")).toEqual([]);
  });
});
