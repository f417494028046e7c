import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { tryOrUndefined } from "../../base/diagnostic.js";
import { isInFolder } from "../../base/native-paths.js";
import { disk } from "../../fs/disk.js";
import { realPathOf } from "../../fs/file-system.js";

/**
 * The checker knows real paths. An editor knows a file only as it spells it: perhaps through a linked
 * folder, with another case of the drive's letter, or with other characters escaped.
 */
export class Uris {
  /** The workspace folders, by URI. */
  readonly #folders = new Map<string, { readonly written: string; readonly real: string }>();
  readonly #open = new Map<string, string>();

  folders(): string[] {
    return [...new Set(Array.from(this.#folders.values(), ({ real }) => real))];
  }

  changeFolders(added: readonly string[], removed: readonly string[]): void {
    for (const uri of removed) this.#folders.delete(uri);
    for (const uri of added) {
      const written = pathIn(uri);
      if (written !== undefined) this.#folders.set(uri, { written, real: realPathOf(disk, written) });
    }
  }

  open(uri: string): string | undefined {
    const file = this.fileOf(uri);
    if (file !== undefined) this.#open.set(uri, file);
    return file;
  }

  /** Returns the file that is now closed, or `undefined` if it is still open under another URI. */
  close(uri: string): string | undefined {
    const file = this.#open.get(uri);
    this.#open.delete(uri);
    return [...this.#open.values()].some((other) => other === file) ? undefined : file;
  }

  /** `undefined` means that the document is not a file, such as an old revision in a diff. */
  fileOf(uri: string): string | undefined {
    const written = pathIn(uri);
    if (written === undefined || this.#open.has(uri)) return this.#open.get(uri);
    // Links inside a project stay as they are, since the scan may know a file by such a name.
    const folder = [...this.#folders.values()].find((each) => isInFolder(written, each.written));
    return folder
      ? path.join(folder.real, path.relative(folder.written, written))
      : realPathOf(disk, written);
  }

  uriOf(file: string): string {
    for (const [uri, open] of this.#open) if (open === file) return uri;
    const folder = [...this.#folders.values()].find(({ real }) => isInFolder(file, real));
    return pathToFileURL(folder ? path.join(folder.written, path.relative(folder.real, file)) : file).href;
  }
}

/** VS Code calls a file that is not saved yet `untitled`, even if it has a path. */
function pathIn(uri: string): string | undefined {
  return tryOrUndefined(() =>
    path.resolve(fileURLToPath(uri.replace(/^untitled:(?=\/|[a-z]%3A)/i, "file:"))),
  );
}
