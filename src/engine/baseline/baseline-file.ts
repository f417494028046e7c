import { compareText } from "../../base/collections.js";
import type { FileSystem } from "../../fs/file-system.js";
import { explainWriteFailure, writeAtomically } from "../../fs/write-file.js";
import { messageOf, UserError } from "../../base/diagnostic.js";
import { decodeText } from "../../base/text-decoding.js";
import { type BaselineEntry, lastImportEntry, withKeyOnly } from "./baseline-entry.js";

export const FORMAT_VERSION = 2;
const OPTIONAL_FIELDS = ["importer", "imported", "target", "package", "file"] as const;
/** A marker, our lines, any base and the middle marker, their lines, and the last marker. */
const CONFLICT = /^(<{7}.*\r?\n)([^]*?)((?:^\|{7}[^]*?)?^={7}.*\r?\n)([^]*?)(^>{7}.*)/m;

export interface StoredBaseline {
  readonly version: number;
  readonly entries: readonly BaselineEntry[];
}

export interface BaselineLocation {
  readonly path: string;
  /** As it is shown to the user. */
  readonly file: string;
}

/** Returns `undefined` if there is no such file. */
export function readBaseline(
  files: FileSystem,
  { path, file }: BaselineLocation,
  parse = parseBaseline,
): StoredBaseline | undefined {
  let bytes: Buffer | undefined;
  try {
    bytes = files.read(path);
  } catch (error) {
    throw new UserError({
      code: "damaged-baseline",
      message: `The baseline cannot be read: ${messageOf(error)}`,
      file,
    });
  }
  return bytes && parse(decodeText(bytes), file);
}

/** The entries of both sides, if the text has merge markers. */
export function parseMergedBaseline(text: string, file: string): StoredBaseline {
  if (!CONFLICT.test(text)) return parseBaseline(text, file);
  // The other lines are left blank, so that a fault is shown at its own.
  const blank = (lines: string): string => lines.replace(/[^\n]/g, "");
  const side = (kept: number): string =>
    text.replace(new RegExp(CONFLICT, "gm"), (_, ...parts: string[]) =>
      parts
        .slice(0, 5)
        .map((part, index) => (index === kept ? part : blank(part)))
        .join(""),
    );
  const [ours, theirs] = [parseBaseline(side(1), file), parseBaseline(side(3), file)];
  return { version: Math.min(ours.version, theirs.version), entries: [...ours.entries, ...theirs.entries] };
}

export function parseBaseline(text: string, file: string): StoredBaseline {
  const lineAt = (offset: number): number => text.slice(0, offset).split("\n").length;
  const damaged = (reason: string, line: number): UserError =>
    new UserError({
      code: "damaged-baseline",
      message: `The baseline is damaged: ${reason} Restore it from git, or delete it and run 'lint-imports --update-baseline'.`,
      file,
      line,
    });

  const marker = text.search(/^(<{7}|={7}|>{7}|\|{7})/m);
  if (marker !== -1) {
    if (!CONFLICT.test(text)) throw damaged("it has a merge marker without the others.", lineAt(marker));
    const message = "The baseline has merge markers. Run 'lint-imports --prune-baseline' to keep both sides.";
    throw new UserError({ code: "damaged-baseline", message, file, line: lineAt(marker) });
  }
  let content: { version?: unknown; entries?: unknown; lastImports?: unknown };
  try {
    // Keeping both sides of a merge can leave a comma missing or spare at the end of a line.
    const mended = text.replace(/\}(?=[ \t]*\r?\n\s*\{)/g, "},").replace(/,(?=[ \t]*\r?\n\s*\])/g, "");
    content = Object(JSON.parse(mended)) as typeof content;
  } catch (error) {
    throw damaged(
      "it is not valid JSON.",
      lineAt(Number(/position (\d+)/.exec(messageOf(error))?.[1] ?? text.length)),
    );
  }
  if (typeof content.version === "number" && content.version > FORMAT_VERSION) {
    const message = `The baseline has format version ${content.version}, and this release reads up to version ${FORMAT_VERSION}. Upgrade import-linter.`;
    throw new UserError({ code: "damaged-baseline", message, file, line: lineAt(text.indexOf('"version"')) });
  }
  const { version, entries, lastImports = [] } = content;
  if ((version !== 1 && version !== FORMAT_VERSION) || !Array.isArray(entries))
    throw damaged('it needs a "version" and a list of "entries".', 1);
  const lineOf = (list: string): number => lineAt(text.indexOf(`"${list}"`));
  if (!Array.isArray(lastImports)) throw damaged('its "lastImports" is not a list.', lineOf("lastImports"));
  const read = (item: unknown, index: number, list: string, needs: string): BaselineEntry => {
    const entry = toEntry(item, list === "lastImports");
    if (entry) return entry;
    throw damaged(`${needs.replace("#", `${index + 1}`)}.`, lineOf(list) + index + 1);
  };
  return {
    version,
    entries: [
      ...entries.map((item, index) => read(item, index, "entries", 'entry # needs a "contract" and a "key"')),
      ...lastImports.map((item, index) =>
        read(
          item,
          index,
          "lastImports",
          'last import # needs a "contract", an "importer", an "imported" and a "target"',
        ),
      ),
    ],
  };
}

/** A merge with a file of format 1 can leave an entry among the last imports, so its key tells what an item is. */
function toEntry(item: unknown, mayBeLastImport: boolean): BaselineEntry | undefined {
  const fields = Object(item) as Record<string, unknown>;
  const { contract, key } = fields;
  const given = OPTIONAL_FIELDS.filter((name) => fields[name] !== undefined);
  if (typeof contract !== "string" || given.some((name) => typeof fields[name] !== "string"))
    return undefined;
  const about: Partial<BaselineEntry> = Object.fromEntries(given.map((name) => [name, fields[name]]));
  if (typeof key === "string") return { contract, key, ...about };
  const { importer, imported, target, file } = about;
  if (!mayBeLastImport || !importer || !imported || !target) return undefined;
  return lastImportEntry(contract, { importer, imported }, target, file);
}

/** Sorted, with one entry a line, so that two branches' changes merge. */
export function formatBaseline(entries: readonly BaselineEntry[], version = FORMAT_VERSION): string {
  const sorted = entries.toSorted((a, b) => compareText(a.contract, b.contract) || compareText(a.key, b.key));
  const list = (name: string, items: readonly BaselineEntry[], identity: readonly string[]): string => {
    const lines = items.map((item) => `    ${JSON.stringify(item, [...identity, ...OPTIONAL_FIELDS])}`);
    return `  "${name}": [\n${lines.join(",\n")}${lines.length > 0 ? "\n" : ""}  ]`;
  };
  const debts = sorted.filter(({ isLastImport }) => !isLastImport);
  const parts = [
    `  "version": ${version}`,
    list("entries", version === 1 ? debts.map(withKeyOnly) : debts, ["contract", "key"]),
    ...(version === 1
      ? []
      : [
          list(
            "lastImports",
            sorted.filter(({ isLastImport }) => isLastImport),
            ["contract"],
          ),
        ]),
  ];
  return `{\n${parts.join(",\n")}\n}\n`;
}

export function writeBaseline({ path, file }: BaselineLocation, entries: readonly BaselineEntry[]): void {
  const explain = (reason: string): string => `The baseline cannot be written: ${reason}`;
  explainWriteFailure(file, explain, () => {
    writeAtomically(path, formatBaseline(entries));
  });
}
