/** Compares two states of a project, for the commands that edit it. */
import { at, entry, groupBy, once, reachableFrom } from "../base/collections.js";
import type { Diagnostic } from "../base/diagnostic.js";
import { countOf } from "../base/wording.js";
import { findComponents } from "../graph/digraph.js";
import {
  DYNAMIC,
  type GraphStore,
  idsOf,
  importAt,
  importedAt,
  importerAt,
  rowsFrom,
  rowsTo,
  TYPE_ONLY,
  withoutFlags,
} from "../graph/store.js";
import { describeEarlyRead, type FileImport, findLoadCycles, type LoadCycle, runsTarget } from "./cycles.js";
import type { LoadTimeRead } from "./modules.js";
import type { DeclarationSource } from "./table.js";

/** A `Scan` is one. */
export interface ProjectState extends DeclarationSource {
  readonly store: GraphStore;
  /** The module of each scanned file. */
  readonly files: ReadonlyMap<string, string>;
}

/** A read that comes too early after a change. */
export interface NewCrash extends Diagnostic {
  /** The files that could be loaded first before the change, and that now run into this read. */
  readonly firstFiles: readonly string[];
}

/**
 * Finds the files that crash when they are loaded first, and did not before. `changed` has the files that were
 * edited or created, and `moved` the new path of each that moved. Only the cycles that those lead to are read.
 */
export function findNewCrashes(
  before: ProjectState,
  after: ProjectState,
  changed: Iterable<string>,
  moved: ReadonlyMap<string, string> = new Map(),
): NewCrash[] {
  const [old, now] = [loadingOf(before), loadingOf(after)];
  const oldPaths = new Map(Array.from(moved, ([from, to]) => [to, from]));
  const oldPath = (file: string): string => oldPaths.get(file) ?? file;
  const edited = new Set(changed);
  const crashes: { first: string; read: LoadTimeRead }[] = [];
  for (const cycle of now.cyclesBelow(edited)) {
    const isUntouched = !cycle.files.some((file) => edited.has(file));
    for (const first of now.filesAbove(cycle)) {
      if (!before.files.has(oldPath(first))) continue;
      const entered = now.entranceOf(cycle, first);
      if (entered === undefined) continue;
      // The same code, entered at the same file, does what it did.
      const oldCycle = isUntouched ? old.cycleWith(oldPath(entered)) : undefined;
      if (
        oldCycle?.files.length === cycle.files.length &&
        old.entranceOf(oldCycle, oldPath(first)) === oldPath(entered)
      )
        continue;
      const reads = cycle.earlyReadsFrom(entered);
      const known = reads.length > 0 ? old.earlyReadsFrom(oldPath(first)) : [];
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
  readonly #members = new Map<LoadCycle, ReadonlySet<string>>();
  readonly #imports = new Map<string, readonly FileImport[]>();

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

  cycleWith(file: string): LoadCycle | undefined {
    const cycles = this.#idsOf([file]).flatMap((id) => this.#cyclesAt(at(this.#components().heads, id)));
    return cycles.find((cycle) => this.#membersOf(cycle).has(file));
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

  /** The file of the cycle that is reached first when another file is loaded. The rest of the cycle loads from there. */
  entranceOf(cycle: LoadCycle, first: string): string | undefined {
    const [members, above] = [this.#membersOf(cycle), this.filesAbove(cycle)];
    if (members.has(first)) return first;
    const seen = new Set([first]);
    const stack = [this.#importsOf(first).values()];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const { done, value: next } = top.next();
      if (done) stack.pop();
      else if (above.has(next.target) && !seen.has(next.target) && runsTarget(this.state, next)) {
        if (members.has(next.target)) return next.target;
        seen.add(next.target);
        stack.push(this.#importsOf(next.target).values());
      }
    }
    return undefined;
  }

  readonly #allCycles = once(() =>
    [...this.#components().groups.keys()].flatMap((head) => this.#cyclesAt(head)),
  );

  earlyReadsFrom(first: string): LoadTimeRead[] {
    return this.#allCycles().flatMap((cycle) => {
      const entered = this.filesAbove(cycle).has(first) ? this.entranceOf(cycle, first) : undefined;
      return entered === undefined ? [] : cycle.earlyReadsFrom(entered);
    });
  }

  #cyclesAt(head: number): readonly LoadCycle[] {
    return entry(this.#cycles, head, () => {
      const ids = this.#components().groups.get(head) ?? [];
      if (ids.length === 1 && !this.#importedBy(head).includes(head)) return [];
      const files = new Set(ids.flatMap((id) => at(this.#store.modules, id).file ?? []));
      return findLoadCycles(
        this.state,
        [...files].flatMap((file) => this.#importsOf(file).filter(({ target }) => files.has(target))),
      );
    });
  }

  #membersOf(cycle: LoadCycle): ReadonlySet<string> {
    return entry(this.#members, cycle, () => new Set(cycle.files));
  }

  #importsOf(file: string): readonly FileImport[] {
    return entry(this.#imports, file, () =>
      rowsFrom(this.#store, this.state.files.get(file)).flatMap((row) => {
        const { file: importer, line, column } = importAt(this.#store, row);
        const target = at(this.#store.modules, importedAt(this.#store, row)).file;
        return importer === file && target !== undefined ? { file, line, column, target } : [];
      }),
    );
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
