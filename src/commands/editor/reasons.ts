import { at, entry, groupBy, once } from "../../base/collections.js";
import { type ContractReport, isChain, placeKey, type ReportedViolation } from "../../base/report.js";
import { pairIn } from "../../engine/baseline/key-names.js";
import type { Finding } from "../../engine/check/findings.js";
import type { Run } from "../../engine/check/run-contracts.js";
import type { Session } from "../../engine/session.js";
import { statementsBetween } from "../../engine/views/contract-views.js";
import { ancestorsOf } from "../../graph/hierarchy.js";
import { byEachFile, type Reason, ViolationIndex } from "./violation-index.js";

/** One import in a shared file can start chains in hundreds of others, which would bury the mark that matters. */
const MAX_WITH_ONE_CAUSE = 3;

export type Verdict = Pick<ContractReport, "violations" | "baselined">;

/** Decides where one contract's violations are marked. It relies only on what any type of contract returns. */
export class ContractReasons {
  readonly #index = once(() => ViolationIndex.of(this.verdict.violations, this.run.searches));
  readonly #items = once(() => this.#indexItems());
  readonly #itemsByFile = new Map<string | undefined, ReadonlyMap<string, readonly ReportedViolation[]>>();

  constructor(
    private readonly session: Session,
    readonly run: Run,
    private readonly verdict: Verdict,
  ) {}

  /** Each violation where the report has it, up to a limit. Of the chains that end in one import, only a few are given. */
  atStarts(most: number): { reasons: Reason[]; leftOut: number } {
    const causeOf = (violation: ReportedViolation): unknown => {
      const { imports } = violation;
      const isIndirect = imports.length > 1 && isChain(imports) && !this.run.baselineItems;
      return isIndirect ? placeKey(at(imports, imports.length - 1)) : violation;
    };
    const groups = [...groupBy(this.verdict.violations, causeOf).values()];
    const reasons = groups.slice(0, most).flatMap((group) =>
      group.slice(0, MAX_WITH_ONE_CAUSE).map((violation) => ({
        ...atOwnPlace(violation),
        unlisted: Math.max(0, group.length - MAX_WITH_ONE_CAUSE),
      })),
    );
    return { reasons, leftOut: groups.slice(most).flat().length };
  }

  /** The violations that have no location, which are marked at the contract's section. */
  unplaced(): Reason[] {
    return this.verdict.violations.filter(({ hasOwnPlace }) => !hasOwnPlace).map(atOwnPlace);
  }

  /** What a check of this file alone would report, at the file's own imports. */
  inFile(file: string): Reason[] {
    const module = this.session.scan.files.get(file);
    const violations = this.#index().inFile(file);
    const isHere = ({ place }: Reason): boolean => place.file === file;
    if (module === undefined) return violations.map(atOwnPlace).filter(isHere);
    const onCycles = this.#onCycles(file, module).flatMap((item) => this.#atOwnImports(item, file));
    const cyclic = new Set(onCycles.map(({ place }) => placeKey(place)));
    // A quick check has no cuts, and a mark's message must not change when the full check adds them.
    const reported = [
      ...violations.flatMap((each) =>
        this.run.baselineItems ? this.#atOwnImports(each, file) : atOwnPlace(each),
      ),
      ...violations.flatMap((each) => atLinksIn(file, each)),
    ].filter((reason) => isHere(reason) && (cyclic.size === 0 || !cyclic.has(placeKey(reason.place))));
    return [...onCycles, ...reported, ...this.#index().chainsThrough(module)].filter(isHere);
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

  /** The dependencies on cycles, by the file or folder that has them. With a baseline, the verdict lists the new ones instead. */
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
    const repeats = statementsBetween(this.session.scan, this.run, first);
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
