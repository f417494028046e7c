// A specifier has a start (a relative path, an alias or a package's name) and an ending (an extension, none, or a
// folder for its index). Candidates are listed with the one most like the example first, and the resolver is the judge.
import path from "node:path";
import { entry, once } from "../../base/collections.js";
import { relativeName } from "../../base/native-paths.js";
import { ancestorsOf } from "../../graph/hierarchy.js";
import { baseName, childOf, folderOf, isRelativeSpecifier } from "../../scan/disk/paths.js";
import { declaredVersion, splitPackageSpecifier } from "../../scan/layout/package-files.js";
import { type ImportRequest, STATIC_IMPORT } from "../../scan/parse/parsed-file.js";
import {
  implementationOf,
  isScript,
  isSourceFile,
  moduleNameOf,
  withoutScriptExtension,
} from "../../scan/source-files.js";
import type { EditedProject } from "../edited-project.js";
import { type Alias, aliasesFor, matchStar } from "./aliases.js";
import { findSpecifiers } from "./find-specifiers.js";

/** An existing import whose style is to be copied. Its files are named as they were when it was written. */
export interface Example extends Partial<ImportRequest> {
  readonly specifier: string;
  readonly importer: string;
  /** The file that it leads to. */
  readonly target: string;
}

/** What marks a file as the one for a platform or a screen density. Imports leave it out. */
export const VARIANT_SUFFIX = /(?:\.(?:android|ios|macos|native|web|windows)|@[\d.]+x)(?=\.\w+$)/;

/**
 * The specifier by which a file can import another, in the style of the example. Without one, it follows the
 * importer's other imports, or its neighbours'. The target must exist in the project, and the importer need not.
 * `earlier` is the state in which the example was written. `undefined` means that no specifier leads there.
 * With a `style`, only the ending is copied from the example.
 */
