import { at, compareText } from "../../base/collections.js";
import type { ModuleInfo } from "../../graph/types.js";
import { folderOf, isRootOrAncestor } from "../disk/paths.js";

type Draft = { -readonly [Key in keyof ModuleInfo]: ModuleInfo[Key] };

/** Collects modules in any order, then adds their folders and sorts them. */
export class ModuleTable {
  readonly #drafts: Draft[] = [];
  readonly #local = new Map<string, number>();
  readonly #external = new Map<string, number>();

  addFile(name: string, file: string | undefined, scanned: boolean): number {
    const id = this.#add(this.#local, { name, kind: "file", file, scanned });
    at(this.#drafts, id).scanned ||= scanned;
    return id;
  }

  addExternal(name: string, kind: "package" | "builtin"): number {
    const plain = kind === "package" ? name.replace(/^npm:/, "") : name;
    return this.#add(this.#external, { name: plain, kind, file: undefined, scanned: false });
  }

  /** A module of an earlier table. */
  addAgain({ name, kind, file, scanned }: ModuleInfo): number {
    return kind === "package" || kind === "builtin"
      ? this.addExternal(name, kind)
      : this.addFile(name, file, scanned);
  }

  /** `finalIds` leads from the numbers given out so far to places in `modules`. */
  finish(): { modules: ModuleInfo[]; finalIds: Int32Array } {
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

  #add(ids: Map<string, number>, draft: Draft): number {
    let id = ids.get(draft.name);
    if (id === undefined) ids.set(draft.name, (id = this.#drafts.push(draft) - 1));
    return id;
  }
}
