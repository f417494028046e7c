import path from "node:path";
import { entry, once } from "../base/collections.js";
import { UserError } from "../base/diagnostic.js";
import { decodeText } from "../base/text-decoding.js";
import type { Snapshot, Workspace } from "../engine/workspace.js";
import { disk } from "../fs/disk.js";
import { exists, type FileSystem } from "../fs/file-system.js";
import { MemoizedFiles } from "../fs/memoized.js";
import { Overlay } from "../fs/overlay.js";
import { ancestorsOf, PROJECT_ROOT } from "../graph/hierarchy.js";
import { CachedFileSystem } from "../scan/disk/cached-file-system.js";
import { childOf } from "../scan/disk/paths.js";
import { createLayout, type Layout } from "../scan/layout/layout.js";
import type { ImportRequest } from "../scan/parse/parsed-file.js";
import { Resolver } from "../scan/resolve/resolver.js";
import type { Target } from "../scan/resolve/target.js";
import { isSourceFile } from "../scan/source-files.js";
import { applyEditsToBytes, type Change } from "./change.js";

/** A file that the changes so far have moved, edited or created. */
export interface ChangedFile {
  /** Its path before the first change. A new file has none. */
  readonly origin: string | undefined;
  /** `undefined` means that it has only moved. */
  readonly content: Buffer | undefined;
}

const TEXTS = new WeakMap<Buffer, string>();

/** A project with any number of changes applied in memory. It is immutable, so a change is undone by dropping it. */
export class EditedProject {
  /** The project's files with the changes applied. */
  readonly files: FileSystem;
  /** It checks the project with the changes applied, and scans only when it is asked to. */
  readonly workspace: Workspace;
  /** The settings that decide where imports lead. Reading them adds nothing to the inputs of a check. */
  readonly layout: () => Layout;
  /** Where an import leads, without a scan. The importer need not exist. `undefined` means that it is broken. */
  readonly resolve: (importer: string, request: ImportRequest) => readonly Target[] | undefined;

  private constructor(
    /** The project before the first change. */
    readonly original: Snapshot,
    private readonly originalFiles: FileSystem,
    /** The bytes that each file had when it was first read, by its original path. `write` compares them with the disk. */
    readonly originalBytes: Map<string, Buffer | undefined>,
    /** By current path. */
    readonly changed: ReadonlyMap<string, ChangedFile>,
    /** The original paths of the files that have moved or were deleted. */
    readonly vacated: ReadonlySet<string>,
    previous?: EditedProject,
    hasSameLayout = false,
  ) {
    this.files = previous ? this.#createOverlay() : this.originalFiles;
    // The folder that the user stands in may be the one that moves.
    const place = exists(this.files, original.cwd)
      ? {}
      : { cwd: original.root, config: original.configuration?.path ?? (false as const) };
    this.workspace =
      previous?.workspace.fork({ ...place, files: this.files, cache: false }) ?? original.workspace;
    ({ layout: this.layout, resolve: this.resolve } =
      previous && hasSameLayout ? previous : createResolution(original, this.files));
  }

  static of(session: Snapshot): EditedProject {
    const files = new MemoizedFiles(session.scanOptions.files ?? disk, session.root);
    return new EditedProject(session, files, new Map(), new Map(), new Set());
  }

  /** The text that edits to a file must be based on. It is empty if there is no such file. */
  text(file: string): string {
    const bytes = this.#bytes(file);
    return bytes ? entry(TEXTS, bytes, () => decodeText(bytes)) : "";
  }

  /** The path that a file had before the first change. A new file has none. */
  originOf(file: string): string | undefined {
    const changed = this.changed.get(file);
    return changed ? changed.origin : this.vacated.has(file) ? undefined : file;
  }

  apply({ edits, renames, created, deleted = [] }: Change): EditedProject {
    const changed = new Map(this.changed);
    const vacated = new Set(this.vacated);
    for (const [file, own] of edits ?? []) {
      if (own.length === 0) continue;
      const bytes = this.#bytes(file);
      if (!bytes)
        throw new UserError({ code: "missing-path", file, message: "There is no such file to edit." });
      const content = applyEditsToBytes(file, bytes, this.text(file), own);
      changed.set(file, { origin: this.originOf(file), content });
    }
    const arriving = new Map<string, ChangedFile>();
    for (const [from, to] of renames ?? [])
      arriving.set(to, changed.get(from) ?? { origin: from, content: undefined });
    for (const [file, text] of created ?? [])
      arriving.set(file, { origin: undefined, content: Buffer.from(text) });
    for (const file of deleted) this.#bytes(file);
    for (const file of [...(renames?.keys() ?? []), ...deleted]) {
      vacated.add(this.originOf(file) ?? file);
      changed.delete(file);
    }
    for (const [file, state] of arriving) changed.set(file, state);
    for (const file of vacated) if (!this.originalFiles.kindOf(this.absolute(file))) vacated.delete(file);
    const hasSameLayout =
      arriving.size + deleted.length === 0 &&
      [...(edits?.keys() ?? [])].every((file) => isSourceFile(file) && !file.includes(".config."));
    return new EditedProject(
      this.original,
      this.originalFiles,
      this.originalBytes,
      changed,
      vacated,
      this,
      hasSameLayout,
    );
  }

  absolute(file: string): string {
    return path.join(this.original.root, file);
  }

  /** The folders that held nothing but files which have left, the innermost first. */
  emptiedFolders(): string[] {
    const gone = new Set(this.vacated);
    const folders = [...new Set([...gone].flatMap(ancestorsOf))].filter((each) => each !== PROJECT_ROOT);
    const emptied: string[] = [];
    for (const folder of folders.sort((a, b) => b.length - a.length)) {
      const entries = this.originalFiles.list(this.absolute(folder)) ?? [];
      if (!entries.every(({ name }) => gone.has(childOf(folder, name)))) continue;
      gone.add(folder);
      emptied.push(folder);
    }
    return emptied;
  }

  #bytes(file: string): Buffer | undefined {
    const origin = this.originOf(file);
    const content = this.changed.get(file)?.content;
    if (content || origin === undefined) return content;
    return entry(this.originalBytes, origin, () => this.originalFiles.read(this.absolute(origin)));
  }

  /** One flat overlay, since each further layer would slow every look at a file. */
  #createOverlay(): Overlay {
    const overlay = new Overlay(this.originalFiles);
    for (const file of [...this.vacated, ...this.emptiedFolders()]) overlay.set(this.absolute(file), null);
    for (const [file, { origin = file, content }] of this.changed) {
      // A link or a folder that moves as a whole, such as `node_modules`, is not shown.
      if (content ?? this.originalFiles.kindOf(this.absolute(origin)) === "file")
        overlay.set(this.absolute(file), this.#bytes(file) ?? "");
    }
    return overlay;
  }
}

function createResolution(
  { root, scan, scanOptions }: Snapshot,
  files: FileSystem,
): Pick<EditedProject, "layout" | "resolve"> {
  const findings = {
    roots: scan.roots,
    mounts: [],
    takenAsSource: [],
    unlistedPackages: [...scan.workspaces],
  };
  const layout = once(() => createLayout(new CachedFileSystem(root, files), findings));
  const resolver = once(() => new Resolver(layout(), scanOptions));
  const byImporter = new Map<string, ReturnType<Resolver["forFile"]>>();
  return {
    layout,
    resolve: (importer, request) => entry(byImporter, importer, () => resolver().forFile(importer))(request),
  };
}
