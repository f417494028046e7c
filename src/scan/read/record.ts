import { BLOB_ID_LENGTH } from "../../fs/file-system.js";
import type { ParsedFile, ParsedImport } from "../parse/parsed-file.js";

// A record is a parsed file as text: the digest of the content, a digit of marks, then compact JSON.
// Threads and the cache pass it on as it is, and most are never decoded.

export const HAS_OUTLINE = 1;
export const HAS_COMMENTS = 2;
export const MARKS_OFFSET = BLOB_ID_LENGTH;

const FORMS = ["import", "require", "path", "url", "glob", "augmentation", "builtin", "context"] as const;
const MODES = [undefined, "import", "require"] as const;

type Row = [
  kind: number,
  specifier: string,
  line: number,
  column: number,
  linesToEnd: number,
  endColumn: number,
  linesToSpecifier: number,
  specifierColumn: number,
  specifierLength: number,
  names: readonly string[],
  patterns?: readonly string[],
];
type Body = [Row[], ParsedFile["ignoreComments"], ParsedFile["outline"]?];

export function encodeRecord(digest: string, { imports, ignoreComments, outline }: ParsedFile): string {
  const rows = imports.map((each): Row => {
    const { form, specifier, line, column, names, typeOnly, dynamic, patterns } = each;
    const kind =
      FORMS.indexOf(form) * 32 +
      MODES.indexOf(each.resolutionMode) * 8 +
      (each.inlineTypes ? 4 : 0) +
      (typeOnly ? 2 : 0) +
      (dynamic ? 1 : 0);
    const row: Row = [
      kind,
      specifier,
      line,
      column,
      each.endLine - line,
      each.endColumn,
      each.specifierLine - line,
      each.specifierColumn,
      each.specifierLength,
      names,
    ];
    if (patterns) row[10] = patterns;
    return row;
  });
  const body: Body = outline ? [rows, ignoreComments, outline] : [rows, ignoreComments];
  const marks = (outline ? HAS_OUTLINE : 0) | (ignoreComments.length > 0 ? HAS_COMMENTS : 0);
  return `${digest}${marks}${JSON.stringify(body)}`;
}

export function decodeRecord(record: string): ParsedFile {
  const [rows, ignoreComments, outline] = JSON.parse(record.slice(MARKS_OFFSET + 1)) as Body;
  const imports = rows.map((row): ParsedImport => {
    const kind = row[0];
    return {
      form: FORMS[kind >> 5] ?? "import",
      specifier: row[1],
      line: row[2],
      column: row[3],
      endLine: row[2] + row[4],
      endColumn: row[5],
      specifierLine: row[2] + row[6],
      specifierColumn: row[7],
      specifierLength: row[8],
      names: row[9],
      typeOnly: (kind & 2) !== 0,
      dynamic: (kind & 1) !== 0,
      inlineTypes: (kind & 4) !== 0,
      resolutionMode: MODES[(kind >> 3) & 3],
      patterns: row[10],
    };
  });
  return outline ? { imports, ignoreComments, outline } : { imports, ignoreComments };
}

export function digestIn(record: string): string {
  return record.slice(0, BLOB_ID_LENGTH);
}
