import { once } from "../../base/collections.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import { relativeName } from "../../base/native-paths.js";
import { withRestCounted } from "../../base/wording.js";
import { disk } from "../../fs/disk.js";
import { type FileSystem, realPathOf } from "../../fs/file-system.js";
import { Overlay } from "../../fs/overlay.js";
import { type AbsentPath, findAbsentPaths, mayHaveAbsentPaths } from "../../git/absent-paths.js";
import { findCommit } from "../../git/commits.js";
import type { Revisions } from "../../git/revisions.js";
import { findWorkTree } from "../../git/work-tree.js";
import { ancestorsOf, isWithin } from "../../graph/hierarchy.js";
import { moduleNameOf } from "../../scan/source-files.js";
import type { Session } from "../session.js";
import { PastRenames } from "./past-renames.js";
import { filesOf } from "./renames.js";

const MAX_PATHS_NAMED = 5;

/** What git knows about a scanned project. Git is started only when an answer is needed, and may be missing. */
export class ProjectRepository {
  /** Whether git was started. Its answers are not among the recorded inputs, so the output must not be cached then. */
  wasAsked = false;
  readonly #top = once(() => findWorkTree(this.session.root, this.session.files));
  readonly #root = once(() => realPathOf(this.session.files, this.session.root));

  /** By the path from the configuration's folder, and also by the module's name. */
  readonly #absent = once(() => {
    const { files, scanOptions } = this.session;
    const top = this.#top();
    if (top === undefined || !mayHaveAbsentPaths(files, top)) return new Map<string, AbsentPath>();
    this.wasAsked = true;
    return new Map(
      findAbsentPaths(scanOptions.files ?? disk, top).flatMap((absent) => {
        const name = relativeName(this.#root(), absent.path);
        return [name, moduleNameOf(name)].map((each) => [each, absent] as const);
      }),
    );
  });

  /** `undefined` outside a repository, before its first commit, and where git fails. */
  readonly history = once(() => {
    const top = this.#top();
    this.wasAsked ||= top !== undefined;
    const head = top && findCommit(top, this.head);
    if (top === undefined || head === undefined) return undefined;
    const scanned = filesOf(this.session);
    const today = { ...scanned, hasFile: (file: string) => scanned.hasFile(file) || !!this.absenceOf(file) };
    return new PastRenames({ top, root: this.#root(), head, today });
  });

  /** Why some of the roots' files are not there, as one clause for each absent path. */
  readonly absencesInRoots = once(() =>
    [...new Set(this.#absent().values())]
      .filter(({ path }) => this.#touchesRoots(path))
      .map((absent) => this.#describe(absent)),
  );

  /** `head` is the commit that the session's files build on. */
  constructor(
    private readonly session: Session,
    private readonly head = "HEAD",
  ) {}

  /** Why a file or module is not there, as a clause. It is `undefined` for one that is there, or was deleted. */
  absenceOf(name: string): string | undefined {
    const absent = this.#absent();
    const holder =
      absent.size > 0 ? [name, ...ancestorsOf(name)].find((each) => absent.has(each)) : undefined;
    const found = holder === undefined ? undefined : absent.get(holder);
    return found && this.#describe(found);
  }

  /** A revision without what is absent today, so that a comparison does not take that for deleted. */
  withoutAbsentPaths(revision: FileSystem): FileSystem {
    if (this.#absent().size === 0) return revision;
    const overlay = new Overlay(revision);
    for (const { path } of this.#absent().values()) overlay.set(path, null);
    return overlay;
  }

  absenceWarnings(): Diagnostic[] {
    const absences = this.absencesInRoots();
    const clauses = withRestCounted(absences, MAX_PATHS_NAMED);
    const message = `Some files were not checked: ${clauses.join("; ")}.`;
    return absences.length > 0 ? [{ code: "not-checked-out", message }] : [];
  }

  /** The errors for the scanned submodules that could not be read at a revision. */
  submoduleErrors({ missingCommits }: Revisions): Diagnostic[] {
    return missingCommits
      .filter(({ file }) => this.#touchesRoots(file))
      .map((problem) => ({ ...problem, file: relativeName(this.#root(), problem.file) }));
  }

  #describe({ path, reason }: AbsentPath): string {
    return `${relativeName(this.#root(), path)} ${reason}`;
  }

  #touchesRoots(absolute: string): boolean {
    const { scan, scanOptions } = this.session;
    const name = relativeName(this.#root(), absolute);
    // A wildcard does not match what is absent, so the folder before it stands for its roots.
    const written = scanOptions.rootPackages.map((root) => root.name.replace(/\/?[^/]*[*{].*/, "") || ".");
    return [...scan.roots, ...written].some((root) => isWithin(name, root) || isWithin(root, name));
  }
}
