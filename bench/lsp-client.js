// An editor without a window, for the benchmark and the tests. It watches no files for the server.
import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createProtocolConnection } from "vscode-languageserver/node";

const CAPABILITIES = {
  textDocument: {
    hover: { contentFormat: ["markdown"] },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } },
  },
};

/** Files are named from `root`. `folders` are the workspace's, and `null` is an editor with none. */
export async function startEditor(
  [program, ...parameters],
  root,
  { folders = ["."], env, capabilities = CAPABILITIES, initializationOptions } = {},
) {
  const server = spawn(program, parameters, { cwd: root, env, stdio: ["pipe", "pipe", "pipe"] });
  const exited = once(server, "exit").then(([code]) => code);
  const connection = createProtocolConnection(server.stdout, server.stdin);
  const uriOf = (file) => pathToFileURL(path.resolve(root, file)).href;
  const folderOf = (name) => ({ uri: uriOf(name), name });
  const document = (file) => ({ uri: uriOf(file) });
  const events = new EventEmitter();
  const buffers = new Map();
  const diagnostics = {};
  let version = 0;
  let log = "";

  server.stderr.on("data", (text) => (log += text));
  connection.onError(([error]) => events.emit("error", error));
  connection.onRequest(() => null);
  connection.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics: list }) => {
    const file = path.relative(root, fileURLToPath(uri)).replaceAll(path.sep, "/");
    if (list.length > 0) diagnostics[file] = list;
    else delete diagnostics[file];
    events.emit("published", file);
  });
  const statuses = [];
  connection.onNotification("importLinter/status", (status) => statuses.push(status));
  connection.listen();
  await connection.sendRequest("initialize", {
    processId: process.pid,
    rootUri: folders && uriOf(folders[0]),
    workspaceFolders: folders?.map(folderOf) ?? null,
    capabilities,
    initializationOptions,
  });
  await connection.sendNotification("initialized", {});

  const editor = {
    server,
    exited,
    connection,
    events,
    /** By file. One that has none is left out. */
    diagnostics,
    buffers,
    statuses,
    log: () => log,
    open(file, text = fs.readFileSync(path.resolve(root, file), "utf8")) {
      buffers.set(file, text);
      const textDocument = { ...document(file), languageId: "typescript", version: ++version, text };
      return connection.sendNotification("textDocument/didOpen", { textDocument });
    },
    type(file, text) {
      buffers.set(file, text);
      const textDocument = { ...document(file), version: ++version };
      return connection.sendNotification("textDocument/didChange", {
        textDocument,
        contentChanges: [{ text }],
      });
    },
    save(file) {
      fs.writeFileSync(path.resolve(root, file), buffers.get(file));
      return connection.sendNotification("textDocument/didSave", { textDocument: document(file) });
    },
    close: (file) => connection.sendNotification("textDocument/didClose", { textDocument: document(file) }),
    changeFolders: (added, removed) =>
      connection.sendNotification("workspace/didChangeWorkspaceFolders", {
        event: { added: added.map(folderOf), removed: removed.map(folderOf) },
      }),
    ask: (method, file, more) =>
      connection.sendRequest(`textDocument/${method}`, { textDocument: document(file), ...more }),
    /** Waits until the file's diagnostics pass the test, and gives them. */
    async until(file, test, seconds = 30) {
      const signal = AbortSignal.timeout(seconds * 1000);
      while (!test(diagnostics[file] ?? [])) {
        await once(events, "published", { signal }).catch((error) => {
          const shown = JSON.stringify(diagnostics[file] ?? diagnostics).slice(0, 2000);
          throw signal.aborted ? new Error(`Gave up waiting on ${file}: ${shown}\n${log}`) : error;
        });
      }
      return diagnostics[file] ?? [];
    },
    async quit() {
      await connection.sendRequest("shutdown");
      await connection.sendNotification("exit");
      server.stdin.end();
      return exited;
    },
  };
  return editor;
}