export function writeSpecifier(
  project: EditedProject,
  importer: string,
  target: string,
  example?: Example,
  earlier = project,
  style?: "alias" | "relative",
): string | undefined {
  const like = example ?? nearestExample(project, importer, target);
  const { loaders, written, query } = splitSpecifier(like?.specifier ?? "./", like?.target ?? "");
  const hidesVariant =
    example &&
    !VARIANT_SUFFIX.test(written) &&
    !VARIANT_SUFFIX.test(`${written}.x`) &&
    VARIANT_SUFFIX.test(example.target);
  const plain = (file: string): string => (hidesVariant ? file.replace(VARIANT_SUFFIX, "") : file);
  const ending = like && endingOf(written, plain(like.target));
  const gainsExtension =
    (ending === "none" || ending === "index") &&
    like?.form !== "require" &&
    needsExtensions(project, importer) &&
    !needsExtensions(earlier, like?.importer ?? importer);
  const names = spellingsOf(plain(target), gainsExtension ? "compiled" : ending);
  const aliases = once(() => aliasesFor(project, importer, target));
  const through = (fits: (alias: Alias) => boolean): string[] =>
    aliases()
      .filter(fits)
      .flatMap((alias) => specifiersThrough(alias, names))
      .sort((a, b) => a.rank - b.rank || a.specifier.length - b.specifier.length)
      .map(({ specifier }) => specifier);
  const [own, other] = [importer, target].map((file) => project.layout().packages.ofFile(file));
  const { packages } = earlier.layout();
  const hadOnePackage = !like || packages.ofFile(like.importer) === packages.ofFile(like.target);
  const isPath = like?.form === "path" || like?.form === "url";
  // In a reference or a URL, a name without `./` is relative too.
  const isBare =
    isPath &&
    namesTarget(childOf(folderOf(like.importer), written), like.target) &&
    !isRelativeSpecifier(written);
  const isRelative = isRelativeSpecifier(written) || isBare;

  function* candidates(): Generator<string> {
    if (style === "alias") {
      // The compiler's `baseUrl` is often unknown to the bundler, so it serves only where other imports rely on it.
      const usesBaseUrl = [...examplesAround(project, importer)]
        .flat()
        .some(
          (each) =>
            !isRelativeSpecifier(each.specifier) && aliasOf(each.specifier, aliases())?.kind === "baseUrl",
        );
      for (const kind of ["alias", "imports", ...(usesBaseUrl ? ["baseUrl"] : [])])
        yield* through((alias) => alias.kind === kind);
      if (own !== other) yield* through(({ kind }) => kind === "package");
      return;
    }
    if (like && !isRelative && !style) {
      const used = aliasOf(written, aliasesFor(earlier, like.importer, like.target));
      // A package does not import itself by name just because the import came from outside.
      const isOwnName = own === other && !hadOnePackage && own?.name === splitPackageSpecifier(written).name;
      const holds = !used || (aliasOf(written, aliases())?.pattern === used.pattern && !isOwnName);
      if (holds && example && !(gainsExtension && used?.pattern.endsWith("*"))) yield written;
      if (holds && (used?.kind !== "package" || other?.json.exports === undefined))
        yield* withSameStart(written, plain(like.target), names);
      if (holds) yield* through(({ pattern }) => pattern === used?.pattern);
      if (!isOwnName) yield* through(({ kind }) => kind === (used?.kind ?? "alias"));
    }
    if (own !== other && !isPath && !style && (hadOnePackage || !isRelative)) {
      const isDeclared = own && other?.name !== undefined && declaredVersion(own, other.name) !== undefined;
      yield* through(({ kind }) =>
        kind === "package" ? Boolean(isDeclared) || !isRelative : kind === "alias",
      );
    }
    const hasEnding = example && (isRelative || /\.\w+$/.test(written));
    // An import of the build's output goes on naming the output, although it resolves to the source.
    const { disk, output } = earlier.layout();
    const meant = example && isRelative ? disk.join(folderOf(example.importer), written) : undefined;
    const built =
      example && meant && output.sourcesOf(meant) ? withSameStart(meant, example.target, names) : [];
    const usual = hasEnding ? names : spellingsOf(plain(target), usualEnding(project, importer));
    for (const name of [...built, ...usual]) {
      const way = relativePath(project, folderOf(importer), name, name === folderOf(target));
      const slash = example && written.endsWith("/") && name === folderOf(target) ? "/" : "";
      yield (isRelativeSpecifier(way) || isBare ? way : `./${way}`) + slash;
    }
  }

  /** An alias for the files of a folder often has a twin for the folder itself, which reads better than `/index`. */
  function* shortestFirst(): Generator<string> {
    for (const candidate of candidates()) {
      if (!isRelativeSpecifier(candidate) && baseName(written) !== "index" && candidate.endsWith("/index"))
        yield folderOf(candidate);
      yield candidate;
    }
  }

  for (const candidate of shortestFirst()) {
    // A `#` at the start belongs to an alias.
    if (newUrlCharacter(candidate.slice(1), written) !== undefined) continue;
    const specifier = example ? loaders + candidate + query : candidate;
    if (leadsTo(project, importer, { ...STATIC_IMPORT, ...example, specifier }, target)) return specifier;
  }
  return undefined;
}

/** Node reads a specifier as a URL, in which `#`, `?` and `%` have a meaning. This finds one that the old text lacked. */
export function newUrlCharacter(text: string, old: string): string | undefined {
  return ["#", "?", "%"].find((character) => text.includes(character) && !old.includes(character, 1));
}

/** The resolver forgives a name in the wrong letter case. Linux does not, and so neither does this. */
export function leadsTo(
  project: EditedProject,
  importer: string,
  request: ImportRequest,
  target: string,
): boolean {
  const [found] = project.resolve(importer, request) ?? [];
  if (found?.kind !== "file" || ![target, implementationOf(target)].includes(found.name)) return false;
  const namesIn = (text: string): string[] => text.split("/").map((name) => name.replace(/(?<=.)[.?].*/, ""));
  const names = namesIn(target);
  const misspelt = namesIn(request.specifier).filter(
    (name) => !names.includes(name) && names.some((each) => each.toLowerCase() === name.toLowerCase()),
  );
  if (misspelt.length === 0) return true;
  // An alias has a spelling of its own, as `@ui/button` has for `Button.ts`.
  const alias = aliasOf(request.specifier, aliasesFor(project, importer, target));
  return !isRelativeSpecifier(request.specifier) && misspelt.every((name) => alias?.pattern.includes(name));
}

