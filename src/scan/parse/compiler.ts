import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import vm from "node:vm";
import type ts from "typescript";
import type { CacheFolder } from "../cache/cache-folder.js";

const CACHE_NAME = "compiler";

let loaded: typeof ts | undefined;
let cache: CacheFolder | undefined;
let unsaved: { script: vm.Script; key: string } | undefined;

/** The TypeScript compiler. It loads on first use, because a run from the cache never needs it. */
export function compiler(): typeof ts {
  return (loaded ??= load());
}

/** With V8's bytecode from an earlier run, the compiler loads several times faster. */
export function loadCompilerThrough(folder: CacheFolder | undefined): void {
  cache = folder;
}

/** Best called after parsing: the bytecode then includes the parser's own functions. */
export function saveCompilerTo(folder: CacheFolder): void {
  if (unsaved) folder.write(CACHE_NAME, unsaved.key, unsaved.script.createCachedData());
  unsaved = undefined;
}

function load(): typeof ts {
  const file = createRequire(import.meta.url).resolve("typescript");
  const require = createRequire(file);
  if (!cache) return require(file) as typeof ts;

  // V8 trusts bytecode blindly, so take only what this very installation wrote on this machine.
  const { ino, ctimeNs, size } = fs.statSync(file, { bigint: true });
  const key = [file, ino, ctimeNs, size, process.version, process.arch].join();
  const cachedData = cache.read(CACHE_NAME, key);
  const source = `(function (module, exports, require, __filename, __dirname) {${fs.readFileSync(file, "utf8")}\n})`;
  const script = new vm.Script(source, { filename: file, ...(cachedData && { cachedData }) });
  if (!cachedData || script.cachedDataRejected) unsaved = { script, key };

  const module = { exports: {} };
  const run = script.runInThisContext() as (...parameters: unknown[]) => void;
  run(module, module.exports, require, file, path.dirname(file));
  return module.exports as typeof ts;
}
