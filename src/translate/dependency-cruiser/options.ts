import path from "node:path";
import { relativeName } from "../../base/native-paths.js";
import { ALL_FILES, type FileSet, intersect, named, without } from "../kit/file-sets.js";
import type { RuleInfo, Origin, Translation } from "../kit/translation.js";
import { type ConfigObject, asObject, isObject, asString, asStrings } from "../kit/values.js";
import { foldersInScripts } from "./configuration.js";
import { PathMatcher } from "./paths.js";

/** What the options mean for each rule. */
export interface CruiserContext {
  readonly origin: Origin;
  readonly paths: PathMatcher;
  /** The files and packages that `includeOnly` and `exclude` leave in the graph. */
  readonly seen: FileSet;
  /** The files whose imports are read. */
  readonly scope: FileSet;
}

export function contextOf(options: ConfigObject, own: Origin): CruiserContext {
  // Every path starts from `baseDir`, those on the command line too.
  const { root } = own.session;
  const origin = {
    ...own,
    folder: relativeName(root, path.resolve(root, own.folder, asString(options.baseDir) ?? ".")),
  };
  const pathOf = (key: string): string[] => {
    const value = options[key];
    return asStrings(isObject(value) ? value.path : value);
  };
  const paths = new PathMatcher(origin);
  const excluded = named("excluded", paths.matching(pathOf("exclude")));
  const isGone = paths.external(pathOf("exclude").filter((source) => source.includes("node_modules")));
  const seen = without(paths.targets({ path: pathOf("includeOnly") }), excluded, isGone);
  const cruised = intersect(
    paths.files({ path: pathOf("includeOnly") }),
    foldersInScripts(origin, own.folder) ?? ALL_FILES,
  );
  const scope = without(cruised, excluded, paths.matching(pathOf("doNotFollow")));
  return { origin, paths, seen, scope };
}

export function translateOptions(options: ConfigObject, origin: Origin): Translation {
  const { tsPreCompilationDeps, parser, exclude, maxDepth, focus, reaches, webpackConfig, moduleSystems } =
    options;
  const seesTypes = Boolean(tsPreCompilationDeps) || parser === "tsc" || parser === "swc";
  const hasTypeScript = origin.files.some((file) => /\.[cm]?tsx?$/.test(file));
  const narrowing = Object.entries({ maxDepth, focus, reaches }).flatMap(([key, value]) =>
    value ? key : [],
  );
  const systems = asStrings(moduleSystems);
  if (systems.length > 0 && !(systems.includes("cjs") && systems.includes("es6")))
    narrowing.push("moduleSystems");
  return {
    contracts: [],
    settings: {
      exclude_type_checking_imports: seesTypes ? undefined : "true",
      exclude_dynamic_imports: asObject(exclude).dynamic === true ? "true" : undefined,
    },
    notes: [
      ...(!seesTypes && hasTypeScript
        ? [
            "Imports of types do not count, as in dependency-cruiser. Here they must be written 'import type' for that.",
          ]
        : []),
      ...narrowing.map((key) => `The option ${key} is not translated, so more imports count here.`),
      ...(webpackConfig
        ? ["Aliases that only webpack knows are not translated. List them under 'aliases'."]
        : []),
    ],
  };
}

export function ruleInfoOf({ name, severity, comment }: ConfigObject, scope: FileSet): RuleInfo {
  const id = asString(name)?.trim() || "unnamed";
  const differences = severity === "info" ? ["It warns, as there is no severity 'info'."] : [];
  return {
    id,
    name: id,
    severity: severity === "error" ? "error" : "warn",
    message: asString(comment),
    scope,
    differences,
  };
}
