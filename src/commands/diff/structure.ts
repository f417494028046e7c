import { at, compareText, entry, groupBy, once } from "../../base/collections.js";
import { globList } from "../../base/glob-list.js";
import { TESTS_AND_SUPPORT } from "../../base/test-files.js";
import type { Session } from "../../engine/session.js";
import type { Cycle, DiffDependency, DiffImport } from "../../formats/diff/architecture-diff.js";
import { Digraph, findComponents } from "../../graph/digraph.js";
import {
  DYNAMIC,
  flagsAt,
  type GraphStore,
  importAt,
  importedAt,
  importerAt,
  isExternal,
  rowsBetween,
  rowsFrom,
  TYPE_ONLY,
} from "../../graph/store.js";
import { partOfEach } from "./parts.js";

/** A dependency graph of parts or of files. */
interface DependencyGraph {
  readonly names: readonly string[];
  readonly ids: ReadonlyMap<string, number>;
  readonly successors: readonly (readonly number[])[];
  /** The imports from one to another. */
  readonly rowsOf: (from: number, to: number) => readonly number[];
}

/** One state of the project, as a graph of parts and as a graph of files. */
export interface Structure {
  readonly store: GraphStore;
  /** It includes packages. The imports of tests do not count, since tests may import anything. */
  readonly parts: DependencyGraph;
  readonly isPackage: (part: string) => boolean;
  /** It has only the imports that load a file at once, since no other import closes a cycle at run time. */
  readonly files: DependencyGraph;
}

/** Gives the name that a module of one state has in the other. */
export type Renamer = (name: string) => string;

/** How many of a knot's new dependencies are tried in the search for its shortest new cycle. */
const MAX_TRIES = 50;
/** Most paths hold none of the words in the globs, and this tells so far quicker than the globs do. */
const WORD_OF_TESTS = new RegExp(TESTS_AND_SUPPORT.join().match(/\w+/g)?.join("|") ?? "");
const matchesTests = globList(TESTS_AND_SUPPORT);
const isTest = (file: string): boolean => WORD_OF_TESTS.test(file) && matchesTests(file);

export function structureOf(session: Session, partNames: ReadonlySet<string>): Structure {
  const { store } = session.scan;
  const { modules } = store;
  const ids = new Map<string, number>();
  const partIds = partOfEach(session, partNames).map((name) => entry(ids, name, () => ids.size));
  const rows = Array.from(ids.keys(), () => new Map<number, number[]>());
  partIds.forEach((from, importer) => {
    for (const row of rowsFrom(store, importer)) {
      const to = at(partIds, importedAt(store, row));
      if (to !== from) entry(at(rows, from), to, (): number[] => []).push(row);
    }
  });
  const tests = new Map<number, boolean>();
  const counts = (row: number): boolean => {
    const importer = importerAt(store, row);
    return !entry(tests, importer, () => isTest(at(modules, importer).file ?? ""));
  };
  const loads = (row: number): boolean => (flagsAt(store, row) & (TYPE_ONLY | DYNAMIC)) === 0;
  return {
    store,
    parts: {
      names: [...ids.keys()],
      ids,
      successors: rows.map((byTarget) =>
        [...byTarget].flatMap(([to, list]) => (list.some(counts) ? to : [])),
      ),
      rowsOf: (from, to) => at(rows, from).get(to)?.filter(counts) ?? [],
    },
    isPackage(part) {
      const module = modules[store.ids.get(part) ?? -1];
      return module !== undefined && isExternal(module);
    },
    files: {
      names: modules.map(({ name }) => name),
      ids: store.ids,
      successors: modules.map((_, id) =>
        rowsFrom(store, id)
          .filter(loads)
          .map((row) => importedAt(store, row)),
      ),
      rowsOf: (from, to) => rowsBetween(store, from, to).filter(loads),
    },
  };
}

