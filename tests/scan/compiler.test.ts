import { expect, it } from "vitest";
import { compiler, withCompiler } from "../../src/scan/parse/compiler.js";

it("loads the parser alone, and the whole compiler only when that is not enough", () => {
  const parser = compiler();
  const [statement] = parser.createSourceFile("a.ts", " let a;", parser.ScriptTarget.Latest, true).statements;
  expect(statement.getStart()).toBe(1);
  expect(() => parser.transpile).toThrow(ReferenceError);
  expect(withCompiler(() => compiler().transpile("let a: number;"))).toContain("a;");
});
