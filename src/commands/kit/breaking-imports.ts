import path from "node:path";
import { entry, groupBy } from "../../base/collections.js";
import { importsOf } from "../../graph/store.js";
import {
  type JudgedImport,
  placeKey,
  type ProjectImports,
  type ReportedImport,
  type ReportedViolation,
} from "../../base/report.js";
import { isChain } from "../../formats/annotations.js";
import type { Check } from "../../engine/check/check.js";

export function reportImports(check: Check): ProjectImports {
  const { root, scan } = check.session;
  return { project: path.basename(root), files: [...scan.files.keys()], statements: judgeImports(check) };
}

/**
 * Each import statement of the project, once, with the contracts that it breaks. Baselined violations
 * count, whatever paths the check was limited to. Ignored imports break nothing.
 */
export function judgeImports({ session, outcomes }: Check): JudgedImport[] {
  const blamed = new Map<string, Set<string>>();
  for (const { contract, violations } of outcomes) {
    for (const key of violations.flatMap((finding) => blamedImports(finding.report()).map(placeKey))) {
      entry(blamed, key, () => new Set<string>()).add(contract.id);
    }
  }
  // A glob import is one statement, however many modules it takes in.
  const statements = groupBy(importsOf(session.scan.store), placeKey);
  return [...statements].flatMap(([key, [details]]) => {
    if (!details) return [];
    const { importer, imported, file, line, column } = details;
    return { details: { importer, imported, file, line, column }, breaks: [...(blamed.get(key) ?? [])] };
  });
}

/** A chain is blamed on its first import. A violation that names no import is about something else. */
export function blamedImports({ imports }: ReportedViolation): readonly ReportedImport[] {
  return isChain(imports) ? imports.slice(0, 1) : imports;
}
