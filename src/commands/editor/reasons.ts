import { at, entry, groupBy, once } from "../../base/collections.js";
import {
  type ContractReport,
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
  readonly #byPlace = once(() => groupBy(this.verdict.violations.map(atOwnPlace), fileOf));
  readonly #byLink = once(() => {
    const { violations } = this.verdict;
    const ofItems = this.run.baselineItems ? violations.flatMap((each) => this.#atOwnImports(each)) : [];
    return groupBy([...ofItems, ...violations.flatMap(atEachLink)], fileOf);
  });
  readonly #chainsThrough = once(() => this.#indexChains());
  readonly #items = once(() => this.#indexItems());
  readonly #itemLinks = new Map<Finding, ReadonlyMap<string, readonly Reason[]>>();

  constructor(
    private readonly session: Session,
    readonly run: Run,
    private readonly verdict: Verdict,
  ) {}

  /** Each violation at its own place, as the report lists them. */
  atStarts(): Reason[] {
    return [...this.#byPlace().values()].flat();
  }

  /** Those that name no place, and so stand at the contract's. */
  unplaced(): Reason[] {
    return this.verdict.violations.filter(({ hasOwnPlace }) => !hasOwnPlace).map(atOwnPlace);
  }

  /** What a check of this file alone would report, at the file's own imports. */
  inFile(file: string): Reason[] {
    const module = this.session.scan.files.get(file);
    const own = this.#byPlace().get(file) ?? [];
    if (module === undefined) return own;
    const onCycles = this.#onCycles(file, module);
    const cyclic = new Set(onCycles.map(({ place }) => placeKey(place)));
    // A quick check has no cuts, and a mark must not change its words when they come.
    const reported = [...own, ...(this.#byLink().get(file) ?? [])].filter(
      ({ place }) => !cyclic.has(placeKey(place)),
    );
    const through = this.#chainsThrough().flatMap((reasonsIn) => reasonsIn(module));
    return [...onCycles, ...reported, ...through.filter(({ place }) => place.file === file)];
  }

  #indexChains(): ((module: string) => Reason[])[] {
    const violations = once(
      () => new Map(this.verdict.violations.map((violation) => [endsOf(violation.imports), violation])),
    );
    return this.run.searches.map((made) => {
      // A chain with no violation is in the baseline, or the contract has passed over it.
      const messages = new Map(
        made.chains.flatMap((chain) => {
          const violation = chain.imports.length > 1 && violations().get(endsOf(asWritten(chain.imports)));
          return violation ? [[chain, violation.message] as const] : [];
        }),
      );
      const chainsThrough = indexChainsThrough({ ...made, chains: [...messages.keys()] });
      return (module) =>
        chainsThrough(module).flatMap((chain) => {
          const message = messages.get(chain.found) ?? "";
          return chain.own.map((place) => ({ place, message, imports: () => asWritten(chain.imports()) }));
        });
    });
  }

  /** The cheapest cut of a cycle may lie anywhere, so a file is marked at each of its own imports on one. */
  #onCycles(file: string, module: string): Reason[] {
    const items = this.#items();
    if (items.size === 0) return [];
    return [...new Set([file, module, ...ancestorsOf(module), undefined])]
      .flatMap((home) => items.get(home) ?? [])
      .flatMap(
        (item) =>
          entry(this.#itemLinks, item, () => groupBy(this.#atOwnImports(item.report()), fileOf)).get(file) ??
          [],
      );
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
  #atOwnImports(violation: ReportedViolation): Reason[] {
    const [first] = violation.imports;
    if (!first || !isChain(violation.imports)) return [atOwnPlace(violation), ...atEachLink(violation)];
    const { store } = this.run;
    const [importer = -1, imported = -1] = [first.importer, first.imported].map((name) =>
      store.ids.get(name),
    );
    const repeats =
      importer < 0 ? [] : rowsBetween(store, importer, imported).map((row) => store.table.details(row));
    return [first, ...repeats].map((place) => ({ ...atOwnPlace(violation), place }));
  }
}

export function isChain(imports: readonly ReportedImport[]): boolean {
  return imports.every(({ importer }, index) => index === 0 || importer === at(imports, index - 1).imported);
}

function atOwnPlace(violation: ReportedViolation): Reason {
  const { message, imports, file, line, column } = violation;
  // A contract that gives only a line means the import on it.
  const link = imports.find((each) => each.file === file && each.line === line && column <= each.column);
  return { place: link ?? violation, message, imports: () => imports };
}

function atEachLink({ message, imports }: ReportedViolation): Reason[] {
  return imports
    .flatMap((link) => [link, ...(link.repeats ?? [])])
    .map((place) => ({ place, message, imports: () => imports }));
}

function fileOf({ place }: Reason): string {
  return place.file;
}

/** An import that was followed through barrels is shown as the statements that lead there. */
function asWritten(imports: readonly ImportDetails[]): ImportDetails[] {
  return imports.flatMap((link) => link.via ?? link);
}

function endsOf(imports: readonly ReportedImport[]): string {
  return [imports[0], imports.at(-1)].map((link) => link && `${placeKey(link)} ${link.imported}`).join(" ");
}
