// This folder finds what a project uses without an import. `reachable` asks for the files, in this file, and
// `packages` and `interface` ask about packages, in `package-facts.ts`. One rule does most of the work: a string in
// a tool's configuration or a script that names a file, a folder, a glob or `file.export` is an entry point.
// `tool-files.ts` finds those texts, `text-paths.ts` the strings in them, and `named-files.ts` the files that the
// strings stand for. `conventions.ts` lists what frameworks load by its place alone.

import { entry, groupBy } from "../../base/collections.js";
import { globList } from "../../base/glob-list.js";
import { isTestCode } from "../../base/test-files.js";
import { ancestorsOf } from "../../graph/hierarchy.js";
import { baseName, childOf, folderOf, isAboveRoot } from "../disk/paths.js";
import { angularEntriesOf } from "../layout/angular.js";
import { asObject, stringsIn } from "../layout/json.js";
import type { Layout } from "../layout/layout.js";
import { declaredVersion, ENTRY_FIELDS, type PackageFile } from "../layout/package-files.js";
import type { Resolver } from "../resolve/resolver.js";
import type { EntryPoints } from "../source-facts.js";
import { isSourceFile } from "../source-files.js";
import {
  CONFIGURATION_SCRIPTS,
  FRAMEWORK_FILES,
  LINTER_CONFIGURATIONS,
  LOADED_BY_PLACE,
  NESTED_TOOL_FILES,
  NEXT_FILES,
  TEST_CONFIGURATIONS,
  TEST_FIELDS,
} from "./conventions.js";
import { NamedFiles } from "./named-files.js";
import { type SourceLoads, withoutSearches, wordsIn } from "./text-paths.js";
import { isToolFile, readToolFile, toolFieldsOf, toolFilesIn } from "./tool-files.js";

/** A launcher or a build script is often not scanned, or names the real entry point as a path. */
const BUILD_SCRIPT = /(?:^|\/)(?:scripts|bin)\/|build\.\w+$/;

export function findEntryPoints(
  layout: Layout,
  files: ReadonlyMap<string, unknown>,
  unscanned: readonly string[],
  sources: { readonly resolver: Resolver; readonly loadsOf: (file: string) => SourceLoads | undefined },
): EntryPoints {
  const { disk, packages } = layout;
  const named = new NamedFiles(layout, files);
  const [isConfiguration, isOfTests] = [globList(CONFIGURATION_SCRIPTS), globList(TEST_CONFIGURATIONS)];
  const isOfLinter = globList(LINTER_CONFIGURATIONS);
  const isForTests = (file: string): boolean => isTestCode(file) || isOfTests(baseName(file));
  const production: string[][] = [];
  const tests: string[][] = [];

  const namedBy = (text: string, folders: readonly string[], isCommand = false): string[] =>
    [...named.filesIn(text, folders), ...named.inGlobsAndFolders(text, folders, isCommand)].filter(
      (file) => !isForTests(file),
    );
  const namedIn = (file: string, folders: readonly string[]): string[] =>
    isOfLinter(baseName(file)) ? [] : namedBy(readToolFile(layout, file), [folderOf(file), ...folders]);
  const namesMore = (file: string): boolean =>
    isToolFile(file) || (isSourceFile(file) && (!files.has(file) || BUILD_SCRIPT.test(file)));

  const homes = projectFolders(layout, files.keys());
  for (const [home, inside] of homes) {
    const manifest = packages.in(home) ?? packages.denoIn(home);
    // The paths in a `project.json` start at the workspace.
    const folders = [home, ...(manifest ? [] : packages.around(home).map(({ folder }) => folder))];
    const fields = (isWanted: (field: string) => boolean): string =>
      manifest ? toolFieldsOf(manifest, isWanted) : "";
    const commands = fields((field) => field === "scripts" || field === "tasks");
    const ownFiles = toolFilesIn(layout, home);
    const [ofTests, ofTools] = [ownFiles.filter(isForTests), ownFiles.filter((file) => !isForTests(file))];
    const testTexts = [
      fields((field) => TEST_FIELDS.includes(field)),
      ...ofTests.map((file) => readToolFile(layout, file)),
    ];
    tests.push(ofTests, named.filesIn(testTexts.join("\n"), folders));

    const run = [
      ...offeredBy(layout, named, home, manifest),
      ...namedBy(commands, folders, true),
      ...namedBy(
        fields((field) => !TEST_FIELDS.includes(field)),
        folders,
      ),
    ];
    const routeTable = childOf(home, "app/routes.ts");
    const read = [...ofTools, ...run.filter(namesMore), ...(files.has(routeTable) ? [routeTable] : [])];
    const found = [...new Set(read)].flatMap((file) => namedIn(file, folders));
    const further = [...new Set(found)].filter((file) => namesMore(file) && !read.includes(file));
    production.push(run, ofTools, found, ...further.map((file) => namedIn(file, folders)));

    // A command such as `next dev showroom` runs the framework in another folder.
    const apps = wordsIn(withoutSearches(commands)).map((word) => disk.join(home, word));
    const isLoaded = globList(frameworkFiles(layout, home, ownFiles));
    for (const app of new Set([home, ...apps.filter((each) => disk.kindOf(each) === "folder")]))
      production.push(inside.filter((file) => isLoaded(disk.below(app, file) ?? "")));
  }

  const isNestedToolFile = globList(NESTED_TOOL_FILES);
  for (const file of unscanned) {
    const folders = [folderOf(file), packages.ofFile(file)?.folder ?? "."];
    if (isNestedToolFile(file) && isToolFile(file) && !isForTests(file))
      production.push(namedIn(file, folders));
    const isPage =
      file.endsWith(".html") ||
      (file.endsWith(".md") &&
        packages.around(folderOf(file)).some((each) => declaredVersion(each, "vitepress")));
    const scripts = isPage ? disk.textOrEmpty(file).match(/<script\b[^>]*>[^<]*/gi) : undefined;
    if (scripts) production.push(named.filesIn(scripts.join(" "), folders));
  }

  const scanned = (lists: string[][]): string[] =>
    [...new Set(lists.flat())].filter((file) => files.has(file));
  return {
    production: scanned(production),
    tests: scanned(tests),
    loadedBy(file) {
      // A configuration was read above, where its searches are left out.
      const loads =
        isConfiguration(baseName(file)) && homes.has(folderOf(file)) ? undefined : sources.loadsOf(file);
      return loads ? named.loadedBy(file, loads, sources.resolver).filter((each) => !isForTests(each)) : [];
    },
  };
}

