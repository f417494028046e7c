// The language server. This file speaks the protocol, with the conversions in `protocol.ts` and `uris.ts`.
// `checker-process.ts` runs `checker.ts` as a separate process, which holds an `OpenProject` for each configuration.
import path from "node:path";
import { setFlagsFromString } from "node:v8";
import { TextDocument } from "vscode-languageserver-textdocument";
import * as lsp from "vscode-languageserver/node";
import { splitLines } from "../../base/lines.js";
import { VERSION } from "../../base/version.js";
import { type Mark, textOf } from "../../commands/editor/marks.js";
import { disk } from "../../fs/disk.js";
import { exists, realPathOf } from "../../fs/file-system.js";
import { CheckerProcess } from "./checker-process.js";
import type { Answers, EditorScope } from "./messages.js";
import { fromPosition, NAME, toCompletionItem, toDiagnostic, toHover, toWorkspaceEdit } from "./protocol.js";
import { Uris } from "./uris.js";

/** The command that stands in for a quick fix, for a client that knows no code action literals. */
const APPLY_FIX = `${NAME}.applyFix`;
/** The notification for the VS Code extension's status item. Only a client that asks for it gets it. */
const STATUS = "importLinter/status";

/** Serves on the standard streams until the editor says to exit, or is gone. */
export function serve({ config, timeout }: { readonly config?: string; readonly timeout: number }): void {
  // Passing on thousands of marks at once would double the process for good. The editor starts it without V8's flags.
  setFlagsFromString("--semi-space-growth-factor=1");
  setFlagsFromString("--heap-growing-percent=20");
  const connection = connect();
  const documents = new lsp.TextDocuments(TextDocument);
  const uris = new Uris();
  const named = config && path.join(realPathOf(disk, path.resolve(config, "..")), path.basename(config));
  const scope = (): EditorScope => ({ folders: uris.folders(), config: named });
  /** The spelling under which the editor has each file's marks. */
  const shownAs = new Map<string, string>();
  let checker: CheckerProcess | undefined;
  let client: lsp.ClientCapabilities = {};
  const takesLiterals = (): boolean => Boolean(client.textDocument?.codeAction?.codeActionLiteralSupport);

  function publish(file: string, marks: readonly Mark[]): void {
    const [before, uri] = [shownAs.get(file), uris.uriOf(file)];
    if (before !== undefined && before !== uri)
      void connection.sendDiagnostics({ uri: before, diagnostics: [] });
    if (marks.length > 0) shownAs.set(file, uri);
    else shownAs.delete(file);
    void connection.sendDiagnostics({ uri, diagnostics: marks.map((mark) => toDiagnostic(mark, uris)) });
  }

  function showMessage(type: lsp.MessageType, message: string): void {
    void connection.sendNotification(lsp.ShowMessageNotification.type, { type, message });
  }

  async function ask<Topic extends keyof Answers>(
    topic: Topic,
    { uri }: lsp.TextDocumentIdentifier,
    { start, end }: lsp.Range,
  ): Promise<Answers[Topic] | undefined> {
    const file = uris.fileOf(uri);
    return file === undefined
      ? undefined
      : checker?.ask({ topic, file, start: fromPosition(start), end: fromPosition(end) });
  }

  connection.onInitialize((parameters): lsp.InitializeResult => {
    const { rootUri } = parameters as { rootUri?: string | null };
    const folders = parameters.workspaceFolders?.map(({ uri }) => uri) ?? [];
    uris.changeFolders(folders.length === 0 && rootUri ? [rootUri] : folders, []);
    client = parameters.capabilities;
    const sendStatus = (status: object): void => {
      if ((Object(parameters.initializationOptions) as { status?: unknown }).status)
        void connection.sendNotification(STATUS, status);
    };
    checker = new CheckerProcess(scope(), {
      timeoutSeconds: timeout,
      onMarks: publish,
      onStatus(projects) {
        sendStatus({ projects });
      },
      onGivingUp(message) {
        sendStatus({ projects: [], stopped: message });
        showMessage(lsp.MessageType.Error, message);
      },
    });
    return {
      serverInfo: { name: NAME, version: VERSION },
      capabilities: {
        textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental, save: true },
        ...(takesLiterals()
          ? { codeActionProvider: { codeActionKinds: [lsp.CodeActionKind.QuickFix], resolveProvider: true } }
          : { codeActionProvider: true, executeCommandProvider: { commands: [APPLY_FIX] } }),
        completionProvider: { triggerCharacters: ["/"] },
        hoverProvider: true,
        workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
      },
    };
  });

  connection.onInitialized(() => {
    const changeFolders = ({ added, removed }: lsp.WorkspaceFoldersChangeEvent): void => {
      uris.changeFolders(
        added.map(({ uri }) => uri),
        removed.map(({ uri }) => uri),
      );
      checker?.setScope(scope());
    };
    // The library takes this notification for itself if the editor has announced it.
    if (client.workspace?.workspaceFolders) connection.workspace.onDidChangeWorkspaceFolders(changeFolders);
    else {
      connection.onNotification(lsp.DidChangeWorkspaceFoldersNotification.type, ({ event }) => {
        changeFolders(event);
      });
    }
  });

  documents.onDidChangeContent(({ document }) => {
    const file = uris.open(document.uri);
    if (file !== undefined)
      checker?.setBuffer("edited", file, isSaved(file, document) ? undefined : document.getText());
  });
  documents.onDidSave(({ document }) => {
    const file = uris.fileOf(document.uri);
    if (file !== undefined) checker?.setBuffer("saved", file);
  });
  documents.onDidClose(({ document }) => {
    const file = uris.close(document.uri);
    if (file !== undefined) checker?.setBuffer("closed", file);
  });

  connection.onCodeAction(async ({ textDocument, range, context: { only } }) => {
    if (only && !only.some((kind) => kind === "" || kind === lsp.CodeActionKind.QuickFix)) return [];
    const [file, document] = [uris.fileOf(textDocument.uri), documents.get(textDocument.uri)];
    // The marks of a tab that lags behind the disk are those of the disk, so their edits would not fit the tab.
    if (file !== undefined && document && !checker?.hasUnsavedText(file) && !isSaved(file, document))
      return [];
    // Editors ask whenever the cursor is on a mark, so the slow trial of a remedy waits until it is chosen, if it can.
    const canWait =
      client.textDocument?.codeAction?.resolveSupport?.properties.includes("edit") === true &&
      takesLiterals();
    const fixes = (await ask(canWait ? "fixes" : "verifiedFixes", textDocument, range)) ?? [];
    return fixes.flatMap(({ mark, fix, isUnverified, refusal }): lsp.Command | lsp.CodeAction | [] => {
      const { title, isPreferred } = fix;
      const edit = toWorkspaceEdit(textDocument.uri, fix);
      if (refusal !== undefined) return [];
      if (!takesLiterals()) return lsp.Command.create(title, APPLY_FIX, edit);
      const action = {
        title,
        kind: lsp.CodeActionKind.QuickFix,
        isPreferred,
        diagnostics: [toDiagnostic(mark, uris)],
      };
      return isUnverified ? { ...action, data: textDocument } : { ...action, edit };
    });
  });

  connection.onCodeActionResolve(async (action) => {
    const [textDocument, range] = [
      action.data as lsp.TextDocumentIdentifier | undefined,
      action.diagnostics?.[0]?.range,
    ];
    if (action.edit || !textDocument || !range) return action;
    const found = (await ask("verifiedFixes", textDocument, range))?.find(
      ({ fix }) => fix.title === action.title,
    );
    if (found && found.refusal === undefined)
      return { ...action, edit: toWorkspaceEdit(textDocument.uri, found.fix) };
    showMessage(
      lsp.MessageType.Warning,
      `The import was left alone. ${found?.refusal ?? "The file has changed."}`,
    );
    return action;
  });

  connection.onExecuteCommand(async ({ command, arguments: [edit] = [] }) => {
    if (command !== APPLY_FIX || !lsp.WorkspaceEdit.is(edit))
      return new lsp.ResponseError(
        lsp.ErrorCodes.InvalidParams,
        `The only command is ${APPLY_FIX}, with an edit.`,
      );
    await connection.workspace.applyEdit(edit);
    return null;
  });

  connection.onHover(async ({ textDocument, position }) => {
    const rules = (await ask("hover", textDocument, { start: position, end: position })) ?? [];
    return toHover(rules, client.textDocument);
  });

  connection.onCompletion(async ({ textDocument, position }) => {
    const completions = (await ask("completions", textDocument, { start: position, end: position })) ?? [];
    return completions.map((each) => toCompletionItem(each, client.textDocument));
  });

  const stop = (): void => {
    checker?.stop();
    checker = undefined;
  };
  connection.onShutdown(stop);
  process.on("exit", stop);
  // Without a handler, a signal would end the server and leave a stuck contract running.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(1));
  documents.listen(connection);
  connection.listen();
}

