import path from "node:path";
import { findWorkTree } from "../../git/work-tree.js";
import { entry } from "../../base/collections.js";
import { isWithin, PROJECT_ROOT } from "../../graph/hierarchy.js";
import { disk } from "../../fs/disk.js";
import { realPathOf } from "../../fs/file-system.js";
import { relativeName } from "../../base/native-paths.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import { fromConfiguration, type Place, type Report, type ReportedImport } from "../../base/report.js";
import type { Check } from "../../engine/check/check.js";
import { requireConfiguration } from "../../engine/setup.js";

/** The report as a code host needs it: each file is relative to the repository, and each problem has one. */
export function repositoryReport({ session, report, skippedAllPaths }: Check): Report {
  const root = realPathOf(disk, session.root);
  const top = findWorkTree(root) ?? jobFolderAround(root) ?? root;
  const known = new Map<string, string>();
  const rebase = (file: string): string =>
    entry(known, file, () => trackedPath(top, path.resolve(root, file)));
  const move = <T extends Place>(place: T): T => ({
    ...place,
    file: rebase(place.file),
    // A custom contract can give any number, and hosts refuse a whole report for one bad place.
    line: Math.max(1, Math.trunc(place.line) || 1),
    column: Math.max(1, Math.trunc(place.column) || 1),
  });

  const moved = new Map<ReportedImport, ReportedImport>();
  const moveImport = (link: ReportedImport): ReportedImport =>
    entry(moved, link, () => ({ ...move(link), repeats: link.repeats?.map(move) }));
  const moveProblem = ({
    file = requireConfiguration(session).file,
    ...problem
  }: Diagnostic): Diagnostic => ({
    ...problem,
    file: rebase(fromConfiguration(report, file)),
  });

  return {
    ...report,
    errors: report.errors.map(moveProblem),
    warnings: skippedAllPaths ? [] : report.warnings.map(moveProblem),
    contracts: report.contracts.map((contract) => ({
      ...contract,
      place: move(contract.place),
      warnings: skippedAllPaths ? [] : contract.warnings,
      violations: contract.violations.map((violation) => ({
        ...move(violation),
        imports: violation.imports.map(moveImport),
      })),
    })),
  };
}

/** A CI job without git unpacks the repository into the folder that one of these variables names. */
function jobFolderAround(root: string): string | undefined {
  return [process.env.GITHUB_WORKSPACE, process.env.CI_PROJECT_DIR]
    .flatMap((folder) => (folder ? realPathOf(disk, path.resolve(folder)) : []))
    .find((folder) => isWithin(relativeName(folder, root), PROJECT_ROOT));
}

/** Git tracks a file where it really is, not behind a symbolic link. */
function trackedPath(top: string, absolute: string): string {
  const real = relativeName(top, realPathOf(disk, absolute));
  return isWithin(real, PROJECT_ROOT) ? real : relativeName(top, absolute);
}
