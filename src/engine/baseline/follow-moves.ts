import type { PreparedContract } from "../check/prepare.js";
import type { Outcome } from "../check/run-contract.js";
import { type BaselineEntry, withKeyOnly } from "./baseline-entry.js";
import { Baseline } from "./baseline.js";
import { findMovedConfiguration } from "./moved-configuration.js";
import { findMoves, type MoveEvidence, type Moves } from "./moves.js";

/** The baseline under today's names, and the moves of each contract that has some. */
export function followMoves(
  baseline: Baseline,
  found: Baseline,
  outcomes: readonly Outcome[],
  evidenceFor: (contract: PreparedContract, entries: readonly BaselineEntry[]) => MoveEvidence,
): { baseline: Baseline; moves: ReadonlyMap<string, Moves> } {
  const moves = new Map<string, Moves>();
  const ids = new Set(outcomes.map(({ contract }) => contract.id));
  let unclaimed = baseline.entries.filter(({ contract }) => !ids.has(contract));
  for (const { contract } of outcomes) {
    const entries = baseline.entriesOf(contract.id);
    if (entries.length === 0 && unclaimed.length > 0) {
      const moved = findMovedConfiguration(contract, unclaimed, found, (own) => evidenceFor(contract, own));
      if (moved) moves.set(contract.id, moved);
      unclaimed = unclaimed.filter((entry) => !moved?.entries.has(entry));
    }
    const unmatched = entries.filter((entry) => !found.has(entry));
    if (unmatched.length === 0) continue;
    const fresh = found.entriesOf(contract.id).filter((entry) => !baseline.has(entry));
    const moved = findMoves(unmatched, fresh, evidenceFor(contract, entries));
    if (moved.entries.size > 0) moves.set(contract.id, moved);
  }
  if (moves.size === 0) return { baseline, moves };
  const moved = new Map([...moves.values()].flatMap(({ entries }) => [...entries]));
  const today = baseline.entries.map((entry) => {
    const heir = moved.get(entry);
    // An entry of format 1 stays one, since the baseline does not have its last imports.
    return heir && entry.importer === undefined && entry.package === undefined
      ? withKeyOnly(heir)
      : (heir ?? entry);
  });
  return { baseline: new Baseline(today), moves };
}
