/** Finds the cycles of imports that really load, and the reads in them that come before the value that they need. */
import { at, entry, groupBy, once, reachableFrom } from "../base/collections.js";
import { comparePositions, type Position } from "../base/lines.js";
import { Digraph, findComponents } from "../graph/digraph.js";
import { interpret } from "./interpreter.js";
import { type LoadFacts, type LoadTimeRead, UNKNOWN_NAME } from "./modules.js";
import { isEager } from "./runtime.js";
import type { DeclarationSource } from "./table.js";

/** An import of one scanned file by another. */
export interface FileImport extends Position {
  readonly file: string;
  readonly target: string;
}

/** Whether the import runs its target while its own file loads, or may do so if it is a `require`. */
function runsTarget(source: DeclarationSource, { file, line, column }: FileImport): boolean {
  const written = source.importAt(file, { line, column });
  return (
    written !== undefined &&
    written.form !== "path" &&
    !/[?&]raw\b/.test(written.specifier) &&
    isEager(source, file, written)
  );
}

/** The cycles among these imports, once those that load nothing are left out. */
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

/** The imports of a file that run a scanned file, in order. */
export function loadsOf(
  source: DeclarationSource,
  file: string,
  isWanted: (target: string) => boolean,
): FileImport[] {
  return source
    .importsOf(file)
    .flatMap(({ line, column }) =>
      source.filesImportedAt(file, { line, column }).map((target) => ({ file, line, column, target })),
    )
    .filter((each) => isWanted(each.target) && runsTarget(source, each));
}

/** A file that another loads: before its first step if it is an import, or during a step if it is a `require`. */
interface Load {
  readonly file: string;
  readonly target: string;
  readonly step: number;
}

interface Loads {
  readonly loads: ReadonlyMap<string, readonly Load[]>;
  readonly brings: ReadonlyMap<string, ReadonlySet<string>>;
}

const BEFORE_ALL_STEPS = -1;

export interface EarlyRead {
  readonly read: LoadTimeRead;
  /** A chain of imports from a file that fails if it is loaded first, to the file that is running then. */
  readonly order: () => readonly string[];
}

/**
 * Files that all load each other: a strongly connected component. Its code is read only when a method needs it.
 * A read may also come too early for a file below the cycle, such as one that a barrel has not come to yet.
 */
export class LoadCycle<Import extends FileImport = FileImport> {
  readonly files: readonly string[];
  readonly #ids: ReadonlyMap<string, number>;
  readonly #earlyReadsByFirst = new Map<string, readonly LoadTimeRead[]>();

  constructor(
    private readonly source: DeclarationSource,
    readonly imports: readonly Import[],
  ) {
    this.files = [...new Set(imports.map(({ file }) => file))].sort();
    this.#ids = new Map(this.files.map((file, id) => [file, id]));
  }

  has(file: string): boolean {
    return this.#ids.has(file);
  }

