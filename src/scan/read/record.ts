import { DIGEST_LENGTH } from "../cache/digest.js";
import type { ParsedFile, ParsedImport } from "../parse/parsed-file.js";

// A record is a parsed file as text: the digest of the content, a digit of marks, then compact JSON.
// Threads and the cache pass it on as it is, and most are never decoded.

export const HAS_OUTLINE = 1;
export const HAS_COMMENTS = 2;
export const MARKS_OFFSET = DIGEST_LENGTH;

const FORMS = ["import", "require", "path", "url", "glob", "augmentation"] as const;

type Row = readonly [
  kind: number,
  specifier: string,
  line: number,
  column: number,
  names: readonly string[],
  patterns?: readonly string[],
];
type Body = [Row[], ParsedFile["ignoreComments"], ParsedFile["outline"]?];

export function encodeRecord(digest: string, { imports, ignoreComments, outline }: ParsedFile): string {
  const rows = imports.map(({ form, specifier, line, column, names, typeOnly, dynamic, patterns }): Row => {
    const kind = FORMS.indexOf(form) * 4 + (typeOnly ? 2 : 0) + (dynamic ? 1 : 0);
    return patterns
      ? [kind, specifier, line, column, names, patterns]
      : [kind, specifier, line, column, names];
  });
  const body: Body = outline ? [rows, ignoreComments, outline] : [rows, ignoreComments];
  const marks = (outline ? HAS_OUTLINE : 0) | (ignoreComments.length > 0 ? HAS_COMMENTS : 0);
  return `${digest}${marks}${JSON.stringify(body)}`;
}

export function decodeRecord(record: string): ParsedFile {
  const [rows, ignoreComments, outline] = JSON.parse(record.slice(MARKS_OFFSET + 1)) as Body;
  const imports = rows.map((row): ParsedImport => {
    const kind = row[0];
    const parsed = {
      form: FORMS[kind >> 2] ?? "import",
      specifier: row[1],
      line: row[2],
      column: row[3],
      names: row[4],
      typeOnly: (kind & 2) !== 0,
      dynamic: (kind & 1) !== 0,
    };
    return row[5] ? { ...parsed, patterns: row[5] } : parsed;
  });
  return outline ? { imports, ignoreComments, outline } : { imports, ignoreComments };
}

export function digestIn(record: string): string {
  return record.slice(0, DIGEST_LENGTH);
}
