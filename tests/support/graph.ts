import fc from "fast-check";
import { Graph } from "../../src/graph/import-graph.js";
import { createStore } from "../../src/graph/store.js";

export const SEEDED = { seed: 20_240_229, numRuns: 200 };

/** A store with one statement for each pair, and a module for each name and each of its folders. */
export function storeOf(pairs: readonly (readonly string[])[], more: readonly string[] = []) {
  const withFolders = (name: string) =>
    name.split("/").map((_, index, parts) => parts.slice(0, index + 1).join("/"));
  const names = [...new Set([...pairs.flat(), ...more].flatMap(withFolders))].sort();
  const imports = pairs.map(([importer, imported], index) => ({
    importer,
    imported,
    file: `${importer}.ts`,
    line: index + 1,
    column: 1,
    lineContents: "",
    specifier: imported,
    names: [],
    typeOnly: false,
    dynamic: false,
  }));
  const folders = new Set(names.map((name) => name.split("/").slice(0, -1).join("/")));
  const kindOf = (name: string) => (folders.has(name) ? "folder" : "file");
  const modules = names.map((name) => ({ name, kind: kindOf(name), file: `${name}.ts`, scanned: true }));
  const ids = new Map(names.map((name, id) => [name, id]));
  return createStore(modules, {
    importers: imports.map(({ importer }) => ids.get(importer)),
    importeds: imports.map(({ imported }) => ids.get(imported)),
    flags: imports.map(() => 0),
    details: (row) => imports[row],
  });
}

/** A graph from `"a>b b>c"`. */
export function graphOf(imports: string) {
  return new Graph(storeOf(imports.split(" ").map((pair) => pair.split(">"))));
}

export function importsAmong(modules: readonly string[], maxLength: number) {
  const module = fc.constantFrom(...modules);
  return fc.array(
    fc.tuple(module, module).filter(([a, b]) => a !== b),
    { maxLength, size: "max" },
  );
}

/** Every path from a module that repeats no module, by brute force. */
export function* pathsFrom(pairs, path: string[]): Generator<string[]> {
  yield path;
  for (const next of new Set(pairs.filter(([from]) => from === path.at(-1)).map(([, to]) => to))) {
    if (!path.includes(next)) yield* pathsFrom(pairs, [...path, next]);
  }
}

export function hasCycle(pairs) {
  return pairs.some(([from, to]) => [...pathsFrom(pairs, [to])].some((path) => path.at(-1) === from));
}
