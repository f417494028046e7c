import { expect, it } from "vitest";
import { lintImports } from "../../src/hosts/library.js";
import { createProject } from "../support/project.js";

async function check(options: string, files: Record<string, string>) {
  const configuration = `[importlinter]\nroot_package = src\n[importlinter:contract:c]\nname = C\ntype = conventions\nmodules = src\n${options}`;
  const { root } = createProject({ ".importlinter": configuration, ...files });
  const [{ violations }] = (await lintImports({ cwd: root })).contracts;
  return violations.map(({ line, message }) => `${line} ${message}`);
}

it("holds exported classes to a name, and leaves the others alone", async () => {
  const source = "export class AService {}\nexport class Helper {}\nclass Own {}\nexport class OldService {}";
  expect(await check("class_names = *Service, /^Base\\d{1,2}$/, !Old*", { "src/a.ts": source })).toEqual([
    "2 The class Helper in src/a.ts must be named *Service or /^Base\\d{1,2}$/",
    "4 The class OldService in src/a.ts must not be named Old*",
  ]);
});

it("holds arrow functions to a name too", async () => {
  const source = "export function useA() {}\nexport const useB = () => 1;\nexport const c = () => 1, d = 2;";
  expect(await check("function_names = /^USE/gi", { "src/a.ts": source })).toEqual([
    "3 The function c in src/a.ts must be named /^USE/gi",
  ]);
});

it("follows bases through project classes, renames and barrels", async () => {
  const files = {
    "src/base/owned.ts": 'import * as orm from "orm";\nexport default class Owned extends orm.Model {}',
    "src/base/index.ts": 'export { default as Mine } from "./owned";',
    "src/a.ts":
      'import { Mine as M } from "./base";\nexport class A extends M {}\nexport class B extends Error {}',
  };
  expect(await check("extends = Model", files)).toEqual(["3 The class B in src/a.ts must extend Model"]);
});

it("checks interfaces, and decorators of classes and public methods", async () => {
  const source = `@Controller() export class A implements Routes {
    constructor() {}
    @http.Get() list() {}
    drop() {}
    private help() {}
  }
  export class B {}`;
  const options = "implements = Routes\ndecorators = @Controller()\nmethod_decorators = Get, Post";
  expect(await check(options, { "src/a.ts": source })).toEqual([
    "4 The method A.drop in src/a.ts must have the decorator Get or Post",
    "7 The class B in src/a.ts must implement Routes",
    "7 The class B in src/a.ts must have the decorator @Controller()",
  ]);
});

it.each([
  ["*.service.ts, index", ["src/Big/b.ts"]],
  ["*.service, index.ts, **/Big/*", []],
  ["/^[a-z]+$/", ["src/a.service.ts"]],
  ["!/[A-Z]/", []],
])("matches file_names = %s", async (patterns, broken) => {
  const files = { "src/a.service.ts": "", "src/Big/b.ts": "", "src/index.ts": "" };
  const found = await check(`file_names = ${patterns}`, files);
  expect(found.map((text) => text.split(" ")[1])).toEqual(broken);
});

it.each([
  ["", /:3: The contract states no convention/],
  ["class_names = /(/", /:7: class_names: Invalid regular expression/],
  ["class_names = /^A", /:7: .*lacks its closing slash/],
  ["class_names = ^A.*$", /:7: .*between slashes/],
  ["class_names = A, !", /:7: .*is missing/],
  ["extends = Model", /:7: extends: The modules have no exported classes/],
])("refuses %j", async (options, message) => {
  await expect(check(options, { "src/a.ts": "class A {}" })).rejects.toThrow(message);
});

it("keeps a ban that nothing could break yet", async () => {
  expect(await check("class_names = !*", { "src/a.ts": "export const a = 1;" })).toEqual([]);
});
