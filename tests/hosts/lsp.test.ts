import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { spawn } from "node:child_process";
import { createProtocolConnection } from "vscode-languageserver/node";
import { expect, onTestFinished, test } from "vitest";
import { startEditor } from "../../bench/lsp-client.js";
import { configuration } from "../support/check.js";
import { cleanEnvironment, createProject, packageRoot } from "../support/project.js";

const LAYERS = "type = layers\nlayers =\n  src/api\n  src/data";
const BAD = 'import "../api/request";';
const layered = (folder = "") =>
  Object.fromEntries(
    Object.entries({
      ...configuration(`${LAYERS}\nbroken_contract_guidance = Pass it in.`),
      "src/api/request.ts": "",
      "src/data/orders.ts": 'import "../util/log";',
      "src/util/log.ts": "",
    }).map(([file, text]) => [folder + file, text]),
  );

async function editorOn(files, { flags = [], at = (root) => root, ...options } = {}) {
  const project = createProject(files);
  const command = [
    process.execPath,
    path.join(packageRoot, "bin/import-linter.js"),
    "lsp",
    "--stdio",
    ...flags,
  ];
  const editor = await startEditor(command, at(project.root), { env: cleanEnvironment, ...options });
  onTestFinished(async () => {
    editor.server.kill();
    await editor.exited;
  });
  const marks = (file: string, count: number) => editor.until(file, (found) => found.length === count);
  return { project, editor, marks };
}

const range = (line, character, endLine, end) => ({
  start: { line, character },
  end: { line: endLine, character: end },
});

test("a typed import is marked along its chain, and nothing but the cache is written", async () => {
  const { project, editor, marks } = await editorOn(layered());
  const before = fs.readdirSync(project.root, { recursive: true });
  editor.open("src/util/log.ts");
  editor.type("src/util/log.ts", `// one\r\n/* 😀 */ ${BAD}\r\nconst half = (`);
  const uri = pathToFileURL(path.join(project.root, "src/data/orders.ts")).href;
  expect(await marks("src/util/log.ts", 1)).toEqual([
    {
      range: range(1, 9, 1, 33),
      severity: 1,
      source: "import-linter",
      code: "x",
      message:
        "src/data is not allowed to import src/api.\nsrc/data/orders -> src/util/log -> src/api/request\nPass it in.",
      relatedInformation: [
        { location: { uri, range: range(0, 0, 0, 21) }, message: "src/data/orders imports src/util/log" },
      ],
    },
  ]);
  await marks("src/data/orders.ts", 1);

  const position = { line: 1, character: 20 };
  expect((await editor.ask("hover", "src/util/log.ts", { position })).contents.value).toMatch(
    /^A layer [^]*`src\/api`[^]*Contract: X \(`x`\)/,
  );
  expect(await editor.ask("hover", "src/util/log.ts", { position: { line: 0, character: 1 } })).toBeNull();
  const actions = await editor.ask("codeAction", "src/util/log.ts", {
    range: { start: position, end: position },
    context: { diagnostics: [] },
  });
  expect(Object.values(actions[0].edit.changes)).toEqual([
    [{ range: range(1, 0, 1, 0), newText: "// import-linter-ignore x\r\n" }],
  ]);

  editor.close("src/util/log.ts");
  await marks("src/util/log.ts", 0);
  await marks("src/data/orders.ts", 0);
  expect(await editor.quit()).toBe(0);
  const after = fs.readdirSync(project.root, { recursive: true });
  expect(after.filter((file) => !file.startsWith(".import_linter_cache"))).toEqual(before);
  expect(project.lintImports().status).toBe(0);
});

test("buffers that were never saved count, in a new folder or a component too", async () => {
  const { editor, marks } = await editorOn(layered());
  editor.open("src/data/new folder/é.ts", 'import "../../api/request";');
  editor.open(
    "src/data/Table.vue",
    `<template><p /></template>\n<script setup lang="ts">\n${BAD}\n</script>`,
  );
  await marks("src/data/new folder/é.ts", 1);
  expect((await marks("src/data/Table.vue", 1))[0].range.start.line).toBe(2);
  editor.close("src/data/new folder/é.ts");
  await marks("src/data/new folder/é.ts", 0);
});

