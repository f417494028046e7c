// Reads a contract's violations as lists of imports that could be rewritten, each with the remedies to try.
import { blamedImports, isChain, pairKey, type ReportedViolation } from "../base/report.js";
import { pairIn } from "../engine/baseline/key-names.js";
import type { Run } from "../engine/check/run-contracts.js";
import { builtInOf } from "../engine/describe-contract.js";
import type { Session } from "../engine/session.js";
import { excludedFlags } from "../engine/views/checked-imports.js";
import { followsReexports, statementsBetween } from "../engine/views/contract-views.js";
import { importsFrom, TYPE_ONLY } from "../graph/store.js";
import type { ImportDetails, ModulePair } from "../graph/types.js";
import type { Remedy } from "./rewrites.js";

/** The imports of one module by another. They are rewritten together, since any one of them keeps a chain alive. */
export interface Suspect extends ModulePair {
  readonly run: Run;
  /** Best first. */
  readonly remedies: readonly Remedy[];
}

/** The suspects on a violation's chain, from its start. Each is given only if it has a remedy. */
export function suspectsOf(session: Session, run: Run, { imports, key }: ReportedViolation): Suspect[] {
  const isIndirect = imports.length > 1 && isChain(imports);
  return imports.flatMap(({ importer, imported }, index) => {
    const remedies: Remedy[] = [];
    if (key.endsWith(" (by a relative path)")) remedies.push("use-alias");
    else if (key.endsWith(" (by name)")) remedies.push("use-relative-path");
    else if (builtInOf(session, run.contract)?.entryPointsFor && index === 0)
      remedies.push("use-entry-point");
    remedies.push(...remediesToCut(session, run, isIndirect && index < imports.length - 1));
    return remedies.length > 0 ? { importer, imported, run, remedies } : [];
  });
}

export function suspectOnCycle(session: Session, run: Run, { importer, imported }: ModulePair): Suspect {
  return { importer, imported, run, remedies: remediesToCut(session, run, true) };
}

/** The remedies that take an import out of a contract's graph. */
function remediesToCut({ settings }: Session, { contract }: Run, leadsOn: boolean): Remedy[] {
  const remedies: Remedy[] = excludedFlags(settings, contract.common) & TYPE_ONLY ? ["mark-as-type"] : [];
  return leadsOn && !followsReexports(settings, contract) ? [...remedies, "skip-barrel"] : remedies;
}

/** The statements of a suspect that its contract counts, as they are written. */
export function statementsOf(
  { settings, scan }: Session,
  { run, importer, imported }: Suspect,
): ImportDetails[] {
  const { store, contract } = run;
  if (!store.ids.has(importer) || !store.ids.has(imported)) return [];
  if (!followsReexports(settings, contract)) return statementsBetween(scan, run, { importer, imported });
  const written = importsFrom(store, importer).map((details) => details.via?.[0] ?? details);
  return [...new Set(written)].filter((details) => details.imported === imported);
}

/** A pair of modules on a cycle, with the key of its dependency. Between folders, many pairs share one dependency. */
export interface PairOnCycle extends ModulePair {
  readonly dependency: string;
}

/** By `pairKey`. It is `undefined` if the contract is not about cycles. */
export function pairsOnCycles({ baselineItems }: Run): Map<string, PairOnCycle> | undefined {
  const pairs = baselineItems?.flatMap((item) => {
    const [dependency = ""] = item.keys;
    // The report of a dependency between files would search for its shortest cycle.
    const pair = item.file === undefined ? undefined : pairIn(dependency);
    return (pair ? [pair] : blamedImports(item.report())).map(({ importer, imported }) => ({
      importer,
      imported,
      dependency,
    }));
  });
  return pairs && new Map(pairs.map((pair) => [pairKey(pair), pair]));
}
