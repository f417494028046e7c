import path from "node:path";
import { CONFIGURATION_NAMES } from "../base/configuration-names.js";
import { type Diagnostic, UserError } from "../base/diagnostic.js";
import { relativeName } from "../base/native-paths.js";
import { hasWildcard } from "../base/wildcard.js";
import { ancestorsOf, isWithin, PROJECT_ROOT } from "../graph/hierarchy.js";
import { isFolder, realPathOf } from "../fs/file-system.js";
import { CachedFileSystem } from "../scan/disk/cached-file-system.js";
import { expandGlob } from "../scan/disk/expand-glob.js";
import { createLayout } from "../scan/layout/layout.js";
import { withBases } from "./extends.js";
import {
  type Inclusion,
  inclusionsAround,
  type RawConfiguration,
  type RawSection,
} from "./raw-configuration.js";
import {
  configurationFileIn,
  type FileContent,
  type ReadContext,
  readFile,
  readIfOurs,
  requireSections,
} from "./read-file.js";
import { placeOfOption } from "./sections.js";
import { COMMON_OPTIONS, filesNamedBy, hasRoots, isSetting, readSettings } from "./settings.js";

/** The settings that an included file may have, besides those that a contract can override. */
const LOCAL_SETTINGS = new Set(["include", "extends", "contract_types", "aliases"]);

/** `.:layers` names the top configuration's contract where an included file has one with the same id. */
const TOP_PREFIX = `${PROJECT_ROOT}:`;

/** Adds the contracts and groups of all included files, at any depth. */
export function withIncluded(top: RawConfiguration, context: ReadContext): RawConfiguration {
  if (!top.session.options.has("include")) return top;
  const root = path.dirname(top.path);
  const disk = new CachedFileSystem(root, context.files);
  const realTop = realPathOf(context.files, top.path);
  /** A file's identity. Links to one file from several folders count separately, as names are read from the folder. */
  const realOf = (file: string): string =>
    realPathOf(context.files, file) === realTop
      ? realTop
      : path.join(realPathOf(context.files, path.dirname(file)), path.basename(file));
  const whole = {
    ...top,
    contracts: [...top.contracts],
    groups: [...top.groups],
    sources: [...top.sources],
    inclusions: [] as Inclusion[],
    leftOut: [] as string[],
    problems: [...top.problems],
  };
  const seen = new Set(top.sources.map((source) => realOf(source.path)));

  const { gitIgnore } = createLayout(disk);
  /** Build output and a second work tree hold copies of configurations, which a wildcard must skip. */
  const isCopy = (found: string): boolean =>
    ancestorsOf(found).some(
      (folder) =>
        folder !== PROJECT_ROOT && (gitIgnore.ignores(folder, true) || gitIgnore.isNestedWorkTree(folder)),
    );

  function filesAt(folder: string, pattern: string): string[] {
    return expandGlob(disk, folder, pattern.replaceAll("\\", "/")).flatMap((found) => {
      if (hasWildcard(pattern) && isCopy(found)) return [];
      const absolute = path.resolve(root, found);
      if (!isFolder(context.files, absolute)) return absolute;
      return configurationFileIn(context, absolute) ?? [];
    });
  }

  function include(session: RawSection, parent: Inclusion | undefined, includers: readonly string[]): void {
    const folder = parent?.folder ?? PROJECT_ROOT;
    const lines = filesNamedBy(session, "include");
    const leftOut = lines
      .filter((line) => line.startsWith("!"))
      .flatMap((line) => filesAt(folder, line.slice(1).trim()));
    whole.leftOut.push(...leftOut);
    for (const line of lines.filter((each) => !each.startsWith("!"))) {
      const complain = (code: string, message: string): void => {
        whole.problems.push({
          code,
          message: `include: ${message}`,
          item: line,
          ...placeOfOption(session, "include", line),
        });
      };
      const isPattern = hasWildcard(line);
      let isUsed = false;
      for (const file of filesAt(folder, line)) {
        const real = realOf(file);
        // A wildcard may match the file that it is written in, which is no loop.
        if (includers.includes(real) && isPattern) continue;
        if (includers.includes(real))
          complain(
            "configuration-loop",
            `'${line}' includes this file in turn, which makes a loop. Remove one link.`,
          );
        try {
          const isNew = !seen.has(real) && !leftOut.includes(file);
          const content = isNew && (isPattern ? readIfOurs(context, file) : readFile(context, file));
          isUsed ||= content !== undefined;
          if (!content) continue;
          seen.add(real);
          const inclusion = add(content, parent);
          include(inclusion.session, inclusion, [...includers, real]);
        } catch (error) {
          if (!(error instanceof UserError)) throw error;
          isUsed = true;
          whole.problems.push(...error.problems);
        }
      }
      if (!isUsed)
        complain(
          "missing-file",
          `'${line}' matches no configuration. It is a path from the folder of this file; correct it or remove it.`,
        );
    }
  }

  function add(content: FileContent, parent: Inclusion | undefined): Inclusion {
    const part = withBases(requireSections(content), context);
    const file = relativeName(root, part.path);
    const folder = path.posix.dirname(file);
    const goesByFolder = folder !== PROJECT_ROOT && CONFIGURATION_NAMES.includes(path.posix.basename(file));
    const inclusion = { folder, prefix: `${goesByFolder ? folder : file}:`, session: part.session, parent };
    const adopt = (section: RawSection): RawSection => ({
      ...section,
      id: inclusion.prefix + section.id,
      inclusion,
    });
    whole.inclusions.push(inclusion);
    whole.contracts.push(...part.contracts.map(adopt).map(withDefaults));
    whole.groups.push(...part.groups.map(adopt));
    whole.sources.push(...part.sources);
    whole.problems.push(
      ...part.problems,
      ...readSettings(part.session).faults,
      ...misplacedSettings(part, top),
    );
    return inclusion;
  }

  include(top.session, undefined, [realOf(top.path)]);
  whole.problems.push(...repeatedIds(whole.contracts), ...repeatedIds(whole.groups));
  return whole;
}

