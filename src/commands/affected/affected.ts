// `affected` lists the files that a change can affect. `changes.ts` finds what changed, `governed.ts` and
// `former-packages.ts` add the files that changed settings and packages concern, and `tests.ts` picks the
// tests.

import path from "node:path";
import { at } from "../../base/collections.js";
import { isFolder } from "../../fs/file-system.js";
import { isWithinAny } from "../../graph/hierarchy.js";
import { findDownstream } from "../../graph/reach.js";
import { type GraphStore, idOf, rowsTo } from "../../graph/store.js";
import { relativeName } from "../../base/native-paths.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import { isDeclarationFile, isSourceFile, moduleNameOf } from "../../scan/source-files.js";
import { selectArgument } from "../kit/arguments.js";
import { filesByModule } from "../questions/map.js";
import type { Session } from "../../engine/session.js";
import type { Changes } from "./changes.js";
import { importersOfFormerPackages } from "./former-packages.js";
import { governedFiles } from "./governed.js";
import { isTestFile, unscannedTestWarnings } from "./tests.js";

export interface Affected {
  /** Sorted, and relative to the current folder. */
  readonly files: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

/** The changed files and all that import them, even indirectly. Open the session with `changes.options`. */
export function findAffected(session: Session, changes: Changes, onlyTests: boolean): Affected {
  const { scan, root, cwd } = session;
  const filesOf = filesByModule(scan);
  const ids = new Map(filesOf.flatMap((files, id) => files.map((file) => [file, id] as const)));
  for (const [file, mistake] of changes.unknownFiles) {
    if (rowsTo(scan.store, ids.get(file)).length === 0) throw mistake;
  }

  const known = [...ids.keys()];
  const folders = changes.paths.filter(
    (file) => !ids.has(file) && isFolder(session.files, path.join(root, file)),
  );
  const changedFiles = [
    ...changes.paths.map(testOfSnapshot),
    ...known.filter(isWithinAny(folders)),
    ...governedFiles(scan, known, changes),
    ...importersOfFormerPackages(scan, changes.formerPackages),
  ];
  const reached = findDownstream(scan.store, [
    ...changedFiles.flatMap((file) => ids.get(file) ?? moduleOfDeclarationFile(scan.store, file) ?? []),
    ...changes.modules.flatMap((text) =>
      Array.from(selectArgument(session, text).modules, (name) => idOf(scan.store, name)),
    ),
  ]);

  const deleted = new Set(changes.deleted);
  const unscanned = changes.named.filter((file) => isSourceFile(file) && !folders.includes(file));
  const files = [
    ...new Set([
      ...scan.store.modules.flatMap((_, id) => (reached[id] ? at(filesOf, id) : [])),
      ...unscanned,
    ]),
  ]
    .filter((file) => !deleted.has(file) && (!onlyTests || isTestFile(scan, file)))
    .map((file) => (root === cwd ? file : relativeName(cwd, path.join(root, file))));
  return {
    files: files.sort(),
    warnings: [...changes.warnings, ...(onlyTests ? unscannedTestWarnings(scan) : [])],
  };
}

/** A test does not import its snapshot file, but a change to that file affects the test. */
function testOfSnapshot(file: string): string {
  return file.replace(/(?<=^|\/)__snapshots__\/([^/]+)\.snap$/, "$1");
}

/** A declaration file that is deleted or not scanned still belongs to its script's module. */
function moduleOfDeclarationFile(store: GraphStore, file: string): number | undefined {
  return isDeclarationFile(file) ? store.ids.get(moduleNameOf(file)) : undefined;
}
