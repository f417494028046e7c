import fs from "node:fs";
import path from "node:path";
import { createFile, makeTemporaryFolder } from "./write-file.js";

/** Writes the files into a new folder, for another program to read, and removes it once `use` has returned. */
export function withTemporaryFiles<T>(
  texts: Iterable<readonly [string, string]>,
  use: (folder: string) => T,
): T {
  const folder = makeTemporaryFolder();
  try {
    for (const [file, text] of texts) createFile(path.join(folder, file), text);
    return use(folder);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
