import { posix } from "node:path";
import type { Diagnostic } from "../base/diagnostic.js";
import { placeOfOption, readSection } from "../config/sections.js";
import { once, reachableFrom } from "../base/collections.js";
import { compileGlob } from "../base/wildcard.js";
import type { OptionsOf } from "../config/fields/field.js";
import { existingModule, fields } from "../config/fields/fields.js";
import {
  CLASS_KEYS,
  CLASS_OPTIONS,
  type NamePattern,
  namePatterns,
  namesFor,
  unmetPatterns,
} from "../config/fields/name-patterns.js";
import type { Project } from "../select/project.js";
import { idPrefixesOf, type RawSection } from "../config/raw-configuration.js";
import type { Scan } from "../scan/scan.js";
import { isNegated, parseExpression } from "../select/expression.js";
import type { Declarations } from "../scan/source-facts.js";
import { modulesOf } from "../select/units.js";
import { type ProblemsAndWarnings, splitBySeverity } from "./faults.js";
import type { Setup } from "./setup.js";

export const GROUP_OPTIONS = {
  modules: fields.list(existingModule, {
    default: [],
    description: "The modules or groups to choose from. The default is the whole project.",
  }),
  paths: namePatterns("Patterns for a file's whole path, such as `**/*.stories.tsx`.", (text) =>
    text.replace(/^\.\//, ""),
  ),
  ...CLASS_OPTIONS,
  function_names: namePatterns("Patterns for a function's name."),
  directives: namePatterns("Patterns for a file's directive, such as `use client`."),
};

type Criteria = OptionsOf<typeof GROUP_OPTIONS>;

/** Whether an edit to a file can change what a group holds. */
export function selectsByDeclarations({ configuration }: Setup): boolean {
  const declared = [...CLASS_KEYS, "function_names", "directives"];
  return (configuration?.groups ?? []).some(({ options }) => declared.some((key) => options.has(key)));
}

/** Reads the group sections into `groups`, which the project's selector already looks at. */
export function readGroups(
  { configuration, settings }: Setup,
  scan: Scan,
  projectOf: (section: RawSection) => Project,
  groups: Map<string, () => readonly string[]>,
): ProblemsAndWarnings {
  const sections = configuration?.groups ?? [];
  // One group may name another, so all are known before any is checked against the project.
  const known = new Map(
    sections.map((section) => [
      section.id,
      { section, criteria: readSection(section, GROUP_OPTIONS).values },
    ]),
  );
  const loops = sections.flatMap((section) => loopFaults(section, known));
  for (const [id, { section, criteria }] of known) {
    groups.set(
      id,
      once(() => (loops.length > 0 ? [...scan.files.values()] : membersOf(criteria, projectOf(section)))),
    );
  }

  const faults = sections.flatMap((section): readonly Diagnostic[] => {
    const { values, faults } = readSection(section, GROUP_OPTIONS, { project: projectOf(section) });
    if (faults.length > 0) return faults;
    if (Object.values(values).some((list) => list.length > 0))
      return values.paths
        .flatMap((pattern) => nearMissOf(pattern, section, scan, projectOf(section)))
        .filter(({ suggestion }) => !values.paths.some(({ text }) => text === suggestion?.text));
    const message = `The group '${section.id}' does not say what it selects. Add one of ${Object.keys(GROUP_OPTIONS).join(", ")}.`;
    return [{ code: "missing-option", message, severity: "error", ...placeOfOption(section) }];
  });
  return splitBySeverity([...loops, ...faults], configuration?.file, settings.unmatched_modules_alerting);
}

/** A path may match no file yet. It is probably a mistake if it would match at another depth, as a folder or with an extension. */
function nearMissOf(pattern: NamePattern, section: RawSection, scan: Scan, project: Project): Diagnostic[] {
  const fitsAFile = (matches: NamePattern["matches"]): boolean =>
    scan.store.modules.some(
      ({ file }) => file !== undefined && fitsPaths([{ text: "", negated: false, matches }], file, project),
    );
  if (pattern.text.startsWith("/") || fitsAFile((path) => pattern.matches(path))) return [];
  const text = pattern.text.replace(/^\.\/|\/$/g, "");
  const meant = [`${text}/**`, `${text}.*`, ...(text.includes("/") ? [] : [`**/${text}`])].find((each) => {
    const glob = compileGlob(each);
    return fitsAFile((path) => glob.matches(path));
  });
  if (meant === undefined) return [];
  return [
    {
      code: "empty-selection",
      message: `paths: No file has the whole path '${pattern.text}'. Did you mean '${meant}'?`,
      severity: "warning",
      ...placeOfOption(section, "paths", pattern.text),
      item: pattern.text,
      suggestion: { replaces: pattern.text, text: meant },
    },
  ];
}

function membersOf(criteria: Criteria, project: Project): string[] {
  const { modules, paths, ...declared } = criteria;
  const inside = modulesOf(
    project.selectUnits(modules.every(isNegated) ? [".", "./**", ...modules] : modules),
  );
  const needsParse = Object.values(declared).some((patterns) => patterns.length > 0);
  return [...inside].sort().filter((name) => {
    const { file, scanned } = project.moduleInfo(name) ?? {};
    if (file === undefined || !fitsPaths(paths, file, project)) return false;
    return !needsParse || (scanned && declares(project.declarationsOf(file), criteria));
  });
}

export function fitsPaths(paths: readonly NamePattern[], file: string, { folder }: Project): boolean {
  return (
    paths.length === 0 || passes(paths, [folder === "." ? file : posix.relative(`/${folder}`, `/${file}`)])
  );
}

function passes(patterns: readonly NamePattern[], names: readonly string[]): boolean {
  return unmetPatterns(patterns, names).length === 0;
}

/** The keys about classes must all hold for one and the same class. */
function declares({ classes, functions, directives }: Declarations, criteria: Criteria): boolean {
  const classKeys = CLASS_KEYS.filter((key) => criteria[key].length > 0);
  const { function_names } = criteria;
  return (
    passes(criteria.directives, directives) &&
    (function_names.length === 0 || functions.some(({ name }) => passes(function_names, [name]))) &&
    (classKeys.length === 0 ||
      classes.some((each) => classKeys.every((key) => passes(criteria[key], namesFor(key, each)))))
  );
}

/** A fault for each line through which the group comes to name itself. */
function loopFaults(
  section: RawSection,
  known: ReadonlyMap<string, { readonly section: RawSection; readonly criteria: Criteria }>,
): Diagnostic[] {
  const linesOf = ({ id }: RawSection): readonly string[] => known.get(id)?.criteria.modules ?? [];
  const groupIn = (line: string, from: RawSection): RawSection[] => {
    const name = /^\$(.+)/.exec(parseExpression(line).body)?.[1];
    return name === undefined
      ? []
      : idPrefixesOf(from)
          .flatMap((prefix) => known.get(prefix + name)?.section ?? [])
          .slice(0, 1);
  };
  return linesOf(section).flatMap((line) => {
    const reached = reachableFrom(groupIn(line, section), (group) =>
      linesOf(group).flatMap((each) => groupIn(each, group)),
    );
    if (!reached.has(section)) return [];
    const message = `modules: '${line}' makes the group '${section.id}' depend on itself. Name its modules here instead.`;
    return { code: "group-loop", message, severity: "error", ...placeOfOption(section, "modules", line) };
  });
}
