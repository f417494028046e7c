import { at } from "../base/collections.js";
import {
  hidingNothing,
  type PageState,
  pick,
  type Picked,
  stateOfFile,
  stateOfImport,
  stateOfModule,
  stateOfViolation,
  writeAddress,
} from "./address.js";
import { counted, countedOfAll, describeStatuses, partOf } from "./counts.js";
import type { ExplorerContract } from "./data/explorer-data.js";
import { type FolderGraph, type Item, type Link, openFolder } from "./data/folder-graph.js";
import type { Project, Violation } from "./data/project.js";

const LAYER_COLOURS = 8;

/** What is picked, as far as this folder shows it. */
export interface Highlight {
  readonly modules: ReadonlySet<number>;
  readonly links: ReadonlySet<Link>;
  /** For a chain, the numbers of the steps that each link stands for. */
  readonly steps: ReadonlyMap<Link, readonly number[]>;
}

/** How far a picture is scrolled and zoomed. */
export interface Viewport {
  readonly left: number;
  readonly top: number;
  readonly scale: number;
}

/** The graph or the matrix. */
export interface Picture {
  readonly element: HTMLElement;
  /** Call it once the element is in the page, and again whenever something else is picked. */
  show(highlight: Highlight, viewport?: Viewport): void;
  viewport(): Viewport;
  /** Gives the focus to what is picked, or else to the picture as a whole. */
  focus(): void;
  /** Gives it to a box or a cell, from which the arrow keys move on. */
  focusInside(): void;
}

/** The layers that colour the picture. */
interface Layering {
  readonly contract: ExplorerContract;
  /** By an item's module. 0 is the highest layer. */
  readonly depths: ReadonlyMap<number, number>;
  /** False if all the items lie in one layer. */
  readonly isMixed: boolean;
}

/** All that the parts of the page draw from. It lasts while the folder and the filters stay the same. */
export class Scene {
  readonly graph: FolderGraph;
  readonly layering: Layering | undefined;

  constructor(
    readonly project: Project,
    public state: PageState,
  ) {
    this.graph = openFolder(project, state.folder, state.filters);
    this.layering = chooseLayering(project, this.graph);
  }

  addressWith(changes: Partial<PageState>): string {
    return writeAddress(this.project, { ...this.state, ...changes });
  }

  unfilteredAddress(): string {
    return this.addressWith({ filters: hidingNothing(this.state.filters), savedFilters: undefined });
  }

  pickAddress(picked?: Picked): string {
    return writeAddress(this.project, pick(this.state, picked));
  }

  moduleAddress(module: number): string {
    return writeAddress(this.project, stateOfModule(this.project, module, this.state));
  }

  fileAddress(module: number): string {
    return writeAddress(this.project, stateOfFile(this.project, module, this.state));
  }

  importAddress(importer: number, imported: number): string {
    return writeAddress(this.project, stateOfImport(this.project, this.state, importer, imported));
  }

  violationAddress(violation: Violation, rows?: readonly number[]): string {
    return writeAddress(this.project, stateOfViolation(this.project, this.state, violation, rows));
  }

  /** A click goes into a folder, and picks anything else. */
  itemAddress({ kind, module }: Item): string {
    return kind === "folder" ? this.moduleAddress(module) : this.pickAddress({ module });
  }

  highlight(): Highlight {
    const { project, graph } = this;
    const { module, importer, imported, violation } = this.state;
    const { from = graph.shownAs[importer ?? -1], to = graph.shownAs[imported ?? -1] } = this.state;
    const steps = new Map<Link, number[]>();
    const among = (modules: (number | undefined)[]): Set<number> =>
      new Set(modules.filter((each): each is number => graph.positions.has(each ?? -1)));
    if (module !== undefined) {
      const links = graph.links.filter((link) => link.from === module || link.to === module);
      return { modules: among([module]), links: new Set(links), steps };
    }
    if (from !== undefined || to !== undefined)
      return { modules: among([from, to]), links: new Set(linksBetween(graph.links, from, to)), steps };

    const ends = (violation?.chain ?? []).map((row) =>
      project.endsOf(row).map((id) => at(graph.shownAs, id)),
    );
    ends.forEach(([from, to], index) => {
      for (const link of linksBetween(graph.links, from, to))
        steps.set(link, [...(steps.get(link) ?? []), index + 1]);
    });
    const file = graph.shownAs[violation?.module ?? -1];
    return { modules: among([file, ...ends.flat()]), links: new Set(steps.keys()), steps };
  }