/**
 * Gives the full id for a contract's name as written at a path. The nearest included file around the path that has
 * such a contract wins. Without one, the name is the id.
 */
export function contractIdAt(
  { contracts, inclusions }: RawConfiguration,
  name: string,
  place: string,
): string {
  if (inclusions.length === 0) return name;
  const isKnown = (id: string): boolean => contracts.some((section) => section.id === id);
  if (name.startsWith(TOP_PREFIX) && !isKnown(name)) return name.slice(TOP_PREFIX.length);
  const nearestFirst = inclusions
    .filter(({ folder }) => isWithin(place, folder))
    .sort((a, b) => b.folder.length - a.folder.length);
  const around = nearestFirst.filter(({ folder }) => folder !== PROJECT_ROOT || !isKnown(name));
  return around.map(({ prefix }) => prefix + name).find(isKnown) ?? name;
}

/**
 * The ids that `--contract` means in a folder. If no nearer contract has the name, it means that of every included
 * file.
 */
export function contractIdsAt(configuration: RawConfiguration, name: string, folder: string): string[] {
  const { contracts } = configuration;
  const nearest = contractIdAt(configuration, name, folder);
  const included = contracts.filter(({ id, inclusion }) => inclusion && id === inclusion.prefix + name);
  return included.length === 0 || contracts.some(({ id }) => id === nearest)
    ? [nearest]
    : included.map(({ id }) => id);
}

/** The reverse of `contractIdAt`: how a comment in this file names the contract. */
export function contractNameAt(configuration: RawConfiguration, id: string, place: string): string {
  const prefix = configuration.contracts.find((section) => section.id === id)?.inclusion?.prefix ?? "";
  const names = [id.slice(prefix.length), id, TOP_PREFIX + id];
  return names.find((name) => contractIdAt(configuration, name, place) === id) ?? id;
}

/** Gives a contract the overridable settings of its own file and of the files that include that one. */
function withDefaults(section: RawSection): RawSection {
  const options = new Map(section.options);
  for (const { session } of inclusionsAround(section.inclusion)) {
    for (const [key, option] of session.options)
      if (isDefault(key) && !options.has(key)) options.set(key, { ...option, inherited: true });
  }
  return { ...section, options };
}

function isDefault(key: string): boolean {
  return isSetting(key) && key in COMMON_OPTIONS;
}

/**
 * Reports the settings that only the top file may have, since one scan serves all files. A file with roots may have
 * them, because it needs them to run alone.
 */
function misplacedSettings({ session, path: own }: RawConfiguration, top: RawConfiguration): Diagnostic[] {
  if (hasRoots(session)) return [];
  return [...session.options]
    .filter(([key]) => isSetting(key) && !isDefault(key) && !LOCAL_SETTINGS.has(key))
    .filter(([, { inherited, source }]) => !inherited && source?.path === own)
    .map(([key]) => ({
      code: "misplaced-setting",
      message: `'${key}' is about the whole run, so it has no effect in an included file. Move it to ${top.file}.`,
      item: key,
      ...placeOfOption(session, key),
    }));
}

/** Reports ids that occur twice, which happens only when one folder has two included files. */
function repeatedIds(sections: readonly RawSection[]): Diagnostic[] {
  const firsts = new Map(sections.toReversed().map((section) => [section.id, section]));
  return sections.flatMap((section) => {
    const first = firsts.get(section.id) ?? section;
    const message = `The id '${section.id}' is already used in ${first.source?.file ?? ""}. Give each its own id.`;
    return first === section ? [] : { code: "repeated-id", message, ...placeOfOption(section) };
  });
}
