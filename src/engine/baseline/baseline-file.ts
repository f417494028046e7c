import { compareText } from "../../base/collections.js";
import type { FileSystem } from "../../fs/file-system.js";
import { writeAtomically } from "../../fs/write-file.js";
import { messageOf, UserError } from "../../base/diagnostic.js";
import { decodeText } from "../../base/text-decoding.js";

const FORMAT_VERSION = 1;
/** A marker, our lines, any base and the middle marker, their lines, and the last marker. */
const CONFLICT = /^(<{7}.*\r?\n)([^]*?)((?:^\|{7}[^]*?)?^={7}.*\r?\n)([^]*?)(^>{7}.*)/m;

/** An accepted violation. It has no line, so that it outlives edits. */
export interface BaselineEntry {
  /** The contract's id. */
  readonly contract: string;
  readonly key: string;
  /** Only for telling which entries a check of some paths speaks for. It is no part of the identity. */
  readonly file?: string | undefined;
}

export interface BaselineLocation {
  readonly path: string;
  /** As it is shown to the user. */
  readonly file: string;
}

/** Nothing, if there is no such file. */
export function readBaseline(
  files: FileSystem,
  { path, file }: BaselineLocation,
  parse = parseBaseline,
): BaselineEntry[] | undefined {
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
export function parseMergedBaseline(text: string, file: string): BaselineEntry[] {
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
  return [...parseBaseline(side(1), file), ...parseBaseline(side(3), file)];
}

export function parseBaseline(text: string, file: string): BaselineEntry[] {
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
  let content: { version?: unknown; entries?: unknown };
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
    const message = `The baseline has format version ${content.version}, and this release reads version ${FORMAT_VERSION}. Upgrade import-linter.`;
    throw new UserError({ code: "damaged-baseline", message, file, line: lineAt(text.indexOf('"version"')) });
  }
  if (content.version !== FORMAT_VERSION || !Array.isArray(content.entries))
    throw damaged('it needs a "version" and a list of "entries".', 1);
  return content.entries.map((entry: unknown, index) => {
    if (isEntry(entry)) return entry;
    throw damaged(
      `entry ${index + 1} needs a "contract" and a "key".`,
      lineAt(text.indexOf("[")) + index + 1,
    );
  });
}

/** Sorted, with one entry a line, so that two branches' changes merge. */
export function formatBaseline(entries: readonly BaselineEntry[]): string {
  const lines = entries
    .toSorted((a, b) => compareText(a.contract, b.contract) || compareText(a.key, b.key))
    .map(({ contract, key, file }) => `    ${JSON.stringify({ contract, key, file })}`);
  const list = lines.length === 0 ? "" : `${lines.join(",\n")}\n`;
  return `{\n  "version": ${FORMAT_VERSION},\n  "entries": [\n${list}  ]\n}\n`;
}

export function writeBaseline({ path, file }: BaselineLocation, entries: readonly BaselineEntry[]): void {
  try {
    writeAtomically(path, formatBaseline(entries));
  } catch (error) {
    throw new UserError({
      code: "cannot-write",
      message: `The baseline cannot be written: ${messageOf(error)}`,
      file,
    });
  }
}

function isEntry(value: unknown): value is BaselineEntry {
  const { contract, key, file = "" } = Object(value) as Record<string, unknown>;
  return typeof contract === "string" && typeof key === "string" && typeof file === "string";
}
