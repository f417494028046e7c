import type { Entry, EntryKind, FileSystem, Version } from "./file-system.js";

/** All that a result rests on, as absolute paths. What was looked for in vain is in it too. */
export interface Inputs {
  /** Folders that were listed: anything that comes or goes in one may matter. */
  readonly folders: ReadonlySet<string>;
  /** Paths that were read or looked for. */
  readonly files: ReadonlySet<string>;
}

/** Passes each question on, and keeps the path that it was about. */
export class Recorder implements FileSystem, Inputs {
  readonly folders = new Set<string>();
  readonly files = new Set<string>();
  /** The files whose content counted, and not only that they exist. */
  readonly contents = new Set<string>();

  constructor(readonly base: FileSystem) {}

  list(folder: string): readonly Entry[] | undefined {
    this.folders.add(folder);
    return this.base.list(folder);
  }

  kindOf(target: string): EntryKind | undefined {
    this.files.add(target);
    return this.base.kindOf(target);
  }

  read(file: string, limit?: number): Buffer | undefined {
    this.dependOn(file);
    return this.base.read(file, limit);
  }

  version(file: string): Version | undefined {
    this.dependOn(file);
    return this.base.version(file);
  }

  realPath(target: string): string | undefined {
    const real = this.base.realPath(target);
    this.files.add(target).add(real ?? target);
    return real;
  }

  isTracked(target: string): boolean | undefined {
    return this.base.isTracked?.(target);
  }

  /** Also for a file that something else reads, as Node does a contract's code. */
  dependOn(file: string): void {
    this.contents.add(file).add(this.realPath(file) ?? file);
  }
}
