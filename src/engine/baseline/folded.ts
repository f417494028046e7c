// An import that leads to many targets is one finding. A baseline has `a -> b (*)` for each such import,
// and `* -> * (target)` for each target, so it grows with their sum. Together they say as much as
// `a -> b (target)`, and either form accepts a finding of the other.
import { entry } from "../../base/collections.js";
import type { ModulePair } from "../../graph/types.js";
import type { Unit } from "../../select/project.js";
import { chainKey, type Finding } from "../check/findings.js";
import { type BaselineEntry, chainEntry } from "./baseline-entry.js";
import type { Baseline } from "./baseline.js";

const ANY = "*";
const ANY_IMPORT: ModulePair = { importer: ANY, imported: ANY };

/** The entry, in either form, that accepts a chain from this import to this target. */
export function acceptingEntry(
  baseline: Baseline,
  contract: string,
  first: ModulePair,
  target: string,
): BaselineEntry | undefined {
  const find = (pair: ModulePair, to: string): BaselineEntry | undefined =>
    baseline.get({ contract, key: chainKey(pair, to) });
  return find(first, target) ?? (find(ANY_IMPORT, target) && find(first, ANY));
}

/**
 * Returns a filter that drops the chains which the baseline accepts. For a folded finding, it gives the chain to a
 * new target.
 */
export function createChainFilter(
  isRecorded: (key: string) => boolean,
): (finding: Finding) => Finding | undefined {
  const newTargets = new Map<readonly Unit[], Unit[]>();
  const isNew = (target: string): boolean => !isRecorded(chainKey(ANY_IMPORT, target));
  return (finding) => {
    const { chain } = finding;
    if (!chain) return finding;
    const { first, target, fold } = chain;
    const hasImport = isRecorded(chainKey(first, ANY));
    if (!fold) return hasImport && !isNew(target) ? undefined : finding;
    const suspects = hasImport
      ? entry(newTargets, fold.targets, () => fold.targets.filter(({ name }) => isNew(name)))
      : fold.targets;
    for (const each of suspects) {
      const unknown = !isRecorded(chainKey(first, each.name)) && fold.leadingTo(each);
      if (unknown) return unknown;
    }
    return undefined;
  };
}

/** What an update records for folded findings besides their own keys. */
export function targetEntries(contract: string, findings: readonly Finding[]): BaselineEntry[] {
  const names = new Set<string>();
  for (const targets of new Set(findings.map(({ chain }) => chain?.fold?.targets)))
    for (const { name } of targets ?? []) names.add(name);
  return Array.from(names, (name) => chainEntry(contract, ANY_IMPORT, name));
}

/**
 * The findings' entries in the form that an update would not write, as far as they are needed to match the stored
 * ones.
 */
export function entriesInOtherForm(
  contract: string,
  findings: readonly Finding[],
  stored: readonly BaselineEntry[],
): BaselineEntry[] {
  const entries: BaselineEntry[] = [];
  if (stored.some(({ key }) => key.endsWith(` (${ANY})`))) {
    for (const { chain, file } of findings) {
      if (!chain || chain.fold) continue;
      entries.push(chainEntry(contract, chain.first, ANY, file));
      entries.push(chainEntry(contract, ANY_IMPORT, chain.target));
    }
  }
  if (!findings.some(({ chain }) => chain?.fold)) return entries;

  const byTarget = stored.filter(({ key }) => !key.endsWith(` (${ANY})`) && !key.startsWith(`${ANY} `));
  // A name may have brackets of its own, so each could be the one that starts the target.
  const imports = new Set(
    byTarget.flatMap(({ key }) =>
      Array.from(key.matchAll(/ \(/g), ({ index }) => `${key.slice(0, index)} (${ANY})`),
    ),
  );
  // An import that is not stored may have moved, but no more can have moved than are stored.
  let spare = 2 * byTarget.length;
  for (const { chain, file } of findings) {
    if (!chain?.fold) continue;
    const { first, fold } = chain;
    if (!imports.has(chainKey(first, ANY))) {
      if (spare <= 0) continue;
      spare -= fold.targets.length;
    }
    for (const target of fold.targets)
      if (fold.leadingTo(target)) entries.push(chainEntry(contract, first, target.name, file));
  }
  return entries;
}
