import type { Session } from "../engine/session.js";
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
  partsOf,
  setOf,
  union,
  without,
} from "./kit/file-sets.js";
import { normalizeGlob, withoutCoveredGlobs, withAlternatives } from "./kit/globs.js";
import { isWritable } from "./kit/expression-writer.js";
import type { Origin, TranslatedContract } from "./kit/translation.js";

const SCRIPT_EXTENSIONS = ["ts", "tsx", "mts", "cts", "js", "jsx", "mjs", "cjs"];

/** Which files are scanned: the top folders that some rule is about, without the files that every rule skips. */
export interface ScanScope {
  readonly roots: readonly string[];
  readonly settings: DraftOptions;
  /** The scanned files that a rule with this scope leaves alone. */
  outside(scope: FileSet): FileSet;
  /** The scope, without the conditions that every scanned file meets. */
  inside(scope: FileSet): FileSet;
}

/** With `existing`, the configuration that is added to, all that is scanned today stays scanned. */

export function scanScopeOf(
  contracts: readonly TranslatedContract[],
  { session, folder }: Origin,
  unreadable: readonly string[],
  existing: Session | undefined,
): ScanScope {
  const sources = [...session.scan.files.keys()];
  const scopes = [...new Set(contracts.map(({ scope }) => scope))];
  const known = new Set([
    ...SCRIPT_EXTENSIONS,
    ...sources.map((file) => file.slice(file.lastIndexOf(".") + 1)),
  ]);
  const extensions = [...known].filter(
    (each) => existing !== undefined || scopes.some((scope) => mayOverlap(scope, `**/*.${each}`)),
  );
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
  // A root must have files. So if a rule is about a folder that does not exist yet, everything is scanned.
  const own = needed.includes(folder) || !needed.every(hasCode) ? [folder] : needed;
  const earlier = existing?.scan.roots ?? [];
  const wanted = [...new Set([...own, ...earlier])];
  const roots = wanted
    .filter((root) => !wanted.some((other) => other !== root && isWithin(root, other)))
    .sort();
  const under = (folders: readonly string[]): FileSet =>
    setOf(...folders.map((root) => normalizeGlob(`${root}/**`)));
  const underRoots = under(roots);

  const skipped = withoutCoveredGlobs(scopes.flatMap(exceptionsIn)).filter(
    (glob) =>
      mayOverlap(underRoots, glob) &&
      (!mayOverlap(under(earlier), glob) || /node_modules/.test(glob)) &&
      isWritable(glob) &&
      scopes.every((scope) => isSuperset(setOf(...scope.exclude), glob) || !mayOverlap(scope, glob)),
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
      exclude: [...withAlternatives(exclude), ...(existing?.settings.exclude ?? [])],
    },
    inside(scope) {
      const simplify = (set: FileSet): FileSet => ({
        include: set.include.flatMap((part) => (isSet(part) ? partsOf(simplify(part)) : part)),
        exclude: without(setOf(...set.exclude), setOf(...skipped)).include.filter(
          (part) =>
            mayOverlap(underRoots, part) && !(isGlob(part) && /\.(?:json|md|s?css|ya?ml)$/.test(part)),
        ),
      });
      return simplify(anyExtension(scope));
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

function exceptionsIn({ include, exclude }: FileSet): string[] {
  return [...exclude.flatMap(plainGlobsIn), ...include.filter(isSet).flatMap(exceptionsIn)];
}

function plainGlobsIn(part: Part): string[] {
  if (isGlob(part)) return [part];
  return isSet(part) && part.exclude.length === 0 ? part.include.flatMap(plainGlobsIn) : [];
}

/** The child of `folder` that holds every match of the glob. If there is none, it is `folder` itself. */
function topFolderOf(glob: string, folder: string): string {
  const depth = folder === "." ? 1 : folder.split("/").length + 1;
  const segments = glob.split("/");
  const top = segments.slice(0, depth).join("/");
  return segments.length > depth && !/[*{]/.test(top) ? top : folder;
}

/** An item for `exclude`. Without a slash it would match at any depth, so it gets `./`. */
export function excludeItem(glob: string): string {
  const item = glob.replace(/\/\*\*$/, "");
  return item.includes("/") ? item : `./${item}`;
}
