import { at } from "../../base/collections.js";
import { loadOrder, loadsIn } from "../../edits/declarations/load-order.js";
import { findComponents } from "../../graph/digraph.js";
import type { Scan } from "../../scan/scan.js";

/** In a project up to this size, the full analysis is cheap enough to run for every step. */
const SMALL_PROJECT = 500;

/**
 * Whether a step leaves every cycle as it is, and enters each as before. The analysis of crashes runs all the code on
 * those cycles, which a search cannot afford for each step. `move` still runs it before it writes.
 */
export function sparesCrashAnalysis(before: Scan, after: Scan, edited: readonly string[]): boolean {
  if (before.files.size <= SMALL_PROJECT) return false;
  const [oldLoads, newLoads] = [loadsIn(before, []), loadsIn(after, [])];
  const files = [...after.files.keys()];
  const ids = new Map(files.map((file, id) => [file, id]));
  const heads = findComponents(
    files.map((file) => newLoads(file).now.flatMap((each) => ids.get(each) ?? [])),
  );
  const cycleOf = (file: string): number => heads[ids.get(file) ?? -1] ?? -1;
  const cycles = new Set(heads.filter((head, id) => head !== id));
  const onCycles = (loads: typeof oldLoads, start: string): string[] =>
    loadOrder((file) => ({ now: loads(file).now, later: [] }), start).filter((file) =>
      cycles.has(cycleOf(file)),
    );
  return edited.every((file) => {
    const inner = (loads: typeof oldLoads): string =>
      loads(file)
        .now.filter((each) => cycleOf(each) === cycleOf(file))
        .join();
    const now = onCycles(newLoads, file);
    const stillLoaded = new Set(now);
    const old = onCycles(oldLoads, file).filter((each) => stillLoaded.has(each));
    return (
      inner(oldLoads) === inner(newLoads) &&
      (!before.files.has(file) || now.every((each, index) => each === at(old, index)))
    );
  });
}
