import type { Disk } from "../disk/disk.js";
import { childOf, tidyPath } from "../disk/paths.js";
import { isTypeScriptSource } from "../source-files.js";
import { hasSource, isDistFolder, type OutputFolder, SCRIPT_ENDINGS } from "./output-folder.js";
import { ENTRY_FIELDS, type PackageFile } from "./package-files.js";

const USUAL_OUTPUT = /^(?:dist|build|out|lib|esm?|cjs|umd)(?:[-_.]\w+)?$/;

/** A bundler's output is in no `tsconfig.json`, but the entry points show it: `dist/a.js` beside `src/a.ts`. */
export function impliedOutput(disk: Disk, { folder: home, json }: PackageFile): OutputFolder[] {
  const outputs = new Map<string, OutputFolder>();
  for (const target of [...ENTRY_FIELDS, "exports", "imports", "bin"].flatMap((key) =>
    stringsIn(json[key]),
  )) {
    const [top = "", ...rest] = tidyPath(target).split("/");
    if (!USUAL_OUTPUT.test(top) || isTypeScriptSource(target)) continue;
    const isCertain = isDistFolder(top);
    const roots = isCertain ? ["src", "source", "lib", "src/lib", "."] : ["src", "source"];
    const folder = childOf(home, top);
    const output = { folder, sourceRoots: roots.map((root) => disk.join(home, root)), isCertain };
    const isOutput =
      hasSource(disk, output, childOf(folder, rest.join("/") || "index"), SCRIPT_ENDINGS) ||
      (isCertain && disk.kindIn(home, "src") === "folder");
    if (isOutput) outputs.set(folder, output);
  }
  return [...outputs.values()];
}

/** At any depth, and without recursion. */
function stringsIn(json: unknown): string[] {
  const values = [json];
  for (const value of values) {
    if (typeof value === "object" && value !== null)
      for (const inner of Object.values(value)) values.push(inner);
  }
  return values.filter((value) => typeof value === "string");
}
