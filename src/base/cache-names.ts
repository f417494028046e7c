export const DEFAULT_CACHE_FOLDER = ".import_linter_cache";

const CACHE_FILE =
  /^import-linter-(?:compiler|(?:contract|output)-[\w-]{8}|[\w-]{8}\.[\w-]{8})\.cache(?:\.\d+\.\w+\.tmp)?$/;

export function isCacheFile(name: string): boolean {
  return name.startsWith("import-linter-") && CACHE_FILE.test(name);
}

/** Listings leave these out, so that writing the cache changes nothing that the cache depends on. */
export function belongsToCache(name: string): boolean {
  return name === DEFAULT_CACHE_FOLDER || isCacheFile(name);
}
