import path from "node:path";
import { DEFAULT_CACHE_FOLDER } from "../base/cache-names.js";
import { configurationFilesIn, findConfiguration, loadConfiguration } from "../config/load.js";
import type { RawConfiguration, RawSection } from "../config/raw-configuration.js";
import { placeOfOption, readSection } from "../config/sections.js";
import { COMMON_OPTIONS, readSettings, ROOT_SETTINGS, type Settings } from "../config/settings.js";
import { relativeName } from "../base/native-paths.js";
import { type Diagnostic, UserError } from "../base/diagnostic.js";
import type { ScanOptions } from "../scan/scan.js";
import { disk } from "../fs/disk.js";
import { exists, type FileSystem, isFolder } from "../fs/file-system.js";

/** What every command can be told about the project to read. Paths are relative to `cwd`. */
export interface ProjectOptions {
  readonly cwd?: string | undefined;
  /** By default the disk. */
  readonly files?: FileSystem | undefined;
  /** A file, one that has been read already, or false to look for none. */
  readonly config?: string | RawConfiguration | false | undefined;
  /** These replace the configuration's roots. */
  readonly rootPackages?: readonly string[] | undefined;
  /** These add to the configuration's `exclude`. */
  readonly exclude?: readonly string[] | undefined;
  readonly cache?: boolean | undefined;
  readonly cacheDir?: string | undefined;
  readonly cacheSlot?: ScanOptions["cacheSlot"];
  readonly onProgress?: ScanOptions["onProgress"];
  /** What a custom contract gets from `import "import-linter"`. Only a host has the whole library. */
  readonly library?: (() => Promise<object>) | undefined;
}

/** The configuration, understood as far as is possible before the scan. */
export interface Setup extends Pick<ProjectOptions, "library"> {
  /** Records a file that Node reads directly, such as a custom contract's code. Only a resident workspace has it. */
  readonly dependOn?: (file: string) => void;
  /** What is read through it counts among the workspace's inputs. */
  readonly files: FileSystem;
  readonly cwd: string;
  /** The configuration's folder, or the current one if there is none. */
  readonly root: string;
  readonly configuration: RawConfiguration | undefined;
  readonly settings: Settings;
  readonly scanOptions: ScanOptions;
  readonly problems: readonly Diagnostic[];
  readonly warnings: readonly Diagnostic[];
}

export function readSetup(options: ProjectOptions, files = options.files ?? disk): Setup {
  const cwd = path.resolve(options.cwd ?? ".");
  if (!exists(files, cwd))
    throw new UserError({ code: "missing-path", message: "There is no such folder to work in.", file: cwd });
  const configuration = configurationOf(options, cwd, files);
  const root = configuration ? path.dirname(configuration.path) : cwd;
  const section = configuration?.session ?? { id: "", line: 1, options: new Map() };
  const { settings, faults } = readSettings(section);
  const file = configuration?.file;
  const problems = [...(configuration?.problems ?? []), ...faults];

  // A name from the command line is a path from the current folder, if there is such a path.
  const rebase = (name: string): string =>
    (cwd !== root && exists(files, path.resolve(cwd, name))) || path.isAbsolute(name)
      ? relativeName(root, path.resolve(cwd, name))
      : name;
  const configured = ROOT_SETTINGS.flatMap((key) =>
    settings[key].map((name) => ({ name, ...placeOfOption(section, key, name) })),
  );
  const defaultRoot = isFolder(files, path.join(root, "src")) ? "src" : ".";
  const rootPackages =
    options.rootPackages?.map((name) => ({ name: rebase(name) })) ??
    (configuration ? configured : [{ name: defaultRoot }]);
  // If another fault explains why no root was read, a second message would mislead.
  const hidesRoots = ({ code, option, suggestion }: Diagnostic): boolean =>
    code === "syntax" ||
    code === "unknown-section" ||
    ROOT_SETTINGS.some((key) => key === option || key === suggestion?.text);
  if (rootPackages.length === 0 && !problems.some(hidesRoots)) {
    const message = `No folder to scan is named. Add 'root_package = ${defaultRoot}', or list this file under include in another configuration.`;
    problems.push({
      code: "no-roots",
      message,
      ...placeOfOption(section, section.options.has("root_packages") ? "root_packages" : "root_package"),
    });
  }

  const cacheDir =
    options.cacheDir === undefined
      ? path.join(root, DEFAULT_CACHE_FOLDER)
      : path.resolve(cwd, options.cacheDir);
  const scanOptions: ScanOptions = {
    root,
    files: options.files,
    rootPackages,
    exclude: [...settings.exclude, ...(options.exclude ?? []).map(rebase)],
    aliases: [{ session: section, folder: "." }, ...(configuration?.inclusions ?? [])].flatMap(
      ({ session, folder }) =>
        readSettings(session).settings.aliases.map(({ importer: from, imported: to }) => ({
          from,
          to,
          folder,
        })),
    ),
    includeExternalPackages: settings.include_external_packages,
    cacheDir: options.cache === false ? undefined : cacheDir,
    cacheSlot: options.cacheSlot,
    parseWholeFiles: needsWholeFiles(configuration, settings),
    onProgress: options.onProgress,
  };
  const passedOver =
    options.config === undefined && configuration
      ? configurationFilesIn(root, files).filter(
          (other) => !configuration.sources.some((each) => each.path === other),
        )
      : [];
  const warnings = passedOver.map((other) => ({
    code: "unread-configuration",
    message: `Its contracts are not checked, as ${file ?? ""} comes first. Move them there, or pass --config.`,
    file: relativeName(cwd, other),
  }));
  return {
    library: options.library,
    files,
    cwd,
    root,
    configuration,
    settings,
    scanOptions,
    problems,
    warnings,
  };
}

export function requireConfiguration({ configuration }: Pick<Setup, "configuration">): RawConfiguration {
  if (configuration) return configuration;
  throw new UserError({
    code: "no-configuration",
    message:
      "There is no .importlinter or other configuration here or in a folder above. Run 'import-linter init' to write one, or pass --config FILE.",
  });
}

/** Whether the configuration, or one that it includes, lists `contract_types`. */
export function hasCustomContracts({ configuration }: Setup): boolean {
  const files = configuration ? [configuration, ...configuration.inclusions] : [];
  return files.some(({ session }) => session.options.has("contract_types"));
}

function configurationOf(
  { config }: ProjectOptions,
  cwd: string,
  files: FileSystem,
): RawConfiguration | undefined {
  if (config === undefined) return findConfiguration(cwd, files);
  return typeof config === "string" ? loadConfiguration(config, cwd, files) : config || undefined;
}

/**
 * Only a hint, to spare a second parse: what it misses is parsed on demand. That suits groups and
 * conventions that name their modules, as they need few files.
 */
function needsWholeFiles(configuration: RawConfiguration | undefined, settings: Settings): boolean {
  const follows = (section: RawSection): boolean =>
    readSection(section, { follow_reexports: COMMON_OPTIONS.follow_reexports }, { otherKeys: "any" }).values
      .follow_reexports ?? settings.follow_reexports;
  const { contracts = [], groups = [] } = configuration ?? {};
  return (
    contracts.some(follows) || groups.some(({ options }) => !options.has("modules") && !options.has("paths"))
  );
}
