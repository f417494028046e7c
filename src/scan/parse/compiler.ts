import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import vm from "node:vm";
import type ts from "typescript";
import type { CacheFolder } from "../cache/cache-folder.js";

const CACHE_NAME = "compiler";
/**
 * The compiler is one 9 MB script, with a comment before each of the files that it was built from.
 * Parsing needs the front end and the classes of the nodes, which load in a quarter of the time.
 */
const UNUSED_PARTS = [
  ["\n// src/compiler/commandLineParser.ts\n", "\n// src/services/services.ts\n"],
  ["\n// src/services/transform.ts\n", "\n})({ get exports()"],
] as const;

let loaded: typeof ts | undefined;
let isWhole = false;
let cache: CacheFolder | undefined;
let unsaved: { script: vm.Script; key: string } | undefined;

/** The TypeScript compiler, for parsing. It loads on first use, because a run from the cache never needs it. */
export function compiler(): typeof ts {
  return (loaded ??= loadParser() ?? loadWhole());
}

/** Should a version of the compiler parse with a part that was left out, this starts again with all of it. */
export function withCompiler<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (isWhole || !(error instanceof ReferenceError)) throw error;
    loaded = loadWhole();
    return work();
  }
}

/** With V8's bytecode from an earlier run, it loads faster still. */
export function loadCompilerThrough(folder: CacheFolder | undefined): void {
  cache = folder;
}

/** Best called after parsing: the bytecode then includes the parser's own functions. */
export function saveCompilerTo(folder: CacheFolder): void {
  if (unsaved) folder.write(CACHE_NAME, unsaved.key, unsaved.script.createCachedData());
  unsaved = undefined;
}

function loadWhole(): typeof ts {
  isWhole = true;
  return createRequire(import.meta.url)("typescript") as typeof ts;
}

function loadParser(): typeof ts | undefined {
  try {
    const file = createRequire(import.meta.url).resolve("typescript");
    const parser = withoutUnusedParts(fs.readFileSync(file));
    if (parser === undefined) return undefined;
    const source = `(function (module, require, __filename, __dirname) {${parser}\n})`;

    // V8 trusts bytecode blindly, so take only what was made from this very installation, on this machine.
    const { ino, ctimeNs } = fs.statSync(file, { bigint: true });
    const key = [file, ino, ctimeNs, source.length, process.version, process.arch].join();
    const cachedData = cache?.read(CACHE_NAME, key);
    const script = new vm.Script(source, { filename: file, ...(cachedData && { cachedData }) });

    const module = { exports: {} };
    const run = script.runInThisContext() as (...parameters: unknown[]) => void;
    run(module, createRequire(file), file, path.dirname(file));
    if (cache && (!cachedData || script.cachedDataRejected)) unsaved = { script, key };
    return module.exports as typeof ts;
  } catch {
    // This version is laid out in another way.
    return undefined;
  }
}

function withoutUnusedParts(bytes: Buffer): string | undefined {
  let kept = "";
  let position = 0;
  for (const [from, to] of UNUSED_PARTS) {
    const start = bytes.indexOf(from, position);
    const end = bytes.lastIndexOf(to);
    if (start < 0 || end < start) return undefined;
    kept += bytes.toString("utf8", position, start);
    position = end;
  }
  return kept + bytes.toString("utf8", position);
}
