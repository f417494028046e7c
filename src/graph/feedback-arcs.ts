import FlatQueue from "flatqueue";
import { at } from "../base/collections.js";
import { CUT_FIRST, CUT_LAST } from "./cut-preferences.js";
import { type Arc, Digraph } from "./digraph.js";

const MAX_SIFTING_PASSES = 8;

/** How much more an arc that should be cut last weighs when the nodes are put in order. */
const WEIGHT_OF_WANTED = 1000;

/**
 * A few light arcs whose removal leaves no cycle. Putting any one of them back makes a cycle again.
 * An arc is cut only if it closes a cycle with arcs that are to be cut no sooner than it is.
 */
export function findFeedbackArcs<T extends Arc>(size: number, arcs: readonly T[]): Set<T> {
  const rank = rankNodes(size, arcs);
  const isSafe = ({ from, to, preference }: Arc): boolean =>
    preference !== CUT_FIRST && at(rank, from) < at(rank, to);
  return fitIn(
    new Digraph(size, arcs.filter(isSafe)),
    arcs.filter((arc) => !isSafe(arc)),
  );
}

/** Adds the arcs to a graph without cycles, the most wanted and heaviest first. It returns those that would close one. */
export function fitIn<T extends Arc>(kept: Digraph, arcs: readonly T[]): Set<T> {
  const worth = ({ preference }: Arc): number =>
    Number(preference === CUT_LAST) - Number(preference === CUT_FIRST);
  const cuts = new Set<T>();
  for (const arc of arcs.toSorted((a, b) => worth(b) - worth(a) || b.weight - a.weight)) {
    if (kept.shortestPath(arc.to, arc.from)) cuts.add(arc);
    else kept.add(arc);
  }
  return cuts;
}

/** Each node's place in an order that the arcs to be cut last all follow, unless they form a cycle by themselves. */
function rankNodes(size: number, arcs: readonly Arc[]): Int32Array {
  const weighted = arcs
    .filter(({ preference }) => preference !== CUT_FIRST)
    .map(({ from, to, weight, preference }) => ({
      from,
      to,
      weight: preference ? weight * WEIGHT_OF_WANTED : weight,
    }));
  const rank = new Int32Array(size);
  orderByDependency(size, weighted).forEach((node, position) => (rank[node] = position));
  const wanted = arcs.filter(({ preference }) => preference === CUT_LAST);
  const pointsForward = ({ from, to }: Arc): boolean => at(rank, from) < at(rank, to);
  if (wanted.every(pointsForward)) return rank;

  // Weights alone guarantee nothing, so this sorts topologically by the wanted arcs, and by rank where they leave a choice.
  const kept = new Digraph(size, wanted.filter(pointsForward));
  fitIn(
    kept,
    wanted.filter((arc) => !pointsForward(arc)),
  );
  const waiting = kept.predecessors.map(({ length }) => length);
  const ready = new FlatQueue<number>();
  for (const [node, count] of waiting.entries()) if (count === 0) ready.push(node, at(rank, node));
  const sorted = new Int32Array(size);
  for (let position = 0, node; (node = ready.pop()) !== undefined; position++) {
    sorted[node] = position;
    for (const next of at(kept.successors, node))
      if (--(waiting[next] as number) === 0) ready.push(next, at(rank, next));
  }
  return sorted;
}

/** Orders the nodes, importers first, so that the arcs that point backwards weigh little. */
export function orderByDependency(size: number, arcs: readonly Arc[]): number[] {
  const touching = Array.from({ length: size }, (): Arc[] => []);
  for (const arc of arcs) {
    if (arc.from === arc.to) continue;
    at(touching, arc.from).push(arc);
    at(touching, arc.to).push(arc);
  }
  let order = orderGreedily(touching);
  for (let pass = 0; pass < MAX_SIFTING_PASSES; pass++) {
    const better = sift(order, touching);
    if (!better) break;
    order = better;
  }
  return order;
}

/** The heuristic of Eades, Lin and Smyth: remove sinks and sources, or else the node whose arcs lead out the most. */
function orderGreedily(touching: readonly (readonly Arc[])[]): number[] {
  const nodes = touching.map((arcs, id) => ({
    placed: false,
    outWeight: arcs.reduce((sum, arc) => sum + (arc.from === id ? arc.weight : 0), 0),
    inWeight: arcs.reduce((sum, arc) => sum + (arc.to === id ? arc.weight : 0), 0),
  }));
  const priorityOf = (id: number): number => {
    const { outWeight, inWeight } = at(nodes, id);
    const urgency = outWeight <= 0 || inWeight <= 0 ? -(2 ** 31) : inWeight - outWeight;
    return urgency * nodes.length + id;
  };
  const queue = new FlatQueue<number>();
  nodes.forEach((_, id) => {
    queue.push(id, priorityOf(id));
  });

  const front: number[] = [];
  const back: number[] = [];
  for (let id = queue.peek(); id !== undefined; id = queue.peek()) {
    const node = at(nodes, id);
    const outdated = node.placed || queue.peekValue() !== priorityOf(id);
    queue.pop();
    if (outdated) continue;
    node.placed = true;
    (node.outWeight <= 0 ? back : front).push(id);
    for (const { from, to, weight } of at(touching, id)) {
      const otherId = from === id ? to : from;
      const other = at(nodes, otherId);
      if (other.placed) continue;
      if (from === id) other.inWeight -= weight;
      else other.outWeight -= weight;
      queue.push(otherId, priorityOf(otherId));
    }
  }
  return front.concat(back.reverse());
}

/** Moves each node to where its backward arcs weigh least. Returns `undefined` if no move is an improvement. */
function sift(order: readonly number[], touching: readonly (readonly Arc[])[]): number[] | undefined {
  const position = new Float64Array(order.length);
  order.forEach((node, index) => (position[node] = index));
  const pointsForward = ({ from, to }: Arc): boolean => (position[from] as number) < (position[to] as number);
  let moved = false;
  for (const node of order) {
    if (at(touching, node).every(pointsForward)) continue;
    // Moving past a neighbour turns the arc between them round.
    const passings = at(touching, node)
      .map(({ from, to, weight }) => ({
        place: at(position, from === node ? to : from),
        cost: from === node ? weight : -weight,
      }))
      .sort((a, b) => a.place - b.place);
    let cost = 0;
    let currentCost = 0;
    let best = { cost, place: (passings[0]?.place ?? 0) - 0.5 };
    for (let index = 0; index < passings.length; index++) {
      const { place, cost: step } = at(passings, index);
      cost += step;
      if (place < at(position, node)) currentCost = cost;
      const nextPlace = passings[index + 1]?.place ?? place + 1;
      if (nextPlace > place && cost < best.cost) best = { cost, place: (place + nextPlace) / 2 };
    }
    if (best.cost >= currentCost) continue;
    position[node] = best.place;
    moved = true;
  }
  return moved ? order.toSorted((a, b) => at(position, a) - at(position, b)) : undefined;
}
