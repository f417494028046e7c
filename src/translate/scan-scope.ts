import { isWithin } from "../graph/hierarchy.js";
import { escapePath } from "../select/escape-path.js";
import type { DraftOptions } from "../draft/draft.js";
import {
  type FileSet,
  includesPath,
  isSuperset,
  isGlob,
  isSet,
  mapGlobs,
  boundingGlobs,
  mayOverlap,
  type Part,
  setOf,
  union,
  without,
} from "./kit/file-sets.js";
import { normalizeGlob, withoutCoveredGlobs, withAlternatives } from "./kit/globs.js";
import { isWritable } from "./kit/expression-writer.js";
import type { Origin, TranslatedContract } from "./kit/translation.js";

const SCRIPT_EXTENSIONS = ["ts", "tsx", "mts", "cts", "js", "jsx", "mjs", "cjs"];

/** Which files are scanned: those that some rule is about, less those that the tool applies no rule to. */
export interface ScanScope {
  readonly roots: readonly string[];
  readonly settings: DraftOptions;
  /** The scanned files that a rule with this scope leaves alone. */
  outside(scope: FileSet): FileSet;
}

export function scanScopeOf(
  contracts: readonly TranslatedContract[],
  { session, folder }: Origin,
  unreadable: readonly string[],
): ScanScope {
  const sources = [...session.scan.files.keys()];
  const scopes = [...new Set(contracts.map(({ scope }) => scope))];
  const known = new Set([
    ...SCRIPT_EXTENSIONS,
    ...sources.map((file) => file.slice(file.lastIndexOf(".") + 1)),
  ]);
  const extensions = [...known].filter((each) => scopes.some((scope) => mayOverlap(scope, `**/*.${each}`)));
  const anyExtension = (scope: FileSet): FileSet =>
    mapGlobs(scope, (glob) => {
      const stem = glob.replace(/\.\w+$/, "");
      const isAny =
        stem.endsWith("*") && extensions.every((each) => globsIn(scope).includes(`${stem}.${each}`));
      return isAny ? normalizeGlob(`${stem}.*`) : glob;
    });

  const topsOf = (set: FileSet): string[] => boundingGlobs(set).map((glob) => topFolderOf(glob, folder));
  const needed = contracts.flatMap(({ importers, scope }) => {
    const tops = topsOf(importers);
    return tops.includes(folder) ? topsOf(scope) : tops;
  });
  const checked = union(...scopes);
  const hasCode = (root: string): boolean =>
    sources.some((file) => isWithin(file, root) && includesPath(checked, file));
  // A root must have files, so one that is yet to come takes all.
  const roots = needed.includes(folder) || !needed.every(hasCode) ? [folder] : [...new Set(needed)].sort();
  const underRoots = setOf(...roots.map((root) => normalizeGlob(`${root}/**`)));

  const skipped = withoutCoveredGlobs(scopes.flatMap(({ exclude }) => exclude.flatMap(plainGlobsIn))).filter(
    (glob) =>
      mayOverlap(underRoots, glob) &&
      isWritable(glob) &&
      scopes.every(({ exclude }) => isSuperset(setOf(...exclude), glob)),
  );
  const exclude = [
    ...[...known].filter((each) => !extensions.includes(each)).map((each) => `*.${each}`),
    ...skipped
      .filter((glob) => !/node_modules/.test(glob) && !skipped.includes(`${glob}/**`))
      .map(excludeItem),
    ...unreadable.filter((file) => includesPath(underRoots, file)).map(excludeItem),
  ];
  return {
    roots,
    settings: {
      [roots.length > 1 ? "root_packages" : "root_package"]: roots.map(escapePath),
      exclude: withAlternatives(exclude),
    },
    outside(scope) {
      const { include, exclude: ignored } = anyExtension(scope);
      const excepted = union(without(underRoots, setOf(...include)), setOf(...ignored));
      return without(excepted, setOf(...skipped));
    },
  };
}

function globsIn(part: Part): string[] {
  return isSet(part) ? [...part.include, ...part.exclude].flatMap(globsIn) : isGlob(part) ? [part] : [];
}

function plainGlobsIn(part: Part): string[] {
  if (isGlob(part)) return [part];
  return isSet(part) && part.exclude.length === 0 ? part.include.flatMap(plainGlobsIn) : [];
}

/** The child of the folder that holds all that the glob matches, or else the folder. */
function topFolderOf(glob: string, folder: string): string {
  const depth = folder === "." ? 1 : folder.split("/").length + 1;
  const segments = glob.split("/");
  const top = segments.slice(0, depth).join("/");
  return segments.length > depth && !/[*{]/.test(top) ? top : folder;
}

/** An item with no slash could be meant at any depth. */
export function excludeItem(glob: string): string {
  const item = glob.replace(/\/\*\*$/, "");
  return item.includes("/") ? item : `./${item}`;
}
