import { at } from "../base/collections.js";

/** For each node, the nodes next to it. The cycle algorithms need no more than this. */
export type Adjacency = readonly (readonly number[])[];

export interface Arc {
  readonly from: number;
  readonly to: number;
  readonly weight: number;
}

/** A graph over the nodes 0 to `size - 1` that can be walked both ways. */
export class Digraph {
  readonly successors: number[][];
  readonly predecessors: number[][];

  constructor(size: number, arcs: Iterable<Arc>) {
    this.successors = Array.from({ length: size }, (): number[] => []);
    this.predecessors = Array.from({ length: size }, (): number[] => []);
    for (const arc of arcs) this.add(arc);
  }

  add({ from, to }: Arc): void {
    at(this.successors, from).push(to);
    at(this.predecessors, to).push(from);
  }

  /** Searches from both ends, which visits few nodes even in a large knot. */
  shortestPath(from: number, to: number): number[] | undefined {
    if (from === to) return [from];
    const forward = { next: this.successors, cameFrom: new Map([[from, -1]]), frontier: [from] };
    const backward = { next: this.predecessors, cameFrom: new Map([[to, -1]]), frontier: [to] };
    while (forward.frontier.length > 0 && backward.frontier.length > 0) {
      const [side, other] =
        forward.frontier.length <= backward.frontier.length ? [forward, backward] : [backward, forward];
      const frontier: number[] = [];
      for (const node of side.frontier) {
        for (const neighbour of at(side.next, node)) {
          if (side.cameFrom.has(neighbour)) continue;
          side.cameFrom.set(neighbour, node);
          if (other.cameFrom.has(neighbour)) {
            return [
              ...trace(forward.cameFrom, neighbour).reverse(),
              ...trace(backward.cameFrom, neighbour).slice(1),
            ];
          }
          frontier.push(neighbour);
        }
      }
      side.frontier = frontier;
    }
    return undefined;
  }
}

/** The nodes from this one back to where a search began, which came from -1. */
export function trace(cameFrom: ReadonlyMap<number, number>, last: number): number[] {
  const nodes: number[] = [];
  for (let node = last; node !== -1; node = cameFrom.get(node) ?? -1) nodes.push(node);
  return nodes;
}

/** For each node, the one that heads its strongly connected component: Tarjan's method, without recursion. */
export function findComponents(successors: Adjacency): Int32Array {
  const size = successors.length;
  const component = new Int32Array(size).fill(-1);
  const visitOrder = new Int32Array(size);
  const lowest = new Int32Array(size);
  const nextSuccessor = new Int32Array(size);
  const unassigned: number[] = [];
  let visited = 0;

  for (let root = 0; root < size; root++) {
    if (visitOrder[root] !== 0) continue;
    const path = [root];
    for (let node = path.at(-1); node !== undefined; node = path.at(-1)) {
      if (visitOrder[node] === 0) {
        visitOrder[node] = lowest[node] = ++visited;
        unassigned.push(node);
      }
      const next = successors[node]?.[nextSuccessor[node] as number];
      if (next === undefined) {
        path.pop();
        if (lowest[node] !== visitOrder[node]) continue;
        while (component[node] === -1) component[unassigned.pop() ?? node] = node;
      } else if (visitOrder[next] === 0) {
        path.push(next);
      } else {
        if (component[next] === -1) lowest[node] = Math.min(lowest[node] as number, lowest[next] as number);
        nextSuccessor[node] = (nextSuccessor[node] as number) + 1;
      }
    }
  }
  return component;
}
