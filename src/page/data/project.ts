import { at, entry } from "../../base/collections.js";
import { compareStatuses, type ViolationStatus } from "../../base/violation-status.js";
import type { ExplorerContract, ExplorerData, ExplorerViolation } from "./explorer-data.js";

export const ROOT = 0;

export interface Violation extends ExplorerViolation {
  readonly contract: ExplorerContract;
  readonly status: ViolationStatus;
}

/** What is to be fixed: an import, or a whole file, such as one that nothing reaches. */
export interface Offender {
  /** The importer, or the file. */
  readonly module: number;
  readonly row: number | undefined;
  /** The worst first, and for an import one of each contract. */
  readonly violations: Violation[];
  readonly status: ViolationStatus;
}

/** The page's data, unpacked. Modules and imports stay integers. */
export class Project {
  readonly names: string[] = [];
  readonly ids = new Map<string, number>();
  readonly children: number[][];
  readonly importers: Int32Array;
  /** For each module, the files in it and how many of them are tests. */
  readonly fileCounts: Int32Array;
  readonly testCounts: Int32Array;
  readonly tests: ReadonlySet<number>;
  readonly violations: ReadonlyMap<ExplorerContract, readonly Violation[]>;
  /** The worst first. */
  readonly offenders: Offender[] = [];
  readonly offendersByRow = new Map<number, Offender>();

  constructor(readonly data: ExplorerData) {
    const { labels, parents, endings, tests } = data.modules;
    this.children = labels.map((): number[] => []);
    labels.forEach((label, id) => {
      const parent = at(parents, id);
      this.names.push(parent > ROOT ? `${at(this.names, parent)}/${label}` : label);
      this.ids.set(at(this.names, id), id);
      this.children[parent]?.push(id);
    });

    this.tests = new Set(tests);
    this.fileCounts = this.#sumUp((id) => endings[id] !== null);
    this.testCounts = this.#sumUp((id) => this.tests.has(id));
    const importers = (this.importers = new Int32Array(data.imports.importerSteps));
    for (let row = 1; row < importers.length; row++)
      importers[row] = (importers[row] as number) + (importers[row - 1] as number);

    this.violations = new Map(data.contracts.map((contract) => [contract, violationsOf(contract)]));
    this.#findOffenders();
  }

  nameOf(id: number): string {
    return at(this.names, id);
  }

  parentOf(id: number): number {
    return at(this.data.modules.parents, id);
  }

  isPackage(id: number): boolean {
    return id !== ROOT && this.parentOf(id) === -1;
  }

  isFolder(id: number): boolean {
    return id === ROOT || at(this.children, id).length > 0;
  }

  fileOf(id: number): string | undefined {
    const ending = at(this.data.modules.endings, id);
    return ending === null ? undefined : this.nameOf(id) + ending;
  }

  fileOrNameOf(id: number): string {
    return this.fileOf(id) ?? this.nameOf(id);
  }

  tagsOf(id: number): string[] {
    return (this.data.modules.tags[id] ?? []).map((tag) => `tag:${tag}`);
  }

  /** From the project's folder down to the module itself. */
  pathTo(id: number): number[] {
    return id === -1 ? [] : [...this.pathTo(this.parentOf(id)), id];
  }

  endsOf(row: number): [importer: number, imported: number] {
    return [at(this.importers, row), at(this.data.imports.importeds, row)];
  }

  placeOf(row: number): string {
    const { otherFiles, lines } = this.data.imports;
    return `${otherFiles[row] ?? this.fileOf(at(this.importers, row)) ?? ""}:${at(lines, row)}`;
  }

  rowsBetween(importer: number, imported: number): number[] {
    const { importeds } = this.data.imports;
    return [...importeds.keys()].filter(
      (row) => this.importers[row] === importer && importeds[row] === imported,
    );
  }

  /** The innermost folder that holds both ends of all these imports, packages apart. */
  folderAround(rows: readonly number[]): number {
    const ends = rows.flatMap((row) => this.endsOf(row)).filter((id) => !this.isPackage(id));
    const paths = ends.map((id) => this.pathTo(id));
    const holdsAll = (id: number, depth: number): boolean =>
      this.isFolder(id) && paths.every((path) => path[depth] === id);
    return paths[0]?.findLast(holdsAll) ?? ROOT;
  }

  #findOffenders(): void {
    const byFile = new Map<number, Offender>();
    const worstFirst = [...this.violations.values()]
      .flat()
      .sort((a, b) => compareStatuses(a.status, b.status));
    for (const violation of worstFirst) {
      const { chain, sideBySide, module, contract, status } = violation;
      const add = (module: number, row?: number): Offender =>
        at(this.offenders, this.offenders.push({ module, row, violations: [], status }) - 1);
      if (module !== undefined) entry(byFile, module, () => add(module)).violations.push(violation);
      for (const row of sideBySide ? chain : chain.slice(0, 1)) {
        const { violations } = entry(this.offendersByRow, row, () => add(at(this.importers, row), row));
        if (!violations.some((other) => other.contract === contract)) violations.push(violation);
      }
    }
  }

  #sumUp(counts: (id: number) => boolean): Int32Array {
    const sums = new Int32Array(this.names.length).map((_, id) => Number(counts(id)));
    for (let id = sums.length - 1; id > ROOT; id--) {
      const parent = this.parentOf(id);
      if (parent !== -1) sums[parent] = at(sums, parent) + at(sums, id);
    }
    return sums;
  }
}

function violationsOf(contract: ExplorerContract): Violation[] {
  const reported = contract.severity === "warn" ? "warning" : "new";
  return contract.violations.map((violation, index) => ({
    ...violation,
    contract,
    status: index < contract.failing ? reported : "baselined",
  }));
}
