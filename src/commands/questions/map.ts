import { at, entry } from "../../base/collections.js";
import { findDownstream, findUpstream } from "../../graph/reach.js";
import { idOf, importAt, importedAt, isExternal, rowsFrom } from "../../graph/store.js";
import type { Scan } from "../../scan/scan.js";
import { selectArgument } from "../kit/arguments.js";
import type { Session } from "../../engine/session.js";

export type Direction = "dependencies" | "dependents";

/** Each scanned file, and the sorted files and packages that it imports, or the reverse. */
export function mapFiles(scan: Scan, direction: Direction = "dependencies"): Map<string, string[]> {
  const { store } = scan;
  const filesOf = filesByModule(scan);
  const lists = new Map(Array.from(scan.files.keys(), (file) => [file, new Set<string>()]));
  filesOf.forEach((files, id) => {
    for (const row of rowsFrom(store, id)) {
      // Details are slow to make, and needed only to tell a script from its declaration file.
      const importer = files.length === 1 ? at(files, 0) : importAt(store, row).file;
      const { file, name } = at(store.modules, importedAt(store, row));
      if (direction === "dependencies") lists.get(importer)?.add(file ?? name);
      else entry(lists, file ?? name, () => new Set<string>()).add(importer);
    }
  });
  return new Map([...lists.keys()].sort().map((key) => [key, [...(lists.get(key) ?? [])].sort()]));
}

/** The files that the argument names, and all the files and packages that they need, or that need them. */
export function closureOf(session: Session, argument: string, direction: Direction): string[] {
  const { store } = session.scan;
  const start = Array.from(selectArgument(session, argument).modules, (name) => idOf(store, name));
  const reached = (direction === "dependencies" ? findUpstream : findDownstream)(store, start);
  const filesOf = filesByModule(session.scan);
  return store.modules
    .flatMap((module, id) => (reached[id] ? (isExternal(module) ? module.name : at(filesOf, id)) : []))
    .sort();
}

/** The files of each module, by id. A script and its declaration file are one module, and a folder may have no file. */
export function filesByModule({ store, files }: Scan): string[][] {
  const lists = store.modules.map(({ file }) => (file === undefined ? [] : [file]));
  for (const [file, module] of files) {
    const list = at(lists, idOf(store, module));
    if (!list.includes(file)) list.push(file);
  }
  return lists;
}
