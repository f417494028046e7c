import path from "node:path";
import fc from "fast-check";
import { format } from "prettier";
import { expect, test } from "vitest";
import { type Addition, ImportEditor } from "../../../src/edits/imports/import-editor.js";
import { memoryFiles } from "../../../src/fs/overlay.js";

const root = path.resolve("/project");
type Step = (editor: ImportEditor) => void;

function edit(text: string, step: Step, file = "a.ts", others: Record<string, string> = {}): string {
  const editor = ImportEditor.open(
    memoryFiles(root, { [file]: text, ...others }),
    path.join(root, file),
    text,
  );
  if (!editor) throw new Error("The file has a syntax error.");
  step(editor);
  return editor
    .edits()
    .reduceRight((all, each) => all.slice(0, each.start) + each.text + all.slice(each.end), text);
}

function find(editor: ImportEditor, aliases: string) {
  const isWanted = ({ alias }: { alias: string }): boolean => aliases.split(" ").includes(alias);
  const statement = editor.syntax.statements.find(({ names }) => names.some(isWanted));
  if (!statement) throw new Error(`No statement has ${aliases}.`);
  return [statement, statement.names.filter(isWanted)] as const;
}

const remove =
  (aliases: string): Step =>
  (editor) =>
    editor.remove(...find(editor, aliases));
const mark =
  (aliases: string): Step =>
  (editor) =>
    editor.markAsType(...find(editor, aliases));
const redirect =
  (aliases: string, to: string): Step =>
  (editor) =>
    editor.redirect(...find(editor, aliases), to);
const add =
  (alias: string, specifier: string, isType = false, keyword: Addition["keyword"] = "import"): Step =>
  (editor) =>
    editor.add({ keyword, specifier, names: [{ name: alias, alias, isType }] });

test.each<[string, string, Step, string]>([
  ["a name", `import {a, b} from './x'\n`, remove("a"), `import {b} from './x'\n`],
  ["the list beside a default", `import d, { a } from "x";\n`, remove("a"), `import d from "x";\n`],
  ["the only import", `import { a } from "x";\n\nrun();\n`, remove("a"), `run();\n`],
  [
    "an import under a header",
    `// Header\n\nimport a from "x";\n\nrun();\n`,
    remove("a"),
    `// Header\n\nrun();\n`,
  ],
  [
    "an import with its pragma, but not its heading",
    `// Parts\n// @ts-ignore\nimport a from "x"; // why\nimport b from "y";\n`,
    remove("a"),
    `// Parts\nimport b from "y";\n`,
  ],
  [
    "an import before a guarding semicolon",
    `import b from "y"\nimport a from "x"\n;[b].pop()\n`,
    remove("a"),
    `import b from "y"\n;[b].pop()\n`,
  ],
  [
    "the last value beside a type",
    `import { a, type B } from "x";\n`,
    remove("a"),
    `import type { B } from "x";\n`,
  ],
])("removes %s", (_, before, step, after) => {
  expect(edit(before, step)).toBe(after);
});

test.each<[string, string, Step, string]>([
  ["to a sorted list", `import { a, c } from "x";\n`, add("b", "x"), `import { a, b, c } from "x";\n`],
  ["once", `import { a } from "x";\n`, add("a", "x"), `import { a } from "x";\n`],
  ["as a value what was a type", `import type { A } from "x";\n`, add("A", "x"), `import { A } from "x";\n`],
  [
    "beside a namespace",
    `import * as x from "x";\n`,
    add("a", "x"),
    `import * as x from "x";\nimport { a } from "x";\n`,
  ],
  [
    "after a directive",
    `'use client'\r\n\r\nrun()\r\n`,
    add("a", "x"),
    `'use client'\r\n\r\nimport { a } from 'x'\r\n\r\nrun()\r\n`,
  ],
  [
    "above a declaration's comment",
    `/** Runs. */\nrun();\n`,
    add("a", "x"),
    `import { a } from "x";\n\n/** Runs. */\nrun();\n`,
  ],
  [
    "a package before the files",
    `import b from "./b";\n`,
    add("a", "x"),
    `import { a } from "x";\nimport b from "./b";\n`,
  ],
  [
    "after a set-up import",
    `import "./setup";\n`,
    add("a", "x"),
    `import "./setup";\nimport { a } from "x";\n`,
  ],
  [
    "a type among the types",
    `import b from "./b";\n\nimport type { C } from "./c";\n`,
    add("A", "./d", true),
    `import b from "./b";\n\nimport type { C } from "./c";\nimport type { A } from "./d";\n`,
  ],
  [
    "a re-export",
    `import b from "b";\n\nb();\n`,
    add("a", "x", false, "export"),
    `import b from "b";\n\nexport { a } from "x";\n\nb();\n`,
  ],
])("adds a name %s", (_, before, step, after) => {
  expect(edit(before, step)).toBe(after);
});

