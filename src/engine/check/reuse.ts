import { entry, groupBy, once } from "../../base/collections.js";
import type { DeclarationSource } from "../../declarations/table.js";
import { isWithin } from "../../graph/hierarchy.js";
import type { CompletedSearch } from "../../graph/import-graph.js";
import { findDownstream, findUpstream } from "../../graph/reach.js";
import { flagsAt, type GraphStore, idsOf, importedAt, nameOf, rowsFrom } from "../../graph/store.js";
import type {
  ChainSearch,
  ImportGraph,
  ModulePair,
  ModuleSet,
  SiblingDependency,
} from "../../graph/types.js";
import type { EditedFiles, Scan } from "../../scan/scan.js";
import type { Project } from "../../select/project.js";
import type { Outcome } from "./run-contract.js";

// A built-in contract's outcome follows from the answers that the graph and the project gave it. After an
// edit it still holds if none of those answers can have changed. In any doubt, the contract runs again.

/** What some edits did to a graph whose modules stayed the same. It applies to every view of the graph. */
interface GraphChange {
  /** The files whose text differs, even if their imports do not. */
  readonly files: readonly string[];
  /** The modules whose imports differ in any way, if only in their places. */
  readonly importers: readonly string[];
  /** What these import, before or after. */
  readonly importeds: readonly string[];
  /** The imports that may be new to some view. */
  readonly added: readonly ModulePair[];
  /** Whether a module of the set leads to one of the importers, or is led to from one, before or after. */
  leadsHere(set: ModuleSet): boolean;
  isLedTo(set: ModuleSet): boolean;
}

type InvalidationTest = (change: GraphChange) => boolean;

/** The answers of these members depend only on the modules and the settings. */
const ABOUT_NO_IMPORT = new Set([
  ...["modules", "findChildren", "findDescendants", "findMatchingModules"],
  ...[
    "root",
    "folder",
    "select",
    "selectUnits",
    "diagnose",
    "moduleInfo",
    "manifests",
    "tagsOf",
    "packageAt",
  ],
  // These two are about imports of modules whose imports were queried too.
  ...["importFormAt", "unresolvedImports"],
]);

/** Wraps the graph and the project for one run of a contract, and records the queries that it makes. */
export class QueryLog {
  readonly #files = new Set<string>();
  readonly #importers = new Set<unknown>();
  readonly #importeds = new Set<unknown>();
  readonly #searches: InvalidationTest[] = [];
  #isAboutAnything = false;

