// A violation takes two steps from a contract to a format. The contract returns a `Violation`, in which nearly
// everything is optional. The engine holds it as a `Finding`, which is compared with the baseline by its keys.
// Only one that is to be shown becomes a `ReportedViolation`, the plain data with every place filled in.
import path from "node:path";
import { entry, trimmed } from "../../base/collections.js";
import { relativeName } from "../../base/native-paths.js";
import { pairKey, type Place, type ReportedImport, type ReportedViolation } from "../../base/report.js";
import { folds } from "../../contracts/kit/chain-violations.js";
import type { Violation } from "../../contracts/kit/contract.js";
import type { ChainLink, ImportDetails, ImportGraph, ModulePair } from "../../graph/types.js";
import type { Project, Unit } from "../../select/project.js";

/** What is needed to fill in the places of one contract's violations. */
export interface FindingContext {
  readonly graph: ImportGraph;
  readonly project: Project;
  readonly contractPlace: Place;
  /** The configuration file that holds this line of the contract, which may be one that it extends. */
  readonly fileAt: (line: number) => string;
  /** Set for a custom contract. It turns what the contract's code throws into an error that names the contract. */
  readonly wrapError: ((error: unknown) => unknown) | undefined;
}

/** An import that reaches its target through other modules. */
interface IndirectChain {
  readonly first: ModulePair;
  readonly target: string;
  /** Set if the finding stands for the chains to many targets. */
  readonly fold?: { readonly targets: readonly Unit[]; leadingTo(target: Unit): Finding | undefined };
}

/** A violation or a baseline item. Thousands may be in the baseline already, so its parts are made on demand. */
export class Finding {
  readonly cause: string | undefined;
  readonly #violation: Violation;
  readonly #context: FindingContext;
  /** A baseline item that states its own key need not be looked at any further until it is shown. */
  readonly #isKeyedItem: boolean;
  #keys: readonly string[] | undefined;
  #reported: ReportedViolation | undefined;

  constructor(violation: Violation, context: FindingContext, role?: "baseline item") {
    this.cause = violation.cause;
    this.#isKeyedItem = role !== undefined && violation.key !== undefined;
    this.#violation = violation;
    this.#context = context;
    if (!context.wrapError) return;
    // A custom contract's faults must come to light while it is still running.
    assertWellFormed(violation);
    if (this.#isKeyedItem) return;
    this.#reported = toReported(violation, context, false);
    // Its generator may yield one object again and again, with other values.
    const { names, key, target, imports } = violation;
    this.#violation = {
      message: "",
      names: names && [...names],
      key,
      target,
      imports: imports && [...imports],
    };
  }

