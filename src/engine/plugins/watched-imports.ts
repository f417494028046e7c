// jiti leaves plain JavaScript and JSON to Node, which loads a file once and does not say that it did.
import { createRequire } from "node:module";
import path from "node:path";
import type { Jiti, ModuleCache } from "jiti";
import { disk } from "../../fs/disk.js";
import type { FileSystem } from "../../fs/file-system.js";

/** How a workspace adds the files of custom contracts to its inputs. */
export interface Watched {
  readonly dependOn: (file: string) => void;
  readonly files: FileSystem;
}

export interface WatchedImports {
  /** For jiti, which asks it for each file that a contract imports. */
  readonly cache: ModuleCache;
  add(file: string): void;
  /** Watches the folders of these files and of the known ones, since a new file there may mend a failed load. */
  lookFor(files: readonly string[]): void;
  /** Lets the next load read the JSON files again. */
  release(): void;
}

const INSTALLED = /[\\/]node_modules[\\/]/;

/** Follows what one load of a class imports, and has the project's own files read afresh. */
export function watchImports(jiti: Jiti, { dependOn, files }: Watched): WatchedImports {
  const { cache: loadedByNode } = createRequire(import.meta.url);
  const before = new Set(Object.keys(loadedByNode));
  const known = new Set<string>();
  const add = (file: string): void => {
    known.add(file);
    dependOn(file);
  };
  const cache = new Proxy<ModuleCache>(
    {},
    {
      get(modules, file) {
        if (typeof file !== "string" || !path.isAbsolute(file) || INSTALLED.test(file)) return undefined;
        if (known.has(file)) return modules[file];
        add(file);
        if (!/\.[cm]?js$/.test(file)) return undefined;
        try {
          jiti.evalModule(disk.read(file)?.toString() ?? "", { filename: file, cache, forceTranspile: true });
        } catch (error) {
          Reflect.deleteProperty(modules, file);
          // Only Node can run a file that awaits at its top level.
          if (!(error instanceof Error && error.message.includes("await"))) throw error;
        }
        return modules[file];
      },
    },
  );
  return {
    cache,
    add,
    lookFor(others) {
      for (const file of [...others, ...known]) files.list(path.dirname(file));
    },
    release() {
      for (const file of Object.keys(loadedByNode)) {
        if (before.has(file) || INSTALLED.test(file) || !file.endsWith(".json")) continue;
        add(file);
        Reflect.deleteProperty(loadedByNode, file);
      }
    },
  };
}