  watch<T extends ImportGraph | Project>(target: T): T {
    const members = new Map<string | symbol, unknown>();
    return new Proxy(target, {
      get: (_, name) => {
        if (!members.has(name)) members.set(name, this.#member(target, name));
        return members.get(name);
      },
    });
  }

  /** Each method of a source answers about one file, which is its first argument. */
  watchFiles(source: DeclarationSource): DeclarationSource {
    const members = Object.entries(source).map(([name, member]: [string, unknown]) => {
      const watched = (file: string, ...rest: unknown[]): unknown => {
        this.#files.add(file);
        return Reflect.apply(member as () => unknown, source, [file, ...rest]);
      };
      return [name, typeof member === "function" ? watched : member];
    });
    return Object.fromEntries(members) as DeclarationSource;
  }

  isInvalidatedBy(change: GraphChange): boolean {
    return (
      this.#isAboutAnything ||
      change.files.some((file) => this.#files.has(file)) ||
      change.importers.some((name) => this.#importers.has(name)) ||
      change.importeds.some((name) => this.#importeds.has(name)) ||
      (change.importers.length > 0 && this.#searches.some((isInvalidated) => isInvalidated(change)))
    );
  }

  #member(target: object, name: string | symbol): unknown {
    const value: unknown = Reflect.get(target, name);
    if (name === "unfilteredGraph") return this.watch(value as ImportGraph);
    if (name === "declarationSource") return this.watchFiles(value as DeclarationSource);
    if (typeof value !== "function") {
      this.#isAboutAnything ||= !ABOUT_NO_IMPORT.has(String(name));
      return value;
    }
    if (ABOUT_NO_IMPORT.has(String(name))) return value.bind(target);
    return (...parameters: unknown[]): unknown => {
      const answer: unknown = Reflect.apply(value, target, parameters);
      this.#note(name, parameters[0], answer);
      return answer;
    };
  }

  #note(method: string | symbol, subject: unknown, answer: unknown): void {
    if (method === "getImportDetails" || method === "findModulesDirectlyImportedBy")
      this.#importers.add(subject);
    else if (method === "findModulesThatDirectlyImport") this.#importeds.add(subject);
    else if (method === "findIllegalChains")
      this.#searches.push(touchesChains(subject as ChainSearch<ModuleSet, ModuleSet>));
    else if (method === "findKnots") this.#searches.push(touchesCycles);
    else if (method === "findSiblingCycles")
      this.#searches.push(touchesSiblings(subject as string, answer as SiblingDependency[]));
    else this.#isAboutAnything = true;
  }
}

function touchesChains({ sources, targets, isIllegal }: ChainSearch<ModuleSet, ModuleSet>): InvalidationTest {
  return (change) => {
    const starts = sources.filter((source) => change.leadsHere(source));
    return targets.some(
      (target) => starts.some((source) => isIllegal?.(source, target) ?? true) && change.isLedTo(target),
    );
  };
}

function touchesCycles(change: GraphChange): boolean {
  return change.leadsHere({ modules: new Set(change.importeds) });
}

function touchesSiblings(parent: string, onCycles: readonly SiblingDependency[]): InvalidationTest {
  const childFor = (name: string): string | undefined =>
    name !== parent && isWithin(name, parent)
      ? name.split("/")[parent === "." ? 0 : parent.split("/").length]
      : undefined;
  return ({ importers, added }) =>
    importers.some((name) => onCycles.some(({ importer }) => isWithin(name, importer))) ||
    added.some(({ importer, imported }) => {
      const [from, to] = [childFor(importer), childFor(imported)];
      return from !== undefined && to !== undefined && from !== to;
    });
}

interface KnownOutcome {
  readonly outcome: Outcome;
  readonly searches: readonly CompletedSearch[];
  readonly queries: QueryLog;
  readonly scan: Scan;
  readonly milliseconds: number;
}

/** An outcome keeps its graph in memory, so only the outcomes of this many graphs are kept. */
const MAX_GRAPHS_KEPT = 2;

/** The outcomes that hold for one state of the project, by contract id. */
export class OutcomeCache extends Map<string, KnownOutcome> {
  /** Those that still hold after the edits of a later scan. */
  after(before: Scan, later: Scan, edits: EditedFiles): OutcomeCache {
    const change = { ...changeBetween(before, later, edits.toImports), files: edits.files };
    const isEdited = edits.files.length > 0;
    const unaffected = [...this].filter(([, { queries }]) => !isEdited || !queries.isInvalidatedBy(change));
    const costOf = (group: typeof unaffected): number =>
      group.reduce((sum, [, { milliseconds }]) => sum + milliseconds, 0);
    const dearestFirst = [...groupBy(unaffected, ([, { scan }]) => scan).values()].sort(
      (a, b) => costOf(b) - costOf(a),
    );
    return new OutcomeCache(dearestFirst.slice(0, MAX_GRAPHS_KEPT).flat());
  }
}

function changeBetween(before: Scan, later: Scan, files: readonly string[]): Omit<GraphChange, "files"> {
  const { store } = later;
  const importers = files.flatMap((file) => later.files.get(file) ?? []);
  const ids = idsOf(store, importers);
  const [old, current] = [importsByIdentity(before.store, ids), importsByIdentity(store, ids)];
  const importeds = [...new Set([...old.values(), ...current.values()].map(({ imported }) => imported))];
  // A comment can hide an import from a view, or stop hiding it, whatever else stays the same.
  const hasComments = files.some((file) => before.ignoreComments.has(file) || later.ignoreComments.has(file));
  const downstream = once(() => findDownstream(store, ids));
  const upstream = once(() => findUpstream(store, [...ids, ...idsOf(store, importeds)]));
  const meets = ({ modules }: ModuleSet, reached: Uint8Array): boolean =>
    cachedIdsOf(store, modules).some((id) => reached[id] === 1);
  return {
    importers,
    importeds,
    added: [...current].flatMap(([key, pair]) => (hasComments || !old.has(key) ? pair : [])),
    leadsHere: (set) => meets(set, downstream()),
    isLedTo: (set) => meets(set, upstream()),
  };
}

/** The key has everything that decides whether a view includes an import. */
function importsByIdentity(store: GraphStore, ids: readonly number[]): Map<string, ModulePair> {
  return new Map(
    ids.flatMap((id) =>
      rowsFrom(store, id).map((row) => {
        const pair = { importer: nameOf(store, id), imported: nameOf(store, importedAt(store, row)) };
        return [`${id} ${pair.imported} ${flagsAt(store, row)}`, pair] as const;
      }),
    ),
  );
}

/** These ids never go out of date, because the selections and their sets are replaced whenever ids change. */
const idsOfSets = new WeakMap<ReadonlySet<string>, Int32Array>();

function cachedIdsOf({ ids }: GraphStore, names: ReadonlySet<string>): Int32Array {
  return entry(idsOfSets, names, () => Int32Array.from(names, (name) => ids.get(name) ?? -1));
}
