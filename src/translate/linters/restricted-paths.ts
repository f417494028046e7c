import path from "node:path";
import { at, groupBy } from "../../base/collections.js";
import { relativeName } from "../../base/native-paths.js";
import { isFolder } from "../../fs/file-system.js";
import { isWithin } from "../../graph/hierarchy.js";
import { idFor } from "../../draft/draft.js";
import type { RuleUse } from "./rule-uses.js";
import { allowOnly, forbid } from "../kit/contract-bodies.js";
import {
  filesIn,
  type FileSet,
  globSet,
  isEmpty,
  isGlob,
  keyOf,
  mapGlobs,
  NOTHING,
  boundingGlobs,
  setOf,
  union,
  without,
} from "../kit/file-sets.js";
import { normalizeGlob } from "../kit/globs.js";
import { notTranslated, type Origin, mergeTranslations, type Translation } from "../kit/translation.js";
import { type ConfigObject, asObject, asList, asString, asStrings } from "../kit/values.js";

/** The rule calls the importers `target`, and what they may not import `from`. */
interface Zone {
  readonly importers: FileSet;
  readonly restricted: FileSet;
  readonly message: string | undefined;
  readonly differences: readonly string[];
}

const MAX_LIST_LENGTH_IN_A_NAME = 40;
const GLOB = /^!|\*|\{.*,.*\}|\[.+\]|[@!?+]\(.*\)|\(.*\|.*\)/;

export function translateRestrictedPaths(
  { rule, options = {}, severity, scope }: RuleUse,
  origin: Origin,
): Translation {
  const base = path.resolve(origin.session.root, origin.folder, asString(options.basePath) ?? ".");
  const zones = asList(options.zones).map((zone) => readZone(asObject(zone), base, origin, rule));
  const isIdle = ({ importers, restricted }: Zone): boolean => isEmpty(importers) || isEmpty(restricted);
  // Zones that each keep one folder from importing its siblings are joined into one contract.
  const groups = groupBy(
    zones.filter((zone) => !isIdle(zone)),
    (zone) => (sparesOnlyItself(zone) ? JSON.stringify([zone.restricted.include, zone.message]) : zone),
  );
  const contracts = [...groups.values()].map((same) => {
    const { restricted, message, differences } = at(same, 0);
    const importers = union(...same.map((zone) => zone.importers));
    const banned = setOf(...restricted.include);
    const isJoined = same.length > 1;
    const [from, to] = [wordsFor(importers), wordsFor(banned)];
    const others = sparesOnlyItself(at(same, 0)) ? "the rest of " : "";
    return {
      id: isJoined ? `${idFor(at(to, 0))}-apart` : `${idFor(at(from, 0))}-not-to-${idFor(at(to, 0))}`,
      name: `${inWords(from)} may not import ${others}${inWords(to)}`,
      severity,
      message,
      scope,
      differences,
      ...(isJoined
        ? allowOnly([{ units: importers, allowed: setOf("**"), banned }])
        : forbid(importers, restricted)),
    };
  });
  const idle = zones.flatMap((zone, index) =>
    isIdle(zone) ? notTranslated(`Zone ${index + 1} of ${rule}`, "it restricts nothing") : [],
  );
  return mergeTranslations([{ contracts, notes: [] }, ...idle]);
}

function readZone(zone: ConfigObject, base: string, { session }: Origin, rule: string): Zone {
  const pathFrom = (folder: string, written: string): string =>
    relativeName(session.root, path.resolve(folder, written.replaceAll("\\", "/")));
  const isWrittenAsGlob = (written: string): boolean => GLOB.test(written.replace(session.root, ""));
  const setFor = (name: string, isPattern: boolean): FileSet => {
    const isFile = /\.\w+$/.test(name) && !isFolder(session.files, path.join(session.root, name));
    const set = isPattern ? globSet(name) : setOf(isFile ? name : normalizeGlob(`${name}/**`));
    // A pattern is tested on the whole path of a file, so one that ends in a folder's name matches none.
    const files = mapGlobs(set, (glob) => (/[.*][^/]*$/.test(glob) ? glob : []));
    return mapGlobs(files, (glob) => glob.replace(/^(?:.*\/)?node_modules\//, "npm:/"));
  };
  const [sources, exceptions] = [asStrings(zone.from), asStrings(zone.except)];
  const differences: string[] = [];
  const restricted = sources.map((source) => {
    const name = pathFrom(base, source);
    const isPattern = isWrittenAsGlob(source);
    const folder = path.resolve(session.root, name);
    const isValid = exceptions.every((each) =>
      isPattern ? isWrittenAsGlob(each) : isWithin(pathFrom(folder, each), name),
    );
    if (!isValid)
      differences.push(
        "ESLint refuses the zone's exceptions and reports each such import, so none is made here.",
      );
    const excepted = (isValid ? exceptions : []).map((each) => {
      if (!isPattern) return setFor(pathFrom(folder, each), false);
      const pattern = each.replace(/^!+/, "");
      // Only import-x reads such a pattern from the base path. Otherwise it must match an absolute path.
      const counts = rule.startsWith("import-x") || pattern.startsWith("**") || path.isAbsolute(pattern);
      if (!counts) differences.push(`The pattern ${pattern} of an exception matches nothing, as in ESLint.`);
      const matched = counts
        ? setFor(pattern.startsWith("**") ? pattern : pathFrom(base, pattern), true)
        : NOTHING;
      return (each.length - pattern.length) % 2 === 1 ? without(setFor(name, true), matched) : matched;
    });
    return without(setFor(name, isPattern), ...excepted);
  });
  if (new Set(sources.map((source) => isWrittenAsGlob(source))).size > 1)
    differences.push(
      "ESLint refuses a 'from' with both globs and paths, and reports every import. Here each is read as meant.",
    );
  const importers = filesIn(
    union(...asStrings(zone.target).map((each) => setFor(pathFrom(base, each), isWrittenAsGlob(each)))),
  );
  return { importers, restricted: union(...restricted), message: asString(zone.message), differences };
}

function sparesOnlyItself({ importers, restricted }: Zone): boolean {
  const [folder, ...others] = importers.include;
  const isPlainFolder =
    folder !== undefined && isGlob(folder) && /^[^*]+\/\*\*$/.test(folder) && others.length === 0;
  return (
    isPlainFolder &&
    restricted.include.length === 1 &&
    keyOf(setOf(...restricted.exclude)) === keyOf(importers)
  );
}

function wordsFor(set: FileSet): string[] {
  return boundingGlobs(set).map((glob) => glob.replace(/^npm:\/|\/\*\*$/g, ""));
}

/** Joins the names. If the list is long, each is cut to its last segment. */
function inWords(names: readonly string[]): string {
  const whole = names.join(", ");
  return whole.length <= MAX_LIST_LENGTH_IN_A_NAME
    ? whole
    : names.map((name) => name.replace(/^.*\/(?=[^*]+$)/, "")).join(", ");
}
