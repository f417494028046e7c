import { compareText, groupBy } from "../../base/collections.js";
import type { ReportedImport, ReportedViolation } from "../../base/report.js";
import type { Run } from "../../engine/check/run-contracts.js";
import type { PathScope } from "../../engine/check/scope.js";
import type { LenientCheck } from "../../engine/compare/earlier.js";
import { ancestorsOf, isWithin, PROJECT_ROOT } from "../../graph/hierarchy.js";
import { folderOf } from "../../scan/disk/paths.js";
import type { Scan } from "../../scan/scan.js";

/** One violation, baselined or not. */
export interface Debt extends ReportedViolation {
  readonly run: Run;
  /** Whether it is one of the cuts of cycles, and what those run between. */
  readonly cycle: "files" | "folders" | undefined;
}

/** The violations of one contract that lead from one part of the project into another. */
export interface Cause {
  readonly contract: string;
  readonly contractName: string;
  /** They are `undefined` for violations that are not about an import. */
  readonly from: string | undefined;
  readonly to: string | undefined;
  readonly violations: readonly RemainingViolation[];
}

export interface RemainingViolation extends Pick<ReportedViolation, "file" | "line" | "message"> {
  /** The module that the file imports, and the names that it takes from it. */
  readonly imported: string | undefined;
  readonly names: readonly string[];
}

export function debtOf({ outcomes }: LenientCheck, scope?: PathScope): Debt[] {
  return outcomes.flatMap((run) => {
    const [item] = run.baselineItems ?? [];
    const isCycle = run.contract.common.type.startsWith("acyclic");
    const cycle = isCycle ? (item && item.file === undefined ? "folders" : "files") : undefined;
    return run.violations
      .filter((each) => scope?.touches(each) ?? true)
      .map((each): Debt => ({ ...each.report(), run, cycle }));
  });
}

export function countViolations({ outcomes }: LenientCheck): number {
  return outcomes.reduce((sum, { violations }) => sum + violations.length, 0);
}

/** The largest cause comes first. */
export function causesOf(scan: Scan, debt: readonly Debt[]): Cause[] {
  const described = debt.map(({ run, imports, file, line, message, cycle }) => {
    const [first, last] = [imports[0], cycle ? imports[0] : imports.at(-1)];
    const sides =
      first && cycle === "files"
        ? { from: folderOf(first.file), to: first.imported }
        : first &&
          last && { from: sideOf(first.importer, last.imported), to: sideOf(last.imported, first.importer) };
    const violation = {
      file,
      line,
      message,
      imported: first?.imported,
      names: first ? importedNamesOf(scan, first) : [],
    };
    return {
      contract: run.contract.id,
      contractName: run.contract.common.name,
      from: sides?.from,
      to: sides?.to,
      violation,
    };
  });
  const groups = groupBy(described, ({ contract, from, to }) => JSON.stringify([contract, from, to]));
  return [...groups]
    .sort(([a, some], [b, others]) => others.length - some.length || compareText(a, b))
    .flatMap(([, all]) =>
      all.slice(0, 1).map(({ contract, contractName, from, to }) => ({
        contract,
        contractName,
        from,
        to,
        violations: all.map(({ violation }) => violation),
      })),
    );
}

export function importedNamesOf(scan: Scan, link: ReportedImport): readonly string[] {
  return scan.importAt(link.file, link)?.names ?? [];
}

/** The largest folder around a path that does not hold the other one, or else the path itself. */
export function sideOf(name: string, other: string): string {
  return ancestorsOf(name).findLast((folder) => folder !== PROJECT_ROOT && !isWithin(other, folder)) ?? name;
}
