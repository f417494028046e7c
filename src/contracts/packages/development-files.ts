import { entry } from "../../base/collections.js";
import { globList } from "../../base/glob-list.js";
import { TESTS_AND_SUPPORT } from "../../base/test-files.js";
import { isWithin } from "../../graph/hierarchy.js";
import { baseName, folderOf } from "../../scan/disk/paths.js";
import { CONFIGURATION_SCRIPTS, TEST_CONFIGURATIONS } from "../../scan/entry-points/conventions.js";
import type { Manifest } from "../../scan/source-facts.js";
import type { Project } from "../../select/project.js";
import { modulesOf } from "../../select/units.js";

/** Deeper in a package, a file such as `app.config.ts` ships, so only these tools' files are known there. */
const TOOLS = "vite,webpack,rollup,babel,postcss,tailwind,eslint,tsup";
const DEVELOPMENT_FILES = [
  ...TESTS_AND_SUPPORT,
  ...TEST_CONFIGURATIONS.map((glob) => `**/${glob}`),
  `**/{${TOOLS}}{,.*,-*}.{config,conf,setup,workspace}.*`,
  "**/.vitepress/**",
  "**/{setupTests,setup-tests,test-setup,test-utils,gulpfile,Gruntfile,.*rc}.*",
];
/** Such a folder mostly holds helpers for development, but some packages ship it. */
const HELPER_FOLDER = /^(?:scripts|tools|(?:.*?\/)?(?:testing|test-utils))(?=\/)/;

/** Returns a test for the modules that may import `devDependencies` when `development_modules` is not set. */
export function createDevelopmentCheck(project: Project): (module: string, manifest: Manifest) => boolean {
  const [isAlways, isConfiguration] = [globList(DEVELOPMENT_FILES), globList(CONFIGURATION_SCRIPTS)];
  const fileOf = (module: string): string => project.moduleInfo(module)?.file ?? module;
  const importersOf = (module: string): string[] =>
    project.moduleInfo(module) ? [...project.unfilteredGraph.findModulesThatDirectlyImport(module)] : [];
  const shippedFolders = new Map<string, boolean>();

  function isToolConfiguration(module: string, { folder, dependencies }: Manifest): boolean {
    const file = fileOf(module);
    if (!isConfiguration(baseName(file))) return false;
    if (folderOf(file) === folder || project.tagsOf(folderOf(file))) return true;
    // `next.config.js` is a tool's wherever it lies, but a `redis.config.ts` that the code imports is not.
    const isNamedAfterTool = dependencies.some(({ name }) => baseName(file).startsWith(`${name}.config.`));
    return isNamedAfterTool && importersOf(module).length === 0;
  }

  function offeredBy({ folder }: Manifest): string[] {
    const facts = project.packageAt(folder);
    return facts ? [...facts.exportedFiles(), ...facts.commandFiles()] : [];
  }

  /** A folder ships if the package offers one of its files, or if production code imports one. */
  function isShipped(folder: string, manifest: Manifest): boolean {
    const isProduction = (module: string): boolean =>
      helperFolderOf(module, manifest) === undefined &&
      !isAlways(fileOf(module)) &&
      !isToolConfiguration(module, manifest);
    return (
      offeredBy(manifest).some((file) => isWithin(file, folder)) ||
      [...modulesOf(project.selectUnits(`/${folder}`))].flatMap(importersOf).some(isProduction)
    );
  }

  function helperFolderOf(module: string, { folder }: Manifest): string | undefined {
    const prefix = folder === "." || !isWithin(module, folder) ? "" : `${folder}/`;
    const inner = HELPER_FOLDER.exec(fileOf(module).slice(prefix.length))?.[0];
    return inner === undefined ? undefined : prefix + inner;
  }

  return (module, manifest) => {
    if (isAlways(fileOf(module)) || isToolConfiguration(module, manifest)) return true;
    const importers = importersOf(module);
    const servesTools =
      importers.length > 0 && importers.every((each) => isToolConfiguration(each, manifest));
    if (servesTools && !offeredBy(manifest).includes(fileOf(module))) return true;
    const folder = helperFolderOf(module, manifest);
    return folder !== undefined && !entry(shippedFolders, folder, () => isShipped(folder, manifest));
  };
}
