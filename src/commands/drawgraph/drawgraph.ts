// `drawgraph` turns the graph into a `Diagram`. `selection.ts` applies the flags, `boxes.ts` groups modules
// into nodes and imports into arrows, `colouring.ts` finds each node's layer, and `formats.ts` renders the
// result.

import path from "node:path";
import { at, compareText, groupBy } from "../../base/collections.js";
import { forbiddenDirections } from "../../engine/directions.js";
import { orderByDependency } from "../../graph/feedback-arcs.js";
import { parentOf } from "../../graph/hierarchy.js";
import { indexSiblingCycles } from "../../graph/cycles.js";
import { rowsBetween, rowsFrom } from "../../graph/store.js";
import type { Diagram, DiagramEdge, DiagramFolder, DiagramNode } from "../../formats/diagram/diagram.js";
import { type ArchitectureMarks, breakingRows, type MarkedLayer } from "../kit/architecture-marks.js";
import type { ImportLevel } from "../../config/settings.js";
import { checkedImports } from "../../engine/views/checked-imports.js";
import type { Session } from "../../engine/session.js";
import type { Arrow, Box } from "./boxes.js";
import { layersOfBoxes } from "./colouring.js";
import { selectBoxes, type Selection, type SelectionOptions } from "./selection.js";

export interface DrawOptions extends SelectionOptions {
  readonly imports?: ImportLevel | undefined;
  readonly showImportTotals?: boolean | undefined;
  readonly showCycleBreakers?: boolean | undefined;
}

export function drawGraph(session: Session, marks: ArchitectureMarks, options: DrawOptions): Diagram {
  const broken = breakingRows(session.scan.store, marks);
  const selection = selectBoxes(
    session,
    checkedImports(session, options.imports, new Set(options.imports ? [] : broken.keys())),
    options,
  );
  const { folder, store, boxes, arrows, focused } = selection;
  const layerOf = layersOfBoxes(store, boxes, marks.layers);
  const layers = marks.layers.filter((layer) => [...layerOf.values()].includes(layer));
  const cuts = options.showCycleBreakers
    ? findCycleBreakers({ ...selection, store: { ...store, isForbidden: forbiddenDirections(session) } })
    : new Set<Arrow>();
  const breakingIn = (rows: readonly number[]): number[] => rows.filter((row) => broken.has(row));

  const drawn = new Set(arrows.flatMap(({ rows }) => breakingIn(rows)));
  const breakingOf = new Map(
    boxes.map((box) => [box, box.modules.flatMap((id) => breakingIn(rowsFrom(store, id)))]),
  );
  const toNode = (box: Box): DiagramNode => {
    const layer = layerOf.get(box);
    return {
      id: box.id,
      label: box.label,
      kind: box.kind,
      files: box.modules.length,
      layer: layer && layers.indexOf(layer),
      isFocus: focused.has(box),
      undrawnBreaking: breakingOf.get(box)?.filter((row) => !drawn.has(row)).length ?? 0,
    };
  };

  const ranks = rankBoxes(
    boxes,
    arrows.filter((arrow) => !cuts.has(arrow)),
    layerOf,
  );
  const isBetweenPeers = ({ from, to, rows }: Arrow): boolean =>
    layerOf.has(from) && layerOf.get(from) === layerOf.get(to) && rows.every((row) => broken.has(row));
  const edges = arrows.map((arrow): DiagramEdge => ({
    from: arrow.from.id,
    to: arrow.to.id,
    imports: arrow.rows.length,
    breaking: breakingIn(arrow.rows).length,
    isCycleBreaker: cuts.has(arrow),
    isAgainstOrder: isBetweenPeers(arrow) || (ranks.get(arrow.from) ?? 0) > (ranks.get(arrow.to) ?? 0),
  }));
  const brokenContracts = new Set([...breakingOf.values()].flat().flatMap((row) => broken.get(row) ?? []));
  return {
    folder: nest(
      folder,
      boxes.filter(({ kind }) => kind !== "package"),
      toNode,
    ),
    packages: boxes.filter(({ kind }) => kind === "package").map(toNode),
    edges: edges.sort((a, b) => compareText(a.from, b.from) || compareText(a.to, b.to)),
    layers: layers.map(({ name }) => name),
    brokenContracts: marks.contracts.filter((each) => brokenContracts.has(each)).map(({ name }) => name),
    showsTotals: options.showImportTotals ?? false,
  };
}

/** The arrows with an import that `acyclic_siblings` would cut, among the children of any open folder. */
function findCycleBreakers({ folder, store, boxes, arrows }: Selection): Set<Arrow> {
  const open = new Set(boxes.flatMap(({ parent }) => parent ?? []));
  for (const name of open) if (name !== folder) open.add(parentOf(name) ?? folder);
  const cuts = [...open].flatMap(indexSiblingCycles(store)).filter(({ isCut }) => isCut);
  const cutRows = new Set(
    cuts.flatMap(({ imports }) =>
      imports.flatMap((each) => rowsBetween(store, each.importer, each.imported)),
    ),
  );
  return new Set(arrows.filter(({ rows }) => rows.some((row) => cutRows.has(row))));
}

/** Orders the boxes with importers first. Between two layers the layers' order counts, whichever way the imports go. */
function rankBoxes(
  boxes: readonly Box[],
  arrows: readonly Arrow[],
  layerOf: ReadonlyMap<Box, MarkedLayer>,
): Map<Box, number> {
  const indexes = new Map(boxes.map((box, index) => [box, index]));
  const arcs = arrows.map(({ from, to, rows }) => {
    const isUpward = (layerOf.get(from)?.depth ?? -1) > (layerOf.get(to)?.depth ?? Infinity);
    const [higher, lower] = isUpward ? [to, from] : [from, to];
    return { from: indexes.get(higher) ?? 0, to: indexes.get(lower) ?? 0, weight: rows.length };
  });
  return new Map(orderByDependency(boxes.length, arcs).map((index, rank) => [at(boxes, index), rank]));
}

function nest(folder: string, boxes: readonly Box[], toNode: (box: Box) => DiagramNode): DiagramFolder {
  const childAround = ({ parent = folder }: Box): string => {
    let child = parent;
    while (child !== folder && parentOf(child) !== folder) child = parentOf(child) ?? folder;
    return child;
  };
  const groups = groupBy(boxes, childAround);
  return {
    id: folder,
    label: path.posix.basename(folder),
    nodes: (groups.get(folder) ?? []).map(toNode),
    folders: [...groups]
      .filter(([name]) => name !== folder)
      .map(([name, inner]) => nest(name, inner, toNode)),
  };
}
