/** Finds the cycles of imports that really load, and the reads in them that come before the value that they need. */
import { at, entry, groupBy, once } from "../base/collections.js";
import type { Position } from "../base/lines.js";
import { Digraph, findComponents } from "../graph/digraph.js";
import { interpret } from "./interpreter.js";
import type { LoadTimeRead } from "./modules.js";
import { isEager } from "./runtime.js";
import type { DeclarationSource } from "./table.js";

/** An import of one scanned file by another. */
export interface FileImport extends Position {
  readonly file: string;
  readonly target: string;
}

/** Whether the import runs its target while its own file loads, or may do so if it is a `require`. */
export function runsTarget(source: DeclarationSource, { file, line, column }: FileImport): boolean {
  const written = source.importAt(file, { line, column });
  return (
    written !== undefined &&
    written.form !== "path" &&
    !/[?&]raw\b/.test(written.specifier) &&
    isEager(source, file, written)
  );
}

/** The cycles among these imports, once those that load nothing are left out. The order of each file's imports is their order of loading. */
export function findLoadCycles<Import extends FileImport>(
  source: DeclarationSource,
  written: readonly Import[],
): LoadCycle<Import>[] {
  const imports = written.filter((each) => runsTarget(source, each));
  const files = [...new Set(imports.flatMap(({ file, target }) => [file, target]))];
  const ids = new Map(files.map((file, id) => [file, id]));
  const successors = files.map((): number[] => []);
  for (const { file, target } of imports) at(successors, ids.get(file) ?? 0).push(ids.get(target) ?? 0);
  const components = findComponents(successors);
  const componentOf = (file: string): number => at(components, ids.get(file) ?? 0);
  const inner = imports.filter(({ file, target }) => componentOf(file) === componentOf(target));
  return Array.from(
    groupBy(inner, ({ file }) => componentOf(file)).values(),
    (each) => new LoadCycle(source, each),
  );
}

/** A file that another loads: before its first step if it is an import, or during a step if it is a `require`. */
interface Load {
  readonly target: string;
  readonly step: number;
}

const BEFORE_ALL_STEPS = -1;

/** Files that all load each other: a strongly connected component. Its code is read only when a method needs it. */
export class LoadCycle<Import extends FileImport = FileImport> {
  readonly files: readonly string[];
  readonly #ids: ReadonlyMap<string, number>;
  readonly #earlyReadsByFirst = new Map<string, readonly LoadTimeRead[]>();

  constructor(
    private readonly source: DeclarationSource,
    readonly imports: readonly Import[],
  ) {
    this.files = [...new Set(imports.map(({ file }) => file))];
    this.#ids = new Map(this.files.map((file, id) => [file, id]));
  }

  readonly #facts = once(() => {
    const { reads, requires } = interpret(this.source, this.files);
    const statements = this.imports
      .filter((each) => this.source.importAt(each.file, each)?.form !== "require")
      .map(({ file, target }) => ({ file, target, step: BEFORE_ALL_STEPS }));
    const calls = requires.filter(({ file, target }) => this.#ids.has(file) && this.#ids.has(target));
    const loads = [...statements, ...calls].sort((a, b) => a.step - b.step);
    return {
      reads,
      loads: groupBy(loads, ({ file }) => file),
      readsByFile: groupBy(reads, ({ during }) => during.file),
    };
  });

  /**
   * The reads that come too early in some order of loading. The worst order always starts with the file that has
   * the value, since that file then waits for all the others. `order` leads from it to the file that is running.
   */
  findEarlyReads(): { read: LoadTimeRead; order: () => readonly string[] }[] {
    const { reads, loads } = this.#facts();
    const hasRequires = [...loads.values()].some((each) => each.at(-1)?.step !== BEFORE_ALL_STEPS);
    return reads.flatMap((read) => {
      const { needs, during } = read;
      if (hasRequires) {
        const order = this.#waitingChain(read);
        return order ? { read, order: () => order } : [];
      }
      return { read, order: () => this.shortestChain(needs.file, during.file) };
    });
  }

  readonly #graph = once(() => {
    const arcs = this.imports.map(({ file, target }) => ({
      from: this.#idOf(file),
      to: this.#idOf(target),
      weight: 1,
    }));
    return new Digraph(this.files.length, arcs);
  });

  /** The files on a shortest chain of imports between two files of the cycle, with both ends. */
  shortestChain(from: string, to: string): string[] {
    return (this.#graph().shortestPath(this.#idOf(from), this.#idOf(to)) ?? []).map((id) =>
      at(this.files, id),
    );
  }

  /** The reads that come too early if the cycle is entered at this file, in the order in which they happen. */
  earlyReadsFrom(first: string): readonly LoadTimeRead[] {
    return entry(this.#earlyReadsByFirst, first, () => {
      const { loads, readsByFile } = this.#facts();
      const early: LoadTimeRead[] = [];
      /** The first step of each file that has not ended. */
      const progress = new Map([[first, BEFORE_ALL_STEPS]]);
      const stack = readsByFile.size > 0 ? [{ file: first, next: 0 }] : [];
      for (let top = stack.at(-1); top; top = stack.at(-1)) {
        const load: Load | undefined = loads.get(top.file)?.[top.next++];
        const [from, to] = [progress.get(top.file) ?? 0, load?.step ?? Infinity];
        for (const read of from < to ? (readsByFile.get(top.file) ?? []) : []) {
          const { during, needs } = read;
          const isReady = needs.file !== top.file && needs.step < (progress.get(needs.file) ?? 0);
          if (during.step >= from && during.step < to && !isReady) early.push(read);
        }
        progress.set(top.file, to);
        if (!load) stack.pop();
        else if (!progress.has(load.target)) {
          progress.set(load.target, BEFORE_ALL_STEPS);
          stack.push({ file: load.target, next: 0 });
        }
      }
      return early;
    });
  }

  /** A chain by which the file with the value loads the running file before it has made that value. */
  #waitingChain({ needs, during }: LoadTimeRead): string[] | undefined {
    const { loads } = this.#facts();
    const cameFrom = new Map<string, string | undefined>([[needs.file, undefined]]);
    for (const file of cameFrom.keys()) {
      if (cameFrom.has(during.file)) break;
      for (const { target, step } of loads.get(file) ?? [])
        if (!cameFrom.has(target) && (file !== needs.file || step <= needs.step)) cameFrom.set(target, file);
    }
    if (!cameFrom.has(during.file)) return undefined;
    const chain: string[] = [];
    for (let file: string | undefined = during.file; file !== undefined; file = cameFrom.get(file))
      chain.push(file);
    return chain.reverse();
  }

  #idOf(file: string): number {
    return this.#ids.get(file) ?? 0;
  }
}

/** Says what goes wrong, as in "Shape is read before src/shape.ts has given it a value". */
export function describeEarlyRead({ name, file, needs, during }: LoadTimeRead): string {
  const call =
    during.file === file ? "" : `, in a call that ${during.file}:${during.line} makes while it loads`;
  return `${name} is read before ${needs.file} has given it a value${call}`;
}
