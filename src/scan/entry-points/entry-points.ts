import { entry, groupBy } from "../../base/collections.js";
import { globList } from "../../base/glob-list.js";
import { TEST_CODE } from "../../base/test-files.js";
import { ancestorsOf } from "../../graph/hierarchy.js";
import { childOf, folderOf, baseName } from "../disk/paths.js";
import { angularEntriesOf } from "../layout/angular.js";
import { asObject } from "../layout/json.js";
import type { Layout } from "../layout/layout.js";
import { declaredVersion, ENTRY_FIELDS, type PackageFile } from "../layout/package-files.js";
import type { EntryPoints } from "../source-facts.js";
import { isDeclarationFile, isSourceFile } from "../source-files.js";
import {
  CONFIGURATION_FOLDERS,
  CONFIGURATIONS,
  FRAMEWORK_FILES,
  LINTER_CONFIGURATIONS,
  LOADED_BY_PLACE,
  TEST_CONFIGURATIONS,
} from "./conventions.js";
import { NamedFiles } from "./named-files.js";

/** Its other fields, such as `files` and `lint-staged`, list what is shipped or checked. */
const FIELDS_OF_TEST_RUNNERS = ["jest", "mocha", "ava"];
const FIELDS_OF_TOOLS = ["scripts", "wireit", "nx", "prisma", "tsup", "nodemonConfig", "oclif", "tasks"];

/** Where a project's code starts to run, by what its packages, tools and frameworks say. */
export function findEntryPoints(
  layout: Layout,
  files: ReadonlyMap<string, unknown>,
  unscanned: readonly string[],
): EntryPoints {
  const { disk, packages } = layout;
  const named = new NamedFiles(layout, files);
  const [isConfiguration, isOfTests] = [globList(CONFIGURATIONS), globList(TEST_CONFIGURATIONS)];
  const isTestCode = globList(TEST_CODE);
  const isOfLinter = globList(LINTER_CONFIGURATIONS);
  const isForTests = (file: string): boolean => isTestCode(file) || isOfTests(baseName(file));
  const production: string[][] = [];
  const tests: string[][] = [];

  const homes = homesOf(layout, files.keys());
  for (const [home, inside] of homes) {
    const manifest = packages.in(home) ?? packages.denoIn(home);
    // The paths in a `project.json` start at the workspace.
    const outerFolders = manifest ? [] : packages.around(home).map(({ folder }) => folder);
    const namedIn = (file: string): string[] =>
      [file, ...named.inText(disk.textOrEmpty(file), [folderOf(file), home, ...outerFolders])].filter(
        (each) => each === file || !isForTests(each),
      );
    const filesIn = (folder: string): string[] =>
      [...disk.entries(folder)].flatMap(([name, kind]) => (kind === "folder" ? [] : childOf(folder, name)));

    for (const file of filesIn(home)) {
      if (isOfTests(baseName(file))) tests.push(namedIn(file));
      else if (isConfiguration(baseName(file)))
        production.push(isOfLinter(baseName(file)) ? [file] : namedIn(file));
    }
    const folders = CONFIGURATION_FOLDERS.map((each) => childOf(home, each)).filter(
      (each) => disk.kindOf(each) === "folder",
    );
    production.push(...folders.flatMap(filesIn).map(namedIn));

    // A monorepo's root often declares the framework for all its projects.
    const uses = (name: string): boolean =>
      (manifest ? [manifest] : packages.around(home).slice(0, 1)).some(
        (each) => declaredVersion(each, name) !== undefined,
      );
    const routes = Object.entries(FRAMEWORK_FILES).flatMap(([name, globs]) => (uses(name) ? globs : []));
    const isLoaded = globList([...LOADED_BY_PLACE, ...routes]);
    production.push(inside.filter((file) => isLoaded(disk.below(home, file) ?? "")));
    // React Router's table of routes names its files.
    if (uses("@react-router/dev")) production.push(namedIn(childOf(home, "app/routes.ts")));

    const inFields = (fields: readonly string[]): string[] =>
      named.inText(fields.flatMap((field) => textsIn(manifest?.json[field])).join(" "), [home]);
    const run = [
      ...offeredBy(layout, named, home, manifest),
      ...inFields(FIELDS_OF_TOOLS).filter((file) => !isForTests(file)),
    ];
    // A launcher or a build script is often not scanned, or names the real entry as a path.
    const isScript = (file: string): boolean =>
      isSourceFile(file) && (!files.has(file) || /(?:^|\/)(?:scripts|bin)\/|build\.\w+$/.test(file));
    production.push(run, ...run.filter(isScript).map(namedIn));
    tests.push(inFields(FIELDS_OF_TEST_RUNNERS));
  }
  for (const page of unscanned.filter((file) => file.endsWith(".html"))) {
    const scripts = disk.textOrEmpty(page).match(/<script\b[^>]*>[^<]*/gi) ?? [];
    production.push(
      named.inText(scripts.join(" "), [folderOf(page), packages.governing(folderOf(page))?.folder ?? "."]),
    );
  }

  const scanned = (lists: string[][]): string[] =>
    [...new Set(lists.flat())].filter((file) => files.has(file));
  return {
    production: scanned(production),
    tests: scanned(tests),
    // A glob in a configuration mostly says what to check, to watch or to cover.
    loadedBy: (file) =>
      isConfiguration(baseName(file)) && homes.has(folderOf(file))
        ? []
        : named.loadedBy(file).filter((each) => !isForTests(each)),
  };
}

/** The folders of the packages and projects around the files, each with the files under it. */
function homesOf({ disk, packages }: Layout, files: Iterable<string>): Map<string, string[]> {
  const homes = new Map<string, string[]>([[".", []]]);
  const isHome = (folder: string): boolean =>
    folder === "." ||
    ["package.json", "project.json", "deno.json", "deno.jsonc"].some((name) => disk.entryIn(folder, name));
  for (const [folder, inside] of groupBy(files, folderOf)) {
    const around = [
      ...[folder, ...ancestorsOf(folder)].filter(isHome),
      ...packages
        .around(folder)
        .slice(0, 1)
        .map((each) => each.folder),
    ];
    for (const home of new Set(around))
      for (const file of inside) entry(homes, home, (): string[] => []).push(file);
  }
  return homes;
}

/** What a package gives to those who import or run it. */
function offeredBy(
  { disk }: Layout,
  named: NamedFiles,
  home: string,
  manifest: PackageFile | undefined,
): string[] {
  const json = manifest?.json ?? {};
  const targets = [...ENTRY_FIELDS, "react-native", "svelte", "bin", "exports"].flatMap((field) =>
    textsIn(json[field]),
  );
  const [patterns, paths] = [
    targets.filter((each) => each.includes("*")),
    targets.filter((each) => !each.includes("*")),
  ];
  const stated = [
    ...[...paths, ...angularEntriesOf(disk, home)].flatMap((target) => named.at(home, target) ?? []),
    // A pattern for declarations alone lets nothing be loaded.
    ...patterns
      .filter((each) => !isDeclarationFile(each))
      .flatMap((each) => named.matching(home, each.replace(/\/\*(?=\.|$)/, "/**/*").replace(/\*\//, "**/"))),
  ];
  // As for an import of the package, its index stands in for a main file that is missing or that a bundler makes.
  const hasMain = textsIn(json.main ?? asObject(json.exports)["."] ?? json.exports).some(
    (target) => named.at(home, target) !== undefined,
  );
  return hasMain || (!manifest && home === ".")
    ? stated
    : [...stated, ...["index", "src/index"].flatMap((index) => named.at(home, index) ?? [])];
}

function textsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(textsIn) : [];
}
