// The folder that holds all three caches. output-cache.ts has an overview of them.
import fs from "node:fs";
import path from "node:path";
import { belongsToCache, DEFAULT_CACHE_FOLDER, isCacheFile } from "../../base/cache-names.js";
import { makeFolder, removeFile, writeAtomically } from "../../fs/write-file.js";
import { DIGEST_LENGTH, digestOf } from "./digest.js";

/** This is for a folder that `--cache-dir` names. It ignores only the cache's files, since the user may keep others there. */
const GIT_IGNORE = "# Written by import-linter.\n/.gitignore\n/import-linter-*.cache*\n";
const HEADER_LENGTH = 32;
const HOUR = 3_600_000;

/** Stores files with a checksum, so that a damaged one reads as missing. No method throws. */
export class CacheFolder {
  constructor(readonly folder: string) {}

  /** Returns the content only if it was written with the same key. */
  read(name: string, key: string): Buffer | undefined {
    try {
      const file = this.#pathOf(name);
      if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return undefined;
      const bytes = fs.readFileSync(file);
      const content = bytes.subarray(HEADER_LENGTH);
      return bytes.toString("latin1", 0, DIGEST_LENGTH) === digestOf(key, content) ? content : undefined;
    } catch {
      return undefined;
    }
  }

  write(name: string, key: string, content: readonly Uint8Array[]): void {
    try {
      makeFolder(this.folder);
      this.#hideFromGit();
      const file = this.#pathOf(name);
      // Never write through a link, or into whatever else has taken the name.
      if (fs.lstatSync(file, { throwIfNoEntry: false })?.isFile() === false) removeFile(file);
      writeAtomically(file, [Buffer.from(digestOf(key, ...content).padEnd(HEADER_LENGTH)), ...content]);
    } catch {
      // The next run is slower, and that is all.
    }
  }

  /** The names that were written, the latest first. */
  names(): string[] {
    return this.#ownFiles().flatMap(({ file }) => /^import-linter-(.*)\.cache$/.exec(file)?.[1] ?? []);
  }

  /** Removes these, what killed runs left behind, and what has not been written for a month. */
  tidy(names: readonly string[]): void {
    const unwanted = new Set(names.map((name) => this.#pathOf(name)));
    for (const { file, age } of this.#ownFiles()) {
      const target = path.join(this.folder, file);
      const isOld = age > (file.endsWith(".tmp") ? HOUR : 30 * 24 * HOUR);
      try {
        if (isOld || unwanted.has(target)) removeFile(target);
      } catch {
        // Another run has removed it already.
      }
    }
  }

  #pathOf(name: string): string {
    return path.join(this.folder, `import-linter-${name}.cache`);
  }

  #ownFiles(): { file: string; age: number }[] {
    try {
      return fs
        .readdirSync(this.folder)
        .filter((file) => isCacheFile(file))
        .map((file) => ({ file, age: Date.now() - fs.lstatSync(path.join(this.folder, file)).mtimeMs }))
        .sort((a, b) => a.age - b.age);
    } catch {
      return [];
    }
  }

  #hideFromGit(): void {
    const file = path.join(this.folder, ".gitignore");
    const isDefault = path.basename(this.folder) === DEFAULT_CACHE_FOLDER;
    const holdsOnlyOurs = fs
      .readdirSync(this.folder)
      .every((name) => name === ".gitignore" || belongsToCache(name));
    const existing = fs.lstatSync(file, { throwIfNoEntry: false });
    const isDamaged =
      isDefault && holdsOnlyOurs && existing?.isFile() && !/^\*$/m.test(fs.readFileSync(file, "utf8"));
    if (existing ? isDamaged : isDefault || holdsOnlyOurs)
      writeAtomically(file, isDefault ? "*\n" : GIT_IGNORE);
  }
}
