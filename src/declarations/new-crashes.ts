/** Compares two states of a project, for the commands that edit it. */
import { at, entry, groupBy, once, reachableFrom } from "../base/collections.js";
import type { Diagnostic } from "../base/diagnostic.js";
import { countOf } from "../base/wording.js";
import { findComponents } from "../graph/digraph.js";
import {
  DYNAMIC,
  type GraphStore,
  idsOf,
  importedAt,
  importerAt,
  rowsFrom,
  rowsTo,
  TYPE_ONLY,
  withoutFlags,
} from "../graph/store.js";
import { describeEarlyRead, findLoadCycles, type LoadCycle, loadsOf } from "./cycles.js";
import type { LoadTimeRead } from "./modules.js";
import type { DeclarationSource } from "./table.js";

/** A `Scan` is one. */
export interface ProjectState extends DeclarationSource {
  readonly store: GraphStore;
}

/** A read that comes too early after a change. */
export interface NewCrash extends Diagnostic {
  /** The files that could be loaded first before the change, and that now run into this read. */
  readonly firstFiles: readonly string[];
}

/**
 * Finds the files that crash when they are loaded first, and did not before. `changed` has the files that were
 * edited or created, and `moved` the new path of each that moved. Only the cycles that those lead to are read.
 * `donors` has, for each file that gave up declarations, the file that took them.
 */
export function findNewCrashes(
  before: ProjectState,
  after: ProjectState,
  changed: Iterable<string>,
  moved: ReadonlyMap<string, string> = new Map(),
  donors: ReadonlyMap<string, string> = new Map(),
): NewCrash[] {
  const [old, now] = [loadingOf(before), loadingOf(after)];
  const oldPaths = new Map(Array.from(moved, ([from, to]) => [to, from]));
  const oldPath = (file: string): string => oldPaths.get(file) ?? file;
  const crashes: { first: string; read: LoadTimeRead }[] = [];
  for (const cycle of now.cyclesBelow(changed)) {
    // A program may avoid a known crash by loading the old file first. That stops working once the file leaves the cycle.
    const losesSafeStart = (file: string): boolean =>
      [...donors].some(
        ([from, to]) =>
          to === file &&
          !now.filesAbove(cycle).has(from) &&
          after.files.has(from) &&
          old.cyclesBelow([from]).some((each) => each.has(from)) &&
          old.earlyReadsFrom(from).length === 0,
      );
    for (const first of cycle.hasRiskyReads() ? now.filesAbove(cycle) : []) {
      const reads = before.files.has(oldPath(first)) ? now.earlyReadsIn(cycle, first) : [];
      const isExposed = reads.some(({ file, isCertain }) => isCertain && losesSafeStart(file));
      const known = reads.length > 0 && !isExposed ? old.earlyReadsFrom(oldPath(first)) : [];
      // A read that may never happen does not prove that the file crashed before, so it hides only itself.
      if (known.some(({ isCertain }) => isCertain)) continue;
      const read = reads.find((each) => each.isCertain || !known.some(({ name }) => name === each.name));
      if (read) crashes.push({ first, read });
    }
  }
  return Array.from(
    groupBy(crashes, ({ read }) => read),
    ([read, group]) => {
      const firstFiles = group.map(({ first }) => first).sort();
      const others =
        firstFiles.length > 1 ? ` or one of ${countOf(firstFiles.length - 1, "other file")}` : "";
      const message = `Loading ${at(firstFiles, 0)}${others} first would crash: ${describeEarlyRead(read)}.`;
      return { code: "new-crash", file: read.file, line: read.line, message, firstFiles };
    },
  );
}

const LOADING = new WeakMap<ProjectState, ProjectLoading>();

/** A search tries many changes against one state, which is therefore analyzed only once. */
function loadingOf(state: ProjectState): ProjectLoading {
  return entry(LOADING, state, () => new ProjectLoading(state));
}

