// Starts the language server of the project's own copy of import-linter, so that marks agree with its CI.
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import * as vscode from "vscode";
import { LanguageClient, TransportKind } from "vscode-languageclient/node";

/** Sources, and what may hold a configuration, a baseline or the compiler's options. */
const DOCUMENTS =
  "**/{*.js,*.jsx,*.cjs,*.mjs,*.ts,*.tsx,*.cts,*.mts,*.gjs,*.gts,*.vue,*.svelte,*.astro,*.mdx,*.json,*.toml,*.ini,*.cfg,*importlinter*}";
const LOCK_FILES = "**/{package-lock.json,pnpm-lock.yaml,yarn.lock,bun.lock}";
/** A package manager may write its lock file before it has linked the packages. */
const INSTALL_MILLISECONDS = 3000;

let clients: LanguageClient[] = [];

export async function activate({ subscriptions }: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel("Import Linter", { log: true });
  let restarted = Promise.resolve();
  const restart = (): Promise<void> => (restarted = restarted.then(deactivate).then(() => startAll(log)));
  let timer: NodeJS.Timeout | undefined;
  const restartAfterInstall = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => void restart(), INSTALL_MILLISECONDS);
  };
  const lockFiles = vscode.workspace.createFileSystemWatcher(LOCK_FILES);
  subscriptions.push(
    log,
    lockFiles,
    lockFiles.onDidCreate(restartAfterInstall),
    lockFiles.onDidChange(restartAfterInstall),
    vscode.commands.registerCommand("importLinter.restart", restart),
    vscode.workspace.onDidChangeWorkspaceFolders(restart),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("importLinter")) await restart();
    }),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  const stopping = clients.map((client) => client.dispose());
  clients = [];
  await Promise.allSettled(stopping);
}

async function startAll(log: vscode.LogOutputChannel): Promise<void> {
  const folders = (vscode.workspace.workspaceFolders ?? []).filter(({ uri }) => uri.scheme === "file");
  // The server of an outer folder finds the configurations of those inside it.
  const outermost = folders.filter(
    ({ uri }) => !folders.some((other) => uri.fsPath.startsWith(other.uri.fsPath + path.sep)),
  );
  await Promise.all(outermost.map((folder) => start(folder, log)));
}

async function start(folder: vscode.WorkspaceFolder, log: vscode.LogOutputChannel): Promise<void> {
  const copy = await findCopy(folder);
  if (copy === undefined) {
    log.info(`${folder.name} has no import-linter among its installed packages, so it is not checked.`);
    return;
  }
  const settings = vscode.workspace.getConfiguration("importLinter", folder);
  const flags = ["config", "timeout"].flatMap((name) => {
    const value = settings.get<string | number>(name);
    return value ? [`--${name}`, String(value)] : [];
  });
  const client = new LanguageClient(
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
      outputChannel: log,
    },
  );
  clients.push(client);
  try {
    await client.start();
    log.info(`${folder.name} is checked by ${copy}.`);
  } catch {
    log.error(`${copy} did not start. If it has no 'lsp' command, install a later version.`);
  }
}

/** The folder of the package as Node would find it from here, or else from the nearest package inside. */
async function findCopy(folder: vscode.WorkspaceFolder): Promise<string | undefined> {
  const own = copyFor(path.join(folder.uri.fsPath, "package.json"));
  if (own !== undefined) return own;
  const pattern = new vscode.RelativePattern(folder, "**/package.json");
  const manifests = await vscode.workspace.findFiles(pattern, "**/node_modules/**");
  return manifests
    .map(({ fsPath }) => fsPath)
    .sort((a, b) => a.length - b.length)
    .map(copyFor)
    .find((copy) => copy !== undefined);
}

/** `require.resolve` would remember where a link led before an upgrade. */
function copyFor(manifest: string): string | undefined {
  return createRequire(manifest)
    .resolve.paths("import-linter")
    ?.map((packages) => path.join(packages, "import-linter"))
    .find((copy) => existsSync(path.join(copy, "package.json")));
}
