import fs from "node:fs";
import path from "node:path";
import { messageOf, type Diagnostic } from "../../base/diagnostic.js";
import { DEFAULT_CACHE_FOLDER } from "../../scan/cache/cache-folder.js";
import type { Inputs } from "./inputs.js";

const NEVER_WATCHED = new Set(["node_modules", ".git", DEFAULT_CACHE_FOLDER]);

/**
 * Holds one handle for each folder. Recursive watchers hold one for each file on Linux, and run out
 * of them in a large project.
 */
export class FolderWatcher {
  readonly #handles = new Map<string, fs.FSWatcher>();

  constructor(private readonly onChange: (file: string, cameOrWent: boolean) => void) {}

  /** Watches the folders of these inputs and no others. It returns what keeps it from doing so. */
  watch({ roots, files, cacheDir }: Inputs): Diagnostic | undefined {
    const isSkipped = (file: string): boolean => NEVER_WATCHED.has(path.basename(file)) || file === cacheDir;
    const wanted = new Set([
      ...[...roots, ...files].flatMap(ancestorsOf),
      ...roots.flatMap((root) => foldersUnder(root, isSkipped)),
    ]);
    for (const folder of this.#handles.keys()) if (!wanted.has(folder)) this.#release(folder);
    for (const folder of wanted) {
      if (this.#handles.has(folder)) continue;
      try {
        const handle = fs.watch(folder, (event, name) => {
          const file = path.join(folder, name ?? "");
          if (isSkipped(file)) return;
          // A folder that was replaced needs a new handle.
          if (event === "rename") this.#release(file);
          this.onChange(file, event === "rename");
        });
        handle.on("error", () => {
          this.#release(folder);
        });
        this.#handles.set(folder, handle);
      } catch (error) {
        if (!["ENOSPC", "EMFILE"].includes((error as NodeJS.ErrnoException).code ?? "")) continue;
        return { message: `Some folders are not watched: ${messageOf(error)}. Raise the system's limit.` };
      }
    }
    return undefined;
  }

  #release(folder: string): void {
    this.#handles.get(folder)?.close();
    this.#handles.delete(folder);
  }
}

function foldersUnder(root: string, isSkipped: (folder: string) => boolean): string[] {
  const folders = [root];
  for (const folder of folders) {
    try {
      for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
        const inner = path.join(folder, entry.name);
        if (entry.isDirectory() && !isSkipped(inner)) folders.push(inner);
      }
    } catch {
      // The scan reports a folder that cannot be read.
    }
  }
  return folders;
}

function ancestorsOf(file: string): string[] {
  const parent = path.dirname(file);
  return parent === file ? [] : [parent, ...ancestorsOf(parent)];
}