/** Whether Node takes a script for an ES module. */
export function isEsModule(project: EditedProject, file: string): boolean {
  const letter = /\.([cm])[jt]s$/.exec(file)?.[1];
  return letter
    ? letter === "m"
    : project.layout().packages.around(folderOf(file))[0]?.json.type === "module";
}

/** Our resolver forgives a missing extension where the compiler does not. */
export function needsExtensions(project: EditedProject, file: string): boolean {
  return project.layout().configs.covering(file)?.resolution === "node16" && isEsModule(project, file);
}

/** The alias that a specifier uses. `baseUrl` fits any, so it comes last. */
function aliasOf(written: string, aliases: readonly Alias[]): Alias | undefined {
  const fitting = aliases.filter(({ pattern }) => matchStar(pattern, written) !== undefined);
  return fitting.find(({ kind }) => kind !== "baseUrl") ?? fitting[0];
}

/** From `a/b` the file `a/b.ts` is `../b`, while the index of `a/b` is `.`. */
function relativePath(project: EditedProject, folder: string, name: string, isFolder: boolean): string {
  const way = relativeName(project.absolute(folder), project.absolute(isFolder ? name : folderOf(name)));
  return isFolder ? way : childOf(way, baseName(name));
}

/** The imports of other files of the project that a file has. */
function examplesIn(project: EditedProject, importer: string): readonly Example[] {
  return entry(
    entry(EXAMPLES, project, () => new Map<string, Example[]>()),
    importer,
    () =>
      findSpecifiers(importer, project.text(importer)).flatMap(({ specifier, form, callee }) => {
        if ((form !== "import" && form !== "require") || callee) return [];
        const [target] = project.resolve(importer, { ...STATIC_IMPORT, form, specifier }) ?? [];
        return target?.kind === "file" && isScript(target.name)
          ? { specifier, importer, target: target.name }
          : [];
      }),
  );
}

const EXAMPLES = new WeakMap<EditedProject, Map<string, Example[]>>();
const MAX_NEIGHBOURS = 8;

/** The importer's own examples first, then those of the files beside it and in the folders above. */
function* examplesAround(project: EditedProject, importer: string): Generator<readonly Example[]> {
  yield examplesIn(project, importer);
  const { disk } = project.layout();
  for (const folder of ancestorsOf(importer)) {
    const files = [...disk.entries(folder)].flatMap(([name, kind]) =>
      kind === "file" && isSourceFile(name) ? name : [],
    );
    const alike = files.filter((name) => isTyped(name) === isTyped(importer)).sort();
    yield alike.slice(0, MAX_NEIGHBOURS).flatMap((name) => examplesIn(project, childOf(folder, name)));
    if (disk.entryIn(folder, "package.json")) return;
  }
}

/** The import whose target lies nearest to this one, since projects choose between aliases and paths by distance. */
function nearestExample(project: EditedProject, importer: string, target: string): Example | undefined {
  const { packages } = project.layout();
  const home = packages.governing(folderOf(target));
  const distance = (example: Example): number =>
    path.posix.relative(folderOf(example.target), folderOf(target)).split("/").filter(Boolean).length;
  const isBeside = folderOf(importer) === folderOf(target);
  for (const examples of examplesAround(project, importer)) {
    const [nearest] = examples
      .filter((each) => packages.governing(folderOf(each.target)) === home)
      .filter((each) => !isBeside || folderOf(each.importer) === folderOf(each.target))
      .sort((a, b) => distance(a) - distance(b));
    if (nearest) return nearest;
  }
  return undefined;
}

/** `compiled` is `.js` for a `.ts` file. `none` names an index by its folder, and `index` spells it out. */
type Ending = "exact" | "compiled" | "jsx" | "none" | "index";

