import { expect, test, vi } from "vitest";

async function compilerGiven(library: object) {
  vi.resetModules();
  const require = Object.assign(() => library, { resolve: () => "node_modules/typescript" });
  vi.doMock("node:module", () => ({ createRequire: () => require }));
  return (await import("../../src/scan/parse/compiler.js")).compiler;
}

const createSourceFile = () => undefined;

test.each([
  { version: "7.1.2" },
  { version: "5.8.3", createSourceFile },
  { version: "4.9.5", createSourceFile },
])("a forced typescript $version is named in the error", async (library) => {
  expect(await compilerGiven(library)).toThrow(`was given typescript ${library.version}`);
});

test.each(["5.9.3", "6.0.0"])("typescript %s is used", async (version) => {
  expect((await compilerGiven({ version, createSourceFile }))().version).toBe(version);
});