/** How the files of one state load. It starts from the imports as written, and looks closer only where there is a cycle. */
class ProjectLoading {
  readonly #store: GraphStore;
  readonly #cycles = new Map<number, readonly LoadCycle[]>();
  readonly #above = new Map<LoadCycle, ReadonlySet<string>>();

  constructor(private readonly state: ProjectState) {
    this.#store = withoutFlags(state.store, TYPE_ONLY | DYNAMIC);
  }

  readonly #components = once(() => {
    const heads = findComponents(this.#store.modules.map((_, id) => this.#importedBy(id)));
    const groups = groupBy(heads.keys(), (id) => at(heads, id));
    return { heads, groups };
  });

  cyclesBelow(files: Iterable<string>): LoadCycle[] {
    const { heads } = this.#components();
    const below = reachableFrom(this.#idsOf(files), (id) => this.#importedBy(id));
    return [...new Set(Array.from(below, (id) => at(heads, id)))].flatMap((head) => this.#cyclesAt(head));
  }

  /** The files of the cycle, and all that import one of them as written, even indirectly. */
  filesAbove(cycle: LoadCycle): ReadonlySet<string> {
    return entry(this.#above, cycle, () => {
      const store = this.#store;
      const ids = reachableFrom(this.#idsOf(cycle.files), (id) =>
        rowsTo(store, id).map((row) => importerAt(store, row)),
      );
      return new Set([...ids].flatMap((id) => at(store.modules, id).file ?? []));
    });
  }

  /** The reads in a cycle that come too early when a file is loaded first. */
  earlyReadsIn(cycle: LoadCycle, first: string): readonly LoadTimeRead[] {
    const above = this.filesAbove(cycle);
    const entrance = above.has(first)
      ? this.#loadUntil(cycle, first, (file) => above.has(file)).entrance
      : undefined;
    const reads = entrance === undefined ? [] : cycle.earlyReadsFrom(entrance);
    if (reads.every(({ needs }) => cycle.has(needs.file))) return reads;
    // A file below the cycle may have been loaded before the cycle was reached.
    const { loaded } = this.#loadUntil(cycle, first, () => true);
    return reads.filter(({ needs }) => cycle.has(needs.file) || !loaded.has(needs.file));
  }

  /** Loads a file and those of its imports that are wanted, until one of the cycle is reached. The rest of it loads from there. */
  #loadUntil(
    cycle: LoadCycle,
    first: string,
    isWanted: (file: string) => boolean,
  ): { entrance?: string; loaded: ReadonlySet<string> } {
    const loaded = new Set<string>();
    const pending = [first];
    for (let file = pending.pop(); file !== undefined; file = pending.pop()) {
      if (cycle.has(file)) return { entrance: file, loaded };
      if (loaded.has(file)) continue;
      loaded.add(file);
      for (const { target } of loadsOf(this.state, file, isWanted).reverse()) pending.push(target);
    }
    return { loaded };
  }

  readonly #allCycles = once(() =>
    [...this.#components().groups.keys()].flatMap((head) => this.#cyclesAt(head)),
  );

  earlyReadsFrom(first: string): LoadTimeRead[] {
    return this.#allCycles().flatMap((cycle) => this.earlyReadsIn(cycle, first));
  }

  #cyclesAt(head: number): readonly LoadCycle[] {
    return entry(this.#cycles, head, () => {
      const ids = this.#components().groups.get(head) ?? [];
      if (ids.length === 1 && !this.#importedBy(head).includes(head)) return [];
      const files = new Set(ids.flatMap((id) => at(this.#store.modules, id).file ?? []));
      return findLoadCycles(
        this.state,
        [...files].flatMap((file) => loadsOf(this.state, file, (target) => files.has(target))),
      );
    });
  }

  #importedBy(id: number): number[] {
    return rowsFrom(this.#store, id).map((row) => importedAt(this.#store, row));
  }

  #idsOf(files: Iterable<string>): number[] {
    return idsOf(
      this.#store,
      [...files].flatMap((file) => this.state.files.get(file) ?? []),
    );
  }
}