  readonly #facts = once(() => {
    const facts = interpret(this.source, this.files);
    const seen = new Set(facts.files);
    // Most files below are surely loaded by the way that the read took, so the other ways are seldom looked at.
    const near = this.#loadsWithin(facts, facts.reads, (file) => seen.has(file));
    const reads = facts.reads.filter(
      (read) => this.has(read.needs.file) || !this.#isSurelyLoaded(read, near),
    );
    const all = reads.every(({ needs }) => this.has(needs.file))
      ? near
      : this.#loadsWithin(facts, reads, () => true);
    return { ...all, reads, readsByFile: groupBy(reads, ({ during }) => during.file) };
  });

  /** What each file of the cycle loads, and which of the needed files each file just below the cycle brings with it. */
  #loadsWithin(
    { requires }: LoadFacts,
    reads: readonly LoadTimeRead[],
    isWanted: (file: string) => boolean,
  ): Loads {
    const loadsBelow = (file: string): FileImport[] =>
      loadsOf(this.source, file, (target) => !this.has(target) && isWanted(target));
    const statements = [...this.imports, ...this.files.flatMap(loadsBelow)]
      .filter((each) => this.source.importAt(each.file, each)?.form !== "require")
      .sort(comparePositions)
      .map(({ file, target }) => ({ file, target, step: BEFORE_ALL_STEPS }));
    const loads = [...statements, ...requires.filter(({ file }) => this.has(file))].sort(
      (a, b) => a.step - b.step,
    );
    const importers = new Map<string, string[]>();
    const below = new Set(loads.map(({ target }) => target).filter((target) => !this.has(target)));
    for (const file of below) {
      for (const { target } of loadsBelow(file)) {
        below.add(target);
        entry(importers, target, () => []).push(file);
      }
    }
    const brings = new Map<string, Set<string>>();
    for (const needed of new Set(reads.map(({ needs }) => needs.file).filter((file) => !this.has(file))))
      for (const file of reachableFrom([needed], (each) => importers.get(each)))
        entry(brings, file, () => new Set()).add(needed);
    return { loads: groupBy(loads, ({ file }) => file), brings };
  }

  /**
   * Whether a file below the cycle is loaded before the read in every order: by the running file, or by a
   * file that it imports, before that one turns to another file of the cycle.
   */
  #isSurelyLoaded({ needs, during }: LoadTimeRead, { loads, brings }: Loads): boolean {
    const bringsIt = ({ target }: Load): boolean => brings.get(target)?.has(needs.file) === true;
    const bringsItFirst = ({ target }: Load): boolean => {
      const first = loads.get(target)?.find((load) => this.has(load.target) || bringsIt(load));
      return first !== undefined && bringsIt(first);
    };
    return (loads.get(during.file) ?? []).some(
      (load) => load.step <= during.step && (bringsIt(load) || bringsItFirst(load)),
    );
  }

  /** Whether any read is left that an order of loading could make too early. */
  hasRiskyReads(): boolean {
    return this.#facts().reads.length > 0;
  }

  /** The reads that come too early in some order of loading. */
  findEarlyReads(): EarlyRead[] {
    const { reads, loads } = this.#facts();
    const hasRequires = [...loads.values()].some((each) => each.at(-1)?.step !== BEFORE_ALL_STEPS);
    // For a value in the cycle, the worst order starts with its own file, which then waits for all the others.
    const early = reads.flatMap((read): EarlyRead | [] => {
      if (!this.has(read.needs.file)) return [];
      if (!hasRequires) return { read, order: () => this.shortestChain(read.needs.file, read.during.file) };
      const order = this.#waitingChain(read);
      return order ? { read, order: () => order } : [];
    });
    // For a value below it, each order is tried.
    const open = new Set(reads.filter(({ needs }) => !this.has(needs.file)));
    for (const first of this.files) {
      const failing = open.size > 0 ? this.#load(first) : [];
      // A step that already fails on a value of the cycle would only add that failure's consequences.
      const stepOf = ({ during }: LoadTimeRead): string => `${during.file}:${during.step}`;
      const failed = new Set(failing.filter(({ needs }) => this.has(needs.file)).map(stepOf));
      for (const read of failing)
        if (!failed.has(stepOf(read)) && open.delete(read))
          early.push({ read, order: () => this.shortestChain(first, read.during.file) });
    }
    return early;
  }

  /** The reads that come too early if the cycle is entered at this file, in the order in which they happen. */
  earlyReadsFrom(first: string): readonly LoadTimeRead[] {
    return entry(this.#earlyReadsByFirst, first, () => this.#load(first));
  }

  #load(first: string): LoadTimeRead[] {
    const { loads, brings, readsByFile } = this.#facts();
    const early: LoadTimeRead[] = [];
    /** The first step of each file that has not ended. */
    const progress = new Map([[first, BEFORE_ALL_STEPS]]);
    const stack = readsByFile.size > 0 ? [{ file: first, next: 0 }] : [];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const load = loads.get(top.file)?.[top.next++];
      const [from, to] = [progress.get(top.file) ?? 0, load?.step ?? Infinity];
      for (const read of from < to ? (readsByFile.get(top.file) ?? []) : []) {
        const { during, needs } = read;
        const isReady = needs.file !== top.file && needs.step < (progress.get(needs.file) ?? 0);
        if (during.step >= from && during.step < to && !isReady) early.push(read);
      }
      progress.set(top.file, to);
      if (!load) stack.pop();
      else if (!this.has(load.target))
        for (const file of brings.get(load.target) ?? []) progress.set(file, Infinity);
      else if (!progress.has(load.target)) {
        progress.set(load.target, BEFORE_ALL_STEPS);
        stack.push({ file: load.target, next: 0 });
      }
    }
    return early;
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
  if (name === UNKNOWN_NAME)
    return "This statement calls too much code to follow, so it may read a name too early";
  const call =
    during.file === file ? "" : `, in a call that ${during.file}:${during.line} makes while it loads`;
  return `${name} is read before ${needs.file} has given it a value${call}`;
}
