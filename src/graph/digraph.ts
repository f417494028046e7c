import { at } from "../base/collections.js";

/** For each node, the nodes next to it. The cycle algorithms need no more than this. */
export type Adjacency = readonly (readonly number[])[];

export interface Arc {
  readonly from: number;
  readonly to: number;
  readonly weight: number;
  /** `CUT_FIRST`, `CUT_LAST` or 0. When cuts are chosen, it counts for more than any weight. */
  readonly preference?: number;
}

/** If a step would look at more arcs than this, the search advances the end with fewer arcs, not that with fewer nodes. */
const MANY_ARCS = 300;

/** One end of a bidirectional search. Its arrays are reused, since a graph may be searched thousands of times. */
class Front {
  /** The number of the last search that came to each node. */
  readonly seenIn: Int32Array;
  readonly cameFrom: Int32Array;
  nodes: number[] = [];
  /** How many arcs lead on from the nodes. */
  arcs = 0;

  constructor(readonly next: Adjacency) {
    this.seenIn = new Int32Array(next.length);
    this.cameFrom = new Int32Array(next.length);
  }

  start(node: number, search: number): void {
    this.seenIn[node] = search;
    this.cameFrom[node] = -1;
    this.nodes = [node];
    this.arcs = at(this.next, node).length;
  }

  /** Goes one step further, but stops at a node that the other end has come to, and returns it. */
  advance(other: Front, search: number): number | undefined {
    const { next, seenIn, cameFrom, nodes } = this;
    this.nodes = [];
    this.arcs = 0;
    for (const node of nodes) {
      for (const neighbour of next[node] as number[]) {
        if (seenIn[neighbour] === search) continue;
        seenIn[neighbour] = search;
        cameFrom[neighbour] = node;
        if (other.seenIn[neighbour] === search) return neighbour;
        this.nodes.push(neighbour);
        this.arcs += (next[neighbour] as number[]).length;
      }
    }
    return undefined;
  }

  /** The nodes from this one back to the start. */
  trace(last: number): number[] {
    const nodes: number[] = [];
    for (let node = last; node !== -1; node = at(this.cameFrom, node)) nodes.push(node);
    return nodes;
  }
}

/** A graph over the nodes 0 to `size - 1` that can be walked both ways. */
export class Digraph {
  readonly successors: number[][];
  readonly predecessors: number[][];
  readonly #forward: Front;
  readonly #backward: Front;
  #searches = 0;

  constructor(size: number, arcs: Iterable<Arc>) {
    this.successors = Array.from({ length: size }, (): number[] => []);
    this.predecessors = Array.from({ length: size }, (): number[] => []);
    this.#forward = new Front(this.successors);
    this.#backward = new Front(this.predecessors);
    for (const arc of arcs) this.add(arc);
  }

  add({ from, to }: Arc): void {
    at(this.successors, from).push(to);
    at(this.predecessors, to).push(from);
  }

  /** Searches from both ends, which visits few nodes even in a large knot. */
  shortestPath(from: number, to: number, maxArcs = Infinity): number[] | undefined {
    if (from === to) return [from];
    const forward = this.#forward;
    const backward = this.#backward;
    const search = ++this.#searches;
    forward.start(from, search);
    backward.start(to, search);
    for (let length = 0; length < maxArcs && forward.arcs > 0 && backward.arcs > 0; length++) {
      const goesForward =
        Math.max(forward.arcs, backward.arcs) > MANY_ARCS
          ? forward.arcs <= backward.arcs
          : forward.nodes.length <= backward.nodes.length;
      const meeting = goesForward ? forward.advance(backward, search) : backward.advance(forward, search);
      if (meeting !== undefined)
        return forward.trace(meeting).reverse().concat(backward.trace(meeting).slice(1));
    }
    return undefined;
  }
}

/** For each node, the root of its strongly connected component. This is Tarjan's algorithm, without recursion. */
export function findComponents(successors: Adjacency): Int32Array {
  const size = successors.length;
  const component = new Int32Array(size).fill(-1);
  const visitOrder = new Int32Array(size);
  const lowest = new Int32Array(size);
  const nextSuccessor = new Int32Array(size);
  const unassigned: number[] = [];
  const path: number[] = [];
  let visited = 0;

  for (let root = 0; root < size; root++) {
    if (visitOrder[root] !== 0) continue;
    path.push(root);
    while (path.length > 0) {
      const node = path[path.length - 1] as number;
      if (visitOrder[node] === 0) {
        visitOrder[node] = lowest[node] = ++visited;
        unassigned.push(node);
      }
      const nexts = successors[node] as readonly number[];
      let index = nextSuccessor[node] as number;
      for (; index < nexts.length && visitOrder[nexts[index] as number] !== 0; index++) {
        const next = nexts[index] as number;
        if (component[next] === -1) lowest[node] = Math.min(lowest[node] as number, lowest[next] as number);
      }
      nextSuccessor[node] = index;
      if (index < nexts.length) {
        path.push(nexts[index] as number);
        continue;
      }
      path.pop();
      if (lowest[node] !== visitOrder[node]) continue;
      while (component[node] === -1) component[unassigned.pop() ?? node] = node;
    }
  }
  return component;
}