test("marks come under the editor's spelling of a linked folder, and other documents do no harm", async () => {
  const { editor, marks } = await editorOn(
    { ...layered("real/"), "real/src/data/old.ts": BAD },
    {
      at(root) {
        fs.symlinkSync("real", path.join(root, "my link"));
        return path.join(root, "my link");
      },
    },
  );
  for (const uri of ["untitled:Untitled-1", "git:/src/data/orders.ts?ref"]) {
    const textDocument = { uri, languageId: "typescript", version: 1, text: BAD };
    editor.connection.sendNotification("textDocument/didOpen", { textDocument });
  }
  await marks("src/data/old.ts", 1);
  editor.open("src/data/orders.ts", BAD);
  await marks("src/data/orders.ts", 1);
  expect(Object.keys(editor.diagnostics).sort()).toEqual(["src/data/old.ts", "src/data/orders.ts"]);
});

test("configurations come and go, in one folder or with the editor's folders", async () => {
  const broken = (folder) => ({ ...layered(folder), [`${folder}src/data/orders.ts`]: BAD });
  const { project, editor, marks } = await editorOn(
    {
      "one/.gitignore": "build",
      ...broken("one/build/"),
      ...broken("one/node_modules/p/"),
      ...broken("two/"),
    },
    { folders: ["one"] },
  );
  project.write({ ...broken("one/apps/a/"), ...broken("one/apps/b/") });
  await marks("one/apps/a/src/data/orders.ts", 1);
  await marks("one/apps/b/src/data/orders.ts", 1);
  project.remove("one/apps/a/.importlinter");
  await marks("one/apps/a/src/data/orders.ts", 0);
  expect(Object.keys(editor.diagnostics)).toEqual(["one/apps/b/src/data/orders.ts"]);
  editor.changeFolders(["two"], ["one"]);
  await marks("two/src/data/orders.ts", 1);
  expect(Object.keys(editor.diagnostics)).toEqual(["two/src/data/orders.ts"]);
});

test.each([
  ["an editor without a folder", { folders: null }],
  ["a folder inside the project", { folders: ["src/data"] }],
])("%s has the configuration above", async (_, options) => {
  const { editor, marks } = await editorOn(layered(), options);
  editor.open("src/data/orders.ts", BAD);
  expect(await marks("src/data/orders.ts", 1)).toMatchObject([{ code: "x" }]);
});

test("--config names a configuration that would not be found", async () => {
  const { ".importlinter": rules, ...sources } = layered();
  const { editor, marks } = await editorOn(
    { ...sources, "rules.ini": rules },
    { flags: ["--config", "rules.ini"] },
  );
  editor.open("src/data/orders.ts", BAD);
  expect(await marks("src/data/orders.ts", 1)).toMatchObject([{ code: "x" }]);
});

test("an included file is checked as it is typed, as a part of the whole", async () => {
  const own = (layer) =>
    `[importlinter:contract:own]\nname = Own\nseverity = warn\ntype = layers\nlayers =\n  ui\n  ${layer}\n`;
  const { editor, marks } = await editorOn({
    ...configuration("type = acyclic\nmodules = src", "root_package = src\ninclude = src/cart/.importlinter"),
    "src/cart/.importlinter": own("model"),
    "src/cart/ui.ts": "",
    "src/cart/model.ts": 'import "./ui";',
  });
  expect(await marks("src/cart/model.ts", 1)).toMatchObject([{ code: "src/cart:own", severity: 2 }]);
  editor.open("src/cart/.importlinter", own("modle"));
  expect(await marks("src/cart/.importlinter", 1)).toMatchObject([{ range: range(6, 2, 6, 7) }]);
  const items = await editor.ask("completion", "src/cart/.importlinter", {
    position: { line: 6, character: 4 },
  });
  expect(items.map(({ label }) => label).sort()).toEqual(["model", "ui"]);
  await marks("src/cart/model.ts", 0);
});

const withRule = (rule: string) => ({
  ...layered(),
  ...configuration(
    `${LAYERS}\n[importlinter:contract:own]\nname = Own\ntype = own`,
    "root_package = src\ncontract_types = own: ./rule.mjs",
  ),
  "rule.mjs": rule,
});
const checking = (body: string) =>
  `import fs from "node:fs";\nexport default class { async check(graph, output) { ${body}; return { violations: [] }; } }`;

