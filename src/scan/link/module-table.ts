import { at, compareText } from "../../base/collections.js";
import type { ModuleInfo } from "../../graph/types.js";
import { folderOf, isRootOrAncestor } from "../disk/paths.js";

type PendingModule = { -readonly [Key in keyof ModuleInfo]: ModuleInfo[Key] };

/** Collects modules in any order, then adds their folders and sorts them. */
export class ModuleTable {
  readonly #drafts: PendingModule[] = [];
  readonly #local = new Map<string, number>();
  readonly #external = new Map<string, number>();

  /** The modules of an earlier table keep their ids, and new ones are numbered after them. */
  constructor(private readonly earlier: readonly ModuleInfo[] = []) {}

  addFile(name: string, file: string | undefined, scanned: boolean): number {
    const known = this.#earlierId(name);
    if (known >= 0 && at(this.earlier, known).file !== undefined) return known;
    const id = this.#add(this.#local, { name, kind: "file", file, scanned });
    at(this.#drafts, id).scanned ||= scanned;
    return this.earlier.length + id;
  }

  addExternal(name: string, kind: "package" | "builtin"): number {
    const plain = kind === "package" && name.startsWith("npm:") ? name.slice("npm:".length) : name;
    if (this.earlier.length > 0) {
      const known = [plain, `npm:${plain}`].map((each) => this.#earlierId(each));
      const same = known.find((id) => this.earlier[id]?.kind === kind);
      if (same !== undefined) return same;
    }
    const draft = { name: plain, kind, file: undefined, scanned: false };
    return this.earlier.length + this.#add(this.#external, draft);
  }

  /**
   * The modules whose ids are in use, with their folders. `finalIds` maps the ids given out so far to
   * indexes in `modules`. It is missing if the modules are the earlier ones, whose ids then stay valid.
   */
  finish(inUse: readonly ArrayLike<number>[]): { modules: readonly ModuleInfo[]; finalIds?: Int32Array } {
    const { earlier } = this;
    if (earlier.length === 0) return this.#sort();
    const isUsed = new Uint8Array(earlier.length + this.#drafts.length);
    for (const ids of inUse)
      for (let index = 0; index < ids.length; index++) isUsed[ids[index] as number] = 1;
    const isBareFolder = ({ kind, file }: ModuleInfo): boolean => kind === "folder" && file === undefined;
    if (this.#drafts.length === 0 && earlier.every((module, id) => isUsed[id] === 1 || isBareFolder(module)))
      return { modules: earlier };

    const table = new ModuleTable();
    const ids = [...earlier, ...this.#drafts].map(({ name, kind, file, scanned }, id) => {
      if (!isUsed[id]) return 0;
      return kind === "package" || kind === "builtin"
        ? table.addExternal(name, kind)
        : table.addFile(name, file, scanned);
    });
    const { modules, finalIds } = table.#sort();
    return { modules, finalIds: Int32Array.from(ids, (id) => at(finalIds, id)) };
  }

  #earlierId(name: string): number {
    let [low, high] = [0, this.earlier.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (at(this.earlier, middle).name < name) low = middle + 1;
      else high = middle;
    }
    return this.earlier[low]?.name === name ? low : -1;
  }

  #sort(): { modules: ModuleInfo[]; finalIds: Int32Array } {
    for (const name of this.#local.keys()) {
      const folder = folderOf(name);
      if (isRootOrAncestor(folder)) continue;
      const id =
        this.#local.get(folder) ??
        this.#add(this.#local, { name: folder, kind: "folder", file: undefined, scanned: false });
      at(this.#drafts, id).kind = "folder";
    }
    for (const draft of this.#drafts) {
      if (draft.kind === "file" && draft.file?.startsWith(`${draft.name}/`)) draft.kind = "folder";
      const isAmbiguous = draft.kind === "package" && this.#local.has(draft.name.split("/")[0] ?? "");
      if (isAmbiguous) draft.name = `npm:${draft.name}`;
    }
    const order = this.#drafts
      .map((_, id) => id)
      .sort((a, b) => compareText(at(this.#drafts, a).name, at(this.#drafts, b).name));
    const finalIds = new Int32Array(order.length);
    order.forEach((id, place) => (finalIds[id] = place));
    return { modules: order.map((id) => at(this.#drafts, id)), finalIds };
  }

  #add(ids: Map<string, number>, draft: PendingModule): number {
    let id = ids.get(draft.name);
    if (id === undefined) ids.set(draft.name, (id = this.#drafts.push(draft) - 1));
    return id;
  }
}
