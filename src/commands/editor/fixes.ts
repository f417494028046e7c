import path from "node:path";
import { groupBy } from "../../base/collections.js";
import { splitLines } from "../../base/lines.js";
import { relativeName } from "../../base/native-paths.js";
import { contractNameAt } from "../../config/include.js";
import type { PreparedContract } from "../../engine/check/prepare.js";
import { entryPointExporting } from "../../engine/describe-contract.js";
import type { Session } from "../../engine/session.js";
import { requireConfiguration } from "../../engine/setup.js";
import { importsAt, rowsFrom } from "../../graph/store.js";
import { CachedFileSystem } from "../../scan/disk/cached-file-system.js";
import { createLayout } from "../../scan/layout/layout.js";
import { parseFile } from "../../scan/parse/parse-file.js";
import type { ParsedImport } from "../../scan/parse/parsed-file.js";
import { IGNORE_MARKER } from "../../scan/parse/script.js";
import { Resolver } from "../../scan/resolve/resolver.js";
import type { TextRange } from "../../scan/source-facts.js";
import { moduleNameOf, withoutScriptExtension } from "../../scan/source-files.js";
import { indexOfWord, type Mark } from "./marks.js";

export interface Fix {
  readonly title: string;
  readonly range: TextRange;
  readonly text: string;
  /** It mends the fault, where another only hides it. */
  readonly isPreferred: boolean;
}

/** An import that breaks a contract, in the text that the editor has. */
interface Subject {
  readonly session: Session;
  readonly contract: PreparedContract;
  readonly file: string;
  readonly text: string;
  readonly parsed: ParsedImport;
}

/** One of the names in an import or export statement. */
interface Binding {
  readonly isType: boolean;
  readonly name: string;
  readonly local: string;
}

