import { at, groupBy } from "../../base/collections.js";
import type { GraphStore } from "../../graph/store.js";
import type { MarkedLayer } from "../kit/architecture-marks.js";
import type { Box } from "./boxes.js";

/**
 * The layer that holds all of each box. If several contracts have layers, the one that gives the most colours is
 * used.
 */
export function layersOfBoxes(
  store: GraphStore,
  boxes: readonly Box[],
  layers: readonly MarkedLayer[],
): Map<Box, MarkedLayer> {
  const contents = boxes.map((box) => {
    const modules = box.modules.map((id) => at(store.modules, id));
    const scanned = modules.filter((module) => module.scanned);
    return { box, modules: scanned.length > 0 ? scanned : modules };
  });
  const candidates = Array.from(groupBy(layers, ({ contract }) => contract).values(), (stack) => {
    const pairs = contents.flatMap(({ box, modules }) => {
      const layer = stack.find((each) => modules.every(({ name }) => each.modules.has(name)));
      return layer ? [[box, layer] as const] : [];
    });
    return { found: new Map(pairs), colours: new Set(pairs.map(([, layer]) => layer)).size };
  });
  const [best] = candidates.sort((a, b) => b.colours - a.colours || b.found.size - a.found.size);
  return best?.found ?? new Map<Box, MarkedLayer>();
}
