import { at, groupBy } from "../../base/collections.js";
import { findComponents } from "../../graph/digraph.js";
import { folderOf, topOf } from "../../scan/disk/paths.js";
import { escapePath } from "../../select/escape-path.js";
import { modulesOf } from "../../select/units.js";
import type { Choices } from "../choices.js";
import { type Codebase, countOfAll } from "../codebase.js";
import { type DraftContract, idFor, ruleLines } from "../../draft/draft.js";
import { isUsualKind, kindNamed, SHARED } from "../folder-names.js";
import type { Kind, Kinds } from "./kind-patterns.js";
import { THRESHOLDS } from "../thresholds.js";

/** Tags that answer one question, such as `type:ui` and `type:util`. */
interface TagSet extends Kinds {
  readonly prefix: string;
}

const SCOPE = /^(?:scope|domain|context|app|area|module|product)\W$/;
/** These say nothing about who may import whom. */
const NO_ARCHITECTURE = /^(?:team|owner|status|stability|npm|lang|language|release|ci|publish)\W$/;
const PLAIN_TAG = /^[\w@.:/-]+$/;

/** The sets of tags that say what a project is, and those that say what it belongs to. */
export function readTags(codebase: Codebase): { kinds: TagSet[]; scopes: TagSet[] } {
  const sets = tagSets(codebase);
  return {
    kinds: sets.filter(({ prefix }) => !SCOPE.test(prefix)),
    scopes: sets.filter(({ prefix }) => SCOPE.test(prefix)),
  };
}

function tagSets(codebase: Codebase): TagSet[] {
  const { tags, problems } = codebase.scan.projects();
  if (problems.length > 0) return [];
  const projects = [...tags].filter(([folder]) => folder !== "." && codebase.sizeOf(folder) > 0);
  const prefixOf = (tag: string): string =>
    /^(?:[^:/]+[:/]|(?:type|scope|domain|platform|layer)-)/.exec(tag)?.[0] ?? "";
  const all = projects.flatMap(([folder, own]) =>
    own.filter((tag) => PLAIN_TAG.test(tag)).map((tag) => ({ folder, tag })),
  );
  return [...groupBy(all, ({ tag }) => prefixOf(tag))].flatMap(([prefix, written]) => {
    const twiceIn = (uses: typeof all): string[] =>
      [...groupBy(uses, ({ folder }) => folder)].flatMap(([folder, own]) => (own.length > 1 ? folder : []));
    // Bare tags may answer several questions at once.
    const uses =
      prefix === "" && twiceIn(written).length > 0
        ? written.filter(({ tag }) => isUsualKind(kindNamed(tag)))
        : written;
    const exceptions = SCOPE.test(prefix) ? [] : twiceIn(uses).map((folder) => `!${escapePath(folder)}`);
    if (
      NO_ARCHITECTURE.test(prefix) ||
      uses.length < projects.length * THRESHOLDS.minTaggedShare ||
      exceptions.length > THRESHOLDS.maxTwiceTagged
    )
      return [];
    const kinds = [...groupBy(uses, ({ tag }) => tag)]
      .sort()
      .map(([tag, { length }]) => ({
        name: kindNamed(tag.slice(prefix.length)),
        expressions: [`tag:${tag}`],
        modules: modulesOf(codebase.project.selectUnits([`tag:${tag}`, ...exceptions])),
        count: length,
      }))
      .filter(({ modules }) => modules.size > 0);
    const subject = /^(?:type\W|kind\W|)$/.test(prefix) ? "project" : prefix.slice(0, -1);
    return kinds.length > 1
      ? { subject, prefix, kinds, exceptions, folders: uses.map(({ folder }) => folder) }
      : [];
  });
}

