/**
 * Edits the import and re-export statements of one file, in that file's own style. `code-style.ts` finds the
 * style, `placement.ts` chooses where a new statement goes, and `print-statement.ts` writes it.
 */
import path from "node:path";
import { entry } from "../../base/collections.js";
import type { FileSystem } from "../../fs/file-system.js";
import {
  type ModuleName,
  type ModuleStatement,
  type ModuleSyntax,
  readModuleSyntax,
} from "../../scan/parse/module-syntax.js";
import type { Span } from "../../scan/parse/script.js";
import type { TextEdit } from "../change.js";
import { codeStyleOf, indentAt } from "./code-style.js";
import { readFormatterSettings } from "./formatter-settings.js";
import { type PendingStatement, type Placement, findInsertionPoint, insertName } from "./placement.js";
import { type CodeStyle, printStatement } from "./print-statement.js";
import { removalEdits } from "./removals.js";

/** Names to import or re-export. Without names, it is an import for side effects. */
export interface Addition {
  readonly keyword: "import" | "export";
  readonly specifier: string;
  /** In an import, `default` and `*` are written outside the braces. */
  readonly names: readonly Omit<ModuleName, "inBraces">[];
  readonly attributes?: string;
  /** Comments for the lines above, if a new statement is written. */
  readonly comments?: readonly string[];
}

/** Collects changes to one file. Call `edits()` once they are all made. */
export class ImportEditor {
  readonly style: CodeStyle;
  private readonly drafts: PendingStatement[];
  private readonly removedCode: Span[] = [];

  /** `fallback` is the style of a related file, for whatever this file does not show. */
  constructor(
    files: FileSystem,
    file: string,
    readonly syntax: ModuleSyntax,
    fallback?: CodeStyle,
  ) {
    this.style = codeStyleOf(syntax, readFormatterSettings(files, path.dirname(file)), fallback);
    this.drafts = syntax.statements.map((each) => ({ ...each, original: each, anchor: each }));
  }

  /** It is `undefined` if the file has a syntax error, since its statements may then be misread. */
  static open(files: FileSystem, file: string, text: string): ImportEditor | undefined {
    const syntax = readModuleSyntax(file, text);
    return syntax.hasErrors ? undefined : new ImportEditor(files, file, syntax);
  }

  statementAt(offset: number): ModuleStatement | undefined {
    return this.syntax.statements.find(({ start, end }) => start <= offset && offset < end);
  }

  /** Takes names out of a statement. The statement goes with its last name. */
  remove(statement: ModuleStatement, names = statement.names): void {
    const draft = this.draftOf(statement);
    draft.names = draft.names.filter((name) => !names.includes(name));
    draft.isRemoved = draft.names.length === 0;
  }

  /** Removes other top-level code, and leaves the blank lines around it tidy. */
  removeCode(span: Span): void {
    this.removedCode.push(span);
  }

  /** Takes names of a statement from another specifier. `rename` gives the name that each has there. */
  redirect(
    statement: ModuleStatement,
    names: readonly ModuleName[],
    specifier: string,
    { rename, side }: { rename?: (name: ModuleName) => string; side?: Placement["side"] } = {},
  ): void {
    this.remove(statement, names);
    const renamed = names.map((each) => ({ ...each, name: rename?.(each) ?? each.name }));
    const { keyword, attributes } = statement;
    this.add({ keyword, specifier, names: renamed, attributes }, { near: statement, side });
  }

  markAsType(statement: ModuleStatement, names: readonly ModuleName[]): void {
    const draft = this.draftOf(statement);
    const marked = (each: ModuleName): ModuleName =>
      names.includes(each) ? { ...each, isType: true } : each;
    const all = draft.names.map(marked);
    const canMarkInline = this.style.inlineTypes && names.every(({ inBraces }) => inBraces);
    if (canMarkInline || statement.specifier === undefined || isTypeStatement(all)) {
      draft.names = all;
      return;
    }
    // `import type` takes a default or a list but not both, so every name leaves if all are types.
    const leaving = all.every(({ isType }) => isType) ? draft.names : names;
    this.remove(statement, leaving);
    const { keyword, specifier, attributes } = statement;
    this.add({ keyword, specifier, attributes, names: leaving.map(marked) }, { near: statement });
  }

  /** Adds each name to a statement with the same specifier if there is one, or else writes a new statement. */
  add(addition: Addition, placement: Placement = {}): void {
    const { keyword, names } = addition;
    if (names.length === 0) this.insert(addition, [], placement);
    // Values go first, so that a type can join them in a file that marks types inline.
    for (const each of [...names].sort((a, b) => Number(a.isType) - Number(b.isType))) {
      const inBraces = each.name !== "*" && (keyword === "export" || each.name !== "default");
      const name = { ...each, inBraces };
      const hosts = this.possibleHosts(addition, placement);
      const isSame = (other: ModuleName): boolean => other.name === name.name && other.alias === name.alias;
      const holder = hosts.find((host) => host.names.some(isSame));
      if (holder?.names.some((other) => isSame(other) && (name.isType || !other.isType))) continue;
      if (holder) holder.names = holder.names.filter((other) => !isSame(other));
      const host = hosts.find((draft) => this.canJoin(draft, name));
      if (host) host.names = insertName(host.names, name, host.original !== undefined);
      else this.insert(addition, [name], placement);
      if (holder) holder.isRemoved = holder.names.length === 0;
    }
  }

