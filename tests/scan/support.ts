import fs from "node:fs";
import path from "node:path";
import type { Scan, ScanOptions } from "../../src/scan/scan.js";
import { Scanner } from "../../src/scan/scanner.js";
import { createProject } from "../support/project.js";

export type Files = Record<string, string | object>;
export type Options = Partial<ScanOptions> & { roots?: string[] };

/** An object is written as JSON, and `"link -> target"` makes a symbolic link. */
export function projectOf(files: Files) {
  const project = createProject();
  function write(more: Files) {
    for (const [name, content] of Object.entries(more)) {
      const [file, target] = name.split(" -> ");
      if (target) {
        fs.mkdirSync(path.dirname(path.join(project.root, file)), { recursive: true });
        fs.symlinkSync(target, path.join(project.root, file));
      } else
        project.write({ [file]: typeof content === "string" ? content : JSON.stringify(content, null, 2) });
    }
  }
  write(files);
  const scan = ({ roots = ["src"], root = ".", ...options }: Options = {}) =>
    new Scanner().scan({
      root: path.resolve(project.root, root),
      rootPackages: roots.map((name, index) => ({ name, file: ".importlinter", line: index + 2 })),
      exclude: [],
      aliases: [],
      includeExternalPackages: true,
      cacheDir: undefined,
      ...options,
    });
  return { ...project, write, scan };
}

export const scanOf = (files: Files, options?: Options) => projectOf(files).scan(options);
export const empty = (...files: string[]) => Object.fromEntries(files.map((file) => [file, ""]));
export const importing = (...specifiers: string[]) => specifiers.map((it) => `import "${it}";\n`).join("");
export const filesOf = (scan: Scan) => [...scan.files.keys()];

export function importsOf({ store: { table } }: Scan) {
  return Array.from(table.importers, (_, row) => ({ ...table.details(row) }));
}

/** The files and packages that a file imports, in the order of its statements. */
export function targetsOf(scan: Scan, file: string) {
  const { modules, ids } = scan.store;
  return importsOf(scan)
    .filter((details) => details.file === file)
    .map(({ imported }) => modules[ids.get(imported)].file ?? imported);
}

/** All that a scan says. */
export function summaryOf(scan: Scan) {
  const { store, roots, impliedSrc, files, workspaces, unresolved, ignoreComments, warnings } = scan;
  return {
    ...{ roots, impliedSrc, files, workspaces, unresolved, ignoreComments, warnings },
    modules: store.modules,
    imports: importsOf(scan),
    flags: Array.from(store.table.flags),
    unscanned: scan.unscannedFiles(),
    manifests: scan.manifests(),
  };
}
