import { describe, expect, it } from "vitest";
import { read } from "./reading.js";

const outline = (text, file?) => read(text, file).outline;
const listed = (declarations) => declarations.map(({ name, exported }) => (exported ? `+${name}` : name));

it("takes directives from the top alone", () => {
  expect(outline(`// note\n"use strict";\n'use client'\nstart();\n"use server";`).directives).toEqual([
    "use strict",
    "use client",
  ]);
});

describe("classes", () => {
  it("are found however they are declared and exported", () => {
    const { classes } = outline(`export abstract class A {}
      const B = class Inner {} as Maker;
      class C {}
      export { B as Bee, B };
      export default class {}
      function f() { class Nested {} }`);
    expect(classes.map(({ name, exportedAs, line }) => [name, exportedAs, line])).toEqual([
      ["A", ["A"], 1],
      ["B", ["Bee", "B"], 2],
      ["C", [], 3],
      ["default", ["default"], 5],
    ]);
  });

  it("have decorators and interfaces under the names that their packages give them", () => {
    const [only] = outline(`import { Entity as E, Shape as S } from "orm";
      @E() @Plain @orm.Index("a")
      export class A implements S<T>, ns.Other {}`).classes;
    expect(only).toMatchObject({
      decorators: ["Entity", "Plain", "orm.Index"],
      implements: ["Shape", "ns.Other"],
      line: 3,
      column: 20,
    });
  });

  it("have methods, each once", () => {
    const [only] = outline(`class A {
      constructor() {}
      get size() { return 1; }
      field = 1;
      find(a: string): void;
      @Get() find(a) {}
      static find() {}
      private a() {}
      protected b() {}
      #c() {}
      [Symbol.iterator]() {}
    }`).classes;
    expect(only.methods.map(({ name, isPublic, decorators }) => [name, isPublic, ...decorators])).toEqual([
      ["find", true, "Get"],
      ["find", true],
      ["a", false],
      ["b", false],
      ["#c", false],
      ["[Symbol.iterator]", true],
    ]);
  });

  it.each([
    ["", "Error", "Error", undefined],
    ['import { Model as M } from "x";', "M<T>", "Model", "Model"],
    ['import Base from "x";', "Base", "Base", "default"],
    ['import * as ns from "x";', "ns.Model", "ns.Model", "Model"],
    ['import React from "x";', "React.Component", "React.Component", undefined],
    ['import { Model } from "x";', "Timed(Owned(Model))", "Model", "Model"],
    ['const { Model: M } = require("x");', "M", "Model", "Model"],
    ['const Base = require("x");', "Base", "Base", "default"],
  ])("know their base: %s extends %s", (header, written, name, imported) => {
    const { imports, outline } = read(`${header}\nclass A extends ${written} {}`);
    const from = imported && { line: imports[0].line, column: imports[0].column, imported };
    expect(outline.classes[0].base).toEqual({ name, from });
  });
});

describe("functions", () => {
  it("are declarations, arrows and expressions, with overloads once", () => {
    const { functions } = outline(`export function a(b: string): void;
      export function a(b) {}
      export const b = async () => {}, number = 1;
      const c = function () {} satisfies F;
      const d = () => {};
      function e() {}
      export { c as see };
      export default e;`);
    expect(listed(functions)).toEqual(["+a", "+b", "+c", "d", "+e"]);
  });

  it.each([
    ["export default () => {}", ["+default"]],
    ["export default function () {}", ["+default"]],
    ["function a() {}\nfunction b() {}\nmodule.exports = { a, c: () => {} };", ["+a", "b", "+c"]],
    ["exports.a = function () {};", ["+a"]],
  ])("in %j", (text, expected) => {
    expect(listed(outline(text, "a.js").functions)).toEqual(expected);
  });
});

describe("exports", () => {
  it("lists what the file declares", () => {
    const { exports } =
      outline(`export type A = 1; export interface B {} export enum C {} export namespace D {}
      export const { e, f: [g, , ...h] } = all; const i = 1; export { i as j }; export default 1;`);
    expect(exports).toEqual({ declared: ["A", "B", "C", "D", "e", "g", "h", "j", "default"], reexports: [] });
  });

  it("lists what it passes on, and whether it uses that import too", () => {
    const { exports } = outline(`export { a as b } from "1";
      export * from "2";
      export * as c from "3";
      import d, { e } from "4";
      import { f, g } from "5";
      export { e, f as eff };
      export default d;
      use({ g, d: thing.e });`);
    expect(exports.declared).toEqual([]);
    expect(
      exports.reexports.map((each) => [each.exported, each.imported, each.line, each.usedLocally]),
    ).toEqual([
      ["b", "a", 1, false],
      ["*", "*", 2, false],
      ["c", "*", 3, false],
      ["e", "e", 4, false],
      ["eff", "f", 5, true],
      ["default", "default", 4, false],
    ]);
  });

  it("gives a component a default", () => {
    expect(outline("<script module>export const a = 1</script>", "a.svelte").exports.declared).toEqual([
      "a",
      "default",
    ]);
  });
});
