import { at, compareText } from "../../base/collections.js";
import type { ModuleName, ModuleStatement } from "../../scan/parse/module-syntax.js";
import type { Printable } from "./print-statement.js";

export interface Placement {
  /** The statement that the names came from. The new one stays near it, and never passes a bare import. */
  readonly near?: ModuleStatement;
  /** Puts the names directly before or after `near`, so that the order of loading is certain. */
  readonly side?: "before" | "after";
}

/** A statement as it will be printed. A new one has no original, and is printed beside its anchor. */
export interface PendingStatement extends Printable {
  names: readonly ModuleName[];
  readonly original?: ModuleStatement;
  readonly anchor: ModuleStatement | undefined;
  readonly comments?: readonly string[];
  isRemoved?: boolean;
}

/** A place in the list of a file's statements. It has no anchor if the file has no imports at its top. */
interface InsertionPoint {
  readonly index: number;
  readonly anchor: ModuleStatement | undefined;
}

/** Where a person would put a new statement: among its like, and in order if those are sorted. */
export function findInsertionPoint(
  added: Printable,
  drafts: readonly PendingStatement[],
  { near, side }: Placement,
): InsertionPoint {
  const before = (draft: PendingStatement): InsertionPoint => ({
    index: drafts.indexOf(draft),
    anchor: draft.anchor,
  });
  const after = (draft: PendingStatement): InsertionPoint => ({
    index: drafts.indexOf(draft) + 1,
    anchor: draft.anchor,
  });
  if (!drafts.some(({ original }) => original)) return { index: drafts.length, anchor: undefined };
  const origin = drafts.find(({ original }) => near && original === near);
  const nextToOrigin = origin && after(drafts.findLast(({ anchor }) => anchor === near) ?? origin);
  if (origin && side === "before") return before(origin);
  const takesOverComments =
    origin?.isRemoved && near && near.withComments.end - near.withComments.start > near.end - near.start;
  if (nextToOrigin && (side || takesOverComments || added.keyword === "export" || !near?.isAtTop))
    return nextToOrigin;

  const atTop = drafts.filter(
    ({ anchor }) => !anchor || (anchor.isAtTop && (!near || anchor.script === near.script)),
  );
  const reachable = betweenBareImports(atTop, origin);
  const sameKeyword = reachable.filter(({ keyword }) => keyword === added.keyword);
  const sameMark = sameKeyword.filter((each) => isType(each) === isType(added));
  const block = keepsTypesApart(atTop) && sameMark.length > 0 ? sameMark : sameKeyword;
  const twin = block.findLast(({ specifier }) => specifier === added.specifier);
  if (twin) return after(twin);

  const kind = importGroupOf(added);
  const peers = block.filter((each) => importGroupOf(each) === kind);
  const sameScope = peers.filter((each) => scopeOf(each) === scopeOf(added));
  const related = sameScope.length > 0 ? sameScope : peers;
  const alike = related.filter((each) => sameMark.includes(each));
  const group = alike.length > 0 ? alike : related;
  const next = group.find(({ specifier = "" }) => compareWords(specifier, added.specifier ?? "") > 0);
  const last = group.at(-1);
  const isOrdered = group.length > 2 && isSorted(group.map(({ specifier = "" }) => specifier));
  if (isOrdered && next) return before(next);
  if (!isOrdered && nextToOrigin && group.includes(origin)) return nextToOrigin;
  if (last) return after(last);

  const lower = block.findLast((each) => importGroupOf(each) < kind);
  if (lower) return after(lower);
  const [first] = block.length > 0 || added.keyword === "export" ? block : reachable;
  if (first) return before(first);
  const end = atTop.at(-1);
  return end ? after(end) : { index: 0, anchor: undefined };
}

/** The names with one more. It goes in order if the list is sorted and `mayReorder`, or else at the end. */
export function insertName(
  names: readonly ModuleName[],
  added: ModuleName,
  mayReorder: boolean,
): ModuleName[] {
  const listed = names.filter(({ inBraces }) => inBraces);
  const isOrdered = mayReorder && isSorted(listed.map(({ name }) => name));
  const next = isOrdered ? listed.find(({ name }) => compareWords(name, added.name) > 0) : undefined;
  const startsLine = mayReorder
    ? listed.length > 0 && listed.every((each) => each.startsLine)
    : added.startsLine;
  return names.toSpliced(next ? names.indexOf(next) : names.length, 0, { ...added, startsLine });
}

/** An import for side effects may set up what the later imports need, so nothing moves across one. */
function betweenBareImports(
  drafts: readonly PendingStatement[],
  origin: PendingStatement | undefined,
): readonly PendingStatement[] {
  const isBare = ({ original }: PendingStatement): boolean =>
    original?.keyword === "import" && original.names.length === 0;
  const lastWithNames = drafts.findLastIndex((each) => each.keyword === "import" && !isBare(each));
  const position = origin ? drafts.indexOf(origin) : lastWithNames;
  if (position < 0) return drafts.some(isBare) ? [] : drafts;
  const start = drafts.findLastIndex((each, index) => index < position && isBare(each));
  const end = drafts.findIndex((each, index) => index > position && isBare(each));
  return drafts.slice(start + 1, end < 0 ? undefined : end);
}

/** Whether the `import type` statements stand together after all other imports. */
function keepsTypesApart(drafts: readonly PendingStatement[]): boolean {
  const imports = drafts.flatMap(({ original }) =>
    original?.keyword === "import" && original.names.length > 0 ? original : [],
  );
  const first = imports.findIndex(isType);
  return first > 0 && imports.slice(first).every(isType);
}

function isType({ names, modifier }: Printable): boolean {
  return modifier === "type" || (names.length > 0 && names.every((name) => name.isType));
}

/** The usual order of imports: built-in modules, packages, aliases, parent folders, and the file's own folder. */
function importGroupOf({ specifier = "." }: Printable): number {
  return [/^node:/, /^@?\w/, /^[^.]/, /^\.\./, /^/].findIndex((pattern) => pattern.test(specifier));
}

/** The npm scope or the alias that a specifier starts with, if any. */
function scopeOf({ specifier = "" }: Printable): string | undefined {
  return /^[@~#$][^/]*/.exec(specifier)?.[0];
}

function compareWords(a: string, b: string): number {
  return compareText(a.toLowerCase(), b.toLowerCase());
}

function isSorted(words: readonly string[]): boolean {
  return words.every((word, index) => index === 0 || compareWords(at(words, index - 1), word) <= 0);
}