test.each([
  [
    "throws",
    checking('console.log("so far"); throw new Error("no")'),
    /failed at rule.mjs:2: no\nIt printed: so far/,
  ],
  [
    "prints",
    checking('output.print("a"); console.log("b"); fs.writeSync(1, "Content-Length: 9\\r\\n\\r\\n")'),
    /printed: b\na/,
  ],
  ["exits", checking("process.exit(0)"), /process\.exit/],
  ["never settles", checking("await new Promise(() => {})"), /never comes/],
  ["fails later", checking('setTimeout(() => { throw new Error("late") }, 50)'), /did not await: late/],
  ["kills its process", checking('process.kill(process.pid, "SIGKILL")'), /'Own' ended the process/],
  ["loops", checking("for (;;) {}"), /'Own' was stopped after 8 seconds/],
  ["cannot be loaded", "export default class {", /could not be loaded/],
])("a custom contract that %s is one mark, hides no other, and can be mended", async (_, rule, message) => {
  const { project, editor, marks } = await editorOn(withRule(rule), { flags: ["--timeout", "8"] });
  expect((await marks(".importlinter", 1))[0].message).toMatch(message);
  editor.open("src/data/orders.ts", BAD);
  await marks("src/data/orders.ts", 1);
  project.write({
    "rule.mjs": checking('return { violations: [{ message: "Mended", file: "src/util/log.ts" }] }'),
  });
  await marks("src/util/log.ts", 1);
  await marks(".importlinter", 0);
  expect(await editor.quit()).toBe(0);
});

test("a custom contract that waits holds up no built-in one", async () => {
  const waits =
    'fs.writeFileSync(new URL("started", import.meta.url), ""); await new Promise((done) => setTimeout(done, 1e6))';
  const { project, editor, marks } = await editorOn(
    { ...withRule(checking(waits)), "src/data/old.ts": BAD },
    { flags: ["--timeout", "1000"] },
  );
  await expect.poll(() => fs.existsSync(path.join(project.root, "started")), { timeout: 60_000 }).toBe(true);
  await marks("src/data/old.ts", 1);
  editor.open("src/data/orders.ts", BAD);
  await marks("src/data/orders.ts", 1);
  expect(await editor.quit()).toBe(0);
});

test.each([
  ["exit without shutdown", (editor) => editor.connection.sendNotification("exit")],
  ["a closed stream", (editor) => editor.server.stdin.end()],
])("%s ends the server with 1", async (_, end) => {
  const { editor } = await editorOn({ "src/a.ts": 'import "./missing";' });
  editor.open("src/a.ts");
  expect(await editor.ask("hover", "src/a.ts", { position: { line: 0, character: 9 } })).toBeNull();
  end(editor);
  expect(await editor.exited).toBe(1);
  expect(editor.diagnostics).toEqual({});
});

test("a typed import's first mark does not wait for the other contracts", async () => {
  const files = layered();
  files[".importlinter"] +=
    "\n[importlinter:contract:y]\nname = Y\ntype = independence\nmodules = src/api, src/data";
  const { editor, marks } = await editorOn(files);
  editor.open("src/data/orders.ts", BAD);
  await marks("src/data/orders.ts", 2);
  const counts = [];
  editor.events.on("published", (file) => counts.push(editor.diagnostics[file]?.length));
  editor.type("src/data/orders.ts", `${BAD}\nimport "../api/request.js";`);
  expect((await marks("src/data/orders.ts", 4)).map(({ code }) => code)).toEqual(["x", "x", "y", "y"]);
  expect(counts).toEqual([3, 4]);
});

test("a tab counts in place of its file only while it has unsaved edits", async () => {
  const bad = 'import "../api/request";\n';
  const { project, editor, marks } = await editorOn({ ...layered(), "src/util/log.ts": bad });
  const range = { start: { line: 0, character: 0 }, end: { line: 0, character: 1 } };
  const fixes = () => editor.ask("codeAction", "src/util/log.ts", { range, context: { diagnostics: [] } });
  editor.open("src/util/log.ts", bad.replace("\n", "\r\n"));
  await marks("src/data/orders.ts", 1);
  expect(await fixes()).toHaveLength(1);
  project.write({ "src/util/log.ts": bad + bad });
  await marks("src/util/log.ts", 2);
  expect(await fixes()).toEqual([]);
  project.write({ "src/util/log/index.ts": "" });
  project.remove("src/util/log.ts");
  await marks("src/data/orders.ts", 0);
  await marks("src/util/log.ts", 0);
  editor.type("src/util/log.ts", `${bad}// edited`);
  await marks("src/data/orders.ts", 1);
  await editor.save("src/util/log.ts");
  await fixes();
  project.remove("src/util/log.ts");
  await marks("src/data/orders.ts", 0);
});