  itemOf(module: number): Item | undefined {
    return this.graph.items[this.graph.positions.get(module) ?? -1];
  }

  /** An item's label, or the whole name of what lies outside. */
  labelOf(module: number): string {
    return this.itemOf(module)?.label ?? this.fullNameOf(module);
  }

  /** The open folder and those above it stand for their own files alone. */
  fullNameOf(module: number): string {
    const { project, graph } = this;
    const isWhole = project.isFolder(module) && !project.pathTo(graph.folder).includes(module);
    return isWhole ? `${project.nameOf(module)}/` : project.fileOrNameOf(module);
  }

  /** The item's layer, where that tells it from others. */
  depthOf({ module }: Item): number | undefined {
    return this.layering?.isMixed ? this.layering.depths.get(module) : undefined;
  }

  /** A folder's number of files, and the number of its layer. */
  noteOn(item: Item): string {
    const { kind, files, hiddenFiles } = item;
    const depth = this.depthOf(item);
    const size = partOf(files, files + hiddenFiles);
    return [...(kind === "folder" ? [size] : []), ...(depth === undefined ? [] : [`L${depth + 1}`])].join(
      " · ",
    );
  }

  describeItem({ module, label, kind, files, hiddenFiles, offenders }: Item): string {
    const layer = this.layering?.contract.layers[this.layering.depths.get(module) ?? -1];
    return [
      label,
      ...(kind === "file" ? [] : [kind === "folder" ? countedOfAll(files, hiddenFiles, "file") : kind]),
      ...(kind === "folder" ? this.project.tagsOf(module) : []),
      ...(layer ? [`in layer ${layer.name}`] : []),
      ...(offenders.length > 0
        ? [`breaking a contract where no arrow shows it: ${describeStatuses(offenders)}`]
        : []),
    ].join(", ");
  }

  describeLink({ from, to, weight, hidden, offenders, isCut }: Link): string {
    return [
      `${this.labelOf(from)} → ${this.labelOf(to)}: ${countedOfAll(weight, hidden, "import")}`,
      ...(isCut ? ["suggested cut"] : []),
      ...(offenders.length > 0 ? [`breaking a contract: ${describeStatuses(offenders)}`] : []),
    ].join(", ");
  }

  describeNoLink(from: Item, to: Item): string {
    const [link] = linksBetween(this.graph.allLinks, from.module, to.module);
    const imports = link ? `the filters hide ${counted(link.hidden, "import")}` : "no imports";
    return `${from.label} → ${to.label}: ${imports}`;
  }
}

/** An end that is not given may be anything. */
export function linksBetween(links: readonly Link[], from?: number, to?: number): Link[] {
  return links.filter((link) => link.from === (from ?? link.from) && link.to === (to ?? link.to));
}

export function layerClass(depth: number | undefined): string {
  return depth === undefined ? "" : `layered layer-${depth % LAYER_COLOURS}`;
}

export function go(address: string): void {
  location.hash = address;
}

/** Chooses the contract whose layers tell most of this folder's items apart. */
function chooseLayering(project: Project, { items }: FolderGraph): Layering | undefined {
  const paths = items
    .filter(({ kind }) => kind !== "package")
    .map(({ module }) => ({ module, path: project.pathTo(module) }));
  const layerings = project.data.contracts.map((contract) => {
    const depths = new Map<number, number>();
    contract.layers.forEach((layer, depth) => {
      const [included, excluded] = [new Set(layer.included), new Set(layer.excluded)];
      for (const { module, path } of paths) {
        const nearest = path.findLast((id) => included.has(id) || excluded.has(id));
        if (included.has(nearest ?? -1)) depths.set(module, depth);
      }
    });
    const variety = new Set(depths.values()).size;
    return { contract, depths, variety, isMixed: variety > 1 || depths.size < paths.length };
  });
  return layerings.filter(({ variety }) => variety > 0).sort((a, b) => b.variety - a.variety)[0];
}
