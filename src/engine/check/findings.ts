import path from "node:path";
import { once, trimmed } from "../../base/collections.js";
import type { ChainLink, ImportDetails, ImportGraph, ModulePair } from "../../graph/types.js";
import { type Fold, folds } from "../../contracts/kit/chain-violations.js";
import type { Violation } from "../../contracts/kit/contract.js";
import { relativeName } from "../../base/native-paths.js";
import type { Project, Unit } from "../../select/project.js";
import type { Place, ReportedImport, ReportedViolation } from "../../base/report.js";

/** A violation or a baseline item. Thousands may be known already, so each is spelt out only on demand. */
export interface Finding {
  /** It is known once the baseline has them all. */
  readonly keys: readonly string[];
  /** It is known too if the baseline has this: taking some names is less than taking everything. */
  readonly widerKey?: string;
  /** Set if it is an import that leads to its target through others. */
  readonly chain?: IndirectChain | undefined;
  readonly cause: string | undefined;
  /** The file that it lies in, if that is known without spelling it out. */
  readonly file: string | undefined;
  readonly report: () => ReportedViolation;
}

interface IndirectChain {
  readonly first: ModulePair;
  readonly target: string;
  /** Set if it stands for the chains to many targets. */
  readonly fold?: Pick<Fold, "targets"> & { leadingTo(target: Unit): Finding | undefined };
}

export interface FindingContext {
  readonly graph: ImportGraph;
  readonly project: Project;
  readonly contractPlace: Place;
  /** The configuration's file that has this line of the contract, if not that of `contractPlace`. */
  readonly fileAt?: (line: number) => string;
}

/** What a baseline records of an outcome. Its violations are read only if they are that, as reading ranks the cuts of cycles. */
export function recordedFindings(outcome: {
  readonly violations: readonly Finding[];
  readonly baselineItems: readonly Finding[] | undefined;
}): readonly Finding[] {
  return outcome.baselineItems ?? outcome.violations;
}

export function toFinding(violation: Violation, context: FindingContext): Finding {
  const reported = toReported(violation, context);
  const { key, file, hasOwnPlace } = reported;
  const { names, cause } = violation;
  const chain = names?.length ? undefined : indirectChainOf(violation, context);
  const finding = { keys: [key], chain, cause, file: hasOwnPlace ? file : undefined, report: () => reported };
  if (!names?.length) return finding;
  return { ...finding, keys: names.map((name) => `${key}: ${name}`), widerKey: `${key}: *` };
}

function indirectChainOf(violation: Violation, context: FindingContext): IndirectChain | undefined {
  const { key, target, imports: [first, second] = [] } = violation;
  if (key !== undefined || target === undefined || !first || !second) return undefined;
  const fold = folds.get(violation);
  if (!fold) return { first, target };
  const leadingTo = (unit: Unit): Finding | undefined => {
    const other = fold.leadingTo(unit);
    return other && toFinding(other, context);
  };
  return { first, target, fold: { targets: fold.targets, leadingTo } };
}

export function toLazyFinding(item: Violation, context: FindingContext): Finding {
  if (item.key === undefined) return toFinding(item, context);
  validate(item);
  const report = once(() => toReported(item, context, item.cause !== undefined));
  return { keys: [item.key], cause: item.cause, file: ownFile(item, context), report };
}

/** Contracts written in JavaScript can return anything, and a key ends up in the baseline. */
function validate({
  message,
  key = "",
  file = "",
}: {
  message: unknown;
  key?: unknown;
  file?: unknown;
}): void {
  if (typeof message !== "string") throw new Error("Each violation needs a message.");
  if (typeof key !== "string" || typeof file !== "string")
    throw new Error("A violation's key and file must be strings.");
}

function toReported(violation: Violation, context: FindingContext, isOnCycle = false): ReportedViolation {
  const { message, heading, label, footnote } = violation;
  validate(violation);
  const imports: ReportedImport[] = [];
  for (const link of violation.imports ?? []) imports.push(...sharedImportsOf(link, context));
  const [first] = imports;
  const isInConfiguration = violation.line !== undefined && first === undefined;
  const file =
    ownFile(violation, context) ??
    (isInConfiguration ? (context.fileAt?.(violation.line) ?? context.contractPlace.file) : undefined);
  const start = file === undefined || file === first?.file ? first : undefined;
  const isPlaced = file !== undefined || first !== undefined;
  const place: Place = isPlaced
    ? {
        file: file ?? first?.file ?? "",
        line: violation.line ?? start?.line ?? 1,
        column: violation.column ?? (violation.line === undefined ? start?.column : undefined) ?? 1,
      }
    : context.contractPlace;
  const key = violation.key ?? defaultKey(violation, file);
  return {
    message,
    file: place.file,
    line: place.line,
    column: place.column,
    hasOwnPlace: isPlaced,
    key,
    imports: trimmed(imports),
    heading,
    label,
    footnote,
    isOnCycle,
  };
}

/** An import through barrels goes by the file that it counts as an import of. */
function defaultKey({ message, target, imports = [] }: Violation, file: string | undefined): string {
  const [first] = imports;
  if (!first) return file === undefined ? message : `${file}: ${message}`;
  return chainKey(first, target ?? [...imports].at(-1)?.imported ?? "");
}

export function chainKey({ importer, imported }: ModulePair, target: string): string {
  return `${importer} -> ${imported}${target === imported ? "" : ` (${target})`}`;
}

function ownFile({ file }: Violation, { project }: FindingContext): string | undefined {
  if (file === undefined || !/^[./]|\\|^\w:/.test(file)) return file;
  return relativeName(project.root, path.resolve(project.root, file));
}

const reportedImports = new WeakMap<ModulePair, readonly ReportedImport[]>();

/** The chains of a tangle pass the same statements again and again. The graph's own details never change. */
function sharedImportsOf(link: ModulePair, context: FindingContext): readonly ReportedImport[] {
  if (!Object.hasOwn(link, "lineContents")) return toImports(link, context);
  let imports = reportedImports.get(link);
  if (!imports) reportedImports.set(link, (imports = toImports(link, context)));
  return imports;
}

/** A bare pair gets its place from the graph, and an import through barrels is shown as written. */
function toImports(
  link: ModulePair & Partial<ChainLink>,
  { graph, project }: FindingContext,
): ReportedImport[] {
  const { importer, imported } = link;
  if (typeof importer !== "string" || typeof imported !== "string") {
    throw new Error("Each of a violation's imports needs an importer and an imported module.");
  }
  const findDetails = (): ImportDetails | undefined =>
    [
      ...graph.getImportDetails(importer, imported),
      ...project.unfilteredGraph.getImportDetails(importer, imported),
    ].find(({ line }) => line === (link.line ?? line));
  const details = link.file === undefined ? (findDetails() ?? link) : link;
  if (details.via)
    return details.via.map((step) => ({
      importer: step.importer,
      imported: step.imported,
      ...copyPlace(step),
    }));
  const { file = project.moduleInfo(importer)?.file ?? importer, line = 1, column = 1 } = details;
  return [
    { importer, imported, file, line, column, ...(link.repeats && { repeats: link.repeats.map(copyPlace) }) },
  ];
}

function copyPlace({ file, line, column }: Place): Place {
  return { file, line, column };
}