test("a client that asks for it is told which configurations are checked", async () => {
  const { project, editor } = await editorOn({ "a.ts": "" }, { initializationOptions: { status: true } });
  const status = expect.poll(() => editor.statuses.at(-1), { timeout: 30_000 });
  const configuration = path.join(project.root, ".importlinter");
  await status.toEqual({ projects: [] });
  project.write(layered());
  await status.toEqual({ projects: [{ configuration, state: "checking" }] });
  editor.open(".importlinter", "[importlinter]\nroot_package = nowhere");
  await status.toEqual({ projects: [{ configuration, state: "failed" }] });
});

test("a client without Markdown or code action literals gets plain text and commands", async () => {
  const { editor, marks } = await editorOn({ ...layered(), "src/data/orders.ts": BAD }, { capabilities: {} });
  await marks("src/data/orders.ts", 1);
  const position = { line: 0, character: 3 };
  const { contents } = await editor.ask("hover", "src/data/orders.ts", { position });
  expect(contents).toEqual({ kind: "plaintext", value: expect.stringContaining("1. src/api\n") });
  const request = { range: { start: position, end: position }, context: { diagnostics: [] } };
  const [command] = await editor.ask("codeAction", "src/data/orders.ts", request);
  expect(Object.keys(command)).toEqual(["title", "command", "arguments"]);
  const applied = [];
  editor.connection.onRequest("workspace/applyEdit", ({ edit }) => ({ applied: applied.push(edit) > 0 }));
  await editor.connection.sendRequest("workspace/executeCommand", command);
  expect(Object.values(applied[0].changes)).toMatchObject([[{ newText: "// import-linter-ignore x\n" }]]);
  expect(editor.statuses).toEqual([]);
});

test("requests before initialize and after shutdown get the protocol's errors", async () => {
  const server = spawn(process.execPath, [path.join(packageRoot, "bin/import-linter.js"), "lsp", "--stdio"]);
  onTestFinished(() => void server.kill());
  const connection = createProtocolConnection(server.stdout, server.stdin);
  connection.listen();
  const codeOf = (method, parameters = {}) =>
    connection.sendRequest(method, parameters).then(
      () => "answered",
      ({ code }) => code,
    );
  const initialize = () => codeOf("initialize", { processId: null, rootUri: null, capabilities: {} });
  expect([await codeOf("textDocument/hover"), await codeOf("shutdown")]).toEqual([-32002, -32002]);
  expect([await initialize(), await initialize()]).toEqual(["answered", -32600]);
  await connection.sendRequest("shutdown");
  expect([await codeOf("textDocument/hover"), await codeOf("shutdown")]).toEqual([-32600, -32600]);
});

test("a client that can resolve a code action gets a remedy's edit only after its trial", async () => {
  const codeAction = {
    codeActionLiteralSupport: { codeActionKind: { valueSet: [] } },
    resolveSupport: { properties: ["edit"] },
  };
  const { editor, marks } = await editorOn(
    {
      ...configuration("type = forbidden\nsource_modules = src/app\nforbidden_modules = src/store"),
      "src/kit.ts": 'export * from "./add";\nexport * from "./store";',
      "src/add.ts": "export const add = 1;",
      "src/store.ts": "export const save = 1;",
      "src/app.ts": 'import { add } from "./kit";\nadd;',
    },
    { capabilities: { textDocument: { codeAction } } },
  );
  const [{ range }] = await marks("src/app.ts", 1);
  const [action] = await editor.ask("codeAction", "src/app.ts", { range, context: { diagnostics: [] } });
  expect([action.title, action.edit]).toEqual(['Take add from "./add"', undefined]);
  const resolve = () => editor.connection.sendRequest("codeAction/resolve", action);
  expect(Object.values((await resolve()).edit.changes)).toEqual([
    [{ range, newText: 'import { add } from "./add";' }],
  ]);
  const messages = [];
  editor.connection.onNotification("window/showMessage", ({ message }) => messages.push(message));
  editor.open("src/store.ts", "export const save = () => 1;\nsave();");
  expect((await resolve()).edit).toBeUndefined();
  expect(messages).toEqual([expect.stringContaining("would stop loading src/store.ts")]);
});
