import { at, entry, groupBy, once, trimmed } from "../../base/collections.js";
import {
  type ContractReport,
  isChain,
  type Place,
  placeKey,
  type ReportedImport,
  type ReportedViolation,
} from "../../base/report.js";
import { pairIn } from "../../engine/baseline/key-names.js";
import type { Finding } from "../../engine/check/findings.js";
import type { Run } from "../../engine/check/run-contracts.js";
import type { Session } from "../../engine/session.js";
import { indexChainsThrough } from "../../graph/chains-through.js";
import { ancestorsOf } from "../../graph/hierarchy.js";
import type { SearchMade } from "../../graph/import-graph.js";
import { rowsBetween } from "../../graph/store.js";
import type { ImportDetails } from "../../graph/types.js";

export type Verdict = Pick<ContractReport, "violations" | "baselined">;

/** One reason to mark a place. */
export interface Reason {
  readonly place: Place;
  readonly message: string;
  /** Usually a chain. The place is one of them, unless the violation is about no import. */
  readonly imports: () => readonly ReportedImport[];
}

/** Where one contract's violations are marked. It knows no type, only what any contract may return. */
export class ContractReasons {
  readonly #byFile = once(() => byEachFile(this.verdict.violations));
  readonly #chainsThrough = once(() => this.#indexChains());
  readonly #items = once(() => this.#indexItems());
  readonly #itemsByFile = new Map<string | undefined, ReadonlyMap<string, readonly ReportedViolation[]>>();

  constructor(
    private readonly session: Session,
    readonly run: Run,
    private readonly verdict: Verdict,
  ) {}

  /** Each violation at its own place, as the report lists them, up to a limit. */
  atStarts(most: number): { reasons: Reason[]; leftOut: number } {
    const { violations } = this.verdict;
    return {
      reasons: violations.slice(0, most).map(atOwnPlace),
      leftOut: Math.max(0, violations.length - most),
    };
  }

  /** Those that name no place, and so stand at the contract's. */
  unplaced(): Reason[] {
    return this.verdict.violations.filter(({ hasOwnPlace }) => !hasOwnPlace).map(atOwnPlace);
  }

  /** What a check of this file alone would report, at the file's own imports. */
  inFile(file: string): Reason[] {
    const module = this.session.scan.files.get(file);
    const violations = this.#byFile().get(file) ?? [];
    const isHere = ({ place }: Reason): boolean => place.file === file;
    if (module === undefined) return violations.map(atOwnPlace).filter(isHere);
    const onCycles = this.#onCycles(file, module).flatMap((item) => this.#atOwnImports(item, file));
    const cyclic = new Set(onCycles.map(({ place }) => placeKey(place)));
    // A quick check has no cuts, and a mark must not change its words when they come.
    const reported = [
      ...violations.flatMap((each) =>
        this.run.baselineItems ? this.#atOwnImports(each, file) : atOwnPlace(each),
      ),
      ...violations.flatMap((each) => atLinksIn(file, each)),
    ].filter((reason) => isHere(reason) && (cyclic.size === 0 || !cyclic.has(placeKey(reason.place))));
    const through = this.#chainsThrough().flatMap((reasonsIn) => reasonsIn(module));
    return [...onCycles, ...reported, ...through].filter(isHere);
  }

  #indexChains(): ((module: string) => Reason[])[] {
    // A chain with no violation is in the baseline, or the contract has passed over it.
    const violationOf = ({ imports }: SearchMade["chains"][number]): ReportedViolation | undefined => {
      const links = asWritten(imports);
      const [first, last] = [at(links, 0), at(links, links.length - 1)];
      return this.#byFile()
        .get(first.file)
        ?.find((each) => isSame(each.imports[0], first) && isSame(each.imports.at(-1), last));
    };
    return this.run.searches.map((made) => {
      const chainsThrough = indexChainsThrough(made, (chain) => violationOf(chain) !== undefined);
      return (module) =>
        chainsThrough(module).flatMap((chain) => {
          const message = violationOf(chain.found)?.message ?? "";
          return chain.own.map((place) => ({ place, message, imports: () => asWritten(chain.imports()) }));
        });
    });
  }

  /** The cheapest cut of a cycle may lie anywhere, so a file is marked at each of its own imports on one. */
  #onCycles(file: string, module: string): readonly ReportedViolation[] {
    const items = this.#items();
    if (items.size === 0) return [];
    return [...new Set([file, module, ...ancestorsOf(module), undefined])].flatMap((home) => {
      const own = items.get(home);
      const byFile =
        own && entry(this.#itemsByFile, home, () => byEachFile(own.map((item) => item.report())));
      return byFile?.get(file) ?? [];
    });
  }

  /** By the file or folder that they lie in, if that is known. Under a baseline, the verdict has the new ones. */
  #indexItems(): Map<string | undefined, Finding[]> {
    const { baselineItems = [], store } = this.run;
    const items = this.verdict.baselined > 0 ? [] : baselineItems.filter(({ cause }) => cause !== undefined);
    return groupBy(items, ({ file, keys }) => {
      const importer = file === undefined ? pairIn(at(keys, 0))?.importer : undefined;
      return importer !== undefined && store.ids.has(importer) ? importer : file;
    });
  }

  /** A dependency on a cycle stands for all the statements that make it. */
  #atOwnImports(violation: ReportedViolation, file: string): Reason[] {
    const [first] = violation.imports;
    if (!first || !isChain(violation.imports)) return [atOwnPlace(violation), ...atLinksIn(file, violation)];
    if (first.file !== file) return [atOwnPlace(violation)];
    const { store } = this.run;
    const [importer = -1, imported = -1] = [first.importer, first.imported].map((name) =>
      store.ids.get(name),
    );
    const repeats =
      importer < 0 ? [] : rowsBetween(store, importer, imported).map((row) => store.table.details(row));
    return [first, ...repeats].map((place) => ({ ...atOwnPlace(violation), place }));
  }
}

function atOwnPlace(violation: ReportedViolation): Reason {
  const { message, imports, file, line, column } = violation;
  // A contract that gives only a line means the import on it.
  const link = imports.find((each) => each.file === file && each.line === line && column <= each.column);
  return { place: link ?? violation, message, imports: () => imports };
}

function atLinksIn(file: string, { message, imports }: ReportedViolation): Reason[] {
  return imports
    .filter((link) => link.file === file)
    .flatMap((link) => [link, ...(link.repeats ?? [])])
    .map((place) => ({ place, message, imports: () => imports }));
}

/** Each violation under its own file, and under that of each of its imports. */
function byEachFile(violations: readonly ReportedViolation[]): Map<string, ReportedViolation[]> {
  const byFile = new Map<string, ReportedViolation[]>();
  const add = (file: string, violation: ReportedViolation): void => {
    const list = byFile.get(file);
    if (!list) byFile.set(file, [violation]);
    else if (list.at(-1) !== violation) list.push(violation);
  };
  for (const violation of violations) {
    add(violation.file, violation);
    for (const { file } of violation.imports) add(file, violation);
  }
  for (const [file, list] of byFile) byFile.set(file, trimmed(list));
  return byFile;
}

/** An import that was followed through barrels is shown as the statements that lead there. */
function asWritten(imports: readonly ImportDetails[]): ImportDetails[] {
  return imports.flatMap((link) => link.via ?? link);
}

function isSame(a: ReportedImport | undefined, b: ReportedImport): boolean {
  return a?.line === b.line && a.column === b.column && a.imported === b.imported && a.file === b.file;
}
