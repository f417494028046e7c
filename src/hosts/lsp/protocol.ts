// Converts marks, fixes, rules and completions into the forms of the protocol that a client says it understands.
import * as lsp from "vscode-languageserver/node";
import type { Position } from "../../base/lines.js";
import type { Completion } from "../../commands/editor/completions.js";
import type { Fix } from "../../commands/editor/fixes.js";
import type { Mark } from "../../commands/editor/marks.js";
import type { TextRange } from "../../scan/source-facts.js";
import type { Answers } from "./messages.js";
import type { Uris } from "./uris.js";

type Capabilities = lsp.TextDocumentClientCapabilities | undefined;

export const NAME = "import-linter";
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

export function toHover(rules: Answers["hover"], client: Capabilities): lsp.Hover | null {
  if (!rules[0]) return null;
  const markdown = rules.map((rule) => rule.markdown).join("\n---\n\n");
  return { contents: toMarkup(markdown, client?.hover?.contentFormat), range: toRange(rules[0].range) };
}

/** The text in the format that the client prefers. */
function toMarkup(
  markdown: string,
  [kind = lsp.MarkupKind.PlainText]: lsp.MarkupKind[] = [],
): lsp.MarkupContent {
  // Plain text has neither escapes nor the backticks of code spans.
  const value = kind === lsp.MarkupKind.Markdown ? markdown : markdown.replace(/\\(.)|`([^`]*)`/g, "$1$2");
  return { kind, value };
}

export function toCompletionItem(
  { label, kind, detail, documentation, range, text }: Completion,
  client: Capabilities,
): lsp.CompletionItem {
  // A client that lists no kinds knows only those of the protocol's first version.
  const knowsIcon =
    client?.completion?.completionItemKind?.valueSet ?? ICONS[kind] <= lsp.CompletionItemKind.Reference;
  return {
    label,
    kind: knowsIcon ? ICONS[kind] : lsp.CompletionItemKind.Value,
    sortText: `${kind === "package" ? 2 : 1}${label}`,
    ...(detail !== undefined && { detail }),
    ...(documentation !== undefined && {
      documentation: toMarkup(documentation, client?.completion?.completionItem?.documentationFormat),
    }),
    textEdit: { range: toRange(range), newText: text },
  };
}

export function toDiagnostic({ range, severity, code, message, related }: Mark, uris: Uris): lsp.Diagnostic {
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

export function toWorkspaceEdit(uri: string, { range, text }: Fix): lsp.WorkspaceEdit {
  return { changes: { [uri]: [{ range: toRange(range), newText: text }] } };
}

function toRange({ line, column, endLine, endColumn }: TextRange): lsp.Range {
  return { start: toPosition(line, column), end: toPosition(endLine, endColumn) };
}

/** A custom contract may name any line, even one below 1. */
function toPosition(line: number, column: number): lsp.Position {
  return { line: Math.max(0, line - 1), character: Math.max(0, column - 1) };
}

export function fromPosition({ line, character }: lsp.Position): Position {
  return { line: line + 1, column: character + 1 };
}