/** Connects to the standard streams, and refuses messages before `initialize` and after `shutdown`, as the protocol asks. */
function connect(): lsp.Connection {
  const writer = new lsp.StreamMessageWriter(process.stdout);
  let phase: "new" | "running" | "shut down" = "new";
  function refusalOf(method: string): lsp.ResponseError | undefined {
    const { ServerNotInitialized, InvalidRequest } = lsp.ErrorCodes;
    if (method === "exit" || phase === (method === "initialize" ? "new" : "running")) return undefined;
    if (phase === "new") return new lsp.ResponseError(ServerNotInitialized, "Send 'initialize' first.");
    return new lsp.ResponseError(InvalidRequest, `The server is already ${phase}.`);
  }
  const messageStrategy: lsp.MessageStrategy = {
    handleMessage(message, next) {
      const { method } = message as { method?: string };
      const refusal = method === undefined ? undefined : refusalOf(method);
      if (!refusal) {
        phase = method === "initialize" ? "running" : method === "shutdown" ? "shut down" : phase;
        return next(message);
      }
      if (!lsp.Message.isRequest(message)) return undefined;
      const response: lsp.ResponseMessage = { jsonrpc: "2.0", id: message.id, error: refusal.toJson() };
      return writer.write(response);
    },
  };
  process.stdin.on("close", () => process.exit(phase === "shut down" ? 0 : 1));
  return lsp.createConnection(new lsp.StreamMessageReader(process.stdin), writer, { messageStrategy });
}

/** Whether a document has the text that is on disk. An editor may have changed its line endings, or added a last one. */
function isSaved(file: string, document: TextDocument): boolean {
  const normalised = (text: string): string => splitLines(text).join("\n").replace(/\n$/, "");
  return exists(disk, file) && normalised(textOf(disk, file)) === normalised(document.getText());
}