/** The dependencies, packages and cycles that one state has and the other lacks. */
export function structureOnlyIn(
  own: Structure,
  other: Structure | undefined,
  rename: Readonly<Record<Cycle["between"], Renamer>>,
): { dependencies: DiffDependency[]; packages: DiffDependency[]; cycles: Cycle[] } {
  const { store, parts } = own;
  const dependencyOf = ([from, to]: Arc, rows = parts.rowsOf(from, to)): DiffDependency => ({
    importer: at(parts.names, from),
    imported: at(parts.names, to),
    typeOnly: rows.every((row) => flagsAt(store, row) & TYPE_ONLY),
    imports: rows.map((row) => diffImportAt(store, row)),
  });
  const betweenParts = compare(parts, other?.parts, rename.parts);
  const arcs = groupBy(betweenParts.arcs, ([, to]) => own.isPackage(at(parts.names, to)));
  const usedThen = new Set(other?.parts.successors.flat().map((id) => at(other.parts.names, id)));
  const packages = [...groupBy(arcs.get(true) ?? [], ([, to]) => at(parts.names, to))]
    .filter(([name]) => !usedThen.has(name) && store.modules[store.ids.get(name) ?? -1]?.kind === "package")
    .map(([, uses]) =>
      dependencyOf(
        at(uses, 0),
        uses.flatMap(([from, to]) => parts.rowsOf(from, to)),
      ),
    );

  const ofParts = cyclesIn(own, "parts", betweenParts);
  // Two files that are parts of their own make one cycle, not two.
  const ofFiles = cyclesIn(own, "files", compare(own.files, other?.files, rename.files)).filter(
    ({ cycle }) => !ofParts.some((each) => each.cycle.join() === cycle.join()),
  );
  return {
    dependencies: (arcs.get(false) ?? []).map((arc) => dependencyOf(arc)).sort(byNames),
    packages: packages.sort((a, b) => compareText(a.imported, b.imported)),
    cycles: [...ofParts, ...ofFiles],
  };
}

function diffImportAt(store: GraphStore, row: number): DiffImport {
  const { importer, imported, file, line } = importAt(store, row);
  return { importer, imported, file, line };
}

type Arc = readonly [from: number, to: number];

interface Comparison {
  /** The dependencies that the other state lacks. */
  readonly arcs: readonly Arc[];
  /** The knot that a node belongs to in the other state. A node that the other state lacks has a knot of its own. */
  readonly knotInOther: (node: number) => number;
}

function compare(own: DependencyGraph, other: DependencyGraph | undefined, rename: Renamer): Comparison {
  const there = own.names.map((name) => other?.ids.get(rename(name)) ?? -1);
  const lastImporter = new Int32Array(other?.names.length ?? 0).fill(-1);
  const arcs: Arc[] = [];
  own.successors.forEach((successors, from) => {
    for (const to of other?.successors[at(there, from)] ?? []) lastImporter[to] = from;
    for (const to of successors) if (lastImporter[at(there, to)] !== from) arcs.push([from, to]);
  });
  const knots = once(() => findComponents(other?.successors ?? []));
  return { arcs, knotInOther: (node) => knots()[at(there, node)] ?? -1 - node };
}

/** One cycle for each knot that joins nodes which are not in one knot in the other state. */
function cyclesIn(
  structure: Structure,
  between: Cycle["between"],
  { arcs, knotInOther }: Comparison,
): Cycle[] {
  if (arcs.length === 0) return [];
  const { names, successors, rowsOf } = structure[between];
  const knots = findComponents(successors);
  const closing = arcs.filter(
    ([from, to]) => knots[from] === knots[to] && knotInOther(from) !== knotInOther(to),
  );
  if (closing.length === 0) return [];
  const digraph = new Digraph(
    names.length,
    successors.flatMap((tos, from) =>
      tos.flatMap((to) => (knots[from] === knots[to] ? { from, to, weight: 1 } : [])),
    ),
  );
  const members = groupBy(names.keys(), (node) => at(knots, node));
  return Array.from(
    groupBy(closing, ([from]) => at(knots, from)),
    ([knot, candidates]) => {
      const cycle = candidates
        .slice(0, MAX_TRIES)
        .map(([from, to]) => [from, ...(digraph.shortestPath(to, from) ?? [])])
        .reduce((a, b) => (b.length < a.length ? b : a));
      const nodes = members.get(knot) ?? [];
      return {
        between,
        cycle: cycle.map((node) => at(names, node)),
        import: diffImportAt(structure.store, at(rowsOf(at(cycle, 0), at(cycle, 1)), 0)),
        size: nodes.length,
        sizeWithout: [...groupBy(nodes, knotInOther).values()].reduce(
          (most, { length }) => Math.max(most, length),
          0,
        ),
      };
    },
  );
}

function byNames(a: DiffDependency, b: DiffDependency): number {
  return (
    Number(a.typeOnly) - Number(b.typeOnly) ||
    compareText(a.importer, b.importer) ||
    compareText(a.imported, b.imported)
  );
}
