import { expect, test } from "vitest";
import { findSpecifiers } from "../../src/edits/specifiers/find-specifiers.js";
import { writeSpecifier } from "../../src/edits/specifiers/write-specifier.js";
import { openInMemory } from "./support.js";

const project = await openInMemory({
  "package.json": JSON.stringify({
    name: "top",
    workspaces: ["packages/*"],
    imports: { "#lib/*": "./src/lib/*.ts" },
  }),
  "tsconfig.json": JSON.stringify({
    compilerOptions: { paths: { "@/*": ["./src/*"], "@old/*": ["./src/old/*"] } },
  }),
  "src/app/main.ts": "",
  "src/app.ts": "",
  "src/old/a.ts": "",
  "src/old/index.ts": "",
  "src/lib/b.tsx": "",
  "src/lib/c.ts": "",
  "src/lib/d.mts": "",
  "src/lib/index.ts": "",
  "src/lib/old.ts": "",
  "src/page/one.ts": 'import "@/old/a"; import "./two.js";',
  "src/page/two.ts": "",
  "src/page/three.ts": "",
  "packages/ui/package.json": JSON.stringify({
    name: "ui",
    exports: { ".": "./src/index.ts", "./parts/*": "./src/parts/*.ts" },
  }),
  "packages/ui/src/index.ts": "",
  "packages/ui/src/parts/button.ts": "",
  "packages/ui/src/hidden.ts": "",
});

test.each([
  ["../old/a", "src/old/a.ts", "src/lib/b.tsx", "../lib/b"],
  ["../old/a.js", "src/old/a.ts", "src/lib/b.tsx", "../lib/b.js"],
  ["../old/a.ts?raw", "src/old/a.ts", "src/lib/b.tsx", "../lib/b.tsx?raw"],
  ["raw!../old/a", "src/old/a.ts", "src/lib/index.ts", "raw!../lib"],
  ["../old/index", "src/old/index.ts", "src/lib/index.ts", "../lib/index"],
  ["../old/", "src/old/index.ts", "src/lib/index.ts", "../lib/"],
  ["../old/a", "src/old/a.ts", "src/lib/d.mts", "../lib/d.mjs"],
  ["../old/a", "src/old/a.ts", "src/app.ts", "../app"],
  ["@/old/a.js", "src/old/a.ts", "src/lib/c.ts", "@/lib/c.js"],
  ["@old/a", "src/old/a.ts", "src/lib/c.ts", "@/lib/c"],
  ["#lib/old", "src/lib/old.ts", "src/lib/c.ts", "#lib/c"],
  ["ui", "packages/ui/src/index.ts", "packages/ui/src/parts/button.ts", "ui/parts/button"],
  ["ui", "packages/ui/src/index.ts", "packages/ui/src/hidden.ts", "../../packages/ui/src/hidden"],
])("like %s for %s, %s is %s", (specifier, oldTarget, target, expected) => {
  const importer = "src/app/main.ts";
  expect(writeSpecifier(project, importer, target, { specifier, importer, target: oldTarget })).toBe(
    expected,
  );
});

test("without an example, a specifier follows the nearest import of the file or of its neighbours", () => {
  expect(writeSpecifier(project, "src/page/one.ts", "src/old/index.ts")).toBe("@/old");
  expect(writeSpecifier(project, "src/page/one.ts", "src/page/three.ts")).toBe("./three.js");
  expect(writeSpecifier(project, "src/page/new.ts", "src/page/three.ts")).toBe("./three.js");
});

test("mocks are found, but not in strings", () => {
  const text = `vi.mock("./a", () => ({}));\njest\n  .doMock<typeof import("./t")>(\n'./b');\nconst s = 'vi.mock("./c")';\n/** {@link x} @type {import("./d").D} */`;
  const found = findSpecifiers("a.ts", text).map(({ start, end, line, callee }) => [
    text.slice(start, end),
    line,
    callee,
  ]);
  expect(found).toEqual([
    ["./a", 1, "vi.mock"],
    ["./t", 3, undefined],
    ["./b", 4, "jest.doMock"],
    ["./d", 6, undefined],
  ]);
});

test.each([
  ["UTF-8 with a mark", (text: string) => Buffer.from(`\ufeff${text}`)],
  ["UTF-16", (text: string) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["big-endian UTF-16", (text: string) => Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
  ["Latin-1", (text: string) => Buffer.from(text, "latin1")],
])("chained changes keep the other bytes of a file in %s", async (_, encode) => {
  const first = await openInMemory({ "a.ts": encode('// Grüße é\r\nimport "./b"; // à') });
  const start = first.text("a.ts").indexOf("./b");
  const second = first.apply({ edits: new Map([["a.ts", [{ start, end: start + 3, text: "../c" }]]]) });
  const third = second.apply({ renames: new Map([["a.ts", "x/a.ts"]]) });
  expect(third.files.read(third.absolute("x/a.ts"))).toEqual(encode('// Grüße é\r\nimport "../c"; // à'));
  expect([...(await third.workspace.session()).scan.files.keys()]).toEqual(["x/a.ts"]);
});
