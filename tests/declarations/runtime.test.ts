import { describe, expect, it } from "vitest";
import { isEager, isEmitted } from "../../src/declarations/runtime.js";
import { scanOf } from "../scan/support.js";

const TARGET = `export class C {}
export function f() {}
export interface I {}
export const enum K { A }
export enum E { A }
export { T } from "./types";`;

async function counts(code: string, compilerOptions = {}, file = "src/a.tsx", decide = isEmitted) {
  const scan = await scanOf({
    "tsconfig.json": { compilerOptions },
    "src/x.ts": TARGET,
    "src/types.ts": "export type T = 1;",
    [file]: code,
  });
  return decide(scan, file, scan.importsOf(file)[0]);
}

const METADATA = { emitDecoratorMetadata: true };
const ISOLATED = { isolatedModules: true };

describe("an import", () => {
  it.each<[string, object?, string?]>([
    [`import "./x";`],
    [`import { f } from "./x"; f();`],
    [`import { I, f as g } from "./x"; export default { g };`],
    [`import * as x from "./x"; x.f;`],
    [`import { C } from "./x"; export { C };`],
    [`import { E } from "./x"; const e = E.A;`],
    [`import { K } from "./x"; const k = K.A;`, ISOLATED],
    [`import { I } from "./x";`, { verbatimModuleSyntax: true }],
    [`import { type I } from "./x";`, { verbatimModuleSyntax: true }],
    [`import { C } from "./x"; @d class A { constructor(c: C) {} }`, METADATA],
    [`import { P } from "package"; class A { @d p?: P; }`, METADATA],
    [`import React from "react"; const p = <p />;`],
    [`/** @jsx h */\nimport { h } from "./x"; const p = <p />;`],
    [`import x = require("./x"); x;`],
    [`export import x = require("./x");`],
    [`const x = require("./x");`],
    [`export * from "./x";`],
    [`export { C, I } from "./x";`],
    [`export { I } from "./x";`, ISOLATED],
    [`import { I } from "./x"; const = ;`],
    [`import { C } from "./x";`, {}, "src/a.js"],
    [`<script>import { C } from "./x";</script>`, {}, "src/a.vue"],
    [`<script lang="ts">import { f } from "./x"; $f;</script>`, {}, "src/a.svelte"],
  ])("is emitted in %s with %j", async (code, options, file) => {
    expect(await counts(code, options, file)).toBe(true);
  });

  it.each<[string, object?, string?]>([
    [`import type { C } from "./x";`, { verbatimModuleSyntax: true }],
    [`import { type C } from "./x";`],
    [`import {} from "./x";`],
    [`export {} from "./x";`],
    [`import { C } from "./x";`],
    [`import { C } from "./x"; let c: C; class D implements C {}`],
    [`import * as x from "./x"; let c: x.C; let t: typeof x.f;`],
    [`import { f } from "./x"; export const g = (f) => f();`],
    [`import { f } from "./x"; function g({ f }) { return f(); }`],
    [`import { f } from "./x"; function g({ a: f }) { return f(); }`],
    [`import { f } from "./x"; { const f = g; f(); } o.f();`],
    [`import { f } from "./x";\n// f();\nconst s = "new f()", o = { f() {} };`],
    [`import { f } from "./x";\n/*\nf();\n*/\nconst s = \`\nf();\n\`;`],
    [`import { f } from "./x";\ninterface A {\n  f(a: string): void;\n}`],
    [`import { C } from "./x"; type A = [...C]; let s: Set<C>; let a: <T>() => C;`],
    [`import { K } from "./x"; const k = K.A;`],
    [`import { I } from "./x"; export { I };`],
    [`export { I, T } from "./x";`],
    [`import x = require("./x"); let c: x.C;`],
    [`import { C } from "./x"; @d class A { constructor(c: C) {} }`],
    [`import { I, T } from "./x"; @d class A { constructor(i: I, t: T) {} }`, METADATA],
    [`import { C } from "./x"; class A { constructor(c: C) {} }`, METADATA],
    [`import React from "react"; let n: React.Node;`],
    [
      `<script setup lang="ts">import { C } from "./x"; let c: C;</script><template><p /></template>`,
      {},
      "src/a.vue",
    ],
  ])("is erased in %s with %j", async (code, options, file) => {
    expect(await counts(code, options, file)).toBe(false);
  });

  it.each([
    [`import("./x");`, false],
    [`new Worker(new URL("./x.ts", import.meta.url));`, false],
    [`import W from "./x?worker"; new W();`, false],
    [`import.meta.glob("./*.ts");`, false],
    [`import.meta.glob("./*.ts", { eager: true });`, true],
    [`require("./x");`, true],
  ])("in %s is eager: %s", async (code, expected) => {
    expect(await counts(code, {}, "src/a.ts", isEager)).toBe(expected);
  });
});