  /** The finding is baselined if the baseline has all of these. */
  get keys(): readonly string[] {
    const { missingPackage } = this;
    if (missingPackage) return [`${missingPackage.manifest}: ${missingPackage.name} (undeclared)`];
    return (this.#keys ??= this.#names?.map((name) => `${this.#key}: ${name}`) ?? [this.#key]);
  }

  /**
   * It is also baselined if the baseline has this key. Importing everything covers importing some names,
   * and format 1 has an entry for each importer of a missing package.
   */
  get otherKey(): string | undefined {
    return this.missingPackage ? this.#key : this.#names && `${this.#key}: *`;
  }

  get missingPackage(): Violation["missingPackage"] {
    return this.#context.wrapError ? undefined : this.#violation.missingPackage;
  }

  /** The import that its key names. A key that the contract chose counts only if it is just two modules. */
  get keyedImport(): (ModulePair & { readonly target?: string }) | undefined {
    if (this.#violation.key !== undefined) {
      const [importer = "", imported = "", ...more] = this.#violation.key.split(" -> ");
      const { modules } = this.#context.graph;
      return more.length === 0 && modules.has(importer) && modules.has(imported)
        ? { importer, imported }
        : undefined;
    }
    const { target, imports = [] } = this.#violation;
    const [first] = imports;
    const end = target ?? imports.at(-1)?.imported;
    return first && end !== undefined
      ? { importer: first.importer, imported: first.imported, target: end }
      : undefined;
  }

  /** A finding of the same contract for a new last import. */
  forLastImport(violation: Violation): Finding {
    const finding = new Finding(violation, this.#context);
    finding.#reported = { ...finding.report(), isLastImport: true };
    return finding;
  }

  get chain(): IndirectChain | undefined {
    if (this.#violation.key !== undefined || this.#names) return undefined;
    const { target, imports: [first, second] = [] } = this.#violation;
    if (target === undefined || !first || !second) return undefined;
    const fold = folds.get(this.#violation);
    if (!fold) return { first, target };
    const leadingTo = (unit: Unit): Finding | undefined => {
      const other = fold.leadingTo(unit);
      return other && new Finding(other, this.#context);
    };
    return { first, target, fold: { targets: fold.targets, leadingTo } };
  }

  /** The file that it lies in. For a baseline item, that is known only if the item states it. */
  get file(): string | undefined {
    if (this.#isKeyedItem) return ownFile(this.#violation, this.#context);
    const { hasOwnPlace, file } = this.report();
    return hasOwnPlace ? file : undefined;
  }

  report(): ReportedViolation {
    const isOnCycle = this.#isKeyedItem && this.cause !== undefined;
    try {
      return (this.#reported ??= toReported(this.#violation, this.#context, isOnCycle));
    } catch (error) {
      throw this.#context.wrapError?.(error) ?? error;
    }
  }

  get #key(): string {
    return this.#reported?.key ?? this.#violation.key ?? keyOfImports(this.#violation) ?? this.report().key;
  }

  get #names(): readonly string[] | undefined {
    const { names } = this.#violation;
    return names?.length && !this.#isKeyedItem ? names : undefined;
  }
}

/** What a baseline records of an outcome. `violations` is read only if needed, as reading it chooses cycles' cuts. */
export function recordedFindings(outcome: {
  readonly violations: readonly Finding[];
  readonly baselineItems: readonly Finding[] | undefined;
}): readonly Finding[] {
  return outcome.baselineItems ?? outcome.violations;
}

export function chainKey(first: ModulePair, target: string): string {
  return target === first.imported ? pairKey(first) : `${pairKey(first)} (${target})`;
}

/** A contract that is written in JavaScript can return anything, and a key ends up in the baseline. */
function assertWellFormed({ message, key = "", file = "" }: Partial<Record<keyof Violation, unknown>>): void {
  if (typeof message !== "string") throw new Error("Each violation needs a message.");
  if (typeof key !== "string" || typeof file !== "string")
    throw new Error("A violation's key and file must be strings.");
}

function toReported(violation: Violation, context: FindingContext, isOnCycle: boolean): ReportedViolation {
  const { message, heading, label, footnote, line, missingPackage } = violation;
  const imports: ReportedImport[] = [];
  for (const link of violation.imports ?? []) imports.push(...sharedImportsOf(link, context));
  const [first] = imports;
  // A line with no file and no import is a line of the configuration.
  const file =
    ownFile(violation, context) ?? (line === undefined || first ? undefined : context.fileAt(line));
  const start = file === undefined || file === first?.file ? first : undefined;
  const hasOwnPlace = file !== undefined || first !== undefined;
  const place: Place = hasOwnPlace
    ? {
        file: file ?? first?.file ?? "",
        line: line ?? start?.line ?? 1,
        column: violation.column ?? (line === undefined ? start?.column : undefined) ?? 1,
      }
    : context.contractPlace;
  return {
    message,
    file: place.file,
    line: place.line,
    column: place.column,
    hasOwnPlace,
    key: violation.key ?? keyOfImports(violation) ?? (file === undefined ? message : `${file}: ${message}`),
    imports: trimmed(imports),
    heading,
    label,
    footnote,
    isOnCycle,
    ...(missingPackage && !context.wrapError && { missingPackage }),
  };
}

/** An import that was followed through barrels is keyed by the file that it ends in. */
function keyOfImports({ target, imports = [] }: Violation): string | undefined {
  const [first] = imports;
  return first && chainKey(first, target ?? [...imports].at(-1)?.imported ?? "");
}

function ownFile({ file }: Violation, { project }: FindingContext): string | undefined {
  if (file === undefined || !/^[./]|\\|^\w:/.test(file)) return file;
  return relativeName(project.root, path.resolve(project.root, file));
}

const reportedImports = new WeakMap<ModulePair, readonly ReportedImport[]>();

/** Many chains pass through the same statements. The graph's own details never change, so their copies are shared. */
function sharedImportsOf(link: ModulePair, context: FindingContext): readonly ReportedImport[] {
  if (!Object.hasOwn(link, "lineContents")) return toImports(link, context);
  return entry(reportedImports, link, () => toImports(link, context));
}

/** A bare pair gets its place from the graph, and an import through barrels is shown as it is written. */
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
