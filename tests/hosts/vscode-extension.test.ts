import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { activate, deactivate } from "../../editors/vscode/extension.js";
import { createProject } from "../support/project.js";

const { item, folders, clients } = vi.hoisted(() => ({ item: { show() {} }, folders: [], clients: [] }));

vi.mock("vscode", () => {
  const listen = () => ({ dispose() {} });
  return {
    window: { createOutputChannel: () => ({ info() {} }), createStatusBarItem: () => item },
    commands: { registerCommand: listen },
    workspace: {
      workspaceFolders: folders,
      createFileSystemWatcher: () => ({ onDidCreate: listen }),
      onDidChangeWorkspaceFolders: listen,
      onDidChangeConfiguration: listen,
      getConfiguration: () => new Map(),
      findFiles: async () => [],
    },
    StatusBarAlignment: {},
    RelativePattern: Object,
  };
});
vi.mock("vscode-languageclient/node", () => ({
  State: { Running: "running", Stopped: "stopped" },
  TransportKind: {},
  LanguageClient: class {
    onNotification = (_, handler) => (this.notify = handler);
    onDidChangeState = (handler) => (this.enter = (newState) => handler({ newState }));
    async start() {
      clients.push(this);
      this.enter("running");
    }
    dispose() {}
  },
}));

test("the extension starts when the package is installed, and its status item follows the server", async () => {
  const project = createProject();
  vi.useFakeTimers();
  onTestFinished(async () => {
    await deactivate();
    vi.useRealTimers();
  });
  folders.push({ uri: { scheme: "file", fsPath: project.root } });
  await activate({ subscriptions: [] });
  expect(item).toMatchObject({
    text: expect.stringContaining("not installed"),
    tooltip: expect.stringContaining("node_modules"),
  });

  project.write({ "node_modules/import-linter/package.json": "{}" });
  await vi.advanceTimersByTimeAsync(20_000);
  expect([clients.length, item.text]).toEqual([1, "$(check) Import Linter: on"]);

  const shown = (status) => (clients[0].notify(status), item.text);
  const at = (name, state) => ({ configuration: path.join(project.root, name), state });
  expect(shown({ projects: [] })).toBe("$(circle-slash) Import Linter: no configuration");
  expect(shown({ projects: [at("a.ini", "checking"), at("b.ini", "checking")] })).toBe(
    "$(check) Import Linter: a.ini and 1 more",
  );
  expect(shown({ projects: [at("a.ini", "checking"), at("b.ini", "failed")] })).toBe(
    "$(warning) Import Linter: faults in b.ini",
  );
  clients[0].enter("stopped");
  expect(item.text).toBe("$(error) Import Linter: stopped");
});
