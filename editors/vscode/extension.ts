// Starts the language server of the project's own copy of import-linter, so that marks agree with its CI.
import { statSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import * as vscode from "vscode";
import { LanguageClient, State, TransportKind } from "vscode-languageclient/node";
import { describeStatus, type FolderStatus, type ServerStatus } from "./status.js";

/** Sources, and what may hold a configuration, a baseline or the compiler's options. */
const DOCUMENTS =
  "**/{*.js,*.jsx,*.cjs,*.mjs,*.ts,*.tsx,*.cts,*.mts,*.gjs,*.gts,*.vue,*.svelte,*.astro,*.mdx,*.json,*.toml,*.ini,*.cfg,*importlinter*}";
/** VS Code may not watch `node_modules`, and an install need not change a lock file, so the extension polls. */
const POLL_MILLISECONDS = 2000;

let servers: FolderServer[] = [];

export async function activate({ subscriptions }: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel("Import Linter", { log: true });
  const item = vscode.window.createStatusBarItem("importLinter.status", vscode.StatusBarAlignment.Right);
  item.name = "Import Linter";
  item.command = "importLinter.showLog";
  function showStatus(): void {
    Object.assign(item, describeStatus(servers.map(({ status }) => status)));
    item.show();
  }
  async function startAll(): Promise<void> {
    await deactivate();
    servers = outermostFolders().map((folder) => new FolderServer(folder, log, showStatus));
    await Promise.all(servers.map((server) => server.start()));
    showStatus();
  }
  let restarted = Promise.resolve();
  const restart = (): Promise<void> => (restarted = restarted.then(startAll, startAll));
  const manifests = vscode.workspace.createFileSystemWatcher("**/package.json");
  const poll = setInterval(() => {
    if (servers.filter((server) => server.pollInstall()).length > 0) void restart();
  }, POLL_MILLISECONDS);
  subscriptions.push(
    log,
    item,
    manifests,
    manifests.onDidCreate((uri) => {
      for (const server of servers) server.addManifest(uri.fsPath);
    }),
    {
      dispose() {
        clearInterval(poll);
      },
    },
    vscode.commands.registerCommand("importLinter.restart", restart),
    vscode.commands.registerCommand("importLinter.showLog", () => {
      log.show();
    }),
    vscode.workspace.onDidChangeWorkspaceFolders(restart),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("importLinter")) await restart();
    }),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  const stopping = servers.map((server) => server.stop());
  servers = [];
  await Promise.allSettled(stopping);
}

/** The server of an outer folder also finds the configurations of the folders inside it. */
function outermostFolders(): vscode.WorkspaceFolder[] {
  const folders = (vscode.workspace.workspaceFolders ?? []).filter(({ uri }) => uri.scheme === "file");
  return folders.filter(
    ({ uri }) => !folders.some((other) => uri.fsPath.startsWith(other.uri.fsPath + path.sep)),
  );
}

/** The language server of one workspace folder. */
class FolderServer {
  status: FolderStatus;
  #client: LanguageClient | undefined;
  /** The `node_modules` folders in which to look for the package, best first. */
  #places: string[];
  /** Stamps of the installed package: when the server was started, and at the last poll. */
  #stamps: { readonly atStart: string; last: string } | undefined;

  constructor(
    private readonly folder: vscode.WorkspaceFolder,
    private readonly log: vscode.LogOutputChannel,
    private readonly onStatus: () => void,
  ) {
    this.status = { folder: folder.uri.fsPath };
    // `require.resolve` itself would remember where a link led before an upgrade.
    this.#places =
      createRequire(path.join(folder.uri.fsPath, "package.json")).resolve.paths("import-linter") ?? [];
  }

  /** Adds a package inside the folder, which may have a copy of its own. */
  addManifest(file: string): void {
    if (
      file.startsWith(this.folder.uri.fsPath + path.sep) &&
      !file.includes(`${path.sep}node_modules${path.sep}`)
    )
      this.#places.push(path.join(file, "..", "node_modules"));
  }

  async start(): Promise<void> {
    if (!this.#findCopy()) {
      const pattern = new vscode.RelativePattern(this.folder, "**/package.json");
      const files = (await vscode.workspace.findFiles(pattern, "**/node_modules/**")).map(
        ({ fsPath }) => fsPath,
      );
      for (const file of files.sort((a, b) => a.length - b.length)) this.addManifest(file);
    }
    const { copy, stamp = "" } = this.#findCopy() ?? {};
    this.#stamps = { atStart: stamp, last: stamp };
    if (copy === undefined) {
      this.#setStatus({ off: "import-linter is not in node_modules. Checking starts when it is installed." });
      return;
    }
    const client = (this.#client = this.#createClient(copy));
    client.onNotification("importLinter/status", (server: ServerStatus) => {
      this.#setStatus(server);
    });
    client.onDidChangeState(({ newState }) => {
      if (newState === State.Running) this.#setStatus({ copy });
      if (newState === State.Stopped)
        this.#setStatus({ stopped: "The server has ended. Run 'Import Linter: Restart'." });
    });
    await client.start().catch(() => {
      this.#setStatus({
        stopped: `${copy} did not start. If it has no 'lsp' command, install a later version.`,
      });
    });
  }

  async stop(): Promise<void> {
    await this.#client?.dispose();
  }

  /** Looks at the installed package, and returns whether an install has changed it and has since come to rest. */
  pollInstall(): boolean {
    if (!this.#stamps) return false;
    const { atStart, last } = this.#stamps;
    this.#stamps.last = this.#findCopy()?.stamp ?? "";
    return this.#stamps.last === last && last !== atStart;
  }

  #findCopy(): { copy: string; stamp: string } | undefined {
    for (const place of this.#places) {
      const copy = path.join(place, "import-linter");
      const installed = timeOf(path.join(copy, "package.json"));
      // The time of `node_modules` changes again when the package's own dependencies are in place.
      if (installed !== undefined) return { copy, stamp: [copy, installed, timeOf(place)].join() };
    }
    return undefined;
  }

  #setStatus(status: Omit<FolderStatus, "folder">): void {
    this.status = { ...status, folder: this.folder.uri.fsPath };
    this.log.info(describeStatus([this.status]).tooltip);
    this.onStatus();
  }

  #createClient(copy: string): LanguageClient {
    const { folder } = this;
    const settings = vscode.workspace.getConfiguration("importLinter", folder);
    const flags = ["config", "timeout"].flatMap((name) => {
      const value = settings.get<string | number>(name);
      return value ? [`--${name}`, String(value)] : [];
    });
    return new LanguageClient(
      "importLinter",
      "Import Linter",
      {
        module: path.join(copy, "bin", "import-linter.js"),
        args: ["lsp", ...flags],
        transport: TransportKind.stdio,
        options: { cwd: folder.uri.fsPath },
      },
      {
        workspaceFolder: folder,
        // `code new-file.ts` opens an untitled document that has a path.
        documentSelector: ["file", "untitled"].map((scheme) => ({
          scheme,
          pattern: { baseUri: folder.uri.toString(), pattern: DOCUMENTS },
        })),
        initializationOptions: { status: true },
        outputChannel: this.log,
      },
    );
  }
}

function timeOf(file: string): number | undefined {
  try {
    return statSync(file, { throwIfNoEntry: false })?.ctimeMs;
  } catch {
    return undefined;
  }
}
