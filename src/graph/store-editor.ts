import { at } from "../base/collections.js";
import { Hierarchy } from "./hierarchy.js";
import { flagsOf, type GraphStore, rowsBetween, rowsFrom, rowsTo } from "./store.js";
import type { ImportDetails, ModuleInfo } from "./types.js";

/** A copy of a store that can be changed. It shares lists of rows with the original, so it replaces them and never edits one. */
export class StoreEditor implements GraphStore {
  readonly modules: ModuleInfo[];
  readonly ids: Map<string, number>;
  readonly outgoing: (readonly number[])[];
  readonly incoming: (readonly number[])[];
  readonly table: {
    importers: number[];
    importeds: number[];
    flags: number[];
    details(row: number): ImportDetails;
  };
  hierarchy: Hierarchy;
  readonly #added = new Map<number, ImportDetails>();

  constructor({ modules, ids, outgoing, incoming, table }: GraphStore) {
    this.modules = [...modules];
    this.ids = new Map(ids);
    this.outgoing = [...outgoing];
    this.incoming = [...incoming];
    this.hierarchy = new Hierarchy(this.modules, this.ids);
    this.table = {
      importers: Array.from(table.importers),
      importeds: Array.from(table.importeds),
      flags: Array.from(table.flags),
      details: (row) => this.#added.get(row) ?? table.details(row),
    };
  }

  addModule(name: string): number {
    const known = this.ids.get(name);
    if (known !== undefined) return known;
    const id = this.modules.push({ name, kind: "file", file: undefined, scanned: false }) - 1;
    this.ids.set(name, id);
    this.outgoing.push([]);
    this.incoming.push([]);
    this.hierarchy = new Hierarchy(this.modules, this.ids);
    return id;
  }

  removeModule(name: string): void {
    for (const row of this.#rowsTouching(name)) this.#removeRow(row);
    this.ids.delete(name);
    this.hierarchy = new Hierarchy(this.modules, this.ids);
  }

  /** Removes the parts, and gives their imports to `module`. Imports among them disappear. */
  absorb(module: string, parts: ReadonlySet<string>): void {
    const rename = (name: string): string => (parts.has(name) ? module : name);
    for (const part of parts) {
      const imports = this.#rowsTouching(part).map((row) => this.table.details(row));
      this.removeModule(part);
      for (const details of imports) {
        const [importer, imported] = [rename(details.importer), rename(details.imported)];
        if (importer !== imported) this.addImport({ ...details, importer, imported });
      }
    }
  }

  addImport(details: ImportDetails): void {
    const [from, to] = [this.addModule(details.importer), this.addModule(details.imported)];
    const row = this.table.importers.push(from) - 1;
    this.table.importeds.push(to);
    this.table.flags.push(flagsOf(details));
    this.#added.set(row, details);
    this.outgoing[from] = [...at(this.outgoing, from), row];
    this.incoming[to] = [...at(this.incoming, to), row];
  }

  removeImport(importer: string, imported: string): void {
    for (const row of rowsBetween(this, importer, imported)) this.#removeRow(row);
  }

  #rowsTouching(name: string): number[] {
    return [...rowsFrom(this, name), ...rowsTo(this, name)];
  }

  #removeRow(row: number): void {
    const [from, to] = [at(this.table.importers, row), at(this.table.importeds, row)];
    this.outgoing[from] = at(this.outgoing, from).filter((other) => other !== row);
    this.incoming[to] = at(this.incoming, to).filter((other) => other !== row);
  }
}
