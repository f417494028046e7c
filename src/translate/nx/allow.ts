import { type FileSet, setOf, union } from "../kit/file-sets.js";
import { matches, normalizeGlob } from "../kit/globs.js";
import { readJson } from "../kit/loader.js";
import { globsOf, expandRegex } from "../kit/regex-globs.js";
import type { Origin } from "../kit/translation.js";
import { asObject, parseRegex, asStrings } from "../kit/values.js";
import type { Projects } from "./projects.js";

/** The files and packages that the specifiers under `allow` lead to. */
export interface Allowed {
  /** The files that may be imported by a path instead of their project's name. */
  readonly byPath: FileSet;
  readonly inProjects: FileSet;
  readonly packages: readonly string[];
  readonly notes: readonly string[];
}

/** Whether a specifier matches an item of `allow`, by Nx's own rules. */
export function fits(pattern: string, specifier: string, { file }: Origin): boolean {
  if (pattern.endsWith("/**")) return specifier.startsWith(pattern.slice(0, -2));
  if (pattern.endsWith("/*"))
    return specifier.startsWith(pattern.slice(0, -1)) && !specifier.includes("/", pattern.length - 1);
  const [start = "", end] = pattern.split("/**/");
  return end === undefined
    ? parseRegex(pattern, file).test(specifier)
    : specifier.startsWith(start) && specifier.endsWith(end);
}

export function findAllowed(patterns: readonly string[], projects: Projects, origin: Origin): Allowed {
  const { project, scan } = origin.session;
  const isAllowed = (specifier: string): boolean =>
    patterns.some((pattern) => fits(pattern, specifier, origin));
  const aliases = ["tsconfig.json", "tsconfig.base.json"].flatMap((file) =>
    Object.entries(asObject(asObject(readJson(origin.session, file).compilerOptions).paths)),
  );
  const imported =
    patterns.length === 0 ? [] : projects.imports().filter(({ specifier }) => isAllowed(specifier));
  // Nx generates a pattern that allows its configuration files by their name, in any folder.
  const byName = patterns.flatMap((pattern) =>
    pattern.startsWith("^.*/") && pattern.endsWith("$")
      ? expandRegex(pattern).all.flatMap(({ text }) => globsOf(text))
      : [],
  );
  const anywhere = byName.map((glob) =>
    glob.replace("**/*/", "**/").replace(/(?<!\.(?:[cm]?[jt]sx?|json)|\*)$/, ".*"),
  );
  const reached = imported.flatMap((details) => project.moduleInfo(details.imported)?.file ?? []);
  const isInProject = (glob: string): boolean =>
    projects.ownerOf(".") !== undefined ||
    reached.some((file) => matches(glob, file) && projects.ownerOf(file));
  const files = [
    ...aliases
      .filter(([alias]) => isAllowed(alias.replace("*", "a")))
      .flatMap(([, targets]) =>
        asStrings(targets).map((target) => normalizeGlob(target.replace(/\*$/, "**"))),
      ),
    ...[...scan.workspaces].filter(([name]) => isAllowed(name)).map(([, folder]) => `${folder}/**`),
    ...reached,
  ].filter((file) => !anywhere.some((glob) => matches(glob, file)));
  const relative = imported
    .filter(({ specifier }) => /^(?:\.|\/?(?:apps|libs)\/)/.test(specifier))
    .map((details) => project.moduleInfo(details.imported)?.file);
  const sets = (some: readonly string[]): FileSet => union(...some.map((file) => setOf(file)));
  const packages = new Set(
    imported.flatMap(({ imported: name }) => (project.moduleInfo(name)?.kind === "package" ? name : [])),
  );
  const named = patterns.filter(
    (pattern) =>
      /^@?[\w/.-]+$/.test(pattern) &&
      !aliases.some(([alias]) => alias === pattern) &&
      !scan.workspaces.has(pattern),
  );
  return {
    inProjects: sets([...anywhere.filter(isInProject), ...files.filter((file) => projects.ownerOf(file))]),
    byPath: sets([...anywhere, ...files.filter((file) => relative.includes(file))]),
    packages: [...new Set([...packages, ...named])],
    notes: patterns.every((pattern) => pattern.startsWith("^.*/"))
      ? []
      : ["'allow' is written as the files that its specifiers lead to today."],
  };
}