  /** Sorted by offset. They do not overlap, but may touch. */
  edits(): TextEdit[] {
    const { text, scripts } = this.syntax;
    const byAnchor = new Map<ModuleStatement | undefined, PendingStatement[]>();
    for (const draft of this.drafts) entry(byAnchor, draft.anchor, () => []).push(draft);
    const edits: TextEdit[] = [];
    const removed = [...this.removedCode];
    for (const [anchor, drafts] of byAnchor) {
      const kept = drafts.filter(({ isRemoved }) => !isRemoved);
      if (anchor && kept.length === 0) removed.push(anchor.withPragmas);
      else if (anchor) edits.push(...this.editsAround(anchor, kept));
    }
    const removals = removalEdits(text, removed, scripts, this.style);
    const first = byAnchor.get(undefined)?.filter(({ isRemoved }) => !isRemoved) ?? [];
    if (first.length > 0) edits.push(this.firstImports(first, removals));
    return [...edits, ...removals].sort((a, b) => a.start - b.start || a.end - b.end);
  }

  private draftOf(statement: ModuleStatement): PendingStatement {
    const draft = this.drafts.find(({ original }) => original === statement);
    if (!draft) throw new Error("The statement is not one of this file.");
    return draft;
  }

  private possibleHosts(
    { keyword, specifier, attributes = "" }: Addition,
    { near, side }: Placement,
  ): PendingStatement[] {
    return this.drafts.filter(
      (draft) =>
        draft.keyword === keyword &&
        draft.specifier === specifier &&
        draft.attributes === attributes &&
        draft.modifier !== "defer" &&
        draft.names.length > 0 &&
        (!near || draft.anchor?.script === near.script) &&
        (!near || !side || (draft.anchor?.start ?? 0) <= near.start),
    );
  }

  private canJoin({ names, keyword }: PendingStatement, name: ModuleName): boolean {
    if (name.name === "*" || names.some((each) => each.name === "*")) return false;
    if (!name.inBraces && names.some(({ inBraces }) => !inBraces)) return false;
    if (names.some(({ isType }) => !isType)) return !name.isType || (this.style.inlineTypes && name.inBraces);
    if (name.isType) return isTypeStatement([...names, name]);
    return this.style.inlineTypes && keyword === "import" && names.every(({ inBraces }) => inBraces);
  }

  private insert(addition: Addition, names: ModuleName[], placement: Placement): void {
    const { keyword, specifier, attributes = "", comments } = addition;
    const printable = { keyword, specifier, attributes, names, modifier: undefined, otherComments: [] };
    const { index, anchor } = findInsertionPoint(printable, this.drafts, placement);
    this.drafts.splice(index, 0, { ...printable, anchor, comments });
  }

  /** A new statement never comes between an old one and its comments, unless it takes the old one's place. */
  private editsAround(anchor: ModuleStatement, drafts: readonly PendingStatement[]): TextEdit[] {
    const { text } = this.syntax;
    const margin = indentAt(text, anchor.start);
    const newLine = this.style.lineBreak + margin;
    const own = Math.max(
      0,
      drafts.findIndex(({ original }) => original === anchor),
    );
    const edits = drafts.map((draft, index): TextEdit => {
      const printed = this.print(draft, margin);
      if (index === own) return { start: anchor.start, end: anchor.end, text: printed };
      const at = index < own ? anchor.withPragmas.start : anchor.withPragmas.end;
      const gap = (draft.keyword === anchor.keyword ? "" : this.style.lineBreak) + newLine;
      const isNext = Math.abs(index - own) === 1;
      const separator = isNext ? gap : newLine;
      return { start: at, end: at, text: index < own ? printed + separator : separator + printed };
    });
    return edits.filter((edit) => edit.text !== text.slice(edit.start, edit.end));
  }

  private firstImports(drafts: readonly PendingStatement[], removals: readonly TextEdit[]): TextEdit {
    const { text, scripts } = this.syntax;
    const { lineBreak } = this.style;
    const wanted = scripts[0]?.importsStart ?? 0;
    const at = removals.find(({ start, end }) => start <= wanted && wanted < end)?.end ?? wanted;
    const margin = indentAt(text, at);
    const lines = drafts.map((draft) => this.print(draft, margin)).join(lineBreak + margin);
    if (text.slice(at).trim() !== "")
      return { start: at, end: at, text: lines + lineBreak.repeat(2) + margin };
    return { start: at, end: at, text: (text.slice(0, at).trim() === "" ? "" : lineBreak.repeat(2)) + lines };
  }

  private print(draft: PendingStatement, margin: string): string {
    const { original, names, comments = [] } = draft;
    const { text } = this.syntax;
    if (original?.names.length === names.length && names.every((name, i) => name === original.names[i]))
      return text.slice(original.start, original.end);
    // `import { type A }` still loads the file under some settings, so it stays only where it was written so.
    const wasInline = original && !original.modifier && original.names.every(({ isType }) => isType);
    const modifier = isTypeStatement(names) && !wasInline ? "type" : undefined;
    const style = original?.literal
      ? {
          ...this.style,
          quote: text.charAt(original.literal.start),
          semicolons: text[original.end - 1] === ";",
        }
      : this.style;
    return [...comments, printStatement({ ...draft, modifier }, style, margin)].join(
      style.lineBreak + margin,
    );
  }
}

/** Whether these names can be written as one `import type` or `export type`. */
function isTypeStatement(names: readonly ModuleName[]): boolean {
  const fitsOneClause = names.length === 1 || names.every(({ inBraces }) => inBraces);
  return names.length > 0 && fitsOneClause && names.every(({ isType }) => isType);
}