/** The folders of the packages, projects and applications around the files, each with the files under it. */
function projectFolders({ disk, packages }: Layout, files: Iterable<string>): Map<string, string[]> {
  const known = new Map([[".", true]]);
  const marksProject = (folder: string, name: string): boolean => {
    const tool = /^(.+?)\.config\.\w+$/.exec(name)?.[1];
    if (tool === undefined) return /^(?:package|project|deno)\.jsonc?$/.test(name);
    return packages
      .around(folder)
      .some(
        ({ json }) =>
          tool in asObject(json.devDependencies) ||
          (tool in FRAMEWORK_FILES && tool in asObject(json.dependencies)),
      );
  };
  const isProject = (folder: string): boolean =>
    entry(known, folder, () =>
      (isAboveRoot(folder) ? [] : [...disk.entries(folder).keys()]).some((name) =>
        marksProject(folder, name),
      ),
    );
  const homes = new Map<string, string[]>([[".", []]]);
  for (const [folder, inside] of groupBy(files, folderOf)) {
    const nearest = packages.around(folder)[0]?.folder ?? [];
    for (const home of new Set([folder, ...ancestorsOf(folder)].filter(isProject).concat(nearest)))
      for (const file of inside) entry(homes, home, (): string[] => []).push(file);
  }
  return homes;
}

/** Globs for the files that a project's frameworks load. A monorepo's root often declares them for all. */
function frameworkFiles({ disk, packages }: Layout, home: string, toolFiles: readonly string[]): string[] {
  const manifest = packages.in(home) ?? packages.denoIn(home) ?? packages.around(home)[0];
  const declared = Object.entries(FRAMEWORK_FILES).filter(
    ([name]) => manifest && declaredVersion(manifest, name),
  );
  const pageExtensions = toolFiles
    .filter((file) => baseName(file).startsWith("next.config."))
    .flatMap((file) =>
      wordsIn(/\bpageExtensions\b[^[]{0,40}\[([^\]]*)/.exec(disk.textOrEmpty(file))?.[1] ?? ""),
    );
  return [
    ...LOADED_BY_PLACE,
    ...declared.flatMap(([, globs]) => globs),
    ...pageExtensions.map((extension) => `{,src/}app/**/{${NEXT_FILES}}.${extension}`),
  ];
}

/** What a package gives to those who import or run it. */
function offeredBy(
  { disk }: Layout,
  named: NamedFiles,
  home: string,
  manifest: PackageFile | undefined,
): string[] {
  const at = (targets: readonly string[]): string[] =>
    targets.flatMap((target) => named.at(home, target) ?? []);
  const { main, exports } = manifest?.json ?? {};
  // As for an import of the package, its index stands in for a main file that is missing or that a bundler makes.
  const hasMain = at(stringsIn(main ?? asObject(exports)["."] ?? exports)).length > 0;
  return [
    ...(manifest
      ? named.inFields(manifest, [...ENTRY_FIELDS, "react-native", "svelte", "bin", "exports"])
      : []),
    ...at(angularEntriesOf(disk, home)),
    ...at(hasMain || (!manifest && home === ".") ? [] : ["index", "src/index"]),
  ];
}