export function endingOf(written: string, target: string): Ending {
  if (/\.[cm]?jsx?$/.test(written) && isScript(target)) return written.endsWith("x") ? "jsx" : "compiled";
  if (baseName(written) === baseName(target)) return "exact";
  return baseName(written) === "index" ? "index" : "none";
}

/** How relative imports end around a file, or else what its settings ask for. */
function usualEnding(project: EditedProject, importer: string): Ending {
  for (const examples of examplesAround(project, importer)) {
    const relative = examples.find(
      ({ specifier }) => isRelativeSpecifier(specifier) && !/[?!]/.test(specifier),
    );
    if (relative) return endingOf(relative.specifier, relative.target);
  }
  const config = project.layout().configs.covering(importer);
  return (config ? config.resolution === "node16" : !isTyped(importer)) ? "compiled" : "none";
}

/** The paths that may stand for a file in a specifier, the preferred one first. */
export function spellingsOf(target: string, ending: Ending | undefined): string[] {
  const compiled = implementationOf(target).replace(/\.([cm]?)tsx?$/, ".$1js");
  if (!isScript(target))
    return ending === "none" ? [target.replace(/\.(?:json|vue)$/, ""), target] : [target];
  // The compiler never adds `.mts` or `.cts` by itself.
  const implied = /\.[cm][jt]s$/.test(target) ? [] : [moduleNameOf(target), withoutScriptExtension(target)];
  const jsx = target.endsWith(".tsx") ? `${compiled}x` : compiled;
  const preferred = {
    exact: [target],
    compiled: [compiled],
    jsx: [jsx],
    none: implied,
    index: implied.slice(1),
  };
  return [...new Set([...preferred[ending ?? "none"], ...implied, compiled, target])];
}

function specifiersThrough(
  { pattern, targets }: Alias,
  names: readonly string[],
): { specifier: string; rank: number }[] {
  if (!pattern.includes("*")) return [{ specifier: pattern, rank: 0 }];
  return names.flatMap((name, rank) =>
    targets.flatMap((target) => {
      const star = matchStar(target, name);
      // A target with an extension leaves no choice of ending.
      const specifier = pattern.replace("*", () => star ?? "");
      return star ? { specifier, rank: target.endsWith("*") ? rank : 0 } : [];
    }),
  );
}

/** For a start that no setting explains: `/src/a.ts` for `web/src/a.ts` shows that `/` stands for `web/`. */
export function withSameStart(written: string, oldTarget: string, names: readonly string[]): string[] {
  const start = written.split("/");
  const folder = (spellingsOf(oldTarget, endingOf(written, oldTarget))[0] ?? "").split("/");
  const starts: Alias[] = [];
  while (start.length > 1 && start.at(-1) === folder.at(-1)) {
    for (const parts of [start, folder]) parts.pop();
    starts.push({ kind: "alias", pattern: [...start, "*"].join("/"), targets: [[...folder, "*"].join("/")] });
  }
  return names.flatMap((name) =>
    starts.flatMap((each) => specifiersThrough(each, [name])).map(({ specifier }) => specifier),
  );
}

/** Sets apart webpack's `loader!` prefixes and a `?query` or `#fragment`, unless they belong to the file's name. */
function splitSpecifier(
  specifier: string,
  target: string,
): { loaders: string; written: string; query: string } {
  const start = target.includes("!") ? 0 : specifier.lastIndexOf("!") + 1;
  const rest = specifier.slice(start);
  const end = rest.search(target.includes("#") ? /\?/ : /(?<=.)[?#]/s);
  const written = end < 0 ? rest : rest.slice(0, end);
  return { loaders: specifier.slice(0, start), written, query: rest.slice(written.length) };
}

function namesTarget(name: string, target: string): boolean {
  return withoutScriptExtension(path.posix.normalize(name)) === withoutScriptExtension(target);
}

function isTyped(file: string): boolean {
  return !/\.[cm]?jsx?$/.test(file);
}
