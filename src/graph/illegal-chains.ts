import { at, entry } from "../base/collections.js";
import { findUpstream } from "./reach.js";
import { type GraphStore, STARTS_CHAINS_ONLY, THROUGH_BARRELS } from "./store.js";
import type { ChainLink, ChainSearch, IllegalChain, ModuleSet } from "./types.js";

const FEW_TARGETS = 3;

/** The way from a module to the target. Ways share their ends. */
interface Way {
  readonly module: number;
  /** The import to take next, and the way on from there. The target has neither. */
  readonly row: number;
  readonly rest: Way | undefined;
  readonly passesFocus: boolean;
}

/**
 * Finds each import that leaves a source and leads to a target, by one backward search for each
 * target. A chain never returns to its own source: the later import is the one to blame then.
 */
export function findIllegalChains<Source extends ModuleSet, Target extends ModuleSet>(
  store: GraphStore,
  { sources, targets, isIllegal = () => true, avoiding, directOnly }: ChainSearch<Source, Target>,
): IllegalChain<Source, Target>[] {
  const idsBySet = new Map<ModuleSet, number[]>();
  const idsOf = (set: ModuleSet): number[] => entry(idsBySet, set, () => knownIds(store, set.modules));
  const sourcesOf = new Array<Source[] | undefined>(store.modules.length);
  for (const source of sources) {
    const alone = [source];
    for (const id of idsOf(source)) sourcesOf[id] = sourcesOf[id]?.concat(source) ?? alone;
  }

  // Only what the sources reach can lie on a chain. Finding that out pays where searches are many or wide.
  const isWorthPruning = !avoiding || targets.length > FEW_TARGETS;
  let passable: Uint8Array = new Uint8Array(store.modules.length);
  if (!directOnly) passable = isWorthPruning ? findUpstream(store, sources.flatMap(idsOf)) : passable.fill(1);
  for (const set of avoiding ?? []) for (const id of idsOf(set)) passable[id] = 0;

  const chains: IllegalChain<Source, Target>[] = [];
  for (const target of targets) {
    const verdicts = new Map<Source, boolean>();
    const isBarred = (source: Source): boolean => entry(verdicts, source, () => isIllegal(source, target));
    if (!sources.some(isBarred)) continue;
    const search = (through: Uint8Array, wanted: (source: Source) => boolean): Map<Source, Way[]> => {
      const exits = new Map<Source, Way[]>();
      const isWanted = (id: number): boolean => sourcesOf[id]?.some(wanted) ?? false;
      for (const way of searchBackward(store, idsOf(target), target, through, isWanted)) {
        for (const source of sourcesOf[way.module] ?? []) {
          const staysInside = way.rest?.rest && sourcesOf[way.rest.module]?.includes(source);
          if (wanted(source) && !staysInside) entry(exits, source, (): Way[] => []).push(way);
        }
      }
      return exits;
    };

    for (const [source, found] of search(passable, isBarred)) {
      let ways = found;
      if (
        ways.some((way) =>
          stepsOf(way)
            .slice(1)
            .some((step) => sourcesOf[step.module]?.includes(source)),
        )
      ) {
        const outsideSource = passable.slice();
        for (const id of idsOf(source)) outsideSource[id] = 0;
        ways = search(outsideSource, (other) => other === source).get(source) ?? [];
      }
      for (const way of ways.sort((a, b) => a.row - b.row)) {
        chains.push({ source, target, imports: linksOf(store, way, target) });
      }
    }
  }
  return chains;
}

function knownIds(store: GraphStore, modules: Iterable<string>): number[] {
  const ids: number[] = [];
  for (const name of modules) {
    const id = store.ids.get(name);
    if (id !== undefined) ids.push(id);
  }
  return ids;
}

/** The best way to the target for each import of a wanted module. */
function searchBackward(
  store: GraphStore,
  ends: readonly number[],
  { accepts }: ModuleSet,
  passable: Uint8Array,
  isWanted: (module: number) => boolean,
): Iterable<Way> {
  const [SEEN, SEEN_THROUGH_FOCUS, SETTLED] = [1, 2, 3];
  const { table, focus } = store;
  const { importers, flags } = table;
  const state = new Uint8Array(store.modules.length);
  const queue = ends.map((module): Way => {
    state[module] = SETTLED;
    return { module, row: -1, rest: undefined, passesFocus: focus?.has(module) ?? false };
  });
  const best = new Map<number, Way>();
  for (const rest of queue) {
    for (const row of store.incoming[rest.module] ?? []) {
      const module = importers[row] as number;
      const seen = state[module] as number;
      if (seen === SETTLED) continue;
      const passesFocus = focus !== undefined && (rest.passesFocus || isInFocus(store, row));
      const progress = passesFocus ? SEEN_THROUGH_FOCUS : SEEN;
      const leadsOn = passable[module] && seen < progress && !((flags[row] as number) & STARTS_CHAINS_ONLY);
      const wanted = isWanted(module);
      if (!wanted && (!passable[module] || (seen === SEEN && !focus))) state[module] = SETTLED;
      if (!leadsOn && !wanted) continue;
      if (accepts && !rest.rest && !accepts(table.details(row))) continue;
      const way = { module, row, rest, passesFocus };
      if (wanted && (!best.has(row) || (passesFocus && !best.get(row)?.passesFocus))) best.set(row, way);
      if (leadsOn) {
        state[module] = progress;
        queue.push(way);
      }
    }
  }
  return best.values();
}

function isInFocus({ table, focus, ids }: GraphStore, row: number): boolean {
  const barrels = at(table.flags, row) & THROUGH_BARRELS ? (table.details(row).via ?? []) : [];
  return [at(table.importers, row), ...barrels.map(({ importer }) => ids.get(importer) ?? -1)].some((id) =>
    focus?.has(id),
  );
}

function stepsOf(way: Way): Way[] {
  const steps: Way[] = [];
  for (let step = way; step.rest; step = step.rest) steps.push(step);
  return steps;
}

function linksOf(store: GraphStore, way: Way, { accepts }: ModuleSet): [ChainLink, ...ChainLink[]] {
  const { table } = store;
  const later = stepsOf(way)
    .slice(1)
    .map(({ module, row, rest }): ChainLink => {
      const repeats = at(store.outgoing, module)
        .filter((other) => other !== row && table.importeds[other] === table.importeds[row])
        .map((other) => table.details(other))
        .filter((details) => rest?.rest !== undefined || (accepts?.(details) ?? true));
      return repeats.length > 0 ? { ...table.details(row), repeats } : table.details(row);
    });
  return [table.details(way.row), ...later];
}
