import type { FileSystem } from "../fs/file-system.js";
import type { GraphStore } from "../graph/store.js";
import type { ImportDetails } from "../graph/types.js";
import type { Diagnostic } from "../base/diagnostic.js";
import type { Place } from "../base/report.js";
import type { DeclarationSource } from "../declarations/table.js";
import type { Projects } from "./layout/projects.js";
import type {
  Declarations,
  EntryPoints,
  FileExports,
  IgnoreComment,
  ImportForm,
  ImportRanges,
  Manifest,
  PackageFacts,
} from "./source-facts.js";

export interface ScanOptions {
  /** Absolute. Every other path, in and out, is relative to it and has forward slashes. */
  readonly root: string;
  /** By default the disk. */
  readonly files?: FileSystem | undefined;
  /** Folders as the user wrote them, each with the place to blame if it has no source files. */
  readonly rootPackages: readonly ({ readonly name: string } & Omit<Diagnostic, "message">)[];
  /** Module expressions or file globs, as the user wrote them. */
  readonly exclude: readonly string[];
  /** An included file's alias has its `folder`: it applies to the files in it, and its target starts there. */
  readonly aliases: readonly { readonly from: string; readonly to: string; readonly folder?: string }[];
  /** If false, packages and built-ins are left out of the graph. */
  readonly includeExternalPackages: boolean;
  /** Absolute. Without it nothing is read or stored. */
  readonly cacheDir: string | undefined;
  /** Gives another state of the project, such as git's index, its own place in the cache. */
  readonly cacheSlot?: string | undefined;
  /** More scans will follow in this process, so contents must be told apart even without a cache. */
  readonly isResident?: boolean | undefined;
  /** The caller will ask for most files' declarations or exports, so parse them whole at once. */
  readonly parseWholeFiles?: boolean | undefined;
  readonly onProgress?: ((done: number, total: number) => void) | undefined;
}

export interface UnresolvedImport {
  readonly file: string;
  readonly line: number;
  readonly specifier: string;
  /** It seems to name a generated or native file, which a fresh clone lacks. */
  readonly isGenerated?: boolean;
}

/** Files that were edited, where none came or went and every module kept its id. */
export interface EditedFiles {
  readonly files: readonly string[];
  /** Those of them whose imports or ignore comments differ, if only in their places. */
  readonly toImports: readonly string[];
}

/** All that is known about a project's source. */
export interface Scan extends DeclarationSource {
  /** The files that were edited since the last scan. It is `undefined` if anything else has changed too. */
  readonly edits: EditedFiles | undefined;
  readonly root: string;
  /** Modules are sorted by name and imports by file and place, so that every result is stable. */
  readonly store: GraphStore;
  /** The folders that `rootPackages` came to. */
  readonly roots: readonly string[];
  /** Whether a root was found under `src/` without saying so. Contracts may then leave `src` out. */
  readonly impliedSrc: boolean;
  /** Each scanned file, sorted, with its module. */
  readonly files: ReadonlyMap<string, string>;
  /** Each workspace package's folder, by its name. */
  readonly workspaces: ReadonlyMap<string, string>;
  /** Files below the top, and around the sources, that may hold a configuration. */
  readonly configurationFiles: readonly string[];
  readonly unresolved: readonly UnresolvedImport[];
  readonly ignoreComments: ReadonlyMap<string, readonly IgnoreComment[]>;
  readonly warnings: readonly Diagnostic[];

  /** Files under the roots that are excluded or no source files. Git-ignored ones are left out. */
  unscannedFiles(): readonly string[];
  /** Whether a file or folder is on disk, or a source file is once an extension is added. */
  exists(path: string): boolean;
  /** The projects of a monorepo, with their tags. */
  projects(): Projects;
  manifests(): readonly Manifest[];
  entryPoints(): EntryPoints;
  /** `undefined` means that the folder has no `package.json`. */
  packageAt(folder: string): PackageFacts | undefined;
  /** The packages that a scanned file names in `require.resolve` or a computed import. */
  packagesLoadedBy(file: string): readonly string[];
  /** These two parse on demand. A file that was not scanned has nothing. */
  declarationsOf(file: string): Declarations;
  exportsOf(file: string): FileExports;
  /** How far the import reaches that starts at a place, such as that of its details or of a violation. */
  rangesOf(start: Place): ImportRanges | undefined;
  /** How the import at a place is written. It is `undefined` for rarer forms, such as `import("a").T` or JSDoc. */
  importFormAt(start: Place): ImportForm | undefined;
  /** The details of `unresolved`, without the imports that have an ignore comment. `imported` is the specifier. */
  unresolvedImports(): ImportDetails[];
  /** The `tsconfig.json` or `jsconfig.json` files, bases included, that govern a scanned file. */
  compilerConfigsOf(file: string): readonly string[];
  /** Stores what was learnt, on demand too. It never fails. */
  saveCache(): void;
}
