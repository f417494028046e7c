import type { ExplorerContract } from "./explorer-data.js";
import type { Level } from "./level.js";
import type { Project } from "./project.js";

export interface Layering {
  readonly contract: ExplorerContract;
  /** By an item's module. 0 is the highest layer. */
  readonly depths: ReadonlyMap<number, number>;
  /** False if all the items lie in one layer. */
  readonly isMixed: boolean;
}

const COLOURS = 8;

/** The contract whose layers tell most of this folder's items apart. */
export function chooseLayering(project: Project, { items }: Level): Layering | undefined {
  const paths = items
    .filter(({ kind }) => kind !== "package")
    .map(({ module }) => ({ module, path: project.pathTo(module) }));
  const layerings = project.data.contracts.map((contract) => {
    const depths = new Map<number, number>();
    contract.layers.forEach((layer, depth) => {
      const [tops, gaps] = [new Set(layer.tops), new Set(layer.gaps)];
      for (const { module, path } of paths) {
        if (tops.has(path.findLast((id) => tops.has(id) || gaps.has(id)) ?? -1)) depths.set(module, depth);
      }
    });
    const variety = new Set(depths.values()).size;
    return { contract, depths, variety, isMixed: variety > 1 || depths.size < paths.length };
  });
  return layerings.filter(({ variety }) => variety > 0).sort((a, b) => b.variety - a.variety)[0];
}

export function layerClass(depth: number | undefined): string {
  return depth === undefined ? "" : `layered layer-${depth % COLOURS}`;
}
