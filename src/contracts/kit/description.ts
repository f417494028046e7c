import { posix } from "node:path";
import { code, codes, someCodes } from "../../base/markdown.js";
import type { NamePattern } from "../../config/fields/name-patterns.js";
import type { ImportGraph, ModuleSet } from "../../graph/types.js";
import { isNegated, parseExpression } from "../../select/expression.js";
import type { Project, Unit } from "../../select/project.js";

/** The file or folder whose rules are asked for. */
export interface Subject extends ModuleSet {
  readonly name: string;
  /** Unless it is a folder or a package. */
  readonly file: string | undefined;
}

/** One rule between two boxes, each given by its lines. Boxes with the same lines are one. */
export interface SketchArrow {
  readonly from: readonly string[];
  readonly kind: "may import" | "may not import" | "alone may import" | "independent";
  readonly to: readonly string[];
}

export interface Summary {
  /** Blocks of Markdown. */
  readonly blocks: readonly string[];
  readonly arrows?: readonly SketchArrow[];
}

/** Sentences in Markdown. If there are none, the contract does not apply to the subject. */
export interface PathRules {
  /** Rules about what the subject imports and declares. They apply only if it is scanned. */
  readonly own?: readonly string[];
  readonly ofImporters?: readonly string[];
}

export const WITHOUT_DESCENDANTS = "Only these very modules are meant, and not what is inside them.";

export function evenIndirectly({
  allow_indirect_imports,
}: {
  readonly allow_indirect_imports: boolean;
}): string {
  return allow_indirect_imports ? " directly" : ", even indirectly";
}

export function ruledOutToday(names: readonly string[]): string {
  return names.length > 0 ? ` Today that rules out ${someCodes(names, "and")}.` : "";
}

export function overlaps(a: ModuleSet, b: ModuleSet): boolean {
  const [smaller, larger] = a.modules.size < b.modules.size ? [a, b] : [b, a];
  for (const name of smaller.modules) if (larger.modules.has(name)) return true;
  return false;
}

export function isInside({ modules }: ModuleSet, holders: ReadonlySet<string>): boolean {
  return [...modules].every((name) => holders.has(name));
}

/** A folder can hold several units, so each sentence about it says which one it means. */
export function who(subject: Subject, unit: Pick<Unit, "name" | "modules">): string {
  return isInside(subject, unit.modules) ? "It" : code(unit.name);
}

/** The units whose imports lead to the subject, so that what it imports counts as theirs. */
export function unitsReaching(
  subject: Subject,
  units: readonly Unit[],
  graph: ImportGraph,
  avoiding: readonly Unit[] = [],
): Unit[] {
  if (subject.file === undefined) return [];
  const chains = graph.findIllegalChains({ sources: units, targets: [subject], avoiding });
  return [...new Set(chains.map(({ source }) => source))];
}

/** An expression as the report would name it. A wildcard stays, as it also covers what is to come. */
export function shownName(project: Project, expression: string): string {
  const { body, wildcard, tag, foldersOnly, fromTop: isFromTop } = parseExpression(expression);
  if (tag !== undefined) return body;
  const units = project.selectUnits(wildcard ? [] : expression.replace(/^\s*!/, ""));
  if (units.length === 1) return units[0]?.name ?? body;
  // A pattern in an included file is relative to that file, which the reader does not see, so it is shown from the top.
  const fromTop = posix.join(project.folder, body);
  const isInFolder =
    project.folder !== "." &&
    !isFromTop &&
    project.selectUnits(`/${fromTop.replace(/\{[^,}]+\}/g, "*")}`).length > 0;
  return (foldersOnly ? "folder:" : "") + (isInFolder ? fromTop : body);
}

export function shownNames(project: Project, expressions: readonly string[]): string[] {
  return expressions.map((each) =>
    isNegated(each) ? `except ${shownName(project, each)}` : shownName(project, each),
  );
}

/** `a` and `b` (except `c`). */
export function listOf(project: Project, expressions: readonly string[], conjunction: "and" | "or"): string {
  const names = (negated: boolean): string[] =>
    expressions.filter((each) => isNegated(each) === negated).map((each) => shownName(project, each));
  return (
    codes(names(false), conjunction) +
    (names(true).length > 0 ? ` (except ${codes(names(true), "and")})` : "")
  );
}

export function namesOf(units: readonly Pick<Unit, "name">[]): string[] {
  return units.map(({ name }) => name);
}

/** The list with some of its units taken out: a line that names one goes, and a wildcard gets an exception. */
export function withoutUnits(
  project: Project,
  expressions: readonly string[],
  units: readonly Unit[],
): string[] {
  const named = units.filter(({ name, expression }) => shownName(project, expression) === name);
  return [
    ...expressions.filter((line) => !named.some(({ expression }) => expression === line)),
    ...units.filter((unit) => !named.includes(unit)).map(({ name }) => `!${name}`),
  ];
}

export function patternsOf(patterns: readonly NamePattern[], conjunction: "and" | "or"): string {
  const texts = (negated: boolean): string[] =>
    patterns.filter((each) => each.negated === negated).map(({ text }) => text);
  const [wanted, banned] = [texts(false), texts(true)];
  if (wanted.length === 0) return `anything but ${codes(banned, "or")}`;
  return codes(wanted, conjunction) + (banned.length > 0 ? ` (except ${codes(banned, "and")})` : "");
}
