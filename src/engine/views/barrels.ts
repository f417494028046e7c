import { entry, groupBy } from "../../base/collections.js";
import { type GraphStore, importAt, importedAt, nameOf, rowsFrom } from "../../graph/store.js";
import { placeKey } from "../../base/report.js";
import type { Scan } from "../../scan/scan.js";
import type { Reexport } from "../../scan/source-facts.js";

/** Where an exported name ends up: a name in a module, or `*` for all of it. `via` has the rows of the re-exports on the way. */
export interface ExportOrigin {
  readonly module: number;
  readonly name: string;
  readonly via: readonly number[];
}

interface ReexportRow extends Reexport {
  /** It is `undefined` if the import is ignored or unresolved. */
  readonly row: number | undefined;
}

interface ModuleExports {
  readonly declared: ReadonlySet<string>;
  readonly links: readonly ReexportRow[];
  /** By the name that importers see, so `*` has each `export *`. */
  readonly linksByName: ReadonlyMap<string, readonly ReexportRow[]>;
}

type Route = Omit<ExportOrigin, "name">;

/** All that a module gets through `export *`, at any depth. */
interface StarExports {
  readonly byName: ReadonlyMap<string, Route>;
  /** Modules whose names are not known, such as packages. */
  readonly unknown: readonly Route[];
  readonly hasHiddenLink: boolean;
}

/** Each barrel of a chain leads to all below it, so without a limit a long chain would cost its square. */
const MAX_BARREL_DEPTH = 20;

/** Finds where the names that modules export are declared. */
export class Barrels {
  /** Barrels at which a search gave up. Chains must pass through them as through any module. */
  readonly unfollowed = new Set<number>();
  readonly #files: ReadonlyMap<string | undefined, readonly string[]>;
  readonly #exports = new Map<number, ModuleExports>();
  readonly #hasOwnImports = new Map<number, boolean>();
  readonly #stars = new Map<number, StarExports>();
  readonly #origins = new Map<string, readonly ExportOrigin[]>();

  constructor(
    private readonly store: GraphStore,
    private readonly scan: Scan,
  ) {
    this.#files = groupBy(scan.files.keys(), (file) => scan.files.get(file));
  }

  isBarrel(module: number): boolean {
    return this.#exportsOf(module).links.length > 0;
  }

  /** The module's imports that only re-export names, and that its own code does not use. */
  reexportRowsOf(module: number): number[] {
    return this.#exportsOf(module).links.flatMap(({ row, usedLocally }) => (usedLocally ? [] : (row ?? [])));
  }

  /** Whether the barrel also imports something for its own code, which runs whichever name is taken from it. */
  hasOwnImports(barrel: number): boolean {
    return entry(
      this.#hasOwnImports,
      barrel,
      () => new Set(this.reexportRowsOf(barrel)).size < rowsFrom(this.store, barrel).length,
    );
  }

  originsOf(module: number, name: string): readonly ExportOrigin[] {
    return entry(this.#origins, `${module} ${name}`, () => {
      const start = { module, name, via: [] };
      const seen = new Map<string, ExportOrigin>([[`${module} ${name}`, start]]);
      const ends: ExportOrigin[] = [];
      for (const current of seen.values()) {
        const { endsHere, onward } = this.#step(current);
        if (endsHere) ends.push(current);
        for (const next of onward) entry(seen, `${next.module} ${next.name}`, () => next);
      }
      // Re-exports that only go round in a circle declare nothing.
      return ends.length > 0 ? ends : [start];
    });
  }

  #step({ module, name, via }: ExportOrigin): { endsHere: boolean; onward: readonly ExportOrigin[] } {
    const { declared, links, linksByName } = this.#exportsOf(module);
    if (links.length === 0) return { endsHere: true, onward: [] };
    if (via.length >= MAX_BARREL_DEPTH) {
      this.unfollowed.add(module);
      return { endsHere: true, onward: [] };
    }

    const named = name === "*" ? links : (linksByName.get(name) ?? []);
    if (named.length > 0 || declared.has(name)) {
      const onward = named.flatMap(({ row, imported }) =>
        row === undefined ? [] : { ...this.#along(via, row), name: imported },
      );
      return { endsHere: name === "*" || declared.has(name) || onward.length < named.length, onward };
    }

    // `export *` leaves out the default. A name that nothing declares ends here, so deleting a re-export adds no chain.
    if (name === "default") return { endsHere: true, onward: [] };
    const { byName, unknown, hasHiddenLink } = this.#starsOf(module);
    const known = byName.get(name);
    const routes = known ? [known] : unknown;
    const onward = routes.map((route) => ({ module: route.module, name, via: [...via, ...route.via] }));
    return { endsHere: !known && (hasHiddenLink || routes.length === 0), onward };
  }

  #starsOf(barrel: number): StarExports {
    return entry(this.#stars, barrel, () => {
      const byName = new Map<string, Route>();
      const unknown: Route[] = [];
      let hasHiddenLink = false;
      // Nearest first, as a module's own name hides one that it gets through `export *`.
      const routes = new Map<number, Route>([[barrel, { module: barrel, via: [] }]]);
      for (const route of routes.values()) {
        const { declared, links, linksByName } = this.#exportsOf(route.module);
        for (const name of [...declared, ...linksByName.keys()]) entry(byName, name, () => route);
        // Besides packages, this is a CommonJS file that assigns all its exports at once.
        const hasNoNames = links.length === 0 && declared.size === Number(declared.has("default"));
        if (hasNoNames || route.via.length >= MAX_BARREL_DEPTH) {
          unknown.push(route);
          continue;
        }
        for (const { row } of linksByName.get("*") ?? []) {
          const next = row === undefined ? undefined : this.#along(route.via, row);
          if (next) entry(routes, next.module, () => next);
          else hasHiddenLink = true;
        }
      }
      return { byName, unknown, hasHiddenLink };
    });
  }

  #along(via: readonly number[], row: number): Route {
    return { module: importedAt(this.store, row), via: [...via, row] };
  }

  #exportsOf(module: number): ModuleExports {
    return entry(this.#exports, module, () => {
      const { store, scan } = this;
      const files = (this.#files.get(nameOf(store, module)) ?? []).map((file) => ({
        file,
        ...scan.exportsOf(file),
      }));
      const rows = files.some(({ reexports }) => reexports.length > 0) ? rowsFrom(store, module) : [];
      const rowAt = new Map(rows.map((row) => [placeKey(importAt(store, row)), row]));
      const links = files.flatMap(({ file, reexports }) =>
        reexports.map((each) => ({ ...each, row: rowAt.get(placeKey({ file, ...each })) })),
      );
      const declared = new Set(files.flatMap((each) => each.declared));
      return { declared, links, linksByName: groupBy(links, ({ exported }) => exported) };
    });
  }
}
