// Speaks the protocol, and nothing else: all checking is done in a process of its own.
import path from "node:path";
import { setFlagsFromString } from "node:v8";
import { TextDocument } from "vscode-languageserver-textdocument";
import * as lsp from "vscode-languageserver/node";
import type { Position } from "../../base/lines.js";
import { VERSION } from "../../base/version.js";
import type { Completion } from "../../commands/editor/completions.js";
import type { Mark } from "../../commands/editor/marks.js";
import { disk } from "../../fs/disk.js";
import { realPathOf } from "../../fs/file-system.js";
import type { TextRange } from "../../scan/source-facts.js";
import { CheckerProcess } from "./checker-process.js";
import type { Answers, EditorScope } from "./messages.js";
import { Uris } from "./uris.js";

const NAME = "import-linter";
const SEVERITIES: Record<Mark["severity"], lsp.DiagnosticSeverity> = {
  error: lsp.DiagnosticSeverity.Error,
  warning: lsp.DiagnosticSeverity.Warning,
  information: lsp.DiagnosticSeverity.Information,
};
const ICONS: Record<Completion["kind"], lsp.CompletionItemKind> = {
  type: lsp.CompletionItemKind.Class,
  option: lsp.CompletionItemKind.Property,
  value: lsp.CompletionItemKind.EnumMember,
  folder: lsp.CompletionItemKind.Folder,
  file: lsp.CompletionItemKind.File,
  package: lsp.CompletionItemKind.Module,
};

/** Serves on the standard streams until the editor says to exit, or is gone. */
export function serve({ config, timeout }: { readonly config?: string; readonly timeout: number }): void {
  // Passing on thousands of marks at once would double the process for good. The editor gives it no flags.
  setFlagsFromString("--semi-space-growth-factor=1");
  setFlagsFromString("--heap-growing-percent=20");
  const connection = lsp.createConnection(process.stdin, process.stdout);
  const documents = new lsp.TextDocuments(TextDocument);
  const uris = new Uris();
  const named = config && path.join(realPathOf(disk, path.resolve(config, "..")), path.basename(config));
  const scope = (): EditorScope => ({ folders: uris.folders(), config: named });
  /** The spelling under which the editor has each file's marks. */
  const shownAs = new Map<string, string>();
  let checker: CheckerProcess | undefined;
  let tellsOfFolders = false;

  function publish(file: string, marks: readonly Mark[]): void {
    const [before, uri] = [shownAs.get(file), uris.uriOf(file)];
    if (before !== undefined && before !== uri)
      void connection.sendDiagnostics({ uri: before, diagnostics: [] });
    if (marks.length > 0) shownAs.set(file, uri);
    else shownAs.delete(file);
    void connection.sendDiagnostics({ uri, diagnostics: marks.map((mark) => toDiagnostic(mark, uris)) });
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
    tellsOfFolders = parameters.capabilities.workspace?.workspaceFolders === true;
    checker = new CheckerProcess(scope(), {
      timeoutSeconds: timeout,
      onMarks: publish,
      onGivingUp: (message) =>
        void connection.sendNotification(lsp.ShowMessageNotification.type, {
          type: lsp.MessageType.Error,
          message,
        }),
    });
    return {
      serverInfo: { name: NAME, version: VERSION },
      capabilities: {
        textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental, save: true },
        codeActionProvider: { codeActionKinds: [lsp.CodeActionKind.QuickFix] },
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
    if (tellsOfFolders) connection.workspace.onDidChangeWorkspaceFolders(changeFolders);
    else {
      connection.onNotification(lsp.DidChangeWorkspaceFoldersNotification.type, ({ event }) => {
        changeFolders(event);
      });
    }
  });

  documents.onDidChangeContent(({ document }) => {
    const file = uris.open(document.uri);
    if (file !== undefined) checker?.setBuffer(file, document.getText());
  });
  documents.onDidSave(({ document }) => {
    const file = uris.fileOf(document.uri);
    if (file !== undefined) checker?.saved(file);
  });
  documents.onDidClose(({ document }) => {
    const file = uris.close(document.uri);
    if (file !== undefined) checker?.setBuffer(file, undefined);
  });

  connection.onCodeAction(async ({ textDocument, range, context: { only } }) => {
    if (only && !only.some((kind) => kind === "" || kind === lsp.CodeActionKind.QuickFix)) return [];
    const fixes = (await ask("fixes", textDocument, range)) ?? [];
    return fixes.map(({ mark, fix }): lsp.CodeAction => ({
      title: fix.title,
      kind: lsp.CodeActionKind.QuickFix,
      isPreferred: fix.isPreferred,
      diagnostics: [toDiagnostic(mark, uris)],
      edit: { changes: { [textDocument.uri]: [{ range: toRange(fix.range), newText: fix.text }] } },
    }));
  });

  connection.onHover(async ({ textDocument, position }): Promise<lsp.Hover | null> => {
    const rules = (await ask("hover", textDocument, { start: position, end: position })) ?? [];
    const value = rules.map(({ markdown }) => markdown).join("\n---\n\n");
    return rules[0]
      ? { contents: { kind: lsp.MarkupKind.Markdown, value }, range: toRange(rules[0].range) }
      : null;
  });

  connection.onCompletion(async ({ textDocument, position }): Promise<lsp.CompletionItem[]> => {
    const completions = (await ask("completions", textDocument, { start: position, end: position })) ?? [];
    return completions.map(({ label, kind, detail, range, text }) => ({
      label,
      kind: ICONS[kind],
      ...(detail !== undefined && { detail }),
      textEdit: { range: toRange(range), newText: text },
    }));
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

function toDiagnostic({ range, severity, code, message, related }: Mark, uris: Uris): lsp.Diagnostic {
  return {
    range: toRange(range),
    severity: SEVERITIES[severity],
    source: NAME,
    ...(code !== undefined && { code }),
    message,
    relatedInformation: related.map((each) => ({
      location: { uri: uris.uriOf(each.file), range: toRange(each.range) },
      message: each.message,
    })),
  };
}

function toRange({ line, column, endLine, endColumn }: TextRange): lsp.Range {
  return { start: toPosition(line, column), end: toPosition(endLine, endColumn) };
}

/** A custom contract may name any line. */
function toPosition(line: number, column: number): lsp.Position {
  return { line: Math.max(0, line - 1), character: Math.max(0, column - 1) };
}

function fromPosition({ line, character }: lsp.Position): Position {
  return { line: line + 1, column: character + 1 };
}
