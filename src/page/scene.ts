import type { Highlight } from "./data/highlight.js";
import type { Layering } from "./data/layers.js";
import type { Item, Level, Link } from "./data/level.js";
import type { Project } from "./data/project.js";
import { counted, formatted } from "./dom.js";
import { addressOf, pick, type Picked, type Place, placeOfModule } from "./place.js";

/** All that the parts of the page draw from. It lasts while the folder and the filters stay the same. */
export class Scene {
  constructor(
    readonly project: Project,
    readonly level: Level,
    readonly layering: Layering | undefined,
    public place: Place,
  ) {}

  addressOf(place: Place): string {
    return addressOf(this.project, place);
  }

  pickAddress(picked?: Picked): string {
    return this.addressOf(pick(this.place, picked));
  }

  moduleAddress(module: number): string {
    return this.addressOf(placeOfModule(this.project, module, this.place.filters));
  }

  /** A click goes into a folder, and picks anything else. */
  itemAddress({ kind, module }: Item): string {
    return kind === "folder" ? this.moduleAddress(module) : this.pickAddress({ module });
  }

  /** An item's label, or the whole name of what lies outside. */
  labelOf(module: number): string {
    const { project, level } = this;
    const item = level.items[level.positions.get(module) ?? -1];
    if (item) return item.label;
    const isWhole = project.isFolder(module) && !project.pathTo(level.folder).includes(module);
    return isWhole ? `${project.nameOf(module)}/` : (project.fileOf(module) ?? project.nameOf(module));
  }

  /** The item's layer, where that tells it from others. */
  depthOf({ module }: Item): number | undefined {
    return this.layering?.isMixed ? this.layering.depths.get(module) : undefined;
  }

  /** A folder's number of files, and the number of its layer. */
  noteOn(item: Item): string {
    const depth = this.depthOf(item);
    const size = item.kind === "folder" ? [formatted(item.files)] : [];
    return [...size, ...(depth === undefined ? [] : [`L${depth + 1}`])].join(" · ");
  }

  describeItem({ module, label, kind, files, unseenBreaches }: Item): string {
    const layer = this.layering?.contract.layers[this.layering.depths.get(module) ?? -1];
    return [
      label,
      ...(kind === "file" ? [] : [kind === "folder" ? counted(files, "file") : kind]),
      ...(layer ? [`in layer ${layer.name}`] : []),
      ...(unseenBreaches > 0
        ? [`${counted(unseenBreaches, "import")} breaking a contract inside it or beyond this picture`]
        : []),
    ].join(", ");
  }

  describeLink({ from, to, weight, broken, isCut }: Link): string {
    return [
      `${this.labelOf(from)} → ${this.labelOf(to)}: ${counted(weight, "import")}`,
      ...(broken > 0 ? [`${broken} breaking a contract`] : []),
      ...(isCut ? ["suggested cut"] : []),
    ].join(", ");
  }
}

/** The graph or the matrix. */
export interface Picture {
  readonly element: HTMLElement;
  /** Call it once the element is in the page, and again whenever something else is picked. */
  show(highlight: Highlight): void;
  focus(): void;
}

export function go(address: string): void {
  location.hash = address;
}
