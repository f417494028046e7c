import { BLOB_ID_LENGTH } from "../../fs/file-system.js";
import type { ImportRequest, ParsedFile, ParsedImport } from "../parse/parsed-file.js";

// A record is a parsed file as text: the digest of the content, a digit of marks, then two lines of JSON.
// Each analysis that was made on demand adds a line, with its name, a space and its JSON. So does each memo.
// Threads and the cache pass it on as it is, and most are never decoded.

export const HAS_OUTLINE = 1;
export const HAS_COMMENTS = 2;
export const MARKS_OFFSET = BLOB_ID_LENGTH;

const FORMS = ["import", "require", "path", "url", "glob", "augmentation", "builtin", "context"] as const;
const MODES = [undefined, "import", "require"] as const;

/** For each import in turn, its kind and its specifier. */
type Requests = (number | string)[];
type Row = [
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
type Rest = [Row[], ParsedFile["ignoreComments"], ParsedFile["outline"]?];

export function encodeRecord(digest: string, { imports, ignoreComments, outline }: ParsedFile): string {
  const requests: Requests = [];
  const rows = imports.map((each): Row => {
    const { line, column, names, patterns } = each;
    requests.push(encodeKind(each), each.specifier);
    const row: Row = [
      line,
      column,
      each.endLine - line,
      each.endColumn,
      each.specifierLine - line,
      each.specifierColumn,
      each.specifierLength,
      names,
    ];
    if (patterns) row[8] = patterns;
    return row;
  });
  const rest: Rest = outline ? [rows, ignoreComments, outline] : [rows, ignoreComments];
  const marks = (outline ? HAS_OUTLINE : 0) | (ignoreComments.length > 0 ? HAS_COMMENTS : 0);
  return `${digest}${marks}${JSON.stringify(requests)}\n${JSON.stringify(rest)}`;
}

export function decodeRecord(record: string): ParsedFile {
  const [rows, ignoreComments, outline] = JSON.parse(record.slice(record.indexOf("\n"))) as Rest;
  const imports = firstLineOf(record).map((request, index): ParsedImport => {
    const row = rows[index] as Row;
    return {
      form: request.form,
      specifier: request.specifier,
      line: row[0],
      column: row[1],
      endLine: row[0] + row[2],
      endColumn: row[3],
      specifierLine: row[0] + row[4],
      specifierColumn: row[5],
      specifierLength: row[6],
      names: row[7],
      typeOnly: request.typeOnly,
      dynamic: request.dynamic,
      isReexport: request.isReexport,
      inlineTypes: request.inlineTypes,
      resolutionMode: request.resolutionMode,
      patterns: row[8],
    };
  });
  return outline ? { imports, ignoreComments, outline } : { imports, ignoreComments };
}

/** All that resolving needs, which for most files is on the first line. */
export function decodeRequests(record: string): readonly ImportRequest[] {
  const requests = firstLineOf(record);
  const needsRest = requests.some(
    ({ form, specifier }) => form === "glob" || form === "context" || specifier.startsWith("#"),
  );
  return needsRest ? decodeRecord(record).imports : requests;
}

function encodeKind({
  form,
  resolutionMode,
  inlineTypes,
  typeOnly,
  dynamic,
  isReexport,
}: ImportRequest): number {
  const flags = (isReexport ? 256 : 0) + (inlineTypes ? 4 : 0) + (typeOnly ? 2 : 0) + (dynamic ? 1 : 0);
  return FORMS.indexOf(form) * 32 + MODES.indexOf(resolutionMode) * 8 + flags;
}

function firstLineOf(record: string): ImportRequest[] {
  const items = JSON.parse(record.slice(MARKS_OFFSET + 1, record.indexOf("\n"))) as Requests;
  const requests: ImportRequest[] = [];
  for (let index = 0; index < items.length; index += 2) {
    const kind = items[index] as number;
    requests.push({
      form: FORMS[(kind >> 5) & 7] ?? "import",
      specifier: items[index + 1] as string,
      typeOnly: (kind & 2) !== 0,
      dynamic: (kind & 1) !== 0,
      isReexport: (kind & 256) !== 0 || undefined,
      inlineTypes: (kind & 4) !== 0,
      resolutionMode: MODES[(kind >> 3) & 3],
    });
  }
  return requests;
}

/** Separates what every record has from the lines of its analyses. */
export function splitRecord(record: string): { text: string; analyses?: string[] } {
  const end = record.indexOf("\n", record.indexOf("\n") + 1);
  return end < 0
    ? { text: record }
    : { text: record.slice(0, end), analyses: record.slice(end + 1).split("\n") };
}

export function digestIn(record: string): string {
  return record.slice(0, BLOB_ID_LENGTH);
}