/** Each scope may import itself and the shared ones, and what it is in the habit of importing. */
export function proposeScopes(
  codebase: Codebase,
  { prefix, kinds: scopes, folders }: TagSet,
  { leftOut, utilities }: Choices,
): DraftContract[] {
  const dependencies = codebase.dependenciesAmong(scopes.map(({ modules }) => modules));
  const [incoming, outgoing] = [
    groupBy(dependencies, ({ to }) => to),
    groupBy(dependencies, ({ from }) => from),
  ];
  const isShared = ({ name }: Kind, index: number): boolean =>
    SHARED.test(name) ||
    (!outgoing.has(index) &&
      (incoming.get(index)?.length ?? 0) >= Math.min(scopes.length - 1, Math.max(2, scopes.length / 2)));
  const shared = scopes.filter(isShared);
  const crossings = dependencies.filter(({ to }) => !shared.includes(at(scopes, to)));
  const isApp = ({ modules }: Kind): boolean =>
    folders.filter((folder) => modules.has(folder)).every((folder) => topOf(folder) === "apps");
  const hosts = scopes.filter((scope, index) => isApp(scope) && crossings.some(({ from }) => from === index));
  const meant = crossings.filter(
    ({ from, to, count }) =>
      ![...hosts, ...shared].includes(at(scopes, from)) &&
      count >= THRESHOLDS.minIntendedImports &&
      !outgoing.get(to)?.some((back) => back.to === from && back.count > count),
  );
  if (meant.length > scopes.length) return [];

  const tagOf = (scope: Kind): string => at(scope.expressions, 0);
  const own = `tag:${prefix}{name}`;
  const rules = [
    ...ruleLines(own, [own, ...shared.map(tagOf)]),
    ...hosts.flatMap((host) => ruleLines(tagOf(host), [`tag:${prefix}*`])),
    ...[...groupBy(meant, ({ from }) => from)].flatMap(([from, all]) =>
      ruleLines(tagOf(at(scopes, from)), all.map(({ to }) => tagOf(at(scopes, to))).sort()),
    ),
    ...leftOut.map((module) => `!${escapePath(module)}`),
  ];
  const word = prefix.slice(0, -1);
  const unscoped = [".", `!tag:${prefix}*`];
  const hasUnscoped = [...modulesOf(codebase.project.selectUnits(unscoped))].some(
    (module) => codebase.project.moduleInfo(module)?.file !== undefined,
  );
  const free = [
    ...(hasUnscoped ? [`$no-${idFor(word)}`] : []),
    ...[...leftOut, ...utilities].map(escapePath),
  ];
  return [
    {
      id: `${idFor(word)}s`,
      name: `Each ${word} keeps to itself`,
      type: "dependencies",
      comment: [`A project may import those of its own ${word}, and what the lines for its ${word} add.`],
      groups: hasUnscoped ? { [`no-${idFor(word)}`]: { modules: unscoped.join(", ") } } : {},
      options: { rules, utilities: free, ...codebase.tests.ignoreOptions },
    },
  ];
}

/** Proposes a ban on cycles between projects. It fixes no order, so it also holds for projects that are added later. */
export function proposeNoCycles(codebase: Codebase, { leftOut }: Choices): DraftContract[] {
  const projects = codebase.projects.filter((folder) => !leftOut.includes(folder));
  const dependencies = codebase.dependenciesAmong(projects);
  const successors = projects.map((): number[] => []);
  for (const { from, to } of dependencies) at(successors, from).push(to);
  const components = findComponents(successors);
  const onCycles = dependencies.filter(({ from, to }) => components[from] === components[to]);
  if (
    projects.length < 3 ||
    dependencies.length < 2 ||
    countOfAll(onCycles) > countOfAll(dependencies) * THRESHOLDS.maxShareOnCycles
  )
    return [];

  const { tags, problems } = codebase.scan.projects();
  // A project at the top holds the settings that all others import, and the tools that import them.
  const areKnown =
    problems.length === 0 &&
    !tags.has(".") &&
    codebase.projects.filter((folder) => tags.has(folder)).length >=
      codebase.projects.length * THRESHOLDS.minKnownProjects;
  const all = new Set(codebase.projects);
  const byParent = [...groupBy(codebase.projects, folderOf)].flatMap(([parent, family]) =>
    parent !== "." && codebase.foldersIn(parent).every((each) => all.has(each))
      ? `folder:${escapePath(parent)}/*`
      : family.map(escapePath),
  );
  const exceptions = codebase.projects
    .filter((each) => leftOut.includes(each))
    .map((each) => `!${escapePath(each)}`);
  return [
    {
      id: "no-cycles",
      name: "No cycles between projects",
      type: "acyclic",
      comment: ["Two projects that need each other cannot be built or released apart."],
      options: {
        modules: [...(areKnown ? ["tag:*"] : byParent), ...exceptions],
        between: areKnown && exceptions.length === 0 ? undefined : "units",
        ...codebase.tests.ignoreOptions,
      },
    },
  ];
}
