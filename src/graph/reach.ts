import { at } from "../base/collections.js";
import { type GraphStore, STARTS_CHAINS_ONLY } from "./store.js";

/** Marks the given modules, and all that they import, directly or not. */
export function findUpstream(store: GraphStore, from: Iterable<number>): Uint8Array {
  const { importeds, flags } = store.table;
  const reached = new Uint8Array(store.modules.length);
  const queue = [...from];
  const starts = queue.length;
  for (const id of queue) reached[id] = 1;
  for (let index = 0; index < queue.length; index++) {
    for (const row of store.outgoing[queue[index] as number] ?? []) {
      const next = importeds[row] as number;
      if (reached[next] || (index >= starts && (flags[row] as number) & STARTS_CHAINS_ONLY)) continue;
      reached[next] = 1;
      queue.push(next);
    }
  }
  return reached;
}

/** Marks the given modules, and all that import them, directly or not. */
export function findDownstream(store: GraphStore, from: Iterable<number>): Uint8Array {
  const { importers, flags } = store.table;
  const reached = new Uint8Array(store.modules.length);
  const passable = new Set(from);
  for (const id of passable) {
    reached[id] = 1;
    for (const row of at(store.incoming, id)) {
      reached[at(importers, row)] = 1;
      if (!(at(flags, row) & STARTS_CHAINS_ONLY)) passable.add(at(importers, row));
    }
  }
  return reached;
}

export function findShortestChain(
  store: GraphStore,
  from: Iterable<number>,
  to: ReadonlySet<number>,
): number[] | undefined {
  const { importeds, flags } = store.table;
  const cameFrom = new Map(Array.from(from, (id) => [id, -1]));
  for (const [id, previous] of cameFrom) {
    for (const row of at(store.outgoing, id)) {
      const next = at(importeds, row);
      if (previous !== -1 && at(flags, row) & STARTS_CHAINS_ONLY) continue;
      if (to.has(next)) {
        const chain = [next];
        for (let step = id; step !== -1; step = cameFrom.get(step) ?? -1) chain.push(step);
        return chain.reverse();
      }
      if (!cameFrom.has(next)) cameFrom.set(next, id);
    }
  }
  return undefined;
}