const STATEMENT =
  /^((?:import|export)(?:\s+type(?=[\s{])(?!\s+from\b))?)\s*([\p{ID_Continue}$]+)?\s*,?\s*(?:\{([^}/]*)\})?\s*from\s*["']/u;
const ABOUT_NEXT_LINE =
  /\/[/*]\s*(?:[\w-]+-next-line|(?:prettier|biome|deno-lint)-ignore|@ts-(?:ignore|expect-error))\b/;
const BINDING = /^(type\s+(?!as\s+\S+$))?([\p{ID_Continue}$]+)(?:\s+as\s+([\p{ID_Continue}$]+))?$/u;

/** Applies a "did you mean". */
export function suggestedFix({ suggestion, range: { line } }: Mark, text: string): Fix[] {
  const start = suggestion ? indexOfWord(splitLines(text)[line - 1] ?? "", suggestion.replaces) : -1;
  if (!suggestion || start < 0) return [];
  const range = { line, column: start + 1, endLine: line, endColumn: start + suggestion.replaces.length + 1 };
  return [{ title: `Change to '${suggestion.text}'`, range, text: suggestion.text, isPreferred: true }];
}

/** The ways out for the import that starts at a mark. The file is named as the scan has it. */
export function importFixes(given: Omit<Subject, "parsed">, { range }: Mark): Fix[] {
  const parsed = parseFile(given.file, given.text, "imports").imports.find(
    ({ line, column }) => line === range.line && column === range.column,
  );
  return parsed ? [...entryPointFix({ ...given, parsed }), ...ignoreFix({ ...given, parsed })] : [];
}

/** A line of its own is no comment everywhere, as in JSX or in front of a `<script>`, so each form is tried. */
function ignoreFix({ session, contract, file, text, parsed: { line, column } }: Subject): Fix[] {
  const lines = splitLines(text);
  const own = lines[line - 1] ?? "";
  const name = contractNameAt(requireConfiguration(session), contract.id, file);
  const comment = `${IGNORE_MARKER} ${name}`;
  // Another tool's comment for the next line must stay right above the import.
  const top = lines.slice(0, line - 1).findLastIndex((each) => !ABOUT_NEXT_LINE.test(each)) + 2;
  const forms = [
    { row: top, at: 1, inserted: `${indentOf(own)}// ${comment}${lineBreakOf(text)}` },
    { row: line, at: column, inserted: `/* ${comment} */ ` },
  ];
  const working = forms.find(({ row, at, inserted }) => {
    const before = lines[row - 1] ?? "";
    const edited = lines.with(row - 1, before.slice(0, at - 1) + inserted + before.slice(at - 1)).join("\n");
    return parseFile(file, edited, "imports").ignoreComments.some(
      (each) =>
        each.line === row &&
        each.contractIds.includes(name) &&
        each.imports.some((place) => place.line === line + splitLines(inserted).length - 1),
    );
  });
  if (!working) return [];
  const range = { line: working.row, column: working.at, endLine: working.row, endColumn: working.at };
  return [
    { title: `Ignore this import for '${contract.id}'`, range, text: working.inserted, isPreferred: false },
  ];
}

function entryPointFix(subject: Subject): Fix[] {
  const { session, contract, file, text, parsed } = subject;
  const { store, files } = session.scan;
  const details = importsAt(store, rowsFrom(store, files.get(file))).find(
    (each) => each.file === file && each.line === parsed.line && each.column === parsed.column,
  );
  if (!details) return [];
  const moves = new Map(
    details.names.flatMap((name) => {
      const entry = entryPointExporting(session, contract, details, name);
      const specifier = entry && specifierOf(entry.file, subject);
      return specifier === undefined ? [] : [[name, { specifier, name: entry?.name ?? name }] as const];
    }),
  );
  const specifiers = [...new Set(Array.from(moves.values(), ({ specifier }) => specifier))];
  if (specifiers.length === 0) return [];
  const names = Array.from(moves.values(), ({ name }) => name).join(", ");
  const title = `Take ${names} from the entry point ${specifiers.map((each) => `"${each}"`).join(" and ")}`;

  if (specifiers.length === 1 && details.names.every((name) => moves.get(name)?.name === name)) {
    const { specifierLine: line, specifierColumn: column, specifierLength } = parsed;
    const range = { line, column: column + 1, endLine: line, endColumn: column + specifierLength - 1 };
    return [{ title, range, text: specifiers.join(""), isPreferred: true }];
  }
  const { line, column, endLine, endColumn } = parsed;
  const lines = splitLines(text).slice(line - 1, endLine);
  const whole = lines.with(-1, lines.at(-1)?.slice(0, endColumn - 1) ?? "").join("\n");
  const statements = rewritten(whole.slice(column - 1), parsed.specifier, moves);
  if (!statements) return [];
  const range = { line, column, endLine, endColumn };
  return [{ title, range, text: statements.join(lineBreakOf(text) + indentOf(whole)), isPreferred: true }];
}

/** One statement for each place that the names come from. Nothing for one with comments, which would be lost. */
function rewritten(
  statement: string,
  written: string,
  moves: ReadonlyMap<string, { specifier: string; name: string }>,
): string[] | undefined {
  const [head, keyword = "", byDefault, named = ""] = STATEMENT.exec(statement) ?? [];
  if (head === undefined) return undefined;
  const quote = head.slice(-1);
  const tail = statement.slice(statement.indexOf(quote, head.length));
  const bindings: Binding[] = byDefault ? [{ isType: false, name: "default", local: byDefault }] : [];
  for (const each of named.split(",").filter((part) => part.trim() !== "")) {
    const [, type, name, local] = BINDING.exec(each.trim()) ?? [];
    if (name === undefined) return undefined;
    bindings.push({ isType: type !== undefined, name, local: local ?? name });
  }
  const bySpecifier = groupBy(bindings, ({ name }) => moves.get(name)?.specifier ?? written);
  return Array.from(bySpecifier, ([specifier, own]) => {
    const list = own.map(({ isType, name, local }) => {
      const taken = moves.get(name)?.name ?? name;
      return (isType ? "type " : "") + (taken === local ? local : `${taken} as ${local}`);
    });
    const leading = byDefault !== undefined && list[0] === `default as ${byDefault}` ? list.splice(0, 1) : [];
    const clause = [...leading.map(() => byDefault), ...(list.length > 0 ? [`{ ${list.join(", ")} }`] : [])];
    return `${keyword} ${clause.join(", ")} from ${quote}${specifier}${tail}`;
  });
}

/** Spelt as near to the present one as leads there: by the same alias or package, and with the same kind of ending. */
function specifierOf(entry: string, { session, file, parsed }: Subject): string | undefined {
  const ending = /\.[cm]?[jt]sx?$/.exec(parsed.specifier)?.[0];
  const compiled = entry.replace(/\.([cm]?)tsx?$/, ".$1js");
  const spellings = ending
    ? [ending.includes("t") ? entry : compiled, moduleNameOf(entry)]
    : [moduleNameOf(entry), withoutScriptExtension(entry), entry];
  const parts = parsed.specifier.split("/");
  const relative = (spelling: string): string =>
    relativeName(path.dirname(file), spelling).replace(/^(?!\.\.?(?:\/|$))/, "./");
  const aliased = (spelling: string): string[] => {
    const steps = spelling.split("/");
    return parts.flatMap((_, dropped) =>
      Array.from({ length: steps.length + 1 }, (_, kept) =>
        [...parts.slice(0, parts.length - dropped), ...steps.slice(steps.length - kept)].join("/"),
      ),
    );
  };
  const isRelative = /^\.\.?(?:\/|$)/.test(parsed.specifier);
  const candidates = [...(isRelative ? [] : spellings.flatMap(aliased)), ...spellings.map(relative)];

  // A disk of its own, so that these tries do not become inputs of the check.
  const { root, scan, scanOptions } = session;
  const disk = new CachedFileSystem(root, scanOptions.files);
  const layout = createLayout(disk, {
    roots: scan.roots,
    mounts: [],
    takenAsSource: [],
    unlistedPackages: [...scan.workspaces],
  });
  const resolve = new Resolver(layout, scanOptions).forFile(file);
  return candidates.find((specifier) =>
    resolve({ ...parsed, specifier })?.some(({ name }) => name === entry),
  );
}

function indentOf(line: string): string {
  return /^[ \t]*/.exec(line)?.[0] ?? "";
}

function lineBreakOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? "\n";
}
