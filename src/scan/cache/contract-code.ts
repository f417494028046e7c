import { buildFingerprint } from "./build-fingerprint.js";
import { CacheFolder } from "./cache-folder.js";
import { digestOf } from "./digest.js";

/** Caches the transpiled code of a custom contract, because transpiling takes as long as all the rest of a cached run. */
export function cachedContractCode(folder: string, file: string, input: string, make: () => string): string {
  const cache = new CacheFolder(folder);
  const name = `contract-${digestOf(file).slice(0, 8)}`;
  const key = digestOf(buildFingerprint(), input);
  const known = cache.read(name, key);
  if (known) return known.toString();
  const code = make();
  cache.write(name, key, [Buffer.from(code)]);
  return code;
}