test.each<[string, Step, string]>([
  [`import { A, B } from "x";\n`, mark("A B"), `import type { A, B } from "x";\n`],
  [`import { A, b } from "x";\n`, mark("A"), `import { b } from "x";\nimport type { A } from "x";\n`],
  [`import { A, b, type C } from "x";\n`, mark("A"), `import { type A, b, type C } from "x";\n`],
  [`import A, { B } from "x";\n`, mark("A B"), `import type A from "x";\nimport type { B } from "x";\n`],
  [
    `import {\n  A, // why\n  B,\n} from "x";\n`,
    mark("A B"),
    `import type {\n  A, // why\n  B,\n} from "x";\n`,
  ],
])("marks types in %j", (before, step, after) => {
  expect(edit(before, step)).toBe(after);
});

test.each<[string, Step, string]>([
  [
    `export { a, b as c } from "./x";\n`,
    redirect("c", "./y"),
    `export { a } from "./x";\nexport { b as c } from "./y";\n`,
  ],
  [
    `import a from "./x" with { type: "json" }; // why\n`,
    redirect("a", "./y"),
    `import a from "./y" with { type: "json" }; // why\n`,
  ],
  [
    `import { a } from "./x";\nimport { b } from "./y";\n`,
    redirect("a", "./y"),
    `import { a, b } from "./y";\n`,
  ],
])("redirects names in %j", (before, step, after) => {
  expect(edit(before, step)).toBe(after);
});

test("keeps the margin of a component's script", () => {
  const component = (code: string): string => `<script>\n${code}</script>\n<p />\n`;
  expect(edit(component(`\timport { a, b } from './x';\n`), redirect("b", "./y"), "a.svelte")).toBe(
    component(`\timport { a } from './x';\n\timport { b } from './y';\n`),
  );
});

test("a file with a syntax error is not opened", () => {
  expect(
    ImportEditor.open(memoryFiles(root, {}), path.join(root, "a.ts"), "import { a from"),
  ).toBeUndefined();
});

test("what Prettier accepted before, it accepts after", async () => {
  const settings = fc.record({
    printWidth: fc.constantFrom(40, 80),
    semi: fc.boolean(),
    singleQuote: fc.boolean(),
    bracketSpacing: fc.boolean(),
    useTabs: fc.boolean(),
    trailingComma: fc.constantFrom("all" as const, "none" as const),
  });
  const names = ["alpha", "bravoBravoBravoBravo", "charlieCharlieCharlieCharlie", "deltaDeltaDeltaDelta"];
  const source = `import { ${names.join()} } from "./x"; import { echoEchoEchoEcho } from "./y";\n\nif (alpha) { run() }`;
  const steps = fc.subarray(names, { minLength: 1 }).chain((chosen) => {
    const aliases = chosen.join(" ");
    return fc.constantFrom(
      remove(aliases),
      mark(aliases),
      redirect(aliases, "./y"),
      redirect(aliases, "./z"),
    );
  });
  const property = fc.asyncProperty(settings, steps, async (options, step) => {
    const formatted = (text: string) => format(text, { ...options, parser: "babel-ts" });
    const after = edit(await formatted(source), step, "a.ts", { ".prettierrc": JSON.stringify(options) });
    expect(after).toBe(await formatted(after));
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});
